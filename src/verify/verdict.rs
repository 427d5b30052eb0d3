//! Findings into verdicts. Whatever is trusted or unproved taints all that rests on it.

use super::{Assumption, Finding, Subject, Verifier};
use crate::core::{Def, GlobalId, Head, Trust};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Verified,
    Assumed,
    Unproved,
    Refuted,
    Unsupported,
}

pub struct Judgement {
    pub finding: Finding,
    /// Never `Refuted`: only running the program shows that.
    pub verdict: Verdict,
    /// All that it rests on, directly or not.
    pub assumptions: Arc<BTreeSet<Assumption>>,
    /// The declaration with an error that kept it from being checked.
    pub blocked_by: Option<GlobalId>,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Verified => "verified",
            Verdict::Assumed => "assumed",
            Verdict::Unproved => "unproved",
            Verdict::Refuted => "refuted",
            Verdict::Unsupported => "unsupported",
        }
    }
}

impl Verifier<'_> {
    /// Judges the subjects of `findings`, and those that could not be checked.
    pub fn conclude(&self, findings: Vec<Finding>) -> Vec<Judgement> {
        let (program, graph) = (self.program(), &self.symbols.graph);
        let subjects: Vec<Subject> = graph.subjects().collect();
        let blocked = self.blocked();
        let mut findings: FxHashMap<Subject, Finding> =
            findings.into_iter().map(|finding| (finding.subject, finding)).collect();
        for (&subject, &cause) in blocked {
            let error = self
                .reflection
                .signature(&self.symbols, cause)
                .as_ref()
                .err()
                .filter(|_| subject == Subject::Global(cause));
            findings.insert(subject, Finding { unsupported: error.map(Into::into), ..Finding::new(subject) });
        }
        self.tie_inferred(&subjects, &mut findings);

        let rests_on = |index: usize| -> Vec<usize> {
            let unnamed = findings.get(&subjects[index]).map_or(&[][..], |finding| &finding.uses);
            graph.needs(subjects[index]).chain(unnamed.iter().copied()).map(|other| graph.index(other)).collect()
        };
        let failed = |finding: &Finding| {
            finding.has_failures() || finding.unsupported.is_some() || blocked.contains_key(&finding.subject)
        };
        let mut taints: Vec<Arc<BTreeSet<Assumption>>> = vec![Arc::default(); subjects.len()];
        for component in graph.components_by(rests_on) {
            let mut taint: Arc<BTreeSet<Assumption>> = Arc::default();
            for &member in &component {
                for inherited in rests_on(member).into_iter().map(|other| &taints[other]) {
                    if taint.is_empty() {
                        taint = inherited.clone();
                    } else if !Arc::ptr_eq(&taint, inherited) && !inherited.is_subset(&taint) {
                        Arc::make_mut(&mut taint).extend(inherited.iter().cloned());
                    }
                }
                let Some(finding) = findings.get(&subjects[member]) else { continue };
                let (name, span) = self.describe(finding.subject);
                let unproved = failed(finding).then(|| Assumption::new(Trust::Unproved(name), span));
                for assumption in finding.assumptions.iter().cloned().chain(unproved) {
                    Arc::make_mut(&mut taint).insert(assumption);
                }
            }
            component.iter().for_each(|&member| taints[member] = taint.clone());
        }

        let judge = |(subject, assumptions): (&Subject, Arc<BTreeSet<Assumption>>)| {
            let finding = findings.remove(subject).filter(|_| !program.module(subject.module()).library)?;
            let blocked_by = blocked.get(subject).copied();
            let (verdict, assumptions) = match () {
                _ if blocked_by.is_some() || finding.unsupported.is_some() => (Verdict::Unsupported, Arc::default()),
                _ if finding.has_failures() => (Verdict::Unproved, Arc::default()),
                _ if assumptions.is_empty() => (Verdict::Verified, assumptions),
                _ => (Verdict::Assumed, assumptions),
            };
            Some(Judgement { finding, verdict, assumptions, blocked_by })
        };
        subjects.iter().zip(taints).filter_map(judge).collect()
    }

    /// What an inferred type asks of its arguments is what its callers give, so it rests on them, the unread ones too.
    fn tie_inferred(&self, subjects: &[Subject], findings: &mut FxHashMap<Subject, Finding>) {
        let program = self.program();
        let holds_function = |id| program.global(id).scheme.ty.has_head(&mut |head, _| *head == Head::Fun);
        let asks = |subject: Subject| matches!(subject, Subject::Global(id) if self.inferred(id) && holds_function(id));
        let is_unread = |subject: &&Subject| matches!(subject, Subject::Global(id) if matches!(program.global(*id).def, Def::Broken) || program.global(*id).marks.unread);
        let unread: Vec<Subject> = subjects.iter().filter(is_unread).copied().collect();
        for &caller in subjects {
            let callees = self.symbols.graph.calls(caller).filter(|&callee| asks(callee));
            callees.for_each(|callee| findings.get_mut(&callee).into_iter().for_each(|finding| finding.uses(caller)));
            if let Some(finding) = findings.get_mut(&caller).filter(|_| asks(caller)) {
                unread.iter().filter(|other| other.module() == caller.module()).for_each(|&other| finding.uses(other));
            }
        }
    }
}
