//! Values, thunks and environments.

use super::Number;
use crate::core::{Binding, Bounds, ConId, Expr, GlobalId, Head, Local, LocalId, Prim, TyVar, Type};
use crate::source::Span;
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
    /// A result that its type lacks, and that does not wrap around.
    OutOfRange(Span),
    /// It reached `undefined`, which may stand for code that is not written yet.
    Undefined(Span),
    /// It ran out of fuel, went beyond `Int`, or met something without code.
    Unknown,
    /// On its way to the nearest `Try`.
    Fall,
}

/// A set or a bag: how often each element occurs, which is never zero.
pub type Counts = Rc<BTreeMap<Ground, i64>>;

pub type Entries<'p> = BTreeMap<Ground, Thunk<'p>>;

#[derive(Clone)]
pub enum Value<'p> {
    Number(Number),
    Con(ConId, Rc<[Thunk<'p>]>),
    Counts(Counts),
    Map(Rc<Entries<'p>>),
    /// What to call, how many arguments it takes, and those that it has.
    Function(Rc<(Callee<'p>, usize, Vec<Thunk<'p>>)>),
}

#[derive(Clone)]
pub enum Callee<'p> {
    Lambda(&'p [Local], &'p Expr, Env<'p>),
    Con(ConId),
    Prim(Prim, Span),
    /// A primitive whose result has a type with these bounds.
    Bounded(Prim, Span, Rc<Bounds>),
    Selector(&'p [(ConId, usize)], Span),
    /// An input that is a function.
    Table(usize),
    /// A function of the library that has no Haskell code, at these types.
    Native(GlobalId, Rc<[Type]>),
    /// A watched name, whose use is noted once it has all its arguments.
    Watched(&'p Expr, Env<'p>),
}

/// A first-order value, evaluated in full.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ground {
    Number(Number),
    Con(ConId, Vec<Ground>),
    Counts(Counts),
    Map(Vec<(Ground, Ground)>),
    /// Only among inputs: a function, whose first result is also its result everywhere else.
    Table {
        entries: Vec<(Ground, Ground)>,
        strict: bool,
    },
    /// Only among inputs: a function that is known at these arguments alone.
    Points(Vec<(Ground, Ground)>),
}

#[derive(Clone)]
pub(super) enum State<'p> {
    Done(Value<'p>),
    Delayed(&'p Expr, Env<'p>),
    Applied(Rc<(Thunk<'p>, Vec<Thunk<'p>>)>),
    /// The field at this position, of a value whose type has one constructor.
    Field(Thunk<'p>, usize),
    Hole(usize),
    Unknown,
}

#[derive(Clone)]
pub struct Thunk<'p>(pub(super) Rc<RefCell<State<'p>>>);

pub(super) enum Entry<'p> {
    Local(LocalId, Thunk<'p>),
    /// Its thunks are made at each use, which keeps environments free of cycles.
    Group(&'p [Binding]),
    Types(&'p [TyVar], Vec<Type>),
    /// At the root of an environment whose code is watched.
    Watched,
}

#[derive(Clone, Default)]
pub struct Env<'p>(Option<Rc<(Entry<'p>, Env<'p>)>>);

impl Value<'_> {
    pub fn is_true(&self) -> bool {
        matches!(self, Value::Con(ConId(_, 1), _))
    }

    /// The hole that it is, if it is a function among the inputs.
    pub fn as_table(&self) -> Option<usize> {
        let Value::Function(partial) = self else { return None };
        if let Callee::Table(hole) = partial.0 { Some(hole) } else { None }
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

    pub fn applied(&self, args: Vec<Thunk<'p>>) -> Self {
        Thunk::new(State::Applied(Rc::new((self.clone(), args))))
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
            Entry::Local(local, thunk) if *local == id => Some(thunk.clone()),
            Entry::Group(group) => group
                .iter()
                .find(|binding| binding.local.id == id)
                .map(|binding| Thunk::new(State::Delayed(&binding.body, env.clone()))),
            _ => None,
        })
    }

    /// A polymorphic local at these types.
    pub(super) fn instance(&self, id: LocalId, types: &[Type]) -> Option<Thunk<'p>> {
        let found = self.entries().find_map(|(entry, env)| {
            let Entry::Group(group) = entry else { return None };
            Some((group.iter().find(|binding| binding.local.id == id)?, env))
        });
        let Some((binding, env)) = found else { return self.get(id) };
        let types: Vec<Type> = types.iter().map(|ty| self.resolve(ty)).collect();
        Some(Thunk::new(State::Delayed(&binding.body, env.clone().at(&binding.scheme.vars, &types))))
    }

    pub(super) fn is_watched(&self) -> bool {
        matches!(self.entries().last(), Some((Entry::Watched, _)))
    }

    /// The type, with those of its variables replaced whose types are known here.
    pub fn resolve(&self, ty: &Type) -> Type {
        if !ty.has_head(&mut |head, _| matches!(head, Head::Var(_))) {
            return ty.clone();
        }
        self.entries().fold(ty.clone(), |ty, (entry, _)| match entry {
            Entry::Types(vars, types) => ty.instantiate(vars, types),
            _ => ty,
        })
    }
}

impl Ground {
    /// The same value, for the machine to go on with. A table has none.
    pub fn thunk<'p>(&self) -> Thunk<'p> {
        Thunk::done(match self {
            Ground::Number(number) => Value::Number(number.clone()),
            Ground::Con(con, fields) => Value::Con(*con, fields.iter().map(Ground::thunk).collect()),
            Ground::Counts(counts) => Value::Counts(counts.clone()),
            Ground::Map(entries) => {
                Value::Map(Rc::new(entries.iter().map(|(key, value)| (key.clone(), value.thunk())).collect()))
            }
            Ground::Table { .. } | Ground::Points(_) => return Thunk::new(State::Unknown),
        })
    }
}
