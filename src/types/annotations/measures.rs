//! Functions that exist only in the logic: measures with and without equations, class measures, and `define`.

use super::Reading;
use super::env::Env;
use crate::collection::CollectionOp::*;
use crate::core::*;
use crate::resolve::{self, BUILTIN, LogicName, Mentions, Note, NoteKind, Origin, Value};
use crate::source::Span;
use crate::syntax::annotation::ast::{self as lh, Equation, RType, Term, TermKind};
use crate::syntax::ast::Ident;
use crate::types::checker::Checker;
use crate::types::data::Opened;
use crate::types::error::{Error, Problem, Res};
use crate::types::patterns::as_constructor;
use crate::types::substitution::types_of;

/// What an equation says that the result is.
enum Solution<'t> {
    Term(&'t Term),
    Truth(bool),
    EmptySet,
}

/// The result, if the equation gives one and not just a property of it.
fn solution(equation: &Equation) -> Option<Solution<'_>> {
    let Some(result) = &equation.result else { return Some(Solution::Term(&equation.body)) };
    let is = |term: &Term, name: &str| matches!(&term.kind, TermKind::Name(written) if written.name == name);
    let is_result = |terms: &[Term]| matches!(terms, [only] if is(only, &result.name));
    match &equation.body.kind {
        TermKind::Name(_) if is(&equation.body, &result.name) => Some(Solution::Truth(true)),
        TermKind::Prim(Prim::Not, args) if is_result(args) => Some(Solution::Truth(false)),
        TermKind::App(head, args) if is(head, "Set_emp") && is_result(args) => Some(Solution::EmptySet),
        TermKind::Prim(Prim::Eq | Prim::Iff, sides) => {
            let other = sides.iter().find(|side| !Mentions::of_term(side).uses(&result.name))?;
            sides.iter().any(|side| is(side, &result.name)).then_some(Solution::Term(other))
        }
        _ => None,
    }
}

impl<'a> Checker<'a> {
    pub(in crate::types) fn class_measure(&mut self, id: GlobalId, written: &RType) -> Res<(Scheme, Def)> {
        let mut scheme = self.erased(written)?;
        let (class, name) = (ClassId(self.id(), self.module.classes.len() as u32), self.global(id).name.clone());
        let params = scheme.vars.clone();
        scheme.context.push(ClassConstraint { class, args: types_of(&params) });
        self.module.classes.push(Class { name, params, supers: Vec::new(), methods: vec![id], role: Role::Other });
        Ok((scheme, Def::Method { class, default: None, prim: None }))
    }

    pub(super) fn define_measures(&mut self) {
        for (index, declared) in self.scope.here.globals.iter().enumerate() {
            let id = GlobalId(self.id(), index as u32);
            let defined = match declared.origin {
                Origin::Measure(measure) if let Some(function) = self.namesake(measure) => self.stand_for(id, function),
                Origin::Measure(measure) => self.define_measure(id, &measure.ty, &measure.equations),
                Origin::ClassMeasure(written) => self.define_measure(id, written, &[]),
                _ => continue,
            };
            defined.unwrap_or_else(|error| self.fail(id, error));
        }
    }

    /// In module `M`, Liquid Haskell takes `measure M.f :: t` and the function `f` for one symbol.
    /// It matters where `f` is to be proved equal to the measure.
    fn namesake(&self, measure: &lh::Measure) -> Option<GlobalId> {
        let is_qualified = measure.name.qualifier.as_ref() == Some(&self.scope.here.source.name);
        let is_checked = |note: &Note| {
            note.name.name == measure.name.name && matches!(note.kind, NoteKind::Spec { assumed: false, .. })
        };
        let Some(&Value::Global(function)) = self.scope.here.declared.values.get(&measure.name.name) else {
            return None;
        };
        (is_qualified && measure.equations.is_empty() && self.scope.here.notes.iter().any(is_checked))
            .then_some(function)
    }

    fn stand_for(&mut self, id: GlobalId, function: GlobalId) -> Res<()> {
        let (ty, span) = (self.scheme_of(id)?.ty, self.global(id).span);
        let params: Vec<_> = ty.uncurry().0.into_iter().map(|ty| self.unnamed(ty.clone())).collect();
        let call = self.annotation(|this, _| {
            this.in_refinement(|this| {
                let head = this.use_value(Value::Global(function), span)?;
                this.call(head, params.len(), ty.uncurry().1, span, &mut |this, index, ty| {
                    this.coerce(params[index].at(span), ty)
                })
            })
        })?;
        let global = self.global_mut(id);
        (global.def, global.marks.logical) = (Def::Body(Expr::lambda(params, call, span)), true);
        Ok(())
    }

    fn define_measure(&mut self, id: GlobalId, written: &RType, equations: &[Equation]) -> Res<()> {
        let scheme = self.scheme_of(id)?;
        let mut spec =
            self.annotation(|this, env| this.read_signature(written, None, env, &scheme, Reading::default()))?;
        let solutions: Option<Vec<_>> = equations.iter().map(solution).collect();
        let span = equations.iter().fold(self.global(id).span, |span, equation| span.to(equation.span));
        let def = match solutions {
            _ if equations.is_empty() => self.theory_symbol(id, &scheme).map(Def::Prim),
            Some(solutions) => Some(Def::Body(
                self.annotation(|this, env| this.measure_body(&scheme.ty, equations, &solutions, env, span))?,
            )),
            None => {
                self.annotation(|this, env| this.measure_property(&mut spec, &scheme.ty, equations, env, span))?;
                None
            }
        };
        let global = self.global_mut(id);
        (global.extent, global.marks.logical) = (span, true);
        global.marks.assumed = def.is_none() && spec.ty.is_refined();
        global.spec = Some(spec).filter(|spec| spec.ty.is_refined());
        if let Some(def) = def {
            global.def = def;
        }
        Ok(())
    }

    /// A module may declare one of the logic's own symbols again, for a type that it embeds in the same sort.
    fn theory_symbol(&mut self, id: GlobalId, scheme: &Scheme) -> Option<Prim> {
        let builtin = self.global(*self.scope.module(BUILTIN).measures.get(&self.global(id).name)?);
        let (&Def::Prim(prim), general) = (&builtin.def, builtin.scheme.clone()) else { return None };
        let fits = self.in_refinement(|this| {
            let (_, ty) = this.instantiate(&general, Span::default());
            Ok(this.unify(&ty, &scheme.ty))
        });
        fits.is_ok_and(|fits| fits).then_some(prim)
    }

    fn measure_body(
        &mut self,
        ty: &Type,
        equations: &[Equation],
        solutions: &[Solution],
        env: &Env,
        span: Span,
    ) -> Res<Expr> {
        let (arg, result) = ty.as_fun().ok_or_else(|| Problem::SurplusParameter(self.show(ty)).at(span))?;
        let param = self.unnamed(arg.clone());
        let crash = Expr { kind: ExprKind::Crash(Crash::Match), ty: result.clone(), span };
        let case = self.by_constructor(&param, equations, crash, env, &mut |this, index, env| {
            let span = equations[index].body.span;
            match solutions[index] {
                Solution::Term(term) => this.term(term, env, result),
                Solution::Truth(value) => this.in_refinement(|this| this.coerce(this.truth(value, span), result)),
                Solution::EmptySet if this.repr(result) == Some(Repr::Set) => {
                    Ok(Expr { kind: ExprKind::Prim(Prim::Collection(SetEmpty), Vec::new()), ty: result.clone(), span })
                }
                Solution::EmptySet => Err(Problem::Not(this.show(result).into(), "a type of sets").at(span)),
            }
        })?;
        self.settle_numbers()?;
        Ok(Expr::lambda(vec![param], case, span))
    }

    /// Adds what the equations say about the result to the measure's spec.
    fn measure_property(
        &mut self,
        spec: &mut Spec,
        ty: &Type,
        equations: &[Equation],
        env: &Env,
        span: Span,
    ) -> Res<()> {
        let Shape::Fun(param, _, result) = &mut spec.ty.shape else {
            return Err(Problem::Malformed("a measure with equations must take an argument").at(span));
        };
        let value = self.unnamed(ty.as_fun().map_or(ty, |(_, result)| result).clone());
        let mut property =
            self.by_constructor(param, equations, self.truth(true, span), env, &mut |this, index, env| {
                let Equation { result, body, .. } = &equations[index];
                match result {
                    Some(name) => this.term(
                        body,
                        &env.bind(&Local { name: name.name.clone(), ..value.clone() }),
                        &this.bool_type(),
                    ),
                    None => {
                        let sides = vec![value.at(body.span), this.term(body, env, &value.ty)?];
                        Ok(Expr { kind: ExprKind::Prim(Prim::Eq, sides), ty: this.bool_type(), span: body.span })
                    }
                }
            })?;
        self.settle_numbers()?;
        self.finish_term(&mut property);
        result.refinements.push(Refinement::Holds(value, property));
        Ok(())
    }

    /// A `Case` with an alternative for each equation, and `otherwise` for the constructors that have none.
    fn by_constructor(
        &mut self,
        param: &Local,
        equations: &[Equation],
        otherwise: Expr,
        env: &Env,
        body: &mut dyn FnMut(&mut Self, usize, &Env) -> Res<Expr>,
    ) -> Res<Expr> {
        let mut alts: Vec<Alt> = Vec::new();
        for (index, equation) in equations.iter().enumerate() {
            let name = &equation.constructor;
            let LogicName::Value(value) = self.scope.logic_name(name)? else { return Err(Error::Reported) };
            let con = as_constructor(value, name)?;
            self.check_field_count(con, name, equation.fields.len())?;
            if alts.iter().any(|alt| alt.con == con) {
                return Err(resolve::Problem::Repeated(name.name.clone(), "equation").at(name.span).into());
            }
            alts.push(self.scoped(|this| -> Res<Alt> {
                let Opened { existentials, fields } = this.open(con, &param.ty, name.span)?;
                let fields: Vec<_> =
                    equation.fields.iter().zip(fields).map(|(it, ty)| this.local(it.name.clone(), ty)).collect();
                let body = body(this, index, &fields.iter().fold(env.clone(), |env, field| env.bind(field)))?;
                Ok(Alt { con, existentials, fields, body })
            })?);
        }
        let complete = alts.first().is_some_and(|alt| self.constructor_count(alt.con.0) == alts.len());
        let (ty, span) = (otherwise.ty.clone(), otherwise.span);
        let case = Case { scrutinee: param.at(span), alts, default: (!complete).then_some(otherwise), lazy: false };
        Ok(Expr { kind: ExprKind::Case(Box::new(case)), ty, span })
    }

    pub(super) fn instance_measure(&mut self, measure: &lh::Measure, span: Span) -> Res<()> {
        let not_class = || Problem::Not(measure.name.name.clone(), "a class measure").at(measure.name.span);
        let LogicName::Value(Value::Global(method)) = self.scope.logic_name(&measure.name)? else {
            return Err(not_class());
        };
        let general = self.scheme_of(method)?;
        let (&Def::Method { class, .. }, Logic::Measure) = (&self.global(method).def, self.global(method).logic) else {
            return Err(not_class());
        };
        let scheme = self.erased(&measure.ty)?;
        let types = self.table.several(general.vars.len());
        self.expect(&scheme.ty, &general.ty.instantiate(&general.vars, &types), measure.ty.span)?;
        let (head, context, methods) = (types.iter().map(|ty| self.finished(ty)).collect(), Vec::new(), Vec::new());
        let mut instance = Instance { class, vars: scheme.vars, context, head, builtin: false, methods, span };
        let id = self.implement(&mut instance, method, measure.name.span)?;
        self.global_mut(id).logic = Logic::Measure;
        self.module.instances.push(instance);
        self.define_measure(id, &measure.ty, &measure.equations).unwrap_or_else(|error| self.fail(id, error));
        Ok(())
    }

    /// `define f x = e` is `assume reflect f as` a function with that body.
    pub(super) fn define(&mut self, name: &Ident, params: &[Ident], body: &Term, env: &Env, span: Span) -> Res<()> {
        let actual = self.annotated_global(name)?;
        let scheme = self.rename(&self.scheme_of(actual)?);
        self.assume_all(&scheme.context);
        let (mut env, mut locals, mut result) = (env.clone(), Vec::new(), scheme.ty.clone());
        for param in params {
            let (ty, rest) =
                self.split(&result).ok_or_else(|| Problem::SurplusParameter(self.show(&result)).at(param.span))?;
            let local = self.local(param.name.clone(), ty);
            (env, result) = (env.bind(&local), rest);
            locals.push(local);
        }
        let body = Expr::lambda(locals, self.term(body, &env, &result)?, span);
        self.settle_numbers()?;
        let pretended = self.add_global(name.name.clone(), name.span, scheme, Def::Body(body));
        let global = self.global_mut(pretended);
        (global.logic, global.marks.logical) = (Logic::Inline, true);
        self.module.assumed_reflections.push((actual, pretended, span));
        Ok(())
    }
}
