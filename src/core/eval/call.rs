//! Calls: which code a name runs, and applying a function to its arguments.

use super::value::Callee;
use super::{Env, Eval, Machine, Stop, Thunk, Value, compare, native};
use crate::core::{Beyond, Bounds, Def, Expr, ExprKind, GlobalId, Logic, Prim, Refinement, Repr, Target, Type};
use crate::source::Span;
use std::rc::Rc;

impl<'p> Machine<'p> {
    /// The head of an application, on its arguments.
    pub fn invoke(&mut self, head: &'p Expr, env: &Env<'p>, args: Vec<Thunk<'p>>) -> Eval<Value<'p>> {
        match &head.kind {
            ExprKind::Global(id, types) => {
                let global = self.program.global(*id);
                let needed = match global.def {
                    Def::Method { prim, .. } => self.overridden || self.bounded || prim.is_none(),
                    _ => {
                        !global.scheme.context.is_empty()
                            || !self.approximate.is_empty()
                            || self.may_draw(&global.scheme.ty)
                    }
                };
                let types: Vec<Type> = types.iter().filter(|_| needed).map(|ty| env.resolve(ty)).collect();
                self.call(*id, &types, head.span, args)
            }
            ExprKind::Con(con, _) => self.enter(Callee::Con(*con), self.program.constructor(*con).fields.len(), args),
            ExprKind::Local(..) => self.step(head, env).and_then(|function| self.apply(function, args)),
            _ => self.eval(head, env).and_then(|function| self.apply(function, args)),
        }
    }

    /// A global on some arguments. The types may be left out where no instance depends on them.
    pub fn call(&mut self, id: GlobalId, types: &[Type], span: Span, args: Vec<Thunk<'p>>) -> Eval<Value<'p>> {
        let global = self.program.global(id);
        let arity = || std::iter::successors(global.scheme.ty.as_fun(), |(_, rest)| rest.as_fun()).count();
        let in_library = || self.program.module(id.0).library;
        let bounds = || self.program.bounds(&global.scheme.ty.uncurry().1.instantiate(&global.scheme.vars, types));
        let primitive = |prim: Prim| match (self.bounded && !compare::is_comparison(prim)).then(bounds).flatten() {
            Some(bounds) => Callee::Bounded(prim, span, Rc::new(bounds)),
            None if global.name == "chr" => {
                let high = Some(u32::from(char::MAX).into());
                Callee::Bounded(prim, span, Rc::new(Bounds { low: 0, high, beyond: Beyond::Crashes }))
            }
            None => Callee::Prim(prim, span),
        };
        match &global.def {
            Def::Body(body) if global.marks.logical => {
                let function = self.eval(body, &Env::default().at(&global.scheme.vars, types))?;
                self.apply(function, args)
                    .map_err(|stop| if matches!(stop, Stop::Unmatched(_)) { Stop::Unknown } else { stop })
            }
            // The library groups these operations otherwise than base does, which a hand-written `Num` may notice.
            Def::Body(_)
                if self.overridden
                    && in_library()
                    && matches!(global.name.as_str(), "sum" | "product" | "^")
                    && types.first().and_then(|ty| self.repr(ty)) == Some(Repr::Algebraic) =>
            {
                Err(Stop::Unknown)
            }
            Def::Body(body) => {
                let env = Env::default().at(&global.scheme.vars, types);
                match &body.kind {
                    ExprKind::Lam(params, body) => self.enter(Callee::Lambda(params, body, env), params.len(), args),
                    _ => self.eval(body, &env).and_then(|function| self.apply(function, args)),
                }
            }
            Def::Prim(prim) => self.enter(primitive(*prim), arity(), args),
            Def::Method { prim: Some(prim), .. } if !self.overridden => self.enter(primitive(*prim), arity(), args),
            Def::Method { class, prim: None, .. }
                if in_library()
                    && (native::has_method(&global.name) || types.first().is_some_and(|ty| self.is_action(ty)))
                    && let Some((instance, _)) =
                        self.instances.select(self.module, *class, types.get(..1).unwrap_or(types))
                    && let code = self.instances.get(instance)
                    && (code.builtin
                        || self.program.module(instance.0).library && native::has_method(&global.name))
                    && code.methods.iter().all(|(method, _)| *method != id) =>
            {
                self.enter(Callee::Native(id, types.into()), arity(), args)
            }
            Def::Method { .. } => match self.instances.target(self.module, id, types) {
                // A comparison finds the instances of the values that it meets. Arithmetic must know its type.
                Target::Prim(prim)
                    if compare::is_comparison(prim)
                        || matches!(types.first().and_then(|ty| self.repr(ty)), Some(Repr::Int | Repr::Real)) =>
                {
                    self.enter(primitive(prim), arity(), args)
                }
                Target::Global(code, types) if code != id => self.call(code, &types, span, args),
                _ => Err(Stop::Unknown),
            },
            Def::Selector(places) => self.enter(Callee::Selector(places, span), 1, args),
            Def::Opaque if in_library() && global.logic != Logic::Measure => {
                self.enter(Callee::Native(id, types.into()), arity(), args)
            }
            Def::Opaque => self.defined_by_constructor(id, &args),
            Def::Broken => Err(Stop::Unknown),
        }
    }

    /// A measure without equations, where the type of its argument's constructor says `measure v == e`.
    fn defined_by_constructor(&mut self, measure: GlobalId, args: &[Thunk<'p>]) -> Eval<Value<'p>> {
        let [arg] = args else { return Err(Stop::Unknown) };
        let Value::Con(con, fields) = self.force(arg)? else { return Err(Stop::Unknown) };
        let constructor = self.program.data(con.0).constructors.get(con.1 as usize);
        let (params, result) = constructor.and_then(|con| con.spec.as_ref()).ok_or(Stop::Unknown)?.ty.uncurry();
        let definition = result.refinements.iter().find_map(|refinement| {
            let Refinement::Holds(binder, formula) = refinement else { return None };
            let is_measured = |side: &Expr| {
                matches!(side.spine(), (Expr { kind: ExprKind::Global(id, _), .. }, [Expr { kind: ExprKind::Local(local, _), .. }])
                    if *id == measure && *local == binder.id)
            };
            formula.conjuncts().into_iter().find_map(|conjunct| match &conjunct.kind {
                ExprKind::Prim(Prim::Eq | Prim::Iff, sides) => Some(&sides[1 - sides.iter().position(is_measured)?]),
                _ => None,
            })
        });
        let bound = params.iter().zip(fields.iter());
        let env = bound.fold(Env::default(), |env, ((binder, _), field)| env.bind(binder.id, field.clone()));
        self.eval(definition.ok_or(Stop::Unknown)?, &env)
    }

    pub(super) fn run(&mut self, function: &Thunk<'p>, args: Vec<Thunk<'p>>) -> Eval<Value<'p>> {
        let function = self.force(function)?;
        self.apply(function, args)
    }

    pub(super) fn apply(&mut self, function: Value<'p>, args: Vec<Thunk<'p>>) -> Eval<Value<'p>> {
        match function {
            _ if args.is_empty() => Ok(function),
            Value::Function(partial) => {
                self.enter(partial.0.clone(), partial.1, partial.2.iter().cloned().chain(args).collect())
            }
            _ => Err(Stop::Unknown),
        }
    }

    pub(super) fn enter(&mut self, callee: Callee<'p>, arity: usize, mut args: Vec<Thunk<'p>>) -> Eval<Value<'p>> {
        if args.len() < arity {
            return Ok(Value::Function(Rc::new((callee, arity, args))));
        }
        let later = args.split_off(arity);
        let result = match callee {
            Callee::Con(con) => Value::Con(con, args.into()),
            Callee::Prim(prim, _) if compare::is_comparison(prim) => self.comparison(prim, &args, true)?,
            Callee::Prim(prim, span) => self.prim(prim, &args, span)?,
            Callee::Bounded(prim, span, bounds) => {
                let exact = self.prim(prim, &args, span)?;
                self.fitted(exact, prim, &bounds, span)?
            }
            Callee::Lambda(params, body, env) => {
                self.eval(body, &params.iter().zip(args).fold(env, |env, (param, arg)| env.bind(param.id, arg)))?
            }
            Callee::Selector(places, span) => {
                let Value::Con(con, fields) = self.force(&args[0])? else { return Err(Stop::Unknown) };
                self.force(&fields[places.iter().find(|place| place.0 == con).ok_or(Stop::Unmatched(span))?.1])?
            }
            Callee::Table(hole) => self.look_up(hole, &args[0])?,
            Callee::Native(id, types) => self.native(id, &types, &args)?,
            Callee::Watched(head, env) => self.visit(head, &env, args)?,
        };
        self.apply(result, later)
    }
}
