//! What is not proved of integers that wrap around may still hold if they never do, which is then assumed.

use super::reflect::Symbols;
use super::{Assumption, Finding, Settings, Subject, Verifier};
use crate::core::{Beyond, Expr, Head, Trust, Type};

impl Verifier<'_> {
    pub fn check(&self, unit: &[Subject], settings: Settings) -> Vec<Finding> {
        let mut findings = self.check_once(unit, settings);
        let failed = findings.iter().filter(|finding| !finding.failures.is_empty()).map(|finding| finding.subject);
        let open: Vec<Subject> = failed.filter(|&subject| self.may_wrap(subject)).collect();
        if !open.is_empty() && !settings.record {
            self.assume_no_wrapping(&open, &mut findings, self.without_wrapping().check_once(unit, settings));
        }
        findings
    }

    /// The verifier that takes `Word` and the sized integers to be unbounded, and reports that as an assumption.
    fn without_wrapping(&self) -> &Self {
        // It is made in parallel, and a worker that waited for it here might be handed a part of that work.
        self.unbounded.get().unwrap_or_else(|| {
            let made = Box::new(Verifier::of(Symbols::new(self.program(), false)));
            self.unbounded.get_or_init(|| made)
        })
    }

    /// The two checks may have guessed different metrics for a recursive group, so the second must hold of all of it.
    fn assume_no_wrapping(&self, open: &[Subject], findings: &mut [Finding], unbounded: Vec<Finding>) {
        let is_failed = |it: &&Finding| !it.failures.is_empty() || it.unsupported.is_some();
        let failed: Vec<Subject> = unbounded.iter().filter(is_failed).map(|it| it.subject).collect();
        let is_proved = |it: &Finding| {
            let group = &self.symbols.graph.group(it.subject).members;
            open.contains(&it.subject) && !group.iter().any(|member| failed.contains(member))
        };
        for mut second in unbounded.into_iter().filter(is_proved) {
            let Some(first) = findings.iter_mut().find(|first| first.subject == second.subject) else { continue };
            // The arithmetic may be in a definition that it unfolds.
            if second.assumptions.iter().all(|assumption| first.assumptions.contains(assumption)) {
                second.trust(Assumption::new(Trust::AnyWrapping, first.failures[0].site.span));
            }
            *first = second;
        }
    }

    fn may_wrap(&self, subject: Subject) -> bool {
        let program = self.program();
        let is_wrapping = |ty: &Type| {
            let beyond = |id| program.bounds_of(id).map(|bounds| bounds.beyond);
            ty.has_head(&mut |head, _| matches!(head, Head::Data(id) if beyond(*id) == Some(Beyond::Wraps)))
        };
        let mut found = false;
        for needed in self.symbols.graph.closure(program.has_narrow_integers().then_some(subject)) {
            match needed {
                Subject::Global(id) if !program.module(id.0).library => {
                    let mut visit = |code: &Expr| code.walk(&mut |expr| found |= is_wrapping(&expr.ty));
                    program.global(id).code().into_iter().for_each(&mut visit);
                    program.global(id).spec.iter().for_each(|spec| spec.for_each_formula(&mut visit));
                }
                Subject::Data(id) if !program.module(id.0).library => {
                    found |= program.data(id).constructors.iter().flat_map(|con| &con.fields).any(is_wrapping)
                }
                _ => {}
            }
        }
        found
    }
}
