//! Shorthands for building terms.

use super::{Op, Sort, Term, Var};
use crate::collection::CollectionOp::*;
use num_bigint::BigInt;
use num_rational::BigRational;
use std::sync::LazyLock;

impl Term {
    /// The same operation on other arguments.
    pub fn with_args(&self, args: Vec<Term>) -> Term {
        if args == self.args() { self.clone() } else { Term::new(self.op().clone(), args, self.sort().clone()) }
    }

    pub fn var(id: u64, name: &str, sort: Sort) -> Term {
        Term::raw(Op::Var(Var { id, name: name.into() }), Vec::new(), sort)
    }

    pub fn bool(value: bool) -> Term {
        static BOTH: LazyLock<[Term; 2]> =
            LazyLock::new(|| [false, true].map(|value| Term::raw(Op::Bool(value), Vec::new(), Sort::bool())));
        BOTH[usize::from(value)].clone()
    }

    pub fn number(value: impl Into<BigInt>, sort: Sort) -> Term {
        Term::rational(BigRational::from_integer(value.into()), sort)
    }

    pub fn rational(value: BigRational, sort: Sort) -> Term {
        Term::raw(Op::Number(Box::new(value)), Vec::new(), sort)
    }

    /// A term of sort `Bool`.
    pub fn test(op: Op, args: Vec<Term>) -> Term {
        Term::new(op, args, Sort::bool())
    }

    pub fn and(terms: impl IntoIterator<Item = Term>) -> Term {
        Term::test(Op::And, terms.into_iter().collect())
    }

    pub fn or(terms: impl IntoIterator<Item = Term>) -> Term {
        Term::test(Op::Or, terms.into_iter().collect())
    }

    pub fn not(&self) -> Term {
        Term::test(Op::Not, vec![self.clone()])
    }

    pub fn implies(&self, other: &Term) -> Term {
        Term::or([self.not(), other.clone()])
    }

    pub fn equals(&self, other: &Term) -> Term {
        Term::test(Op::Eq, vec![self.clone(), other.clone()])
    }

    pub fn ite(&self, yes: &Term, no: &Term) -> Term {
        Term::new(Op::Ite, vec![self.clone(), yes.clone(), no.clone()], yes.sort().clone())
    }

    /// An operation whose result has the sort of its first argument.
    pub fn binary(&self, op: Op, other: &Term) -> Term {
        Term::new(op, vec![self.clone(), other.clone()], self.sort().clone())
    }

    /// This function value applied to `arg`. A closure takes it as its next argument, and a lambda is reduced.
    /// A `Closure` whose last argument arrives becomes a `Call`.
    pub fn apply(&self, arg: &Term) -> Term {
        let result = self.sort().as_fun().map_or(self.sort(), |(_, result)| result).clone();
        Term::new(Op::Apply, vec![self.clone(), arg.clone()], result)
    }

    /// That this is in the set, even where that has a simpler form.
    pub fn member_as_written(&self, set: &Term) -> Term {
        Term::raw(Op::Collection(SetMember), vec![self.clone(), set.clone()], Sort::bool())
    }

    pub fn cast(&self, sort: &Sort) -> Term {
        if self.sort() == sort { self.clone() } else { Term::new(Op::Cast, vec![self.clone()], sort.clone()) }
    }
}
