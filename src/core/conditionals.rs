//! Spells out the conditions under which an argument or a statement runs, where something depends on them.
//!
//! - A call of a small function that only chooses, such as `when`, `maybe` or the user's own, becomes that function's
//!   code. In `when (n /= 0) (print (div 1 n))` the second argument is then a binding that only one branch uses.
//! - `m >> k` becomes `m >>= \_ -> k`, where it is that. So `k` knows that `m` has yielded a value, and with it the
//!   condition of `guard (n /= 0)` or `when (n == 0) (Left "zero")`.

use super::*;
use crate::source::{Name, Span};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// How many nodes a function may have, with the calls in it spelled out, to be copied.
const LARGEST: usize = 60;
/// How many such functions may call each other.
const DEEPEST: u32 = 4;
/// The locals that are made here are numbered from this.
const FIRST_LOCAL: u32 = 1 << 31;

impl Program {
    pub fn expose_conditions(&mut self) {
        let instances = Instances::new(self);
        let of_module = |module: ModuleId| {
            let (templates, risky) = Default::default();
            let owner = GlobalId(module, 0);
            let mut exposer =
                Exposer { program: self, instances: &instances, owner, templates, risky, next: FIRST_LOCAL };
            self.globals_of(module).filter_map(|(id, _)| Some((id, exposer.code_of(id)?))).collect::<Vec<_>>()
        };
        let modules: Vec<_> = self.module_ids().filter(|&id| !self.module(id).library).collect();
        for (id, code) in modules.into_par_iter().flat_map_iter(of_module).collect::<Vec<_>>() {
            Arc::make_mut(&mut self.modules[id.0.0 as usize]).globals[id.1 as usize].def = Def::Body(code);
        }
    }
}

/// A function that only chooses.
struct Template {
    params: Vec<Local>,
    body: Expr,
}

struct Exposer<'p> {
    program: &'p Program,
    instances: &'p Instances<'p>,
    owner: GlobalId,
    templates: FxHashMap<GlobalId, Option<Arc<Template>>>,
    /// The bindings in scope whose evaluation asks for a proof.
    risky: FxHashSet<LocalId>,
    next: u32,
}

impl Exposer<'_> {
    /// The new code, if it is another.
    fn code_of(&mut self, id: GlobalId) -> Option<Expr> {
        let global = self.program.global(id);
        let (code, mut applies) = (global.code().filter(|_| !global.marks.logical)?, false);
        // The terms of a proof are to stay as its writer has them.
        if global.scheme.ty.uncurry().1.as_data().is_some_and(|(data, _)| data == self.program.known.unit) {
            return None;
        }
        self.owner = id;
        code.walk(&mut |expr| {
            if let ExprKind::Global(callee, _) = expr.kind {
                applies = applies || self.is_sequence(callee) || self.template(callee, 0).is_some();
            }
        });
        let (mut code, before) = (applies.then(|| code.clone())?, self.next);
        self.visit(&mut code);
        (self.next != before).then_some(code)
    }

    fn fresh(&mut self, name: Name, ty: Type) -> Local {
        self.next += 1;
        Local { id: LocalId(self.owner.0, self.next), name, ty }
    }

    fn is_risky(&self, expr: &Expr) -> bool {
        self.program.is_risky(self.owner, expr, &|id| self.risky.contains(&id))
    }

    fn visit(&mut self, expr: &mut Expr) {
        for binding in expr.bindings() {
            if binding.spec.is_some() || self.is_risky(&binding.body) {
                self.risky.insert(binding.local.id);
            }
        }
        expr.for_each_child_mut(&mut |child| self.visit(child));
        let (ExprKind::Global(id, _), args) = (&expr.spine().0.kind, expr.spine().1) else { return };
        let id = *id;
        if self.is_sequence(id) && args.len() == 2 && self.is_risky(&args[1]) {
            self.sequence(expr);
        } else if let Some(template) = self.template(id, 0).filter(|_| !self.unfolds_as_written(id)) {
            let demanded = self.program.demanded(&template.body);
            let is_spared = |(param, arg): (&Local, &Expr)| !demanded.contains(&param.id) && self.is_risky(arg);
            if template.params.iter().zip(args).any(is_spared) {
                self.spell_out(expr, 0);
            }
        }
    }

    /// With `eval (Add a b) = add (eval a) (eval b)` and both reflected, PLE must not wait for the guards of `add` to unfold `eval`.
    fn unfolds_as_written(&self, callee: GlobalId) -> bool {
        let is_reflected =
            |id: GlobalId| self.program.global(id).logic == Logic::Reflect && !self.program.module(id.0).embedded;
        is_reflected(self.owner) && is_reflected(callee)
    }

    fn is_sequence(&self, id: GlobalId) -> bool {
        let global = self.program.global(id);
        matches!(global.def, Def::Method { .. })
            && matches!(global.name.as_str(), ">>" | "*>" | ">>=")
            && self.program.module(id.0).embedded
    }

    /// `first >> rest`, `first *> rest` or `first >>= rest`.
    fn sequence(&mut self, expr: &mut Expr) {
        if self.program.global(self.owner).marks.strict_calls.contains(&expr.span) {
            return;
        }
        let ExprKind::App(head, args) = &mut expr.kind else { return };
        let (ExprKind::Global(method, types), [first, rest]) = (&head.kind, &mut args[..]) else { return };
        let binds = self.program.global(*method).name == ">>=";
        let Some(bind) = (if binds { Some(*method) } else { self.bind_behind(*method, types) }) else { return };
        self.spell_out(first, 0);
        if binds || !self.tells_something(first) {
            return;
        }
        let (types, ignored) = (types.clone(), self.fresh(Name::default(), types[1].clone()));
        let scheme = &self.program.global(bind).scheme;
        **head = Expr {
            ty: scheme.ty.instantiate(&scheme.vars, &types),
            kind: ExprKind::Global(bind, types),
            span: head.span,
        };
        *rest = Expr::lambda(vec![ignored], rest.clone(), rest.span);
    }

    /// `>>=`, if every instance that may be meant leaves this method to it. The library's monads have that law.
    fn bind_behind(&self, method: GlobalId, types: &[Type]) -> Option<GlobalId> {
        let (program, module) = (self.program, self.owner.0);
        let (bind, _) =
            program.globals_of(method.0).find(|(id, global)| global.name == ">>=" && self.is_sequence(*id))?;
        let Def::Method { class, .. } = program.global(bind).def else { return None };
        let (is_then, all) = (program.global(method).name == ">>", self.instances.of_class(class));
        let leaves_it = |id: &InstanceId| {
            is_then && !program.module(id.0).library && self.instances.get(*id).methods.iter().all(|it| it.0 != method)
        };
        let is_library = |id: &InstanceId| self.is_lazy_in_library(*id);
        let applies = match self.instances.select(module, class, types.get(..1)?) {
            Some((instance, _)) if !is_library(&instance) => leaves_it(&instance),
            Some(_) => self.is_library_monad(class, &types[..1], is_then),
            None => {
                let is_base = |id: &InstanceId| self.instances.get(*id).context.iter().all(|it| it.class != class);
                let is_plain = |id: &InstanceId| if is_library(id) { is_base(id) } else { leaves_it(id) };
                is_then && (all.iter().all(is_library) || all.iter().all(is_plain))
            }
        };
        (applies && types.len() == 3 && !self.is_respecified(method)).then_some(bind)
    }

    /// Whether the monad and those under it are the library's: `ReaderT r m` leaves `>>` to the `*>` of `m`, which may go on
    /// after a failure. With `may_vary`, a variable will do if it can stand for no other.
    fn is_library_monad(&self, class: ClassId, types: &[Type], may_vary: bool) -> bool {
        let is_library = |id: &InstanceId| self.is_lazy_in_library(*id);
        let Some((id, args)) = self.instances.select(self.owner.0, class, types) else {
            return may_vary && self.instances.of_class(class).iter().all(is_library);
        };
        let instance = self.instances.get(id);
        let mut under = instance.context.iter().filter(|it| it.class == class);
        is_library(&id)
            && under.all(|it| self.is_library_monad(class, &it.instantiate(&instance.vars, &args).args, may_vary))
    }

    /// `Seq` is the exception: `empty >> rest` evaluates `rest`.
    fn is_lazy_in_library(&self, id: InstanceId) -> bool {
        let is_seq = |ty: &Type| ty.as_data().is_some_and(|(data, _)| self.program.data(data).name == "Seq");
        self.program.module(id.0).library && !self.instances.get(id).head.iter().any(is_seq)
    }

    fn is_respecified(&self, id: GlobalId) -> bool {
        self.program.module_ids().any(|other| {
            let module = self.program.module(other);
            module.assumed_specs.iter().any(|it| it.0 == id) && self.instances.sees(self.owner.0, other)
                || module.rewritten.iter().any(|it| it.0 == id)
        })
    }

    /// Whether the type of an action may say more of its value than Haskell's does.
    fn tells_something(&self, action: &Expr) -> bool {
        let mut tells = false;
        action.walk(&mut |part| match &part.kind {
            ExprKind::If(..) | ExprKind::Case(_) => tells = true,
            ExprKind::Global(id, _) if part.ty.uncurry().1 == &action.ty => {
                let global = self.program.global(*id);
                tells |= global.spec.is_some() && !matches!(global.def, Def::Method { .. }) || !global.exported;
            }
            ExprKind::Local(..) => tells |= part.ty.as_fun().is_some() && part.ty.uncurry().1 == &action.ty,
            _ => {}
        });
        tells
    }

    /// Replaces a call of a function that only chooses by its code.
    fn spell_out(&mut self, call: &mut Expr, depth: u32) {
        let (ExprKind::Global(id, types), args) = (&call.spine().0.kind, call.spine().1) else { return };
        let Some(template) = self.template(*id, depth).filter(|it| it.params.len() == args.len()) else { return };
        // What `$!` or an unlifted type evaluates first is no lazy argument.
        let program = self.program;
        let is_unlifted = |arg: &Expr| program.may_unlift(self.owner.0, &arg.ty);
        if program.global(self.owner).marks.strict_calls.contains(&call.span) || args.iter().any(is_unlifted) {
            return;
        }
        // In a copy at `Word8`, the literal `256 :: a` would no longer be converted.
        let is_numeric = program.global(*id).scheme.context.iter().any(|it| program.has_numbers(it.class));
        let is_narrow = |head: &Head| matches!(head, Head::Data(id) if *id != program.known.int && program.bounds_of(*id).is_some());
        if is_numeric && types.iter().any(|ty| ty.has_head(&mut |head, _| is_narrow(head))) {
            return;
        }
        let (vars, span) = (&self.program.global(*id).scheme.vars, call.span);
        let mut copy = Copy { vars, types, span, locals: FxHashMap::default() };
        let params: Vec<_> = template.params.iter().map(|param| self.renamed(param, &mut copy)).collect();
        let mut body = template.body.clone();
        self.rename(&mut body, &mut copy);
        let bind = |body, (param, arg): (Local, &Expr)| Expr::bind(Binding::plain(param, arg.clone()), body);
        *call = params.into_iter().zip(args).rfold(body, bind);
    }

    fn template(&mut self, id: GlobalId, depth: u32) -> Option<Arc<Template>> {
        if !self.templates.contains_key(&id) && depth < DEEPEST {
            self.templates.insert(id, None);
            let template = self.read_template(id, depth).map(Arc::new);
            self.templates.insert(id, template);
        }
        self.templates.get(&id)?.clone()
    }

    fn read_template(&mut self, id: GlobalId, depth: u32) -> Option<Template> {
        let global = self.program.global(id);
        let ExprKind::Lam(params, body) = &global.code()?.kind else { return None };
        let Marks { assumed, ignore, strict, fail, logical, ref doubts, .. } = global.marks;
        let is_plain = global.spec.as_ref().is_none_or(|spec| !spec.ty.is_refined()) && !self.is_respecified(id);
        if assumed
            || ignore
            || strict
            || !global.marks.strict_calls.is_empty()
            || fail
            || logical
            || !doubts.is_empty()
            || !is_plain
            || !self.is_simple(id, body)
        {
            return None;
        }
        let mut body = (**body).clone();
        self.spell_out(&mut body, depth + 1);
        let mut choice = &body;
        while let ExprKind::Let(_, inner) = &choice.kind {
            choice = inner;
        }
        let chooses = matches!(choice.kind, ExprKind::If(..) | ExprKind::Case(_) | ExprKind::Try(..));
        (chooses && self.is_simple(id, &body)).then(|| Template { params: params.clone(), body })
    }

    /// Whether the code is small, has nothing to prove, binds no type, and means the same in every module.
    fn is_simple(&self, owner: GlobalId, code: &Expr) -> bool {
        let (program, mut size, mut simple) = (self.program, 0, true);
        code.walk(&mut |expr| {
            size += 1;
            simple = simple
                && size <= LARGEST
                && !expr.ty.has_forall()
                && match &expr.kind {
                    ExprKind::Global(id, _) => {
                        let is_users_method =
                            matches!(program.global(*id).def, Def::Method { .. }) && !program.module(id.0).library;
                        *id != owner && !program.asks_something(*id) && !is_users_method
                    }
                    ExprKind::Local(_, types) => types.is_empty(),
                    ExprKind::Con(id, _) => program.module(id.0.0).library || program.constructor(*id).spec.is_none(),
                    ExprKind::Let(binding, _) => binding.scheme.vars.is_empty() && binding.spec.is_none(),
                    ExprKind::Case(case) => case.alts.iter().all(|alt| {
                        let con = program.constructor(alt.con);
                        con.existentials.is_empty() && con.equalities.is_empty() && con.context.is_empty()
                    }),
                    ExprKind::Crash(_) | ExprKind::LetRec(..) | ExprKind::Cast(_) => false,
                    _ => true,
                };
        });
        simple
    }

    fn renamed(&mut self, local: &Local, copy: &mut Copy) -> Local {
        let new = self.fresh(Name::default(), local.ty.instantiate(copy.vars, copy.types));
        copy.locals.insert(local.id, new.id);
        new
    }

    fn rename(&mut self, expr: &mut Expr, copy: &mut Copy) {
        (expr.ty, expr.span) = (expr.ty.instantiate(copy.vars, copy.types), copy.span);
        match &mut expr.kind {
            ExprKind::Local(id, _) => *id = copy.locals.get(id).copied().unwrap_or(*id),
            ExprKind::Global(_, types) | ExprKind::Con(_, types) => {
                types.iter_mut().for_each(|ty| *ty = ty.instantiate(copy.vars, copy.types))
            }
            ExprKind::Lam(params, _) => params.iter_mut().for_each(|param| *param = self.renamed(param, copy)),
            ExprKind::Let(binding, _) => {
                binding.local = self.renamed(&binding.local, copy);
                (binding.scheme, binding.span) = (binding.local.ty.clone().into(), copy.span);
            }
            ExprKind::Case(case) => case
                .alts
                .iter_mut()
                .flat_map(|alt| &mut alt.fields)
                .for_each(|field| *field = self.renamed(field, copy)),
            _ => {}
        }
        expr.for_each_child_mut(&mut |child| self.rename(child, copy));
    }
}

/// What changes in a copy of a function's code. All of it stands at the place of the call.
struct Copy<'c> {
    vars: &'c [TyVar],
    types: &'c [Type],
    span: Span,
    locals: FxHashMap<LocalId, LocalId>,
}
