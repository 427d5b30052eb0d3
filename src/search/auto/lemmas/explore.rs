//! Theory exploration: terms are enumerated and run on samples, to find those that equal a given term
//! and the conditions under which a formula holds.

use super::bank::{Bank, Entry, Reach, SAMPLES, Values, apply, evaluate, mask, on};
use super::generalise::Clause;
use crate::logic::{Numeric, Op, Sort, Term};
use crate::search::auto::functions::{Functions, function_of};
use crate::search::auto::terms::{ENUMERATED, distinct, is_connective, pairs, sides, subterms, variables};
use crate::search::auto::testing::collections::is_on_collections;
use crate::search::auto::testing::samples::size_in;
use crate::search::auto::testing::tester::{TRUE, Tester};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const MOST_OPERATIONS: usize = 24;
const TRIED_PER_OPERATION: usize = 8_000;
const MOST_EQUATIONS: usize = 24;
const MOST_CHOICES: usize = 4;
const RANK_SLACK: u32 = 1;
/// On how many samples a condition must hold to be believed.
const LEAST_SUPPORT: u32 = 6;

pub struct Explorer<'a> {
    functions: &'a Functions<'a>,
    /// Each function and constructor that the goal involves, on variables.
    pub operations: Vec<Term>,
    sorts: Vec<Sort>,
    banks: FxHashMap<(Vec<Term>, Vec<Term>, Reach), Rc<Bank>>,
}

fn generic(op: Op, params: impl IntoIterator<Item = Sort>, result: &Sort) -> Term {
    Term::new(
        op,
        params.into_iter().zip(ENUMERATED..).map(|(sort, id)| Term::var(id, "", sort)).collect(),
        result.clone(),
    )
}

impl<'a> Explorer<'a> {
    pub fn new(functions: &'a Functions<'a>, goal: &Term, can_name: &dyn Fn(&Term) -> bool) -> Self {
        let (mut operations, mut work, mut next) = (Vec::<Term>::new(), vec![goal.clone()], 0);
        while let Some(term) = work.get(next).filter(|_| operations.len() < MOST_OPERATIONS).cloned() {
            next += 1;
            for part in subterms(&term).into_iter().filter(|part| {
                matches!(part.op(), Op::Call(..) | Op::Add | Op::Mul | Op::Apply) || is_on_collections(part)
            }) {
                let operation =
                    generic(part.op().clone(), part.args().iter().map(|arg| arg.sort().clone()), part.sort());
                if !operations.contains(&operation) {
                    work.extend(functions.saturated(&operation));
                    operations.push(operation);
                }
            }
        }
        let values = distinct(
            operations
                .iter()
                .flat_map(|operation| operation.args().iter().chain([operation]))
                .map(|value| Term::var(0, "", value.sort().clone())),
        );
        operations.extend(values.iter().flat_map(|value| functions.patterns(value, ENUMERATED)));
        for value in values.iter().filter(|value| value.sort().numeric() != Numeric::No) {
            operations.extend([0, 1].map(|number| Term::number(number, value.sort().clone())));
            operations.push(generic(Op::Le, [value.sort().clone(), value.sort().clone()], &Sort::bool()));
        }
        operations.retain(|operation| can_name(operation) && !(operation.has_calls() && operation.args().is_empty()));
        Explorer { functions, operations, sorts: Vec::new(), banks: FxHashMap::default() }
    }

    /// The terms that could stand beside this one, and the names that its variables have among them.
    fn bank(&mut self, tester: &mut Tester, term: &Term, reach: Reach) -> Option<(Rc<Bank>, Vec<Term>)> {
        let mut inputs = variables([term]);
        self.sorts = distinct(self.sorts.iter().chain(inputs.iter().map(Term::sort)).cloned());
        inputs.sort_by_key(|var| self.sorts.iter().position(|sort| sort == var.sort()));
        let vars: Vec<Term> =
            inputs.iter().zip(ENUMERATED..).map(|(var, id)| Term::var(id, "", var.sort().clone())).collect();
        // A term is explained by simpler functions, not by those that it explains.
        let rank = self.functions.rank(term) + RANK_SLACK;
        let is_low =
            |operation: &&Term| function_of(operation).is_none_or(|id| self.functions.standing(id).rank <= rank);
        let key = (vars, self.operations.iter().filter(is_low).cloned().collect(), reach);
        if let Some(bank) = self.banks.get(&key) {
            return Some((bank.clone(), inputs));
        }
        let bank = Rc::new(Bank::new(tester, key.0.clone(), key.1.clone(), reach)?);
        self.banks.insert(key, bank.clone());
        Some((bank, inputs))
    }

    pub fn forget(&mut self) {
        self.banks.clear();
    }

    /// The terms of this weight that equal the given one on the samples.
    pub fn others(&mut self, tester: &mut Tester, term: &Term, reach: Reach, weight: usize) -> Vec<Term> {
        let Some((bank, inputs)) = self.bank(tester, term, reach) else { return Vec::new() };
        let Some(values) = evaluate(tester, term, &inputs) else { return Vec::new() };
        let mut operations: Vec<Term> =
            bank.operations.iter().filter(|operation| operation.sort() == term.sort()).cloned().collect();
        if term.sort().is_bool() {
            let both = |op: Op, sort: &Sort| generic(op, [sort.clone(), sort.clone()], term.sort());
            operations.extend([Term::bool(true), Term::bool(false), generic(Op::Not, [Sort::bool()], term.sort())]);
            operations.extend([Op::And, Op::Or].map(|op| both(op, term.sort())));
            if let [left, right] = &bank.vars[..]
                && left.sort() == right.sort()
            {
                operations.push(both(Op::Eq, left.sort()));
            }
        }

        // Small samples that tell much apart come first.
        let mut order: Vec<usize> = (0..SAMPLES).filter(|&index| values[index].is_some()).collect();
        order.sort_by_cached_key(|&index| {
            (values.iter().filter(|other| **other == values[index]).count().max(8), size_in(index))
        });
        let same = bank.levels[0]
            .iter()
            .filter(|entry| weight == 0 && entry.term.is_var() && entry.term.sort() == term.sort());
        let same = same.filter(|entry| order.iter().all(|&index| entry.values[index] == values[index]));
        let mut found: Vec<Term> = same.map(|entry| entry.term.clone()).collect();
        for operation in operations.iter().filter(|operation| *operation.op() != Op::Eq || weight == 1) {
            let exhausted = tester.exhausted;
            for args in bank.arguments(operation, weight, TRIED_PER_OPERATION) {
                let mut unknown = 0;
                let agrees = order.iter().all(|&index| match apply(tester, operation, &args, index) {
                    None => {
                        unknown += 1;
                        unknown <= order.len() / 4
                    }
                    value => value == values[index],
                });
                found.extend(agrees.then(|| on(operation, &args)));
                if tester.exhausted > exhausted + 20 || found.len() >= MOST_EQUATIONS {
                    break;
                }
            }
        }
        found.iter().map(|other| other.substitute(&[], &pairs(&bank.vars, &inputs))).collect()
    }

    /// The conditions under which the samples always meet the formula, those that hold most often first.
    pub fn premises(&mut self, tester: &mut Tester, formula: &Term) -> Vec<Term> {
        let Some((bank, inputs)) = self.bank(tester, formula, Reach::Far) else { return Vec::new() };
        let Some(values) = evaluate(tester, formula, &inputs) else { return Vec::new() };
        let found = premises(&bank.conditions(), mask(&values, |_, value| value == Some(TRUE)), 0);
        found.into_iter().map(|premise| premise.substitute(&[], &pairs(&bank.vars, &inputs))).collect()
    }

    /// Terms of the form `if c then x else y`, with simple parts, that equal the given one on the samples.
    pub fn choices(&mut self, tester: &mut Tester, term: &Term, reach: Reach) -> Vec<Term> {
        let Some((bank, inputs)) = self.bank(tester, term, reach) else { return Vec::new() };
        let Some(values) = evaluate(tester, term, &inputs) else { return Vec::new() };
        let agreeing = |entry: &Entry| mask(&values, |index, value| value.is_none() || value == entry.values[index]);
        let entries = bank.levels.iter().flatten().filter(|entry| entry.term.sort() == term.sort());
        let mut others = constants(term, &values);
        others.extend(entries.map(|entry| (entry.term.clone(), agreeing(entry))));
        others.retain(|(_, agreeing)| *agreeing != u64::MAX && agreeing.count_ones() >= LEAST_SUPPORT);
        let on = |samples: u64| others.iter().find(|(_, agreeing)| samples & !agreeing == 0).map(|other| &other.0);
        let conditions = bank.conditions();
        tester.work += (conditions.len() * others.len() / 8) as u64;
        let simple = conditions.iter().filter(|(test, _)| !is_connective(test) || sides(&test.not()).is_some());
        let found = simple.filter_map(|(test, holds)| Some(test.ite(on(*holds)?, on(!holds)?)));
        found.take(MOST_CHOICES).map(|other| other.substitute(&[], &pairs(&bank.vars, &inputs))).collect()
    }

    /// Comparisons of a number with simple terms that hold on the samples: from above, and then from below.
    /// Those that are most often tight come first.
    pub fn bounds(&mut self, tester: &mut Tester, term: &Term) -> [Vec<Term>; 2] {
        let Some((bank, inputs)) = self.bank(tester, term, Reach::Near) else { return Default::default() };
        let Some(values) = evaluate(tester, term, &inputs) else { return Default::default() };
        [true, false].map(|is_upper| {
            let bound = |entry: &Entry| {
                let gaps = values.iter().zip(&entry.values).filter_map(|(value, other)| {
                    tester.number((*other)?)?.checked_sub(tester.number((*value)?)?)?.checked_mul(if is_upper {
                        1
                    } else {
                        -1
                    })
                });
                let gaps: Vec<i64> = gaps.collect();
                let other = entry.term.substitute(&[], &pairs(&bank.vars, &inputs));
                let claim =
                    Term::test(Op::Le, if is_upper { vec![term.clone(), other] } else { vec![other, term.clone()] });
                (gaps.iter().min() == Some(&0)).then(|| (gaps.iter().filter(|gap| **gap > 0).count(), claim))
            };
            let entries = bank.levels.iter().flatten().filter(|entry| entry.term.sort() == term.sort());
            let mut found: Vec<_> = entries.filter_map(bound).filter(|(loose, _)| *loose > 0).collect();
            found.sort_by_key(|(loose, _)| *loose);
            found.into_iter().take(MOST_CHOICES).map(|(_, claim)| claim).collect()
        })
    }

    /// Equations between the term and a simple one that hold under a simple condition.
    pub fn conditional_equations(&mut self, tester: &mut Tester, term: &Term, reach: Reach) -> Vec<Clause> {
        let Some((bank, inputs)) = self.bank(tester, term, reach) else { return Vec::new() };
        let Some(values) = evaluate(tester, term, &inputs) else { return Vec::new() };
        let renamed = |other: &Term| other.substitute(&[], &pairs(&bank.vars, &inputs));
        let mut others = constants(term, &values);
        for entry in
            bank.levels[..2].iter().flatten().filter(|entry| entry.term.sort() == term.sort() && !term.sort().is_bool())
        {
            others.push((renamed(&entry.term), mask(&values, |index, value| value == entry.values[index])));
        }
        others.retain(|(_, agreeing)| *agreeing != u64::MAX);
        others.sort_by_key(|(_, agreeing)| agreeing.count_zeros());
        // Of the equations, only those like `length xs == length ys` stay. Most others say that a value is a constant,
        // which is a case to distinguish and no premise for a lemma.
        let mut conditions = bank.conditions();
        conditions.retain(|(condition, _)| {
            sides(condition).is_none_or(|(left, right)| {
                left.op() == right.op()
                    && left.args().iter().all(|arg| arg.is_var() && !right.mentions(arg))
                    && right.args().iter().all(Term::is_var)
            })
        });
        let clauses = others.into_iter().take(3).filter_map(|(other, agreeing)| {
            let conclusion = term.equals(&other);
            let premises =
                premises(&conditions, agreeing, if term.sort().is_bool() { 0 } else { agreeing.count_ones() * 2 / 3 });
            let premise =
                premises.iter().map(renamed).find(|premise| *premise != conclusion && !premise.mentions(term))?;
            Some(vec![premise, conclusion.not()])
        });
        clauses.collect()
    }
}

/// For a formula, `True` and `False`, each with the samples on which it is that.
fn constants(term: &Term, values: &Values) -> Vec<(Term, u64)> {
    let agreeing = |holds| (Term::bool(holds), mask(values, |_, value| (value == Some(TRUE)) == holds));
    if term.sort().is_bool() { [true, false].map(agreeing).into() } else { Vec::new() }
}

/// The conditions that hold only on these samples, and on at least so many.
fn premises(conditions: &[(Term, u64)], holds: u64, least: u32) -> Vec<Term> {
    let is_fit = |samples: u64| samples & !holds == 0 && samples.count_ones() >= least.max(LEAST_SUPPORT);
    let mut found: Vec<_> = conditions.iter().filter(|(_, samples)| is_fit(*samples)).collect();
    found.sort_by_key(|(_, samples)| samples.count_zeros());
    found.into_iter().take(6).map(|(premise, _)| premise.clone()).collect()
}
