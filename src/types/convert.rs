//! Haskell's types as written into core types.

use super::checker::Checker;
use super::error::{Error, Problem, Res};
use super::size::check_size;
use super::substitution::{orient, replace_all, substitute, types_of};
use crate::core::*;
use crate::resolve::{self, Node, Tree, TypeName, UNIT, Value, associate_guessing};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Assoc, Fixity, Ident, Link, TypeKind};
use std::sync::Arc;

/// What stands before `=>`.
#[derive(Default)]
pub(super) struct Context {
    pub classes: Vec<ClassConstraint>,
    pub equalities: Vec<(Type, Type, Span)>,
}

/// Visits a type and all that it is made of, with the variables that `forall`s inside it bind there.
pub(super) fn each_part<'t>(ty: &'t ast::Type, bound: &[&Name], visit: &mut impl FnMut(&'t ast::Type, &[&Name])) {
    visit(ty, bound);
    match &ty.kind {
        TypeKind::Var(_) | TypeKind::Con(_) | TypeKind::Wildcard | TypeKind::Promoted(_) | TypeKind::Opaque(_) => {}
        TypeKind::App(head, args) => std::iter::once(&**head).chain(args).for_each(|ty| each_part(ty, bound, visit)),
        TypeKind::Fun(arg, result) | TypeKind::Kinded(arg, result) => {
            [arg, result].into_iter().for_each(|ty| each_part(ty, bound, visit))
        }
        TypeKind::Chain(links) => {
            for link in links {
                if let Link::Operand(operand) = link {
                    each_part(operand, bound, visit);
                }
            }
        }
        TypeKind::Forall(vars, context, body) => {
            let bound: Vec<_> = bound.iter().copied().chain(vars.iter().flatten().map(|var| &var.name.name)).collect();
            context.iter().chain([&**body]).for_each(|ty| each_part(ty, &bound, visit));
        }
    }
}

pub(super) fn has_wildcard(ty: &ast::Type) -> bool {
    let mut found = false;
    each_part(ty, &[], &mut |part, _| found |= matches!(part.kind, TypeKind::Wildcard));
    found
}

impl Checker<'_> {
    /// The variables of these types that are not in scope, in order.
    fn new_variables<'t>(&self, types: impl IntoIterator<Item = &'t ast::Type>) -> Vec<Name> {
        let mut names = Vec::new();
        for ty in types {
            each_part(ty, &[], &mut |part, bound| {
                if let TypeKind::Var(Ident { name, .. }) = &part.kind
                    && !(bound.contains(&name) || names.contains(name) || self.type_variables.get(name).is_some())
                {
                    names.push(name.clone());
                }
            });
        }
        names
    }

    pub(super) fn bind_type_variables(&mut self, vars: &[TyVar]) {
        vars.iter().for_each(|var| self.type_variables.push(var.name.clone(), Type::var(var.clone())));
    }

    pub(super) fn declare_type_variables<'n>(&mut self, names: impl IntoIterator<Item = &'n Ident>) -> Vec<TyVar> {
        let vars: Vec<_> = names.into_iter().map(|name| self.rigid(name.name.clone())).collect();
        self.bind_type_variables(&vars);
        vars
    }

    /// Brings into scope the variables that these types quantify implicitly.
    pub(super) fn quantify<'t>(&mut self, types: impl IntoIterator<Item = &'t ast::Type>) -> Vec<TyVar> {
        let vars: Vec<_> = self.new_variables(types).into_iter().map(|name| self.rigid(name)).collect();
        self.bind_type_variables(&vars);
        vars
    }

    /// A type in a pattern or a partial signature: its new variables name types that are still to be inferred.
    pub(super) fn open_type(&mut self, ty: &ast::Type) -> Res<Type> {
        for name in self.new_variables([ty]) {
            let unknown = self.table.fresh();
            self.type_variables.push(name, unknown);
        }
        self.convert(ty)
    }

    pub(super) fn signature(&mut self, ty: &ast::Type) -> Res<Scheme> {
        self.scoped(|this| {
            let vars = this.quantify([ty]);
            this.scheme(vars, ty)
        })
    }

    /// `forall vars. ty`, with the quantifiers of `ty` and of its result moved to the front.
    fn scheme(&mut self, mut vars: Vec<TyVar>, mut ty: &ast::Type) -> Res<Scheme> {
        let mut context = Context::default();
        while let TypeKind::Forall(names, constraints, body) = &ty.kind {
            vars.extend(self.declare_type_variables(names.iter().flatten().map(|binder| &binder.name)));
            constraints.iter().try_for_each(|constraint| self.constraint(constraint, &mut context))?;
            ty = body;
        }
        let body = self.value_type(ty)?;
        let mut scheme = Scheme { vars, context: context.classes, ty: body.clone() };
        scheme.ty = self.hoist(&body, &mut scheme);
        self.eliminate(&mut scheme, context.equalities);
        Ok(scheme)
    }

    fn hoist(&mut self, ty: &Type, outer: &mut Scheme) -> Type {
        match (ty, ty.as_fun()) {
            (Type::Forall(inner), _) => {
                let inner = self.rename(inner);
                outer.vars.extend(inner.vars);
                outer.context.extend(inner.context);
                self.hoist(&inner.ty, outer)
            }
            (_, Some((arg, result))) => Type::fun(arg.clone(), self.hoist(result, outer)),
            _ => ty.clone(),
        }
    }

    /// The same scheme with variables of its own.
    pub(super) fn rename(&mut self, scheme: &Scheme) -> Scheme {
        let vars: Vec<_> = scheme.vars.iter().map(|var| self.rigid(var.name.clone())).collect();
        Scheme { vars: vars.clone(), ..substitute(scheme, &scheme.vars, &types_of(&vars)) }
    }

    pub(super) fn convert(&mut self, ty: &ast::Type) -> Res<Type> {
        self.convert_applied(ty, Vec::new())
    }

    /// A type that has values. Kinds are not inferred, so this only counts the arguments of its head.
    pub(super) fn value_type(&mut self, written: &ast::Type) -> Res<Type> {
        let ty = self.convert(written)?;
        ty.as_data().map_or(Ok(()), |(id, args)| self.count_arguments(id, args.len(), true, written.span)).map(|()| ty)
    }

    /// No type takes more arguments than it has parameters, and one that has values takes no fewer.
    pub(super) fn count_arguments(&self, id: DataId, found: usize, has_values: bool, span: Span) -> Res<()> {
        let (name, expected) = (self.data(id).name.clone(), self.data(id).params.len());
        let declared = self.scope.module(id.0).datas.get(id.1 as usize);
        let is_declared = declared.is_some_and(|data| data.decl.is_none_or(|data| data.family.is_none()))
            && !self.data(id).approximate;
        match is_declared && (found > expected || (has_values && found < expected)) {
            true => Err(Problem::Arity { name, what: "arguments", expected, found }.at(span)),
            false => Ok(()),
        }
    }

    pub(super) fn convert_all<'t>(&mut self, types: impl IntoIterator<Item = &'t ast::Type>) -> Res<Vec<Type>> {
        types.into_iter().map(|ty| self.convert(ty)).collect()
    }

    fn convert_applied(&mut self, ty: &ast::Type, args: Vec<Type>) -> Res<Type> {
        let head = match &ty.kind {
            TypeKind::Con(name) => return self.named_type(name, args),
            TypeKind::App(head, first) => {
                let first = self.convert_all(first)?;
                return self.convert_applied(head, [first, args].concat());
            }
            TypeKind::Var(name) => self.type_variables.get(&name.name).cloned().ok_or_else(|| {
                Error::from(resolve::Problem::NotInScope("type variable", name.to_string()).at(name.span))
            })?,
            TypeKind::Fun(arg, result) => Type::fun(self.value_type(arg)?, self.value_type(result)?),
            TypeKind::Chain(links) => self.convert_tree(&self.type_tree(links, ty.span)?)?,
            TypeKind::Forall(..) => match self.scoped(|this| this.scheme(Vec::new(), ty))? {
                scheme if scheme.vars.is_empty() && scheme.context.is_empty() => scheme.ty,
                // A use is told from the value itself by its type arguments, so `(Show a => r)` needs one.
                mut scheme => {
                    scheme.vars.extend(scheme.vars.is_empty().then(|| self.rigid("_".into())));
                    Type::Forall(Arc::new(scheme))
                }
            },
            TypeKind::Wildcard => self.table.fresh(),
            TypeKind::Kinded(ty, _) => return self.convert_applied(ty, args),
            TypeKind::Promoted(name) => self.promoted_type(name),
            TypeKind::Opaque(text) => Type::data(self.opaque_type(text, ty.span), []),
        };
        Ok(head.applied(&args))
    }

    fn promoted_type(&mut self, name: &Ident) -> Type {
        let id = self.promoted(name).unwrap_or_else(|| self.opaque_type(&format!("'{}", name.name).into(), name.span));
        Type::data(id, [])
    }

    fn type_tree<'t>(&self, links: &'t [Link<ast::Type>], span: Span) -> Res<Tree<'t, ast::Type>> {
        let fixity = |operator: &Ident| match (operator.name.as_str(), without_tick(operator)) {
            ("~" | "~~", _) => Some(Fixity { assoc: Assoc::None, precedence: 4 }),
            (_, Some(constructor)) => self.scope.fixity::<Value>(&constructor),
            _ => self.scope.fixity::<TypeName>(operator).or_else(|| self.scope.fixity::<Value>(operator)),
        };
        Ok(associate_guessing(links, span, |ty| ty.span, fixity)?)
    }

    fn convert_tree(&mut self, tree: &Tree<ast::Type>) -> Res<Type> {
        match &tree.node {
            Node::Leaf(ty) => self.convert(ty),
            Node::Infix(operator, left, right) => {
                let args = vec![self.convert_tree(left)?, self.convert_tree(right)?];
                self.named_type(operator, args)
            }
            Node::Negate(_) => Err(Problem::Unsupported("arithmetic in a type").at(tree.span)),
        }
    }

    fn named_type(&mut self, name: &Ident, args: Vec<Type>) -> Res<Type> {
        if name.name == "->" {
            return Ok(Type::App(Head::Fun, args.into()));
        }
        if let Some(constructor) = without_tick(name) {
            return Ok(self.promoted_type(&constructor).applied(&args));
        }
        let found = match self.scope.type_name(name) {
            // With `ConstraintKinds`, a constraint is a type too.
            Ok(TypeName::Class(_) | TypeName::Broken(_)) => TypeName::Data(self.opaque_type(&name.name, name.span)),
            Err(_) if name.name.starts_with('~') => TypeName::Data(self.opaque_type(&name.name, name.span)),
            found => found.or_else(|error| self.external_type(name, error))?,
        };
        let (scheme, arity) = self.type_function(found, name, args.len())?;
        let ty = scheme.ty.instantiate(&scheme.vars, &args[..arity]).applied(&args[arity..]);
        check_size(&ty, name.span)?;
        let ty = self.reduce_families(&ty);
        ty.as_data().map_or(Ok(()), |(id, args)| self.count_arguments(id, args.len(), false, name.span)).map(|()| ty)
    }

    /// What a name stands for, and how many of the `given` arguments that takes as its variables.
    pub(super) fn type_function(&mut self, found: TypeName, name: &Ident, given: usize) -> Res<(Scheme, usize)> {
        let scheme = match found {
            TypeName::Data(id) => self.table.atom(Head::Data(id)).into(),
            TypeName::Synonym(module, index) => self.synonym(module, index)?,
            TypeName::Class(_) => return Err(Problem::Not(name.name.clone(), "a type, but a class").at(name.span)),
            TypeName::Broken(_) => return Err(Error::Reported),
        };
        match scheme.vars.len() {
            _ if !scheme.context.is_empty() => {
                Err(Problem::Not(name.name.clone(), "a type, but a constraint").at(name.span))
            }
            expected if expected > given => {
                Err(Problem::Arity { name: name.name.clone(), what: "arguments", expected, found: given }.at(name.span))
            }
            arity => Ok((scheme, arity)),
        }
    }

    pub(super) fn synonym(&mut self, module: ModuleId, index: usize) -> Res<Scheme> {
        if let Some(known) = self.facts_of(module).synonyms.get(&index) {
            return known.clone();
        }
        let (name, params, body) = self.scope.module(module).synonyms[index];
        self.facts.synonyms.insert(index, Err(Problem::Cyclic(name.name.clone()).at(name.span)));
        let outer = std::mem::take(&mut self.type_variables);
        let vars = self.declare_type_variables(params);
        let converted = match self.is_constraint_synonym(body) {
            true => self.context(std::slice::from_ref(body)).map(|mut context| {
                let sides: Vec<_> = context.equalities.into_iter().flat_map(|(left, right, _)| [left, right]).collect();
                context.classes.extend(self.unknown_constraints(&sides));
                Scheme { vars, context: context.classes, ty: Type::data(UNIT, []) }
            }),
            false => self.convert(body).map(|ty| Scheme { vars, context: Vec::new(), ty }),
        };
        self.type_variables = outer;
        let converted = converted.map_err(|error| {
            self.report(error);
            Error::Reported
        });
        self.facts.synonyms.insert(index, converted.clone());
        converted
    }

    /// Whether the body of a synonym starts with a class.
    fn is_constraint_synonym(&mut self, body: &ast::Type) -> bool {
        match &body.kind {
            TypeKind::App(head, args) if matches!(&head.kind, TypeKind::Con(name) if name.name.starts_with("(,")) => {
                args.iter().any(|arg| self.is_constraint_synonym(arg))
            }
            TypeKind::App(head, _) | TypeKind::Kinded(head, _) => self.is_constraint_synonym(head),
            TypeKind::Con(name) => match self.scope.find(name) {
                Ok(Some(TypeName::Synonym(module, index))) => {
                    self.synonym(module, index).is_ok_and(|it| !it.context.is_empty())
                }
                found => matches!(found, Ok(Some(TypeName::Class(_)))),
            },
            _ => false,
        }
    }

    pub(super) fn context(&mut self, constraints: &[ast::Type]) -> Res<Context> {
        let mut context = Context::default();
        constraints.iter().try_for_each(|constraint| self.constraint(constraint, &mut context))?;
        Ok(context)
    }

    /// One that we cannot see into may say anything of its variables: `c a`, `forall a. Eq (f a)`, `?x :: t`.
    fn constraint(&mut self, ty: &ast::Type, context: &mut Context) -> Res<()> {
        let (head, args) = match &ty.kind {
            TypeKind::App(head, args) => (&**head, &args[..]),
            TypeKind::Wildcard => return Ok(()),
            TypeKind::Kinded(ty, _) => return self.constraint(ty, context),
            TypeKind::Chain(links) if let Node::Infix(operator, left, right) = self.type_tree(links, ty.span)?.node => {
                let (left, right) = (self.convert_tree(&left)?, self.convert_tree(&right)?);
                match operator.name.as_str() {
                    "~" | "~~" => context.equalities.push((left, right, ty.span)),
                    _ => context.classes.extend(self.named_constraint(operator, vec![left, right])?),
                }
                return Ok(());
            }
            _ => (ty, &[][..]),
        };
        match &head.kind {
            TypeKind::Con(name) if name.name.starts_with('(') => {
                args.iter().try_for_each(|arg| self.constraint(arg, context))
            }
            TypeKind::Con(name) => {
                let args = self.convert_all(args)?;
                context.classes.extend(self.named_constraint(name, args)?);
                Ok(())
            }
            _ => {
                let mut mentioned = Vec::new();
                each_part(ty, &[], &mut |part, bound| match &part.kind {
                    TypeKind::Var(var) if !bound.contains(&&var.name) => {
                        mentioned.extend(self.type_variables.get(&var.name).cloned())
                    }
                    _ => {}
                });
                context.classes.extend(self.unknown_constraints(&mentioned));
                Ok(())
            }
        }
    }

    fn named_constraint(&mut self, name: &Ident, args: Vec<Type>) -> Res<Vec<ClassConstraint>> {
        match self.scope.find(name)? {
            Some(TypeName::Synonym(module, index)) => match self.synonym(module, index)? {
                synonym if !synonym.context.is_empty() && synonym.vars.len() == args.len() => {
                    return Ok(substitute(&synonym, &synonym.vars, &args).context);
                }
                _ => return Ok(self.unknown_constraints(&args)),
            },
            Some(TypeName::Data(id)) if self.data(id).approximate => return Ok(self.unknown_constraints(&args)),
            _ => {}
        }
        let unknown = self.unknown_constraints(&args);
        Ok(self.class_constraint(name, args)?.map_or(unknown, |known| vec![known]))
    }

    /// Uses each `a ~ t` to replace the variable `a` of the scheme. Gives the replacements, in order.
    /// Any other equality is a constraint that we cannot see into.
    pub(super) fn eliminate(&self, scheme: &mut Scheme, equalities: Vec<(Type, Type, Span)>) -> Vec<(TyVar, Type)> {
        let mut done: Vec<(TyVar, Type)> = Vec::new();
        for (left, right, _) in equalities {
            let (left, right) = (replace_all(&left, &done), replace_all(&right, &done));
            match orient(&left, &right, &scheme.vars) {
                _ if left == right => {}
                Some((var, image)) => {
                    *scheme = substitute(scheme, std::slice::from_ref(var), std::slice::from_ref(image));
                    done.push((var.clone(), image.clone()));
                }
                None => scheme.context.extend(self.unknown_constraints(&[left, right])),
            }
        }
        done
    }

    /// Nothing for a class that we cannot see.
    pub(super) fn class_constraint(&self, name: &Ident, args: Vec<Type>) -> Res<Option<ClassConstraint>> {
        let class = match self.scope.find(name)? {
            None if self.scope.unknown::<TypeName>(name).is_some() => return Ok(None),
            None => return self.scope.type_name(name).map(|_| None).map_err(Error::from),
            Some(TypeName::Broken(_)) => return Ok(None),
            Some(TypeName::Class(class)) => class,
            Some(_) => return Err(Problem::Not(name.name.clone(), "a class").at(name.span)),
        };
        let (expected, found) = (self.class(class).params.len(), args.len());
        if expected != found {
            return Err(Problem::Arity { name: name.name.clone(), what: "arguments", expected, found }.at(name.span));
        }
        Ok(Some(ClassConstraint { class, args }))
    }
}

/// The constructor that a ticked operator names.
fn without_tick(operator: &Ident) -> Option<Ident> {
    operator.name.strip_prefix('\'').map(|name| Ident { name: name.into(), ..operator.clone() })
}
