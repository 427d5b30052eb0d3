//! Files into text with spans.

mod cpp;
mod diagnostic;
mod encoding;
mod file;
mod flags;
mod handed;
mod header;
mod literate;
mod path;
mod prepare;
mod read;
mod span;
mod text;
mod write;

pub use cpp::host;
pub use diagnostic::{Diagnostic, Severity};
pub use encoding::Encoding;
pub use file::{SourceFile, SourceMap};
pub use flags::{GhcFlags, Word};
pub use handed::handed_text;
pub use header::{header_arguments, words};
pub use path::{ancestors, folder_of, identity, tidy};
pub use prepare::prepare;
pub use read::ReadError;
pub use span::{FileId, Span};
pub use text::{Text, advance};
pub use write::write_atomically;

/// An identifier or operator, as written.
pub type Name = smol_str::SmolStr;

#[cfg(test)]
mod tests;
