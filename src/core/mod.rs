//! The small typed language that modules are lowered to. Refinements are expressions of it too.

mod expr;
mod instances;
mod program;
mod spec;
mod ty;
mod visit;

pub use expr::*;
pub use instances::*;
pub use program::*;
pub use spec::*;
pub use ty::*;
