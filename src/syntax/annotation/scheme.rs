//! Quantifiers, bounds and contexts.

use super::ast::{Constraint, Forall, PredicateVar, RType, RTypeKind};
use super::cursor::Parser;
use super::rtype::Named;
use crate::syntax::ast::Ident;
use crate::syntax::error::{Problem, Result};

impl Parser<'_> {
    pub fn rtype(&mut self) -> Result<RType> {
        Ok(self.named_type(None)?.1)
    }

    pub fn named_type(&mut self, outer: Option<&Ident>) -> Result<Named> {
        self.nested(|p| {
            let start = p.here;
            let (mut vars, mut predicates, mut constraints, mut context) = (vec![], vec![], vec![], vec![]);
            let (binder, body) = loop {
                if p.eat("forall") {
                    vars.extend(p.type_params()?);
                    predicates.extend(p.predicate_vars()?);
                    vars.extend(p.type_params()?);
                    p.expect(".")?;
                } else if p.at_constraint() {
                    constraints.push(p.constraint()?);
                    p.eat("=>");
                } else {
                    let named = p.arrows(outer)?;
                    if !p.eat("=>") {
                        break named;
                    }
                    match named.1.kind {
                        RTypeKind::Tuple(classes, _) => context.extend(classes.into_iter().map(|class| class.1)),
                        RTypeKind::App(unit, ..) if unit.name == "()" => {}
                        _ => context.push(named.1),
                    }
                }
            };
            if vars.is_empty() && predicates.is_empty() && constraints.is_empty() && context.is_empty() {
                return Ok((binder, body));
            }
            // A context is not checked, so a refinement in its place would be lost.
            if let Some(refined) = context.iter().find(|item| matches!(item.kind, RTypeKind::Refined(..))) {
                return Err(Problem::Invalid("only classes stand before `=>`; an argument needs `->`").at(refined.span));
            }
            let body = match body.kind {
                RTypeKind::Forall(inner) => {
                    vars.extend(inner.vars);
                    predicates.extend(inner.predicates);
                    constraints.extend(inner.constraints);
                    context.extend(inner.context);
                    inner.body
                }
                _ => body,
            };
            let forall = Forall { vars, predicates, constraints, context, body };
            Ok((binder, p.typed(start, RTypeKind::Forall(Box::new(forall)))))
        })
    }

    /// Variables, with or without kinds.
    pub fn type_params(&mut self) -> Result<Vec<Ident>> {
        let mut params = Vec::new();
        loop {
            if self.at_word() && (self.here.column > self.margin || !self.at_boundary()) {
                params.push(self.take());
            } else if self.ahead(|p| p.eat("(") && p.binder().is_some()) {
                params.push(self.within("(", ")", |p| {
                    let name = p.word()?;
                    p.skip_kind();
                    Ok(name)
                })?);
            } else {
                return Ok(params);
            }
        }
    }

    /// Passes `:: kind`, which says nothing about refinements.
    pub fn skip_kind(&mut self) {
        let mut depth = 0;
        while !self.at_end() && (depth > 0 || !matches!(self.peek(), ")" | "where" | "=")) {
            depth += i32::from(self.peek() == "(") - i32::from(self.peek() == ")");
            self.skip();
        }
    }

    /// `<p :: a -> Bool, ..>`, if it is next.
    pub fn predicate_vars(&mut self) -> Result<Vec<PredicateVar>> {
        if self.peek() != "<" {
            return Ok(Vec::new());
        }
        self.within("<", ">", |p| p.commas(Self::predicate_var))
    }

    pub fn predicate_var(&mut self) -> Result<PredicateVar> {
        let name = self.binder().ok_or_else(|| self.expected("an abstract refinement, as in `p :: a -> Bool`"))?;
        let (mut args, mut ty) = (Vec::new(), self.rtype()?);
        while let RTypeKind::Fun(_, arg, result) = ty.kind {
            args.push(*arg);
            ty = *result;
        }
        if args.is_empty() { Err(self.expected("`->`")) } else { Ok(PredicateVar { name, args }) }
    }

    fn at_constraint(&mut self) -> bool {
        // `{v:t | a <: b}` is a refinement that uses an operator of that name.
        self.peek() == "{"
            && self.first_inside(&["<:"]).is_some()
            && (self.first_inside(&["|", "<:"]) == Some("<:") || self.ahead(|p| p.eat("{") && p.environment().is_ok()))
    }

    /// `x :: t, y :: u |-`.
    fn environment(&mut self) -> Result<Vec<(Ident, RType)>> {
        self.attempt(|p| {
            let binding = |p: &mut Self| {
                let name = p.binder().ok_or_else(|| p.expected("a binder"))?;
                let ty = p.named_type(Some(&name))?.1;
                Ok((name, ty))
            };
            let binders = if p.peek() == "|-" { Vec::new() } else { p.commas(binding)? };
            p.expect("|-")?;
            Ok(binders)
        })
    }

    fn constraint(&mut self) -> Result<Constraint> {
        let start = self.here;
        let (binders, sub, sup) = self.within("{", "}", |p| {
            let binders = p.environment().unwrap_or_default();
            let sub = p.rtype()?;
            p.expect("<:")?;
            Ok((binders, sub, p.rtype()?))
        })?;
        Ok(Constraint { binders, sub, sup, span: self.span_from(start) })
    }
}
