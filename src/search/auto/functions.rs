//! The functions that a search can meet: their definitions, their recursion and their ranks.

use super::terms::{GENERAL, distinct, pairs, subterms, unused};
use crate::logic::{Definition, FnId, Op, Sort, SortHead, SortVar, Stage, Term, Theory};
use num_traits::ToPrimitive;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

#[derive(Clone, Copy, Default)]
pub struct Standing {
    /// The same for functions that call each other.
    pub group: usize,
    pub recursive: bool,
    pub calls_itself: bool,
    pub is_mutual: bool,
    /// Rewriting moves towards functions of low rank.
    pub rank: u32,
}

pub struct Functions<'a> {
    pub theory: &'a Theory,
    /// For each function of the theory.
    pub standings: Vec<Standing>,
    /// The integers that the statements and definitions mention.
    pub literals: Vec<i64>,
    /// From this one on, they are measures that the search has invented.
    pub first_invented: Option<FnId>,
}

/// The definition that applies to a call, before its arguments are put in.
pub struct Body<'a> {
    pub term: &'a Term,
    pub params: Cow<'a, [Term]>,
    pub sorts: Vec<(SortVar, Sort)>,
}

/// The functions that the term calls or passes.
fn mentioned(term: &Term) -> Vec<FnId> {
    let mut all = Vec::new();
    term.walk(&mut |part| all.extend(function_of(part)));
    distinct(all)
}

pub fn function_of(term: &Term) -> Option<FnId> {
    match term.op() {
        Op::Call(id, _) | Op::Closure(id, ..) => Some(*id),
        _ => None,
    }
}

impl<'a> Functions<'a> {
    pub fn new(theory: &'a Theory, statements: &[Term]) -> Self {
        let mut graph = DiGraphMap::<FnId, ()>::new();
        let mut work: Vec<FnId> = statements.iter().flat_map(mentioned).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(id) = work.pop() {
            if seen.insert(graph.add_node(id)) {
                for callee in theory.function(id).bodies().into_iter().flat_map(mentioned) {
                    graph.add_edge(id, callee, ());
                    work.push(callee);
                }
            }
        }
        let mut standings = FxHashMap::<FnId, Standing>::default();
        for (group, members) in petgraph::algo::tarjan_scc(&graph).into_iter().enumerate() {
            let callees = members.iter().flat_map(|&id| graph.neighbors(id));
            let below: Vec<Standing> = callees.filter_map(|callee| standings.get(&callee).copied()).collect();

            for &id in &members {
                let calls_itself = graph.contains_edge(id, id);
                let rank = below.iter().map(|callee| callee.rank + 1).fold(rank_by_shape(theory, id), u32::max);
                let is_mutual = members.len() > 1;
                standings.insert(
                    id,
                    Standing { group, recursive: calls_itself || is_mutual, calls_itself, is_mutual, rank },
                );
            }
        }
        let all = (0..theory.functions.len() as u32).map(|id| standings.get(&FnId(id)).copied().unwrap_or_default());
        let terms = graph.nodes().flat_map(|id| theory.function(id).bodies()).chain(statements).flat_map(subterms);
        let literals =
            distinct(terms.filter_map(|term| term.as_number().filter(|number| number.is_integer())?.to_i64()));
        Functions { theory, standings: all.collect(), literals, first_invented: None }
    }

    pub fn standing(&self, id: FnId) -> Standing {
        self.standings[id.0 as usize]
    }

    pub fn is_invented(&self, id: FnId) -> bool {
        self.first_invented.is_some_and(|first| id >= first)
    }

    /// Whether the term is a call whose recursion is not on subterms, so that unfolding it might go on for ever.
    pub fn needs_metric(&self, term: &Term) -> bool {
        function_of(term).is_some_and(|id| self.theory.function(id).defined_from > Stage(0))
    }

    /// The highest rank of a function in the term.
    pub fn rank(&self, term: &Term) -> u32 {
        mentioned(term).into_iter().map(|id| self.standing(id).rank).max().unwrap_or(0)
    }

    pub fn body(&self, call: &Term) -> Option<Body<'a>> {
        let (Op::Call(id, sorts) | Op::Closure(id, sorts, _)) = call.op() else { return None };
        let function = self.theory.function(*id);
        match &function.definition {
            Definition::Uninterpreted => None,
            Definition::Body(term) => Some(Body { term, params: (&function.params).into(), sorts: function.at(sorts) }),
            Definition::Overloaded(overloads) => overloads.iter().find_map(|overload| {
                let mut found = Vec::new();
                overload.sorts.iter().zip(sorts).all(|(pattern, sort)| pattern.matches(sort, &mut found)).then(|| {
                    let at = function.at(&overload.sorts);
                    let params = function.params.iter().map(|param| param.substitute(&at, &[])).collect();
                    Body { term: &overload.body, params, sorts: found }
                })
            }),
        }
    }

    pub fn unfolded(&self, call: &Term) -> Option<Term> {
        self.body(call).map(|body| body.term.substitute(&body.sorts, &pairs(&body.params, call.args())))
    }

    /// The same on all the arguments that its type has, so that `total = go 0` shows a call of `go`.
    pub fn saturated(&self, call: &Term) -> Option<Term> {
        let mut value = self.unfolded(call)?;
        while let Some((arg, _)) = value.sort().as_fun() {
            value = value.apply(&unused(GENERAL, arg, [&value]));
        }
        Some(value)
    }

    /// The preconditions of the calls in the term, of inner calls first.
    pub fn preconditions(&self, term: &Term) -> Vec<Term> {
        let of = |call: Term| {
            let Op::Call(id, sorts) = call.op() else { return Vec::new() };
            let function = self.theory.function(*id);
            let domain = function.asked.substitute(&function.at(sorts), &pairs(&function.params, call.args()));
            domain.conjuncts().to_vec()
        };
        distinct(subterms(term).into_iter().rev().flat_map(of))
    }

    /// A pattern for each constructor of the sort, with variables numbered from `next`.
    pub fn patterns(&self, value: &Term, next: u64) -> Vec<Term> {
        let Some(datatype) = value.datatype().map(|id| self.theory.datatype(id)) else { return Vec::new() };
        let pattern = |index| {
            let fields = datatype.fields(index, value.sort().args()).into_iter().zip(next..);
            Term::new(
                Op::Construct(index),
                fields.map(|(sort, id)| Term::var(id, "", sort)).collect(),
                value.sort().clone(),
            )
        };
        (0..datatype.variants.len() as u32).map(pattern).collect()
    }

    /// Whether the value's type has constructors and is not recursive, so that its cases need no induction.
    pub fn is_flat(&self, value: &Term) -> bool {
        let Some(whole) = value.datatype() else { return false };
        let fields = |id| self.theory.datatype(id).variants.iter().flat_map(|variant| &variant.fields);
        let (mut work, mut seen): (Vec<&Sort>, _) = (fields(whole).collect(), Vec::new());
        while let Some(sort) = work.pop() {
            work.extend(sort.args());
            match *sort.head() {
                SortHead::Data(id) if id == whole => return false,
                SortHead::Data(id) if !seen.contains(&id) => {
                    seen.push(id);
                    work.extend(fields(id));
                }
                _ => {}
            }
        }
        !self.theory.datatype(whole).variants.is_empty()
    }
}

/// A function with more arguments, or an accumulator, or over richer data, tends to be explained by the others:
/// `reverseOnto xs ys` is rewritten to `reverse xs ++ ys`, and not the other way.
fn rank_by_shape(theory: &Theory, id: FnId) -> u32 {
    let function = theory.function(id);
    let has_parameters = function.params.iter().any(|param| !param.sort().args().is_empty());
    let grows = |call: &Term| {
        let pairs = call.args().iter().zip(&function.params);
        function_of(call) == Some(id)
            && pairs
                .filter(|(arg, param)| arg != param)
                .any(|(arg, param)| arg.mentions(param) && !matches!(arg.op(), Op::Select(..)))
    };
    let accumulates = function.bodies().into_iter().flat_map(subterms).any(|part| grows(&part));
    10 * (function.params.len().max(2) as u32 + u32::from(has_parameters)) + 5 * u32::from(accumulates)
}
