//! The part of the C preprocessor that Haskell modules commonly use: conditionals and macros without parameters.

use super::{Diagnostic, Severity, Text};
use std::collections::BTreeMap;
use std::ops::Range;

/// The compiler that conditionals are answered for. Every `MIN_VERSION_` test holds.
const KNOWN: [&str; 2] = ["-D__GLASGOW_HASKELL__=908", "-D__LHFLUID__"];
const MAX_DEPTH: usize = 64;
const MAX_EXPANSION: usize = 4096;
const DIRECTIVES: [&str; 13] = [
    "if", "ifdef", "ifndef", "elif", "else", "endif", "define", "undef", "include", "error", "warning", "pragma",
    "line",
];

#[derive(Debug, thiserror::Error)]
enum CppError {
    #[error("`#{0}` has no `#if` before it")]
    Unopened(String),
    #[error("this `#if` has no `#endif`")]
    Unclosed,
    #[error("cannot evaluate this condition")]
    Condition,
    #[error("this macro expands to more than {MAX_EXPANSION} bytes")]
    TooLong,
    #[error("{0} is not supported")]
    Unsupported(&'static str),
    #[error("#error {0}")]
    Raised(String),
}

/// An open `#if`.
struct Conditional {
    place: Range<usize>,
    active: bool,
    /// No later branch may be taken.
    settled: bool,
}

type Macros = BTreeMap<String, String>;

/// The name of the directive on a line, and what follows it.
pub fn directive(line: &str) -> Option<(&str, &str)> {
    let (name, rest) = split_word(line.strip_prefix('#')?.trim_start());
    DIRECTIVES.contains(&name).then_some((name, rest.trim()))
}

/// Of the compiler's `flags`, it obeys `-D` and `-U`.
pub fn preprocess<'a>(text: &Text, flags: impl Iterator<Item = &'a str>, diagnostics: &mut Vec<Diagnostic>) -> Text {
    let mut macros = Macros::new();
    for flag in KNOWN.into_iter().chain(flags).map(|flag| flag.trim_start_matches("-optP")) {
        if let Some(define) = flag.strip_prefix("-D") {
            let (name, body) = define.split_once('=').unwrap_or((define, "1"));
            macros.insert(name.into(), body.into());
        } else if let Some(name) = flag.strip_prefix("-U") {
            macros.remove(name);
        }
    }
    let (mut open, mut edits, mut errors) = (Vec::<Conditional>::new(), Vec::new(), Vec::new());
    let mut lines = text.lines();
    while let Some((start, line)) = lines.next() {
        let (place, after) = (start..start + line.len(), &text.text[start + line.len()..]);
        let inactive = open.last().is_some_and(|conditional| !conditional.active);
        // The preprocessor knows nothing of Haskell's comments, so these hide later lines even from inside one.
        if opens_comment(line) && after.split_once("*/").is_some_and(|(hidden, _)| !inactive || hidden.contains("\n#"))
        {
            errors.push((place.clone(), CppError::Unsupported("a C comment of several lines")));
        }
        if let Some((name, rest)) = directive(line) {
            let mut rest = rest.to_string();
            edits.push((place.clone(), String::new()));
            while rest.ends_with('\\')
                && let Some((start, more)) = lines.next()
            {
                rest.pop();
                rest.push_str(more);
                edits.push((start..start + more.len(), String::new()));
            }
            errors.extend(
                obey(name, without_comments(&rest).trim(), &place, &mut macros, &mut open)
                    .err()
                    .map(|error| (place, error)),
            );
        } else if inactive {
            edits.push((place, String::new()));
            let mut last = line;
            while last.ends_with('\\')
                && let Some((start, more)) = lines.next()
            {
                edits.push((start..start + more.len(), String::new()));
                last = more;
            }
        } else {
            for piece in pieces(line) {
                let (place, piece, mut expansion) =
                    (start + piece.start..start + piece.end, &line[piece], String::new());
                if piece.strip_prefix("/*").is_some_and(|rest| rest.ends_with("*/")) {
                    edits.push((place, expansion));
                } else if macros.contains_key(piece) {
                    match expand(piece, &macros, &mut Vec::new(), &mut expansion, &mut 0) {
                        Ok(()) => edits.push((place, expansion)),
                        Err(error) => errors.push((place, error)),
                    }
                }
            }
            if let Some(end) = after.find('\n').filter(|_| line.ends_with('\\')) {
                edits.push((place.end - 1..place.end + end + 1, String::new()));
            }
        }
    }
    errors.extend(open.into_iter().map(|conditional| (conditional.place, CppError::Unclosed)));
    diagnostics.extend(errors.into_iter().map(|(place, error)| {
        Diagnostic::new(Severity::Error, "cpp", error.to_string()).label(text.span(place), "here")
    }));
    text.edit(edits)
}

fn obey(
    name: &str,
    rest: &str,
    place: &Range<usize>,
    macros: &mut Macros,
    open: &mut Vec<Conditional>,
) -> Result<(), CppError> {
    let active = open.last().is_none_or(|conditional| conditional.active);
    let (word, after) = split_word(rest);
    match name {
        "if" | "ifdef" | "ifndef" | "elif" | "else" => {
            if name.starts_with("if") {
                open.push(Conditional { place: place.clone(), active: false, settled: !active });
            }
            let conditional = open.last_mut().ok_or_else(|| CppError::Unopened(name.into()))?;
            conditional.active = !conditional.settled
                && match name {
                    "else" => true,
                    "ifdef" | "ifndef" => is_defined(word, macros) == (name == "ifdef"),
                    _ => evaluate(rest, macros).ok_or(CppError::Condition)? != 0,
                };
            conditional.settled |= conditional.active;
        }
        "endif" => _ = open.pop().ok_or_else(|| CppError::Unopened(name.into()))?,
        _ if !active => {}
        "define" if after.starts_with('(') => return Err(CppError::Unsupported("a macro with parameters")),
        "define" => drop(macros.insert(word.into(), after.trim().into())),
        "undef" => drop(macros.remove(word)),
        "include" => return Err(CppError::Unsupported("`#include`")),
        "error" => return Err(CppError::Raised(rest.into())),
        _ => {}
    }
    Ok(())
}

fn without_comments(text: &str) -> String {
    let (mut kept, mut copied) = (String::new(), 0);
    for comment in pieces(text).filter(|piece| text[piece.clone()].starts_with("/*")) {
        kept.extend([&text[copied..comment.start], " "]);
        copied = comment.end;
    }
    kept + &text[copied..]
}

/// Whether a C comment starts outside the line's quotes and does not end on it.
fn opens_comment(line: &str) -> bool {
    pieces(line).last().and_then(|last| line[last].strip_prefix("/*")).is_some_and(|rest| !rest.ends_with("*/"))
}

fn is_defined(name: &str, macros: &Macros) -> bool {
    macros.contains_key(name) || name.starts_with("MIN_VERSION_")
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_word(c)).unwrap_or(text.len()))
}

/// The identifiers and C comments of a line, outside its quotes. A prime opens a quote too, which the line's end closes.
fn pieces(line: &str) -> impl Iterator<Item = Range<usize>> {
    let (mut at, mut quote) = (0, None);
    std::iter::from_fn(move || {
        loop {
            let (start, mut rest) = (at, line[at..].chars());
            let c = rest.next()?;
            at += c.len_utf8();
            match (c, quote) {
                ('\\', _) => at += usize::from(rest.as_str().starts_with(['\\', '"', '\''])),
                (_, Some(open)) => quote = quote.filter(|_| c != open),
                ('"' | '\'', None) => quote = Some(c),
                ('/', None) if rest.next() == Some('*') => {
                    at = rest.as_str().find("*/").map_or(line.len(), |end| start + end + 4);
                    return Some(start..at);
                }
                _ if is_word(c) && !c.is_ascii_digit() => {
                    at = start + split_word(&line[start..]).0.len();
                    return Some(start..at);
                }
                _ => {}
            }
        }
    })
}

/// As in C, a macro is not expanded inside itself, nor after `defined`.
fn expand<'a>(
    text: &'a str,
    macros: &'a Macros,
    within: &mut Vec<&'a str>,
    out: &mut String,
    steps: &mut usize,
) -> Result<(), CppError> {
    let (mut copied, mut previous) = (0, "");
    for piece in pieces(text) {
        *steps += 1;
        if out.len().max(*steps) > MAX_EXPANSION || within.len() > MAX_DEPTH {
            return Err(CppError::TooLong);
        }
        let name = &text[piece.clone()];
        if let Some(body) = macros.get(name).filter(|_| previous != "defined" && !within.contains(&name)) {
            out.push_str(&text[copied..piece.start]);
            copied = piece.end;
            within.push(name);
            expand(body, macros, within, out, steps)?;
            within.pop();
        }
        previous = name;
    }
    out.push_str(&text[copied..]);
    Ok(())
}

fn evaluate(text: &str, macros: &Macros) -> Option<i64> {
    let mut expanded = String::new();
    expand(text, macros, &mut Vec::new(), &mut expanded, &mut 0).ok()?;
    let mut condition = Condition { rest: &expanded, macros };
    let value = condition.binary(0, 0)?;
    condition.rest.trim().is_empty().then_some(value)
}

struct Condition<'a> {
    rest: &'a str,
    macros: &'a Macros,
}

type Operator = (&'static str, u8, fn(i64, i64) -> i64);

const OPERATORS: [Operator; 11] = [
    ("||", 1, |a, b| (a != 0 || b != 0).into()),
    ("&&", 2, |a, b| (a != 0 && b != 0).into()),
    ("==", 3, |a, b| (a == b).into()),
    ("!=", 3, |a, b| (a != b).into()),
    ("<=", 4, |a, b| (a <= b).into()),
    (">=", 4, |a, b| (a >= b).into()),
    ("<", 4, |a, b| (a < b).into()),
    (">", 4, |a, b| (a > b).into()),
    ("+", 5, i64::wrapping_add),
    ("-", 5, i64::wrapping_sub),
    ("*", 6, i64::wrapping_mul),
];

impl<'a> Condition<'a> {
    fn eat(&mut self, symbol: &str) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let (word, rest) = split_word(self.rest.trim_start());
        self.rest = rest;
        word
    }

    fn binary(&mut self, above: u8, depth: usize) -> Option<i64> {
        let mut value = self.operand(depth)?;
        while let Some((_, level, apply)) =
            OPERATORS.iter().find(|(symbol, level, _)| *level > above && self.eat(symbol))
        {
            value = apply(value, self.binary(*level, depth)?);
        }
        Some(value)
    }

    fn operand(&mut self, depth: usize) -> Option<i64> {
        if depth > MAX_DEPTH {
            return None;
        }
        if self.eat("!") {
            return Some((self.operand(depth + 1)? == 0).into());
        }
        if self.eat("(") {
            return self.binary(0, depth + 1).filter(|_| self.eat(")"));
        }
        match self.word() {
            "" => None,
            "defined" => {
                let (open, name) = (self.eat("("), self.word());
                (!open || self.eat(")")).then(|| is_defined(name, self.macros).into())
            }
            word if word.starts_with("MIN_VERSION_") => {
                self.rest = self.rest.split_once(')')?.1;
                Some(1)
            }
            word if word.starts_with('0') => i64::from_str_radix(word, 8).ok(),
            word if word.starts_with(|c: char| c.is_ascii_digit()) => word.parse().ok(),
            _ => Some(0),
        }
    }
}
