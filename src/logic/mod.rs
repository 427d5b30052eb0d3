//! Sorted, hash-consed, quantifier-free terms and the definitions they refer to: the FLUID fragment.

mod arithmetic;
mod build;
mod cast;
mod check;
mod lambda;
mod marker;
mod print;
mod simplify;
mod sort;
mod symbol;
mod term;
mod theory;
mod traverse;

pub use marker::{Demand, Marker};
pub use print::{Printer, Vocabulary, prefix_name};
pub use sort::*;
pub use symbol::Symbol;
pub use term::*;
pub use theory::*;
pub use traverse::*;
