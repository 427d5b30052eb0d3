//! Local bindings.

use super::metric::Member;
use super::{Checker, Slot};
use crate::core::{Binding, Expr, ExprKind, LocalId, Variance};
use crate::logic::Term;
use crate::verify::analysis::{Callee, descent};
use crate::verify::failure::Reason;
use crate::verify::horn::{Entry, Rule};
use crate::verify::rtype::RType;
use crate::verify::signature::{Signature, itself};
use rustc_hash::FxHashSet;
use std::rc::Rc;
use std::sync::Arc;

impl<'p> Checker<'_, 'p> {
    /// A value that only some branches use is checked in those. Proofs and unused values are checked where they stand.
    pub(super) fn defers(&self, binding: &Binding, mut body: &Expr) -> bool {
        let ty = &binding.local.ty;
        if ty.as_fun().is_some()
            || self.symbols.sort(ty) == *self.symbols.unit().sort()
            || !self.used.contains(&binding.local.id)
        {
            return false;
        }
        while let ExprKind::Let(_, inner) | ExprKind::LetRec(_, inner) = &body.kind {
            body = inner;
        }
        matches!(body.kind, ExprKind::If(..) | ExprKind::Case(_) | ExprKind::Try(..))
    }

    pub(super) fn bind_or_defer(&mut self, binding: &'p Binding, body: &Expr) {
        if self.defers(binding, body) { self.state.pending.push(binding) } else { self.bind(binding) }
    }

    pub(super) fn bind(&mut self, binding: &'p Binding) {
        self.force(|wanted| mentions_of(binding, wanted));
        let slot = self.evaluate(binding);
        self.locals.insert(binding.local.id, slot);
    }

    pub(super) fn force_for(&mut self, expr: &Expr) {
        self.force(|wanted| mentions(expr, wanted));
    }

    /// Checks the deferred bindings that `find` names, and those that they need.
    fn force(&mut self, find: impl FnOnce(&mut FxHashSet<LocalId>)) {
        if self.state.pending.is_empty() {
            return;
        }
        let mut wanted = FxHashSet::default();
        find(&mut wanted);
        for binding in self.state.pending.iter().rev() {
            if wanted.contains(&binding.local.id) {
                mentions_of(binding, &mut wanted);
            }
        }
        let now: Vec<_> = self.state.pending.extract_if(.., |binding| wanted.contains(&binding.local.id)).collect();
        for binding in now {
            let slot = self.evaluate(binding);
            self.state.forced.push((binding.local.id, slot));
        }
    }

    fn evaluate(&mut self, binding: &'p Binding) -> Slot {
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
        self.force(|wanted| group.iter().for_each(|binding| mentions_of(binding, wanted)));
        let signatures: Vec<Rc<Signature>> = group.iter().map(|binding| self.local_signature(binding)).collect();
        // Inside the group each member is instantiated where it is used, so that its refinement is assumed only there.
        let terms: Vec<Term> =
            group.iter().zip(&signatures).map(|(own, s)| self.fresh(&own.local.name, &s.ty.sort)).collect();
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
            lazy: binding.lazy,
            signature: signature.clone(),
        });
        let metrics = self.metrics(members.collect(), structural);
        for (index, (binding, signature)) in
            group.iter().zip(&signatures).enumerate().filter(|(_, (own, _))| !own.assumed)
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
            self.trust(format!("the spec of `{}` (assume)", binding.local.name), spec.span);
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

pub(super) fn mentions(expr: &Expr, found: &mut FxHashSet<LocalId>) {
    expr.walk_with_specs(&mut |expr| {
        if let ExprKind::Local(id, _) = expr.kind {
            found.insert(id);
        }
    });
}

fn mentions_of(binding: &Binding, found: &mut FxHashSet<LocalId>) {
    mentions(&binding.body, found);
    binding.spec.iter().for_each(|spec| spec.for_each_formula(&mut |formula| mentions(formula, found)));
}
