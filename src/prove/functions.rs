//! Facts about function values. To the solver `Apply` is uninterpreted, so each reduction is a fact of its own.

use super::graph::Reduction;
use super::occurrences::Origin;
use super::state::State;
use super::trace::Reason;
use crate::logic::{Op, Term};
use std::ops::Range;

impl State<'_> {
    pub fn reduce(&mut self, reduction: Reduction) {
        if !self.reduced.insert(reduction.clone()) {
            return;
        }
        let Reduction { term, part, value } = reduction;
        let reduced = match (term.op(), term.args()) {
            (Op::Apply, [_, arg]) => value.apply(arg),
            _ => term.substitute(&[], &[(part.clone(), value.clone())]),
        };
        let origin = self.found.applications.get(&term).copied().unwrap_or_default();
        let fact = self.found.equation(&part, &value, true).implies(&self.found.equation(&term, &reduced, false));
        self.record(Reason::Application, &term, fact, Vec::new(), origin);
    }

    /// Considers, for each unknown function that is applied, that it is one of the closures and lambdas that occur.
    pub fn relate_functions(&mut self) {
        self.relate_equalities();
        let (applications, functions) = (self.found.applications.len(), self.found.functions.len());
        let old_applications = std::mem::replace(&mut self.progress.applications, applications);
        let old_functions = std::mem::replace(&mut self.progress.functions, functions);
        let flowing = self.found.flowing.len();
        let is_same_flow = std::mem::replace(&mut self.progress.flowing, flowing) == flowing;
        for index in 0..applications {
            if self.is_spent() {
                return;
            }
            let start = if index < old_applications && is_same_flow { old_functions } else { 0 };
            let Some((term, _)) = self.found.applications.get_index(index).filter(|_| start < functions) else {
                continue;
            };
            let Some((term, part)) = term.args().first().map(|part| (term.clone(), part.clone())) else { continue };
            self.work += (functions - start) as u64 / 16;
            let fitting = self.found.functions[start..functions].iter().filter(|value| value.sort() == part.sort());
            for value in fitting.cloned().collect::<Vec<_>>() {
                if self.may_be_equal(&part, &value) {
                    self.reduce(Reduction { term: term.clone(), part: part.clone(), value });
                }
            }
        }
    }

    /// Nothing forces a variable to be a function that occurs unless the two are known equal, or it flows somewhere:
    /// into a comparison, a constructor or a choice. The solver is free to keep any other variable apart.
    fn may_be_equal(&self, part: &Term, value: &Term) -> bool {
        let both = self.graph.find(part).zip(self.graph.find(value));
        !part.is_var()
            || self.found.flowing.contains(part)
            || both.is_some_and(|(one, other)| self.graph.root(one) == self.graph.root(other))
    }

    fn relate_equalities(&mut self) {
        // Taking constructors apart, the graph may have come upon equalities that occur in no fact.
        let start = std::mem::replace(&mut self.progress.nodes, self.graph.nodes.len());
        let new = self.graph.nodes[start..].iter().map(|node| &node.term);
        let of_functions = new.filter(|term| *term.op() == Op::Eq && term.args()[0].sort().as_fun().is_some());
        for equality in of_functions.cloned().collect::<Vec<_>>() {
            self.mention(&equality, Origin::default());
        }
        let start = std::mem::replace(&mut self.progress.equalities, self.found.equalities.len());
        let old_calls = std::mem::replace(&mut self.progress.related, self.found.calls.len());
        for index in 0..self.found.equalities.len() {
            let equality = self.found.equalities[index].clone();
            let [left, right] = equality.args() else { continue };
            if index >= start && self.settings.extensional && self.graph.peek(&equality) != Some(true) {
                let Some((sort, _)) = left.sort().as_fun() else { continue };
                let witness = Term::var(u64::MAX - index as u64, "x", sort.clone());
                let fact = Term::or([equality.clone(), left.apply(&witness).equals(&right.apply(&witness)).not()]);
                self.record(Reason::Extensionality, &equality, fact, Vec::new(), Origin::default());
            }
            let calls = if index < start { old_calls } else { 0 }..self.progress.related;
            self.relate_calls(left, right, calls.clone());
            self.relate_calls(right, left, calls);
        }
    }

    /// A call is its closure applied to the last arguments, so whatever equals that closure gives the same result.
    fn relate_calls(&mut self, closure: &Term, other: &Term, calls: Range<usize>) {
        let Op::Closure(function, sorts, _) = closure.op() else { return };
        let op = Op::Call(*function, sorts.clone());
        let is_of_closure = |call: &&Term| *call.op() == op && call.args().starts_with(closure.args());
        // Calls made by these very facts are left out, or `f == g . f` would never end.
        let is_given = |call: &&Term| {
            let step = self.found.calls[*call].origin.step;
            step.is_none_or(|step| self.steps[step].reason != Reason::Application)
        };
        self.work += calls.len() as u64 / 32;
        for call in self.found.calls[calls].keys().filter(is_of_closure).filter(is_given).cloned().collect::<Vec<_>>() {
            if self.reduced.insert(Reduction { term: call.clone(), part: closure.clone(), value: other.clone() }) {
                let result =
                    call.args()[closure.args().len()..].iter().fold(other.clone(), |value, arg| value.apply(arg));
                let fact = closure.equals(other).implies(&self.found.equation(&call, &result, false));
                self.record(Reason::Application, &call, fact, Vec::new(), self.found.calls[&call].origin);
            }
        }
    }
}
