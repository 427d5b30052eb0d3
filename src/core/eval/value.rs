//! Values, thunks and environments.

use crate::core::{Binding, ConId, Expr, Local, LocalId, Prim, Program, Repr, TyVar, Type};
use crate::source::Span;
use num_rational::Rational64;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Why evaluation gave no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It needs this hole of the inputs.
    Need(usize),
    /// No clause matches, or a record lacks the field.
    Unmatched(Span),
    Error(Span),
    DivisionByZero(Span),
    /// It ran out of fuel or of 64 bits, or met something without code.
    Unknown,
    /// On its way to the nearest `Try`.
    Fall,
}

/// A set or a bag: how often each element occurs, which is never zero.
pub type Counts = Rc<BTreeMap<Ground, i64>>;

#[derive(Clone)]
pub enum Value<'p> {
    Number(Rational64),
    Con(ConId, Rc<[Thunk<'p>]>),
    Counts(Counts),
    /// What to call, how many arguments it takes, and those that it has.
    Function(Rc<(Callee<'p>, usize, Vec<Thunk<'p>>)>),
}

#[derive(Clone)]
pub enum Callee<'p> {
    Lambda(&'p [Local], &'p Expr, Env<'p>),
    Con(ConId),
    Prim(Prim, Span),
    Selector(&'p [(ConId, usize)], Span),
    /// An input that is a function.
    Table(usize),
}

/// A first-order value, evaluated in full.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ground {
    Number(Rational64),
    Con(ConId, Vec<Ground>),
    Counts(Counts),
    /// Only among inputs: a function, whose first result is also its result everywhere else.
    Table(Vec<(Ground, Ground)>),
}

#[derive(Clone)]
pub(super) enum State<'p> {
    Done(Value<'p>),
    Delayed(&'p Expr, Env<'p>),
    Hole(usize),
}

#[derive(Clone)]
pub struct Thunk<'p>(pub(super) Rc<RefCell<State<'p>>>);

pub(super) enum Entry<'p> {
    Local(LocalId, Thunk<'p>),
    /// Its thunks are made at each use, which keeps environments free of cycles.
    Group(&'p [Binding]),
    Types(&'p [TyVar], Vec<Type>),
}

#[derive(Clone, Default)]
pub struct Env<'p>(Option<Rc<(Entry<'p>, Env<'p>)>>);

impl Value<'_> {
    pub fn is_true(&self) -> bool {
        matches!(self, Value::Con(ConId(_, 1), _))
    }
}

impl<'p> Thunk<'p> {
    pub(super) fn new(state: State<'p>) -> Self {
        Thunk(Rc::new(RefCell::new(state)))
    }

    pub fn done(value: Value<'p>) -> Self {
        Thunk::new(State::Done(value))
    }

    pub fn hole(hole: usize) -> Self {
        Thunk::new(State::Hole(hole))
    }
}

impl<'p> Env<'p> {
    pub(super) fn with(&self, entry: Entry<'p>) -> Self {
        Env(Some(Rc::new((entry, self.clone()))))
    }

    pub fn bind(&self, id: LocalId, thunk: Thunk<'p>) -> Self {
        self.with(Entry::Local(id, thunk))
    }

    pub fn at(self, vars: &'p [TyVar], types: &[Type]) -> Self {
        if types.is_empty() { self } else { self.with(Entry::Types(vars, types.to_vec())) }
    }

    fn entries(&self) -> impl Iterator<Item = (&Entry<'p>, &Env<'p>)> {
        let envs = std::iter::successors(Some(self), |env| env.0.as_ref().map(|node| &node.1));
        envs.filter_map(|env| Some((&env.0.as_ref()?.0, env)))
    }

    pub(super) fn get(&self, id: LocalId) -> Option<Thunk<'p>> {
        self.entries().find_map(|(entry, env)| match entry {
            Entry::Local(own, thunk) if *own == id => Some(thunk.clone()),
            Entry::Group(group) => group
                .iter()
                .find(|own| own.local.id == id)
                .map(|own| Thunk::new(State::Delayed(&own.body, env.clone()))),
            _ => None,
        })
    }

    pub(super) fn resolve(&self, ty: &Type) -> Type {
        match self.entries().last() {
            Some((Entry::Types(vars, types), _)) => ty.instantiate(vars, types),
            _ => ty.clone(),
        }
    }
}

impl Ground {
    /// As a Haskell expression of type `ty`; with `atom`, one that can be an argument.
    pub fn show(&self, program: &Program, ty: &Type, atom: bool) -> String {
        let wrap = |text: String| if atom { format!("({text})") } else { text };
        let (data, args) = ty.as_data().map_or((None, &[][..]), |(id, args)| (Some(id), args));
        let character =
            |number: &Rational64| char::from_u32(u32::try_from(*number.numer()).ok()?).filter(char::is_ascii_graphic);
        match self {
            Ground::Number(code) if data == Some(program.known.char) => {
                character(code).map_or(format!("'\\{code}'"), |c| format!("{c:?}"))
            }
            Ground::Number(number) if number.is_integer() && *number.numer() >= 0 => number.to_string(),
            Ground::Number(number) => wrap(number.to_string()),
            Ground::Counts(counts) => {
                let each = counts.iter().flat_map(|(element, &count)| (0..count).map(move |_| element));
                let elements: Vec<_> =
                    each.map(|element| element.show(program, args.first().unwrap_or(ty), false)).collect();
                wrap(format!("fromList [{}]", elements.join(", ")))
            }
            Ground::Table(entries) => {
                let (from, to) = ty.as_fun().unwrap_or((ty, ty));
                let default = &entries[0].1;
                let others = entries.iter().filter(|(_, value)| value != default);
                let cases: String = others
                    .map(|(key, value)| {
                        format!("{} -> {}; ", key.show(program, from, false), value.show(program, to, false))
                    })
                    .collect();
                let default = default.show(program, to, false);
                wrap(if cases.is_empty() {
                    format!("\\_ -> {default}")
                } else {
                    format!("\\x -> case x of {{ {cases}_ -> {default} }}")
                })
            }
            Ground::Con(con, _) if con.0 == program.known.list => {
                let cells = std::iter::successors(self.cell(), |(_, tail)| tail.cell());
                let elements: Vec<_> =
                    cells.map(|(head, _)| head.show(program, args.first().unwrap_or(ty), false)).collect();
                format!("[{}]", elements.join(", "))
            }
            Ground::Con(con, fields) => {
                let (constructor, data) = (program.constructor(*con), program.data(con.0));
                let (name, tuple) = (&constructor.name, constructor.name.starts_with('('));
                let each = fields.iter().zip(&constructor.fields);
                let shown: Vec<_> =
                    each.map(|(field, ty)| field.show(program, &ty.instantiate(&data.params, args), !tuple)).collect();
                match shown.as_slice() {
                    _ if tuple && data.repr == Repr::Algebraic => format!("({})", shown.join(", ")),
                    [] => name.to_string(),
                    _ if name.starts_with(':') => wrap(format!("({name}) {}", shown.join(" "))),
                    _ => wrap(format!("{name} {}", shown.join(" "))),
                }
            }
        }
    }

    fn cell(&self) -> Option<(&Ground, &Ground)> {
        let Ground::Con(_, fields) = self else { return None };
        fields.first().zip(fields.get(1))
    }
}
