//! Where each definition stands in the FLUID fragment: its stratum, its rank and its recursive calls.

use super::failure::Reason;
use super::{Judgement, Subject, Verifier};
use crate::logic::{Definition, FnId, Op, Sort, Term};
use crate::prove::{Engine, Outcome, Query};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Terminating,
    Acyclic,
    NotAcyclic,
}

pub struct Placed {
    pub function: FnId,
    pub stratum: u32,
    /// What recursive calls make smaller, in words.
    pub rank: String,
    /// Each recursive call, with its path condition.
    pub calls: Vec<(Term, Term)>,
    pub standing: Standing,
}

impl Verifier<'_> {
    pub fn fragment(&self, judgements: &[Judgement], engine: &dyn Engine) -> Vec<Placed> {
        let (theory, graph) = (self.theory(), &self.symbols.graph);
        let mut strata = FxHashMap::default();
        let place = |(subject, function): (Subject, FnId)| {
            let (Subject::Global(id), Definition::Body(body)) = (subject, &theory.function(function).definition) else {
                return None;
            };
            let (group, lifted) = (graph.group(subject), self.symbols.function(id) != function);
            let is_member = |callee: FnId| {
                callee == function
                    || !lifted
                        && self
                            .symbols
                            .global_of(callee)
                            .is_some_and(|callee| group.members.contains(&Subject::Global(callee)))
            };
            let mut calls = Vec::new();
            calls_in(body, &theory.function(function).domain, &is_member, &mut calls);
            let is_proved = |judgement: &Judgement| {
                let finding = &judgement.finding;
                finding.failures.iter().all(|failure| failure.site.reason != Reason::Termination)
                    && finding.assumptions.is_empty()
                    && judgement.blocked_by.is_none()
            };
            let proved =
                judgements.iter().filter(|judgement| group.members.contains(&judgement.finding.subject)).all(is_proved);
            let metric = self
                .reflection
                .signature(&self.symbols, id)
                .as_ref()
                .ok()
                .and_then(|signature| signature.metric.as_ref());
            let (standing, rank) = match metric {
                _ if calls.is_empty() => (Standing::Terminating, "none is needed".into()),
                _ if self.symbols.local_of(function).is_some_and(|it| !it.structural) => {
                    (Standing::Terminating, "a number or a size; it is defined only where that falls".into())
                }
                _ if lifted || group.descends => {
                    (Standing::Terminating, "the sizes of the arguments, in the subterm order".into())
                }
                Some((parts, _)) if proved => (
                    Standing::Terminating,
                    parts.iter().map(|part| theory.show(part)).collect::<Vec<_>>().join(", then "),
                ),
                None if proved => (Standing::Terminating, "the first argument that is a number or has a size".into()),
                _ => match self.drift(function, &calls, engine).filter(|_| group.members.len() == 1) {
                    Some(rank) => (Standing::Acyclic, rank),
                    None => (Standing::NotAcyclic, "none is found".into()),
                },
            };
            Some(Placed { function, stratum: self.stratum(subject, &mut strata), rank, calls, standing })
        };
        self.functions().into_iter().filter_map(place).collect()
    }

    /// One more than the highest stratum of the definitions that its group uses.
    fn stratum(&self, subject: Subject, known: &mut FxHashMap<Subject, u32>) -> u32 {
        if let Some(&stratum) = known.get(&subject) {
            return stratum;
        }
        let (graph, members) = (&self.symbols.graph, &self.symbols.graph.group(subject).members);
        let is_defined =
            |callee: &Subject| matches!(callee, Subject::Global(id) if self.symbols.definition(*id).is_some());
        let below = members
            .iter()
            .flat_map(|member| graph.calls(*member))
            .filter(|callee| !members.contains(callee))
            .filter(is_defined);
        let stratum = below.map(|callee| self.stratum(callee, known) + 1).max().unwrap_or(0);
        *known.entry(subject).or_insert(stratum)
    }

    /// A rank without a floor: an argument that every call makes strictly larger, or every call strictly smaller.
    fn drift(&self, function: FnId, calls: &[(Term, Term)], engine: &dyn Engine) -> Option<String> {
        fn wraps(term: &Term, inner: &Term) -> bool {
            matches!(term.op(), Op::Construct(_)) && term.args().iter().any(|arg| arg == inner || wraps(arg, inner))
        }
        let (theory, definition) = (self.theory(), self.theory().function(function));
        let less = |path: &Term, left: &Term, right: &Term| {
            let goal = Term::test(Op::Lt, vec![left.clone(), right.clone()]);
            let query =
                Query::new(vec![path.clone()], goal, crate::logic::Stage(definition.defined_from.0.saturating_sub(1)));
            *left.sort() == Sort::int() && matches!(engine.prove(theory, &query).outcome, Outcome::Valid)
        };
        definition.params.iter().enumerate().find_map(|(position, param)| {
            let all = |test: &dyn Fn(&Term, &Term) -> bool| {
                calls.iter().all(|(call, path)| call.args().get(position).is_some_and(|arg| test(arg, path)))
            };
            let name = theory.show(param);
            (all(&|arg, _| wraps(arg, param)).then(|| format!("minus the size of {name}")))
                .or_else(|| all(&|arg, path| less(path, param, arg)).then(|| format!("minus {name}")))
                .or_else(|| all(&|arg, path| less(path, arg, param)).then_some(name))
        })
    }
}

fn calls_in(term: &Term, path: &Term, is_member: &dyn Fn(FnId) -> bool, found: &mut Vec<(Term, Term)>) {
    if matches!(term.op(), Op::Call(callee, _) | Op::Closure(callee, ..) if is_member(*callee))
        && !found.contains(&(term.clone(), path.clone()))
    {
        found.push((term.clone(), path.clone()));
    }
    for (position, arg) in term.args().iter().enumerate() {
        let condition = match (term.op(), position) {
            (Op::Ite, 1) => term.args()[0].clone(),
            (Op::Ite, 2) => term.args()[0].not(),
            _ => Term::bool(true),
        };
        calls_in(arg, &Term::and([path.clone(), condition]), is_member, found);
    }
}
