//! The primitives, as GHC computes them.

use super::compare::is_comparison;
use super::{Eval, Machine, Stop, Thunk, Value};
use crate::core::{ConId, DataId, Prim, Program, Repr};
use crate::source::Span;
use num_integer::Integer;
use num_rational::Rational64;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, Signed, Zero};
use std::rc::Rc;

impl<'p> Machine<'p> {
    pub(super) fn truth(&self, holds: bool) -> Value<'p> {
        Value::Con(ConId(self.program.known.bool, u32::from(holds)), Rc::new([]))
    }

    pub(super) fn prim(&mut self, prim: Prim, args: &[Thunk<'p>], span: Span) -> Eval<Value<'p>> {
        use Prim::*;
        let holds = match (prim, args) {
            (Not, [a]) => !self.force(a)?.is_true(),
            // Where the left operand waits for a hole, the right one may decide alone.
            (And | Or | Implies, [a, b]) => match self.operand(a) {
                Ok(left) if left == (prim == Or) => prim != And,
                Ok(_) => return self.force(b),
                Err(Stop::Need(_)) if self.operand(b) == Ok(prim != And) => prim != And,
                Err(stop) => return Err(stop),
            },
            _ if prim == Iff || is_comparison(prim) => return self.comparison(prim, args, false),
            // Any value will do for these, so they give what they give in GHC.
            (Unknown, []) => true,
            (Convert | PleUnfold | Unknown, [a]) => return self.force(a),
            (Error, _) => return Err(Stop::Error(span)),
            (Undefined, _) => return Err(Stop::Undefined(span)),
            (MapSelect, [map, key]) => {
                let (entries, key) = (self.entries(map)?, self.key(key)?);
                return self.force(entries.get(&key).ok_or(Stop::Unknown)?);
            }
            (MapStore, [map, key, value]) => {
                let mut entries = self.entries(map)?;
                entries.insert(self.key(key)?, value.clone());
                return Ok(Value::Map(Rc::new(entries)));
            }
            (Negate | Abs | Signum | Add | Sub | Mul | Divide | Div | Mod | Quot | Rem, [a, ..]) => {
                let (a, b) = (self.number(a)?, self.number(&args[args.len() - 1])?);
                return arithmetic(prim, a, b, span).map(Value::Number);
            }
            _ => return self.collection(prim, args),
        };
        Ok(self.truth(holds))
    }

    fn operand(&mut self, thunk: &Thunk<'p>) -> Eval<bool> {
        self.undecided += 1;
        let value = self.force(thunk);
        self.undecided -= 1;
        Ok(value?.is_true())
    }

    pub(super) fn number(&mut self, thunk: &Thunk<'p>) -> Eval<Rational64> {
        if let Value::Number(number) = self.force(thunk)? { Ok(number) } else { Err(Stop::Unknown) }
    }

    fn collection(&mut self, prim: Prim, args: &[Thunk<'p>]) -> Eval<Value<'p>> {
        use Prim::*;
        let counts = |this: &mut Self, thunk| {
            if let Value::Counts(own) = this.force(thunk)? { Ok(own) } else { Err(Stop::Unknown) }
        };
        let entries: Vec<_> = match (prim, args) {
            (SetEmpty | BagEmpty, _) => Vec::new(),
            (SetSingleton, [element]) => vec![(self.key(element)?, 1)],
            (BagSingleton, [element, count]) => vec![(self.key(element)?, self.number(count)?.to_integer())],
            (SetMember, [element, all]) | (BagCount, [all, element]) => {
                let count = counts(self, all)?.get(&self.key(element)?).copied().unwrap_or(0);
                return Ok(if prim == SetMember { self.truth(count > 0) } else { Value::Number(count.into()) });
            }
            (
                SetUnion | SetIntersection | SetDifference | SetSubset | BagUnion | BagUnionMax | BagInterMin
                | BagSubset,
                [a, b],
            ) => {
                let (a, b) = (counts(self, a)?, counts(self, b)?);
                let both =
                    a.keys().chain(b.keys()).map(|key| (key, *a.get(key).unwrap_or(&0), *b.get(key).unwrap_or(&0)));
                if matches!(prim, SetSubset | BagSubset) {
                    return Ok(self.truth(both.into_iter().all(|(_, left, right)| left <= right)));
                }
                let count = |left: i64, right: i64| match prim {
                    BagUnion => left.saturating_add(right),
                    SetDifference => left - right,
                    SetUnion | BagUnionMax => left.max(right),
                    _ => left.min(right),
                };
                both.map(|(key, left, right)| (key.clone(), count(left, right))).collect()
            }
            _ => return Err(Stop::Unknown),
        };
        Ok(Value::Counts(Rc::new(entries.into_iter().filter(|entry| entry.1 > 0).collect())))
    }
}

/// Whether the type has this value, in GHC too. The surrogates and the characters after them are left out.
pub fn has_number(program: &Program, id: DataId, number: Rational64) -> bool {
    let data = program.data(id);
    match data.repr {
        Repr::Real => true,
        Repr::Int if number.is_integer() => {
            let bits = data.name.trim_start_matches(char::is_alphabetic).parse::<u32>().unwrap_or(64).clamp(1, 64);
            let range = match data.name.as_str() {
                _ if id == program.known.char => 0..0xd800,
                name if name.starts_with("Int") => -(1_i128 << (bits - 1))..1 << (bits - 1),
                _ => 0..1 << bits,
            };
            range.contains(&i128::from(number.to_integer())) && *number.numer() != i64::MIN
        }
        _ => false,
    }
}

/// The library's integer types that wrap around sooner than `Int`, or at zero, and the types that we cannot see into.
pub(super) fn narrow_types(program: &Program) -> Vec<DataId> {
    let is_guessed = program.modules.iter().flat_map(|module| &module.globals).any(|it| !it.marks.doubts.is_empty());
    let is_narrow = |id: &DataId| {
        let data = program.data(*id);
        data.repr == Repr::Int
            && !matches!(data.name.as_str(), "Int" | "Integer" | "Char")
            && program.module(id.0).library
            || data.approximate && (data.name != "UnknownType" || is_guessed)
    };
    program.data_ids().filter(is_narrow).collect()
}

fn arithmetic(prim: Prim, a: Rational64, b: Rational64, span: Span) -> Eval<Rational64> {
    let whole = (a.is_integer() && b.is_integer()).then(|| (*a.numer(), *b.numer()));
    let result = match (prim, whole) {
        (Prim::Add, Some((x, y))) => x.checked_add(y).map(Into::into),
        (Prim::Sub, Some((x, y))) => x.checked_sub(y).map(Into::into),
        (Prim::Add, _) => a.checked_add(&b),
        (Prim::Sub, _) => a.checked_sub(&b),
        (Prim::Mul, _) => a.checked_mul(&b),
        (Prim::Negate, _) => Some(-a),
        (Prim::Abs, _) => Some(a.abs()),
        (Prim::Signum, _) => Some(a.signum()),
        // At `Double` it gives infinity, which is neither a crash nor a real.
        (Prim::Divide, _) => a.checked_div(&b),
        _ if b.is_zero() => return Err(Stop::DivisionByZero(span)),
        (Prim::Div, Some((x, y))) => Some(Integer::div_floor(&x, &y).into()),
        (Prim::Mod, Some((x, y))) => Some(x.mod_floor(&y).into()),
        (Prim::Quot, Some((x, y))) => Some((x / y).into()),
        (Prim::Rem, Some((x, y))) => Some((x % y).into()),
        _ => None,
    };
    // The least number has no negation, and is kept out so that nothing overflows.
    result.filter(|number| *number.numer() != i64::MIN).ok_or(Stop::Unknown)
}
