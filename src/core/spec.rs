//! Refinement types as the user wrote them: aliases expanded, holes filled, predicates typed.

use super::{Expr, Head, Local, LocalId, TyVar, Type};
use crate::source::Span;

/// A refined signature. It erases to the type of its owner's scheme, with that scheme's own type variables.
#[derive(Clone, Debug)]
pub struct Spec {
    /// Abstract refinements, `forall <p :: a -> Bool>`: locals of function type.
    pub predicates: Vec<Local>,
    pub bounds: Vec<Bound>,
    pub ty: SpecType,
    /// `/ [e1, e2]`, over the binders of the arguments.
    pub metric: Option<Vec<Expr>>,
    pub span: Span,
}

/// `{x :: t, ... |- sub <: sup}`. A named `bound` is lowered to this form too.
#[derive(Clone, Debug)]
pub struct Bound {
    pub binders: Vec<(Local, SpecType)>,
    pub sub: SpecType,
    pub sup: SpecType,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct SpecType {
    pub shape: Shape,
    /// All of them hold. An alias that is refined again has several.
    pub refinements: Vec<Refinement>,
    /// Where it is written; for an alias, the use.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// `x:arg -> result`. The binder is in scope in `result`.
    Fun(Local, Box<SpecType>, Box<SpecType>),
    /// A variable or a data type, with its type arguments and none or all of its abstract refinement arguments.
    App(Head, Vec<SpecType>, Vec<PredicateArg>),
    Forall(Vec<TyVar>, Box<SpecType>),
}

#[derive(Clone, Debug)]
pub enum Refinement {
    /// `{v:t | e}`. The expression is a `Bool`.
    Holds(Local, Expr),
    /// `t<p e1 .. en>`: the abstract refinement, given all its arguments but the value.
    Abstract(LocalId, Vec<Expr>),
    /// `_`: to be inferred.
    Hole,
}

/// An argument for an abstract refinement `x1 -> .. -> xn -> t -> Bool`: the first `n` parameters, and `t` refined.
/// `<p>`, `<{\x v -> e}>`, `<\x -> {v:t | e}>` and the later fields of a dependent tuple all take this form.
#[derive(Clone, Debug)]
pub struct PredicateArg {
    pub params: Vec<Local>,
    pub body: SpecType,
}

/// `qualif Name(v:t, x:u): body`. The first parameter is the value.
#[derive(Clone, Debug)]
pub struct Qualifier {
    pub params: Vec<Local>,
    pub body: Expr,
}

/// `invariant {v:t | e}`, or `using t as {v:t | e}`, for every instance of its type variables.
#[derive(Clone, Debug)]
pub struct Invariant {
    pub ty: Type,
    pub refined: SpecType,
    /// `using`: it is checked where this module builds values, not for all values.
    pub using: bool,
    pub span: Span,
}
