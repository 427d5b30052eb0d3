//! Local bindings.

use super::metric::Member;
use super::{Checker, Slot};
use crate::core::{Binding, Expr, ExprKind, Trust, Variance};
use crate::logic::Term;
use crate::verify::analysis::{Callee, descent};
use crate::verify::failure::Reason;
use crate::verify::horn::{Entry, Rule};
use crate::verify::rtype::RType;
use crate::verify::signature::{Signature, itself};
use std::rc::Rc;
use std::sync::Arc;

impl<'p> Checker<'_, 'p> {
    pub(super) fn bind(&mut self, binding: &'p Binding) {
        self.force_for_bindings(std::slice::from_ref(binding));
        let slot = self.evaluate(binding);
        self.locals.insert(binding.local.id, slot);
    }

    pub(super) fn evaluate(&mut self, binding: &'p Binding) -> Slot {
        let is_function = matches!(binding.body.kind, ExprKind::Lam(..));
        if binding.spec.is_none() && binding.scheme.vars.is_empty() && !is_function {
            let value = self.synth(&binding.body);
            self.push(Entry::Value(value.term.clone()));
            return Slot::Value(value);
        }
        let signature = self.local_signature(binding);
        let term = (binding.spec.is_none() && is_function).then(|| self.function_term(&binding.body));
        if !binding.assumed {
            self.define(&signature, &binding.body, None);
        }
        self.slot_for(binding, signature, term)
    }

    pub(super) fn bind_recursive(&mut self, group: &'p [Binding]) {
        self.force_for_bindings(group);
        let signatures: Vec<Rc<Signature>> = group.iter().map(|binding| self.local_signature(binding)).collect();
        // Inside the group each member is instantiated where it is used, so that its refinement is assumed only there.
        let terms: Vec<Term> =
            group.iter().zip(&signatures).map(|(binding, s)| self.fresh(&binding.local.name, &s.ty.sort)).collect();
        for ((binding, signature), term) in group.iter().zip(&signatures).zip(&terms) {
            self.locals.insert(binding.local.id, Slot::Scheme(signature.clone(), Some(term.clone())));
        }
        let bodies: Vec<_> = group.iter().map(|binding| (Callee::Local(binding.local.id), &binding.body)).collect();
        let module = self.owner.module();
        let structural = descent(self.symbols.program, &self.symbols.instances, module, &bodies).is_some();
        let members = group.iter().zip(&signatures).map(|(binding, signature)| Member {
            callee: Callee::Local(binding.local.id),
            name: &binding.local.name,
            span: binding.span,
            ty: &binding.local.ty,
            code: Some(&binding.body),
            lazy: binding.lazy,
            signature: signature.clone(),
        });
        let metrics = self.metrics(members.collect(), structural);
        for (index, (binding, signature)) in
            group.iter().zip(&signatures).enumerate().filter(|(_, (binding, _))| !binding.assumed)
        {
            self.define(signature, &binding.body, metrics.clone().map(|metrics| (metrics, index)));
        }
        for ((binding, signature), term) in group.iter().zip(signatures).zip(terms) {
            let slot = self.slot_for(binding, signature, Some(term));
            self.locals.insert(binding.local.id, slot);
        }
    }

    fn local_signature(&mut self, binding: &'p Binding) -> Rc<Signature> {
        let Some(spec) = &binding.spec else {
            return Rc::new(Signature::new(&binding.scheme, self.signature_template(&binding.local.ty)));
        };
        if binding.assumed {
            self.trust(Trust::Spec(binding.local.name.clone()), spec.span);
        }
        let signature = self
            .reflecting(|reflector| Signature::from_spec(reflector, &binding.scheme, spec))
            .unwrap_or_else(|error| {
                self.unsupported(&error);
                Signature::new(&binding.scheme, RType::plain(self.symbols, &binding.local.ty))
            });
        self.out.types.push(signature.ty.clone());
        self.trust_names_in(spec);
        self.declare_predicates(spec);
        let ty = self.fill_holes(&spec.ty, &signature.ty, Variance::Covariant, &mut Vec::new());
        if ty.nested && !self.used.contains(&binding.local.id) {
            self.call_arbitrarily(&ty, &signature.ty, spec.span);
        }
        Rc::new(Signature { ty, ..signature })
    }

    /// The specs of local bindings may mention the abstract refinements of the specs around them.
    pub(super) fn declare_predicates(&mut self, spec: &crate::core::Spec) {
        for predicate in &spec.predicates {
            let value =
                super::Value { term: self.symbols.variable(predicate), ty: RType::plain(self.symbols, &predicate.ty) };
            self.locals.insert(predicate.id, Slot::Value(value));
        }
    }

    fn slot_for(&mut self, binding: &Binding, signature: Rc<Signature>, term: Option<Term>) -> Slot {
        if !signature.vars.is_empty() && binding.local.ty.as_fun().is_some() {
            return Slot::Scheme(signature, term);
        }
        let term = term.unwrap_or_else(|| self.fresh(&binding.local.name, &signature.ty.sort));
        if signature.vars.is_empty() && signature.predicates.is_empty() {
            return Slot::Value(self.know(term, &signature.ty));
        }
        Slot::Scheme(signature, Some(term))
    }

    /// Checks code against its signature. `recursion` is its group's metrics and its own position, if it needs one.
    pub(super) fn define(
        &mut self,
        signature: &Signature,
        code: &'p Expr,
        recursion: Option<(super::metric::Metrics, usize)>,
    ) {
        self.receive(signature.context.clone(), code.span);
        let depth = self.recursions.len();
        self.scoped(|this| {
            this.push(Entry::Start);
            this.bind_sorts(this.symbols.decisive_sorts(&signature.vars));
            for (variable, ty) in &signature.predicates {
                this.push(Entry::Value(variable.clone()));
                this.out.types.push(itself(this.symbols, variable, ty).body);
            }
            signature.bounds.iter().filter_map(Rule::new).for_each(|rule| this.push(Entry::Rule(Arc::new(rule))));
            let ty = match recursion {
                Some((metrics, index)) => this.start_recursion(metrics, index, &signature.ty, code),
                None => signature.ty.clone(),
            };
            this.check(code, &ty, &Reason::Postcondition);
        });
        self.recursions.truncate(depth);
    }
}
