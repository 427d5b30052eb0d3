//! What can be wrong with a type, a sort or an annotation.

use super::size::LARGEST_TYPE;
use crate::resolve;
use crate::source::{Diagnostic, Name, Severity, Span};
use crate::syntax::ast::Ident;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Problem {
    #[error("{0}")]
    Scope(resolve::Problem),
    #[error("this has type `{found}`, but `{expected}` is needed here")]
    Mismatch { expected: String, found: String },
    #[error("this would need a type that contains itself: it has type `{found}`, but `{expected}` is needed here")]
    Infinite { expected: String, found: String },
    #[error("this has type `{0}`, which would be needed outside the scope of its type variable")]
    Escape(String),
    #[error("this needs a type that is too large: it has more than {LARGEST_TYPE} parts")]
    TooLarge,
    #[error("this is given an argument, but it has type `{0}`")]
    NotFunction(String),
    #[error("this is given too many arguments for its type `{0}`")]
    SurplusArgument(String),
    #[error("this takes an argument, but it should have type `{0}`")]
    SurplusParameter(String),
    #[error("`{name}` has the wrong number of {what}: it takes {expected}, not {found}")]
    Arity { name: Name, what: &'static str, expected: usize, found: usize },
    #[error("there is no instance `{0}`")]
    NoInstance(String),
    #[error("nothing says which type is meant in `{0}`")]
    Ambiguous(String),
    #[error("`{0}` is not {1}")]
    Not(Name, &'static str),
    #[error("`{0}` has no {1} `{2}`")]
    Lacks(Name, &'static str, Name),
    #[error("`{0}` is defined in terms of itself")]
    Cyclic(Name),
    #[error("{0}")]
    Malformed(&'static str),
    #[error("this does not refine the Haskell type, which has `{0}` here")]
    SpecMismatch(String),
    #[error("this refined type has a type variable where the Haskell type `{0}` has none")]
    SpecMoreGeneral(String),
    #[error("ill-sorted refinement: {0}")]
    Sort(Box<Problem>),
    #[error("`{0}` is not a type of numbers")]
    NotNumeric(String),
    #[error("{0} is not supported")]
    Unsupported(&'static str),
}

#[derive(Clone, Debug)]
pub enum Error {
    At(Span, Box<Problem>),
    /// Something that this needs has an error of its own.
    Reported,
}

pub type Res<T> = Result<T, Error>;

impl Problem {
    /// Whether two types disagree.
    pub fn is_about_types(&self) -> bool {
        matches!(
            self,
            Problem::Mismatch { .. } | Problem::Infinite { .. } | Problem::NotFunction(_) | Problem::SurplusArgument(_)
        )
    }

    pub fn at(self, span: Span) -> Error {
        Error::At(span, Box::new(self))
    }
}

impl From<resolve::Error> for Error {
    fn from(error: resolve::Error) -> Self {
        Problem::Scope(error.problem).at(error.span)
    }
}

impl Error {
    pub fn diagnostic(self) -> Option<Diagnostic> {
        let Error::At(span, problem) = self else { return None };
        let code = match *problem {
            Problem::Scope(problem) => return Some(problem.at(span).diagnostic()),
            Problem::Sort(_) => "sort",
            Problem::Unsupported(_) | Problem::TooLarge => "unsupported",
            _ => "type",
        };
        Some(Diagnostic::new(Severity::Error, code, problem.to_string()).label(span, ""))
    }
}

pub fn indistinct(name: &Ident) -> Error {
    Problem::Unsupported("a field that types share, or a data instance apart from its family, in an annotation")
        .at(name.span)
}
