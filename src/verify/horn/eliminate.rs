//! Unknowns outside cycles are replaced by their strongest solution: one disjunct for each flow into them, with the
//! facts between the unknown's birth and the flow, over fresh copies of the variables bound there.
//! The others are cut, and stay in the formulas as placeholders for `infer`.

use super::tree::{Flow, application, copy_of, unknown_of};
use super::{Entry, Horn, NodeId, Role, Rule};
use crate::logic::{Op, Sort, SortVar, Subst, Term};
use indexmap::IndexSet;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxBuildHasher;
use std::sync::Arc;

/// An unknown that would bring in more facts than this from other unknowns is cut.
const MAX_WEIGHT: usize = 2_000;
/// So is one in the type of a function that has more than this in all, as each call copies them.
const MAX_SIGNATURE_WEIGHT: usize = 100;
/// How many of the values in scope a cut unknown may mention.
const MAX_SCOPE: usize = 40;
/// An environment with more facts than this is first tried with its guards and its last few facts.
const LONG: usize = 48;
const RECENT: usize = 8;

#[derive(Clone, PartialEq)]
enum Treatment {
    Exact,
    True,
    /// With the values in scope, which its placeholder takes after its own arguments.
    Cut(Vec<Term>),
}

pub struct Expansion<'h> {
    pub(super) horn: &'h Horn,
    treatments: Vec<Treatment>,
    /// For each node that has been prepared: its fact without exact unknowns.
    facts: Vec<Option<Term>>,
    /// For each such node: whether a placeholder occurs in its environment.
    open: Vec<bool>,
    next_var: u64,
    renamed: Subst,
    /// The sorts at which enclosing unknowns are used, innermost first, each with the depth of that unknown's birth.
    sorts: Vec<(usize, (SortVar, Sort))>,
    met_placeholder: bool,
}

/// What is known at a node.
#[derive(Default)]
pub struct Context {
    pub facts: Vec<Term>,
    pub rules: Vec<Arc<Rule>>,
    pub values: Vec<Term>,
}

impl<'h> Expansion<'h> {
    pub fn new(horn: &'h Horn) -> Self {
        let mut facts = vec![None; horn.nodes.len()];
        facts[0] = Some(Term::bool(true));
        let mut this = Expansion {
            horn,
            treatments: vec![Treatment::Exact; horn.unknowns.len()],
            facts,
            open: vec![false; horn.nodes.len()],
            next_var: horn.next_var,
            renamed: Subst::default(),
            sorts: Vec::new(),
            met_placeholder: false,
        };
        this.choose_cuts();
        this
    }

    fn between(&self, unknown: usize, flow: &Flow) -> impl Iterator<Item = &'h Entry> + use<'h> {
        self.horn.path(flow.env, self.horn.unknowns[unknown].birth).map(|(_, entry)| entry)
    }

    fn choose_cuts(&mut self) {
        let horn = self.horn;
        let mut graph = DiGraphMap::<usize, ()>::new();
        for (index, unknown) in horn.unknowns.iter().enumerate() {
            let same_sorts = |flow: &Flow| flow.args.iter().zip(&unknown.params).all(|(a, b)| a.sort() == b.sort());
            if unknown.flows.iter().any(|flow| self.admits_anything(index, flow)) {
                self.treatments[index] = Treatment::True;
            } else if !unknown.flows.iter().all(same_sorts) {
                self.cut(index);
            } else {
                self.used_by(index).for_each(|used| _ = graph.add_edge(index, used, ()));
            }
        }
        let mut graphs = vec![graph];
        while let Some(graph) = graphs.pop() {
            for cycle in petgraph::algo::tarjan_scc(&graph) {
                if cycle.len() == 1 && !graph.contains_edge(cycle[0], cycle[0]) {
                    continue;
                }
                let members: IndexSet<usize, FxBuildHasher> = cycle.into_iter().collect();
                let role = members.iter().map(|&member| horn.unknowns[member].role).min().unwrap_or(Role::Join);
                let eligible = members.iter().copied().filter(|&member| horn.unknowns[member].role == role);
                let links = |&member: &usize| {
                    let inward = graph.neighbors_directed(member, petgraph::Incoming).filter(|n| members.contains(n));
                    (graph.contains_edge(member, member), inward.count(), std::cmp::Reverse(member))
                };
                let chosen: Vec<usize> = if role <= Role::Result {
                    eligible.collect()
                } else {
                    eligible.max_by_key(links).into_iter().collect()
                };
                chosen.iter().for_each(|&member| self.cut(member));
                let kept =
                    members.iter().filter(|member| !chosen.contains(member)).flat_map(|&member| graph.edges(member));
                graphs.push(kept.filter(|edge| members.contains(&edge.1)).map(|edge| (edge.0, edge.1)).collect());
            }
        }
        let mut weights = vec![None; horn.unknowns.len()];
        (0..horn.unknowns.len()).for_each(|unknown| _ = self.weigh(unknown, &mut weights));
    }

    fn used_by(&self, unknown: usize) -> impl Iterator<Item = usize> + '_ {
        let entries = self.horn.unknowns[unknown].flows.iter().flat_map(move |flow| self.between(unknown, flow));
        entries.filter_map(|entry| unknown_of(entry.formula()?))
    }

    /// Whether the flow's value is a variable about which nothing is said.
    fn admits_anything(&self, unknown: usize, flow: &Flow) -> bool {
        let Some((value, others)) = flow.args.split_last() else { return false };
        value.is_var()
            && !others.contains(value)
            && self.between(unknown, flow).any(|entry| matches!(entry, Entry::Bind(bound) if bound == value))
            && self.between(unknown, flow).all(|entry| entry.formula().is_none())
    }

    fn weigh(&mut self, unknown: usize, weights: &mut [Option<usize>]) -> usize {
        if self.treatments[unknown] != Treatment::Exact {
            return 1;
        }
        if let Some(weight) = weights[unknown] {
            return weight;
        }
        let used: Vec<usize> = self.used_by(unknown).collect();
        let inherited: usize = used.iter().map(|&used| self.weigh(used, weights) - 1).sum();
        if inherited > MAX_WEIGHT.max(4 * used.len()) {
            self.cut(unknown);
            return 1;
        }
        let flows = self.horn.unknowns[unknown].flows.iter();
        let direct: usize = flows.map(|flow| 1 + self.between(unknown, flow).filter_map(Entry::formula).count()).sum();
        if self.horn.unknowns[unknown].role <= Role::Result && direct + inherited > MAX_SIGNATURE_WEIGHT {
            self.cut(unknown);
            return 1;
        }
        *weights[unknown].insert((direct + inherited).max(1))
    }

    fn cut(&mut self, unknown: usize) {
        let (mut named, mut computed) = (IndexSet::<Term, FxBuildHasher>::default(), Vec::new());
        for (_, entry) in self.horn.path(self.horn.unknowns[unknown].birth, NodeId::default()) {
            match entry {
                Entry::Value(value) if value.is_var() => _ = named.insert(value.clone()),
                Entry::Value(value) => computed.push(value.clone()),
                _ => {}
            }
        }
        named.truncate(MAX_SCOPE * 2 / 3);
        named.extend(computed.into_iter().take(MAX_SCOPE));
        named.truncate(MAX_SCOPE);
        named.extend(self.horn.constants.iter().cloned());
        self.treatments[unknown] = Treatment::Cut(named.into_iter().collect());
    }

    /// The values that a cut unknown may mention besides its parameters.
    pub(super) fn scope(&self, unknown: usize) -> &[Term] {
        match &self.treatments[unknown] {
            Treatment::Cut(scope) => scope,
            _ => &[],
        }
    }

    /// Expands the facts of an environment, so that `context` can be asked for it.
    pub fn prepare(&mut self, env: NodeId) {
        let new: Vec<_> =
            self.horn.path(env, NodeId::default()).take_while(|(node, _)| self.facts[node.0].is_none()).collect();
        for (node, entry) in new.into_iter().rev() {
            self.met_placeholder = self.open[self.horn.nodes[node.0].parent.0];
            self.facts[node.0] = Some(entry.formula().map_or(Term::bool(true), |formula| self.expand(formula.clone())));
            self.open[node.0] = self.met_placeholder;
        }
    }

    /// Whether the environment's facts hold a placeholder.
    pub fn is_open(&self, env: NodeId) -> bool {
        self.open[env.0]
    }

    pub fn context(&self, env: NodeId) -> Context {
        self.gather(self.horn.path(env, NodeId::default()).map(|(node, _)| node))
    }

    /// For a long environment, the part that a step of a long proof mostly needs.
    pub fn recent(&self, env: NodeId) -> Option<Context> {
        let nodes = &self.horn.nodes;
        let oldest = nodes[env.0].facts.checked_sub(RECENT).filter(|_| nodes[env.0].facts > LONG)?;
        let near = self
            .horn
            .path(env, NodeId::default())
            .map(|(node, _)| node)
            .take_while(|node| nodes[node.0].facts > oldest);
        let near: Vec<NodeId> = near.collect();
        let guards =
            std::iter::successors(near.last().map(|node| nodes[node.0].guard), |node| Some(nodes[node.0].guard));
        Some(self.gather(near.iter().copied().chain(guards.take_while(|node| node.0 != 0))))
    }

    /// The node's own fact, once it is prepared.
    pub(super) fn fact(&self, node: NodeId) -> Option<&Term> {
        self.facts[node.0].as_ref().filter(|fact| !fact.is_true())
    }

    fn gather(&self, upwards: impl Iterator<Item = NodeId>) -> Context {
        let mut context = Context::default();
        for node in upwards {
            match &self.horn.nodes[node.0].entry {
                Entry::Rule(rule) => context.rules.push(rule.clone()),
                Entry::Value(value) => context.values.push(value.clone()),
                _ => context.facts.extend(self.facts[node.0].clone().filter(|fact| !fact.is_true())),
            }
        }
        context.facts.reverse();
        context
    }

    fn expand(&mut self, formula: Term) -> Term {
        let Some(index) = unknown_of(&formula) else { return formula };
        let unknown = &self.horn.unknowns[index];
        if self.treatments[index] == Treatment::True {
            return Term::bool(true);
        }
        // Only the unknowns in whose flows this one was born decide its sorts.
        let depth = self.horn.nodes[unknown.birth.0].depth;
        let mut sorts = Vec::new();
        let fits =
            unknown.params.iter().zip(formula.args()).all(|(param, arg)| param.sort().matches(arg.sort(), &mut sorts));
        sorts.retain(|(var, sort)| *sort != Sort::var(var.clone()));
        let inherited = self.sorts.iter().filter(|(born, _)| *born < depth).cloned();
        let inner = sorts.into_iter().map(|binding| (depth, binding)).chain(inherited).collect();
        let outer = std::mem::replace(&mut self.sorts, inner);
        let is_given = |flow: &Flow| flow.args == formula.args() && !self.horn.learns(flow.env, unknown.birth);
        let solution = if !fits || self.renamed.is_empty() && unknown.flows.iter().any(is_given) {
            Term::bool(true)
        } else if let Treatment::Cut(scope) = &self.treatments[index] {
            self.met_placeholder = true;
            let scope = scope.iter().map(|value| self.rename(value, &mut Subst::default()));
            application(index, formula.args().iter().cloned().chain(scope).collect())
        } else {
            let disjuncts: Vec<Term> =
                unknown.flows.iter().map(|flow| self.disjunct(index, flow, formula.args())).collect();
            Term::or(disjuncts)
        };
        self.sorts = outer;
        solution
    }

    fn disjunct(&mut self, unknown: usize, flow: &Flow, args: &[Term]) -> Term {
        let mut entries: Vec<&Entry> = self.between(unknown, flow).collect();
        entries.reverse();
        let outer = self.sorts.clone();
        self.copy_sorts(unknown, flow);
        let sorts: Vec<_> = self.sorts.iter().map(|(_, binding)| binding.clone()).collect();
        let mut hidden = Vec::new();
        for entry in &entries {
            if let Entry::Bind(variable) = entry {
                let image =
                    flow.args.iter().position(|arg| arg == variable).map(|i| args[i].clone()).unwrap_or_else(|| {
                        self.next_var += 1;
                        Term::var(self.next_var - 1, "", variable.sort().substitute(&sorts))
                    });
                hidden.push((variable, self.renamed.insert(variable.clone(), image)));
            }
        }
        let mut done = Subst::default();
        let mut conjuncts: Vec<Term> =
            args.iter().zip(&flow.args).map(|(arg, given)| arg.equals(&self.rename(given, &mut done))).collect();
        for formula in entries.iter().filter_map(|entry| entry.formula()) {
            if conjuncts.iter().rev().take(args.len() + 1).any(Term::is_false) {
                break;
            }
            let formula = self.rename(formula, &mut done);
            conjuncts.push(self.expand(formula));
        }
        for (variable, earlier) in hidden {
            _ = match earlier {
                Some(image) => self.renamed.insert(variable.clone(), image),
                None => self.renamed.remove(variable),
            };
        }
        self.sorts = outer;
        Term::and(conjuncts)
    }

    /// Two uses may come from different choices of the types that a flow binds, unless its arguments show them.
    fn copy_sorts(&mut self, unknown: usize, flow: &Flow) {
        let horn = self.horn;
        for (node, entry) in horn.path(flow.env, horn.unknowns[unknown].birth) {
            let Entry::Sorts(vars) = entry else { continue };
            for var in vars.iter().filter(|var| !flow.args.iter().any(|arg| arg.sort().mentions(var))) {
                self.next_var += 1;
                self.sorts.insert(0, (horn.nodes[node.0].depth - 1, (var.clone(), copy_of(var, self.next_var))));
            }
        }
    }

    fn rename(&self, term: &Term, done: &mut Subst) -> Term {
        if self.renamed.is_empty() && self.sorts.is_empty() {
            return term.clone();
        }
        term.walk(&mut |part| {
            if let (Op::Var(_), Some(image)) = (part.op(), self.renamed.get(part)) {
                done.insert(part.clone(), image.clone());
            }
        });
        term.substitute_in(&self.sorts.iter().map(|(_, binding)| binding.clone()).collect::<Vec<_>>(), done)
    }
}
