//! What rests on what, for those who choose which units to check.

use super::{Subject, Verifier};
use crate::core::{GlobalId, Logic};

impl Verifier<'_> {
    pub fn subjects(&self) -> impl Iterator<Item = Subject> {
        self.symbols.graph.subjects()
    }

    /// What its code and its annotations name.
    pub fn needs(&self, subject: Subject) -> impl Iterator<Item = Subject> {
        self.symbols.graph.needs(subject)
    }

    /// The subjects, and all that they need.
    pub fn closure(&self, subjects: &[Subject]) -> impl Iterator<Item = Subject> {
        self.symbols.graph.closure(subjects.iter().copied()).into_iter()
    }

    /// What a proof may use without naming it.
    pub fn ambient(&self) -> impl Iterator<Item = Subject> {
        self.symbols.graph.ambient()
    }

    /// Whether one is at an earlier stage than the other.
    pub fn precedes(&self, one: Subject, other: Subject) -> bool {
        self.symbols.graph.stage(one) < self.symbols.graph.stage(other)
    }

    /// Its recursive group, and whether that may loop through an instance.
    pub fn group(&self, subject: Subject) -> (&[Subject], bool) {
        let group = self.symbols.graph.group(subject);
        (&group.members, group.loops_through_instance)
    }

    /// How much the logic sees of a global, given every module's annotations.
    pub fn logic(&self, id: GlobalId) -> Logic {
        self.symbols.logic(id)
    }
}
