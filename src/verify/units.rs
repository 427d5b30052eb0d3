//! Which subjects are checked, and which of them together.

use super::{Subject, Verifier};
use crate::core::{Def, GlobalId, Logic};
use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxBuildHasher, FxHashMap};

impl Verifier<'_> {
    /// Whether the global's refinements are inferred from its code and its uses, all of which must be in sight.
    pub fn inferred(&self, id: GlobalId) -> bool {
        self.symbols.is_inferred(id)
    }

    /// For each subject that cannot be checked, the declaration at fault: one with an error, or without a meaning in the logic.
    pub(super) fn blocked(&self) -> &FxHashMap<Subject, GlobalId> {
        self.blocked.get_or_init(|| self.find_blocked())
    }

    fn find_blocked(&self) -> FxHashMap<Subject, GlobalId> {
        let graph = &self.symbols.graph;
        let at_fault = |subject| match subject {
            Subject::Global(id) => {
                let broken = matches!(self.program().global(id).def, Def::Broken);
                (broken || self.reflection.signature(&self.symbols, id).is_err()).then_some((subject, id))
            }
            _ => None,
        };
        let mut work: Vec<(Subject, GlobalId)> = graph.subjects().filter_map(at_fault).collect();
        let mut blocked: FxHashMap<Subject, GlobalId> = work.iter().copied().collect();
        // Callers need only a signature. What the logic was to see of the code is lost, though.
        work.retain(|&(_, id)| {
            let global = self.program().global(id);
            !(global.marks.unread
                && global.logic == Logic::Hidden
                && self.reflection.signature(&self.symbols, id).is_ok())
        });
        let mut users: FxHashMap<Subject, Vec<Subject>> = FxHashMap::default();
        for user in graph.subjects().filter(|_| !work.is_empty()) {
            graph.needs(user).for_each(|needed| users.entry(needed).or_default().push(user));
        }
        while let Some((subject, cause)) = work.pop() {
            for user in users.remove(&subject).unwrap_or_default() {
                blocked.entry(user).or_insert_with(|| {
                    work.push((user, cause));
                    cause
                });
            }
        }
        blocked
    }

    /// The user's subjects, in units that can be checked independently.
    /// With `only`, the units of those subjects and of all that they may rest on.
    pub fn units(&self, only: Option<&[Subject]>) -> Vec<Vec<Subject>> {
        let (program, graph) = (self.program(), &self.symbols.graph);
        let blocked = self.blocked();
        let checked = |subject: &Subject| !program.module(subject.module()).library && !blocked.contains_key(subject);
        let mut sets = UnionFind::new(graph.subjects().count());
        for caller in graph.subjects().filter(checked) {
            for callee in graph.calls(caller).filter(|callee| callee.module() == caller.module()) {
                if matches!(callee, Subject::Global(id) if self.inferred(id)) {
                    sets.union(graph.index(caller), graph.index(callee));
                }
            }
        }
        // A metric can be guessed only for a whole group.
        let lacks_metric = |member: &Subject| matches!(member, Subject::Global(id) if program.global(*id).spec.as_ref().is_none_or(|spec| spec.metric.is_none()));
        for subject in graph.subjects().filter(checked) {
            let group = graph.group(subject);
            if !group.descends && group.members[0] == subject && group.members.iter().all(lacks_metric) {
                group.members.iter().for_each(|member| _ = sets.union(graph.index(subject), graph.index(*member)));
            }
        }
        let mut units: IndexMap<usize, Vec<Subject>, FxBuildHasher> = IndexMap::default();
        graph
            .subjects()
            .filter(checked)
            .for_each(|subject| units.entry(sets.find_mut(graph.index(subject))).or_default().push(subject));
        if let Some(only) = only {
            let mut wanted = graph.closure(only.iter().copied().chain(graph.ambient()));
            loop {
                let companions =
                    wanted.iter().filter_map(|subject| units.get(&sets.find(graph.index(*subject)))).flatten();
                let wider = graph.closure(wanted.iter().chain(companions).copied());
                if wider.len() == wanted.len() {
                    break;
                }
                wanted = wider;
            }
            units.retain(|_, unit| wanted.contains(&unit[0]));
        }
        units.into_values().collect()
    }
}
