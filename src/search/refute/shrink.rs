//! Making inputs smaller while they keep their fault.

use super::domain::has_number;
use super::narrow::Narrower;
use crate::core::eval::{Fill, Inputs};
use num_rational::Rational64;
use num_traits::Signed;
use std::collections::BTreeSet;

const MOST_STEPS: u64 = 4_000_000;

/// New fills for some holes. An empty one gets its smallest value.
type Change = Vec<(usize, Option<Fill>)>;

impl Narrower<'_, '_> {
    pub fn shrink(&mut self) {
        let stop_at = self.claim.steps + MOST_STEPS;
        'smaller: loop {
            let (size, holes) = (self.size(), self.holes());
            let inputs = self.inputs().clone();
            let numbers: Vec<(usize, Rational64)> =
                holes.iter().filter_map(|&hole| Some((hole, number(&inputs, hole)?))).collect();
            let structural = holes.iter().flat_map(|&hole| parts_of(&inputs, hole));
            for change in structural.chain(self.numeric(&inputs, &numbers)) {
                if self.claim.steps > stop_at {
                    return;
                }
                change.into_iter().for_each(|(hole, fill)| self.inputs().fills[hole] = fill);
                if self.replay() && self.size() < size {
                    continue 'smaller;
                }
                self.inputs().clone_from(&inputs);
            }
            return;
        }
    }

    fn holes(&self) -> Vec<usize> {
        let inputs = &self.claim.monitor.machine.inputs;
        inputs.below(self.claim.entry.roots(inputs))
    }

    /// The number that a hole's numbers shrink towards.
    fn origin(&self, hole: usize) -> Rational64 {
        let machine = &self.claim.monitor.machine;
        let is_char = machine.inputs.types[hole].as_data().is_some_and(|(id, _)| id == machine.program.known.char);
        i64::from(if is_char { b'a' } else { 0 }).into()
    }

    /// How many parts the inputs have, then how many fractions, then how far their numbers are from the origin.
    fn size(&self) -> (usize, usize, u128) {
        let (inputs, holes) = (&self.claim.monitor.machine.inputs, self.holes());
        let numbers = || holes.iter().filter_map(|&hole| Some(number(inputs, hole)? - self.origin(hole)));
        let weight = |own: Rational64| {
            2 * u128::from(own.numer().unsigned_abs())
                + u128::from(own.denom().unsigned_abs())
                + u128::from(own.is_negative())
        };
        (holes.len(), numbers().filter(|own| !own.is_integer()).count(), numbers().map(weight).sum())
    }

    /// All numbers by their ranks, or moved together; then each with its equals, and alone, nearer to the origin.
    fn numeric(&self, inputs: &Inputs, numbers: &[(usize, Rational64)]) -> Vec<Change> {
        let program = self.claim.monitor.machine.program;
        let plain: Vec<_> = numbers.iter().copied().filter(|own| self.origin(own.0) == 0.into()).collect();
        let values: BTreeSet<Rational64> = plain.iter().map(|own| own.1).collect();
        let rank = |value: Rational64| Rational64::from(values.range(..value).count() as i64);
        let mut changes: Vec<Vec<(usize, Rational64)>> = vec![plain.iter().map(|own| (own.0, rank(own.1))).collect()];
        for &by in values.iter().filter(|value| value.is_integer()) {
            changes.push(plain.iter().filter(|own| own.1.is_integer()).map(|own| (own.0, own.1 - by)).collect());
        }
        for &(hole, value) in numbers {
            let whole = (value - self.origin(hole)).trunc();
            let steps = std::iter::successors(Some(whole), |step| Some((step / 2).trunc()));
            let nearer = steps.take_while(|step| *step != 0.into()).map(|step| value.trunc() - step);
            let others = match self.origin(hole) == 0.into() {
                true => vec![value.trunc(), value.trunc() + value.signum(), value.abs(), value.signum() / 2],
                false => Vec::new(),
            };
            // Characters move only to the first letters, as others are no simpler.
            let is_simpler = |new: &Rational64| {
                self.origin(hole) == 0.into() || (0..3).contains(&(new - self.origin(hole)).to_integer())
            };
            for new in nearer.chain(others).filter(|new| *new != value).filter(is_simpler) {
                let equals: Vec<_> = numbers.iter().filter(|own| own.1 == value).map(|own| (own.0, new)).collect();
                changes.extend((equals.len() > 1 && equals[0].0 == hole).then_some(equals));
                changes.push(vec![(hole, new)]);
            }
        }
        let fits = |&(hole, new): &(usize, Rational64)| {
            inputs.types[hole].as_data().is_some_and(|(id, _)| has_number(program, id, new))
        };
        changes.retain(|change| change.iter().all(fits) && change.iter().any(|own| !numbers.contains(own)));
        changes
            .into_iter()
            .map(|change| change.into_iter().map(|(hole, new)| (hole, Some(Fill::Number(new)))).collect())
            .collect()
    }
}

fn number(inputs: &Inputs, hole: usize) -> Option<Rational64> {
    if let Some(Fill::Number(number)) = inputs.fills[hole] { Some(number) } else { None }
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
