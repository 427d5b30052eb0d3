//! Equality and order. Hand-written instances decide both in code, and the order in refinements too.

use super::{Env, Eval, Ground, Machine, Stop, Thunk, Value};
use crate::core::{ConId, DataId, Def, Expr, GlobalId, Prim, Program, Repr, Type};
use crate::source::Span;
use std::cmp::Ordering;
use std::rc::Rc;

/// A type whose `==` or `compare`, which is `method`, is written by hand.
pub(super) struct Handwritten {
    data: DataId,
    prim: Prim,
    method: GlobalId,
}

pub(super) fn handwritten(program: &Program) -> Vec<Handwritten> {
    let instances = program.modules.iter().flat_map(|module| &module.instances);
    let each = instances.filter(|instance| !instance.builtin).filter_map(|instance| {
        let (data, _) = instance.head.first()?.as_data()?;
        program.class(instance.class).methods.iter().find_map(|&method| match program.global(method).def {
            Def::Method { prim: Some(prim @ (Prim::Eq | Prim::Compare)), .. } => {
                Some(Handwritten { data, prim, method })
            }
            _ => None,
        })
    });
    each.collect()
}

pub(super) fn is_comparison(prim: Prim) -> bool {
    use Prim::*;
    matches!(prim, Eq | Ne | Lt | Le | Gt | Ge | Compare | Max | Min)
}

impl<'p> Machine<'p> {
    pub(super) fn comparison(&mut self, prim: Prim, args: &[Thunk<'p>], in_code: bool) -> Eval<Value<'p>> {
        use Prim::*;
        let [a, b] = args else { return Err(Stop::Unknown) };
        // The logic's equality is its own. Its order on a type is whatever the instance says.
        let method = if matches!(prim, Eq | Ne | Iff) { in_code.then_some(Eq) } else { Some(Compare) };
        let order = self.compare(a, b, method)?;
        Ok(self.truth(match prim {
            Compare => {
                return Ok(Value::Con(ConId(self.program.known.ordering, (order as i32 + 1) as u32), Rc::new([])));
            }
            Max | Min => return self.force(if order.is_le() == (prim == Max) { b } else { a }),
            Ne => order.is_ne(),
            Lt => order.is_lt(),
            Le => order.is_le(),
            Gt => order.is_gt(),
            Ge => order.is_ge(),
            _ => order.is_eq(),
        }))
    }

    /// As derived instances compare: by constructor, then field by field. Where the user wrote `method`, that decides.
    fn compare(&mut self, left: &Thunk<'p>, right: &Thunk<'p>, method: Option<Prim>) -> Eval<Ordering> {
        if method.is_none() && Rc::ptr_eq(&left.0, &right.0) {
            return Ok(Ordering::Equal);
        }
        // A number that is not chosen yet is best chosen knowing the other side.
        for (side, other) in [(right, left), (left, right)] {
            if let Some(hole) = self.empty_hole(side)
                && matches!(self.repr(&self.inputs.types[hole]), Some(Repr::Int | Repr::Real))
            {
                let number = self.number(other)?;
                self.inputs.comparisons.push((hole, number));
                break;
            }
        }
        self.deeper(|this| match (this.force(left)?, this.force(right)?) {
            (Value::Number(a), Value::Number(b)) => Ok(a.cmp(&b)),
            (Value::Counts(a), Value::Counts(b)) => Ok(a.cmp(&b)),
            (Value::Map(_), Value::Map(_)) => Ok(this.key(left)?.cmp(&this.key(right)?)),
            (Value::Con(a, xs), Value::Con(b, ys)) => {
                match this
                    .comparisons
                    .iter()
                    .find(|comparison| comparison.data == a.0 && Some(comparison.prim) == method)
                {
                    Some(&Handwritten { data, prim, method }) if this.program.data(data).params.is_empty() => {
                        let args = vec![left.clone(), right.clone()];
                        match this.call(method, &[Type::data(data, [])], Span::default(), args)? {
                            Value::Con(ConId(_, index), _) if prim == Prim::Compare => Ok(index.cmp(&1)),
                            equal => Ok(equal.is_true().cmp(&true)),
                        }
                    }
                    Some(_) => Err(Stop::Unknown),
                    None => xs.iter().zip(ys.iter()).try_fold(a.cmp(&b), |order, (x, y)| {
                        if order.is_eq() { this.compare(x, y, method) } else { Ok(order) }
                    }),
                }
            }
            _ => Err(Stop::Unknown),
        })
    }

    /// The value in full, if its own order is the order of `Ground`, as an element of a set or a key of a map needs.
    pub(super) fn key(&mut self, thunk: &Thunk<'p>) -> Eval<Ground> {
        // A comparison need not look at all of a key, but every key is evaluated.
        self.force(thunk)?;
        let key =
            self.ground(thunk).map_err(|stop| if matches!(stop, Stop::Need(_)) { stop } else { Stop::Unknown })?;
        if self.comparisons.is_empty() || self.is_derived(&key) { Ok(key) } else { Err(Stop::Unknown) }
    }

    fn is_derived(&self, value: &Ground) -> bool {
        match value {
            Ground::Con(con, fields) => {
                self.comparisons.iter().all(|comparison| comparison.data != con.0)
                    && fields.iter().all(|field| self.is_derived(field))
            }
            Ground::Map(entries) => entries.iter().all(|entry| self.is_derived(&entry.1)),
            _ => true,
        }
    }

    /// The holes of the arguments on which the two sides of an equation are tried, if they are functions.
    pub fn trial(&mut self, sides: &[Expr], env: &Env<'p>) -> Vec<usize> {
        let ty = env.resolve(&sides[0].ty);
        // Places that no expression has, one for each argument.
        let place = |index| Span { start: u32::MAX - index, ..sides[0].span };
        (0..).zip(ty.uncurry().0).map(|(index, ty)| self.inputs.probe(place(index), ty)).collect()
    }

    /// An equation between functions is false if they differ somewhere. It is never seen to be true.
    pub(super) fn tell_apart(&mut self, sides: &'p [Expr], env: &Env<'p>) -> Eval<Value<'p>> {
        let args: Vec<Thunk> = self.trial(sides, env).into_iter().map(Thunk::hole).collect();
        let [left, right] = [0, 1].map(|side| self.delay(&sides[side], env).applied(args.clone()));
        if self.compare(&left, &right, None)?.is_eq() { Err(Stop::Unknown) } else { Ok(self.truth(false)) }
    }
}
