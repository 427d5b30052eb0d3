//! What the front end takes on trust where it cannot see into code.

use crate::source::Name;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Doubt {
    /// With the modules that it may come from.
    #[error("`{0}` from {1} ends, and does not crash")]
    Name(Name, String),
    #[error("`{0}`, which is not understood, ends and does not crash")]
    Unread(Name),
    #[error("{0} is a value of its type")]
    Value(&'static str),
    #[error("the code that this splice makes is correct")]
    Splice,
    #[error("the type `{0}` is `{1}`")]
    Coercion(String, String),
    #[error("there is a lawful instance `{0}`")]
    Instance(String),
    #[error("`{0}` has the fixity that was guessed for it")]
    Fixity(Name),
    #[error("the unknown constructors of this match leave no value out")]
    Match,
    #[error("the unknown fields of `{0}` hide no name, and take no local that has a precondition")]
    Wildcard(Name),
    #[error("this block means the same by `<*>` as by `>>=` (ApplicativeDo)")]
    ApplicativeDo,
    #[error("the method `{0}` of {1} has the type that its code suggests")]
    Method(Name, String),
}
