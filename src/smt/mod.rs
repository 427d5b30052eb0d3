//! Terms into Z3 and models back. No other module sees Z3.
//!
//! `encode` and `sorts` lower terms into a `Problem`, which `link` hands to Z3 and `script` prints.

mod context;
mod encode;
mod link;
mod model;
mod pointwise;
mod problem;
mod products;
mod script;
mod solver;
mod sorts;

pub use context::version;
pub use solver::{Limit, Solver, Verdict};
