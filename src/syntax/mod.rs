//! Text into an abstract syntax tree.

pub mod annotation;
pub mod ast;
mod blocks;
mod error;
pub mod extensions;
mod haskell;
pub mod lex;
mod literal;
mod loaded;
mod module;
mod options;
pub mod outline;
mod pragma;
mod quasi;
mod refusal;
mod repair;
mod rules;
mod scope;

pub use literal::{literal, unboxed_int};
pub use loaded::{Loaded, LoadedModule};
pub use module::parse;
pub use options::{liquid_flag_arity, options};

use crate::source::Name;

/// The name of the type and the constructor of tuples with `arity` fields.
pub fn tuple_name(arity: usize) -> Name {
    format!("({})", ",".repeat(arity.saturating_sub(1))).into()
}

#[cfg(test)]
mod tests;
