//! Random tests of conjectures, on the logic's own definitions. A sort variable is taken to be `Int`.

use crate::logic::{Definition, FnId, Op, Sort, SortHead, Term, Theory};
use num_traits::ToPrimitive;
use std::hash::BuildHasher;
use std::rc::Rc;

const FUEL: u32 = 6_000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Sample {
    /// A truth value too.
    Number(i64),
    Built(u32, Rc<[Sample]>),
    /// A function that draws its result, of this sort, from its seed and its argument.
    Random(u64, Sort),
    Partial(FnId, Rc<[Sample]>),
}

pub struct Tester<'a> {
    pub theory: &'a Theory,
    pub fuel: u32,
    pub work: u64,
}

fn truth(holds: bool) -> Sample {
    Sample::Number(i64::from(holds))
}

impl Sample {
    pub fn is_true(&self) -> bool {
        *self == truth(true)
    }

    /// A number that tells samples apart, and is the same in every run.
    pub fn digest(&self) -> u64 {
        let hash = |parts: (u64, u64)| rustc_hash::FxBuildHasher.hash_one(parts);
        match self {
            Sample::Number(number) => hash((1, *number as u64)),
            Sample::Random(seed, _) => *seed,
            Sample::Built(tag, parts) | Sample::Partial(FnId(tag), parts) => {
                parts.iter().fold(hash((2, u64::from(*tag))), |digest, part| hash((digest, part.digest())))
            }
        }
    }
}

impl Tester<'_> {
    pub fn sample(&self, sort: &Sort, size: i32, random: &mut fastrand::Rng) -> Option<Sample> {
        Some(match sort.head() {
            SortHead::Bool => truth(random.bool()),
            SortHead::Int | SortHead::Var(_) => Sample::Number(random.i64(-1..4)),
            SortHead::Fun => Sample::Random(random.u64(..), sort.as_fun()?.1.clone()),
            SortHead::Data(id) if size > -6 => {
                let datatype = self.theory.datatype(*id);
                let mut variants: Vec<_> = (0..datatype.variants.len() as u32)
                    .map(|index| (index, datatype.fields(index, sort.args())))
                    .collect();
                random.shuffle(&mut variants);
                let grows = size > 0 && random.i32(0..=size) > 0;
                let (index, fields) =
                    variants.iter().find(|(_, fields)| fields.contains(sort) == grows).or(variants.first())?;
                let share = fields.iter().filter(|field| *field == sort).count().max(1) as i32;
                let each = fields.iter().map(|field| {
                    self.sample(field, if field == sort { (size - 1) / share } else { (size - 1).min(3) }, random)
                });
                Sample::Built(*index, each.collect::<Option<_>>()?)
            }
            _ => return None,
        })
    }

    /// Whether the formula holds on many samples, and says something on some.
    pub fn passes(&mut self, formula: &Term, vars: &[Term]) -> bool {
        let (mut random, mut decided) = (fastrand::Rng::with_seed(1), 0);
        for round in 0..200 {
            let Some(values) =
                vars.iter().map(|var| self.sample(var.sort(), 1 + round % 7, &mut random)).collect::<Option<Vec<_>>>()
            else {
                return false;
            };
            match self.run(formula, vars, &values) {
                Some(value) if !value.is_true() => return false,
                value => decided += usize::from(value.is_some()),
            }
        }
        decided > 50
    }

    pub fn run(&mut self, term: &Term, vars: &[Term], values: &[Sample]) -> Option<Sample> {
        self.fuel = FUEL;
        let value = self.eval(term, vars, values);
        self.work += u64::from(FUEL - self.fuel) / 10 + 1;
        value
    }

    fn call(&mut self, id: FnId, args: &[Sample]) -> Option<Sample> {
        let function = self.theory.function(id);
        match &function.definition {
            _ if args.len() < function.params.len() => Some(Sample::Partial(id, args.into())),
            Definition::Body(body) => self.eval(body, &function.params, args),
            _ => None,
        }
    }

    fn eval(&mut self, term: &Term, vars: &[Term], values: &[Sample]) -> Option<Sample> {
        self.fuel = self.fuel.checked_sub(1)?;
        let mut arg = |index: usize| self.eval(&term.args()[index], vars, values);
        Some(match term.op() {
            Op::Var(_) => values[vars.iter().position(|var| var == term)?].clone(),
            Op::Bool(holds) => truth(*holds),
            Op::Number(number) if number.is_integer() => Sample::Number(number.to_i64()?),
            Op::Not => truth(!arg(0)?.is_true()),
            Op::Ite => {
                let holds = arg(0)?.is_true();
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
            Op::Eq => truth(arg(0)? == arg(1)?),
            Op::Is(index) => truth(matches!(arg(0)?, Sample::Built(own, _) if own == *index)),
            Op::Select(index, field) => match arg(0)? {
                Sample::Built(own, fields) if own == *index => fields[*field as usize].clone(),
                _ => return None,
            },
            op => {
                let args = (0..term.args().len()).map(arg).collect::<Option<Vec<_>>>()?;
                let number = |own: &Sample| if let Sample::Number(number) = own { Some(*number) } else { None };
                let mut numbers = args.iter().map(number);
                match (op, args.as_slice()) {
                    (Op::Construct(index), _) => Sample::Built(*index, args.into()),
                    (Op::Call(id, _) | Op::Closure(id, ..), _) => self.call(*id, &args)?,
                    (Op::Apply, [Sample::Partial(id, given), next]) => {
                        self.call(*id, &[given, std::slice::from_ref(next)].concat())?
                    }
                    (Op::Apply, [Sample::Random(seed, sort), next]) => {
                        self.sample(sort, 2, &mut fastrand::Rng::with_seed(seed ^ next.digest()))?
                    }
                    (Op::Le, [a, b]) => truth(number(a)? <= number(b)?),
                    (Op::Lt, [a, b]) => truth(number(a)? < number(b)?),
                    (Op::Sub, [a, b]) => Sample::Number(number(a)?.checked_sub(number(b)?)?),
                    (Op::Add, _) => Sample::Number(numbers.try_fold(0, |sum: i64, next| sum.checked_add(next?))?),
                    (Op::Mul, _) => {
                        Sample::Number(numbers.try_fold(1, |product: i64, next| product.checked_mul(next?))?)
                    }
                    _ => return None,
                }
            }
        })
    }
}
