//! Refined types, read against the Haskell type that they must erase to.

use super::env::{Entry, Env, at_use};
use crate::core::*;
use crate::resolve::{Alias, BUILTIN, LogicType, Mentions, Node, Tree, TypeName, associate_guessing};
use crate::source::Span;
use crate::syntax::annotation::ast::{self as lh, RType, RTypeKind};
use crate::syntax::ast::Ident;
use crate::syntax::tuple_name;
use crate::types::checker::Checker;
use crate::types::error::{Error, Problem, Res};
use std::rc::Rc;

/// A type that is still to be read.
#[derive(Clone)]
enum Part<'e> {
    Written(&'e RType, Env<'e>),
    Operators(&'e Tree<'e, RType>, Env<'e>),
    /// Part of the body of a Haskell synonym, with the arguments for the synonym's parameters.
    Haskell(Type, Rc<[(TyVar, Part<'e>)]>, Span),
}

/// The arguments that a type is applied to.
#[derive(Clone, Default)]
struct Arguments<'e> {
    types: Vec<Part<'e>>,
    predicates: Vec<(&'e lh::PredicateArg, Env<'e>)>,
    /// The type is itself an argument of one that may want a higher kind, so it may lack arguments on purpose.
    partial: bool,
}

impl<'e> Arguments<'e> {
    fn after(mut self, types: impl Iterator<Item = Part<'e>>) -> Self {
        self.types.splice(..0, types);
        self
    }

    fn with(mut self, predicates: &'e [lh::PredicateArg], env: &Env<'e>) -> Self {
        self.predicates.extend(predicates.iter().map(|predicate| (predicate, env.clone())));
        self
    }
}

/// Aliases that double at each step must not exhaust memory.
const LARGEST_ANNOTATION: usize = 1_000_000;

impl<'a> Checker<'a> {
    pub(super) fn rtype(&mut self, written: &RType, env: &Env, ty: &Type) -> Res<SpecType> {
        self.part(&Part::Written(written, env.clone()), Arguments::default(), ty)
    }

    /// The type of a binder, whose name also stands for the value in a refinement that has no other use for it.
    pub(super) fn binder_type(
        &mut self,
        name: Option<&Ident>,
        written: &RType,
        env: &Env,
        ty: &Type,
    ) -> Res<(Local, SpecType)> {
        let local = self.local(name.map(|name| name.name.clone()).unwrap_or_default(), ty.clone());
        let alias = name.filter(|name| env.lookup(name).next().is_none());
        let spec = match (&written.kind, self.as_forall(ty)) {
            (RTypeKind::Refined(binder, base, Some(term)), None)
                if alias.is_some() && !self.is_about_whole(binder, base, env) =>
            {
                let base = SpecType { span: written.span, ..self.rtype(base, env, ty)? };
                self.refine(base, [Some(binder), alias], term, env, ty)?
            }
            (RTypeKind::App(..) | RTypeKind::Tuple(..), None)
                if let Some(name) = alias
                    && self.is_about_whole(name, written, env) =>
            {
                self.about_whole(name, written, env, ty)?
            }
            _ => self.rtype(written, env, ty)?,
        };
        Ok((local, spec))
    }

    /// Adds `term`, which calls the value by any of `names`.
    pub(super) fn refine(
        &mut self,
        base: SpecType,
        names: [Option<&Ident>; 2],
        term: &lh::Term,
        env: &Env,
        ty: &Type,
    ) -> Res<SpecType> {
        if self.spec.erasing || matches!(term.kind, lh::TermKind::Bool(true)) {
            return Ok(base);
        }
        let value = self.local(names[0].map(|name| name.name.clone()).unwrap_or_default(), ty.clone());
        let env =
            names.into_iter().flatten().fold(env.clone(), |env, it| env.with(&it.name, Entry::Variable(value.id)));
        Ok(base.refined(Refinement::Holds(value, self.term(term, &env, &self.bool_type())?)))
    }

    pub(super) fn count_node(&mut self, span: Span) -> Res<()> {
        self.spec.size += 1;
        match self.spec.size > LARGEST_ANNOTATION {
            true => Err(Problem::Unsupported("an annotation that expands to this size").at(span)),
            false => Ok(()),
        }
    }

    fn part<'e>(&mut self, part: &Part<'e>, args: Arguments<'e>, ty: &Type) -> Res<SpecType> {
        if let Some(scheme) = self.as_forall(ty) {
            // The variables of a rank-n type hide those of the same names outside it.
            let outer = self.spec.variables.clone();
            let hidden: Vec<_> = match part {
                Part::Written(RType { kind: RTypeKind::Forall(forall), .. }, _) if !forall.vars.is_empty() => {
                    forall.vars.iter().map(|var| &var.name).collect()
                }
                _ => scheme.vars.iter().map(|var| &var.name).collect(),
            };
            self.spec.variables.retain(|name, _| !hidden.contains(&name));
            let body = self.part(part, args, &scheme.ty)?;
            self.spec.variables.retain(|_, ty| !scheme.vars.iter().any(|var| self.table.resolve(ty).mentions(var)));
            self.spec.variables.extend(outer);
            return Ok(SpecType {
                span: body.span,
                shape: Shape::Forall(scheme.vars.clone(), body.into()),
                refinements: Vec::new(),
            });
        }
        match part {
            Part::Written(written, env) => Ok(SpecType { span: written.span, ..self.written(written, env, args, ty)? }),
            Part::Operators(tree, env) => match &tree.node {
                Node::Leaf(written) => self.part(&Part::Written(written, env.clone()), args, ty),
                Node::Infix(operator, left, right) => {
                    let operands = [left, right].into_iter().map(|operand| Part::Operators(operand, env.clone()));
                    self.named(operator, env, args.after(operands), ty, tree.span)
                }
                Node::Negate(_) => Err(not_a_type(tree.span)),
            },
            Part::Haskell(Type::Forall(scheme), images, span) => {
                let types = self.table.several(scheme.vars.len());
                self.part(&Part::Haskell(scheme.ty.instantiate(&scheme.vars, &types), images.clone(), *span), args, ty)
            }
            Part::Haskell(Type::App(head, first), images, span) => {
                let args = args.after(first.iter().map(|arg| Part::Haskell(arg.clone(), images.clone(), *span)));
                match images.iter().find(|image| matches!(head, Head::Var(var) if *var == image.0)) {
                    Some((_, image)) => self.part(image, args, ty),
                    None => self.applied(&self.table.atom(head.clone()), args, ty, *span),
                }
            }
        }
    }

    fn written<'e>(&mut self, written: &'e RType, env: &Env<'e>, args: Arguments<'e>, ty: &Type) -> Res<SpecType> {
        let span = written.span;
        self.count_node(span)?;
        let part = |written| Part::Written(written, env.clone());
        match &written.kind {
            RTypeKind::Hole => {
                let head = self.table.fresh();
                let mut filled = self.applied(&head, args, ty, span)?;
                if self.spec.holes {
                    leave_open(&mut filled);
                }
                Ok(filled)
            }
            RTypeKind::App(head, first, predicates) => {
                self.named(head, env, args.after(first.iter().map(part)).with(predicates, env), ty, span)
            }
            RTypeKind::Refined(binder, base, term) => {
                let base = match base.kind {
                    RTypeKind::Hole if args.types.is_empty() && args.predicates.is_empty() => self.unrefined(ty, span),
                    _ if self.is_about_whole(binder, base, env) => self.about_whole(binder, base, env, ty)?,
                    _ => self.part(&part(base), args, ty)?,
                };
                match term {
                    Some(term) => self.refine(base, [Some(binder), None], term, env, ty),
                    None => Ok(base.refined(Refinement::Hole)),
                }
            }
            RTypeKind::Abstract(base, predicates) => {
                let base = self.part(&part(base), args, ty)?;
                predicates.iter().try_fold(base, |base, predicate| self.refine_by(base, predicate, env, ty))
            }
            RTypeKind::Chain(links) => {
                let tree = associate_guessing(
                    links,
                    span,
                    |operand| operand.span,
                    |it| self.scope.of(env.module).fixity::<TypeName>(it),
                )?;
                self.part(&Part::Operators(&tree, env.clone()), args, ty)
            }
            RTypeKind::Tuple(fields, predicates) => {
                self.refined_tuple(fields, env, args.with(predicates, env), ty, span)
            }
            RTypeKind::Value(_) => Err(not_a_type(span)),
            _ if !args.types.is_empty() || !args.predicates.is_empty() => {
                Err(Problem::Malformed("this type takes no arguments").at(span))
            }
            RTypeKind::Prop(term) => {
                let base = self.unrefined(ty, span);
                self.refine(base, [None, None], term, env, ty)
            }
            // Liquid Haskell takes `Eq a -> t` for `Eq a => t`.
            RTypeKind::Fun(None, arg, result) if self.is_constraint(arg, env) => self.rtype(result, env, ty),
            RTypeKind::Fun(binder, arg, result) => {
                let (arg_type, result_type) =
                    self.split(ty).ok_or_else(|| Problem::SpecMismatch(self.show(ty)).at(span))?;
                let (local, arg) = self.binder_type(binder.as_ref(), arg, env, &arg_type)?;
                let result = self.rtype(result, &env.bind(&local), &result_type)?;
                Ok(SpecType::unrefined(Shape::Fun(local, arg.into(), result.into()), span))
            }
            RTypeKind::Forall(forall) => {
                let env = self.quantifiers(forall, env)?;
                self.rtype(&forall.body, &env, ty)
            }
        }
    }

    fn is_constraint(&self, written: &RType, env: &Env) -> bool {
        let RTypeKind::App(name, _, _) = &written.kind else { return false };
        let scope = self.scope.of(env.module);
        matches!(scope.find(name), Ok(Some(TypeName::Class(_))))
            && matches!(scope.logic_type(name, |_| false), Ok(LogicType::Haskell(TypeName::Class(_))))
    }

    fn named<'e>(
        &mut self,
        name: &Ident,
        env: &Env<'e>,
        mut args: Arguments<'e>,
        ty: &Type,
        span: Span,
    ) -> Res<SpecType> {
        if let Some(Entry::Argument(written, outer)) = env.lookup(name).find(|it| matches!(it, Entry::Argument(..))) {
            return self.part(&Part::Written(written, outer.clone()), args, ty);
        }
        if name.name == "->" {
            return self.applied(&self.table.atom(Head::Fun), args, ty, span);
        }
        if name.name.starts_with(|c: char| c.is_lowercase() || c == '_' || c == '@') {
            let fresh = self.table.fresh();
            let variable = self.spec.variables.entry(name.name.clone()).or_insert(fresh).clone();
            return self.applied(&variable, args, ty, span);
        }
        let found = match self.scope.of(env.module).logic_type(name, |body| env.is_expanding(body)) {
            Ok(LogicType::Alias(alias)) => return self.type_alias(name, alias, env, args, ty, span),
            Ok(LogicType::Haskell(found)) => found,
            Err(error) => self.external_type(name, error)?,
        };
        let (scheme, arity) = self.type_function(found, name, args.types.len())?;

        let images = scheme.vars.into_iter().zip(args.types.drain(..arity)).collect();
        self.part(&Part::Haskell(scheme.ty, images, span), args, ty)
    }

    fn type_alias(
        &mut self,
        name: &Ident,
        alias: &Alias<'a, RType>,
        env: &Env,
        mut args: Arguments,
        ty: &Type,
        span: Span,
    ) -> Res<SpecType> {
        let body = alias.body.ok_or(Error::Reported)?;
        let (expected, found) = (alias.params.len(), args.types.len());
        if expected > found {
            return Err(Problem::Arity { name: name.name.clone(), what: "arguments", expected, found }.at(span));
        }
        let mut inner = env.expand(name, alias.module, body)?;
        for (param, arg) in alias.params.iter().zip(args.types.drain(..expected)) {
            let (written, outer) = match arg {
                Part::Written(written, outer) | Part::Operators(&Tree { node: Node::Leaf(written), .. }, outer) => {
                    (written, outer)
                }
                _ => return Err(Problem::Unsupported("this argument for an alias").at(span)),
            };
            inner = inner.with(&param.name, Entry::Argument(written, outer));
        }
        self.part(&Part::Written(body, inner), args, ty).map_err(|error| match error {
            Error::At(_, problem) if matches!(*problem, Problem::SpecMismatch(_)) => Error::At(span, problem),
            error => at_use(error, span),
        })
    }

    /// A data type or a variable with its arguments. Arguments that are left out at the end are filled in.
    fn applied(&mut self, head: &Type, mut args: Arguments, ty: &Type, span: Span) -> Res<SpecType> {
        // In liquid-prelude up to 0.9.10, `Bag a` is `Map a Nat`.
        if let ([_, Part::Written(RType { kind: RTypeKind::App(counts, ..), .. }, _)], Some((bag, _))) =
            (&args.types[..], self.table.head(ty).as_data())
            && head.as_data().is_some_and(|(id, _)| self.data(id).repr == Repr::Map)
            && self.data(bag).repr == Repr::Bag
            && matches!(counts.name.as_str(), "Nat" | "Int")
        {
            args.types.pop();
            return self.applied(&Type::data(bag, []), args, ty, span);
        }
        let omitted = match (head.as_data(), self.table.head(ty).as_data()) {
            (Some((written, [])), Some((actual, all))) if written == actual => {
                all.len().saturating_sub(args.types.len())
            }
            (Some((written, [])), None) if !args.partial => {
                self.data(written).params.len().saturating_sub(args.types.len())
            }
            _ => 0,
        };
        if let Some((id, _)) = head.as_data() {
            self.count_arguments(id, args.types.len(), false, span)?;
        }
        let types = self.table.several(args.types.len() + omitted);
        let whole = head.applied(&types);
        // The Haskell type has been reduced, so the annotation must be too.
        if self.is_family(&whole) && !self.is_family(&self.table.head(ty)) {
            for (arg, ty) in args.types.iter().zip(&types) {
                if self.part(arg, Arguments::default(), ty)?.is_refined() {
                    return Err(Problem::Unsupported("refining an argument of a type family").at(span));
                }
            }
            let reduced = self.reduce_families(&self.table.resolve(&whole));
            if !self.unify(&reduced, ty) {
                return Err(Problem::SpecMismatch(self.show(ty)).at(span));
            }
            let spec = self.unrefined(ty, span);
            return self.with_predicates(spec, &args.predicates, ty);
        }
        // A type of another package may be a synonym of what the annotation spells out.
        let is_synonym = args.types.is_empty()
            && !self.mentions_approximate(head)
            && head.as_data().is_some()
            && matches!(self.table.head(ty), Type::App(actual, _) if self.is_approximate(&actual));
        if !self.unify(&whole, ty) && !is_synonym {
            return Err(Problem::SpecMismatch(self.show(ty)).at(span));
        }
        let partial = head.as_data().is_none_or(|(id, _)| id.0 != BUILTIN);
        let mut spec = self.unrefined(ty, span);
        let slots: Vec<&mut SpecType> = match &mut spec.shape {
            Shape::Fun(_, arg, result) => vec![arg, result],
            Shape::App(_, all, _) => all.iter_mut().collect(),
            Shape::Forall(..) => Vec::new(),
        };
        let Some(first) = slots.len().checked_sub(if is_synonym { 0 } else { types.len() }) else {
            return Err(Problem::Unsupported("refining a type that only a GADT match gives this shape").at(span));
        };
        for ((slot, arg), ty) in slots.into_iter().skip(first).zip(&args.types).zip(&types) {
            *slot = self.part(arg, Arguments { partial, ..Arguments::default() }, ty)?;
        }
        self.with_predicates(spec, &args.predicates, ty)
    }

    /// A field that mentions earlier ones goes into the tuple's abstract refinement for it.
    fn refined_tuple<'e>(
        &mut self,
        fields: &'e [(Option<Ident>, RType)],
        env: &Env<'e>,
        args: Arguments<'e>,
        ty: &Type,
        span: Span,
    ) -> Res<SpecType> {
        let depends = |at: usize| {
            let mentions = Mentions::of_type(&fields[at].1);
            fields[..at].iter().flat_map(|field| &field.0).any(|name| mentions.uses(&name.name))
        };
        let dependent: Vec<_> = (0..fields.len()).map(|at| !self.spec.erasing && depends(at)).collect();
        let parts: Vec<_> = (fields.iter().zip(&dependent))
            .map(|(field, dependent)| match dependent {
                true => Part::Haskell(self.table.fresh(), Rc::new([]), span),
                false => Part::Written(&field.1, env.clone()),
            })
            .collect();
        let name = Ident::new(tuple_name(fields.len()), span);
        let mut spec = self.named(&name, env, args.after(parts.into_iter()), ty, span)?;
        let actual = self.table.head(ty);
        let (Shape::App(_, _, predicates), Some((id, types))) = (&mut spec.shape, actual.as_data()) else {
            return Ok(spec);
        };
        if dependent.contains(&true) && !predicates.is_empty() {
            return Err(Problem::Unsupported("a dependent tuple with abstract refinement arguments").at(span));
        }
        for (at, predicate) in self.predicate_types(id, types).iter().enumerate().filter(|_| dependent.contains(&true))
        {
            let mut arg = self.trivial_predicate(predicate, span);
            if dependent[at + 1] {
                let names =
                    arg.params.iter_mut().zip(fields).filter_map(|(param, field)| Some((param, field.0.as_ref()?)));
                names.for_each(|(param, name)| param.name = name.name.clone());
                let env = arg.params.iter().fold(env.clone(), |env, param| env.bind(param));
                arg.body = self.rtype(&fields[at + 1].1, &env, &types[at + 1])?;
            }
            predicates.push(arg);
        }
        Ok(spec)
    }
}

fn not_a_type(span: Span) -> Error {
    Problem::Malformed("a type is needed here, not a value").at(span)
}

/// Leaves the refinements of a type and of its parts to inference.
fn leave_open(ty: &mut SpecType) {
    match &mut ty.shape {
        Shape::Fun(_, arg, result) => [arg, result].into_iter().for_each(|part| leave_open(part)),
        Shape::Forall(_, body) => leave_open(body),
        Shape::App(_, args, _) => {
            args.iter_mut().filter(|arg| !arg.is_refined()).for_each(leave_open);
            ty.refinements.push(Refinement::Hole);
        }
    }
}
