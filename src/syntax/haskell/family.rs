//! Type families and their equations.

use super::{Reader, holds, named};
use crate::source::Span;
use crate::syntax::ast::{Data, Decl, DeclKind, Equation, Family};
use crate::syntax::error::Result;
use tree_sitter::Node;

impl Reader<'_> {
    /// The family, and then the equations of a closed one.
    pub(super) fn type_family(&self, node: Node) -> Result<Vec<Decl>> {
        let ((name, params), span) = (self.type_head(node)?, self.span(node));
        let closed = node.child_by_field_name("closed_family");
        let family = Data {
            name,
            params,
            constructors: Vec::new(),
            deriving: Vec::new(),
            newtype: false,
            family: Some(if closed.is_some() { Family::ClosedType } else { Family::OpenType }),
            has_kind_variables: self.has_kind_variables(node)?,
        };
        let equation = |reader: &Self, node: Node| {
            let span = Span { start: span.start, ..reader.span(node) };
            Ok(Decl { kind: DeclKind::Equation(reader.equation(node)?), span })
        };
        let equations = self.each(closed.map(named).unwrap_or_default(), equation)?;
        Ok([Decl { kind: DeclKind::Data(family), span }].into_iter().chain(equations).collect())
    }

    pub(super) fn equation(&self, node: Node) -> Result<Equation> {
        let (family, mut args) = self.head(node)?;
        let is_kind = |part: Node| matches!(part.kind(), "kind_application" | "signature");
        let is_kinded = args.iter().any(|arg| holds(*arg, &is_kind));
        args.retain(|arg| arg.kind() != "kind_application");
        let value = self.ty(named(node).pop().unwrap_or(node))?;
        Ok(Equation { family, args: self.each(args, Self::ty)?, value, is_kinded })
    }
}
