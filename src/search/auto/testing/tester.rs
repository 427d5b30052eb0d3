//! Random tests of conjectures.
//!
//! The search runs millions of small calls on the same few values, so values are shared and each call is run once.

use super::collections::is_on_collections;
use super::samples::size_in;
use crate::logic::{Op, Sort, Term};
use crate::search::auto::functions::Functions;
use crate::search::auto::terms::{GENERAL, is_built, replace, sides, unused, variables};
use indexmap::IndexSet;
use num_rational::Rational64;
use num_traits::ToPrimitive;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::rc::Rc;

/// How many calls one evaluation may make.
const FUEL: u32 = 1_500;
/// A value with more constructors than this counts as undefined.
const LARGEST_VALUE: u32 = 150;
const MOST_CELLS: usize = 1_000_000;
/// How many rounds of tests a candidate gets, and how many a conjecture.
pub const FEW: usize = 140;
pub const MANY: usize = 1_200;

/// Equal values are equal numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(u32);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    /// A truth value too.
    Number(i64),
    /// A number that is not whole.
    Fraction(Rational64),
    Constructor(u32),
    /// A call or a closure, which is only there to name a function and its sorts.
    Function(Term),
    /// The body of a lambda, with its free variables and then its parameter.
    Lambda(Term, Rc<[Term]>),
    /// A set or a bag, whose arguments are its elements in the order of their numbers.
    Collection,
    /// A function that draws its result, of this sort, from its seed and its argument.
    Random(u64, Sort),
}

/// A head, or a value with one more argument.
#[derive(Clone, Copy)]
struct Cell {
    head: u32,
    count: u32,
    size: u32,
    rest: Value,
    last: Value,
    /// What it evaluates to, if it is a call that has been run.
    result: Option<Option<Value>>,
}

pub struct Tester<'a> {
    pub functions: &'a Functions<'a>,
    heads: IndexSet<Head, FxBuildHasher>,
    cells: Vec<Cell>,
    /// The cell of each head, and of each value with one more argument.
    bare: Vec<Value>,
    applied: FxHashMap<(Value, Value), Value>,
    callees: FxHashMap<Op, Value>,
    pub(super) columns: FxHashMap<(Sort, usize), Rc<[Value]>>,
    stack: Vec<Value>,
    fuel: u32,
    pub work: u64,
    /// How many evaluations ran out of fuel.
    pub exhausted: u64,
}

pub const FALSE: Value = Value(0);
pub const TRUE: Value = Value(1);

pub fn truth(holds: bool) -> Value {
    if holds { TRUE } else { FALSE }
}

impl<'a> Tester<'a> {
    pub fn new(functions: &'a Functions<'a>) -> Self {
        let (heads, cells, bare, applied, callees, columns, stack) = Default::default();
        let mut this =
            Tester { functions, heads, cells, bare, applied, callees, columns, stack, fuel: 0, work: 0, exhausted: 0 };
        this.head(Head::Number(0));
        this.head(Head::Number(1));
        this
    }

    pub fn is_full(&self) -> bool {
        self.cells.len() > MOST_CELLS
    }

    pub(super) fn head(&mut self, head: Head) -> Value {
        let (index, is_new) = self.heads.insert_full(head);
        if is_new {
            self.bare.push(Value(self.cells.len() as u32));
            self.cells.push(Cell { head: index as u32, count: 0, size: 1, rest: FALSE, last: FALSE, result: None });
        }
        self.bare[index]
    }

    fn cell(&self, value: Value) -> &Cell {
        &self.cells[value.0 as usize]
    }

    pub(super) fn head_of(&self, value: Value) -> &Head {
        &self.heads[self.cell(value).head as usize]
    }

    pub(super) fn with(&mut self, rest: Value, last: Value) -> Value {
        let (Cell { head, count, size, .. }, next) = (*self.cell(rest), Value(self.cells.len() as u32));
        let size = size + self.cell(last).size;
        *self.applied.entry((rest, last)).or_insert_with(|| {
            self.cells.push(Cell { head, count: count + 1, size, rest, last, result: None });
            next
        })
    }

    fn argument(&self, value: Value, position: u32) -> Value {
        let steps = self.cell(value).count - 1 - position;
        self.cell((0..steps).fold(value, |value, _| self.cell(value).rest)).last
    }

    pub(super) fn arguments(&self, value: Value) -> Vec<Value> {
        (0..self.cell(value).count).map(|position| self.argument(value, position)).collect()
    }

    /// Whether the facts never hold together in so many rounds.
    pub fn excludes(&mut self, facts: &[Term], rounds: usize) -> bool {
        let facts = solved(facts.to_vec());
        let vars = variables(&facts);
        let Some(columns) = self.columns(&vars) else { return false };
        let (all, before, mut decided) = (Term::and(facts.iter().cloned()), self.exhausted, 0);
        for round in 0..rounds {
            // Where large samples take too long, only small ones are used.
            if self.exhausted - before > 4 && size_in(round) > 2 || self.exhausted - before > 12 {
                continue;
            }
            match self.run(&all, &vars, &columns, round) {
                Some(TRUE) => return false,
                value => decided += usize::from(value.is_some()),
            }
        }
        decided >= 20
    }

    /// Whether the call comes to an end on the small samples that meet the premise.
    pub fn ends(&mut self, premise: &Term, call: &Term) -> bool {
        let vars = variables([premise, call]);
        let Some(columns) = self.columns(&vars) else { return false };
        (0..100).filter(|&round| size_in(round) <= 3).all(|round| {
            self.run(premise, &vars, &columns, round) == Some(FALSE) || self.run(call, &vars, &columns, round).is_some()
        })
    }

    pub fn run(&mut self, term: &Term, vars: &[Term], columns: &[Rc<[Value]>], round: usize) -> Option<Value> {
        self.run_on(term, vars, columns.iter().map(|column| Some(column[round])))
    }

    /// None if it has no value, or takes too long to find one.
    pub fn run_on(&mut self, term: &Term, vars: &[Term], values: impl Iterator<Item = Option<Value>>) -> Option<Value> {
        self.fuel = FUEL;
        self.stack.clear();
        for value in values {
            self.stack.push(value?);
        }
        let value = self.eval(term, vars, 0);
        self.exhausted += u64::from(self.fuel == 0);
        value
    }

    /// The value of a function with some arguments, which is itself until it has them all.
    fn call(&mut self, call: Value) -> Option<Value> {
        let Cell { count, result, .. } = *self.cell(call);
        if let Head::Lambda(body, params) = self.head_of(call) {
            let (body, params, base) = (body.clone(), params.clone(), self.stack.len());
            self.fuel = self.fuel.checked_sub(1)?;
            self.stack.extend(self.arguments(call));
            let result = self.eval(&body, &params, base);
            self.stack.truncate(base);
            return result;
        }
        let Head::Function(callee) = self.head_of(call) else { return None };
        let function = self.functions.theory.function(crate::search::auto::functions::function_of(callee)?);
        if result.is_some() || (count as usize) < function.params.len() {
            return result.unwrap_or(Some(call));
        }
        let (Some(body), base) = (self.functions.body(callee), self.stack.len()) else {
            let (callee, args) = (callee.clone(), self.arguments(call));
            return self.on_map(function, &args).or_else(|| self.arbitrary(&callee, &args));
        };
        self.fuel = self.fuel.checked_sub(1)?;
        (0..count).for_each(|position| self.stack.push(self.argument(call, position)));
        let is_defined = function.asked.is_true() || self.eval(&function.asked, &function.params, base) != Some(FALSE);
        let result = is_defined.then(|| self.eval(body.term, &body.params, base)).flatten();
        self.stack.truncate(base);
        self.cells[call.0 as usize].result = (self.fuel > 0).then_some(result);
        result
    }

    fn callee(&mut self, term: &Term) -> Value {
        if let Some(known) = self.callees.get(term.op()) {
            return *known;
        }
        let value = self.head(Head::Function(term.clone()));
        self.callees.insert(term.op().clone(), value);
        value
    }

    /// The values of `vars` are on the stack from `base`.
    fn eval(&mut self, term: &Term, vars: &[Term], base: usize) -> Option<Value> {
        self.work += 1;
        let mut arg = |index: usize| self.eval(&term.args()[index], vars, base);
        Some(match term.op() {
            Op::Var(_) => self.stack[base + vars.iter().position(|var| var == term)?],
            Op::Bool(holds) => truth(*holds),
            Op::Number(number) => {
                self.rational(Rational64::new_raw(number.numer().to_i64()?, number.denom().to_i64()?))
            }
            Op::Convert => arg(0).filter(|&value| self.number(value).is_some())?,
            Op::Not => truth(arg(0)? == FALSE),
            Op::Eq => truth(arg(0)? == arg(1)?),
            Op::Ite => {
                let holds = arg(0)? == TRUE;
                arg(if holds { 1 } else { 2 })?
            }
            Op::And | Op::Or => {
                let (decisive, mut open) = (truth(*term.op() == Op::Or), false);
                for index in 0..term.args().len() {
                    match arg(index) {
                        Some(value) if value == decisive => return Some(value),
                        value => open |= value.is_none(),
                    }
                }
                (!open).then(|| truth(*term.op() == Op::And))?
            }
            Op::Is(index) | Op::Select(index, _) => {
                let value = arg(0)?;
                let is_it = matches!(self.head_of(value), Head::Constructor(variant) if variant == index);
                if let Op::Select(_, field) = term.op() {
                    is_it.then(|| self.argument(value, *field))?
                } else {
                    truth(is_it)
                }
            }
            Op::Construct(_) | Op::Call(..) | Op::Closure(..) => {
                let mut value = match term.op() {
                    Op::Construct(index) => self.head(Head::Constructor(*index)),
                    _ => self.callee(term),
                };
                for arg in term.args() {
                    let arg = self.eval(arg, vars, base)?;
                    value = self.with(value, arg);
                }
                match is_built(term) {
                    true => (self.cell(value).size <= LARGEST_VALUE).then_some(value)?,
                    false => self.call(value)?,
                }
            }
            Op::Apply => {
                let (function, next) = (arg(0)?, arg(1)?);
                let applied = self.with(function, next);
                let Head::Random(seed, sort) = self.head_of(function).clone() else { return self.call(applied) };
                self.sample(&sort, 2, 0, &mut fastrand::Rng::with_seed(seed ^ u64::from(next.0)))?
            }
            Op::Lambda => {
                let ((from, to), free) = (term.sort().as_fun()?, variables([term]));
                let param = unused(GENERAL, from, &free);
                let body = Term::new(Op::Apply, vec![term.clone(), param.clone()], to.clone());
                let mut value = self.head(Head::Lambda(body, free.iter().cloned().chain([param]).collect()));
                for var in &free {
                    let captured = self.eval(var, vars, base)?;
                    value = self.with(value, captured);
                }
                value
            }
            _ if is_on_collections(term) => {
                let args = (0..term.args().len()).map(arg).collect::<Option<Vec<_>>>()?;
                self.on_collections(term, &args)?
            }
            _ if term.args().len() == 2 => {
                let (left, right) = (arg(0)?, arg(1)?);
                self.arithmetic(term, left, right)?
            }
            _ => return None,
        })
    }
}

/// Random values seldom meet an equation, so the variables that one determines are computed instead:
/// under `sort xs == y : ys`, only `xs` is drawn.
fn solved(mut facts: Vec<Term>) -> Vec<Term> {
    let mut equations = facts.iter().enumerate().filter_map(|(index, fact)| Some((index, sides(fact)?)));
    let found = equations.find_map(|(index, (left, right))| {
        let fixes = |pattern: &Term, value: &Term| {
            let is_new = |var: &Term| var.is_var() && !value.mentions(var);
            is_new(pattern) || is_built(pattern) && pattern.args().iter().any(is_new)
        };
        [(left, right), (right, left)]
            .into_iter()
            .find(|(pattern, value)| fixes(pattern, value))
            .map(|sides| (index, sides.0.clone(), sides.1.clone()))
    });
    let Some((index, pattern, value)) = found else { return facts };
    let Op::Construct(variant) = *pattern.op() else {
        return solved(facts.iter().map(|fact| replace(fact, &pattern, &value)).collect());
    };
    let field = |(arg, position): (&Term, u32)| {
        arg.equals(&Term::new(Op::Select(variant, position), vec![value.clone()], arg.sort().clone()))
    };
    let test = Term::test(Op::Is(variant), vec![value.clone()]);
    facts.splice(index..=index, [test].into_iter().chain(pattern.args().iter().zip(0..).map(field)));
    solved(facts)
}
