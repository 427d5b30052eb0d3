//! What a function seems to count, by the look of its recursive calls. Nothing rests on the guess being right.

use super::{Lifted, Symbols};
use crate::logic::{Op, Sort, Term};
use num_traits::Signed;

pub struct Counter {
    /// How far it still has to go.
    pub metric: Term,
    /// What a lemma about the function should ask for: `go 0 = ..; go n = go (n - 1)` needs `n >= 0`.
    pub asked: Term,
    pub rises: bool,
}

/// The first number that each recursive call moves towards a bound. `call` is the function on its parameters.
pub fn counter(call: &Term, body: &Term) -> Option<Counter> {
    let mut tests = Vec::new();
    body.walk(&mut |part| {
        let is_test = matches!(part.op(), Op::Le | Op::Lt | Op::Eq) && *part.args()[0].sort() == Sort::int();
        tests.extend((is_test && part.is_closed()).then(|| part.clone()));
    });
    call.args().iter().enumerate().find_map(|(position, param)| {
        let steps = images(call, body, position).into_iter().map(|image| rises(param, &image));
        let rises = steps.reduce(|one, other| one.filter(|_| one == other))??;
        let test = tests.iter().find(|test| test.args().contains(param))?;
        let bound = test.args().iter().find(|side| !side.mentions(param))?;
        let (low, high) = if rises { (param, bound) } else { (bound, param) };
        let distance = high.binary(Op::Sub, low);
        let (metric, asked) = match (test.op(), test.args()[0] == *low) {
            (Op::Eq, _) => (distance, Term::test(Op::Le, vec![low.clone(), high.clone()])),
            // It takes a step from the bound itself, too.
            (Op::Le, true) | (Op::Lt, false) => {
                (distance.binary(Op::Add, &Term::number(1, Sort::int())), Term::bool(true))
            }
            _ => (distance, Term::bool(true)),
        };
        Some(Counter { metric, asked, rises })
    })
}

/// A counter, or else the size of the first argument that each recursive call changes.
pub fn local_counter(symbols: &Symbols, lifted: &Lifted, call: &Term, body: &Term) -> Option<Counter> {
    let ty = lifted.closure.ty(lifted.binding);
    let sized = |(position, (param, ty)): (usize, (&Term, _))| {
        let metric = symbols.size(param, ty).filter(|size| *size.sort() == Sort::int())?;
        (!images(call, body, position).contains(param)).then(|| Counter {
            metric,
            asked: Term::bool(true),
            rises: false,
        })
    };
    counter(call, body).or_else(|| call.args().iter().zip(ty.uncurry().0).enumerate().find_map(sized))
}

/// What the recursive calls pass at a position.
fn images(call: &Term, body: &Term, position: usize) -> Vec<Term> {
    let mut images = Vec::new();
    body.walk(&mut |part| images.extend((part.op() == call.op()).then(|| part.args()[position].clone())));
    images
}

/// Whether a step from `param` to `image` goes up or down, if it looks like either.
fn rises(param: &Term, image: &Term) -> Option<bool> {
    match (image.op(), image.args()) {
        (Op::Add, sides) if sides.contains(param) => {
            Some(!sides.iter().any(|side| side.as_number().is_some_and(Signed::is_negative)))
        }
        (Op::Sub | Op::Div | Op::Quot, [left, _]) if left == param => Some(false),
        (Op::Mod | Op::Rem, [_, right]) if right == param => Some(false),
        _ => None,
    }
}
