//! What each declaration depends on, and an order in which no proof rests on itself.

use super::{Callee, descends};
use crate::core::{
    ClassConstraint, DataId, Def, Expr, ExprKind, GlobalId, Head, InstanceId, Instances, Logic, ModuleId, Program,
    Role, Target, Type,
};
use crate::logic::Stage;
use indexmap::{IndexMap, IndexSet};
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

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
    /// It may reach itself through an instance that it hands to polymorphic code, where no metric follows it.
    pub loops_through_instance: bool,
}

#[derive(Default)]
struct Edges {
    /// The functions that its code names.
    calls: IndexSet<Subject, FxBuildHasher>,
    /// The instances that its code hands on; for an instance, its methods.
    passes: IndexSet<Subject, FxBuildHasher>,
    /// Those two, and the types, functions and lemmas that its annotations name.
    needs: IndexSet<Subject, FxBuildHasher>,
}

pub struct Graph {
    edges: IndexMap<Subject, Edges, FxBuildHasher>,
    /// A group's position is its stage.
    groups: Vec<Group>,
    stages: Vec<Stage>,
}

impl Graph {
    pub fn new(program: &Program, instances: &Instances) -> Graph {
        let subjects: Vec<Subject> = program.module_ids().flat_map(|module| subjects_of(program, module)).collect();
        let found: Vec<_> =
            subjects.par_iter().map(|&subject| (subject, edges_of(program, instances, subject))).collect();
        let mut graph =
            Graph { edges: found.into_iter().collect(), groups: Vec::new(), stages: vec![Stage(0); subjects.len()] };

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
        groups.sort_by_key(|members| needed_at[members[0]]);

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
            let structural = !recursive || is_structural(program, instances, &members);
            Group { members, recursive, structural, loops_through_instance }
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

fn is_structural(program: &Program, instances: &Instances, members: &[Subject]) -> bool {
    let module = members[0].module();
    let bodies = members.iter().map(|member| match member {
        Subject::Global(id) => match &program.global(*id).def {
            Def::Body(body) => Some((Callee::Global(*id), body)),
            _ => None,
        },
        _ => None,
    });
    bodies.collect::<Option<Vec<_>>>().is_some_and(|group| descends(program, instances, module, &group))
}

fn edges_of(program: &Program, instances: &Instances, subject: Subject) -> Edges {
    let module = subject.module();
    let mut scan = Scan { program, instances, module, edges: Edges::default(), seen: FxHashSet::default() };
    match subject {
        Subject::Global(id) => {
            let global = program.global(id);
            scan.ty(&global.scheme.ty);
            if let Def::Body(body) = &global.def {
                body.walk(&mut |expr| scan.node(expr, true));
            }
            global.spec.iter().for_each(|spec| spec.for_each_formula(&mut |formula| scan.formula(formula)));
            let method = global.marks.implements.iter().map(|implements| &implements.method);
            scan.edges.needs.extend(method.chain(&global.marks.rewrite_with).map(|id| Subject::Global(*id)));
        }
        Subject::Data(id) => {
            let data = program.data(id);
            scan.edges.needs.extend(program.size_of(id).map(Subject::Global));
            for con in &data.constructors {
                con.fields.iter().for_each(|field| scan.ty(field));
                con.spec.iter().for_each(|spec| spec.for_each_formula(&mut |formula| scan.formula(formula)));
            }
        }
        Subject::Invariant(_, index) => {
            let invariant = &program.module(module).invariants[index as usize];
            scan.ty(&invariant.ty);
            invariant.refined.for_each_formula(&mut |formula| scan.formula(formula));
        }
        Subject::Instance(id) => {
            let instance = instances.get(id);
            let defaults =
                program.class(instance.class).methods.iter().filter_map(|method| match program.global(*method).def {
                    Def::Method { default, .. } if instance.methods.iter().all(|(own, _)| own != method) => default,
                    _ => None,
                });
            let code = instance.methods.iter().map(|(_, code)| *code).chain(defaults);
            scan.edges.passes.extend(code.map(Subject::Global));
            scan.edges.needs.extend(scan.edges.passes.clone());
        }
    }
    scan.edges
}

struct Scan<'a> {
    program: &'a Program,
    instances: &'a Instances<'a>,
    module: ModuleId,
    edges: Edges,
    seen: FxHashSet<(ClassConstraint, bool)>,
}

impl Scan<'_> {
    /// Instances of nested types need ever larger ones; this many are enough to meet each declaration.
    const MAX_CONSTRAINTS: usize = 2_000;

    fn formula(&mut self, formula: &Expr) {
        formula.walk(&mut |expr| self.node(expr, false));
    }

    fn ty(&mut self, ty: &Type) {
        ty.for_each_head(&mut |head| {
            if let Head::Data(data) = head {
                self.edges.needs.insert(Subject::Data(*data));
            }
        });
    }

    /// One node of code that runs, or else of an annotation.
    fn node(&mut self, expr: &Expr, runs: bool) {
        for spec in expr.bindings().iter().filter_map(|binding| binding.spec.as_ref()) {
            spec.for_each_formula(&mut |formula| self.formula(formula));
        }
        match &expr.kind {
            ExprKind::Global(id, types) => {
                self.edges.needs.insert(Subject::Global(*id));
                let context = match self.instances.target(self.module, *id, types) {
                    Target::Prim(_) => self.instances.context(*id, types),
                    Target::Global(code, types) => {
                        self.edges.needs.insert(Subject::Global(code));
                        self.edges.calls.extend(runs.then_some(Subject::Global(code)));
                        self.instances.context(code, &types)
                    }
                };
                context.into_iter().for_each(|constraint| self.constraint(constraint, runs));
            }
            ExprKind::Local(_, types) if !types.is_empty() => types.iter().for_each(|ty| self.any_instance(ty, runs)),
            ExprKind::TyApp(_, types) => types.iter().for_each(|ty| self.any_instance(ty, runs)),
            ExprKind::Con(id, types) => {
                self.edges.needs.insert(Subject::Data(id.0));
                let con = self.program.constructor(*id);
                let vars = [self.program.data(id.0).params.as_slice(), &con.existentials].concat();
                con.context.iter().for_each(|constraint| self.constraint(constraint.instantiate(&vars, types), runs));
            }
            ExprKind::Case(case) => self.ty(&case.scrutinee.ty),
            _ => {}
        }
    }

    /// A polymorphic local may be handed any of the user's instances for the type it is used at.
    fn any_instance(&mut self, ty: &Type, runs: bool) {
        let users = self.program.modules.iter().filter(|module| !module.library);
        for instance in users.flat_map(|module| &module.instances).filter(|instance| !instance.builtin) {
            self.constraint(
                ClassConstraint { class: instance.class, args: vec![ty.clone(); instance.head.len()] },
                runs,
            );
        }
    }

    /// Notes the instances that meeting `constraint` hands over.
    fn constraint(&mut self, constraint: ClassConstraint, runs: bool) {
        if self.seen.len() > Self::MAX_CONSTRAINTS || !self.seen.insert((constraint.clone(), runs)) {
            return;
        }
        let class = self.program.class(constraint.class);
        let mut further: Vec<_> = class.supers.iter().map(|c| c.instantiate(&class.params, &constraint.args)).collect();
        for (id, types) in self.instances.matching(self.module, constraint.class, &constraint.args) {
            let instance = self.instances.get(id);
            further.extend(instance.context.iter().map(|c| c.instantiate(&instance.vars, &types)));
            if !instance.builtin {
                self.edges.needs.insert(Subject::Instance(id));
                self.edges.passes.extend(runs.then_some(Subject::Instance(id)));
            } else if let Some((data, args)) = constraint.args.last().and_then(Type::as_data)
                && class.role != Role::Other
            {
                // A derived method runs the methods of the fields.
                let data = self.program.data(data);
                let fields = data.constructors.iter().flat_map(|con| &con.fields);
                let of_field = |field: &Type| vec![field.instantiate(&data.params, args)];
                further.extend(fields.map(|field| ClassConstraint { class: constraint.class, args: of_field(field) }));
            }
        }
        further.into_iter().for_each(|constraint| self.constraint(constraint, runs));
    }
}
