//! The budget of a search.

use crate::search::Effort;
use std::cell::Cell;
use std::time::Instant;

/// Counts work, in steps of about a microsecond.
pub struct Meter {
    effort: Effort,
    /// Where counted work ends.
    limit: u64,
    pub work: Cell<u64>,
    /// Where the work of the current attempt ends.
    attempt: Cell<u64>,
}

impl Meter {
    pub fn new(effort: Effort, limit: u64) -> Meter {
        Meter { effort, limit, work: Cell::new(0), attempt: Cell::new(u64::MAX) }
    }

    pub fn charge(&self, work: u64) {
        self.work.set(self.work.get() + work);
    }

    /// Starts an attempt that may do so much work, or ends one.
    pub fn allow(&self, work: Option<u64>) {
        self.attempt.set(work.map_or(u64::MAX, |work| self.work.get() + work));
    }

    /// What the current attempt may still do.
    pub fn left(&self) -> u64 {
        self.attempt.get().saturating_sub(self.work.get())
    }

    /// Whether the search must end.
    pub fn is_over(&self) -> bool {
        match self.effort {
            Effort::Counted => self.work.get() > self.limit,
            Effort::Until(deadline) => Instant::now() > deadline,
        }
    }

    /// Whether the current attempt must end.
    pub fn is_spent(&self) -> bool {
        self.left() == 0 || self.is_over()
    }
}
