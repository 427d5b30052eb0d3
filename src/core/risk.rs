//! What evaluating an expression asks for and needs, as far as its text shows.

use super::{Def, Expr, ExprKind, GlobalId, LocalId, Prim, Program, Spec};
use rustc_hash::FxHashSet;

impl Spec {
    pub fn has_precondition(&self) -> bool {
        self.ty.uncurry().0.iter().any(|(_, arg)| arg.is_refined())
    }
}

impl Program {
    /// Whether it may crash, break a precondition or recurse, in the code of `owner`.
    /// Nothing rests on the answer: it only says where it pays to find out when the expression is evaluated.
    pub fn is_risky(&self, owner: GlobalId, expr: &Expr, is_risky_local: &impl Fn(LocalId) -> bool) -> bool {
        let mut risky = false;
        expr.walk(&mut |part| {
            risky = risky
                || match &part.kind {
                    ExprKind::Crash(_) => true,
                    ExprKind::Local(id, _) => part.ty.as_fun().is_some() || is_risky_local(*id),
                    ExprKind::Global(id, _) => self.asks_something(*id) || id.0 == owner.0 && self.calls(*id, owner),
                    ExprKind::Con(id, _) => !self.module(id.0.0).library && self.constructor(*id).spec.is_some(),
                    _ => false,
                }
        });
        risky
    }

    /// Whether it has a precondition, written or to be inferred, or its use is an assumption.
    pub fn asks_something(&self, id: GlobalId) -> bool {
        let global = self.global(id);
        let is_inferred = !global.exported && global.spec.is_none() && !self.module(id.0).library;
        match &global.def {
            Def::Selector(places) => places.iter().any(|(con, _)| places.len() < self.data(con.0).constructors.len()),
            Def::Prim(Prim::Undefined) => true,
            _ => is_inferred || global.marks.trusted || global.spec.as_ref().is_some_and(Spec::has_precondition),
        }
    }

    /// The locals that every branch mentions, outside lambdas and the right operands of `&&` and `||`.
    pub fn demanded(&self, expr: &Expr) -> FxHashSet<LocalId> {
        let mut found = FxHashSet::default();
        self.add_demanded(expr, &mut found);
        found
    }

    fn add_demanded(&self, expr: &Expr, found: &mut FxHashSet<LocalId>) {
        let common = |branches: Vec<&Expr>| {
            let each = branches.into_iter().map(|branch| self.demanded(branch));
            each.reduce(|all, next| &all & &next).unwrap_or_default()
        };
        let is_connective = |head: &Expr| matches!(head.kind, ExprKind::Global(id, _) if matches!(self.global(id).def, Def::Prim(Prim::And | Prim::Or)));
        match &expr.kind {
            ExprKind::Local(id, _) => found.extend([*id]),
            ExprKind::Lam(..) => {}
            ExprKind::App(head, args) if is_connective(head) => self.add_demanded(&args[0], found),
            ExprKind::Let(binding, body) => {
                self.add_demanded(body, found);
                if found.contains(&binding.local.id) {
                    self.add_demanded(&binding.body, found);
                }
            }
            ExprKind::If(test, yes, no) => {
                found.extend(common(vec![yes, no]));
                self.add_demanded(test, found);
            }
            ExprKind::Case(case) => {
                found.extend(common(case.alts.iter().map(|alt| &alt.body).chain(&case.default).collect()));
                self.add_demanded(&case.scrutinee, found);
            }
            ExprKind::Try(first, _) => self.add_demanded(first, found),
            _ => expr.for_each_child(&mut |child| self.add_demanded(child, found)),
        }
    }

    fn calls(&self, caller: GlobalId, callee: GlobalId) -> bool {
        let mut found = caller == callee;
        if let Some(code) = self.global(caller).code().filter(|_| !found) {
            code.walk(&mut |part| found |= matches!(part.kind, ExprKind::Global(id, _) if id == callee));
        }
        found
    }
}
