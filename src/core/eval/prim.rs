//! The primitives, as GHC computes them.

use super::{Eval, Machine, Stop, Thunk, Value};
use crate::core::{ConId, Prim};
use crate::source::Span;
use num_integer::Integer;
use num_rational::Rational64;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, Signed, Zero};
use std::cmp::Ordering;
use std::rc::Rc;

impl<'p> Machine<'p> {
    fn truth(&self, holds: bool) -> Value<'p> {
        Value::Con(ConId(self.program.known.bool, u32::from(holds)), Rc::new([]))
    }

    pub(super) fn prim(&mut self, prim: Prim, args: &[Thunk<'p>], span: Span) -> Eval<Value<'p>> {
        use Prim::*;
        let holds = match (prim, args) {
            (Not, [a]) => !self.force(a)?.is_true(),
            // Where the left operand waits for a hole, the right one may decide alone.
            (And | Or | Implies, [a, b]) => match self.force(a).map(|left| left.is_true()) {
                Ok(left) if left == (prim == Or) => prim != And,
                Ok(_) => return self.force(b),
                Err(Stop::Need(_)) if self.force(b).is_ok_and(|right| right.is_true() == (prim != And)) => prim != And,
                Err(stop) => return Err(stop),
            },
            (Eq | Iff | Ne | Lt | Le | Gt | Ge | Compare | Max | Min, [a, b]) => {
                let order = self.compare(a, b)?;
                match prim {
                    Compare => {
                        return Ok(Value::Con(
                            ConId(self.program.known.ordering, (order as i32 + 1) as u32),
                            Rc::new([]),
                        ));
                    }
                    Max | Min => return self.force(if order.is_le() == (prim == Max) { b } else { a }),
                    Ne => order.is_ne(),
                    Lt => order.is_lt(),
                    Le => order.is_le(),
                    Gt => order.is_gt(),
                    Ge => order.is_ge(),
                    _ => order.is_eq(),
                }
            }
            (Convert | PleUnfold, [a]) => return self.force(a),
            (Error, _) => return Err(Stop::Error(span)),
            (Negate | Abs | Signum | Add | Sub | Mul | Divide | Div | Mod | Quot | Rem, [a, ..]) => {
                let (a, b) = (self.number(a)?, self.number(&args[args.len() - 1])?);
                return arithmetic(prim, a, b, span).map(Value::Number);
            }
            _ => return self.collection(prim, args),
        };
        Ok(self.truth(holds))
    }

    fn number(&mut self, thunk: &Thunk<'p>) -> Eval<Rational64> {
        if let Value::Number(number) = self.force(thunk)? { Ok(number) } else { Err(Stop::Unknown) }
    }

    /// As derived instances compare: by constructor, then field by field.
    fn compare(&mut self, left: &Thunk<'p>, right: &Thunk<'p>) -> Eval<Ordering> {
        self.deeper(|this| match (this.force(left)?, this.force(right)?) {
            (Value::Number(a), Value::Number(b)) => Ok(a.cmp(&b)),
            (Value::Counts(a), Value::Counts(b)) => Ok(a.cmp(&b)),
            (Value::Con(a, xs), Value::Con(b, ys)) => xs
                .iter()
                .zip(ys.iter())
                .try_fold(a.cmp(&b), |order, (x, y)| if order.is_eq() { this.compare(x, y) } else { Ok(order) }),
            _ => Err(Stop::Unknown),
        })
    }

    fn collection(&mut self, prim: Prim, args: &[Thunk<'p>]) -> Eval<Value<'p>> {
        use Prim::*;
        let counts = |this: &mut Self, thunk| {
            if let Value::Counts(own) = this.force(thunk)? { Ok(own) } else { Err(Stop::Unknown) }
        };
        let entries: Vec<_> = match (prim, args) {
            (SetEmpty | BagEmpty, _) => Vec::new(),
            (SetSingleton, [element]) => vec![(self.ground(element)?, 1)],
            (BagSingleton, [element, count]) => vec![(self.ground(element)?, self.number(count)?.to_integer())],
            (SetMember, [element, all]) | (BagCount, [all, element]) => {
                let count = counts(self, all)?.get(&self.ground(element)?).copied().unwrap_or(0);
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
