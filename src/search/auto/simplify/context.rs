//! Facts that should contradict each other, each simplified by the others.

use super::normal::{Normaliser, Waiting};
use super::rule::Rules;
use crate::logic::{Op, Term};
use crate::search::auto::functions::Functions;
use crate::search::auto::meter::Meter;
use crate::search::auto::proof::Why;
use crate::search::auto::terms::{conjuncts, first, is_built, is_connective, is_inspection, sides, subterms};

const MOST_PASSES: usize = 5;
const MOST_WORK: u64 = 100_000;

/// Where a fact is from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Case,
    /// A hypothesis or a lemma.
    Given,
    /// The theorem's premise, or the negation of its claim.
    Goal,
}

#[derive(Clone)]
pub struct Fact {
    pub term: Term,
    pub why: Why,
    pub role: Role,
}

impl Fact {
    pub fn new(term: Term, role: Role) -> Fact {
        Fact { term, why: Why::default(), role }
    }
}

/// What is used to simplify, besides definitions and cases.
#[derive(Clone, Copy)]
pub enum Using<'a> {
    Nothing,
    Lemmas(&'a Rules),
    /// Also every equation among the facts.
    Everything(&'a Rules),
}

pub struct Context<'a> {
    /// In the order of their roles.
    pub facts: Vec<Fact>,
    pub normaliser: Normaliser<'a>,
}

impl<'a> Context<'a> {
    /// The simplified facts, or why they contradict each other.
    pub fn new(functions: &'a Functions<'a>, using: Using<'a>, facts: &[Fact], meter: &Meter) -> Result<Self, Why> {
        let rules = match using {
            Using::Nothing => None,
            Using::Lemmas(rules) | Using::Everything(rules) => Some(rules),
        };
        let mut pending = facts.to_vec();
        pending.sort_by_key(|fact| fact.role);
        pending.reverse();
        // Each pass takes the facts in the opposite order of the one before.
        let mut pass = 0;
        loop {
            let mut this = Context { facts: Vec::new(), normaliser: Normaliser::new(functions, rules) };
            this.normaliser.limit = meter.left().min(MOST_WORK);
            let changed = this.take(functions, using, pending);
            meter.charge(std::mem::take(&mut this.normaliser.work));
            pass += 1;
            if !changed? && pass > 1 || pass == MOST_PASSES || this.facts.len() == 1 {
                if pass % 2 == 0 {
                    this.facts.reverse();
                }
                this.facts.iter().for_each(|fact| this.normaliser.revisit(&fact.term));
                return Ok(this);
            }
            pending = this.facts;
        }
    }

    /// Adds the facts, the last one first, and says whether any could be simplified.
    fn take(&mut self, functions: &Functions, using: Using, mut pending: Vec<Fact>) -> Result<bool, Why> {
        let mut changed = false;
        while let Some(fact) = pending.pop() {
            let (term, why) = self.normaliser.normal(&fact.term);
            changed |= term != fact.term;
            let (why, parts) = (fact.why.and(&why), conjuncts(&term));
            if term.is_false() {
                return Err(why);
            } else if parts.len() != 1 {
                pending.extend(parts.into_iter().rev().map(|term| Fact { term, why: why.clone(), role: fact.role }));
                continue;
            }
            let (atom, holds) = term.literal();
            match orient(functions, using, &term, fact.role) {
                Some((old, new)) => self.normaliser.assume(old, new, &why),
                None => self.normaliser.assume(atom, &Term::bool(holds), &why),
            }
            self.facts.push(Fact { term, why, role: fact.role });
        }
        Ok(changed)
    }

    /// The facts, but for those that only say what a variable stood for.
    pub fn terms(&self) -> Vec<Term> {
        let is_spent = |fact: &Fact| {
            let elsewhere =
                |var: &Term| self.facts.iter().any(|other| other.term != fact.term && other.term.mentions(var));
            let defines = |var: &Term, value: &Term| var.is_var() && !value.mentions(var) && !elsewhere(var);
            sides(&fact.term).is_some_and(|(left, right)| defines(left, right) || defines(right, left))
        };
        self.facts.iter().filter(|fact| !is_spent(fact)).map(|fact| fact.term.clone()).collect()
    }

    /// What the facts of these roles wait for: values whose constructors would let them go on, and formulas.
    pub fn awaited(&self, wanted: impl Fn(Role) -> bool, may_go_on: impl Fn(&Term) -> bool) -> Vec<Term> {
        let mut found = Vec::new();
        for fact in self.facts.iter().rev().filter(|fact| wanted(fact.role)) {
            for part in subterms(&fact.term).iter().rev() {
                let mut next = match part.op() {
                    _ if is_inspection(part) => Some(&part.args()[0]),
                    Op::Ite => Some(&part.args()[0]),
                    _ => self.waits_for(part).filter(|_| may_go_on(part)),
                };
                while let Some(term) = next.filter(|_| found.len() < 200) {
                    let term = if term.sort().is_bool() { first_atom(term) } else { term };
                    found.push(term.clone());
                    next = self.waits_for(term).filter(|_| may_go_on(term));
                }
            }
        }
        found
    }

    fn waits_for(&self, call: &Term) -> Option<&Term> {
        match self.normaliser.waiting.get(call)? {
            Waiting::For(term) => Some(term),
            Waiting::Idle(_) => None,
        }
    }

    /// A literal in a fact of this role that is none itself. It makes the fact say least, so its case is the likeliest to fail.
    pub fn undecided(&self, role: Role) -> Option<Term> {
        let is_definition =
            |formula: &Term| sides(formula).is_some_and(|(left, right)| left.is_var() || right.is_var());
        let mut formulas = self.facts.iter().rev().filter(|fact| fact.role == role).map(|fact| &fact.term);
        let formula = formulas.find(|formula| is_connective(formula.literal().0) && !is_definition(formula))?;
        let atom = first_atom(formula);
        Some(if formula.args().first() == Some(&atom.not()) { atom.not() } else { atom.clone() })
    }
}

fn first_atom(formula: &Term) -> &Term {
    if is_connective(formula) { first_atom(&formula.args()[0]) } else { formula }
}

/// The side of an equation that is to be replaced, and the side that replaces it.
fn orient<'t>(functions: &Functions, using: Using, equation: &'t Term, role: Role) -> Option<(&'t Term, &'t Term)> {
    let (left, right) = sides(equation)?;
    let everything = matches!(using, Using::Everything(_));
    if role == Role::Given && !everything && (left.has_calls() || right.has_calls()) {
        return None;
    }
    let is_value = |term: &Term| is_built(term) || term.as_number().is_some();
    let both = [(left, right), (right, left)].into_iter().filter(|(old, new)| !new.mentions(old) && !is_value(old));
    let preferred = both.clone().find(|(_, new)| is_value(new)).or(both.clone().find(|(old, _)| old.is_var()));
    let is_plain = |term: &Term| !is_connective(term) && first(term, &|part| *part.op() == Op::Ite).is_none();
    preferred.or(both.clone().find(|(old, new)| everything && is_plain(old) && functions.is_greater(old, new, false)))
}
