//! An engine that answers from memory what it has proved before.

use super::digest::{Digests, Key};
use crate::logic::{Stage, Term, Theory};
use crate::prove::{Answer, Engine, EngineKind, Outcome, Query, Schedule, engine};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::sync::Mutex;

#[derive(Clone, Serialize, Deserialize)]
pub enum Entry {
    /// With the unfoldings and solver calls that it took.
    Valid(u32, u32),
    Implied(Vec<bool>),
}

#[derive(Default)]
pub struct Memo {
    earlier: FxHashMap<Key, Entry>,
    /// What this run has asked for, whether or not it was known.
    used: Mutex<FxHashMap<Key, Entry>>,
}

impl std::fmt::Debug for Memo {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("Memo")
    }
}

impl Memo {
    pub fn new(earlier: Vec<(Key, Entry)>) -> Memo {
        Memo { earlier: earlier.into_iter().collect(), used: Mutex::default() }
    }

    /// What to remember. A run that checked everything forgets what it did not use.
    pub fn entries(&self, partial: bool) -> Vec<(Key, Entry)> {
        let mut entries = self.used.lock().map(|used| used.clone()).unwrap_or_default();
        entries.extend(self.earlier.iter().filter(|_| partial).map(|(key, entry)| (*key, entry.clone())));
        entries.into_iter().collect()
    }

    pub fn engine<'a>(&'a self, kind: EngineKind, schedule: Schedule, theory: &'a Theory) -> Box<dyn Engine + 'a> {
        Box::new(Remembering {
            memo: self,
            settings: (kind, schedule),
            inner: engine(kind, schedule),
            digests: Digests::new(theory),
        })
    }

    fn keep(&self, key: Key, entry: Entry) {
        if let Ok(mut used) = self.used.lock() {
            used.insert(key, entry);
        }
    }
}

/// It must be asked only about the theory of its digests.
struct Remembering<'a> {
    memo: &'a Memo,
    settings: (EngineKind, Schedule),
    inner: Box<dyn Engine>,
    digests: Digests<'a>,
}

impl Engine for Remembering<'_> {
    fn prove(&self, theory: &Theory, query: &Query) -> Answer {
        let key = self.digests.of_query(self.settings, query);
        let answer = match self.memo.earlier.get(&key) {
            Some(&Entry::Valid(unfoldings, solver_calls)) if !query.trace => {
                Answer { outcome: Outcome::Valid, unfoldings, solver_calls, script: None, trace: None }
            }
            _ => self.inner.prove(theory, query),
        };
        if matches!(answer.outcome, Outcome::Valid) {
            self.memo.keep(key, Entry::Valid(answer.unfoldings, answer.solver_calls));
        }
        answer
    }

    fn sweep(&self, theory: &Theory, stage: Stage, moves: &[crate::prove::Move]) -> Vec<Option<u32>> {
        self.inner.sweep(theory, stage, moves)
    }

    fn implied(&self, theory: &Theory, stage: Stage, hypotheses: &[Term], candidates: &[Term]) -> Vec<bool> {
        let key = self.digests.of_implication(stage, hypotheses, candidates);
        let follows = match self.memo.earlier.get(&key) {
            Some(Entry::Implied(follows)) => follows.clone(),
            _ => self.inner.implied(theory, stage, hypotheses, candidates),
        };
        self.memo.keep(key, Entry::Implied(follows.clone()));
        follows
    }
}
