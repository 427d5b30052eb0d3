//! Numbers as GHC computes them, but for `Double` and `Float`, which are exact here.

use super::containers::built;
use super::{Eval, Machine, Number, Stop, Thunk, Value};
use crate::core::{Beyond, Bounds, DataId, Prim, Program, Repr, Type};
use crate::source::Span;
use num_integer::Integer;

/// A larger product is not computed, as repeated squaring would fill the memory.
const MOST_BITS: u64 = 4096;

/// Whether the type has this value, in GHC too. The surrogates and the characters after them are left out.
pub fn has_number(program: &Program, id: DataId, number: &Number) -> bool {
    match (program.data(id).repr, program.bounds_of(id)) {
        // A larger one would be rounded at `Double`.
        (Repr::Real, _) => number.abs() < (1 << 48).into(),
        _ if id == program.known.char => number.as_i64().is_some_and(|code| (0..0xd800).contains(&code)),
        (Repr::Int, bounds) => number.is_integer() && bounds.is_none_or(|bounds| is_within(&bounds, number)),
        _ => false,
    }
}

fn is_within(bounds: &Bounds, number: &Number) -> bool {
    match number.as_i64().map(i128::from) {
        Some(small) => bounds.low <= small && bounds.high.is_none_or(|high| small <= high),
        None => bounds.has(number.exact().numer()),
    }
}

fn divided<T: Integer>(prim: Prim, x: T, y: T) -> T {
    match prim {
        Prim::Div => x.div_floor(&y),
        Prim::Mod => x.mod_floor(&y),
        Prim::Quot => x / y,
        _ => x % y,
    }
}

pub(super) fn arithmetic(prim: Prim, a: &Number, b: &Number, span: Span) -> Eval<Number> {
    let result = match prim {
        _ if a.excess_bits() + b.excess_bits() > MOST_BITS => None,
        Prim::Add => Some(a.plus(b)),
        Prim::Sub => Some(a.minus(b)),
        Prim::Mul => Some(a.times(b)),
        Prim::Negate => Some(a.negated()),
        Prim::Abs => Some(a.abs()),
        Prim::Signum => Some(a.signum()),
        // At `Double` it gives infinity, which is neither a crash nor a real.
        Prim::Divide => a.over(b),
        _ if b.is_zero() => return Err(Stop::DivisionByZero(span)),
        _ if !a.is_integer() || !b.is_integer() => None,
        _ => Some(match a.as_i64().zip(b.as_i64()) {
            Some((x, y)) => divided(prim, x, y).into(),
            None => divided(prim, a.exact().to_integer(), b.exact().to_integer()).into(),
        }),
    };
    result.ok_or(Stop::Unknown)
}

impl<'p> Machine<'p> {
    /// What becomes of the exact result of a primitive, at a type with these bounds.
    pub(super) fn fitted(&self, value: Value<'p>, prim: Prim, bounds: &Bounds, span: Span) -> Eval<Value<'p>> {
        let number = match &value {
            Value::Number(number) if !is_within(bounds, number) => number,
            _ => return Ok(value),
        };
        let is_checked = |module: &&std::sync::Arc<crate::core::Module>| module.options.overflow && !module.library;
        match bounds.beyond {
            Beyond::Wraps if !matches!(prim, Prim::Div | Prim::Quot) => {
                Ok(Value::Number(bounds.wrapped(number.exact().numer()).into()))
            }
            Beyond::Overflows if self.program.modules.iter().filter(is_checked).all(|it| it.file != span.file) => {
                Err(Stop::Unknown)
            }
            _ => Err(Stop::OutOfRange(span)),
        }
    }

    /// The functions on numbers that have no code. The function gives a `result`, and rounds to the last of `types`.
    pub(super) fn on_numbers(
        &mut self,
        name: &str,
        args: &[Thunk<'p>],
        types: &[Type],
        result: &Type,
    ) -> Eval<Value<'p>> {
        let (x, y) = (self.number(&args[0])?, self.number(&args[args.len() - 1])?);
        let whole = match name {
            "_both" => return Ok(Value::Number((x.exact().to_integer() & y.exact().to_integer()).into())),
            "numerator" => return Ok(Value::Number(x.exact().numer().clone().into())),
            "denominator" => return Ok(Value::Number(x.exact().denom().clone().into())),
            "_floor" => return Ok(Value::Number(x.floor())),
            "floor" => x.floor(),
            "ceiling" => x.negated().floor().negated(),
            "round" if *x.exact().denom() != 2.into() => x.exact().round().into(),
            // A half goes to the even neighbour.
            "round" => x.floor().plus(&i64::from(x.floor().exact().numer().is_odd()).into()),
            _ => x.truncated(),
        };
        let target = types.last().and_then(Type::as_data).ok_or(Stop::Unknown)?.0;
        match name {
            _ if !has_number(self.program, target, &whole) => Err(Stop::Unknown),
            "properFraction" => built(result, 0, &[whole.clone(), x.minus(&whole)].map(Value::Number).map(Thunk::done)),
            _ => Ok(Value::Number(whole)),
        }
    }
}
