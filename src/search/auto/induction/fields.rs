//! Induction on a list or a tree inside a record. `State xs n` is no part of `State (x : xs) n`, so a lemma that takes the
//! fields for its arguments does the recursion.

use crate::logic::Term;
use crate::search::auto::Prover;
use crate::search::auto::proof::{Hint, Induction, Source, Tree};
use crate::search::auto::terms::{WRAPPED, next_number, replace};
use crate::verify::{Descent, Theorem};

const MOST_ARGUMENTS: usize = 16;
/// How many records may be around the recursive field.
const DEEPEST: usize = 3;
/// How many nested cases are tried in turn, and the work for each.
const ATTEMPTS: [(usize, u64); 2] = [(2, 60_000), (4, 240_000)];

impl Prover<'_, '_> {
    /// `written` is the goal as its signature has it, which the lemma can always say too.
    pub fn by_fields(&mut self, goal: &Theorem, written: &Theorem) -> Option<Induction> {
        let (mut theorems, mut opened) = ([goal.clone(), written.clone()], Vec::<(Term, Term)>::new());
        while let vars = &theorems[0].vars
            && let next = next_number(WRAPPED, vars.iter().chain(opened.iter().map(|(var, _)| var)))
            && let Some((var, pattern)) =
                vars.iter().find_map(|var| Some((var.clone(), self.record(var, next, DEEPEST)?)))
            && vars.len() + pattern.args().len() <= MOST_ARGUMENTS
        {
            theorems = theorems.map(|theorem| {
                let fields = |other: &Term| if *other == var { pattern.args().to_vec() } else { vec![other.clone()] };
                Theorem {
                    vars: theorem.vars.iter().flat_map(fields).collect(),
                    premise: Term::and([replace(&theorem.premise, &var, &pattern), self.verifier.known_of(&pattern)]),
                    claim: replace(&theorem.claim, &var, &pattern),
                }
            });
            opened.push((var, pattern));
        }
        let [lemma, written] = theorems;
        let induction = ATTEMPTS.into_iter().filter(|_| !opened.is_empty()).find_map(|(level, work)| {
            self.meter.allow(Some(work));
            self.induct(&lemma, level).ok()
        });
        self.meter.allow(None);
        let call = Hint {
            lemma: Some(self.lemmas.len()),
            args: lemma.vars.clone(),
            premise: Term::bool(true),
            claim: lemma.claim.clone(),
        };
        self.learn(written, Source::Found(induction?));
        let proof = opened
            .into_iter()
            .rfold(Tree::Leaf(vec![call]), |inner, (var, pattern)| Tree::Case(var, vec![(pattern, inner)]));
        Some(Induction { proof, descent: Descent::Structural })
    }

    /// The pattern of a value whose type has one constructor, and has a recursive type in a field or in such a field's.
    fn record(&self, var: &Term, next: u64, depth: usize) -> Option<Term> {
        let functions = self.functions;
        (var.is_var() && !self.held.contains(var) && functions.is_flat(var)).then_some(())?;
        let [pattern] = <[Term; 1]>::try_from(functions.patterns(var, next)).ok()?;
        let is_recursive = |field: &Term| !functions.is_flat(field) && !functions.patterns(field, next).is_empty();
        let leads_on = |field: &Term| is_recursive(field) || depth > 1 && self.record(field, next, depth - 1).is_some();
        pattern.args().iter().any(leads_on).then_some(pattern)
    }
}
