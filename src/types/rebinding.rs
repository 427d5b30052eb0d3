//! Syntax that extensions give another meaning: `RebindableSyntax` and `OverloadedLists`.

use super::checker::Checker;
use super::error::Res;
use crate::core::*;
use crate::resolve::{self, LIST};
use crate::source::Span;
use crate::syntax::ast::Ident;

impl Checker<'_> {
    /// The function that syntax stands for: the library's or, with `RebindableSyntax`, the one in scope.
    pub(super) fn use_library(&mut self, name: &'static str, span: Span) -> Res<Expr> {
        if self.has_extension("RebindableSyntax") {
            return self.variable(&Ident::new(name, span));
        }
        self.use_standard(name, span)
    }

    /// The library's function, whatever is in scope.
    pub(super) fn use_standard(&mut self, name: &'static str, span: Span) -> Res<Expr> {
        let missing = || resolve::Problem::NotInScope("library function", name.into()).at(span);
        self.use_value(self.scope.library(name).ok_or_else(missing)?, span)
    }

    /// Whether `RebindableSyntax` gives a function that syntax stands for another meaning than the standard one.
    pub(super) fn is_rebound(&self, name: &str) -> bool {
        let ident = || Ident::new(name, Span::default());
        let is_other = || match self.scope.value(&ident()) {
            Ok(value) => self.scope.library(name) != Some(value),
            Err(_) => self.scope.likely_unknown::<resolve::Value>(&ident()).is_some(),
        };
        self.has_extension("RebindableSyntax")
            && !self.spec.lax
            && (self.variables.get(&name.into()).is_some() || is_other())
    }

    pub(super) fn rebinds_numbers(&self) -> bool {
        ["fromInteger", "fromRational", "negate"].iter().any(|name| self.is_rebound(name))
    }

    /// `fromInteger 1`, `fromRational 0.5`, and in a pattern `negate (fromInteger 1)`.
    pub(super) fn rebound_number(&mut self, literal: Lit, expected: &Type, span: Span) -> Res<Expr> {
        let positive = match &literal {
            Lit::Int(value) if *value < 0.into() => Some(Lit::Int(-value)),
            Lit::Real(value) if *value.numer() < 0.into() => Some(Lit::Real(-value)),
            _ => None,
        };
        if let Some(positive) = positive {
            let head = self.use_library("negate", span)?;
            return self
                .call(head, 1, expected, span, &mut |this, _, ty| this.rebound_number(positive.clone(), ty, span));
        }
        let (function, ty) = match literal {
            Lit::Int(_) => ("fromInteger", self.basic("Integer")),
            _ => ("fromRational", self.basic("Ratio").applied(&[self.basic("Integer")])),
        };
        let (head, value) = (self.use_library(function, span)?, Expr { kind: ExprKind::Lit(literal), ty, span });
        self.call(head, 1, expected, span, &mut |this, _, ty| this.coerce(value.clone(), ty))
    }

    /// Whether list syntax at this type may stand for something other than a list.
    pub(super) fn overloads_lists(&self, ty: &Type) -> bool {
        let is_list = || self.table.head(ty).as_data().is_some_and(|(id, _)| id == LIST);
        self.has_extension("OverloadedLists")
            && !self.spec.lax
            && (self.has_extension("RebindableSyntax") || !is_list())
    }

    /// A list as it is written, or an unknown function of it.
    pub(super) fn overloaded_list(
        &mut self,
        expected: &Type,
        span: Span,
        build: impl FnOnce(&mut Self, &Type) -> Res<Expr>,
    ) -> Res<Expr> {
        if !self.overloads_lists(expected) {
            return build(self, expected);
        }
        self.doubt(Trust::Value("this overloaded list"), span);
        let (head, mut build) = (self.unknown_value(span), Some(build));
        self.call(head, 1, expected, span, &mut |this, _, ty| {
            build.take().ok_or(super::error::Error::Reported)?(this, ty)
        })
    }
}
