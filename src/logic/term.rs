//! Terms. Equal terms are one allocation, so comparing and hashing take constant time.
//! A hash depends on an address: never let the order of a hash map reach a result.

use super::{DatatypeId, Numeric, Sort, Symbol};
use crate::collection::CollectionOp;
use internment::ArcIntern;
use num_rational::BigRational;
use smol_str::SmolStr;

/// An index into `Theory::functions`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FnId(pub u32);

/// A free variable. Its name is for messages, and may be empty or shared with another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Var {
    pub id: u64,
    pub name: SmolStr,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Var(Var),
    Bool(bool),
    /// A number of the term's sort. On a sort that is not numeric it and all arithmetic are uninterpreted.
    Number(Box<BigRational>),
    Not,
    And,
    Or,
    Ite,
    Eq,
    /// A total order on every sort: the usual one on numbers and `Bool`, and otherwise an unknown one.
    Le,
    Lt,
    Add,
    Sub,
    Mul,
    /// Haskell's `div`, which rounds down. Like the other divisions, it is unspecified at zero.
    Div,
    Mod,
    Quot,
    Rem,
    /// Exact division of reals; `Div` on integers.
    Divide,
    /// The same number in the term's sort. Exact from integers to numbers, else uninterpreted.
    Convert,
    /// The constructor at this position of the term's datatype.
    Construct(u32),
    /// Whether the argument is built by this constructor.
    Is(u32),
    /// A constructor and one of its fields. Unspecified on other constructors.
    Select(u32, u32),
    /// A function with sorts for its sort parameters, and all its arguments.
    Call(FnId, Vec<Sort>),
    /// The same with too few arguments, and the number that a call takes: a function value.
    Closure(FnId, Vec<Sort>, u32),
    /// A function value and one argument.
    Apply,
    /// A function value, whose body is the one argument. Build it with `Term::lambda`.
    Lambda,
    /// The parameter of an enclosing `Lambda`, by de Bruijn index.
    Bound(u32),
    /// The argument at another sort: uninterpreted, but casting back gives it again.
    Cast,
    /// An uninterpreted function of its arguments, one for each symbol and signature.
    Unspecified(Symbol),
    Collection(CollectionOp),
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Node {
    op: Op,
    args: Vec<Term>,
    sort: Sort,
    /// How many enclosing lambdas its `Bound` variables need.
    binders: u32,
    has_calls: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term(ArcIntern<Node>);

impl Term {
    /// The term as given. Everyone else uses `Term::new`, which simplifies.
    pub(super) fn raw(op: Op, args: Vec<Term>, sort: Sort) -> Term {
        let inner = args.iter().map(Term::binders).max().unwrap_or(0);
        let binders = match op {
            Op::Bound(index) => index + 1,
            Op::Lambda => inner.saturating_sub(1),
            _ => inner,
        };
        let has_calls = matches!(op, Op::Call(..) | Op::Apply) || args.iter().any(Term::has_calls);
        Term(ArcIntern::new(Node { op, args, sort, binders, has_calls }))
    }

    pub(super) fn binders(&self) -> u32 {
        self.0.binders
    }

    /// Whether it has a meaning outside the lambdas around it.
    pub fn is_closed(&self) -> bool {
        self.0.binders == 0
    }

    /// Whether a `Call` or an `Apply` occurs in it.
    pub fn has_calls(&self) -> bool {
        self.0.has_calls
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.op() {
            Op::Bool(value) => Some(*value),
            _ => None,
        }
    }

    /// The value of a literal that means what it says: a number of a sort that has it.
    pub fn as_number(&self) -> Option<&BigRational> {
        match (self.op(), self.sort().numeric()) {
            (Op::Number(value), Numeric::Real) => Some(value),
            (Op::Number(value), Numeric::Integer | Numeric::Either) if value.is_integer() => Some(value),
            _ => None,
        }
    }

    /// Whether it is a closure or a lambda, which `apply` can reduce.
    pub fn is_function(&self) -> bool {
        matches!(self.op(), Op::Closure(..) | Op::Lambda)
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    pub fn args(&self) -> &[Term] {
        &self.0.args
    }

    pub fn sort(&self) -> &Sort {
        &self.0.sort
    }

    pub fn is_var(&self) -> bool {
        matches!(self.op(), Op::Var(_))
    }

    pub fn is_true(&self) -> bool {
        matches!(self.op(), Op::Bool(true))
    }

    pub fn is_false(&self) -> bool {
        matches!(self.op(), Op::Bool(false))
    }

    /// The arguments of a conjunction; any other term but `true` is its own one conjunct.
    pub fn conjuncts(&self) -> &[Term] {
        match self.op() {
            Op::And | Op::Bool(true) => self.args(),
            _ => std::slice::from_ref(self),
        }
    }

    pub fn datatype(&self) -> Option<DatatypeId> {
        match self.sort().head() {
            super::SortHead::Data(id) => Some(*id),
            _ => None,
        }
    }
}
