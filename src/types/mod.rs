//! The syntax tree into the core language: Hindley-Milner inference with signatures, classes and GADTs,
//! which desugars as it goes, and then the same for annotations.

mod annotations;
mod application;
mod bindings;
mod builtin;
mod checker;
mod classes;
mod clauses;
mod coercions;
mod constraints;
mod convert;
mod data;
mod defaulting;
mod derived_code;
mod deriving;
mod error;
mod expr;
mod families;
mod finish;
mod generalise;
mod gradual;
mod instances;
mod module;
mod pattern_synonyms;
mod patterns;
mod rebinding;
mod records;
mod rules;
mod show;
mod size;
mod specialise;
mod substitution;
mod sugar;
mod type_arguments;
mod unify;
mod unknown_patterns;

pub use checker::Checked;
pub use module::{check_module, known};
