//! Uses of names, and applications.

use super::classes::context_at;
use super::{Blame, Checker, Slot, Value, singleton};
use crate::core::{ClassConstraint, ConId, Def, Expr, ExprKind, GlobalId, Logic, Prim, Repr, Target, Trust, Type};
use crate::logic::{Op, Sort, Term};
use crate::verify::analysis::{Callee, Subject};
use crate::verify::failure::Reason;
use crate::verify::horn::Role;
use crate::verify::reflect::Unreflectable;
use crate::verify::rtype::{Instantiation, RType, Shape, value};
use crate::verify::signature::Signature;
use std::borrow::Cow;

/// The head of an application, instantiated.
struct Function {
    ty: RType,
    /// None for a global or a constructor, whose term depends on how many arguments it has.
    term: Option<Term>,
    reason: Reason,
    /// The logic has no equations for its calls, so a result type that names one value gives the term.
    /// With `same :: x:a -> {v:a | v == x}`, the term of `same n` is `n`.
    hidden: bool,
}

impl<'a, 'p> Checker<'a, 'p> {
    /// Γ ⊢ f ⇒ x:s -> t    Γ ⊢ a ⇐ s  gives  Γ ⊢ f a ⇒ t[a/x]
    ///
    /// The arguments come before the head, so that the unknowns of its instance are born knowing them.
    pub(super) fn call(&mut self, expr: &'p Expr) -> Value {
        self.call_within(expr, false)
    }

    /// With `cut_short`, only a finite part of its result is used.
    fn call_within(&mut self, expr: &'p Expr, cut_short: bool) -> Value {
        let (head, args) = expr.spine();
        match (&head.kind, args) {
            (ExprKind::Local(id, types), []) if types.is_empty() => {
                self.force_local(*id);
                if let Some(Slot::Value(value)) = self.slot(*id) {
                    return value.clone();
                }
            }
            (ExprKind::Global(id, _), [left, right]) if !self.states_theorem(right) && !self.is_strict(expr) => {
                match self.symbols.program.global(*id).def {
                    Def::Prim(Prim::And) => return self.short_circuit(left, right, false),
                    Def::Prim(Prim::Or) => return self.short_circuit(left, right, true),
                    _ => {}
                }
            }
            _ => {}
        }
        if let Some(value) = self.coercion(expr) {
            return value;
        }
        let is_unseen = usize::from(self.is_unseen(head));
        self.unseen_around += is_unseen;
        let is_lambda = |arg: &Expr| matches!(arg.kind, ExprKind::Lam(..) | ExprKind::TyLam(..));
        let cut = self.streams_cut_by(expr, cut_short);
        let evaluate = |arg: &'p Expr| match cut.iter().any(|stream| std::ptr::eq(*stream, arg)) {
            true => Some(self.call_within(arg, true)),
            false => (!is_lambda(arg)).then(|| self.synth(arg)),
        };
        let values: Vec<Option<Value>> = args.iter().map(evaluate).collect();
        self.unseen_around -= is_unseen;
        if !cut.is_empty() {
            self.lengthen(args, &values);
        }
        self.report_literal(expr);
        let function = self.function(head);
        if let Some(callee) = Callee::of(head, &self.symbols.instances, self.owner.module()) {
            self.note_partial_call(callee, args.len(), expr.span);
        }
        let (mut ty, mut terms) = (function.ty.clone(), Vec::new());
        for (arg, value) in args.iter().zip(values) {
            if !ty.clauses.is_empty() {
                let partial = self.applied(head, &function, &terms, &ty.sort);
                self.know(partial, &ty);
            }
            let Shape::Fun { binder, arg: expected, result } = &*ty.shape else {
                self.mismatch(head.span);
                return self.arbitrary("", &RType::plain(self.symbols, &expr.ty));
            };
            let term = match value {
                Some(value) => {
                    // A step is wrong as a whole, from its operator on.
                    let span = if function.reason == Reason::Step { head.span.to(arg.span) } else { arg.span };
                    let span = if matches!(function.reason, Reason::Unreachable(_)) { expr.span } else { span };
                    let first = self.out.horn.obligations.len();
                    self.subtype(&value, expected, &Blame { reason: function.reason.clone(), span });
                    self.waive_partial(head, first);
                    value.term
                }
                None => {
                    let term = self.function_term(arg);
                    self.scoped(|this| this.check_function(arg, Some(term.clone()), expected, &function.reason));
                    term
                }
            };
            ty = result.substitute(&[(binder.clone(), term.clone())]);
            terms.push(term);
        }
        let given = if function.hidden { singleton(&ty) } else { None };
        let term = given.unwrap_or_else(|| self.applied(head, &function, &terms, &ty.sort));
        if matches!(head.kind, ExprKind::Con(..)) {
            self.require_usings(&term, &ty, expr.span);
        }
        if let ExprKind::Global(id, types) = &head.kind {
            if !cut_short {
                self.trust_library(*id, types, &terms, head.span);
            }
            self.after_call(*id, types, head, &terms);
            if let (Def::Selector(places), [record]) = (&self.symbols.program.global(*id).def, terms.as_slice()) {
                // That the record has the field was required of it above.
                let repr = places.first().map_or(Repr::Abstract, |(con, _)| self.symbols.program.data(con.0).repr);
                ty = self.field_below(&ty, record, repr);
            }
        }
        self.know(term, &ty)
    }

    /// Whether the call was written with `$!`, as in `(n /= 0 &&) $! div 1 n > 0`.
    fn is_strict(&self, call: &Expr) -> bool {
        matches!(self.owner, Subject::Global(id) if self.symbols.program.global(id).marks.strict_calls.contains(&call.span))
    }

    fn applied(&mut self, head: &'p Expr, function: &Function, args: &[Term], sort: &Sort) -> Term {
        if sort == self.symbols.unit().sort() {
            return self.symbols.unit();
        }
        match &function.term {
            Some(term) => args.iter().fold(term.clone(), |function, arg| function.apply(arg)),
            None => {
                self.reflecting(|reflector| reflector.application(head, args)).unwrap_or_else(|_| self.fresh("", sort))
            }
        }
    }

    /// The arguments are now known to be in the function's domain. Within a group that needs a metric the definitions
    /// are out of reach, but this call has been shown smaller, so its own equation holds.
    fn after_call(&mut self, id: GlobalId, types: &[Type], head: &'p Expr, args: &[Term]) {
        let symbols = self.symbols;
        let Target::Global(id, _) = symbols.instances.target(self.owner.module(), id, types) else { return };
        let Some(args) =
            args.get(..symbols.arity(id)).filter(|_| symbols.logic(id) != Logic::Hidden || args.is_empty())
        else {
            return;
        };
        let Ok(call) = self.reflecting(|reflector| reflector.application(head, args)) else { return };
        if !matches!(call.op(), Op::Call(function, _) if *function == symbols.function(id)) {
            return;
        }
        if args.is_empty() && types.is_empty() && call.sort().as_fun().is_none() {
            self.note_constant(&call);
        }
        let reflection = &self.verifier.reflection;
        let unfolds = reflection.theory.function(symbols.function(id)).defined_from <= symbols.graph.stage(self.owner);
        let is_same_group = symbols.graph.stage(Subject::Global(id)) == symbols.graph.stage(self.owner);
        let equation = if is_same_group && !unfolds { reflection.equation(&call) } else { None };
        reflection.guard(&call).into_iter().chain(equation).for_each(|fact| self.assume(fact));
    }

    /// Whether it calls a lemma that returns a `Bool`. Joined by `&&`, such a call is a hint, and counts on both paths.
    fn states_theorem(&self, expr: &Expr) -> bool {
        let (ExprKind::Global(id, _), args) = (&expr.spine().0.kind, expr.spine().1) else { return false };
        if matches!(self.symbols.program.global(*id).def, Def::Prim(Prim::And | Prim::Or)) {
            return args.iter().any(|arg| self.states_theorem(arg));
        }
        let Ok(signature) = self.verifier.reflection.signature(self.symbols, *id) else { return false };
        let result = signature.ty.uncurry().1;
        let returned = value(&result.sort);
        result.sort.is_bool() && result.clauses.iter().any(|clause| clause.at(&returned.not()) == clause.formula)
    }

    /// The right operand is evaluated, and what it shows is known, only when the left one is not `decisive`.
    fn short_circuit(&mut self, left: &'p Expr, right: &'p Expr, decisive: bool) -> Value {
        let Value { term: left, ty } = self.synth(left);
        let goes_on = if decisive { left.not() } else { left.clone() };
        let (start, end, right) = self.scoped(|this| {
            this.guard(goes_on.clone());
            let start = this.state.env;
            let right = this.synth(right).term;
            (start, this.state.env, right)
        });
        let combine =
            |right: Term| if decisive { Term::or([left.clone(), right]) } else { Term::and([left.clone(), right]) };
        if !self.out.horn.learns(end, start) {
            return Value { term: combine(right), ty };
        }
        let joined = self.out.horn.unknown(self.state.env, vec![value(&ty.sort)], Role::Join);
        let at = |value: &Term| Term::test(joined.op().clone(), vec![value.clone()]);
        self.out.horn.flow(end, &at(&right), self.owner);
        self.scoped(|this| {
            this.guard(goes_on.not());
            this.out.horn.flow(this.state.env, &at(&Term::bool(decisive)), this.owner);
        });
        let term = self.fresh("", &ty.sort);
        self.assume(at(&term));
        Value { term, ty }
    }

    fn function(&mut self, head: &'p Expr) -> Function {
        let symbols = self.symbols;
        let unnamed = Reason::Precondition(Default::default());
        match &head.kind {
            ExprKind::Global(id, types) => self.global(*id, types, head),
            ExprKind::Con(id, types) => {
                let con = symbols.program.constructor(*id);
                if con.trusted {
                    self.trust(Trust::Library(con.name.clone()), head.span);
                }
                // A match gives values of a type that the constructor fixes, knowing nothing of its refinement.
                let fixed = |var: &_| {
                    let occurs = |ty| symbols.datatypes.occurrence(var, ty) != crate::core::Variance::Bivariant;
                    con.equalities.iter().any(|(param, ty)| param == var || occurs(ty))
                };
                let signature = self.constructor(*id);
                self.hand_over(context_at(&signature.context, &signature.vars, types), head.span);
                let ty = self.instantiate(&signature, types, &fixed, head.span);
                Function { ty, term: None, reason: Reason::Field(con.name.clone()), hidden: false }
            }
            ExprKind::Local(id, types) => match self.slot(*id).cloned() {
                Some(Slot::Value(value)) => {
                    if let Some(scheme) = self.ranked.get(id).copied() {
                        self.hand_over(context_at(&scheme.context, &scheme.vars, types), head.span);
                    }
                    self.type_application(value, types, head)
                }
                Some(Slot::Scheme(signature, term)) => {
                    // Inside its own group, a binding is used at its own type without type arguments.
                    let ty = self.instantiate(&signature, types, &|_| false, head.span);
                    self.hand_over(context_at(&signature.context, &signature.vars, types), head.span);
                    let ty = self.decreasing(Callee::Local(*id), &signature.vars, types, ty, head.span);
                    let sorts = symbols.sort_subst(&signature.vars, types);
                    let known = term.filter(|term| types.is_empty() || !term.is_var());
                    let term =
                        known.map(|term| term.substitute(&sorts, &[])).unwrap_or_else(|| self.fresh("", &ty.sort));
                    Function { ty, term: Some(term), reason: unnamed, hidden: false }
                }
                None => {
                    self.unsupported(&Unreflectable { construct: "this variable", span: head.span });
                    let value = self.arbitrary("", &RType::plain(symbols, &head.ty));
                    self.type_application(value, &[], head)
                }
            },
            ExprKind::TyApp(inner, types) => {
                let value = self.synth(inner);
                if let Some(scheme) = inner.ty.as_forall() {
                    self.hand_over(context_at(&scheme.context, &scheme.vars, types), head.span);
                }
                self.type_application(value, types, head)
            }
            _ => {
                let value = self.synth(head);
                self.type_application(value, &[], head)
            }
        }
    }

    /// A value of rank-n type at these types. Its class context is not at hand, so its variables stay plain
    /// unless it has none.
    fn type_application(&mut self, value: Value, types: &[Type], head: &Expr) -> Function {
        let name = match value.term.op() {
            Op::Var(var) => var.name.clone(),
            _ => Default::default(),
        };
        let ty = match &*value.ty.shape {
            Shape::Forall(vars, body) if !types.is_empty() => {
                Instantiation::plain(self.symbols, vars, types).apply(body)
            }
            _ => value.ty,
        };
        if ty.sort != self.symbols.sort(&head.ty) {
            self.mismatch(head.span);
        }
        Function {
            term: Some(self.symbols.instance_of(head, &value.term, &ty.sort)),
            ty,
            reason: Reason::Precondition(name),
            hidden: false,
        }
    }

    fn global(&mut self, named: GlobalId, types: &[Type], head: &Expr) -> Function {
        let symbols = self.symbols;
        let target = symbols.instances.target(self.owner.module(), named, types);
        // The spec of a method still describes the default and the primitive that stand for it.
        let assumed = self.verifier.scope(self.owner.module()).assumed.contains_key(&named);
        let (id, types) = match &target {
            Target::Global(id, types) if !assumed => (*id, types.as_slice()),
            _ => (named, types),
        };
        let global = symbols.program.global(id);
        // What a primitive takes is already a value; any other function may compute at each of its numeric types.
        let context = symbols.instances.context(id, types);
        match target {
            Target::Prim(prim)
                if context.iter().any(|constraint| symbols.program.class(constraint.class).role.is_numeric()) =>
            {
                self.trust_primitive(prim, head)
            }
            _ => self.hand_to(Some((id, types)), context, head.span),
        }
        if self.lacks_instance(id, types) {
            self.unsupported(&Unreflectable {
                construct: "a function at a type without its instance",
                span: head.span,
            });
        }
        let inferred = self.signatures.get(&id).cloned();
        let signature = inferred.as_deref().map_or_else(|| self.declared(id), Cow::Borrowed);
        self.out.types.extend((!signature.ty.is_plain()).then(|| signature.ty.clone()));
        // A qualifier cannot change its instances, so it is taken at those of this use too.
        if !signature.ty.is_plain() && symbols.program.dispatches(&signature.context) {
            self.out.types.push(Instantiation::plain(symbols, &signature.vars, types).apply(&signature.ty));
        }
        // Without a spec, a measure's equations are not checked, so its result may be anything of its sort.
        let unchecked = global.marks.logical && global.spec.is_none();
        if unchecked && symbols.datatypes.is_constrained(head.ty.uncurry().1) && self.promises_something() {
            self.trust(Trust::MeasureResult(global.name.clone()), head.span);
        }
        let ty = self.instantiate(&signature, types, &|_| unchecked, head.span);
        let ty = if symbols.program.module(id.0).embedded { self.loosened(&signature.ty, ty, head.span) } else { ty };
        let ty = if let Target::Prim(prim) = target { self.require_range(prim, head, ty) } else { ty };
        let ty = self.decreasing(Callee::Global(id), &signature.vars, types, ty, head.span);

        let (params, result) = signature.ty.uncurry();
        let reason = match params.as_slice() {
            [(_, only)] if only.clauses.iter().any(|clause| clause.formula.is_false()) => {
                Reason::Unreachable(global.name.clone())
            }
            [(_, left), (_, right)]
                if left.sort == right.sort
                    && right.sort == result.sort
                    && global.scheme.context.len() <= 1
                    && matches!(target, Target::Global(..))
                    && matches!(left.sort.head(), crate::logic::SortHead::Var(_))
                    && !matches!(global.def, Def::Method { .. })
                    && !global.name.starts_with(char::is_alphabetic) =>
            {
                Reason::Step
            }
            _ => Reason::Precondition(global.name.clone()),
        };
        let hidden = matches!(target, Target::Global(..))
            && matches!(symbols.logic(id), Logic::Hidden | Logic::Inline)
            && !matches!(global.def, Def::Selector(_));
        Function { ty, term: None, reason, hidden }
    }

    /// Whether the logic has a contract for the function being checked.
    fn promises_something(&self) -> bool {
        let Subject::Global(id) = self.owner else { return false };
        !self.verifier.theory().function(self.symbols.function(id)).contract.is_true()
    }

    /// The equations of a measure are checked as code is, but are read without class constraints, which a spec may rest on.
    fn lacks_instance(&self, id: GlobalId, types: &[Type]) -> bool {
        let (symbols, module) = (self.symbols, self.owner.module());
        let unfit = |(var, ty)| !symbols.sort_var(var).admits(&symbols.sort(ty));
        let unmet = |c: &ClassConstraint| {
            symbols.promises(c.class) && symbols.instances.select(module, c.class, &c.args).is_none()
        };
        let global = symbols.program.global(id);
        matches!(self.owner, Subject::Global(owner) if symbols.program.global(owner).marks.logical)
            && (global.spec.is_some() && global.scheme.vars.iter().zip(types).any(unfit)
                || symbols.instances.context(id, types).iter().any(unmet))
    }

    /// The signature of a global, or the one that this module assumes for it.
    pub(super) fn declared(&mut self, id: GlobalId) -> Cow<'a, Signature> {
        let (verifier, global) = (self.verifier, self.symbols.program.global(id));
        let signature = match verifier.scope(self.owner.module()).assumed.get(&id) {
            Some((span, signature)) => {
                self.trust(Trust::Spec(global.name.clone()), *span);
                signature
            }
            None => verifier.reflection.signature(self.symbols, id),
        };
        signature.as_ref().map(Cow::Borrowed).unwrap_or_else(|error| {
            self.unsupported(error);
            Cow::Owned(Signature::new(&global.scheme, RType::plain(self.symbols, &global.scheme.ty)))
        })
    }

    pub(super) fn constructor(&mut self, id: ConId) -> Cow<'a, Signature> {
        let (signature, error) = self.verifier.constructor(id);
        error.iter().for_each(|error| self.unsupported(error));
        Cow::Borrowed(signature)
    }
}
