//! Lines, words, quotes and comments as the preprocessor sees them. It knows nothing of Haskell's.

use crate::source::Text;

/// Stands for a comment in a scanned line. No file that is read holds this character.
pub const COMMENT: char = '\0';

/// Removes each backslash that ends a line, with the line's end.
pub fn join_lines(text: &Text) -> Text {
    text.edit(text.text.match_indices('\n').filter_map(|(end, _)| {
        let before = text.text[..end].trim_end_matches([' ', '\t', '\r']).strip_suffix('\\')?;
        Some((before.len()..end + 1, ""))
    }))
}

pub fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub fn starts_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

pub fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_word(c)).unwrap_or(text.len()))
}

/// Skips spaces and comments, up to the end of the line.
pub fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches([' ', '\t', '\r', '\x0c', COMMENT]);
        match text.strip_prefix("/*").and_then(|comment| comment.split_once("*/")) {
            Some((_, rest)) => text = rest,
            None => return text,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece {
    Name,
    Comment,
    UnclosedComment,
    Other,
}

/// The quote that is open. The prime of `x'` opens one too, which only the next prime or the line's end closes.
#[derive(Clone, Copy, Default)]
pub struct Quote(Option<char>);

impl Quote {
    pub fn is_open(self) -> bool {
        self.0.is_some()
    }

    /// The kind and the length of the piece that starts `text`, which is not empty.
    pub fn next(&mut self, text: &str) -> (Piece, usize) {
        let first = text.chars().next().unwrap_or_default();
        match first {
            '\\' if text[1..].starts_with(['\\', '"', '\'']) => (Piece::Other, 2),
            '"' | '\'' => {
                self.0 = self.0.map_or(Some(first), |open| (open != first).then_some(open));
                (Piece::Other, 1)
            }
            '/' if !self.is_open() && text.starts_with("/*") => {
                text[2..].find("*/").map_or((Piece::UnclosedComment, text.len()), |end| (Piece::Comment, end + 4))
            }
            _ if starts_name(text) => (Piece::Name, split_word(text).0.len()),
            _ => (Piece::Other, first.len_utf8()),
        }
    }
}

pub struct Line {
    /// With `COMMENT` for each comment.
    pub text: String,
    /// A comment can carry it over several lines of the file.
    pub length: usize,
    pub unclosed: bool,
}

/// The line that starts `text`, with no macro expanded.
pub fn line(text: &str) -> Line {
    let (mut line, mut quote) = (Line { text: String::new(), length: 0, unclosed: false }, Quote::default());
    while let Some(rest) = Some(&text[line.length..]).filter(|rest| !rest.is_empty() && !rest.starts_with('\n')) {
        let (piece, length) = quote.next(rest);
        match piece {
            Piece::Comment => line.text.push(COMMENT),
            Piece::UnclosedComment => line.unclosed = true,
            _ => line.text.push_str(&rest[..length]),
        }
        line.length += length;
    }
    line
}
