//! Local values that are checked where they are used, as they are evaluated only there.
//!
//! Before a match, a value waits for the first branch that mentions it. One that has something to prove may wait
//! longer, for the very use: in `n /= 0 && q > 0 where q = div 1 n`, and inside a lambda.

use super::branch::MAX_COPIES;
use super::{Checker, Slot};
use crate::core::{Binding, Expr, ExprKind, LocalId};
use crate::logic::Term;
use crate::verify::analysis::Subject;
use crate::verify::horn::Entry;
use rustc_hash::FxHashSet;

#[derive(Clone)]
pub(super) struct Pending<'p> {
    binding: &'p Binding,
    /// For one that waits for its very use: its value, which all uses share.
    term: Option<Term>,
}

impl<'p> Checker<'_, 'p> {
    /// Proofs, unused values and unlifted ones, such as `q` in `case n of I# q -> ..`, are checked where they stand.
    fn can_wait(&self, binding: &Binding) -> bool {
        let ty = &binding.local.ty;
        ty.as_fun().is_none()
            && !self.symbols.program.may_unlift(self.owner.module(), ty)
            && self.symbols.sort(ty) != *self.symbols.unit().sort()
            && self.used.contains(&binding.local.id)
    }

    pub(super) fn waits_for_branch(&self, binding: &Binding, mut body: &Expr) -> bool {
        while let ExprKind::Let(_, inner) | ExprKind::LetRec(_, inner) = &body.kind {
            body = inner;
        }
        matches!(body.kind, ExprKind::If(..) | ExprKind::Case(_) | ExprKind::Try(..)) && self.can_wait(binding)
    }

    fn waits_for_use(&self, binding: &Binding, body: &Expr) -> bool {
        let (Subject::Global(owner), program) = (self.owner, self.symbols.program) else { return false };
        self.can_wait(binding)
            && binding.scheme.vars.is_empty()
            && binding.local.ty.as_forall().is_none()
            && self.copies < MAX_COPIES
            && program.is_risky(owner, &binding.body, &|id| self.waiting_term(id).is_some())
            && !program.demanded(body).contains(&binding.local.id)
    }

    pub(super) fn bind_or_defer(&mut self, binding: &'p Binding, body: &Expr) {
        let term = self.waits_for_use(binding, body).then(|| {
            self.force(|wanted| mentions_of(binding, wanted), FxHashSet::default);
            let term = self.reflecting(|reflector| reflector.term(&binding.body));
            let term = term.unwrap_or_else(|_| self.fresh(&binding.local.name, &self.symbols.sort(&binding.local.ty)));
            self.push(Entry::Value(term.clone()));
            term
        });
        match term.is_some() || self.waits_for_branch(binding, body) {
            true => self.state.pending.push(Pending { binding, term }),
            false => self.bind(binding),
        }
    }

    /// The value of a binding that still waits for its use.
    pub(super) fn waiting_term(&self, id: LocalId) -> Option<&Term> {
        self.state.pending.iter().find(|pending| pending.binding.local.id == id)?.term.as_ref()
    }

    pub(super) fn force_for(&mut self, expr: &Expr) {
        let program = self.symbols.program;
        self.force(|wanted| mentions(expr, wanted), || program.demanded(expr));
    }

    /// A spec needs the refinements of what it names.
    pub(super) fn force_for_bindings(&mut self, group: &[Binding]) {
        let named = || {
            let mut named = FxHashSet::default();
            let specs = group.iter().flat_map(|binding| &binding.spec);
            specs.for_each(|spec| spec.for_each_formula(&mut |formula| mentions(formula, &mut named)));
            named
        };
        self.force(|wanted| group.iter().for_each(|binding| mentions_of(binding, wanted)), named);
    }

    /// At the use of a variable.
    pub(super) fn force_local(&mut self, id: LocalId) {
        if self.waiting_term(id).is_some() {
            self.force(|wanted| wanted.extend([id]), || [id].into_iter().collect());
        }
    }

    /// Checks the bindings that `find` names and those that they need. Of those that wait for a use, only the `used`.
    fn force(&mut self, find: impl FnOnce(&mut FxHashSet<LocalId>), used: impl FnOnce() -> FxHashSet<LocalId>) {
        if self.state.pending.is_empty() {
            return;
        }
        let mut wanted = FxHashSet::default();
        find(&mut wanted);
        let is_affordable = self.copies < MAX_COPIES;
        let may_wait = |pending: &Pending| pending.term.is_some() && is_affordable;
        let used = if self.state.pending.iter().any(may_wait) { used() } else { FxHashSet::default() };
        let mut due = Vec::new();
        for pending in self.state.pending.iter().rev() {
            let id = pending.binding.local.id;
            if wanted.contains(&id) && (!may_wait(pending) || used.contains(&id)) {
                mentions_of(pending.binding, &mut wanted);
                due.push(id);
            }
        }
        for id in due.into_iter().rev() {
            let Some(position) = self.state.pending.iter().position(|it| it.binding.local.id == id) else { continue };
            let Pending { binding, term } = self.state.pending.remove(position);
            binding.body.walk(&mut |_| self.copies += usize::from(term.is_some()));
            let slot = self.evaluate(binding);
            if let (Slot::Value(value), Some(term)) = (&slot, term) {
                self.assume(term.equals(&value.term));
            }
            self.state.forced.push((id, slot));
        }
    }
}

pub(super) fn mentions(expr: &Expr, found: &mut FxHashSet<LocalId>) {
    expr.walk_with_specs(&mut |expr| {
        if let ExprKind::Local(id, _) = expr.kind {
            found.insert(id);
        }
    });
}

fn mentions_of(binding: &Binding, found: &mut FxHashSet<LocalId>) {
    mentions(&binding.body, found);
    binding.spec.iter().for_each(|spec| spec.for_each_formula(&mut |formula| mentions(formula, found)));
}
