//! Which of many formulas follow from the same hypotheses.

use super::Budget;
use super::occurrences::Origin;
use super::state::{Settings, State};
use crate::collection::CollectionOp::*;
use crate::logic::{Op, Sort, SortHead, Stage, Term, Theory};
use crate::smt::Verdict;

const STEPS: usize = 200;

/// Which of `candidates` follow from `hypotheses`, for inference. It is quick, and the same for every engine:
/// it unfolds only measures and calls whose guards simplify away, and asserts the contracts of measures.
pub fn implied(theory: &Theory, stage: Stage, hypotheses: &[Term], candidates: &[Term]) -> Vec<bool> {
    let mut state = State::new(theory, Settings::plain(stage, Budget::Work(50)));
    hypotheses.iter().for_each(|hypothesis| state.assume(hypothesis));
    candidates.iter().for_each(|candidate| state.mention(candidate, Origin::default()));
    state.evaluate(STEPS);
    state.apply_measures(true);
    state.saturate(STEPS);
    state.entailed(candidates)
}

/// A comparison of sets or bags follows just if it does at an element of which nothing is known. One serves them all.
fn at_any_element(formula: &Term) -> Term {
    let (Op::Eq | Op::Collection(SetSubset | BagSubset), [left, right]) = (formula.op(), formula.args()) else {
        return formula.clone();
    };
    let [element] = left.sort().args() else { return formula.clone() };
    let element = Term::var(u64::MAX / 8, "", element.clone());
    let [left, right] = match left.sort().head() {
        SortHead::Set => {
            [left, right].map(|set| Term::test(Op::Collection(SetMember), vec![element.clone(), set.clone()]))
        }
        SortHead::Bag => [left, right]
            .map(|bag| Term::new(Op::Collection(BagCount), vec![bag.clone(), element.clone()], Sort::int())),
        _ => return formula.clone(),
    };
    if *formula.op() == Op::Eq { left.equals(&right) } else { Term::test(Op::Le, vec![left, right]) }
}

impl State<'_> {
    /// Which formulas follow from the facts. Each model of a failure rules out all the formulas that it breaks.
    pub fn entailed(&mut self, formulas: &[Term]) -> Vec<bool> {
        let is_sorted = |state: &State| state.graph.ill_sorted.is_none();
        let (mut follows, mut open) = (vec![false; formulas.len()], Vec::new());
        for (index, formula) in formulas.iter().enumerate() {
            if !is_sorted(self) {
                return follows;
            }
            let known = self.graph.decide(formula);
            // A formula that is ill-sorted costs only itself.
            if self.graph.ill_sorted.take().is_none() && formula.sort().is_bool() {
                follows[index] = known == Some(true) || self.graph.conflict;
                open.extend((!follows[index]).then_some(index));
            }
        }
        let formulas: Vec<Term> = formulas.iter().map(at_any_element).collect();
        while !open.is_empty() {
            let some_fails = Term::and(open.iter().map(|index| formulas[*index].clone())).not();
            let count = open.len();
            match self.check(&[some_fails]) {
                Verdict::Unsat => open.drain(..).for_each(|index| follows[index] = true),
                Verdict::Sat if count > 1 => open.retain(|index| self.solver.holds(&formulas[*index]) != Some(false)),
                _ if count == 1 => break,
                _ => {}
            }
            if open.len() == count {
                open.drain(..)
                    .for_each(|index| follows[index] = self.check(&[formulas[index].not()]) == Verdict::Unsat);
            }
        }
        follows
    }
}
