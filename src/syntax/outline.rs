//! A module's top-level declarations, found by layout alone.
//!
//! Each is parsed by itself, so an error costs one declaration and no syntax tree is larger than one.

use super::ast::{DeclKind, Ident};
use super::lex::{self, Kind, Token};
use crate::source::Text;

/// Splits the tokens of a module's code into its header, its imports and its declarations.
pub fn split<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let body = match tokens.first() {
        Some(first) if first.text == "module" => tokens
            .iter()
            .position(|token| token.text == "where" || token.text == "import")
            .map_or(1, |at| at + usize::from(tokens[at].text == "where")),
        _ => 0,
    };
    let mut starts = vec![0];
    if tokens.get(body).is_some_and(|token| token.text == "{") {
        starts.push(body);
    } else if let Some(first) = tokens.get(body) {
        let mut index = body;
        while let Some(token) = tokens.get(index) {
            let continues = matches!(token.text, "then" | "else" | ")" | "]" | "}");
            if token.first && token.column <= first.column && !continues && index > 0 {
                starts.push(index);
            }
            index += if token.text == "{" { braces(&tokens[index..], first.column).unwrap_or(1) } else { 1 };
        }
    }
    starts.push(tokens.len());
    starts.windows(2).map(|pair| &tokens[pair[0]..pair[1]]).filter(|piece| !piece.is_empty()).collect()
}

/// How many tokens the braces at the start span. Layout is off inside them, but so that one missing brace does not
/// swallow the module, only a few of their lines may start in the declarations' column.
fn braces(tokens: &[Token], column: usize) -> Option<usize> {
    const MAX_FLUSH_LINES: usize = 64;
    let (mut depth, mut flush) = (0usize, 0);
    for (index, token) in tokens.iter().enumerate().take(super::error::MAX_LENGTH) {
        flush += usize::from(token.first && token.column <= column);
        match token.text {
            "{" if depth < MAX_FLUSH_LINES => depth += 1,
            "{" => break,
            "}" if depth == 1 => return Some(index + 1),
            "}" => depth -= 1,
            _ if flush > MAX_FLUSH_LINES => break,
            _ => {}
        }
    }
    None
}

/// The values and the types that a declaration defines, read from its tokens without parsing it.
pub fn defined<'t, 'a>(tokens: &'t [Token<'a>]) -> (Vec<&'t Token<'a>>, Vec<&'t Token<'a>>) {
    let position = |texts: &[&str]| tokens.iter().position(|token| texts.contains(&token.text));
    let upper = |token: &&Token| token.text.starts_with(char::is_uppercase) || is_constructor_operator(token);
    match tokens.first().map_or("", |token| token.text) {
        "import" | "module" | "instance" | "deriving" | "default" | "infix" | "infixl" | "infixr" => Default::default(),
        "type" | "data" | "newtype" if tokens.get(1).is_some_and(|token| token.text == "instance") => {
            Default::default()
        }
        keyword @ ("data" | "newtype" | "type" | "class") => {
            let (head, body) = tokens.split_at(position(&["=", "where"]).unwrap_or(tokens.len()));
            let head = head.rsplit(|token| token.text == "=>").next().unwrap_or(head);
            let mut values = if keyword == "type" { Vec::new() } else { before_signatures(body) };
            if matches!(keyword, "data" | "newtype") && body.first().is_some_and(|token| token.text == "=") {
                values.extend(body.split(|token| token.text == "|").filter_map(|alternative| {
                    let alternative = alternative.rsplit(|token| token.text == "=>").next()?;
                    alternative.iter().find(|token| is_constructor_operator(token)).or(alternative.iter().find(upper))
                }));
            }
            (values, head.iter().find(upper).into_iter().collect())
        }
        "pattern" if tokens.get(1).is_some_and(|token| upper(&token)) => (vec![&tokens[1]], Vec::new()),
        _ => match position(&["::", "∷", "=", "|"]) {
            Some(end) if matches!(tokens[end].text, "::" | "∷") => (before_signatures(&tokens[..=end]), Vec::new()),
            end => (bound(&tokens[..end.unwrap_or(tokens.len())]), Vec::new()),
        },
    }
}

fn is_constructor_operator(token: &Token) -> bool {
    token.text.starts_with(':') && token.text != "::"
}

/// The names in each `a, (+), b ::`.
fn before_signatures<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t Token<'a>> {
    let mut names = Vec::new();
    for (at, _) in tokens.iter().enumerate().filter(|(_, token)| matches!(token.text, "::" | "∷")) {
        let mut before = tokens[..at].iter().rev().filter(|token| !matches!(token.text, "(" | ")"));
        while let Some(name) = before.next().filter(|token| matches!(token.kind, Kind::Word | Kind::Symbol)) {
            names.push(name);
            if before.next().is_none_or(|token| token.text != ",") {
                break;
            }
        }
    }
    names
}

/// What the left-hand side of an equation binds.
fn bound<'t, 'a>(left: &'t [Token<'a>]) -> Vec<&'t Token<'a>> {
    let variable = |token: &Token| token.text != "_" && token.text.starts_with(|c: char| c.is_lowercase() || c == '_');
    let operator = |token: &Token| {
        token.kind == Kind::Symbol
            && !token.text.starts_with(':')
            && !matches!(token.text, "@" | "!" | "~" | "-" | "->" | "..")
    };
    let ticked = left.windows(3).find(|three| three[0].text == "`" && variable(&three[1])).map(|three| &three[1]);
    let plain = left.first().filter(|token| variable(token));
    let mut outermost = left.iter().filter({
        let mut depth = 0;
        move |token| {
            depth += i32::from(matches!(token.text, "(" | "[")) - i32::from(matches!(token.text, ")" | "]"));
            depth == 0 || plain.is_none()
        }
    });
    match outermost.find(|token| operator(token)).or(ticked).or(plain) {
        Some(function) => vec![function],
        None => left.iter().filter(|token| variable(token)).collect(),
    }
}

/// What stands for a declaration that could not be read.
pub fn broken(tokens: &[Token], code: &Text) -> DeclKind {
    let idents = |names: Vec<&Token>| -> Vec<Ident> {
        names.into_iter().map(|token| lex::ident(token.text, code.span(token.range()))).collect()
    };
    let (values, types) = defined(tokens);
    DeclKind::Broken { values: idents(values), types: idents(types) }
}
