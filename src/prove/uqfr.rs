//! Unfolding followed by quantifier-free reasoning: Algorithm 1, and with contracts Algorithm 2, of
//! "Complete first-order reasoning for functional programs".

use super::lemmas::Lemmas;
use super::ple::Ple;
use super::state::{Evaluation, SOLVER_UNITS, Settings, State, WORK};
use super::sweep::{Move, sweep};
use super::trace::RoundAnswer;
use super::{Answer, Budget, Engine, GLANCE, Outcome, PleOptions, Query, Schedule, rogue};
use crate::logic::{Stage, Term, Theory};
use crate::smt::{Limit, Verdict};
use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Instant;

/// The steps of evaluation between two checks, so that one long computation cannot hide an easy proof.
const SLICE: usize = 1000;
/// The same before the solver is first asked.
const FIRST_SLICE: usize = 200;
/// The graph's work on cases in one round without the solver, and how many such rounds there are.
const CASE_WORK: u64 = 3_000;
const GRAPH_ROUNDS: usize = 3;
/// Their budget in percent: before the solver is asked, and after that if it was too little.
const GRAPH_SHARES: [u32; 2] = [4, 100];
/// Rounds of unfolding before a model is asked for.
const BLIND_ROUNDS: usize = 3;
const LEMMA_WIDTH: usize = 100;
/// How often the solver may give up before the engine does.
const MOST_UNKNOWNS: u32 = 3;

pub struct Uqfr {
    pub contracts: bool,
    pub schedule: Schedule,
}

struct Search<'a> {
    state: State<'a>,
    lemmas: Lemmas<'a>,
    denial: Term,
    /// Nothing but unfoldings is left to add.
    saturated: bool,
    unknowns: u32,
    /// The search for a rogue model is wanted, and has not been made.
    rogue: bool,
}

/// A phase ends the search with an outcome, or lets it go on.
type Phase<T = ()> = ControlFlow<Outcome, T>;

impl Engine for Uqfr {
    /// When the guided search runs out, the other two orders get their turn, so it proves all that they prove.
    fn prove(&self, theory: &Theory, query: &Query) -> Answer {
        let is_thorough = self.schedule == Schedule::Guided && !matches!(query.budget, Budget::Work(..=GLANCE));
        let answer = match query.budget {
            Budget::Until(deadline) if is_thorough => {
                let others = deadline.saturating_duration_since(Instant::now()) / 4;
                self.search(theory, &Query { budget: Budget::Until(deadline - others), ..query.clone() })
            }
            _ => self.search(theory, query),
        };
        if !is_thorough || !matches!(answer.outcome, Outcome::OutOfBudget | Outcome::Unknown(_)) {
            return answer;
        }
        let query = Query { rogue: false, ple: PleOptions { enabled: true, ..query.ple.clone() }, ..query.clone() };
        let others: [&dyn Engine; 2] = [&Uqfr { schedule: Schedule::Rounds, ..*self }, &Ple];
        let mut answers = others.into_iter().map(|engine| engine.prove(theory, &query));
        answers.find(|answer| matches!(answer.outcome, Outcome::Valid)).unwrap_or(answer)
    }

    fn sweep(&self, theory: &Theory, stage: Stage, moves: &[Move]) -> Vec<Option<u32>> {
        let settings = Settings { contracts: self.contracts, ..Settings::plain(stage, Budget::Work(10)) };
        if self.schedule == Schedule::Guided { sweep(theory, settings, moves) } else { Vec::new() }
    }
}

impl Uqfr {
    fn search(&self, theory: &Theory, query: &Query) -> Answer {
        let evaluation = if self.schedule == Schedule::Rounds { Evaluation::Off } else { Evaluation::All };
        let mut state = State::new(theory, Settings::of(query, evaluation, self.contracts));
        state.assume(&query.goal.not());
        query.hypotheses.iter().for_each(|hypothesis| state.assume(hypothesis));
        // A rogue model is not checked against lemmas.
        let (lemmas, rogue) = (Lemmas::new(&query.lemmas), query.rogue && query.lemmas.is_empty());
        let mut search = Search { state, lemmas, denial: query.goal.not(), saturated: false, unknowns: 0, rogue };
        let end = match self.schedule {
            Schedule::Guided => search.guided(),
            Schedule::Rounds => search.rounds(),
        };
        search.state.answer(query, end.break_value().unwrap_or(Outcome::OutOfBudget))
    }
}

impl Search<'_> {
    fn settled(&mut self) -> Phase {
        self.state.settled().map_or(Continue(()), Break)
    }

    /// Adds whatever is due besides unfoldings.
    fn saturate(&mut self) -> Phase {
        self.state.evaluate(SLICE);
        self.settled()?;
        let instantiated = self.lemmas.instantiate(&mut self.state, LEMMA_WIDTH);
        self.saturated = self.state.saturate(SLICE) && !instantiated;
        self.settled()
    }

    /// Ends a round. Says whether the solver has a model.
    fn check(&mut self) -> Phase<bool> {
        match self.state.check_round(&[]) {
            Verdict::Sat => Continue(true),
            Verdict::Unsat => Break(Outcome::Valid),
            Verdict::OutOfBudget => Break(Outcome::OutOfBudget),
            Verdict::Unknown(reason) => {
                self.unknowns += 1;
                let is_final = self.saturated && self.state.found.pending().next().is_none();
                if is_final || self.unknowns > MOST_UNKNOWNS {
                    Break(Outcome::Unknown(reason))
                } else {
                    Continue(false)
                }
            }
        }
    }

    /// The pending calls that the model reaches. If there are none, it is the answer.
    fn reached(&mut self) -> Phase<Vec<usize>> {
        let reached = self.state.reach(&[]);
        if reached.pending.is_empty() && self.saturated {
            return Break(Outcome::Exhausted(self.state.model(&reached, &[])));
        }
        Continue(reached.pending)
    }

    /// Once, when short proofs and small counterexamples have had their chance.
    fn look_for_rogue(&mut self) -> Phase {
        let state = &mut self.state;
        if !self.rogue || state.spent() < WORK / 25 {
            return Continue(());
        }
        self.rogue = false;
        let limit = Limit { work: state.left().work.min(WORK * SOLVER_UNITS), ..state.left() };
        // Its work is not charged to the budget, so that what is proved does not depend on whether it ran.
        let found =
            rogue::search(state.theory, state.settings.stage, state.settings.contracts, &state.assumptions, limit);
        found.map_or(Continue(()), |rogue| Break(Outcome::Rogue(rogue)))
    }

    fn force(&mut self, calls: impl IntoIterator<Item = usize>) {
        for call in calls {
            if !self.state.is_spent() {
                self.state.force(call);
            }
        }
    }

    /// The paper's rounds: each unfolds every call that occurs.
    fn rounds(&mut self) -> Phase {
        self.state.solver.isolate();
        self.state.apply_measures(false);
        loop {
            self.saturate()?;
            if self.check()? {
                self.reached()?;
            }
            self.look_for_rogue()?;
            self.force(self.state.found.pending().collect::<Vec<_>>());
        }
    }

    /// Rounds that only the graph looks at. They are made on a copy, so the solver never pays for them.
    /// Says whether they stayed within their share of the work.
    fn without_solver(&mut self, share: u32) -> Phase<bool> {
        let mut copy = self.state.fork();
        copy.settings.budget = Budget::Work(share);
        copy.apply_measures(false);
        for _ in 0..GRAPH_ROUNDS {
            copy.saturate(FIRST_SLICE);
            if copy.graph.refutes(&self.denial, CASE_WORK) {
                self.state = copy;
                return Break(self.state.evaluated());
            }
            let pending = copy.next_unfoldings(&self.denial);
            if pending.is_empty() || copy.is_spent() {
                break;
            }
            pending.into_iter().for_each(|call| copy.force(call));
        }
        Continue(!copy.is_spent())
    }

    fn guided(&mut self) -> Phase {
        // A trace shows the rounds of the solver.
        let is_traced = self.state.settings.trace;
        if !is_traced && self.state.graph.refutes(&self.denial, CASE_WORK / 10) {
            return Break(self.state.evaluated());
        }
        let is_evaluated = self.state.evaluate(FIRST_SLICE);
        self.settled()?;
        let is_modest = is_traced || self.without_solver(GRAPH_SHARES[0])?;
        // An endless computation must not spend the budget of a proof that does not need it.
        if !is_evaluated || !is_modest {
            self.state.assert_contracts();
            self.check()?;
        }
        if !is_modest && !matches!(self.state.settings.budget, Budget::Work(..=GLANCE)) {
            self.without_solver(GRAPH_SHARES[1])?;
        }
        self.state.evaluate(SLICE);
        self.settled()?;
        self.state.apply_measures(false);
        self.saturate()?;
        // The contracts of sets are costly, and a claim about something else seldom needs them.
        self.state.solver.ignores_comparisons = !self.denial.is_true() && !self.denial.has_collections();
        self.blind()?;
        self.state.solver.ignores_comparisons = false;
        self.state.evaluate(usize::MAX);
        self.state.solver.isolate();
        loop {
            self.saturate()?;
            self.guided_round()?;
            self.look_for_rogue()?;
        }
    }

    /// The first rounds use only verdicts, so they can run in a solver that has a past.
    fn blind(&mut self) -> Phase {
        for _ in 0..BLIND_ROUNDS {
            if !self.saturated {
                self.saturate()?;
            }
        }
        self.check()?;
        for _ in 0..BLIND_ROUNDS {
            let pending = self.state.next_unfoldings(&self.denial);
            if pending.is_empty() {
                break;
            }
            self.force(pending);
            self.saturate()?;
            self.check()?;
        }
        Continue(())
    }

    /// Unfolds the oldest calls that a model reaches. If some finite set of unfoldings is a proof, every model reaches
    /// one of them, so this is complete. A model that reaches no pending call is tried first, as it ends the search;
    /// and the oldest calls are unfolded in any case, so that it is found at the least depth that has one.
    fn guided_round(&mut self) -> Phase {
        const WIDTH: usize = 64;
        let pending: Vec<_> = self.state.found.pending().collect();
        let paths = pending.iter().map(|call| self.state.found.path(*call)).filter(|path| !path.is_true());
        let closed = Term::or(paths).not();
        self.state.work += pending.len() as u64 * 4;
        let is_closed = !closed.is_true() && self.state.check(&[closed]) == Verdict::Sat;
        if is_closed {
            self.state.end_round(RoundAnswer::Satisfiable);
        }
        let chosen = if is_closed || self.check()? { self.reached()? } else { pending.clone() };
        self.force(chosen.into_iter().take(WIDTH).chain(pending.into_iter().take(2)));
        Continue(())
    }
}
