//! Patterns.

use super::{Reader, fields, named, spine};
use crate::core::Lit;
use crate::syntax::ast::{Fields, Ident, Pat, PatKind};
use crate::syntax::error::{Problem, Result, SyntaxError};
use crate::syntax::tuple_name;
use tree_sitter::Node;

impl Reader<'_> {
    pub(super) fn pat(&self, node: Node) -> Result<Pat> {
        if node.kind() == "parens" {
            return self.nested(node, || self.pat_in(node, "pattern"));
        }
        match self.nested(node, || self.pat_kind(node)) {
            Err(SyntaxError { problem: Problem::Unsupported(what), span }) => {
                Ok(Pat { kind: PatKind::Unsupported(what), span })
            }
            kind => Ok(Pat { kind: kind?, span: self.span(node) }),
        }
    }

    pub(super) fn pat_in(&self, node: Node, field: &str) -> Result<Pat> {
        self.pat(self.field(node, field)?)
    }

    /// The patterns of a clause or a lambda.
    pub(super) fn pats(&self, node: Node) -> Result<Vec<Pat>> {
        self.each(node.child_by_field_name("patterns").map(named).unwrap_or_default(), Self::pat)
    }

    fn pat_kind(&self, node: Node) -> Result<PatKind> {
        let span = self.span(node);
        let below = || self.pat_in(node, "pattern").map(Box::new);
        Ok(match node.kind() {
            "wildcard" => PatKind::Wildcard,
            "variable" | "constructor" | "qualified" | "prefix_id" | "unit" | "prefix_tuple" => {
                match self.ident(node) {
                    name if name.is_constructor() => PatKind::Con(name, Vec::new()),
                    name => PatKind::Var(name),
                }
            }
            "literal" | "negation" if self.is_opaque_literal(node) || self.text(node).trim().ends_with('#') => {
                PatKind::Opaque(self.text(node).trim().into(), Vec::new())
            }
            "unboxed_sum" => {
                let element = self.field(node, "element")?;
                let before = &self.text(node)[..element.start_byte() - node.start_byte()];
                PatKind::Opaque(
                    format!("(#{} #)", "|".repeat(before.matches('|').count())).into(),
                    vec![self.pat(element)?],
                )
            }
            "unboxed_unit" | "unboxed_tuple" => {
                let mut pats = self.each(named(node), Self::pat)?;
                pats.extend((pats.len() == 1).then_some(Pat { kind: PatKind::Wildcard, span }));
                let tuple = PatKind::Con(Ident::new(tuple_name(pats.len()), span), pats);
                PatKind::Strict(Box::new(Pat { kind: tuple, span }))
            }
            "literal" if self.sign(node).is_none() => PatKind::Lit(self.literal(node)?),
            "negation" | "literal" => {
                PatKind::Lit(match self.literal(node.child_by_field_name("number").unwrap_or(node))? {
                    Lit::Int(value) => Lit::Int(-value),
                    Lit::Real(value) => Lit::Real(-value),
                    _ => return Err(self.unsupported(node)),
                })
            }
            "apply" => {
                let (head, args) = spine(node, "function");
                if let Some(binder) = args.iter().find(|arg| arg.kind() == "type_binder") {
                    return Err(self.unsupported(*binder));
                }
                match self.pat(head)?.kind {
                    PatKind::Con(name, first) if first.is_empty() => PatKind::Con(name, self.each(args, Self::pat)?),
                    _ => return Err(Problem::Invalid("only a constructor takes arguments in a pattern").at(span)),
                }
            }
            "infix" => PatKind::Chain(self.chain(node, false, Self::pat)?),
            "tuple" | "list" => match (node.kind(), self.each(named(node), Self::pat)?) {
                ("tuple", pats) => PatKind::Con(Ident::new(tuple_name(pats.len()), span), pats),
                (_, pats) if pats.is_empty() => PatKind::Con(Ident::new("[]", span), pats),
                (_, pats) => PatKind::List(pats),
            },
            "record" => {
                let pun = |name: Ident| Pat { span: name.span, kind: PatKind::Var(name) };
                PatKind::Record(
                    self.ident(self.field(node, "constructor")?),
                    self.record(node, "pattern", Self::pat, pun)?,
                )
            }
            "as" => PatKind::As(self.ident(self.field(node, "bind")?), below()?),
            "irrefutable" => PatKind::Lazy(below()?),
            "strict" => PatKind::Strict(below()?),
            "view_pattern" => PatKind::View(self.boxed(node, "expression")?, below()?),
            "signature" => PatKind::Typed(below()?, self.type_in(node, "type")?),
            _ => return Err(self.unsupported(node)),
        })
    }

    /// The braces of a record pattern or expression, whose fields hold a `value`.
    pub(super) fn record<T>(
        &self,
        node: Node,
        value: &str,
        read: impl Fn(&Self, Node) -> Result<T>,
        pun: impl Fn(Ident) -> T,
    ) -> Result<Fields<T>> {
        let mut record = Fields { fields: Vec::new(), wildcard: false };
        for field in fields(node, "field") {
            match field.child_by_field_name("field") {
                None => record.wildcard = true,
                Some(path) if path.kind() == "field_path" => return Err(self.unsupported(path)),
                Some(name) => {
                    let name = self.ident(name);
                    let value = match field.child_by_field_name(value) {
                        Some(value) => read(self, value)?,
                        None => pun(Ident::new(name.name.clone(), name.span)),
                    };
                    record.fields.push((name, value));
                }
            }
        }
        Ok(record)
    }
}
