//! The goals of one declaration share most of their hypotheses. A sweep assumes each once, unfolds its calls once,
//! and asks only the graph. What it leaves is asked one query at a time.

use super::occurrences::Origin;
use super::state::{Settings, State};
use crate::logic::{Term, Theory};

/// The steps of evaluation that one goal may add to the state, and that all the goals of a path may.
const SLICE: usize = 300;
const MOST_STEPS: usize = 5_000;
/// The graph's work on the cases of one goal.
const CASE_WORK: u64 = 2_000;

/// A step of a walk through a tree of hypotheses.
pub enum Move {
    Assume(Term),
    Prove(Term),
    /// What is assumed from here is forgotten at the matching `Leave`.
    Enter,
    Leave,
}

pub(super) fn sweep(theory: &Theory, settings: Settings, moves: &[Move]) -> Vec<Option<u32>> {
    let (mut state, mut outer, mut results) = (State::new(theory, settings), Vec::new(), Vec::new());
    for step in moves {
        match step {
            Move::Assume(fact) if !state.graph.conflict => state.assume(fact),
            Move::Assume(_) => {}
            Move::Prove(goal) => {
                let before = state.unfoldings;
                let is_proved = state.proves(goal) && state.graph.ill_sorted.is_none();
                results.push(is_proved.then(|| state.unfoldings - before));
            }
            Move::Enter => outer.push(state.fork()),
            Move::Leave => state = outer.pop().unwrap_or(state),
        }
    }
    results
}

impl State<'_> {
    fn is_known(&mut self, goal: &Term) -> bool {
        self.graph.conflict || self.graph.decide(goal) == Some(true)
    }

    fn proves(&mut self, goal: &Term) -> bool {
        (self.work, self.graph.work) = (0, 0);
        if !goal.sort().is_bool() || self.is_known(goal) {
            return goal.sort().is_bool();
        }
        if !goal.has_calls() && !goal.is_false() && self.graph.refutes(&goal.not(), 0) {
            return true;
        }
        self.mention(goal, Origin::default());
        let slice = if self.steps.len() < MOST_STEPS { SLICE } else { 0 };
        self.evaluate(slice);
        if self.is_known(goal) {
            return true;
        }
        self.apply_measures(false);
        self.saturate(slice);
        self.is_known(goal) || self.graph.refutes(&goal.not(), CASE_WORK)
    }
}
