//! Filling the holes of the inputs as runs ask for them: exhaustively by size, at random, or from a model.

use super::claim::Claim;
use super::domain::Domain;
use crate::core::eval::{Inputs, Stop};
use crate::logic::Term;
use std::time::Instant;

/// The fuel of one run starts small, so that inputs on which the program loops cost little.
const LEAST_FUEL: u64 = 20_000;
const MOST_FUEL: u64 = 2_000_000;
const MAX_HOLES: usize = 2_000;

/// When a search ends.
#[derive(Clone, Copy)]
pub enum Limit {
    Steps(u64),
    Until(Instant),
}

/// Values that a solver's model proposes for some of the arguments.
pub type Seed<'a> = Vec<Option<&'a Term>>;

pub struct Narrower<'v, 'p> {
    pub claim: Claim<'v, 'p>,
    pub domain: Domain<'v, 'p>,
    limit: Limit,
    /// Whether the size bound has cut anything off.
    bounded: bool,
}

impl<'v, 'p> Narrower<'v, 'p> {
    pub fn new(claim: Claim<'v, 'p>) -> Self {
        let domain = Domain::new(claim.monitor.verifier, &claim.entry);
        Narrower { claim, domain, limit: Limit::Steps(0), bounded: false }
    }

    pub fn inputs(&mut self) -> &mut Inputs {
        &mut self.claim.monitor.machine.inputs
    }

    /// Whether the inputs as they are show a fault.
    fn run(&mut self) -> Result<bool, Stop> {
        self.claim.run().map(|found| found.is_some())
    }

    fn is_spent(&self) -> bool {
        match self.limit {
            Limit::Steps(steps) => self.claim.steps > steps,
            Limit::Until(deadline) => Instant::now() > deadline,
        }
    }

    /// Fills every empty hole with its smallest value, and says whether the whole inputs show a fault.
    pub fn replay(&mut self) -> bool {
        while self.inputs().types.len() < MAX_HOLES {
            let (machine, entry) = (&mut self.claim.monitor.machine, &self.claim.entry);
            machine.fuel = MOST_FUEL;
            let whole =
                entry.roots(&machine.inputs).into_iter().try_for_each(|root| machine.whole_input(root).map(drop));
            let count = machine.inputs.types.len();
            match whole.and_then(|()| self.run()) {
                Err(Stop::Need(hole)) => {
                    let inputs = &mut self.claim.monitor.machine.inputs;
                    let Some(choice) = self.domain.smallest(&inputs.types[hole]) else { break };
                    choice.fill(inputs, hole)
                }
                // The run has asked a table something new.
                Ok(true) if count != self.inputs().types.len() => {}
                result => return result == Ok(true),
            }
        }
        false
    }

    /// Keeps what `change` does to the inputs only if it succeeds.
    pub fn attempt(&mut self, change: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.inputs().clone();
        let found = change(self);
        if !found {
            *self.inputs() = before;
        }
        found
    }

    fn undo(&mut self, hole: usize, count: usize) {
        self.inputs().fills[hole] = None;
        self.inputs().truncate(count);
    }

    /// Tries all inputs up to `size`, telling apart only those that evaluation does.
    fn exhaust(&mut self, size: u32, stop_at: u64) -> bool {
        match self.run() {
            Ok(true) => self.attempt(Self::replay),
            Err(Stop::Need(hole)) => {
                let inputs = &self.claim.monitor.machine.inputs;
                let count = inputs.types.len();
                for (choice, cost) in self.domain.choices(&inputs.types[hole]).iter() {
                    if *cost > size || count > MAX_HOLES || self.claim.steps > stop_at || self.is_spent() {
                        self.bounded = true;
                        break;
                    }
                    choice.fill(self.inputs(), hole);
                    if self.exhaust(size - cost, stop_at) {
                        return true;
                    }
                    self.undo(hole, count);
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
                let inputs = &self.claim.monitor.machine.inputs;
                let (count, spread) = (inputs.types.len(), size.min(1 + random.u32(..6)));
                let all = self.domain.choices(&inputs.types[hole]);
                let mut choices: Vec<_> = all.iter().take_while(|choice| choice.1 <= spread).collect();
                random.shuffle(&mut choices);
                if random.u8(..3) == 0 {
                    choices.sort_by_key(|choice| choice.0.parts().is_empty());
                }
                for (choice, cost) in choices {
                    if count > MAX_HOLES || self.is_spent() {
                        break;
                    }
                    choice.fill(self.inputs(), hole);
                    if self.wander(random, size - cost.min(&1), retries) {
                        return true;
                    }
                    self.undo(hole, count);
                    if *retries == 0 {
                        break;
                    }
                    *retries -= 1;
                }
                false
            }
            result => result == Ok(true),
        }
    }

    /// Tries sizes from `size` on, for so many steps. `None` says that no size is left to try.
    fn deepen(&mut self, size: &mut u32, steps: u64) -> Option<bool> {
        let stop_at = self.claim.steps + steps;
        while self.claim.steps <= stop_at && !self.is_spent() {
            (self.bounded, self.claim.starved) = (false, false);
            if self.exhaust(*size, stop_at) {
                return Some(true);
            }
            if !self.bounded {
                return (self.claim.starved && self.claim.allowance < MOST_FUEL).then_some(false);
            }
            *size += u32::from(self.claim.steps <= stop_at);
        }
        Some(false)
    }

    fn try_seed(&mut self, seed: &Seed) -> bool {
        self.attempt(|this| {
            for (arg, term) in seed.iter().enumerate() {
                term.inspect(|term| this.domain.fill_from(&mut this.claim.monitor.machine.inputs, arg, term));
            }
            let stop_at = this.claim.steps + LEAST_FUEL;
            (0..4).any(|size| this.exhaust(size, stop_at))
        })
    }

    /// Leaves the inputs at a fault, shrunk, if it finds one.
    pub fn search(&mut self, limit: Limit, seeds: &[Seed]) -> bool {
        *self.inputs() = self.claim.entry.holes();
        self.limit = match limit {
            Limit::Steps(steps) => Limit::Steps(self.claim.steps + steps),
            until => until,
        };
        let (mut random, mut size, mut slice) = (fastrand::Rng::with_seed(0), 0, 100_000);
        self.claim.allowance = if self.claim.entry.params.is_empty() { MOST_FUEL / 4 } else { LEAST_FUEL };
        let Some(mut found) = self.deepen(&mut size, LEAST_FUEL) else { return false };
        self.claim.allowance = self.claim.allowance.max(slice);
        found = found || seeds.iter().any(|seed| self.try_seed(seed));
        while !found && !self.is_spent() {
            let Some(exhaustively) = self.deepen(&mut size, slice) else { return false };
            let stop_at = self.claim.steps + slice;
            found = exhaustively;
            while !found && self.claim.steps <= stop_at && !self.is_spent() {
                let (size, mut retries) = (random.u32(4..60), 1 << random.u32(..9));
                found = self.attempt(|this| this.wander(&mut random, size, &mut retries) && this.replay());
            }
            slice += slice / 2;
            self.claim.allowance = self.claim.allowance.max(slice / 4).min(MOST_FUEL);
        }
        if found {
            self.shrink();
        }
        found
    }
}
