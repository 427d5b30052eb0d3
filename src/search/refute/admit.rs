//! What is asked of the inputs beyond their first-order refinements. It is checked once a run has shown a fault,
//! when the tables have all the entries that they will get.
//!
//! A table stands for a total function, so it is not enough that its entries are right: the rest must exist too.

use super::described::{Described, Predicate, Scope, Written};
use super::entry::Entry;
use super::monitor::Monitor;
use crate::core::eval::{Env, Eval, Ground, Stop, Thunk};
use crate::core::{Bound, Expr, ExprKind, Head, LocalId, Prim, Refinement, Repr, Shape, Spec, SpecType, Type};

/// How the abstract refinements of a signature are chosen, so that its bounds hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Predicates {
    /// Each is a table that is true elsewhere, and those in the conclusions of bounds are true everywhere.
    Cofinite,
    /// Each is a table that is false elsewhere, so a bound has finitely many instances that say something.
    Finite,
}

impl Predicates {
    pub fn of(spec: &Spec) -> Option<Predicates> {
        let is_abstract = |bound: &Bound| {
            !bound.sup.shape.is_refined()
                && bound.sup.refinements.iter().all(|refinement| matches!(refinement, Refinement::Abstract(..)))
        };
        let takes_function = spec.ty.uncurry().0.iter().any(|(_, ty)| matches!(ty.shape, Shape::Fun(..)));
        match (spec.bounds.iter().all(is_abstract), spec.bounds.iter().all(is_enumerable)) {
            (true, enumerable) if spec.bounds.is_empty() || takes_function || !enumerable => Some(Predicates::Cofinite),
            (_, enumerable) => enumerable.then_some(Predicates::Finite),
        }
    }

    pub fn has_table(self, spec: &Spec, id: LocalId) -> bool {
        let mut conclusions = spec.bounds.iter().flat_map(|bound| &bound.sup.refinements);
        self == Predicates::Finite
            || !conclusions.any(|it| matches!(it, Refinement::Abstract(other, _) if *other == id))
    }
}

fn is_local(expr: &Expr, id: LocalId) -> bool {
    matches!(expr.kind, ExprKind::Local(local, _) if local == id)
}

fn mentions(ty: &SpecType, id: LocalId) -> bool {
    let mut found = false;
    ty.for_each_formula(&mut |formula| formula.walk(&mut |part| found |= is_local(part, id)));
    found
}

/// Whether the value that the bound relates is in neither of its sides.
fn ignores_value(bound: &Bound) -> bool {
    let ignores = |refinement: &Refinement| matches!(refinement, Refinement::Holds(binder, _) if !mentions(&bound.sup, binder.id));
    bound.sub.refinements.is_empty() && bound.sup.refinements.iter().all(ignores)
}

/// Whether the hypotheses of a bound fail unless each of its variables is a key of some table.
fn is_enumerable(bound: &Bound) -> bool {
    let is_key = |ty: &SpecType| {
        ty.refinements.iter().any(|refinement| match refinement {
            Refinement::Abstract(..) => true,
            Refinement::Holds(binder, Expr { kind: ExprKind::Prim(Prim::Eq, sides), .. }) => {
                let is_earlier = |side: &Expr| {
                    bound
                        .binders
                        .iter()
                        .take_while(|binder| !std::ptr::eq(&binder.1, ty))
                        .any(|binder| is_local(side, binder.0.id))
                };
                sides.iter().any(|side| is_local(side, binder.id)) && sides.iter().any(is_earlier)
            }
            _ => false,
        })
    };
    let hypotheses = || bound.binders.iter().map(|(_, ty)| ty).chain([&bound.sub]);
    let is_argument = |id| {
        let mut all = hypotheses().flat_map(|ty| &ty.refinements);
        all.any(|refinement| matches!(refinement, Refinement::Abstract(_, args) if args.iter().any(|arg| is_local(arg, id))))
    };
    hypotheses().chain([&bound.sup]).all(|ty| !ty.shape.is_refined())
        && bound.binders.iter().all(|(binder, ty)| is_key(ty) || is_argument(binder.id))
        && (is_key(&bound.sub) || ignores_value(bound))
}

impl<'p> Monitor<'_, 'p> {
    pub fn admits_the_rest(&mut self, entry: &Entry<'p>) -> Eval<bool> {
        let given = self.tables.clone();
        // A check may ask a table something new, and that entry must be checked too.
        loop {
            let count = self.machine.inputs.types.len();
            self.tables.clone_from(&given);
            if !(self.admits_probes()? && self.meets_usings(entry)? && self.meets_bounds(entry)?) {
                return Ok(false);
            }
            while let Some((table, described)) = self.tables.pop() {
                if !self.admits_table(table, &described, entry)? {
                    return Ok(false);
                }
            }
            if count == self.machine.inputs.types.len() {
                return Ok(true);
            }
        }
    }

    fn admits_all(&mut self, all: impl IntoIterator<Item = (Described<'p>, usize)>) -> Eval<bool> {
        all.into_iter().try_fold(true, |so_far, (ty, hole)| Ok(so_far && self.admits(&ty, &Thunk::hole(hole))?))
    }

    fn admits_probes(&mut self) -> Eval<bool> {
        let inputs = &self.machine.inputs;
        let probes: Vec<_> = inputs.probes().map(|hole| (Described::bare(inputs.types[hole].clone()), hole)).collect();
        self.admits_all(probes)
    }

    fn admits_table(&mut self, table: usize, described: &Described<'p>, entry: &Entry<'p>) -> Eval<bool> {
        let mut entries = self.machine.inputs.entries(table);
        match described.written {
            Written::Refined(ty @ SpecType { shape: Shape::Fun(binder, _, result), .. })
                if mentions(result, binder.id) =>
            {
                if !self.is_total(ty, &described.scope, entry) {
                    return Err(Stop::Unknown);
                }
                self.machine.inputs.partial.push(table);
            }
            // One result that meets the refinement does so for every argument.
            _ => entries.push((Ground::Points(Vec::new()), self.machine.inputs.default_entry(table)?)),
        }
        let each = entries.into_iter().map(|(key, hole)| {
            let [_, result] = described.applied(&key.thunk())?;
            Some((result, hole))
        });
        self.admits_all(each.collect::<Option<Vec<_>>>().ok_or(Stop::Unknown)?)
    }

    /// Whether some function has this dependent type and agrees with any table whose entries meet it.
    fn is_total(&mut self, ty: &'p SpecType, scope: &Scope<'p>, entry: &Entry<'p>) -> bool {
        let result = scope.describe(ty.uncurry().1);
        let is_cofinite = |refinement: &Refinement| matches!(refinement, Refinement::Abstract(id, _) if !matches!(scope.predicate(*id), Some(Predicate::Written(..))));
        let is_number = result.ty.as_data().is_some_and(|(id, _)| self.machine.program.data(id).repr == Repr::Int);
        let verifier = self.verifier;
        if result.says_more(verifier) {
            return false;
        }
        // Only finitely many numbers are ruled out.
        is_number && entry.choice == Predicates::Cofinite && result.refinements().iter().all(is_cofinite)
            || *self.total.entry(ty).or_insert_with(|| verifier.always_has_result(entry.subject, ty))
    }

    fn meets_usings(&mut self, entry: &Entry<'p>) -> Eval<bool> {
        let (program, instances) = (self.machine.program, self.verifier.instances());
        let visible = program.module_ids().filter(|&id| instances.sees(entry.subject.module(), id));
        for using in visible.flat_map(|id| &program.module(id).invariants).filter(|invariant| invariant.using) {
            let inputs = &self.machine.inputs;
            let all = inputs.below(entry.roots(inputs)).into_iter();
            // An empty hole may yet hold a value of the type.
            let holes = all.map(|hole| inputs.fills[hole].as_ref().map(|_| hole).ok_or(Stop::Need(hole)));
            let each = holes.collect::<Eval<Vec<_>>>()?.into_iter().filter_map(|hole| {
                let env = matching(&using.ty, &inputs.types[hole], Env::default())?;
                Some((Scope::of(env).describe(&using.refined), hole))
            });
            if !self.admits_all(each.collect::<Vec<_>>())? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn meets_bounds(&mut self, entry: &Entry<'p>) -> Eval<bool> {
        let bounds = entry.spec.iter().filter(|_| entry.choice == Predicates::Finite).flat_map(|spec| &spec.bounds);
        let (inputs, mut keys) = (&self.machine.inputs, Vec::new());
        for table in inputs.below(entry.predicates().map(|(hole, _)| hole)) {
            let Some((ty, _)) = inputs.types[table].as_fun() else { continue };
            let each = inputs.entries(table).into_iter().map(|(key, _)| (key, ty.clone()));
            keys.extend(each.filter(|key| !keys.contains(key)).collect::<Vec<_>>());
        }
        bounds
            .into_iter()
            .try_fold(true, |so_far, bound| Ok(so_far && self.meets(bound, 0, &entry.stated.scope, &keys)?))
    }

    /// Whether the bound holds for all keys as its variables from `position` on.
    fn meets(&mut self, bound: &'p Bound, position: usize, scope: &Scope<'p>, keys: &[(Ground, Type)]) -> Eval<bool> {
        let binder = bound.binders.get(position);
        if binder.is_none() && ignores_value(bound) {
            let sup = Described { ty: self.unit(), ..scope.describe(&bound.sup) };
            return self.admits(&sup, &Ground::Points(Vec::new()).thunk());
        }
        let written = binder.map_or(&bound.sub, |(_, ty)| ty);
        let ty = scope.describe(written).ty;
        for value in keys.iter().filter(|key| key.1 == ty).map(|key| key.0.thunk()) {
            let scope = binder.map_or(scope.clone(), |(binder, _)| scope.bind(binder.id, value.clone()));
            let holds = !self.admits(&scope.describe(written), &value)?
                || match binder {
                    Some(_) => self.meets(bound, position + 1, &scope, keys)?,
                    None => self.admits(&scope.describe(&bound.sup), &value)?,
                };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The environment with the types of the pattern's variables, if `ty` has its shape.
fn matching<'p>(pattern: &'p Type, ty: &Type, env: Env<'p>) -> Option<Env<'p>> {
    match (pattern, ty) {
        (Type::App(Head::Var(var), _), _) => Some(env.at(std::slice::from_ref(var), std::slice::from_ref(ty))),
        (Type::App(head, patterns), Type::App(actual, args)) if head == actual => {
            patterns.iter().zip(args.iter()).try_fold(env, |env, (pattern, arg)| matching(pattern, arg, env))
        }
        _ => None,
    }
}
