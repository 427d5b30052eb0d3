//! The primitives, as GHC computes them.

use super::arithmetic::arithmetic;
use super::compare::is_comparison;
use super::{Eval, Machine, Number, Stop, Thunk, Value};
use crate::collection::CollectionOp::{self, *};
use crate::core::{ConId, DataId, Prim, Program};
use crate::source::Span;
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
            (Running, []) => true,
            (Discarded, []) => {
                self.inputs.is_discarded = true;
                true
            }
            (Convert | PleUnfold | Unknown | Cast, [a]) => return self.force(a),
            (Error, _) => return Err(Stop::Error(span)),
            (Undefined, _) => return Err(Stop::Undefined(span)),
            (Collection(MapSelect), [map, key]) => {
                let (entries, key) = (self.entries(map)?, self.key(key)?);
                return self.force(entries.get(&key).ok_or(Stop::Unknown)?);
            }
            (Collection(MapStore), [map, key, value]) => {
                let mut entries = self.entries(map)?;
                entries.insert(self.key(key)?, value.clone());
                return Ok(Value::Map(Rc::new(entries)));
            }
            (Negate | Abs | Signum | Add | Sub | Mul | Divide | Div | Mod | Quot | Rem, [a, ..]) => {
                let (a, b) = (self.number(a)?, self.number(&args[args.len() - 1])?);
                return arithmetic(prim, &a, &b, span).map(Value::Number);
            }
            (Collection(op), _) => return self.collection(op, args),
            _ => return Err(Stop::Unknown),
        };
        Ok(self.truth(holds))
    }

    fn operand(&mut self, thunk: &Thunk<'p>) -> Eval<bool> {
        self.undecided += 1;
        let value = self.force(thunk);
        self.undecided -= 1;
        Ok(value?.is_true())
    }

    pub(super) fn number(&mut self, thunk: &Thunk<'p>) -> Eval<Number> {
        if let Value::Number(number) = self.force(thunk)? { Ok(number) } else { Err(Stop::Unknown) }
    }

    fn collection(&mut self, op: CollectionOp, args: &[Thunk<'p>]) -> Eval<Value<'p>> {
        let counts = |this: &mut Self, thunk| {
            if let Value::Counts(counts) = this.force(thunk)? { Ok(counts) } else { Err(Stop::Unknown) }
        };
        let entries: Vec<_> = match (op, args) {
            (SetEmpty | BagEmpty, _) => Vec::new(),
            (SetSingleton, [element]) => vec![(self.key(element)?, 1)],
            (BagSingleton, [element, count]) => {
                vec![(self.key(element)?, self.number(count)?.as_i64().ok_or(Stop::Unknown)?)]
            }
            (SetMember, [element, all]) | (BagCount, [all, element]) => {
                let count = counts(self, all)?.get(&self.key(element)?).copied().unwrap_or(0);
                return Ok(if op == SetMember { self.truth(count > 0) } else { Value::Number(count.into()) });
            }
            (
                SetUnion | SetIntersection | SetDifference | SetSubset | BagUnion | BagUnionMax | BagInterMin
                | BagSubset,
                [a, b],
            ) => {
                let a = counts(self, a)?;
                // These do not look at the second set when the first is empty.
                let is_settled = a.is_empty() && matches!(op, SetIntersection | SetDifference | SetSubset);
                let b = if is_settled { a.clone() } else { counts(self, b)? };
                let both =
                    a.keys().chain(b.keys()).map(|key| (key, *a.get(key).unwrap_or(&0), *b.get(key).unwrap_or(&0)));
                if matches!(op, SetSubset | BagSubset) {
                    return Ok(self.truth(both.into_iter().all(|(_, left, right)| left <= right)));
                }
                let count = |left: i64, right: i64| match op {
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

/// The types that we cannot see into.
pub(super) fn approximate_types(program: &Program) -> Vec<DataId> {
    let is_guessed = program.modules.iter().flat_map(|module| &module.globals).any(|it| !it.marks.doubts.is_empty());
    let is_approximate = |data: &crate::core::Data| data.approximate && (data.name != "UnknownType" || is_guessed);
    program.data_ids().filter(|&id| is_approximate(program.data(id))).collect()
}
