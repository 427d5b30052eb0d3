//! What follows for one node of the graph from the values of its arguments, and for them from its own.

use super::graph::{Graph, Id, Ids, Reduction};
use crate::logic::{Op, Term};

impl Graph<'_> {
    pub(super) fn propagate(&mut self, id: Id) {
        let node = &self.nodes[id];
        if matches!(node.term.op(), Op::Call(..) | Op::Closure(..) | Op::Construct(_) | Op::Unspecified(_)) {
            return;
        }
        let (term, args, truth) = (node.term.clone(), node.args.clone(), self.truth(id));
        match (term.op(), &args[..]) {
            (_, []) => {}
            (Op::Not, &[arg]) => match (self.truth(arg), truth) {
                (Some(value), _) => self.set(id, !value),
                (_, Some(value)) => self.set(arg, !value),
                _ => {}
            },
            (Op::And, _) => self.junction(id, &args, true),
            (Op::Or, _) => self.junction(id, &args, false),
            (Op::Ite, &[condition]) => {
                if let Some(value) = self.truth(condition) {
                    self.equate(id, &term.args()[if value { 1 } else { 2 }]);
                }
            }
            (Op::Eq, &[left, right]) => self.equality(id, left, right),
            (Op::Le | Op::Lt, &[left, right]) if self.root(left) == self.root(right) => {
                self.set(id, *term.op() == Op::Le);
            }
            (Op::Le, &[left, right])
                if truth == Some(true)
                    && let Some(converse) = self.converse(left, right) =>
            {
                self.cases |= self.cases_around(converse);
                self.merge(left, right);
            }
            (Op::Lt, _) => self.equate(id, &Term::test(Op::Le, term.args().iter().rev().cloned().collect()).not()),
            (Op::Is(variant), &[arg]) if self.value(arg).is_none() => self.test(id, *variant, arg),
            (Op::Apply | Op::Cast, &[part, ..]) => self.reduce(&term, part),
            (Op::Lambda, captures) => captures.iter().for_each(|capture| self.reduce(&term, *capture)),
            _ => self.compute(id),
        }
    }

    pub(super) fn equate(&mut self, id: Id, term: &Term) {
        let other = self.add(term);
        self.merge(id, other);
    }

    /// The node that says `high <= low`, if that is known.
    fn converse(&self, low: Id, high: Id) -> Option<Id> {
        let fewer = if self.uses(low).len() < self.uses(high).len() { low } else { high };
        self.uses(fewer).iter().copied().find(|&user| {
            let node = &self.nodes[user];
            *node.term.op() == Op::Le
                && self.truth(user) == Some(true)
                && [self.root(node.args[0]), self.root(node.args[1])] == [self.root(high), self.root(low)]
        })
    }

    /// Puts values for the arguments, if all have one and that makes the term simpler.
    fn compute(&mut self, id: Id) {
        let node = &self.nodes[id];
        let Some(values) = node.args.iter().map(|arg| self.value(*arg).cloned()).collect() else { return };
        let result = node.term.with_args(values);
        let is_stuck = result.op() == node.term.op()
            && result.args().iter().zip(&node.args).all(|(arg, old)| self.value(*old) == Some(arg));
        if !is_stuck {
            self.equate(id, &result);
        }
    }

    fn junction(&mut self, id: Id, args: &[Id], unit: bool) {
        if args.iter().any(|arg| self.truth(*arg) == Some(!unit)) {
            return self.set(id, !unit);
        }
        let open: Ids = args.iter().copied().filter(|arg| self.truth(*arg).is_none()).collect();
        match open[..] {
            [] => self.set(id, unit),
            [last] => self.merge(id, last),
            _ if self.truth(id) == Some(unit) => open.into_iter().for_each(|arg| self.set(arg, unit)),
            _ => {}
        }
    }

    fn equality(&mut self, id: Id, left: Id, right: Id) {
        if self.root(left) == self.root(right) {
            return self.set(id, true);
        }
        if self.truth(id) == Some(true) {
            return self.merge(left, right);
        }
        for (one, other) in [(left, right), (right, left)] {
            let subject = self.nodes[other].term.clone();
            match self.value(one).map(|value| (value.op(), value.args())) {
                Some((Op::Bool(true), _)) => return self.merge(id, other),
                Some((Op::Bool(false), _)) => return self.equate(id, &subject.not()),
                Some((Op::Construct(variant), [])) => {
                    return self.equate(id, &Term::test(Op::Is(*variant), vec![subject]));
                }
                _ => {}
            }
        }
        let sort = self.nodes[left].term.sort();
        if self.theory.variant_count(sort) == 1 && self.theory.fields(sort, 0).is_some_and(|fields| fields.is_empty()) {
            return self.set(id, true);
        }
        self.compute(id);
    }

    /// A test of a term whose constructor is not known yet.
    fn test(&mut self, id: Id, variant: u32, arg: Id) {
        let count = self.theory.variant_count(self.nodes[arg].term.sort());
        let known = match self.truth(id) {
            Some(true) => Some(variant),
            None if count == 1 => Some(variant),
            None => None,
            Some(false) => {
                let (mut excluded, mut cases) = (Vec::new(), self.cases);
                for &user in self.uses(arg) {
                    if let (Op::Is(variant), Some(false)) = (self.nodes[user].term.op(), self.truth(user)) {
                        excluded.push(*variant);
                        cases |= self.cases_around(user);
                    }
                }
                self.cases = cases;
                let left: Vec<_> = (0..count).filter(|variant| !excluded.contains(variant)).take(2).collect();
                self.conflict |= left.is_empty();
                left.first().copied().filter(|_| left.len() == 1)
            }
        };
        let Some(variant) = known else { return };
        let subject = &self.nodes[arg].term;
        let sorts = self.theory.fields(subject.sort(), variant).unwrap_or_default();
        let fields =
            (0..).zip(sorts).map(|(field, sort)| Term::new(Op::Select(variant, field), vec![subject.clone()], sort));
        self.equate(arg, &Term::new(Op::Construct(variant), fields.collect(), subject.sort().clone()));
    }

    fn reduce(&mut self, term: &Term, part: Id) {
        let (Some(value), part) = (self.reducible(part), &self.nodes[part].term) else { return };
        let fits = match term.op() {
            Op::Cast => {
                *value.op() == Op::Cast
                    && value.args()[0].sort() == term.sort()
                    && self.theory.survives(term.sort(), value.sort())
            }
            _ => value.is_function() && !part.is_function(),
        };
        if fits && value != part && self.trail.is_none() {
            self.reductions.push_back(Reduction { term: term.clone(), part: part.clone(), value: value.clone() });
        }
    }
}
