//! Instances, and the default methods of classes.

use super::checker::Checker;
use super::constraints::Rule;
use super::error::{Problem, Res};
use super::substitution::{substitute, types_of};
use crate::core::*;
use crate::resolve::{Binder, Source, TypeName, binders};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, DeclKind, Ident, Strategy};
use std::sync::Arc;

/// The code of a method, in an instance or as a default, with the type variables that are in scope in it.
pub(super) struct Implementation<'a> {
    pub id: GlobalId,
    pub binder: Binder<'a>,
    pub scoped: Vec<TyVar>,
}

impl<'a> Checker<'a> {
    /// Declares default methods and instances, and gives the code that is left to check.
    pub(super) fn declare_instances(&mut self) -> Vec<Implementation<'a>> {
        let (here, mut code) = (self.scope.here, Vec::new());
        for (index, class) in here.classes.iter().enumerate() {
            let id = ClassId(self.id(), index as u32);
            let (defaults, strays) = self.method_binders(id, &class.decls);
            self.report_strays(id, strays);
            for (method, binder) in defaults {
                let Ok(mut scheme) = self.scheme_of(method) else { continue };
                scheme.context.extend(self.default_context(class, &binder.name, &scheme));
                let implements = Implements { method, types: types_of(&scheme.vars) };
                let implementation = self.add_implementation(binder.name.span, scheme, implements);
                if let Def::Method { default, .. } = &mut self.global_mut(method).def {
                    *default = Some(implementation);
                }
                code.push(Implementation { id: implementation, binder, scoped: self.class(id).params.clone() });
            }
        }
        for (index, data) in here.datas.iter().enumerate() {
            for class in data.decl.iter().flat_map(|decl| &decl.deriving) {
                self.derive(DataId(self.id(), index as u32), class).unwrap_or_else(|error| self.report(error));
            }
        }
        for decl in &here.source.ast.decls {
            let DeclKind::Instance(instance) = &decl.kind else { continue };
            if let Err(error) = self.scoped(|this| this.instance(instance, decl.span, &mut code)) {
                if let Ok(TypeName::Class(class)) = self.scope.type_name(&instance.class) {
                    self.facts.doubtful.insert(class);
                }
                self.report(error);
            }
        }
        code
    }

    /// What the `default` signature of a method adds. It may name variables that only its equalities determine.
    fn default_context(&mut self, class: &ast::Class, method: &Ident, scheme: &Scheme) -> Vec<ClassConstraint> {
        let signature = class.decls.iter().find_map(|decl| match &decl.kind {
            DeclKind::DefaultSignature(names, ty) if names.iter().any(|name| name.name == method.name) => Some(ty),
            _ => None,
        });
        let Some(written) = signature else { return Vec::new() };
        let params = &scheme.vars[..class.params.len()];
        let default = self.scoped(|this| {
            this.bind_type_variables(params);
            this.signature(written)
        });
        let matched = default.ok().and_then(|default| {
            let types =
                match_types(&default.vars, std::slice::from_ref(&default.ty), std::slice::from_ref(&scheme.ty))?;
            let is_determined = types.iter().all(|ty| !default.vars.iter().any(|var| ty.mentions(var)));
            is_determined.then(|| substitute(&default, &default.vars, &types).context)
        });
        matched.unwrap_or_else(|| self.unknown_constraints(&types_of(&scheme.vars)))
    }

    /// The code of each method, and that of names that are none.
    fn method_binders(
        &mut self,
        class: ClassId,
        decls: &'a [ast::Decl],
    ) -> (Vec<(GlobalId, Binder<'a>)>, Vec<Binder<'a>>) {
        let (mut found, mut strays) = (Vec::new(), Vec::new());
        for binder in self.instance_binders(decls) {
            match self.method_named(class, &binder.name) {
                Some(method) => found.push((method, binder)),
                None => strays.push(binder),
            }
        }
        (found, strays)
    }

    fn instance_binders(&mut self, decls: &'a [ast::Decl]) -> Vec<Binder<'a>> {
        let mut block = binders(self.scope, decls);
        block.errors.into_iter().for_each(|error| self.report(error.into()));
        for whole in block.binders.extract_if(.., |binder| matches!(binder.source, Source::Whole(..))) {
            self.report(Problem::Unsupported("a pattern binding of methods").at(whole.name.span));
        }
        let parts = block.binders.iter_mut().filter(|binder| matches!(binder.source, Source::Part(..)));
        parts.for_each(|binder| binder.source = Source::Broken);
        block.binders
    }

    fn report_strays(&mut self, class: ClassId, strays: Vec<Binder>) {
        for Binder { name, .. } in strays.into_iter().filter(|binder| matches!(binder.source, Source::Clauses(_))) {
            self.report(Problem::Lacks(self.class(class).name.clone(), "method", name.name).at(name.span));
        }
    }

    pub(super) fn method_named(&self, class: ClassId, name: &Ident) -> Option<GlobalId> {
        self.class(class).methods.iter().copied().find(|&method| self.global(method).name == name.name)
    }

    fn add_implementation(&mut self, span: Span, scheme: Scheme, implements: Implements) -> GlobalId {
        let id = self.add_global(self.global(implements.method).name.clone(), span, scheme, Def::Opaque);
        self.global_mut(id).marks.implements = Some(implements);
        id
    }

    /// A global, as yet without code, for a method in an instance.
    pub(super) fn implement(&mut self, instance: &mut Instance, method: GlobalId, span: Span) -> Res<GlobalId> {
        let general = self.scheme_of(method)?;
        let specialised = substitute(&general, &general.vars[..instance.head.len()], &instance.head);
        let specialised = self.rename(&specialised);
        let types = [instance.head.clone(), types_of(&specialised.vars)].concat();
        let context = [&instance.context, &specialised.context[1..]].concat();
        let scheme = Scheme { vars: [&instance.vars[..], &specialised.vars].concat(), context, ty: specialised.ty };
        let id = self.add_implementation(span, scheme, Implements { method, types });
        instance.methods.push((method, id));
        Ok(id)
    }

    fn instance(&mut self, written: &'a ast::Instance, span: Span, code: &mut Vec<Implementation<'a>>) -> Res<()> {
        let vars = self.quantify(written.args.iter().chain(&written.context));
        let (context, head) = (self.context(&written.context)?, self.convert_all(&written.args)?);
        let Some(ClassConstraint { class, .. }) = self.class_constraint(&written.class, head.clone())? else {
            let context = [context.classes, self.unknown_constraints(&head)].concat();
            let methods = self.instance_binders(&written.decls);
            code.extend(self.unknown_methods(&written.class, methods, &vars, &context));
            return Ok(());
        };
        let equalities = context.equalities.iter().map(|(left, right, _)| (left.clone(), right.clone())).collect();
        let rule = Rule {
            class,
            vars: vars.clone(),
            head: head.clone(),
            context: context.classes.clone(),
            equalities,
            is_derived: false,
        };
        let mut whole = Scheme { vars, context: context.classes, ty: Type::App(Head::Fun, head.into()) };
        self.eliminate(&mut whole, context.equalities);
        let head = if let Type::App(_, head) = &whole.ty { head.to_vec() } else { Vec::new() };

        let mut instance = Instance {
            class,
            vars: whole.vars,
            context: whole.context,
            head,
            builtin: false,
            methods: Vec::new(),
            span,
        };
        self.add_rule(rule, written.class.span)?;
        let (methods, strays) = self.method_binders(class, &written.decls);
        if self.scope.is_library(class.0) && !self.scope.here.source.library {
            code.extend(self.unknown_methods(&written.class, strays, &instance.vars, &instance.context));
        } else {
            self.report_strays(class, strays);
        }
        for (method, binder) in methods {
            if let Ok(id) = self.implement(&mut instance, method, binder.name.span) {
                code.push(Implementation { id, binder, scoped: instance.vars.clone() });
            }
        }
        self.add_instance(instance, written.derived, written.class.span)
    }

    /// Methods that we cannot see are functions that anybody may call, of types to be inferred.
    fn unknown_methods(
        &mut self,
        class: &Ident,
        methods: Vec<Binder<'a>>,
        vars: &[TyVar],
        context: &[ClassConstraint],
    ) -> Vec<Implementation<'a>> {
        let unknown = self.scope.unknown::<TypeName>(class).filter(|_| self.scope.type_name(class).is_err());
        let class = unknown.map_or_else(|| format!("`{class}`"), |it| format!("`{class}` from {}", it.candidates()));
        let declare = |binder: Binder<'a>| {
            let ty = self.scoped(|this| {
                this.table.level += 1;
                this.table.fresh()
            });
            let (Ident { name, span, .. }, scheme) =
                (binder.name.clone(), Scheme { vars: vars.to_vec(), context: context.to_vec(), ty });
            let id = self.add_global(name.clone(), span, scheme, Def::Opaque);
            self.global_mut(id).marks.doubts.push((Trust::Method(name, class.clone()), span));
            Implementation { id, binder, scoped: vars.to_vec() }
        };
        methods.into_iter().map(declare).collect()
    }

    /// Gives code to the methods that an instance lacks. Only the standard classes have a known derived meaning.
    pub(super) fn add_instance(&mut self, mut instance: Instance, strategy: Option<Strategy>, span: Span) -> Res<()> {
        let class = self.class(instance.class);
        // A newtype's `Eq` and `Ord` are the same by either strategy.
        let is_stock =
            strategy == Some(Strategy::Stock) || strategy == Some(Strategy::Newtype) && class.role == Role::Comparison;
        let derived = is_stock || self.scope.here.source.library && strategy.is_some();
        let declared = |id: DataId| self.scope.module(id.0).datas.get(id.1 as usize).and_then(|data| data.decl);
        let is_newtype = |(id, _)| declared(id).is_some_and(|data| data.newtype || data.family.is_some());
        let inherits = match strategy {
            Some(Strategy::Stock) => {
                instance.head.last().and_then(Type::as_data).is_some_and(is_newtype)
                    && !self.has_extension("DeriveAnyClass")
            }
            Some(Strategy::Newtype | Strategy::Via) => true,
            Some(Strategy::Anyclass) | None => false,
        };
        instance.builtin = match derived {
            true => self.is_derivable(instance.class) || self.scope.here.source.library,
            false => self.scope.here.source.library && instance.methods.is_empty(),
        };
        let methods = class.methods.clone();
        if derived && instance.builtin {
            self.derive_methods(&mut instance, span);
        }
        let defined: Vec<Name> = instance.methods.iter().map(|(method, _)| self.global(*method).name.clone()).collect();
        for method in methods {
            let Global { name, def, marks, .. } = self.global(method);
            // Defaults that are defined by each other loop, unless the instance defines one of them.
            let is_met = |choice: &Vec<Name>| !choice.contains(name) || choice.iter().any(|it| defined.contains(it));
            let has_default = marks.optional && self.scope.module(method.0).source.ast.minimal.iter().all(is_met);
            let required = inherits || matches!(def, Def::Method { default: None, .. }) && !has_default;
            // What an instance of the library lacks has been pruned, or is known only by its type.
            if required
                && !instance.builtin
                && !self.scope.here.source.library
                && instance.methods.iter().all(|defined| defined.0 != method)
            {
                let id = self.implement(&mut instance, method, span)?;
                let global = self.global_mut(id);
                // What a newtype inherits is not checked against its refinements, so using it is an assumption.
                global.marks.assumed = inherits;
                if !inherits {
                    global.def =
                        Def::Body(Expr { kind: ExprKind::Crash(Crash::Method), ty: global.scheme.ty.clone(), span });
                }
            }
        }
        self.module.instances.push(instance);
        Ok(())
    }

    pub(super) fn add_rule(&mut self, rule: Rule, span: Span) -> Res<()> {
        let same = |other: &Arc<Rule>| other.matches(&rule.head).is_some() && rule.matches(&other.head).is_some();
        // Two types of other packages may be one to us.
        let is_exact = !rule.head.iter().any(|ty| self.mentions_approximate(ty));
        if is_exact && self.rules.get(&rule.class).is_some_and(|rules| rules.iter().any(same)) {
            let head = self.show_constraint(&ClassConstraint { class: rule.class, args: rule.head });
            return Err(crate::resolve::Problem::Duplicate(format!("instance {head}").into()).at(span).into());
        }
        let rule = Arc::new(rule);
        self.rules.entry(rule.class).or_default().push(rule.clone());
        self.facts.rules.push(rule);
        Ok(())
    }
}
