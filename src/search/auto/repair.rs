//! A function that is not shown to meet its postcondition: a stronger one, or the lemma calls that it lacks.

use super::functions::{Functions, function_of};
use super::induction::solver::Solver;
use super::lemmas::agenda::Agenda;
use super::meter::Meter;
use super::proof::{Induction, Tree};
use super::terms::{GENERAL, distinct, first, is_call, pairs, replace, subterms, unused, variables};
use super::writing::print;
use super::{Change, Found, Problem, Setting, Speller};
use crate::core::{GlobalId, Logic, Refinement};
use crate::logic::{FnId, Numeric, Op, Sort, SortHead, Term};
use crate::verify::{Asked, Goal, Reason, Theorem, Verifier};

/// How many stronger signatures the checker is asked about.
const MOST_SIGNATURES: usize = 12;
/// For the lemmas of one obligation.
const WORK: u64 = 1_500_000;

/// What `confirm` makes of the first change to `id` that it accepts. `failures` are all of its obligations that fail.
pub fn find_repair<T>(
    verifier: &Verifier,
    id: GlobalId,
    failures: &[Asked],
    setting: &Setting,
    confirm: impl Fn(Found) -> Option<T>,
) -> Option<T> {
    let is_result = |failure: &Asked| failure.site.reason == Reason::Postcondition;
    (!failures.is_empty() && failures.iter().all(is_result)).then_some(())?;
    let meter = Meter::new(setting.effort, WORK);
    let stronger = stronger(verifier, id, failures, setting, &meter).unwrap_or_default();
    // The strongest of all says what the function is.
    let is_hidden = verifier.program().global(id).logic == Logic::Hidden;
    let recurses = failures.iter().any(|failure| !recursive_calls(verifier, id, failure).is_empty());
    let reflected = (is_hidden && recurses).then(|| Found::of(Change::Reflect));
    let mut changes = stronger.into_iter().chain(reflected).take_while(|_| !meter.is_over());
    changes.find_map(&confirm).or_else(|| confirm(lemma_calls(verifier, id, failures, setting)?))
}

fn facts(failure: &Asked) -> Vec<Term> {
    failure.query.hypotheses.iter().cloned().chain([failure.query.goal.not()]).collect()
}

fn recursive_calls(verifier: &Verifier, id: GlobalId, failure: &Asked) -> Vec<Term> {
    let is_recursive = |part: &Term| is_call(part) && function_of(part).and_then(|it| verifier.global(it)) == Some(id);
    distinct(facts(failure).iter().flat_map(subterms).filter(is_recursive))
}

/// The signatures with one more conjunct, which at the recursive calls gives each obligation what it lacks.
fn stronger(
    verifier: &Verifier,
    id: GlobalId,
    failures: &[Asked],
    setting: &Setting,
    meter: &Meter,
) -> Option<Vec<Found>> {
    let (spec, theory) = (verifier.program().global(id).spec.as_ref()?, verifier.theory());
    let (params, result) = spec.ty.uncurry();
    let (value, written) = result.refinements.iter().find_map(|refinement| match refinement {
        Refinement::Holds(value, formula) if result.span.contains(formula.span) => Some((value, formula.span)),
        _ => None,
    })?;
    let call =
        recursive_calls(verifier, id, failures.first()?).into_iter().find(|it| it.args().len() == params.len())?;
    let binders = params.iter().map(|(binder, _)| *binder).chain([value]).zip(call.args().iter().chain([&call]));
    let vars: Vec<Term> =
        binders.zip(GENERAL..).map(|((binder, it), id)| Term::var(id, &binder.name, it.sort().clone())).collect();

    let solver = Solver::new(theory, verifier.stage(id));
    let helps = |conjunct: &Term| {
        failures.iter().all(|failure| {
            let at = |call: &Term| {
                conjunct.substitute(&[], &pairs(&vars, &[call.args(), std::slice::from_ref(call)].concat()))
            };
            let calls = recursive_calls(verifier, id, failure);
            let same = calls.iter().filter(|it| it.op() == call.op());
            let known: Vec<Term> = failure.query.hypotheses.iter().cloned().chain(same.map(at)).collect();
            solver.refutes(&[&known[..], &[failure.query.goal.not()]].concat(), true, meter)
                && !solver.refutes(&known, true, meter)
        })
    };
    let helpful = conjuncts(verifier, id, &vars).into_iter().take_while(|_| !meter.is_over()).filter(helps);
    let written = helpful.take(MOST_SIGNATURES).map(|conjunct| {
        let speller = Speller::new(verifier, id, setting.scope, setting.taken);
        let change = Change::Conjunct(written, print::formula(&conjunct, &speller));
        Found { imports: speller.imports(), ..Found::of(change) }
    });
    Some(written.collect())
}

/// Simple things to say of the last variable, the result, and of those before it that have names.
fn conjuncts(verifier: &Verifier, id: GlobalId, vars: &[Term]) -> Vec<Term> {
    let theory = verifier.theory();
    let measured = |var: &Term| -> Vec<Term> {
        let apply = |function: FnId| {
            let (call, mut sorts) = (theory.generic_call(function), Vec::new());
            let is_near =
                verifier.global(function).is_some_and(|it| it.0 == id.0) || theory.function(function).name == "len";
            let [param] = call.args() else { return None };
            (is_near && param.sort().matches(var.sort(), &mut sorts))
                .then(|| call.substitute(&sorts, &[(param.clone(), var.clone())]))
        };
        let measures = (0..theory.functions.len() as u32).map(FnId).filter(|it| theory.function(*it).measure);
        (var.sort().numeric() != Numeric::No)
            .then(|| var.clone())
            .into_iter()
            .chain(measures.filter_map(apply))
            .collect()
    };
    let Some((result, params)) = vars.split_last() else { return Vec::new() };
    let is_named = |var: &&Term| matches!(var.op(), Op::Var(it) if it.name.starts_with(char::is_alphabetic));
    let (given, mut all): (Vec<Term>, _) = (params.iter().filter(is_named).flat_map(measured).collect(), Vec::new());
    for size in measured(result) {
        let alike: Vec<&Term> = given.iter().filter(|it| it.sort() == size.sort()).collect();
        let (number, at_most) = (
            |it: i32| Term::number(it, Sort::int()),
            |low: &Term, high: &Term| Term::test(Op::Le, vec![low.clone(), high.clone()]),
        );
        if *size.sort().head() == SortHead::Int {
            all.extend([0, 1].map(|least| at_most(&number(least), &size)));
            all.extend(alike.iter().flat_map(|other| [at_most(other, &size), at_most(&size, other)]));
            all.extend([0, 1].map(|rest| size.binary(Op::Mod, &number(2)).equals(&number(rest))));
            for (at, other) in alike.iter().enumerate() {
                let added = alike[at..].iter().copied().cloned().chain([number(1)]);
                all.extend(added.map(|more| size.equals(&other.binary(Op::Add, &more))));
            }
        } else if size.sort().is_bool() {
            all.extend([size.clone(), size.not()]);
        }
        all.extend(alike.iter().map(|other| size.equals(other)));
    }
    all
}

/// For each failure, calls of lemmas that prove it where it stands.
fn lemma_calls(verifier: &Verifier, id: GlobalId, failures: &[Asked], setting: &Setting) -> Option<Found> {
    let (mut calls, mut whole) = (Vec::new(), Found::of(Change::Reflect));
    for failure in failures {
        let taken = |name: &str| (setting.taken)(name) || whole.lemmas.iter().any(|lemma| lemma.contains(name));
        let (theorem, results) = obligation(verifier, failure);
        let goal = Goal { theorem, given: Vec::new(), metric: None };
        let problem = Problem::new(verifier, id, goal, &Setting { taken: &taken, ..*setting }, WORK);
        let functions = Functions::new(verifier.theory(), &problem.statements());
        let mut prover = problem.prover(&functions, Meter::new(problem.searching(), WORK));
        // The code has made its cases already, and is not to recurse any more than it does.
        prover.held = problem.goal.theorem.vars.clone();
        let induction = Agenda::new(&mut prover, &problem.goal.theorem).search(|_| false)?;
        let found = problem.write(prover, induction, |prover, Induction { proof, .. }, speller| {
            let proof = results.iter().fold(proof.clone(), |proof, (var, call)| proof.replace(var, call));
            let Tree::Leaf(hints) = &proof else { return None };
            let (text, lemmas) = print::calls(prover, &problem.goal.theorem, hints, speller)?;
            Some((Change::Calls(vec![(failure.site.span, speller.standard("Prelude", "const"), text)]), lemmas))
        })?;
        let Change::Calls(more) = found.change else { return None };
        calls.extend(more);
        whole.lemmas.extend(found.lemmas);
        whole.imports = distinct(whole.imports.into_iter().chain(found.imports));
        whole.is_structural &= found.is_structural;
    }
    Some(Found { change: Change::Calls(calls), ..whole })
}

/// The obligation with a variable for each call that cannot be run, such as a recursive one; and what those stand for.
fn obligation(verifier: &Verifier, failure: &Asked) -> (Theorem, Vec<(Term, Term)>) {
    let theory = verifier.theory();
    let known = failure.query.hypotheses.iter().filter(|fact| first(fact, &|part| theory.is_marker(part)).is_none());
    let (mut both, mut results) = ([Term::and(known.cloned()), failure.query.goal.clone()], Vec::new());
    let is_opaque = |part: &Term| {
        let function = function_of(part).filter(|_| is_call(part));
        function.is_some_and(|it| theory.function(it).bodies().is_empty() && !theory.function(it).measure)
    };
    while let Some(call) = both.iter().flat_map(subterms).find(is_opaque) {
        let var = unused(GENERAL, call.sort(), both.iter().chain(results.iter().map(|(var, _)| var)));
        both = both.map(|formula| replace(&formula, &call, &var));
        results.insert(0, (var, call));
    }
    let (vars, [premise, claim]) = (variables(&both), both);
    (Theorem { vars, premise, claim }, results)
}
