//! Unfolding calls: by evaluation, where the graph decides their guards, or because an engine chose to.

use super::instance::{Instance, callee, is_for};
use super::occurrences::{Origin, Status};
use super::state::{Evaluation, State};
use super::trace::Reason;
use crate::logic::{Op, Term};
use indexmap::IndexSet;

/// Evaluation goes under this many undecided conditions. A recursion that stops by `&&` or `||` has no guard to wait for.
const MOST_DOUBT: usize = 8;
/// Recursion on a nested datatype may double a sort at each step, and the solver's limits do not cover declaring one.
const LARGEST_SORT: usize = 1000;

impl State<'_> {
    /// Takes up to this many steps that need no case split. Says whether none is left.
    pub fn evaluate(&mut self, most: usize) -> bool {
        let end = self.steps.len().saturating_add(most);
        while self.settings.evaluation != Evaluation::Off && !self.graph.conflict && self.graph.ill_sorted.is_none() {
            self.queue.extend(self.graph.woken.drain(..));
            let is_done = self.queue.is_empty() && self.graph.reductions.is_empty();
            if is_done || self.steps.len() >= end || self.is_spent() {
                return is_done;
            }
            if let Some(reduction) = self.graph.reductions.pop_front() {
                self.reduce(reduction);
            } else if let Some(call) = self.queue.pop_front() {
                self.try_call(call);
            }
        }
        true
    }

    pub fn call(&self, index: usize) -> Term {
        self.found.calls.get_index(index).map_or_else(|| Term::bool(true), |(call, _)| call.clone())
    }

    fn try_call(&mut self, index: usize) {
        let call = self.call(index);
        let Some((function, _)) = callee(self.theory, &call) else { return };
        let is_allowed = function.measure || self.settings.evaluation == Evaluation::All && self.has_fuel(index);
        if is_allowed && matches!(self.found.calls[index].status, Status::Pending(_)) {
            match self.found.doubt(index, &self.graph, MOST_DOUBT) {
                None => self.unfold(index, self.settings.eager && function.eager),
                Some(condition) if self.graph.decide(&condition).is_none() => self.graph.watch(&condition, index),
                Some(_) => {}
            }
        }
    }

    pub fn has_fuel(&self, index: usize) -> bool {
        self.settings.fuel.is_none_or(|fuel| {
            let call = self.call(index);
            let ancestors = std::iter::successors(self.found.calls[index].origin.step, |step| self.steps[*step].parent);
            ancestors.filter(|step| self.steps[*step].subject.op() == call.op()).count() <= fuel as usize
        })
    }

    /// Unfolds a call whatever its guards.
    pub fn force(&mut self, index: usize) {
        if matches!(self.found.calls[index].status, Status::Pending(_)) {
            self.found.accept(index);
            self.unfold(index, true);
        }
    }

    fn unfold(&mut self, index: usize, forced: bool) {
        let (call, origin) = (self.call(index), self.found.calls[index].origin);
        let evaluates = self.settings.evaluation != Evaluation::Off;
        let id = self.graph.insert(&call);
        if self.graph.ill_sorted.is_some() {
            return;
        }
        if let Some((twin, _, known)) = self.found.calls.get_full(self.graph.twin(id))
            && evaluates
            && known.status == Status::Unfolded
        {
            self.found.calls[index].status = Status::Twin(twin);
            return;
        }
        if callee(self.theory, &call)
            .is_some_and(|(_, sorts)| sorts.iter().any(|sort| sort.is_larger_than(LARGEST_SORT)))
        {
            self.outgrown = true;
            return;
        }
        self.work += 2;
        let (Some((function, _)), Some((body, mut instance))) =
            (callee(self.theory, &call), Instance::of_body(self.theory, &call))
        else {
            return;
        };
        instance.premises = self.settings.trace.then(Vec::new);
        let (body, guard) = if evaluates { instance.select(body, &mut self.graph) } else { (body, None) };
        if let Some(guard) = guard.filter(|_| !forced) {
            self.mention(&guard, origin);
            self.graph.watch(&guard, index);
            self.found.calls[index].status = Status::Pending(Some(guard));
            return;
        }
        let mut premises = Vec::new();
        let domain = match function.domain.is_true() {
            true => function.domain.clone(),
            false => self.instantiate(&call, &function.domain, &mut premises).unwrap_or_else(|| Term::bool(false)),
        };
        if self.graph.peek(&domain) == Some(false) {
            self.found.calls[index].status = Status::Opaque;
            return;
        }
        let equation = self.found.equation(&call, &instance.build(body, &self.graph), false);
        premises.extend(instance.premises.unwrap_or_default());
        self.found.calls[index].status = Status::Unfolded;
        self.unfoldings += 1;
        let fact = if domain.is_true() { equation } else { domain.implies(&equation) };
        self.record(Reason::Definition, &call, fact, premises, origin);
    }

    /// A formula over the parameters of a call's function, at that call.
    fn instantiate(&mut self, call: &Term, formula: &Term, premises: &mut Vec<Term>) -> Option<Term> {
        let (function, sorts) = callee(self.theory, call)?;
        let mut instance = Instance::of(function, sorts, call.args());
        instance.premises = self.settings.trace.then(Vec::new);
        let formula = instance.build(formula, &self.graph);
        premises.extend(instance.premises.unwrap_or_default());
        Some(formula)
    }

    /// Asserts the contracts of the calls that are new since the last time.
    pub fn assert_contracts(&mut self) {
        let start = std::mem::replace(&mut self.progress.contracts, self.found.calls.len());
        for index in start..self.found.calls.len() {
            let (call, mut premises) = (self.call(index), Vec::new());
            if let Some((function, sorts)) = callee(self.theory, &call)
                && is_for(function, sorts)
                && (self.settings.contracts || function.measure)
                && self.settings.stage >= function.contract_from
                && !function.contract.is_true()
                && !matches!(self.found.calls[index].status, Status::Twin(_))
                && let Some(fact) = self.instantiate(&call, &function.contract, &mut premises)
            {
                self.record(Reason::Contract, &call, fact, premises, self.found.calls[index].origin);
            }
        }
    }

    /// Applies each measure that occurs to each constructor term of its argument's sort. With `eagerly`, it is
    /// unfolded there even if the clause has a guard, as `depth (Node l r) = max ..` has, and on each term that is tested.
    pub fn apply_measures(&mut self, eagerly: bool) {
        let is_measure = |call: &&Term| {
            call.args().len() == 1 && callee(self.theory, call).is_some_and(|(function, _)| function.measure)
        };
        let measures: IndexSet<_> = (self.found.calls.keys().filter(is_measure))
            .map(|call| (call.op().clone(), call.args()[0].sort().clone(), call.sort().clone()))
            .collect();
        for shape in if measures.is_empty() { Vec::new() } else { self.found.shapes.clone() } {
            let is_test = matches!(shape.op(), Op::Is(_));
            let Some(subject) = (if is_test { shape.args().first() } else { Some(&shape) }) else { continue };
            for (op, _, result) in measures.iter().filter(|(_, sort, _)| sort == subject.sort()) {
                let call = Term::new(op.clone(), vec![subject.clone()], result.clone());
                if !is_test {
                    self.mention(&call, Origin::default());
                }
                if let Some(index) = self.found.calls.get_index_of(&call).filter(|_| eagerly) {
                    self.force(index);
                }
            }
        }
    }

    /// Adds the contracts and the facts about function values that are due, and evaluates. Says whether none is left.
    pub fn saturate(&mut self, most: usize) -> bool {
        const GENERATIONS: usize = 3;
        let end = self.steps.len().saturating_add(most);
        for _ in 0..GENERATIONS {
            let size = (self.steps.len(), self.found.calls.len());
            self.assert_contracts();
            self.relate_markers();
            self.relate_functions();
            let is_done = self.evaluate(end.saturating_sub(self.steps.len()));
            if self.graph.conflict || size == (self.steps.len(), self.found.calls.len()) {
                return is_done;
            }
        }
        false
    }
}
