//! Symbolic values. One that may hold a chain is split by its head, so the solver sees only Booleans and numbers,
//! which it searches far faster than datatypes.

use crate::logic::{Op, Term};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Head {
    Variant(u32),
    /// A part of this chain. Its one field is its index.
    Chain(usize),
}

#[derive(Clone)]
pub struct Case {
    pub guard: Term,
    pub head: Head,
    pub fields: Vec<Value>,
}

#[derive(Clone)]
pub enum Value {
    Plain(Term),
    /// At most one case for each head, with guards that exclude each other. Without cases it is no value, of any sort.
    Split(Rc<[Case]>),
}

impl Value {
    pub fn absent() -> Value {
        Value::Split(Rc::new([]))
    }

    pub fn single(head: Head, fields: Vec<Value>) -> Value {
        Value::Split(Rc::new([Case { guard: Term::bool(true), head, fields }]))
    }

    pub fn plain(&self) -> Option<&Term> {
        match self {
            Value::Plain(term) => Some(term),
            Value::Split(_) => None,
        }
    }

    pub fn cases(&self) -> &[Case] {
        match self {
            Value::Plain(_) => &[],
            Value::Split(cases) => cases,
        }
    }

    pub fn is_absent(&self) -> bool {
        matches!(self, Value::Split(cases) if cases.is_empty())
    }

    fn case(&self, head: Head) -> Option<&Case> {
        self.cases().iter().find(|case| case.head == head)
    }

    /// The chains that it may be a part of, each with the guard and the index.
    pub fn parts(&self) -> impl Iterator<Item = (usize, &Term, &Term)> {
        self.cases().iter().filter_map(|case| match case.head {
            Head::Chain(chain) => Some((chain, &case.guard, case.fields.first()?.plain()?)),
            Head::Variant(_) => None,
        })
    }

    pub fn choose(condition: &Term, yes: &Value, no: &Value) -> Value {
        match (condition.as_bool(), yes, no) {
            (Some(value), ..) => if value { yes } else { no }.clone(),
            _ if yes.is_absent() => no.clone(),
            _ if no.is_absent() => yes.clone(),
            (_, Value::Plain(yes), Value::Plain(no)) => Value::Plain(condition.ite(yes, no)),
            _ => {
                let mut heads: Vec<_> = yes.cases().iter().chain(no.cases()).map(|case| case.head).collect();
                heads.sort_unstable();
                heads.dedup();
                let merge = |head| {
                    let guard =
                        |side: &Value| side.case(head).map_or_else(|| Term::bool(false), |case| case.guard.clone());
                    let fields = match (yes.case(head), no.case(head)) {
                        (Some(yes), Some(no)) => yes
                            .fields
                            .iter()
                            .zip(&no.fields)
                            .map(|(yes, no)| Value::choose(condition, yes, no))
                            .collect(),
                        (yes, no) => yes.or(no).map(|case| case.fields.clone()).unwrap_or_default(),
                    };
                    Case { guard: condition.ite(&guard(yes), &guard(no)), head, fields }
                };
                Value::Split(heads.into_iter().map(merge).collect())
            }
        }
    }

    /// Each value has only one form, so equality is by structure.
    pub fn equals(&self, other: &Value) -> Term {
        if let (Value::Plain(left), Value::Plain(right)) = (self, other) {
            return left.equals(right);
        }
        Term::or(self.cases().iter().filter_map(|left| {
            let right = other.case(left.head)?;
            let fields = left.fields.iter().zip(&right.fields).map(|(left, right)| left.equals(right));
            Some(Term::and([left.guard.clone(), right.guard.clone()].into_iter().chain(fields)))
        }))
    }

    /// The number of its cases, nested ones included, up to a bound.
    pub fn size(&self, bound: usize) -> usize {
        let fields = self.cases().iter().flat_map(|case| &case.fields);
        fields.fold(self.cases().len(), |size, field| if size > bound { size } else { size + field.size(bound - size) })
    }
}

pub fn int(value: i64) -> Term {
    Term::number(value, crate::logic::Sort::int())
}

pub fn at_most(low: &Term, high: &Term) -> Term {
    Term::test(Op::Le, vec![low.clone(), high.clone()])
}
