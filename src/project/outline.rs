//! The grammar that `.cabal` and `cabal.project` files share: fields and sections, by layout or in braces.

use super::{Fault, MAX_DEPTH, Result};
use crate::source::{FileId, Span, words};

#[derive(Clone, Debug)]
pub struct Entry {
    /// In lower case.
    pub name: String,
    /// A field's value, or what follows a section's name.
    pub text: String,
    /// What a section holds. A field has none.
    pub body: Option<Vec<Entry>>,
    pub span: Span,
}

impl Entry {
    pub fn field(name: &str, text: impl Into<String>, span: Span) -> Entry {
        Entry { name: name.into(), text: text.into(), body: None, span }
    }

    pub fn section(name: &str, text: impl Into<String>, body: Vec<Entry>, span: Span) -> Entry {
        Entry { body: Some(body), ..Entry::field(name, text, span) }
    }

    pub fn words(&self) -> Vec<String> {
        words(&self.text, true)
    }

    /// The items between the commas that are outside brackets.
    pub fn items(&self) -> Vec<&str> {
        let mut depth = 0;
        let separates = |c| {
            depth += i32::from(matches!(c, '(' | '{')) - i32::from(matches!(c, ')' | '}'));
            c == ',' && depth == 0
        };
        self.text.split(separates).map(str::trim).filter(|item| !item.is_empty()).collect()
    }

    pub fn truth(&self) -> Result<bool> {
        let unknown = |_| self.fault(format!("`{}` must be `True` or `False`", self.name));
        self.text.trim().to_ascii_lowercase().parse().map_err(unknown)
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.span, message)
    }
}

/// The last field of this name.
pub fn field<'a>(entries: &'a [Entry], name: &str) -> Option<&'a Entry> {
    entries.iter().rfind(|entry| entry.name == name && entry.body.is_none())
}

pub fn parse(file: FileId, text: &str) -> Result<Vec<Entry>> {
    let mut parser = Parser { file, text, at: 0 };
    let entries = parser.entries(0, 0)?;
    if parser.at < text.len() { Err(parser.unexpected()) } else { Ok(entries) }
}

struct Parser<'a> {
    file: FileId,
    text: &'a str,
    at: usize,
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() && c != '\n'
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, mut keep: impl FnMut(char) -> bool) -> &'a str {
        let taken = &self.rest()[..self.rest().find(|c| !keep(c)).unwrap_or(self.rest().len())];
        self.at += taken.len();
        taken
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = self.rest().starts_with(symbol);
        self.at += usize::from(found);
        found
    }

    fn skip_comments(&mut self) {
        self.take_while(char::is_whitespace);
        while self.rest().starts_with("--") {
            self.take_while(|c| c != '\n');
            self.take_while(char::is_whitespace);
        }
    }

    /// How far the next token is indented, if it is the first of its line. A tab counts as one.
    fn indentation(&self) -> Option<usize> {
        let before = self.text[..self.at].trim_end_matches(is_blank);
        (before.is_empty() || before.ends_with('\n')).then(|| self.text[before.len()..self.at].chars().count())
    }

    fn span(&self, start: usize) -> Span {
        Span { file: self.file, start: start as u32, end: self.at as u32 }
    }

    fn unexpected(&self) -> Fault {
        let found = self.rest().split_whitespace().next().map(|word| format!("unexpected `{word}`"));
        Fault::new(self.span(self.at), found.unwrap_or_else(|| "a brace is never closed".into()))
    }

    /// The entries that are indented at least as far as `level`.
    fn entries(&mut self, level: usize, depth: usize) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        loop {
            self.skip_comments();
            let indentation = self.indentation();
            if self.rest().is_empty() || self.rest().starts_with('}') || indentation.is_some_and(|found| found < level)
            {
                return Ok(entries);
            }
            let start = self.at;
            let name = self.take_while(|c| c.is_alphanumeric() || matches!(c, '-' | '_' | '.' | '\'')).to_lowercase();
            let span = self.span(start);
            if name.is_empty() {
                return Err(self.unexpected());
            } else if depth > MAX_DEPTH {
                return Err(Fault::new(span, format!("sections are nested more than {MAX_DEPTH} deep")));
            }
            self.take_while(is_blank);
            entries.push(match self.eat(':') {
                true => Entry::field(&name, self.value(indentation)?, span),
                false => Entry::section(&name, self.arguments(), self.body(indentation, depth + 1)?, span),
            });
        }
    }

    /// Only a whole line is a comment here: `ghc-options: -O -- fast` gives GHC three arguments.
    fn value(&mut self, indentation: Option<usize>) -> Result<String> {
        let after_colon = self.at;
        self.skip_comments();
        let mut lines = Vec::new();
        if self.eat('{') {
            loop {
                self.skip_comments();
                match self.take_while(|c| !matches!(c, '{' | '}' | '\n')) {
                    "" => return if self.eat('}') { Ok(lines.join("\n")) } else { Err(self.unexpected()) },
                    line => lines.push(line),
                }
            }
        }
        self.at = after_colon;
        // A field that follows a brace on its line ends with that line, or at the next brace.
        let Some(level) = indentation else { return Ok(self.take_while(|c| !matches!(c, '{' | '}' | '\n')).into()) };
        loop {
            self.skip_comments();
            if self.rest().is_empty() || self.indentation().is_some_and(|found| found <= level) {
                return Ok(lines.join("\n"));
            }
            lines.push(self.take_while(|c| c != '\n').trim_end());
        }
    }

    fn arguments(&mut self) -> &'a str {
        let (start, mut quoted) = (self.at, false);
        let line = self.take_while(|c| {
            quoted ^= c == '"';
            c != '\n' && (quoted || !matches!(c, '{' | '}'))
        });
        let starts_comment = |at: &usize| !line[..*at].ends_with(|c: char| c.is_alphanumeric() || c == '-');
        let length = line.match_indices("--").map(|(at, _)| at).find(starts_comment).unwrap_or(line.len());
        self.at = start + length;
        line[..length].trim()
    }

    fn body(&mut self, indentation: Option<usize>, depth: usize) -> Result<Vec<Entry>> {
        self.skip_comments();
        if self.eat('{') {
            let entries = self.entries(0, depth)?;
            return if self.eat('}') { Ok(entries) } else { Err(self.unexpected()) };
        }
        self.entries(indentation.ok_or_else(|| self.unexpected())? + 1, depth)
    }
}
