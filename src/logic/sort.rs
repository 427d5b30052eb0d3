//! Sorts. They may be polymorphic, and higher-kinded: a variable can take arguments.

use internment::ArcIntern;
use smol_str::SmolStr;
use std::sync::LazyLock;

/// An index into `Theory::datatypes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DatatypeId(pub u32);

/// What arithmetic means on a sort variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numeric {
    /// Nothing: the sort is uninterpreted, and totally ordered.
    No,
    /// What holds of both the reals and the integers: sums and products, but no fractions.
    Either,
    Real,
    Integer,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SortVar {
    pub id: u64,
    pub name: SmolStr,
    pub numeric: Numeric,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SortHead {
    Bool,
    Int,
    Real,
    /// Function values: argument, result.
    Fun,
    Set,
    Bag,
    /// Total maps: key, value.
    Map,
    Data(DatatypeId),
    Var(SortVar),
    /// What a field of existential or rank-n type is stored as. `Op::Cast` leads in and out.
    Opaque,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sort(ArcIntern<(SortHead, Vec<Sort>)>);

/// Sorts for sort variables.
pub type SortSubst = [(SortVar, Sort)];

impl SortVar {
    const QUANTIFIED: u64 = 1 << 62;

    /// The variable as one that a stored polymorphic value holds for every sort. No free term variable may have it.
    pub fn quantified(&self) -> SortVar {
        SortVar { id: self.id | Self::QUANTIFIED, ..self.clone() }
    }

    /// Whether what is proved of the variable holds of `sort`.
    pub fn admits(&self, sort: &Sort) -> bool {
        match self.numeric {
            Numeric::No => true,
            Numeric::Either => sort.numeric() != Numeric::No,
            kind => sort.numeric() == kind,
        }
    }

    pub fn is_quantified(&self) -> bool {
        self.id >> 62 == 1
    }
}

impl Sort {
    /// A number has no arguments: `Ratio Int` and `Double` are one sort.
    pub fn new(head: SortHead, mut args: Vec<Sort>) -> Sort {
        if matches!(head, SortHead::Int | SortHead::Real) {
            args.clear();
        }
        Sort(ArcIntern::new((head, args)))
    }

    pub fn bool() -> Sort {
        static BOOL: LazyLock<Sort> = LazyLock::new(|| Sort::new(SortHead::Bool, Vec::new()));
        BOOL.clone()
    }

    pub fn int() -> Sort {
        static INT: LazyLock<Sort> = LazyLock::new(|| Sort::new(SortHead::Int, Vec::new()));
        INT.clone()
    }

    pub fn var(var: SortVar) -> Sort {
        Sort::new(SortHead::Var(var), Vec::new())
    }

    pub fn fun(arg: Sort, result: Sort) -> Sort {
        Sort::new(SortHead::Fun, vec![arg, result])
    }

    pub fn head(&self) -> &SortHead {
        &self.0.0
    }

    pub fn args(&self) -> &[Sort] {
        &self.0.1
    }

    pub fn is_bool(&self) -> bool {
        matches!(self.head(), SortHead::Bool)
    }

    /// What arithmetic means on this sort.
    pub fn numeric(&self) -> Numeric {
        match self.head() {
            SortHead::Int => Numeric::Integer,
            SortHead::Real => Numeric::Real,
            SortHead::Var(var) if self.args().is_empty() => var.numeric,
            _ => Numeric::No,
        }
    }

    pub fn mentions(&self, var: &SortVar) -> bool {
        self.contains(&SortHead::Var(var.clone()))
    }

    pub fn as_fun(&self) -> Option<(&Sort, &Sort)> {
        match (self.head(), self.args()) {
            (SortHead::Fun, [arg, result]) => Some((arg, result)),
            _ => None,
        }
    }

    pub fn contains(&self, head: &SortHead) -> bool {
        self.head() == head || self.args().iter().any(|arg| arg.contains(head))
    }

    /// Whether it has more than this many parts when it is written out.
    pub fn is_larger_than(&self, size: usize) -> bool {
        fn room_after(sort: &Sort, room: usize) -> Option<usize> {
            sort.args().iter().try_fold(room.checked_sub(1)?, |room, arg| room_after(arg, room))
        }
        room_after(self, size).is_none()
    }

    pub fn substitute(&self, subst: &SortSubst) -> Sort {
        if subst.is_empty() {
            return self.clone();
        }
        let args = self.args().iter().map(|arg| arg.substitute(subst));
        match subst.iter().find(|(var, _)| matches!(self.head(), SortHead::Var(found) if found.id == var.id)) {
            Some((_, image)) if self.args().is_empty() => image.clone(),
            Some((_, image)) => Sort::new(image.head().clone(), image.args().iter().cloned().chain(args).collect()),
            None if self.args().is_empty() => self.clone(),
            None => Sort::new(self.head().clone(), args.collect()),
        }
    }

    /// Extends `subst` so that it takes `self` to `target`. Every variable of `self` may be bound.
    pub fn matches(&self, target: &Sort, subst: &mut Vec<(SortVar, Sort)>) -> bool {
        let Some(split) = target.args().len().checked_sub(self.args().len()) else { return false };
        let heads = match self.head() {
            SortHead::Var(var) => {
                let image = Sort::new(target.head().clone(), target.args()[..split].to_vec());
                match subst.iter().find(|(bound, _)| bound.id == var.id) {
                    Some((_, earlier)) => *earlier == image,
                    None => {
                        subst.push((var.clone(), image));
                        true
                    }
                }
            }
            head => split == 0 && head == target.head(),
        };
        heads && self.args().iter().zip(&target.args()[split..]).all(|(arg, other)| arg.matches(other, subst))
    }
}
