//! What the marker of well-built values means: the refinements of a value's fields hold, and its fields are marked.
//! It is stated where a field is read, and where the marker is asked of a constructor.

use super::occurrences::Origin;
use super::state::State;
use super::trace::Reason;
use crate::logic::{Op, Term};

impl State<'_> {
    pub fn relate_markers(&mut self) {
        let theory = self.theory;
        let start = std::mem::replace(&mut self.progress.selections, self.found.selections.len());
        for index in start..self.found.selections.len() {
            let Some(((value, variant), &origin)) = self.found.selections.get_index(index) else { break };
            let (value, variant) = (value.clone(), *variant);
            let Some(marked) = theory.marked(&value) else { continue };
            let sorts = (0..).zip(theory.fields(value.sort(), variant).unwrap_or_default());
            let fields: Vec<_> =
                sorts.map(|(at, sort)| Term::new(Op::Select(variant, at), vec![value.clone()], sort)).collect();
            let premise = Term::and([marked, Term::test(Op::Is(variant), vec![value.clone()])]);
            let fact = premise.implies(&theory.well_built(value.sort(), variant, &fields).0);
            self.record(Reason::Contract, &value, fact, Vec::new(), origin);
        }
        for marker in std::mem::take(&mut self.found.markers) {
            self.derive_marker(marker);
        }
    }

    fn derive_marker(&mut self, marker: Term) {
        let Some(value) = marker.args().first().filter(|_| self.graph.peek(&marker).is_none()) else { return };
        if self.theory.marked(value).is_none() {
            return self.record(Reason::Contract, &marker, marker.clone(), Vec::new(), Origin::default());
        }
        let id = self.graph.insert(value);
        let built = if *value.op() == Op::Ite { Some(value) } else { self.graph.value(id) }.cloned();
        let marked = |part: &Term| marker.with_args(vec![part.clone()]);
        let fact = match built.as_ref().map(|built| (built, built.op(), built.args())) {
            Some((built, Op::Construct(variant), fields)) => {
                match self.theory.well_built(built.sort(), *variant, fields) {
                    (premise, true) => premise.implies(&marked(built)),
                    _ => return,
                }
            }
            Some((_, Op::Ite, [condition, yes, no])) => condition.ite(&marked(yes), &marked(no)).implies(&marker),
            _ => return self.found.markers.push(marker),
        };
        self.record(Reason::Contract, &marker, fact, Vec::new(), Origin::default());
    }
}
