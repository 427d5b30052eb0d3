//! Congruence closure over terms. A class may have a value: a literal or a constructor application.
//! `propagate` holds what is known about each operation. Most obligations end here, in a conflict.

use crate::logic::{Numeric, Op, Sort, Term, Theory};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

pub type Id = usize;
pub const FALSE: Id = 0;
pub const TRUE: Id = 1;

#[derive(PartialEq, Eq, Hash)]
enum Head {
    Op(Op, Sort),
    /// A lambda's shape, or an `Ite` itself: its branches join the graph only once its condition is known.
    Term(Term),
}

pub struct Node {
    pub term: Term,
    pub args: Vec<Id>,
    head: usize,
    root: Id,
    /// The members of a class form a ring.
    next: Id,
    class: Class,
}

/// Kept at the root.
#[derive(Default)]
struct Class {
    others: usize,
    value: Option<Id>,
    /// A closure, lambda or cast. Operations on it reduce, but two of them may well be equal.
    reducible: Option<Id>,
    uses: Vec<Id>,
    watchers: Vec<usize>,
}

/// `term` gets simpler when `value` is put for its part `part`. The solver cannot see that by itself.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Reduction {
    pub term: Term,
    pub part: Term,
    pub value: Term,
}

pub struct Graph<'a> {
    pub theory: &'a Theory,
    pub nodes: Vec<Node>,
    pub conflict: bool,
    pub ill_sorted: Option<Term>,
    /// The watchers of terms that have got a value.
    pub woken: Vec<usize>,
    pub reductions: VecDeque<Reduction>,
    pub work: u64,
    ids: FxHashMap<Term, Id>,
    heads: FxHashMap<Head, usize>,
    signatures: FxHashMap<Vec<usize>, Id>,
    merges: Vec<(Id, Id)>,
    stale: VecDeque<Id>,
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
        let (head, args): (_, Vec<Id>) = match term.op() {
            _ if !sound => {
                self.ill_sorted = Some(term.clone());
                return TRUE;
            }
            Op::Ite => (Head::Term(term.clone()), vec![self.add(&term.args()[0])]),
            Op::Lambda => {
                let (shape, captures) = term.skeleton();
                (Head::Term(shape), captures.iter().map(|capture| self.add(capture)).collect())
            }
            Op::Var(_) | Op::Number(_) | Op::Bool(_) => (Head::Term(term.clone()), Vec::new()),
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
        self.nodes.push(Node { term: term.clone(), args, head, root: id, next: id, class });
        self.ids.insert(term.clone(), id);
        self.work += 1;
        if !is_leaf {
            self.enter(id);
        }
        id
    }

    fn signature(&self, id: Id) -> Vec<usize> {
        let node = &self.nodes[id];
        let mut signature: Vec<_> =
            [node.head].into_iter().chain(node.args.iter().map(|arg| self.root(*arg))).collect();
        let is_numeric = node.term.sort().numeric() != Numeric::No;
        if *node.term.op() == Op::Eq || is_numeric && matches!(node.term.op(), Op::Add | Op::Mul) {
            signature[1..].sort_unstable();
        }
        signature
    }

    /// Files a node under the present classes of its arguments.
    fn enter(&mut self, id: Id) {
        let twin = *self.signatures.entry(self.signature(id)).or_insert(id);
        self.merge(twin, id);
        self.stale.push_back(id);
    }

    pub(super) fn merge(&mut self, one: Id, other: Id) {
        if self.root(one) != self.root(other) {
            self.merges.push((one, other));
        }
    }

    pub(super) fn set(&mut self, id: Id, value: bool) {
        self.merge(id, if value { TRUE } else { FALSE });
    }

    fn close(&mut self) {
        while !self.conflict && self.ill_sorted.is_none() {
            if let Some((one, other)) = self.merges.pop() {
                self.unite(self.root(one), self.root(other));
            } else if let Some(id) = self.stale.pop_front() {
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
        let weight = |id: Id| self.class(id).others + self.class(id).uses.len();
        let (kept, gone) = if weight(one) >= weight(other) { (one, other) } else { (other, one) };
        if let (Some(left), Some(right)) = (self.class(kept).value, self.class(gone).value) {
            if self.nodes[left].term.op() != self.nodes[right].term.op() {
                self.conflict = true;
                return;
            }
            self.merges.extend(self.nodes[left].args.iter().copied().zip(self.nodes[right].args.iter().copied()));
        }
        self.inform(kept, gone);
        self.inform(gone, kept);
        for member in self.members(gone).collect::<Vec<_>>() {
            self.nodes[member].root = kept;
        }
        (self.nodes[kept].next, self.nodes[gone].next) = (self.nodes[gone].next, self.nodes[kept].next);
        let old = std::mem::take(&mut self.nodes[gone].class);
        self.work += old.uses.len() as u64 / 4;
        old.uses.iter().for_each(|user| self.enter(*user));
        let class = &mut self.nodes[kept].class;
        class.others += old.others + 1;
        class.uses.extend(old.uses);
        class.watchers.extend(old.watchers);
    }

    /// Gives the class `to` what `from` has and it lacks, and has whatever depends on that looked at again.
    fn inform(&mut self, to: Id, from: Id) {
        let (own, other) = (self.class(to), self.class(from));
        let is_function = |id: Option<Id>| id.map(|id| self.nodes[id].term.is_function());
        let value = other.value.filter(|_| own.value.is_none());
        let reducible = other.reducible.filter(|_| is_function(own.reducible) < is_function(other.reducible));
        if value.is_some_and(|value| value <= TRUE) {
            let members: Vec<_> = self.members(to).collect();
            self.stale.extend(members);
        }
        let class = &mut self.nodes[to].class;
        if value.or(reducible).is_some() {
            class.value = value.or(class.value);
            class.reducible = reducible.or(class.reducible);
            self.stale.extend(&class.uses);
            self.woken.append(&mut class.watchers);
        }
    }
}
