//! Rewritten text that remembers where the user wrote each part.

use super::{FileId, Span};
use std::ops::Range;

/// A replacement that changed the length of the text.
#[derive(Clone, Debug)]
struct Shift {
    new: Range<usize>,
    old: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    file: FileId,
    /// The shifts of each rewriting, oldest first.
    layers: Vec<Vec<Shift>>,
}

impl Text {
    pub fn new(file: FileId, text: String) -> Text {
        Text { text, file, layers: Vec::new() }
    }

    /// Replaces ranges, which must be in order and must not overlap.
    pub fn edit<S: AsRef<str>>(&self, edits: impl IntoIterator<Item = (Range<usize>, S)>) -> Text {
        let (mut text, mut shifts, mut copied) = (String::with_capacity(self.text.len()), Vec::new(), 0);
        for (old, replacement) in edits {
            text.push_str(&self.text[copied..old.start]);
            let start = text.len();
            text.push_str(replacement.as_ref());
            copied = old.end;
            if text.len() - start != old.len() {
                shifts.push(Shift { new: start..text.len(), old });
            }
        }
        text.push_str(&self.text[copied..]);
        let mut layers = self.layers.clone();
        layers.extend((!shifts.is_empty()).then_some(shifts));
        Text { text, file: self.file, layers }
    }

    /// The user's text behind a range. Part of a replacement stands for all that it replaced.
    pub fn span(&self, range: Range<usize>) -> Span {
        let (mut start, mut end) = (range.start, range.end);
        for shifts in self.layers.iter().rev() {
            if let Some(shift) = shifts[..shifts.partition_point(|shift| shift.new.start <= start)].last() {
                start = if start < shift.new.end { shift.old.start } else { start - shift.new.end + shift.old.end };
            }
            if let Some(shift) = shifts[..shifts.partition_point(|shift| shift.new.start < end)].last() {
                end = end.saturating_sub(shift.new.end) + shift.old.end;
            }
        }
        Span { file: self.file, start: start as u32, end: end.max(start) as u32 }
    }

    /// Each line with its offset, without its line end.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.text.split_inclusive('\n').scan(0, |next, line| {
            let start = std::mem::replace(next, *next + line.len());
            Some((start, line.trim_end_matches(['\n', '\r'])))
        })
    }
}

/// The column after `c`, counted from 0, with Haskell's tab stops.
pub fn advance(column: usize, c: char) -> usize {
    match c {
        '\n' => 0,
        '\t' => column / 8 * 8 + 8,
        _ => column + 1,
    }
}
