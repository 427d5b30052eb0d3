//! What can be wrong with a name.

use crate::source::{Diagnostic, Name, Severity, Span};

#[derive(Clone, Debug, thiserror::Error)]
pub enum Problem {
    #[error("the {0} `{1}` is not in scope")]
    NotInScope(&'static str, String),
    #[error("`{0}` is ambiguous: both `{1}` and `{2}` define it")]
    Ambiguous(String, Name, Name),
    #[error("`{0}` is defined more than once")]
    Duplicate(Name),
    #[error("`{0}` has more than one {1}")]
    Repeated(Name, &'static str),
    #[error("`{0}` has a type signature but no definition")]
    Undefined(Name),
    #[error("the module `{0}` does not export `{1}`")]
    NotExported(Name, Name),
    #[error("`{0}` may come from {1}, and nothing is known about it")]
    Unknown(String, String),
    #[error("`{0}` and `{1}` cannot be mixed without parentheses")]
    Fixity(Name, Name),
}

#[derive(Clone, Debug)]
pub struct Error {
    pub span: Span,
    pub problem: Problem,
}

impl Problem {
    pub fn at(self, span: Span) -> Error {
        Error { span, problem: self }
    }
}

impl Error {
    pub fn diagnostic(&self) -> Diagnostic {
        let code = match self.problem {
            Problem::Unknown(..) => "unsupported",
            Problem::Fixity(..) => "syntax",
            _ => "scope",
        };
        let diagnostic = Diagnostic::new(Severity::Error, code, self.problem.to_string()).label(self.span, "");
        match &self.problem {
            Problem::Unknown(name, _)
                if crate::syntax::lex::unqualified(name).starts_with(|c: char| c.is_uppercase() || c == ':') =>
            {
                diagnostic.help("put its module in a folder, and pass that folder with `-i`")
            }
            Problem::Unknown(name, _) => diagnostic.help(format!(
                "give it a specification with `{{-@ assume {name} :: ... @-}}`, \
                 or put its module in a folder and pass that folder with `-i`"
            )),
            _ => diagnostic,
        }
    }
}
