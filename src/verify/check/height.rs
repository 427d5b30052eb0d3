//! The height of a value: one more than the greatest height among what it holds. No annotation can name it.
//!
//! It is the metric of `f (Node ts) = map f ts`, where the match gives `ts` the type `[{t | height t < height (Node ts)}]`.
//! Only values that are held count: an action or a function may give the very value that holds it.

use super::Checker;
use crate::core::{Head, Repr, Variance};
use crate::logic::{Op, Sort, Symbol, Term};
use crate::verify::rtype::{Clause, Origin, RType, Shape, value};

const HEIGHT: Op = Op::Unspecified(Symbol::Height);

pub(super) fn height(term: &Term) -> Term {
    Term::new(HEIGHT, vec![term.clone()], Sort::int())
}

pub(super) fn mentions_height(metric: &Term) -> bool {
    let mut found = false;
    metric.walk(&mut |part| found |= *part.op() == HEIGHT);
    found
}

impl Checker<'_, '_> {
    pub(super) fn has_height(&self, ty: &RType) -> bool {
        matches!(&*ty.shape, Shape::App { head: Head::Data(id), .. }
            if matches!(self.symbols.program.data(*id).repr, Repr::Algebraic | Repr::Set | Repr::Map))
    }

    /// The type of a field of `whole`, where a metric needs its height.
    pub(super) fn field_below(&mut self, ty: &RType, whole: &Term, repr: Repr) -> RType {
        if repr == Repr::Algebraic && self.needs_heights() { self.below(ty, whole) } else { ty.clone() }
    }

    fn below(&mut self, ty: &RType, whole: &Term) -> RType {
        if !self.has_height(ty) {
            return ty.clone();
        }
        let part = height(&value(&ty.sort));
        let facts = [(Op::Le, Term::number(0, Sort::int()), part.clone()), (Op::Lt, part, height(whole))];
        let clauses =
            facts.map(|(op, low, high)| Clause { formula: Term::test(op, vec![low, high]), origin: Origin::Inferred });
        // Inference is to try the same of any two values.
        let qualifier = Term::test(
            Op::Lt,
            vec![height(&value(&ty.sort)), height(&self.out.horn.variable("", whole.sort().clone()))],
        );
        self.out
            .types
            .push(ty.erased().with([clauses[0].clone(), Clause { formula: qualifier, origin: Origin::Inferred }]));
        self.elements_below(ty, whole).with(clauses)
    }

    /// The type of a value whose elements are lower than `whole`.
    pub(super) fn elements_below(&mut self, ty: &RType, whole: &Term) -> RType {
        let datatypes = &self.symbols.datatypes;
        let Shape::App { head: head @ Head::Data(id), args, predicates } = &*ty.shape else { return ty.clone() };
        if !self.has_height(ty) || !datatypes.only_holds(*id) {
            return ty.clone();
        }
        let element = |(index, arg): (usize, &RType)| match datatypes.variance(head, index) {
            Variance::Covariant => self.below(arg, whole),
            _ => arg.clone(),
        };
        let args = args.iter().enumerate().map(element).collect();
        RType::app(head.clone(), ty.sort.head().clone(), args, predicates.clone()).with(ty.clauses.iter().cloned())
    }
}
