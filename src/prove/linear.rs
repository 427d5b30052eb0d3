//! Linear arithmetic on the integers of the graph, by Fourier-Motzkin elimination. It gives up on what grows large.

use super::graph::{Cases, Graph, Id, Ids};
use crate::logic::{Numeric, Op, Term};
use num_integer::Integer;
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// With more rows than this at the start, or made by one elimination, arithmetic is left to the solver.
const MOST_ROWS: usize = 300;

/// The sum of the constant and the multiples of classes is at least zero, or is zero.
#[derive(Clone)]
struct Row {
    multiples: SmallVec<[(Id, i64); 4]>,
    constant: i64,
    is_equation: bool,
    cases: Cases,
}

impl Row {
    fn factor(&self, class: Id) -> i64 {
        self.multiples.iter().find(|(other, _)| *other == class).map_or(0, |(_, factor)| *factor)
    }

    fn add(&mut self, class: Id, factor: i64) -> Option<()> {
        match self.multiples.iter().position(|(other, _)| *other == class) {
            Some(index) => self.multiples[index].1 = self.multiples[index].1.checked_add(factor)?,
            None => self.multiples.push((class, factor)),
        }
        self.multiples.retain(|(_, factor)| *factor != 0);
        Some(())
    }

    /// This row without `class`, by a multiple of one that is an equation or has it with the other sign.
    fn eliminate(&self, class: Id, other: &Row) -> Option<Row> {
        let (ours, theirs) = (self.factor(class), other.factor(class));
        let (scale, step) = (theirs.checked_abs()?, ours.checked_mul(-theirs.signum())?);
        let constant = self.constant.checked_mul(scale)?.checked_add(other.constant.checked_mul(step)?)?;
        let mut row = Row { multiples: SmallVec::new(), constant, cases: self.cases | other.cases, ..*self };
        for (multiples, by) in [(&self.multiples, scale), (&other.multiples, step)] {
            multiples.iter().try_for_each(|(class, factor)| row.add(*class, factor.checked_mul(by)?))?;
        }
        let divisor = row.multiples.iter().try_fold(0, |all, (_, factor)| Some(factor.checked_abs()?.gcd(&all)))?;
        if divisor > 1 && !row.is_equation {
            row.multiples.iter_mut().for_each(|(_, factor)| *factor /= divisor);
            row.constant = row.constant.div_euclid(divisor);
        }
        Some(row)
    }

    fn is_false(&self) -> bool {
        self.multiples.is_empty() && (self.constant < 0 || self.is_equation && self.constant > 0)
    }
}

fn small(term: &Term) -> Option<i64> {
    term.as_number()?.to_integer().to_i64()
}

impl Graph<'_> {
    /// The cases under which the comparisons of integers contradict each other, if they are seen to.
    pub(super) fn arithmetic_conflict(&mut self) -> Option<Cases> {
        let rows = self.rows();
        self.work += rows.len() as u64 / 8;
        if rows.len() > MOST_ROWS { None } else { contradiction(rows) }
    }

    /// A row for each comparison, and for each sum that equals something in a row.
    fn rows(&self) -> Vec<Row> {
        let (mut rows, mut classes) = (Vec::new(), Ids::new());
        for &id in &self.agenda {
            let node = &self.nodes[id];
            if *node.term.op() == Op::Le && node.term.args()[0].sort().numeric() == Numeric::Integer {
                let (sign, constant) = if self.truth(id) == Some(true) { (1, 0) } else { (-1, -1) };
                let parts = [(node.args[0], -sign), (node.args[1], sign)];
                rows.extend(self.row(&parts, constant, false, self.nodes[id].cases));
                classes.extend_from_slice(&node.args);
            }
        }
        let mut seen = FxHashSet::default();
        while let Some(class) = classes.pop().filter(|_| rows.len() <= MOST_ROWS) {
            for id in self.members(class).take(if seen.insert(self.root(class)) { usize::MAX } else { 0 }) {
                let node = &self.nodes[id];
                let parts = match (node.term.op(), &node.args[..]) {
                    (Op::Add, &[left, right]) => [(id, -1), (left, 1), (right, 1)],
                    (Op::Sub, &[left, right]) => [(id, -1), (left, 1), (right, -1)],
                    (Op::Mul, &[left, right]) if let Some(by) = small(&self.nodes[left].term) => {
                        [(id, -1), (left, 0), (right, by)]
                    }
                    _ => continue,
                };
                rows.extend(self.row(&parts, 0, true, 0));
                classes.extend_from_slice(&node.args);
            }
        }
        rows
    }

    fn row(&self, parts: &[(Id, i64)], constant: i64, is_equation: bool, cases: Cases) -> Option<Row> {
        let mut row = Row { multiples: SmallVec::new(), constant, is_equation, cases };
        for &(id, factor) in parts {
            row.cases |= self.cases_of(id);
            match self.value(id) {
                Some(value) => row.constant = row.constant.checked_add(small(value)?.checked_mul(factor)?)?,
                None => row.add(self.root(id), factor)?,
            }
        }
        Some(row)
    }
}

/// A row that overflows is dropped, which loses only proofs.
fn contradiction(mut rows: Vec<Row>) -> Option<Cases> {
    loop {
        if let Some(row) = rows.iter().filter(|row| row.is_false()).min_by_key(|row| row.cases) {
            return Some(row.cases);
        }
        rows.retain(|row| !row.multiples.is_empty());
        if let Some(index) = rows.iter().position(|row| row.is_equation) {
            let equation = rows.swap_remove(index);
            let class = equation.multiples[0].0;
            rows.retain_mut(|row| {
                row.factor(class) == 0 || row.eliminate(class, &equation).map(|new| *row = new).is_some()
            });
            continue;
        }
        // For each class: in how many rows it is positive, and in how many negative.
        let mut counts = indexmap::IndexMap::<Id, [usize; 2], rustc_hash::FxBuildHasher>::default();
        for (class, factor) in rows.iter().flat_map(|row| &row.multiples) {
            counts.entry(*class).or_default()[usize::from(*factor < 0)] += 1;
        }
        let (&class, &[below, above]) = counts.iter().min_by_key(|(_, [below, above])| below * above)?;
        if below * above == 0 {
            rows.retain(|row| row.multiples.iter().all(|(class, _)| !counts[class].contains(&0)));
        } else if rows.len() + below * above > MOST_ROWS {
            return None;
        } else {
            let lower: Vec<Row> = rows.extract_if(.., |row| row.factor(class) > 0).collect();
            let upper: Vec<Row> = rows.extract_if(.., |row| row.factor(class) < 0).collect();
            rows.extend(lower.iter().flat_map(|low| upper.iter().filter_map(|high| low.eliminate(class, high))));
        }
    }
}
