//! The bounds that a definition may assume of its abstract refinements. They hold of all values,
//! and are instantiated on the terms to which those refinements are applied.

use crate::logic::{Op, Term};
use crate::verify::rtype::{spine, value};
use crate::verify::signature::Bound;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::sync::Arc;

const MAX_INSTANCES: usize = 1_500;
const ROUNDS: usize = 2;

type Terms = IndexSet<Term, FxBuildHasher>;

#[derive(Debug)]
pub struct Rule {
    vars: Vec<Term>,
    formula: Term,
}

impl Rule {
    /// None when a premise refines the inside of a type, which no formula can say.
    pub fn new(bound: &Bound) -> Option<Rule> {
        let subject = (value(&bound.sub.sort), bound.sub.clone());
        let premises = || bound.binders.iter().chain([&subject]);
        let premise = Term::and(premises().map(|(binder, ty)| ty.holds_of(binder)));
        let formula = premise.implies(&bound.sup.holds_of(&subject.0));
        premises()
            .all(|(_, ty)| !ty.nested)
            .then(|| Rule { vars: premises().map(|(var, _)| var.clone()).collect(), formula })
    }

    /// The terms that stand where `var` does in some atom; if it stands in none, all values of its sort.
    fn choices(&self, var: &Term, atoms: &Terms, values: &[Term]) -> Terms {
        let (mut choices, mut placed) = (Terms::default(), false);
        for pattern in &applications([&self.formula]) {
            let (head, args) = spine(pattern);
            for position in (0..args.len()).filter(|&position| args[position] == var) {
                let alike = atoms.iter().map(spine).filter(|(other, _)| *other == head);
                choices.extend(alike.map(|(_, args)| args[position].clone()));
                placed = true;
            }
        }
        if !placed || choices.len() < 3 {
            let occurring = atoms.iter().flat_map(|atom| spine(atom).1).chain(values);
            choices.extend(occurring.filter(|term| term.sort() == var.sort()).cloned());
        }
        choices
    }
}

/// The applications of variables that are formulas.
fn applications<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Terms {
    let mut atoms = Terms::default();
    for term in terms {
        term.walk(&mut |part| {
            if *part.op() == Op::Apply && *part.sort() == crate::logic::Sort::bool() && spine(part).0.is_var() {
                atoms.insert(part.clone());
            }
        });
    }
    atoms
}

pub(super) fn instantiate(rules: &[Arc<Rule>], values: &[Term], goals: &[Term], facts: &mut Vec<Term>) {
    let mut instances = Terms::default();
    for _ in 0..if rules.is_empty() { 0 } else { ROUNDS } {
        let atoms = applications(goals.iter().chain(facts.iter().rev()).chain(&instances));
        for rule in rules {
            let mut substitutions = vec![Vec::new()];
            for var in &rule.vars {
                let choices = rule.choices(var, &atoms, values);
                let extend = |chosen: Vec<(Term, Term)>| {
                    choices
                        .iter()
                        .map(move |choice| chosen.iter().cloned().chain([(var.clone(), choice.clone())]).collect())
                };
                substitutions = substitutions.into_iter().flat_map(extend).take(MAX_INSTANCES).collect();
            }
            instances.extend(substitutions.iter().map(|chosen| rule.formula.substitute(&[], chosen)));
        }
    }
    facts.extend(instances.into_iter().filter(|instance| !instance.is_true()));
}
