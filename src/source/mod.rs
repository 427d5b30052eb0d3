//! Files into text with spans.

mod cpp;
mod diagnostic;
mod encoding;
mod file;
mod literate;
mod prepare;
mod span;
mod text;
mod write;

pub use diagnostic::{Diagnostic, Severity};
pub use encoding::Encoding;
pub use file::{SourceFile, SourceMap};
pub use prepare::prepare;
pub use span::{FileId, Span};
pub use text::{Text, advance};
pub use write::write_atomically;

/// An identifier or operator, as written.
pub type Name = smol_str::SmolStr;

#[cfg(test)]
mod tests;
