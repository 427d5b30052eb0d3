//! Each module's part of the report, so that an edit costs the front end only the modules that can see it.
//!
//! A few facts flow against the imports: an instance changes the checks of modules that never see it, and naming a
//! function in a refinement changes what the logic knows of it everywhere. Those are the `World`. A slice of the
//! program may stand in for all of it only if it has the world that all of it had.

use super::faces::Faces;
use super::fingerprints::sum;
use super::parts::{hash_of, significant};
use super::spans::Spanned;
use super::{Key, Store, described, key};
use crate::driver::load::survey::Survey;
use crate::driver::{Mending, Options};
use crate::report::{Declaration, Report};
use crate::source::{Diagnostic, FileId, Span, identity};
use crate::syntax::Loaded;
use crate::verify::{Subject, Verifier};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

pub struct World {
    /// The part of the library that is loaded.
    pub library: Key,
    /// What any proof may use without naming it: the library's measures and rules, the instances, and GHC's rewrite rules.
    pub ambient: Key,
    /// What any run of the interpreter depends on.
    pub runtime: Key,
    /// The functions that the logic sees more of than their own annotations ask, outside their module or in it.
    raised: Key,
    /// The modules with instances, or with rewrite rules about code that is elsewhere.
    influential: FxHashSet<FileId>,
}

impl World {
    pub fn new(loaded: &Loaded, verifier: &Verifier) -> World {
        let program = verifier.program();
        let library = loaded.modules.iter().filter(|module| module.library).map(|module| key(&module.text.text));
        let users = || program.modules.iter().filter(|module| !module.library);
        let instances = users().flat_map(|module| module.instances.iter().map(move |instance| (module, instance)));
        let instances = instances.map(|(module, instance)| {
            let head: Vec<String> = instance.head.iter().map(|ty| program.show_type(ty)).collect();
            // Whether `>>` may be read as `>>=` depends on every instance that defines it.
            let methods: Vec<_> = instance.methods.iter().map(|(method, _)| &program.global(*method).name).collect();
            key((&module.name, &program.class(instance.class).name, head, instance.builtin, methods))
        });
        let rewritten = users().flat_map(|module| &module.rewritten);
        let rewritten = rewritten.map(|(id, span)| {
            let place = (&loaded.sources.file(span.file).path, span.start, span.end);
            key((&program.module(id.0).name, &program.global(*id).name, place))
        });
        let (mut facts, mut raised) = (rewritten.collect::<Vec<_>>(), Vec::new());
        for subject in verifier.subjects() {
            let module = program.module(subject.module());
            let name = || key((&module.name, verifier.describe(subject).0));
            if let Subject::Global(id) = subject {
                let (global, logic) = (program.global(id), verifier.logic(id));
                raised.extend((logic != global.logic).then(|| key((name(), std::mem::discriminant(&logic)))));
                facts.extend(
                    (module.library && (logic == crate::core::Logic::Measure || global.marks.rewrite)).then(name),
                );
            }
            facts.extend(match subject {
                Subject::Invariant(..) if module.library => Some(name()),
                Subject::Instance(id) if !module.library && verifier.instances().is_overlooked(id) => {
                    Some(key((name(), id.1)))
                }
                _ => None,
            });
        }
        let is_guessed = users().flat_map(|module| &module.globals).any(|global| !global.marks.doubts.is_empty());
        World {
            library: sum(library),
            ambient: sum(instances.chain(facts)),
            runtime: key(is_guessed),
            raised: sum(raised.into_iter()),
            influential: users()
                .filter(|it| !it.instances.is_empty() || !it.rewritten.is_empty())
                .map(|module| module.file)
                .collect(),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Entry {
    /// Hashes of its text, and of that without comments and line numbers.
    text: Key,
    tokens: Key,
    is_influential: bool,
    /// What `Face::key` was.
    face: Key,
    /// What `Reports::keys` was, over the tokens and over the faces. It has none of the latter if it ran its imports.
    key: Key,
    key_by_faces: Option<Key>,
    /// What `Reports::world` was.
    world: Key,
    /// None if the module must be checked in every run.
    results: Option<(Vec<Declaration>, Vec<Diagnostic>)>,
    /// The files of the spans, each with a hash of its text.
    files: Vec<(PathBuf, Key)>,
}

impl Entry {
    fn fits(&self, index: usize, [keys, by_faces]: &[FxHashMap<usize, Key>; 2]) -> bool {
        keys.get(&index) == Some(&self.key) || by_faces.get(&index).is_some_and(|key| self.key_by_faces == Some(*key))
    }
}

struct Module {
    /// What the store calls it.
    name: Key,
    text: Key,
    tokens: Key,
    /// That of the last check. It is a guess while the module has no results.
    face: Option<Key>,
    entry: Option<Entry>,
}

pub struct Reports<'a> {
    store: &'a Store,
    /// The options, and which modules the run has.
    settings: Key,
    /// By position in the survey's files.
    modules: BTreeMap<usize, Module>,
    /// By file.
    texts: Vec<Key>,
    /// A face that changes costs a second pass, in which searches with a time limit would run again.
    uses_faces: bool,
}

impl<'a> Reports<'a> {
    pub fn read(store: &'a Store, survey: &Survey, options: &Options) -> Self {
        let sources: Vec<_> = survey.files.sources().files().collect();
        let texts: Vec<Key> = sources
            .par_iter()
            .map(|file| if file.path.starts_with("<library>") { 0 } else { key(&file.text) })
            .collect();
        let read = |index: &usize| {
            let file = &survey.files.all[*index];
            let name = key((identity(&sources[file.id.0 as usize].path), "report"));
            let (text, entry) = (key((texts[file.id.0 as usize], &file.text.text)), store.read::<Entry>(name));
            let known = entry.as_ref().filter(|entry| entry.text == text).map(|entry| entry.tokens);
            let (tokens, face) =
                (known.unwrap_or_else(|| hash_of(significant(&file.text.text))), entry.as_ref().map(|it| it.face));
            (*index, Module { name, text, tokens, face, entry })
        };
        let modules: BTreeMap<_, _> = survey.links.par_iter().map(|(index, _)| read(index)).collect();
        let company = sum(modules.values().map(|module| module.name));
        let settings = key((described(survey.request, options), &survey.request.liquid_flags, company));
        let uses_faces = options.timeout.is_none() && !options.deny_assumptions && options.mending != Mending::Auto;
        let mut reports = Reports { store, settings, modules, texts, uses_faces };
        reports.place(survey);
        reports
    }

    fn keys(&self, survey: &Survey) -> FxHashMap<usize, Key> {
        self.keys_over(survey, |module| Some(module.tokens))
    }

    fn keys_by_faces(&self, survey: &Survey) -> FxHashMap<usize, Key> {
        let keys = self.keys_over(survey, |module| module.face.filter(|_| self.uses_faces));
        keys.into_iter()
            .filter_map(|(index, faces)| Some((index, key((self.modules.get(&index)?.tokens, faces)))))
            .collect()
    }

    /// For each module, a hash of its content and settings and of its imports'. A module in a cycle has none.
    fn keys_over(&self, survey: &Survey, content: impl Fn(&Module) -> Option<Key>) -> FxHashMap<usize, Key> {
        let mut seen = FxHashSet::default();
        let twice: FxHashSet<FileId> =
            self.modules.keys().map(|index| survey.files.all[*index].id).filter(|id| !seen.insert(*id)).collect();
        let mut graph = petgraph::graphmap::DiGraphMap::<usize, ()>::new();
        for (index, links) in &survey.links {
            graph.add_node(*index);
            links.iter().flatten().flatten().for_each(|import| _ = graph.add_edge(*index, *import, ()));
        }
        let mut keys = FxHashMap::default();
        for index in petgraph::algo::tarjan_scc(&graph).into_iter().flatten() {
            let file = &survey.files.all[index];
            let path = &survey.files.sources().file(file.id).path;
            let of_user = || {
                let links = survey.links.get(&index)?.as_ref().filter(|_| !twice.contains(&file.id))?;
                let imports = links.iter().map(|link| link.map_or(Some(0), |import| keys.get(&import).copied()));
                let problems: Vec<_> = file.diagnostics.iter().map(|diagnostic| &diagnostic.message).collect();
                let settings = (self.settings, file.flags.meaning(), survey.is_left_out(file), problems);
                Some(key((path, settings, content(self.modules.get(&index)?)?, imports.collect::<Option<Vec<_>>>()?)))
            };
            let found = if file.library { Some(key(path)) } else { of_user() };
            keys.extend(found.map(|key| (index, key)));
        }
        keys
    }

    /// Gives the results that still hold the spans of this run, and drops the others.
    fn place(&mut self, survey: &Survey) {
        let keys = [self.keys(survey), self.keys_by_faces(survey)];
        let ids: FxHashMap<_, _> =
            survey.files.sources().files().zip(0..).map(|(file, id)| (&file.path, FileId(id))).collect();
        for (index, module) in &mut self.modules {
            let Some(entry) = &mut module.entry else { continue };
            let is_same =
                |(path, text): &(PathBuf, Key)| ids.get(path).copied().filter(|id| self.texts[id.0 as usize] == *text);
            let files = entry.files.iter().map(is_same).collect::<Option<Vec<_>>>();
            let files = files.filter(|_| entry.text == module.text && entry.fits(*index, &keys));
            entry.results = entry.results.take().zip(files).and_then(|((mut declarations, mut diagnostics), files)| {
                let mut place = |span: Span| Some(Span { file: *files.get(span.file.0 as usize)?, ..span });
                declarations.rewrite(&mut place).and(diagnostics.rewrite(&mut place))?;
                Some((declarations, diagnostics))
            });
        }
    }

    fn current(&self) -> impl Iterator<Item = (usize, &Entry)> {
        self.modules
            .iter()
            .filter_map(|(index, module)| Some((*index, module.entry.as_ref().filter(|it| it.results.is_some())?)))
    }

    /// The modules that must be loaded, with their imports. None if that is not much less than all.
    pub fn slice(&self, survey: &Survey) -> Option<BTreeSet<usize>> {
        let worlds: FxHashSet<Key> = self.current().map(|(_, entry)| entry.world).collect();
        let current: FxHashSet<usize> = self.current().map(|(index, _)| index).collect();
        let mut pending: Vec<usize> = self.modules.keys().copied().filter(|index| !current.contains(index)).collect();
        if !pending.is_empty() {
            pending.extend(self.current().filter(|(_, entry)| entry.is_influential).map(|(index, _)| index));
        }
        let mut slice = BTreeSet::new();
        while let Some(index) = pending.pop() {
            if let Some(links) = survey.links.get(&index).filter(|_| slice.insert(index)) {
                pending.extend(links.iter().flatten().flatten());
            }
        }
        (worlds.len() == 1 && 2 * slice.len() <= self.modules.len()).then_some(slice)
    }

    fn world(&self, survey: &Survey, keys: &FxHashMap<usize, Key>, world: &World) -> Option<Key> {
        let influential = self.modules.keys().filter(|index| world.influential.contains(&survey.files.all[**index].id));
        let influential = influential.map(|index| keys.get(index).copied()).collect::<Option<Vec<_>>>()?;
        Some(key((world.library, world.ambient, world.runtime, world.raised, sum(influential.into_iter()))))
    }

    /// Whether a slice with this world may stand in for the whole.
    pub fn agree_with(&self, survey: &Survey, world: &World) -> bool {
        let world = self.world(survey, &self.keys(survey), world);
        self.current().all(|(_, entry)| Some(entry.world) == world)
    }

    /// Takes the faces of the modules that were checked, and tells whether the results of all others still hold.
    pub fn meet(&mut self, survey: &Survey, faces: &Faces) -> bool {
        let face = |index: usize| faces.get(&survey.files.all[index].id).map(|face| face.key);
        self.modules.iter_mut().for_each(|(index, module)| module.face = face(*index).or(module.face));
        let keys = [self.keys(survey), self.keys_by_faces(survey)];
        self.current().all(|(index, entry)| face(index).is_some() || entry.fits(index, &keys))
    }

    /// Keeps the report of the modules that were checked, but for those that are `unsettled`.
    pub fn keep(&self, survey: &Survey, faces: &Faces, unsettled: &FxHashSet<FileId>, world: &World, report: &Report) {
        let mut results: FxHashMap<FileId, (Vec<Declaration>, Vec<Diagnostic>)> =
            faces.keys().map(|id| (*id, Default::default())).collect();
        let mut is_complete = true;
        for declaration in &report.declarations {
            is_complete &= results.get_mut(&declaration.span.file).map(|it| it.0.push(declaration.clone())).is_some();
        }
        for diagnostic in &report.diagnostics {
            let owner = diagnostic.subject.or(diagnostic.span()).and_then(|span| results.get_mut(&span.file));
            let is_kept = owner.map(|it| it.1.push(diagnostic.clone())).is_some();
            is_complete &= is_kept || survey.files.plan.reader.diagnostics.contains(diagnostic);
        }
        let (keys, by_faces) = (self.keys(survey), self.keys_by_faces(survey));
        let stamp = self.world(survey, &keys, world).filter(|_| is_complete);
        self.modules.par_iter().for_each(|(index, module)| {
            let id = survey.files.all[*index].id;
            let Some(results) = results.get(&id) else { return };
            let is_lasting = stamp.is_some() && keys.contains_key(index) && !unsettled.contains(&id);
            let (mut results, mut files) = (is_lasting.then(|| results.clone()), indexmap::IndexSet::new());
            let mut number = |span: Span| Some(Span { file: FileId(files.insert_full(span.file).0 as u32), ..span });
            results.iter_mut().for_each(|(declarations, diagnostics)| {
                _ = (declarations.rewrite(&mut number), diagnostics.rewrite(&mut number))
            });
            let entry = Entry {
                text: module.text,
                tokens: module.tokens,
                is_influential: world.influential.contains(&id),
                face: faces[&id].key,
                key: keys.get(index).copied().unwrap_or(0),
                key_by_faces: by_faces.get(index).copied().filter(|_| !faces[&id].runs_imports),
                world: stamp.unwrap_or(0),
                results,
                files: files
                    .into_iter()
                    .map(|id| {
                        (report.sources.file(id).path.clone(), self.texts.get(id.0 as usize).copied().unwrap_or(0))
                    })
                    .collect(),
            };
            let is_stored = |old: &Entry| {
                old.results.is_some()
                    && is_lasting
                    && (old.key, old.key_by_faces, old.face, old.world)
                        == (entry.key, entry.key_by_faces, entry.face, entry.world)
            };
            if !module.entry.as_ref().is_some_and(is_stored) {
                self.store.write(module.name, &entry);
            }
        });
    }

    /// Adds what is known of the modules that were not `checked`.
    pub fn complete(self, survey: &Survey, checked: &FxHashSet<FileId>, report: &mut Report) {
        let others = self.modules.into_iter().filter(|(index, _)| !checked.contains(&survey.files.all[*index].id));
        for (declarations, diagnostics) in others.filter_map(|(_, module)| module.entry?.results) {
            report.declarations.extend(declarations);
            report.diagnostics.extend(diagnostics);
        }
    }
}
