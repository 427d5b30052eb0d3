//! One case of a proof. The goal is rewritten with instances of lemmas and hypotheses, smallest result first;
//! if that does not end in `true`, the engine is asked whether the instances that were met imply it.

use super::normal::{Match, Normaliser, first, size, subterms, variables};
use super::{Hint, Prover};
use crate::logic::{Op, Term};
use crate::prove::{Budget, Outcome, Query};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const MAX_EXPANDED: usize = 30;
const MAX_CONDITIONS: usize = 4;
const MAX_HINTS: usize = 30;

/// A lemma or an induction hypothesis, ready for matching.
#[derive(Clone)]
pub struct Rule {
    hint: Hint,
    free: Vec<Term>,
    /// What a free variable is when no match binds it.
    defaults: Vec<(Term, Term)>,
    statement: Term,
    /// Each with what a match of it may be replaced by.
    triggers: Vec<(Term, Option<Term>)>,
}

impl Rule {
    pub fn new(
        normaliser: &mut Normaliser,
        hint: Hint,
        free: Vec<Term>,
        defaults: Vec<(Term, Term)>,
        statement: Term,
    ) -> Rule {
        let mut triggers: Vec<(Term, Option<Term>)> = match (statement.op(), statement.args()) {
            (Op::Eq, [left, right]) => vec![(left.clone(), Some(right.clone())), (right.clone(), Some(left.clone()))],
            (Op::Not, [atom]) => vec![(atom.clone(), Some(Term::bool(false)))],
            (Op::Call(..), _) => vec![(statement.clone(), Some(Term::bool(true)))],
            _ => Vec::new(),
        };
        if triggers.iter().all(|(trigger, _)| !matches!(trigger.op(), Op::Call(..))) {
            outermost_calls(&statement, &mut triggers);
        }
        // Goals are in normal form, so a trigger must be too.
        triggers.iter_mut().for_each(|(trigger, _)| *trigger = normaliser.normal(trigger));
        triggers.retain(|(trigger, _)| {
            !free.contains(trigger) && (trigger.has_calls() || free.is_empty() && trigger.is_var())
        });
        Rule { hint, free, defaults, statement, triggers }
    }

    /// The match with every free variable bound.
    fn complete(&self, mut found: Match, scope: &[Term]) -> Option<Match> {
        for variable in &self.free {
            if found.terms.iter().all(|(own, _)| own != variable) {
                let sort = variable.sort().substitute(&found.sorts);
                let default = self.defaults.iter().find(|(own, _)| own == variable).map(|(_, term)| term);
                let unused =
                    || scope.iter().find(|own| *own.sort() == sort && found.terms.iter().all(|(_, term)| term != *own));
                found.terms.push((variable.clone(), default.or_else(unused)?.clone()));
            }
        }
        Some(found)
    }

    fn instance(&self, found: &Match) -> (Hint, Term) {
        (
            Hint { fact: self.hint.fact, args: self.hint.args.iter().map(|arg| found.apply(arg)).collect() },
            found.apply(&self.statement),
        )
    }
}

fn outermost_calls(term: &Term, found: &mut Vec<(Term, Option<Term>)>) {
    if matches!(term.op(), Op::Call(..)) {
        found.push((term.clone(), None))
    } else {
        term.args().iter().for_each(|arg| outermost_calls(arg, found))
    }
}

/// Some conditions, and a form of the goal that could not be closed under them.
pub type Stuck = (Term, Term);

/// What was met while rewriting a goal.
#[derive(Default)]
pub struct Met {
    instances: IndexMap<Hint, Term, FxBuildHasher>,
    pub stuck: Vec<Stuck>,
    conditional: bool,
}

impl Prover<'_> {
    /// Hints that prove the goal.
    pub(super) fn leaf(&mut self, goal: &Term, hypotheses: &[Rule], met: &mut Met) -> Option<Vec<Hint>> {
        for rule in hypotheses {
            met.instances.extend(rule.complete(Match::default(), &[]).map(|found| rule.instance(&found)));
        }
        if let Some(hints) = self.rewrite(goal, &mut Vec::new(), hypotheses, met) {
            return Some(hints.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect());
        }
        let is_logical = |term: &Term| {
            first(term, &|part| {
                !matches!(
                    part.op(),
                    Op::Call(..) | Op::Construct(_) | Op::Var(_) | Op::Closure(..) | Op::Apply | Op::Eq
                )
            })
            .is_some()
        };
        let wanted = met.conditional
            || met.stuck.iter().any(|(_, form)| is_logical(form))
            || met.instances.values().any(is_logical);
        let mut kept: Vec<_> = met.instances.iter().take(MAX_HINTS).collect();
        if !wanted || !self.follows(goal, &kept) {
            return None;
        }
        let (mut end, mut stride) = (kept.len(), kept.len());
        while end > 0 {
            let start = end.saturating_sub(stride.max(1));
            let rest = [&kept[..start], &kept[end..]].concat();
            match self.follows(goal, &rest) {
                true => (kept, end) = (rest, start),
                false if stride <= 1 => end = start,
                false => stride /= 2,
            }
        }
        Some(kept.into_iter().map(|(hint, _)| hint.clone()).collect())
    }

    fn follows(&mut self, goal: &Term, instances: &[(&Hint, &Term)]) -> bool {
        self.work += 4_000;
        let hypotheses = instances.iter().map(|(_, statement)| (*statement).clone()).collect();
        let query = Query { budget: Budget::Work(1), ..Query::new(hypotheses, goal.clone(), self.stage) };
        !self.is_spent() && matches!(self.engine.prove(self.theory, &query).outcome, Outcome::Valid)
    }

    pub(super) fn rewrite(
        &mut self,
        goal: &Term,
        assumed: &mut Vec<(Term, Term)>,
        hypotheses: &[Rule],
        met: &mut Met,
    ) -> Option<Vec<Hint>> {
        let mut normaliser = Normaliser::new(self.theory, assumed);
        let start = normaliser.normal(goal);
        let (scope, limit) = (variables(&start), 2 * size(&start) + 12);
        let mut forms: Vec<(Term, Vec<Hint>)> = vec![(start.clone(), Vec::new())];
        let (mut seen, mut queue) = (FxHashSet::from_iter([start]), BinaryHeap::from([Reverse((0, 0))]));
        let mut expanded = Vec::new();
        while let Some(Reverse((_, index))) = queue.pop().filter(|_| expanded.len() < MAX_EXPANDED && !self.is_spent())
        {
            let (form, path) = forms[index].clone();
            if form.is_true() {
                self.work += normaliser.work;
                return Some(path);
            }
            if let Some(test) = first(&form, &|term| *term.op() == Op::Ite)
                .filter(|_| expanded.is_empty() && assumed.len() < MAX_CONDITIONS)
            {
                met.conditional = true;
                let atom = first(&test.args()[0], &|term| term.sort().is_bool() && term.as_bool().is_none())?.clone();
                let cases = [true, false].map(|holds| {
                    assumed.push((atom.clone(), Term::bool(holds)));
                    let hints = self.rewrite(&form, assumed, hypotheses, met);
                    assumed.pop();
                    hints
                });
                return Some(cases.into_iter().collect::<Option<Vec<_>>>()?.concat());
            }
            expanded.push(index);
            let parts = subterms(&form);
            for rule in hypotheses.iter().chain(&self.rules) {
                for ((trigger, replacement), part) in
                    rule.triggers.iter().flat_map(|own| parts.iter().map(move |part| (own, part)))
                {
                    let mut found = Match::default();
                    let Some(found) =
                        found.extend(&rule.free, trigger, part).then(|| rule.complete(found, &scope)).flatten()
                    else {
                        continue;
                    };
                    let (hint, statement) = rule.instance(&found);
                    normaliser.work += 20;
                    met.instances.entry(hint.clone()).or_insert(statement);
                    let Some(replacement) = replacement else { continue };
                    let next = normaliser.normal(&form.substitute(&[], &[(part.clone(), found.apply(replacement))]));
                    if size(&next) <= limit && seen.insert(next.clone()) {
                        queue.push(Reverse((size(&next) + path.len(), forms.len())));
                        forms.push((next, path.iter().cloned().chain([hint]).collect()));
                    }
                }
            }
        }
        self.work += normaliser.work;
        let conditions = Term::and(assumed.iter().map(|(atom, value)| atom.equals(value)));
        // A form that has used a hypothesis is the one that a lemma should be about.
        expanded.sort_by_key(|&index| forms[index].1.iter().all(|hint| hint.fact.is_some()));
        let chosen = expanded.iter().take(3).chain([&0]);
        met.stuck.extend(chosen.map(|&index| (conditions.clone(), forms[index].0.clone())));
        None
    }
}
