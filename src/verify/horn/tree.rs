//! The constraints of a unit. Each node adds one entry to its parent's environment.

use super::Rule;
use crate::logic::{Op, Sort, SortVar, Symbol, Term};
use crate::verify::analysis::Subject;
use crate::verify::failure::Site;
use crate::verify::finding::Assumption;
use crate::verify::rtype::FIRST_FRESH;
use std::sync::Arc;

const COPY_TAG: u64 = 1 << 60;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NodeId(pub(super) usize);

#[derive(Debug)]
pub enum Entry {
    /// The start of a definition.
    Start,
    /// A new variable.
    Bind(Term),
    /// New sort variables, on whose choice values may depend.
    Sorts(Vec<SortVar>),
    /// A value that the program names or computes, which qualifiers may mention.
    Value(Term),
    /// A formula, or one application of an unknown.
    Fact(Term),
    /// A fact that tells why this branch is taken, or what a parameter satisfies.
    Guard(Term),
    Rule(Arc<Rule>),
}

pub(super) struct Node {
    pub parent: NodeId,
    pub depth: usize,
    pub entry: Entry,
    /// The number of facts and guards up to here.
    pub facts: usize,
    /// The nearest guard above, or else the root.
    pub guard: NodeId,
}

/// Where an unknown stands. Cycles are cut at the earliest of these that they pass through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// What an unannotated function asks.
    Argument,
    /// What it gives.
    Result,
    /// What a type variable or an abstract refinement stands for at one use.
    Instance,
    /// What holds after branches meet.
    Join,
}

/// A refinement to be inferred. Besides its parameters it may speak of anything in scope where it was made.
pub(super) struct Unknown {
    /// The binders around it, then its value.
    pub params: Vec<Term>,
    pub birth: NodeId,
    pub role: Role,
    pub flows: Vec<Flow>,
}

/// The environment implies the unknown of these arguments.
pub(super) struct Flow {
    pub env: NodeId,
    pub args: Vec<Term>,
    pub owner: Subject,
}

/// The environment must imply the goal.
pub struct Obligation {
    pub env: NodeId,
    pub goal: Term,
    pub owner: Subject,
    pub site: Site,
    /// What is assumed, instead of reported, when it cannot be proved.
    pub waiver: Option<Assumption>,
    /// Nothing rests on it, so that its failure is a warning.
    pub is_spare: bool,
}

pub struct Horn {
    pub(super) nodes: Vec<Node>,
    pub(super) unknowns: Vec<Unknown>,
    pub obligations: Vec<Obligation>,
    /// Numbers and constants that qualifiers may mention anywhere.
    pub constants: Vec<Term>,
    /// Those of all its `Sorts` entries.
    sort_vars: Vec<SortVar>,
    pub(super) next_var: u64,
}

impl Default for Horn {
    fn default() -> Self {
        let root = Node { parent: NodeId(0), depth: 0, entry: Entry::Start, facts: 0, guard: NodeId(0) };
        Horn {
            nodes: vec![root],
            unknowns: Vec::new(),
            obligations: Vec::new(),
            constants: Vec::new(),
            sort_vars: Vec::new(),
            next_var: FIRST_FRESH,
        }
    }
}

impl Horn {
    pub fn push(&mut self, parent: NodeId, entry: Entry) -> NodeId {
        if let Entry::Sorts(vars) = &entry {
            self.sort_vars.extend_from_slice(vars);
        }
        let above = &self.nodes[parent.0];
        let facts = above.facts + usize::from(matches!(entry, Entry::Fact(_) | Entry::Guard(_)));
        let guard = if matches!(above.entry, Entry::Guard(_)) { parent } else { above.guard };
        self.nodes.push(Node { parent, depth: above.depth + 1, entry, facts, guard });
        NodeId(self.nodes.len() - 1)
    }

    /// A variable that nothing binds yet.
    pub fn variable(&mut self, name: &str, sort: Sort) -> Term {
        self.next_var += 1;
        Term::var(self.next_var - 1, name, sort)
    }

    /// A new unknown, applied to its own parameters.
    pub fn unknown(&mut self, birth: NodeId, params: Vec<Term>, role: Role) -> Term {
        self.unknowns.push(Unknown { params: params.clone(), birth, role, flows: Vec::new() });
        application(self.unknowns.len() - 1, params)
    }

    /// Records that `env` implies `formula`, if that is an unknown.
    pub fn flow(&mut self, env: NodeId, formula: &Term, owner: Subject) -> bool {
        let Some(unknown) = unknown_of(formula) else { return false };
        self.unknowns[unknown].flows.push(Flow { env, args: formula.args().to_vec(), owner });
        true
    }

    /// The nodes from `node` up to, but without, its ancestor `top`.
    pub(super) fn path(&self, node: NodeId, top: NodeId) -> impl Iterator<Item = (NodeId, &Entry)> {
        let ancestors = std::iter::successors(Some(node), |node| Some(self.nodes[node.0].parent));
        let below = ancestors.take(self.nodes[node.0].depth.saturating_sub(self.nodes[top.0].depth));
        below.map(|node| (node, &self.nodes[node.0].entry))
    }

    /// The sort variables that mean nothing where an unknown is used: neither its scope nor `formals` fix them.
    pub(super) fn foreign_sorts(&self, unknown: usize, formals: &[Term]) -> impl Iterator<Item = &SortVar> {
        self.sort_vars.iter().filter(move |var| {
            let binds = |(_, entry): (_, &Entry)| matches!(entry, Entry::Sorts(vars) if vars.contains(var));
            !formals.iter().any(|formal| formal.sort().mentions(var))
                && !self.path(self.unknowns[unknown].birth, NodeId::default()).any(binds)
        })
    }

    /// Whether anything is learnt between `top` and `node`.
    pub fn learns(&self, node: NodeId, top: NodeId) -> bool {
        self.path(node, top).any(|(_, entry)| !matches!(entry, Entry::Value(_)))
    }
}

/// A variable like `var` that no type has. `serial` tells such variables apart.
pub(super) fn copy_of(var: &SortVar, serial: u64) -> Sort {
    Sort::var(SortVar { id: COPY_TAG | serial, ..var.clone() })
}

pub(super) fn application(unknown: usize, args: Vec<Term>) -> Term {
    Term::test(Op::Unspecified(Symbol::Unknown(unknown)), args)
}

pub(super) fn unknown_of(formula: &Term) -> Option<usize> {
    match formula.op() {
        Op::Unspecified(Symbol::Unknown(unknown)) => Some(*unknown),
        _ => None,
    }
}

impl Entry {
    pub(super) fn formula(&self) -> Option<&Term> {
        match self {
            Entry::Fact(formula) | Entry::Guard(formula) => Some(formula),
            _ => None,
        }
    }
}
