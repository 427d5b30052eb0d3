//! Text into an abstract syntax tree.

pub mod annotation;
pub mod ast;
mod loaded;

pub use loaded::{Loaded, LoadedModule};

use crate::source::Name;

/// The name of the type and the constructor of tuples with `arity` fields.
pub fn tuple_name(arity: usize) -> Name {
    format!("({})", ",".repeat(arity.saturating_sub(1))).into()
}
