//! Hashes of all that a unit's check can depend on, and of nothing that depends on position.
//!
//! A function's fingerprint covers its head, the context of its module and of that module's imports, and the
//! fingerprints of the functions that these name. It covers the body too unless callers know the function only by its
//! two signatures. So editing the proof of a lemma leaves the fingerprints of its users alone.

use super::parts::{PartName, Parts};
use super::{Key, key};
use crate::core::{GlobalId, Logic, ModuleId, Options, Program};
use crate::source::{Name, identity};
use crate::syntax::Loaded;
use crate::verify::{Subject, Verifier};
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub struct Fingerprints<'a, 'p> {
    pub loaded: &'a Loaded,
    pub verifier: &'a Verifier<'p>,
    /// By module. Those of the embedded library have none.
    pub parts: Vec<Option<Parts<'a>>>,
    /// What each module and each subject is called from one run to the next.
    pub module_names: Vec<Key>,
    pub names: FxHashMap<Subject, Key>,
    /// The functions that have parts of their own. Their nodes come after one for each module's context.
    functions: Vec<(GlobalId, &'a Name)>,
    nodes: FxHashMap<Subject, usize>,
    by_name: FxHashMap<&'a str, Vec<usize>>,
    /// Whether any module checks or knows the bounds of an integer.
    has_bounds: bool,
    /// By node.
    interfaces: Vec<Key>,
}

fn module_names(loaded: &Loaded) -> Vec<Key> {
    let mut seen = FxHashMap::default();
    let each = loaded.modules.iter().map(|module| {
        let (path, count) = (&loaded.sources.file(module.file).path, seen.entry(module.file).or_insert(0));
        *count += 1;
        key((if module.library { path.clone() } else { identity(path) }, *count))
    });
    each.collect()
}

impl<'a, 'p> Fingerprints<'a, 'p> {
    pub fn new(loaded: &'a Loaded, verifier: &'a Verifier<'p>) -> Self {
        let program = verifier.program();
        let parts: Vec<_> = loaded
            .modules
            .par_iter()
            .map(|module| (!module.library || module.root).then(|| Parts::new(module)))
            .collect();
        let (module_names, mut seen) = (module_names(loaded), FxHashMap::default());
        let (mut names, mut functions, mut nodes) = (FxHashMap::default(), Vec::new(), FxHashMap::default());
        let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for subject in verifier.subjects() {
            let module = subject.module().0 as usize;
            let name = (module_names[module], std::mem::discriminant(&subject), verifier.describe(subject).0);
            let count = seen.entry(name.clone()).or_insert(0);
            *count += 1;
            names.insert(subject, key((name, *count)));
            if let (Subject::Global(id), Some(parts)) = (subject, &parts[module])
                && let global = program.global(id)
                && global.marks.implements.is_none()
                && [PartName::Head, PartName::Body]
                    .iter()
                    .any(|part| parts.all.contains_key(&part(global.name.clone())))
            {
                let node = loaded.modules.len() + functions.len();
                nodes.insert(subject, node);
                by_name.entry(&global.name).or_default().push(node);
                functions.push((id, &global.name));
            }
        }
        let mut prints = Fingerprints {
            loaded,
            verifier,
            parts,
            module_names,
            names,
            functions,
            nodes,
            by_name,
            has_bounds: program.has_narrow_integers() || program.modules.iter().any(|it| it.options.overflow),
            interfaces: Vec::new(),
        };
        prints.interfaces = prints.close(&|id| !prints.is_opaque(id));
        prints
    }

    fn program(&self) -> &'a Program {
        self.verifier.program()
    }

    fn is_signed(&self, id: GlobalId) -> bool {
        self.parts[id.0.0 as usize].as_ref().is_some_and(|parts| parts.signed.contains(&self.program().global(id).name))
    }

    /// Whether callers know it by its signatures alone. The body of one whose spec says nothing may be copied into them.
    /// That of one with a class context is read to see whether it keeps a bounded integer in range.
    pub fn is_opaque(&self, id: GlobalId) -> bool {
        let global = self.program().global(id);
        global.spec.as_ref().is_some_and(|spec| spec.ty.is_refined())
            && self.is_signed(id)
            && self.verifier.logic(id) == Logic::Hidden
            && !self.verifier.inferred(id)
            && (global.scheme.context.is_empty() || !self.has_bounds)
    }

    /// A subject without parts of its own, such as a type or a method, is in its module's context.
    pub fn node(&self, subject: Subject) -> usize {
        self.nodes.get(&subject).copied().unwrap_or(subject.module().0 as usize)
    }

    /// What the checks of others can see of a subject.
    pub fn interface(&self, subject: Subject) -> Key {
        let logic = if let Subject::Global(id) = subject {
            Some(std::mem::discriminant(&self.verifier.logic(id)))
        } else {
            None
        };
        key((self.names[&subject], self.interfaces[self.node(subject)], logic))
    }

    /// What the checks of others can see of a module besides its functions. Inference takes qualifiers from any annotation.
    pub fn context(&self, module: ModuleId) -> Key {
        let index = module.0 as usize;
        key((self.interfaces[index], self.parts[index].as_ref().map(|parts| parts.annotations)))
    }

    /// A hash of the text of a function's own parts.
    pub fn text(&self, subject: Subject) -> Key {
        self.nodes.get(&subject).map_or(0, |node| self.describe(*node, true).0)
    }

    /// The subject's interface, its code, and the interfaces of what that names.
    pub fn code(&self, subject: Subject) -> Key {
        let (text, named) = self.describe(self.node(subject), true);
        key((self.interface(subject), text, sum(named.into_iter().map(|node| self.interfaces[node]))))
    }

    /// The hash of a node's own text, and the nodes that it points to.
    fn describe(&self, node: usize, with_body: bool) -> (Key, Vec<usize>) {
        let function = node.checked_sub(self.parts.len()).map(|index| self.functions[index]);
        let module = function.map_or(node, |(id, _)| id.0.0 as usize);
        let Some(parts) = &self.parts[module] else { return (self.module_names[module], Vec::new()) };
        let (names, facts, mut targets) = match function {
            Some((id, name)) => {
                let global = self.program().global(id);
                // Its users decide the type of a binding under the monomorphism restriction, and what the logic sees.
                let inferred = (!self.is_signed(id)).then(|| self.program().show_scheme(&global.scheme));
                let status = (
                    global.code().is_none(),
                    global.marks.unread,
                    self.verifier.inferred(id),
                    self.verifier.bounds_characters(id),
                );
                let facts =
                    key((name, inferred, global.exported, status, std::mem::discriminant(&self.verifier.logic(id))));
                let needs = self.verifier.needs(Subject::Global(id)).filter(|_| with_body).map(|it| self.node(it));
                (
                    vec![PartName::Head(name.clone()), PartName::Body(name.clone())],
                    facts,
                    needs.chain([module]).collect::<Vec<_>>(),
                )
            }
            None => {
                let source = &self.loaded.modules[module];
                let options = format!("{:?}", Options { caveats: Vec::new(), ..source.options.clone() });
                let imports: Vec<_> =
                    source.imports.iter().map(|import| import.map(|index| self.module_names[index])).collect();
                (
                    vec![PartName::Context],
                    key((options, &source.ast.extensions, imports)),
                    source.imports.iter().flatten().copied().collect(),
                )
            }
        };
        let texts: Vec<_> = names.iter().take(if with_body { 2 } else { 1 }).map(|name| parts.all.get(name)).collect();
        let named =
            texts.iter().flatten().flat_map(|part| &part.mentions).filter_map(|word| self.by_name.get(word)).flatten();
        let sees = |other: &&usize| {
            self.verifier.instances().sees(ModuleId(module as u32), self.functions[**other - self.parts.len()].0.0)
        };
        targets.extend(named.filter(sees));
        targets.sort_unstable();
        targets.dedup();
        (
            key((
                self.module_names[module],
                facts,
                texts.iter().map(|part| part.map(|it| it.hash)).collect::<Vec<_>>(),
            )),
            targets,
        )
    }

    /// For each node, a hash of all that it reaches, with the bodies of the functions that are `open`.
    pub fn close(&self, open: &(dyn Fn(GlobalId) -> bool + Sync)) -> Vec<Key> {
        let with_body =
            |node: usize| node.checked_sub(self.parts.len()).is_none_or(|index| open(self.functions[index].0));
        let count = self.parts.len() + self.functions.len();
        let nodes: Vec<_> = (0..count).into_par_iter().map(|node| self.describe(node, with_body(node))).collect();
        let mut graph = DiGraph::<(), ()>::new();
        nodes.iter().for_each(|_| _ = graph.add_node(()));
        let edges = nodes.iter().enumerate().flat_map(|(from, (_, targets))| targets.iter().map(move |to| (from, *to)));
        edges.for_each(|(from, to)| _ = graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ()));
        let mut hashes = vec![0; count];
        for cycle in petgraph::algo::tarjan_scc(&graph) {
            let members = cycle.iter().map(|node| &nodes[node.index()]);
            // The members themselves still count as zero.
            let whole = sum(members.map(|(text, targets)| key((text, sum(targets.iter().map(|to| hashes[*to]))))));
            cycle.iter().for_each(|node| hashes[node.index()] = key((nodes[node.index()].0, whole)));
        }
        hashes
    }
}

/// A hash of hashes whose order does not matter.
pub fn sum(keys: impl Iterator<Item = Key>) -> Key {
    keys.fold(0, Key::wrapping_add)
}
