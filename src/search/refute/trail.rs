//! The choices that have been made for the holes of the inputs, in order, so that the last can be taken back.

use super::domain::{Choice, Domain};
use crate::core::eval::Inputs;
use std::hash::BuildHasher;

pub const MAX_HOLES: usize = 2_000;

struct Decision {
    hole: usize,
    /// How many holes there were, and how much size was left, before it.
    count: usize,
    size: u32,
    /// What has not been tried, the next one last.
    others: Vec<(Choice, u32)>,
}

/// How one random descent leans. Each has its own, since faults hide from any one distribution.
pub struct Taste {
    random: fastrand::Rng,
    /// The most that a number costs.
    spread: u32,
    negatives: bool,
    /// Gives each constructor its weight.
    seed: u64,
    /// How much likelier a constructor with fields is.
    growth: f32,
    /// Whether it chooses at once, also where the other side of a connective may decide without it.
    hasty: bool,
}

#[derive(Default)]
pub struct Trail {
    decisions: Vec<Decision>,
    /// What may still be spent.
    size: u32,
    /// Without one, the cheapest choice comes first.
    taste: Option<Taste>,
    /// Whether the size has cut anything off, and whether the fuel has.
    pub bounded: bool,
    pub starved: bool,
}

impl Taste {
    pub fn new(random: &mut fastrand::Rng) -> Self {
        Taste {
            spread: [1, 2, 2, 3, 3, 4, 6, 12][random.usize(..8)],
            negatives: random.u8(..3) == 0,
            seed: random.u64(..) * u64::from(random.bool()),
            growth: [0.5, 1.0, 2.0, 4.0][random.usize(..4)],
            hasty: random.bool(),
            random: random.fork(),
        }
    }

    fn allows(&self, choice: &Choice, cost: u32) -> bool {
        cost <= self.spread && (self.negatives || !matches!(choice, Choice::Number(number) if number.is_negative()))
    }

    /// A key that sorts choices at random, the weightier ones mostly last.
    fn rank(&mut self, choice: &Choice) -> u32 {
        let liking = match choice {
            Choice::Con(con, _) if self.seed != 0 => {
                1 + (rustc_hash::FxBuildHasher.hash_one((self.seed, con)) >> 20) % 4
            }
            _ => 1,
        };
        let weight = liking as f32 * if choice.parts().is_empty() { 1.0 } else { self.growth };
        // The greatest of so many draws, where a half is a whole.
        (0..(2.0 * weight) as u32).map(|_| self.random.u32(..)).max().unwrap_or(0)
    }
}

impl Trail {
    pub fn new(size: u32, taste: Option<Taste>) -> Self {
        Trail { size, taste, ..Trail::default() }
    }

    /// Fills a hole, if anything fits. With `may_wait`, only where waiting can save nothing.
    pub fn decide(&mut self, domain: &mut Domain, inputs: &mut Inputs, hole: usize, may_wait: bool) -> bool {
        let (all, suggested) = (domain.choices(&inputs.types[hole]), domain.suggested(inputs, hole));
        let is_new = |entry: &&(Choice, u32)| !suggested.iter().any(|other| entry.0.is_same_number(&other.0));
        let usual = all
            .iter()
            .take_while(|entry| entry.1 <= self.size.min(self.taste.as_ref().map_or(u32::MAX, |taste| taste.spread)));
        let usual = usual
            .filter(is_new)
            .filter(|entry| self.taste.as_ref().is_none_or(|taste| taste.allows(&entry.0, entry.1)));
        let mut others: Vec<_> = suggested.iter().filter(|entry| entry.1 <= self.size).chain(usual).cloned().collect();
        if may_wait && others.len() > 1 && !self.taste.as_ref().is_some_and(|taste| taste.hasty) {
            return false;
        }
        self.bounded |= all.last().is_some_and(|entry| entry.1 > self.size) || inputs.types.len() > MAX_HOLES;
        match &mut self.taste {
            Some(taste) => others.sort_by_cached_key(|entry| taste.rank(&entry.0)),
            None => {
                others.sort_by_key(|entry| entry.1);
                others.reverse()
            }
        }
        if others.is_empty() || inputs.types.len() > MAX_HOLES {
            return false;
        }
        self.decisions.push(Decision { hole, count: inputs.types.len(), size: self.size, others });
        self.advance(inputs)
    }

    /// Takes back decisions until one has another choice, and makes that.
    pub fn advance(&mut self, inputs: &mut Inputs) -> bool {
        while let Some(last) = self.decisions.last_mut() {
            inputs.fills[last.hole] = None;
            inputs.truncate(last.count);
            if let Some((choice, cost)) = last.others.pop() {
                choice.fill(inputs, last.hole);
                self.size = last.size - if self.taste.is_some() { cost.min(1) } else { cost };
                return true;
            }
            self.decisions.pop();
        }
        false
    }
}
