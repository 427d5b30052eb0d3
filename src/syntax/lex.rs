//! Haskell's tokens, as far as is needed to tell code from comments and to see where declarations start.

use super::ast::Ident;
use crate::source::{Span, advance};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An identifier or a keyword, with any qualifier.
    Word,
    /// An operator, with any qualifier.
    Symbol,
    /// A number, a character or a string.
    Literal,
    /// Any other character.
    Punctuation,
    Comment,
    /// `{-@ .. @-}` or `<-@ .. @->`.
    Annotation,
    /// `{-# .. #-}`.
    Pragma,
    /// A block comment that runs to the end of the file.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
    pub column: usize,
    /// No code comes before it on its line.
    pub first: bool,
}

impl Token<'_> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn is_code(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Symbol | Kind::Literal | Kind::Punctuation)
    }

    /// The part of an annotation or a pragma between its delimiters. `-}` alone may close an annotation.
    pub fn inside(&self) -> Range<usize> {
        let body = &self.text[3..self.text.len() - 2];
        self.start + 3..self.start + 3 + body.strip_suffix(['@', '#']).unwrap_or(body).len()
    }
}

pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '\u{300}'..='\u{36f}')
}

pub fn is_symbol(c: char) -> bool {
    match c {
        '!' | '#'..='&' | '*' | '+' | '-'..='/' | ':' | '<'..='@' | '\\' | '^' | '|' | '~' => true,
        _ => !c.is_ascii() && !is_word(c) && !c.is_whitespace(),
    }
}

fn run(text: &str, class: impl Fn(char) -> bool) -> usize {
    text.find(|c| !class(c)).unwrap_or(text.len())
}

/// The length of the module qualifier that starts `text`, with its dot.
fn qualifier_length(text: &str) -> usize {
    let mut length = 0;
    while text[length..].starts_with(char::is_uppercase) {
        let end = length + run(&text[length..], is_word);
        match text[end..].strip_prefix('.').and_then(|rest| rest.chars().next()) {
            Some(c) if c.is_alphabetic() || c == '_' || is_symbol(c) => length = end + 1,
            _ => break,
        }
    }
    length
}

/// A name without its qualifier.
pub fn unqualified(name: &str) -> &str {
    &name[qualifier_length(name)..]
}

/// The identifier or operator spelled `text`.
pub fn ident(text: &str, span: Span) -> Ident {
    let (qualifier, name) = text.split_at(qualifier_length(text));
    Ident { qualifier: qualifier.strip_suffix('.').map(Into::into), name: name.into(), span }
}

fn block_comment(text: &str) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0usize);
    loop {
        (depth, at) = match bytes.get(at..at + 2)? {
            b"{-" => (depth + 1, at + 2),
            b"-}" if depth == 1 => return Some(at + 2),
            b"-}" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
}

/// A string that is not closed ends with its line.
fn string(text: &str) -> usize {
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        match c {
            '"' => return at + 1,
            '\n' => return at,
            '\\' => match chars.next() {
                Some((_, c)) if c.is_whitespace() => _ = chars.find(|(_, c)| !c.is_whitespace()),
                // `\^\` is one control character.
                Some((_, '^')) => _ = chars.next(),
                _ => {}
            },
            _ => {}
        }
    }
    text.len()
}

fn character(text: &str) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    let reach = if chars.next()?.1 == '\\' { chars.next().map(|_| 10)? } else { 1 };
    chars.take(reach).find(|(_, c)| *c == '\'').map(|(at, _)| at + 1)
}

fn number(text: &str) -> usize {
    let digits = |at: usize| at + run(&text[at..], |c| c.is_ascii_digit() || c == '_');
    let digit_at = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    if let [b'0', b'x' | b'X' | b'o' | b'O' | b'b' | b'B', first, ..] = text.as_bytes()
        && first.is_ascii_hexdigit()
    {
        return 2 + run(&text[2..], |c| c.is_ascii_hexdigit() || c == '_');
    }
    let mut end = digits(0);
    if text[end..].starts_with('.') && digit_at(end + 1) {
        end = digits(end + 1);
    }
    if let Some(exponent) = text[end..].strip_prefix(['e', 'E']) {
        let start = end + 1 + usize::from(exponent.starts_with(['+', '-']));
        if digit_at(start) {
            end = digits(start);
        }
    }
    end
}

/// The kind and the length of the token that starts `text`, which is not empty.
pub fn next_token(text: &str) -> (Kind, usize) {
    let first = text.chars().next().unwrap_or_default();
    match first {
        '{' if text.starts_with("{-") => match (block_comment(text), text.as_bytes().get(2)) {
            (None, _) => (Kind::Unclosed, text.len()),
            (Some(length), Some(b'@')) => (Kind::Annotation, length),
            (Some(length), Some(b'#')) => (Kind::Pragma, length),
            (Some(length), _) => (Kind::Comment, length),
        },
        '<' if text.strip_prefix("<-@").is_some_and(|rest| !rest.starts_with(is_symbol)) => {
            text[3..].find("@->").map_or((Kind::Unclosed, text.len()), |at| (Kind::Annotation, at + 6))
        }
        '"' => (Kind::Literal, string(text)),
        '\'' => character(text).map_or((Kind::Punctuation, 1), |length| (Kind::Literal, length)),
        '0'..='9' => (Kind::Literal, number(text)),
        _ if is_word(first) || is_symbol(first) => {
            let qualifier = qualifier_length(text);
            let name = &text[qualifier..];
            match run(name, is_symbol) {
                0 => (Kind::Word, qualifier + run(name, is_word)),
                length @ 2.. if qualifier == 0 && text[..length].bytes().all(|byte| byte == b'-') => {
                    (Kind::Comment, run(text, |c| c != '\n'))
                }
                length => (Kind::Symbol, qualifier + length),
            }
        }
        _ => (Kind::Punctuation, first.len_utf8()),
    }
}

pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let (mut at, mut column, mut first) = (0, 0, true);
    std::iter::from_fn(move || {
        let space = &text[at..at + run(&text[at..], char::is_whitespace)];
        let start = at + space.len();
        let (kind, length) = (start < text.len()).then(|| next_token(&text[start..]))?;
        first |= space.contains('\n');
        column = space.chars().fold(column, advance);
        let token = Token { kind, text: &text[start..start + length], start, column, first };
        first = !token.is_code() && (first || token.text.contains('\n'));
        column = token.text.chars().fold(column, advance);
        at = start + length;
        Some(token)
    })
}
