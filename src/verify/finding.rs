//! What checking one subject shows, before the results of those it depends on are known.

use super::analysis::Subject;
use super::failure::Asked;
use crate::core::Trust;
use crate::source::{Diagnostic, Span};
use serde::{Deserialize, Serialize};

/// Something that is trusted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Assumption {
    pub span: Span,
    pub what: String,
}

impl Assumption {
    pub fn new(trust: Trust, span: Span) -> Assumption {
        Assumption { span, what: trust.to_string() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cost {
    pub obligations: u32,
    pub unfoldings: u32,
    pub solver_calls: u32,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub subject: Subject,
    pub cost: Cost,
    /// What it trusts itself.
    pub assumptions: Vec<Assumption>,
    /// The invariants and rules that it used without naming them.
    pub uses: Vec<Subject>,
    pub failures: Vec<Asked>,
    pub warnings: Vec<Diagnostic>,
    /// With `Settings::record`, every obligation that reached the engine.
    pub records: Vec<Asked>,
    pub unsupported: Option<Diagnostic>,
    /// It comes from the cache, which keeps that it has failures but not their queries.
    pub failed_before: bool,
    /// Qualifiers were tried for its unit.
    pub used_inference: bool,
}

impl Finding {
    pub fn new(subject: Subject) -> Finding {
        Finding {
            subject,
            cost: Cost::default(),
            assumptions: Vec::new(),
            uses: Vec::new(),
            failures: Vec::new(),
            warnings: Vec::new(),
            records: Vec::new(),
            unsupported: None,
            failed_before: false,
            used_inference: false,
        }
    }

    pub fn has_failures(&self) -> bool {
        self.failed_before || !self.failures.is_empty()
    }

    pub(super) fn trust(&mut self, assumption: Assumption) {
        if !self.assumptions.contains(&assumption) {
            self.assumptions.push(assumption);
        }
    }

    pub(super) fn uses(&mut self, subject: Subject) {
        if !self.uses.contains(&subject) {
            self.uses.push(subject);
        }
    }
}
