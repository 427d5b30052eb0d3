//! The terms that occur in an obligation and in the facts added to it, with the conditions under which calls are reached.

use super::graph::Graph;
use super::instance::{callee, is_defined};
use super::state::Settings;
use crate::logic::{Op, Term, Theory};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// An index into `Occurrences::conditions`, for a conjunction of conditions.
type Path = Option<usize>;

/// Where a term first occurred.
#[derive(Clone, Copy, Default)]
pub struct Origin {
    /// The step whose fact holds it.
    pub step: Option<usize>,
    path: Path,
    /// Conditions with an earlier index were accepted by an engine that chose to unfold under them.
    accepted: usize,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Status {
    /// With the guard that keeps it from being evaluated, once that is known.
    Pending(Option<Term>),
    Unfolded,
    /// The call with this index has equal arguments, and is unfolded.
    Twin(usize),
    /// It has no definition to use, or is outside its domain.
    Opaque,
}

#[derive(Clone)]
pub struct Call {
    pub origin: Origin,
    pub status: Status,
}

#[derive(Clone, Default)]
pub struct Occurrences {
    pub calls: IndexMap<Term, Call, FxBuildHasher>,
    pub applications: IndexMap<Term, Origin, FxBuildHasher>,
    /// Closures and lambdas.
    pub functions: Vec<Term>,
    /// Equalities of function values.
    pub equalities: Vec<Term>,
    /// The variables for functions that are compared, stored or chosen between.
    pub flowing: FxHashSet<Term>,
    /// Applications of constructors, and tests for them.
    pub shapes: Vec<Term>,
    /// The values of which a field is read, each with the constructor that has it.
    pub selections: IndexMap<(Term, u32), Origin, FxBuildHasher>,
    /// The uses of the marker that may still be derived.
    pub markers: Vec<Term>,
    /// Equalities of function values that the engine itself wrote. No proof has to establish one, so they are left out of
    /// `equalities`. Those marked true only ask whether a function is some closure, and make nothing flow.
    pub written: FxHashMap<Term, bool>,
    seen: FxHashSet<Term>,
    /// Each is a formula, the value that it must have, and the path before it.
    conditions: Vec<(Term, bool, Path)>,
}

impl Occurrences {
    pub fn scan(&mut self, theory: &Theory, settings: &Settings, term: &Term, origin: Origin) {
        let is_leaf = term.args().is_empty() && matches!(term.op(), Op::Var(_) | Op::Number(_) | Op::Bool(_));
        if is_leaf || !self.seen.insert(term.clone()) {
            return;
        }
        let is_equality = *term.op() == Op::Eq && term.args().iter().any(|side| side.sort().as_fun().is_some());
        let is_question = if is_equality { self.written.get(term).copied() } else { None };
        let is_passed = is_question == Some(true) || matches!(term.op(), Op::Apply | Op::Call(..) | Op::Closure(..));
        let mut inner = origin;
        for (index, arg) in term.args().iter().enumerate() {
            if index > 0 && term.has_calls() && term.is_closed() {
                match term.op() {
                    Op::Ite if arg.has_calls() => inner = self.under(origin, &term.args()[0], index == 1),
                    Op::And | Op::Or => inner = self.under(inner, &term.args()[index - 1], *term.op() == Op::And),
                    _ => {}
                }
            }
            if arg.is_var() && arg.sort().as_fun().is_some() && !is_passed {
                self.flowing.insert(arg.clone());
            }
            self.scan(theory, settings, arg, inner);
        }
        match term.op() {
            _ if !term.is_closed() => {}
            Op::Call(..) => {
                let is_wanted =
                    settings.on_demand || callee(theory, term).is_some_and(|(function, _)| !function.on_demand);
                let is_defined = is_wanted && is_defined(theory, settings.stage, term);
                let status = if is_defined { Status::Pending(None) } else { Status::Opaque };
                self.markers.extend(theory.is_marker(term).then(|| term.clone()));
                self.calls.insert(term.clone(), Call { origin, status });
            }
            Op::Select(variant, _) => _ = self.selections.entry((term.args()[0].clone(), *variant)).or_insert(origin),
            Op::Apply => drop(self.applications.insert(term.clone(), origin)),
            Op::Closure(..) | Op::Lambda => self.functions.push(term.clone()),
            _ if is_equality && is_question.is_none() => self.equalities.push(term.clone()),
            Op::Construct(_) | Op::Is(_) => self.shapes.push(term.clone()),
            _ => {}
        }
    }

    /// An equation of the engine's own.
    pub fn equation(&mut self, left: &Term, right: &Term, is_question: bool) -> Term {
        let equation = left.equals(right);
        if left.sort().as_fun().is_some() {
            self.written.entry(equation.clone()).or_insert(is_question);
        }
        equation
    }

    fn under(&mut self, origin: Origin, condition: &Term, value: bool) -> Origin {
        self.conditions.push((condition.clone(), value, origin.path));
        Origin { path: Some(self.conditions.len() - 1), ..origin }
    }

    /// From now on, the conditions of this call cast no doubt on the calls that come from it.
    pub fn accept(&mut self, call: usize) {
        self.calls[call].origin.accepted = self.conditions.len();
    }

    pub fn pending(&self) -> impl Iterator<Item = usize> {
        (0..self.calls.len()).filter(|call| matches!(self.calls[*call].status, Status::Pending(_)))
    }

    /// The condition under which a call is reached where it first occurred.
    pub fn path(&self, call: usize) -> Term {
        let path = std::iter::successors(self.calls[call].origin.path, |index| self.conditions[*index].2);
        let conditions = path.map(|index| &self.conditions[index]);
        Term::and(conditions.map(|(condition, value, _)| if *value { condition.clone() } else { condition.not() }))
    }

    /// If more than `most` conditions on the path of a call are not known to hold, the one that is too many.
    /// Those that have come to be known are dropped from the path.
    pub fn doubt(&mut self, call: usize, graph: &Graph, most: usize) -> Option<Term> {
        let Origin { mut path, accepted, .. } = self.calls[call].origin;
        let (mut doubtful, mut last) = (0, None::<usize>);
        while let Some(index) = path.filter(|index| *index >= accepted) {
            let (condition, wanted, before) = &self.conditions[index];
            path = *before;
            match (graph.peek(condition) == Some(*wanted), last) {
                (true, Some(last)) => self.conditions[last].2 = path,
                (true, None) => self.calls[call].origin.path = path,
                (false, _) if doubtful == most => return Some(condition.clone()),
                (false, _) => (doubtful, last) = (doubtful + 1, Some(index)),
            }
        }
        None
    }
}
