//! Expanding the macros of a line. An expansion is read again, and may take its arguments from the text after it.

use super::macros::Macros;
use super::scan::{Piece, Quote};
use super::{CppError, Errors, MAX_DEPTH};
use std::ops::Range;
use std::path::Path;

/// What `__FILE__` is, and what `__LINE__` is at an offset.
pub type Position<'a> = (&'a Path, &'a dyn Fn(usize) -> usize);

/// An expansion that is being read.
struct Frame<'a> {
    name: &'a str,
    text: String,
    at: usize,
}

pub struct Expander<'a> {
    text: &'a str,
    at: usize,
    frames: Vec<Frame<'a>>,
    quote: Quote,
    macros: &'a Macros,
    room: &'a mut usize,
    position: Position<'a>,
    /// In a condition, the name after `defined` is left alone.
    in_directive: bool,
    after_defined: bool,
}

impl<'a> Expander<'a> {
    pub fn new(text: &'a str, at: usize, macros: &'a Macros, room: &'a mut usize, position: Position<'a>) -> Self {
        let (frames, quote, in_directive, after_defined) = Default::default();
        Expander { text, at, frames, quote, macros, room, position, in_directive, after_defined }
    }

    /// Adds an edit for each macro and comment of the line, and returns where it ends.
    pub fn line(&mut self, edits: &mut Vec<(Range<usize>, String)>, errors: &mut Errors) -> usize {
        let mut output = String::new();
        while *self.room > 0 && !self.text[self.at..].starts_with('\n') && self.at < self.text.len() {
            let start = self.at;
            output.clear();
            let mut result = self.step(&mut output);
            while result.is_ok() && self.is_expanding() {
                result = self.step(&mut output);
            }
            self.frames.clear();
            match result {
                Ok(()) if output == self.text[start..self.at] => {}
                Ok(()) => edits.push((start..self.at, output.clone())),
                Err(error) => errors.push((start..self.at, error)),
            }
        }
        self.at
    }

    /// The whole text, which is the argument of a directive, expanded.
    pub fn directive(mut self) -> Result<String, CppError> {
        let mut output = String::new();
        self.in_directive = true;
        while self.is_expanding() || self.at < self.text.len() {
            self.step(&mut output)?;
        }
        Ok(output)
    }

    fn is_expanding(&self) -> bool {
        self.frames.iter().rev().any(|frame| frame.at < frame.text.len())
    }

    /// Moves the next piece to the output, unless it is a comment. Returns its kind, and where it starts there.
    fn copy(&mut self, output: &mut String) -> Option<(Piece, usize)> {
        while self.frames.pop_if(|frame| frame.at == frame.text.len()).is_some() {}
        let (text, at) = self.frames.last_mut().map_or((self.text, &mut self.at), |frame| (&frame.text, &mut frame.at));
        let rest = Some(&text[*at..]).filter(|rest| !rest.is_empty())?;
        let ((piece, length), start) = (self.quote.next(rest), output.len());
        if matches!(piece, Piece::Name | Piece::Other) {
            output.push_str(&rest[..length]);
        }
        *at += length;
        Some((piece, start))
    }

    fn step(&mut self, output: &mut String) -> Result<(), CppError> {
        let start = match self.copy(output) {
            Some((Piece::UnclosedComment, _)) => return Err(CppError::UnclosedComment),
            Some((Piece::Name, start)) if !self.quote.is_open() => start,
            _ => return Ok(()),
        };
        let word = &output[start..];
        if std::mem::replace(&mut self.after_defined, self.in_directive && word == "defined") {
            return Ok(());
        }
        let Some((name, definition)) = self.macros.get(word) else {
            match word {
                "__LINE__" => output.replace_range(start.., &self.position.1(self.at).to_string()),
                "__FILE__" => output.replace_range(start.., &format!("{:?}", self.position.0)),
                _ => {}
            }
            return Ok(());
        };
        let is_inside = definition.parameters.is_none() && self.frames.iter().any(|frame| frame.name == name);
        if is_inside || self.frames.len() > MAX_DEPTH {
            return Err(CppError::Recursive(name.into()));
        }
        let arguments = match definition.parameters {
            Some(_) if !self.bracket_follows() => return Ok(()),
            Some(count) => self.arguments(name, count)?,
            None => Vec::new(),
        };
        output.truncate(start);
        // An expansion counts for something even when it is empty, so that the work is bounded too.
        let text = definition.apply(&arguments, *self.room);
        *self.room = text.as_ref().map_or(0, |text| self.room.saturating_sub(text.len() + 16));
        self.frames.push(Frame { name, text: text.filter(|_| *self.room > 0).ok_or(CppError::TooLong)?, at: 0 });
        Ok(())
    }

    fn bracket_follows(&self) -> bool {
        let pending = self.frames.iter().rev().map(|frame| &frame.text[frame.at..]).chain([&self.text[self.at..]]);
        let visible = pending.map(|mut text| {
            while let Some(next_line) = super::scan::skip_blanks(text).strip_prefix('\n') {
                text = next_line;
            }
            super::scan::skip_blanks(text)
        });
        visible.flat_map(str::chars).next() == Some('(')
    }

    /// They are not expanded and keep their spaces. Only round brackets hide a comma.
    fn arguments(&mut self, name: &str, count: usize) -> Result<Vec<String>, CppError> {
        let (mut arguments, mut current, mut depth) = (Vec::new(), String::new(), 0);
        loop {
            let (_, start) = self.copy(&mut current).ok_or_else(|| CppError::UnclosedArguments(name.into()))?;
            match (&current[start..], depth) {
                ("\n", _) => current.replace_range(start.., " "),
                ("\r", _) => current.truncate(start),
                _ if self.quote.is_open() => {}
                ("(", 0) => (depth, current) = (1, String::new()),
                ("(", _) => depth += 1,
                (end @ ("," | ")"), 1) => {
                    let is_last = end == ")";
                    current.truncate(start);
                    arguments.push(std::mem::take(&mut current));
                    if is_last {
                        break;
                    }
                }
                (")", _) => depth -= 1,
                _ => {}
            }
        }
        match arguments.len() == count || count == 0 && arguments == [""] {
            true => Ok(arguments),
            false => Err(CppError::Arguments(name.into(), count, arguments.len())),
        }
    }
}
