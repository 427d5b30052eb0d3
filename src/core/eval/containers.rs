//! The functions that the library's sets and maps are written with, as GHC computes them.

use super::value::Entries;
use super::{Eval, Ground, Machine, Stop, Thunk, Value};
use crate::core::{ConId, Type};
use std::rc::Rc;

/// A value of `ty` with the constructor at this position.
pub(super) fn built<'p>(ty: &Type, index: u32, fields: &[Thunk<'p>]) -> Eval<Value<'p>> {
    Ok(Value::Con(ConId(ty.as_data().ok_or(Stop::Unknown)?.0, index), fields.into()))
}

impl<'p> Machine<'p> {
    pub(super) fn entries(&mut self, map: &Thunk<'p>) -> Eval<Entries<'p>> {
        let Value::Map(entries) = self.force(map)? else { return Err(Stop::Unknown) };
        self.fuel = self.fuel.saturating_sub(entries.len() as u64);
        Ok((*entries).clone())
    }

    pub(super) fn fields(&mut self, value: &Thunk<'p>) -> Eval<Rc<[Thunk<'p>]>> {
        if let Value::Con(_, fields) = self.force(value)? { Ok(fields) } else { Err(Stop::Unknown) }
    }

    pub(super) fn on_set(&mut self, name: &str, arg: &Thunk<'p>) -> Eval<Value<'p>> {
        if name == "_of" {
            let keys = self.elements(arg)?.into_iter().map(|element| Ok((self.key(&element)?, 1)));
            return Ok(Value::Counts(Rc::new(keys.collect::<Eval<_>>()?)));
        }
        let Value::Counts(counts) = self.force(arg)? else { return Err(Stop::Unknown) };
        Ok(match name {
            "toList" => self.list(counts.keys().map(Ground::thunk)),
            _ => Value::Number(counts.values().fold(0, |sum: i64, count| sum.saturating_add(*count)).into()),
        })
    }

    /// The function gives a `result`.
    pub(super) fn on_map(&mut self, name: &str, args: &[Thunk<'p>], result: &Type) -> Eval<Value<'p>> {
        let mut all = Entries::new();
        match (name, args) {
            ("entriesOf", [map]) => {
                let pair = result.as_data().and_then(|(_, args)| args.first()).ok_or(Stop::Unknown)?;
                let entries = self.entries(map)?.into_iter();
                let pairs = entries.map(|(key, value)| built(pair, 0, &[key.thunk(), value]).map(Thunk::done));
                return Ok(self.list(pairs.collect::<Eval<Vec<_>>>()?.into_iter()));
            }
            ("valueAt", [key, map]) => {
                let key = self.key(key)?;
                let value = self.entries(map)?.remove(&key);
                return built(result, u32::from(value.is_some()), value.as_slice());
            }
            ("mapOf", [pairs]) => {
                for pair in self.elements(pairs)? {
                    let fields = self.fields(&pair)?;
                    all.insert(self.key(&fields[0])?, fields[1].clone());
                }
            }
            ("changed", [key, new, map]) => {
                let key = self.key(key)?;
                all = self.entries(map)?;
                all.remove(&key);
                all.extend(self.fields(new)?.first().map(|value| (key, value.clone())));
            }
            _ => return Err(Stop::Unknown),
        }
        Ok(Value::Map(Rc::new(all)))
    }
}
