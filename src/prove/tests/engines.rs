use super::*;
use std::time::Instant;

/// Hypotheses, a goal, and whether PLE, UQFR and UQFR with contracts prove it.
const CASES: &[(&[&str], &str, [bool; 3])] = &[
    (&["(= n (S m))", "(= (plus m Z) m)"], "(= (plus n Z) n)", [true; 3]),
    (&[], "(sorted (insert [] k))", [true; 3]),
    (&[], "(= (fib 7) 13)", [true; 3]),
    (&["(< 5 i)"], "(= (sign i) 1)", [true; 3]),
    (&["(< 0 (len x))"], "(not (= x []))", [true; 3]),
    (&[], "(< 0 (sign i))", [false, true, true]),
    (&[], "(=> (starts 12 0 r) (not (runs r)))", [false, true, true]),
    (&[], "(<= 2 (size (: 1 (: 2 x))))", [false, false, true]),
    (
        &["(=> (sorted y) (sorted (insert y k)))", "(sorted (: i y))"],
        "(sorted (insert (: i y) k))",
        [false, true, true],
    ),
    (
        &["(=> (sorted y) (= (mem y k) (member k (elems y))))", "(= x (: i y))", "(sorted x)"],
        "(= (mem x k) (member k (elems x)))",
        [false, true, true],
    ),
    (&[], "(= (plus n Z) n)", [false; 3]),
    (&[], "(= (++ x y) (++ y x))", [false; 3]),
    (&[], "(= (fib -1) -1)", [false; 3]),
];

const KINDS: [EngineKind; 3] = [EngineKind::Ple, EngineKind::Uqfr, EngineKind::UqfrContracts];

fn small(world: &World, hypotheses: &[&str], goal: &str) -> Query {
    let mut query = Query { budget: Budget::Work(10), ..world.query(hypotheses, goal) };
    query.ple.enabled = true;
    query
}

#[test]
fn each_engine_proves_what_it_should_on_both_schedules() {
    let world = World::new();
    for (hypotheses, goal, expected) in CASES {
        for schedule in [Schedule::Guided, Schedule::Rounds] {
            let query = small(&world, hypotheses, goal);
            let proves = |kind| matches!(engine(kind, schedule).prove(&world.theory, &query).outcome, Outcome::Valid);
            assert_eq!(KINDS.map(proves), *expected, "{goal} on {schedule:?}");
        }
    }
}

#[test]
fn answers_do_not_depend_on_what_was_asked_before() {
    let world = World::new();
    let ask = |(hypotheses, goal, _): &(&[&str], &str, _)| {
        format!("{:?}", world.ask(EngineKind::Uqfr, &small(&world, hypotheses, goal)))
    };
    let forwards: Vec<_> = CASES.iter().map(ask).collect();
    let backwards: Vec<_> = CASES.iter().rev().map(ask).collect();
    assert!(forwards.iter().eq(backwards.iter().rev()));
}

#[test]
fn evaluation_shares_work_and_needs_no_solver() {
    let world = World::new();
    let answer = world.ask(EngineKind::Uqfr, &world.query(&[], "(= (fib 16) 987)"));
    assert_eq!((answer.unfoldings, answer.solver_calls), (17, 0));
    world.valid(&[], "(= (size (rev (upto 1 100))) 100)");
}

#[test]
fn stages_hold_back_definitions_and_contracts() {
    let world = World::new();
    let proves = |goal, stage| {
        let query = Query { stage: Stage(stage), ..small(&world, &[], goal) };
        matches!(world.ask(EngineKind::UqfrContracts, &query).outcome, Outcome::Valid)
    };
    assert_eq!([0, 1].map(|stage| proves("(= (len []) 0)", stage)), [false, true]);
    assert_eq!([1, 2].map(|stage| proves("(<= 0 (len x))", stage)), [false, true]);
}

#[test]
fn a_finite_counterexample_ends_the_search() {
    let world = World::new();
    assert_eq!(world.broken(&[], "(not (= (rev x) (upto 1 6)))"), "x = [6, 5, 4, 3, 2, 1]");
    world.broken(&[], "(= (get (set d k i) j) (get d j))");
}

#[test]
fn a_deadline_is_kept() {
    let world = World::new();
    let query = Query { budget: Budget::Until(Instant::now()), ..world.query(&[], "(= (plus n Z) n)") };
    assert!(matches!(world.ask(EngineKind::Uqfr, &query).outcome, Outcome::OutOfBudget));
}

#[test]
fn function_values() {
    let world = World::new();
    world.valid(&["(= f (add 1))"], "(= (map f (: 1 (: 2 []))) (upto 2 3))");
    world.valid(&["(or (= f (add 1)) (= f (\\ k (* 2 k))))"], "(= (f 1) 2)");
    world.valid(&[], "(= (apply (adder i) j) (add j i))");
    world.valid(&["(<= i j)", "(<= j i)"], "(= (map (\\ k (+ k i)) x) (map (\\ k (+ k j)) x))");
    world.valid(&["(= size len)"], "(= (size x) (len x))");
    world.broken(&[], "(not (= (add i) (\\ k (+ i k))))");
    world.broken(&[], "(= (add 0) (\\ k k))");
    let extensional =
        |goal| world.ask(EngineKind::Uqfr, &Query { extensional: true, ..world.query(&[], goal) }).outcome;
    assert!(matches!(extensional("(= (add 0) (\\ k k))"), Outcome::Valid));
    assert!(matches!(extensional("(= (add 1) (\\ k k))"), Outcome::Exhausted(_)));
}

#[test]
fn lemmas_are_instantiated_by_matching() {
    let world = World::new();
    let lemma = Lemma {
        vars: ["x", "y", "z"].map(|name| world.term(name)).into(),
        triggers: vec![world.term("(++ (++ x y) z)")],
        fact: world.term("(= (++ (++ x y) z) (++ x (++ y z)))"),
    };
    let ask = |goal| {
        let query = Query { lemmas: vec![lemma.clone()], ..small(&world, &["(= z (++ (++ x1 x2) x3))"], goal) };
        world.ask(EngineKind::Uqfr, &query).outcome
    };
    assert!(matches!(ask("(= (++ z x4) (++ x1 (++ x2 (++ x3 x4))))"), Outcome::Valid));
    assert!(matches!(ask("(= (++ z x4) (++ x2 (++ x1 (++ x3 x4))))"), Outcome::Exhausted(_)));
}

#[test]
fn ple_names_the_guard_and_honours_its_options() {
    let mut world = World::new();
    let query = small(&world, &[], "(< 0 (sign i))");
    let Outcome::Stuck { call, guard } = world.ask(EngineKind::Ple, &query).outcome else { panic!("not stuck") };
    assert_eq!([call, guard].map(|term| world.theory.show(&term)), ["sign i", "i > 0"]);
    let proves = |world: &World, query: &Query, ple| {
        matches!(world.ask(EngineKind::Ple, &Query { ple, ..query.clone() }).outcome, Outcome::Valid)
    };
    let on = query.ple.clone();
    assert!(proves(&world, &query, PleOptions { undecided_guards: true, ..on.clone() }));
    assert!(proves(&world, &query, PleOptions { written: vec![world.term("(sign i)")], ..on.clone() }));
    world.function("sign").eager = true;
    assert!(proves(&world, &query, on.clone()));
    assert!(!proves(&world, &query, PleOptions::default()));
    let query = small(&world, &[], "(= (size (: 1 (: 2 []))) 2)");
    assert_eq!([1, 2].map(|fuel| proves(&world, &query, PleOptions { fuel: Some(fuel), ..on.clone() })), [false, true]);
}

#[test]
fn implied_keeps_exactly_the_consequences() {
    let world = World::new();
    let hypotheses = ["(= x (: j y))", "(= i (len x))"].map(|text| world.term(text));
    let candidates = ["(< 0 i)", "(< 1 i)", "(= i x)", "(< (len y) i)", "(= i j)", "(not ([]? x))", "([]? x)"];
    let follows = implied(&world.theory, LAST, &hypotheses, &candidates.map(|text| world.term(text)));
    assert_eq!(follows, [true, false, false, true, false, true, false]);
}

#[test]
fn a_trace_gives_the_unfoldings_that_were_needed() {
    let world = World::new();
    let query = Query { trace: true, ..world.query(&["(= j (fib 3))"], "(sorted (insert [] k))") };
    let trace = world.ask(EngineKind::Uqfr, &query).trace.unwrap();
    let needed = trace.needed(&world.theory, &query).unwrap();
    let calls: Vec<_> = needed.iter().map(|step| world.theory.show(&trace.steps[*step].subject)).collect();
    assert_eq!(calls, ["insert [] k", "sorted (insert [] k)"]);
}

#[test]
fn contract_predicates_reduce_the_second_algorithm_to_the_first() {
    let mut world = World::new();
    world.define("twice x", 'i', "(if ([]? x) 0 (+ (size x) (twice (:.1 x))))");
    world.function("insert").contract = world.term("(=> (sorted x) (sorted (insert x k)))");
    let reduction = ContractPredicates::new(&world.theory, LAST);
    let more: &[(&[&str], &str)] = &[
        (&["(sorted x)"], "(sorted (insert (insert x i) j))"),
        (&[], "(< (twice x) (twice (: i x)))"),
        (&[], "(<= 0 (twice x))"),
    ];
    let mut proved = 0;
    for (hypotheses, goal) in CASES.iter().map(|(hypotheses, goal, _)| (*hypotheses, *goal)).chain(more.iter().copied())
    {
        let query = small(&world, hypotheses, goal);
        let reduced = engine(EngineKind::Uqfr, Schedule::Guided).prove(&reduction.theory, &reduction.query(&query));
        let answers = [world.ask(EngineKind::UqfrContracts, &query), reduced];
        let [direct, reduced] = answers.map(|answer| matches!(answer.outcome, Outcome::Valid));
        assert_eq!(direct, reduced, "{goal}");
        proved += usize::from(direct);
    }
    assert_eq!(proved, CASES.iter().filter(|(.., expected)| expected[2]).count() + 2);
}
