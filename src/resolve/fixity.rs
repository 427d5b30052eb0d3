//! Flat operator chains into trees, as section 10.6 of the Haskell 2010 report has it.

use super::{Error, Problem};
use crate::source::Span;
use crate::syntax::ast::{Assoc, Fixity, Ident, Link};

pub struct Tree<'t, T> {
    pub node: Node<'t, T>,
    pub span: Span,
}

pub enum Node<'t, T> {
    Leaf(&'t T),
    Infix(&'t Ident, Box<Tree<'t, T>>, Box<Tree<'t, T>>),
    Negate(Box<Tree<'t, T>>),
}

const MINUS: Fixity = Fixity { assoc: Assoc::Left, precedence: 6 };

/// An operator that waits for its right operand. A prefix minus has no name and no left operand.
struct Pending<'t, T> {
    left: Option<(Tree<'t, T>, &'t Ident)>,
    fixity: Fixity,
    start: Span,
}

impl<'t, T> Pending<'t, T> {
    fn close(self, right: Tree<'t, T>) -> Tree<'t, T> {
        let span = self.start.to(right.span);
        let node = match self.left {
            Some((left, operator)) => Node::Infix(operator, Box::new(left), Box::new(right)),
            None => Node::Negate(Box::new(right)),
        };
        Tree { node, span }
    }
}

/// The tree of a chain in which some operators may have no known fixity.
///
/// One in backticks most likely has none declared. A symbol is tried just above the comparisons, which suits
/// `x .&. 1 == 0`, and then below them, which suits `a == b .&&. c == d`.
pub fn associate_guessing<'t, T>(
    links: &'t [Link<T>],
    whole: Span,
    span_of: impl Fn(&T) -> Span,
    fixity_of: impl Fn(&Ident) -> Option<Fixity>,
) -> Result<Tree<'t, T>, Error> {
    let attempt = |word: u8, symbol: u8| {
        let guess = |operator: &Ident| {
            let is_word = operator.name.starts_with(|c: char| c.is_alphabetic() || c == '_');
            Fixity { assoc: Assoc::Guessed, precedence: if is_word { word } else { symbol } }
        };
        associate(links, whole, &span_of, |operator| fixity_of(operator).unwrap_or_else(|| guess(operator)))
    };
    attempt(9, 5).or_else(|_| attempt(1, 1))
}

/// The tree of the chain at `whole`.
pub fn associate<'t, T>(
    links: &'t [Link<T>],
    whole: Span,
    span_of: impl Fn(&T) -> Span,
    fixity_of: impl Fn(&Ident) -> Fixity,
) -> Result<Tree<'t, T>, Error> {
    let malformed = || Problem::NotInScope("operand of", "this operator".into()).at(whole);
    let mut pending: Vec<Pending<T>> = Vec::new();
    let mut current = None;
    for link in links {
        match link {
            Link::Operand(operand) => current = Some(Tree { node: Node::Leaf(operand), span: span_of(operand) }),
            Link::Minus(start) => pending.push(Pending { left: None, fixity: MINUS, start: *start }),
            Link::Operator(operator) => {
                let (fixity, mut left) = (fixity_of(operator), current.take().ok_or_else(malformed)?);
                while let Some(top) = pending.pop_if(|top| !yields(top.fixity, fixity)) {
                    let is_guess = top.fixity.assoc == Assoc::Guessed || fixity.assoc == Assoc::Guessed;
                    let tie = top.fixity.precedence == fixity.precedence && !is_guess;
                    if tie && (top.fixity.assoc, fixity.assoc) != (Assoc::Left, Assoc::Left) {
                        let earlier = top.left.map_or("-".into(), |(_, earlier)| earlier.name.clone());
                        return Err(Problem::Fixity(earlier, operator.name.clone()).at(operator.span));
                    }
                    left = top.close(left);
                }
                pending.push(Pending { start: left.span, left: Some((left, operator)), fixity });
            }
        }
    }
    let last = current.ok_or_else(malformed)?;
    Ok(pending.into_iter().rev().fold(last, |right, top| top.close(right)))
}

/// Whether the operand between two operators goes to the second.
fn yields(first: Fixity, second: Fixity) -> bool {
    let both_right = (first.assoc, second.assoc) == (Assoc::Right, Assoc::Right);
    first.precedence < second.precedence || (first.precedence == second.precedence && both_right)
}
