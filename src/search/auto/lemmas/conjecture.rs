//! Conjectures from theory exploration, and the form that all conjectures are kept in.

use super::bank::Reach;
use super::explore::Explorer;
use super::generalise::{Clause, cancelled, generalisations, widened, without_repeats};
use crate::logic::{Numeric, Op, Term};
use crate::search::auto::Prover;
use crate::search::auto::functions::Functions;
use crate::search::auto::simplify::context::{Context, Fact, Role, Using};
use crate::search::auto::simplify::normal::Normaliser;
use crate::search::auto::simplify::rule::Rules;
use crate::search::auto::terms::{
    canonical, conjuncts, distinct, first, is_built, is_call, is_inspection, occurrences, replace, sides, variables,
    weight,
};
use crate::search::auto::testing::tester::{FEW, MANY, Tester};
use crate::verify::Theorem;

/// Of the equations for a term that do not simplify it, how many are kept.
const MOST_REARRANGEMENTS: usize = 3;
/// The work of simplifying one conjecture.
const SIMPLIFYING: u64 = 4_000;

pub struct Conjecturer<'a> {
    functions: &'a Functions<'a>,
    pub explorer: Explorer<'a>,
    /// The equations that have passed their tests, proved or not.
    pub believed: Rules,
}

/// Whether rewriting removes the term. For the simplest terms that must not depend on the order of their variables:
/// `plus y x` is still explored although commutativity turns it into `plus x y`.
pub fn is_reduced(functions: &Functions, rules: &Rules, term: &Term) -> bool {
    let is_basic = weight(term) <= 2 && variables([term]).iter().all(|var| occurrences(term, var) == 1);
    rules.reduces(term) || Normaliser::new(functions, Some(rules).filter(|_| !is_basic)).normal(term).0 != *term
}

impl<'a> Conjecturer<'a> {
    pub fn new(functions: &'a Functions<'a>, explorer: Explorer<'a>) -> Self {
        Conjecturer { functions, explorer, believed: Rules::default() }
    }

    /// The equation that simplifies the term most, or else those that say something new of it.
    pub fn equations(&mut self, tester: &mut Tester, term: &Term, reach: Reach) -> Vec<Clause> {
        let (functions, mut plain) = (self.functions, Normaliser::new(self.functions, None));
        let mut rearranged = Vec::new();
        for weight in if reach == Reach::Near { 0..=3 } else { 3..=4 } {
            let all = self.explorer.others(tester, term, reach, weight).into_iter().map(|other| plain.normal(&other).0);
            let mut all = distinct(all.filter(|other| !other.mentions(term)));
            all.sort_by_key(|other| !functions.is_greater(term, other, true));
            all.truncate(8);
            all.retain(|other| tester.excludes(&[term.equals(other).not()], FEW));
            let simpler = all.iter().filter(|other| functions.is_greater(term, other, true));
            let least = |best, other| if functions.is_greater(best, other, false) { other } else { best };
            if let Some(simplest) = simpler.reduce(least) {
                return vec![self.believe(term.equals(simplest))];
            } else if rearranged.is_empty() && !matches!(term.op(), Op::Le | Op::Lt) {
                rearranged = all;
            }
        }
        let new = rearranged.iter().map(|other| term.equals(other)).filter_map(|claim| {
            let is_new = !Normaliser::new(functions, Some(&self.believed)).normal(&claim).0.is_true();
            is_new.then(|| self.believe(claim))
        });
        new.take(MOST_REARRANGEMENTS).collect()
    }

    /// For a term without an equation: one that chooses between two results, or else those with a premise.
    pub fn conditional_equations(&mut self, tester: &mut Tester, term: &Term, reach: Reach) -> Vec<Clause> {
        let mut plain = Normaliser::new(self.functions, None);
        let choices = if is_call(term) { self.explorer.choices(tester, term, reach) } else { Vec::new() };
        let mut simpler = choices
            .iter()
            .map(|choice| plain.normal(choice).0)
            .filter(|choice| self.functions.is_greater(term, choice, true));
        if let Some(choice) = simpler.find(|choice| tester.excludes(&[term.equals(choice).not()], MANY)) {
            return vec![self.believe(term.equals(&choice))];
        }
        // Premises are a long shot, except between plain predicates.
        let is_worth = reach == Reach::Far || term.sort().is_bool() && first(term, &is_built).is_none();
        if is_worth { self.explorer.conditional_equations(tester, term, reach) } else { Vec::new() }
    }

    /// The closest simple terms above and below a number.
    pub fn bounds(&mut self, tester: &mut Tester, term: &Term) -> Vec<Clause> {
        let is_number = is_call(term) && term.sort().numeric() != Numeric::No;
        let both = if is_number { self.explorer.bounds(tester, term) } else { Default::default() };
        let closest =
            |claims: Vec<Term>| claims.iter().map(|claim| vec![claim.not()]).find(|claim| tester.excludes(claim, FEW));
        both.into_iter().filter_map(closest).collect()
    }

    fn believe(&mut self, claim: Term) -> Clause {
        let clause = conjuncts(&claim.not());
        self.believed.add(self.functions, 0, &Theorem { vars: variables([&claim]), premise: Term::bool(true), claim });
        clause
    }

    /// A generalisation of the conclusion under a premise, and that the premise holds here.
    pub fn repairs(&mut self, tester: &mut Tester, clause: &Clause) -> Vec<Clause> {
        let clause = cancelled(clause.clone(), &mut |clause| tester.excludes(clause, FEW));
        let Some((denial, context)) = clause.split_last() else { return Vec::new() };
        let (conclusion, meanings) = without_repeats(&denial.not());
        if meanings.is_empty() || variables([&conclusion]).len() > 5 || tester.excludes(&[conclusion.not()], FEW) {
            return Vec::new();
        }
        for premise in self.explorer.premises(tester, &conclusion) {
            let lemma = vec![premise.clone(), conclusion.not()];
            let here = meanings.iter().rev().fold(premise, |term, (var, part)| replace(&term, var, part));
            let use_here = [context, &conjuncts(&here.not())].concat();
            if tester.excludes(&lemma, MANY) && tester.excludes(&use_here, FEW) {
                let lemma = widened(lemma, &mut |clause| tester.excludes(clause, MANY));
                return [vec![lemma], generalisations(tester, &use_here)].concat();
            }
        }
        Vec::new()
    }
}

impl Prover<'_, '_> {
    /// The facts, simplified; or none if they contradict each other.
    pub fn simplified(&self, using: Using, clause: &[Term]) -> Option<Clause> {
        let facts: Vec<Fact> = clause.iter().map(|fact| Fact::new(fact.clone(), Role::Goal)).collect();
        self.meter.allow(Some(SIMPLIFYING));
        let mut facts = Context::new(self.functions, using, &facts, &self.meter).map(|context| context.terms());
        self.meter.allow(None);
        facts.iter_mut().for_each(|facts| facts.sort_by_key(|fact| !fact.literal().1));
        facts.ok().map(|facts| canonical(&facts))
    }

    /// Whether the lemmas simplify the conjecture away, and it would not simplify more than they do.
    pub fn knows(&self, clause: &Clause) -> bool {
        let Prover { functions, rules, .. } = self;
        let adds_power = |(left, right)| functions.is_greater(left, right, true) && !is_reduced(functions, rules, left);
        let is_rewrite =
            matches!(&clause[..], [denial] if !denial.literal().1 && sides(denial.literal().0).is_some_and(adds_power));
        !is_rewrite && self.simplified(Using::Lemmas(rules), clause).is_none()
    }

    /// What the clause says, with the preconditions of its calls as the premise.
    pub fn theorem(&mut self, clause: &Clause) -> Theorem {
        let mut premises: Vec<Term> = Vec::new();
        for needed in distinct(clause.iter().flat_map(|fact| self.functions.preconditions(fact))) {
            if self.can_write(&needed) && !self.tester.excludes(&[premises.as_slice(), &[needed.not()]].concat(), FEW) {
                premises.push(needed);
            }
        }
        let claim = Term::or(clause.iter().filter(|fact| !premises.contains(fact)).map(Term::not));
        Theorem { vars: variables(clause), premise: Term::and(premises), claim }
    }

    /// Only a lambda may take apart a value with several constructors. Elsewhere a proof has cases for that.
    pub fn can_write(&self, term: &Term) -> bool {
        let mut can = true;
        term.walk(&mut |part| can &= self.can_name(part) || !part.is_closed() && is_inspection(part));
        can
    }
}
