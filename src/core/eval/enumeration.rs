//! `Enum`, `Bounded` and `show`, at the integer types, at `Char`, and where they are derived for constants.

use super::value::Callee;
use super::{Eval, Machine, Stop, Thunk, Value};
use crate::core::{ConId, DataId, GlobalId, Repr, Type};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// Positions go no further from zero, so that no step between them overflows.
const FARTHEST: i128 = 1 << 120;

/// The values of a type, by their positions.
struct Values {
    data: DataId,
    has_constructors: bool,
    positions: RangeInclusive<i128>,
}

impl Values {
    fn at<'p>(&self, position: i128) -> Eval<Value<'p>> {
        match self.has_constructors {
            _ if position.abs() >= FARTHEST => Err(Stop::Unknown),
            true => Ok(Value::Con(ConId(self.data, position as u32), Rc::new([]))),
            false => Ok(Value::Number(BigInt::from(position).into())),
        }
    }
}

impl<'p> Machine<'p> {
    fn values_of(&self, ty: &Type) -> Option<Values> {
        let (id, _) = ty.as_data()?;
        let (data, bounds) = (self.program.data(id), self.program.bounds_of(id));
        let count = data.constructors.len() as i128;
        let positions = match (data.repr, bounds) {
            _ if id == self.program.known.char => 0..=i128::from(u32::from(char::MAX)),
            (_, Some(bounds)) => bounds.low..=bounds.high.unwrap_or(4 * FARTHEST),
            (Repr::Int, None) if self.program.module(id.0).embedded => -4 * FARTHEST..=4 * FARTHEST,
            _ if count > 0 && data.constructors.iter().all(|con| con.fields.is_empty()) => 0..=count - 1,
            _ => return None,
        };
        Some(Values { data: id, has_constructors: count > 0, positions })
    }

    fn position(&mut self, value: &Thunk<'p>) -> Eval<i128> {
        let position = match self.force(value)? {
            Value::Number(number) => number.exact().to_integer().to_i128(),
            Value::Con(con, _) => Some(con.1.into()),
            _ => None,
        };
        position.filter(|position| position.abs() < FARTHEST).ok_or(Stop::Unknown)
    }

    pub(super) fn on_enumerable(&mut self, method: GlobalId, ty: &Type, args: &[Thunk<'p>]) -> Eval<Value<'p>> {
        let (values, global) = (self.values_of(ty).ok_or(Stop::Unknown)?, self.program.global(method));
        let checked = |position| match values.positions.contains(&position) {
            true => values.at(position),
            false => Err(Stop::OutOfRange(global.span)),
        };
        let positions = args.iter().map(|arg| self.position(arg)).collect::<Eval<Vec<i128>>>()?;
        let (first, step, last) = match (global.name.as_str(), &positions[..]) {
            ("minBound", _) => return values.at(*values.positions.start()),
            ("maxBound", _) => return values.at(*values.positions.end()),
            ("succ", [position]) => return checked(position + 1),
            ("pred", [position]) => return checked(position - 1),
            ("toEnum", [position]) => return checked(*position),
            ("fromEnum", [position]) => return Ok(Value::Number(BigInt::from(*position).into())),
            ("show", [position]) if values.has_constructors => {
                let name = &self.program.data(values.data).constructors[*position as usize].name;
                return Ok(self.string(&if name.starts_with(':') { format!("({name})") } else { name.to_string() }));
            }
            ("show", [number]) if values.data != self.program.known.char => {
                return Ok(self.string(&number.to_string()));
            }
            ("enumFrom", &[first]) => (first, 1, None),
            ("enumFromTo", &[first, last]) => (first, 1, Some(last)),
            ("enumFromThen", &[first, next]) => (first, next - first, None),
            ("enumFromThenTo", &[first, next, last]) => (first, next - first, Some(last)),
            _ => return Err(Stop::Unknown),
        };
        let is_within = |position: i128| {
            let is_before = |last| if step < 0 { position >= last } else { position <= last };
            values.positions.contains(&position) && last.is_none_or(is_before)
        };
        let (moved, at) = (positions.len() - usize::from(last.is_some()), |place| values.at(place).map(Thunk::done));
        // Near the end the later arguments would leave the type, so what is left is listed here.
        if !is_within(first + moved as i128 * step) {
            let left = (0..moved as i128).map(|index| first + index * step).take_while(|place| is_within(*place));
            return Ok(self.list(left.map(at).collect::<Eval<Vec<_>>>()?.into_iter()));
        }
        let later = positions[..moved].iter().map(|place| place + step).chain(last).map(at);
        let again = Value::Function(Rc::new((Callee::Native(method, Rc::new([ty.clone()])), args.len(), Vec::new())));
        let rest = Thunk::done(again).applied(later.collect::<Eval<_>>()?);
        Ok(Value::Con(ConId(self.program.known.list, 1), Rc::new([at(first)?, rest])))
    }
}
