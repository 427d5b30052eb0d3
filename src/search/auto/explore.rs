//! Theory exploration: terms are enumerated and run on samples, to find those that equal a given term
//! and the conditions under which a formula holds.

use super::functions::{Functions, function_of};
use super::generalise::Clause;
use super::terms::{ENUMERATED, distinct, pairs, sides, subterms, variables};
use super::testing::{TRUE, Tester, Value, size_in};
use crate::logic::{Numeric, Op, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

const SAMPLES: usize = 64;
const MOST_OPERATIONS: usize = 24;
const KEPT_PER_OPERATION: usize = 300;
const TRIED_PER_OPERATION: usize = 8_000;
const MOST_EQUATIONS: usize = 24;
const RANK_SLACK: u32 = 1;
/// On how many samples a condition must hold to be believed.
const LEAST_SUPPORT: u32 = 6;

type Values = [Option<Value>; SAMPLES];

struct Entry {
    term: Term,
    values: Values,
}

/// How far to look. It is the largest weight of the terms that are kept; others are one more function on top of those.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reach {
    Near = 1,
    Far = 2,
}

/// Terms over some variables, by weight. No two agree on all samples.
struct Bank {
    vars: Vec<Term>,
    operations: Vec<Term>,
    levels: Vec<Vec<Entry>>,
}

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

fn mask(values: &Values, test: impl Fn(usize, Option<Value>) -> bool) -> u64 {
    values.iter().enumerate().fold(0, |bits, (index, value)| bits | u64::from(test(index, *value)) << index)
}

impl<'a> Explorer<'a> {
    pub fn new(functions: &'a Functions<'a>, goal: &Term, can_name: &dyn Fn(&Term) -> bool) -> Self {
        let (mut operations, mut work, mut next) = (Vec::<Term>::new(), vec![goal.clone()], 0);
        while let Some(term) = work.get(next).filter(|_| operations.len() < MOST_OPERATIONS).cloned() {
            next += 1;
            for part in subterms(&term)
                .into_iter()
                .filter(|part| matches!(part.op(), Op::Call(..) | Op::Add | Op::Mul | Op::Apply))
            {
                let operation =
                    generic(part.op().clone(), part.args().iter().map(|arg| arg.sort().clone()), part.sort());
                if !operations.contains(&operation) {
                    work.extend(functions.unfolded(&operation));
                    operations.push(operation);
                }
            }
        }
        let values = distinct(
            operations
                .iter()
                .flat_map(|own| own.args().iter().chain([own]))
                .map(|own| Term::var(0, "", own.sort().clone())),
        );
        operations.extend(values.iter().flat_map(|value| functions.patterns(value, ENUMERATED)));
        for value in values.iter().filter(|value| value.sort().numeric() != Numeric::No) {
            operations.extend([0, 1].map(|number| Term::number(number, value.sort().clone())));
            operations.push(generic(Op::Le, [value.sort().clone(), value.sort().clone()], &Sort::bool()));
        }
        operations.retain(|own| can_name(own) && !(own.has_calls() && own.args().is_empty()));
        Explorer { functions, operations, sorts: Vec::new(), banks: FxHashMap::default() }
    }

    /// The terms that could stand beside this one, and the names that its variables have among them.
    fn bank(&mut self, tester: &mut Tester, term: &Term, reach: Reach) -> Option<(Rc<Bank>, Vec<Term>)> {
        let mut own = variables([term]);
        self.sorts = distinct(self.sorts.iter().chain(own.iter().map(Term::sort)).cloned());
        own.sort_by_key(|var| self.sorts.iter().position(|sort| sort == var.sort()));
        let vars: Vec<Term> =
            own.iter().zip(ENUMERATED..).map(|(var, id)| Term::var(id, "", var.sort().clone())).collect();
        // A term is explained by simpler functions, not by those that it explains.
        let rank = self.functions.rank(term) + RANK_SLACK;
        let is_low = |own: &&Term| function_of(own).is_none_or(|id| self.functions.standing(id).rank <= rank);
        let key = (vars, self.operations.iter().filter(is_low).cloned().collect(), reach);
        if let Some(bank) = self.banks.get(&key) {
            return Some((bank.clone(), own));
        }
        let bank = Rc::new(Bank::new(tester, key.0.clone(), key.1.clone(), reach)?);
        self.banks.insert(key, bank.clone());
        Some((bank, own))
    }

    pub fn forget(&mut self) {
        self.banks.clear();
    }

    /// The terms of this weight that equal the given one on the samples.
    pub fn others(&mut self, tester: &mut Tester, term: &Term, reach: Reach, weight: usize) -> Vec<Term> {
        let Some((bank, own)) = self.bank(tester, term, reach) else { return Vec::new() };
        let Some(values) = evaluate(tester, term, &own) else { return Vec::new() };
        let mut operations: Vec<Term> =
            bank.operations.iter().filter(|own| own.sort() == term.sort()).cloned().collect();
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
        for operation in operations.iter().filter(|own| *own.op() != Op::Eq || weight == 1) {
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
        found.iter().map(|other| other.substitute(&[], &pairs(&bank.vars, &own))).collect()
    }

    /// The conditions under which the samples always meet the formula, those that hold most often first.
    pub fn premises(&mut self, tester: &mut Tester, formula: &Term) -> Vec<Term> {
        let Some((bank, own)) = self.bank(tester, formula, Reach::Far) else { return Vec::new() };
        let Some(values) = evaluate(tester, formula, &own) else { return Vec::new() };
        let found = premises(&bank.conditions(), mask(&values, |_, value| value == Some(TRUE)), 0);
        found.into_iter().map(|premise| premise.substitute(&[], &pairs(&bank.vars, &own))).collect()
    }

    /// Equations between the term and a simple one that hold under a simple condition.
    pub fn conditional_equations(&mut self, tester: &mut Tester, term: &Term, reach: Reach) -> Vec<Clause> {
        let Some((bank, own)) = self.bank(tester, term, reach) else { return Vec::new() };
        let Some(values) = evaluate(tester, term, &own) else { return Vec::new() };
        let renamed = |other: &Term| other.substitute(&[], &pairs(&bank.vars, &own));
        let mut others: Vec<(Term, u64)> = Vec::new();
        if term.sort().is_bool() {
            others.extend(
                [true, false].map(|holds| (Term::bool(holds), mask(&values, |_, own| (own == Some(TRUE)) == holds))),
            );
        }
        for entry in
            bank.levels[..2].iter().flatten().filter(|entry| entry.term.sort() == term.sort() && !term.sort().is_bool())
        {
            others.push((renamed(&entry.term), mask(&values, |index, value| value == entry.values[index])));
        }
        others.retain(|(_, agreeing)| *agreeing != u64::MAX);
        others.sort_by_key(|(_, agreeing)| agreeing.count_zeros());
        // Most other equations say that a value is a constant, which is a case to distinguish and no premise for a lemma.
        let mut conditions = bank.conditions();
        conditions.retain(|(own, _)| {
            sides(own).is_none_or(|(left, right)| {
                left.op() == right.op()
                    && left.args().iter().all(|arg| arg.is_var() && !right.mentions(arg))
                    && right.args().iter().all(Term::is_var)
            })
        });
        let clauses = others.into_iter().take(3).filter_map(|(other, agreeing)| {
            let conclusion = term.equals(&other);
            let premises =
                premises(&conditions, agreeing, if term.sort().is_bool() { 0 } else { agreeing.count_ones() * 2 / 3 });
            let premise = premises.iter().map(renamed).find(|own| *own != conclusion && !own.mentions(term))?;
            Some(vec![premise, conclusion.not()])
        });
        clauses.collect()
    }
}

/// The term on each sample, unless it takes too long or seldom has a value.
fn evaluate(tester: &mut Tester, term: &Term, vars: &[Term]) -> Option<Values> {
    let columns = tester.columns(vars)?;
    tabulate(tester, |tester, index| tester.run(term, vars, &columns, index))
}

fn tabulate(tester: &mut Tester, mut value: impl FnMut(&mut Tester, usize) -> Option<Value>) -> Option<Values> {
    let (mut values, before) = ([None; SAMPLES], tester.exhausted);
    for (index, place) in values.iter_mut().enumerate() {
        *place = value(tester, index);
        (tester.exhausted < before + 5).then_some(())?;
    }
    (values.iter().flatten().count() > SAMPLES / 4).then_some(values)
}

fn apply(tester: &mut Tester, operation: &Term, args: &[&Entry], sample: usize) -> Option<Value> {
    tester.run_on(operation, operation.args(), args.iter().map(|arg| arg.values[sample]))
}

fn on(operation: &Term, args: &[&Entry]) -> Term {
    operation.with_args(args.iter().map(|arg| arg.term.clone()).collect())
}

impl Bank {
    fn new(tester: &mut Tester, vars: Vec<Term>, operations: Vec<Term>, reach: Reach) -> Option<Bank> {
        let atoms = vars.iter().map(|var| Some(Entry { term: var.clone(), values: evaluate(tester, var, &vars)? }));
        let levels = vec![atoms.collect::<Option<Vec<_>>>()?];
        let mut seen: FxHashSet<_> = levels[0].iter().map(|entry| (entry.term.sort().clone(), entry.values)).collect();
        let mut bank = Bank { vars, operations, levels };
        for weight in 0..=reach as usize {
            let mut level = Vec::new();
            for operation in &bank.operations {
                let before = tester.exhausted;
                for args in bank.arguments(operation, weight, KEPT_PER_OPERATION) {
                    let values = tabulate(tester, |tester, index| apply(tester, operation, &args, index));
                    let values = values.filter(|values| seen.insert((operation.sort().clone(), *values)));
                    level.extend(values.map(|values| Entry { term: on(operation, &args), values }));
                    if tester.exhausted > before + 30 {
                        break;
                    }
                }
            }
            bank.levels.resize_with(weight + 1, Vec::new);
            bank.levels[weight].extend(level);
        }
        Some(bank)
    }

    /// The arguments that give the operation this weight.
    fn arguments(&self, operation: &Term, weight: usize, limit: usize) -> Vec<Vec<&Entry>> {
        let mut all = Vec::new();
        if let Some(rest) = weight.checked_sub(usize::from(!operation.args().is_empty())) {
            self.choose(operation.args(), rest, &mut Vec::new(), &mut all, limit);
        }
        all
    }

    fn choose<'b>(
        &'b self,
        params: &[Term],
        weight: usize,
        chosen: &mut Vec<&'b Entry>,
        all: &mut Vec<Vec<&'b Entry>>,
        limit: usize,
    ) {
        let Some((param, rest)) = params.split_first() else {
            return all.extend((weight == 0).then(|| chosen.clone()));
        };
        // Even shares first: the limit then cuts off the least likely.
        let mut shares: Vec<usize> =
            (if rest.is_empty() { weight } else { 0 }..=weight.min(self.levels.len() - 1)).collect();
        shares.sort_by_key(|share| (share * params.len()).abs_diff(weight));
        for share in shares {
            for entry in self.levels[share].iter().filter(|entry| entry.term.sort() == param.sort()) {
                if all.len() >= limit {
                    return;
                }
                chosen.push(entry);
                self.choose(rest, weight - share, chosen, all, limit);
                chosen.pop();
            }
        }
    }

    /// The simple formulas, each with the samples on which it holds.
    fn conditions(&self) -> Vec<(Term, u64)> {
        let mut atoms = Vec::new();
        for (weight, entry) in
            self.levels.iter().enumerate().flat_map(|(weight, own)| own.iter().map(move |own| (weight, own)))
        {
            if entry.term.sort().is_bool() {
                atoms.push((entry.term.clone(), mask(&entry.values, |_, value| value == Some(TRUE))));
                atoms.push((entry.term.not(), mask(&entry.values, |_, value| value.is_some_and(|own| own != TRUE))));
                continue;
            }
            let smaller = self.levels[..=weight.min(2 - weight)].iter().flatten();
            for other in smaller.filter(|other| other.term.sort() == entry.term.sort() && other.term != entry.term) {
                let equal = mask(&entry.values, |index, value| value == other.values[index]);
                if weight == 0 && other.term.is_var() && entry.term.is_var() {
                    atoms.push((entry.term.equals(&other.term).not(), !equal));
                } else if !entry.term.is_var() && !other.term.is_var() && entry.term.has_calls() {
                    atoms.push((entry.term.equals(&other.term), equal));
                }
            }
        }
        atoms
    }
}

/// The conditions that hold only on these samples, and on at least so many.
fn premises(conditions: &[(Term, u64)], holds: u64, least: u32) -> Vec<Term> {
    let is_fit = |own: u64| own & !holds == 0 && own.count_ones() >= least.max(LEAST_SUPPORT);
    let mut found: Vec<_> = conditions.iter().filter(|(_, own)| is_fit(*own)).collect();
    found.sort_by_key(|(_, own)| own.count_zeros());
    found.into_iter().take(6).map(|(premise, _)| premise.clone()).collect()
}
