//! Abstract refinements: their declarations, and arguments for them.

use super::env::{Entry, Env};
use crate::core::*;
use crate::resolve;
use crate::source::Span;
use crate::syntax::annotation::ast::{self as lh, PredicateVar};
use crate::syntax::ast::Ident;
use crate::types::checker::Checker;
use crate::types::error::{Problem, Res};

impl Checker<'_> {
    pub(super) fn declare_predicate(&mut self, declared: &PredicateVar, env: &Env) -> Res<Local> {
        if declared.args.is_empty() {
            return Err(Problem::Malformed("an abstract refinement needs a value to refine").at(declared.name.span));
        }
        let types = self.table.several(declared.args.len());
        declared.args.iter().zip(&types).try_for_each(|(written, ty)| self.erase(written, env, ty))?;
        Ok(self.predicate(declared.name.name.clone(), types))
    }

    /// Gathers the abstract refinements and bounds of a `forall`, and gives the environment of its body.
    pub(super) fn quantifiers<'e>(&mut self, forall: &lh::Forall, env: &Env<'e>) -> Res<Env<'e>> {
        let mut env = env.clone();
        if self.spec.erasing {
            return Ok(env);
        }
        for declared in &forall.predicates {
            let predicate = self.declare_predicate(declared, &env)?;
            env = env.bind(&predicate);
            self.spec.predicates.push(predicate);
        }
        for constraint in &forall.constraints {
            let bound = self.written_bound(constraint, &env)?;
            self.spec.bounds.push(bound);
        }
        forall.context.iter().try_for_each(|item| self.context_item(item, &env))?;
        Ok(env)
    }

    /// The types of a data type's abstract refinements, at these arguments.
    pub(super) fn predicate_types(&self, id: DataId, args: &[Type]) -> Vec<Type> {
        let data = self.data(id);
        data.predicates.iter().map(|predicate| predicate.ty.instantiate(&data.params, args)).collect()
    }

    /// Gives a type its abstract refinement arguments. A type that takes none has its value refined by them.
    /// As in Liquid Haskell, missing arguments always hold and surplus ones are dropped.
    pub(super) fn with_predicates(
        &mut self,
        mut spec: SpecType,
        given: &[(&lh::PredicateArg, Env)],
        ty: &Type,
    ) -> Res<SpecType> {
        if self.spec.erasing || given.is_empty() {
            return Ok(spec);
        }
        let types = self.table.head(ty).as_data().map(|(id, args)| self.predicate_types(id, args)).unwrap_or_default();
        let (Shape::App(_, _, predicates), false) = (&mut spec.shape, types.is_empty()) else {
            return given.iter().try_fold(spec, |spec, (predicate, env)| self.refine_by(spec, predicate, env, ty));
        };
        if given.iter().skip(types.len()).any(|(surplus, _)| !says_nothing(surplus)) {
            return Err(Problem::Malformed("this type takes fewer abstract refinements").at(spec.span));
        }
        let is_tuple = self.table.head(ty).as_data().is_some_and(|(id, _)| self.data(id).name.starts_with('('));
        for (position, ty) in types.iter().enumerate() {
            let PredicateArg { mut params, mut body } = self.trivial_predicate(ty, spec.span);
            if let (Some((written, env)), Some(value)) = (given.get(position), ty.uncurry().0.last()) {
                body = self.predicate_body(body, &mut params, is_tuple, written, env, value)?;
            }
            predicates.push(PredicateArg { params, body });
        }
        Ok(spec)
    }

    /// `t<p x>`.
    pub(super) fn refine_by(
        &mut self,
        base: SpecType,
        predicate: &lh::PredicateArg,
        env: &Env,
        ty: &Type,
    ) -> Res<SpecType> {
        if self.spec.erasing { Ok(base) } else { self.predicate_body(base, &mut [], false, predicate, env, ty) }
    }

    /// Refines `base`, of type `ty`, by an argument that may depend on `params`. They take the names that it gives them.
    fn predicate_body(
        &mut self,
        base: SpecType,
        params: &mut [Local],
        is_tuple: bool,
        written: &lh::PredicateArg,
        env: &Env,
        ty: &Type,
    ) -> Res<SpecType> {
        let span = base.span;
        let mut name_params = |names: &[Ident]| {
            // The later fields of a tuple may name only the fields just before them.
            let skipped = if is_tuple { params.len().saturating_sub(names.len()) } else { 0 };
            let params = &mut params[skipped..];
            if names.len() > params.len() {
                return Err(Problem::Malformed("this abstract refinement argument has too many parameters").at(span));
            }
            params.iter_mut().zip(names).for_each(|(param, name)| param.name = name.name.clone());
            Ok(params.iter().fold(env.clone(), |env, param| env.bind(param)))
        };
        match written {
            lh::PredicateArg::Lambda(names, term) => {
                let env = name_params(&names[..names.len().saturating_sub(1)])?;
                self.refine(base, [names.last(), None], term, &env, ty)
            }
            lh::PredicateArg::Type(names, written) => {
                let mut refined = self.rtype(written, &name_params(names)?, ty)?;
                if base.shape.is_refined() {
                    return Err(Problem::Unsupported("a type as the refinement of a refined type").at(span));
                }
                refined.refinements.extend(base.refinements);
                Ok(refined)
            }
            lh::PredicateArg::Vars(vars) => vars.iter().try_fold(base, |base, (name, args)| {
                Ok(base.refined(self.abstract_refinement(name, args, params, env, ty, span)?))
            }),
        }
    }

    /// `p e1 .. en`, with the last of `params` for the arguments that it leaves out.
    fn abstract_refinement(
        &mut self,
        name: &Ident,
        written: &[lh::Term],
        params: &[Local],
        env: &Env,
        ty: &Type,
        span: Span,
    ) -> Res<Refinement> {
        let id = self.predicate_named(name, env)?;
        self.retarget(id, ty);
        let declared = self.schemes[id.1 as usize].ty.clone();
        let (mut types, result) = declared.uncurry();
        let value = types.pop().unwrap_or(result);
        let (expected, found) = (types.len(), written.len());
        let too_few = || Problem::Arity { name: name.name.clone(), what: "arguments", expected, found }.at(name.span);
        let implied = &params[params.len().checked_sub(expected.saturating_sub(found)).ok_or_else(too_few)?..];
        let mut args =
            written.iter().zip(&types).map(|(term, ty)| self.term(term, env, ty)).collect::<Res<Vec<_>>>()?;
        self.in_refinement(|this| {
            for (param, ty) in implied.iter().zip(&types[args.len()..]) {
                args.push(this.coerce(param.at(span), ty)?);
            }
            this.expect(value, ty, name.span)
        })?;
        Ok(Refinement::Abstract(id, args))
    }

    /// Liquid Haskell takes all type variables for one, so a predicate of `a` may refine `b`. It then is one of `b`.
    fn retarget(&mut self, id: LocalId, ty: &Type) {
        let declared = self.schemes[id.1 as usize].ty.clone();
        let (mut params, result) = declared.uncurry();
        let differs = |value: &Type| {
            self.is_rigid(value) && self.is_rigid(ty) && self.table.resolve(value) != self.table.resolve(ty)
        };
        if params.pop().is_some_and(differs)
            && let Some(predicate) = self.spec.predicates.iter_mut().find(|it| it.id == id)
        {
            predicate.ty = Type::arrows(params.into_iter().chain([ty]).cloned().collect::<Vec<_>>(), result.clone());
            self.schemes[id.1 as usize].ty = predicate.ty.clone();
        }
    }

    pub(super) fn predicate_named(&self, name: &Ident, env: &Env) -> Res<LocalId> {
        let missing = || resolve::Problem::NotInScope("abstract refinement", name.to_string()).at(name.span);
        let is_predicate = |entry: &&Entry| match entry {
            Entry::Variable(id) => self.is_predicate(*id),
            _ => true,
        };
        match env.lookup(name).find(is_predicate) {
            Some(Entry::Variable(id)) => Ok(*id),
            Some(Entry::Argument(lh::RType { kind: lh::RTypeKind::App(name, ..), .. }, outer)) => {
                self.predicate_named(name, outer)
            }
            _ => self.predicate_named(name, env.caller().ok_or_else(missing)?),
        }
    }

    pub(super) fn is_predicate(&self, id: LocalId) -> bool {
        let of_datas = self.module.datas.iter().flat_map(|data| &data.predicates);
        self.spec.predicates.iter().chain(of_datas).any(|predicate| predicate.id == id)
    }
}

fn says_nothing(predicate: &lh::PredicateArg) -> bool {
    match predicate {
        lh::PredicateArg::Vars(uses) => uses.is_empty(),
        lh::PredicateArg::Lambda(_, body)
        | lh::PredicateArg::Type(_, lh::RType { kind: lh::RTypeKind::Refined(_, _, Some(body)), .. }) => {
            matches!(body.kind, lh::TermKind::Bool(true))
        }
        lh::PredicateArg::Type(..) => false,
    }
}
