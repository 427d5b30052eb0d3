//! The order of terms that rewriting follows: the lexicographic path order, over the ranks of functions.

use crate::logic::{Op, Term};
use crate::search::auto::functions::Functions;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// A comparison that takes more steps than this keeps its results, or it could take exponential time.
const FORGETFUL_STEPS: u32 = 40;

struct Comparison<'a> {
    functions: &'a Functions<'a>,
    stable: bool,
    steps: u32,
    known: FxHashMap<(&'a Term, &'a Term), bool>,
}

impl Functions<'_> {
    /// When `stable`, it must hold whatever replaces the variables; otherwise they are constants.
    pub fn is_greater(&self, left: &Term, right: &Term, stable: bool) -> bool {
        Comparison { functions: self, stable, steps: 0, known: FxHashMap::default() }.is_greater(left, right)
    }
}

impl<'a> Comparison<'a> {
    fn is_greater(&mut self, left: &'a Term, right: &'a Term) -> bool {
        if left == right || self.stable && left.is_var() {
            return false;
        } else if self.stable && right.is_var() {
            return left.mentions(right);
        } else if let Some(&known) = self.known.get(&(left, right)) {
            return known;
        }
        self.steps += 1;
        let result = match self.precedence(left).cmp(&self.precedence(right)) {
            Ordering::Greater => self.exceeds_all(left, right.args()),
            Ordering::Less => self.any_reaches(left.args(), right),
            Ordering::Equal => match left.args().iter().zip(right.args()).position(|(one, other)| one != other) {
                Some(at) if self.is_greater(&left.args()[at], &right.args()[at]) => {
                    self.exceeds_all(left, &right.args()[at + 1..])
                }
                Some(at) => self.any_reaches(&left.args()[at + 1..], right),
                None => left.args().len() > right.args().len(),
            },
        };
        if self.steps > FORGETFUL_STEPS {
            self.known.insert((left, right), result);
        }
        result
    }

    fn exceeds_all(&mut self, left: &'a Term, terms: &'a [Term]) -> bool {
        terms.iter().all(|term| self.is_greater(left, term))
    }

    fn any_reaches(&mut self, terms: &'a [Term], right: &'a Term) -> bool {
        terms.iter().any(|term| term == right || self.is_greater(term, right))
    }

    fn precedence(&self, term: &Term) -> (u32, u64) {
        match term.op() {
            Op::Bool(_) | Op::Number(_) => (0, 0),
            Op::Var(var) => (1, var.id),
            Op::Construct(index) => (2, u64::from(*index)),
            Op::Call(id, _) if self.functions.is_invented(*id) => (6, 0),
            Op::Call(id, _) => (10 + self.functions.standing(*id).rank, u64::from(id.0)),
            Op::Closure(id, ..) => (5, u64::from(id.0)),
            Op::Mul => (4, 0),
            Op::Apply => (4, 1),
            _ => (3, 0),
        }
    }
}
