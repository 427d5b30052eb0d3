//! A problem as standard SMT-LIB. Z3's operations on whole arrays are not standard, so each use of one is a constant
//! with an axiom that gives its entries. Those axioms are the only quantifiers.

use super::problem::{ExprId, Head, Kind, Pointwise, Problem, REAL, SortId};
use num_bigint::BigInt;
use num_traits::Signed;

/// A longer expression is named, so that no line is long and nothing shared is written out twice.
const LONGEST: usize = 60;

pub fn script(problem: &Problem) -> String {
    let mut script = Script { problem, lines: vec!["(set-logic ALL)".into()], exprs: Vec::new() };
    (0..problem.sorts.len()).for_each(|sort| script.declare_sort(sort));
    for (index, symbol) in problem.symbols.iter().enumerate() {
        let params = spaced(symbol.params.iter().map(|sort| script.sort(*sort)));
        let (name, result) = (name(&symbol.name, 'f', index), script.sort(symbol.result));
        script.lines.push(format!("(declare-fun {name} ({params}) {result})"));
    }
    (0..problem.exprs.len()).for_each(|expr| script.define(expr));
    let assertions = problem.assertions.iter().map(|expr| format!("(assert {})", script.exprs[*expr]));
    script.lines.iter().cloned().chain(assertions).chain(["(check-sat)\n".into()]).collect::<Vec<_>>().join("\n")
}

struct Script<'a> {
    problem: &'a Problem,
    lines: Vec<String>,
    exprs: Vec<String>,
}

/// A symbol that is legal and unique whatever the user's name is.
fn name(hint: &str, kind: char, index: impl std::fmt::Display) -> String {
    let letters = hint.chars().filter(char::is_ascii_alphanumeric).skip_while(char::is_ascii_digit);
    format!("{}_{kind}{index}", letters.take(24).collect::<String>())
}

fn spaced(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(" ")
}

impl Script<'_> {
    fn sort(&self, sort: SortId) -> String {
        match &self.problem.sorts[sort] {
            Kind::Bool => "Bool".into(),
            Kind::Int => "Int".into(),
            Kind::Real => "Real".into(),
            Kind::Array(key, value) => format!("(Array {} {})", self.sort(*key), self.sort(*value)),
            Kind::Uninterpreted(hint) | Kind::Data { name: hint, .. } => name(hint, 's', sort),
        }
    }

    fn variants(&self, sort: SortId) -> &[(smol_str::SmolStr, Vec<SortId>)] {
        match &self.problem.sorts[sort] {
            Kind::Data { variants, .. } => variants,
            _ => &[],
        }
    }

    fn constructor(&self, sort: SortId, variant: usize) -> String {
        name(&self.variants(sort)[variant].0, 'c', format!("{sort}.{variant}"))
    }

    fn declare_sort(&mut self, sort: SortId) {
        match &self.problem.sorts[sort] {
            Kind::Uninterpreted(_) => self.lines.push(format!("(declare-sort {} 0)", self.sort(sort))),
            Kind::Data { group, .. } if group.start == sort => {
                let variant = |sort: SortId, (index, (_, fields)): (usize, &(_, Vec<SortId>))| {
                    let name = self.constructor(sort, index);
                    let fields =
                        fields.iter().enumerate().map(|(at, field)| format!(" ({name}.{at} {})", self.sort(*field)));
                    format!("({name}{})", fields.collect::<String>())
                };
                let body = |sort| spaced(self.variants(sort).iter().enumerate().map(|each| variant(sort, each)));
                let names = spaced(group.clone().map(|sort| format!("({} 0)", self.sort(sort))));
                let bodies = spaced(group.clone().map(|sort| format!("({})", body(sort))));
                self.lines.push(format!("(declare-datatypes ({names}) ({bodies}))"));
            }
            _ => {}
        }
    }

    fn define(&mut self, index: ExprId) {
        let expr = &self.problem.exprs[index];
        let (symbol, sort) = (name("", 'e', index), self.sort(expr.sort));
        let text = match (self.entry(index), &self.problem.sorts[expr.sort]) {
            (Some(entry), Kind::Array(key, _)) => {
                let axiom = format!(
                    "(! (= (select {symbol} i) {entry}) :pattern ((select {symbol} i)){})",
                    self.triggers(index)
                );
                self.lines.push(format!("(declare-fun {symbol} () {sort})"));
                self.lines.push(format!("(assert (forall ((i {})) {axiom}))", self.sort(*key)));
                symbol.clone()
            }
            _ if expr.args.is_empty() => self.head(index),
            _ if expr.args.len() == 1 && matches!(expr.head, Head::And | Head::Or) => self.exprs[expr.args[0]].clone(),
            _ => format!("({} {})", self.head(index), spaced(expr.args.iter().map(|arg| self.exprs[*arg].clone()))),
        };
        if text.len() > LONGEST {
            self.lines.push(format!("(define-fun {symbol} () {sort} {text})"));
        }
        self.exprs.push(if text.len() > LONGEST { symbol } else { text });
    }

    /// What an array that needs an axiom holds at `i`.
    fn entry(&self, index: ExprId) -> Option<String> {
        let expr = &self.problem.exprs[index];
        match (&expr.head, &expr.args[..]) {
            (Head::Constant, [value]) if !matches!(self.problem.exprs[*value].head, Head::Bool(_)) => {
                Some(self.exprs[*value].clone())
            }
            (Head::Pointwise(operation), [left, right]) => {
                let [left, right] = [left, right].map(|array| format!("(select {} i)", self.exprs[*array]));
                Some(match operation {
                    Pointwise::Or => format!("(or {left} {right})"),
                    Pointwise::And => format!("(and {left} {right})"),
                    Pointwise::AndNot => format!("(and {left} (not {right}))"),
                    Pointwise::Add => format!("(+ {left} {right})"),
                    Pointwise::Max => format!("(ite (<= {left} {right}) {right} {left})"),
                    Pointwise::Min => format!("(ite (<= {left} {right}) {left} {right})"),
                })
            }
            _ => None,
        }
    }

    /// Reading an operand also calls for the axiom.
    fn triggers(&self, index: ExprId) -> String {
        let expr = &self.problem.exprs[index];
        let is_constant = |arg: &&ExprId| match self.problem.exprs[**arg].head {
            Head::Symbol(_) => self.problem.exprs[**arg].args.is_empty(),
            _ => matches!(self.problem.exprs[**arg].head, Head::Pointwise(_)),
        };
        let operands = expr.args.iter().filter(|_| matches!(expr.head, Head::Pointwise(_))).filter(is_constant);
        operands.map(|array| format!(" :pattern ((select {} i))", self.exprs[*array])).collect()
    }

    fn head(&self, index: ExprId) -> String {
        let expr = &self.problem.exprs[index];
        let inspected = |variant: &u32| self.constructor(self.problem.exprs[expr.args[0]].sort, *variant as usize);
        let word = match &expr.head {
            Head::Symbol(symbol) => return name(&self.problem.symbols[*symbol].name, 'f', symbol),
            Head::Number(value) => {
                let digits = |part: &BigInt| format!("{}{}", part.abs(), if expr.sort == REAL { ".0" } else { "" });
                let (top, bottom) = (digits(value.numer()), digits(value.denom()));
                let size = if value.is_integer() { top } else { format!("(/ {top} {bottom})") };
                return if value.is_negative() { format!("(- {size})") } else { size };
            }
            Head::Construct(variant) => return self.constructor(expr.sort, *variant as usize),
            Head::Is(variant) => return format!("(_ is {})", inspected(variant)),
            Head::Field(variant, field) => return format!("{}.{field}", inspected(variant)),
            Head::Constant | Head::Pointwise(_) => return format!("(as const {})", self.sort(expr.sort)),
            Head::Bool(true) => "true",
            Head::Bool(false) => "false",
            Head::Not => "not",
            Head::And => "and",
            Head::Or => "or",
            Head::Ite => "ite",
            Head::Eq => "=",
            Head::Le => "<=",
            Head::Lt => "<",
            Head::Add => "+",
            Head::Sub => "-",
            Head::Mul => "*",
            Head::Div => "div",
            Head::Mod => "mod",
            Head::Divide => "/",
            Head::ToReal => "to_real",
            Head::Select => "select",
            Head::Store => "store",
        };
        word.into()
    }
}
