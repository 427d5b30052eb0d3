//! What can be learnt of a program without a solver: dependencies, structural termination, variance, positivity.

mod datatypes;
mod edges;
mod graph;
mod positivity;
mod size_change;

pub use datatypes::Datatypes;
pub use graph::{Graph, Subject};
pub use positivity::Positivity;
pub use size_change::{Callee, Order, descent};
