//! Failed obligations into counterexamples or proofs. It only proposes: the interpreter or `verify` confirms.

mod auto;
mod refute;

pub use auto::{Change, Found, Setting, Speller, find_proof, find_repair};
pub use refute::{Evidence, Trials, refute, sample};

use std::time::Instant;

/// How long a search may go on.
#[derive(Clone, Copy)]
pub enum Effort {
    /// A fixed amount of work, so that the result is the same on every machine.
    Counted,
    Until(Instant),
}
