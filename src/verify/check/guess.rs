//! The metrics that are worth trying for a recursive group that has none written.
//!
//! A survey notes, at each recursive call, what it takes for each candidate to fall or not to rise. `verify::survey` then
//! proposes an order of them, and the group is checked again as if that had been written. So nothing here is trusted.

use super::Checker;
use super::height::height;
use super::metric::Member;
use crate::core::{Expr, ExprKind, LocalId};
use crate::logic::{Op, Sort, Term};
use crate::verify::analysis::{Callee, Subject};
use crate::verify::horn::{NodeId, is_numeric};
use crate::verify::reflect::Reflector;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// How many terms of one kind a function offers.
const MOST_OF_A_KIND: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// `len xs`.
    Size,
    /// A number, while it is not negative.
    Number,
    /// `n - i`, where the code compares `i` with `n`.
    Gap,
    Height,
    /// `abs n`.
    Magnitude,
}

const KINDS: [Kind; 5] = [Kind::Size, Kind::Number, Kind::Gap, Kind::Height, Kind::Magnitude];

/// Which of each member's terms of a kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pick {
    First(usize),
    Last(usize),
    Sum,
}

/// A term for each member of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate(Kind, Pick);

/// Compared lexicographically, and then by the members' ranks.
#[derive(Clone, Debug)]
pub struct Guess {
    pub order: Vec<Candidate>,
    pub ranks: Vec<usize>,
}

/// What is done about the groups without written metrics. Each is known by its first member.
#[derive(Clone, Copy, Default)]
pub enum Guessing<'a> {
    /// Each takes the size of its first argument that has one.
    #[default]
    None,
    /// Those in the code of these subjects are surveyed.
    Survey(&'a [Subject]),
    Use(&'a FxHashMap<Callee, Guess>),
}

pub struct Survey {
    pub group: Callee,
    pub members: usize,
    pub candidates: Vec<Candidate>,
}

/// A recursive call in a surveyed group.
#[derive(Clone)]
pub struct Step {
    /// Its place among the surveys.
    pub survey: usize,
    pub caller: usize,
    pub callee: usize,
    pub owner: Subject,
}

/// A step as it is taken in one environment. For each candidate the goals say that it falls, and that it does not rise.
pub struct Sighting {
    pub step: Step,
    pub env: NodeId,
    pub goals: Vec<Term>,
}

/// What one member offers.
pub(super) struct Offer(Vec<(Kind, Term)>);

impl Offer {
    fn of_kind(&self, kind: Kind) -> Vec<&Term> {
        self.0.iter().filter(|(its, _)| *its == kind).map(|(_, term)| term).take(MOST_OF_A_KIND).collect()
    }

    /// Zero if the member has no such term.
    pub fn term(&self, Candidate(kind, pick): Candidate) -> Term {
        let terms = self.of_kind(kind);
        let found = match pick {
            Pick::First(index) => terms.get(index).copied().cloned(),
            Pick::Last(index) => terms.iter().rev().nth(index).copied().cloned(),
            Pick::Sum => terms
                .into_iter()
                .filter(|term| *term.sort() == Sort::int())
                .cloned()
                .reduce(|sum, next| sum.binary(Op::Add, &next)),
        };
        found.unwrap_or_else(|| Term::number(0, Sort::int()))
    }
}

/// The simplest first.
pub(super) fn candidates(offers: &[Offer]) -> Vec<Candidate> {
    let mut found = Vec::new();
    for kind in KINDS {
        let counts = || offers.iter().map(|offer| offer.of_kind(kind).len());
        let (least, most) = (counts().min().unwrap_or(0), counts().max().unwrap_or(0));
        let from_last = (0..most).filter(|_| least < most).map(Pick::Last);
        let picks =
            (0..most).map(Pick::First).chain(from_last).chain((most > 1 && kind != Kind::Gap).then_some(Pick::Sum));
        found.extend(picks.map(|pick| Candidate(kind, pick)));
    }
    found
}

impl<'p> Checker<'_, 'p> {
    /// A member that compares nothing, and only hands its arguments on, takes the gaps of one with such arguments.
    pub(super) fn offers(&self, members: &[Member<'p>], params: &[Vec<Term>]) -> Option<Vec<Offer>> {
        let mut offers: Vec<Offer> =
            members.iter().zip(params).map(|(member, params)| self.offer(member, params)).collect::<Option<_>>()?;
        for index in 0..offers.len() {
            let is_alike =
                |other: &usize| params[*other].iter().map(Term::sort).eq(params[index].iter().map(Term::sort));
            let lender = std::iter::once(index)
                .chain(0..offers.len())
                .filter(is_alike)
                .find(|other| !offers[*other].of_kind(Kind::Gap).is_empty());
            if let Some(lender) = lender.filter(|lender| *lender != index) {
                let renaming: Vec<_> = params[lender].iter().cloned().zip(params[index].iter().cloned()).collect();
                let gaps: Vec<_> = offers[lender]
                    .of_kind(Kind::Gap)
                    .iter()
                    .map(|gap| (Kind::Gap, gap.substitute(&[], &renaming)))
                    .collect();
                offers[index].0.extend(gaps);
            }
        }
        Some(offers)
    }

    /// Terms over `params`, which stand for the member's arguments.
    fn offer(&self, member: &Member<'p>, params: &[Term]) -> Option<Offer> {
        let (names, body) = member.code?.under_lambdas();
        let (binders, types) = (member.signature.ty.uncurry().0, member.ty.uncurry().0);
        let mut terms = Vec::new();
        for ((param, (_, refined)), ty) in params.iter().zip(binders).zip(types).take(names.len()) {
            if is_numeric(param.sort()) {
                let zero = Term::number(0, param.sort().clone());
                let magnitude =
                    Term::test(Op::Lt, vec![param.clone(), zero.clone()]).ite(&zero.binary(Op::Sub, param), param);
                terms.extend([(Kind::Number, clamped(param)), (Kind::Magnitude, magnitude)]);
            }
            terms.extend(self.symbols.size(param, ty).map(|size| (Kind::Size, size)));
            terms.extend(self.has_height(refined).then(|| (Kind::Height, height(param))));
        }
        let mut known = names.iter().map(|name| name.id).zip(params.iter().cloned()).collect();
        let mut gaps = IndexSet::<Term, FxBuildHasher>::default();
        self.tests(member, body, &mut known, &mut |test| {
            test.walk(&mut |part| {
                let (Op::Lt | Op::Le | Op::Eq, [left, right]) = (part.op(), part.args()) else { return };
                let mut is_about_params = false;
                part.walk(&mut |leaf| is_about_params |= params.contains(leaf));
                if is_numeric(left.sort()) && is_about_params {
                    gaps.extend([right.binary(Op::Sub, left), left.binary(Op::Sub, right)]);
                }
            })
        });
        terms.extend(gaps.iter().map(|gap| (Kind::Gap, clamped(gap))));
        Some(Offer(terms))
    }

    /// Visits what the code branches on, as far as that depends only on the `known` locals and on those around the member.
    fn tests(
        &self,
        member: &Member<'p>,
        code: &'p Expr,
        known: &mut FxHashMap<LocalId, Term>,
        visit: &mut impl FnMut(&Term),
    ) {
        let term = |expr: &'p Expr, known: &FxHashMap<LocalId, Term>| {
            // The members of a global group are checked one by one, and each must find the same terms.
            let around = |id| self.local_term(id).filter(|_| matches!(member.callee, Callee::Local(_)));
            let outer = |id| known.get(&id).cloned().or_else(|| around(id));
            Reflector::within(self.symbols, self.owner.module(), &outer)
                .term(expr)
                .ok()
                .filter(|term| !has_lambda(term))
        };
        match &code.kind {
            ExprKind::Let(binding, _) if binding.scheme.vars.is_empty() && binding.local.ty.as_fun().is_none() => {
                let value = term(&binding.body, known);
                known.extend(value.map(|value| (binding.local.id, value)));
            }
            ExprKind::If(test, ..) => term(test, known).iter().for_each(&mut *visit),
            ExprKind::Case(case) => term(&case.scrutinee, known).iter().for_each(&mut *visit),
            ExprKind::App(..) if code.ty.as_data().is_some_and(|(id, _)| id == self.symbols.program.known.bool) => {
                term(code, known).iter().for_each(&mut *visit)
            }
            _ => {}
        }
        code.for_each_child(&mut |child| self.tests(member, child, known, visit));
    }
}

/// A comparison under a lambda may speak of the lambda's variable.
fn has_lambda(term: &Term) -> bool {
    let mut found = false;
    term.walk(&mut |part| found |= matches!(part.op(), Op::Lambda));
    found
}

/// It falls whenever the number falls from zero or above, also to below zero, as `n - i` does when `i` goes in steps of 2.
fn clamped(number: &Term) -> Term {
    let [zero, one] = [0, 1].map(|value| Term::number(value, number.sort().clone()));
    Term::test(Op::Lt, vec![number.clone(), zero.clone()]).ite(&zero, &number.binary(Op::Add, &one))
}
