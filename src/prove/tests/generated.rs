//! Generated claims, on which the quick ways to a proof are compared with the plain ones.

use super::*;
use crate::logic::{Op, Symbol, Term};
use crate::smt::{Limit, Solver, Verdict};
use fastrand::Rng;

/// For each sort, the forms of its terms. `$i` is a term of the sort `i`. Those without one come first.
type Grammar = &'static [(char, &'static [&'static str])];

const NUMBERS: &[&str] =
    &["i", "j", "k", "0", "1", "(+ $i $i)", "(- $i 1)", "(* 2 $i)", "(f $i)", "(if $p $i $i)", "(:.0 $x)"];
const SETS: &[&str] = &[
    "s",
    "s1",
    "s2",
    "empty",
    "(single $i)",
    "(union $s $s)",
    "(union $s $s)",
    "(minus $s $s)",
    "(both $s $s)",
    "(if $p $s $s)",
];

const GROUND: Grammar = &[
    ('i', NUMBERS),
    ('s', SETS),
    ('x', &["x", "y", "[]", "(: $i $x)", "(:.1 $x)", "(if $p $x $x)"]),
    (
        'p',
        &[
            "p",
            "q",
            "(not $p)",
            "(not $p)",
            "(and $p $p)",
            "(or $p $p)",
            "(= $p $p)",
            "(= $i $i)",
            "(<= $i $i)",
            "(< $i $i)",
            "(= $x $x)",
            "([]? $x)",
            "(:? $x)",
            "(member $i $s)",
            "(subset $s $s)",
            "(= $s $s)",
        ],
    ),
];

const COLLECTIONS: Grammar = &[
    ('i', &["i", "j", "1", "(count $b $i)"]),
    ('s', SETS),
    ('b', &["b", "b1", "(bag $i $i)", "(sum $b $b)", "(least $b $b)"]),
    (
        'p',
        &[
            "p",
            "(not $p)",
            "(or $p $p)",
            "(= $i $i)",
            "(member $i $s)",
            "(subset $s $s)",
            "(= $s $s)",
            "(within $b $b)",
            "(= $b $b)",
        ],
    ),
];

const RECURSIVE: Grammar = &[
    ('i', &["i", "k", "0", "3", "(+ $i 1)", "(len $x)", "(size $x)", "(fib $i)", "(sign $i)"]),
    ('x', &["x", "y", "[]", "(: $i $x)", "(++ $x $x)", "(insert $x $i)", "(rev $x)", "(upto $i $i)", "(from $i)"]),
    (
        'p',
        &[
            "p",
            "(not $p)",
            "(or $p $p)",
            "(<= $i $i)",
            "(= $i $i)",
            "(= $x $x)",
            "([]? $x)",
            "(sorted $x)",
            "(mem $x $i)",
        ],
    ),
];

fn text(grammar: Grammar, sort: char, depth: u32, random: &mut Rng) -> String {
    let forms = grammar.iter().find(|(letter, _)| *letter == sort).unwrap().1;
    let leaves = forms.iter().take_while(|form| !form.contains('$')).count();
    let mut parts = forms[random.usize(..if depth == 0 { leaves } else { forms.len() })].split('$');
    let start = parts.next().unwrap().to_owned();
    parts.fold(start, |all, part| all + &text(grammar, part.as_bytes()[0].into(), depth - 1, random) + &part[1..])
}

fn formulas(world: &World, grammar: Grammar, count: usize, random: &mut Rng) -> Vec<Term> {
    (0..count).map(|_| world.term(&text(grammar, 'p', random.u32(1..4), random))).collect()
}

fn verdict(world: &World, facts: &[Term]) -> Verdict {
    let mut solver = Solver::new(&world.theory);
    facts.iter().for_each(|fact| solver.assert(fact));
    solver.check(&[], Limit { work: 2_000_000, deadline: None })
}

/// `LHFLUID_CASES=100` makes these tests a hundred times as long.
fn seeds(count: u64) -> impl Iterator<Item = (u64, Rng)> {
    let factor = std::env::var("LHFLUID_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(1);
    (0..count * factor).map(|seed| (seed, Rng::with_seed(seed)))
}

#[test]
fn what_a_sweep_proves_the_solver_proves() {
    let (world, mut proved, mut valid) = (World::new(), 0, 0);
    for (seed, mut random) in seeds(150) {
        let (mut moves, mut queries, mut known, mut scopes) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for formula in formulas(&world, GROUND, 24, &mut random) {
            match random.u8(..8) {
                0 => (scopes.push(known.len()), moves.push(Move::Enter)).0,
                1 if let Some(count) = scopes.pop() => (known.truncate(count), moves.push(Move::Leave)).0,
                2..5 if verdict(&world, &[&known[..], std::slice::from_ref(&formula)].concat()) == Verdict::Sat => {
                    known.push(formula.clone());
                    moves.push(Move::Assume(formula));
                }
                _ => {
                    for goal in [formula.not(), formula] {
                        queries.push([&known[..], &[goal.not()]].concat());
                        moves.push(Move::Prove(goal));
                    }
                }
            }
        }
        let results = engine(EngineKind::Uqfr, Schedule::Guided).sweep(&world.theory, LAST, &moves);
        for (denial, result) in queries.iter().zip(results) {
            let verdict = verdict(&world, denial);
            assert!(
                result.is_none() || verdict != Verdict::Sat,
                "seed {seed}: {}",
                world.theory.show(&Term::and(denial.clone()))
            );
            (proved, valid) = (proved + usize::from(result.is_some()), valid + usize::from(verdict == Verdict::Unsat));
        }
    }
    assert!(valid > 500 && proved * 10 > valid * 9, "{proved} of {valid}");
}

#[test]
fn collections_mean_the_same_element_by_element_and_as_arrays() {
    let (world, mut counts) = (World::new(), [0; 2]);
    let as_arrays = ["s9", "b9"].map(|name| Term::test(Op::Unspecified(Symbol::Bundle), vec![world.term(name)]));
    for (seed, mut random) in seeds(300) {
        let facts = formulas(&world, COLLECTIONS, 5, &mut random);
        let (pointwise, arrays) = (verdict(&world, &facts), verdict(&world, &[&facts[..], &as_arrays].concat()));
        if matches!(arrays, Verdict::Sat | Verdict::Unsat) {
            assert_eq!(pointwise, arrays, "seed {seed}: {}", world.theory.show(&Term::and(facts)));
            counts[usize::from(arrays == Verdict::Sat)] += 1;
        }
    }
    assert!(counts.iter().all(|count| *count > 30), "{counts:?}");
}

#[test]
fn the_guided_schedule_proves_what_rounds_and_ple_prove() {
    let (mut world, mut proved) = (World::new(), 0);
    world.define("from i", 'x', "(: i (from (+ i 1)))");
    for (seed, mut random) in seeds(120) {
        let mut hypotheses = formulas(&world, RECURSIVE, 3, &mut random);
        let goal = hypotheses.remove(0);
        let mut query = Query { budget: Budget::Work(4), ..Query::new(hypotheses, goal, LAST) };
        query.ple.enabled = true;
        let proves = |kind, schedule, query: &Query| {
            matches!(engine(kind, schedule).prove(&world.theory, query).outcome, Outcome::Valid)
        };
        if proves(EngineKind::UqfrContracts, Schedule::Rounds, &query)
            || proves(EngineKind::Ple, Schedule::Guided, &query)
        {
            proved += 1;
            assert!(proves(EngineKind::UqfrContracts, Schedule::Guided, &query), "seed {seed}");
        }
    }
    assert!(proved > 20, "{proved}");
}

#[test]
fn the_laws_of_products_and_quotients_hold_of_numbers() {
    let world = World::new();
    for (i, j) in (-4..6).flat_map(|i| (-4..6).map(move |j| (i, j))) {
        let fixed = format!("(and (<= i {i}) (<= {i} i) (<= j {j}) (<= {j} j))");
        let terms = ["(mod (* i j) 2)", "(rem (* i j) 3)", "(div (* i j) j)", "(mod (* j i) j)"];
        let terms = terms.into_iter().chain(["(div i j)", "(quot i j)", "(mod i j)", "(rem i j)"]);
        let named = terms.enumerate().map(|(index, term)| world.term(&format!("(= k{index} {term})")));
        assert_eq!(verdict(&world, &named.chain([world.term(&fixed)]).collect::<Vec<_>>()), Verdict::Sat, "{i} {j}");
    }
}
