//! Bounded integers in the logic. A term of such a type is any integer: code wraps its results, refinements do not.

use super::Symbols;
use crate::core::{Beyond, Bounds, DataId, GlobalId, Head, Prim, Type};
use crate::logic::{Op, Sort, Symbol, Term};
use std::hash::BuildHasher;

pub fn within(bounds: &Bounds, term: &Term) -> Term {
    let number = |value: i128| Term::number(value, Sort::int());
    let at_most = |left: Term, right: Term| Term::test(Op::Le, vec![left, right]);
    let below = bounds.high.map(|high| at_most(term.clone(), number(high)));
    Term::and([at_most(number(bounds.low), term.clone())].into_iter().chain(below))
}

impl Symbols<'_> {
    /// The bounds that every value of the type is known to keep.
    pub fn range(&self, id: DataId) -> Option<Bounds> {
        self.program.bounds_of(id).filter(|bounds| match bounds.beyond {
            Beyond::Wraps => self.wrapping,
            Beyond::Crashes => true,
            Beyond::Overflows => false,
        })
    }

    /// Whether a primitive of this type may give a number outside the bounds of its result.
    pub fn may_leave(&self, prim: Prim, ty: &Type) -> bool {
        let (args, result) = ty.uncurry();
        let Some(bounds) = self.program.bounds(result) else { return false };
        match prim {
            Prim::Add | Prim::Mul => bounds.high.is_some(),
            Prim::Sub | Prim::Negate => true,
            // `div minBound (-1)`.
            Prim::Abs | Prim::Div | Prim::Quot => bounds.low < 0,
            Prim::Convert => {
                let is_character = args[0].as_data().is_some_and(|(id, _)| id == self.program.known.char);
                !is_character && self.program.bounds(args[0]).is_none_or(|source| !bounds.includes(&source))
            }
            _ => false,
        }
    }

    /// Whether it then wraps around. An `Int` does where it is made of a larger `Word`.
    pub fn wraps(&self, prim: Prim, ty: &Type) -> bool {
        let (args, result) = ty.uncurry();
        let is_wrapping = |ty: &Type| self.program.bounds(ty).is_some_and(|bounds| bounds.beyond == Beyond::Wraps);
        let is_int = result.as_data().is_some_and(|(id, _)| id == self.program.known.int);
        self.may_leave(prim, ty)
            && !matches!(prim, Prim::Div | Prim::Quot)
            && (is_wrapping(result) || is_int && is_wrapping(args[0]))
    }

    /// What code gets from a primitive of this type, whose exact result is `term`.
    pub(super) fn wrapped(&self, prim: Prim, ty: &Type, term: Term) -> Term {
        let bounds = self.program.bounds(ty.uncurry().1).filter(|_| self.wrapping && self.wraps(prim, ty));
        let Some((low, count)) = bounds.and_then(|bounds| Some((bounds.low, bounds.count()?))) else { return term };
        let [low, count] = [low, count].map(|value| Term::number(value, Sort::int()));
        term.binary(Op::Sub, &low).binary(Op::Mod, &count).binary(Op::Add, &low)
    }

    /// The value of `minBound` or `maxBound` at one of these types.
    pub(super) fn limit(&self, id: GlobalId, types: &[Type]) -> Option<Term> {
        let ([ty], true) = (types, self.program.module(id.0).embedded) else { return None };
        let value = match self.program.global(id).name.as_str() {
            "minBound" => self.program.bounds(ty)?.low,
            "maxBound" => self.program.bounds(ty)?.high?,
            _ => return None,
        };
        Some(Term::number(value, Sort::int()))
    }

    /// What a contract that may rest on ranges asks of an argument. Without wrapping, a number in range needs no marker.
    pub(super) fn has_range(&self, ty: &Type, term: &Term) -> Term {
        let known = self.in_range(ty, term);
        let is_marked = !self.wrapping && !known.is_true();
        Term::or([known].into_iter().chain(self.program.bounds(ty).filter(|_| is_marked).map(|it| within(&it, term))))
    }

    /// What holds of a value of this type that a program computes, and of no other term.
    ///
    /// A number is within its bounds. Of a `[Word8]` no formula can say so, and it shares its sort with `[Int]`.
    /// So it gets a marker for each place in its type that holds such numbers.
    pub fn in_range(&self, ty: &Type, term: &Term) -> Term {
        if let Some(bounds) = ty.as_data().and_then(|(id, _)| self.range(id)) {
            return within(&bounds, term);
        }
        let (mut markers, mut places) = (Vec::new(), vec![(ty, Vec::new())]);
        while let Some((ty, path)) = places.pop().filter(|_| !self.ranged.is_empty()) {
            let Type::App(head, args) = ty else { continue };
            if matches!(head, Head::Data(id) if self.ranged.contains(id)) {
                let place = rustc_hash::FxBuildHasher.hash_one((head, &path));
                markers.push(Term::test(Op::Unspecified(Symbol::InRange(place)), vec![term.clone()]));
            }
            places.extend(args.iter().enumerate().map(|(index, arg)| (arg, [&path[..], &[index]].concat())));
        }
        Term::and(markers)
    }
}
