//! Annotations, read once the Haskell types of their module are known.

mod bounds;
mod data;
mod env;
mod locals;
mod measures;
mod notes;
mod predicates;
mod rtype;
mod term;
mod whole;

use super::checker::Checker;
use super::error::{Error, Problem, Res};
use super::finish::LocalSpecs;
use super::instances::Implementation;
use crate::core::*;
use crate::resolve::NoteKind;
use crate::source::{Name, Span};
use crate::syntax::annotation::ast::{self as lh, Annotation, RType};
use env::{Entry, Env};
use indexmap::IndexMap;

/// What is gathered while one annotation is read.
#[derive(Default)]
pub(super) struct SpecState {
    /// An annotation is being read, and not code.
    pub reading: bool,
    /// Inside a refinement: no class constraints, and types of one sort are compatible.
    pub lax: bool,
    /// Only the Haskell type is of interest, so refinements are skipped.
    erasing: bool,
    /// `_` leaves its refinement to inference.
    holes: bool,
    /// The Haskell type that each of the annotation's variables stands for.
    variables: IndexMap<Name, Type>,
    predicates: Vec<Local>,
    bounds: Vec<Bound>,
    /// Types that must be numeric.
    numbers: Vec<(Type, Span)>,
    /// How many types and terms aliases have expanded to.
    size: usize,
}

/// How a signature relates to the Haskell type.
#[derive(Clone, Copy, Default)]
struct Reading {
    /// Its type variables must stand for variables.
    exact: bool,
    holes: bool,
}

impl<'a> Checker<'a> {
    fn annotation<T>(&mut self, read: impl FnOnce(&mut Self, &Env<'a>) -> Res<T>) -> Res<T> {
        let outer = std::mem::replace(&mut self.spec, SpecState { reading: true, ..SpecState::default() });
        let result = self.scoped(|this| read(this, &Env::new(this.id())));
        self.spec = outer;
        result
    }

    /// Unifies a type with what an annotation erases to.
    fn erase(&mut self, written: &RType, env: &Env, ty: &Type) -> Res<()> {
        let erasing = std::mem::replace(&mut self.spec.erasing, true);
        let result = self.rtype(written, env, ty);
        self.spec.erasing = erasing;
        result.map(drop)
    }

    /// Narrows an inferred type to a signature's, and gives what the signature's variables stand for.
    /// A mismatch is reported when the signature is read.
    pub(super) fn narrow(&mut self, written: &RType, ty: &Type) -> Vec<Type> {
        let variables = |this: &mut Self, env: &Env| {
            this.erase(written, env, ty)?;
            Ok(this.spec.variables.values().cloned().collect())
        };
        self.annotation(variables).unwrap_or_default()
    }

    /// The Haskell type of something that only an annotation declares.
    pub(super) fn erased(&mut self, written: &RType) -> Res<Scheme> {
        self.annotation(|this, env| {
            let ty = this.table.fresh();
            this.erase(written, env, &ty)?;
            Ok(Scheme { vars: this.quantify_variables(), context: Vec::new(), ty: this.finished(&ty) })
        })
    }

    /// Binds each of the annotation's type variables that stands for nothing yet.
    fn quantify_variables(&mut self) -> Vec<TyVar> {
        let mut vars = Vec::new();
        for (name, ty) in self.spec.variables.clone() {
            if let Some(unknown) = self.table.bare(&ty) {
                let var = self.rigid(name);
                self.table.solve(unknown, Type::var(var.clone()));
                vars.push(var);
            }
        }
        vars
    }

    fn read_signature(
        &mut self,
        written: &RType,
        metric: Option<&[lh::Term]>,
        env: &Env,
        scheme: &Scheme,
        reading: Reading,
    ) -> Res<Spec> {
        self.assume_all(&scheme.context);
        self.erase(written, env, &scheme.ty)?;
        let is_variable = |ty: &Type| matches!(self.table.head(ty), Type::App(Head::Var(_), args) if args.is_empty());
        if reading.exact && !self.spec.variables.values().all(is_variable) {
            return Err(Problem::SpecMoreGeneral(self.show(&scheme.ty)).at(written.span));
        }
        self.spec.holes = reading.holes;
        let ty = self.rtype(written, env, &scheme.ty)?;
        let (mut env, mut rest) = (env.clone(), &ty);
        while let Shape::Fun(binder, _, result) = &rest.shape {
            (env, rest) = (env.bind(binder), result);
        }
        let metric = metric.map(|terms| terms.iter().map(|term| self.infer_term(term, &env)).collect()).transpose()?;
        self.close_spec(Spec { metric, span: written.span, ..Spec::plain(ty) })
    }

    /// Adds what was gathered on the way, and settles the types.
    fn close_spec(&mut self, mut spec: Spec) -> Res<Spec> {
        self.settle_numbers()?;
        (spec.predicates, spec.bounds) =
            (std::mem::take(&mut self.spec.predicates), std::mem::take(&mut self.spec.bounds));
        self.spec.lax = true;
        // In `Prop (Sorted [])` nothing fixes the type of `[]`. Its writer means the signature's own variable.
        self.table.ambiguous = self.first_variable(&spec.ty).or_else(|| self.first_index(&spec.ty));
        self.finish_spec(&mut spec);
        self.table.ambiguous = None;
        self.spec.lax = false;
        Ok(spec)
    }

    fn first_variable(&self, ty: &SpecType) -> Option<Type> {
        match &ty.shape {
            Shape::Fun(_, arg, result) => self.first_variable(arg).or_else(|| self.first_variable(result)),
            Shape::App(head @ Head::Var(_), args, _) if args.is_empty() => {
                Some(self.finished(&self.table.atom(head.clone())))
            }
            Shape::App(_, args, _) => args.iter().find_map(|arg| self.first_variable(arg)),
            Shape::Forall(..) => None,
        }
    }

    /// Without a variable, the argument of the type of the evidence.
    fn first_index(&self, ty: &SpecType) -> Option<Type> {
        let (params, result) = ty.uncurry();
        [result].into_iter().chain(params.into_iter().map(|(_, ty)| ty)).find_map(|ty| match &ty.shape {
            Shape::App(Head::Data(id), args, _) if !self.scope.is_library(id.0) => {
                Some(self.finished(&args.first()?.erased()))
            }
            _ => None,
        })
    }

    pub(super) fn read_local_specs(&mut self) -> LocalSpecs {
        let mut specs = LocalSpecs::default();
        for pending in std::mem::take(&mut self.local_specs) {
            let NoteKind::Spec { signature, assumed } = pending.note.kind else { continue };
            let scheme = self.finished_scheme(&self.schemes[pending.local.1 as usize]);
            let spec = self.annotation(|this, env| {
                this.givens = pending.givens.clone();
                let env =
                    pending.visible.iter().fold(env.clone(), |env, (name, id)| env.with(name, Entry::Variable(*id)));
                let reading = Reading { exact: false, holes: !assumed };
                this.read_signature(&signature.ty, signature.metric.as_deref(), &env, &scheme, reading)
            });
            match spec {
                Ok(spec) => drop(specs.insert(pending.local, spec)),
                Err(error) => self.fail(pending.owner, error),
            }
        }
        specs
    }

    /// Reads every annotation but the signatures of local bindings.
    pub(super) fn annotations(&mut self, implementations: &[Implementation]) {
        let annotations = &self.scope.here.annotations;
        self.data_annotations();
        self.define_measures();
        self.read_notes(implementations);
        for &(annotation, span) in annotations {
            if let Err(error) = self.annotation(|this, env| this.module_annotation(annotation, env, span)) {
                self.report(error);
            }
        }
    }

    fn module_annotation(&mut self, annotation: &'a Annotation, env: &Env<'a>, span: Span) -> Res<()> {
        match annotation {
            Annotation::Invariant(refined) => self.invariant(None, refined, env, span),
            Annotation::Using(base, refined) => self.invariant(Some(base), refined, env, span),
            Annotation::Qualifier(params, body) => {
                // A qualifier is only a hint, and one that fits no types is of no use.
                let qualifier = self.qualifier(params, body, env);
                self.module.qualifiers.extend(qualifier);
                Ok(())
            }
            Annotation::InstanceMeasure(measure) => self.instance_measure(measure, span),
            Annotation::Define(name, params, body) => self.define(name, params, body, env, span),
            Annotation::AssumeReflect(actual, pretended) => self.assume_reflect(actual, pretended, span),
            Annotation::RewriteWith(name, lemmas) => self.rewrite_with(name, lemmas),
            Annotation::Class(name, signatures) => self.class_specs(name, signatures),
            Annotation::Instance(name, args, signatures) => self.instance_specs(name, args, signatures, span),
            Annotation::Primitive(name, prim) => self.primitive(name, *prim),
            Annotation::Mark(lh::Mark::Autosize, name) => self.annotated_data(name).map(drop),
            Annotation::Variance(name, variance) => self.variance(name, variance),
            _ => Ok(()),
        }
    }

    fn invariant(&mut self, base: Option<&RType>, written: &RType, env: &Env, span: Span) -> Res<()> {
        let ty = self.table.fresh();
        base.into_iter().chain([written]).try_for_each(|written| self.erase(written, env, &ty))?;
        let mut vars = self.quantify_variables();
        let mut holes = Vec::new();
        self.table.unknowns(&ty, &mut holes);
        vars.extend(self.name_unknowns(&holes));
        let scheme = Scheme { vars, context: Vec::new(), ty: self.finished(&ty) };
        let mut refined = self.read_signature(written, None, env, &scheme, Reading::default())?.ty;
        // An alias says which values are meant. No formula can say its abstract refinements, so all of them are.
        if let Shape::App(_, _, predicates) = &mut refined.shape {
            predicates.clear();
        }
        if let Some(base) = base {
            let premises = self.read_signature(base, None, env, &scheme, Reading::default())?.ty.refinements;
            let premises: Vec<_> = premises
                .into_iter()
                .filter_map(|premise| {
                    if let Refinement::Holds(binder, formula) = premise { Some((binder, formula)) } else { None }
                })
                .collect();
            for refinement in &mut refined.refinements {
                let Refinement::Holds(value, claim) = refinement else { continue };
                for (binder, premise) in &premises {
                    let premise = Expr::bind(Binding::plain(binder.clone(), value.at(span)), premise.clone());
                    claim.kind = ExprKind::Prim(Prim::Implies, vec![premise, claim.clone()]);
                }
            }
        }
        self.module.invariants.push(Invariant { ty: scheme.ty, refined, using: base.is_some(), span });
        Ok(())
    }

    fn qualifier(
        &mut self,
        written: &[(crate::syntax::ast::Ident, RType)],
        body: &lh::Term,
        env: &Env,
    ) -> Res<Qualifier> {
        let (mut params, mut inner) = (Vec::new(), env.clone());
        for (name, written) in written {
            let ty = self.table.fresh();
            self.erase(written, env, &ty)?;
            params.push(self.local(name.name.clone(), ty));
            inner = inner.bind(&params[params.len() - 1]);
        }
        let mut body = self.term(body, &inner, &self.bool_type())?;
        self.settle_numbers()?;
        let mut open = Vec::new();
        params.iter().for_each(|param| self.table.unknowns(&param.ty, &mut open));
        self.name_unknowns(&open);
        self.finish_locals(&mut params);
        self.finish_term(&mut body);
        if params.is_empty() { Err(Error::Reported) } else { Ok(Qualifier { params, body }) }
    }
}
