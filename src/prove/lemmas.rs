//! Instantiating lemmas on the terms that match their triggers, modulo the equalities that the graph knows.

use super::Lemma;
use super::graph::{Graph, Id};
use super::occurrences::Origin;
use super::state::State;
use super::trace::Reason;
use crate::logic::{Op, Sort, SortVar, Term};
use rustc_hash::FxHashSet;

/// Of the ways in which one term matches one trigger, only this many are followed.
const MOST_MATCHES: usize = 64;

#[derive(Clone)]
struct Match {
    sorts: Vec<(SortVar, Sort)>,
    /// By the position of the lemma's variable.
    nodes: Vec<Option<Id>>,
}

pub struct Lemmas<'a> {
    lemmas: &'a [Lemma],
    used: Vec<(usize, Match)>,
}

impl<'a> Lemmas<'a> {
    pub fn new(lemmas: &'a [Lemma]) -> Self {
        Lemmas { lemmas, used: Vec::new() }
    }

    /// Adds up to `most` new instances, on the oldest terms first, which is fair. Says whether there were any.
    pub fn instantiate(&mut self, state: &mut State, most: usize) -> bool {
        if self.lemmas.is_empty() {
            return false;
        }
        // A term inside an undecided `Ite` is not in the graph yet.
        for term in state.found.calls.keys().chain(state.found.applications.keys()) {
            state.graph.insert(term);
        }
        let graph = &state.graph;
        let key = |lemma: usize, found: &Match| {
            (lemma, found.sorts.clone(), found.nodes.iter().map(|id| id.map(|id| graph.root(id))).collect::<Vec<_>>())
        };
        let mut known: FxHashSet<_> = self.used.iter().map(|(lemma, found)| key(*lemma, found)).collect();
        let (mut new, mut work) = (Vec::new(), known.len() as u64);
        for id in 0..graph.nodes.len() {
            for (index, lemma) in self.lemmas.iter().enumerate() {
                let mut matcher = Matcher { graph, lemma, work: 0 };
                for trigger in &lemma.triggers {
                    let blank = Match { sorts: Vec::new(), nodes: vec![None; lemma.vars.len()] };
                    let all = matcher.node(trigger, id, blank).into_iter();
                    let all = all.filter(|found| found.sorts.iter().all(|(var, sort)| var.admits(sort)));
                    let fresh = all.filter(|found| !found.nodes.contains(&None) && known.insert(key(index, found)));
                    new.extend(fresh.map(|found| (index, found, id)));
                }
                work += matcher.work;
            }
            if new.len() >= most {
                break;
            }
        }
        state.work += work / 4;
        let any = !new.is_empty();
        for (index, found, id) in new {
            let (lemma, term) = (&self.lemmas[index], |id: Id| state.graph.nodes[id].term.clone());
            let images: Vec<_> =
                lemma.vars.iter().cloned().zip(found.nodes.iter().flatten().map(|id| term(*id))).collect();
            let (subject, fact) = (term(id), lemma.fact.substitute(&found.sorts, &images));
            let mut origin = Origin::default();
            origin.step = state.found.calls.get(&subject).and_then(|call| call.origin.step);
            state.record(Reason::Lemma, &subject, fact, Vec::new(), origin);
            self.used.push((index, found));
        }
        any
    }
}

struct Matcher<'a> {
    graph: &'a Graph<'a>,
    lemma: &'a Lemma,
    work: u64,
}

impl Matcher<'_> {
    /// The ways to extend a match so that the pattern is some member of the node's class.
    fn class(&mut self, pattern: &Term, id: Id, found: Match) -> Vec<Match> {
        if self.lemma.vars.contains(pattern) {
            return self.node(pattern, id, found);
        }
        let mut all = Vec::new();
        for member in self.graph.members(id) {
            if all.len() < MOST_MATCHES && may_match(pattern.op(), self.graph.nodes[member].term.op()) {
                all.extend(self.node(pattern, member, found.clone()));
            }
            self.work += 1;
        }
        all
    }

    fn node(&mut self, pattern: &Term, id: Id, mut found: Match) -> Vec<Match> {
        let (graph, node) = (self.graph, &self.graph.nodes[id]);
        let variable = self.lemma.vars.iter().position(|var| var == pattern);
        if variable.is_none() && !may_match(pattern.op(), node.term.op()) {
            return Vec::new();
        }
        self.work += 2;
        let mut sorts =
            sorts_of(pattern.op()).iter().zip(sorts_of(node.term.op())).chain([(pattern.sort(), node.term.sort())]);
        if !sorts.all(|(sort, other)| sort.matches(other, &mut found.sorts)) {
            return Vec::new();
        }
        if let Some(position) = variable {
            let earlier = *found.nodes[position].get_or_insert(id);
            return if graph.root(earlier) == graph.root(id) { vec![found] } else { Vec::new() };
        }
        let parts = match pattern.op() {
            // A free variable is not polymorphic.
            Op::Var(_) | Op::Ite if *pattern != node.term => return Vec::new(),
            Op::Ite => return vec![found],
            Op::Lambda => {
                let (shape, captures) = pattern.skeleton();
                if shape.substitute(&found.sorts, &[]) != node.term.skeleton().0 {
                    return Vec::new();
                }
                captures
            }
            _ => pattern.args().to_vec(),
        };
        let start = if parts.len() == node.args.len() { vec![found] } else { Vec::new() };
        parts.iter().zip(&node.args).fold(start, |all, (part, arg)| {
            all.into_iter().flat_map(|found| self.class(part, *arg, found)).take(MOST_MATCHES).collect()
        })
    }
}

fn may_match(pattern: &Op, op: &Op) -> bool {
    match (pattern, op) {
        (Op::Call(one, _), Op::Call(other, _)) | (Op::Closure(one, ..), Op::Closure(other, ..)) => one == other,
        _ => pattern == op,
    }
}

fn sorts_of(op: &Op) -> &[Sort] {
    match op {
        Op::Call(_, sorts) | Op::Closure(_, sorts, _) => sorts,
        _ => &[],
    }
}
