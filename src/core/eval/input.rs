//! Partial inputs: trees of typed holes that a search fills as evaluation asks for them.

use super::value::{Callee, Entries, State};
use super::{Eval, Ground, Machine, Number, Stop, Thunk, Value};
use crate::core::{ConId, Repr, Type};
use crate::source::Span;
use std::collections::BTreeMap;
use std::rc::Rc;

/// The key of the one entry of a table that was never asked.
const ANYWHERE: Ground = Ground::Points(Vec::new());

#[derive(Clone)]
pub enum Fill {
    Number(Number),
    Con(ConId, Vec<usize>),
    /// A set, a bag or a map. Unless it is empty, the holes of a key, of its value if any, and of the rest.
    Collection(Vec<usize>),
    /// The hole for the result at each argument that has been asked for.
    Table(Vec<(Ground, usize)>),
}

/// Fills a hole during a run, or declines. It is told whether the run may get by without the hole.
pub type Chooser<'p> = Rc<dyn Fn(&mut Inputs, usize, bool) -> bool + 'p>;

#[derive(Clone, Default)]
pub struct Inputs {
    pub types: Vec<Type>,
    pub fills: Vec<Option<Fill>>,
    /// The holes of arguments on which the program's own functions are tried, each with the place that wants it.
    probes: Vec<(Span, usize)>,
    /// The tables whose results depend on their arguments by a refinement, and which so have no default.
    pub partial: Vec<usize>,
    /// The tables in whose argument this run has stopped.
    strict: Vec<usize>,
    /// The empty holes that this run has compared with a number.
    pub(super) comparisons: Vec<(usize, Number)>,
    /// Whether this run has met a false premise of a property.
    pub is_discarded: bool,
    /// The holes of what generators have drawn in this run.
    pub drawn: Vec<usize>,
}

impl Inputs {
    pub fn add(&mut self, ty: Type) -> usize {
        self.fills.push(ty.as_fun().map(|_| Fill::Table(Vec::new())));
        self.types.push(ty);
        self.types.len() - 1
    }

    /// Forgets what the last run has noted.
    pub fn start_run(&mut self) {
        self.partial.clear();
        self.strict.clear();
        self.comparisons.clear();
        self.is_discarded = false;
        self.drawn.clear();
    }

    pub fn compared_with(&self, hole: usize) -> Option<Number> {
        self.comparisons.iter().find(|comparison| comparison.0 == hole).map(|comparison| comparison.1.clone())
    }

    /// The same hole at each run, for a place and a type.
    pub fn probe(&mut self, place: Span, ty: &Type) -> usize {
        let known = self.probes.iter().find(|(probed, hole)| *probed == place && self.types[*hole] == *ty);
        known.map(|probe| probe.1).unwrap_or_else(|| {
            self.probes.push((place, self.types.len()));
            self.add(ty.clone())
        })
    }

    pub fn probes(&self) -> impl Iterator<Item = usize> {
        self.probes.iter().map(|probe| probe.1)
    }

    /// The holes directly below one.
    pub fn parts(&self, hole: usize) -> Vec<usize> {
        match &self.fills[hole] {
            Some(Fill::Con(_, parts) | Fill::Collection(parts)) => parts.clone(),
            Some(Fill::Table(entries)) => entries.iter().map(|entry| entry.1).collect(),
            Some(Fill::Number(_)) | None => Vec::new(),
        }
    }

    /// These holes and all below them, each before its parts.
    pub fn below(&self, roots: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let (mut all, mut next) = (Vec::from_iter(roots), 0);
        while let Some(&hole) = all.get(next) {
            all.extend(self.parts(hole));
            next += 1;
        }
        all
    }

    /// The arguments at which a table has been asked, each with the hole of its result.
    pub fn entries(&self, table: usize) -> Vec<(Ground, usize)> {
        let Some(Fill::Table(entries)) = &self.fills[table] else { return Vec::new() };
        entries.iter().filter(|entry| entry.0 != ANYWHERE).cloned().collect()
    }

    /// The hole of a table's result at the arguments that it does not list.
    pub fn default_entry(&mut self, table: usize) -> Eval<usize> {
        self.parts(table).first().copied().map_or_else(|| self.entry(table, ANYWHERE), Ok)
    }

    /// Forgets the holes that were added after there were `count`.
    pub fn truncate(&mut self, count: usize) {
        if count == self.types.len() {
            return;
        }
        self.types.truncate(count);
        self.fills.truncate(count);
        self.probes.retain(|probe| probe.1 < count);
        for fill in &mut self.fills {
            if let Some(Fill::Table(entries)) = fill {
                entries.retain(|entry| entry.1 < count);
            }
        }
    }

    fn entry(&mut self, table: usize, key: Ground) -> Eval<usize> {
        let (next, result) = (self.types.len(), self.types[table].as_fun().ok_or(Stop::Unknown)?.1.clone());
        let Some(Fill::Table(entries)) = &mut self.fills[table] else { return Err(Stop::Unknown) };
        if let Some(entry) = entries.iter().find(|entry| entry.0 == key) {
            return Ok(entry.1);
        }
        entries.push((key, next));
        Ok(self.add(result))
    }
}

impl<'p> Machine<'p> {
    fn fill_of(&mut self, hole: usize) -> Eval<&Fill> {
        if let (None, Some(choose)) = (&self.inputs.fills[hole], &self.chooser) {
            choose(&mut self.inputs, hole, self.undecided > 0);
        }
        self.inputs.fills[hole].as_ref().ok_or(Stop::Need(hole))
    }

    /// The hole that the thunk is, if that is empty.
    pub(super) fn empty_hole(&self, thunk: &Thunk<'p>) -> Option<usize> {
        if let State::Hole(hole) = *thunk.0.borrow() { self.inputs.fills[hole].is_none().then_some(hole) } else { None }
    }

    pub(super) fn input(&mut self, hole: usize) -> Eval<Value<'p>> {
        Ok(match self.fill_of(hole)? {
            Fill::Number(number) => Value::Number(number.clone()),
            Fill::Con(con, fields) => Value::Con(*con, fields.iter().map(|&field| Thunk::hole(field)).collect()),
            Fill::Table(_) => Value::Function(Rc::new((Callee::Table(hole), 1, Vec::new()))),
            Fill::Collection(_) => return self.collected(hole),
        })
    }

    pub(super) fn look_up(&mut self, table: usize, arg: &Thunk<'p>) -> Eval<Value<'p>> {
        // A table can be shown as a function that evaluates the outside of its argument, and no more.
        self.force(arg).inspect_err(|_| self.inputs.strict.push(table))?;
        let key = self.ground(arg).map_err(|stop| if matches!(stop, Stop::Need(_)) { stop } else { Stop::Unknown })?;
        let entry = self.inputs.entry(table, key)?;
        self.input(entry)
    }

    fn collected(&mut self, mut hole: usize) -> Eval<Value<'p>> {
        let (repr, mut counts, mut entries) = (self.repr(&self.inputs.types[hole]), BTreeMap::new(), Entries::new());
        while let Fill::Collection(parts) = self.fill_of(hole)?.clone()
            && let [key, ref value @ .., rest] = parts[..]
        {
            let key = self.key(&Thunk::hole(key))?;
            match value {
                [value] => _ = entries.entry(key).or_insert(Thunk::hole(*value)),
                _ if repr == Some(Repr::Bag) => *counts.entry(key).or_insert(0) += 1,
                _ => _ = counts.insert(key, 1),
            }
            hole = rest;
        }
        Ok(if repr == Some(Repr::Map) { Value::Map(Rc::new(entries)) } else { Value::Counts(Rc::new(counts)) })
    }

    /// The input at a hole, or the first hole in it that is empty. A function that was never called gets one result.
    pub fn whole_input(&mut self, hole: usize) -> Eval<Ground> {
        Ok(match self.inputs.fills[hole].clone().ok_or(Stop::Need(hole))? {
            Fill::Number(number) => Ground::Number(number),
            Fill::Con(con, fields) => {
                Ground::Con(con, fields.into_iter().map(|field| self.whole_input(field)).collect::<Eval<_>>()?)
            }
            Fill::Collection(_) => self.ground(&Thunk::hole(hole))?,
            Fill::Table(_) if self.inputs.partial.contains(&hole) => {
                Ground::Points(self.results(self.inputs.entries(hole))?)
            }
            Fill::Table(entries) if entries.is_empty() => {
                self.inputs.default_entry(hole)?;
                return self.whole_input(hole);
            }
            Fill::Table(entries) => {
                Ground::Table { entries: self.results(entries)?, strict: self.inputs.strict.contains(&hole) }
            }
        })
    }

    fn results(&mut self, entries: Vec<(Ground, usize)>) -> Eval<Vec<(Ground, Ground)>> {
        entries.into_iter().map(|(key, result)| Ok((key, self.whole_input(result)?))).collect()
    }
}
