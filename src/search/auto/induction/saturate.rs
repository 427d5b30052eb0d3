//! One case of a proof about invented measures. Their lemmas are few and fit together, so every instance that matches
//! goes to the solver, and those that it turns out not to need are dropped again.

use super::leaf::{Closer, MOST_CONDITIONS, is_inner};
use crate::logic::{Op, Term};
use crate::search::auto::proof::{Hint, Proof, Tree, Why};
use crate::search::auto::simplify::context::{Context, Fact, Role, Using};
use crate::search::auto::simplify::rule::{solutions, triggers};
use crate::search::auto::terms::{Match, distinct, fewest, is_connective, subterms, variables};
use rustc_hash::FxHashSet;

/// How long a chain of instances may be, each of which brings up the term that the next is about.
const ROUNDS: usize = 5;
const MOST_INSTANCES: usize = 120;

impl<'a> Closer<'a> {
    pub(super) fn saturated(&mut self, facts: Vec<Fact>, used: &mut FxHashSet<Hint>, depth: usize) -> Option<Proof> {
        let mut context = match Context::new(self.functions, Using::Lemmas(self.rules), &facts, self.meter) {
            Ok(context) => context,
            Err(why) => return Some(Tree::Leaf(why.hints())),
        };
        let awaited = context.awaited(|role| role == Role::Goal, |_| true);
        if let Some(test) = awaited.iter().find(|test| depth < MOST_CONDITIONS && self.is_test(test, &context)) {
            return self.distinguish(test, &facts, used, depth + 1);
        }
        let (given, mut known): (Vec<Fact>, Vec<Fact>) =
            context.facts.iter().cloned().partition(|it| it.role == Role::Given);
        let (mut instances, mut seen) = (given, used.clone());
        for _ in 0..ROUNDS {
            let count = instances.len();
            self.instantiate(&mut context, &mut instances, &mut seen);
            if instances.len() == count || self.meter.is_spent() {
                break;
            }
        }
        let refutes = |instances: &[Fact]| {
            let formulas: Vec<Term> = known.iter().chain(instances).map(|fact| fact.term.clone()).collect();
            self.solver.refutes(&formulas, false, self.meter)
        };
        if refutes(&instances) {
            known.extend(fewest(instances, usize::MAX, refutes));
            return Some(Tree::Leaf(known.iter().fold(Why::default(), |why, fact| why.and(&fact.why)).hints()));
        }
        let cases = context.awaited(|role| role == Role::Case, |_| true);
        let is_left = |test: &&Term| self.is_test(test, &context) || !test.is_var() && self.functions.is_flat(test);
        if let Some(test) = awaited.iter().chain(&cases).find(is_left).filter(|_| depth < MOST_CONDITIONS) {
            return self.distinguish(test, &facts, used, depth + 1);
        }
        self.stuck.awaited.extend(awaited.into_iter().chain(cases).filter(Term::is_var));
        if self.stuck.awaited.is_empty() {
            self.stuck.awaited = variables(known.iter().map(|fact| &fact.term));
        }
        None
    }

    /// Whether its cases need no induction. A measure waits for `merge a b` too, but a lemma is what helps there.
    fn is_test(&self, term: &Term, context: &Context) -> bool {
        let is_inside = || context.facts.iter().all(|fact| fact.role == Role::Given || !fact.term.mentions(term));
        match term.is_var() {
            _ if term.sort().is_bool() => true,
            true => self.functions.is_flat(term) && is_inner(term),
            false => term.datatype().is_some() && is_inside(),
        }
    }

    /// Adds those of the hypotheses and lemmas that are about the terms so far.
    fn instantiate(&self, context: &mut Context<'a>, instances: &mut Vec<Fact>, seen: &mut FxHashSet<Hint>) {
        let parts = context.facts.iter().chain(instances.iter()).flat_map(|fact| subterms(&fact.term));
        let is_subject =
            |part: &Term| !is_connective(part) && (part.has_calls() || matches!(part.op(), Op::Var(_) | Op::Eq));
        let (terms, mut hints) = (distinct(parts.filter(is_subject)), Vec::new());
        for rule in self.hypotheses {
            let statement = context.normaliser.normal(&rule.hint.statement()).0;
            hints.extend(rule.instances(solutions(&statement), &triggers(&statement), &terms));
        }
        hints.extend(
            self.rules.clauses.iter().flat_map(|(rule, triggers)| rule.instances(Match::default(), triggers, &terms)),
        );
        let matching = terms.len() * (self.hypotheses.len() + self.rules.clauses.len()) / 4 + 10 * hints.len();
        for hint in hints.into_iter().filter(|hint| seen.insert(hint.clone())) {
            let (term, why) = context.normaliser.normal(&hint.statement());
            if !term.is_true() && instances.len() < MOST_INSTANCES {
                instances.push(Fact { term, why: why.and(&Why::of(hint)), role: Role::Given });
            }
        }
        self.meter.charge(matching as u64 + std::mem::take(&mut context.normaliser.work));
    }
}
