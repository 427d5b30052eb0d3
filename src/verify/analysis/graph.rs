//! What each declaration depends on, and an order in which no proof rests on itself.

use super::edges::{Edges, edges_of};
use super::{Callee, Order, descent};
use crate::core::{DataId, Def, GlobalId, InstanceId, Instances, Logic, ModuleId, Program};
use crate::logic::Stage;
use indexmap::{IndexMap, IndexSet};
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

/// Something that gets a verdict, or passes one on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    Global(GlobalId),
    Data(DataId),
    /// A position in a module's `invariants`.
    Invariant(ModuleId, u32),
    /// An instance, as polymorphic code takes it.
    Instance(InstanceId),
}

impl Subject {
    pub fn module(self) -> ModuleId {
        match self {
            Subject::Global(GlobalId(module, _))
            | Subject::Data(DataId(module, _))
            | Subject::Invariant(module, _)
            | Subject::Instance(InstanceId(module, _)) => module,
        }
    }
}

/// Subjects that call each other, or one subject alone.
pub struct Group {
    pub members: Vec<Subject>,
    pub recursive: bool,
    /// Not recursive, or terminating by size change: its definitions are consistent whatever else is proved.
    pub structural: bool,
    /// The members that are checked need no metric, at least under their preconditions.
    pub descends: bool,
    /// It may reach itself through an instance that it hands to polymorphic code, where no metric follows it.
    pub loops_through_instance: bool,
}

pub struct Graph {
    edges: IndexMap<Subject, Edges, FxBuildHasher>,
    /// A group's position is its stage.
    groups: Vec<Group>,
    stages: Vec<Stage>,
    ambient: Vec<Subject>,
}

impl Graph {
    pub fn new(program: &Program, instances: &Instances) -> Graph {
        let subjects: Vec<Subject> = program.module_ids().flat_map(|module| subjects_of(program, module)).collect();
        let found: Vec<_> =
            subjects.par_iter().map(|&subject| (subject, edges_of(program, instances, subject))).collect();
        let is_ambient = |subject: &Subject| match subject {
            Subject::Invariant(..) => true,
            Subject::Global(id) => program.global(*id).marks.rewrite,
            _ => false,
        };
        let ambient = subjects.iter().copied().filter(is_ambient).collect();
        let mut graph = Graph {
            edges: found.into_iter().collect(),
            groups: Vec::new(),
            stages: vec![Stage(0); subjects.len()],
            ambient,
        };

        // Callees come first. Where annotations tie subjects into a cycle, the calls alone order them.
        let position = |components: Vec<Vec<usize>>| {
            let mut positions = vec![0; subjects.len()];
            components
                .iter()
                .enumerate()
                .for_each(|(i, members)| members.iter().for_each(|&member| positions[member] = i));
            positions
        };
        let needed_at = position(graph.components(|edges| edges.needs.iter().collect()));
        let run_with = position(graph.components(|edges| edges.calls.iter().chain(&edges.passes).collect()));
        let mut groups = graph.components(|edges| edges.calls.iter().collect());
        // Whatever uses a constructor assumes its refinement, so a type is checked before the rest of its cycle.
        // The rest comes after what its annotations name, as far as it can.
        let is_data = |subject: &Subject| matches!(subject, Subject::Data(_));
        let named_at =
            position(graph.components(|edges| edges.needs.iter().filter(|needed| !is_data(needed)).collect()));
        groups.sort_by_key(|members| (needed_at[members[0]], !is_data(&subjects[members[0]]), named_at[members[0]]));

        for (stage, members) in groups.iter_mut().enumerate() {
            members.sort();
            members.iter().for_each(|&member| graph.stages[member] = Stage(stage as u32));
        }
        let describe = |members: &Vec<usize>| {
            let first = subjects[members[0]];
            let recursive = members.len() > 1 || graph.edges[&first].calls.contains(&first);
            let mut passed = members.iter().flat_map(|&member| &graph.edges[member].passes);
            let loops_through_instance = matches!(first, Subject::Global(_))
                && passed.any(|instance| run_with[graph.index(*instance)] == run_with[members[0]]);
            let members: Vec<Subject> = members.iter().map(|&member| subjects[member]).collect();
            let order = if recursive { order_of(program, instances, &members) } else { Some(Order::Subterms) };
            let checked: Vec<Subject> =
                members.iter().copied().filter(|member| !is_ignored(program, *member)).collect();
            let descends =
                order.is_some() || checked.len() < members.len() && order_of(program, instances, &checked).is_some();
            Group { members, recursive, structural: order == Some(Order::Subterms), descends, loops_through_instance }
        };
        graph.groups = groups.par_iter().map(describe).collect();
        graph
    }

    /// The strongly connected components, each after those that it points to.
    fn components(&self, successors: impl Fn(&Edges) -> Vec<&Subject>) -> Vec<Vec<usize>> {
        self.components_by(|index| successors(&self.edges[index]).into_iter().map(|to| self.index(*to)).collect())
    }

    /// The same for any edges between the positions of subjects.
    pub fn components_by(&self, successors: impl Fn(usize) -> Vec<usize>) -> Vec<Vec<usize>> {
        let mut graph = DiGraph::<(), ()>::with_capacity(self.edges.len(), 0);
        self.edges.iter().for_each(|_| _ = graph.add_node(()));
        for from in 0..self.edges.len() {
            successors(from)
                .into_iter()
                .for_each(|to| _ = graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ()));
        }
        let components = petgraph::algo::tarjan_scc(&graph);
        components.into_iter().map(|members| members.into_iter().map(NodeIndex::index).collect()).collect()
    }

    pub fn subjects(&self) -> impl Iterator<Item = Subject> + '_ {
        self.edges.keys().copied()
    }

    /// The invariants and rewrite rules, which a proof may use without naming them.
    pub fn ambient(&self) -> impl Iterator<Item = Subject> + '_ {
        self.ambient.iter().copied()
    }

    /// The subject's position in `subjects`.
    pub fn index(&self, subject: Subject) -> usize {
        self.edges.get_index_of(&subject).expect("every declaration is a subject")
    }

    pub fn needs(&self, subject: Subject) -> impl Iterator<Item = Subject> + '_ {
        self.edges[&subject].needs.iter().copied()
    }

    pub fn calls(&self, subject: Subject) -> impl Iterator<Item = Subject> + '_ {
        self.edges[&subject].calls.iter().copied()
    }

    pub fn passes(&self, subject: Subject) -> impl Iterator<Item = Subject> + '_ {
        self.edges[&subject].passes.iter().copied()
    }

    /// The roots and all that they need.
    pub fn closure(&self, roots: impl IntoIterator<Item = Subject>) -> IndexSet<Subject, FxBuildHasher> {
        let mut reached: IndexSet<Subject, FxBuildHasher> = roots.into_iter().collect();
        let mut next = 0;
        while let Some(&subject) = reached.get_index(next) {
            reached.extend(self.needs(subject));
            next += 1;
        }
        reached
    }

    pub fn stage(&self, subject: Subject) -> Stage {
        self.stages[self.index(subject)]
    }

    pub fn group(&self, subject: Subject) -> &Group {
        &self.groups[self.stage(subject).0 as usize]
    }
}

/// Facts that no call asks for come first, so that the rest of the module is at later stages and may use them.
fn subjects_of(program: &Program, id: ModuleId) -> Vec<Subject> {
    let module = program.module(id);
    let (early, late): (Vec<_>, Vec<_>) =
        program.globals_of(id).partition(|(_, global)| global.logic == Logic::Measure || global.marks.rewrite);
    let invariants = (0..module.invariants.len() as u32).map(|i| Subject::Invariant(id, i));
    let datas = (0..module.datas.len() as u32).map(|i| Subject::Data(DataId(id, i)));
    let instances = (0..module.instances.len() as u32).map(|i| Subject::Instance(InstanceId(id, i)));
    let globals = early.into_iter().chain(late).map(|(id, _)| Subject::Global(id));
    invariants.chain(globals).chain(datas).chain(instances).collect()
}

fn is_ignored(program: &Program, subject: Subject) -> bool {
    matches!(subject, Subject::Global(id) if program.global(id).marks.ignore)
}

fn order_of(program: &Program, instances: &Instances, members: &[Subject]) -> Option<Order> {
    let module = members.first()?.module();
    let bodies = members.iter().map(|member| match member {
        Subject::Global(id) => match &program.global(*id).def {
            Def::Body(body) => Some((Callee::Global(*id), body)),
            _ => None,
        },
        _ => None,
    });
    descent(program, instances, module, &bodies.collect::<Option<Vec<_>>>()?)
}
