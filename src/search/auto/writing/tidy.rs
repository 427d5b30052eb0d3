//! Making a proof short: without the lemmas, cases and calls that it can do without.

use crate::logic::Term;
use crate::search::auto::Prover;
use crate::search::auto::proof::{Hint, Induction, Proof, Source, Tree};
use crate::search::auto::terms::{OPENED, distinct, fewest, first, is_built, is_inspection, replace, variables};
use crate::verify::{Descent, Theorem, Verifier};
use std::ops::RangeFrom;

/// No constructor has more fields.
const WIDEST: usize = 1 << 16;
/// How many calls of a case are found to be needed before the rest are taken to be.
const PATIENCE: usize = 16;
/// The work of proving one lemma again.
const ATTEMPT: u64 = 150_000;

/// What is known at a place in a proof, and what is to be shown there.
#[derive(Clone)]
struct Place {
    known: Vec<Term>,
    claim: Term,
    /// Whether the theorem's calls of itself may be made whatever the conditions.
    is_structural: bool,
}

impl Place {
    fn given(&self, fact: Term) -> Place {
        Place { known: self.known.iter().cloned().chain([fact]).collect(), ..self.clone() }
    }

    fn with(&self, verifier: &Verifier, value: &Term, pattern: &Term) -> Place {
        let place = self.given(verifier.known_of(pattern));
        if !value.is_var() {
            return place.given(value.equals(pattern));
        }
        let known = place.known.iter().map(|fact| replace(fact, value, pattern)).collect();
        Place { known, claim: replace(&self.claim, value, pattern), ..*self }
    }
}

impl Prover<'_, '_> {
    /// The lemmas that the proof rests on, each after those that it calls.
    pub fn needed(&self, proof: &Proof) -> Vec<usize> {
        let mut needed: Vec<usize> = distinct(proof.hints().filter_map(|hint| hint.lemma));
        let mut next = 0;
        while let Some(&index) = needed.get(next) {
            if let Source::Found(induction) = &self.lemmas[index].source {
                needed = distinct(needed.into_iter().chain(induction.proof.hints().filter_map(|hint| hint.lemma)));
            }
            next += 1;
        }
        needed.sort_unstable();
        needed
    }

    /// Drops each new lemma whose callers can be proved again without it, and then needless cases and calls.
    pub fn tidy(&mut self, goal: &Theorem, mut induction: Induction) -> Induction {
        let is_found = |prover: &Self, index: usize| matches!(prover.lemmas[index].source, Source::Found(_));
        // A proof about invented measures has already been cut down to the lemmas that it needs.
        let may_drop = self.functions.first_invented.is_none();
        for index in self.needed(&induction.proof).into_iter().rev().filter(|_| may_drop) {
            if is_found(self, index) && self.needed(&induction.proof).contains(&index) {
                induction = self.without(index, goal, &induction).unwrap_or(induction);
            }
        }
        induction = self.shortened(goal, &induction);
        // Shortening a lemma can free only earlier ones.
        for index in (0..self.lemmas.len()).rev() {
            if let Source::Found(found) = &self.lemmas[index].source
                && self.needed(&induction.proof).contains(&index)
            {
                self.lemmas[index].source = Source::Found(self.shortened(&self.lemmas[index].theorem, found));
            }
        }
        induction
    }

    fn without(&mut self, dropped: usize, goal: &Theorem, induction: &Induction) -> Option<Induction> {
        let written = (0..self.lemmas.len()).filter(|&index| !matches!(self.lemmas[index].source, Source::Found(_)));
        let kept = distinct(written.chain(self.needed(&induction.proof)).filter(|&index| index != dropped));
        let again = |prover: &mut Self, theorem: &Theorem, old: &Induction, before: usize| {
            if old.proof.hints().all(|hint| hint.lemma != Some(dropped)) {
                return Some(old.clone());
            }
            prover.restrict(kept.iter().copied().filter(|&index| index < before));
            prover.meter.allow(Some(ATTEMPT));
            let new = prover.induct(theorem, 2).ok();
            prover.meter.allow(None);
            new.filter(|new| new.proof.hints().count() <= 2 * old.proof.hints().count() + 2)
                .filter(|new| new.descent != Descent::Trusted || old.descent == Descent::Trusted)
        };
        let mut changes = Vec::new();
        for &index in &kept {
            if let Source::Found(old) = &self.lemmas[index].source {
                changes.push((index, again(self, &self.lemmas[index].theorem.clone(), &old.clone(), index)?));
            }
        }
        let induction = again(self, goal, induction, usize::MAX)?;
        changes.into_iter().for_each(|(index, new)| self.lemmas[index].source = Source::Found(new));
        Some(induction)
    }

    fn shortened(&self, theorem: &Theorem, induction: &Induction) -> Induction {
        let is_structural = induction.descent == Descent::Structural;
        let place = Place { known: vec![theorem.premise.clone()], claim: theorem.claim.clone(), is_structural };
        let proof = self.guarded(&self.merged(&induction.proof, &place), &place);
        let proof = self.matched(&proof, &mut (OPENED..));
        let recurses = proof.hints().any(|hint| hint.lemma.is_none());
        Induction { proof, descent: if recurses { induction.descent.clone() } else { Descent::Structural } }
    }

    /// The proof with a pattern match wherever it reads a field or tests a constructor, which code has no name for.
    fn matched(&self, proof: &Proof, numbers: &mut RangeFrom<u64>) -> Proof {
        // A call about `tail []` belongs to another branch.
        let is_stray = |part: &Term| is_inspection(part) && is_built(&part.args()[0]);
        let has_stray = |hint: &Hint| hint.args.iter().any(|arg| first(arg, &is_stray).is_some());
        let used: Vec<&Term> = match proof {
            Tree::Leaf(hints) if hints.iter().any(has_stray) => {
                return self
                    .matched(&Tree::Leaf(hints.iter().filter(|hint| !has_stray(hint)).cloned().collect()), numbers);
            }
            Tree::Leaf(hints) => hints.iter().flat_map(|hint| hint.args.iter().chain([&hint.premise])).collect(),
            Tree::If(test, _) | Tree::Case(test, _) => vec![test],
        };
        if let Some(inspection) = used.into_iter().find_map(|term| first(term, &is_inspection))
            && let (value, Some(next)) = (&inspection.args()[0], numbers.nth(WIDEST))
            && !is_built(value)
        {
            let branch = |pattern: Term| (pattern.clone(), self.matched(&proof.replace(value, &pattern), numbers));
            return Tree::Case(value.clone(), self.functions.patterns(value, next).into_iter().map(branch).collect());
        }
        match proof {
            Tree::Leaf(_) => proof.clone(),
            Tree::If(test, both) => {
                Tree::If(test.clone(), Box::new(both.each_ref().map(|branch| self.matched(branch, numbers))))
            }
            Tree::Case(value, branches) => Tree::Case(
                value.clone(),
                branches.iter().map(|(pattern, branch)| (pattern.clone(), self.matched(branch, numbers))).collect(),
            ),
        }
    }

    fn follows(&self, place: &Place, hints: &[Hint]) -> bool {
        let facts = place.known.iter().cloned().chain(hints.iter().map(Hint::statement));
        !self.meter.is_over()
            && self.solver.refutes(&facts.chain([place.claim.not()]).collect::<Vec<_>>(), true, &self.meter)
    }

    /// What must hold for a call to be made: the preconditions in its arguments, and its own.
    fn requirements(&self, hint: &Hint) -> Vec<Term> {
        let inner = hint.args.iter().flat_map(|arg| self.functions.preconditions(arg));

        inner
            .chain(hint.premise.conjuncts().iter().cloned())
            .filter(|requirement| self.can_write(requirement))
            .collect()
    }

    /// The proof without the distinctions that its calls do not depend on, and with the fewest calls.
    fn merged(&self, proof: &Proof, place: &Place) -> Proof {
        let is_movable = |hint: &Hint| {
            (hint.lemma.is_some() || place.is_structural)
                && hint.premise.is_true()
                && self.requirements(hint).is_empty()
        };
        let together = |proof: &Proof| {
            let flat = proof.children().iter().all(|child| matches!(child, Tree::Leaf(_)));
            (flat && proof.hints().all(is_movable)).then(|| distinct(proof.hints().cloned()))
        };
        match proof {
            Tree::Leaf(hints) => Tree::Leaf(self.fewest(hints.clone(), place)),
            Tree::If(test, both) => {
                let yes = self.merged(&both[0], &place.given(test.clone()));
                let proof = Tree::If(test.clone(), Box::new([yes, self.merged(&both[1], &place.given(test.not()))]));
                together(&proof).map_or(proof, |hints| Tree::Leaf(self.fewest(hints, place)))
            }
            Tree::Case(value, branches) => {
                let each = branches.iter().map(|(pattern, branch)| {
                    (pattern.clone(), self.merged(branch, &place.with(self.verifier, value, pattern)))
                });
                let proof = Tree::Case(value.clone(), each.collect());
                let fields = variables(branches.iter().map(|(pattern, _)| pattern));
                let is_outside = |hint: &Hint| {
                    (hint.lemma.is_some() || !value.is_var() || fields.is_empty())
                        && !hint.args.iter().any(|arg| fields.iter().any(|field| arg.mentions(field)))
                };
                let hints = together(&proof).filter(|hints| hints.iter().all(is_outside) && hints.len() < 5);
                hints.filter(|hints| self.follows(place, hints)).map_or(proof, Tree::Leaf)
            }
        }
    }

    fn fewest(&self, hints: Vec<Hint>, place: &Place) -> Vec<Hint> {
        fewest(hints, PATIENCE, |rest| self.follows(place, rest))
    }

    /// The proof in which each call's premise is only what the place does not ensure, and has to be tested.
    fn guarded(&self, proof: &Proof, place: &Place) -> Proof {
        match proof {
            Tree::Leaf(hints) => {
                let (mut hints, mut known) = (hints.clone(), place.known.clone());
                hints.sort_by_cached_key(|hint| !self.requirements(hint).is_empty());
                for hint in &mut hints {
                    let is_ensured = |requirement: &Term| {
                        self.solver.refutes(&[known.as_slice(), &[requirement.not()]].concat(), true, &self.meter)
                    };
                    hint.premise =
                        Term::and(self.requirements(hint).into_iter().filter(|requirement| !is_ensured(requirement)));
                    known.push(hint.statement());
                }
                Tree::Leaf(hints)
            }
            Tree::If(test, both) => {
                let yes = self.guarded(&both[0], &place.given(test.clone()));
                Tree::If(test.clone(), Box::new([yes, self.guarded(&both[1], &place.given(test.not()))]))
            }
            Tree::Case(value, branches) => {
                let each = branches.iter().map(|(pattern, branch)| {
                    (pattern.clone(), self.guarded(branch, &place.with(self.verifier, value, pattern)))
                });
                Tree::Case(value.clone(), each.collect())
            }
        }
    }
}
