use super::*;

fn ask(world: &World, kind: EngineKind, hypotheses: &[&str], goal: &str) -> Outcome {
    world.ask(kind, &Query { rogue: true, ..world.query(hypotheses, goal) }).outcome
}

#[test]
fn the_papers_rogue_models_are_found() {
    let world = World::new();
    let cases: &[(&[&str], &str)] = &[
        (&[], "(= (plus n Z) n)"),
        (&[], "(= (plus n m) (plus m n))"),
        (&["(= n1 (S n))", "(= (plus n m) (plus m n))"], "(= (plus n1 m) (plus m n1))"),
        (&["(ones (: i x))"], "(= i 1)"),
        (&["(sorted x)"], "(= (mem x k) (member k (elems x)))"),
        (&["(sorted x)"], "(sorted (insert x k))"),
        (&[], "(= (get (set d k i) k) (Some i))"),
        (&["(= x (: i y))", "(= (rev (rev y)) y)"], "(= (rev (rev x)) x)"),
    ];
    for (hypotheses, goal) in cases {
        let outcome = ask(&world, EngineKind::UqfrContracts, hypotheses, goal);
        assert!(matches!(outcome, Outcome::Rogue(_)), "{goal}: {outcome:?}");
    }
}

#[test]
fn a_rogue_model_is_put_in_words() {
    let world = World::new();
    let outcome = ask(&world, EngineKind::Uqfr, &["(starts -1 0 r)"], "(not (runs r))");
    let Outcome::Rogue(rogue) = outcome else { panic!("{outcome:?}") };
    assert_eq!(world.theory.show(&rogue.part(&rogue.chains[0], 2)), "Step (-3) 2 (A 3)");
    let words = rogue.describe(&world.theory);
    assert_eq!(words[1], "The definitions allow `runs (A i) = True` for every i.");
}

#[test]
fn what_unfolding_proves_has_no_rogue_model() {
    let world = World::new();
    let limit = crate::smt::Limit { work: 1_000_000, deadline: None };
    // The first fails only at an index that no sample has, and the second only by a contract.
    for facts in [
        &["(starts 12 0 r)", "(runs r)"][..],
        &["(< (size x) 0)"],
        &["(= (plus m Z) m)", "(not (= (plus (S m) Z) (S m)))"],
        &["(sorted (: i (: j x)))", "(< j i)"],
        &["(= x (: i y))", "(= z (: i y))", "(not (= (rev x) (rev z)))"],
        &["(= (:.0 x) (:.0 y))", "(= (:.1 x) (:.1 y))", "(:? x)", "(:? y)", "(sorted x)", "(not (sorted y))"],
    ] {
        world.valid(facts, "false");
        let facts: Vec<_> = facts.iter().map(|text| world.term(text)).collect();
        assert!(rogue::search(&world.theory, LAST, true, &facts, limit).is_none(), "{facts:?}");
    }
}
