//! One case of a proof: simplify, rewrite with hypotheses, add instances of lemmas, and distinguish the conditions
//! that evaluation waits for.

use super::solver::{Solver, has_use_for};
use crate::logic::{Op, Term};
use crate::search::auto::functions::Functions;
use crate::search::auto::meter::Meter;
use crate::search::auto::proof::{Hint, Proof, Tree, Why};
use crate::search::auto::simplify::context::{Context, Fact, Role, Using};
use crate::search::auto::simplify::normal::Waiting;
use crate::search::auto::simplify::rewriting;
use crate::search::auto::simplify::rule::{Rule, Rules, solutions, triggers};
use crate::search::auto::terms::{
    INNER, Match, SCHEME, conjuncts, distinct, is_call, is_connective, next_number, subterms, variables,
};
use rustc_hash::FxHashSet;

pub(super) const MOST_CONDITIONS: usize = 9;
const MOST_GUESSES: usize = 3;
/// How often instances are added to one case.
const ROUNDS: usize = 3;
const INSTANCES_PER_ROUND: usize = 8;
const MOST_SPARE: usize = 24;
/// For how many waiting places a variable counts that stands for evidence, as in `Prop (Even n)`.
const EVIDENCE: usize = 8;

/// What is known of the cases that could not be closed.
#[derive(Clone, Default)]
pub struct Stuck {
    /// Each is a list of facts that a lemma could show to be contradictory.
    pub clauses: Vec<Vec<Term>>,
    /// The variables whose constructors evaluation waits for, once for each place.
    pub awaited: Vec<Term>,
}

pub struct Closer<'a> {
    pub functions: &'a Functions<'a>,
    pub rules: &'a Rules,
    pub solver: &'a Solver<'a>,
    pub meter: &'a Meter,
    pub hypotheses: &'a [Rule],
    pub stuck: Stuck,
    /// How many cases of hypotheses and lemmas are being distinguished.
    pub guesses: usize,
}

/// The facts of a case, simplified by more and more.
struct Views<'a> {
    plain: Context<'a>,
    rewritten: Context<'a>,
    merged: Context<'a>,
    /// Other forms of the goal.
    forms: Vec<rewriting::Form>,
    /// Instances that say too little to become facts.
    spare: Vec<Hint>,
}

impl Views<'_> {
    fn contexts(&self) -> [&Context<'_>; 3] {
        [&self.plain, &self.rewritten, &self.merged]
    }

    fn terms(&self) -> Vec<Term> {
        let facts = self.contexts().into_iter().flat_map(|context| context.facts.iter().rev());
        let facts = facts
            .filter(|fact| fact.role != Role::Given || !is_connective(fact.term.literal().0))
            .map(|fact| &fact.term);
        let all = facts.chain(self.forms.iter().take(8).map(|form| &form.term)).flat_map(subterms);
        distinct(all.filter(|term| term.has_calls() && !is_connective(term)))
    }
}

impl<'a> Closer<'a> {
    pub fn prove(&mut self, mut facts: Vec<Fact>) -> Option<Proof> {
        let given = distinct(self.hypotheses.iter().filter_map(|rule| rule.instance(&Match::default())));
        facts.extend(given.iter().cloned().map(as_fact));
        self.close(facts, &mut given.into_iter().collect(), 0)
    }

    fn close(&mut self, facts: Vec<Fact>, used: &mut FxHashSet<Hint>, depth: usize) -> Option<Proof> {
        if self.meter.is_spent() {
            return None;
        } else if self.functions.first_invented.is_some() {
            return self.saturated(facts, used, depth);
        }
        let views = match self.saturate(facts, used, depth) {
            Ok(views) => views,
            Err(why) => return Some(Tree::Leaf(why.hints())),
        };
        let guesses = self.guesses;
        let mut test = self.next_test(&views, |role| role != Role::Given).filter(|_| depth < MOST_CONDITIONS);
        if test.is_none() {
            if let Some(why) = self.ask_solver(&views) {
                return Some(Tree::Leaf(why.hints()));
            }
            test = self
                .next_test(&views, |role| role == Role::Given)
                .filter(|_| self.guesses < MOST_GUESSES && depth < MOST_CONDITIONS);
            self.guesses += 1;
        }
        let proof = test.and_then(|test| self.distinguish(&test, &views.plain.facts, used, depth + 1));
        self.guesses = guesses;
        if proof.is_none() && guesses == 0 {
            self.record(&views);
        }
        proof
    }

    pub(super) fn distinguish(
        &mut self,
        test: &Term,
        facts: &[Fact],
        used: &FxHashSet<Hint>,
        depth: usize,
    ) -> Option<Proof> {
        let next = next_number(INNER, facts.iter().map(|fact| &fact.term)).max(INNER + 16 * depth as u64);
        let patterns = self.functions.patterns(test, next);
        let mut branch = |case: Term| {
            let facts = facts.iter().cloned().chain([Fact::new(case, Role::Case)]).collect();
            self.close(facts, &mut used.clone(), depth)
        };
        if test.sort().is_bool() {
            let (atom, holds) = test.literal();
            let mut both = [branch(test.clone())?, branch(test.not())?];
            if !holds {
                both.reverse();
            }
            // The checker tries both cases by itself.
            return Some(match both {
                [Tree::Leaf(yes), Tree::Leaf(no)] => Tree::Leaf(distinct(yes.into_iter().chain(no))),
                both => Tree::If(atom.clone(), Box::new(both)),
            });
        }
        let each = patterns.into_iter().map(|pattern| {
            let proof = branch(test.equals(&pattern))?;
            Some((pattern.clone(), if test.is_var() { proof.replace(test, &pattern) } else { proof }))
        });
        Some(Tree::Case(test.clone(), each.collect::<Option<_>>()?))
    }

    fn saturate(&mut self, mut facts: Vec<Fact>, used: &mut FxHashSet<Hint>, depth: usize) -> Result<Views<'a>, Why> {
        let mut round = 0;
        loop {
            let mut views = self.views(&facts)?;
            // Between the first case and the last, looking further would only be repeated in each branch.
            let test = self.next_test(&views, |role| role != Role::Given).filter(|_| depth < MOST_CONDITIONS);
            if test.is_some_and(|test| depth > 0 || !test.sort().is_bool()) {
                return Ok(views);
            }
            views.forms = rewriting::forms(&mut views.plain, &mut views.rewritten, self.rules, self.meter)?;
            round += 1;
            let new = if round + usize::from(self.guesses > 0) <= ROUNDS {
                self.instances(&mut views, used)
            } else {
                Vec::new()
            };
            self.meter.charge(views.contexts().iter().map(|context| context.normaliser.work).sum());
            if new.is_empty() || self.meter.is_spent() {
                return Ok(views);
            }
            facts = views.plain.facts.into_iter().chain(new.into_iter().map(as_fact)).collect();
        }
    }

    fn views(&self, facts: &[Fact]) -> Result<Views<'a>, Why> {
        let context = |using, facts: &[Fact]| Context::new(self.functions, using, facts, self.meter);
        let plain = context(Using::Nothing, facts)?;
        let rewritten = context(Using::Lemmas(self.rules), &plain.facts)?;
        let merged = context(Using::Everything(self.rules), &rewritten.facts)?;

        Ok(Views { plain, rewritten, merged, forms: Vec::new(), spare: Vec::new() })
    }

    /// The instances of hypotheses and lemmas that say something new of the terms at hand.
    fn instances(&self, views: &mut Views, used: &mut FxHashSet<Hint>) -> Vec<Hint> {
        let (terms, mut candidates) = (views.terms(), Vec::new());
        for rule in self.hypotheses {
            let statement = rule.hint.statement();
            let forms = [&mut views.plain, &mut views.rewritten].map(|context| context.normaliser.normal(&statement).0);
            candidates.extend(rule.instances(solutions(&forms[0]), &distinct(forms.iter().flat_map(triggers)), &terms));
        }
        candidates.extend(
            self.rules.clauses.iter().flat_map(|(rule, triggers)| rule.instances(Match::default(), triggers, &terms)),
        );
        self.meter.charge(
            (terms.len() * (self.hypotheses.len() + self.rules.clauses.len()) / 4 + 10 * candidates.len()) as u64,
        );
        let mut ranked = Vec::new();
        for hint in candidates.into_iter().filter(|hint| !used.contains(hint)) {
            // A bound such as `0 <= count x xs` simplifies itself away, and yet the solver needs it.
            let is_bound = hint.lemma.is_some() && matches!(hint.claim.literal().0.op(), Op::Le | Op::Lt);
            let view = if is_bound { &mut views.plain } else { &mut views.merged };
            let rest = view.normaliser.normal(&hint.statement()).0;
            let new_in =
                |term: &Term| subterms(term).iter().filter(|part| is_call(part) && !terms.contains(part)).count();
            // A literal about none of the terms at hand would only lead to more of its kind: from `sorted xs`,
            // `sorted (insert x xs)`, and then `sorted (insert x (insert x xs))`.
            let is_aside = |literal: &Term| match literal.literal().0 {
                atom if is_call(atom) => atom.args().iter().any(|arg| new_in(arg) > 0),
                atom => !is_connective(atom) && atom.args().iter().all(|side| new_in(side) > 0),
            };
            let new_calls = new_in(&rest);
            let choices = conjuncts(&rest.not()).len();
            match (hint.lemma, choices) {
                _ if rest.is_true() => {}
                (_, 0) => return vec![hint],
                (_, 1) if conjuncts(&rest).iter().all(is_aside) => {}
                (None, _) | (_, 1) => ranked.push((choices + new_calls, hint)),
                (_, 2) if new_calls == 0 => ranked.push((choices, hint)),
                _ if views.spare.len() < MOST_SPARE => views.spare.push(hint),
                _ => {}
            }
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        let chosen = ranked.into_iter().map(|(_, hint)| hint).filter(|hint| used.insert(hint.clone()));
        chosen.take(INSTANCES_PER_ROUND).collect()
    }

    /// A formula or a value whose cases would let the facts of these roles go on, and which needs no induction.
    fn next_test(&self, views: &Views, wanted: impl Fn(Role) -> bool) -> Option<Term> {
        let is_visible = |term: &Term| {
            views.contexts().iter().flat_map(|context| &context.facts).any(|fact| fact.term.mentions(term))
        };
        let is_worth = |term: &Term| {
            let has_fields = || self.functions.patterns(term, INNER).iter().any(|pattern| !pattern.args().is_empty());
            match self.functions.is_flat(term) {
                true => !term.is_var() || !has_fields() || is_inner(term),
                false => term.sort().is_bool() || term.datatype().is_some() && !term.is_var() && !is_visible(term),
            }
        };
        let may_unroll = self.hypotheses.is_empty() && views.plain.facts.iter().all(|fact| fact.role != Role::Case);
        // What the lemmas have rewritten away needs no cases.
        [&views.rewritten, &views.merged, &views.plain].into_iter().find_map(|context| {
            let undecided = || {
                [Role::Goal, Role::Case, Role::Given]
                    .into_iter()
                    .filter(|role| wanted(*role))
                    .find_map(|role| context.undecided(role))
            };
            context
                .awaited(&wanted, |call| may_unroll || !self.functions.needs_metric(call))
                .into_iter()
                .find(is_worth)
                .or_else(undecided)
        })
    }

    /// Arithmetic, orders, sets and contracts are left to the engine.
    fn ask_solver(&self, views: &Views) -> Option<Why> {
        let facts = views.plain.facts.iter().chain(&views.rewritten.facts).cloned();
        let facts: Vec<Fact> = facts.chain(views.spare.iter().cloned().map(as_fact)).collect();
        let parts = distinct(facts.iter().flat_map(|fact| subterms(&fact.term)));
        let needs_more = |part: &Term| {
            let has_contract =
                matches!(part.op(), Op::Call(id, _) if !self.functions.theory.function(*id).contract.is_true());
            let mut waiting = views.contexts().into_iter().filter_map(|context| context.normaliser.waiting.get(part));
            has_contract || *part.op() == Op::Lambda || waiting.any(|reason| matches!(reason, Waiting::Idle(_)))
        };
        let unfolding = parts.iter().any(needs_more);
        let formulas: Vec<Term> = distinct(facts.iter().map(|fact| fact.term.clone()));
        let closed = (unfolding || has_use_for(&parts)) && self.solver.refutes(&formulas, unfolding, self.meter);
        closed.then(|| facts.iter().fold(Why::default(), |why, fact| why.and(&fact.why)))
    }

    fn record(&mut self, views: &Views) {
        // A form that has used a hypothesis is the one that a lemma should be about.
        let (facts, all) = (views.rewritten.terms(), &views.rewritten.facts);
        let premises =
            all.iter().filter(|fact| fact.role == Role::Case || fact.role == Role::Goal && fact.term.literal().1);
        let premises: Vec<Term> = premises.map(|fact| fact.term.clone()).filter(|term| facts.contains(term)).collect();
        for form in views.forms.iter().filter(|form| form.equations > 0).take(3) {
            self.stuck.clauses.push(distinct(premises.iter().chain([&form.term]).cloned()));
        }
        self.stuck.clauses.extend([views.merged.terms(), facts, views.plain.terms()]);
        // `replicate (n + 1) x` goes on once `n` is known not to be negative, which the case may imply.
        let goal = all.iter().filter(|fact| fact.role == Role::Goal).flat_map(|fact| subterms(&fact.term));
        let undecided = goal.filter_map(|call| match views.rewritten.normaliser.waiting.get(&call)? {
            Waiting::Idle(test) => test.clone(),
            Waiting::For(_) => None,
        });
        for test in distinct(undecided).into_iter().filter(|_| !premises.is_empty()).take(2) {
            self.stuck.clauses.extend([test.not(), test].map(|case| [premises.as_slice(), &[case]].concat()));
        }
        // Only the refinements of constructors can say something of a measure without equations.
        let goal =
            views.plain.facts.iter().filter(|fact| fact.role == Role::Goal).flat_map(|fact| subterms(&fact.term));
        for call in goal.filter(|part| is_call(part) && self.functions.body(part).is_none()) {
            if let [var] = call.args()
                && var.is_var()
            {
                self.stuck.awaited.extend(std::iter::repeat_n(var.clone(), EVIDENCE));
            }
        }
        for context in [&views.plain, &views.rewritten] {
            self.stuck
                .awaited
                .extend(context.awaited(|role| role == Role::Goal, |_| true).into_iter().filter(Term::is_var));
        }
        if self.stuck.awaited.is_empty() {
            self.stuck.awaited = variables(views.plain.facts.iter().map(|fact| &fact.term));
        }
    }
}

/// Whether it is a field that the induction will not take apart, as `run` in `case pack s of run : _ -> ...`.
pub(super) fn is_inner(term: &Term) -> bool {
    matches!(term.op(), Op::Var(var) if [INNER >> 32, SCHEME >> 32].contains(&(var.id >> 32)))
}

fn as_fact(hint: Hint) -> Fact {
    Fact { term: hint.statement(), why: Why::of(hint), role: Role::Given }
}
