//! What a module's importers can see of it, once it is checked.
//!
//! After `lemma (x : xs) = ()` becomes `lemma (x : xs) = lemma xs`, the face is the same if the lemma is still proved and
//! rests on the same assumptions. The reports of the importers then stand, and these need not even be parsed.

use super::fingerprints::Fingerprints;
use super::{Key, key};
use crate::source::{FileId, Span};
use crate::verify::{Judgement, Subject, Verdict};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default)]
pub struct Face {
    pub key: Key,
    /// Something failed, so the search for a counterexample may have run the bodies in its imports.
    pub runs_imports: bool,
}

pub type Faces = FxHashMap<FileId, Face>;

pub(super) fn faces(prints: &Fingerprints, judgements: &[Judgement]) -> Faces {
    let program = prints.verifier.program();
    let fails = |it: &&Judgement| it.verdict > Verdict::Assumed || it.finding.has_failures();
    // Each user of an invariant that fails gets such a search.
    let is_doubtful = judgements.iter().filter(fails).any(|it| matches!(it.finding.subject, Subject::Invariant(..)));
    let judged: FxHashMap<Subject, &Judgement> = judgements.iter().map(|it| (it.finding.subject, it)).collect();
    let mut faces = Faces::default();
    let mut add = |file: FileId, part: Key, runs_imports: bool| {
        let face = faces.entry(file).or_default();
        (face.key, face.runs_imports) = (face.key.wrapping_add(part), face.runs_imports || runs_imports);
    };
    for id in program.module_ids().filter(|id| !program.module(*id).library) {
        add(program.module(id).file, prints.context(id), is_doubtful);
    }
    for &subject in prints.names.keys().filter(|subject| !program.module(subject.module()).library) {
        let (module, judgement) = (program.module(subject.module()), judged.get(&subject));
        // An importer whose report points into an edited file is checked again anyway.
        let place = |span: Span| {
            (span.file != module.file).then(|| (&prints.loaded.sources.file(span.file).path, span.start, span.end))
        };
        let part = match judgement.filter(|it| !fails(it) && !module.options.left_out) {
            Some(judgement) => {
                let trusted: Vec<_> = judgement.assumptions.iter().map(|it| (&it.what, place(it.span))).collect();
                key((prints.interface(subject), trusted))
            }
            // Its judgement does not say what it passes on to its users.
            None => prints.code(subject),
        };
        add(module.file, part, judgement.is_some_and(fails));
    }
    faces
}
