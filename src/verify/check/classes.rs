//! What is assumed where code hands instances over, and where it receives them.

use super::Checker;
use crate::core::{ClassConstraint, ExprKind, GlobalId, InstanceId, Spec, Target, Trust, TyVar, Type};
use crate::source::Span;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Instances of nested types may need ever larger ones. The nearest come first.
const MAX_CONSTRAINTS: usize = 200;

type Constraints = IndexSet<ClassConstraint, FxBuildHasher>;

impl Checker<'_, '_> {
    /// The constraints, their superclasses, and what `further` makes of each.
    fn entailed(
        &self,
        context: Vec<ClassConstraint>,
        further: impl Fn(&ClassConstraint) -> Vec<ClassConstraint>,
    ) -> Constraints {
        let (mut all, mut next): (Constraints, _) = (context.into_iter().collect(), 0);
        while let Some(constraint) = all.get_index(next).filter(|_| next < MAX_CONSTRAINTS) {
            let class = self.symbols.program.class(constraint.class);
            all.extend([context_at(&class.supers, &class.params, &constraint.args), further(constraint)].concat());
            next += 1;
        }
        all
    }

    /// The code that gets these instances was checked for unbounded numbers, and the logic names each by its types alone.
    pub(super) fn hand_over(&mut self, context: Vec<ClassConstraint>, span: Span) {
        self.hand_to(None, context, span)
    }

    /// The same where that code is known: a global at some types.
    pub(super) fn hand_to(&mut self, code: Option<(GlobalId, &[Type])>, context: Vec<ClassConstraint>, span: Span) {
        let (program, instances, module) = (self.symbols.program, &self.symbols.instances, self.owner.module());
        let matching = |constraint: &ClassConstraint| instances.matching(module, constraint.class, &constraint.args);
        let asked = |constraint: &ClassConstraint| {
            let each = matching(constraint).into_iter().map(|(id, types)| (instances.get(id), types));
            each.flat_map(|(instance, types)| context_at(&instance.context, &instance.vars, &types)).collect()
        };
        for constraint in self.entailed(context, asked) {
            let class = program.class(constraint.class);
            constraint.args.iter().for_each(|ty| self.trust_ratio(ty, span));
            if class.role.is_numeric()
                && constraint.args.iter().any(|ty| self.bounds(ty).is_some())
                && !code.is_some_and(|(id, types)| self.keeps_ranges(id, types))
            {
                constraint.args.iter().for_each(|ty| self.trust_unbounded(ty, span));
            }
            let is_rival = |(id, _): &(InstanceId, _)| !instances.get(*id).builtin && instances.overlaps(*id);
            if matching(&constraint).iter().any(is_rival)
                && instances.select(module, constraint.class, &constraint.args).is_none()
            {
                self.trust(Trust::Coherent(class.name.clone()), span);
            }
        }
    }

    /// A function that a spec names is handed instances too, and may give a stream.
    pub(super) fn trust_names_in(&mut self, spec: &Spec) {
        let (instances, module) = (&self.symbols.instances, self.owner.module());
        spec.for_each_formula(&mut |formula| {
            self.trust_streams_in(formula, false);
            formula.walk(&mut |expr| {
                if let ExprKind::Global(id, types) = &expr.kind
                    && let Target::Global(code, types) = instances.target(module, *id, types)
                {
                    self.hand_to(Some((code, &types)), instances.context(code, &types), expr.span);
                }
            })
        });
    }

    /// Methods are taken from the instance in sight, but whoever met the constraint passes them.
    pub(super) fn receive(&mut self, context: Vec<ClassConstraint>, span: Span) {
        let (instances, module) = (&self.symbols.instances, self.owner.module());
        let given = self.entailed(context, |_| Vec::new());
        for (id, _) in
            given.iter().filter_map(|constraint| instances.select(module, constraint.class, &constraint.args))
        {
            let instance = instances.get(id);
            if !instance.builtin && !instance.vars.is_empty() {
                let class = &self.symbols.program.class(instance.class).name;
                self.trust(Trust::GivenOverlap(class.clone()), span);
            }
        }
    }

    pub(super) fn trust_coherent(&mut self, id: InstanceId) {
        let (program, instances) = (self.symbols.program, &self.symbols.instances);
        if instances.is_overlooked(id) {
            let instance = instances.get(id);
            let class = &program.class(instance.class).name;
            self.trust(Trust::OrphanOverlap(class.clone()), instance.span);
        }
    }
}

pub(super) fn context_at(context: &[ClassConstraint], vars: &[TyVar], types: &[Type]) -> Vec<ClassConstraint> {
    context.iter().map(|constraint| constraint.instantiate(vars, types)).collect()
}
