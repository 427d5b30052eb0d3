//! One proof by cases and induction, from the lemmas that are known.

mod fields;
mod induct;
mod leaf;
mod saturate;
pub mod scheme;
pub mod solver;
