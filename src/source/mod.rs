//! Files into text with spans.

mod diagnostic;
mod span;

pub use diagnostic::{Diagnostic, Severity};
pub use span::{FileId, Span};

/// An identifier or operator, as written.
pub type Name = smol_str::SmolStr;
