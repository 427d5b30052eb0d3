//! Declarations and blocks of them.

use super::{Reader, fields, named};
use crate::syntax::ast::{Assoc, Class, Clause, Decl, DeclKind, Fixity, Ident, Instance, Pat, PatKind};
use crate::syntax::error::{Problem, Result};
use tree_sitter::Node;

/// Joins adjacent clauses of one function.
pub fn group_clauses(decls: impl IntoIterator<Item = Decl>) -> Vec<Decl> {
    let mut grouped: Vec<Decl> = Vec::new();
    for decl in decls {
        match (grouped.last_mut(), decl) {
            (
                Some(Decl { kind: DeclKind::Function(name, clauses), span }),
                Decl { kind: DeclKind::Function(next, more), span: end },
            ) if name.name == next.name && !(clauses[0].pats.is_empty() && more[0].pats.is_empty()) => {
                clauses.extend(more);
                *span = span.to(end);
            }
            (_, decl) => grouped.push(decl),
        }
    }
    grouped
}

impl Reader<'_> {
    /// The declarations in a field of `node`, which may be absent.
    pub(super) fn block(&self, node: Node, field: &str) -> Result<Vec<Decl>> {
        let decls = node.child_by_field_name(field).map(named).unwrap_or_default();
        Ok(group_clauses(self.nested(node, || self.each(decls, Self::decl))?.into_iter().flatten()))
    }

    /// Kind signatures and roles say nothing about values, and give no declaration.
    pub(super) fn decl(&self, node: Node) -> Result<Option<Decl>> {
        let span = self.span(node);
        let function = |name, pats| Ok(DeclKind::Function(name, vec![Clause { pats, rhs: self.rhs(node)?, span }]));
        let kind = match node.kind() {
            "kind_signature" | "role_annotation" => return Ok(None),
            "signature" => DeclKind::Signature(self.names(node), self.type_in(node, "type")?),
            "function" => self.function_head(node).and_then(|(name, pats)| function(name, pats))?,
            "bind" => match self.pat(self.inner(node)?)? {
                Pat { kind: PatKind::Var(name), .. } => function(name, Vec::new())?,
                pat => DeclKind::Pattern(pat, self.rhs(node)?),
            },
            "fixity" => self.fixity(node)?,
            "data_type" | "newtype" | "data_family" => DeclKind::Data(self.data(node)?),
            "data_instance" => self.data_instance(self.inner(node)?)?,
            "type_synonym" | "type_synomym" => {
                let (name, params) = self.type_head(node)?;
                DeclKind::Synonym(name, params, self.type_in(node, "type")?)
            }
            "class" => {
                let (name, params) = self.type_head(node)?;
                DeclKind::Class(Class {
                    context: self.context(node)?,
                    name,
                    params,
                    decls: self.block(node, "declarations")?,
                })
            }
            "instance" | "deriving_instance" => {
                if let Some(via) = node.child_by_field_name("via") {
                    return Err(self.unsupported(via));
                }
                let (class, args) = self.head(node)?;
                DeclKind::Instance(Instance {
                    context: self.context(node)?,
                    class: self.derived(node, class)?,
                    args: self.each(args, Self::ty)?,
                    derived: node.kind() == "deriving_instance",
                    decls: self.block(node, "declarations")?,
                })
            }
            "default_types" => DeclKind::Default(self.each(fields(node, "type"), Self::ty)?),
            "foreign_import" => {
                let signature = self.field(node, "signature")?;
                DeclKind::Foreign(self.ident(self.field(signature, "name")?), self.type_in(signature, "type")?)
            }
            "top_splice" if self.text(node).starts_with(['$', '[']) => return Err(self.unsupported(self.inner(node)?)),
            "top_splice" => {
                return Err(Problem::Invalid("expected a declaration, found an expression without `=`").at(span));
            }
            _ => return Err(self.unsupported(node)),
        };
        Ok(Some(Decl { kind, span }))
    }

    /// The names before a `::`.
    pub(super) fn names(&self, node: Node) -> Vec<Ident> {
        let names = fields(node.child_by_field_name("names").unwrap_or(node), "name");
        names.into_iter().map(|name| self.ident(name)).collect()
    }

    fn function_head(&self, node: Node) -> Result<(Ident, Vec<Pat>)> {
        let first = self.inner(node)?;
        let (name, mut pats) = match first.kind() {
            "function_head_parens" => self.nested(first, || self.function_head(first))?,
            "infix" => {
                let operands = vec![self.pat_in(first, "left_operand")?, self.pat_in(first, "right_operand")?];
                (self.ident(fields(first, "operator").pop().ok_or_else(|| self.unsupported(first))?), operands)
            }
            _ => (self.ident(first), Vec::new()),
        };
        pats.extend(self.pats(node)?);
        Ok((name, pats))
    }

    fn fixity(&self, node: Node) -> Result<DeclKind> {
        let assoc = match self.text(self.field(node, "associativity")?) {
            "infixl" => Assoc::Left,
            "infixr" => Assoc::Right,
            _ => Assoc::None,
        };
        let precedence = node.child_by_field_name("precedence").map_or(Ok(9), |level| self.text(level).parse());
        let Ok(precedence @ 0..=9) = precedence else {
            return Err(Problem::Invalid("a precedence must be between 0 and 9").at(self.span(node)));
        };
        let operators = named(node).into_iter().filter(|child| child.kind() != "integer");
        Ok(DeclKind::Fixity(Fixity { assoc, precedence }, operators.map(|operator| self.ident(operator)).collect()))
    }

    /// The name and the arguments at the head of a type, class or instance declaration.
    pub(super) fn head<'t>(&self, node: Node<'t>) -> Result<(Ident, Vec<Node<'t>>)> {
        let wrapped = || named(node).into_iter().find(|child| matches!(child.kind(), "parens" | "infix"));
        let (name, mut args) = match node.child_by_field_name("name").or_else(wrapped) {
            Some(inner) if inner.kind() == "parens" => self.head(inner)?,
            Some(inner) if inner.kind() == "infix" => {
                let operands = vec![self.inner(inner)?, named(inner).pop().unwrap_or(inner)];
                (self.ident(fields(inner, "operator").pop().ok_or_else(|| self.unsupported(inner))?), operands)
            }
            Some(name) => (self.ident(name), Vec::new()),
            None => return Err(self.unsupported(node)),
        };
        args.extend(node.child_by_field_name("patterns").map(named).unwrap_or_default());
        Ok((name, args))
    }

    pub(super) fn type_head(&self, node: Node) -> Result<(Ident, Vec<Ident>)> {
        let (name, params) = self.head(node)?;
        Ok((name, self.each(params, Self::type_param)?))
    }
}
