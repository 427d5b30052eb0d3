//! Finite maps in tests. A map is the set of its entries.

use super::tester::{Head, Tester, Value};
use crate::logic::{Function, Sort, SortHead};

impl Tester<'_> {
    /// One of the library's functions by which the logic knows a map, and which it has no definition for.
    pub(super) fn on_map(&mut self, function: &Function, args: &[Value]) -> Option<Value> {
        let is_map = |sort: &Sort| *sort.head() == SortHead::Map;
        function.params.iter().map(|param| param.sort()).chain([&function.result]).any(is_map).then_some(())?;
        let entries = |map: Value| self.arguments(map).into_iter().map(|entry| self.arguments(entry));
        Some(match (function.name.as_str(), args) {
            ("empty", []) => self.map(Vec::new()),
            ("singleton", &[key, value]) => self.map(vec![(key, value)]),
            ("_keys", &[map]) => self.collection(entries(map).map(|entry| entry[0]).collect(), &function.result),
            ("lookup", &[key, map]) => {
                let found = entries(map).find(|entry| entry[0] == key).map(|entry| entry[1]);
                let variant = self.head(Head::Constructor(u32::from(found.is_some())));
                found.map_or(variant, |value| self.with(variant, value))
            }
            ("_change", &[key, new, map]) => {
                let kept = entries(map).map(|entry| (entry[0], entry[1])).filter(|entry| entry.0 != key);
                self.map(kept.chain(self.arguments(new).first().map(|value| (key, *value))).collect())
            }
            _ => return None,
        })
    }

    /// Of two entries with one key, it has either.
    pub(super) fn map(&mut self, mut entries: Vec<(Value, Value)>) -> Value {
        entries.sort_unstable();
        entries.dedup_by_key(|entry| entry.0);
        let [empty, pair] = [Head::Collection, Head::Constructor(0)].map(|head| self.head(head));
        entries.into_iter().fold(empty, |rest, (key, value)| {
            let entry = [key, value].into_iter().fold(pair, |entry, field| self.with(entry, field));
            self.with(rest, entry)
        })
    }
}
