//! What can be wrong with a module's text.

use crate::source::{Diagnostic, Severity, Span};

/// How deeply expressions, patterns, types and refinements may nest.
pub const MAX_DEPTH: usize = 1000;
/// How many brackets and layout blocks may be open at once. The grammar's scanner has room for little more.
pub const MAX_OPEN: usize = 100;
/// How many elements one list, operator chain, application or block of statements may have.
pub const MAX_LENGTH: usize = 20_000;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Problem {
    #[error("unexpected `{0}`")]
    Unexpected(String),
    #[error("this declaration ends too early")]
    Incomplete,
    #[error("this {0} is never closed")]
    Unclosed(&'static str),
    #[error("{0}")]
    Invalid(&'static str),
    #[error("expected {expected} in this annotation, found {found}")]
    Annotation { expected: String, found: String },
    #[error("{0} is not supported")]
    Unsupported(&'static str),
    #[error("this is nested more than {MAX_DEPTH} levels deep")]
    TooDeep,
    #[error("more than {MAX_OPEN} brackets and blocks are open here")]
    TooManyOpen,
    #[error("this has more than {MAX_LENGTH} elements")]
    TooLong,
}

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub problem: Problem,
    pub span: Span,
}

pub type Result<T> = std::result::Result<T, SyntaxError>;

impl Problem {
    pub fn at(self, span: Span) -> SyntaxError {
        SyntaxError { problem: self, span }
    }
}

impl From<SyntaxError> for Diagnostic {
    fn from(error: SyntaxError) -> Diagnostic {
        let (code, label) = match &error.problem {
            Problem::Unexpected(_) => ("syntax", "cannot come here".into()),
            Problem::Incomplete => ("syntax", "more must follow this".into()),
            Problem::Unclosed(_) => ("syntax", "opened here".into()),
            Problem::Invalid(_) => ("syntax", "here".into()),
            Problem::Annotation { expected, .. } => ("syntax", format!("expected {expected}")),
            Problem::Unsupported(_) => ("unsupported", "used here".into()),
            Problem::TooDeep | Problem::TooManyOpen | Problem::TooLong => {
                ("limit", "split this into smaller definitions".into())
            }
        };
        Diagnostic::new(Severity::Error, code, error.problem.to_string()).label(error.span, label)
    }
}
