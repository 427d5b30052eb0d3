use super::annotation::ast::Annotation;
use super::ast::*;
use super::haskell::query::{IMPORTS, UNSUPPORTED};
use super::*;
use crate::core::Lit;
use crate::source::{Diagnostic, FileId, Span, Text};
use proptest::prelude::*;
use proptest::strategy::Strategy;
use proptest::test_runner::RngSeed;
use tree_sitter::{Query, QueryCursor, StreamingIterator};

fn read(source: &str) -> (Module, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let text = Text::new(FileId(0), source.into());
    (
        parse(&text, &crate::source::GhcFlags::default().with_pragmas(&text).extensions, false, &mut diagnostics),
        diagnostics,
    )
}

fn valid(source: &str) -> Module {
    let (module, diagnostics) = read(source);
    assert_eq!(diagnostics, [], "{source}");
    module
}

fn clause(decl: &Decl) -> &Clause {
    let DeclKind::Function(_, clauses) = &decl.kind else { panic!("{decl:?}") };
    &clauses[0]
}

/// The text of each link of the operator chain that the first declaration is.
fn chain(source: &str) -> Vec<&str> {
    let module = valid(source);
    let ExprKind::Chain(links) = &clause(&module.decls[0]).rhs.arms[0].body.kind else { panic!("{module:?}") };
    let span = |link: &Link<Expr>| match link {
        Link::Operand(operand) => operand.span,
        Link::Operator(operator) => operator.span,
        Link::Minus(span) => *span,
    };
    links.iter().map(|link| &source[span(link).range()]).collect()
}

#[test]
fn chains_are_flat_and_point_at_the_users_text() {
    assert_eq!(chain("f =\t- g x {- é -} ^\t2 `div` (a + b)"), ["-", "g x", "^", "2", "`div`", "(a + b)"]);
}

#[test]
fn syntax_of_extensions_that_are_off_is_ordinary() {
    assert_eq!(chain("f = g.h x $y ?p #q"), ["g", ".", "h x", "$", "y", "?", "p", "#", "q"]);
    assert_eq!(chain("f = [e|e<-rec] ++ [d|d<-pattern]").len(), 3);
    let module = valid("{-# LANGUAGE TemplateHaskell #-}\nf = g $y");
    let ExprKind::App(_, args) = &clause(&module.decls[0]).rhs.arms[0].body.kind else { panic!("{module:?}") };
    assert!(matches!(args[0].kind, ExprKind::Unsupported("a Template Haskell splice")));
}

#[test]
fn a_negative_number_may_start_an_expression_where_a_pattern_could() {
    valid("f x | ((-1::Int) <= 0), -1 < x, [-2.5e-3, - 0x1F] == x, (-1, y) <- x = [y | (-1 + y) > 0]");
    valid("f = do\n  (-1) `seq` g\n  (-1) <- g\n  g");
    assert_eq!(chain("f = (- 2 ^ 2)"), ["-", "2", "^", "2"]);
    let module = valid("f (-1) = 0");
    assert!(matches!(&clause(&module.decls[0]).pats[0].kind, PatKind::Lit(Lit::Int(value)) if *value == (-1).into()));
}

#[test]
fn an_operator_may_name_a_record() {
    let module = valid("data L a = N | (:::) { hd :: a, tl :: L a }\nf (:::){hd} = (:::) { hd = hd, tl = N }");
    let DeclKind::Data(data) = &module.decls[0].kind else { panic!() };
    assert_eq!((data.constructors[1].name.name.as_str(), data.constructors[1].fields.len()), (":::", 2));
    assert!(matches!(&clause(&module.decls[1]).pats[0].kind, PatKind::Record(name, _) if name.name == ":::"));
}

#[test]
fn the_common_extensions_parse() {
    for source in [
        "module M (T(..), module N, (+), type (+)) where { import qualified N as O hiding (a, B(c)); f = 1; g = 2 }",
        "module M where f = 1\n               g = 2",
        "f = \\case { (g -> Just !x) | Just y <- x, let z = y -> z; _ -> (,1) 2 }",
        "f x = if | x > 0 -> h @Int x\n         | otherwise -> when x do a",
        "f R{..} S{a} ~(b :: Int) c@[_, -1, 'x'] = r { a = [1, 3 .. 9] } where infixl 5 +++",
        "f ∷ ∀ a. Eq a ⇒ (∀ b. b → a) → a\nfü α = α ∘ α",
        "data T :: * -> * where { A, B :: forall a. Eq a => !a -> T a; C :: { x :: Int } -> T Int } deriving Show",
        "data a :+: b = forall c. Show c => c :| {-# UNPACK #-} !b | a `L` b deriving (Eq, Ord)",
        "newtype N a = N (Maybe a) deriving newtype Eq\nderiving instance Show a => Show (N a)",
        "class (Eq a, Eq b) => C a b | a -> b where\n  m :: a\n  m = m\ninstance C Int [b] where\n  m :: Int\n  m = 1",
        "foreign import ccall unsafe \"sin\" sine :: Double -> Double\ntype f ~> g = forall a. f a -> g a",
        "data R = R {\nx :: Int\n}\n(f `o` g) x = f (g x)\n(a, b) = (1, 2)\n(+++) = (`div` 2) . (2 -) . (M.+)",
        "f = do\n  x <- a\n  if x\n  then b\n  else c\n where\n\ta = \"one\\\n  \\two\"",
        "f = ['\\\\','x','\\n','\\'']",
        "module M (, f,, g) where\nimport A (,b)\ndata R = R { (%%), (%) :: Int }\nf = R { (%%) = 1, (%) = (,) }",
        "class P r where\n  data F r :: * -> *\ninstance P U where\n  data F U t = t ~ Int => I | J",
    ] {
        assert!(!valid(source).decls.is_empty());
    }
}

#[test]
fn a_syntax_error_costs_one_declaration() {
    for (bad, message, place) in [
        ("g x = 1 + * 2", "unexpected `*`", "*"),
        ("g x = case x of\n  A -> 1\n  B = 2", "unexpected `=`", "="),
        ("g x = if x then 1", "this declaration ends too early", "1"),
        ("g x = R { a = 1", "this bracket is never closed", "{"),
        ("g x = (1]", "unexpected `]`", "]"),
        ("g x", "expected a declaration, found an expression without `=`", "g x"),
    ] {
        let source = format!("f = 1\ng 0 = 0\n{bad}\nh = 2\n");
        let (module, diagnostics) = read(&source);
        let found: Vec<_> =
            diagnostics.iter().map(|it| (it.message.as_str(), &source[it.labels[0].0.range()])).collect();
        assert_eq!(found, [(message, place)]);
        let (mut whole, mut broken) = (Vec::new(), Vec::new());
        for decl in &module.decls {
            match &decl.kind {
                DeclKind::Function(name, _) => whole.push(name.name.as_str()),
                _ => broken.extend(blocks::variables(decl).into_iter().map(|name| name.name.as_str())),
            }
        }
        assert_eq!((whole, broken), (vec!["f", "h"], vec!["g"]));
    }
}

#[test]
fn annotations_go_to_the_block_that_binds_their_name() {
    let source = "<-@ go :: Top @->\ngo = a where\n  a = let go = 1\n          {-@ go :: Inner @-}\n      in go\n  \
        {-@ go :: Outer @-}\n  go = \"<-@\"\n  {-@ h :: Next @-}\nh = 1";
    let specs = |decls: &[Decl]| -> Vec<&str> {
        let spec = |decl: &Decl| match &decl.kind {
            DeclKind::Annotation(it) => {
                if let Annotation::Signature(it) = &**it {
                    Some(&source[it.ty.span.range()])
                } else {
                    None
                }
            }
            _ => None,
        };
        decls.iter().filter_map(spec).collect()
    };
    let module = valid(source);
    let outer = &clause(&module.decls[1]).rhs.decls;
    let ExprKind::Let(inner, _) = &clause(&outer[0]).rhs.arms[0].body.kind else { panic!() };
    assert_eq!([specs(&module.decls), specs(outer), specs(inner)], [vec!["Top", "Next"], vec!["Outer"], vec!["Inner"]]);
}

#[test]
fn flags_come_from_every_kind_of_pragma() {
    let module = valid(
        "{-# LIQUID --no-totality \"--fuel=3\" #-}\n\
         {-@ LIQUID \"--no-term --exact-data-con --nonsense\" @-}\n{-# ANN module \"{-@ lazy f @-}\" #-}\n\
         {-@ LIQUID \"--expect-error-containing=two words\" @-}",
    );
    let mut warnings = Vec::new();
    let options = options(&module.flags, &mut warnings);
    assert!(options.no_totality && options.no_termination && !options.ple);
    assert_eq!(
        (options.fuel, options.expect_errors_containing, module.decls.len()),
        (Some(3), vec!["two words".into()], 1)
    );
    assert_eq!(warnings.iter().map(|it| it.message.as_str()).collect::<Vec<_>>(), ["unknown flag `--nonsense`"]);
}

#[test]
fn literals_have_ghcs_values() {
    let value = literal::literal;
    assert_eq!(value("0x1_F"), Some(Lit::Int(31.into())));
    assert_eq!(value("12.5e-1"), Some(Lit::Real(num_rational::BigRational::new(5.into(), 4.into()))));
    assert_eq!(value(r#""\SOH\SO\&H\^A\65\n\ \!""#), Some(Lit::String("\u{1}\u{e}H\u{1}A\n!".into())));
    assert_eq!((value("1e999999999"), value("'ab'")), (None, None));
}

#[test]
fn long_code_is_read_and_deep_code_is_refused() {
    let workers_stack = std::thread::Builder::new().stack_size(256 << 20);
    workers_stack.spawn(read_long_and_deep_code).unwrap().join().unwrap();
}

fn read_long_and_deep_code() {
    assert_eq!(chain(&format!("f = a{}", "\n  === a".repeat(1000))).len(), 2001);
    valid(&format!("f = {}x{}", "(S ".repeat(100), ")".repeat(100)));
    for deep in [format!("{}x{}", "(".repeat(101), ")".repeat(101)), "case x of y -> ".repeat(101) + "x"] {
        assert_eq!(read(&format!("f = {deep}")).1[0].code, "limit");
    }
}

/// What tree-sitter's own engine captures.
fn captures<'t>(query: &str, tree: &'t tree_sitter::Tree, source: &str) -> Vec<(String, tree_sitter::Node<'t>)> {
    let (query, mut cursor) = (Query::new(&tree.language(), query).unwrap(), QueryCursor::new());
    let (mut found, mut all) = (Vec::new(), cursor.captures(&query, tree.root_node(), source.as_bytes()));
    while let Some((matched, index)) = all.next() {
        let capture = matched.captures()[*index];
        found.push((query.capture_names()[capture.index as usize].into(), capture.node));
    }
    found
}

#[test]
fn tree_sitter_agrees_on_the_queries() {
    let source = "{-# LANGUAGE GADTs #-}\nmodule M (f) where\nimport qualified A as B hiding (c)\n\
        {-@ f :: {- a -} T @-}\nf = \"{-@ no @-}\" -- {-@ no @-}\n{- {-@ no @-} -}\ng = ?x\n";
    let tree = haskell::parser().parse(source, None).unwrap();
    let imports = captures(IMPORTS.0, &tree, source);
    assert_eq!(imports.len(), 7);
    for (name, node) in imports {
        assert_eq!(IMPORTS.capture(node.parent().unwrap(), &name), Some(node));
    }
    assert_eq!(UNSUPPORTED.property(captures(UNSUPPORTED.0, &tree, source)[0].1), Some("an implicit parameter"));
    let comments = captures(include_str!("../../queries/annotations.scm"), &tree, source);
    let ours = lex::tokens(source).filter(|token| matches!(token.kind, lex::Kind::Annotation | lex::Kind::Pragma));
    assert_eq!(
        ours.map(|token| token.text).collect::<Vec<_>>(),
        comments.iter().map(|(_, node)| source[node.byte_range()].trim()).collect::<Vec<_>>()
    );
}

fn soup() -> impl Strategy<Value = String> {
    let tokens = "f~T~x~M.y~_~::~:~->~=~{~}~(~)~[~]~|~,~;~.~\\~-~$~`~'~\"~1~é~→~\n~\r\n ~\t~--~{-~-}~{-@~@-}~<-@~@->~{-#~#-}~if~\
        then~else~let~in~do~case~of~data~class~instance~where~module~import~\nf x = ~(:+)~ANN";
    prop::collection::vec((prop::sample::select(tokens.split('~').collect::<Vec<_>>()), any::<bool>()), 0..24)
        .prop_map(|parts| parts.into_iter().flat_map(|(token, gap)| [token, if gap { " " } else { "" }]).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_text_gives_spans_inside_it(source in soup()) {
        let (module, diagnostics) = read(&source);
        let inside = |span: Span| source.get(span.range()).is_some();
        prop_assert!(module.decls.iter().all(|decl| inside(decl.span)));
        prop_assert!(diagnostics.iter().all(|diagnostic| diagnostic.span().is_some_and(inside)));
    }
}
