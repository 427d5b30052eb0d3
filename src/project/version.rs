//! Versions, and Cabal's ranges of them.

use super::MAX_DEPTH;
use std::fmt;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub(super) Vec<u32>);

impl std::str::FromStr for Version {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Version, Self::Err> {
        let parts: Result<_, _> = text.trim().split('.').map(str::parse).collect();
        parts.map(Version).map_err(|_| "expected a version, such as 9.8.4")
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0.iter().map(u32::to_string).collect::<Vec<_>>().join("."))
    }
}

impl Version {
    pub(super) fn part(&self, index: usize) -> u32 {
        self.0.get(index).copied().unwrap_or(0)
    }

    /// The least version that does not begin with the first `parts` of this one.
    fn bumped(&self, parts: usize) -> Version {
        Version((0..parts).map(|index| self.part(index).saturating_add(u32::from(index + 1 == parts))).collect())
    }

    /// The least greater version: 1.2.0 comes straight after 1.2.
    fn successor(&self) -> Version {
        Version([&self.0[..], &[0]].concat())
    }
}

/// A union of intervals, each from a version up to, and without, another.
#[derive(Clone, Debug)]
pub struct Range(Vec<(Version, Version)>);

fn endless() -> Version {
    Version(vec![u32::MAX])
}

impl Range {
    pub fn any() -> Range {
        Range(vec![(Version::default(), endless())])
    }

    /// An empty text allows every version.
    pub fn parse(text: &str) -> Option<Range> {
        let mut cursor = Cursor(text);
        if cursor.is_done() { Some(Range::any()) } else { cursor.range(0).filter(|_| cursor.is_done()) }
    }

    pub fn contains(&self, version: &Version) -> bool {
        self.0.iter().any(|(from, below)| from <= version && version < below)
    }

    pub fn intersect(&self, other: &Range) -> Range {
        let pairs = self.0.iter().flat_map(|one| other.0.iter().map(move |two| (one, two)));
        let both = pairs.map(|(one, two)| ((&one.0).max(&two.0).clone(), (&one.1).min(&two.1).clone()));
        let mut intervals: Vec<_> = both.filter(|(from, below)| from < below).collect();
        intervals.sort();
        intervals.dedup();
        Range(intervals)
    }

    /// The least version that is above all of it.
    pub fn limit(&self) -> Option<&Version> {
        self.0.iter().map(|(_, below)| below).max().filter(|below| **below != endless())
    }
}

/// What is left of a range or a condition.
pub struct Cursor<'a>(pub &'a str);

impl<'a> Cursor<'a> {
    pub fn is_done(&self) -> bool {
        self.0.trim().is_empty()
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        self.0.trim_start().strip_prefix(symbol).map(|rest| self.0 = rest).is_some()
    }

    fn take(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let (text, taken);
        text = self.0.trim_start();
        (taken, self.0) = text.split_at(text.find(|c| !keep(c)).unwrap_or(text.len()));
        taken
    }

    /// The name of a package, a flag or a system.
    pub fn name(&mut self) -> &'a str {
        self.take(|c| c.is_alphanumeric() || matches!(c, '-' | '_'))
    }

    pub fn range(&mut self, depth: usize) -> Option<Range> {
        let mut union = Vec::new();
        loop {
            let mut all = self.bound(depth)?;
            while self.eat("&&") {
                all = all.intersect(&self.bound(depth)?);
            }
            union.extend(all.0);
            if !self.eat("||") {
                return Some(Range(union));
            }
        }
    }

    fn bound(&mut self, depth: usize) -> Option<Range> {
        if depth < MAX_DEPTH && self.eat("(") {
            return self.range(depth + 1).filter(|_| self.eat(")"));
        }
        let operator = ["^>=", "==", ">=", "<=", ">", "<", "-any", "-none"].into_iter().find(|it| self.eat(it))?;
        if operator.starts_with('-') {
            return Some(if operator == "-any" { Range::any() } else { Range(Vec::new()) });
        }
        let is_set = self.eat("{");
        let mut intervals = vec![self.interval(operator)?];
        while is_set && self.eat(",") {
            intervals.push(self.interval(operator)?);
        }
        (!is_set || self.eat("}")).then_some(Range(intervals))
    }

    fn interval(&mut self, operator: &str) -> Option<(Version, Version)> {
        let text = self.take(|c| c.is_ascii_digit() || matches!(c, '.' | '*'));
        let version: Version = text.trim_end_matches(".*").parse().ok()?;
        Some(match operator {
            "==" if text.ends_with('*') => (version.clone(), version.bumped(version.0.len())),
            "==" => (version.clone(), version.successor()),
            "^>=" => (version.clone(), version.bumped(2)),
            ">=" => (version, endless()),
            ">" => (version.successor(), endless()),
            "<=" => (Version::default(), version.successor()),
            _ => (Version::default(), version),
        })
    }
}
