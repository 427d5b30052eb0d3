//! Linear facts about products of unknowns and division by one, which Z3 is slow to find.

use crate::logic::{Numeric, Op, Term};
use num_traits::ToPrimitive;

/// The remainders of a product are stated for divisors up to this, and for this many products.
const LARGEST_MODULUS: u32 = 12;
const MOST_PRODUCTS: usize = 12;

#[derive(Default)]
pub struct Products {
    products: Vec<Term>,
    moduli: Vec<u32>,
}

impl Products {
    /// The facts that a new term gives occasion to.
    pub fn laws(&mut self, term: &Term) -> Vec<Term> {
        let ([left, right], Numeric::Integer) = (term.args(), term.sort().numeric()) else { return Vec::new() };
        match (term.op(), right.as_number()) {
            (Op::Mul, None) if left.as_number().is_none() && self.products.len() < MOST_PRODUCTS => {
                self.products.push(term.clone());
                self.moduli.iter().map(|modulus| remainders(term, *modulus)).collect()
            }
            (Op::Div | Op::Mod | Op::Quot | Op::Rem | Op::Divide, Some(divisor)) => {
                let is_new = |modulus: &u32| (2..=LARGEST_MODULUS).contains(modulus) && !self.moduli.contains(modulus);
                let Some(modulus) = divisor.to_integer().to_u32().filter(is_new) else { return Vec::new() };
                self.moduli.push(modulus);
                self.products.iter().map(|product| remainders(product, modulus)).collect()
            }
            (Op::Div | Op::Quot | Op::Divide, None) => quotient(term, left, right),
            (Op::Mod | Op::Rem, None) => remainder(term, left, right),
            _ => Vec::new(),
        }
    }
}

fn less(low: &Term, high: &Term) -> Term {
    Term::test(Op::Lt, vec![low.clone(), high.clone()])
}

/// `a mod m == r => (a * b) mod m == (r * (b mod m)) mod m`, for each `r`.
fn remainders(product: &Term, modulus: u32) -> Term {
    let number = |value: u32| Term::number(value, product.sort().clone());
    let reduced = |term: &Term| term.binary(Op::Mod, &number(modulus));
    let (left, right) = (reduced(&product.args()[0]), reduced(&product.args()[1]));
    let at = |rest| reduced(product).equals(&reduced(&number(rest).binary(Op::Mul, &right)));
    Term::and((0..modulus).map(|rest| left.equals(&number(rest)).implies(&at(rest))))
}

/// The other factor, if `top` is a product with `bottom`.
fn cofactor<'t>(top: &'t Term, bottom: &Term) -> Option<&'t Term> {
    let position = top.args().iter().position(|factor| factor == bottom).filter(|_| *top.op() == Op::Mul)?;
    top.args().get(1 - position)
}

fn quotient(result: &Term, top: &Term, bottom: &Term) -> Vec<Term> {
    let [zero, one] = [0, 1].map(|value| Term::number(value, top.sort().clone()));
    let natural = Term::and([less(top, &zero).not(), less(&zero, bottom)]);
    let bounds = Term::and([
        less(result, &zero).not(),
        less(top, result).not(),
        result.equals(&zero).equals(&less(top, bottom)),
        less(&one, bottom).implies(&less(top, &result.binary(Op::Add, result)).not()),
    ]);
    let exact = [(top.equals(bottom), &one), (bottom.equals(&one), top)].into_iter();
    let exact = exact.chain(cofactor(top, bottom).map(|other| (Term::bool(true), other)));
    let exact = exact.map(|(when, value)| Term::and([when, bottom.equals(&zero).not()]).implies(&result.equals(value)));
    exact.chain([natural.implies(&bounds)]).collect()
}

fn remainder(result: &Term, top: &Term, bottom: &Term) -> Vec<Term> {
    let zero = Term::number(0, top.sort().clone());
    let natural = Term::and([less(top, &zero).not(), less(&zero, bottom)]);
    let once = top.binary(Op::Sub, bottom);
    let bounds = Term::and([
        less(result, &zero).not(),
        less(result, bottom),
        less(top, bottom)
            .ite(&result.equals(top), &less(&once, bottom).ite(&result.equals(&once), &less(result, &once))),
    ]);
    let divides = Term::or([top.equals(bottom), Term::bool(cofactor(top, bottom).is_some())]);
    vec![natural.implies(&bounds), Term::and([divides, bottom.equals(&zero).not()]).implies(&result.equals(&zero))]
}
