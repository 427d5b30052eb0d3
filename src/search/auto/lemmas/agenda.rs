//! The search for lemmas. An attempt that is stuck leads to conjectures that might help it,
//! and is repeated when a lemma about its terms is proved.

use super::bank::Reach;
use super::conjecture::{Conjecturer, is_reduced};
use super::explore::Explorer;
use super::generalise::{Clause, generalisations, invariants, outlines};
use super::plan::{GOAL, Plan};
use super::task::{OUTLINE, State, Task};
use crate::collection::CollectionOp::*;
use crate::logic::{Op, Term};
use crate::search::auto::Prover;
use crate::search::auto::proof::{Induction, Source, Tree};
use crate::search::auto::simplify::context::Using;
use crate::search::auto::simplify::rule::Rules;
use crate::search::auto::terms::{
    MOST_COUNTED, canonical, distinct, first, is_built, is_connective, replace, sides, size, subterms, variables,
    weight,
};
use crate::search::auto::testing::collections::is_on_collections;
use crate::search::auto::testing::tester::{MANY, Tester};
use crate::verify::Theorem;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// The work of an attempt at the first level. Each further level may do three times as much.
const ATTEMPT: u64 = 14_000;
/// The levels that are tried again after a new lemma, and those that are tried at all.
const USUAL_LEVELS: usize = 2;
const LAST_LEVEL: usize = 6;
/// A case with more different subterms than this is not generalised.
const LARGEST_CLAUSE: usize = 70;
const MOST_OBSTACLES: usize = 30;
const MOST_PAIRS: usize = 3;
/// The task that stands for the goal as a conjecture, so that it is not attempted twice.
const SAME: usize = 1;

// Distances between a task and those that might help it.
/// For each further nested case, and each attempt since it was last stuck there.
const STEP: usize = 2;
/// To a conjecture that comes from exploring, and to a term that only the survey explores.
const EXPLORED: usize = 2;
const SURVEYED: usize = 3;
/// To a conjecture that follows from another, to one that follows from the goal, and to a term that a conjecture rewrites.
const IMPLIED: usize = 5;
const RESTATED: usize = 6;
const BELIEVED: usize = 8;
/// To any conjecture that the model of a stuck case violates.
const VIOLATED: usize = 3;
/// Within this, a lemma counts as made for the task.
const NEAR: usize = 5;

pub struct Agenda<'s, 'a, 'p> {
    prover: &'s mut Prover<'a, 'p>,
    goal: &'s Theorem,
    conjecturer: Conjecturer<'a>,
    /// The goal as a rule.
    itself: Rules,
    tasks: IndexMap<Task, State, FxBuildHasher>,
    plan: Plan,
    /// Whether some stuck case compares a number that a function gives, so that bounds might help.
    has_order: bool,
}

impl<'s, 'a, 'p> Agenda<'s, 'a, 'p> {
    pub fn new(prover: &'s mut Prover<'a, 'p>, goal: &'s Theorem) -> Self {
        let functions = prover.functions;
        let explorer = Explorer::new(functions, &goal.statement(), &|term| prover.can_name(term));
        let (conjecturer, (itself, tasks, plan)) = (Conjecturer::new(functions, explorer), Default::default());
        let mut this = Agenda { prover, goal, conjecturer, itself, tasks, plan, has_order: false };
        this.itself.add(functions, 0, goal);
        this.conjecturer.believed.add(functions, 0, goal);
        this.add(Task::Goal, GOAL, 0);
        if let Some(same) = this.prover.simplified(Using::Nothing, &[goal.statement().not()]) {
            let index = this.add(Task::Prove(same.clone()), GOAL, 0);
            this.tasks[index].done = true;
            // These are larger than the goal, and would wait behind every small conjecture.
            for clause in invariants(&same) {
                if clause.iter().all(|fact| this.prover.can_write(fact)) {
                    let index = this.add(Task::Prove(canonical(&clause)), GOAL, 0);
                    this.settle(index, 1);
                }
            }
        }
        this
    }

    pub fn prover(&mut self) -> &mut Prover<'a, 'p> {
        self.prover
    }

    /// Goes on until the goal is proved, nothing is left to try, the budget ends or it is time to `pause`.
    pub fn search(&mut self, pause: impl Fn(u64) -> bool) -> Option<Induction> {
        while !pause(self.prover.meter.work.get()) && !self.prover.meter.is_over() {
            let before = self.prover.meter.work.get();
            let (lane, index) = self.plan.next(before)?;
            let found = self.perform(index);
            self.prover.meter.charge(std::mem::take(&mut self.prover.tester.work) / 20 + self.tasks.len() as u64 / 200);
            self.plan.charge(lane, self.prover.meter.work.get() - before);
            if found.is_some() {
                return found;
            } else if self.prover.tester.is_full() {
                self.prover.tester = Tester::new(self.prover.functions);
                self.conjecturer.explorer.forget();
            }
        }
        None
    }

    /// Adds a task that might help another.
    fn add(&mut self, task: Task, helped: usize, distance: usize) -> usize {
        let (count, entry) = (self.tasks.len(), self.tasks.entry(task));
        let index = entry.index();
        entry.or_default();
        if index == count {
            self.plan.grow();
            self.queue(index, 0);
        }
        self.plan.link(helped, index, distance);
        index
    }

    fn queue(&mut self, index: usize, delay: usize) {
        if let Some((task, state)) = self.tasks.get_index(index) {
            self.plan.wait(index, task.ticket(state, self.prover.functions, delay));
        }
    }

    /// The proof of the goal, if that is what the task finds.
    fn perform(&mut self, index: usize) -> Option<Induction> {
        let (task, state) = self.tasks.get_index(index).filter(|entry| !entry.1.done)?;
        let (functions, is_fresh) = (self.prover.functions, state.failures == 0);
        let is_explored = matches!(task, Task::Explore(..));
        let found = match task.clone() {
            Task::Goal | Task::Prove(_) => {
                // Every second attempt is more thorough, whatever has been learnt.
                let level = (state.level + 1).max(1 + state.failures % 2);
                return self.settle(index, level);
            }
            Task::Deepen { task, level, .. } => return self.settle(task, level),
            Task::Survey => self.survey(index),
            Task::Study(clause) => self.study(index, &clause),
            Task::Repair(clause) => self.conjecturer.repairs(&mut self.prover.tester, &clause),
            Task::Explore(term, _) if is_reduced(functions, &self.prover.rules, &term) => return None,
            Task::Explore(term, _) if is_fresh && is_reduced(functions, &self.conjecturer.believed, &term) => {
                self.tasks[index].failures = 1;
                self.queue(index, BELIEVED);
                return None;
            }
            Task::Explore(term, reach) => {
                let mut found = self.conjecturer.equations(&mut self.prover.tester, &term, reach);
                if found.is_empty() {
                    self.add(Task::Explore(term.clone(), Reach::Far), index, 0);
                    found = self.conjecturer.conditional_equations(&mut self.prover.tester, &term, reach);
                }
                if found.is_empty() && reach == Reach::Near && self.has_order {
                    found = self.conjecturer.bounds(&mut self.prover.tester, &term);
                }
                found
            }
        };
        found.iter().for_each(|clause| self.conjecture(clause, index, is_explored));
        None
    }

    fn conjecture(&mut self, clause: &Clause, source: usize, is_explored: bool) {
        let prover = &*self.prover;
        let Some(clause) = prover.simplified(Using::Nothing, clause) else { return };
        if clause.iter().any(Term::has_calls)
            && !variables(&clause).is_empty()
            && clause.iter().all(|fact| prover.can_write(fact))
        {
            let follows = |rules| prover.simplified(Using::Lemmas(rules), &clause).is_none();
            // What follows from the goal, or from another conjecture, is seldom easier than that is.
            let distance = match is_explored {
                _ if follows(&self.itself) => RESTATED,
                true => EXPLORED + BELIEVED * self.tasks[source].failures,
                false => IMPLIED * usize::from(follows(&self.conjecturer.believed)),
            };
            let count = self.tasks.len();
            if self.add(Task::Prove(clause.clone()), source, distance) == count && distance < IMPLIED {
                self.violated(&clause).into_iter().for_each(|task| self.plan.link(task, count, VIOLATED));
            }
        }
    }

    /// The tasks near the goal that are stuck with a model in which the conjecture is false. Their terms are simplified,
    /// so they are the values of a model, and a conjecture that would rewrite one is false there.
    fn violated(&self, conjecture: &Clause) -> Vec<usize> {
        let (mut rules, claim) = (Rules::default(), Term::or(conjecture.iter().map(Term::not)));
        rules.add(self.prover.functions, 0, &Theorem { vars: variables(conjecture), premise: Term::bool(true), claim });
        let is_violated = |&task: &usize| {
            let stuck = &self.tasks[task].stuck;
            self.prover.meter.charge(stuck.len() as u64 / 16);
            !self.tasks[task].done
                && stuck.iter().any(|term| rules.matching(term).any(|(rewrite, _)| rewrite.descends == Some(true)))
        };
        self.plan.within(NEAR).filter(is_violated).collect()
    }

    /// Claims about functions that call each other, such as `isEven` and `isOdd`, may have to be proved together.
    fn pair(&mut self, index: usize) {
        let functions = self.prover.functions;
        let about = |task: &Task| {
            let Task::Prove(clause) = task else { return None };
            let [denial] = clause.as_slice() else { return None };
            let groups =
                denial.callees().into_iter().map(|id| functions.standing(id)).filter(|standing| standing.is_mutual);
            (!is_connective(denial.literal().0) || sides(denial.literal().0).is_some()).then_some(())?;
            Some((denial.clone(), groups.map(|standing| standing.group).max()?, variables(clause)))
        };
        let Some((denial, group, vars)) = self.tasks.get_index(index).and_then(|(task, _)| about(task)) else { return };
        let is_open = |&other: &usize| other != index && (other == SAME || !self.tasks[other].done);
        let others = self.plan.within(NEAR).filter(is_open).filter_map(|other| about(self.tasks.get_index(other)?.0));
        let others = others.filter(|other| (other.1, &other.2) == (group, &vars) && other.0 != denial);
        for (other, ..) in others.take(MOST_PAIRS).collect::<Vec<_>>() {
            self.add(Task::Prove(vec![Term::and([other.not(), denial.not()]).not()]), index, 0);
        }
    }

    fn survey(&mut self, index: usize) -> Vec<Clause> {
        let operations = self.conjecturer.explorer.operations.clone();
        for outer in operations.iter().filter(|operation| operation.has_calls()) {
            self.add(Task::explore(outer), index, SURVEYED);
            for param in outer.args() {
                for inner in canonical(&operations)
                    .iter()
                    .filter(|inner| inner.sort() == param.sort() && inner.as_number().is_none())
                {
                    self.add(Task::explore(&replace(outer, param, inner)), index, SURVEYED + STEP);
                }
            }
        }
        Vec::new()
    }

    /// Generalises a stuck case, and queues the other ways to get conjectures from it.
    fn study(&mut self, index: usize, clause: &Clause) -> Vec<Clause> {
        let is_plain = |term: &Term| first(term, &|part| *part.op() == Op::Ite).is_none();
        let is_subject =
            |part: &&Term| part.has_calls() && !is_built(part) && !is_connective(part) && *part.op() != Op::Eq;
        let parts = distinct(clause.iter().rev().flat_map(subterms));
        self.has_order |= parts.iter().any(|part| matches!(part.op(), Op::Le | Op::Lt) && part.has_calls());
        for outline in parts.iter().filter(is_subject).take(40).flat_map(|part| outlines(part, OUTLINE)) {
            self.prover.meter.charge(6);
            if outline.has_calls() && weight(&outline) <= 6 && is_plain(&outline) && !is_for_solver(&outline) {
                self.add(Task::explore(&outline), index, 0);
            }
        }
        if parts.len() > LARGEST_CLAUSE
            || parts.iter().any(|part| *part.op() == Op::Ite)
            || clause.iter().any(|fact| size(fact) == MOST_COUNTED)
        {
            return Vec::new();
        }
        self.add(Task::Repair(clause.clone()), index, 0);
        self.prover.meter.charge(20 * parts.len() as u64);
        generalisations(&mut self.prover.tester, clause)
    }

    /// Tries the goal; or tries to make a lemma of a conjecture, unless that is false or says nothing new.
    fn settle(&mut self, index: usize, level: usize) -> Option<Induction> {
        let (task, state) = self.tasks.get_index(index).filter(|entry| !entry.1.done)?;
        let (Task::Prove(clause), is_fresh) = (task.clone(), state.failures == 0) else {
            return self.attempt(index, self.goal, level);
        };
        if !self.prover.knows(&clause) && (!is_fresh || self.prover.tester.excludes(&clause, MANY)) {
            let theorem = self.prover.theorem(&clause);
            let induction = self.attempt(index, &theorem, level)?;
            // An implication that follows from another is no use as a lemma, but an equation can be, to rewrite with.
            if clause.len() == 1 || !matches!(&induction.proof, Tree::Leaf(hints) if hints.len() < 2) {
                self.learn(index, theorem, induction);
            }
        }
        self.tasks[index].done = true;
        if !is_fresh {
            self.plan.loosen(index, None);
        }
        None
    }

    fn learn(&mut self, proved: usize, theorem: Theorem, induction: Induction) {
        let mut new = Rules::default();
        for rules in [&mut new, &mut self.conjecturer.believed] {
            rules.add(self.prover.functions, 0, &theorem);
        }
        self.prover.learn(theorem, Source::Found(induction));
        for index in 0..self.tasks.len() {
            let state = &mut self.tasks[index];
            if !state.done && new.apply_to(&state.stuck) {
                // A lemma that was conjectured for this very task is the likeliest to be what it lacks.
                state.is_hopeful |= self.plan.leads(index, proved, NEAR, 3);
                state.level = 0;
                self.queue(index, 0);
            }
        }
    }

    fn attempt(&mut self, index: usize, theorem: &Theorem, level: usize) -> Option<Induction> {
        let failures = self.tasks[index].failures;
        let before = self.prover.meter.work.get();
        self.prover.meter.allow(Some(ATTEMPT * 3_u64.pow(level as u32 - 1) * if index == GOAL { 2 } else { 1 }));
        let outcome = self.prover.induct(theorem, level);
        self.prover.meter.allow(None);
        let obstacles = match outcome {
            Ok(induction) => return Some(induction),
            Err(obstacles) => distinct(obstacles),
        };
        if failures > 0 {
            self.plan.loosen(index, Some(STEP * usize::from(level <= USUAL_LEVELS)));
        }
        if index == GOAL {
            self.add(Task::Survey, GOAL, 0);
        } else if failures == 1 {
            self.pair(index);
        }
        for (splits, clause) in obstacles.iter().take(MOST_OBSTACLES) {
            self.add(Task::Study(canonical(clause)), index, 1 + STEP * splits.saturating_sub(1));
        }
        let (state, now) = (&mut self.tasks[index], self.prover.meter.work.get());
        let stuck = obstacles.iter().flat_map(|(_, clause)| clause).flat_map(subterms).filter(Term::has_calls);
        state.stuck = distinct(stuck).into_iter().take(200).collect();
        if level <= USUAL_LEVELS {
            state.is_hopeful &= level < USUAL_LEVELS;
            // No task may take more than a part of the time.
            state.resting = now + 2 * (now - before);
            (state.failures, state.level, state.spent) = (failures + 1, level, state.spent + now - before);
        }
        if level < USUAL_LEVELS {
            self.queue(index, STEP);
        } else if level < LAST_LEVEL {
            let cost = self.tasks.get_index(index)?.0.cost(self.prover.functions);
            self.add(Task::Deepen { task: index, cost, level: level + 1 }, index, 0);
        }
        None
    }
}

/// Whether the term only adds an unknown to something, or compares such a sum. The solver knows all about that.
fn is_for_solver(term: &Term) -> bool {
    match term.op() {
        Op::Add | Op::Sub | Op::Mul => !term.args().iter().all(Term::has_calls),
        Op::Le | Op::Lt => {
            term.args().iter().any(|side| !side.args().is_empty() && !side.has_calls() || is_for_solver(side))
        }
        _ => {
            is_on_collections(term)
                && *term.op() != Op::Collection(SetMember)
                && !term.args().iter().all(Term::has_calls)
        }
    }
}
