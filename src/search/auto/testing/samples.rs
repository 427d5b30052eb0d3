//! The random values that conjectures are tested on. A sort variable is taken to be `Int`.

use super::tester::{Head, MANY, Tester, Value, truth};
use crate::logic::{Op, Sort, SortHead, Term};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::rc::Rc;

const MOST_NESTED: i32 = 10;

/// The largest size of a sample in this round.
pub fn size_in(round: usize) -> i32 {
    [2, 3, 5, 1, 4, 3, 7, 2][round % 8]
}

impl Tester<'_> {
    /// `nesting` counts the values of other types around it. The more there are, the smaller it is.
    pub(super) fn sample(&mut self, sort: &Sort, size: i32, nesting: i32, random: &mut fastrand::Rng) -> Option<Value> {
        Some(match sort.head() {
            SortHead::Bool => truth(random.bool()),
            SortHead::Int | SortHead::Real | SortHead::Var(_) => {
                let rare =
                    self.functions.literals.iter().filter(|number| !(-1..=3).contains(*number)).collect::<Vec<_>>();
                let rare = (!rare.is_empty() && random.u8(..3) == 0).then(|| *rare[random.usize(..rare.len())]);
                let number = rare.unwrap_or_else(|| random.i64(-i64::from(size > 2)..=i64::from(size.max(2)) + 1));
                self.head(Head::Number(number))
            }
            SortHead::Fun => self.head(Head::Random(random.u64(..), sort.as_fun()?.1.clone())),
            SortHead::Set | SortHead::Bag => {
                let each =
                    (0..random.i32(0..=size.max(0))).map(|_| self.sample(sort.args().first()?, 2, nesting + 1, random));
                let elements = each.collect::<Option<_>>()?;
                self.collection(elements, sort)
            }
            SortHead::Map => {
                let (count, [keys, values]) = (random.i32(0..=size.max(0)), sort.args()) else { return None };
                let mut part = |sort| self.sample(sort, 2, nesting + 1, random);
                let entries = (0..count).map(|_| part(keys).zip(part(values))).collect::<Option<_>>()?;
                self.map(entries)
            }
            SortHead::Data(id) if size >= 0 && nesting < MOST_NESTED => {
                let datatype = self.functions.theory.datatype(*id);
                let all = 0..datatype.variants.len() as u32;
                let mut variants: Vec<_> = all.map(|index| (index, datatype.fields(index, sort.args()))).collect();
                random.shuffle(&mut variants);
                if size == 0 && nesting > 2 {
                    variants.sort_by_key(|variant| variant.1.len());
                }
                let grows = size > 0 && random.i32(0..=size) > 0;
                let (index, fields) =
                    variants.iter().find(|variant| variant.1.contains(sort) == grows).or(variants.first())?;
                let branches = fields.iter().filter(|field| *field == sort).count() as i32;
                let mut value = self.head(Head::Constructor(*index));
                for field in fields {
                    let field = match field == sort {
                        true => self.sample(field, (2 * (size - 1)).div_euclid(branches + 1), nesting, random)?,
                        false => {
                            self.sample(field, if size > 0 { (3 - nesting).max(0) } else { 0 }, nesting + 1, random)?
                        }
                    };
                    value = self.with(value, field);
                }
                value
            }
            _ => return None,
        })
    }

    /// A result for a call of a function without a definition, unless it has to meet a contract.
    pub(super) fn arbitrary(&mut self, callee: &Term, args: &[Value]) -> Option<Value> {
        let (Op::Call(id, sorts) | Op::Closure(id, sorts, _)) = callee.op() else { return None };
        let function = self.functions.theory.function(*id);
        (function.contract.is_true() && !function.measure).then_some(())?;
        let mut random = fastrand::Rng::with_seed(FxBuildHasher.hash_one((id.0, args)));
        self.sample(&function.result.substitute(&function.at(sorts)), 2, 0, &mut random)
    }

    /// The samples of each variable, which depend only on its sort and on how many of that sort come before it.
    pub fn columns(&mut self, vars: &[Term]) -> Option<Vec<Rc<[Value]>>> {
        let column = |(position, var): (usize, &Term)| {
            let key =
                (var.sort().clone(), vars[..position].iter().filter(|earlier| earlier.sort() == var.sort()).count());
            if !self.columns.contains_key(&key) {
                let mut random = fastrand::Rng::with_seed(self.columns.len() as u64);
                let values = (0..MANY).map(|round| self.sample(var.sort(), size_in(round), 0, &mut random));
                let values = values.collect::<Option<_>>()?;
                self.columns.insert(key.clone(), values);
            }
            Some(self.columns[&key].clone())
        };
        vars.iter().enumerate().map(column).collect()
    }
}
