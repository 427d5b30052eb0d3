//! Types whose refinements are unknowns, and the instances of signatures.

use super::{Blame, Checker, name_of};
use crate::core::{self, ClassId, Head, Refinement, Role as ClassRole, SpecType, TyVar, Type, Variance};
use crate::logic::{Op, Sort, Term};
use crate::source::Span;
use crate::verify::failure::Reason;
use crate::verify::horn::Role;
use crate::verify::reflect::Symbols;
use crate::verify::rtype::{Clause, Instantiation, Origin, Predicate, RType, Shape, value};
use crate::verify::signature::{Signature, predicate_shape};

#[derive(Clone, Copy)]
struct Place {
    /// None in a function's signature, where it follows from the variance.
    role: Option<Role>,
    variance: Variance,
    /// Whether there are unknowns where values go in, as well as where they come out.
    inputs: bool,
    /// Whether the abstract refinements of data types get unknowns.
    predicates: bool,
}

impl Place {
    fn within(self, variance: Variance) -> Place {
        Place { variance: self.variance.then(variance), ..self }
    }
}

/// Whether unknowns in it would cost too much. Each one takes the arguments of the arrows around it.
fn is_unwieldy(ty: &Type) -> bool {
    let mut weight = 0;
    ty.has_head(&mut |head, _| {
        weight += if *head == Head::Fun { 10 } else { 1 };
        weight > 300
    })
}

impl Checker<'_, '_> {
    pub(super) fn template(&mut self, ty: &Type, role: Role) -> RType {
        if is_unwieldy(ty) {
            return RType::plain(self.symbols, ty);
        }
        self.fill(
            ty,
            Place { role: Some(role), variance: Variance::Covariant, inputs: true, predicates: true },
            &mut Vec::new(),
        )
    }

    /// The type of a binding without a spec.
    pub(super) fn signature_template(&mut self, ty: &Type) -> RType {
        self.fill(
            ty,
            Place { role: None, variance: Variance::Covariant, inputs: true, predicates: true },
            &mut Vec::new(),
        )
    }

    /// `ty`, the type of `written`, with an unknown for each hole.
    pub(super) fn fill_holes(
        &mut self,
        written: &SpecType,
        ty: &RType,
        variance: Variance,
        binders: &mut Vec<Term>,
    ) -> RType {
        let filled = match (&written.shape, &*ty.shape) {
            (core::Shape::Fun(_, written_arg, written_result), Shape::Fun { binder, arg, result }) => {
                let arg = self.fill_holes(written_arg, arg, variance.then(Variance::Contravariant), binders);
                binders.push(binder.clone());
                let result = self.fill_holes(written_result, result, variance, binders);
                binders.pop();
                RType::fun(binder.clone(), arg, result)
            }
            (core::Shape::App(_, written_args, _), Shape::App { head, args, predicates }) => {
                let each = written_args.iter().zip(args).enumerate().map(|(position, (written, arg))| {
                    self.fill_holes(
                        written,
                        arg,
                        variance.then(self.symbols.datatypes.variance(head, position)),
                        binders,
                    )
                });
                RType::app(head.clone(), ty.sort.head().clone(), each.collect(), predicates.clone())
            }
            _ => ty.inner(),
        };
        let has_hole = written.refinements.iter().any(|refinement| matches!(refinement, Refinement::Hole));
        let hole = has_hole.then(|| self.unknown_clause(&ty.sort, role_at(variance), binders));
        filled.with(ty.clauses.iter().cloned().chain(hole))
    }

    /// With no caller, the holes among a function's arguments would be inferred empty, and then any spec would hold.
    pub(super) fn call_arbitrarily(&mut self, filled: &RType, written: &RType, span: Span) {
        let first = self.out.horn.obligations.len();
        self.include(filled, written, &Blame { reason: Reason::Postcondition, span });
        // The two types have the same written refinements, so only the flows into the holes are of use.
        self.out.horn.obligations.truncate(first);
    }

    pub(super) fn unknown_clause(&mut self, sort: &Sort, role: Role, binders: &[Term]) -> Clause {
        let params = binders.iter().cloned().chain([value(sort)]).collect();
        Clause { formula: self.out.horn.unknown(self.state.env, params, role), origin: Origin::Inferred }
    }

    fn fill(&mut self, ty: &Type, place: Place, binders: &mut Vec<Term>) -> RType {
        let symbols = self.symbols;
        let inner = match (ty, ty.as_fun()) {
            (_, Some((arg, result))) => {
                let arg = self.fill(arg, place.within(Variance::Contravariant), binders);
                let binder = self.out.horn.variable("", arg.sort.clone());
                binders.push(binder.clone());
                let result = self.fill(result, place, binders);
                binders.pop();
                let function = RType::fun(binder, arg, result);
                if place.role.is_none() {
                    return function;
                }
                function
            }
            (Type::App(head, args), _)
                if place.variance != Variance::Bivariant && is_saturated(symbols, head, args) =>
            {
                let variance = |position| symbols.datatypes.variance(head, position);
                let filled = args
                    .iter()
                    .enumerate()
                    .map(|(i, arg)| self.fill(arg, place.within(variance(i)), binders))
                    .collect();
                let mut predicates = Vec::new();
                if let (Head::Data(id), true) = (head, place.predicates) {
                    let data = symbols.program.data(*id);
                    for (index, predicate) in data.predicates.iter().enumerate() {
                        let ty = predicate.ty.instantiate(&data.params, args);
                        predicates.push(self.fill_predicate(&ty, place.within(variance(args.len() + index)), binders));
                    }
                }
                RType::app(head.clone(), symbols.sort_head(head), filled, predicates)
            }
            // The `Either Nat` in a `ReaderT r (Either Nat) a` has no values of its own.
            (Type::App(head, args), _) if place.variance != Variance::Bivariant => {
                let within = |position| place.within(symbols.datatypes.variance(head, position));
                let filled = args.iter().enumerate().map(|(i, arg)| self.fill(arg, within(i), binders)).collect();
                return RType::app(head.clone(), symbols.sort_head(head), filled, Vec::new());
            }
            _ => return RType::plain(symbols, ty),
        };
        if !place.inputs && place.variance.takes() {
            return inner;
        }
        let clause = self.unknown_clause(&inner.sort, place.role.unwrap_or(role_at(place.variance)), binders);
        inner.with([clause])
    }

    /// Polymorphic code may forget an abstract refinement, so its instance only promises: it asks nothing inside.
    fn fill_predicate(&mut self, ty: &Type, place: Place, binders: &mut Vec<Term>) -> Predicate {
        let (params, refined) = predicate_shape(ty);
        let params: Vec<Term> =
            params.into_iter().map(|ty| self.out.horn.variable("", self.symbols.sort(ty))).collect();
        if place.variance == Variance::Bivariant || !place.inputs && place.variance.takes() {
            return Predicate { params, body: RType::plain(self.symbols, refined) };
        }
        let role = place.role.unwrap_or(role_at(place.variance));
        binders.extend_from_slice(&params);
        let body = self.fill(
            refined,
            Place { role: Some(role), variance: Variance::Covariant, inputs: false, predicates: false },
            binders,
        );
        binders.truncate(binders.len() - params.len());
        Predicate { params, body }
    }

    /// Gives each type variable and abstract refinement an unknown, and requires the bounds.
    /// A variable stays plain where it is `fixed`, where no value of it comes out, or where a class can make new ones.
    pub(super) fn instantiate(
        &mut self,
        signature: &Signature,
        types: &[Type],
        fixed: &dyn Fn(&TyVar) -> bool,
        span: Span,
    ) -> RType {
        let symbols = self.symbols;
        if types.is_empty() && signature.predicates.is_empty() && signature.bounds.is_empty() {
            return signature.ty.clone();
        }
        let mut instance = Instantiation::plain(symbols, &signature.vars, types);
        for ((var, image), ty) in instance.types.iter_mut().zip(types) {
            let mentions = |ty: &Type| {
                let mut found = false;
                ty.for_each_head(&mut |head| found |= matches!(head, Head::Var(inner) if inner == var));
                found
            };
            let made = signature.context.iter().any(|c| c.args.iter().any(mentions) && makes_values(symbols, c.class));
            // A function that is passed for a variable without classes is never called: `() ? lemma x`.
            let is_idle = ty.as_fun().is_some() && !signature.context.iter().any(|c| c.args.iter().any(mentions));
            let gives = is_idle || symbols.datatypes.occurrence(var, &signature.erased).gives();
            if gives && !made && !fixed(var) && !is_unwieldy(ty) && !equates_functions(symbols, &signature.ty, var) {
                // An instance was checked at the plain type, so it may pass anything to a function of this one.
                let inputs = !signature
                    .context
                    .iter()
                    .any(|c| c.args.iter().any(mentions) && symbols.program.class(c.class).role == ClassRole::Other);
                let place =
                    Place { role: Some(Role::Instance), variance: Variance::Covariant, inputs, predicates: true };
                *image = self.fill(ty, place, &mut Vec::new());
            }
        }
        let is_fixed = |var: &TyVar| fixed(var) || equates_functions(symbols, &signature.ty, var);
        self.refine_below_instances(signature, types, &is_fixed, &mut instance.types);
        let place =
            Place { role: Some(Role::Instance), variance: Variance::Covariant, inputs: true, predicates: false };
        for (variable, ty) in &signature.predicates {
            let predicate = self.fill_predicate(&ty.instantiate(&signature.vars, types), place, &mut Vec::new());
            instance.predicates.push((variable.clone(), predicate));
        }
        self.hide_embedded_predicates(signature, &mut instance);
        for bound in &signature.bounds {
            // The code assumes its bounds of any term of the right sort, not only of values of the refined types.
            let types = Instantiation::plain(symbols, &signature.vars, types).types;
            let bound = bound.instantiate(&Instantiation { types, ..instance.clone() });
            self.unbuilt = true;
            self.scoped(|this| {
                let mut chosen = Vec::new();
                for (binder, ty) in &bound.binders {
                    let term = this.arbitrary(name_of(binder), &ty.substitute(&chosen)).term;
                    chosen.push((binder.clone(), term));
                }
                let blame = Blame { reason: Reason::Bound, span };
                this.include(&bound.sub.substitute(&chosen), &bound.sup.substitute(&chosen), &blame);
            });
            self.unbuilt = false;
        }
        instance.apply(&signature.ty)
    }

    /// Inside a formula, each instance of an abstract refinement is a predicate of its own, of which nothing is known.
    pub(super) fn hide_embedded_predicates(&mut self, signature: &Signature, instance: &mut Instantiation) {
        for variable in signature.embedded_predicates() {
            let image = self.fresh(name_of(&variable), &variable.sort().substitute(&instance.sorts));
            instance.terms.push((variable, image));
        }
    }
}

fn role_at(variance: Variance) -> Role {
    if variance.takes() { Role::Argument } else { Role::Result }
}

/// Whether a refinement equates functions that take `var`. That speaks of all arguments, not only of refined ones.
fn equates_functions(symbols: &Symbols, ty: &RType, var: &TyVar) -> bool {
    let (var, mut found) = (symbols.sort_var(var), false);
    for clause in &ty.uncurry().1.clauses {
        clause.formula.walk(&mut |term| {
            let mut sort = term.args().first().filter(|_| *term.op() == Op::Eq).map(Term::sort);
            while let Some((domain, result)) = sort.and_then(Sort::as_fun) {
                found |= domain.mentions(&var);
                sort = Some(result);
            }
        });
    }
    found
}

fn is_saturated(symbols: &Symbols, head: &Head, args: &[Type]) -> bool {
    match head {
        Head::Fun => false,
        Head::Var(_) => true,
        Head::Data(id) => args.len() >= symbols.program.data(*id).params.len(),
    }
}

/// Whether a method of the class, or of a superclass, gives out values of its parameters. `max` and `min` only choose.
pub(super) fn makes_values(symbols: &Symbols, id: ClassId) -> bool {
    let class = symbols.program.class(id);
    let gives = |method: &crate::core::GlobalId| {
        let scheme = &symbols.program.global(*method).scheme;
        scheme.vars.iter().take(class.params.len()).any(|var| symbols.datatypes.occurrence(var, &scheme.ty).gives())
    };
    match class.role {
        ClassRole::Comparison => false,
        ClassRole::Numeric | ClassRole::Integral => true,
        ClassRole::Other => {
            class.methods.iter().any(gives) || class.supers.iter().any(|c| makes_values(symbols, c.class))
        }
    }
}
