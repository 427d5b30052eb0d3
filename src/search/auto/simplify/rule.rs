//! Lemmas and induction hypotheses, ready for matching.

use super::normal::Normaliser;
use crate::logic::{FnId, Op, Term};
use crate::search::auto::functions::{Functions, function_of};
use crate::search::auto::proof::Hint;
use crate::search::auto::terms::{
    Match, OPEN, conjuncts, distinct, first, is_built, is_call, is_connective, is_open, pairs, sides, subterms,
    variables, weight,
};
use crate::verify::Theorem;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// How many partial matches of one rule are followed.
const MOST_MATCHES: usize = 40;

#[derive(Clone)]
pub struct Rule {
    /// With an open variable for each argument that matching chooses.
    pub hint: Hint,
    open: Vec<Term>,
    /// What an open variable is when nothing binds it.
    defaults: Vec<(Term, Term)>,
}

/// An argument of a rule.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Argument {
    Fixed(Term),
    /// Chosen by matching, or else this one.
    Open(Term),
}

impl Argument {
    pub fn map(&self, change: impl Fn(&Term) -> Term) -> Argument {
        match self {
            Argument::Fixed(term) => Argument::Fixed(change(term)),
            Argument::Open(term) => Argument::Open(change(term)),
        }
    }
}

impl Rule {
    pub fn hypothesis(theorem: &Theorem, arguments: &[Argument]) -> Rule {
        let mut defaults = Vec::new();
        let choose = |((argument, var), id): ((&Argument, &Term), u64)| match argument {
            Argument::Open(default) if var.is_var() => {
                defaults.push((Term::var(id, "", var.sort().clone()), default.clone()));
                Term::var(id, "", var.sort().clone())
            }
            Argument::Fixed(term) | Argument::Open(term) => term.clone(),
        };
        let args: Vec<Term> = arguments.iter().zip(&theorem.vars).zip(OPEN..).map(choose).collect();
        let [premise, claim] =
            [&theorem.premise, &theorem.claim].map(|formula| formula.substitute(&[], &pairs(&theorem.vars, &args)));
        let open = defaults.iter().map(|(open, _)| open.clone()).collect();
        Rule { hint: Hint { lemma: None, args, premise, claim }, open, defaults }
    }

    /// Its arguments may be patterns, such as `Positive n`.
    fn lemma(index: usize, theorem: &Theorem) -> Rule {
        let vars = variables(&theorem.vars);
        let open: Vec<Term> = vars.iter().zip(OPEN..).map(|(var, id)| Term::var(id, "", var.sort().clone())).collect();
        let (premise, claim, renaming) = (theorem.premise.clone(), theorem.claim.clone(), pairs(&vars, &open));
        let hint = Hint { lemma: Some(index), args: theorem.vars.clone(), premise, claim };
        Rule { hint: hint.map(|term| term.substitute(&[], &renaming)), open, defaults: Vec::new() }
    }

    /// The call that a match makes, if it and the defaults leave nothing open.
    pub fn instance(&self, found: &Match) -> Option<Hint> {
        let mut found = found.clone();
        for open in &self.open {
            if found.image(open).is_none() {
                found = found.with(open, &self.defaults.iter().find(|(var, _)| var == open)?.1)?;
            }
        }
        // A proof calls itself at its own types.
        let hint = self.hint.map(|term| found.apply(term));
        let same_sorts = hint.args.iter().zip(&self.hint.args).all(|(arg, param)| arg.sort() == param.sort());
        (same_sorts || hint.lemma.is_some()).then_some(hint)
    }

    /// Its instances that extend `start`, in which some of the triggers are among `terms`.
    pub fn instances(&self, start: Match, triggers: &[Term], terms: &[Term]) -> Vec<Hint> {
        let binds = |found: &Match, trigger: &Term| {
            first(trigger, &|part| is_open(part) && found.image(part).is_none()).is_some()
        };
        // A hypothesis is for the terms that mention what has become smaller: in the case `x : xs`, that for
        // `onto xs acc == reverse xs ++ acc` is for each `onto xs _`.
        let is_anchored = |trigger: &Term| variables([trigger]).iter().any(|var| !is_open(var));
        let has_anchor = triggers.iter().any(|trigger| is_anchored(trigger) && binds(&start, trigger));
        let is_started = !start.terms.is_empty();
        let can_start = |trigger: &Term| !has_anchor || is_anchored(trigger);
        let (mut partial, mut complete, mut next) = (vec![start], Vec::new(), 0);
        while let Some(found) = partial.get(next).cloned() {
            let before = partial.len();
            for trigger in triggers.iter().filter(|trigger| binds(&found, trigger) && (next > 0 || can_start(trigger)))
            {
                let flipped = sides(trigger).map(|(left, right)| right.equals(left));
                let each = [trigger].into_iter().chain(&flipped);
                let fitting = || terms.iter().filter(|term| term.is_var() || !trigger.is_var());
                partial.extend(each.flat_map(|trigger| fitting().filter_map(|term| found.with(trigger, term))));
                partial.truncate(before.max(MOST_MATCHES * 4));
            }
            if (next > 0 || is_started) && (partial.len() == before || !self.defaults.is_empty()) {
                complete.extend(self.instance(&found));
            }
            next += 1;
        }
        distinct(complete).into_iter().take(MOST_MATCHES).collect()
    }
}

/// What the premises of a formula say that its open variables are.
pub fn solutions(formula: &Term) -> Match {
    let premises = conjuncts(&formula.not());
    let equations = premises.iter().filter_map(sides).flat_map(|(left, right)| [(left, right), (right, left)]);
    let solved = equations.filter(|(open, value)| is_open(open) && first(value, &is_open).is_none());
    solved.fold(Match::default(), |found, (open, value)| found.with(open, value).unwrap_or(found))
}

/// The largest terms of a formula that matching should look for.
pub fn triggers(formula: &Term) -> Vec<Term> {
    let (mut found, mut seen, mut stack) = (Vec::new(), FxHashSet::default(), vec![formula]);
    let has_own_variables = |side: &Term| side.is_var() || is_built(side) && !side.args().is_empty();
    while let Some(term) = stack.pop() {
        if !term.has_calls() || !seen.insert(term) {
            continue;
        }
        let is_whole = matches!(term.op(), Op::Call(..) | Op::Apply);
        let compares = matches!(term.op(), Op::Eq | Op::Le | Op::Lt) && !is_connective(term);
        found.extend((is_whole || compares && term.args().iter().any(has_own_variables)).then(|| term.clone()));
        stack.extend(term.args().iter().rev().filter(|_| !is_whole));
    }
    found
}

/// Only the triggers that say most, for when every instance is used. `isHeap a && isHeap b => isHeap (merge a b)` is
/// then for each `merge`, and not for each two heaps. A variable that none of them has stands for any variable.
fn fullest(formula: &Term) -> Vec<Term> {
    let equations = subterms(formula)
        .into_iter()
        .filter(|part| sides(part).is_some_and(|(one, other)| is_open(one) && is_open(other)));
    let all: Vec<Term> = triggers(formula).into_iter().chain(equations).collect();
    let covers = |one: &Term, other: &Term| variables([other]).iter().all(|var| one.mentions(var));
    let outdoes = |one: &Term, other: &Term| covers(one, other) && (!covers(other, one) || weight(one) > weight(other));
    let kept: Vec<Term> =
        all.iter().filter(|trigger| !all.iter().any(|other| outdoes(other, trigger))).cloned().collect();
    let loose = variables([formula]).into_iter().filter(|var| !kept.iter().any(|trigger| trigger.mentions(var)));
    kept.iter().cloned().chain(loose).collect()
}

/// One direction of a lemma's equation.
pub struct Rewrite {
    pub rule: Rc<Rule>,
    pub from: Term,
    pub to: Term,
    /// Whether every instance goes down in the order of terms, or none does. Otherwise it depends.
    pub descends: Option<bool>,
}

/// The lemmas that a proof may use.
#[derive(Default)]
pub struct Rules {
    rewrites: FxHashMap<Option<FnId>, Vec<Rewrite>>,
    /// Those that are no plain equation, with their triggers.
    pub clauses: Vec<(Rc<Rule>, Vec<Term>)>,
}

impl Rules {
    pub fn add(&mut self, functions: &Functions, index: usize, theorem: &Theorem) {
        let rule = Rc::new(Rule::lemma(index, theorem));
        let statement = Normaliser::new(functions, None).normal(&rule.hint.statement()).0;
        let (mut is_clause, is_measured) = (false, functions.first_invented.is_some());
        for part in conjuncts(&statement) {
            let (atom, holds) = part.literal();
            let (left, right) = match sides(atom) {
                Some((left, right)) if holds => (left.clone(), right.clone()),
                _ => (atom.clone(), Term::bool(holds)),
            };
            let mut rewrites = false;
            let flipped = sides(&left).map(|(one, other)| (other.equals(one), right.clone()));
            for (from, to) in [(left.clone(), right.clone()), (right, left)].into_iter().chain(flipped) {
                let matched = variables([&from]);
                if !from.has_calls()
                    || is_connective(&from)
                    || is_built(&from)
                    // `0 <= size n` would simplify its own instances away, and the solver needs them.
                    || is_measured && !is_call(&from)
                    || !rule.open.iter().all(|var| matched.contains(var))
                {
                    continue;
                }
                let descends = match functions.is_greater(&from, &to, true) {
                    true => Some(true),
                    false => functions.is_greater(&to, &from, true).then_some(false),
                };
                rewrites |= descends != Some(false) && function_of(&from).is_some();
                self.rewrites.entry(function_of(&from)).or_default().push(Rewrite {
                    rule: rule.clone(),
                    from,
                    to,
                    descends,
                });
            }
            is_clause |= !rewrites;
        }
        if is_clause {
            self.clauses.push((rule, if is_measured { fullest(&statement) } else { triggers(&statement) }));
        }
    }

    /// Whether a rule that is known to lead down applies inside the term.
    pub fn reduces(&self, term: &Term) -> bool {
        first(term, &|part| self.matching(part).any(|(rewrite, _)| rewrite.descends == Some(true))).is_some()
    }

    /// Whether some rule has a use for these terms.
    pub fn apply_to(&self, terms: &[Term]) -> bool {
        terms.iter().any(|term| self.matching(term).next().is_some())
            || self.clauses.iter().any(|(rule, triggers)| !rule.instances(Match::default(), triggers, terms).is_empty())
    }

    /// Each rewrite that matches the term, with its match.
    pub fn matching<'r>(&'r self, term: &'r Term) -> impl Iterator<Item = (&'r Rewrite, Match)> {
        let candidates = self.rewrites.get(&function_of(term)).into_iter().flatten();
        candidates.filter_map(|rewrite| Some((rewrite, Match::default().with(&rewrite.from, term)?)))
    }
}
