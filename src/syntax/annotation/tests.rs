use super::ast::*;
use super::*;
use crate::core::Lit;
use crate::source::FileId;
use crate::syntax::ast::Link;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn read(source: &str) -> (Vec<(Annotation, Span)>, Context) {
    let mut context = Context::new(false, false);
    (parse(&Text::new(FileId(0), source.into()), 0..source.len(), 0, &mut context), context)
}

fn valid(source: &str) -> Vec<Annotation> {
    let (annotations, context) = read(source);
    assert!(context.errors.is_empty(), "{source}: {:?}", context.errors);
    annotations.into_iter().map(|(annotation, _)| annotation).collect()
}

fn spaced<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(|item| format!(" {}", show(item))).collect()
}

fn links<T>(links: &[Link<T>], show: fn(&T) -> String) -> String {
    let link = |link: &Link<T>| match link {
        Link::Operand(operand) => show(operand),
        Link::Operator(operator) => operator.to_string(),
        Link::Minus(_) => "-".into(),
    };
    format!("[{}]", spaced(links, link).trim_start())
}

fn term(it: &Term) -> String {
    match &it.kind {
        TermKind::Name(name) => name.to_string(),
        TermKind::Local(name, owner) => format!("{name}@{owner}"),
        TermKind::Bool(value) => value.to_string(),
        TermKind::Lit(Lit::Int(value)) => value.to_string(),
        TermKind::Lit(value) => format!("{value:?}"),
        TermKind::App(head, args) => format!("({}{})", term(head), spaced(args, term)),
        TermKind::Prim(prim, args) => format!("({prim:?}{})", spaced(args, term)),
        TermKind::Chain(chain) => links(chain, term),
        TermKind::If(test, yes, no) => format!("(if {} {} {})", term(test), term(yes), term(no)),
        TermKind::Lambda(param, _, body) => format!("(\\{param} {})", term(body)),
        TermKind::Let(name, value, body) => format!("(let {name} {} {})", term(value), term(body)),
        TermKind::Case(scrutinee, alternatives) => format!("(case {} of {})", term(scrutinee), alternatives.len()),
        TermKind::Typed(inner, sort) => format!("({} :: {})", term(inner), ty(sort)),
    }
}

fn ty(it: &RType) -> String {
    let marks = |predicates: &[PredicateArg]| "^".repeat(predicates.len());
    let named = |name: &Option<_>, field| name.as_ref().map_or(ty(field), |name| format!("{name}:{}", ty(field)));
    match &it.kind {
        RTypeKind::Hole => "_".into(),
        RTypeKind::App(head, args, predicates) if args.is_empty() => format!("{head}{}", marks(predicates)),
        RTypeKind::App(head, args, predicates) => format!("({head}{}{})", marks(predicates), spaced(args, ty)),
        RTypeKind::Tuple(fields, _) => {
            format!("(,{})", fields.iter().map(|it| format!(" {}", named(&it.0, &it.1))).collect::<String>())
        }
        RTypeKind::Fun(binder, arg, result) => format!("({} -> {})", named(binder, arg), ty(result)),
        RTypeKind::Refined(binder, base, body) => {
            format!("{{{binder}:{} | {}}}", ty(base), body.as_ref().map_or("_".into(), term))
        }
        RTypeKind::Prop(value) | RTypeKind::Value(value) => format!("'{}", term(value)),
        RTypeKind::Abstract(base, predicates) => format!("{}{}", ty(base), marks(predicates)),
        RTypeKind::Chain(chain) => links(chain, ty),
        RTypeKind::Forall(all) => {
            let counts = [all.vars.len(), all.predicates.len(), all.constraints.len(), all.context.len()];
            format!("{counts:?}. {}", ty(&all.body))
        }
    }
}

#[test]
fn refinements_have_liquid_haskells_precedences() {
    for (source, expected) in [
        ("a <=> b => c || d && not e == f", "(Iff a (Implies b (Or c (And d (Not (Eq e f))))))"),
        ("a ==> b => c", "(Implies a (Implies b c))"),
        ("x < y = b", "(Eq (Lt x y) b)"),
        ("x + 1 mod 2 = 0", "(Eq [[x + 1] mod 2] 0)"),
        ("x + 1 `mod` 2", "[x + 1 mod 2]"),
        ("v=-1 && a*-b<c", "(And (Eq v [- 1]) (Lt [a * [- b]] c))"),
        ("v = if c then a else b && q", "(And (Eq v (if c a b)) q)"),
        ("if c then p else q && r", "(if c p (And q r))"),
        ("Set_cup(a, b) = fst(x, y)", "(Eq (Set_cup a b) (fst ((,) x y)))"),
        ("(x : xs) ≠ [a] ∧ (n : int) > 0", "(And (Ne [x : xs] (: a [])) (Gt (n :: Int) 0))"),
        ("&& [a; b] // why\n || M.f (\\x:int -> x) (S.++)", "(Or (And a b) (M.f (\\x x) S.++))"),
    ] {
        let [Annotation::ExprAlias(_, _, body)] = &valid(&format!("predicate P = {source}"))[..] else {
            panic!("{source}")
        };
        assert_eq!(term(body), expected);
    }
}

#[test]
fn types_keep_their_binders_and_arguments() {
    for (source, expected) in [
        ("x:{Int | x > 0} -> {y:a | _} -> { x = y }", "(x:{x:Int | (Gt x 0)} -> (y:{y:a | _} -> {_:_ | (Eq x y)}))"),
        ("Vec a (n + 1) {m} 0 (x:xs) (a < b)", "(Vec a '[n + 1] 'm '0 '[x : xs] '(Lt a b))"),
        ("L <p> a<q x> <<r>> -> [a]<{\\x y -> x > y}>", "((L^ a^)^ -> ([]^ a))"),
        ("(x::a, {y:b | x < y})", "(, x:a {y:b | (Lt x y)})"),
        ("forall a <p :: a -> Bool>. {x::a<p> |- a <: {v:a | v > x}} (Eq a, Ord a) => a", "[1, 1, 1, 2]. a"),
        ("{v:Int|-1 < v}", "{v:Int | (Lt [- 1] v)}"),
        ("{v:a | v <: w}", "{v:a | [v <: w]}"),
        ("a :+: b → ()", "([a :+: b] -> ())"),
    ] {
        let [Annotation::Signature(signature)] = &valid(&format!("f :: {source}"))[..] else { panic!("{source}") };
        assert_eq!(ty(&signature.ty), expected);
    }
}

#[test]
fn layout_separates_the_annotations_of_one_comment() {
    let source = "reflect ++\nf, (+) :: L a\n  -> L b / [n, m]\nmeasure m :: L a -> Int\nm N = 0\nm (C _ t) = 1 + m t\n\
        instance C T where\n  >>= :: T a\n  g :: T\nmeasure :: Int\ndata T [m] a where\n  A :: T a\n  B :: x:a -> T a\nlazy f";
    use Annotation::*;
    let [Mark(..), Signature(two), Measure(measure), Instance(_, _, methods), Signature(_), Data(data), Mark(..)] =
        &valid(source)[..]
    else {
        panic!("{:?}", valid(source))
    };
    assert_eq!((two.names.len(), two.metric.as_ref().map(Vec::len)), (2, Some(2)));
    assert_eq!((measure.equations.len(), methods.len(), data.constructors[1].fields.len()), (2, 2, 1));
}

#[test]
fn a_broken_annotation_names_its_subject_and_spares_the_next() {
    let (annotations, context) = read("assume f :: {v:Int | v >}\nreflect g");
    let [(Annotation::Broken { values, .. }, _), (Annotation::Mark(..), _)] = &annotations[..] else {
        panic!("{annotations:?}")
    };
    assert_eq!(values[0].name, "f");
    assert_eq!(context.errors[0].problem.to_string(), "expected an expression in this annotation, found `}`");
}

#[test]
fn deep_nesting_is_refused() {
    let refused = || {
        for open in ["(", "{v:", "[", "T (", "{ not ", "T <{v:"] {
            let (_, context) = read(&format!("f :: {}", open.repeat(5000)));
            assert_eq!(context.errors.len(), 1, "{open}");
        }
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(refused).unwrap().join().unwrap();
}

fn soup() -> impl Strategy<Value = String> {
    let tokens = "f|T|x|_|::|:|->|=>|=|{|}|(|)|[|]|<|>|<<|,|;|.|/|\\|-|+|`|'|\"|1|1.5e|é|→|\n|\n |\t|//|/*|--|{-|if|then|else|\
        forall|data|where|measure|class|instance|type|using|as|qualif|bound|infix|LIQUID|assume|func|@|<:|f :: |{v:T ";
    let token = prop::sample::select(tokens.split('|').chain(["|", "|-"]).collect::<Vec<_>>());
    prop::collection::vec((token, prop::sample::select(vec!["", " "])), 0..24)
        .prop_map(|parts| parts.into_iter().flat_map(|(token, gap)| [token, gap]).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn each_failure_is_reported_and_leaves_a_mark(lead in "|f :: |data T = |predicate P = ", rest in soup()) {
        let source = lead + &rest;
        let (annotations, context) = read(&source);
        let broken = annotations.iter().filter(|(annotation, _)| matches!(annotation, Annotation::Broken { .. }));
        prop_assert_eq!(broken.count(), context.errors.len());
        for span in annotations.iter().map(|it| it.1).chain(context.errors.iter().map(|error| error.span)) {
            prop_assert!(source.get(span.range()).is_some());
        }
    }
}
