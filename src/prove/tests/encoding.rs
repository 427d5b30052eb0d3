use super::language::sort;
use super::*;
use crate::logic::*;

#[test]
fn terms_are_simplified_and_shown_as_haskell() {
    let world = World::new();
    for (text, shown) in [
        ("(- (- i 1) 1)", "i - 2"),
        ("(- (+ (* 2 (+ i j)) 1) (+ j 1))", "2 * i + j"),
        ("(< i (+ i 1))", "True"),
        ("(- (+ a a1) a1)", "a + a1 - a1"),
        ("(and p (and q p) true)", "p && q"),
        ("(or p q (not p))", "True"),
        ("(= (: i x) (: j x))", "i == j"),
        ("([]? (if p [] (: i x)))", "p"),
        ("(apply (add 1) -2)", "add 1 (-2)"),
        ("(apply (\\ k (map (\\ j (+ j k)) y)) i)", "map (\\x -> x + i) y"),
        ("(=> (<= 0 i) (not (= (++ (: 1 (: 2 [])) x) (: i y))))", "i >= 0 => [1, 2] ++ x /= i : y"),
    ] {
        assert_eq!(world.theory.show(&world.term(text)), shown);
    }
    assert_eq!(world.term("(\\ i (+ i k))"), world.term("(\\ j (+ j k))"));
}

#[test]
fn divisions_are_haskells() {
    let world = World::new();
    for (top, bottom, results) in
        [(7, 2, [3, 1, 3, 1]), (-7, 2, [-4, 1, -3, -1]), (7, -2, [-4, -1, -3, 1]), (-7, -2, [3, -1, 3, -1])]
    {
        let bounds = format!("(and (<= i {top}) (<= {top} i) (<= j {bottom}) (<= {bottom} j))");
        for (op, result) in ["div", "mod", "quot", "rem"].into_iter().zip(results) {
            assert_eq!(world.term(&format!("({op} {top} {bottom})")), Term::number(result, Sort::int()));
            world.valid(&[&bounds], &format!("(= ({op} i j) {result})"));
            world.valid(&[&bounds], &format!("(= ({op} i {bottom}) {result})"));
        }
    }
    world.broken(&[], "(= (div i 0) (quot i 0))");
}

#[test]
fn a_sort_variable_is_only_totally_ordered() {
    let world = World::new();
    world.valid(&["(<= a a1)", "(<= a1 a)"], "(= a a1)");
    world.valid(&["(< a a1)", "(< a1 a2)"], "(not (<= a2 a))");
    world.broken(&[], "(not (= a a1))");
    world.broken(&[], "(= (+ a a1) (+ a1 a))");
    assert_eq!(world.broken(&[], "(<= a a1)"), "a = 1, a1 = 0");
}

#[test]
fn sets_and_bags() {
    let world = World::new();
    world.valid(&["(subset s s1)", "(member i s)"], "(member i (minus s1 (minus s2 s)))");
    world.valid(&[], "(= (union s s1) (union s1 s))");
    assert_eq!(world.broken(&["(subset s (single 3))"], "(= s empty)"), "s = Set.singleton 3");
    world.valid(&[], "(<= 0 (count b i))");
    world.valid(&[], "(within (least b b1) (sum b1 b2))");
    world.valid(&[], "(= (sum (bag i 1) (sum (bag j 1) b)) (sum (bag j 1) (sum (bag i 1) b)))");
    world.broken(&[], "(= (sum (bag i 1) b) b)");
    world.broken(&[], "(within b (least b b1))");
}

#[test]
fn datatypes_that_z3_cannot_take_keep_their_laws() {
    let mut world = World::new();
    world.valid(&["(or (= (More i w) (More j w1)) (< i j))"], "(<= i j)");
    world.valid(
        &["(<= (More.0 w) (More.0 w1))", "(<= (More.0 w1) (More.0 w))", "(= (More.1 w) (More.1 w1))"],
        "(= w w1)",
    );
    world.broken(&[], "(not (= w (More 1 w)))");

    // data Nest a = Stop | Deeper a (Nest (Nest a))
    let SortHead::Var(param) = sort('a').head().clone() else { unreachable!() };
    let id = DatatypeId(world.theory.datatypes.len() as u32);
    let nest = |arg| Sort::new(SortHead::Data(id), vec![arg]);
    let stop = Variant { name: "Stop".into(), fields: Vec::new(), demand: None };
    let deeper = Variant { name: "Deeper".into(), fields: vec![sort('a'), nest(nest(sort('a')))], demand: None };
    world.theory.datatypes.push(Datatype { name: "Nest".into(), params: vec![param], variants: vec![stop, deeper] });
    let is = |variant| Term::test(Op::Is(variant), vec![Term::var(0, "v", nest(Sort::int()))]);
    let ask =
        |goal| engine(EngineKind::Uqfr, Schedule::Rounds).prove(&world.theory, &Query::new(Vec::new(), goal, LAST));
    assert!(matches!(ask(Term::or([is(0), is(1)])).outcome, Outcome::Valid));
    assert!(matches!(ask(is(0)).outcome, Outcome::Exhausted(_)));
}

#[test]
fn ill_sorted_input_is_never_proved() {
    let world = World::new();
    for (hypothesis, goal) in [("(= i x)", "(= x i)"), ("(= (len i) 0)", "(<= 0 (len i))"), ("i", "(= 1 i)")] {
        assert!(matches!(world.outcome(&[hypothesis], goal), Outcome::Unknown(_)), "{hypothesis}");
    }
}

#[test]
fn a_function_is_a_table_in_a_model() {
    let world = World::new();
    let shown = world.broken(&["(= (f 1) 5)"], "(not (= (f 2) 7))");
    assert_eq!(shown, "f = \\x -> if x == 2 then 7 else 5");
}
