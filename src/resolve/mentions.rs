//! The names that an annotation mentions.

use super::binders::each_pattern;
use crate::source::Name;
use crate::syntax::annotation::ast::{PredicateArg, RType, RTypeKind, Signature, Term, TermKind};
use crate::syntax::ast::{Ident, Link, PatKind};

/// Scopes are not told apart: a name that is bound anywhere counts as bound everywhere.
#[derive(Default)]
pub struct Mentions {
    used: Vec<Name>,
    bound: Vec<Name>,
}

impl Mentions {
    pub fn of_type(ty: &RType) -> Self {
        let mut mentions = Mentions::default();
        mentions.ty(ty);
        mentions
    }

    pub fn of_term(term: &Term) -> Self {
        let mut mentions = Mentions::default();
        mentions.term(term);
        mentions
    }

    pub fn of_signature(signature: &Signature) -> Self {
        let mut mentions = Mentions::of_type(&signature.ty);
        signature.metric.iter().flatten().for_each(|term| mentions.term(term));
        mentions
    }

    pub fn uses(&self, name: &Name) -> bool {
        self.used.contains(name)
    }

    pub fn free(self) -> impl Iterator<Item = Name> {
        self.used.into_iter().filter(move |name| !self.bound.contains(name))
    }

    fn bind<'i>(&mut self, names: impl IntoIterator<Item = &'i Ident>) {
        self.bound.extend(names.into_iter().map(|ident| ident.name.clone()));
    }

    fn chain<T>(&mut self, links: &[Link<T>], operand: fn(&mut Self, &T)) {
        for link in links {
            match link {
                Link::Operand(inner) => operand(self, inner),
                Link::Operator(operator) => self.used.push(operator.name.clone()),
                Link::Minus(_) => {}
            }
        }
    }

    fn ty(&mut self, ty: &RType) {
        match &ty.kind {
            RTypeKind::Hole => {}
            RTypeKind::App(head, args, predicates) => {
                self.used.push(head.name.clone());
                args.iter().for_each(|arg| self.ty(arg));
                self.predicates(predicates);
            }
            RTypeKind::Tuple(fields, predicates) => {
                self.bind(fields.iter().flat_map(|field| &field.0));
                fields.iter().for_each(|field| self.ty(&field.1));
                self.predicates(predicates);
            }
            RTypeKind::Fun(binder, arg, result) => {
                self.bind(binder);
                self.ty(arg);
                self.ty(result);
            }
            RTypeKind::Refined(binder, base, term) => {
                self.bind([binder]);
                self.ty(base);
                term.iter().for_each(|term| self.term(term));
            }
            RTypeKind::Prop(term) | RTypeKind::Value(term) => self.term(term),
            RTypeKind::Abstract(base, predicates) => {
                self.ty(base);
                self.predicates(predicates);
            }
            RTypeKind::Chain(links) => self.chain(links, Self::ty),
            RTypeKind::Forall(forall) => {
                self.bind(forall.predicates.iter().map(|predicate| &predicate.name));
                for constraint in &forall.constraints {
                    self.bind(constraint.binders.iter().map(|binder| &binder.0));
                    let binders = constraint.binders.iter().map(|binder| &binder.1);
                    binders.chain([&constraint.sub, &constraint.sup]).for_each(|ty| self.ty(ty));
                }
                self.ty(&forall.body);
            }
        }
    }

    fn predicates(&mut self, predicates: &[PredicateArg]) {
        for predicate in predicates {
            match predicate {
                PredicateArg::Vars(vars) => vars.iter().flat_map(|var| &var.1).for_each(|term| self.term(term)),
                PredicateArg::Lambda(params, body) => {
                    self.bind(params);
                    self.term(body);
                }
                PredicateArg::Type(params, body) => {
                    self.bind(params);
                    self.ty(body);
                }
            }
        }
    }

    fn term(&mut self, term: &Term) {
        match &term.kind {
            TermKind::Name(ident) | TermKind::Local(_, ident) => self.used.push(ident.name.clone()),
            TermKind::Bool(_) | TermKind::Lit(_) => {}
            TermKind::App(head, args) => std::iter::once(&**head).chain(args).for_each(|term| self.term(term)),
            TermKind::Prim(_, args) => args.iter().for_each(|term| self.term(term)),
            TermKind::Chain(links) => self.chain(links, Self::term),
            TermKind::If(test, yes, no) => [test, yes, no].into_iter().for_each(|term| self.term(term)),
            TermKind::Lambda(param, _, body) => {
                self.bind([param]);
                self.term(body);
            }
            TermKind::Let(name, value, body) => {
                self.bind([name]);
                self.term(value);
                self.term(body);
            }
            TermKind::Case(scrutinee, alternatives) => {
                self.term(scrutinee);
                for (pat, arms) in alternatives {
                    each_pattern(pat, &mut |part| {
                        if let PatKind::Var(name) = &part.kind {
                            self.bind([name]);
                        }
                    });
                    arms.iter().flat_map(|(guard, value)| guard.iter().chain([value])).for_each(|term| self.term(term));
                }
            }
            TermKind::Typed(inner, _) => self.term(inner),
        }
    }
}
