//! The two judgements: an expression checks against a type, or synthesises one.

use super::{Blame, Checker, Slot, Value};
use crate::core::{Crash, Expr, ExprKind, Local};
use crate::logic::{Op, Term};
use crate::verify::failure::{Reason, Site};
use crate::verify::horn::Role;
use crate::verify::reflect::coerce;
use crate::verify::rtype::{Instantiation, RType, Shape};
use crate::verify::signature::types_of;

/// How many of the numbers and constants in the code qualifiers may mention.
const MAX_CONSTANTS: usize = 10;

impl<'p> Checker<'_, 'p> {
    /// Leaves the state in whichever branch came last, so callers that go on must use `scoped`.
    pub(super) fn check(&mut self, expr: &'p Expr, expected: &RType, reason: &Reason) {
        let expr = self.unwrapped(expr, expected).unwrap_or(expr);
        match &expr.kind {
            ExprKind::Let(binding, body) => {
                self.bind_or_defer(binding, body);
                self.check(body, expected, reason);
            }
            ExprKind::LetRec(group, body) => {
                self.bind_recursive(group);
                self.check(body, expected, reason);
            }
            // Γ, c ⊢ a ⇐ t    Γ, ¬c ⊢ b ⇐ t
            ExprKind::If(test, yes, no) => {
                self.force_for(test);
                let test = self.synth(test).term;
                for (fact, branch) in [(test.clone(), yes), (test.not(), no)] {
                    self.scoped(|this| {
                        this.guard(fact);
                        this.check(branch, expected, reason);
                    });
                }
            }
            ExprKind::Case(case) => self.check_case(case, expected, reason),
            ExprKind::Try(first, second) => self.check_try(first, second, expected, reason),
            ExprKind::Fall => self.falls.push(self.state.clone()),
            // Γ ⊢ false
            ExprKind::Crash(crash) => {
                let reason = match crash {
                    Crash::Match => Reason::Match(self.unmatched()),
                    Crash::Field => Reason::Selector,
                    Crash::Method => Reason::Method,
                };
                self.oblige(Term::bool(false), Site { reason, span: expr.span, expected: None });
            }
            ExprKind::Lam(..) | ExprKind::TyLam(..) => {
                self.force_for(expr);
                let term = if expected.clauses.is_empty() { None } else { Some(self.function_term(expr)) };
                self.check_function(expr, term, expected, reason);
            }
            // Γ ⊢ e ⇒ s    Γ ⊢ s <: t
            _ => {
                self.force_for(expr);
                let actual = self.synth(expr);
                self.subtype(&actual, expected, &Blame { reason: reason.clone(), span: expr.span });
            }
        }
    }

    /// A lambda's own term, or a variable where that would say nothing or the logic has none.
    pub(super) fn function_term(&mut self, expr: &'p Expr) -> Term {
        let is_proof = self.symbols.sort(expr.ty.uncurry().1) == *self.symbols.unit().sort();
        let term = if is_proof { None } else { self.reflecting(|reflector| reflector.term(expr)).ok() };
        term.unwrap_or_else(|| self.fresh("", &self.symbols.sort(&expr.ty)))
    }

    /// Γ, x:s ⊢ e ⇐ t  gives  Γ ⊢ \x -> e ⇐ x:s -> t
    pub(super) fn check_function(&mut self, expr: &'p Expr, term: Option<Term>, expected: &RType, reason: &Reason) {
        let blame = Blame { reason: reason.clone(), span: expr.span };
        match (&expr.kind, &*expected.shape) {
            (ExprKind::Lam(params, body), _) => self.check_lambda(params, body, term, expected, &blame),
            (ExprKind::TyLam(vars, body), Shape::Forall(theirs, inner)) => {
                let term = term.unwrap_or_else(|| self.out.horn.variable("", expected.sort.clone()));
                expected.clauses.iter().for_each(|clause| self.require(clause, &term, &blame));
                self.bind_sorts(self.symbols.hidden_sorts(vars));
                self.receive(expr.ty.as_forall().map(|scheme| scheme.context.clone()).unwrap_or_default(), expr.span);
                self.check(body, &Instantiation::plain(self.symbols, theirs, &types_of(vars)).apply(inner), reason);
            }
            _ => self.mismatch(expr.span),
        }
    }

    fn check_lambda(
        &mut self,
        params: &'p [Local],
        body: &'p Expr,
        mut term: Option<Term>,
        expected: &RType,
        blame: &Blame,
    ) {
        let mut rest = expected.clone();
        for param in params {
            if !rest.clauses.is_empty() {
                let term = term.get_or_insert_with(|| self.fresh("", &rest.sort)).clone();
                rest.clauses.iter().for_each(|clause| self.require(clause, &term, blame));
            }
            let Shape::Fun { binder, arg, result } = &*rest.shape else { return self.mismatch(blame.span) };
            let name = match binder.op() {
                Op::Var(var) if param.name.is_empty() => &var.name,
                _ => &param.name,
            };
            let given = self.arbitrary(name, arg);
            term = term.map(|function| function.apply(&given.term));
            rest = result.substitute(&[(binder.clone(), given.term.clone())]);
            self.locals.insert(param.id, Slot::Value(given));
        }
        self.check(body, &rest, &blame.reason);
    }

    pub(super) fn synth(&mut self, expr: &'p Expr) -> Value {
        if !matches!(expr.kind, ExprKind::Local(..)) {
            self.trust_ratio(&expr.ty, expr.span);
        }
        let plain = || RType::plain(self.symbols, &expr.ty);
        match &expr.kind {
            ExprKind::App(..)
            | ExprKind::Global(..)
            | ExprKind::Con(..)
            | ExprKind::Local(..)
            | ExprKind::TyApp(..) => self.call(expr),
            ExprKind::Lit(literal) => {
                let ty = plain();
                let term = self.symbols.literal(literal, &ty.sort);
                if *term.sort() == crate::logic::Sort::int() {
                    self.note_constant(&term);
                }
                Value { term, ty }
            }
            ExprKind::Prim(prim, args) => {
                let ty = plain();
                let args: Vec<Term> = args.iter().map(|arg| self.synth(arg).term).collect();
                let term = self.symbols.prim(*prim, &args, &ty.sort).unwrap_or_else(|| self.fresh("", &ty.sort));
                Value { term, ty }
            }
            // Nothing inside a type survives a cast, so nothing inside it may be required.
            ExprKind::Cast(inner) => {
                let ty = plain();
                let inner = self.synth(inner);
                self.trust_refined_indices(expr.span);
                self.subtype(&inner, &inner.ty.erased(), &Blame { reason: Reason::Postcondition, span: expr.span });
                Value { term: coerce(&inner.term, &ty.sort), ty }
            }
            ExprKind::Lam(..) | ExprKind::TyLam(..) => {
                let term = self.function_term(expr);
                let ty = self.signature_template(&expr.ty);
                self.scoped(|this| this.check_function(expr, None, &ty, &Reason::Postcondition));
                Value { term, ty }
            }
            ExprKind::Let(binding, body) if !self.waits_for_branch(binding, body) => {
                self.bind_or_defer(binding, body);
                self.synth(body)
            }
            ExprKind::LetRec(group, body) => {
                self.bind_recursive(group);
                self.synth(body)
            }
            ExprKind::Case(case) if case.alts.len() == 1 && case.default.is_none() => {
                let scrutinee = self.synth(&case.scrutinee);
                self.enter(&scrutinee, &case.scrutinee.ty, &case.alts[0]);
                self.synth(&case.alts[0].body)
            }
            // Γ ⊢ e ⇐ κ  gives  Γ ⊢ e ⇒ κ
            _ => {
                let ty = self.template(&expr.ty, Role::Join);
                self.scoped(|this| this.check(expr, &ty, &Reason::Postcondition));
                let term = self.fresh("", &ty.sort);
                self.know(term, &ty)
            }
        }
    }

    pub(super) fn note_constant(&mut self, term: &Term) {
        let constants = &mut self.out.horn.constants;
        if constants.len() < MAX_CONSTANTS && !constants.contains(term) {
            constants.push(term.clone());
        }
    }

    /// Two types that should have one shape do not, so nothing can be concluded.
    pub(super) fn mismatch(&mut self, span: crate::source::Span) {
        self.unsupported(&crate::verify::reflect::Unreflectable { construct: "a value of this type", span });
    }
}
