//! The bindings of a block of declarations, and their order.

use super::{Error, Problem, Scope};
use crate::source::{Name, Span};
use crate::syntax::ast::{Clause, Decl, DeclKind, Ident, Link, Pat, PatKind, Rhs, Type};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

/// Where a binding's value comes from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Clauses(&'a [Clause]),
    /// The right-hand side of a pattern binding. It has no name.
    Whole(&'a Pat, &'a Rhs),
    /// A variable of a pattern binding, with the position of its `Whole` in the block.
    Part(&'a Pat, usize),
    /// It has a reported error.
    Broken,
}

#[derive(Clone)]
pub struct Binder<'a> {
    pub name: Ident,
    pub source: Source<'a>,
    pub signature: Option<&'a Type>,
    pub extent: Span,
}

pub struct Block<'a> {
    pub binders: Vec<Binder<'a>>,
    /// Signatures of names that the block does not bind.
    pub unbound: Vec<(&'a Ident, &'a Type)>,
    pub errors: Vec<Error>,
}

/// The bindings of a block. A name that is defined twice, or has two signatures, is broken.
pub fn binders<'a>(scope: Scope, decls: &'a [Decl]) -> Block<'a> {
    let mut block = Block { binders: Vec::new(), unbound: Vec::new(), errors: Vec::new() };
    let mut positions = FxHashMap::<Name, usize>::default();
    for decl in decls {
        let bound = match &decl.kind {
            DeclKind::Function(name, clauses) => vec![(name.clone(), Source::Clauses(clauses))],
            DeclKind::Pattern(pat, rhs) => {
                let part = Source::Part(pat, block.binders.len());
                let parts = scope.pattern_variables(pat).into_iter().map(|name| (name, part));
                std::iter::once((Ident::new("", pat.span), Source::Whole(pat, rhs))).chain(parts).collect()
            }
            DeclKind::Broken { values, .. } => {
                values.iter().filter(|name| !name.is_constructor()).map(|name| (name.clone(), Source::Broken)).collect()
            }
            _ => continue,
        };
        for (name, source) in bound {
            if let Some(&first) = positions.get(&name.name).filter(|_| !name.name.is_empty()) {
                let earlier = std::mem::replace(&mut block.binders[first].source, Source::Broken);
                if !matches!(earlier, Source::Broken) && !matches!(source, Source::Broken) {
                    block.errors.push(Problem::Duplicate(name.name).at(name.span));
                }
            } else {
                positions.insert(name.name.clone(), block.binders.len());
                block.binders.push(Binder { name, source, signature: None, extent: decl.span });
            }
        }
    }
    for decl in decls {
        let DeclKind::Signature(names, ty) = &decl.kind else { continue };
        for name in names {
            match positions.get(&name.name).map(|&position| &mut block.binders[position]) {
                None => block.unbound.push((name, ty)),
                Some(binder) if binder.signature.is_none() => binder.signature = Some(ty),
                Some(binder) => {
                    binder.source = Source::Broken;
                    block.errors.push(Problem::Repeated(name.name.clone(), "type signature").at(name.span));
                }
            }
        }
    }
    block
}

impl Scope<'_, '_> {
    pub fn pattern_variables(self, pat: &Pat) -> Vec<Ident> {
        let mut variables = Vec::new();
        each_pattern(pat, &mut |pat| match &pat.kind {
            PatKind::Var(name) | PatKind::As(name, _) => variables.push(name.clone()),
            PatKind::Record(con, fields) => variables.extend(self.wildcard_fields(con, fields)),
            _ => {}
        });
        variables
    }
}

/// Visits a pattern and all those inside it, from left to right.
pub(super) fn each_pattern<'a>(pat: &'a Pat, visit: &mut impl FnMut(&'a Pat)) {
    visit(pat);
    match &pat.kind {
        PatKind::Wildcard | PatKind::Var(_) | PatKind::Lit(_) | PatKind::Unsupported(_) => {}
        PatKind::Con(_, pats) | PatKind::List(pats) | PatKind::Opaque(_, pats) => {
            pats.iter().for_each(|pat| each_pattern(pat, visit))
        }
        PatKind::Record(_, fields) => fields.fields.iter().for_each(|field| each_pattern(&field.1, visit)),
        PatKind::Chain(links) => operands(links).for_each(|pat| each_pattern(pat, visit)),
        PatKind::As(_, pat)
        | PatKind::Lazy(pat)
        | PatKind::Strict(pat)
        | PatKind::View(_, pat)
        | PatKind::Typed(pat, _) => each_pattern(pat, visit),
    }
}

pub(super) fn operands<T>(links: &[Link<T>]) -> impl Iterator<Item = &T> {
    links.iter().filter_map(|link| if let Link::Operand(operand) = link { Some(operand) } else { None })
}

/// The strongly connected components among `nodes`, each after those that it needs and otherwise in the given order.
pub fn components<I: Iterator<Item = usize>>(nodes: &[usize], needs: impl Fn(usize) -> I) -> Vec<Vec<usize>> {
    if let [only] = nodes {
        return vec![vec![*only]];
    }
    let mut graph = DiGraph::<usize, ()>::with_capacity(nodes.len(), nodes.len());
    let indices: FxHashMap<usize, NodeIndex> = nodes.iter().map(|&node| (node, graph.add_node(node))).collect();
    for node in nodes {
        let mut needed: Vec<_> = needs(*node).filter_map(|other| indices.get(&other).copied()).collect();
        // A node's edges are followed from the last that was added.
        needed.sort_unstable_by(|a, b| b.cmp(a));
        needed.dedup();
        graph.extend_with_edges(needed.into_iter().map(|other| (indices[node], other)));
    }
    let members = |mut component: Vec<NodeIndex>| {
        component.sort_unstable();
        component.into_iter().map(|index| graph[index]).collect()
    };
    petgraph::algo::tarjan_scc(&graph).into_iter().map(members).collect()
}
