//! What an extension adds that the grammar would misread, or not read at all.

use super::error::{Problem, SyntaxError};
use super::extensions::{self, is_on};
use super::lex::{Kind, Token};
use crate::source::{Diagnostic, Name, Severity, Text};

/// An extension, what to call its construct, and whether some tokens start with one.
type Construct = (&'static str, &'static str, fn(&[Token]) -> bool);

const CONSTRUCTS: [Construct; 5] = [
    ("Arrows", "arrow notation", |tokens| tokens[0].text == "proc"),
    ("StaticPointers", "a static pointer", |tokens| tokens[0].text == "static"),
    (
        "MultilineStrings",
        "a string of several lines",
        |tokens| matches!(tokens, [first, second, ..] if first.text == "\"\"" && second.text.starts_with('"')),
    ),
    ("ExtendedLiterals", "a literal with its type", |tokens| {
        matches!(tokens, [number, hash, name, ..]
            if number.kind == Kind::Literal && hash.text == "#" && name.start == number.range().end + 1)
    }),
    ("NamedWildCards", "a named wildcard", |tokens| {
        let mut ty = tokens.iter().take_while(|token| token.text != "=");
        tokens[0].text == "::" && ty.any(|token| token.text.len() > 1 && token.text.starts_with('_'))
    }),
];

/// The first such construct in one declaration.
pub fn refused_construct(piece: &[Token], extensions: &[Name], code: &Text) -> Option<SyntaxError> {
    CONSTRUCTS.iter().filter(|construct| is_on(extensions, construct.0)).find_map(|(_, what, starts)| {
        let at = (0..piece.len()).find(|&at| starts(&piece[at..]))?;
        Some(Problem::Unsupported(what).at(code.span(piece[at].range())))
    })
}

/// The error for an extension under which no code is read. It points at the pragma, if it is not the project's.
pub fn refused_module(extensions: &[Name], tokens: &[Token], text: &Text) -> Option<Diagnostic> {
    let name = extensions::refused(extensions)?;
    let message = match extensions::treatment(name) {
        Some(_) => format!("the extension `{name}` is not supported"),
        None => format!("the extension `{name}` is not known, and may change what the code means"),
    };
    let pragma = tokens.iter().find(|token| token.kind == Kind::Pragma && token.text.contains(name.as_str()));
    let (range, label) = match pragma {
        Some(pragma) => (pragma.range(), "so no code of this module is read"),
        None => (tokens.first().map_or(0..0, Token::range), "the project sets it for this module"),
    };
    Some(Diagnostic::new(Severity::Error, "unsupported", message).label(text.span(range), label))
}
