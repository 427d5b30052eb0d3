//! What is assumed, where it is not proved, of instances of the library's classes and of its partial functions.

use super::{Blame, Checker};
use crate::core::{Expr, ExprKind, Global, Head, Instance, Target, Trust};
use crate::logic::Term;
use crate::source::Span;
use crate::verify::analysis::Subject;
use crate::verify::failure::Reason;
use crate::verify::finding::Assumption;
use crate::verify::horn::Role;
use crate::verify::rtype::{RType, Shape};

/// The methods of `Foldable` that base defines others by. The library defines them all by `toList`.
const FOLDS: [&str; 6] = ["foldr", "foldMap", "toList", "foldl", "foldl'", "foldMap'"];

impl Checker<'_, '_> {
    /// Derived code is total, and is not checked unless it is recursive with code that somebody wrote.
    pub(super) fn trusts_derived(&mut self, global: &Global) -> bool {
        let (program, datatypes) = (self.symbols.program, &self.symbols.datatypes);
        let is_derived = |member: &Subject| matches!(member, Subject::Global(id) if program.global(*id).marks.derived);
        let trusted = global.marks.derived && self.symbols.graph.group(self.owner).members.iter().all(is_derived);
        if trusted && datatypes.is_constrained(global.scheme.ty.uncurry().1) {
            self.trust(Trust::DerivedMethod(global.name.clone()), global.span);
        }
        trusted
    }

    /// The spec that the library gives a method is a law of base, which nobody has asked the instance to prove.
    /// This is about the obligations from position `first` on.
    pub(super) fn waive_laws(&mut self, code: &Global, first: usize) {
        let program = self.symbols.program;
        let Some(method) = code.marks.implements.as_ref().map(|implements| implements.method) else { return };
        let (Some(spec), true) = (&program.global(method).spec, program.module(method.0).embedded) else { return };
        for obligation in &mut self.out.horn.obligations[first..] {
            if obligation.site.reason == Reason::Postcondition
                && obligation.site.expected.is_some_and(|place| place.file == spec.span.file)
                && code.spec.is_none()
            {
                obligation.waiver.get_or_insert_with(|| Assumption::new(Trust::Laws(code.name.clone()), code.span));
            }
        }
    }

    pub(super) fn trust_folds(&mut self, instance: &Instance) {
        let program = self.symbols.program;
        let is_fold = |method| FOLDS.contains(&program.global(method).name.as_str());
        if !instance.builtin
            && program.module(instance.class.0).library
            && instance.methods.iter().filter(|(method, _)| is_fold(*method)).count() > 1
        {
            self.trust(Trust::Folds, instance.span);
        }
    }

    /// `mapM` gives an `m {v:[b] | len v == len xs}`, which is no `m [b]` where `m` is invariant. But the library only
    /// hands such values to `pure` and `fmap`, and could do so at any weaker type. `ty` is an instance of `declared`.
    pub(super) fn loosened(&mut self, declared: &RType, ty: RType, span: Span) -> RType {
        let is_action = matches!(&*declared.uncurry().1.shape, Shape::App { head: Head::Var(_), args, .. }
            if args.last().is_some_and(|yielded| !yielded.clauses.is_empty()));
        let (params, result) = ty.uncurry();
        let (true, Shape::App { head, args, predicates }) = (is_action, &*result.shape) else { return ty };
        let Some((exact, first)) = args.split_last() else { return ty };
        if !self.symbols.datatypes.variance(head, first.len()).takes() {
            return ty;
        }
        let binders: Vec<Term> = params.iter().map(|(binder, _)| (*binder).clone()).collect();
        let weaker = exact.inner().with([self.unknown_clause(&exact.sort, Role::Instance, &binders)]);
        self.scoped(|this| {
            let chosen: Vec<_> = binders.iter().map(|binder| (binder.clone(), this.fresh("", binder.sort()))).collect();
            let blame = Blame { reason: Reason::Postcondition, span };
            this.include(&exact.substitute(&chosen), &weaker.substitute(&chosen), &blame);
        });
        let args = first.iter().cloned().chain([weaker]).collect();
        let action = RType::app(head.clone(), result.sort.head().clone(), args, predicates.clone());
        params.into_iter().rfold(action, |rest, (binder, arg)| RType::fun(binder.clone(), arg.clone(), rest))
    }

    /// The obligations from position `first` on are those of an argument of `head`.
    pub(super) fn waive_partial(&mut self, head: &Expr, first: usize) {
        let (ExprKind::Global(id, types), module) = (&head.kind, self.owner.module()) else { return };
        if self.out.horn.obligations.len() == first {
            return;
        }
        let Target::Global(code, _) = self.symbols.instances.target(module, *id, types) else { return };
        let global = self.symbols.program.global(code);
        if global.marks.partial && !self.verifier.scope(module).assumed.contains_key(id) {
            for obligation in &mut self.out.horn.obligations[first..] {
                obligation
                    .waiver
                    .get_or_insert_with(|| Assumption::new(Trust::Precondition(global.name.clone()), head.span));
            }
        }
    }
}
