//! Where a run starts: a declaration whose stated type says all that is asked of its arguments, at some types.

use super::admit::Predicates;
use super::described::{Described, Predicate, Scope, Written};
use crate::core::eval::{Env, Inputs};
use crate::core::{
    ClassConstraint, Def, ExprKind, Global, GlobalId, Head, Local, ModuleId, Program, Refinement, Repr, Role, Spec,
    TyVar, Type,
};
use crate::verify::{Subject, Verifier};

/// At how many instances of its type variables a declaration is run, and how many are looked at to find them.
const MOST_INSTANCES: usize = 3;
const MOST_CANDIDATES: usize = 200;
/// From how many of its callers a helper is run.
const MOST_CALLERS: usize = 6;

pub struct Entry<'p> {
    pub subject: Subject,
    /// For its type variables.
    pub types: Vec<Type>,
    /// The first holes of the inputs are the arguments, and the next ones the abstract refinements.
    pub params: Vec<Type>,
    tables: Vec<&'p Local>,
    pub choice: Predicates,
    pub spec: Option<&'p Spec>,
    /// Its type or, for an invariant, what that says of its one argument.
    pub stated: Described<'p>,
    /// The functions with inferred types through which it reaches the declaration that failed, and that one.
    pub helpers: Vec<GlobalId>,
}

impl<'p> Entry<'p> {
    pub fn all(verifier: &'p Verifier, subject: Subject) -> Vec<Entry<'p>> {
        match subject {
            Subject::Global(id) => {
                let (callers, helpers) = callers(verifier, id);
                let most = if helpers.is_empty() { MOST_INSTANCES } else { 1 };
                let at = |&id| instances(verifier, id).into_iter().take(most).map(move |types| (id, types));
                let each = callers.iter().flat_map(at).filter_map(|(id, types)| Entry::of_global(verifier, id, types));
                each.take(MOST_CALLERS).map(|entry| Entry { helpers: helpers.clone(), ..entry }).collect()
            }
            Subject::Invariant(module, index) => {
                let program = verifier.program();
                let (invariant, mut env) = (&program.module(module).invariants[index as usize], Env::default());
                invariant.ty.for_each_head(&mut |head| {
                    if let Head::Var(var) = head {
                        env = env.clone().at(std::slice::from_ref(var), &[int(program)]);
                    }
                });
                let stated = Scope::of(env).describe(&invariant.refined);
                let (params, choice) = (vec![stated.ty.clone()], Predicates::Cofinite);
                let (types, tables, spec, helpers) = Default::default();
                Vec::from_iter((!invariant.using).then_some(Entry {
                    subject,
                    types,
                    params,
                    tables,
                    choice,
                    spec,
                    stated,
                    helpers,
                }))
            }
            Subject::Data(_) | Subject::Instance(_) => Vec::new(),
        }
    }

    fn of_global(verifier: &'p Verifier, id: GlobalId, types: Vec<Type>) -> Option<Entry<'p>> {
        let (program, global) = (verifier.program(), verifier.program().global(id));
        (matches!(global.def, Def::Body(_) | Def::Selector(_)) && !global.scheme.ty.has_forall()).then_some(())?;
        let at_types = Env::default().at(&global.scheme.vars, &types);
        let ty = at_types.resolve(&global.scheme.ty);
        // The code of a method without a spec has the class's.
        let (spec, env) = match (&global.spec, &global.marks.implements) {
            (None, Some(implements)) => {
                let method = program.global(implements.method);
                let types: Vec<Type> = implements.types.iter().map(|ty| at_types.resolve(ty)).collect();
                (method.spec.as_ref(), Env::default().at(&method.scheme.vars, &types))
            }
            (spec, _) => (spec.as_ref(), at_types),
        };
        let choice = spec.map_or(Some(Predicates::Cofinite), Predicates::of)?;
        let tables = spec
            .iter()
            .flat_map(|spec| spec.predicates.iter().filter(|predicate| choice.has_table(spec, predicate.id)));
        let (params, tables): (Vec<Type>, Vec<&Local>) =
            (ty.uncurry().0.into_iter().cloned().collect(), tables.collect());
        let predicates =
            (params.len()..).zip(&tables).map(|(hole, predicate)| (predicate.id, Predicate::Table(hole))).collect();
        let scope = Scope { predicates, inferred: verifier.inferred(id), ..Scope::of(env) };
        let stated = Described { ty, written: spec.map_or(Written::Nothing, |spec| Written::Refined(&spec.ty)), scope };
        Some(Entry { subject: Subject::Global(id), types, params, tables, choice, spec, stated, helpers: Vec::new() })
    }

    pub fn id(&self) -> Option<GlobalId> {
        if let Subject::Global(id) = self.subject { Some(id) } else { None }
    }

    /// Each abstract refinement that is a table, after its hole.
    pub fn predicates(&self) -> impl Iterator<Item = (usize, &'p Local)> {
        (self.params.len()..).zip(self.tables.iter().copied())
    }

    /// Inputs of which nothing is chosen yet.
    pub fn holes(&self) -> Inputs {
        let (mut inputs, tables) =
            (Inputs::default(), self.tables.iter().map(|predicate| self.stated.scope.env.resolve(&predicate.ty)));
        self.params.iter().cloned().chain(tables).for_each(|ty| _ = inputs.add(ty));
        inputs
    }

    /// The holes that are part of no other.
    pub fn roots(&self, inputs: &Inputs) -> Vec<usize> {
        (0..self.params.len() + self.tables.len()).chain(inputs.probes()).collect()
    }
}

pub fn int(program: &Program) -> Type {
    Type::data(program.known.int, [])
}

/// Whether what it asks of its arguments is inferred from its callers.
fn is_helper(verifier: &Verifier, id: GlobalId) -> bool {
    let global = verifier.program().global(id);
    let mut open = global.spec.is_none() && global.scheme.ty.as_fun().is_some();
    for (_, param) in global.spec.iter().flat_map(|spec| spec.ty.uncurry().0) {
        param.for_each_refinement(&mut |refinement| open |= matches!(refinement, Refinement::Hole));
    }
    open && verifier.inferred(id)
}

/// The nearest users of a global that are not helpers, which may be itself, and the helpers on the way.
fn callers(verifier: &Verifier, id: GlobalId) -> (Vec<GlobalId>, Vec<GlobalId>) {
    let (mut found, mut next) = (vec![id], 0);
    while let Some(&callee) = found.get(next) {
        let calls = |global: &Global| {
            let mut calls = false;
            global.code().inspect(|code| {
                code.walk(&mut |part| calls |= matches!(part.kind, ExprKind::Global(named, _) if named == callee))
            });
            calls && !global.marks.assumed && !global.marks.ignore
        };
        if is_helper(verifier, callee) {
            let new =
                verifier.program().globals_of(id.0).filter(|(caller, global)| !found.contains(caller) && calls(global));
            found.extend(new.map(|(caller, _)| caller).collect::<Vec<_>>());
        }
        next += 1;
    }
    found.into_iter().partition(|&caller| !is_helper(verifier, caller))
}

/// Types for the global's variables that meet its constraints: `Int` where that will do.
fn instances(verifier: &Verifier, id: GlobalId) -> Vec<Vec<Type>> {
    let scheme = &verifier.program().global(id).scheme;
    let mut all = vec![Vec::new()];
    for var in &scheme.vars {
        let candidates = candidates(verifier, id, var);
        let longer =
            all.iter().flat_map(|types| candidates.iter().map(|ty| [types, std::slice::from_ref(ty)].concat()));
        all = longer.take(MOST_CANDIDATES).collect();
    }
    all.retain(|types| verifier.instances().context(id, types).iter().all(|needed| is_met(verifier, id.0, needed, 4)));
    all
}

pub fn is_met(verifier: &Verifier, from: ModuleId, constraint: &ClassConstraint, depth: u32) -> bool {
    verifier.instances().select(from, constraint.class, &constraint.args).is_some_and(|(id, types)| {
        let instance = verifier.instances().get(id);
        let mut context = instance.context.iter().map(|needed| needed.instantiate(&instance.vars, &types));
        context.all(|needed| depth > 0 && is_met(verifier, from, &needed, depth - 1))
    })
}

fn candidates(verifier: &Verifier, id: GlobalId, var: &TyVar) -> Vec<Type> {
    let (program, instances) = (verifier.program(), verifier.instances());
    let (scheme, as_type) = (&program.global(id).scheme, Type::var(var.clone()));
    let is_applied = scheme.ty.has_head(&mut |head, args| args > 0 && matches!(head, Head::Var(head) if head == var));
    let mut found = indices(program, &scheme.ty, &as_type);
    found.extend((found.is_empty() && !is_applied).then(|| int(program)));
    for constraint in &scheme.context {
        let (class, Some(position)) =
            (program.class(constraint.class), constraint.args.iter().position(|arg| *arg == as_type))
        else {
            continue;
        };
        let visible = instances.of_class(constraint.class).iter().filter(|instance| instances.sees(id.0, instance.0));
        let heads = visible.map(|&instance| instances.get(instance)).filter_map(|instance| {
            Some(instance.head.get(position)?.instantiate(&instance.vars, &vec![int(program); instance.vars.len()]))
        });
        let repr = |ty: &Type| ty.as_data().map(|(data, _)| program.data(data).repr);
        let mut heads: Vec<Type> = heads.filter(|ty| repr(ty) != Some(Repr::Abstract)).collect();
        match class.role {
            Role::Numeric => found.extend(heads.into_iter().find(|ty| repr(ty) == Some(Repr::Real))),
            Role::Comparison | Role::Integral => {}
            // Which type is shown or enumerated seldom matters.
            Role::Other if program.module(constraint.class.0).library && heads.contains(&int(program)) => {}
            Role::Other => {
                heads.sort_by_key(|ty| ty.as_data().is_none_or(|(data, _)| program.module(data.0).library));
                found.extend(heads)
            }
        }
    }
    found.extend(found.is_empty().then(|| Type::data(program.known.list, [])));
    found.into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

/// Where `var` is an index of a GADT in `ty`, types that its constructors give that index.
fn indices(program: &Program, ty: &Type, var: &Type) -> Vec<Type> {
    let Type::App(head, args) = ty else { return Vec::new() };
    let mut found: Vec<Type> = args.iter().flat_map(|arg| indices(program, arg, var)).collect();
    let Head::Data(id) = head else { return found };
    let data = program.data(*id);
    for (param, _) in data.params.iter().zip(args.iter()).filter(|(_, arg)| *arg == var) {
        let fixed = data.constructors.iter().flat_map(|con| con.equalities.iter().map(move |equality| (con, equality)));
        let fixed = fixed.filter(|(_, (index, _))| index == param).map(|(con, (_, ty))| (ty, &con.existentials));
        let (open, closed): (Vec<_>, Vec<_>) = fixed.partition(|(ty, _)| has_variable(ty));
        let mut level: Vec<Type> = closed.into_iter().map(|(ty, _)| ty.clone()).collect();
        for _ in 0..MOST_INSTANCES {
            found.extend(level.iter().cloned());
            let inner = level.first().cloned().unwrap_or_else(|| int(program));
            let each = open.iter().map(|(ty, vars)| ty.instantiate(vars, &vec![inner.clone(); vars.len()]));
            level = each.filter(|ty| !has_variable(ty)).collect();
        }
    }
    found
}

fn has_variable(ty: &Type) -> bool {
    ty.has_head(&mut |head, _| matches!(head, Head::Var(_)))
}
