//! Exact fractions, which take no allocation while they are small.

use num_bigint::BigInt;
use num_rational::{BigRational, Rational64};
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;
use std::rc::Rc;

/// It is `Small` whenever both its parts fit, and the least `i64`, which has no negation, does not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Small(Rational64),
    Large(Rc<BigRational>),
}

impl From<i64> for Number {
    fn from(value: i64) -> Number {
        if value == i64::MIN { BigInt::from(value).into() } else { Number::Small(value.into()) }
    }
}

impl From<char> for Number {
    fn from(c: char) -> Number {
        i64::from(u32::from(c)).into()
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Number {
        BigRational::from(value).into()
    }
}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Number {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(numer), Some(denom)) if numer != i64::MIN => Number::Small(Rational64::new_raw(numer, denom)),
            _ => Number::Large(Rc::new(value)),
        }
    }
}

impl Number {
    pub fn exact(&self) -> BigRational {
        match self {
            Number::Small(small) => BigRational::new_raw((*small.numer()).into(), (*small.denom()).into()),
            Number::Large(large) => (**large).clone(),
        }
    }

    /// Its value, if it is a small integer.
    pub fn as_i64(&self) -> Option<i64> {
        if let Number::Small(small) = self { small.is_integer().then(|| *small.numer()) } else { None }
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Number::Small(small) => small.is_integer(),
            Number::Large(large) => large.is_integer(),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Number::Small(small) if small.is_zero())
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Number::Small(small) => small.is_negative(),
            Number::Large(large) => large.is_negative(),
        }
    }

    /// About how many bits it takes, beyond those of a small number.
    pub fn excess_bits(&self) -> u64 {
        if let Number::Large(large) = self { large.numer().bits() + large.denom().bits() } else { 0 }
    }

    pub fn abs(&self) -> Number {
        if self.is_negative() { self.negated() } else { self.clone() }
    }

    pub fn negated(&self) -> Number {
        Number::from(0).minus(self)
    }

    pub fn signum(&self) -> Number {
        (self.cmp(&0.into()) as i64).into()
    }

    pub fn floor(&self) -> Number {
        if self.is_integer() { self.clone() } else { self.exact().floor().into() }
    }

    pub fn truncated(&self) -> Number {
        if self.is_negative() { self.negated().floor().negated() } else { self.floor() }
    }

    pub fn plus(&self, other: &Number) -> Number {
        let quick = self.as_i64().zip(other.as_i64()).and_then(|(x, y)| x.checked_add(y));
        quick.map_or_else(|| self.combined(other, CheckedAdd::checked_add, |x, y| x + y), Number::from)
    }

    pub fn minus(&self, other: &Number) -> Number {
        let quick = self.as_i64().zip(other.as_i64()).and_then(|(x, y)| x.checked_sub(y));
        quick.map_or_else(|| self.combined(other, CheckedSub::checked_sub, |x, y| x - y), Number::from)
    }

    pub fn times(&self, other: &Number) -> Number {
        self.combined(other, CheckedMul::checked_mul, |x, y| x * y)
    }

    pub fn over(&self, other: &Number) -> Option<Number> {
        (!other.is_zero()).then(|| self.combined(other, CheckedDiv::checked_div, |x, y| x / y))
    }

    fn combined(
        &self,
        other: &Number,
        small: fn(&Rational64, &Rational64) -> Option<Rational64>,
        large: fn(BigRational, BigRational) -> BigRational,
    ) -> Number {
        if let (Number::Small(x), Number::Small(y)) = (self, other)
            && let Some(result) = small(x, y).filter(|result| *result.numer() != i64::MIN)
        {
            return Number::Small(result);
        }
        large(self.exact(), other.exact()).into()
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Number) -> Ordering {
        match (self, other) {
            (Number::Small(x), Number::Small(y)) => x.cmp(y),
            _ => self.exact().cmp(&other.exact()),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::fmt::Display for Number {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.exact().fmt(f)
    }
}
