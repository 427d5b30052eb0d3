//! Terms and sorts in Haskell's syntax, with the user's names.

mod cases;
mod reader;

pub use reader::Vocabulary;

use super::{Op, Sort, SortHead, Term, Theory};
use crate::collection::CollectionOp::*;
use crate::library::{COERCION, TYPE_LITERAL, UNKNOWN};
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

/// A term that shares much can be exponentially long. What lies past this many subterms is shown as dots.
const MOST_SUBTERMS: usize = 600;

// How tightly text holds together. The levels between are those of Haskell's operators.
const LOOSE: i8 = -2;
const IMPLICATION: i8 = -1;
const APPLICATION: i8 = 10;
const ATOM: i8 = 11;

/// Text, and how tightly it holds together.
struct Text(String, i8);

impl Text {
    fn at(self, level: i8) -> String {
        if self.1 < level { format!("({})", self.0) } else { self.0 }
    }
}

pub struct Printer<'a> {
    theory: &'a Theory,
    names: Option<&'a FxHashMap<Term, String>>,
    /// The parameters of the lambdas around the current subterm.
    bound: Vec<String>,
    /// The fields that the patterns around it have named.
    fields: Vec<(Term, String)>,
    room: usize,
    /// It writes all of a term, and only operators that Haskell has.
    is_code: bool,
    spelling: Option<Spell<'a>>,
    /// Present for a message.
    words: Option<&'a Vocabulary>,
}

/// How to write the name that a term has at its root, or else one of the logic's own.
type Spell<'a> = &'a dyn Fn(Option<&Term>, &str) -> String;

impl Theory {
    pub fn show(&self, term: &Term) -> String {
        Printer::new(self).term(term)
    }

    pub fn show_sort(&self, sort: &Sort) -> String {
        Printer::new(self).sort(sort).0
    }
}

impl<'a> Printer<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        Printer {
            theory,
            names: None,
            bound: Vec::new(),
            fields: Vec::new(),
            room: MOST_SUBTERMS,
            is_code: false,
            spelling: None,
            words: None,
        }
    }

    /// Shows each of these terms as its name.
    pub fn with_names(self, names: &'a FxHashMap<Term, String>) -> Self {
        Printer { names: Some(names), ..self }
    }

    pub fn for_code(self) -> Self {
        Printer { is_code: true, ..self }
    }

    /// Writes fields, maps and bags as Haskell does, and not by the logic's own names.
    pub fn for_reader(self, words: &'a Vocabulary) -> Self {
        Printer { words: Some(words), ..self }
    }

    pub fn with_spelling(self, spelling: Spell<'a>) -> Self {
        Printer { spelling: Some(spelling), ..self }
    }

    pub fn term(&mut self, term: &Term) -> String {
        self.whole(term, LOOSE)
    }

    /// As a side of an implication.
    pub fn operand(&mut self, term: &Term) -> String {
        self.whole(term, IMPLICATION + 1)
    }

    pub fn argument(&mut self, term: &Term) -> String {
        self.whole(term, ATOM)
    }

    fn whole(&mut self, term: &Term, level: i8) -> String {
        self.room = if self.is_code { 20 * MOST_SUBTERMS } else { MOST_SUBTERMS };
        self.at(term, level)
    }

    fn at(&mut self, term: &Term, level: i8) -> String {
        self.text(term).at(level)
    }

    fn text(&mut self, term: &Term) -> Text {
        if let Some(name) = self.names.and_then(|names| names.get(term)) {
            return Text(name.clone(), if name.contains(' ') { LOOSE } else { ATOM });
        }
        if let Some((_, name)) = self.fields.iter().rfind(|(field, _)| field == term) {
            return Text(name.clone(), ATOM);
        }
        let Some(room) = self.room.checked_sub(1) else { return Text("...".into(), ATOM) };
        self.room = room;
        let theory = self.theory;
        if let Some(text) = self.words.and_then(|words| self.in_haskell(term, words)) {
            return text;
        }
        match (term.op(), term.args()) {
            (Op::Var(var), _) => Text(if var.name.is_empty() { "_".into() } else { var.name.to_string() }, ATOM),
            (Op::Bool(value), _) => self.call(if *value { "True" } else { "False" }, &[]),
            (Op::Number(value), _) => {
                let Text(digits, level) = number(value);
                Text(self.spelled(Some(term), &digits), level)
            }
            (Op::Not, [arg]) if *arg.op() == Op::Eq && !arg.args()[0].sort().is_bool() => self.call("/=", arg.args()),
            (Op::And, args) => self.chain("&&", args, 3),
            (Op::Or, [first, rest @ ..])
                if !self.is_code && matches!(first.literal(), (atom, false) if *atom.op() != Op::Eq) =>
            {
                Text(format!("{} => {}", self.at(&first.not(), 0), self.chain("||", rest, 2).0), IMPLICATION)
            }
            (Op::Or, args) => self.chain("||", args, 2),
            (Op::Ite, [test, ..])
                if self.spelling.is_some()
                    && matches!(test.op(), Op::Is(_))
                    && let Some(text) = self.case(term, &test.args()[0]) =>
            {
                text
            }
            (Op::Ite, [condition, yes, no]) => {
                let [condition, yes, no] = [condition, yes, no].map(|part| self.at(part, LOOSE));
                Text(format!("if {condition} then {yes} else {no}"), LOOSE)
            }
            (Op::Eq, [left, right]) if left.sort().is_bool() && !self.is_code => {
                Text(format!("{} <=> {}", self.at(left, 0), self.at(right, 0)), IMPLICATION)
            }
            // The logic has only `<=` and `<`, but people write the literal last.
            (Op::Le | Op::Lt, [left, right]) if matches!(left.op(), Op::Number(_)) => {
                self.call(if *term.op() == Op::Le { ">=" } else { ">" }, &[right.clone(), left.clone()])
            }
            (Op::Sub, [left, right]) if left.as_number().is_some_and(Zero::is_zero) => {
                Text(format!("-{}", self.at(right, 7)), 6)
            }
            (Op::Construct(variant), args) => self.construct(term, *variant, args),
            // `fst` is a function of its own, so it would make another lambda.
            (Op::Is(variant) | Op::Select(variant, _), [arg])
                if self.spelling.is_some() && !(term.is_closed() && self.variant(arg, *variant) == "(,)") =>
            {
                self.applied(Some(term), "field", term.args())
            }
            (Op::Is(variant), [arg]) => match self.variant(arg, *variant) {
                "[]" => self.call("null", term.args()),
                ":" => Text(format!("not ({})", self.call("null", term.args()).0), APPLICATION),
                name if is_operator(name) => self.call(&format!("is({name})"), term.args()),
                name => self.call(&format!("is{name}"), term.args()),
            },
            (Op::Select(variant, field), [arg]) => match (self.variant(arg, *variant), field) {
                (":", 0) => self.call("head", term.args()),
                (":", _) => self.call("tail", term.args()),
                ("(,)", 0) => self.call("fst", term.args()),
                ("(,)", _) => self.call("snd", term.args()),
                (name, _) if is_operator(name) => self.call(&format!("({name}).{}", field + 1), term.args()),
                (name, _) => self.call(&format!("{name}.{}", field + 1), term.args()),
            },
            (Op::Call(id, sorts), [])
                if theory.functions.get(id.0 as usize).is_some_and(|it| it.name == TYPE_LITERAL) =>
            {
                self.sort(&sorts[0])
            }
            (Op::Call(id, _) | Op::Closure(id, ..), args) => self.applied(
                Some(term),
                theory.functions.get(id.0 as usize).map_or("?", |function| &function.name),
                args,
            ),
            (Op::Apply, [function, arg]) => {
                Text(format!("{} {}", self.at(function, APPLICATION), self.at(arg, ATOM)), APPLICATION)
            }
            (Op::Lambda, [body]) => self.lambda(body),
            (Op::Bound(index), _) => {
                Text(self.bound.iter().rev().nth(*index as usize).map_or("_", |name| name).into(), ATOM)
            }
            (Op::Cast, [arg]) => self.text(arg),
            (op, args) => self.call(builtin(op), args),
        }
    }

    fn variant(&self, term: &Term, variant: u32) -> &'a str {
        let datatype = term.datatype().and_then(|id| self.theory.datatypes.get(id.0 as usize));
        datatype.and_then(|datatype| datatype.variants.get(variant as usize)).map_or("?", |variant| &variant.name)
    }

    fn construct(&mut self, term: &Term, variant: u32, args: &[Term]) -> Text {
        let name = self.variant(term, variant);
        if name.starts_with("(,") {
            return Text(format!("({})", self.list(args)), ATOM);
        }
        let (mut elements, mut rest) = (Vec::new(), term);
        while let (":", Op::Construct(_), [head, tail]) = (name, rest.op(), rest.args()) {
            elements.push(head.clone());
            rest = tail;
        }
        match rest.op() {
            Op::Construct(_) if name == ":" => Text(format!("[{}]", self.list(&elements)), ATOM),
            _ => self.applied(Some(term), name, args),
        }
    }

    fn list(&mut self, terms: &[Term]) -> String {
        self.each(terms, LOOSE).join(", ")
    }

    fn each(&mut self, terms: &[Term], level: i8) -> Vec<String> {
        terms.iter().take(self.room + 2).map(|term| self.at(term, level)).collect()
    }

    fn chain(&mut self, operator: &str, terms: &[Term], level: i8) -> Text {
        Text(self.each(terms, level + 1).join(&format!(" {} ", self.spelled(None, operator))), level)
    }

    fn spelled(&self, root: Option<&Term>, name: &str) -> String {
        self.spelling.map_or(name.into(), |spell| spell(root, name))
    }

    fn call(&mut self, name: &str, args: &[Term]) -> Text {
        self.applied(None, name, args)
    }

    fn applied(&mut self, root: Option<&Term>, name: &str, args: &[Term]) -> Text {
        let spelled = self.spelled(root, name);
        match args {
            [_] if name == UNKNOWN => Text("<unknown>".into(), ATOM),
            [value] if name == COERCION => self.text(value),
            [left, right] if is_operator(name) => {
                let (level, left_level, right_level) = fixity(name);
                Text(format!("{} {spelled} {}", self.at(left, left_level), self.at(right, right_level)), level)
            }
            _ => application(&spelled, self.each(args, ATOM)),
        }
    }

    /// For a new variable around the body.
    fn free_name(&self, body: &Term) -> String {
        let mut taken: Vec<String> =
            self.bound.iter().chain(self.fields.iter().map(|(_, name)| name)).cloned().collect();
        body.walk(&mut |term| match term.op() {
            Op::Var(var) => taken.push(var.name.to_string()),
            _ => taken.extend(self.names.and_then(|names| names.get(term)).cloned()),
        });
        let mut names = ["x", "y", "z"].map(String::from).into_iter().chain((1..).map(|n| format!("x{n}")));
        let hides = |name: &String| self.spelling.is_some() && self.theory.functions.iter().any(|it| it.name == *name);
        names.find(|name| !taken.contains(name) && !hides(name)).unwrap_or_default()
    }

    fn lambda(&mut self, body: &Term) -> Text {
        let name = self.free_name(body);
        self.bound.push(name.clone());
        // The variables of the lambdas around this one have other numbers inside it.
        let outer = self.fields.clone();
        self.fields.iter_mut().for_each(|(field, _)| *field = field.shift(1));
        let body = self.at(body, LOOSE);
        self.fields = outer;
        self.bound.pop();
        Text(format!("\\{name} -> {body}"), LOOSE)
    }

    fn sort(&self, sort: &Sort) -> Text {
        let each = |level| sort.args().iter().map(|arg| self.sort(arg).at(level)).collect::<Vec<_>>();
        let name = match sort.head() {
            SortHead::Bool => "Bool",
            SortHead::Int => "Int",
            SortHead::Real => "Double",
            SortHead::Fun => "->",
            SortHead::Set => "Set",
            SortHead::Bag => "Bag",
            SortHead::Map => "Map",
            SortHead::Data(id) => self.theory.datatypes.get(id.0 as usize).map_or("?", |datatype| &datatype.name),
            SortHead::Var(var) => &var.name,
            SortHead::Opaque => "_",
        };
        match (name, sort.args()) {
            ("->", [arg, result]) => Text(format!("{} -> {}", self.sort(arg).at(0), self.sort(result).0), LOOSE),
            ("[]", [element]) => Text(format!("[{}]", self.sort(element).0), ATOM),
            (_, args) if name.starts_with("(,") && args.len() + 1 == name.len() => {
                Text(format!("({})", each(LOOSE).join(", ")), ATOM)
            }
            _ => application(name, each(ATOM)),
        }
    }
}

/// The name as it is written before its arguments.
pub fn prefix_name(name: &str) -> String {
    if is_operator(name) { format!("({name})") } else { name.to_owned() }
}

fn application(name: &str, args: Vec<String>) -> Text {
    let head = prefix_name(name);
    if args.is_empty() { Text(head, ATOM) } else { Text(format!("{head} {}", args.join(" ")), APPLICATION) }
}

fn number(value: &BigRational) -> Text {
    match (value.is_integer(), value.is_negative()) {
        (true, false) => Text(value.to_string(), ATOM),
        (true, true) => Text(value.to_string(), 6),
        (false, negative) => Text(format!("{} / {}", value.numer(), value.denom()), if negative { 6 } else { 7 }),
    }
}

fn is_operator(name: &str) -> bool {
    if let Some((qualifier, rest)) = name.split_once('.')
        && qualifier.starts_with(char::is_uppercase)
    {
        return is_operator(rest);
    }
    name.starts_with(|first: char| !first.is_alphanumeric() && !"_([\"'".contains(first))
}

/// The level of an operator, and the levels that its two operands need. The logic does not know declared fixities,
/// so any other operator is put in parentheses wherever it meets one that is no comparison.
fn fixity(name: &str) -> (i8, i8, i8) {
    match name {
        "==" | "/=" | "<=" | "<" | ">=" | ">" => (4, 5, 5),
        ":" => (5, 6, 5),
        "+" | "-" => (6, 6, 7),
        "*" | "/" => (7, 7, 8),
        "++" => (5, 6, 6),
        _ => (5, APPLICATION, APPLICATION),
    }
}

fn builtin(op: &Op) -> &'static str {
    match op {
        Op::Not => "not",
        Op::Eq => "==",
        Op::Le => "<=",
        Op::Lt => "<",
        Op::Add => "+",
        Op::Sub => "-",
        Op::Mul => "*",
        Op::Divide => "/",
        Op::Div => "div",
        Op::Mod => "mod",
        Op::Quot => "quot",
        Op::Rem => "rem",
        Op::Convert => "fromIntegral",
        Op::Collection(SetEmpty) => "Set.empty",
        Op::Collection(SetSingleton) => "Set.singleton",
        Op::Collection(SetUnion) => "Set.union",
        Op::Collection(SetIntersection) => "Set.intersection",
        Op::Collection(SetDifference) => "Set.difference",
        Op::Collection(SetMember) => "Set.member",
        Op::Collection(SetSubset) => "Set.isSubsetOf",
        Op::Collection(MapConstant) => "Map_default",
        Op::Collection(MapSelect) => "Map_select",
        Op::Collection(MapStore) => "Map_store",
        Op::Collection(BagEmpty) => "Bag.empty",
        Op::Collection(BagSingleton) => "Bag_sng",
        Op::Collection(BagCount) => "Bag_count",
        Op::Collection(BagUnion) => "Bag.union",
        Op::Collection(BagUnionMax) => "Bag.unionMax",
        Op::Collection(BagInterMin) => "Bag.interMin",
        Op::Collection(BagSubset) => "Bag.sub",
        _ => "unspecified",
    }
}
