//! A lazy interpreter. Its inputs may have holes: evaluation stops at the first one that it needs.

mod arithmetic;
mod call;
mod compare;
mod containers;
mod draw;
mod enumeration;
mod input;
mod native;
mod number;
mod prim;
mod show;
mod value;
mod watch;

pub use arithmetic::has_number;
pub use input::{Fill, Inputs};
pub use number::Number;
pub use value::{Env, Ground, Stop, Thunk, Value};
pub use watch::{Visit, Watch};

use super::{ConId, DataId, Expr, ExprKind, Instances, Lit, ModuleId, Prim, Program, Repr, Role, Type};
use crate::library::PROPERTIES;
use crate::source::Span;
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
    comparisons: Vec<compare::Handwritten>,
    /// The types that we cannot see into, whose numbers may be anything.
    approximate: Vec<DataId>,
    /// Whether arithmetic must know its type, to see the bounds.
    bounded: bool,
    /// The library's module of properties, if it is loaded.
    properties: Option<ModuleId>,
    pub watch: Option<Watch<'p>>,
    pub inputs: Inputs,
    pub chooser: Option<input::Chooser<'p>>,
    /// How many connectives are being evaluated whose other operand may decide them.
    undecided: u32,
    pub fuel: u64,
    depth: u32,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, instances: &'p Instances<'p>, module: ModuleId) -> Self {
        let mut all = program.modules.iter().filter(|module| !module.library).flat_map(|module| &module.instances);
        let overridden = all.any(|instance| !instance.builtin && program.class(instance.class).role != Role::Other);
        let (comparisons, inputs) = (compare::handwritten(program), Inputs::default());
        Machine {
            program,
            properties: program
                .module_ids()
                .find(|id| program.module(*id).embedded && program.module(*id).name == PROPERTIES),
            instances,
            module,
            overridden,
            comparisons,
            approximate: prim::approximate_types(program),
            bounded: program.has_narrow_integers() || program.modules.iter().any(|module| module.options.overflow),
            watch: None,
            inputs,
            chooser: None,
            undecided: 0,
            fuel: 0,
            depth: 0,
        }
    }

    pub fn force(&mut self, thunk: &Thunk<'p>) -> Eval<Value<'p>> {
        let state = thunk.0.borrow().clone();
        let value = match state {
            State::Done(value) => return Ok(value),
            State::Delayed(expr, env) => self.eval(expr, &env)?,
            State::Applied(call) => self.deeper(|this| this.run(&call.0, call.1.clone()))?,
            State::Field(whole, index) => self.deeper(|this| {
                let field = this.fields(&whole)?.get(index).cloned();
                this.force(&field.ok_or(Stop::Unknown)?)
            })?,
            State::Hole(hole) => self.input(hole)?,
            State::Unknown => return Err(Stop::Unknown),
        };
        *thunk.0.borrow_mut() = State::Done(value.clone());
        Ok(value)
    }

    pub fn eval(&mut self, expr: &'p Expr, env: &Env<'p>) -> Eval<Value<'p>> {
        let value =
            self.deeper(|this| if this.watch.is_some() { this.observe(expr, env) } else { this.step(expr, env) });
        match value {
            Ok(Value::Number(number)) if self.is_doubtful(expr, env, &number) => Err(Stop::Unknown),
            value => value,
        }
    }

    /// Whether GHC may have another number here: an `Int` would have wrapped around, where the logic does not.
    fn is_doubtful(&self, expr: &Expr, env: &Env, number: &Number) -> bool {
        let is_large = number.excess_bits() > 0 && !matches!(expr.kind, ExprKind::Prim(..) | ExprKind::Lit(_));
        let is_other = |id| match id == self.program.known.int {
            true => is_large && !has_number(self.program, id, number),
            false => self.approximate.contains(&id),
        };
        (is_large || !self.approximate.is_empty())
            && env.resolve(&expr.ty).as_data().is_some_and(|(id, _)| is_other(id))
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
            ExprKind::Local(id, types) => {
                let thunk = if types.is_empty() { env.get(*id) } else { env.instance(*id, types) };
                self.force(&thunk.ok_or(Stop::Unknown)?)
            }
            ExprKind::Global(..) | ExprKind::Con(..) | ExprKind::App(..) => {
                let (head, args) = expr.spine();
                self.invoke(head, env, args.iter().map(|arg| self.delay(arg, env)).collect())
            }
            ExprKind::Prim(Prim::Eq, args) if env.resolve(&args[0].ty).as_fun().is_some() => self.tell_apart(args, env),
            ExprKind::Prim(prim, args) => {
                let whole = *prim == Prim::Divide && self.repr(&env.resolve(&expr.ty)) != Some(Repr::Real);
                let args: Vec<_> = args.iter().map(|arg| self.delay(arg, env)).collect();
                match self.prim(if whole { Prim::Div } else { *prim }, &args, expr.span) {
                    // In a refinement, a false conjunct decides whatever the other is.
                    Err(Stop::Unknown) if *prim == Prim::And => match self.force(&args[1]) {
                        Ok(right) if !right.is_true() => Ok(right),
                        Err(stop @ Stop::Need(_)) => Err(stop),
                        _ => Err(Stop::Unknown),
                    },
                    other => other,
                }
            }
            ExprKind::Lit(literal) => self.literal(literal, &expr.ty, env),
            ExprKind::Lam(params, body) => {
                self.enter(Callee::Lambda(params, body, env.clone()), params.len(), Vec::new())
            }
            ExprKind::Let(..) | ExprKind::LetRec(..) | ExprKind::If(..) | ExprKind::Case(_) => {
                let (next, inner) = self.branch(expr, env)?;
                self.eval(next, inner.as_ref().unwrap_or(env))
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

    /// The part of a `let`, an `if` or a `case` that gives its value, with its environment if that is another.
    #[inline]
    fn branch(&mut self, expr: &'p Expr, env: &Env<'p>) -> Eval<(&'p Expr, Option<Env<'p>>)> {
        Ok(match &expr.kind {
            // It is evaluated anew at each type, which selects its instances.
            ExprKind::Let(binding, body) if !binding.scheme.context.is_empty() => {
                (body, Some(env.with(Entry::Group(std::slice::from_ref(binding)))))
            }
            ExprKind::Let(binding, body) => (body, Some(env.bind(binding.local.id, self.delay(&binding.body, env)))),
            ExprKind::LetRec(group, body) => (body, Some(env.with(Entry::Group(group)))),
            ExprKind::If(test, yes, no) => (if self.eval(test, env)?.is_true() { yes } else { no }, None),
            ExprKind::Case(case) if let (true, [only]) = (case.lazy, &case.alts[..]) => {
                let whole = self.delay(&case.scrutinee, env);
                let field = |index| Thunk::new(State::Field(whole.clone(), index));
                let bound = only.fields.iter().enumerate();
                (&only.body, Some(bound.fold(env.clone(), |env, (index, local)| env.bind(local.id, field(index)))))
            }
            ExprKind::Case(case) => {
                let Value::Con(con, fields) = self.eval(&case.scrutinee, env)? else { return Err(Stop::Unknown) };
                match case.alts.iter().find(|alt| alt.con == con) {
                    Some(alt) => {
                        let bound = alt.fields.iter().zip(fields.iter());
                        (
                            &alt.body,
                            Some(bound.fold(env.clone(), |env, (field, value)| env.bind(field.id, value.clone()))),
                        )
                    }
                    None => (case.default.as_ref().ok_or(Stop::Unknown)?, None),
                }
            }
            _ => return Err(Stop::Unknown),
        })
    }

    /// The expression that gives the value, once bindings are made and branches taken.
    pub fn conclusion(&mut self, expr: &'p Expr, env: Env<'p>) -> Option<(&'p Expr, Env<'p>)> {
        match &expr.kind {
            ExprKind::Let(..) | ExprKind::LetRec(..) | ExprKind::If(..) | ExprKind::Case(_) => {
                let (next, inner) = self.branch(expr, &env).ok()?;
                self.conclusion(next, inner.unwrap_or(env))
            }
            ExprKind::Try(first, second) => {
                self.conclusion(first, env.clone()).or_else(|| self.conclusion(second, env))
            }
            ExprKind::Fall => None,
            _ => Some((expr, env)),
        }
    }

    fn repr(&self, ty: &Type) -> Option<Repr> {
        ty.as_data().map(|(id, _)| self.program.data(id).repr)
    }

    fn literal(&mut self, literal: &Lit, ty: &Type, env: &Env) -> Eval<Value<'p>> {
        let number = match literal {
            Lit::Char(c) => Number::from(*c),
            Lit::String(text) => return Ok(self.string(text)),
            Lit::Int(value) => value.to_i64().map_or_else(|| value.clone().into(), Number::from),
            Lit::Real(value) => value.clone().into(),
        };
        // In polymorphic code, nothing has seen that the type may lack it.
        let is_open = self.bounded && ty.as_data().is_none();
        let bounds = is_open.then(|| self.program.bounds(&env.resolve(ty))).flatten();
        let number = Value::Number(number);
        if let Some(bounds) = bounds {
            return self.fitted(number, Prim::Convert, &bounds, Span::default());
        }
        if !self.overridden || matches!(self.repr(&env.resolve(ty)), Some(Repr::Int | Repr::Real)) {
            return Ok(number);
        }
        let name = if matches!(literal, Lit::Int(_)) { "fromInteger" } else { "fromRational" };
        let (method, _) = self
            .program
            .globals_of(self.program.known.int.0)
            .find(|global| global.1.name == name)
            .ok_or(Stop::Unknown)?;
        self.call(method, &[env.resolve(ty)], Span::default(), vec![Thunk::done(number)])
    }

    fn list(&self, elements: impl DoubleEndedIterator<Item = Thunk<'p>>) -> Value<'p> {
        let con = |index| ConId(self.program.known.list, index);
        elements
            .rfold(Value::Con(con(0), Rc::new([])), |tail, head| Value::Con(con(1), Rc::new([head, Thunk::done(tail)])))
    }

    fn string(&self, text: &str) -> Value<'p> {
        self.list(text.chars().map(|c| Thunk::done(Value::Number(c.into()))))
    }

    /// The value in full. A function has none.
    pub fn ground(&mut self, thunk: &Thunk<'p>) -> Eval<Ground> {
        self.deeper(|this| match this.force(thunk)? {
            Value::Number(number) => Ok(Ground::Number(number)),
            Value::Con(con, fields) => {
                Ok(Ground::Con(con, fields.iter().map(|field| this.ground(field)).collect::<Eval<_>>()?))
            }
            Value::Counts(counts) => Ok(Ground::Counts(counts)),
            Value::Map(entries) => {
                let each = entries.iter().map(|(key, value)| Ok((key.clone(), this.ground(value)?)));
                each.collect::<Eval<_>>().map(Ground::Map)
            }
            Value::Function(_) => Err(Stop::Unknown),
        })
    }
}
