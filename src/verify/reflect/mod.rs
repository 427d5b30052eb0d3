//! Core into the logic: sorts for types, terms for expressions, definitions for functions.

mod classes;
mod counter;
mod demand;
mod domain;
mod expr;
mod integers;
mod lift;
mod marker;
mod prim;
mod symbols;
mod tags;
mod theory;

pub use counter::{counter, local_counter};
pub use expr::{Reflector, Unreflectable, coerce};
pub use integers::within;
pub use lift::Lifted;
pub use symbols::Symbols;
pub use theory::{Arguments, MARKER, Reflection, arguments_of, bounds_characters};
