//! Finding the lemmas that a stuck proof lacks.

pub mod agenda;
mod bank;
mod conjecture;
mod explore;
mod generalise;
mod plan;
mod task;

pub use generalise::Clause;
