//! Simplifying facts, by definitions, by each other and by lemmas.

pub mod context;
pub mod normal;
mod order;
pub mod rewriting;
pub mod rule;
