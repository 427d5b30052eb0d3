//! What is known around code that is not seen.

use super::{Blame, Checker, Value};
use crate::core::{Expr, ExprKind, Repr};
use crate::library::{COERCION, UNKNOWN};
use crate::verify::failure::Reason;
use crate::verify::rtype::{RType, Shape};

impl<'p> Checker<'_, 'p> {
    /// A coercion from `Vec (1 + 0) Nat` to `Vec 1 Int` changes only the index, so the elements stay natural.
    pub(super) fn coercion(&mut self, expr: &'p Expr) -> Option<Value> {
        let (program, (head, args)) = (self.symbols.program, expr.spine());
        let (ExprKind::Global(id, _), [inner]) = (&head.kind, args) else { return None };
        let ((data, from), (other, to)) =
            inner.ty.as_data().zip(expr.ty.as_data()).filter(|_| program.is_helper(*id, COERCION))?;
        if data != other || from.len() != to.len() || program.data(data).repr != Repr::Algebraic {
            return None;
        }
        let given = self.synth(inner);
        let keeping = |plain: RType| {
            let (Shape::App { head, args: bare, .. }, Shape::App { args: refined, .. }) =
                (&*plain.shape, &*given.ty.shape)
            else {
                return plain.clone();
            };
            let args = (0..bare.len()).map(|at| if from[at] == to[at] { &refined[at] } else { &bare[at] }.clone());
            RType::app(head.clone(), plain.sort.head().clone(), args.collect(), Vec::new())
        };
        let [before, after] = [&inner.ty, &expr.ty].map(|ty| keeping(RType::plain(self.symbols, ty)));
        self.subtype(&given, &before, &Blame { reason: Reason::Precondition(COERCION.into()), span: inner.span });
        let term = self.reflecting(|reflector| reflector.application(head, std::slice::from_ref(&given.term)));
        let term = term.unwrap_or_else(|_| self.fresh("", &after.sort));
        Some(self.know(term, &after))
    }

    pub(super) fn is_unseen(&self, head: &Expr) -> bool {
        matches!(head.kind, ExprKind::Global(id, _) if self.symbols.program.is_helper(id, UNKNOWN))
    }
}
