//! Filling the holes of the inputs: exhaustively by size, at random, or from a model; and then shrinking them.

use super::claim::Claim;
use crate::core::eval::{Fill, Inputs, Machine, Stop};
use crate::core::{ConId, Repr, Type};
use crate::logic::{Op, Term};
use crate::search::Effort;
use num_rational::Rational64;
use num_traits::ToPrimitive;
use std::time::Instant;

const FUEL_PER_RUN: u64 = 200_000;
const COUNTED_STEPS: u64 = 1_200_000;
const MAX_HOLES: usize = 2_000;
/// How deep a type is searched for a smallest value.
const MAX_HEIGHT: u32 = 8;

#[derive(Clone, Copy)]
enum Choice {
    Number(Rational64),
    Con(ConId),
}

pub struct Narrower<'p> {
    pub claim: Claim<'p>,
    pub machine: Machine<'p>,
    effort: Effort,
    steps: u64,
    /// Whether the size bound has cut anything off.
    bounded: bool,
}

impl<'p> Narrower<'p> {
    pub fn new(claim: Claim<'p>, machine: Machine<'p>, effort: Effort) -> Self {
        Narrower { claim, machine, effort, steps: 0, bounded: false }
    }

    /// Whether the inputs as they are show a fault.
    fn run(&mut self) -> Result<bool, Stop> {
        self.machine.fuel = FUEL_PER_RUN;
        let result = self.claim.run(&mut self.machine).map(|fault| fault.is_some());
        self.steps += FUEL_PER_RUN - self.machine.fuel + 10;
        result
    }

    fn is_spent(&self) -> bool {
        match self.effort {
            Effort::Counted => self.steps > COUNTED_STEPS,
            Effort::Until(deadline) => Instant::now() > deadline,
        }
    }

    /// What can fill a hole within `size`, each with what it costs. Smaller ones come first.
    fn choices(&mut self, hole: usize, size: u32) -> Vec<(Choice, u32)> {
        let program = self.machine.program;
        let Some((id, _)) = self.machine.inputs.types[hole].as_data() else { return Vec::new() };
        let data = program.data(id);
        let cost = |con: &crate::core::Constructor| u32::from(!con.fields.is_empty());
        let mut all: Vec<(Choice, u32)> = match data.repr {
            Repr::Int | Repr::Real => {
                let (origin, unit) = (
                    if id == program.known.char { 'a' as i64 } else { 0 },
                    if data.repr == Repr::Real { 2 } else { 1 },
                );
                let signed = matches!(data.name.as_str(), "Int" | "Integer") || data.repr == Repr::Real;
                let steps = (0..=i64::from(size) + 1)
                    .flat_map(|n| [n, -n].into_iter().take(if n > 0 && signed { 2 } else { 1 }));
                steps.map(|n| (Choice::Number(Rational64::new(origin + n, unit)), n.unsigned_abs() as u32)).collect()
            }
            _ => (data
                .constructors
                .iter()
                .zip(0..)
                .filter(|(con, _)| con.existentials.is_empty() && con.equalities.is_empty()))
            .map(|(con, index)| (Choice::Con(ConId(id, index)), cost(con)))
            .collect(),
        };
        all.sort_by_key(|choice| choice.1);
        self.bounded |= all.last().is_some_and(|choice| choice.1 > size);
        all.retain(|choice| choice.1 <= size);
        all
    }

    fn field_types(&self, con: ConId, ty: &Type) -> Vec<Type> {
        let (program, args) = (self.machine.program, ty.as_data().map_or(&[][..], |(_, args)| args));
        program
            .constructor(con)
            .fields
            .iter()
            .map(|field| field.instantiate(&program.data(con.0).params, args))
            .collect()
    }

    fn fill(&mut self, hole: usize, choice: Choice) {
        self.machine.inputs.fills[hole] = Some(match choice {
            Choice::Number(number) => Fill::Number(number),
            Choice::Con(con) => {
                let types = self.field_types(con, &self.machine.inputs.types[hole]);
                Fill::Con(con, types.into_iter().map(|ty| self.machine.inputs.add(ty)).collect())
            }
        });
    }

    fn has_value(&self, choice: Choice, ty: &Type, height: u32) -> bool {
        let Choice::Con(con) = choice else { return true };
        self.field_types(con, ty).iter().all(|field| match field.as_data() {
            Some((id, _)) if self.machine.program.data(id).repr == Repr::Algebraic => {
                let count = self.machine.program.data(id).constructors.len() as u32;
                height > 0 && (0..count).any(|index| self.has_value(Choice::Con(ConId(id, index)), field, height - 1))
            }
            _ => true,
        })
    }

    fn smallest(&mut self, hole: usize) -> Option<Choice> {
        let (choices, ty) = (self.choices(hole, 1), &self.machine.inputs.types[hole]);
        (0..MAX_HEIGHT)
            .find_map(|height| choices.iter().map(|choice| choice.0).find(|&own| self.has_value(own, ty, height)))
    }

    /// Fills every empty hole with its smallest value, and says whether the whole inputs show a fault.
    fn replay(&mut self) -> bool {
        while self.machine.inputs.types.len() < MAX_HOLES {
            let whole = (0..self.claim.arity).try_for_each(|arg| self.machine.inputs.ground(arg).map(drop));
            match whole.and_then(|()| self.run()) {
                Err(Stop::Need(hole)) => match self.smallest(hole) {
                    Some(choice) => self.fill(hole, choice),
                    None => break,
                },
                result => return result == Ok(true),
            }
        }
        false
    }

    /// Keeps what `change` does to the inputs if they then show a fault.
    fn attempt(&mut self, change: impl FnOnce(&mut Self) -> bool) -> bool {
        let before: Inputs = self.machine.inputs.clone();
        let found = change(self) && self.replay();
        if !found {
            self.machine.inputs = before;
        }
        found
    }

    /// Tries all inputs up to `size`, telling apart only those that evaluation does.
    fn exhaust(&mut self, size: u32, stop_at: u64) -> bool {
        match self.run() {
            Ok(true) => self.attempt(|_| true),
            Err(Stop::Need(hole)) => {
                let count = self.machine.inputs.types.len();
                for (choice, cost) in self.choices(hole, size) {
                    if self.steps > stop_at || self.is_spent() {
                        break;
                    }
                    self.fill(hole, choice);
                    if self.exhaust(size - cost, stop_at) {
                        return true;
                    }
                    self.machine.inputs.fills[hole] = None;
                    self.machine.inputs.truncate(count);
                }
                false
            }
            _ => false,
        }
    }

    /// One random descent, which steps back from a choice that ends evaluation without a fault.
    fn wander(&mut self, random: &mut fastrand::Rng, size: u32, retries: &mut u32) -> bool {
        match self.run() {
            Err(Stop::Need(hole)) => {
                let (count, spread) = (self.machine.inputs.types.len(), 1 + random.u32(..6));
                let mut choices = self.choices(hole, size.min(spread));
                random.shuffle(&mut choices);
                if random.u8(..3) == 0 {
                    choices.sort_by_key(|choice| matches!(choice, (Choice::Con(_), 0)));
                }
                for (choice, cost) in choices {
                    self.fill(hole, choice);
                    if self.wander(random, size - cost.min(1), retries) {
                        return true;
                    }
                    self.machine.inputs.fills[hole] = None;
                    self.machine.inputs.truncate(count);
                    if *retries == 0 || self.is_spent() {
                        break;
                    }
                    *retries -= 1;
                }
                false
            }
            result => result == Ok(true),
        }
    }

    fn fill_from(&mut self, hole: usize, term: &Term) {
        let Some((id, _)) = self.machine.inputs.types[hole].as_data() else { return };
        let data = self.machine.program.data(id);
        match (term.op(), data.repr) {
            (Op::Number(number), Repr::Int | Repr::Real) if number.is_integer() || data.repr == Repr::Real => {
                let parts = number.numer().to_i32().zip(number.denom().to_i32());
                let fits = |own: &(i32, i32)| {
                    own.0 >= 0 || matches!(data.name.as_str(), "Int" | "Integer") || data.repr == Repr::Real
                };
                self.machine.inputs.fills[hole] =
                    parts.filter(fits).map(|(n, d)| Fill::Number(Rational64::new(n.into(), d.into())));
            }
            (Op::Bool(value), Repr::Bool) => self.fill(hole, Choice::Con(ConId(id, u32::from(*value)))),
            (Op::Construct(index), _)
                if self.choices(hole, 1).iter().any(|own| matches!(own.0, Choice::Con(con) if con.1 == *index)) =>
            {
                let first = self.machine.inputs.types.len();
                self.fill(hole, Choice::Con(ConId(id, *index)));
                (first..self.machine.inputs.types.len())
                    .zip(term.args())
                    .for_each(|(field, arg)| self.fill_from(field, arg));
            }
            _ => {}
        }
    }

    /// Leaves the inputs at a fault, if it finds one. Each of `models` proposes values for some of the arguments.
    pub fn search(&mut self, models: &[Vec<Option<&Term>>]) -> bool {
        let from_model = |this: &mut Self, model: &Vec<Option<&Term>>| {
            this.attempt(|this| {
                model.iter().enumerate().for_each(|(arg, term)| term.iter().for_each(|term| this.fill_from(arg, term)));
                true
            })
        };
        let mut found =
            self.exhaust(0, u64::MAX) || self.exhaust(2, 50_000) || models.iter().any(|model| from_model(self, model));
        let (mut random, mut size, mut slice) = (fastrand::Rng::with_seed(0), 1, 100_000);
        while !found && !self.is_spent() {
            let stop_at = self.steps + slice;
            while !found && self.steps <= stop_at && !self.is_spent() {
                self.bounded = false;
                found = self.exhaust(size, stop_at);
                if !found && self.steps <= stop_at && (!self.bounded || size as usize > MAX_HOLES) {
                    return false;
                }
                size += u32::from(self.steps <= stop_at);
            }
            let stop_at = self.steps + slice;
            while !found && self.steps <= stop_at && !self.is_spent() {
                let (size, mut retries) = (random.u32(4..60), 1 << random.u32(..9));
                found = self.attempt(|this| this.wander(&mut random, size, &mut retries));
            }
            slice += slice / 2;
        }
        if found {
            self.shrink();
        }
        found
    }

    /// Replaces parts by their own parts or by smallest values, and moves numbers towards zero, while the fault stays.
    fn shrink(&mut self) {
        let (mut work, limit): (Vec<usize>, _) =
            ((0..self.claim.arity).rev().collect(), self.steps + 4 * COUNTED_STEPS);
        while let Some(hole) = work.pop().filter(|_| self.steps < limit) {
            let inputs = &self.machine.inputs;
            let (smaller, parts): (Vec<Option<Fill>>, Vec<usize>) = match inputs.fills[hole].clone() {
                Some(Fill::Number(n))
                    if inputs.types[hole].as_data().is_some_and(|(id, _)| id != self.machine.program.known.char) =>
                {
                    let nearer = [0.into(), (n / 2).trunc(), n.trunc() - num_traits::Signed::signum(&n.trunc())];
                    (
                        nearer.into_iter().filter(|own| *own != n).map(|own| Some(Fill::Number(own))).collect(),
                        Vec::new(),
                    )
                }
                Some(Fill::Con(_, fields)) => {
                    let alike = fields.iter().filter(|&&field| inputs.types[field] == inputs.types[hole]);
                    (alike.map(|&field| inputs.fills[field].clone()).collect(), fields)
                }
                Some(Fill::Table(entries)) => (Vec::new(), entries.into_iter().map(|entry| entry.1).collect()),
                _ => Default::default(),
            };
            let set = |this: &mut Self, fill| {
                this.machine.inputs.fills[hole] = fill;
                true
            };
            if smaller.into_iter().any(|fill| self.attempt(|this| set(this, fill))) {
                work.push(hole)
            } else {
                work.extend(parts)
            }
        }
    }
}
