//! A lazy interpreter. Its inputs may have holes: evaluation stops at the first one that it needs.

mod input;
mod prim;
mod value;

pub use input::{Fill, Inputs};
pub use value::{Env, Ground, Stop, Thunk, Value};

use super::{Def, Expr, ExprKind, GlobalId, Instances, Lit, ModuleId, Prim, Program, Repr, Role, Target, Type};
use crate::source::Span;
use num_rational::Rational64;
use num_traits::ToPrimitive;
use std::rc::Rc;
use value::{Callee, Entry, State};

const MAX_DEPTH: u32 = 10_000;

pub type Eval<T> = Result<T, Stop>;

pub struct Machine<'p> {
    pub program: &'p Program,
    instances: &'p Instances<'p>,
    /// The module whose instances count.
    module: ModuleId,
    /// Whether the user wrote an instance of a class whose methods are otherwise primitives.
    overridden: bool,
    pub inputs: Inputs,
    pub fuel: u64,
    depth: u32,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, instances: &'p Instances<'p>, module: ModuleId) -> Self {
        let mut all = program.modules.iter().filter(|module| !module.library).flat_map(|module| &module.instances);
        let overridden = all.any(|own| !own.builtin && program.class(own.class).role != Role::Other);
        Machine { program, instances, module, overridden, inputs: Inputs::default(), fuel: 0, depth: 0 }
    }

    pub fn force(&mut self, thunk: &Thunk<'p>) -> Eval<Value<'p>> {
        let state = thunk.0.borrow().clone();
        let value = match state {
            State::Done(value) => return Ok(value),
            State::Delayed(expr, env) => self.eval(expr, &env)?,
            State::Hole(hole) => self.inputs.value(hole)?,
        };
        *thunk.0.borrow_mut() = State::Done(value.clone());
        Ok(value)
    }

    pub fn eval(&mut self, expr: &'p Expr, env: &Env<'p>) -> Eval<Value<'p>> {
        self.deeper(|this| this.step(expr, env))
    }

    pub fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        if self.fuel == 0 || self.depth >= MAX_DEPTH {
            return Err(Stop::Unknown);
        }
        (self.fuel, self.depth) = (self.fuel - 1, self.depth + 1);
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub fn delay(&self, expr: &'p Expr, env: &Env<'p>) -> Thunk<'p> {
        match &expr.kind {
            ExprKind::Local(id, types) if types.is_empty() => env.get(*id),
            _ => None,
        }
        .unwrap_or_else(|| Thunk::new(State::Delayed(expr, env.clone())))
    }

    fn step(&mut self, expr: &'p Expr, env: &Env<'p>) -> Eval<Value<'p>> {
        match &expr.kind {
            ExprKind::Local(id, _) => self.force(&env.get(*id).ok_or(Stop::Unknown)?),
            ExprKind::Global(..) | ExprKind::Con(..) | ExprKind::App(..) => {
                let (head, args) = expr.spine();
                let args = args.iter().map(|arg| self.delay(arg, env)).collect();
                match &head.kind {
                    ExprKind::Global(id, types) => {
                        let needed = self.overridden
                            || !matches!(self.program.global(*id).def, Def::Method { prim: Some(_), .. });
                        let needed = needed && !self.program.global(*id).scheme.context.is_empty();
                        let types: Vec<Type> = types.iter().filter(|_| needed).map(|ty| env.resolve(ty)).collect();
                        self.call(*id, &types, head.span, args)
                    }
                    ExprKind::Con(con, _) => {
                        self.enter(Callee::Con(*con), self.program.constructor(*con).fields.len(), args)
                    }
                    _ => {
                        let function = self.eval(head, env)?;
                        self.apply(function, args)
                    }
                }
            }
            ExprKind::Prim(prim, args) => {
                let whole = *prim == Prim::Divide && self.repr(&env.resolve(&expr.ty)) != Some(Repr::Real);
                let args: Vec<_> = args.iter().map(|arg| self.delay(arg, env)).collect();
                match self.prim(if whole { Prim::Div } else { *prim }, &args, expr.span) {
                    // In a refinement, a false conjunct decides whatever the other is.
                    Err(Stop::Unknown) if *prim == Prim::And => {
                        self.force(&args[1]).ok().filter(|right| !right.is_true()).ok_or(Stop::Unknown)
                    }
                    other => other,
                }
            }
            ExprKind::Lit(literal) => self.literal(literal, &expr.ty, env),
            ExprKind::Lam(params, body) => {
                self.enter(Callee::Lambda(params, body, env.clone()), params.len(), Vec::new())
            }
            ExprKind::Let(binding, body) => {
                self.eval(body, &env.bind(binding.local.id, self.delay(&binding.body, env)))
            }
            ExprKind::LetRec(group, body) => self.eval(body, &env.with(Entry::Group(group))),
            ExprKind::If(test, yes, no) => {
                let holds = self.eval(test, env)?.is_true();
                self.eval(if holds { yes } else { no }, env)
            }
            ExprKind::Case(case) => {
                let Value::Con(con, fields) = self.eval(&case.scrutinee, env)? else { return Err(Stop::Unknown) };
                match case.alts.iter().find(|alt| alt.con == con) {
                    Some(alt) => {
                        let bound = alt.fields.iter().zip(fields.iter());
                        self.eval(
                            &alt.body,
                            &bound.fold(env.clone(), |env, (field, value)| env.bind(field.id, value.clone())),
                        )
                    }
                    None => self.eval(case.default.as_ref().ok_or(Stop::Unknown)?, env),
                }
            }
            ExprKind::Try(first, second) => match self.eval(first, env) {
                Err(Stop::Fall) => self.eval(second, env),
                other => other,
            },
            ExprKind::Fall => Err(Stop::Fall),
            ExprKind::Crash(_) => Err(Stop::Unmatched(expr.span)),
            ExprKind::TyLam(_, inner) | ExprKind::TyApp(inner, _) | ExprKind::Cast(inner) => self.eval(inner, env),
        }
    }

    fn repr(&self, ty: &Type) -> Option<Repr> {
        ty.as_data().map(|(id, _)| self.program.data(id).repr)
    }

    fn literal(&self, literal: &Lit, ty: &Type, env: &Env) -> Eval<Value<'p>> {
        let character = |c: char| Value::Number(i64::from(u32::from(c)).into());
        let number = match literal {
            Lit::Char(c) => return Ok(character(*c)),
            Lit::String(text) => {
                let con = |index| super::ConId(self.program.known.list, index);
                let cons = |tail, c| Value::Con(con(1), Rc::new([Thunk::done(character(c)), Thunk::done(tail)]));
                return Ok(text.chars().rev().fold(Value::Con(con(0), Rc::new([])), cons));
            }
            _ if self.overridden && !matches!(self.repr(&env.resolve(ty)), Some(Repr::Int | Repr::Real)) => None,
            Lit::Int(value) => value.to_i64().map(Rational64::from),
            Lit::Real(value) => value.numer().to_i64().zip(value.denom().to_i64()).map(Rational64::from),
        };
        number.map(Value::Number).ok_or(Stop::Unknown)
    }

    /// A global on some arguments. The types may be left out where no instance depends on them.
    pub fn call(&mut self, id: GlobalId, types: &[Type], span: Span, args: Vec<Thunk<'p>>) -> Eval<Value<'p>> {
        let global = self.program.global(id);
        let arity = || std::iter::successors(global.scheme.ty.as_fun(), |(_, rest)| rest.as_fun()).count();
        match &global.def {
            Def::Body(body) if global.marks.logical => {
                let function = self.eval(body, &Env::default().at(&global.scheme.vars, types))?;
                self.apply(function, args)
                    .map_err(|stop| if matches!(stop, Stop::Unmatched(_)) { Stop::Unknown } else { stop })
            }
            Def::Body(body) => {
                let env = Env::default().at(&global.scheme.vars, types);
                match &body.kind {
                    ExprKind::Lam(params, body) => self.enter(Callee::Lambda(params, body, env), params.len(), args),
                    _ => self.eval(body, &env).and_then(|function| self.apply(function, args)),
                }
            }
            Def::Prim(prim) => self.enter(Callee::Prim(*prim, span), arity(), args),
            Def::Method { prim: Some(prim), .. } if !self.overridden => {
                self.enter(Callee::Prim(*prim, span), arity(), args)
            }
            Def::Method { .. } => match self.instances.target(self.module, id, types) {
                // A derived method may run a hand-written one on its fields.
                Target::Prim(prim)
                    if matches!(
                        types.first().and_then(|ty| self.repr(ty)),
                        Some(Repr::Int | Repr::Real | Repr::Bool)
                    ) =>
                {
                    self.enter(Callee::Prim(prim, span), arity(), args)
                }
                Target::Global(code, types) if code != id => self.call(code, &types, span, args),
                _ => Err(Stop::Unknown),
            },
            Def::Selector(places) => self.enter(Callee::Selector(places, span), 1, args),
            Def::Opaque | Def::Broken => Err(Stop::Unknown),
        }
    }

    fn apply(&mut self, function: Value<'p>, args: Vec<Thunk<'p>>) -> Eval<Value<'p>> {
        match function {
            _ if args.is_empty() => Ok(function),
            Value::Function(partial) => {
                self.enter(partial.0.clone(), partial.1, partial.2.iter().cloned().chain(args).collect())
            }
            _ => Err(Stop::Unknown),
        }
    }

    fn enter(&mut self, callee: Callee<'p>, arity: usize, mut args: Vec<Thunk<'p>>) -> Eval<Value<'p>> {
        if args.len() < arity {
            return Ok(Value::Function(Rc::new((callee, arity, args))));
        }
        let later = args.split_off(arity);
        let result = match callee {
            Callee::Con(con) => Value::Con(con, args.into()),
            Callee::Prim(prim, span) => self.prim(prim, &args, span)?,
            Callee::Lambda(params, body, env) => {
                self.eval(body, &params.iter().zip(args).fold(env, |env, (param, arg)| env.bind(param.id, arg)))?
            }
            Callee::Selector(places, span) => {
                let Value::Con(con, fields) = self.force(&args[0])? else { return Err(Stop::Unknown) };
                self.force(&fields[places.iter().find(|place| place.0 == con).ok_or(Stop::Unmatched(span))?.1])?
            }
            Callee::Table(hole) => {
                let key = self.ground(&args[0])?;
                let entry = self.inputs.entry(hole, key)?;
                self.inputs.value(entry)?
            }
        };
        self.apply(result, later)
    }

    /// The value in full. A function has none.
    pub fn ground(&mut self, thunk: &Thunk<'p>) -> Eval<Ground> {
        self.deeper(|this| match this.force(thunk)? {
            Value::Number(number) => Ok(Ground::Number(number)),
            Value::Con(con, fields) => {
                Ok(Ground::Con(con, fields.iter().map(|field| this.ground(field)).collect::<Eval<_>>()?))
            }
            Value::Counts(counts) => Ok(Ground::Counts(counts)),
            Value::Function(_) => Err(Stop::Unknown),
        })
    }
}
