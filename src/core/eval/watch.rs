//! Watching a run: whether it comes by a place, and with which arguments it calls a name there.
//!
//! A proof is never evaluated by those who use it, and neither are its steps. So a watch may be eager: it then evaluates
//! each argument that leads to the place, as the checker visits it, whether or not its value is needed.

use super::value::{Callee, Entry, State};
use super::{Env, Eval, Machine, Stop, Thunk, Value};
use crate::core::{Def, Expr, ExprKind, GlobalId, LocalId, Prim, Program, Type};
use rustc_hash::FxHashSet;

/// Later calls of one run are not noted.
const MAX_VISITS: usize = 64;

/// A watched name, with the arguments that it was given.
pub struct Visit<'p> {
    pub head: &'p Expr,
    pub env: Env<'p>,
    pub args: Vec<Thunk<'p>>,
}

/// Only the first call of a run is watched, with the calls of helpers that it makes.
pub struct Watch<'p> {
    places: Vec<&'p Expr>,
    heads: Vec<&'p Expr>,
    helpers: Vec<GlobalId>,
    /// The expressions whose evaluation may lead to one of `places` or `heads`.
    path: FxHashSet<*const Expr>,
    pub eager: bool,
    pub reached: bool,
    pub visits: Vec<Visit<'p>>,
}

fn is_among(expr: &Expr, all: &[&Expr]) -> bool {
    all.iter().any(|watched| std::ptr::eq(*watched, expr))
}

impl<'p> Watch<'p> {
    /// Notes whether the code of `entry` or of `helpers` reaches one of `places`, and eagerly each use of `heads`.
    pub fn new(
        program: &'p Program,
        entry: GlobalId,
        helpers: Vec<GlobalId>,
        places: Vec<&'p Expr>,
        heads: Vec<&'p Expr>,
    ) -> Self {
        let eager = !heads.is_empty();
        let mut watch =
            Watch { places, heads, helpers, path: Default::default(), eager, reached: false, visits: Vec::new() };
        let owners = watch.helpers.iter().chain([&entry]);
        let bodies: Vec<&Expr> = owners.filter_map(|id| program.global(*id).code()).collect();
        let (mut locals, mut known) = (FxHashSet::default(), usize::MAX);
        while known != watch.path.len() {
            known = watch.path.len();
            bodies.iter().for_each(|body| _ = watch.mark(body, &mut locals));
        }
        watch
    }

    /// Adds to the path, and to the locals whose definitions are on it.
    fn mark(&mut self, expr: &'p Expr, locals: &mut FxHashSet<LocalId>) -> bool {
        let mut leads = is_among(expr, &self.places)
            || is_among(expr, &self.heads)
            || matches!(&expr.kind, ExprKind::Local(id, _) if locals.contains(id))
            || matches!(&expr.kind, ExprKind::Global(id, _) if self.helpers.contains(id));
        expr.for_each_child(&mut |child| leads |= self.mark(child, locals));
        locals
            .extend(expr.bindings().iter().filter(|binding| self.leads(&binding.body)).map(|binding| binding.local.id));
        self.path.extend(leads.then_some(std::ptr::from_ref(expr)));
        leads
    }

    fn leads(&self, expr: &Expr) -> bool {
        self.path.contains(&std::ptr::from_ref(expr))
    }

    fn is_eager_in(&self, expr: &Expr) -> bool {
        self.eager && self.leads(expr)
    }
}

impl<'p> Machine<'p> {
    /// `call`, in sight of the watch if there is one.
    pub fn call_watched(&mut self, id: GlobalId, types: &[Type], args: Vec<Thunk<'p>>) -> Eval<Value<'p>> {
        let global = self.program.global(id);
        let Some(body) = global.code().filter(|_| self.watch.is_some() && !global.marks.logical) else {
            return self.call(id, types, global.span, args);
        };
        let function = self.eval(body, &Env::default().with(Entry::Watched).at(&global.scheme.vars, types))?;
        self.apply(function, args)
    }

    /// One step of evaluation under a watch.
    pub(super) fn observe(&mut self, expr: &'p Expr, env: &Env<'p>) -> Eval<Value<'p>> {
        let Some(watch) = self.watch.as_mut().filter(|watch| watch.leads(expr) && env.is_watched()) else {
            return self.step(expr, env);
        };
        watch.reached |= is_among(expr, &watch.places);
        match &expr.kind {
            // The checker visits a proof, or a value that nothing uses, where it stands.
            ExprKind::Let(binding, body)
                if watch.is_eager_in(&binding.body)
                    && binding.scheme.context.is_empty()
                    && (!watch.leads(body) || binding.local.ty == Type::data(self.program.known.unit, [])) =>
            {
                let value = Thunk::new(State::Delayed(&binding.body, env.clone()));
                self.glance(&value)?;
                self.eval(body, &env.bind(binding.local.id, value))
            }
            ExprKind::App(..) | ExprKind::Global(..) | ExprKind::Con(..) | ExprKind::Local(..) => {
                self.observe_call(expr, env)
            }
            _ => self.step(expr, env),
        }
    }

    fn observe_call(&mut self, expr: &'p Expr, env: &Env<'p>) -> Eval<Value<'p>> {
        let (Some(watch), (head, args)) = (&self.watch, expr.spine()) else { return self.step(expr, env) };
        let short_circuits = matches!(head.kind, ExprKind::Global(id, _)
            if matches!(self.program.global(id).def, Def::Prim(Prim::And | Prim::Or)));
        let delay = |arg| match watch.leads(arg) {
            true => (Thunk::new(State::Delayed(arg, env.clone())), watch.is_eager_in(arg) && !short_circuits),
            false => (self.delay(arg, env), false),
        };
        let (args, eager): (Vec<Thunk>, Vec<bool>) = args.iter().map(delay).unzip();
        let (is_watched, arity) = (is_among(head, &watch.heads), head.ty.uncurry().0.len());
        if is_watched {
            self.note(head, env, &args);
        }
        args.iter().zip(eager).filter(|(_, eager)| *eager).try_for_each(|(arg, _)| self.glance(arg))?;
        if is_watched && args.len() < arity {
            return self.enter(Callee::Watched(head, env.clone()), arity, args);
        }
        self.proceed(head, env, args)
    }

    /// Evaluates what the run may not need, so only a hole can stop it.
    fn glance(&mut self, thunk: &Thunk<'p>) -> Eval<()> {
        match self.force(thunk) {
            Err(stop @ Stop::Need(_)) => Err(stop),
            _ => Ok(()),
        }
    }

    fn note(&mut self, head: &'p Expr, env: &Env<'p>, args: &[Thunk<'p>]) {
        if let Some(watch) = self.watch.as_mut().filter(|watch| watch.visits.len() < MAX_VISITS) {
            watch.visits.push(Visit { head, env: env.clone(), args: args.to_vec() });
        }
    }

    /// A call of a watched name that got its arguments later.
    pub(super) fn visit(&mut self, head: &'p Expr, env: &Env<'p>, args: Vec<Thunk<'p>>) -> Eval<Value<'p>> {
        self.note(head, env, &args);
        self.proceed(head, env, args)
    }

    fn proceed(&mut self, head: &'p Expr, env: &Env<'p>, args: Vec<Thunk<'p>>) -> Eval<Value<'p>> {
        match &head.kind {
            ExprKind::Global(id, types) if self.watch.as_ref().is_some_and(|watch| watch.helpers.contains(id)) => {
                self.call_watched(*id, &types.iter().map(|ty| env.resolve(ty)).collect::<Vec<_>>(), args)
            }
            _ => self.invoke(head, env, args),
        }
    }
}
