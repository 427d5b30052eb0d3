//! A function's definition and contract at the arguments of one call.

use super::graph::Graph;
use crate::logic::{Definition, Function, Op, Sort, SortVar, Stage, Subst, Term, Theory};

/// Arguments for parameters and sorts for sort variables.
pub struct Instance {
    sorts: Vec<(SortVar, Sort)>,
    images: Subst,
    /// What was taken from the graph while instantiating, if that is being recorded.
    pub premises: Option<Vec<Term>>,
}

/// The function of a call, and the sorts that it is called at.
pub fn callee<'a, 't>(theory: &'a Theory, call: &'t Term) -> Option<(&'a Function, &'t [Sort])> {
    let Op::Call(id, sorts) = call.op() else { return None };
    Some((theory.functions.get(id.0 as usize)?, sorts))
}

/// Whether what is proved of a function holds at these sorts. A refinement may name it at any.
pub fn is_for(function: &Function, sorts: &[Sort]) -> bool {
    function.sort_params.iter().zip(sorts).all(|(var, sort)| var.admits(sort))
}

/// Whether a call has a definition that may be used at this stage.
pub fn is_defined(theory: &Theory, stage: Stage, call: &Term) -> bool {
    callee(theory, call).is_some_and(|(function, sorts)| {
        stage >= function.defined_from
            // A metric was shown to fall only on the numbers that the function is for.
            && (function.defined_from == Stage(0) || is_for(function, sorts))
            && match &function.definition {
                Definition::Uninterpreted => false,
                Definition::Body(_) => true,
                Definition::Overloaded(all) => all.iter().any(|overload| matching(&overload.sorts, sorts).is_some()),
            }
    })
}

fn matching(patterns: &[Sort], sorts: &[Sort]) -> Option<Vec<(SortVar, Sort)>> {
    let mut subst = Vec::new();
    let all = patterns.iter().zip(sorts).all(|(pattern, sort)| pattern.matches(sort, &mut subst));
    (all && patterns.len() == sorts.len()).then_some(subst)
}

impl Instance {
    /// For the domain and the contract.
    pub fn of(function: &Function, sorts: &[Sort], args: &[Term]) -> Instance {
        Instance::new(function.at(sorts), &function.params, args)
    }

    /// The body that defines a call, and its instance.
    pub fn of_body<'a>(theory: &'a Theory, call: &Term) -> Option<(&'a Term, Instance)> {
        let (function, sorts) = callee(theory, call)?;
        match &function.definition {
            Definition::Uninterpreted => None,
            Definition::Body(body) => Some((body, Instance::of(function, sorts, call.args()))),
            Definition::Overloaded(all) => {
                let (overload, found) = all.iter().find_map(|one| Some((one, matching(&one.sorts, sorts)?)))?;
                let at_overload = function.at(&overload.sorts);
                let params: Vec<_> = function.params.iter().map(|param| param.substitute(&at_overload, &[])).collect();
                Some((&overload.body, Instance::new(found, &params, call.args())))
            }
        }
    }

    fn new(sorts: Vec<(SortVar, Sort)>, params: &[Term], args: &[Term]) -> Instance {
        let mut images = Subst::with_capacity_and_hasher(24, Default::default());
        images.extend(params.iter().cloned().zip(args.iter().cloned()));
        Instance { sorts, images, premises: None }
    }

    /// The term at this instance, as it stands.
    pub fn plain(&mut self, term: &Term) -> Term {
        term.substitute_in(&self.sorts, &mut self.images)
    }

    /// The term at this instance, simplified by what the graph knows. Branches that it rules out are never built.
    pub fn build(&mut self, term: &Term, graph: &Graph) -> Term {
        if let Some(image) = self.images.get(term) {
            return image.clone();
        }
        let inspects = matches!(term.op(), Op::Is(_) | Op::Select(..));
        let mut args = Vec::with_capacity(term.args().len());
        let mut taken = None;
        for arg in term.args() {
            let arg = self.build(arg, graph);
            let arg = self.resolve(arg, inspects, graph);
            match (term.op(), arg.as_bool(), term.args()) {
                (Op::Ite, Some(value), [_, yes, no]) if args.is_empty() => {
                    taken = Some(self.build(if value { yes } else { no }, graph));
                }
                (Op::And, Some(false), _) | (Op::Or, Some(true), _) => taken = Some(arg),
                _ => args.push(arg),
            }
            if taken.is_some() {
                break;
            }
        }
        let image = taken.unwrap_or_else(|| match self.sorts.is_empty() {
            true => term.with_args(args),
            false => Term::new(term.op().substitute(&self.sorts), args, term.sort().substitute(&self.sorts)),
        });
        self.images.insert(term.clone(), image.clone());
        image
    }

    /// The literal or the function that a term is known to be. A constructor is put in only where it is taken apart.
    fn resolve(&mut self, term: Term, inspected: bool, graph: &Graph) -> Term {
        if term.is_function() || matches!(term.op(), Op::Construct(_) | Op::Number(_) | Op::Bool(_)) {
            return term;
        }
        let known = graph.find(&term).and_then(|id| match graph.value(id) {
            Some(value) => (inspected || value.args().is_empty()).then_some(value),
            None => graph.reducible(id).filter(|value| value.is_function()),
        });
        let Some(value) = known else { return term };
        self.premises.iter_mut().for_each(|premises| premises.push(term.equals(value)));
        value.clone()
    }

    /// Follows the guards at the head of a body as far as the graph decides them. Gives the part that is left, and the
    /// guard that stopped it.
    pub fn select<'b>(&mut self, mut body: &'b Term, graph: &mut Graph) -> (&'b Term, Option<Term>) {
        while let (Op::Ite, [guard, yes, no]) = (body.op(), body.args()) {
            let guard = self.build(guard, graph);
            let Some(value) = guard.as_bool().or_else(|| graph.decide(&guard)) else { return (body, Some(guard)) };
            self.premises.iter_mut().for_each(|premises| premises.push(guard.equals(&Term::bool(value))));
            body = if value { yes } else { no };
        }
        (body, None)
    }
}
