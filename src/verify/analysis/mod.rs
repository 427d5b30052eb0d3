//! What can be learnt of a program without a solver: dependencies, structural termination, variance, positivity.

mod datatypes;
mod graph;
mod size_change;

pub use datatypes::{Datatypes, Positivity};
pub use graph::{Graph, Subject};
pub use size_change::{Callee, descends};
