//! Which functions the logic sees, and which of them with their definitions.

use super::Symbols;
use crate::core::{Def, Expr, ExprKind, GlobalId, Logic, ModuleId, Refinement, Role, Target};
use crate::verify::analysis::Subject;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub logic: Logic,
    /// No annotation asks for its definition.
    on_demand: bool,
    /// Only the definitions of such functions name it.
    is_indirect: bool,
}

type Table = IndexMap<GlobalId, Seen, FxBuildHasher>;

impl Symbols<'_> {
    /// A function that the logic meets is reflected if it terminates, and is otherwise uninterpreted.
    pub(super) fn find_logic(&mut self) {
        let (program, mut table) = (self.program, Table::default());
        let asked = |(id, logic)| (id, Seen { logic, on_demand: false, is_indirect: false });
        for id in program.module_ids() {
            let marked = program.globals_of(id).map(|(id, global)| (id, global.logic));
            table.extend(marked.filter(|(_, logic)| *logic != Logic::Hidden).map(asked));
            table.extend(program.module(id).reflected_imports.iter().copied().map(asked));
        }
        for id in program.module_ids() {
            program.module(id).for_each_refinement(&mut |formula| self.scan(&mut table, id, formula, false));
        }
        for instance in program.modules.iter().flat_map(|module| &module.instances) {
            if program.class(instance.class).role == Role::Comparison {
                instance.methods.iter().for_each(|(_, code)| self.mention(&mut table, *code, false));
            }
        }
        self.follow(&mut table, false);
        for id in program.module_ids().filter(|&id| !program.module(id).embedded) {
            program
                .globals_of(id)
                .filter_map(|(_, global)| global.code())
                .for_each(|code| self.scan_tests(&mut table, id, code));
        }
        self.follow(&mut table, true);
        self.logic = table;
    }

    /// Adds what the definitions in the table name, and with `on_demand` adds those definitions too.
    fn follow(&self, table: &mut Table, on_demand: bool) {
        let (program, mut next) = (self.program, 0);
        let assumed = program.modules.iter().flat_map(|module| module.assumed_specs.iter().map(|(id, _)| *id));
        let pretending =
            program.modules.iter().flat_map(|module| module.assumed_reflections.iter().map(|(id, ..)| *id));
        let opaque = program.modules.iter().flat_map(|module| module.reflected_imports.iter().map(|(id, _)| *id));
        let described: FxHashSet<GlobalId> = assumed.chain(pretending).chain(opaque).collect();
        while let Some((&id, &seen)) = table.get_index(next) {
            if on_demand && seen.logic == Logic::Opaque && !described.contains(&id) && self.may_reflect(id, seen) {
                table[next] = Seen { logic: Logic::Reflect, on_demand, ..seen };
            }
            if let Some(owner) = program.global(id).marks.local_of.filter(|_| on_demand) {
                self.mention(table, owner, on_demand);
            }
            match &program.global(id).def {
                Def::Body(body) if table[next].logic != Logic::Opaque => self.scan(table, id.0, body, on_demand),
                Def::Method { class, default, .. } => {
                    let methods = self.instances.of_class(*class).iter().flat_map(|i| &self.instances.get(*i).methods);
                    let code = methods.filter(|(method, _)| *method == id).map(|(_, code)| code);
                    code.chain(default).for_each(|code| self.mention(table, *code, on_demand));
                }
                _ => {}
            }
            next += 1;
        }
    }

    /// What is trusted of a function might contradict its code.
    fn may_reflect(&self, id: GlobalId, seen: Seen) -> bool {
        let (module, global) = (self.program.module(id.0), self.program.global(id));
        let group = self.graph.group(Subject::Global(id));
        let is_trusted = |member: &Subject| {
            let Subject::Global(id) = *member else { return true };
            let marks = &self.program.global(id).marks;
            marks.assumed || marks.ignore || marks.lazy && !group.structural
        };
        // A metric that falls under an inferred precondition need not fall under the written one.
        let is_inferred = |member: &Subject| matches!(*member, Subject::Global(other) if self.is_open(other) && (other != id || seen.is_indirect));
        let is_checked = !module.options.no_termination && module.options.check_only.is_empty();
        let terminates =
            (group.structural || is_checked && !group.members.iter().any(is_inferred)) && !group.loops_through_instance;
        terminates
            && global.code().is_some()
            && global.logic == Logic::Hidden
            && !module.library
            && !group.members.iter().any(is_trusted)
    }

    /// What `filter isValid` gives has passed `isValid`, and `allOf p t` may say the same of `t`. So the logic meets
    /// the tests that code hands over, and the tests that take them.
    fn scan_tests(&self, table: &mut Table, module: ModuleId, code: &Expr) {
        let is_test = |expr: &&Expr| {
            let (params, result) = expr.ty.uncurry();
            !params.is_empty() && result.as_data().is_some_and(|(id, _)| id == self.program.known.bool)
        };
        code.walk(&mut |call| {
            let (head, args) = call.spine();
            let tests: Vec<&Expr> = args.iter().filter(is_test).collect();
            let taker = Some(head).filter(|head| !tests.is_empty() && is_test(head));
            tests.into_iter().chain(taker).for_each(|test| self.scan(table, module, test, true));
        })
    }

    fn scan(&self, table: &mut Table, module: ModuleId, expr: &Expr, is_indirect: bool) {
        expr.walk(&mut |expr| {
            if let ExprKind::Global(id, types) = &expr.kind
                && let Target::Global(code, _) = self.instances.target(module, *id, types)
            {
                self.mention(table, code, is_indirect);
            }
        })
    }

    /// Constants without a spec and the methods of instances are reflected for every engine, as no annotation can ask for it.
    fn mention(&self, table: &mut Table, id: GlobalId, is_indirect: bool) {
        let global = self.program.global(id);
        let constant = global.spec.is_none() && global.scheme.ty.as_fun().is_none();
        let implicit =
            (constant || global.marks.implements.is_some()) && self.graph.group(Subject::Global(id)).structural;
        let logic = if implicit { Logic::Reflect } else { Logic::Opaque };
        table.entry(id).or_insert(Seen { logic, on_demand: is_indirect, is_indirect });
    }

    pub fn is_on_demand(&self, id: GlobalId) -> bool {
        self.logic.get(&id).is_some_and(|seen| seen.on_demand)
    }

    /// Whether the global's refinements are inferred from its code and its uses, all of which must be in sight.
    pub fn is_inferred(&self, id: GlobalId) -> bool {
        self.logic.get(&id).is_none_or(|seen| seen.is_indirect) && self.is_open(id)
    }

    /// Whether it is private, and leaves a refinement to inference.
    fn is_open(&self, id: GlobalId) -> bool {
        let (module, global) = (self.program.module(id.0), self.program.global(id));
        let checked = matches!(global.def, Def::Body(_)) && !global.marks.ignore && !global.marks.assumed;
        let mut open = global.spec.is_none() && global.marks.implements.is_none();
        global
            .spec
            .iter()
            .for_each(|spec| spec.ty.for_each_refinement(&mut |part| open |= matches!(part, Refinement::Hole)));
        checked && open && !global.exported && !module.library && module.options.check_only.is_empty()
    }
}
