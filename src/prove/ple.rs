//! Proof by Logical Evaluation, as Liquid Haskell does it: a call is unfolded only when the hypotheses prove its guards.

use super::lemmas::Lemmas;
use super::occurrences::{Origin, Status};
use super::state::{Evaluation, Settings, State};
use super::{Answer, Engine, Outcome, Query};
use crate::logic::{Term, Theory};
use crate::smt::Verdict;

const LEMMA_WIDTH: usize = 100;

pub struct Ple;

impl Engine for Ple {
    fn prove(&self, theory: &Theory, query: &Query) -> Answer {
        let evaluation = if query.ple.enabled { Evaluation::All } else { Evaluation::Measures };
        let settings =
            Settings { eager: true, on_demand: false, fuel: query.ple.fuel, ..Settings::of(query, evaluation, false) };
        let mut state = State::new(theory, settings);
        // The goal's negation is no hypothesis: it decides no guard.
        state.mention(&query.goal, Origin::default());
        query.hypotheses.iter().for_each(|hypothesis| state.assume(hypothesis));
        for call in &query.ple.written {
            state.mention(call, Origin::default());
            if let Some(index) = state.found.calls.get_index_of(call) {
                state.force(index);
            }
        }
        let outcome = run(&mut state, query);
        state.answer(query, outcome)
    }
}

fn run(state: &mut State, query: &Query) -> Outcome {
    let (mut lemmas, denial) = (Lemmas::new(&query.lemmas), [query.goal.not()]);
    state.graph.insert(&query.goal);
    state.apply_measures(true);
    loop {
        state.evaluate(usize::MAX);
        let instantiated = lemmas.instantiate(state, LEMMA_WIDTH);
        let saturated = state.saturate(usize::MAX) && !instantiated;
        if let Some(outcome) = state.settled() {
            return outcome;
        }
        if state.graph.peek(&query.goal) == Some(true) {
            return state.evaluated();
        }
        match state.check_round(&denial) {
            Verdict::Sat => {}
            verdict => return conclude(verdict),
        }
        let stuck = stuck(state);
        if decide_guards(state, &stuck) || !saturated {
            continue;
        }
        if query.ple.undecided_guards && query.ple.enabled && !stuck.is_empty() {
            stuck.iter().for_each(|(call, _)| state.force(*call));
            continue;
        }
        state.solver.isolate();
        return match state.check(&denial) {
            Verdict::Sat => explain(state, &stuck, &denial),
            verdict => conclude(verdict),
        };
    }
}

fn conclude(verdict: Verdict) -> Outcome {
    match verdict {
        Verdict::Unsat => Outcome::Valid,
        Verdict::Unknown(reason) => Outcome::Unknown(reason),
        Verdict::Sat | Verdict::OutOfBudget => Outcome::OutOfBudget,
    }
}

/// The calls that wait for a guard, each with it.
fn stuck(state: &State) -> Vec<(usize, Term)> {
    let guard = |(index, call): (usize, &super::occurrences::Call)| match &call.status {
        Status::Pending(Some(guard)) if state.graph.peek(guard).is_none() => Some((index, guard.clone())),
        _ => None,
    };
    state.found.calls.values().enumerate().filter_map(guard).collect()
}

/// Tells the graph each guard that the solver can decide, and says whether there was one.
fn decide_guards(state: &mut State, stuck: &[(usize, Term)]) -> bool {
    let literals: Vec<_> = stuck.iter().flat_map(|(_, guard)| [guard.clone(), guard.not()]).collect();
    let implied = state.entailed(&literals);
    let decided: Vec<_> = literals.iter().zip(implied).filter(|(_, implied)| *implied).collect();
    decided.iter().for_each(|(literal, _)| state.graph.assume(literal));
    !decided.is_empty()
}

/// Blames the first stuck call that the goal depends on. If there is none, the model rests only on calls PLE may not unfold.
fn explain(state: &mut State, stuck: &[(usize, Term)], denial: &[Term]) -> Outcome {
    let reached = state.reach(denial);
    match stuck.iter().find(|(call, _)| reached.pending.contains(call)) {
        Some((call, guard)) => Outcome::Stuck { call: state.call(*call), guard: guard.clone() },
        None => {
            let mut model = state.model(&reached, denial);
            model.uninterpreted.extend(reached.pending.iter().map(|call| state.call(*call)));
            Outcome::Exhausted(model)
        }
    }
}
