//! When a cast to another sort and back loses nothing.
//!
//! Definitions are unfolded in the branches that a GADT rules out too, so the two sorts may be any. But `()` has no room for
//! `Int`, and `Int` none for `Int -> Bool`: `\n -> not (back n n)` would differ from itself.

use super::{Sort, SortHead, Theory};
use rustc_hash::FxHashSet;

/// A nested type never comes back to itself, and is taken to be infinite from this depth on.
const DEEPEST: usize = 64;

impl Sort {
    /// What `Theory::survives` says, where no datatype need be looked at.
    pub(super) fn surely_survives(&self, between: &Sort) -> bool {
        let is_atom = matches!(self.head(), SortHead::Bool | SortHead::Int | SortHead::Real | SortHead::Var(_));
        is_atom && between.is_endless() || *between.head() == SortHead::Opaque && self.is_polymorphic()
    }

    fn is_endless(&self) -> bool {
        matches!(self.head(), SortHead::Opaque | SortHead::Int | SortHead::Real | SortHead::Var(_))
    }

    /// Whether it is that of a value of rank-n type.
    fn is_polymorphic(&self) -> bool {
        matches!(self.head(), SortHead::Var(var) if var.is_quantified()) || self.args().iter().any(Sort::is_polymorphic)
    }
}

impl Theory {
    pub fn survives(&self, source: &Sort, between: &Sort) -> bool {
        let may_call = |sort: &Sort| matches!(sort.head(), SortHead::Fun | SortHead::Opaque);
        source.surely_survives(between)
            || self.drawn.is_some_and(|id| *between.head() == SortHead::Data(id))
            || self.is_infinite(between, &mut Vec::new(), &mut FxHashSet::default()) && !self.holds(source, &may_call)
    }

    /// Whether the sort, or that of something in its values, passes the test.
    fn holds(&self, sort: &Sort, test: &dyn Fn(&Sort) -> bool) -> bool {
        let (mut work, mut seen) = (vec![sort], FxHashSet::default());
        while let Some(sort) = work.pop() {
            if test(sort) {
                return true;
            }
            work.extend(sort.args());
            if let SortHead::Data(id) = *sort.head()
                && seen.insert(id)
            {
                work.extend(self.datatype(id).variants.iter().flat_map(|variant| &variant.fields));
            }
        }
        false
    }

    fn is_infinite(&self, sort: &Sort, around: &mut Vec<Sort>, seen: &mut FxHashSet<Sort>) -> bool {
        if sort.is_endless() || around.contains(sort) || around.len() > DEEPEST {
            return true;
        }
        let parts = match *sort.head() {
            _ if !seen.insert(sort.clone()) => return false,
            SortHead::Data(id) if self.datatype(id).variants.is_empty() => return true,
            SortHead::Data(id) => {
                let datatype = self.datatype(id);
                (0..datatype.variants.len() as u32).flat_map(|variant| datatype.fields(variant, sort.args())).collect()
            }
            SortHead::Fun => Vec::from_iter(sort.args().last().cloned()),
            _ => sort.args().to_vec(),
        };
        around.push(sort.clone());
        let found = parts.iter().any(|part| self.is_infinite(part, around, seen));
        around.pop();
        found
    }
}
