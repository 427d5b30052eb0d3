//! Numbers and orders in tests. What overflows has no value.

use super::tester::{Head, Tester, Value, truth};
use crate::logic::{Numeric, Op, Term};
use num_integer::Integer;
use num_rational::Rational64;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};

impl Tester<'_> {
    pub fn number(&self, value: Value) -> Option<i64> {
        if let Head::Number(number) = *self.head_of(value) { Some(number) } else { None }
    }

    pub(super) fn rational(&mut self, number: Rational64) -> Value {
        self.head(if number.is_integer() { Head::Number(*number.numer()) } else { Head::Fraction(number) })
    }

    /// The operation at the root of the term, on these values.
    pub(super) fn arithmetic(&mut self, term: &Term, left: Value, right: Value) -> Option<Value> {
        let is_exact = *term.op() == Op::Divide && term.sort().numeric() != Numeric::Integer;
        if let (Some(left), Some(right), false) = (self.number(left), self.number(right), is_exact) {
            return Some(self.head(Head::Number(on_integers(term.op(), left, right)?)));
        }
        let numbers = [left, right].map(|value| match *self.head_of(value) {
            Head::Fraction(number) => Some(number),
            _ => self.number(value).map(Rational64::from),
        });
        // The logic knows of other values only that they have some order.
        let order = if let [Some(left), Some(right)] = numbers { left.cmp(&right) } else { left.cmp(&right) };
        let result = match (term.op(), numbers) {
            (Op::Le, _) => return Some(truth(order.is_le())),
            (Op::Lt, _) => return Some(truth(order.is_lt())),
            (Op::Add, [left, right]) => left?.checked_add(&right?),
            (Op::Sub, [left, right]) => left?.checked_sub(&right?),
            (Op::Mul, [left, right]) => left?.checked_mul(&right?),
            (Op::Divide, [left, right]) => left?.checked_div(&right?),
            _ => None,
        };
        Some(self.rational(result?))
    }
}

fn on_integers(op: &Op, left: i64, right: i64) -> Option<i64> {
    match op {
        Op::Le => Some(i64::from(left <= right)),
        Op::Lt => Some(i64::from(left < right)),
        Op::Add => left.checked_add(right),
        Op::Sub => left.checked_sub(right),
        Op::Mul => left.checked_mul(right),
        Op::Quot => left.checked_div(right),
        Op::Rem => left.checked_rem(right),
        Op::Div | Op::Divide => left.checked_div(right).map(|_| Integer::div_floor(&left, &right)),
        Op::Mod => left.checked_div(right).map(|_| left.mod_floor(&right)),
        _ => None,
    }
}
