//! What can fill a hole of the inputs, and at what cost.

use super::entry::{Entry, int, is_met};
use crate::core::eval::{Fill, Inputs, Number, has_number};
use crate::core::{ConId, DataId, Expr, ExprKind, Lit, Repr, Type};
use crate::logic::{Op, Term};
use crate::verify::{Subject, Verifier};
use indexmap::IndexSet;
use num_bigint::BigInt;
use num_rational::Rational64;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How deep a type is searched for a smallest value.
const MAX_HEIGHT: u32 = 8;
/// How many of the program's literals are tried, for each kind, and in how many declarations they are looked for.
const MOST_LITERALS: usize = 12;
const MOST_READ: usize = 40;
const LITERAL_COST: u32 = 3;
/// Numbers that would cost more come only from literals and models.
const MAX_COST: u32 = 64;
/// A nested datatype may double its argument at each level. No value is tried of a type with more parts.
const LARGEST_TYPE: usize = 200;

#[derive(Clone)]
pub enum Choice {
    Number(Number),
    /// With the types of the holes that it opens.
    Con(ConId, Rc<[Type]>),
    Collection(Rc<[Type]>),
}

pub type Choices = Rc<[(Choice, u32)]>;

pub struct Domain<'v, 'p> {
    verifier: &'p Verifier<'v>,
    subject: Subject,
    numbers: IndexSet<Number>,
    characters: IndexSet<char>,
    known: FxHashMap<Type, Choices>,
}

impl Choice {
    pub fn parts(&self) -> &[Type] {
        match self {
            Choice::Number(_) => &[],
            Choice::Con(_, parts) | Choice::Collection(parts) => parts,
        }
    }

    pub fn is_same_number(&self, other: &Choice) -> bool {
        matches!((self, other), (Choice::Number(one), Choice::Number(other)) if one == other)
    }

    pub fn fill(&self, inputs: &mut Inputs, hole: usize) {
        let parts = self.parts().iter().map(|ty| inputs.add(ty.clone())).collect();
        inputs.fills[hole] = Some(match self {
            Choice::Number(number) => Fill::Number(number.clone()),
            Choice::Con(con, _) => Fill::Con(*con, parts),
            Choice::Collection(_) => Fill::Collection(parts),
        });
    }
}

impl<'v, 'p> Domain<'v, 'p> {
    pub fn new(verifier: &'p Verifier<'v>, entry: &Entry<'p>) -> Self {
        let (numbers, characters, known) = Default::default();
        let mut domain = Domain { verifier, subject: entry.subject, numbers, characters, known };
        domain.read_literals(entry);
        domain
    }

    /// A program tends to go wrong at the numbers and characters that it mentions, or next to them.
    fn read_literals(&mut self, entry: &Entry<'p>) {
        let program = self.verifier.program();
        let (module, mut work) = (program.module(entry.subject.module()), Vec::<&Expr>::new());
        let constructors = module.datas.iter().flat_map(|data| &data.constructors).filter_map(|con| con.spec.as_ref());
        let types = constructors.chain(entry.spec).map(|spec| &spec.ty);
        module
            .invariants
            .iter()
            .map(|invariant| &invariant.refined)
            .chain(types)
            .for_each(|ty| ty.for_each_formula(&mut |formula| work.push(formula)));
        work.extend(entry.id().and_then(|id| program.global(id).code()));
        let mut seen = IndexSet::new();
        while let Some(code) = work.pop() {
            code.walk_with_specs(&mut |part| match &part.kind {
                ExprKind::Lit(Lit::Int(number)) => self.numbers.extend(usable(&number.clone().into())),
                ExprKind::Lit(Lit::Real(number)) => self.numbers.extend(usable(number)),
                ExprKind::Lit(Lit::Char(c)) => _ = self.characters.insert(*c),
                ExprKind::Lit(Lit::String(text)) if text.len() <= MOST_LITERALS => self.characters.extend(text.chars()),
                ExprKind::Global(id, _) if seen.len() < MOST_READ && seen.insert(*id) => {
                    let global = program.global(*id);
                    global.spec.iter().for_each(|spec| spec.for_each_formula(&mut |formula| work.insert(0, formula)));
                    work.splice(..0, global.code().filter(|_| !program.module(id.0).library));
                }
                _ => {}
            });
        }
        self.numbers.retain(|number| number.abs() > 2.into() || !number.is_integer());
        self.numbers.truncate(MOST_LITERALS);
        self.characters.truncate(2 * MOST_LITERALS);
    }

    /// Cheaper ones come first.
    pub fn choices(&mut self, ty: &Type) -> Choices {
        if let Some(known) = self.known.get(ty) {
            return known.clone();
        }
        let mut all = ty.as_data().map(|(id, args)| self.unsorted(id, args, ty)).unwrap_or_default();
        all.sort_by_key(|choice| choice.1);
        self.known.entry(ty.clone()).or_insert(all.into()).clone()
    }

    /// The number that the run is about to compare the hole with, and its neighbours.
    pub fn suggested(&self, inputs: &Inputs, hole: usize) -> Vec<(Choice, u32)> {
        let (Some(number), Some((id, _))) = (inputs.compared_with(hole), inputs.types[hole].as_data()) else {
            return Vec::new();
        };
        let near = [0, 1, -1].into_iter().map(|by: i64| number.plus(&by.into()));
        let fitting = near.filter(|near| !near.is_zero() && has_number(self.verifier.program(), id, near));
        let is_first = |near: &Number| id == self.verifier.program().known.char && *near == 'a'.into();
        fitting.map(|near| (Choice::Number(near.clone()), u32::from(!is_first(&near)))).collect()
    }

    fn unsorted(&self, id: DataId, args: &[Type], ty: &Type) -> Vec<(Choice, u32)> {
        let program = self.verifier.program();
        let data = program.data(id);
        match data.repr {
            Repr::Int | Repr::Real => {
                let mut seen = IndexSet::new();
                let mut all = self.numbers_of(id);
                all.sort_by_key(|entry| entry.1);
                all.retain(|entry| has_number(program, id, &entry.0) && seen.insert(entry.0.clone()));
                all.into_iter().map(|(number, cost)| (Choice::Number(number), cost)).collect()
            }
            Repr::Set | Repr::Bag | Repr::Map if program.module(id.0).library => {
                let parts = args.iter().chain([ty]).cloned().collect();
                vec![(Choice::Collection(Rc::new([])), 0), (Choice::Collection(parts), 1)]
            }
            _ => (0..data.constructors.len() as u32).filter_map(|index| self.construct(ConId(id, index), ty)).collect(),
        }
    }

    fn numbers_of(&self, id: DataId) -> Vec<(Number, u32)> {
        let program = self.verifier.program();
        if id == program.known.char {
            let mentioned = self.characters.iter().map(|&c| (c, 1));
            let kinds = [' ', '0', '1', 'A', '\n', '.'].map(|c| (c, 2)).into_iter().chain((' '..='~').map(|c| (c, 6)));
            let all = ('a'..='z').zip(0..).chain(mentioned).chain(kinds);
            return all.map(|(c, cost)| (c.into(), cost)).collect();
        }
        let unit = Rational64::new(1, if program.data(id).repr == Repr::Real { 2 } else { 1 });
        let count = move |cost: u32| [1, -1].map(|sign| (Number::Small(unit * (sign * i64::from(cost))), cost));
        let unit = Number::Small(unit);
        let near = self.numbers.iter().flat_map(|at| [at.clone(), at.plus(&unit), at.minus(&unit), at.negated()]);
        // Arithmetic goes wrong at the ends of a type.
        let checks_int = program.module(self.subject.module()).options.overflow;
        let bounds = program.bounds_of(id).filter(|_| id != program.known.int || checks_int);
        let ends = bounds.into_iter().flat_map(|bounds| [bounds.high, Some(bounds.low)]).flatten();
        let notable = near.chain(ends.map(|end| BigInt::from(end).into()));
        (0..=MAX_COST).flat_map(count).chain(notable.map(|number| (number, LITERAL_COST))).collect()
    }

    /// An existential type that the indices leave open is `Int`.
    fn construct(&self, id: ConId, ty: &Type) -> Option<(Choice, u32)> {
        let program = self.verifier.program();
        let (con, ints) = (program.constructor(id), vec![int(program); program.constructor(id).existentials.len()]);
        let (hidden, (params, args)) = (program.existentials(id, ty)?, (&program.data(id.0).params, ty.as_data()?.1));
        let closed = |open: &Type| {
            open.instantiate(params, args).instantiate(&con.existentials, &hidden).instantiate(&con.existentials, &ints)
        };
        let met = con
            .context
            .iter()
            .all(|constraint| is_met(self.verifier, self.subject.module(), &constraint.map(closed), 4));
        let fields: Rc<[Type]> = con.fields.iter().map(closed).collect();
        let cost = u32::from(!fields.is_empty() && program.data(id.0).constructors.len() > 1);
        (met && !ty.is_larger_than(LARGEST_TYPE)).then_some((Choice::Con(id, fields), cost))
    }

    fn is_possible(&mut self, choice: &Choice, height: u32) -> bool {
        choice.parts().iter().all(|part| {
            let ty = part.uncurry().1;
            height > 0 && self.choices(ty).iter().any(|entry| self.is_possible(&entry.0, height - 1))
        })
    }

    pub fn smallest(&mut self, ty: &Type) -> Option<Choice> {
        let choices = self.choices(ty);
        (0..=MAX_HEIGHT).find_map(|height| {
            choices.iter().find(|entry| self.is_possible(&entry.0, height)).map(|entry| entry.0.clone())
        })
    }

    /// Fills a hole with as much of a model's value as is understood.
    pub fn fill_from(&mut self, inputs: &mut Inputs, hole: usize, term: &Term) {
        let ty = inputs.types[hole].clone();
        let index = match (term.op(), ty.as_data()) {
            (Op::Number(number), Some((id, _))) => {
                let fits = usable(number).filter(|number| has_number(self.verifier.program(), id, number));
                return inputs.fills[hole] = fits.map(Fill::Number);
            }
            (Op::Bool(value), _) => u32::from(*value),
            (Op::Construct(index), _) => *index,
            _ => return,
        };
        if let Some((choice, _)) =
            self.choices(&ty).iter().find(|entry| matches!(entry.0, Choice::Con(con, _) if con.1 == index))
        {
            choice.fill(inputs, hole);
            inputs.parts(hole).into_iter().zip(term.args()).for_each(|(part, arg)| self.fill_from(inputs, part, arg));
        }
    }
}

/// A fraction with a long numerator or denominator would be rounded at `Double`.
fn usable(number: &num_rational::BigRational) -> Option<Number> {
    let most_bits = if number.is_integer() { 1024 } else { 48 };
    (number.numer().bits() <= most_bits && number.denom().bits() < 32).then(|| number.clone().into())
}
