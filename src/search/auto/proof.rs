//! The shape of a proof.

use super::simplify::rule::Rule;
use super::terms::{Match, distinct, replace};
use crate::core::GlobalId;
use crate::logic::Term;
use crate::verify::Theorem;
use std::rc::Rc;

/// A call in a proof.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Hint {
    /// The lemma that is called, if it is not the theorem itself.
    pub lemma: Option<usize>,
    pub args: Vec<Term>,
    /// What must hold for the call to be made.
    pub premise: Term,
    pub claim: Term,
}

impl Hint {
    pub fn map(&self, change: impl Fn(&Term) -> Term) -> Hint {
        let args = self.args.iter().map(&change).collect();
        Hint { lemma: self.lemma, args, premise: change(&self.premise), claim: change(&self.claim) }
    }

    pub fn statement(&self) -> Term {
        self.premise.implies(&self.claim)
    }
}

/// The hints that a step rests on. Joining two takes constant time.
#[derive(Clone, Default)]
pub struct Why(Option<Rc<Reason>>);

enum Reason {
    Hint(Hint),
    /// Few steps end up in a proof, so their hints are made late.
    Match(Rc<Rule>, Match),
    Both(Why, Why),
}

impl Why {
    pub fn of(hint: Hint) -> Why {
        Why(Some(Rc::new(Reason::Hint(hint))))
    }

    pub fn of_match(rule: &Rc<Rule>, found: Match) -> Why {
        Why(Some(Rc::new(Reason::Match(rule.clone(), found))))
    }

    pub fn and(&self, other: &Why) -> Why {
        match (&self.0, &other.0) {
            (None, _) => other.clone(),
            (_, None) => self.clone(),
            _ => Why(Some(Rc::new(Reason::Both(self.clone(), other.clone())))),
        }
    }

    pub fn hints(&self) -> Vec<Hint> {
        let (mut seen, mut stack, mut hints) = (rustc_hash::FxHashSet::default(), vec![self], Vec::new());
        while let Some(next) = stack.pop() {
            match next.0.as_ref().filter(|reason| seen.insert(Rc::as_ptr(reason))).map(|reason| &**reason) {
                Some(Reason::Hint(hint)) => hints.push(hint.clone()),
                Some(Reason::Match(rule, found)) => hints.extend(rule.instance(found)),
                Some(Reason::Both(first, second)) => stack.extend([second, first]),
                None => {}
            }
        }
        distinct(hints)
    }
}

/// Case distinctions.
#[derive(Clone)]
pub enum Tree<Leaf> {
    Leaf(Leaf),
    If(Term, Box<[Tree<Leaf>; 2]>),
    /// A pattern for each constructor. If the value is a variable, the branches do not mention it.
    Case(Term, Vec<(Term, Tree<Leaf>)>),
}

impl<Leaf> Tree<Leaf> {
    pub fn children(&self) -> Vec<&Tree<Leaf>> {
        match self {
            Tree::Leaf(_) => Vec::new(),
            Tree::If(_, both) => both.iter().collect(),
            Tree::Case(_, branches) => branches.iter().map(|(_, branch)| branch).collect(),
        }
    }

    pub fn leaves(&self) -> Vec<&Leaf> {
        match self {
            Tree::Leaf(leaf) => vec![leaf],
            _ => self.children().into_iter().flat_map(Tree::leaves).collect(),
        }
    }

    /// The values and conditions that it distinguishes by.
    pub fn tests(&self) -> Vec<&Term> {
        match self {
            Tree::Leaf(_) => Vec::new(),
            Tree::If(test, _) | Tree::Case(test, _) => {
                [test].into_iter().chain(self.children().into_iter().flat_map(Tree::tests)).collect()
            }
        }
    }
}

pub type Proof = Tree<Vec<Hint>>;

impl Proof {
    pub fn hints(&self) -> impl Iterator<Item = &Hint> {
        self.leaves().into_iter().flatten()
    }

    pub fn replace(&self, old: &Term, new: &Term) -> Proof {
        let change = |term: &Term| replace(term, old, new);
        match self {
            Tree::Leaf(hints) => Tree::Leaf(hints.iter().map(|hint| hint.map(change)).collect()),
            Tree::If(test, both) => {
                Tree::If(change(test), Box::new(both.each_ref().map(|branch| branch.replace(old, new))))
            }
            Tree::Case(value, branches) => Tree::Case(
                change(value),
                branches.iter().map(|(pattern, branch)| (pattern.clone(), branch.replace(old, new))).collect(),
            ),
        }
    }
}

/// A proof, and why its calls of itself come to an end.
#[derive(Clone)]
pub struct Induction {
    pub proof: Proof,
    pub descent: crate::verify::Descent,
}

pub enum Source {
    Written(GlobalId),
    /// A refined function among the arguments of the theorem that was asked for.
    Argument(Term),
    Found(Induction),
    /// It has passed its tests, and is to be proved if a proof uses it.
    Conjectured,
}

pub struct Lemma {
    pub theorem: Theorem,
    pub source: Source,
}

impl Lemma {
    pub fn argument(&self) -> Option<&Term> {
        if let Source::Argument(var) = &self.source { Some(var) } else { None }
    }
}
