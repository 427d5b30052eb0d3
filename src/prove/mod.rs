//! Definitions and a formula into a verdict. Nothing here knows Haskell.

mod query;

pub use query::*;

use crate::logic::{Stage, Term, Theory};

pub trait Engine: Sync {
    fn prove(&self, theory: &Theory, query: &Query) -> Answer;
}

pub fn engine(kind: EngineKind, schedule: Schedule) -> Box<dyn Engine> {
    let _ = (kind, schedule);
    todo!()
}

/// Which of `candidates` follow from `hypotheses`, for inference. It is quick, and the same for every engine:
/// it unfolds only measures and calls whose guards simplify away, and asserts the contracts of measures.
pub fn implied(theory: &Theory, stage: Stage, hypotheses: &[Term], candidates: &[Term]) -> Vec<bool> {
    let _ = (theory, stage, hypotheses, candidates);
    todo!()
}
