//! The small typed language that modules are lowered to. Refinements are expressions of it too.

mod expr;
mod program;
mod spec;
mod ty;

pub use expr::*;
pub use program::*;
pub use spec::*;
pub use ty::*;
