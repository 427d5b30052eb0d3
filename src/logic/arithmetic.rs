//! Arithmetic on literals, and a normal form for linear sums. Nothing here touches a sort that is not numeric.

use super::{Numeric, Op, Sort, Term};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::cmp::Ordering;

/// Products of literals past this many bits are left alone, so that repeated squaring cannot fill the memory.
const MOST_BITS: u64 = 1 << 14;

/// A constant plus multiples of terms that are not sums, in the order in which they were written.
#[derive(Default)]
struct Linear {
    multiples: Vec<(Term, BigRational)>,
    constant: BigRational,
}

impl Linear {
    /// Adds a multiple of a term of a numeric sort.
    fn add(&mut self, term: &Term, factor: &BigRational) {
        if let Some(value) = term.as_number() {
            self.constant = sum(&self.constant, &product(value, factor));
            return;
        }
        match (term.op(), term.args()) {
            (Op::Add, [left, right]) => {
                self.add(left, factor);
                self.add(right, factor);
            }
            (Op::Sub, [left, right]) => {
                self.add(left, factor);
                self.add(right, &-factor);
            }
            (Op::Mul, [left, right]) if let Some(value) = left.as_number().filter(|value| is_small(value)) => {
                self.add(right, &product(value, factor));
            }
            _ => match self.multiples.iter().position(|(other, _)| other == term) {
                Some(index) => self.multiples[index].1 = sum(&self.multiples[index].1, factor),
                None => self.multiples.push((term.clone(), factor.clone())),
            },
        }
    }

    fn into_term(self, sort: &Sort) -> Term {
        let number = |value: BigRational| Term::rational(value, sort.clone());
        let join = |op: Op, left: Term, right: Term| Term::raw(op, vec![left, right], sort.clone());
        let (mut added, mut taken) = (Vec::new(), Vec::new());
        for (term, factor) in self.multiples.into_iter().filter(|(_, factor)| !factor.is_zero()) {
            let size = factor.abs();
            let part = if size.is_one() { term } else { join(Op::Mul, number(size), term) };
            if factor.is_positive() { &mut added } else { &mut taken }.push(part);
        }
        let (start, constant) = match added.into_iter().reduce(|left, right| join(Op::Add, left, right)) {
            Some(start) => (start, self.constant),
            None => (number(self.constant), BigRational::zero()),
        };
        let rest = taken.into_iter().fold(start, |left, right| join(Op::Sub, left, right));
        match constant {
            _ if constant.is_zero() => rest,
            _ if constant.is_positive() => join(Op::Add, rest, number(constant)),
            _ => join(Op::Sub, rest, number(-constant)),
        }
    }
}

// Rationals reduce every result by a gcd, which integers can do without.
fn sum(left: &BigRational, right: &BigRational) -> BigRational {
    if left.is_integer() && right.is_integer() { (left.numer() + right.numer()).into() } else { left + right }
}

fn product(left: &BigRational, right: &BigRational) -> BigRational {
    if left.is_integer() && right.is_integer() { (left.numer() * right.numer()).into() } else { left * right }
}

fn is_small(value: &BigRational) -> bool {
    value.numer().bits() + value.denom().bits() <= MOST_BITS
}

pub(super) fn simplify(op: &Op, args: &[Term], sort: &Sort) -> Option<Term> {
    let numeric = sort.numeric();
    if numeric == Numeric::No {
        return None;
    }
    let (left, right) = match (op, args) {
        (Op::Convert, [arg]) if arg.sort() == sort => return Some(arg.clone()),
        (Op::Convert, [arg]) if arg.sort().numeric() == Numeric::Integer => {
            return Some(Term::rational(arg.as_number()?.clone(), sort.clone()));
        }
        (_, [left, right]) if left.sort() == sort && right.sort() == sort => (left, right),
        _ => return None,
    };
    let (mut linear, one) = (Linear::default(), BigRational::one());
    match op {
        Op::Add | Op::Sub => {
            linear.add(left, &one);
            linear.add(right, &if *op == Op::Add { one } else { -one });
        }
        Op::Mul => match (left.as_number(), right.as_number()) {
            (Some(factor), _) if is_small(factor) => linear.add(right, factor),
            (_, Some(factor)) if is_small(factor) => linear.add(left, factor),
            _ => return None,
        },
        _ => return Some(Term::rational(divide(op, left.as_number()?, right.as_number()?, numeric)?, sort.clone())),
    }
    Some(linear.into_term(sort))
}

fn divide(op: &Op, left: &BigRational, right: &BigRational, numeric: Numeric) -> Option<BigRational> {
    let (top, bottom) = (left.numer(), right.numer());
    match (op, numeric) {
        _ if right.is_zero() => None,
        (Op::Divide, Numeric::Real) => (is_small(left) && is_small(right)).then(|| left / right),
        (Op::Div | Op::Divide, Numeric::Integer) => Some(top.div_floor(bottom).into()),
        (Op::Mod, Numeric::Integer) => Some(top.mod_floor(bottom).into()),
        (Op::Quot, Numeric::Integer) => Some((top / bottom).into()),
        (Op::Rem, Numeric::Integer) => Some((top % bottom).into()),
        _ => None,
    }
}

/// How two numbers compare, if they differ by a constant.
pub(super) fn compare(left: &Term, right: &Term) -> Option<Ordering> {
    if left.sort().numeric() == Numeric::No || left.sort() != right.sort() {
        return None;
    }
    let is_sum = |term: &Term| matches!(term.op(), Op::Add | Op::Sub | Op::Mul);
    match (left.as_number(), right.as_number()) {
        (Some(left), Some(right)) => Some(left.cmp(right)),
        (None, None) if is_sum(left) || is_sum(right) => {
            let mut difference = Linear::default();
            difference.add(left, &BigRational::one());
            difference.add(right, &-BigRational::one());
            let is_constant = difference.multiples.iter().all(|(_, factor)| factor.is_zero());
            is_constant.then(|| difference.constant.cmp(&BigRational::zero()))
        }
        _ => None,
    }
}
