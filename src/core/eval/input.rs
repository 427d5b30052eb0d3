//! Partial inputs: trees of typed holes that a search fills as evaluation asks for them.

use super::value::Callee;
use super::{Eval, Ground, Stop, Thunk, Value};
use crate::core::{ConId, Type};
use num_rational::Rational64;
use std::rc::Rc;

#[derive(Clone)]
pub enum Fill {
    Number(Rational64),
    Con(ConId, Vec<usize>),
    /// The hole for the result at each argument that has been asked for.
    Table(Vec<(Ground, usize)>),
}

#[derive(Clone, Default)]
pub struct Inputs {
    pub types: Vec<Type>,
    pub fills: Vec<Option<Fill>>,
}

impl Inputs {
    pub fn add(&mut self, ty: Type) -> usize {
        self.fills.push(ty.as_fun().map(|_| Fill::Table(Vec::new())));
        self.types.push(ty);
        self.types.len() - 1
    }

    /// Forgets the holes that were added after there were `count`.
    pub fn truncate(&mut self, count: usize) {
        self.types.truncate(count);
        self.fills.truncate(count);
        for fill in &mut self.fills {
            if let Some(Fill::Table(entries)) = fill {
                entries.retain(|entry| entry.1 < count);
            }
        }
    }

    pub(super) fn value<'p>(&self, hole: usize) -> Eval<Value<'p>> {
        Ok(match self.fills[hole].as_ref().ok_or(Stop::Need(hole))? {
            Fill::Number(number) => Value::Number(*number),
            Fill::Con(con, fields) => Value::Con(*con, fields.iter().map(|&field| Thunk::hole(field)).collect()),
            Fill::Table(_) => Value::Function(Rc::new((Callee::Table(hole), 1, Vec::new()))),
        })
    }

    pub(super) fn entry(&mut self, table: usize, key: Ground) -> Eval<usize> {
        let (next, result) = (self.types.len(), self.types[table].as_fun().ok_or(Stop::Unknown)?.1.clone());
        let Some(Fill::Table(entries)) = &mut self.fills[table] else { return Err(Stop::Unknown) };
        if let Some(entry) = entries.iter().find(|entry| entry.0 == key) {
            return Ok(entry.1);
        }
        entries.push((key, next));
        Ok(self.add(result))
    }

    /// The input at a hole, or the first hole in it that is empty. A function that was never called gets one result.
    pub fn ground(&mut self, hole: usize) -> Eval<Ground> {
        Ok(match self.fills[hole].clone().ok_or(Stop::Need(hole))? {
            Fill::Number(number) => Ground::Number(number),
            Fill::Con(con, fields) => {
                Ground::Con(con, fields.into_iter().map(|field| self.ground(field)).collect::<Eval<_>>()?)
            }
            Fill::Table(entries) if entries.is_empty() => {
                self.entry(hole, Ground::Table(Vec::new()))?;
                return self.ground(hole);
            }
            Fill::Table(entries) => Ground::Table(
                entries.into_iter().map(|(key, result)| Ok((key, self.ground(result)?))).collect::<Eval<_>>()?,
            ),
        })
    }
}
