//! The syntax tree into the core language: Hindley-Milner inference with signatures, classes and GADTs,
//! which desugars as it goes, and then the same for annotations.

mod annotations;
mod application;
mod bindings;
mod builtin;
mod checker;
mod classes;
mod clauses;
mod constraints;
mod convert;
mod data;
mod error;
mod expr;
mod finish;
mod generalise;
mod module;
mod patterns;
mod records;
mod size;
mod sugar;
mod unify;

pub use checker::Checked;
pub use module::{check_module, known};
