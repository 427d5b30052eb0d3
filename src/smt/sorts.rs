//! Sorts into those of SMT. A datatype that Z3 cannot take becomes an uninterpreted sort: one that has ever larger
//! instances inside it, recurs through an array, or has no finite value.

use super::encode::{Encoded, Encoder};
use super::problem::{BOOL, INT, Kind, REAL, SortId};
use crate::logic::{Numeric, Sort, SortHead};
use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

/// A sort with more sorts than this inside it is taken to have infinitely many.
const MOST_INSIDE: usize = 400;

impl Encoder<'_> {
    pub(super) fn sort(&mut self, sort: &Sort) -> Encoded<SortId> {
        if !self.sorts.contains_key(sort) {
            self.declare_all(sort)?;
        }
        Ok(self.sorts[sort])
    }

    /// The fields of each constructor. A sort that is no fully applied datatype has none.
    pub(super) fn variants(&self, sort: &Sort) -> Vec<Vec<Sort>> {
        (0..).map_while(|variant| self.theory.fields(sort, variant)).collect()
    }

    fn parts(&self, sort: &Sort) -> Vec<Sort> {
        match sort.head() {
            SortHead::Set | SortHead::Bag => sort.args().to_vec(),
            _ => self.variants(sort).concat(),
        }
    }

    /// The undeclared sorts inside this one, itself first, up to the limit.
    fn inside(&self, sort: &Sort) -> IndexSet<Sort> {
        let (mut found, mut next) = (IndexSet::from([sort.clone()]), 0);
        while next < found.len() && found.len() <= MOST_INSIDE {
            let parts = self.parts(&found[next]);
            found.extend(parts.into_iter().filter(|part| !self.sorts.contains_key(part)));
            next += 1;
        }
        found
    }

    fn declare_all(&mut self, root: &Sort) -> Encoded<()> {
        let mut found = self.inside(root);
        for _ in 0..MOST_INSIDE {
            if found.len() <= MOST_INSIDE {
                break;
            }
            // The datatype to blame is one that keeps coming back at new arguments and does so from inside itself.
            let recurs = |sort: &&Sort| {
                let inside = self.inside(sort);
                let again = inside.iter().filter(|other| other.head() == sort.head()).count();
                matches!(sort.head(), SortHead::Data(_)) && inside.len() > MOST_INSIDE && again > 4
            };
            let culprit = found.iter().find(recurs).unwrap_or(root).clone();
            self.declare_uninterpreted(&culprit);
            if culprit == *root {
                return Ok(());
            }
            found = self.inside(root);
        }
        if found.len() > MOST_INSIDE {
            return Err("a type is too deeply nested".into());
        }
        let mut graph = DiGraphMap::<usize, ()>::new();
        for (index, sort) in found.iter().enumerate() {
            graph.add_node(index);
            graph.extend(self.parts(sort).iter().filter_map(|part| Some((index, found.get_index_of(part)?))));
        }
        for mut group in kosaraju_scc(&graph) {
            group.sort_unstable();
            self.declare_group(&group.into_iter().map(|index| found[index].clone()).collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn declare_group(&mut self, group: &[Sort]) -> Encoded<()> {
        if self.is_well_founded(group) {
            let start = self.problem.sorts.len();
            self.sorts.extend(group.iter().cloned().zip(start..));
            for sort in group {
                let SortHead::Data(id) = sort.head() else { continue };
                let data = self.theory.datatype(*id);
                let fields = self.variants(sort).into_iter().map(|all| all.iter().map(|one| self.sorts[one]).collect());
                let variants = data.variants.iter().map(|variant| variant.name.clone()).zip(fields).collect();
                self.problem.sort(Kind::Data { name: data.name.clone(), group: start..start + group.len(), variants });
            }
            return Ok(());
        }
        let (data, others): (Vec<_>, Vec<_>) = group.iter().partition(|sort| matches!(sort.head(), SortHead::Data(_)));
        data.into_iter().for_each(|sort| self.declare_uninterpreted(sort));
        for sort in others {
            if self.sorts.contains_key(sort) {
                continue;
            }
            let id = match (sort.head(), sort.args(), sort.numeric()) {
                (SortHead::Bool, ..) => BOOL,
                (.., Numeric::Integer) => INT,
                (.., Numeric::Real | Numeric::Either) => REAL,
                (SortHead::Set, [element], _) => self.array(element, &Sort::bool())?,
                (SortHead::Bag, [element], _) => self.array(element, &Sort::int())?,
                (SortHead::Map, [_, _], _) => self.array(&Sort::int(), &Sort::int())?,
                _ => {
                    self.declare_uninterpreted(sort);
                    continue;
                }
            };
            self.sorts.insert(sort.clone(), id);
        }
        Ok(())
    }

    /// Whether these are all datatypes, each with a finite value.
    fn is_well_founded(&self, group: &[Sort]) -> bool {
        let mut waiting: Vec<_> = group.iter().map(|sort| (sort, self.variants(sort))).collect();
        let is_ready =
            |fields: &Vec<Sort>, waiting: &[(&Sort, _)]| !waiting.iter().any(|(sort, _)| fields.contains(sort));
        while let Some(index) = waiting.iter().position(|(_, all)| all.iter().any(|one| is_ready(one, &waiting))) {
            waiting.swap_remove(index);
        }
        waiting.is_empty()
    }

    fn array(&mut self, key: &Sort, value: &Sort) -> Encoded<SortId> {
        let kind = Kind::Array(self.sort(key)?, self.sort(value)?);
        Ok(self.problem.sort(kind))
    }

    fn declare_uninterpreted(&mut self, sort: &Sort) {
        let name = match sort.head() {
            SortHead::Data(id) => self.theory.datatypes.get(id.0 as usize).map(|data| data.name.clone()),
            SortHead::Var(var) => Some(var.name.clone()),
            SortHead::Fun => Some("Fun".into()),
            _ => None,
        };
        let id = self.problem.sort(Kind::Uninterpreted(name.unwrap_or_default()));
        self.sorts.insert(sort.clone(), id);
    }
}
