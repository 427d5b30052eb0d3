//! Liquid Haskell's annotations as written.

use crate::core::{Lit, Prim, Variance};
use crate::source::Span;
use crate::syntax::ast::{Fixity, Ident, Link, Pat};

#[derive(Clone, Debug)]
pub enum Annotation {
    /// `f, g :: t / [metric]`, also after `assert` or `local`.
    Signature(Signature),
    Assume(Signature),
    Mark(Mark, Ident),
    /// It governs refinements, and never code.
    Fixity(Fixity, Vec<Ident>),
    /// `rewriteWith f [lemmas]`.
    RewriteWith(Ident, Vec<Ident>),
    /// `assume reflect actual as pretended`.
    AssumeReflect(Ident, Ident),
    /// `measure m :: t` with its equations, if any. It is uninterpreted without them.
    Measure(Measure),
    /// `class measure m :: t`.
    ClassMeasure(Ident, RType),
    /// `instance measure m :: t` with its equations.
    InstanceMeasure(Measure),
    /// `data` or `newtype`.
    Data(Data),
    /// `data variance T covariant ..`.
    Variance(Ident, Vec<Variance>),
    /// `type T a N = t`: a parameter in upper case is a value.
    TypeAlias(Ident, Vec<Ident>, RType),
    /// `predicate P X Y = e` and `expression E X = e`.
    ExprAlias(Ident, Vec<Ident>, Term),
    /// `define f x y = e`: what a Haskell function means in the logic.
    Define(Ident, Vec<Ident>, Term),
    Invariant(RType),
    /// `using t as refined`.
    Using(RType, RType),
    /// `qualif Name(v:t, x:u): e`. Sorts arrive as types: `int` and `@(0)` are `Int` and the variable `@0`.
    Qualifier(Vec<(Ident, RType)>, Term),
    /// `embed T as sort`, with the head of the sort: `int`, `real`, `bool`, `Set_Set`, `Bag_t`, `Map_t`, ...
    Embed(Ident, Ident),
    Bound(NamedBound),
    /// `class C a where` with refined methods: the class, and the signatures.
    Class(Ident, Vec<Signature>),
    /// `instance C T where` with refined methods. Those marked `assume` come with `true`.
    Instance(Ident, Vec<RType>, Vec<(Signature, bool)>),
    /// `primitive f Add`. Only in the embedded library.
    Primitive(Ident, Prim),
    /// It does not parse, which has been reported. It was about these values and types, which must not verify without it.
    Broken {
        values: Vec<Ident>,
        types: Vec<Ident>,
    },
}

/// An annotation that is a keyword and a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// Also `axiomatize` and `private-reflect`.
    Reflect,
    OpaqueReflect,
    Measure,
    Inline,
    Lazy,
    Ignore,
    Fail,
    /// Also `automatic-instances`.
    Ple,
    Rewrite,
    /// Names a type.
    Autosize,
    /// `bound f`, for a Haskell function.
    Bound,
    /// Using it is an assumption. Only in the embedded library. It may name a constructor.
    Trusted,
    /// `core::Marks::partial`. Only in the embedded library, like the next.
    Partial,
    Optional,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub names: Vec<Ident>,
    pub ty: RType,
    pub metric: Option<Vec<Term>>,
}

#[derive(Clone, Debug)]
pub struct Measure {
    pub name: Ident,
    pub ty: RType,
    pub equations: Vec<Equation>,
}

/// `m (C x y) = body`. The constructor may be `[]`, `:` or a tuple's, and a field may be `_`.
#[derive(Clone, Debug)]
pub struct Equation {
    pub constructor: Ident,
    pub fields: Vec<Ident>,
    /// The binder of `= {v | e}`, where the body is a property of the result. Otherwise the body is the result.
    pub result: Option<Ident>,
    pub body: Term,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Data {
    pub name: Ident,
    /// `[size]`.
    pub size: Option<Ident>,
    pub params: Vec<Ident>,
    pub predicates: Vec<PredicateVar>,
    /// Empty when the annotation lists none.
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Ident,
    pub forall: Vec<Ident>,
    /// A named field is in scope in the later ones and in the result.
    pub fields: Vec<(Option<Ident>, RType)>,
    /// Present in GADT syntax, where a field's name is only a binder, not a selector.
    pub result: Option<RType>,
    pub span: Span,
}

/// `p :: x:a -> b -> Bool`, in angle brackets. The result, `Bool` or `Prop`, is dropped.
#[derive(Clone, Debug)]
pub struct PredicateVar {
    pub name: Ident,
    /// The last is the value that it refines.
    pub args: Vec<RType>,
}

/// `bound Name a b (p :: a -> Bool) = \(x :: a) y -> body`.
#[derive(Clone, Debug)]
pub struct NamedBound {
    pub name: Ident,
    pub predicates: Vec<PredicateVar>,
    pub params: Vec<(Ident, Option<RType>)>,
    pub body: Term,
}

/// `{x :: t, .. |- sub <: sup}`.
#[derive(Clone, Debug)]
pub struct Constraint {
    pub binders: Vec<(Ident, RType)>,
    pub sub: RType,
    pub sup: RType,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct RType {
    pub kind: RTypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum RTypeKind {
    /// `_`.
    Hole,
    /// A variable, a type or an alias, with its arguments and its abstract refinement arguments.
    /// Lists and unit too, headed by `[]` and `()`. An alias may take a value that is spelled like a type, as in
    /// `Vec a n` or `Prop (Ev (S n))`: `RType::as_term` reads it again.
    ///
    /// `a<p>` and `Int<p x>` have one abstract refinement argument although their heads take none: it refines the value.
    App(Ident, Vec<RType>, Vec<PredicateArg>),
    /// Two or more. A named field, `(x::a, {y:b | x < y})`, is in scope in the later ones.
    Tuple(Vec<(Option<Ident>, RType)>, Vec<PredicateArg>),
    /// `x:arg -> result`. For `{x:t | e} -> result` the binder is `x`, too.
    Fun(Option<Ident>, Box<RType>, Box<RType>),
    /// `{v:t | e}`, with no term for `{v:t | _}`. In `x:{t | e}` the binder is `x`.
    Refined(Ident, Box<RType>, Option<Term>),
    /// `{ e }`. It is `{_:() | e}` as a type (`x:{ e }` arrives as `{x:_ | e}`), and `e` as a value argument.
    Prop(Term),
    /// An argument that can only be a value: a literal, or arithmetic in parentheses.
    Value(Term),
    /// `t<p x>`, where `t` is in parentheses or braces.
    Abstract(Box<RType>, Vec<PredicateArg>),
    /// Type operators.
    Chain(Vec<Link<RType>>),
    Forall(Box<Forall>),
}

/// `forall vars <predicates>. constraints context => body`, with any part absent. The body is never a `Forall`.
#[derive(Clone, Debug)]
pub struct Forall {
    pub vars: Vec<Ident>,
    pub predicates: Vec<PredicateVar>,
    pub constraints: Vec<Constraint>,
    /// Classes, and named bounds applied to predicates.
    pub context: Vec<RType>,
    pub body: RType,
}

#[derive(Clone, Debug)]
pub enum PredicateArg {
    /// `p e1 .. en`. Several, side by side, all hold.
    Vars(Vec<(Ident, Vec<Term>)>),
    /// `{\x v -> e}`. The last parameter is the value.
    Lambda(Vec<Ident>, Term),
    /// `\x -> t`, where `t` is the value's refined type.
    Type(Vec<Ident>, RType),
}

/// An expression of a refinement.
#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    /// A variable, a constructor or an alias. `[]`, `()` and `(,)` are constructors, and `[a, b]` arrives as `:` applied.
    Name(Ident),
    /// `go@reverse`: a local function, and the definition that it is in.
    Local(Ident, Ident),
    /// `true` and `false`.
    Bool(bool),
    Lit(Lit),
    /// The head is never an `App`. Tuples are applications of `(,)`.
    App(Box<Term>, Vec<Term>),
    /// The connectives and the comparisons, which bind less tightly than any chain. `not e` is `Prim::Not`.
    Prim(Prim, Vec<Term>),
    /// Arithmetic (`+`, `-`, `*`, `/`, `mod`), `:` and the user's operators. An operand that is a chain was in parentheses.
    Chain(Vec<Link<Term>>),
    If(Box<Term>, Box<Term>, Box<Term>),
    /// `\x -> e` or `\x:t -> e`.
    Lambda(Ident, Option<Box<RType>>, Box<Term>),
    /// `let x = e in body`.
    Let(Ident, Box<Term>, Box<Term>),
    /// `case e of p | g -> t; ..`.
    Case(Box<Term>, Vec<Alternative>),
    /// `(e :: t)`, and `(e : t)` where `t` can only be a sort.
    Typed(Box<Term>, Box<RType>),
}

impl RType {
    /// The value that this spells, as the argument of an alias.
    pub fn as_term(&self) -> Option<Term> {
        let name = |ident: Ident| Term { span: ident.span, kind: TermKind::Name(ident) };
        let apply = |head: Ident, args: Vec<Term>| match args.is_empty() {
            true => TermKind::Name(head),
            false => TermKind::App(Box::new(name(head)), args),
        };
        let kind = match &self.kind {
            RTypeKind::Prop(term) | RTypeKind::Value(term) => return Some(term.clone()),
            RTypeKind::App(head, args, predicates) if predicates.is_empty() => {
                let mut args = args.iter().map(RType::as_term).collect::<Option<Vec<_>>>()?;
                match head.name.as_str() {
                    "true" | "false" if args.is_empty() => TermKind::Bool(head.name == "true"),
                    "not" if args.len() == 1 => TermKind::Prim(Prim::Not, args),
                    "[]" if args.len() == 1 => {
                        args.push(name(head.clone()));
                        apply(Ident::new(":", self.span), args)
                    }
                    _ => apply(head.clone(), args),
                }
            }
            RTypeKind::Tuple(fields, _) => {
                let head = Ident::new(crate::syntax::tuple_name(fields.len()), self.span);
                apply(head, fields.iter().map(|field| field.1.as_term()).collect::<Option<_>>()?)
            }
            RTypeKind::Chain(links) => {
                let link = |link: &Link<RType>| match link {
                    Link::Operand(ty) => ty.as_term().map(Link::Operand),
                    Link::Operator(operator) => Some(Link::Operator(operator.clone())),
                    Link::Minus(span) => Some(Link::Minus(*span)),
                };
                TermKind::Chain(links.iter().map(link).collect::<Option<_>>()?)
            }
            _ => return None,
        };
        Some(Term { kind, span: self.span })
    }
}

/// A pattern with its guards, which may be none, and the value for each.
pub type Alternative = (Pat, Vec<(Option<Term>, Term)>);
