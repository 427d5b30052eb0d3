//! What an engine is asked, and what it answers.

use super::{Rogue, Trace};
use crate::logic::{Stage, Term};
use std::time::Instant;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum EngineKind {
    #[default]
    UqfrContracts,
    Uqfr,
    Ple,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, clap::ValueEnum)]
pub enum Schedule {
    /// Simplify, and unfold first the calls that the current model reaches.
    #[default]
    Guided,
    /// Unfold every call that occurs, round by round.
    Rounds,
}

/// The budget, in percent, of an attempt that has a better one after it, or that may fail without harm.
pub const GLANCE: u32 = 3;

#[derive(Clone, Copy, Debug)]
pub enum Budget {
    /// Counted work, in percent of the default, which takes up to about a second when it is spent.
    Work(u32),
    Until(Instant),
}

/// Do the hypotheses imply the goal, for all values of the variables?
#[derive(Clone, Debug)]
pub struct Query {
    pub hypotheses: Vec<Term>,
    pub goal: Term,
    /// Definitions and contracts of later stages are out of reach.
    pub stage: Stage,
    pub lemmas: Vec<Lemma>,
    /// Function values that agree on every argument are equal.
    pub extensional: bool,
    pub ple: PleOptions,
    pub budget: Budget,
    /// Keep a record of each round, and the last solver query as SMT-LIB.
    pub trace: bool,
    /// Look for a rogue model when unfolding does not end, to stop early and say why.
    pub rogue: bool,
}

impl EngineKind {
    pub fn name(self) -> &'static str {
        match self {
            EngineKind::UqfrContracts => "uqfr-contracts",
            EngineKind::Uqfr => "uqfr",
            EngineKind::Ple => "ple",
        }
    }
}

impl Query {
    /// With the default budget, no lemmas and no options.
    pub fn new(hypotheses: Vec<Term>, goal: Term, stage: Stage) -> Query {
        let (lemmas, ple, budget) = (Vec::new(), PleOptions::default(), Budget::Work(100));
        Query { hypotheses, goal, stage, lemmas, extensional: false, ple, budget, trace: false, rogue: false }
    }
}

/// A fact that holds of all values of `vars` and all sorts for the sort variables of its trigger.
/// It is instantiated on each term that matches a trigger. A trigger mentions all of `vars`.
#[derive(Clone, Debug)]
pub struct Lemma {
    pub vars: Vec<Term>,
    pub triggers: Vec<Term>,
    pub fact: Term,
}

#[derive(Clone, Debug, Default)]
pub struct PleOptions {
    /// Without it PLE unfolds only measures and `written`.
    pub enabled: bool,
    /// The calls that the program itself makes, which Liquid Haskell unfolds once whatever their guards.
    pub written: Vec<Term>,
    pub fuel: Option<u32>,
    pub undecided_guards: bool,
}

#[derive(Clone, Debug)]
pub struct Answer {
    pub outcome: Outcome,
    pub unfoldings: u32,
    pub solver_calls: u32,
    /// With `Query::trace`: the decisive query, as a stand-alone SMT-LIB script.
    pub script: Option<String>,
    pub trace: Option<Trace>,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Valid,
    /// A model in which every call that is reached has been unfolded: no unfolding can help.
    Exhausted(Model),
    /// A model with infinite values, checked at every index: no unfolding can help, but induction or a lemma may.
    Rogue(Rogue),
    /// PLE cannot go on: a call, and the guard it could not decide.
    Stuck {
        call: Term,
        guard: Term,
    },
    OutOfBudget,
    /// The solver gave up or failed, in these words.
    Unknown(String),
}

/// Values for the variables of a query, as ground terms. An element of an uninterpreted sort is a `Number` of that sort;
/// a function value is a `Lambda` over a table; sets, bags and maps are built from their constructors.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub values: Vec<(Term, Term)>,
    /// Calls without a usable definition on which the model rests.
    pub uninterpreted: Vec<Term>,
}
