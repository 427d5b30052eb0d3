//! The precedences of refinements that differ from Haskell's.

use super::ast::{Term, TermKind};
use crate::source::Name;
use crate::syntax::ast::Link;
use crate::syntax::ast::{Assoc, Fixity, Ident};
use rustc_hash::FxHashMap;

/// An operator with the operand after it.
pub struct Step {
    pub operator: Ident,
    /// It is `mod` without backticks, which binds less tightly than `+`.
    pub bare_mod: bool,
    pub operand: Term,
}

fn chain(first: Term, steps: impl IntoIterator<Item = (Ident, Term)>) -> Term {
    let mut span = first.span;
    let mut links = Vec::new();
    for (operator, operand) in steps {
        span = span.to(operand.span);
        links.extend([Link::Operator(operator), Link::Operand(operand)]);
    }
    if links.is_empty() {
        return first;
    }
    links.insert(0, Link::Operand(first));
    Term { kind: TermKind::Chain(links), span }
}

/// Groups what only annotations give a precedence to. The rest stays flat, for Haskell's fixities.
pub fn associate(first: Term, steps: Vec<Step>, declared: &FxHashMap<Name, Fixity>) -> Term {
    let fixity = |step: &Step| {
        let built_in = |precedence, assoc| Some(Fixity { assoc, precedence });
        match (declared.get(&step.operator.name), step.operator.name.as_str()) {
            (fixity, ":") => built_in(fixity.map_or(5, |fixity| fixity.precedence), Assoc::Right),
            (Some(fixity), _) => Some(*fixity),
            _ if step.bare_mod => built_in(5, Assoc::Left),
            (_, "+" | "-") => built_in(6, Assoc::Left),
            (_, "*" | "/" | "mod" | "div") => built_in(7, Assoc::Left),
            _ => None,
        }
    };
    let special = steps.iter().any(|step| step.bare_mod || declared.contains_key(&step.operator.name));
    let Some(fixities) = steps.iter().map(fixity).collect::<Option<Vec<_>>>().filter(|_| special) else {
        return chain(first, steps.into_iter().map(|step| (step.operator, step.operand)));
    };
    let mut pending: Vec<(Term, Ident, Fixity)> = Vec::new();
    let mut right = first;
    for (step, next) in steps.into_iter().zip(fixities) {
        let binds_first = |(_, _, last): &mut (Term, Ident, Fixity)| {
            last.precedence > next.precedence
                || last.precedence == next.precedence && (last.assoc, next.assoc) != (Assoc::Right, Assoc::Right)
        };
        while let Some((left, operator, _)) = pending.pop_if(binds_first) {
            right = chain(left, [(operator, right)]);
        }
        pending.push((std::mem::replace(&mut right, step.operand), step.operator, next));
    }
    pending.into_iter().rev().fold(right, |right, (left, operator, _)| chain(left, [(operator, right)]))
}
