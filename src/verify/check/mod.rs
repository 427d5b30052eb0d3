//! Bidirectional refinement checking: core into Horn constraints.
//!
//! Every expression has a term. Synthesis returns it, and adds what its refinement says to the environment;
//! only the refinements inside its type (of elements, fields, arguments and results) travel with it.

mod binding;
mod branch;
mod call;
mod classes;
mod data;
mod declaration;
mod deferral;
mod elements;
mod expr;
mod guess;
mod height;
mod integers;
mod invariant;
mod laws;
mod library;
mod metric;
mod parametric;
mod streams;
mod subtype;
mod template;
mod unseen;
mod wrapper;

pub(super) use guess::{Guess, Guessing, Survey};
pub(super) use metric::smaller;

use super::Verifier;
use super::analysis::Subject;
use super::failure::{Reason, Site};
use super::finding::{Assumption, Finding};
use super::horn::{Entry, Horn, NodeId, Obligation};
use super::reflect::{Reflector, Symbols, Unreflectable};
use super::rtype::{Clause, Origin, RType, value};
use super::signature::Signature;
use crate::core::{ConId, GlobalId, LocalId, Scheme, Trust};
use crate::logic::{Op, SortVar, Term};
use crate::source::Span;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::rc::Rc;

/// The constraints of some subjects, and what was learnt of each while making them.
pub struct Constraints {
    pub horn: Horn,
    pub findings: IndexMap<Subject, Finding, FxBuildHasher>,
    /// The refinement types of what the code uses, from which qualifiers are taken.
    pub types: Vec<RType>,
    pub surveys: Vec<Survey>,
    pub sightings: Vec<guess::Sighting>,
}

/// Subjects whose types are inferred must come together with all that call them.
pub fn constraints(verifier: &Verifier, subjects: &[Subject], guessing: Guessing) -> Constraints {
    let findings = subjects.iter().map(|&subject| (subject, Finding::new(subject))).collect();
    let mut checker = Checker {
        verifier,
        symbols: &verifier.symbols,
        out: Constraints {
            horn: Horn::default(),
            findings,
            types: Vec::new(),
            surveys: Vec::new(),
            sightings: Vec::new(),
        },
        guessing,
        steps: Vec::new(),
        owner: subjects[0],
        state: State::default(),
        locals: FxHashMap::default(),
        signatures: FxHashMap::default(),
        used: FxHashSet::default(),
        ranked: FxHashMap::default(),
        recursions: Vec::new(),
        spare_metrics: FxHashSet::default(),
        refolding: Vec::new(),
        falls: Vec::new(),
        copies: 0,
        waiver: None,
        unbuilt: false,
        unseen_around: 0,
        lists_elements: None,
    };
    checker.declarations(subjects);
    checker.out
}

#[derive(Clone)]
struct Value {
    term: Term,
    /// Without clauses of its own.
    ty: RType,
}

/// What a local variable stands for.
#[derive(Clone)]
enum Slot {
    Value(Value),
    /// Something to instantiate at each use.
    Scheme(Rc<Signature>, Option<Term>),
}

/// What differs between branches.
#[derive(Clone, Default)]
struct State<'p> {
    env: NodeId,
    /// Bindings that are checked in the branches that use them, as they are evaluated only there.
    pending: Vec<deferral::Pending<'p>>,
    forced: Vec<(LocalId, Slot)>,
    /// Values whose constructor is known, with their fields.
    matched: Vec<(Term, ConId, Rc<[Value]>)>,
    /// Constructors that values are known not to have.
    excluded: Vec<(Term, ConId)>,
    /// Calls that give a `Bool`, which may tell of the elements of their arguments.
    tests: Vec<Term>,
}

/// Where a subtyping is needed, and why.
#[derive(Clone)]
struct Blame {
    reason: Reason,
    span: Span,
}

struct Checker<'a, 'p> {
    verifier: &'a Verifier<'p>,
    symbols: &'a Symbols<'p>,
    out: Constraints,
    guessing: Guessing<'a>,
    /// The uses of the members of surveyed groups, which `Origin::Survey` counts.
    steps: Vec<guess::Step>,
    owner: Subject,
    state: State<'p>,
    locals: FxHashMap<LocalId, Slot>,
    /// The globals whose signatures are not their declared ones here.
    signatures: FxHashMap<GlobalId, Rc<Signature>>,
    /// The locals that the current declaration mentions.
    used: FxHashSet<LocalId>,
    /// The types of its variables of rank-n type.
    ranked: FxHashMap<LocalId, &'p Scheme>,
    /// The recursive groups around the current expression that need a metric.
    recursions: Vec<metric::Recursion>,
    /// Where the metrics are written of functions that terminate without them.
    spare_metrics: FxHashSet<Span>,
    /// The values that are being compared with a type by their fields. One may be its own field on a dead path.
    refolding: Vec<Term>,
    /// Where the first half of the nearest `Try` gave up.
    falls: Vec<State<'p>>,
    /// How much of the current declaration has been checked more than once.
    copies: usize,
    /// While set, obligations that fail are assumed under this name.
    waiver: Option<Assumption>,
    /// While set, values may be ones that no program builds.
    unbuilt: bool,
    /// How many calls of code that is not seen the current expression is an argument of.
    unseen_around: usize,
    /// The measure `listElts`, if the current declaration may speak of it.
    lists_elements: Option<GlobalId>,
}

impl<'p> Checker<'_, 'p> {
    fn finding(&mut self) -> &mut Finding {
        &mut self.out.findings[&self.owner]
    }

    fn trust(&mut self, trust: Trust, span: Span) {
        self.finding().trust(Assumption::new(trust, span));
    }

    fn unsupported(&mut self, error: &Unreflectable) {
        self.finding().unsupported.get_or_insert_with(|| error.into());
    }

    /// Runs `check`, and then forgets what it learnt.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let saved = self.state.clone();
        let result = check(self);
        self.state = saved;
        result
    }

    fn push(&mut self, entry: Entry) {
        self.state.env = self.out.horn.push(self.state.env, entry);
    }

    fn assume(&mut self, fact: Term) {
        if !fact.is_true() {
            self.push(Entry::Fact(fact));
        }
    }

    fn guard(&mut self, fact: Term) {
        if !fact.is_true() {
            self.push(Entry::Guard(fact));
        }
    }

    fn bind_sorts(&mut self, sorts: Vec<SortVar>) {
        if !sorts.is_empty() {
            self.push(Entry::Sorts(sorts));
        }
    }

    fn fresh(&mut self, name: &str, sort: &crate::logic::Sort) -> Term {
        let unit = self.symbols.unit();
        if unit.sort() == sort {
            return unit;
        }
        let variable = self.out.horn.variable(name, sort.clone());
        self.push(Entry::Bind(variable.clone()));
        variable
    }

    /// `term` has type `ty`.
    fn know(&mut self, term: Term, ty: &RType) -> Value {
        ty.clauses.iter().for_each(|clause| self.assume(clause.at(&term)));
        self.computed(term, ty)
    }

    /// Any value of type `ty`.
    fn arbitrary(&mut self, name: &str, ty: &RType) -> Value {
        let term = singleton(ty).filter(Term::is_var).unwrap_or_else(|| self.fresh(name, &ty.sort));
        ty.clauses.iter().for_each(|clause| self.guard(clause.at(&term)));
        self.computed(term, ty)
    }

    /// Adds what holds of every value that a program computes.
    fn computed(&mut self, term: Term, ty: &RType) -> Value {
        if term != self.symbols.unit() {
            self.push(Entry::Value(term.clone()));
        }
        if let Some(marker) = self.verifier.theory().marked(&term).filter(|_| !self.unbuilt) {
            self.assume(marker);
        }
        self.assume_invariants(&term, ty, false);
        self.know_range(&term, ty);
        self.note_tests(&term, ty);
        Value { ty: ty.about(&term).inner(), term }
    }

    fn require(&mut self, clause: &Clause, term: &Term, blame: &Blame) {
        let goal = clause.at(term);
        if self.out.horn.flow(self.state.env, &goal, self.owner) {
            return;
        }
        let (reason, expected) = match clause.origin {
            Origin::Written(span) => (blame.reason.clone(), Some(span)),
            Origin::Whole => return,
            Origin::Inferred => (blame.reason.clone(), None),
            Origin::Metric(span) => (Reason::Termination, span),
            Origin::Survey(step) => {
                let (step, goals) = (self.steps[step].clone(), goal.args().to_vec());
                return self.out.sightings.push(guess::Sighting { step, env: self.state.env, goals });
            }
            Origin::Selector => (Reason::Selector, None),
            Origin::Range => (Reason::Range, None),
        };
        self.oblige(goal, Site { reason, span: blame.span, expected });
    }

    fn oblige(&mut self, goal: Term, site: Site) {
        let waiver = self.waiver.clone().or_else(|| {
            let waived =
                site.reason.is_totality() && self.symbols.program.module(self.owner.module()).options.no_totality;
            waived.then(|| Assumption::new(Trust::NoTotality, site.span))
        });
        let is_spare =
            site.reason == Reason::Termination && site.expected.is_some_and(|span| self.spare_metrics.contains(&span));
        self.out.horn.obligations.push(Obligation {
            env: self.state.env,
            goal,
            owner: self.owner,
            site,
            waiver,
            is_spare,
        });
    }

    fn slot(&self, id: LocalId) -> Option<&Slot> {
        self.state
            .forced
            .iter()
            .rev()
            .find(|(local, _)| *local == id)
            .map(|(_, slot)| slot)
            .or_else(|| self.locals.get(&id))
    }

    /// Runs `reflect` with the terms of the variables in scope.
    fn reflecting<T>(&self, reflect: impl FnOnce(&mut Reflector<'_, 'p>) -> T) -> T {
        reflect(&mut Reflector::within(self.symbols, self.owner.module(), &|id| self.local_term(id)))
    }

    fn local_term(&self, id: LocalId) -> Option<Term> {
        match (self.waiting_term(id), self.slot(id)) {
            (Some(term), _) | (_, Some(Slot::Value(Value { term, .. }))) => Some(term.clone()),
            (_, Some(Slot::Scheme(signature, term))) => term.clone().filter(|_| signature.vars.is_empty()),
            (None, None) => None,
        }
    }
}

/// What to call a value that stands for this binder.
fn name_of(binder: &Term) -> &str {
    match binder.op() {
        Op::Var(var) if !var.name.is_empty() => &var.name,
        _ => "x",
    }
}

/// The term that a type's clauses say its value equals. Of several, the last.
fn singleton(ty: &RType) -> Option<Term> {
    let itself = value(&ty.sort);
    let free_of_value = |term: &&Term| {
        let mut free = true;
        term.walk(&mut |part| free &= *part != itself);
        free
    };
    let conjuncts = ty.clauses.iter().flat_map(|clause| clause.formula.conjuncts()).rev();
    let mut sides = conjuncts.filter_map(|conjunct| match (conjunct.op(), conjunct.args()) {
        (Op::Eq, [left, right]) if *left == itself => Some(right),
        (Op::Eq, [left, right]) if *right == itself => Some(left),
        _ => None,
    });
    sides.find(free_of_value).cloned()
}
