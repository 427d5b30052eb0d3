//! Verdicts into text, JSON, SARIF and HTML.

mod audit;
mod explain;
mod ghc;
mod html;
mod human;
mod json;
mod logic;
mod overview;
mod sarif;
mod short;
mod suite;

pub use audit::{audit, audit_json};
pub use explain::{Attempt, Explanation, explanation};
pub use ghc::ghc;
pub use html::{Entry, Page, html};
pub use human::{diagnostics, human};
pub use json::json;
pub use logic::{axiom, definition, in_paper_notation, obligation};
pub use sarif::{sarif, uri};
pub use short::short;
pub use suite::{TestResult, junit, test_summary};

use crate::source::{Diagnostic, Name, Severity, SourceMap, Span};
use crate::verify::{Assumption, Cost, Verdict};
use serde::{Deserialize, Serialize};
use std::path::Path;

/// The result of a run, sorted by position.
#[derive(Debug, Default)]
pub struct Report {
    pub sources: SourceMap,
    pub declarations: Vec<Declaration>,
    pub diagnostics: Vec<Diagnostic>,
    pub omitted: Omitted,
    /// Lines for a person, before the summary.
    pub notes: Vec<String>,
}

/// How much a report does not show.
#[derive(Clone, Copy, Debug, Default)]
pub struct Omitted {
    /// The user's modules and declarations that are outside the scope.
    pub modules: usize,
    pub declarations: usize,
    /// The errors that the baseline records.
    pub known_errors: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Declaration {
    pub module: Name,
    pub name: Name,
    pub span: Span,
    pub verdict: Verdict,
    /// Why it is unproved (`exhausted`, `rogue`, `stuck` or `budget`) or unsupported.
    pub reason: Option<String>,
    pub cost: Cost,
    pub assumptions: Vec<Assumption>,
    /// Each argument's name, with a Haskell expression for it.
    pub counterexample: Option<Vec<(String, String)>>,
    /// For an unproved theorem, on how many inputs it was seen to hold.
    pub survived: u64,
}

/// Where a span starts, as users count.
#[derive(Serialize)]
pub struct Position {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

impl Report {
    pub fn exit_code(&self) -> u8 {
        match self.diagnostics.iter().map(|diagnostic| diagnostic.severity).max() {
            Some(Severity::Error) => 2,
            Some(Severity::Failure) => 1,
            Some(Severity::Warning) | None => 0,
        }
    }

    pub fn position(&self, span: Span) -> Position {
        let file = self.sources.file(span.file);
        let (line, column) = file.line_column(span.start);
        Position { file: file.path.display().to_string(), line, column }
    }

    /// What is trusted, and where.
    pub fn assumption(&self, assumption: &Assumption) -> String {
        let Position { file, line, .. } = self.position(assumption.span);
        format!("{} at {file}:{line}", assumption.what)
    }

    /// What spans are sorted by. Unlike a file's id, it is the same however the file was reached.
    fn order(&self, span: Span) -> (&Path, u32, u32) {
        (&self.sources.file(span.file).path, span.start, span.end)
    }

    pub fn sort(&mut self) {
        let (mut declarations, mut diagnostics) =
            (std::mem::take(&mut self.declarations), std::mem::take(&mut self.diagnostics));
        let mut files: Vec<_> = self.sources.files().map(|file| &file.path).zip(0..).collect();
        files.sort();
        let mut ranks = vec![0; files.len()];
        files.into_iter().enumerate().for_each(|(rank, (_, id))| ranks[id] = rank);
        let order = |span: Span| (ranks[span.file.0 as usize], span.start, span.end);
        declarations.sort_by_key(|declaration| order(declaration.span));
        declarations
            .iter_mut()
            .for_each(|declaration| declaration.assumptions.sort_by_key(|assumption| order(assumption.span)));
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span().map(order), diagnostic.subject.map(order)));
        let mut seen = rustc_hash::FxHashSet::default();
        diagnostics.retain(|diagnostic| seen.insert(Diagnostic { subject: None, ..diagnostic.clone() }));
        (self.declarations, self.diagnostics) = (declarations, diagnostics);
    }
}
