//! The reduction of Algorithm 2 to Algorithm 1. A function's `Contract` predicate says that its contract holds of some
//! arguments, and that so do the contracts of the calls that they lead to. Calls made through function values are
//! beyond it, as they are beyond the paper.

#[cfg(test)]
use super::Query;
use crate::logic::{Definition, FnId, Function, Op, Overload, Sort, Stage, Subst, Term, Theory};
use indexmap::IndexMap;

pub struct ContractPredicates {
    /// The given theory, and after its functions the predicates.
    pub theory: Theory,
    /// The predicate of each function that has a contract or leads to one.
    pub predicates: IndexMap<FnId, FnId>,
}

impl ContractPredicates {
    pub fn new(theory: &Theory, stage: Stage) -> Self {
        let functions = || (0..).map(FnId).zip(&theory.functions);
        let mut callers = vec![Vec::new(); theory.functions.len()];
        for (id, function) in functions() {
            function.bodies().into_iter().filter(|_| stage >= function.defined_from).for_each(|body| {
                body.callees().into_iter().for_each(|callee| callers[callee.0 as usize].push(id));
            });
        }
        let mut reduction = ContractPredicates { theory: theory.clone(), predicates: IndexMap::new() };
        let has_contract = |function: &Function| stage >= function.contract_from && !function.contract.is_true();
        let mut waiting: Vec<_> =
            functions().filter(|(_, function)| has_contract(function)).map(|(id, _)| id).collect();
        let mut wanted = std::collections::BTreeSet::new();
        while let Some(id) = waiting.pop() {
            if wanted.insert(id) {
                waiting.extend(&callers[id.0 as usize]);
            }
        }
        reduction.predicates = wanted.into_iter().zip((theory.functions.len() as u32..).map(FnId)).collect();
        let predicates: Vec<_> = reduction.predicates.keys().map(|id| reduction.predicate(*id, stage)).collect();
        reduction.theory.functions.extend(predicates);
        reduction
    }

    /// The query that Algorithm 1 proves over `theory` when Algorithm 2 proves this one.
    #[cfg(test)]
    pub fn query(&self, query: &Query) -> Query {
        let mut done = Subst::default();
        let assumed: Vec<_> =
            query.hypotheses.iter().chain([&query.goal]).map(|term| self.calls(term, &mut done)).collect();
        Query { hypotheses: [query.hypotheses.clone(), assumed].concat(), ..query.clone() }
    }

    fn predicate(&self, id: FnId, stage: Stage) -> Function {
        let function = self.theory.function(id);
        let sorts: Vec<_> = function.sort_params.iter().cloned().map(Sort::var).collect();
        let call = Term::new(Op::Call(id, sorts.clone()), function.params.clone(), function.result.clone());
        let contract = if stage >= function.contract_from { function.contract.clone() } else { Term::bool(true) };
        let promised =
            Term::and([contract.clone(), self.calls(&contract, &mut [(call, Term::bool(true))].into_iter().collect())]);
        let with = |sorts: &[Sort], body: &Term| {
            let at = |term: &Term| term.substitute(&function.at(sorts), &[]);
            Term::and([at(&promised), at(&function.domain).implies(&self.calls(body, &mut Subst::default()))])
        };
        let definition = match &function.definition {
            Definition::Body(body) if stage >= function.defined_from => Definition::Body(with(&sorts, body)),
            Definition::Overloaded(all) if stage >= function.defined_from => {
                let each =
                    all.iter().map(|one| Overload { sorts: one.sorts.clone(), body: with(&one.sorts, &one.body) });
                Definition::Overloaded(
                    each.chain([Overload { sorts: sorts.clone(), body: promised.clone() }]).collect(),
                )
            }
            _ => Definition::Body(promised),
        };
        Function {
            name: format!("Contract_{}", function.name).into(),
            result: Sort::bool(),
            definition,
            domain: Term::bool(true),
            asked: Term::bool(true),
            contract: Term::bool(true),
            measure: false,
            defined_from: stage,
            ..function.clone()
        }
    }

    /// That the predicate holds of each call in the term, under its path condition.
    fn calls(&self, term: &Term, done: &mut Subst) -> Term {
        if let Some(known) = done.get(term) {
            return known.clone();
        }
        let inner: Vec<_> = term.args().iter().map(|arg| self.calls(arg, done)).collect();
        let all = match (term.op(), &inner[..]) {
            _ if !term.is_closed() => Term::and(inner),
            (Op::Ite, [condition, yes, no]) => Term::and([condition.clone(), term.args()[0].ite(yes, no)]),
            (Op::Call(id, sorts), _) if let Some(predicate) = self.predicates.get(id) => {
                let holds = Term::test(Op::Call(*predicate, sorts.clone()), term.args().to_vec());
                Term::and(inner.into_iter().chain([holds]))
            }
            _ => Term::and(inner),
        };
        done.insert(term.clone(), all.clone());
        all
    }
}
