//! Predicate abstraction for the unknowns that were cut: each starts as the conjunction of every qualifier that fits,
//! and loses those that some flow does not imply.

use super::tree::{copy_of, unknown_of};
use super::{Context, Expansion, NodeId, Qualifiers};
use crate::logic::{Op, Subst, Term};
use crate::verify::analysis::Subject;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

/// How many formulas the queries of one inference may have in all. After that, what is not yet settled becomes `true`.
const MOST_WORK: usize = 400_000;

/// An unknown that is not here is `true`.
#[derive(Default)]
pub struct Solution {
    unknowns: IndexMap<usize, Conjunction, FxBuildHasher>,
}

struct Conjunction {
    /// The unknown's parameters, then a variable for each value in its scope that is not a number.
    formals: Vec<Term>,
    conjuncts: Vec<Term>,
}

impl Conjunction {
    fn at(&self, args: &[Term]) -> Option<Vec<Term>> {
        let mut sorts = Vec::new();
        let pairs = || self.formals.iter().zip(args).filter(|(formal, _)| formal.is_var());
        if !pairs().all(|(formal, arg)| formal.sort().matches(arg.sort(), &mut sorts)) {
            return None;
        }
        let mut done: Subst = pairs().map(|(formal, arg)| (formal.clone(), arg.clone())).collect();
        Some(self.conjuncts.iter().map(|conjunct| conjunct.substitute_in(&sorts, &mut done)).collect())
    }
}

impl Solution {
    /// Solves the unknowns that the environments `wanted` depend on.
    /// `implied` tells which of some formulas follow from some facts, within a subject.
    pub fn infer(
        expansion: &mut Expansion,
        wanted: impl Iterator<Item = NodeId>,
        qualifiers: &Qualifiers,
        implied: &impl Fn(Subject, &[Term], &[Term]) -> Vec<bool>,
    ) -> Solution {
        let horn = expansion.horn;
        let mut needed: IndexSet<usize, FxBuildHasher> =
            wanted.flat_map(|env| placeholders(&expansion.context(env))).collect();
        let mut flows = Vec::new();
        let mut next = 0;
        while let Some(&unknown) = needed.get_index(next) {
            for flow in &horn.unknowns[unknown].flows {
                expansion.prepare(flow.env);
                let context = expansion.context(flow.env);
                let inputs = placeholders(&context);
                needed.extend(&inputs);
                flows.push((unknown, flow, context, inputs, true));
            }
            next += 1;
        }
        flows.sort_by_key(|(_, flow, ..)| flow.env.0);

        let start = |&unknown: &usize| {
            let params = &horn.unknowns[unknown].params;
            let formal = |(index, value): (usize, &Term)| match value.op() {
                Op::Number(_) => value.clone(),
                _ => Term::var(1 << 58 | index as u64, "", value.sort().clone()),
            };
            let formals: Vec<Term> =
                params.iter().cloned().chain(expansion.scope(unknown).iter().enumerate().map(formal)).collect();
            let others: Vec<Term> = formals.iter().filter(|formal| Some(*formal) != params.last()).cloned().collect();
            let mut instances = params.last().map(|value| qualifiers.instances(value, &others)).unwrap_or_default();
            let foreign: Vec<_> =
                horn.foreign_sorts(unknown, &formals).map(|var| (var.clone(), copy_of(var, 0))).collect();
            instances.retain(|instance| foreign.is_empty() || instance.substitute(&foreign, &[]) == *instance);
            (unknown, Conjunction { formals, conjuncts: std::iter::once(Term::bool(false)).chain(instances).collect() })
        };
        let mut solution = Solution { unknowns: needed.iter().map(start).collect() };

        let mut work = 0;
        while let Some(index) = flows.iter().position(|(.., stale)| *stale) {
            flows[index].4 = false;
            let (unknown, flow, context, inputs, _) = &flows[index];
            let unknown = *unknown;
            let size = |unknown: &usize| solution.unknowns.get(unknown).map_or(0, |it| it.conjuncts.len());
            work += size(&unknown) + inputs.iter().map(size).sum::<usize>() + context.facts.len();
            let args = [flow.args.as_slice(), expansion.scope(unknown)].concat();
            let kept = match (work < MOST_WORK).then(|| solution.unknowns[&unknown].at(&args)).flatten() {
                Some(candidates) if candidates.is_empty() => continue,
                Some(candidates) => {
                    let facts = solution.facts(context, &candidates);
                    if facts.iter().any(Term::is_false) {
                        continue;
                    }
                    implied(flow.owner, &facts, &candidates)
                }
                None => Vec::new(),
            };
            let conjuncts = &mut solution.unknowns[&unknown].conjuncts;
            let (before, mut kept) = (conjuncts.len(), kept.into_iter());
            conjuncts.retain(|_| kept.next().unwrap_or(false));
            if conjuncts.len() < before {
                flows.iter_mut().for_each(|(.., inputs, stale)| *stale |= inputs.contains(&unknown));
            }
        }
        solution
    }

    /// The facts of a context under this solution, with its rules instantiated for them and for `goals`.
    pub fn facts(&self, context: &Context, goals: &[Term]) -> Vec<Term> {
        let mut done = Subst::default();
        let mut facts: Vec<Term> = context.facts.iter().map(|fact| self.fill(fact, &mut done)).collect();
        facts.retain(|fact| !fact.is_true());
        super::rules::instantiate(&context.rules, &context.values, goals, &mut facts);
        facts
    }

    /// Placeholders occur only under conjunctions and disjunctions.
    pub(super) fn fill(&self, fact: &Term, done: &mut Subst) -> Term {
        if let Some(image) = done.get(fact) {
            return image.clone();
        }
        let image = match (unknown_of(fact), fact.op()) {
            (Some(unknown), _) => Term::and(
                self.unknowns.get(&unknown).and_then(|conjunction| conjunction.at(fact.args())).unwrap_or_default(),
            ),
            (_, Op::And | Op::Or) => {
                Term::test(fact.op().clone(), fact.args().iter().map(|arg| self.fill(arg, done)).collect())
            }
            _ => return fact.clone(),
        };
        done.insert(fact.clone(), image.clone());
        image
    }
}

fn placeholders(context: &Context) -> IndexSet<usize, FxBuildHasher> {
    let (mut found, mut stack) = (IndexSet::default(), context.facts.iter().collect::<Vec<_>>());
    while let Some(fact) = stack.pop() {
        found.extend(unknown_of(fact));
        if matches!(fact.op(), Op::And | Op::Or) {
            stack.extend(fact.args());
        }
    }
    found
}
