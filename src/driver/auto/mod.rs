//! Proofs from the search, as edits that the ordinary checker has confirmed.

pub(super) mod edits;
pub(super) mod old_code;

use super::run::{Mending, check};
use super::{Options, Progress, Request};
use crate::core::GlobalId;
use crate::report::{Declaration, Report};
use crate::resolve::{Names, Scope};
use crate::search::{Effort, Found, Setting, find_proof, find_repair};
use crate::source::{Diagnostic, Severity, SourceMap, Span};
use crate::verify::{Assumption, Judgement, Subject, Verdict, Verifier};
use edits::{Edit, edited, edits};
use old_code::failures;
use std::collections::BTreeSet;
use std::time::Instant;

/// The part of `--timeout` that goes to the search for a proof.
const SEARCHING: f64 = 0.88;

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Proposal {
    /// The declaration as the checker judged it with the new proof, at its place in the old text.
    pub declaration: Declaration,
    /// The new clauses or the changed lines, and the lemmas that they call.
    pub proof: String,
    /// For a theorem, the first replaces the old clauses. All others insert something.
    pub edits: Vec<Edit>,
}

pub(super) struct Mender<'a, 'p> {
    pub verifier: &'a Verifier<'p>,
    /// The names of every module.
    pub names: &'a [Names<'a>],
    pub request: &'a Request,
    pub options: &'a Options,
    pub sources: &'a SourceMap,
    pub judgements: &'a [Judgement],
    /// What is wrong with the text before any edit.
    pub diagnostics: &'a [Diagnostic],
}

impl Mender<'_, '_> {
    /// The theorems that a proof of this one may call. Some have only been proved by an `earlier` search.
    pub fn lemmas(&self, id: GlobalId, earlier: &[(GlobalId, Proposal)]) -> Vec<GlobalId> {
        let (program, module) = (self.verifier.program(), self.verifier.program().module(id.0));
        let usable = |judgement: &Judgement| match judgement.finding.subject {
            Subject::Global(lemma)
                if judgement.verdict <= Verdict::Assumed && self.verifier.theorem(lemma).is_some() =>
            {
                let in_scope = lemma.0 == id.0 || module.imports.contains(&lemma.0) && program.global(lemma).exported;
                // What is verified rests on nothing that is unproved, as `id` is.
                let is_sound = judgement.verdict == Verdict::Verified
                    || program.global(lemma).marks.assumed && !self.verifier.rests_on(lemma, id);
                (in_scope && is_sound).then_some(lemma)
            }
            _ => None,
        };
        let mended = earlier.iter().filter(|(lemma, proposal)| {
            proposal.declaration.verdict == Verdict::Verified
                && self.verifier.theorem(*lemma).is_some()
                && !self.verifier.rests_on(*lemma, id)
        });
        self.judgements.iter().filter_map(usable).chain(mended.map(|(lemma, _)| *lemma)).collect()
    }

    pub fn mend(&self, id: GlobalId, lemmas: &[GlobalId], earlier: &[(GlobalId, Proposal)]) -> Option<Proposal> {
        let file = self.sources.file(self.verifier.program().module(id.0).file);
        let is_brief = self.options.mending != Mending::Auto;
        let deadline =
            self.options.timeout.filter(|_| !is_brief).map(|timeout| Instant::now() + timeout.mul_f64(SEARCHING));
        let effort = deadline.map_or(Effort::Counted, Effort::Until);
        let scope = Scope { here: &self.names[id.0.0 as usize], modules: self.names };
        let setting = Setting { scope, lemmas, effort, is_brief, taken: &|name| file.text.contains(name) };
        let confirm = |found: Found| {
            let (proof, edits) = edits(file, self.verifier.program().global(id), &found)?;
            let declaration = self.confirm(id, &edits, earlier, found.is_structural)?;
            Some(Proposal { declaration, proof, edits })
        };
        match self.verifier.goal(id) {
            Some(_) => find_proof(self.verifier, id, &setting, confirm),
            None => {
                let judgement = self.judgements.iter().find(|it| it.finding.subject == Subject::Global(id))?;
                let failed = failures(self.verifier, self.options, judgement)?;
                find_repair(self.verifier, id, &failed, &setting, confirm)
            }
        }
    }

    /// The verdict of an ordinary run on the edited text, if the claim is the same and holds there, and nothing breaks.
    fn confirm(
        &self,
        id: GlobalId,
        edits: &[Edit],
        earlier: &[(GlobalId, Proposal)],
        is_structural: bool,
    ) -> Option<Declaration> {
        let (global, module) = (self.verifier.program().global(id), self.verifier.program().module(id.0));
        let (path, claim) = (&self.sources.file(module.file).path, global.spec.as_ref()?.span);
        if global.extent.start < claim.end && claim.start < global.extent.end {
            return None;
        }
        let mut request = Request { focus: Some(path.clone()), ..self.request.clone() };
        let all: BTreeSet<_> = earlier.iter().flat_map(|(_, proposal)| &proposal.edits).chain(edits).collect();
        request.overlay.insert(path.clone(), edited(self.sources, module.file, all.iter().copied()));
        let only = vec![format!("{}.{}", module.name, global.name)];
        let options = Options { engine: self.options.engine, only, mending: Mending::Never, ..Options::default() };
        let report = check(&request, &options, &Progress::default());
        if report.declarations.iter().any(|declaration| declaration.verdict == Verdict::Unproved)
            || self.adds_error(&report)
        {
            return None;
        }
        let is_in = |edit: &Edit, span: Span| {
            let before = all.iter().filter(|other| **other < edit);
            let start = before.fold(edit.0.start as usize, |start, (old, new)| start + new.len() - old.range().len());
            report.sources.file(span.file).path == *path
                && (start..start + edit.1.len()).contains(&(span.start as usize))
        };
        // The methods of several instances have one name, so the place tells which is meant.
        let is_it = |it: &&Declaration| match global.marks.implements {
            Some(_) => is_in(&edits[0], it.span),
            None => it.module == module.name,
        };
        let found = report.declarations.iter().filter(|it| it.name == global.name).find(is_it);
        let found = found.filter(|declaration| declaration.verdict <= Verdict::Assumed)?;
        // `--no-termination` would let a circular proof pass, so recursion on subterms must be seen to be that.
        if is_structural
            && found.assumptions.iter().any(|assumption| edits.iter().any(|edit| is_in(edit, assumption.span)))
        {
            return None;
        }
        let assumptions = found.assumptions.iter().map(|assumption| {
            let known = self
                .judgements
                .iter()
                .flat_map(|judgement| &judgement.finding.assumptions)
                .find(|old| old.what == assumption.what);
            Assumption { span: known.map_or(global.span, |old| old.span), what: assumption.what.clone() }
        });
        Some(Declaration { span: global.span, assumptions: assumptions.collect(), ..found.clone() })
    }

    /// Whether the edited text has an error that the old one has not, or has less often.
    fn adds_error(&self, edited: &Report) -> bool {
        let mut errors = edited.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        errors.any(|error| {
            let count =
                |all: &[Diagnostic]| all.iter().filter(|diagnostic| diagnostic.message == error.message).count();
            count(&edited.diagnostics) > count(self.diagnostics)
        })
    }
}

/// Takes a confirmed proof for the declaration's own, and frees what rested on it.
pub(super) fn adopt(report: &mut Report, proposal: &Proposal) {
    let proved = &proposal.declaration;
    report
        .diagnostics
        .retain(|diagnostic| diagnostic.severity != Severity::Failure || diagnostic.subject != Some(proved.span));
    for declaration in &mut report.declarations {
        if declaration.span == proved.span {
            *declaration = proved.clone();
        } else if let Some(index) = declaration.assumptions.iter().position(|assumption| assumption.span == proved.span)
        {
            declaration.assumptions.splice(index..=index, proved.assumptions.iter().cloned());
            declaration.verdict = if declaration.assumptions.is_empty() { Verdict::Verified } else { Verdict::Assumed };
        }
    }
}
