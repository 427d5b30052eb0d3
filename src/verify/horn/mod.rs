//! A tree of Horn constraints over unknown refinements, and its reduction to quantifier-free questions.

mod eliminate;
mod infer;
mod qualifiers;
mod rules;
mod tour;
mod tree;

pub use eliminate::{Context, Expansion};
pub use infer::Solution;
pub use qualifiers::{Qualifiers, is_numeric};
pub use rules::Rule;
pub use tree::{Entry, Horn, NodeId, Obligation, Role};
