//! Rogue models: models of the definitions, with infinite values, in which the goal is false. No unfolding can prove
//! a goal that has one.
//!
//! The `universe` adds chains to each recursive datatype: infinite values whose parts are numbered by an index. A
//! function's value on chains comes from rules, which `interpret` checks against its definition. Chains and rules are
//! templates with unknowns, which `search` has the solver fill in for a few indices, and then confirm for all.
//! Only the calls that the goal leads to need a value: an acyclic definition can always be completed on the others.

mod interpret;
mod read;
mod search;
mod universe;
mod value;

pub(super) use search::search;

use crate::logic::{Sort, Term, Theory};

/// In all its terms, part `n` of a chain is the chain's `name` applied to `n`.
#[derive(Clone, Debug)]
pub struct Rogue {
    /// The variable that ranges over 0, 1, 2 and so on in `chains` and `rules`.
    pub index: Term,
    pub chains: Vec<Chain>,
    /// The values of the query's variables. A sort variable stands for `Int`.
    pub values: Vec<(Term, Term)>,
    /// Calls and their values, where no finite computation gives one. The first rule that fits a call counts.
    pub rules: Vec<(Term, Term)>,
}

#[derive(Clone, Debug)]
pub struct Chain {
    /// A variable for a function from indices to parts.
    pub name: Term,
    /// The part at the index: a constructor, with the next part in one of its fields.
    pub part: Term,
}

impl Rogue {
    /// The part of a chain at one index, for drawing it.
    pub fn part(&self, chain: &Chain, index: u32) -> Term {
        chain.part.substitute(&[], &[(self.index.clone(), Term::number(index, Sort::int()))])
    }

    /// The model in words, a sentence to a line.
    pub fn describe(&self, theory: &Theory) -> Vec<String> {
        let index = theory.show(&self.index);
        let equation = |left: &Term, right: &Term| format!("`{} = {}`", theory.show(left), theory.show(right));
        let chains = self.chains.iter().map(|chain| {
            let (first, part) = (chain.name.apply(&Term::number(0, Sort::int())), chain.name.apply(&self.index));
            let (name, sort) = (theory.show(&first), theory.show_sort(first.sort()));
            format!("`{name}` is an infinite `{sort}`: {} for {index} = 0, 1, 2, ...", equation(&part, &chain.part))
        });
        let named = self.values.iter().filter(|(var, _)| theory.show(var) != "_");
        let values: Vec<_> = named.map(|(var, value)| equation(var, value)).collect();
        let rules: Vec<_> = self.rules.iter().map(|(call, value)| equation(call, value)).collect();
        let rules = (!rules.is_empty()).then(|| format!("The definitions allow {} for every {index}.", list(&rules)));
        let values = match values.is_empty() {
            true => "Then the claim is false.".to_owned(),
            false => format!("Then the claim is false for {}.", list(&values)),
        };
        chains.chain(rules).chain([values]).collect()
    }
}

fn list(parts: &[String]) -> String {
    match parts {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => parts.concat(),
    }
}
