//! Typed expressions with compiled patterns. Classes pass no dictionaries: type arguments select instances.

use super::{ConId, GlobalId, ModuleId, Scheme, Spec, TyVar, Type};
use crate::collection::CollectionOp;
use crate::source::{Name, Span};
use num_bigint::BigInt;
use num_rational::BigRational;

/// A binder inside a declaration or a refinement, unique in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalId(pub ModuleId, pub u32);

#[derive(Clone, Debug)]
pub struct Local {
    pub id: LocalId,
    /// The user's name for it; empty when the user gave it none.
    pub name: Name,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// With type arguments when it is a polymorphic `let` or has a rank-n type.
    Local(LocalId, Vec<Type>),
    Global(GlobalId, Vec<Type>),
    /// With the data type's arguments, then the constructor's existential ones.
    Con(ConId, Vec<Type>),
    /// A saturated operation of the logic, whatever instances exist: the operators of refinements, and literal patterns.
    Prim(Prim, Vec<Expr>),
    /// At the expression's type, which for a number may be a type variable or a user's type.
    Lit(Lit),
    /// The head is never an `App`. `f $ x`, operators and saturated sections arrive as plain applications.
    App(Box<Expr>, Vec<Expr>),
    Lam(Vec<Local>, Box<Expr>),
    /// One binding that is not recursive. Blocks are split and nested in dependency order.
    Let(Box<Binding>, Box<Expr>),
    /// One strongly connected group.
    LetRec(Vec<Binding>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Case(Box<Case>),
    /// The first expression, unless it reaches a `Fall`; then the second.
    Try(Box<Expr>, Box<Expr>),
    /// Leaves the first half of the nearest `Try`. Only in tail position of that half.
    Fall,
    /// A crash that the source does not spell out. The span is the match or construction at fault.
    Crash(Crash),
    /// An argument of rank-n type: polymorphic in these variables, which are those of its `Type::Forall`.
    TyLam(Vec<TyVar>, Box<Expr>),
    /// The instance of an expression of rank-n type that is not a variable.
    TyApp(Box<Expr>, Vec<Type>),
    /// The same value at a type that is equal by a GADT match, or an integer used as a real in a refinement.
    Cast(Box<Expr>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Lit {
    Int(BigInt),
    Real(BigRational),
    Char(char),
    String(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crash {
    /// No clause, alternative or guard matches.
    Match,
    /// A record is built without a field, or updated on a constructor that lacks it.
    Field,
    /// An instance leaves out a method that has no default.
    Method,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub local: Local,
    /// `scheme.ty` is `local.ty`. A binding without a signature is polymorphic only if it is used at several types.
    pub scheme: Scheme,
    pub spec: Option<Spec>,
    /// Marked `lazy`: its termination is trusted.
    pub lazy: bool,
    /// Its spec is `assume`d.
    pub assumed: bool,
    pub body: Expr,
    /// The name at its first clause.
    pub span: Span,
}

/// One test of one constructor. A match on `Bool` may be a `Case` or an `If`.
#[derive(Clone, Debug)]
pub struct Case {
    /// Always a `Local`: anything else is bound by a `Let` first.
    pub scrutinee: Expr,
    pub alts: Vec<Alt>,
    /// Present exactly when `alts` miss a constructor.
    pub default: Option<Expr>,
    /// It has the only constructor of its type, and evaluates the scrutinee only when a field is needed.
    pub lazy: bool,
}

#[derive(Clone, Debug)]
pub struct Alt {
    pub con: ConId,
    /// Fresh variables for the constructor's existential types.
    pub existentials: Vec<TyVar>,
    pub fields: Vec<Local>,
    pub body: Expr,
}

/// What the logic and the interpreter know natively. Comparisons and arithmetic apply at any type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prim {
    Not,
    And,
    Or,
    Implies,
    Iff,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Compare,
    Max,
    Min,
    Add,
    Sub,
    Mul,
    Negate,
    Abs,
    Signum,
    Div,
    Mod,
    Quot,
    Rem,
    /// `/`: exact on reals, and `div` on integers in a refinement.
    Divide,
    /// The same number at another type: `fromInteger`, `toInteger`, `fromIntegral`, `ord`.
    Convert,
    Collection(CollectionOp),
    /// `error` and its kin: evaluation stops. The global's spec says whether it may be reached.
    Error,
    /// `undefined`: evaluation stops, and reaching it is an assumption.
    Undefined,
    /// A value about which nothing is known, and which may differ at each use.
    Unknown,
    /// The identity, which makes PLE unfold the body that it heads.
    PleUnfold,
    /// Its argument at another type. Nothing is known of that, but casting back gives the argument again.
    Cast,
    /// True. A run that meets it is no test of its property.
    Discarded,
    /// True in the interpreter, and false in the logic.
    Running,
}

impl Prim {
    /// As the library's `primitive` annotations and `--dump` spell it.
    pub fn name(self) -> String {
        if let Prim::Collection(op) = self { format!("{op:?}") } else { format!("{self:?}") }
    }
}

impl Expr {
    /// Calls `visit` on each direct subexpression. The specs of local bindings are not among them.
    pub fn for_each_child<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        use ExprKind::*;
        match &self.kind {
            Local(..) | Global(..) | Con(..) | Lit(_) | Fall | Crash(_) => {}
            Prim(_, args) => args.iter().for_each(visit),
            App(head, args) => std::iter::once(&**head).chain(args).for_each(visit),
            Lam(_, body) | TyLam(_, body) | TyApp(body, _) | Cast(body) => visit(body),
            Let(binding, body) => [&binding.body, &**body].into_iter().for_each(visit),
            LetRec(bindings, body) => bindings.iter().map(|b| &b.body).chain([&**body]).for_each(visit),
            If(test, yes, no) => [&**test, yes, no].into_iter().for_each(visit),
            Case(case) => {
                visit(&case.scrutinee);
                case.alts.iter().map(|alt| &alt.body).chain(&case.default).for_each(visit)
            }
            Try(first, second) => [&**first, second].into_iter().for_each(visit),
        }
    }

    /// The same, to change them.
    pub fn for_each_child_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        use ExprKind::*;
        match &mut self.kind {
            Local(..) | Global(..) | Con(..) | Lit(_) | Fall | Crash(_) => {}
            Prim(_, args) => args.iter_mut().for_each(visit),
            App(head, args) => std::iter::once(&mut **head).chain(args).for_each(visit),
            Lam(_, body) | TyLam(_, body) | TyApp(body, _) | Cast(body) => visit(body),
            Let(binding, body) => [&mut binding.body, &mut **body].into_iter().for_each(visit),
            LetRec(bindings, body) => bindings.iter_mut().map(|b| &mut b.body).chain([&mut **body]).for_each(visit),
            If(test, yes, no) => [&mut **test, yes, no].into_iter().for_each(visit),
            Case(case) => {
                visit(&mut case.scrutinee);
                case.alts.iter_mut().map(|alt| &mut alt.body).chain(&mut case.default).for_each(visit)
            }
            Try(first, second) => [&mut **first, second].into_iter().for_each(visit),
        }
    }

    /// Calls `visit` on this expression and on everything below it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.for_each_child(&mut |child| child.walk(visit));
    }
}
