//! A small language for writing theories. A variable's first letter gives its sort.

use crate::collection::CollectionOp::*;
use crate::logic::*;

pub struct World {
    pub theory: Theory,
}

const DATA: &[(&str, &[(&str, &str)])] = &[
    ("[]", &[("[]", ""), (":", "ix")]),
    ("Peano", &[("Z", ""), ("S", "n")]),
    ("Run", &[("End", ""), ("Step", "iir")]),
    ("Stream", &[("More", "iw")]),
    ("Option", &[("None", ""), ("Some", "i")]),
    ("Dict", &[("Tip", ""), ("Bin", "iidd")]),
];

const FUNCTIONS: &[(&str, char, &str)] = &[
    ("plus n m", 'n', "(if (Z? n) m (S (plus (S.0 n) m)))"),
    ("len x", 'i', "(if ([]? x) 0 (+ 1 (len (:.1 x))))"),
    ("size x", 'i', "(if ([]? x) 0 (+ 1 (size (:.1 x))))"),
    ("++ x y", 'x', "(if ([]? x) y (: (:.0 x) (++ (:.1 x) y)))"),
    ("map f x", 'x', "(if ([]? x) [] (: (f (:.0 x)) (map f (:.1 x))))"),
    ("upto i j", 'x', "(if (< j i) [] (: i (upto (+ i 1) j)))"),
    ("add i j", 'i', "(+ i j)"),
    ("adder i", 'f', "(\\ k (+ i k))"),
    ("fib i", 'i', "(if (<= i 1) i (+ (fib (- i 1)) (fib (- i 2))))"),
    ("sign i", 'i', "(if (< 0 i) (add 0 1) (add 1 1))"),
    ("sorted x", 'p', "(if ([]? x) true (if ([]? (:.1 x)) true (and (<= (:.0 x) (:.0 (:.1 x))) (sorted (:.1 x)))))"),
    (
        "ones x",
        'p',
        "(if ([]? x) false (if ([]? (:.1 x)) (= (:.0 x) 1) (and (= (:.0 x) (:.0 (:.1 x))) (ones (:.1 x)))))",
    ),
    ("insert x k", 'x', "(if ([]? x) (: k []) (if (<= k (:.0 x)) (: k x) (: (:.0 x) (insert (:.1 x) k))))"),
    ("elems x", 's', "(if ([]? x) empty (union (single (:.0 x)) (elems (:.1 x))))"),
    ("mem x k", 'p', "(if ([]? x) false (if (= k (:.0 x)) true (if (< k (:.0 x)) false (mem (:.1 x) k))))"),
    ("extend x k", 'x', "(if ([]? x) (: k []) (: (:.0 x) (extend (:.1 x) k)))"),
    ("rev x", 'x', "(if ([]? x) [] (extend (rev (:.1 x)) (:.0 x)))"),
    ("starts i j r", 'p', "(if (End? r) false (and (= i (Step.0 r)) (= j (Step.1 r))))"),
    (
        "runs r",
        'p',
        "(if (End? r) false
           (and (not (= (Step.0 r) 0)) (starts (- (Step.0 r) 1) (+ (Step.1 r) 1) (Step.2 r)) (runs (Step.2 r))))",
    ),
    (
        "get d k",
        'o',
        "(if (Tip? d) None (if (= k (Bin.0 d)) (Some (Bin.1 d)) (if (< k (Bin.0 d)) (get (Bin.2 d) k) (get (Bin.3 d) k))))",
    ),
    (
        "set d k i",
        'd',
        "(if (Tip? d) (Bin k i Tip Tip) (if (= k (Bin.0 d)) (Bin k i (Bin.2 d) (Bin.3 d))
           (if (< k (Bin.0 d)) (Bin (Bin.0 d) (Bin.1 d) (set (Bin.2 d) k i) (Bin.3 d))
             (Bin (Bin.0 d) (Bin.1 d) (Bin.2 d) (set (Bin.3 d) k i)))))",
    ),
];

pub fn sort(letter: char) -> Sort {
    let data = |index| Sort::new(SortHead::Data(DatatypeId(index)), Vec::new());
    match letter {
        'x' | 'y' | 'z' => data(0),
        'n' | 'm' => data(1),
        'r' => data(2),
        'w' => data(3),
        'o' => data(4),
        'd' => data(5),
        'p' | 'q' => Sort::bool(),
        'f' | 'g' => Sort::fun(Sort::int(), Sort::int()),
        's' => Sort::new(SortHead::Set, vec![Sort::int()]),
        'b' => Sort::new(SortHead::Bag, vec![Sort::int()]),
        'a' => Sort::var(SortVar { id: 0, name: "a".into(), numeric: Numeric::No }),
        _ => Sort::int(),
    }
}

fn var(name: &str) -> Term {
    Term::var(0, name, sort(name.chars().next().unwrap()))
}

impl World {
    pub fn new() -> World {
        let variant = |(name, fields): &(&str, &str)| Variant {
            name: (*name).into(),
            fields: fields.chars().map(sort).collect(),
            demand: None,
        };
        let datatypes = DATA.iter().map(|(name, variants)| Datatype {
            name: (*name).into(),
            params: Vec::new(),
            variants: variants.iter().map(variant).collect(),
        });
        let mut world = World { theory: Theory { datatypes: datatypes.collect(), ..Theory::default() } };
        FUNCTIONS.iter().for_each(|(head, result, body)| world.define(head, *result, body));
        world.function("len").measure = true;
        world.function("len").contract = world.term("(<= 0 (len x))");
        world.function("size").contract = world.term("(<= 0 (size x))");
        world.function("fib").domain = world.term("(<= 0 i)");
        world
    }

    pub fn define(&mut self, head: &str, result: char, body: &str) {
        let (name, params) = head.split_once(' ').unwrap();
        self.theory.functions.push(Function {
            name: name.into(),
            sort_params: Vec::new(),
            params: params.split(' ').map(var).collect(),
            result: sort(result),
            definition: Definition::Uninterpreted,
            domain: Term::bool(true),
            asked: Term::bool(true),
            contract: Term::bool(true),
            measure: false,
            eager: false,
            on_demand: false,
            defined_from: Stage(1),
            contract_from: Stage(2),
        });
        self.function(name).definition = Definition::Body(self.term(body));
    }

    pub fn function(&mut self, name: &str) -> &mut Function {
        self.theory.functions.iter_mut().find(|function| function.name == name).unwrap()
    }

    pub fn term(&self, text: &str) -> Term {
        self.parse(&mut text.replace('(', " ( ").replace(')', " ) ").split_whitespace()).unwrap()
    }

    fn parse<'t>(&self, words: &mut impl Iterator<Item = &'t str>) -> Option<Term> {
        match words.next()? {
            ")" => None,
            "(" => {
                let head = words.next()?;
                Some(self.build(head, std::iter::from_fn(|| self.parse(words)).collect()))
            }
            word => Some(self.build(word, Vec::new())),
        }
    }

    fn build(&self, head: &str, args: Vec<Term>) -> Term {
        let (op, result) = match head {
            "true" | "false" => return Term::bool(head == "true"),
            "\\" => return Term::lambda(&args[0], &args[1]),
            "=>" => return args[0].implies(&args[1]),
            "if" => return args[0].ite(&args[1], &args[2]),
            "apply" => return args[0].apply(&args[1]),
            "not" => (Op::Not, Some('p')),
            "and" => (Op::And, Some('p')),
            "or" => (Op::Or, Some('p')),
            "=" => (Op::Eq, Some('p')),
            "<=" => (Op::Le, Some('p')),
            "<" => (Op::Lt, Some('p')),
            "+" => (Op::Add, None),
            "-" => (Op::Sub, None),
            "*" => (Op::Mul, None),
            "div" => (Op::Div, None),
            "mod" => (Op::Mod, None),
            "quot" => (Op::Quot, None),
            "rem" => (Op::Rem, None),
            "empty" => (Op::Collection(SetEmpty), Some('s')),
            "single" => (Op::Collection(SetSingleton), Some('s')),
            "union" => (Op::Collection(SetUnion), None),
            "minus" => (Op::Collection(SetDifference), None),
            "both" => (Op::Collection(SetIntersection), None),
            "member" => (Op::Collection(SetMember), Some('p')),
            "subset" => (Op::Collection(SetSubset), Some('p')),
            "bag" => (Op::Collection(BagSingleton), Some('b')),
            "count" => (Op::Collection(BagCount), Some('i')),
            "sum" => (Op::Collection(BagUnion), None),
            "least" => (Op::Collection(BagInterMin), None),
            "within" => (Op::Collection(BagSubset), Some('p')),
            _ => return self.named(head, args),
        };
        let result = result.map_or_else(|| args[0].sort().clone(), sort);
        Term::new(op, args, result)
    }

    fn named(&self, head: &str, args: Vec<Term>) -> Term {
        if let Ok(value) = head.parse::<i64>() {
            return Term::number(value, Sort::int());
        }
        if let Some((id, function)) = (0..).zip(&self.theory.functions).find(|(_, function)| function.name == head) {
            let missing = function.params[args.len()..].iter();
            let sort = missing.rfold(function.result.clone(), |result, param| Sort::fun(param.sort().clone(), result));
            return Term::new(Op::Closure(FnId(id), Vec::new(), function.params.len() as u32), args, sort);
        }
        for (id, data) in (0..).zip(&self.theory.datatypes) {
            for (index, variant) in (0..).zip(&data.variants) {
                let (op, sort) = match head.strip_prefix(variant.name.as_str()) {
                    Some("") => (Op::Construct(index), Sort::new(SortHead::Data(DatatypeId(id)), Vec::new())),
                    Some("?") => (Op::Is(index), Sort::bool()),
                    Some(rest) if let Some(Ok(field)) = rest.strip_prefix('.').map(str::parse::<u32>) => {
                        (Op::Select(index, field), variant.fields[field as usize].clone())
                    }
                    _ => continue,
                };
                return Term::new(op, args, sort);
            }
        }
        args.iter().fold(var(head), |function, arg| function.apply(arg))
    }
}
