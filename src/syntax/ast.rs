//! Haskell as written, less its sugar of spelling. Operator chains stay flat until fixities are known.

use super::annotation::ast::Annotation;
use crate::core::Lit;
use crate::source::{Name, Span};

/// A name at a binder or a use, without parentheses or backticks.
///
/// Built-in syntax is spelled `[]`, `:`, `()`, `(,)`, `(,,)` and `->`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ident {
    pub qualifier: Option<Name>,
    pub name: Name,
    pub span: Span,
}

impl Ident {
    pub fn new(name: impl Into<Name>, span: Span) -> Ident {
        Ident { qualifier: None, name: name.into(), span }
    }

    /// Whether it is spelled as a constructor or a type, not as a variable.
    pub fn is_constructor(&self) -> bool {
        self.name.starts_with(|c: char| c.is_uppercase() || matches!(c, ':' | '(' | '['))
    }
}

impl std::fmt::Display for Ident {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.qualifier {
            Some(qualifier) => write!(f, "{qualifier}.{}", self.name),
            None => f.write_str(&self.name),
        }
    }
}

/// One element of an operator chain. A chain is `Minus* Operand (Operator Minus* Operand)*`.
#[derive(Clone, Debug)]
pub enum Link<T> {
    Operand(T),
    Operator(Ident),
    /// Prefix minus. Only in expressions and refinements.
    Minus(Span),
}

#[derive(Clone, Debug, Default)]
pub struct Module {
    /// Absent without a header, when the module is `Main`.
    pub name: Option<Ident>,
    pub exports: Option<Vec<Entity>>,
    /// What `foreign export` lets other languages call.
    pub foreign_exports: Vec<Ident>,
    /// With the implicit `import Prelude`, which the loader adds.
    pub imports: Vec<Import>,
    /// The manifest's language and extensions and then the pragmas', in order and with the `No` forms.
    pub extensions: Vec<Name>,
    /// Liquid Haskell's flags, from every kind of pragma.
    pub flags: Vec<(String, Span)>,
    pub rules: Vec<Rule>,
    /// From the library's `MINIMAL` pragmas: an instance defines at least one method of each.
    pub minimal: Vec<Vec<Name>>,
    pub decls: Vec<Decl>,
}

impl Module {
    pub fn has_extension(&self, name: &str) -> bool {
        super::extensions::is_on(&self.extensions, name)
    }
}

/// One of GHC's rewrite rules.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The names on its left side, but for its variables. They have the place of its pragma.
    pub names: Vec<Ident>,
    /// Some of them may be type variables, fields or local variables.
    pub has_binders: bool,
    /// Its right side has become the code of the function that it is about.
    pub defines: bool,
}

#[derive(Clone, Debug)]
pub struct Import {
    pub module: Name,
    pub qualified: bool,
    pub alias: Option<Name>,
    pub hiding: bool,
    pub names: Option<Vec<Entity>>,
    /// From `import "package" M`.
    pub package: Option<Name>,
    /// `import {-# SOURCE #-} M`, which the loader leaves unlinked.
    pub source: bool,
    pub span: Span,
}

/// An item of an import or export list.
#[derive(Clone, Debug)]
pub enum Entity {
    Value(Ident),
    /// `T`, `T(a, B)` or, with `all`, `T(..)`. In a hiding list a bare `T` also names a constructor.
    Type {
        name: Ident,
        all: bool,
        members: Vec<Ident>,
    },
    Module(Ident),
}

#[derive(Clone, Debug)]
pub struct Decl {
    pub kind: DeclKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum DeclKind {
    Signature(Vec<Ident>, Type),
    /// All adjacent clauses of a function. `x = e` is one clause without patterns.
    Function(Ident, Vec<Clause>),
    /// A binding whose pattern is not a plain variable.
    Pattern(Pat, Rhs),
    Fixity(Fixity, Vec<Ident>),
    /// `data` or `newtype`. A family has no constructors, and is at the top level even if a class declares it.
    Data(Data),
    /// An equation of a type family, at the top level wherever it is written.
    Equation(Equation),
    /// How it matches. One that builds values is a `Function` of its name too, and so is each field of a record.
    PatternSynonym(PatternSynonym),
    /// In a class: the type of a method's default.
    DefaultSignature(Vec<Ident>, Type),
    /// A Template Haskell splice, which may define anything.
    Splice,
    /// An instance of a data family, with its constructors in GADT form.
    DataInstance(Ident, Vec<Constructor>),
    Synonym(Ident, Vec<Ident>, Type),
    Class(Class),
    Instance(Instance),
    Foreign(Ident, Type),
    /// `default (t1, .., tn)`.
    Default(Vec<Type>),
    /// In the block that encloses it by position. Its order among the declarations means nothing.
    Annotation(Box<Annotation>),
    /// It does not parse or is not supported, which has been reported. These are the names that it would define.
    /// A block holds no other binding of them, and a broken local declaration breaks its top-level one.
    Broken {
        values: Vec<Ident>,
        types: Vec<Ident>,
    },
}

/// The standard classes, for which `deriving` writes code.
pub const DERIVABLE: [&str; 10] =
    ["Eq", "Ord", "Show", "Read", "Enum", "Bounded", "Ix", "Functor", "Foldable", "Traversable"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub assoc: Assoc,
    pub precedence: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assoc {
    Left,
    Right,
    None,
    /// Of an operator whose declaration we cannot see. It groups to the left, and goes with any other.
    Guessed,
}

#[derive(Clone, Debug)]
pub struct Data {
    pub name: Ident,
    /// With an invented name for each parameter that only a kind signature gives.
    pub params: Vec<Ident>,
    pub constructors: Vec<Constructor>,
    pub deriving: Vec<Deriving>,
    pub newtype: bool,
    pub family: Option<Family>,
    /// A kind in its head has a variable, which type applications count before `params`.
    pub has_kind_variables: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Data,
    OpenType,
    /// Its equations are tried in order.
    ClosedType,
}

#[derive(Clone, Debug)]
pub struct Equation {
    pub family: Ident,
    pub args: Vec<Type>,
    pub value: Type,
    /// Kinds take part in choosing it.
    pub is_kinded: bool,
}

#[derive(Clone, Debug)]
pub struct Deriving {
    pub class: Ident,
    /// The class's arguments before the last.
    pub args: Vec<Type>,
    pub strategy: Strategy,
}

/// Where the methods of a derived instance come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// GHC writes them, or chooses another strategy for a class that is not standard.
    Stock,
    Newtype,
    Anyclass,
    Via,
}

#[derive(Clone, Debug)]
pub struct PatternSynonym {
    pub name: Ident,
    pub params: Vec<Ident>,
    pub is_record: bool,
    pub pat: Pat,
    pub signature: Option<Type>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Ident,
    /// What an explicit `forall` binds.
    pub forall: Vec<TypeBinder>,
    pub context: Vec<Type>,
    pub fields: Vec<(Option<Ident>, Type)>,
    /// Present in GADT syntax, where the data type's parameters are not in scope.
    pub result: Option<Type>,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub context: Vec<Type>,
    pub name: Ident,
    pub params: Vec<Ident>,
    /// As in `Data`.
    pub has_kind_variables: bool,
    /// For each functional dependency, the positions of the parameters on its two sides.
    pub dependencies: Vec<(Vec<usize>, Vec<usize>)>,
    /// The names of its families.
    pub associated: Vec<Name>,
    pub decls: Vec<Decl>,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub context: Vec<Type>,
    pub class: Ident,
    pub args: Vec<Type>,
    /// Present for a standalone `deriving instance`.
    pub derived: Option<Strategy>,
    pub decls: Vec<Decl>,
}

/// Strictness marks, multiplicities, kind arguments and the kinds of binders are dropped.
#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Var(Ident),
    Con(Ident),
    /// Lists and tuples too, with `[]` or `(,)` as the head. The head is never an `App`.
    App(Box<Type>, Vec<Type>),
    Fun(Box<Type>, Box<Type>),
    /// Type operators, `~` among them.
    Chain(Vec<Link<Type>>),
    /// `forall vars. context => body`. The variables are absent without an explicit `forall`.
    Forall(Option<Vec<TypeBinder>>, Vec<Type>, Box<Type>),
    Wildcard,
    /// A constructor with a tick. So are those of a list of types, and of a ticked tuple.
    Promoted(Ident),
    /// `t :: kind`.
    Kinded(Box<Type>, Box<Type>),
    /// A type that we cannot see into, by its text: a literal, a splice, an unboxed sum, an implicit parameter.
    Opaque(Name),
}

#[derive(Clone, Debug)]
pub struct TypeBinder {
    pub name: Ident,
    /// `{a}`, which type applications skip.
    pub is_inferred: bool,
}

/// A clause of a function, or an alternative of a `case`, which has one pattern.
#[derive(Clone, Debug)]
pub struct Clause {
    pub pats: Vec<Pat>,
    pub rhs: Rhs,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Rhs {
    pub arms: Vec<Arm>,
    /// The `where` block.
    pub decls: Vec<Decl>,
}

/// `| guards = body`. A plain `= body` has no guards.
#[derive(Clone, Debug)]
pub struct Arm {
    pub guards: Vec<Stmt>,
    pub body: Expr,
}

/// A statement of `do`, a qualifier of a comprehension, or a guard.
#[derive(Clone, Debug)]
pub enum Stmt {
    Bind(Pat, Expr),
    Let(Vec<Decl>),
    Expr(Expr),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A variable or a constructor. `()` and `[]` are constructors.
    Name(Ident),
    Lit(Lit),
    /// The head is never an `App`.
    App(Box<Expr>, Vec<Expr>),
    /// `e @t`.
    TypeApp(Box<Expr>, Type),
    /// An operand that is itself a chain was in parentheses.
    Chain(Vec<Link<Expr>>),
    /// `(e op)`.
    LeftSection(Box<Expr>, Ident),
    /// `(op e)`.
    RightSection(Ident, Box<Expr>),
    Lambda(Vec<Pat>, Box<Expr>),
    /// `\case`, and `\cases`, whose clauses have several patterns.
    LambdaCase(Vec<Clause>),
    Let(Vec<Decl>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    MultiIf(Vec<Arm>),
    Case(Box<Expr>, Vec<Clause>),
    /// With the qualifier of `M.do`. The last statement is an expression.
    Do(Option<Name>, Vec<Stmt>),
    /// Two or more. A tuple section leaves some out. An unboxed tuple of one has `()` for a second.
    Tuple(Vec<Option<Expr>>),
    /// One or more.
    List(Vec<Expr>),
    /// `[from, then .. to]`.
    Range(Box<Expr>, Option<Box<Expr>>, Option<Box<Expr>>),
    Comprehension(Box<Expr>, Vec<Stmt>),
    /// `[e | qualifiers | qualifiers]`.
    Parallel(Box<Expr>, Vec<Vec<Stmt>>),
    Construct(Ident, Fields<Expr>),
    Update(Box<Expr>, Vec<(Ident, Expr)>),
    Typed(Box<Expr>, Type),
    /// `e.field`.
    Field(Box<Expr>, Ident),
    /// `1#`.
    UnboxedInt(Lit),
    /// A value that runs none of the module's code, and of which nothing is known, with what to call it.
    Opaque(&'static str),
    /// It costs the body that it is in, if anybody needs that.
    Unsupported(&'static str),
}

/// The braces of a record. A pun `{x}` arrives as `{x = x}`.
#[derive(Clone, Debug)]
pub struct Fields<T> {
    pub fields: Vec<(Ident, T)>,
    /// It ends in `..`.
    pub wildcard: bool,
}

#[derive(Clone, Debug)]
pub struct Pat {
    pub kind: PatKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatKind {
    Wildcard,
    Var(Ident),
    /// A number may be negative.
    Lit(Lit),
    /// Tuples, unit and `[]` too.
    Con(Ident, Vec<Pat>),
    Record(Ident, Fields<Pat>),
    Chain(Vec<Link<Pat>>),
    /// One or more.
    List(Vec<Pat>),
    As(Ident, Box<Pat>),
    /// `~p`.
    Lazy(Box<Pat>),
    /// `!p`.
    Strict(Box<Pat>),
    View(Box<Expr>, Box<Pat>),
    Typed(Box<Pat>, Type),
    /// A test of which nothing is known, by its text, with the patterns for what it yields: an unboxed literal or sum.
    Opaque(Name, Vec<Pat>),
    /// As in `ExprKind`.
    Unsupported(&'static str),
}
