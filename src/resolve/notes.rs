//! Which binding each annotation is about.

use super::{Free, Names, Scope, Value};
use crate::source::{Name, Span};
use crate::syntax::annotation::ast::{Annotation, Mark, Signature};
use crate::syntax::ast::{Decl, DeclKind, Ident};
use rustc_hash::FxHashMap;

/// An annotation about one value.
#[derive(Clone, Copy)]
pub struct Note<'a> {
    pub name: &'a Ident,
    pub kind: NoteKind<'a>,
}

#[derive(Clone, Copy)]
pub enum NoteKind<'a> {
    Spec {
        signature: &'a Signature,
        assumed: bool,
    },
    Mark(Mark),
    /// It has a reported error.
    Broken,
}

/// A name that is bound below the top level.
struct Inner {
    name: Span,
    /// The index of the top-level declaration that holds it.
    owner: usize,
    block: *const Decl,
}

/// An annotation, with the top-level declaration and the block that hold it, if any.
struct Found<'a> {
    annotation: &'a Annotation,
    span: Span,
    within: Option<(usize, *const Decl)>,
}

impl<'a> Names<'a> {
    /// Sorts all annotations into `annotations`, `notes` and `local_notes`.
    pub(super) fn place_annotations(&mut self, modules: &[Names<'a>]) {
        let scope = Scope { here: self, modules };
        let (found, inner) = survey(scope);
        let (mut top, mut local) = (Vec::new(), FxHashMap::<Span, Vec<Note>>::default());
        for found in &found {
            for note in notes_of(found.annotation) {
                let candidates = inner.get(&note.name.name).map_or(&[][..], Vec::as_slice);
                match local_target(scope, note, found, candidates) {
                    Some(name) => local.entry(name).or_default().push(note),
                    None => top.push(note),
                }
            }
        }
        self.annotations = found.iter().map(|found| (found.annotation, found.span)).collect();
        (self.notes, self.local_notes) = (top, local);
    }
}

fn survey<'a>(scope: Scope<'_, 'a>) -> (Vec<Found<'a>>, FxHashMap<Name, Vec<Inner>>) {
    let (mut found, mut inner) = (Vec::new(), FxHashMap::<Name, Vec<Inner>>::default());
    let mut record = |decl: &'a Decl, within| {
        if let DeclKind::Annotation(annotation) = &decl.kind {
            found.push(Found { annotation, span: decl.span, within });
        }
    };
    for (owner, decl) in scope.here.source.ast.decls.iter().enumerate() {
        record(decl, None);
        let mut free = Free::new(scope);
        match &decl.kind {
            DeclKind::Instance(instance) => free.block(&instance.decls),
            DeclKind::Class(class) => class.decls.iter().for_each(|decl| {
                record(decl, None);
                free.decl(decl);
            }),
            _ => free.decl(decl),
        }
        for decls in free.blocks {
            let block = decls.as_ptr();
            for decl in decls {
                record(decl, Some((owner, block)));
                for name in scope.defined_by(decl) {
                    inner.entry(name.name).or_default().push(Inner { name: name.span, owner, block });
                }
            }
        }
    }
    found.sort_by_key(|found| found.span);
    (found, inner)
}

fn notes_of(annotation: &Annotation) -> Vec<Note<'_>> {
    let (names, kind) = match annotation {
        Annotation::Signature(signature) => (&signature.names[..], NoteKind::Spec { signature, assumed: false }),
        Annotation::Assume(signature) => (&signature.names[..], NoteKind::Spec { signature, assumed: true }),
        Annotation::Mark(mark, name) if *mark != Mark::Autosize => (std::slice::from_ref(name), NoteKind::Mark(*mark)),
        Annotation::Broken { values, .. } => (&values[..], NoteKind::Broken),
        _ => return Vec::new(),
    };
    names.iter().map(|name| Note { name, kind }).collect()
}

/// The nearest binder in the annotation's block, else in its declaration.
/// One between declarations goes to the nearest anywhere, if the name is not top-level.
fn local_target(scope: Scope, note: Note, found: &Found, candidates: &[Inner]) -> Option<Span> {
    let nearest = |admit: &dyn Fn(&Inner) -> bool| {
        let names = candidates.iter().filter(|inner| admit(inner)).map(|inner| inner.name);
        names.min_by_key(|name| name.start.abs_diff(found.span.end))
    };
    let decls = &scope.here.source.ast.decls;
    let in_block = || nearest(&|inner| found.within.is_some_and(|(_, block)| block == inner.block));
    let in_declaration = || {
        nearest(&|inner| {
            // One among the members of a class is about a method, whatever the defaults bind.
            let Decl { kind, span } = &decls[inner.owner];
            found.within.is_some_and(|(owner, _)| owner == inner.owner)
                || span.contains(found.span) && !matches!(kind, DeclKind::Class(_))
        })
    };
    let anywhere = || {
        let needs_code = matches!(
            note.kind,
            NoteKind::Spec { assumed: false, .. } | NoteKind::Mark(Mark::Lazy | Mark::Ignore | Mark::Fail | Mark::Ple)
        );
        let taken = scope.declared::<Value>(note.name).is_some() || (!needs_code && scope.value(note.name).is_ok());
        let is_inside = decls.iter().any(|decl| decl.span != found.span && decl.span.contains(found.span));
        nearest(&|_| !taken && !is_inside)
    };
    if candidates.is_empty() || note.name.qualifier.is_some() {
        return None;
    }
    in_block().or_else(in_declaration).or_else(anywhere)
}
