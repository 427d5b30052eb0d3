//! Why a function's recursion ends, for a proof that follows it.

use super::Verifier;
use super::analysis::Subject;
use super::horn::is_numeric;
use super::reflect::{counter, local_counter};
use super::signature::Signature;
use crate::logic::{FnId, Term};

#[derive(Clone, PartialEq)]
pub enum Descent {
    /// By size change.
    Structural,
    /// These terms over the arguments fall lexicographically.
    Metric(Vec<Term>),
    /// By `lazy` or `--no-termination`.
    Trusted,
}

impl Verifier<'_> {
    pub fn descent(&self, function: FnId) -> Option<Descent> {
        // What the search has invented is in neither table, and is structural.
        let lifted = self.symbols.local_of(function).filter(|it| !it.structural);
        let Some(id) = self.global(function).or(lifted.map(|it| it.owner)) else { return Some(Descent::Structural) };
        let call = self.theory().generic_call(function);
        let (params, body) = (call.args(), self.theory().function(function).bodies().first().copied());
        if let Some(lifted) = lifted {
            return Some(Descent::Metric(vec![local_counter(&self.symbols, lifted, &call, body?)?.metric]));
        }
        let global = self.program().global(id);
        if self.symbols.graph.group(Subject::Global(id)).descends {
            return Some(Descent::Structural);
        } else if global.marks.lazy || self.program().module(id.0).options.no_termination {
            return Some(Descent::Trusted);
        }
        let signature = self.reflection.signature(&self.symbols, id).as_ref().ok()?;
        let size = |(param, ty): (&Term, _)| {
            if is_numeric(param.sort()) { Some(param.clone()) } else { self.symbols.size(param, ty) }
        };
        let upwards = body.and_then(|body| counter(&call, body)).filter(|it| it.rises).map(|it| it.metric);
        let guessed = upwards.or_else(|| params.iter().zip(global.scheme.ty.uncurry().0).find_map(size));
        signature.metric_at(params).or(guessed.map(|part| vec![part])).map(Descent::Metric)
    }
}

impl Signature {
    /// The metric that is written, of these arguments.
    pub(super) fn metric_at(&self, args: &[Term]) -> Option<Vec<Term>> {
        let binders = self.ty.uncurry().0.into_iter().map(|(binder, _)| binder.clone());
        let renaming: Vec<_> = binders.zip(args.iter().cloned()).collect();
        Some(self.metric.as_ref()?.0.iter().map(|part| part.substitute(&[], &renaming)).collect())
    }
}
