//! The results of units, and the proofs that were searched for, by their fingerprints.

use super::anchors::Anchored;
use super::faces::{Faces, faces};
use super::fingerprints::{Fingerprints, sum};
use super::spans::{Rewrite, Spanned};
use super::{Key, Store, World, described, key};
use crate::core::{GlobalId, ModuleId};
use crate::driver::auto::Proposal;
use crate::driver::run::outcome::Outcome;
use crate::driver::run::settle::Results;
use crate::driver::{Options, Request};
use crate::source::Diagnostic;
use crate::syntax::Loaded;
use crate::verify::{Assumption, Cost, Finding, Judgement, Subject, Verifier};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::sync::{Mutex, OnceLock};

/// A module keeps this many results for each of its subjects, so that undoing an edit costs nothing.
const VERSIONS: usize = 2;

#[derive(Clone, Serialize, Deserialize)]
struct Member {
    cost: Cost,
    assumptions: Vec<Assumption>,
    /// Each one's name, and what `Recall::relation` was.
    uses: Vec<(Key, Key)>,
    unsupported: Option<Diagnostic>,
    warnings: Vec<Diagnostic>,
    has_failures: bool,
    outcome: Outcome,
}

impl Spanned for Member {
    fn rewrite(&mut self, with: Rewrite) -> Option<()> {
        self.assumptions
            .rewrite(with)
            .and(self.unsupported.rewrite(with))
            .and(self.warnings.rewrite(with))
            .and(self.outcome.rewrite(with))
    }
}

#[derive(Clone, Serialize, Deserialize)]
struct Record {
    members: Anchored<Vec<Member>>,
    /// If inference ran: a hash of the annotations that it could take qualifiers from.
    qualifiers: Option<Key>,
    /// If it failed: a hash of the code that a search for a counterexample could run.
    runnable: Option<Key>,
}

/// What is kept for one module, the most recently used last.
#[derive(Default, Serialize, Deserialize)]
struct Shelf {
    records: Vec<(Key, Record)>,
    proofs: Vec<(Key, Anchored<Option<Proposal>>)>,
    /// The texts of the functions in the last run.
    texts: Vec<Key>,
}

#[derive(Default)]
struct Open {
    records: IndexMap<Key, Record>,
    proofs: IndexMap<Key, Anchored<Option<Proposal>>>,
    texts: FxHashSet<Key>,
    used: FxHashSet<Key>,
    has_changed: bool,
}

pub struct Recall<'a, 'p> {
    store: &'a Store,
    prints: Fingerprints<'a, 'p>,
    world: &'a World,
    settings: Key,
    subjects: FxHashMap<Key, Subject>,
    /// By module.
    shelves: Vec<Mutex<Open>>,
    failures: OnceLock<FxHashSet<Subject>>,
    runnable: OnceLock<Vec<Key>>,
}

impl<'a, 'p> Recall<'a, 'p> {
    pub fn new(
        store: &'a Store,
        loaded: &'a Loaded,
        verifier: &'a Verifier<'p>,
        world: &'a World,
        request: &Request,
        options: &Options,
    ) -> Self {
        let prints = Fingerprints::new(loaded, verifier);
        let open = |(name, parts): (&Key, &Option<_>)| {
            let Shelf { records, proofs, texts } =
                parts.as_ref().and_then(|_| store.read(key((name, "units")))).unwrap_or_default();
            let (records, proofs, texts) =
                (records.into_iter().collect(), proofs.into_iter().collect(), texts.into_iter().collect());
            Mutex::new(Open { records, proofs, texts, ..Open::default() })
        };
        let shelves = prints.module_names.par_iter().zip(&prints.parts).map(open).collect();
        let subjects = prints.names.iter().map(|(subject, name)| (*name, *subject)).collect();
        let settings = key((described(request, options), world.ambient));
        Recall {
            store,
            prints,
            world,
            settings,
            subjects,
            shelves,
            failures: OnceLock::new(),
            runnable: OnceLock::new(),
        }
    }

    pub fn faces(&self, judgements: &[Judgement]) -> Faces {
        faces(&self.prints, judgements)
    }

    fn with_shelf<T>(&self, module: ModuleId, visit: impl FnOnce(&mut Open) -> Option<T>) -> Option<T> {
        visit(&mut *self.shelves[module.0 as usize].lock().ok()?)
    }

    /// What a subject can see of another. It may use a contract only from an earlier stage.
    fn relation(&self, user: Subject, used: Subject) -> Key {
        key((self.prints.interface(used), self.prints.verifier.precedes(used, user)))
    }

    fn key(&self, unit: &[Subject]) -> Key {
        let verifier = self.prints.verifier;
        let member = |&subject: &Subject| {
            let ambient =
                verifier.ambient().filter(|other| verifier.instances().sees(subject.module(), other.module()));
            let others = verifier.needs(subject).chain(ambient).map(|other| self.relation(subject, other));
            let (group, loops_through_instance) = verifier.group(subject);
            let group = group.iter().filter(|other| **other != subject).map(|other| self.prints.code(*other));
            key((self.prints.code(subject), sum(others), sum(group), loops_through_instance))
        };
        key((self.settings, unit.iter().map(member).collect::<Vec<_>>()))
    }

    fn qualifiers(&self, module: ModuleId) -> Key {
        let all = self.prints.verifier.program().module_ids().zip(&self.prints.parts);
        let visible = all.filter(|(other, _)| self.prints.verifier.instances().sees(module, *other));
        key((self.world.library, sum(visible.filter_map(|(_, parts)| Some(parts.as_ref()?.annotations)))))
    }

    /// A lemma that is proved gives `()` whatever its proof is, so its body is left out.
    fn runnable(&self, unit: &[Subject]) -> Option<Key> {
        let (program, failures) = (self.prints.verifier.program(), self.failures.get()?);
        let is_proved_lemma = |id: GlobalId| {
            let global = program.global(id);
            let returns_unit =
                global.scheme.ty.uncurry().1.as_data().is_some_and(|(data, _)| data == program.known.unit);
            returns_unit && self.prints.is_opaque(id) && !failures.contains(&Subject::Global(id))
        };
        let hashes = self.runnable.get_or_init(|| self.prints.close(&|id| !is_proved_lemma(id)));
        let needed = unit.iter().flat_map(|subject| self.prints.verifier.needs(*subject).chain([*subject]));
        Some(key((self.world.runtime, sum(needed.map(|subject| hashes[self.prints.node(subject)])))))
    }

    /// The subjects that fail in this run, which must be known before a failure is kept or found current.
    pub fn note_failures(&self, failures: FxHashSet<Subject>) {
        let is_needed = !failures.is_empty();
        _ = self.failures.set(failures);
        // It is computed in parallel, so no worker may wait for it.
        is_needed.then(|| self.runnable(&[]));
    }

    pub fn results(&self, unit: &[Subject]) -> Option<Results> {
        let (module, key) = (unit[0].module(), self.key(unit));
        let record =
            self.with_shelf(module, |shelf| shelf.records.get(&key).cloned().inspect(|_| _ = shelf.used.insert(key)))?;
        record.qualifiers.is_none_or(|old| old == self.qualifiers(module)).then_some(())?;
        let result = |(&subject, member): (&Subject, Member)| {
            let still = |(name, old): &(Key, Key)| {
                self.subjects.get(name).copied().filter(|used| self.relation(subject, *used) == *old)
            };
            let Member { cost, assumptions, unsupported, warnings, has_failures, outcome, .. } = member;
            let uses = member.uses.iter().map(still).collect::<Option<_>>()?;
            Some((
                Finding {
                    cost,
                    assumptions,
                    uses,
                    unsupported,
                    warnings,
                    failed_before: has_failures,
                    ..Finding::new(subject)
                },
                outcome,
            ))
        };
        unit.iter().zip(self.prints.placed(record.members)?).map(result).collect()
    }

    /// Whether the results that were recalled for a unit tell of its failures what a new check would.
    pub fn is_current(&self, unit: &[Subject]) -> bool {
        let has_failed =
            self.failures.get().is_some_and(|failures| unit.iter().any(|subject| failures.contains(subject)));
        !has_failed || {
            let key = self.key(unit);
            self.with_shelf(unit[0].module(), |shelf| shelf.records.get(&key)?.runnable) == self.runnable(unit)
        }
    }

    /// Whether its own text has changed since the last run.
    pub fn is_edited(&self, unit: &[Subject]) -> bool {
        let is_new = |shelf: &mut Open| {
            Some(!shelf.texts.is_empty() && unit.iter().any(|it| !shelf.texts.contains(&self.prints.text(*it))))
        };
        self.with_shelf(unit[0].module(), is_new).unwrap_or(false)
    }

    pub fn keep(&self, unit: &[Subject], results: &Results) {
        let member = |subject: &Subject| {
            let (finding, outcome) = results.iter().find(|(finding, _)| finding.subject == *subject)?;
            // Every field is named, so that a new one is not forgotten here.
            let Finding {
                subject,
                cost,
                assumptions,
                uses,
                unsupported,
                warnings,
                failures: _,
                records: _,
                failed_before: _,
                used_inference: _,
            } = finding;
            let uses = uses.iter().map(|used| (self.prints.names[used], self.relation(*subject, *used))).collect();
            let (assumptions, unsupported, outcome) = (assumptions.clone(), unsupported.clone(), outcome.clone());
            Some(Member {
                cost: *cost,
                assumptions,
                uses,
                unsupported,
                warnings: warnings.clone(),
                has_failures: finding.has_failures(),
                outcome,
            })
        };
        // Whether an instance is coherent depends on every module.
        let is_keepable = results.len() == unit.len() && !matches!(unit[0], Subject::Instance(_));
        let Some(members) = unit
            .iter()
            .map(member)
            .collect::<Option<_>>()
            .filter(|_| is_keepable)
            .and_then(|it| self.prints.anchored(it))
        else {
            return;
        };
        let (module, key) = (unit[0].module(), self.key(unit));
        let qualifiers = results.iter().any(|(finding, _)| finding.used_inference).then(|| self.qualifiers(module));
        let runnable = results.iter().any(|(finding, _)| finding.has_failures()).then(|| self.runnable(unit)).flatten();
        self.with_shelf(module, |shelf| {
            shelf.has_changed = true;
            shelf.used.insert(key);
            shelf.records.insert(key, Record { members, qualifiers, runnable })
        });
    }

    /// What `search` gives for a theorem with these lemmas at hand. A failure is kept only if `is_repeatable`.
    pub fn proof(
        &self,
        id: GlobalId,
        lemmas: &[GlobalId],
        is_repeatable: bool,
        search: impl FnOnce() -> Option<Proposal>,
    ) -> Option<Proposal> {
        let unit = [Subject::Global(id)];
        let lemmas: Vec<Key> = lemmas.iter().map(|lemma| self.prints.interface(Subject::Global(*lemma))).collect();
        let key = key((self.key(&unit), self.qualifiers(id.0), self.runnable(&unit), lemmas));
        if let Some(known) =
            self.with_shelf(id.0, |shelf| shelf.proofs.get(&key).cloned()).and_then(|it| self.prints.placed(it))
        {
            return known;
        }
        let found = search();
        if let Some(anchored) = self.prints.anchored(found.clone()).filter(|_| is_repeatable || found.is_some()) {
            self.with_shelf(id.0, |shelf| {
                shelf.has_changed = true;
                shelf.proofs.insert(key, anchored)
            });
        }
        found
    }

    /// Writes the modules that have new results.
    pub fn save(&self) {
        let mut subjects = vec![Vec::new(); self.shelves.len()];
        self.prints.verifier.subjects().for_each(|subject| subjects[subject.module().0 as usize].push(subject));
        self.shelves.par_iter().zip(&self.prints.module_names).zip(subjects).for_each(|((shelf, name), subjects)| {
            let Some(shelf) = shelf.lock().ok().map(|mut it| std::mem::take(&mut *it)).filter(|it| it.has_changed)
            else {
                return;
            };
            let (mut records, mut proofs): (Vec<_>, Vec<_>) =
                (shelf.records.into_iter().collect(), shelf.proofs.into_iter().collect());
            records.sort_by_key(|(key, _)| shelf.used.contains(key));
            records.drain(..records.len().saturating_sub(VERSIONS * subjects.len()));
            proofs.drain(..proofs.len().saturating_sub(subjects.len()));
            let texts = subjects.into_iter().map(|subject| self.prints.text(subject)).collect();
            self.store.write(key((name, "units")), &Shelf { records, proofs, texts });
        });
    }
}
