//! How each data type uses its parameters and itself.

use crate::core::{
    ClassConstraint, Data, DataId, ExprKind, Head, LocalId, Program, Refinement, Repr, Role, Shape, SpecType, TyVar,
    Type, Variance,
};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Datatypes<'p> {
    pub(super) program: &'p Program,
    /// For the parameters, and then the predicates.
    variances: FxHashMap<DataId, Vec<Variance>>,
    /// The types of which the logic has values that no program can build.
    constrained: FxHashSet<DataId>,
    with_characters: FxHashSet<DataId>,
    with_instances: FxHashSet<DataId>,
    with_functions: FxHashSet<DataId>,
    with_unknowns: FxHashSet<DataId>,
    /// The types without constructors that have parameters, such as `IO`, and those that hold them.
    with_actions: FxHashSet<DataId>,
}

impl Variance {
    fn join(self, other: Variance) -> Variance {
        match (self, other) {
            (Variance::Bivariant, only) | (only, Variance::Bivariant) => only,
            _ if self == other => self,
            _ => Variance::Invariant,
        }
    }

    /// The variance of a place that has variance `inner` within a place of this variance.
    pub fn then(self, inner: Variance) -> Variance {
        match (self, inner) {
            (Variance::Bivariant, _) | (_, Variance::Bivariant) => Variance::Bivariant,
            (Variance::Invariant, _) | (_, Variance::Invariant) => Variance::Invariant,
            _ if self == inner => Variance::Covariant,
            _ => Variance::Contravariant,
        }
    }

    /// Whether values come out of a place of this variance.
    pub fn gives(self) -> bool {
        matches!(self, Variance::Covariant | Variance::Invariant)
    }

    /// Whether values go into a place of this variance.
    pub fn takes(self) -> bool {
        matches!(self, Variance::Contravariant | Variance::Invariant)
    }
}

impl<'p> Datatypes<'p> {
    pub fn new(program: &'p Program) -> Self {
        let all: Vec<DataId> = program.data_ids().collect();
        let variances = all.iter().map(|&id| (id, declared_variance(program.data(id)))).collect();
        let with_characters = holding(program, &all, |id| id == program.known.char);
        let with_instances = holding(program, &all, |id| {
            program.data(id).constructors.iter().any(|con| program.dispatches(&con.context))
        });
        let with_functions = holding(program, &all, |id| {
            program.data(id).constructors.iter().any(|con| {
                !con.existentials.is_empty()
                    || con.fields.iter().any(|field| field.has_head(&mut |head, _| *head == Head::Fun))
            })
        });
        let with_actions =
            holding(program, &all, |id| program.data(id).repr == Repr::Abstract && !program.data(id).params.is_empty());
        let with_unknowns = holding(program, &all, |id| program.data(id).approximate);
        let constrained = FxHashSet::default();
        let mut this = Datatypes {
            program,
            variances,
            constrained,
            with_characters,
            with_instances,
            with_functions,
            with_unknowns,
            with_actions,
        };
        while all.iter().filter(|&&id| this.widen(id)).count() > 0 {}
        // What no field uses can only mean something to assumed specs, which may use it either way.
        let unused = this
            .variances
            .iter_mut()
            .flat_map(|(_, variances)| variances)
            .filter(|variance| **variance == Variance::Bivariant);
        unused.for_each(|variance| *variance = Variance::Invariant);
        while all.iter().filter(|&&id| this.widen(id)).count() > 0 {}
        this.find_constrained(&all);
        this
    }

    /// The variance of an argument of `head`. The predicates of a data type come after its parameters.
    pub fn variance(&self, head: &Head, position: usize) -> Variance {
        match head {
            Head::Fun if position == 0 => Variance::Contravariant,
            Head::Fun => Variance::Covariant,
            Head::Data(data) => self.variances[data].get(position).copied().unwrap_or(Variance::Invariant),
            Head::Var(_) => Variance::Invariant,
        }
    }

    /// The variance with which `var` occurs in `ty`.
    pub fn occurrence(&self, var: &TyVar, ty: &Type) -> Variance {
        match ty {
            Type::Forall(scheme) => self.occurrence(var, &scheme.ty),
            Type::App(head, args) => {
                let at_head = if matches!(head, Head::Var(found) if found == var) {
                    Variance::Covariant
                } else {
                    Variance::Bivariant
                };
                let inner =
                    args.iter().enumerate().map(|(i, arg)| self.variance(head, i).then(self.occurrence(var, arg)));
                inner.fold(at_head, Variance::join)
            }
        }
    }

    fn predicate_occurrence(&self, predicate: LocalId, ty: &SpecType) -> Variance {
        let here = ty.refinements.iter().any(|r| matches!(r, Refinement::Abstract(found, _) if *found == predicate));
        let within = |ty| self.predicate_occurrence(predicate, ty);
        let inner = match &ty.shape {
            Shape::Fun(_, arg, result) => Variance::Contravariant.then(within(arg)).join(within(result)),
            Shape::Forall(_, body) => within(body),
            Shape::App(head, args, predicates) => (args.iter().chain(predicates.iter().map(|p| &p.body)).enumerate())
                .map(|(i, arg)| self.variance(head, i).then(within(arg)))
                .fold(Variance::Bivariant, Variance::join),
        };
        let mut in_formula = false;
        for refinement in &ty.refinements {
            if let Refinement::Holds(_, formula) = refinement {
                formula.walk(&mut |expr| in_formula |= matches!(expr.kind, ExprKind::Local(id, _) if id == predicate));
            }
        }
        match (in_formula, here) {
            (true, _) => Variance::Invariant,
            (_, true) => inner.join(Variance::Covariant),
            _ => inner,
        }
    }

    /// Adds what the fields show to a type's variances, and says whether they changed.
    fn widen(&mut self, id: DataId) -> bool {
        let data = self.program.data(id);
        let mut wider = self.variances[&id].clone();
        for con in &data.constructors {
            for (variance, param) in wider.iter_mut().zip(&data.params) {
                // A match on the constructor can make values of a parameter that it fixes or constrains.
                let mentions = |ty: &Type| self.occurrence(param, ty) != Variance::Bivariant;
                let fixed = con.equalities.iter().any(|(var, ty)| var == param || mentions(ty));
                let start = if fixed || con.context.iter().flat_map(|c| &c.args).any(mentions) {
                    Variance::Invariant
                } else {
                    *variance
                };
                *variance = con.fields.iter().map(|field| self.occurrence(param, field)).fold(start, Variance::join);
            }
            for (variance, predicate) in wider[data.params.len()..].iter_mut().zip(&data.predicates) {
                let mut rest = con.spec.as_ref().map(|spec| &spec.ty);
                while let Some(SpecType { shape: Shape::Fun(_, field, result), .. }) = rest {
                    *variance = variance.join(self.predicate_occurrence(predicate.id, field));
                    rest = Some(result);
                }
            }
        }
        self.variances.insert(id, wider.clone()) != Some(wider)
    }

    fn find_constrained(&mut self, all: &[DataId]) {
        let program = self.program;
        let inhabited = least(all, |id, inhabited| {
            let data = program.data(id);
            data.repr != Repr::Algebraic
                || data
                    .constructors
                    .iter()
                    .any(|con| con.fields.iter().all(|field| self.has_value(field, inhabited, 0)))
        });
        self.constrained = least(all, |id, constrained| {
            !inhabited.contains(&id)
                || program.data(id).constructors.iter().any(|con| {
                    // Building a trusted one is an assumption, and one with a context needs an instance.
                    let asks = |constraint: &ClassConstraint| program.class(constraint.class).role != Role::Comparison;
                    let mut refined = con.trusted || !con.equalities.is_empty() || con.context.iter().any(asks);
                    if let Some(spec) = &con.spec {
                        spec.ty.for_each_refinement(&mut |r| refined |= matches!(r, Refinement::Holds(..)));
                    }
                    refined || con.fields.iter().any(|field| field.has_forall() || mentions(field, constrained))
                })
        });
    }

    /// Whether a value can be built from values of the `inhabited` types. When in doubt, it cannot.
    fn has_value(&self, ty: &Type, inhabited: &FxHashSet<DataId>, depth: u32) -> bool {
        const MAX_DEPTH: u32 = 3;
        let Some((id, args)) = ty.as_data() else { return true };
        let data = self.program.data(id);
        let needs_other =
            |ty: &Type| ty.has_head(&mut |head, _| matches!(head, Head::Data(id) if !inhabited.contains(id)));
        let is_built = |field: &Type| self.has_value(&field.instantiate(&data.params, args), inhabited, depth + 1);
        inhabited.contains(&id)
            && (data.repr != Repr::Algebraic
                || !args.iter().any(needs_other)
                || depth < MAX_DEPTH && data.constructors.iter().any(|con| con.fields.iter().all(is_built)))
    }

    /// Whether the logic has values of this type that no program can build: they break a field's refinement,
    /// or hold a value of an empty type, as `forall a. a` is. What is proved of a function says nothing about those.
    pub fn is_constrained(&self, ty: &Type) -> bool {
        ty.has_forall() || mentions(ty, &self.constrained)
    }

    /// Whether its values may hold a character, which in the logic is any integer.
    pub fn holds_characters(&self, ty: &Type) -> bool {
        mentions(ty, &self.with_characters)
    }

    /// Whether either of those gives the logic more values of it than programs have.
    pub fn has_unbuilt_values(&self, ty: &Type) -> bool {
        self.is_constrained(ty) || self.holds_characters(ty)
    }

    /// Whether its values may hold a function, for some choice of its variables.
    pub fn may_hold_functions(&self, ty: &Type) -> bool {
        ty.has_head(&mut |head, _| !matches!(head, Head::Data(id) if !self.with_functions.contains(id)))
    }

    /// The types for which `seed` holds, and those that have them in their fields.
    pub fn holding(&self, seed: impl Fn(DataId) -> bool) -> FxHashSet<DataId> {
        holding(self.program, &self.program.data_ids().collect::<Vec<_>>(), seed)
    }

    /// Whether the values of its parameters that come out of it were in it all along.
    pub fn only_holds(&self, id: DataId) -> bool {
        !self.with_functions.contains(&id) && !self.with_actions.contains(&id)
    }

    /// Whether its values may hold one of a type that is not seen.
    pub fn holds_unknowns(&self, ty: &Type) -> bool {
        mentions(ty, &self.with_unknowns)
    }

    /// Whether its values may hold an instance of a class, which in the logic they do not.
    pub fn holds_instances(&self, ty: &Type) -> bool {
        mentions(ty, &self.with_instances)
    }
}

/// The least set of types that has all for which `belongs` holds, given the set.
fn least(all: &[DataId], belongs: impl Fn(DataId, &FxHashSet<DataId>) -> bool) -> FxHashSet<DataId> {
    let mut found = FxHashSet::default();
    loop {
        let count = found.len();
        for &id in all {
            if !found.contains(&id) && belongs(id, &found) {
                found.insert(id);
            }
        }
        if found.len() == count {
            return found;
        }
    }
}

/// The types for which `seed` holds, and those that have them in their fields.
fn holding(program: &Program, all: &[DataId], seed: impl Fn(DataId) -> bool) -> FxHashSet<DataId> {
    least(all, |id, found| {
        seed(id) || program.data(id).constructors.iter().flat_map(|con| &con.fields).any(|field| mentions(field, found))
    })
}

fn mentions(ty: &Type, types: &FxHashSet<DataId>) -> bool {
    ty.has_head(&mut |head, _| matches!(head, Head::Data(id) if types.contains(id)))
}

/// Without constructors to look at, a type is invariant unless it is a collection or an annotation says otherwise.
fn declared_variance(data: &Data) -> Vec<Variance> {
    let default = match data.repr {
        Repr::Algebraic => Variance::Bivariant,
        Repr::Abstract => Variance::Invariant,
        _ => Variance::Covariant,
    };
    let declared = data.variance.iter().flatten().copied().chain(std::iter::repeat(default));
    declared.take(data.params.len() + data.predicates.len()).collect()
}
