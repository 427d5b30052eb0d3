//! Terms. Equal terms are one allocation, so comparing and hashing take constant time.
//! A hash depends on an address: never let the order of a hash map reach a result.

use super::{DatatypeId, Sort};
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
    /// An uninterpreted function of its arguments, one for each tag and signature:
    /// the result of a definition outside its clauses, or a placeholder of the caller's.
    Unspecified(u64),
    SetEmpty,
    SetSingleton,
    SetUnion,
    SetIntersection,
    SetDifference,
    /// Element, then set.
    SetMember,
    SetSubset,
    MapConstant,
    /// Map, then key.
    MapSelect,
    MapStore,
    BagEmpty,
    /// Element, then count.
    BagSingleton,
    /// Bag, then element.
    BagCount,
    BagUnion,
    BagUnionMax,
    BagInterMin,
    BagSubset,
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Node {
    op: Op,
    args: Vec<Term>,
    sort: Sort,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term(ArcIntern<Node>);

impl Term {
    /// The term as given. Everyone else uses `Term::new`, which simplifies.
    pub(super) fn raw(op: Op, args: Vec<Term>, sort: Sort) -> Term {
        Term(ArcIntern::new(Node { op, args, sort }))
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
