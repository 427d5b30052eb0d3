//! The commands that show what the stages and the proofs do, and give no verdict.

pub(super) mod dump;
pub(super) mod schedule;
pub(super) mod teach;
