//! Puts each annotation in the block that binds the name it is about.

use super::annotation::ast::{Annotation, Mark};
use super::ast::{Decl, DeclKind, Ident};
use super::blocks::{for_each_block, variables};
use crate::source::{Name, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

pub struct Placed {
    pub annotation: Annotation,
    pub span: Span,
    /// It stands to the right of the top-level declarations.
    pub indented: bool,
}

/// A local binding: its top-level declaration, the number of its block there, and the places of both.
struct Binder {
    owner: usize,
    block: usize,
    block_span: Span,
    span: Span,
}

/// The name of an annotation that may be about a local binding.
fn subject(annotation: &Annotation) -> Option<&Ident> {
    match annotation {
        Annotation::Signature(signature) | Annotation::Assume(signature) => signature.names.first(),
        Annotation::Mark(mark, name) if *mark != Mark::Autosize => Some(name),
        Annotation::RewriteWith(name, _) => Some(name),
        Annotation::Broken { values, .. } => values.first(),
        _ => None,
    }
}

/// An indented annotation is about a binding of its name in the declaration around it: the nearest, of the nearest
/// block. Any other, and one that stands just before a top-level declaration of its name, is about a top-level name,
/// but a signature between declarations for a name that only local blocks bind goes to the nearest of them.
/// `starts` has the offsets of all tokens of code, which measure nearness.
pub fn place(decls: &mut Vec<Decl>, annotations: Vec<Placed>, starts: &dyn Fn() -> Vec<u32>) {
    let top: FxHashSet<Name> = decls.iter().flat_map(variables).map(|name| name.name.clone()).collect();
    let may_be_local = |placed: &Placed| {
        let stray = |name: &Ident| matches!(placed.annotation, Annotation::Signature(_)) && !top.contains(&name.name);
        subject(&placed.annotation).is_some_and(|name| placed.indented || stray(name))
    };
    let (local, mut global): (Vec<_>, Vec<_>) = annotations.into_iter().partition(may_be_local);
    if !local.is_empty() {
        let (binders, starts) = (binders(decls), starts());
        let mut moved: BTreeMap<usize, BTreeMap<usize, Vec<Decl>>> = BTreeMap::new();
        for placed in local {
            let name = subject(&placed.annotation).map(|name| name.name.clone()).unwrap_or_default();
            let around = decls.partition_point(|decl| decl.span.start <= placed.span.start).checked_sub(1);
            let all = binders.get(&name).map_or(&[][..], Vec::as_slice);
            let from = all.partition_point(|binder| Some(binder.owner) < around);
            let to = all.partition_point(|binder| Some(binder.owner) <= around);
            let next = decls.get(around.map_or(0, |at| at + 1));
            let leads = around.is_some_and(|at| decls[at].span.end <= placed.span.start)
                && next.is_some_and(|next| variables(next).iter().any(|variable| variable.name == name));
            let is_inside = around.is_some_and(|at| decls[at].span.contains(placed.span));
            // A keyword may stand between an annotation and its block.
            let nearness = |binder: &&Binder| {
                let inside = binder.block_span.contains(placed.span);
                let gap = if inside { 0 } else { distance(placed.span, binder.block_span, &starts).0 };
                (gap.saturating_sub(1), distance(placed.span, binder.span, &starts))
            };
            let candidates = match from < to && placed.indented && !leads {
                true => &all[from..to],
                false if is_inside || top.contains(&name) || !matches!(placed.annotation, Annotation::Signature(_)) => {
                    &[]
                }
                false => all,
            };
            let inside_broken = around.is_some_and(|at| matches!(decls[at].kind, DeclKind::Broken { .. }));
            match candidates.iter().min_by_key(nearness) {
                _ if inside_broken && !top.contains(&name) => {}
                Some(binder) => {
                    moved.entry(binder.owner).or_default().entry(binder.block).or_default().push(decl(placed))
                }
                None => global.push(placed),
            }
        }
        for (owner, mut blocks) in moved {
            let mut numbers = 0..;
            for_each_block(&mut decls[owner], &mut |block| {
                block.extend(numbers.next().and_then(|number| blocks.remove(&number)).into_iter().flatten());
            });
        }
    }
    decls.extend(global.into_iter().map(decl));
    decls.sort_by_key(|decl| decl.span.start);
}

fn decl(placed: Placed) -> Decl {
    Decl { kind: DeclKind::Annotation(Box::new(placed.annotation)), span: placed.span }
}

fn binders(decls: &mut [Decl]) -> FxHashMap<Name, Vec<Binder>> {
    let mut binders: FxHashMap<Name, Vec<Binder>> = FxHashMap::default();
    for (owner, decl) in decls.iter_mut().enumerate() {
        let mut block = 0;
        for_each_block(decl, &mut |decls| {
            let block_span = decls.iter().map(|decl| decl.span).reduce(Span::to).unwrap_or_default();
            for decl in decls.iter() {
                for name in variables(decl) {
                    binders.entry(name.name.clone()).or_default().push(Binder {
                        owner,
                        block,
                        block_span,
                        span: decl.span,
                    });
                }
            }
            block += 1;
        });
    }
    binders
}

/// The tokens between an annotation and a binding. A tie goes to the binding that follows.
fn distance(annotation: Span, binding: Span, starts: &[u32]) -> (usize, bool) {
    let index = |offset: u32| starts.partition_point(|start| *start < offset);
    let edge = if binding.end <= annotation.start { binding.end } else { binding.start };
    (index(annotation.start).abs_diff(index(edge)), binding.start < annotation.start)
}
