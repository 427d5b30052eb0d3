//! The record of an attempt, for teaching and for checking by another solver.

use super::Query;
use crate::logic::{Sort, Term, Theory};
use crate::smt::{Limit, Solver, Verdict};
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Trace {
    pub steps: Vec<Step>,
    pub rounds: Vec<Round>,
}

/// One fact that an engine added.
#[derive(Clone, Debug)]
pub struct Step {
    pub reason: Reason,
    /// The call, or other term, that gave occasion to it.
    pub subject: Term,
    pub fact: Term,
    /// What was already known, and was used to simplify the fact. The theory alone says that they imply it.
    pub premises: Vec<Term>,
    /// The step in whose fact the subject first occurred, unless it occurs in the query.
    pub parent: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// An unfolding.
    Definition,
    Contract,
    Lemma,
    /// A function value is applied.
    Application,
    Extensionality,
}

#[derive(Clone, Debug)]
pub struct Round {
    /// The steps that were new in it.
    pub steps: Range<usize>,
    pub answer: RoundAnswer,
}

/// What became of the hypotheses, the negated goal and the steps so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoundAnswer {
    Satisfiable,
    Unsatisfiable,
    /// They contradict each other by evaluation alone, so the solver was not asked.
    Evaluated,
    Unknown,
}

/// Values under which the goal is still false after a round.
pub struct RoundModel {
    pub values: Vec<(Term, Term)>,
    /// The first later step that is false under them.
    pub broken: Option<usize>,
}

const LIMIT: Limit = Limit { work: 2_000_000, deadline: None };

impl Step {
    fn statement(&self) -> Term {
        Term::and(self.premises.iter().cloned()).implies(&self.fact)
    }
}

fn denial<'a>(theory: &'a Theory, query: &Query) -> Solver<'a> {
    let mut solver = Solver::new(theory);
    query.hypotheses.iter().chain([&query.goal.not()]).for_each(|fact| solver.assert(fact));
    solver
}

impl Trace {
    pub(super) fn script(&self, theory: &Theory, query: &Query) -> String {
        let mut solver = denial(theory, query);
        self.steps.iter().for_each(|step| solver.assert(&step.statement()));
        solver.script()
    }

    /// For each round in turn, a model if there is one. It has the values of `variables`, and of the call whose step it breaks.
    pub fn models<'a>(
        &'a self,
        theory: &'a Theory,
        query: &Query,
        variables: &'a [Term],
    ) -> impl Iterator<Item = Option<RoundModel>> + 'a {
        let mut solver = denial(theory, query);
        self.rounds.iter().map(move |round| {
            self.steps[round.steps.clone()].iter().for_each(|step| solver.assert(&step.statement()));
            (round.answer == RoundAnswer::Satisfiable && solver.check(&[], LIMIT) == Verdict::Sat).then(|| {
                let broken = (round.steps.end..self.steps.len())
                    .find(|step| solver.holds(&self.steps[*step].statement()) == Some(false));
                let call = broken.map(|step| self.steps[step].subject.clone()).filter(|call| !variables.contains(call));
                let terms: Vec<Term> = variables.iter().cloned().chain(call).collect();
                let values =
                    terms.iter().zip(solver.values(&terms)).filter_map(|(term, value)| Some((term.clone(), value?)));
                RoundModel { values: values.collect(), broken }
            })
        })
    }

    /// Steps that prove the query, none of which can be left out; or nothing if all of them together do not.
    /// Late steps are dropped first, so those that stay are close to the query.
    pub fn needed(&self, theory: &Theory, query: &Query) -> Option<Vec<usize>> {
        const TOTAL: u64 = 40_000_000;
        let mut solver = denial(theory, query);
        solver.isolate();
        let switch = |step: usize| Term::var(u64::MAX / 2 + step as u64, "step", Sort::bool());
        for (index, step) in self.steps.iter().enumerate() {
            solver.assert(&switch(index).implies(&step.statement()));
        }
        let mut proves = |steps: &[usize]| {
            let switches: Vec<_> = steps.iter().map(|step| switch(*step)).collect();
            solver.work() < TOTAL && solver.check(&switches, LIMIT) == Verdict::Unsat
        };
        let mut kept: Vec<_> = (0..self.steps.len()).collect();
        if !proves(&kept) {
            return None;
        }
        // The steps before `end` are still in question. The stride grows while dropping succeeds.
        let (mut end, mut stride) = (kept.len(), 1);
        while end > 0 {
            let start = end.saturating_sub(stride);
            let rest = [&kept[..start], &kept[end..]].concat();
            match (proves(&rest), stride) {
                (true, _) => (kept, end, stride) = (rest, start, stride * 2),
                (false, 1) => end = start,
                (false, _) => stride = 1,
            }
        }
        Some(kept)
    }
}
