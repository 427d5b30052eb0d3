//! The refinement types of names: from their specs, or made for constructors and selectors.

use super::reflect::{Reflector, Symbols, Unreflectable};
use super::rtype::{Clause, Instantiation, Origin, Predicate, RType, Shape, value};
use crate::core::{
    self, ClassConstraint, ConId, Def, GlobalId, Local, Refinement, Scheme, Spec, SpecType, TyVar, Type,
};
use crate::logic::Term;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Signature {
    pub vars: Vec<TyVar>,
    pub context: Vec<ClassConstraint>,
    /// Abstract refinements: each variable, with its type.
    pub predicates: Vec<(Term, Type)>,
    pub bounds: Vec<Bound>,
    pub ty: RType,
    /// The Haskell type.
    pub erased: Type,
    /// Over the binders of `ty`.
    pub metric: Option<(Vec<Term>, Span)>,
}

/// For all `binders`, `sub` is a subtype of `sup`.
#[derive(Clone, Debug)]
pub struct Bound {
    pub binders: Vec<(Term, RType)>,
    pub sub: RType,
    pub sup: RType,
    pub span: Span,
}

impl Signature {
    pub fn new(scheme: &Scheme, ty: RType) -> Signature {
        let (vars, context) = (scheme.vars.clone(), scheme.context.clone());
        Signature {
            vars,
            context,
            predicates: Vec::new(),
            bounds: Vec::new(),
            ty,
            erased: scheme.ty.clone(),
            metric: None,
        }
    }

    pub fn from_spec<'p>(
        reflector: &mut Reflector<'_, 'p>,
        scheme: &Scheme,
        spec: &'p Spec,
    ) -> Result<Signature, Unreflectable> {
        let predicates = spec.predicates.iter().map(|p| (reflector.declare(p), p.ty.clone())).collect();
        let mut bounds = Vec::new();
        for bound in &spec.bounds {
            let mut binders = Vec::new();
            for (binder, ty) in &bound.binders {
                let ty = refined(reflector, ty)?;
                binders.push((reflector.declare(binder), ty));
            }
            let (sub, sup) = (refined(reflector, &bound.sub)?, refined(reflector, &bound.sup)?);
            bounds.push(Bound { binders, sub, sup, span: bound.span });
        }
        let ty = refined(reflector, &spec.ty)?;
        let mut metric = None;
        if let Some(parts) = &spec.metric {
            let span = parts.iter().map(|part| part.span).reduce(Span::to).unwrap_or(spec.span);
            metric = Some((parts.iter().map(|part| reflector.term(part)).collect::<Result<_, _>>()?, span));
        }
        Ok(Signature { predicates, bounds, metric, ..Signature::new(scheme, ty) })
    }

    /// The abstract refinements that some formula uses otherwise than as a whole clause. No unknown can stand there.
    pub fn embedded_predicates(&self) -> Vec<Term> {
        let mut found = Vec::new();
        let mut search = |ty: &RType| {
            for clause in &ty.clauses {
                let (head, args) = clause.application();
                for part in args.into_iter().chain((!head.is_var()).then_some(head)) {
                    part.walk(&mut |term| {
                        let is_new = term.is_var() && !found.contains(term);
                        found.extend(
                            (is_new && self.predicates.iter().any(|(variable, _)| variable == term))
                                .then(|| term.clone()),
                        )
                    });
                }
            }
        };
        let bounds =
            self.bounds.iter().flat_map(|bound| bound.binders.iter().map(|(_, ty)| ty).chain([&bound.sub, &bound.sup]));
        bounds
            .chain([&self.ty])
            .filter(|_| !self.predicates.is_empty())
            .for_each(|ty| ty.for_each_refined(&mut search));
        found
    }

    /// What every caller may rely on. The code of a method without a spec has the class's.
    pub fn of_global(symbols: &Symbols, id: GlobalId) -> Result<Signature, Unreflectable> {
        let global = symbols.program.global(id);
        let mut signature = match (&global.def, &global.spec, &global.marks.implements) {
            (_, Some(spec), _) => Signature::from_spec(&mut Reflector::closed(symbols, id.0), &global.scheme, spec)?,
            (Def::Selector(places), ..) => Signature::of_selector(symbols, &global.scheme, places)?,
            (_, None, Some(_)) => Signature::of_method(symbols, id)?,
            _ => Signature::new(&global.scheme, RType::plain(symbols, &global.scheme.ty)),
        };
        signature.context = symbols.instances.context(id, &types_of(&global.scheme.vars));
        Ok(signature)
    }

    /// What the class promises of the method that `code` implements.
    pub fn of_method(symbols: &Symbols, code: GlobalId) -> Result<Signature, Unreflectable> {
        let global = symbols.program.global(code);
        let implements = global.marks.implements.as_ref().expect("the code of a method");
        let method = Signature::of_global(symbols, implements.method)?;
        let instance = Instantiation::plain(symbols, &method.vars, &implements.types);
        let predicates =
            method.predicates.iter().map(|(p, ty)| (instance.term(p), ty.instantiate(&method.vars, &implements.types)));
        Ok(Signature {
            predicates: predicates.collect(),
            bounds: method.bounds.iter().map(|bound| bound.instantiate(&instance)).collect(),
            metric: method.metric.map(|(parts, span)| (parts.iter().map(|part| instance.term(part)).collect(), span)),
            ..Signature::new(&global.scheme, instance.apply(&method.ty))
        })
    }

    /// Polymorphic in the data type's parameters and predicates, and in the constructor's existential types.
    /// If its spec has no terms, it is the plain signature, with the reason.
    pub fn of_constructor(symbols: &Symbols, id: ConId) -> (Signature, Option<Unreflectable>) {
        let (data, con) = (symbols.program.data(id.0), symbols.program.constructor(id));
        let result = Type::data(id.0, types_of(&data.params));
        let ty = con.fields.iter().rfold(result, |result, field| Type::fun(field.clone(), result));
        let scheme =
            Scheme { vars: [data.params.as_slice(), &con.existentials].concat(), context: con.context.clone(), ty };
        let mut reflector = Reflector::closed(symbols, id.0.0);
        let predicates: Vec<_> = data.predicates.iter().map(|p| (reflector.declare(p), p.ty.clone())).collect();
        let (ty, error) = match con.spec.as_ref().map(|spec| refined(&mut reflector, &spec.ty)).transpose() {
            Ok(Some(ty)) => (ty, None),
            other => (RType::plain(symbols, &scheme.ty), other.err()),
        };
        let fixed: Vec<bool> =
            data.params.iter().map(|param| con.equalities.iter().any(|(fixed, _)| fixed == param)).collect();
        let generic = generic_value(symbols, &data.predicates, scheme.ty.uncurry().1);
        (Signature { predicates, ..Signature::new(&scheme, with_result(&ty, generic, &fixed)) }, error)
    }

    /// `field :: x:{T<p> a | x has the field} -> t`, where `t` sees the earlier fields as selections from `x`.
    pub fn of_selector(
        symbols: &Symbols,
        scheme: &Scheme,
        places: &[(ConId, usize)],
    ) -> Result<Signature, Unreflectable> {
        let plain = Signature::new(scheme, RType::plain(symbols, &scheme.ty));
        let (Some((record_type, field_type)), Some(&(first, _))) = (scheme.ty.as_fun(), places.first()) else {
            return Ok(plain);
        };
        let Some((_, args)) = record_type.as_data() else { return Ok(plain) };
        let data = symbols.program.data(first.0);
        let instance = Instantiation::plain(symbols, &data.params, args);
        let record = Term::var(1 << 60, "record", symbols.sort(record_type));
        let mut fields = Vec::new();
        for &(con, index) in places {
            let (signature, error) = Signature::of_constructor(symbols, con);
            error.map_or(Ok(()), Err)?;
            let ty = instance.apply(&signature.ty);
            let (params, _) = ty.uncurry();
            let select = |(i, (binder, _)): (usize, &(&Term, _))| {
                ((*binder).clone(), symbols.select(con, i, &record, binder.sort()))
            };
            fields.push((con, params[index].1.substitute(&params.iter().enumerate().map(select).collect::<Vec<_>>())));
        }
        let field = match fields.as_slice() {
            _ if fields.iter().any(|(_, ty)| ty.sort != symbols.sort(field_type)) => RType::plain(symbols, field_type),
            [(_, only)] => only.clone(),
            // A field of several constructors has the refinement of the one that built the record.
            _ if fields.iter().all(|(_, ty)| ty.is_covariant(&symbols.datatypes)) => {
                let guarded = fields.iter().flat_map(|(con, ty)| {
                    let concrete = ty.clauses.iter().filter(|clause| {
                        clause.origin != Origin::Whole && !is_abstract(clause, &data.predicates, symbols)
                    });
                    concrete
                        .map(|clause| Clause { formula: symbols.is(*con, &record).implies(&clause.formula), ..*clause })
                });
                RType::plain(symbols, field_type).with(guarded)
            }
            _ => {
                let construct = "a field with refined functions that several constructors share";
                return Err(Unreflectable { construct, span: symbols.program.constructor(first).span });
            }
        };
        let has_field = Term::or(places.iter().map(|(con, _)| symbols.is(*con, &value(record.sort()))));
        let total = Clause { formula: has_field, origin: Origin::Selector };
        let generic =
            instance.apply(&generic_value(symbols, &data.predicates, &Type::data(first.0, types_of(&data.params))));
        let arg = generic.with((places.len() < data.alternatives(first).count()).then_some(total));
        let predicate = |p: &Local| (instance.term(&symbols.variable(p)), p.ty.instantiate(&data.params, args));
        Ok(Signature {
            predicates: data.predicates.iter().map(predicate).collect(),
            ty: RType::fun(record, arg, field),
            ..plain
        })
    }
}

impl Bound {
    pub fn instantiate(&self, instance: &Instantiation) -> Bound {
        let binders = self.binders.iter().map(|(binder, ty)| (instance.term(binder), instance.apply(ty))).collect();
        Bound { binders, sub: instance.apply(&self.sub), sup: instance.apply(&self.sup), span: self.span }
    }
}

pub fn types_of(vars: &[TyVar]) -> Vec<Type> {
    vars.iter().cloned().map(Type::var).collect()
}

/// The types of an abstract refinement's parameters, and of the value that it refines.
pub fn predicate_shape(ty: &Type) -> (Vec<&Type>, &Type) {
    let (mut params, result) = ty.uncurry();
    let refined = params.pop().unwrap_or(result);
    (params, refined)
}

/// The abstract refinement that holds of everything.
pub fn always(symbols: &Symbols, ty: &Type) -> Predicate {
    let (params, refined) = predicate_shape(ty);
    let params = params.iter().enumerate().map(|(i, ty)| Term::var(1 << 60 | (i as u64 + 1), "", symbols.sort(ty)));
    Predicate { params: params.collect(), body: RType::plain(symbols, refined) }
}

/// The abstract refinement `variable`, as an argument.
pub fn itself(symbols: &Symbols, variable: &Term, ty: &Type) -> Predicate {
    let Predicate { params, body } = always(symbols, ty);
    let formula = params.iter().chain([&value(&body.sort)]).fold(variable.clone(), |function, arg| function.apply(arg));
    Predicate { params, body: body.with([Clause { formula, origin: Origin::Inferred }]) }
}

fn is_abstract(clause: &Clause, predicates: &[Local], symbols: &Symbols) -> bool {
    let id = |term: &Term| term.op().clone();
    predicates.iter().any(|predicate| id(&symbols.variable(predicate)) == id(clause.application().0))
}

/// `T<p> a`: a data type at its own parameters and predicates.
fn generic_value(symbols: &Symbols, predicates: &[Local], ty: &Type) -> RType {
    let Type::App(head, args) = ty else { return RType::plain(symbols, ty) };
    let abstracted = predicates.iter().map(|predicate| itself(symbols, &symbols.variable(predicate), &predicate.ty));
    let args = args.iter().map(|arg| RType::plain(symbols, arg)).collect();
    RType::app(head.clone(), symbols.sort_head(head), args, abstracted.collect())
}

/// A constructor's type with another result, which keeps the clauses of the old one and its refined `fixed` arguments.
fn with_result(ty: &RType, new: RType, fixed: &[bool]) -> RType {
    let result = match (&*ty.shape, &*new.shape) {
        (Shape::Fun { binder, arg, result }, _) => {
            return RType::fun(binder.clone(), arg.clone(), with_result(result, new, fixed));
        }
        (Shape::App { args: written, .. }, Shape::App { head, args, predicates }) => {
            let chosen = |((general, written), fixed): ((&RType, &RType), &bool)| {
                if *fixed && !written.is_plain() { written.clone() } else { general.clone() }
            };
            let args = args.iter().zip(written).zip(fixed).map(chosen).collect();
            RType::app(head.clone(), new.sort.head().clone(), args, predicates.clone())
        }
        _ => new,
    };
    result.with(ty.clauses.iter().cloned())
}

pub fn refined<'p>(reflector: &mut Reflector<'_, 'p>, ty: &'p SpecType) -> Result<RType, Unreflectable> {
    let symbols = reflector.symbols();
    let wholes = ty.refinements.iter().filter_map(|refinement| match refinement {
        Refinement::Holds(binder, _) if ty.shape.mentions(binder.id) => {
            Some(Clause::naming_whole(reflector.declare(binder)))
        }
        _ => None,
    });
    let mut clauses: Vec<Clause> = wholes.collect();
    let inner = match &ty.shape {
        core::Shape::Fun(binder, arg, result) => {
            // An argument's refinement may call it by its binder's name.
            let variable = reflector.declare(binder);
            let mut arg = refined(reflector, arg)?;
            let renaming = [(variable.clone(), value(&arg.sort))];
            arg.clauses
                .iter_mut()
                .filter(|clause| clause.origin != Origin::Whole)
                .for_each(|clause| clause.formula = clause.formula.substitute(&[], &renaming));
            RType::fun(variable, arg, refined(reflector, result)?)
        }
        core::Shape::Forall(vars, body) => RType::forall(vars.clone(), refined(reflector, body)?),
        core::Shape::App(head, args, given) => {
            let args = args.iter().map(|arg| refined(reflector, arg)).collect::<Result<_, _>>()?;
            let mut predicates = Vec::new();
            for predicate in given {
                let params = predicate.params.iter().map(|param| reflector.declare(param)).collect();
                predicates.push(Predicate { params, body: refined(reflector, &predicate.body)? });
            }
            RType::app(head.clone(), symbols.sort_head(head), args, predicates)
        }
    };
    let refined_value = value(&inner.sort);
    for refinement in &ty.refinements {
        match refinement {
            Refinement::Holds(binder, formula) => {
                let variable = reflector.declare(binder);
                let term = reflector
                    .term(formula)?
                    .substitute(&[], &[(variable.clone(), refined_value.cast(variable.sort()))]);
                let span = if ty.span.contains(formula.span) { formula.span } else { ty.span };
                clauses.push(Clause { formula: term, origin: Origin::Written(span) });
            }
            Refinement::Abstract(predicate, args) => {
                let mut formula = reflector.variable(*predicate, ty.span)?;
                for arg in args {
                    formula = formula.apply(&reflector.term(arg)?);
                }
                if formula.sort().as_fun().is_none_or(|(arg, _)| *arg != inner.sort) {
                    return Err(Unreflectable { construct: "an abstract refinement of another type", span: ty.span });
                }
                clauses.push(Clause { formula: formula.apply(&refined_value), origin: Origin::Written(ty.span) });
            }
            Refinement::Hole => {}
        }
    }
    Ok(inner.with(clauses))
}
