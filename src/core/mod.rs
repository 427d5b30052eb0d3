//! The small typed language that modules are lowered to. Refinements are expressions of it too.

mod build;
mod closure;
mod conditionals;
pub mod eval;
mod expr;
mod instances;
mod integers;
mod lint;
mod literals;
mod matching;
mod print;
mod program;
mod risk;
mod spec;
mod ty;
mod visit;

pub use crate::trust::Trust;
pub use closure::{Closure, closures, local_name, sole_member};
pub use expr::*;
pub use instances::*;
pub use integers::{Beyond, Bounds};
pub use literals::Literals;
pub use matching::*;
pub use print::TypePrinter;
pub use program::*;
pub use spec::*;
pub use ty::*;
