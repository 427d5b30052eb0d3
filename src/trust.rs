//! All that may be taken on trust. A test compares these messages with the table in `docs/assumptions.md`.

use crate::source::Name;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Trust {
    // What an annotation or a flag asks for.
    #[error("the spec of `{0}` (assume)")]
    Spec(Name),
    #[error("the spec of `{0}`, which has no code")]
    SpecWithoutCode(Name),
    #[error("`{0}` (ignore)")]
    Ignored(Name),
    #[error("`{0}` (--check-var)")]
    NotSelected(Name),
    #[error("`{0}` terminates (lazy)")]
    Lazy(Name),
    #[error("`{0}` terminates (--no-termination)")]
    NoTermination(Name),
    #[error("a match is total (--no-totality)")]
    NoTotality,
    #[error("`{0}` is strictly positive (--no-positivity-check)")]
    NoPositivity(Name),
    #[error("`{0}` is `{1}` (assume reflect)")]
    Pretence(Name, Name),
    #[error("the values of `{0}` behave as those of its sort (embed)")]
    Embedding(Name),
    #[error("values from elsewhere meet a `using` annotation")]
    Using,
    #[error("an invariant of something without a definition")]
    Invariant,
    #[error("the refinement of the result of `{0}`")]
    ConstructorResult(Name),
    #[error("the parts of a value have a smaller `{0}` (data size)")]
    DataSize(Name),
    #[error("that `{0}` terminates (--scope annotated)")]
    Unannotated(Name),
    #[error("`{0}`, whose module {1} is not in scope")]
    LeftOut(Name, Name),
    #[error("`{0}`, which is not proved")]
    Unproved(Name),

    // Code that is not seen.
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
    #[error("the method `{0}` of {1} has the type that its code suggests")]
    Method(Name, String),
    #[error("the unknown types in this one have lawful instances of `{0}`")]
    UnknownFields(Name),
    #[error("the code that is not seen does not force this constant, whose value it helps to make")]
    Knot,
    #[error("`{0}`, which has no code, gives only values that meet their refinements")]
    Foreign(Name),
    #[error("this block means the same by `<*>` as by `>>=` (ApplicativeDo)")]
    ApplicativeDo,
    #[error("this rewrite rule keeps the meaning of `{0}`")]
    Rule(Name),
    #[error("GHC applies this rewrite rule, whose right side is checked as the code of `{0}`")]
    RuleDefines(Name),

    // The build.
    #[error("that the plugin `{0}` keeps the meaning of the code")]
    Plugin(Name),
    #[error("that the preprocessor `{0}` keeps the meaning of the code")]
    Preprocessor(Name),
    #[error("that `{0}` preprocesses as GCC does")]
    CppProgram(Name),
    #[error("that `-optP{0}` does not change the preprocessed text")]
    CppOption(Name),
    #[error("that the code would compile, and mean the same, without `{0}`")]
    Lenience(Name),

    // Termination.
    #[error("`{0}` terminates, though it may call itself through an instance")]
    ThroughInstance(Name),
    #[error("the default of `{0}` terminates, though it may call itself in this instance")]
    ThroughDefault(Name),
    #[error("this instance of `{0}` terminates, though a method may be handed it again")]
    NegativeClass(Name),
    #[error("`{0}` is strictly positive")]
    Positivity(Name),
    #[error("no function in this exception is applied to the exception itself")]
    Exception,
    #[error("this recursive call, which lacks an argument of its metric, is not forced")]
    PartialCall,

    // Classes.
    #[error("the spec of `{0}`, which this instance leaves to its default")]
    DefaultSpec(Name),
    #[error("polymorphic code meets the spec of this instance's `{0}`")]
    InstanceSpec(Name),
    #[error("this instance of `{0}` is lawful: polymorphic code takes its methods for the logic's")]
    Lawful(Name),
    #[error("this `{0}` obeys the laws of its class")]
    Laws(Name),
    #[error("the folds of this instance visit the same elements in the same order")]
    Folds,
    #[error("the derived instance of `{0}` builds only values that meet their refinements")]
    DerivedInstance(Name),
    #[error("the derived `{0}` builds only values that meet their refinements")]
    DerivedMethod(Name),
    #[error("the overlapping instances of `{0}` are coherent")]
    Coherent(Name),
    #[error("no caller meets the constraint `{0}` by an overlapping instance")]
    GivenOverlap(Name),
    #[error("no module without this instance of `{0}` uses another at its types")]
    OrphanOverlap(Name),

    // Refinements that no code shows.
    #[error("`{0}` gives only values that meet their refinements")]
    MeasureResult(Name),
    #[error("the characters in the equations of `{0}` are in range")]
    Characters(Name),
    #[error("this value meets the refinement of the type that `{0}` fixes")]
    RefinedIndex(Name),

    // The library.
    #[error("`{0}`")]
    Library(Name),
    #[error("the precondition of `{0}`")]
    Precondition(Name),
    #[error("`fail` is not reached in `IO`")]
    Fail,
    #[error("this list ends")]
    Finite,
    #[error("`{0}`, which is out of the range of `{1}`, is meant to be `{2}`")]
    Literal(String, String, String),
    #[error("this `{0}` does not wrap around")]
    Wrapping(String),
    #[error("this `{0}` does not fall below zero")]
    Underflow(String),
    #[error("this `{0}` does not overflow")]
    Overflow(String),
    #[error("no number here wraps around")]
    AnyWrapping,
}
