//! Verdicts into text, JSON, SARIF and HTML.

mod explain;
mod ghc;
mod html;
mod human;
mod json;
mod logic;
mod sarif;
mod suite;

pub use explain::{Attempt, Explanation, explanation};
pub use ghc::ghc;
pub use html::html;
pub use human::{diagnostics, human};
pub use json::json;
pub use logic::{axiom, definition, in_paper_notation, obligation};
pub use sarif::{sarif, uri};
pub use suite::{TestResult, junit, test_summary};

use crate::source::{Diagnostic, Name, Severity, SourceMap, Span};
use crate::verify::{Assumption, Cost, Verdict};
use serde::{Deserialize, Serialize};

/// The result of a run, sorted by position.
#[derive(Debug, Default)]
pub struct Report {
    pub sources: SourceMap,
    pub declarations: Vec<Declaration>,
    pub diagnostics: Vec<Diagnostic>,
    /// How many of the user's modules are not checked.
    pub left_out: usize,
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

    pub fn sort(&mut self) {
        let sources = self.sources.clone();
        let key = |span: Span| (sources.file(span.file).path.as_path(), span.start, span.end);
        self.declarations.sort_by_key(|declaration| key(declaration.span));
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(key));
        let mut seen = rustc_hash::FxHashSet::default();
        self.diagnostics.retain(|diagnostic| seen.insert(diagnostic.clone()));
    }
}
