//! How much fuel a run gets. Inputs on which the program loops must cost little, and long runs must still end.

const LEAST: u64 = 2_000;
pub const MOST: u64 = 1_000_000;
/// A run gets this many times what the longest one that ended has used.
const MARGIN: u64 = 4;
/// Second tries may take one step in so many, beyond what they may take from the start.
const SHARE: u64 = 4;
const ADVANCE: u64 = 100_000;

pub struct Fuel {
    /// For each part of a run.
    pub allowance: u64,
    /// For a second try of a run that had too little. It doubles when that is too little as well.
    patience: u64,
    /// All the work done so far, and the part of it that second tries have wasted.
    pub steps: u64,
    wasted: u64,
}

impl Fuel {
    /// Without inputs there is only one run, which may take long.
    pub fn new(has_inputs: bool) -> Self {
        Fuel { allowance: if has_inputs { LEAST } else { MOST }, patience: ADVANCE / 4, steps: 0, wasted: 0 }
    }

    /// Notes a part of a run that had `given` and has `left`.
    pub fn spend(&mut self, given: u64, left: u64) {
        self.steps += given - left + 10;
        if left > 0 {
            self.allowance = self.allowance.max(MARGIN * (given - left)).min(MOST);
        }
    }

    /// The fuel for a second try, if one is due.
    pub fn second_try(&self) -> Option<u64> {
        let fuel = self.patience.max(2 * self.allowance).min(MOST);
        (self.allowance < MOST && self.wasted + fuel <= ADVANCE + self.steps / SHARE).then_some(fuel)
    }

    pub fn waste(&mut self, fuel: u64) {
        (self.wasted, self.patience) = (self.wasted + fuel, 2 * fuel);
    }

    /// Whether a run that had too little may yet get more.
    pub fn may_grow(&self) -> bool {
        self.allowance < MOST && self.patience <= MOST
    }
}
