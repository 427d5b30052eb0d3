//! A record of verdicts and costs, to compare later runs with.

pub(super) mod adoption;

use crate::report::Declaration;
use crate::source::{Diagnostic, Severity};
use crate::verify::Verdict;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

const VERSION: u32 = 1;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub verdict: Verdict,
    pub unfoldings: u32,
    /// How many errors of each code it has. Only `check` records them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub errors: Option<BTreeMap<String, usize>>,
}

/// By declaration.
pub type Entries = BTreeMap<String, Entry>;

#[derive(Serialize, Deserialize)]
pub struct Baseline {
    version: u32,
    /// By test, or by file.
    pub tests: BTreeMap<String, Entries>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Regressed,
    Improved,
    Costlier,
    Gone,
}

/// Each declaration under its name. The second of one name, as methods can be, is `name #2`.
pub fn named<'a>(
    declarations: impl Iterator<Item = &'a Declaration>,
) -> impl Iterator<Item = (String, &'a Declaration)> {
    let mut seen = BTreeMap::<&str, usize>::new();
    declarations.map(move |declaration| {
        match *seen.entry(&declaration.name).and_modify(|count| *count += 1).or_insert(1) {
            1 => (declaration.name.to_string(), declaration),
            count => (format!("{} #{count}", declaration.name), declaration),
        }
    })
}

pub fn by_code<'a>(diagnostics: impl Iterator<Item = &'a Diagnostic>) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    diagnostics
        .filter(|it| it.severity > Severity::Warning)
        .for_each(|it| *counts.entry(it.code.clone()).or_default() += 1);
    counts
}

/// The entries of one file's declarations, with their errors among `diagnostics`.
pub fn entries<'a>(
    declarations: impl Iterator<Item = &'a Declaration>,
    diagnostics: Option<&[&Diagnostic]>,
) -> Entries {
    let entry = |declaration: &Declaration| {
        let errors =
            diagnostics.map(|all| by_code(all.iter().copied().filter(|it| it.subject == Some(declaration.span))));
        Entry {
            verdict: declaration.verdict,
            unfoldings: declaration.cost.unfoldings,
            errors: errors.filter(|it| !it.is_empty() || declaration.verdict > Verdict::Assumed),
        }
    };
    named(declarations).map(|(name, declaration)| (name, entry(declaration))).collect()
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
