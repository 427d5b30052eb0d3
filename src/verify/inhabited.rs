//! Whether a dependent function type has a function at all, which a table of some of its results takes for granted.

use super::reflect::Reflector;
use super::rtype::value;
use super::signature::refined;
use super::{Subject, Verifier};
use crate::core::{ExprKind, Local, Repr, SpecType};
use crate::logic::{Op, Term};
use crate::prove::implied;

impl Verifier<'_> {
    /// Whether for all arguments of a function type in `owner`'s spec some result is proved to meet its refinement.
    /// The results that are tried are the arguments and the terms of the refinement, and the numbers next to those.
    pub fn always_has_result(&self, owner: Subject, ty: &SpecType) -> bool {
        let mut reflector = Reflector::closed(&self.symbols, owner.module());
        // What is bound outside the type may be anything.
        ty.for_each_formula(&mut |formula| {
            formula.walk(&mut |part| {
                if let ExprKind::Local(id, _) = part.kind {
                    reflector.declare(&Local { id, name: Default::default(), ty: part.ty.clone() });
                }
            })
        });
        let Ok(function) = refined(&mut reflector, ty) else { return false };
        let (params, result) = function.uncurry();
        let known: Vec<Term> =
            params.iter().flat_map(|(binder, ty)| ty.clauses.iter().map(|clause| clause.at(binder))).collect();
        let meets = |term: &Term| Term::and(result.clauses.iter().map(|clause| clause.at(term)));

        let returned = value(&result.sort);
        let mut candidates: Vec<Term> = params.iter().map(|(binder, _)| (*binder).clone()).collect();
        meets(&returned).walk(&mut |term| candidates.push(term.clone()));
        candidates.extend([false, true].map(Term::bool));
        let is_free_of_result = |term: &Term| {
            let mut free = true;
            term.walk(&mut |part| free &= *part != returned);
            free
        };
        candidates.retain(|term| *term.sort() == result.sort && is_free_of_result(term));
        let data = ty.uncurry().1.erased().as_data().map(|(id, _)| self.program().data(id));
        if data.is_some_and(|data| data.repr == Repr::Real || matches!(data.name.as_str(), "Int" | "Integer")) {
            let near = |term: &Term| [1, -1].map(|by| term.binary(Op::Add, &Term::number(by, result.sort.clone())));
            candidates.extend(candidates.iter().flat_map(near).collect::<Vec<_>>());
        }
        let some = Term::or(candidates.iter().chain([&returned]).map(meets));
        !result.nested && implied(self.theory(), self.symbols.graph.stage(owner), &known, &[some])[0]
    }
}
