//! Congruence closure over terms. A class may have a value: a literal or a constructor application.
//! `propagate` holds what is known about each operation, and `split` tries cases. Most obligations end here, in a conflict.

use super::undo::Undo;
use crate::collection::CollectionOp::*;
use crate::logic::{Numeric, Op, Sort, Term, Theory};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::VecDeque;
use std::collections::hash_map::Entry;

pub type Id = usize;
pub const FALSE: Id = 0;
pub const TRUE: Id = 1;

/// The open cases that something rests on, one bit for each depth.
pub type Cases = u128;
pub type Ids = SmallVec<[Id; 4]>;
pub(super) type Signature = SmallVec<[u32; 5]>;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    Op(Op, Sort),
    /// A lambda's shape, or an `Ite` itself: its branches join the graph only once its condition is known.
    Term(Term),
}

#[derive(Clone)]
pub struct Node {
    pub term: Term,
    pub args: Ids,
    head: usize,
    pub(super) root: Id,
    /// Why it equals its root.
    pub(super) cases: Cases,
    /// The members of a class form a ring.
    pub(super) next: Id,
    pub(super) class: Class,
}

/// Kept at the root.
#[derive(Clone, Default)]
pub(super) struct Class {
    pub others: usize,
    pub value: Option<Id>,
    /// A closure, lambda or cast. Operations on it reduce, but two of them may well be equal.
    pub reducible: Option<Id>,
    pub uses: Ids,
    watchers: Vec<usize>,
}

/// `term` gets simpler when `value` is put for its part `part`. The solver cannot see that by itself.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Reduction {
    pub term: Term,
    pub part: Term,
    pub value: Term,
}

#[derive(Clone)]
pub struct Graph<'a> {
    pub theory: &'a Theory,
    pub nodes: Vec<Node>,
    pub conflict: bool,
    pub ill_sorted: Option<Term>,
    /// The watchers of terms that have got a value.
    pub woken: Vec<usize>,
    pub reductions: VecDeque<Reduction>,
    pub work: u64,
    /// What the step that is being taken rests on; after a conflict, what that does.
    pub(super) cases: Cases,
    /// While a case is tried: how to take back each change.
    pub(super) trail: Option<Vec<Undo>>,
    /// The formulas with a truth value that constrains their arguments, the `Ite`s and the singletons, oldest first.
    pub(super) agenda: Vec<Id>,
    /// The elements and operations on sets for which membership is spelled out.
    pub(super) spelled: FxHashSet<(Id, Id)>,
    pub(super) ids: FxHashMap<Term, Id>,
    heads: FxHashMap<Head, usize>,
    pub(super) signatures: FxHashMap<Signature, Id>,
    pub(super) merges: Vec<(Id, Id, Cases)>,
    pub(super) stale: VecDeque<Id>,
}

impl<'a> Graph<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        let mut graph = Graph {
            theory,
            nodes: Vec::with_capacity(64),
            conflict: false,
            ill_sorted: None,
            woken: Vec::new(),
            reductions: VecDeque::new(),
            work: 0,
            cases: 0,
            trail: None,
            agenda: Vec::new(),
            spelled: FxHashSet::default(),
            ids: FxHashMap::with_capacity_and_hasher(64, Default::default()),
            heads: FxHashMap::default(),
            signatures: FxHashMap::default(),
            merges: Vec::new(),
            stale: VecDeque::new(),
        };
        graph.add(&Term::bool(false));
        graph.add(&Term::bool(true));
        graph
    }

    pub fn root(&self, id: Id) -> Id {
        self.nodes[id].root
    }

    pub fn find(&self, term: &Term) -> Option<Id> {
        self.ids.get(term).copied()
    }

    fn class(&self, id: Id) -> &Class {
        &self.nodes[self.root(id)].class
    }

    pub fn members(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), move |member| Some(self.nodes[*member].next).filter(|next| *next != id))
    }

    pub fn uses(&self, id: Id) -> &[Id] {
        &self.class(id).uses
    }

    pub fn value(&self, id: Id) -> Option<&Term> {
        Some(&self.nodes[self.class(id).value?].term)
    }

    /// Why a node equals its root, and its value if it has one.
    pub(super) fn cases_of(&self, id: Id) -> Cases {
        self.nodes[id].cases | self.class(id).value.map_or(0, |value| self.nodes[value].cases)
    }

    /// The same for a node and its arguments.
    pub(super) fn cases_around(&self, id: Id) -> Cases {
        self.nodes[id].args.iter().fold(self.cases_of(id), |cases, arg| cases | self.cases_of(*arg))
    }

    pub fn reducible(&self, id: Id) -> Option<&Term> {
        Some(&self.nodes[self.class(id).reducible?].term)
    }

    pub fn truth(&self, id: Id) -> Option<bool> {
        self.class(id).value.filter(|value| *value <= TRUE).map(|value| value == TRUE)
    }

    /// What is known of a formula, without adding it.
    pub fn peek(&self, formula: &Term) -> Option<bool> {
        let (atom, sign) = formula.literal();
        Some(self.truth(self.find(atom)?)? == sign)
    }

    pub fn decide(&mut self, formula: &Term) -> Option<bool> {
        self.insert(formula.literal().0);
        self.peek(formula)
    }

    pub fn insert(&mut self, term: &Term) -> Id {
        let id = self.add(term);
        self.close();
        id
    }

    pub fn assume(&mut self, fact: &Term) {
        self.suppose(fact, 0);
    }

    /// Assumes a fact that holds in these cases.
    pub(super) fn suppose(&mut self, fact: &Term, cases: Cases) {
        if self.conflict {
            return;
        }
        self.cases = cases;
        if !fact.sort().is_bool() {
            self.ill_sorted = Some(fact.clone());
        }
        for conjunct in fact.conjuncts() {
            let (atom, sign) = conjunct.literal();
            match (atom.op(), atom.args()) {
                (Op::Eq, [left, right]) if sign && left.sort() == right.sort() => {
                    let (left, right) = (self.add(left), self.add(right));
                    self.merge(left, right);
                }
                _ => {
                    let id = self.add(atom);
                    self.set(id, sign);
                }
            }
        }
        self.close();
    }

    /// Has `watcher` put in `woken` when the undecided formula is decided.
    pub fn watch(&mut self, formula: &Term, watcher: usize) {
        let id = self.insert(formula.literal().0);
        let root = self.root(id);
        match self.value(id) {
            Some(_) => self.woken.push(watcher),
            None => self.nodes[root].class.watchers.push(watcher),
        }
    }

    /// The node that stands for all those with this operation and equal arguments.
    pub fn twin(&self, id: Id) -> &Term {
        let twin = self.signatures.get(&self.signature(id)).filter(|_| !self.nodes[id].args.is_empty());
        &self.nodes[twin.copied().unwrap_or(id)].term
    }

    pub(super) fn add(&mut self, term: &Term) -> Id {
        if let Some(id) = self.find(term) {
            return id;
        }
        let sound = term.is_closed() && self.theory.is_well_sorted(term);
        let (head, args): (_, Ids) = match term.op() {
            _ if !sound => {
                self.ill_sorted = Some(term.clone());
                return TRUE;
            }
            Op::Ite => (Head::Term(term.clone()), Ids::from_slice(&[self.add(&term.args()[0])])),
            Op::Lambda => {
                let (shape, captures) = term.skeleton();
                (Head::Term(shape), captures.iter().map(|capture| self.add(capture)).collect())
            }
            Op::Var(_) | Op::Number(_) | Op::Bool(_) => (Head::Term(term.clone()), Ids::new()),
            op => (Head::Op(op.clone(), term.sort().clone()), term.args().iter().map(|arg| self.add(arg)).collect()),
        };
        let (id, fresh) = (self.nodes.len(), self.heads.len());
        let head = if args.is_empty() { 0 } else { *self.heads.entry(head).or_insert(fresh) };
        for arg in &args {
            let root = self.root(*arg);
            self.nodes[root].class.uses.push(id);
        }
        let is_value = matches!(term.op(), Op::Bool(_) | Op::Construct(_)) || term.as_number().is_some();
        let reducible = (term.is_function() || *term.op() == Op::Cast).then_some(id);
        let class = Class { value: is_value.then_some(id), reducible, ..Class::default() };
        let is_leaf = args.is_empty();
        self.nodes.push(Node { term: term.clone(), args, head, root: id, cases: 0, next: id, class });
        self.ids.insert(term.clone(), id);
        self.log(Undo::Added);
        if matches!(term.op(), Op::Ite | Op::Collection(SetSingleton)) {
            self.agenda.push(id);
        }
        self.work += 1;
        if !is_leaf {
            self.enter(id);
        }
        id
    }

    fn signature(&self, id: Id) -> Signature {
        let node = &self.nodes[id];
        let mut signature = Signature::from_slice(&[node.head as u32]);
        signature.extend(node.args.iter().map(|arg| self.root(*arg) as u32));
        let is_numeric = node.term.sort().numeric() != Numeric::No;
        if *node.term.op() == Op::Eq || is_numeric && matches!(node.term.op(), Op::Add | Op::Mul) {
            signature[1..].sort_unstable();
        }
        signature
    }

    /// Files a node under the present classes of its arguments.
    fn enter(&mut self, id: Id) {
        match self.signatures.entry(self.signature(id)) {
            Entry::Occupied(known) => {
                let twin = *known.get();
                let args = self.nodes[twin].args.iter().chain(&self.nodes[id].args);
                self.merges.push((twin, id, args.fold(0, |cases, arg| cases | self.nodes[*arg].cases)));
            }
            Entry::Vacant(free) => {
                self.trail.iter_mut().for_each(|trail| trail.push(Undo::Filed(free.key().clone())));
                free.insert(id);
            }
        }
        self.stale.push_back(id);
    }

    pub(super) fn merge(&mut self, one: Id, other: Id) {
        if self.root(one) != self.root(other) {
            self.merges.push((one, other, self.cases));
        }
    }

    pub(super) fn set(&mut self, id: Id, value: bool) {
        self.merge(id, if value { TRUE } else { FALSE });
    }

    pub(super) fn close(&mut self) {
        while !self.conflict && self.ill_sorted.is_none() {
            if let Some((one, other, cases)) = self.merges.pop() {
                self.cases = cases | self.nodes[one].cases | self.nodes[other].cases;
                self.unite(self.root(one), self.root(other));
            } else if let Some(id) = self.stale.pop_front() {
                self.cases = self.cases_around(id);
                self.propagate(id);
            } else {
                break;
            }
        }
    }

    fn unite(&mut self, one: Id, other: Id) {
        if one == other {
            return;
        }
        let weight = |id: Id| if id <= TRUE { usize::MAX } else { self.class(id).others + self.class(id).uses.len() };
        let (kept, gone) = if weight(one) >= weight(other) { (one, other) } else { (other, one) };
        if let (Some(left), Some(right)) = (self.class(kept).value, self.class(gone).value) {
            let (left, right) = (&self.nodes[left], &self.nodes[right]);
            let cases = self.cases | left.cases | right.cases;
            if left.term.op() != right.term.op() {
                (self.conflict, self.cases) = (true, cases);
                return;
            }
            self.merges.extend(left.args.iter().zip(&right.args).map(|(left, right)| (*left, *right, cases)));
        }
        let before = [kept, gone].map(|id| (self.class(id).value, self.class(id).reducible));
        self.inform(kept, gone);
        self.inform(gone, kept);
        for member in self.members(gone).collect::<Ids>() {
            self.log(Undo::Moved { member, root: gone, cases: self.nodes[member].cases });
            self.nodes[member].root = kept;
            self.nodes[member].cases |= self.cases;
        }
        (self.nodes[kept].next, self.nodes[gone].next) = (self.nodes[gone].next, self.nodes[kept].next);
        let mut old = std::mem::take(&mut self.nodes[gone].class);
        self.work += old.uses.len() as u64 / 4;
        old.uses.iter().for_each(|user| self.enter(*user));
        let class = &mut self.nodes[kept].class;
        class.others += old.others + 1;
        class.uses.extend_from_slice(&old.uses);
        match &mut self.trail {
            Some(trail) => trail.push(Undo::United { kept, gone, before, class: old }),
            None => class.watchers.append(&mut old.watchers),
        }
    }

    /// Gives the class `to` what `from` has and it lacks, and has whatever depends on that looked at again.
    fn inform(&mut self, to: Id, from: Id) {
        let (target, other) = (self.class(to), self.class(from));
        let is_function = |id: Option<Id>| id.map(|id| self.nodes[id].term.is_function());
        let value = other.value.filter(|_| target.value.is_none());
        let reducible = other.reducible.filter(|_| is_function(target.reducible) < is_function(other.reducible));
        if value.is_some_and(|value| value <= TRUE) {
            for member in self.members(to).collect::<Ids>() {
                self.stale.push_back(member);
                if super::split::constrains(&self.nodes[member].term) {
                    self.agenda.push(member);
                }
            }
        }
        let class = &mut self.nodes[to].class;
        if value.or(reducible).is_some() {
            class.value = value.or(class.value);
            class.reducible = reducible.or(class.reducible);
            self.stale.extend(&class.uses);
            if self.trail.is_none() {
                self.woken.append(&mut class.watchers);
            }
        }
    }
}
