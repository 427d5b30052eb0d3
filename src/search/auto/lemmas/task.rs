//! The steps of a search for lemmas, and what each is thought to cost. Costs and distances share a scale,
//! on which one more function in a conjecture counts one and a half.

use super::bank::Reach;
use super::generalise::Clause;
use super::plan::{Lane, Ticket};
use crate::logic::Term;
use crate::search::auto::functions::Functions;
use crate::search::auto::terms::{canonical, distinct, size, subterms, variables, weight};

/// The weight up to which the upper parts of stuck terms are explored.
pub const OUTLINE: usize = 3;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Task {
    /// The theorem that was asked for.
    Goal,
    Prove(Clause),
    /// Attempt the goal or a conjecture, of this cost, at a level beyond the usual ones.
    Deepen {
        task: usize,
        cost: usize,
        level: usize,
    },
    /// Find out which conjectures a stuck case suggests.
    Study(Clause),
    /// Look for a premise that makes a false generalisation true.
    Repair(Clause),
    /// Look for equations for a term.
    Explore(Term, Reach),
    /// Explore each function, and each function on the result of another, whether or not a proof has met it.
    Survey,
}

#[derive(Default)]
pub struct State {
    pub done: bool,
    /// How often it has been attempted at a usual level, or put off.
    pub failures: usize,
    pub spent: u64,
    /// The most thorough attempt since the last lemma that concerned it.
    pub level: usize,
    /// The terms at which the last attempt was stuck.
    pub stuck: Vec<Term>,
    /// It is not attempted again before this much work is done.
    pub resting: u64,
    /// Whether a lemma that it led to has been proved since it was last attempted at all usual levels.
    pub is_hopeful: bool,
}

impl Task {
    pub fn explore(term: &Term) -> Task {
        Task::Explore(canonical(std::slice::from_ref(term)).remove(0), Reach::Near)
    }

    pub fn cost(&self, functions: &Functions) -> usize {
        let parts = |clause: &Clause| distinct(clause.iter().flat_map(subterms)).len();
        // The functions that explain others come first.
        let height = |term: &Term| (functions.rank(term) as usize / 10).saturating_sub(2).min(2);
        match self {
            Task::Goal => 4,
            Task::Prove(clause) => {
                3 * clause.iter().map(weight).sum::<usize>() / 2 + clause.iter().map(height).max().unwrap_or(0)
            }
            Task::Deepen { cost, level, .. } => cost + 4 * level,
            Task::Study(clause) => (parts(clause) / 8).min(4),
            Task::Repair(clause) => 3 + parts(clause) / 5,
            Task::Explore(term, reach) => {
                // Constants and repeated variables make an outline special. A larger term is a stuck one as it stands.
                let special = (size(term) - weight(term) - variables([term]).len()).min(3);
                let outline = if weight(term) <= OUTLINE { 3 * weight(term) + 2 * special } else { 3 * OUTLINE };
                outline + height(term) + 8 * usize::from(*reach == Reach::Far)
            }
            Task::Survey => 0,
        }
    }

    pub fn ticket(&self, state: &State, functions: &Functions, delay: usize) -> Ticket {
        let lane = match self {
            Task::Goal | Task::Prove(_) if state.failures == 0 => Lane::FirstAttempts,
            Task::Goal | Task::Prove(_) => Lane::LaterAttempts,
            Task::Deepen { .. } => Lane::ThoroughAttempts,
            Task::Study(_) | Task::Repair(_) => Lane::Generalising,
            Task::Explore(..) | Task::Survey => Lane::Exploring,
        };
        let wasted = (state.spent / 4_000 + 1).ilog2() as usize * if state.is_hopeful { 1 } else { 3 };
        Ticket { lane, cost: self.cost(functions) + wasted + delay, not_before: state.resting }
    }
}
