//! The small terms over some variables, each with its values on the same samples.

use crate::logic::Term;
use crate::search::auto::testing::tester::{TRUE, Tester, Value};
use rustc_hash::FxHashSet;

pub const SAMPLES: usize = 64;
const KEPT_PER_OPERATION: usize = 300;

pub type Values = [Option<Value>; SAMPLES];

pub struct Entry {
    pub term: Term,
    pub values: Values,
}

/// How far to look. It is the largest weight of the terms that are kept; others are one more function on top of those.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reach {
    Near = 1,
    Far = 2,
}

/// Terms over some variables, by weight. No two agree on all samples.
pub struct Bank {
    pub vars: Vec<Term>,
    pub operations: Vec<Term>,
    pub levels: Vec<Vec<Entry>>,
}

pub fn mask(values: &Values, test: impl Fn(usize, Option<Value>) -> bool) -> u64 {
    values.iter().enumerate().fold(0, |bits, (index, value)| bits | u64::from(test(index, *value)) << index)
}

/// The term on each sample, unless it takes too long or seldom has a value.
pub fn evaluate(tester: &mut Tester, term: &Term, vars: &[Term]) -> Option<Values> {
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

pub fn apply(tester: &mut Tester, operation: &Term, args: &[&Entry], sample: usize) -> Option<Value> {
    tester.run_on(operation, operation.args(), args.iter().map(|arg| arg.values[sample]))
}

pub fn on(operation: &Term, args: &[&Entry]) -> Term {
    operation.with_args(args.iter().map(|arg| arg.term.clone()).collect())
}

impl Bank {
    pub fn new(tester: &mut Tester, vars: Vec<Term>, operations: Vec<Term>, reach: Reach) -> Option<Bank> {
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
    pub fn arguments(&self, operation: &Term, weight: usize, limit: usize) -> Vec<Vec<&Entry>> {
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
    pub fn conditions(&self) -> Vec<(Term, u64)> {
        let mut atoms = Vec::new();
        for (weight, entry) in
            self.levels.iter().enumerate().flat_map(|(weight, level)| level.iter().map(move |entry| (weight, entry)))
        {
            if entry.term.sort().is_bool() {
                atoms.push((entry.term.clone(), mask(&entry.values, |_, value| value == Some(TRUE))));
                atoms
                    .push((entry.term.not(), mask(&entry.values, |_, value| value.is_some_and(|truth| truth != TRUE))));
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
