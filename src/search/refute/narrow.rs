//! Filling the holes of the inputs as runs ask for them: exhaustively by size, at random, or from a model.

use super::claim::Claim;
use super::domain::Domain;
use super::fuel::MOST;
use super::trail::{MAX_HOLES, Taste, Trail};
use crate::core::eval::{Inputs, Stop};
use crate::logic::Term;
use std::cell::RefCell;
use std::rc::Rc;
use std::time::Instant;

/// The steps for the smallest inputs before models are tried, and for each model.
const GLANCE: u64 = 20_000;
/// The steps that each way of searching gets at its first turn.
const FIRST_TURN: u64 = 100_000;

/// When a search ends.
#[derive(Clone, Copy)]
pub enum Limit {
    Steps(u64),
    Until(Instant),
}

/// Values that a solver's model proposes for some of the arguments.
pub type Seed<'a> = Vec<Option<&'a Term>>;

/// How a turn of a search ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Turn {
    Found,
    Paused,
    Finished,
}

/// The search of all inputs by size, between its turns.
struct Sweep {
    size: u32,
    trail: Trail,
    inputs: Inputs,
}

pub struct Narrower<'v, 'p> {
    pub claim: Claim<'v, 'p>,
    domain: Rc<RefCell<Domain<'v, 'p>>>,
    limit: Limit,
}

impl<'v, 'p> Narrower<'v, 'p> {
    pub fn new(claim: Claim<'v, 'p>) -> Self {
        let domain = Rc::new(RefCell::new(Domain::new(claim.monitor.verifier, &claim.entry)));
        Narrower { claim, domain, limit: Limit::Steps(0) }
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
            Limit::Steps(steps) => self.claim.fuel.steps > steps,
            Limit::Until(deadline) => Instant::now() > deadline,
        }
    }

    /// Fills every empty hole with its smallest value, and says whether the whole inputs show a fault.
    pub fn replay(&mut self) -> bool {
        while self.inputs().types.len() < MAX_HOLES {
            let (machine, entry) = (&mut self.claim.monitor.machine, &self.claim.entry);
            machine.fuel = MOST;
            let whole =
                entry.roots(&machine.inputs).into_iter().try_for_each(|root| machine.whole_input(root).map(drop));
            let count = machine.inputs.types.len();
            match whole.and_then(|()| self.run()) {
                Err(Stop::Need(hole)) => {
                    let inputs = &mut self.claim.monitor.machine.inputs;
                    let Some(choice) = self.domain.borrow_mut().smallest(&inputs.types[hole]) else { break };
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

    /// Goes on along a trail, until a count of steps and for so many inputs. It tells inputs apart only as far as runs do.
    fn explore(&mut self, trail: &mut Trail, stop_at: u64, mut leaves: u64) -> Turn {
        let shared = Rc::new(RefCell::new(std::mem::take(trail)));
        let (decider, domain) = (shared.clone(), self.domain.clone());
        let choose = Rc::new(move |inputs: &mut Inputs, hole, may_wait| {
            decider.borrow_mut().decide(&mut domain.borrow_mut(), inputs, hole, may_wait)
        });
        let turn = loop {
            if leaves == 0 || self.claim.fuel.steps > stop_at || self.is_spent() {
                break Turn::Paused;
            }
            self.claim.monitor.machine.chooser = Some(choose.clone());
            let result = self.run();
            self.claim.monitor.machine.chooser = None;
            shared.borrow_mut().starved |= self.claim.starved;
            match result {
                Ok(true) if self.attempt(Self::replay) => break Turn::Found,
                Err(Stop::Need(hole)) if self.inputs().fills[hole].is_some() || choose(self.inputs(), hole, false) => {}
                _ if shared.borrow_mut().advance(self.inputs()) => leaves -= 1,
                _ => break Turn::Finished,
            }
        };
        *trail = shared.take();
        turn
    }

    /// Goes on with one size after another, for so many steps.
    fn sweep(&mut self, sweep: &mut Sweep, steps: u64) -> Turn {
        let stop_at = self.claim.fuel.steps + steps;
        *self.inputs() = std::mem::take(&mut sweep.inputs);
        loop {
            let turn = self.explore(&mut sweep.trail, stop_at, u64::MAX);

            match turn {
                Turn::Finished if sweep.trail.bounded || sweep.trail.starved && self.claim.fuel.may_grow() => {
                    let size = sweep.size + u32::from(sweep.trail.bounded);
                    *sweep = Sweep { size, trail: Trail::new(size, None), inputs: Inputs::default() };
                    *self.inputs() = self.claim.entry.holes();
                }
                Turn::Paused => {
                    sweep.inputs = std::mem::take(self.inputs());
                    return turn;
                }
                _ => return turn,
            }
        }
    }

    /// Random descents, each of which steps back for a while from choices that end a run without a fault.
    fn wander(&mut self, random: &mut fastrand::Rng, steps: u64) -> bool {
        let stop_at = self.claim.fuel.steps + steps;
        while self.claim.fuel.steps <= stop_at && !self.is_spent() {
            *self.inputs() = self.claim.entry.holes();
            let mut trail = Trail::new(random.u32(4..60), Some(Taste::new(random)));
            if self.explore(&mut trail, self.claim.fuel.steps + steps / 4, 1 << random.u32(..9)) == Turn::Found {
                return true;
            }
        }
        false
    }

    /// A model may be large, and is worth a long run.
    fn try_seed(&mut self, seed: &Seed) -> bool {
        let usual = self.claim.fuel.allowance;
        self.claim.fuel.allowance = usual.max(MOST / 5);
        let found = [0, 3].into_iter().any(|size| {
            let mut inputs = self.claim.entry.holes();
            for (arg, term) in seed.iter().enumerate() {
                term.inspect(|term| self.domain.borrow_mut().fill_from(&mut inputs, arg, term));
            }
            *self.inputs() = inputs;
            self.explore(&mut Trail::new(size, None), self.claim.fuel.steps + GLANCE, u64::MAX) == Turn::Found
        });
        if !found {
            self.claim.fuel.allowance = usual;
        }
        found
    }

    /// Leaves the inputs at a fault, shrunk, if it finds one.
    pub fn search(&mut self, limit: Limit, seeds: &[Seed]) -> bool {
        self.limit = match limit {
            Limit::Steps(steps) => Limit::Steps(self.claim.fuel.steps + steps),
            until => until,
        };
        let mut sweep = Sweep { size: 0, trail: Trail::default(), inputs: self.claim.entry.holes() };
        let (mut random, mut steps) = (fastrand::Rng::with_seed(0), FIRST_TURN);

        let mut turn = self.sweep(&mut sweep, GLANCE);

        if turn == Turn::Paused && seeds.iter().any(|seed| seed.iter().any(Option::is_some) && self.try_seed(seed)) {
            turn = Turn::Found;
        }
        while turn == Turn::Paused && !self.is_spent() {
            turn = self.sweep(&mut sweep, steps);
            if turn == Turn::Paused && self.wander(&mut random, steps) {
                turn = Turn::Found;
            }
            steps += steps / 2;
        }
        if turn == Turn::Found {
            self.shrink();
        }
        turn == Turn::Found
    }
}
