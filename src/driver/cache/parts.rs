//! A module's tokens, sorted into the head and the body of each function, and the context that is all the rest.
//!
//! Comments and line numbers are in none of them, so a place is given as a token of a part.

use super::{Key, key};
use crate::driver::load::owners::functions_of;
use crate::source::{Name, Span};
use crate::syntax::LoadedModule;
use crate::syntax::ast::DeclKind;
use crate::syntax::lex::{self, Kind, Token};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum PartName {
    Context,
    /// A function's signatures and marks.
    Head(Name),
    Body(Name),
}

#[derive(Default)]
pub struct Part<'a> {
    /// Positions in the module's tokens.
    tokens: Vec<usize>,
    pub hash: Key,
    /// The names in it, without their qualifiers.
    pub mentions: Vec<&'a str>,
}

pub struct Parts<'a> {
    pub all: IndexMap<PartName, Part<'a>, FxBuildHasher>,
    /// The functions that have a Haskell signature.
    pub signed: FxHashSet<&'a Name>,
    /// A hash of all the annotations, which inference takes its qualifiers from.
    pub annotations: Key,
    spans: Vec<Span>,
    /// For each token: a part that has it, and its position there.
    owners: Vec<(usize, usize)>,
}

/// An offset from the start of a token.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Point(PartName, usize, u32);

/// Columns count, as layout reads them.
pub fn significant(text: &str) -> impl Iterator<Item = Token<'_>> {
    lex::tokens(text).filter(|token| token.kind != Kind::Comment)
}

pub fn hash_of<'a>(tokens: impl Iterator<Item = Token<'a>>) -> Key {
    key(tokens.map(|token| (token.text, token.column as u32, token.first)).collect::<Vec<_>>())
}

fn inside<'a>(annotation: &Token<'a>) -> impl Iterator<Item = Token<'a>> + use<'a> {
    lex::tokens(annotation.text.get(3..).unwrap_or_default())
}

impl<'a> Parts<'a> {
    pub fn new(module: &'a LoadedModule) -> Self {
        let tokens: Vec<Token> = significant(&module.text.text).collect();
        let spans: Vec<Span> = tokens.iter().map(|token| module.text.span(token.range())).collect();
        let decls = &module.ast.decls;
        let definitions =
            decls.iter().filter(|decl| matches!(decl.kind, DeclKind::Function(..) | DeclKind::Broken { .. }));
        let defined: FxHashSet<&Name> = definitions.flat_map(functions_of).map(|name| &name.name).collect();
        let mut all: IndexMap<_, Part, _> = [(PartName::Context, Part::default())].into_iter().collect();
        let mut is_declared = vec![false; tokens.len()];
        for decl in decls {
            let range = spans.partition_point(|span| span.end <= decl.span.start)
                ..spans.partition_point(|span| span.start < decl.span.end);
            range.clone().for_each(|index| is_declared[index] = true);
            let names = functions_of(decl);
            if names.is_empty() || names.iter().any(|name| name.qualifier.is_some() || !defined.contains(&name.name)) {
                all[0].tokens.extend(range);
                continue;
            }
            let is_body = matches!(decl.kind, DeclKind::Function(..));
            for name in names.iter().map(|name| name.name.clone()) {
                all.entry(if is_body { PartName::Body(name) } else { PartName::Head(name) })
                    .or_default()
                    .tokens
                    .extend(range.clone());
            }
            // Among a function's clauses, only a local signature surely concerns nothing else.
            let may_leak = |index: &usize| {
                tokens[*index].kind == Kind::Annotation
                    && inside(&tokens[*index]).nth(1).is_none_or(|it| it.text != "::")
            };
            all[0].tokens.extend(range.filter(|_| is_body).filter(may_leak));
        }
        all[0].tokens.extend((0..tokens.len()).filter(|index| !is_declared[*index]));

        let mut owners = vec![(0, 0); tokens.len()];
        for (position, part) in all.values_mut().enumerate() {
            part.tokens.sort_unstable();
            part.tokens.dedup();
            part.hash = hash_of(part.tokens.iter().map(|index| tokens[*index]));
            for (ordinal, &index) in part.tokens.iter().enumerate() {
                owners[index] = (position, ordinal);
                match tokens[index].kind {
                    Kind::Annotation | Kind::Pragma => {
                        part.mentions.extend(inside(&tokens[index]).map(|it| lex::unqualified(it.text)))
                    }
                    // An export list names a function without resting on it.
                    Kind::Word | Kind::Symbol if is_declared[index] => {
                        part.mentions.push(lex::unqualified(tokens[index].text))
                    }
                    _ => {}
                }
            }
            part.mentions.sort_unstable();
            part.mentions.dedup();
        }
        let signatures = decls.iter().filter(|decl| matches!(decl.kind, DeclKind::Signature(..)));
        let signed = signatures.flat_map(functions_of).map(|name| &name.name).collect();
        let annotations = hash_of(tokens.iter().copied().filter(|token| token.kind == Kind::Annotation));
        Parts { all, signed, annotations, spans, owners }
    }

    /// None if the span starts before every token.
    pub fn points(&self, span: Span) -> Option<[Point; 2]> {
        let first = self.spans.partition_point(|token| token.start <= span.start).checked_sub(1)?;
        let last = self.spans.partition_point(|token| token.start < span.end).saturating_sub(1).max(first);
        let point = |token: usize, offset: u32| {
            let (part, ordinal) = self.owners[token];
            Some(Point(self.all.get_index(part)?.0.clone(), ordinal, offset.checked_sub(self.spans[token].start)?))
        };
        Some([point(first, span.start)?, point(last, span.end)?])
    }

    pub fn offset(&self, Point(name, ordinal, offset): &Point) -> Option<u32> {
        Some(self.spans[*self.all.get(name)?.tokens.get(*ordinal)?].start + offset)
    }
}
