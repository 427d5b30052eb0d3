//! Our own parser for the text between `{-@` and `@-}`.

pub mod ast;
mod cursor;
mod data;
mod fixity;
mod rtype;
mod scheme;
mod spec;
mod term;

use super::ast::Fixity;
use super::error::SyntaxError;
use crate::source::{Name, Span, Text};
use ast::Annotation;
use cursor::Parser;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// What the annotations of one file share.
#[derive(Default)]
pub struct Context {
    /// Whether `primitive` and `trusted` are keywords.
    library: bool,
    /// From `infix` annotations. They govern the refinements after them in this file, and never code.
    fixities: FxHashMap<Name, Fixity>,
    pub flags: Vec<(String, Span)>,
    pub errors: Vec<SyntaxError>,
}

impl Context {
    pub fn new(library: bool) -> Context {
        Context { library, ..Context::default() }
    }
}

/// The annotations in a range of `text` that starts in `column`.
pub fn parse(text: &Text, range: Range<usize>, column: usize, context: &mut Context) -> Vec<(Annotation, Span)> {
    Parser::new(text, range, column, context).annotations()
}
