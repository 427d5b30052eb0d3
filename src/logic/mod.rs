//! Sorted, hash-consed, quantifier-free terms and the definitions they refer to: the FLUID fragment.

mod build;
mod sort;
mod term;
mod theory;
mod traverse;

pub use sort::*;
pub use term::*;
pub use theory::*;
pub use traverse::*;
