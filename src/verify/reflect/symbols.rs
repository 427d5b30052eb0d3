//! The logic's names for the program's types and functions.

use super::Reflector;
use super::classes::{Constrained, Contexts};
use super::demand::Seen;
use super::lift::{Lifted, lift};
use crate::core::{
    ConId, DataId, Def, Expr, GlobalId, Head, Instances, Local, LocalId, Logic, Program, Repr, TyVar, Type,
};
use crate::logic::{DatatypeId, FnId, Numeric, Sort, SortHead, SortVar, Term};
use crate::verify::analysis::{Datatypes, Graph, Subject};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

pub struct Symbols<'p> {
    pub program: &'p Program,
    pub instances: Instances<'p>,
    pub datatypes: Datatypes<'p>,
    pub graph: Graph,
    /// Whether `Word` and the sized integers wrap around. If not, that they never have to is assumed.
    pub wrapping: bool,
    /// The types that keep a range, and those that have them in their fields.
    pub(super) ranged: rustc_hash::FxHashSet<DataId>,
    /// Where each module's functions and datatypes start, and where the last ends.
    first_function: Vec<u32>,
    first_datatype: Vec<u32>,
    pub(super) contexts: Contexts,
    /// The functions that annotations can reach, and how they see them.
    pub(super) logic: IndexMap<GlobalId, Seen, FxBuildHasher>,
    pub(super) lifted: IndexMap<LocalId, Lifted<'p>, FxBuildHasher>,
}

impl<'p> Symbols<'p> {
    pub fn new(program: &'p Program, wrapping: bool) -> Self {
        let instances = Instances::new(program);
        let graph = Graph::new(program, &instances);
        let datatypes = Datatypes::new(program);
        let offsets = |count: fn(&crate::core::Module) -> usize| {
            let ends = program.modules.iter().scan(0, |total, module| {
                *total += count(module) as u32;
                Some(*total)
            });
            std::iter::once(0).chain(ends).collect()
        };
        let mut symbols = Symbols {
            program,
            instances,
            contexts: Contexts::new(program, &datatypes),
            datatypes,
            graph,
            wrapping,
            ranged: Default::default(),
            first_function: offsets(|module| module.globals.len()),
            first_datatype: offsets(|module| module.datas.len()),
            logic: IndexMap::default(),
            lifted: IndexMap::default(),
        };
        if program.has_narrow_integers() {
            symbols.ranged = symbols.datatypes.holding(|id| id != program.known.int && program.bounds_of(id).is_some());
        }
        symbols.find_logic();
        symbols.lifted = lift(&symbols);
        symbols
    }

    pub fn logic(&self, id: GlobalId) -> Logic {
        self.logic.get(&id).map_or(Logic::Hidden, |seen| seen.logic)
    }

    /// Whether an annotation asks the logic to know the function.
    pub fn is_asked_for(&self, id: GlobalId) -> bool {
        let mut imports = self.program.modules.iter().flat_map(|module| &module.reflected_imports);
        self.program.global(id).logic != Logic::Hidden || imports.any(|import| import.0 == id)
    }

    /// The code that defines the function in the logic.
    pub fn definition(&self, id: GlobalId) -> Option<&'p Expr> {
        match (&self.program.global(id).def, self.logic(id)) {
            (Def::Body(body), Logic::Reflect | Logic::Measure | Logic::Inline) => Some(body),
            _ => None,
        }
    }

    /// The number of arguments of a call. A definition that needs a metric takes all that the metric may mention.
    pub fn arity(&self, id: GlobalId) -> usize {
        match self.definition(id) {
            Some(body) if self.graph.group(Subject::Global(id)).structural => body.under_lambdas().0.len(),
            _ => self.program.global(id).scheme.ty.uncurry().0.len(),
        }
    }

    pub fn function(&self, id: GlobalId) -> FnId {
        FnId(self.first_function[id.0.0 as usize] + id.1)
    }

    /// The global that a function of the logic stands for, unless it is a lifted local or a marker.
    pub fn global_of(&self, function: FnId) -> Option<GlobalId> {
        let module = self.first_function.partition_point(|&first| first <= function.0) - 1;
        let id = GlobalId(crate::core::ModuleId(module as u32), function.0 - self.first_function[module]);
        (module < self.program.modules.len()).then_some(id)
    }

    /// The global that a function of the logic is, or is lifted from.
    pub fn owner_of(&self, function: FnId) -> Option<GlobalId> {
        self.global_of(function).or_else(|| Some(self.local_of(function)?.owner))
    }

    /// The local function that a function of the logic stands for.
    pub fn local_of(&self, function: FnId) -> Option<&Lifted<'p>> {
        Some(self.lifted.get_index(function.0.checked_sub(self.computed_marker().0 + 1)? as usize)?.1)
    }

    pub fn lifted_functions(&self) -> impl Iterator<Item = (Subject, FnId)> + '_ {
        self.lifted.values().map(|lifted| (Subject::Global(lifted.owner), lifted.function))
    }

    /// The uninterpreted predicate that holds of what programs compute. It is the first function after the globals.
    pub(super) fn computed_marker(&self) -> FnId {
        FnId(self.first_function[self.program.modules.len()])
    }

    pub fn datatype(&self, id: DataId) -> DatatypeId {
        DatatypeId(self.first_datatype[id.0.0 as usize] + id.1)
    }

    pub fn data_of(&self, datatype: DatatypeId) -> Option<DataId> {
        let module = self.first_datatype.partition_point(|&first| first <= datatype.0) - 1;
        let id = DataId(crate::core::ModuleId(module as u32), datatype.0 - self.first_datatype[module]);
        (module < self.program.modules.len()).then_some(id)
    }

    fn constrained(&self, var: &TyVar) -> Constrained {
        self.contexts.vars.get(var).copied().unwrap_or_default()
    }

    pub fn sort_var(&self, var: &TyVar) -> SortVar {
        let numeric = match self.constrained(var) {
            Constrained { integral: true, .. } => Numeric::Integer,
            Constrained { fractional: true, .. } => Numeric::Real,
            Constrained { numeric: true, .. } => Numeric::Either,
            _ => Numeric::No,
        };
        SortVar { id: u64::from(var.module.0) << 32 | u64::from(var.index), name: var.name.clone(), numeric }
    }

    fn tag_var(&self, var: &TyVar) -> SortVar {
        SortVar { id: self.sort_var(var).id | 1 << 63, name: var.name.clone(), numeric: Numeric::No }
    }

    pub fn sort_head(&self, head: &Head) -> SortHead {
        match head {
            Head::Fun => SortHead::Fun,
            Head::Var(var) if self.constrained(var).opaque => SortHead::Opaque,
            Head::Var(var) => SortHead::Var(self.sort_var(var)),
            Head::Data(id) => match self.program.data(*id).repr {
                Repr::Algebraic | Repr::Abstract => SortHead::Data(self.datatype(*id)),
                Repr::Bool => SortHead::Bool,
                Repr::Int => SortHead::Int,
                Repr::Real => SortHead::Real,
                Repr::Set => SortHead::Set,
                Repr::Bag => SortHead::Bag,
                Repr::Map => SortHead::Map,
            },
        }
    }

    pub fn sort(&self, ty: &Type) -> Sort {
        match ty {
            Type::Forall(_) => Sort::new(SortHead::Opaque, Vec::new()),
            Type::App(head, args) => Sort::new(self.sort_head(head), args.iter().map(|arg| self.sort(arg)).collect()),
        }
    }

    /// A sort that no value has, and that differs for types that differ.
    pub(super) fn tag(&self, ty: &Type) -> Sort {
        let Type::App(head, args) = ty else { return self.sort(ty) };
        let head = match head {
            Head::Fun => SortHead::Fun,
            Head::Var(var) => SortHead::Var(self.tag_var(var)),
            Head::Data(id) => SortHead::Data(self.datatype(*id)),
        };
        Sort::new(head, args.iter().map(|arg| self.tag(arg)).collect())
    }

    /// The sort parameters of something polymorphic in `vars`: each variable, then a tag for each that dispatches.
    pub fn sort_params(&self, vars: &[TyVar]) -> Vec<SortVar> {
        let tags = vars.iter().filter(|var| self.constrained(var).dispatches).map(|var| self.tag_var(var));
        vars.iter().map(|var| self.sort_var(var)).chain(tags).collect()
    }

    /// Those of them that code can tell apart: tags and kinds of number.
    pub fn decisive_sorts(&self, vars: &[TyVar]) -> Vec<SortVar> {
        let all = self.sort_params(vars).into_iter().enumerate();
        all.filter(|(index, var)| *index >= vars.len() || var.numeric != Numeric::No).map(|(_, var)| var).collect()
    }

    /// The sort variables and tags of types that a match or a rank-n value hides, whose classes are not recorded.
    pub fn hidden_sorts(&self, vars: &[TyVar]) -> Vec<SortVar> {
        vars.iter().flat_map(|var| [self.sort_var(var), self.tag_var(var)]).collect()
    }

    /// The sorts for `sort_params(vars)` at these types.
    pub fn sort_args(&self, vars: &[TyVar], types: &[Type]) -> Vec<Sort> {
        let tags =
            vars.iter().zip(types).filter(|(var, _)| self.constrained(var).dispatches).map(|(_, ty)| self.tag(ty));
        types.iter().map(|ty| self.sort(ty)).chain(tags).collect()
    }

    pub fn sort_subst(&self, vars: &[TyVar], types: &[Type]) -> Vec<(SortVar, Sort)> {
        self.sort_params(vars).into_iter().zip(self.sort_args(vars, types)).collect()
    }

    /// The variable for a binder of the source. Those that checking makes up have smaller ids.
    pub fn variable(&self, local: &Local) -> Term {
        let LocalId(module, index) = local.id;
        Term::var(1 << 62 | u64::from(module.0) << 32 | u64::from(index), &local.name, self.sort(&local.ty))
    }

    /// The size measure of `ty` on `term`, if the type has one.
    pub fn size(&self, term: &Term, ty: &Type) -> Option<Term> {
        let (id, _) = ty.as_data()?;
        let measure = self.program.size_of(id).filter(|&measure| self.logic(measure) != Logic::Hidden)?;
        let global = self.program.global(measure);
        let types = global.scheme.instance_on(ty)?;
        Reflector::closed(self, measure.0).global(measure, &types, global.span, std::slice::from_ref(term)).ok()
    }

    /// The sorts at which a value of `sort` stores the fields of `con`.
    pub fn field_sorts(&self, con: ConId, sort: &Sort) -> Vec<Sort> {
        let (data, constructor) = (self.program.data(con.0), self.program.constructor(con));
        let params = data.params.iter().zip(sort.args().iter().cloned());
        let hidden = constructor.existentials.iter().map(|var| (var, Sort::new(SortHead::Opaque, Vec::new())));
        let subst: Vec<_> = params.chain(hidden).map(|(var, sort)| (self.sort_var(var), sort)).collect();
        constructor.fields.iter().map(|field| self.sort(field).substitute(&subst)).collect()
    }
}
