//! Candidate lemmas: generalisations of a goal that is stuck, and the equations that tests suggest of its functions.

use super::normal::{mentions, size, subterms, variables};
use super::testing::{Sample, Tester};
use crate::logic::{Definition, Op, Sort, Term};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

const SAMPLES: usize = 64;
const VARIABLES_EACH: usize = 3;

/// The formula with its variables renamed in their order, so that equal conjectures are one term.
pub fn canonical(formula: &Term) -> Term {
    let rename = |(index, var): (usize, Term)| (var.clone(), Term::var(1 << 55 | index as u64, "", var.sort().clone()));
    formula.substitute(&[], &variables(formula).into_iter().enumerate().map(rename).collect::<Vec<_>>())
}

fn occurrences(term: &Term, part: &Term) -> usize {
    if term == part { 1 } else { term.args().iter().map(|arg| occurrences(arg, part)).sum() }
}

/// The formula with calls that it repeats made variables, common contexts stripped and premises dropped. Small ones first.
pub fn generalisations(conditions: &Term, form: &Term) -> Vec<Term> {
    let mut found: IndexSet<Term> = [form.clone(), conditions.implies(form)].into();
    let mut next = 0;
    while let Some(formula) = found.get_index(next).filter(|_| found.len() < 40).cloned() {
        next += 1;
        match (formula.op(), formula.args()) {
            (Op::Eq, [left, right]) if left.op() == right.op() && left.args().len() == right.args().len() => {
                found.extend(
                    left.args()
                        .iter()
                        .zip(right.args())
                        .filter(|(a, b)| a.sort() == b.sort())
                        .map(|(a, b)| a.equals(b)),
                );
            }
            (Op::And, parts) => found.extend(parts.iter().cloned()),
            (Op::Or, parts) => found
                .extend(parts.iter().map(|dropped| Term::or(parts.iter().filter(|part| *part != dropped).cloned()))),
            _ => {}
        }
        for part in subterms(&formula)
            .into_iter()
            .filter(|part| matches!(part.op(), Op::Call(..) | Op::Construct(_) | Op::Apply))
        {
            if occurrences(&formula, &part) > 1 {
                let variable = Term::var(1 << 54 | found.len() as u64, "", part.sort().clone());
                found.insert(formula.substitute(&[], &[(part, variable)]));
            }
        }
    }
    let mut found: Vec<Term> = found.iter().filter(|formula| formula.has_calls()).map(canonical).collect();
    found.sort_by_key(size);
    found
}

/// Enumerates terms by size, building only on those that no smaller one equals on the samples.
pub struct Explorer {
    /// Each operation, on variables.
    operations: IndexSet<Term>,
    /// By size: each term, with its value on each sample.
    levels: Vec<Vec<(Term, Vec<Sample>)>>,
    classes: FxHashMap<(Sort, Vec<u64>), Term>,
    /// Each predicate, with the samples on which it holds.
    predicates: Vec<(Term, u64)>,
}

impl Explorer {
    pub fn new(tester: &Tester, goal: &Term) -> Explorer {
        let theory = tester.theory;
        let generic = |op: &Op, sorts: Vec<Sort>, result: &Sort| {
            Term::new(
                op.clone(),
                sorts.into_iter().zip(0..).map(|(sort, index)| Term::var(1 << 53 | index, "", sort)).collect(),
                result.clone(),
            )
        };
        let (mut operations, mut work) = (IndexSet::new(), vec![goal.clone()]);
        while let Some(term) = work.pop().filter(|_| operations.len() < 14) {
            for call in subterms(&term) {
                let Op::Call(id, sorts) = call.op() else { continue };
                let function = theory.function(*id);
                if let Definition::Body(body) = &function.definition
                    && operations.insert(generic(
                        call.op(),
                        call.args().iter().map(|arg| arg.sort().clone()).collect(),
                        call.sort(),
                    ))
                {
                    work.insert(
                        0,
                        body.substitute(
                            &function.sort_params.iter().cloned().zip(sorts.iter().cloned()).collect::<Vec<_>>(),
                            &[],
                        ),
                    );
                }
            }
        }
        let mut sorts: IndexSet<Sort> =
            operations.iter().flat_map(|own| own.args().iter().chain([own])).map(|term| term.sort().clone()).collect();
        for term in operations.clone().iter().flat_map(|own| own.args().iter().chain([own])) {
            let Some(datatype) = term.datatype().map(|id| theory.datatype(id)) else { continue };
            for index in 0..datatype.variants.len() as u32 {
                let fields = datatype.fields(index, term.sort().args());
                sorts.extend(fields.iter().cloned());
                operations.insert(generic(&Op::Construct(index), fields, term.sort()));
            }
        }
        operations.extend([Term::bool(true), Term::bool(false)]);
        let (mut random, mut atoms) = (fastrand::Rng::with_seed(2), IndexMap::new());
        for sort in sorts.iter().filter(|sort| !sort.is_bool()) {
            for _ in 0..if sort.as_fun().is_some() { 1 } else { VARIABLES_EACH } {
                let values = (0..SAMPLES)
                    .map(|round| tester.sample(sort, 1 + round as i32 % 5, &mut random))
                    .collect::<Option<Vec<_>>>();
                let variable = Term::var(1 << 52 | atoms.len() as u64, "", sort.clone());
                atoms.extend(values.map(|values| (variable, values)));
            }
        }
        let classes = atoms.iter().map(|(term, values)| (class(term, values), term.clone())).collect();
        Explorer { operations, levels: vec![Vec::new(), atoms.into_iter().collect()], classes, predicates: Vec::new() }
    }

    /// The conjectures about terms of this size, from at most `limit` terms for each operation.
    pub fn conjectures(&mut self, tester: &mut Tester, size: usize, limit: usize) -> IndexSet<Term> {
        self.levels.resize(self.levels.len().max(size + 1), Vec::new());
        let (mut found, mut level) = (IndexSet::new(), Vec::new());
        for operation in &self.operations {
            let mut choices = Vec::new();
            choose(&self.levels, operation.args(), size - 1, &mut Vec::new(), &mut choices, limit);
            for args in choices {
                let on = |sample: usize| {
                    tester.run(
                        operation,
                        operation.args(),
                        &args.iter().map(|arg| arg.1[sample].clone()).collect::<Vec<_>>(),
                    )
                };
                let Some(values) = (0..SAMPLES).map(on).collect::<Option<Vec<_>>>() else { continue };
                let term = Term::new(
                    operation.op().clone(),
                    args.iter().map(|arg| arg.0.clone()).collect(),
                    operation.sort().clone(),
                );
                if let Some(smaller) = self.classes.get(&class(&term, &values)) {
                    found.insert(canonical(&term.equals(smaller)));
                    continue;
                }
                self.classes.insert(class(&term, &values), term.clone());
                if term.sort().is_bool() && term.has_calls() && size <= 5 {
                    let holds = values.iter().fold(0, |bits, value| bits << 1 | u64::from(value.is_true()));
                    for (other, theirs) in self.predicates.iter().filter(|(other, _)| super::normal::size(other) <= 3) {
                        let related = variables(other).iter().all(|var| mentions(&term, var));
                        let clauses = [(other.not(), !theirs), (other.clone(), *theirs)]
                            .into_iter()
                            .flat_map(|left| [(left.clone(), term.clone(), holds), (left, term.not(), !holds)]);
                        let valid = clauses.filter(|((_, left), _, right)| related && left | right == u64::MAX);
                        found.extend(valid.map(|((left, _), right, _)| canonical(&Term::or([left, right]))));
                    }
                    self.predicates.push((term.clone(), holds));
                }
                level.push((term, values));
            }
        }
        self.levels[size].extend(level);
        found
    }
}

fn class(term: &Term, values: &[Sample]) -> (Sort, Vec<u64>) {
    (term.sort().clone(), values.iter().map(Sample::digest).collect())
}

type Entry = (Term, Vec<Sample>);

/// Arguments for the remaining parameters, whose sizes add up to `size`.
fn choose<'a>(
    levels: &'a [Vec<Entry>],
    params: &[Term],
    size: usize,
    chosen: &mut Vec<&'a Entry>,
    all: &mut Vec<Vec<&'a Entry>>,
    limit: usize,
) {
    let Some((param, rest)) = params.split_first() else { return all.extend((size == 0).then(|| chosen.clone())) };
    for own in if rest.is_empty() { size.max(1) } else { 1 }..=size.saturating_sub(rest.len()) {
        for entry in levels[own].iter().filter(|entry| entry.0.sort() == param.sort()) {
            if all.len() < limit {
                chosen.push(entry);
                choose(levels, rest, size - own, chosen, all, limit);
                chosen.pop();
            }
        }
    }
}
