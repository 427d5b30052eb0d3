//! Definitions and a formula into a verdict. Nothing here knows Haskell.
//!
//! An engine adds ground facts to a `State`: unfoldings, contracts, instances of lemmas. Each goes to a congruence
//! `graph`, which decides guards and settles most obligations, and then to the solver, which settles the rest.
//! A `sweep` takes the obligations of one declaration through one graph, so that what they share is done once.

mod contracts;
mod focus;
mod functions;
mod graph;
mod implied;
mod instance;
mod lemmas;
mod linear;
mod markers;
mod members;
mod occurrences;
mod ple;
mod propagate;
mod query;
mod reach;
mod rogue;
mod split;
mod state;
mod sweep;
#[cfg(test)]
mod tests;
mod trace;
mod undo;
mod unfold;
mod uqfr;

pub use contracts::ContractPredicates;
pub use implied::implied;
pub use query::*;
pub use rogue::Rogue;
pub use sweep::Move;
pub use trace::*;

use crate::logic::{Stage, Term, Theory};

pub trait Engine: Sync {
    fn prove(&self, theory: &Theory, query: &Query) -> Answer;

    /// A quick attempt at each goal among the moves. For those that are proved, the unfoldings that they took.
    fn sweep(&self, _: &Theory, _: Stage, _: &[Move]) -> Vec<Option<u32>> {
        Vec::new()
    }

    /// Which of `candidates` follow from `hypotheses`, for inference.
    fn implied(&self, theory: &Theory, stage: Stage, hypotheses: &[Term], candidates: &[Term]) -> Vec<bool> {
        implied(theory, stage, hypotheses, candidates)
    }
}

pub fn engine(kind: EngineKind, schedule: Schedule) -> Box<dyn Engine> {
    match kind {
        EngineKind::UqfrContracts => Box::new(uqfr::Uqfr { contracts: true, schedule }),
        EngineKind::Uqfr => Box::new(uqfr::Uqfr { contracts: false, schedule }),
        EngineKind::Ple => Box::new(ple::Ple),
    }
}
