//! The logic has values that no program can build, such as those that break the refinement of a field.
//! One predicate marks the others.

use super::{FnId, Op, Sort, SortHead, Term, Theory};

#[derive(Clone, Debug)]
pub struct Marker {
    pub function: FnId,
    /// Every value of a sort without any of these heads is marked.
    pub heads: Vec<SortHead>,
}

/// What a constructor asks of its fields, besides that they are marked.
#[derive(Clone, Debug)]
pub struct Demand {
    /// A variable for each field.
    pub fields: Vec<Term>,
    pub formula: Term,
    /// The formula says all of it.
    pub is_complete: bool,
}

impl Theory {
    pub fn is_marker(&self, term: &Term) -> bool {
        matches!((term.op(), &self.marker), (Op::Call(function, _), Some(marker)) if *function == marker.function)
    }

    /// That the value is marked, unless all those of its sort are.
    pub fn marked(&self, value: &Term) -> Option<Term> {
        let marker = self.marker.as_ref().filter(|marker| marker.restricts(value.sort()))?;
        Some(Term::test(Op::Call(marker.function, vec![value.sort().clone()]), vec![value.clone()]))
    }

    /// What holds of the fields of a marked value, and whether that is enough to mark it.
    pub fn well_built(&self, sort: &Sort, variant: u32, fields: &[Term]) -> (Term, bool) {
        let SortHead::Data(id) = sort.head() else { return (Term::bool(true), false) };
        let (data, marked) = (self.datatype(*id), fields.iter().filter_map(|field| self.marked(field)));
        let Some(demand) = &data.variants[variant as usize].demand else { return (Term::and(marked), true) };
        let sorts: Vec<_> = data.params.iter().cloned().zip(sort.args().iter().cloned()).collect();
        let terms: Vec<_> = demand.fields.iter().cloned().zip(fields.iter().cloned()).collect();
        (Term::and(marked.chain([demand.formula.substitute(&sorts, &terms)])), demand.is_complete)
    }
}

impl Marker {
    fn restricts(&self, sort: &Sort) -> bool {
        self.heads.contains(sort.head()) || sort.args().iter().any(|arg| self.restricts(arg))
    }
}
