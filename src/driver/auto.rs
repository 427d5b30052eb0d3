//! Proofs from the search, as edits that the ordinary checker has confirmed.

use super::run::{Mending, check};
use super::{Options, Progress, Request};
use crate::core::GlobalId;
use crate::report::{Declaration, Report};
use crate::resolve::{Names, Scope};
use crate::search::{Effort, Found, Setting, find_proof};
use crate::source::{Diagnostic, Severity, SourceFile, SourceMap, Span};
use crate::syntax::lex::{self, Token};
use crate::verify::{Judgement, Subject, Verdict, Verifier};
use std::collections::BTreeSet;
use std::time::Instant;

/// The part of `--timeout` that goes to the search for a proof.
const SEARCHING: f64 = 0.88;

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Proposal {
    /// The declaration as the checker judged it with the new proof, at its place in the old text.
    pub declaration: Declaration,
    /// The new clauses, and the lemmas that they call.
    pub proof: String,
    /// The first replaces the old clauses, and the others insert something before them.
    pub edits: Vec<(Span, String)>,
}

/// The file's text with those of the edits that are in it.
pub fn edited<'a>(
    sources: &SourceMap,
    file: crate::source::FileId,
    edits: impl Iterator<Item = &'a (Span, String)>,
) -> String {
    let mut text = sources.file(file).text.clone();
    let own: BTreeSet<_> = edits.filter(|(span, _)| span.file == file).collect();
    own.into_iter().rev().for_each(|(span, new)| text.replace_range(span.range(), new));
    text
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
            Subject::Global(own) if judgement.verdict <= Verdict::Assumed && self.verifier.theorem(own).is_some() => {
                let in_scope = own.0 == id.0 || module.imports.contains(&own.0) && program.global(own).exported;
                let is_sound = judgement.verdict == Verdict::Verified || program.global(own).marks.assumed;
                (in_scope && is_sound && !self.verifier.rests_on(own, id)).then_some(own)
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
        let text = &self.sources.file(self.verifier.program().module(id.0).file).text;
        let is_brief = self.options.mending != Mending::Auto;
        let deadline =
            self.options.timeout.filter(|_| !is_brief).map(|timeout| Instant::now() + timeout.mul_f64(SEARCHING));
        let effort = deadline.map_or(Effort::Counted, Effort::Until);
        let scope = Scope { here: &self.names[id.0.0 as usize], modules: self.names };
        let setting = Setting { scope, lemmas, effort, is_brief, taken: &|name| text.contains(name) };
        find_proof(self.verifier, id, &setting, |found| self.proposal(id, found, earlier))
    }

    fn proposal(&self, id: GlobalId, found: Found, earlier: &[(GlobalId, Proposal)]) -> Option<Proposal> {
        let Found { clauses, lemmas, imports, is_structural } = found;
        let (global, module) = (self.verifier.program().global(id), self.verifier.program().module(id.0));
        let file = self.sources.file(module.file);
        let start = global.extent.start as usize;
        let proof = [std::slice::from_ref(&clauses), &lemmas].concat().join("\n\n");
        let mut additions: Vec<_> = imports.iter().map(|import| place_for_import(file, start, import)).collect();
        let is_apart = global.marks.implements.is_some() && !lemmas.is_empty();
        if is_apart {
            // A lemma cannot stand among methods.
            let before = lex::tokens(&file.text).filter(Token::is_code).take_while(|token| token.start < start);
            let owner = before.filter(|token| matches!(token.text, "instance" | "class")).last()?;
            additions.push((owner.start, lemmas.join("\n\n") + "\n\n"));
        }
        let mut edits = vec![(global.extent, laid_out(file, start, if is_apart { &clauses } else { &proof }))];
        for (at, text) in additions {
            edits.push((Span { file: module.file, start: at as u32, end: at as u32 }, laid_out(file, at, &text)));
        }
        let declaration = self.confirm(id, &edits, earlier, is_structural)?;
        Some(Proposal { declaration, proof, edits })
    }

    /// The verdict of an ordinary run on the edited text, if the claim is the same and holds there, and nothing breaks.
    fn confirm(
        &self,
        id: GlobalId,
        edits: &[(Span, String)],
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
        if report.declarations.iter().any(|own| own.verdict == Verdict::Unproved) || self.adds_error(&report) {
            return None;
        }
        let is_in = |edit: &(Span, String), span: Span| {
            let before = all.iter().filter(|other| **other < edit);
            let start = before.fold(edit.0.start as usize, |start, (old, new)| start + new.len() - old.range().len());
            report.sources.file(span.file).path == *path
                && (start..start + edit.1.len()).contains(&(span.start as usize))
        };
        // The methods of several instances have one name, so the place tells which is meant.
        let found = report.declarations.iter().find(|own| own.name == global.name && is_in(&edits[0], own.span));
        let found = found.filter(|own| own.verdict <= Verdict::Assumed)?;
        // `--no-termination` would let a circular proof pass, so recursion on subterms must be seen to be that.
        if is_structural && found.assumptions.iter().any(|own| edits.iter().any(|edit| is_in(edit, own.span))) {
            return None;
        }
        let assumptions = found.assumptions.iter().map(|own| {
            let known = self
                .judgements
                .iter()
                .flat_map(|judgement| &judgement.finding.assumptions)
                .find(|old| old.what == own.what);
            crate::verify::Assumption { span: known.map_or(global.span, |old| old.span), what: own.what.clone() }
        });
        Some(Declaration { span: global.span, assumptions: assumptions.collect(), ..found.clone() })
    }

    /// Whether the edited text has an error that the old one has not, or has less often.
    fn adds_error(&self, edited: &Report) -> bool {
        let mut errors = edited.diagnostics.iter().filter(|own| own.severity == Severity::Error);
        errors.any(|error| {
            let count = |all: &[Diagnostic]| all.iter().filter(|own| own.message == error.message).count();
            count(&edited.diagnostics) > count(self.diagnostics)
        })
    }
}

/// Text to go at `offset`, with the file's line ends, and each later line starting as that one does.
pub(super) fn laid_out(file: &SourceFile, offset: usize, text: &str) -> String {
    let margin =
        file.text[..offset].rsplit('\n').next().filter(|own| own.chars().all(|c| c.is_whitespace() || c == '>'));
    text.replace('\n', &format!("{}{}", file.line_end(), margin.unwrap_or_default()))
}

/// Before the first import, or else after the header, or else before the first code.
fn place_for_import(file: &SourceFile, fallback: usize, line: &str) -> (usize, String) {
    let code: Vec<Token> = lex::tokens(&file.text).filter(Token::is_code).collect();
    let header = code.iter().skip_while(|token| token.text != "module").find(|token| token.text == "where");
    match (code.iter().find(|token| token.text == "import" && token.start < fallback), header) {
        (Some(import), _) => (import.start, format!("{line}\n")),
        (_, Some(header)) => (
            header.range().end,
            format!("\n\n{}{line}", if file.text.lines().any(|line| line.starts_with("> module")) { "> " } else { "" }),
        ),
        _ => (code.first().map_or(fallback, |token| token.start), format!("{line}\n\n")),
    }
}

/// Takes a confirmed proof for the declaration's own, and frees what rested on it.
pub(super) fn adopt(report: &mut Report, proposal: &Proposal) {
    let proved = &proposal.declaration;
    let extent = proposal.edits[0].0;
    report
        .diagnostics
        .retain(|own| own.severity != Severity::Failure || !own.span().is_some_and(|span| extent.contains(span)));
    for declaration in &mut report.declarations {
        if declaration.span == proved.span {
            *declaration = proved.clone();
        } else if let Some(index) = declaration.assumptions.iter().position(|own| own.span == proved.span) {
            declaration.assumptions.splice(index..=index, proved.assumptions.iter().cloned());
            declaration.verdict = if declaration.assumptions.is_empty() { Verdict::Verified } else { Verdict::Assumed };
        }
    }
}
