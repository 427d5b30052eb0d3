//! The parser's position in an annotation.
//!
//! Tokens are cut on demand, since `>` and `<` are brackets in types but parts of operators in refinements.

use super::Context;
use crate::source::{Span, Text, advance};
use crate::syntax::ast::Ident;
use crate::syntax::error::{MAX_DEPTH, Problem, Result, SyntaxError};
use crate::syntax::lex::{self, Kind};
use std::ops::Range;

const UNICODE: [(&str, &str); 12] = [
    ("→", "->"),
    ("⇒", "=>"),
    ("∷", "::"),
    ("∀", "forall"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "/="),
    ("∧", "&&"),
    ("∨", "||"),
    ("⇔", "<=>"),
    ("¬", "not"),
    ("⊢", "|-"),
];

const KEYWORDS: [&str; 9] = ["if", "then", "else", "let", "in", "where", "forall", "deriving", "_"];

/// Backtracking may read each byte this many times before the parser gives up.
const FUEL_PER_BYTE: usize = 400;

/// All that backtracking restores.
#[derive(Clone, Copy)]
pub struct Position {
    /// The start of the next token.
    pub at: usize,
    /// The end of the last one.
    last: usize,
    pub column: usize,
    /// The next token starts a line.
    pub first: bool,
    /// How many brackets are open.
    brackets: usize,
}

pub struct Parser<'a> {
    source: &'a Text,
    /// The source up to the end of the annotation.
    text: &'a str,
    pub here: Position,
    pub context: &'a mut Context,
    /// A line that starts in this column or before it starts the next item.
    pub margin: usize,
    /// A word that ends an application: the `as` of `using`, or at the start of a line the name of a measure.
    pub stop: &'a str,
    pub sorts: Sorts,
    /// The column of the alternatives of the `case`, or the bindings of the `let`, that is being read.
    pub block_column: Option<usize>,
    depth: usize,
    fuel: usize,
}

/// Whether types are written as the logic's sorts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sorts {
    No,
    /// `@(0)` is left to inference.
    InTerm,
    /// `@(0)` is a variable.
    InQualifier,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Text, range: Range<usize>, column: usize, context: &'a mut Context) -> Parser<'a> {
        let here = Position { at: range.start, last: range.start, column, first: false, brackets: 0 };
        let (text, fuel) = (&source.text[..range.end], (range.len() + 16) * FUEL_PER_BYTE);
        let mut parser = Parser {
            source,
            text,
            here,
            context,
            margin: 0,
            stop: "",
            sorts: Sorts::No,
            block_column: None,
            depth: 0,
            fuel,
        };
        parser.bump(0);
        parser
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.here.at..]
    }

    pub fn at_end(&self) -> bool {
        self.rest().is_empty()
    }

    /// Whether no space comes before the next token.
    pub fn adjacent(&self) -> bool {
        self.here.last == self.here.at
    }

    /// Passes `length` bytes, and the space and comments after them.
    pub fn bump(&mut self, length: usize) {
        let start = self.here.at;
        self.here.last = start + length;
        self.here.at = self.here.last;
        loop {
            let rest = self.rest();
            let skipped = match rest.len() - rest.trim_start().len() {
                0 if rest.starts_with("//")
                    && !rest[2..].starts_with(|c| c == ')' || c != '/' && lex::is_symbol(c)) =>
                {
                    rest.find('\n').unwrap_or(rest.len())
                }
                0 if rest.starts_with("/*") => rest.find("*/").map_or(0, |end| end + 2),
                0 if rest.starts_with("--") || rest.starts_with("{-") => match lex::next_token(rest) {
                    (Kind::Comment | Kind::Pragma, length) => length,
                    _ => 0,
                },
                space => space,
            };
            if skipped == 0 {
                break;
            }
            self.here.at += skipped;
        }
        self.here.first = self.text[self.here.last..self.here.at].contains('\n');
        self.here.column = self.text[start..self.here.at].chars().fold(self.here.column, advance);
        self.fuel = self.fuel.saturating_sub(1);
    }

    /// The next token, in its ASCII spelling, and its length as written.
    pub fn token(&self) -> (Kind, &'a str, usize) {
        let rest = self.rest();
        match rest.chars().next() {
            None => return (Kind::Punctuation, "", 0),
            Some('{') => return (Kind::Punctuation, "{", 1),
            Some(c) if c.is_ascii() => {}
            Some(_) => {
                if let Some((written, plain)) = UNICODE.iter().find(|(written, _)| rest.starts_with(written)) {
                    return (lex::next_token(plain).0, plain, written.len());
                }
            }
        }
        let (kind, mut length) = lex::next_token(rest);
        if kind == Kind::Word && self.context.magic_hash {
            length += rest[length..].bytes().take_while(|byte| *byte == b'#').count();
        }
        (kind, &rest[..length], length)
    }

    pub fn peek(&self) -> &'a str {
        self.token().1
    }

    pub fn skip(&mut self) {
        self.bump(self.token().2);
    }

    /// Passes the next token if it is `token`.
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.peek() == token;
        if found {
            self.skip();
        }
        found
    }

    /// Passes `symbol` even if it is only the start of the next token.
    pub fn eat_prefix(&mut self, symbol: &str) -> bool {
        let found = self.rest().starts_with(symbol);
        if found {
            self.bump(symbol.len());
        }
        found || self.eat(symbol)
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        let found = if token.starts_with(lex::is_word) { self.eat(token) } else { self.eat_prefix(token) };
        if found { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.source.span(self.here.at..self.here.at + self.token().2)
    }

    pub fn span_from(&self, start: Position) -> Span {
        self.source.span(start.at..self.here.last.max(start.at))
    }

    pub fn expected(&self, what: &str) -> SyntaxError {
        let found = match self.peek() {
            "" => "its end".into(),
            token => format!("`{}`", token.chars().take(40).filter(|c| !c.is_control()).collect::<String>()),
        };
        Problem::Annotation { expected: what.into(), found }.at(self.span())
    }

    /// Runs `parse`, and goes back if it fails.
    pub fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let start = self.here;
        parse(self).inspect_err(|_| self.here = start)
    }

    /// The first reading that works. If neither does, the error is that of the one that got further.
    pub fn either<T>(
        &mut self,
        first: impl FnOnce(&mut Self) -> Result<T>,
        second: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.attempt(first).or_else(|one| match one.problem {
            Problem::TooDeep | Problem::TooLong => Err(one),
            _ => self.attempt(second).map_err(|other| if other.span.start > one.span.start { other } else { one }),
        })
    }

    /// Runs `look` and goes back.
    pub fn ahead<T>(&mut self, look: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.here;
        let seen = look(self);
        self.here = start;
        seen
    }

    /// Runs `parse` one level deeper.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= MAX_DEPTH || self.fuel == 0 {
            return Err(Problem::TooDeep.at(self.span()));
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    /// Parses between brackets, where layout does not apply.
    pub fn within<T>(&mut self, open: &str, close: &str, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.expect(open)?;
        self.here.brackets += 1;
        let inside = parse(self);
        self.here.brackets -= 1;
        let inside = inside?;
        self.expect(close)?;
        Ok(inside)
    }

    /// One or more, with commas between them.
    pub fn commas<T>(&mut self, mut parse: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![parse(self)?];
        while self.eat(",") {
            self.check_length(items.len())?;
            items.push(parse(self)?);
        }
        Ok(items)
    }

    /// `[a, b]`, which may be empty.
    pub fn list<T>(&mut self, parse: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.within("[", "]", |p| if p.peek() == "]" { Ok(Vec::new()) } else { p.commas(parse) })
    }

    pub fn check_length(&self, length: usize) -> Result<()> {
        if length < crate::syntax::error::MAX_LENGTH { Ok(()) } else { Err(Problem::TooLong.at(self.span())) }
    }

    /// Whether an identifier is next. `_` counts as one.
    pub fn at_word(&self) -> bool {
        matches!(self.token(), (Kind::Word, word, _) if word == "_" || !KEYWORDS.contains(&word))
    }

    pub fn at_upper(&self) -> bool {
        self.at_word() && lex::unqualified(self.peek()).starts_with(char::is_uppercase)
    }

    /// Takes the next token as a name.
    pub fn take(&mut self) -> Ident {
        let ident = lex::ident(self.peek(), self.span());
        self.skip();
        ident
    }

    pub fn word(&mut self) -> Result<Ident> {
        if self.at_word() { Ok(self.take()) } else { Err(self.expected("a name")) }
    }

    /// The identifiers up to the end of the item.
    pub fn words(&mut self) -> Vec<Ident> {
        std::iter::from_fn(|| (self.at_word() && !self.at_boundary()).then(|| self.take())).collect()
    }

    /// An identifier or an operator, with or without parentheses.
    pub fn name(&mut self) -> Result<Ident> {
        let bare = |p: &mut Self| match p.token() {
            (Kind::Symbol, "::", _) => Err(p.expected("a name")),
            (Kind::Symbol, symbol, _) if symbol.len() > 2 && symbol.ends_with("::") && !symbol.starts_with(':') => {
                let start = p.here;
                p.bump(symbol.len() - 2);
                Ok(lex::ident(&symbol[..symbol.len() - 2], p.span_from(start)))
            }
            (Kind::Symbol, ..) => Ok(p.take()),
            _ => p.word(),
        };
        match self.peek() {
            "(" => self.within("(", ")", bare),
            "`" => self.within("`", "`", bare),
            _ => bare(self),
        }
    }

    /// Whether `name, name ::` is next.
    pub fn at_signature(&mut self) -> bool {
        self.ahead(|p| p.commas(Self::name).is_ok() && p.eat_prefix("::"))
    }

    /// Whether the next token starts another item, and so cannot continue an application.
    pub fn at_boundary(&mut self) -> bool {
        let Position { first, column, brackets, .. } = self.here;
        let stopped = self.peek() == self.stop && (first || self.stop == "as");
        brackets == 0 && (stopped || first && column <= self.margin || self.ahead(|p| p.name().is_ok() && p.eat("::")))
    }

    /// The first of `symbols` that stands directly inside the bracket that is next.
    pub fn first_inside(&mut self, symbols: &[&str]) -> Option<&'a str> {
        self.ahead(|p| {
            let mut depth = 0;
            while !p.at_end() && p.fuel > 0 {
                match p.peek() {
                    "(" | "[" | "{" => depth += 1,
                    ")" | "]" | "}" if depth == 1 => break,
                    ")" | "]" | "}" => depth -= 1,
                    token if depth == 1 => {
                        // A closing angle bracket or an empty type may touch what follows.
                        let token = token.trim_start_matches('>');
                        let symbol = if token.starts_with("<:") { "<:" } else { token };
                        let symbol = if matches!(symbol, "|-" | "|~") { "|" } else { symbol };
                        if symbols.contains(&symbol) {
                            return Some(symbol);
                        }
                    }
                    _ => {}
                }
                p.skip();
            }
            None
        })
    }
}
