//! Our own parser for the text between `{-@` and `@-}`.

pub mod ast;
mod cursor;
mod data;
mod haskell;

mod rtype;
mod scheme;
mod spec;
mod term;

use super::error::SyntaxError;
use crate::source::{Name, Span, Text};
use ast::Annotation;
use cursor::Parser;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// What the annotations of one file share.
#[derive(Default)]
pub struct Context {
    /// Whether `primitive` and `trusted` are keywords.
    library: bool,
    /// Whether a name may end in `#`.
    magic_hash: bool,
    /// The operators of `infix` annotations so far, which may stand between types too.
    operators: FxHashSet<Name>,
    /// The text of each alias so far. One that is repeated word for word counts once.
    aliases: FxHashSet<String>,
    pub flags: Vec<(String, Span)>,
    pub errors: Vec<SyntaxError>,
}

impl Context {
    pub fn new(library: bool, magic_hash: bool) -> Context {
        Context { library, magic_hash, ..Context::default() }
    }
}

/// The annotations in a range of `text` that starts in `column`.
pub fn parse(text: &Text, range: Range<usize>, column: usize, context: &mut Context) -> Vec<(Annotation, Span)> {
    Parser::new(text, range, column, context).annotations()
}

#[cfg(test)]
mod tests;
