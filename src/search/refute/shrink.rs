//! Making inputs smaller while they keep their fault.

use super::narrow::Narrower;
use crate::core::Type;
use crate::core::eval::{Fill, Ground, Inputs, Number, has_number};
use num_bigint::BigInt;
use num_traits::Signed;
use std::collections::BTreeSet;

const MOST_STEPS: u64 = 4_000_000;

/// New fills for some holes. An empty one gets its smallest value.
type Change = Vec<(usize, Option<Fill>)>;

impl Narrower<'_, '_> {
    /// Goes over the holes, outermost first, until no change makes the inputs smaller.
    pub fn shrink(&mut self) {
        let (stop_at, mut before) = (self.claim.fuel.steps + MOST_STEPS, None);
        while before.replace(self.size()) != Some(self.size()) {
            let holes = self.holes();
            let changes = self.renumberings(&self.claim.monitor.machine.inputs, &holes);
            self.adopt(changes, stop_at);
            self.shrink_each(stop_at, |_, inputs, _, hole| parts_of(inputs, hole));
            self.shrink_each(stop_at, Self::nearer);
        }
    }

    fn shrink_each(&mut self, stop_at: u64, changes: impl Fn(&Self, &Inputs, &[usize], usize) -> Vec<Change>) {
        let (mut holes, mut next) = (self.holes(), 0);
        while let Some(&hole) = holes.get(next) {
            match self.adopt(changes(self, &self.claim.monitor.machine.inputs, &holes, hole), stop_at) {
                true => holes = self.holes(),
                false => next += 1,
            }
        }
    }

    /// Makes the first change that keeps the fault and makes the inputs smaller.
    fn adopt(&mut self, changes: Vec<Change>, stop_at: u64) -> bool {
        let size = self.size();
        changes.into_iter().any(|change| {
            self.claim.fuel.steps < stop_at
                && self.fits(&change)
                && self.attempt(|this| {
                    change.into_iter().for_each(|(hole, fill)| this.inputs().fills[hole] = fill);
                    this.replay() && this.size() < size
                })
        })
    }

    fn holes(&self) -> Vec<usize> {
        let inputs = &self.claim.monitor.machine.inputs;
        inputs.below(self.claim.entry.roots(inputs))
    }

    /// The number that a hole's numbers shrink towards.
    fn origin(&self, hole: usize) -> Number {
        let machine = &self.claim.monitor.machine;
        let is_char = machine.inputs.types[hole].as_data().is_some_and(|(id, _)| id == machine.program.known.char);
        i64::from(if is_char { b'a' } else { 0 }).into()
    }

    /// How many parts the inputs have, how many fractions and negative numbers, and how far these are from the origin.
    fn size(&self) -> (usize, usize, BigInt) {
        let (inputs, holes) = (&self.claim.monitor.machine.inputs, self.holes());
        let numbers = || holes.iter().filter_map(|&hole| Some(number(inputs, hole)?.minus(&self.origin(hole))));
        let odd = numbers().map(|number| usize::from(!number.is_integer()) + usize::from(number.is_negative()));
        let weight = |number: Number| number.exact().numer().abs() + number.exact().denom();
        (holes.len(), odd.sum(), numbers().map(weight).sum())
    }

    /// All numbers replaced by their ranks, or moved together. The keys of tables go with them.
    fn renumberings(&self, inputs: &Inputs, holes: &[usize]) -> Vec<Change> {
        let plain = || holes.iter().copied().filter(|&hole| self.origin(hole).is_zero());
        let values: BTreeSet<Number> = plain().filter_map(|hole| number(inputs, hole)).collect();
        let renumbered = |new: &dyn Fn(&Number) -> Number| -> Change {
            let entry = |(key, result): &(Ground, usize)| match key {
                Ground::Number(old) if values.contains(old) => (Ground::Number(new(old)), *result),
                _ => (key.clone(), *result),
            };
            let each = plain().filter_map(|hole| match inputs.fills[hole].as_ref()? {
                Fill::Number(old) => Some((hole, Some(Fill::Number(new(old))))),
                Fill::Table(entries) if inputs.types[hole].as_fun().is_some_and(|arrow| self.is_signed(arrow.0)) => {
                    Some((hole, Some(Fill::Table(entries.iter().map(entry).collect()))))
                }
                _ => None,
            });
            each.collect()
        };
        let shifts = values.iter().filter(|by| by.is_integer() && !by.is_zero());
        let rank = |old: &Number| Number::from(values.range(..old).count() as i64);
        [renumbered(&rank), renumbered(&|old| rank(old).minus(&rank(&0.into())))]
            .into_iter()
            .chain(shifts.map(|by| renumbered(&|old| if old.is_integer() { old.minus(by) } else { old.clone() })))
            .collect()
    }

    fn is_signed(&self, ty: &Type) -> bool {
        ty.as_data().is_some_and(|(id, _)| has_number(self.claim.monitor.machine.program, id, &(-1).into()))
    }

    /// A number nearer to the origin: with those that equal it, and alone.
    fn nearer(&self, inputs: &Inputs, holes: &[usize], hole: usize) -> Vec<Change> {
        let (Some(value), origin) = (number(inputs, hole), self.origin(hole)) else { return Vec::new() };
        let (whole, half) = (value.truncated(), |number: &Number| number.over(&2.into()));
        let steps = std::iter::successors(Some(whole.clone()), |step| Some(half(step)?.truncated()));
        let halved = steps.take_while(|step| !step.is_zero()).map(|step| whole.minus(&step));
        let candidates: Vec<Number> = match origin.is_zero() {
            true => halved
                .chain([whole.clone(), whole.plus(&value.signum()), value.abs()])
                .chain(half(&value.signum()))
                .collect(),
            // No other characters are simpler than the first letters.
            false => ['a', 'b', 'c'].map(Number::from).into(),
        };
        let is_equal = |&other: &usize| number(inputs, other).as_ref() == Some(&value);
        let equals: Vec<usize> = holes.iter().copied().filter(is_equal).collect();
        let together = (equals.len() > 1 && equals[0] == hole).then_some(equals);
        let groups: Vec<Vec<usize>> = together.into_iter().chain([vec![hole]]).collect();
        let each = candidates.into_iter().filter(|new| *new != value).flat_map(|new| {
            groups.iter().map(move |group| group.iter().map(|&hole| (hole, Some(Fill::Number(new.clone())))).collect())
        });
        each.collect()
    }

    /// Whether each new number is one of its hole's type.
    fn fits(&self, change: &Change) -> bool {
        let machine = &self.claim.monitor.machine;
        change.iter().all(|(hole, fill)| match (fill, machine.inputs.types[*hole].as_data()) {
            (Some(Fill::Number(new)), Some((id, _))) => has_number(machine.program, id, new),
            _ => true,
        })
    }
}

fn number(inputs: &Inputs, hole: usize) -> Option<Number> {
    if let Some(Fill::Number(number)) = &inputs.fills[hole] { Some(number.clone()) } else { None }
}

/// A value replaced by the smallest one or by one of its own parts, and a table without one of its entries.
fn parts_of(inputs: &Inputs, hole: usize) -> Vec<Change> {
    let fills: Vec<Option<Fill>> = match &inputs.fills[hole] {
        Some(Fill::Table(entries)) => {
            let without = |index: usize| Some(Fill::Table([&entries[..index], &entries[index + 1..]].concat()));
            (0..entries.len()).map(without).collect()
        }
        Some(Fill::Con(_, parts) | Fill::Collection(parts)) if !parts.is_empty() => {
            let alike = inputs
                .below(parts.iter().copied())
                .into_iter()
                .filter(|&part| inputs.types[part] == inputs.types[hole]);
            [None].into_iter().chain(alike.take(4).map(|part| inputs.fills[part].clone())).collect()
        }
        _ => Vec::new(),
    };
    fills.into_iter().map(|fill| vec![(hole, fill)]).collect()
}
