//! Files into text with spans.

mod diagnostic;
mod encoding;
mod file;
mod span;

pub use diagnostic::{Diagnostic, Severity};
pub use encoding::Encoding;
pub use file::{SourceFile, SourceMap};
pub use span::{FileId, Span};

/// An identifier or operator, as written.
pub type Name = smol_str::SmolStr;
