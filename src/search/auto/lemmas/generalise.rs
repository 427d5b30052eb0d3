//! Conjectures from a case that is stuck. A conjecture is a list of facts that never hold together, the last of
//! which denies its conclusion. Each change is kept only if the tests still pass.

use crate::logic::{Op, Term};
use crate::search::auto::terms::{
    GENERAL, conjuncts, distinct, is_call, is_connective, occurrences, replace, sides, size, subterms, unused,
    variables,
};
use crate::search::auto::testing::tester::{FEW, Tester};
use rustc_hash::FxHashMap;

/// A term that occurs more often than this is not taken apart.
const MOST_OCCURRENCES: usize = 6;
const MOST_CUTS: usize = 40;
/// A test takes as long as the formula is when it is written out, which may be exponentially long.
const LARGEST_CLAIM: usize = 100;

pub type Clause = Vec<Term>;

/// The most general conjectures that several orders of generalising lead to.
pub fn generalisations(tester: &mut Tester, clause: &Clause) -> Vec<Clause> {
    let mut passes = |clause: &Clause| tester.excludes(clause, FEW);
    if !passes(clause) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for start in distinct([cancelled(clause.clone(), &mut passes), clause.clone()]) {
        let narrow = shortened(start.clone(), &mut passes);
        let both = if narrow == start { vec![narrow] } else { vec![narrow, start] };
        for clause in both {
            let clause = shortened(widened(clause, &mut passes), &mut passes);
            let clause = widened(cancelled(clause, &mut passes), &mut passes);
            found.extend([shortened(apart(clause.clone(), &mut passes), &mut passes), shortened(clause, &mut passes)]);
        }
    }
    distinct(found)
}

/// That what is claimed of the end of a run is kept from any start: `ok (foldl step start xs)` gives `ok s => ok (foldl step s xs)`.
pub fn invariants(goal: &Clause) -> Vec<Clause> {
    let Some(denial) = goal.last().filter(|denial| size(denial) <= LARGEST_CLAIM) else { return Vec::new() };
    let mut found = Vec::new();
    for run in subterms(denial).iter().filter(|part| is_call(part) && !part.sort().is_bool()) {
        let state = unused(GENERAL, run.sort(), goal);
        for (position, _) in
            run.args().iter().enumerate().filter(|(_, start)| start.sort() == run.sort() && !start.is_var())
        {
            let mut args = run.args().to_vec();
            args[position] = state.clone();
            let mut clause = conjuncts(&replace(&denial.not(), run, &state));
            clause.push(replace(denial, run, &run.with_args(args)));
            found.push(clause);
        }
    }
    found
}

type Test<'a> = &'a mut dyn FnMut(&Clause) -> bool;

fn each(clause: &Clause, change: impl FnMut(&Term) -> Term) -> Clause {
    clause.iter().map(change).flat_map(|fact| conjuncts(&fact)).collect()
}

/// Without the facts that are not needed.
fn shortened(mut clause: Clause, passes: Test) -> Clause {
    let mut order = clause.clone();
    let last = order.pop();
    order.sort_by_key(|fact| std::cmp::Reverse(size(fact)));
    for fact in order.iter().chain(&last) {
        let rest: Clause = clause.iter().filter(|other| *other != fact).cloned().collect();
        if !rest.is_empty() && passes(&rest) {
            clause = rest;
        }
    }
    clause
}

/// The parts of the facts that a variable could stand for, largest first.
fn values(clause: &Clause) -> Vec<Term> {
    let atoms: Vec<&Term> = clause.iter().map(|fact| fact.literal().0).collect();
    let is_value = |part: &Term| !atoms.contains(&part) && !is_connective(part);
    let mut parts = distinct(clause.iter().flat_map(subterms).filter(is_value));
    parts.sort_by_cached_key(|part| std::cmp::Reverse(size(part)));
    parts
}

/// With variables for subterms.
pub fn widened(mut clause: Clause, passes: Test) -> Clause {
    for part in values(&clause).iter().filter(|part| !part.is_var()) {
        if clause.iter().any(|fact| fact.mentions(part)) {
            let variable = unused(GENERAL, part.sort(), &clause);
            let wider = each(&clause, |fact| replace(fact, part, &variable));
            if passes(&wider) {
                clause = wider;
            }
        }
    }
    clause
}

/// With a new variable for only some occurrences of a term.
fn apart(mut clause: Clause, passes: Test) -> Clause {
    for part in values(&clause) {
        let count: usize = clause.iter().map(|fact| occurrences(fact, &part)).sum();
        if !(2..=MOST_OCCURRENCES).contains(&count) {
            continue;
        }
        let variable = unused(GENERAL, part.sort(), &clause);
        let choices = (1..(1u32 << count) - 1).filter(|chosen| !part.is_var() || chosen & 1 == 0);
        let mut wider =
            choices.map(|mut chosen| each(&clause, |fact| replace_some(fact, &part, &variable, &mut chosen)));
        if let Some(wider) = wider.find(|wider| passes(wider)) {
            clause = wider;
        }
    }
    clause
}

/// Each occurrence takes the lowest bit of `chosen`, and is replaced if that is set.
fn replace_some(term: &Term, old: &Term, new: &Term, chosen: &mut u32) -> Term {
    if term == old {
        let is_chosen = *chosen & 1 == 1;
        *chosen >>= 1;
        return if is_chosen { new } else { old }.clone();
    }
    term.with_args(term.args().iter().map(|arg| replace_some(arg, old, new, chosen)).collect())
}

/// Without what the two sides of the conclusion have in common.
pub fn cancelled(clause: Clause, passes: Test) -> Clause {
    let Some((conclusion, rest)) = clause.split_last() else { return clause };
    let Some((left, right)) = sides(&conclusion.not()).map(|(left, right)| (left.clone(), right.clone())) else {
        return clause;
    };
    let differing =
        left.args().iter().zip(right.args()).filter(|(one, other)| one != other && one.sort() == other.sort());
    let mut smaller = differing
        .filter(|_| left.op() == right.op())
        .map(|(one, other)| rest.iter().cloned().chain(conjuncts(&one.equals(other).not())).collect::<Clause>());
    match smaller.find(|smaller| passes(smaller)) {
        Some(smaller) => cancelled(smaller, passes),
        None => clause,
    }
}

/// The term with a variable for each largest call that it repeats, and what the variables stand for.
pub fn without_repeats(term: &Term) -> (Term, Vec<(Term, Term)>) {
    let (mut term, mut meanings) = (term.clone(), Vec::new());
    loop {
        let parts = subterms(&term);
        let mut uses = FxHashMap::<&Term, usize>::default();
        parts.iter().flat_map(Term::args).for_each(|arg| *uses.entry(arg).or_default() += 1);
        let repeated = parts.iter().filter(|part| part.has_calls() && uses.get(part).is_some_and(|count| *count > 1));
        let Some(part) = repeated.max_by_key(|part| subterms(part).len()).cloned() else { break };
        let variable = unused(GENERAL, part.sort(), meanings.iter().map(|(var, _)| var).chain([&term]));
        term = replace(&term, &part, &variable);
        meanings.push((variable, part));
    }
    (term, meanings)
}

/// The upper parts of a term that apply at most `most` functions, with variables for the rest.
pub fn outlines(term: &Term, most: usize) -> Vec<Term> {
    let (mut parts, mut found) = (Vec::new(), Vec::new());
    for (cut, _) in cuts(term, most, &mut parts).into_iter().skip(1) {
        // Each hole has its own variable, or equal parts share one.
        let first = |(hole, part): &(Term, Term)| {
            parts.iter().find(|earlier| earlier.1 == *part).map(|earlier| (hole.clone(), earlier.0.clone()))
        };
        found.extend([cut.substitute(&[], &parts.iter().filter_map(first).collect::<Vec<_>>()), cut]);
    }
    distinct(found.into_iter().chain([without_repeats(term).0]).filter(|outline| variables([outline]).len() <= 5))
}

/// Each way to keep some of a term, with how many functions that is, starting with none of it.
/// `parts` says what each hole stands for.
fn cuts(term: &Term, most: usize, parts: &mut Vec<(Term, Term)>) -> Vec<(Term, usize)> {
    let hole = Term::var(GENERAL + parts.len() as u64, "", term.sort().clone());
    parts.push((hole.clone(), term.clone()));
    let mut kept: Vec<(Vec<Term>, usize)> = vec![(Vec::new(), usize::from(!term.args().is_empty()))];
    if *term.op() == Op::Lambda {
        return vec![(hole, 0), (term.clone(), 0)];
    } else if term.is_var() || kept[0].1 > most {
        return vec![(hole, 0)];
    }
    for arg in term.args() {
        let choices = cuts(arg, most - 1, parts);
        let longer = kept.iter().flat_map(|(args, used)| {
            let fitting = choices.iter().filter(move |(_, more)| used + more <= most);
            fitting.map(move |(arg, more)| ([args, std::slice::from_ref(arg)].concat(), used + more))
        });
        kept = longer.take(MOST_CUTS).collect();
    }
    [(hole, 0)].into_iter().chain(kept.into_iter().map(|(args, used)| (term.with_args(args), used))).collect()
}
