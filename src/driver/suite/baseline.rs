//! A record of verdicts and costs, to compare later runs with.

use crate::verify::Verdict;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

const VERSION: u32 = 1;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub verdict: Verdict,
    pub unfoldings: u32,
}

/// By declaration.
pub type Entries = BTreeMap<String, Entry>;

#[derive(Serialize, Deserialize)]
pub struct Baseline {
    version: u32,
    /// By test.
    pub tests: BTreeMap<String, Entries>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Regressed,
    Improved,
    Costlier,
    Gone,
}

impl Baseline {
    pub fn empty() -> Baseline {
        Baseline { version: VERSION, tests: BTreeMap::new() }
    }

    /// None if there is no such file yet.
    pub fn read(path: &Path) -> Result<Option<Baseline>, String> {
        let bytes = match std::fs::read(path) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(None),
            other => other.map_err(|error| error.to_string())?,
        };
        let value: serde_json::Value = serde_json::from_slice(&bytes).map_err(|error| error.to_string())?;
        if value["version"] != VERSION {
            return Err(format!("its version is {}, and this release reads version {VERSION}", value["version"]));
        }
        serde_json::from_value(value).map(Some).map_err(|error| error.to_string())
    }

    pub fn write(&self, path: &Path) -> std::io::Result<()> {
        crate::source::write_atomically(path, (serde_json::to_string_pretty(self)? + "\n").as_bytes())
    }

    /// What has changed in one test, with a line about each change.
    pub fn changes(&self, test: &str, now: &Entries) -> Vec<(Change, String)> {
        let compare = |(name, old): (&String, &Entry)| {
            let Some(new) = now.get(name) else { return Some((Change::Gone, format!("gone: {test}: {name}"))) };
            let verdicts = format!("{test}: {name}: {} -> {}", old.verdict.name(), new.verdict.name());
            match new.verdict.cmp(&old.verdict) {
                std::cmp::Ordering::Greater => Some((Change::Regressed, format!("regressed: {verdicts}"))),
                std::cmp::Ordering::Less => Some((Change::Improved, format!("improved: {verdicts}"))),
                _ => (u64::from(new.unfoldings) > 2 * u64::from(old.unfoldings) + 20).then(|| {
                    (
                        Change::Costlier,
                        format!("costlier: {test}: {name}: {} -> {} unfoldings", old.unfoldings, new.unfoldings),
                    )
                }),
            }
        };
        self.tests.get(test).into_iter().flatten().filter_map(compare).collect()
    }
}
