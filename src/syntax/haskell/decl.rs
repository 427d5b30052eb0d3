//! Declarations and blocks of them.

use super::{Reader, fields, holds, named};
use crate::source::Span;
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

/// Takes the families and their equations out of a block. They start where it does, so that all stay in order of position.
fn hoist(decls: &mut Vec<Decl>, block: Span) -> Vec<Decl> {
    let about_types = decls.extract_if(.., |decl| matches!(decl.kind, DeclKind::Data(_) | DeclKind::Equation(_)));
    about_types.map(|decl| Decl { span: Span { start: block.start, ..decl.span }, ..decl }).collect()
}

impl Reader<'_> {
    /// The declarations in a field of `node`, which may be absent.
    pub(super) fn block(&self, node: Node, field: &str) -> Result<Vec<Decl>> {
        let decls = node.child_by_field_name(field).map(named).unwrap_or_default();
        Ok(group_clauses(self.nested(node, || self.each(decls, Self::decl))?.into_iter().flatten()))
    }

    /// Kind signatures and roles say nothing about values, and give no declaration. Some others give several.
    pub(super) fn decl(&self, node: Node) -> Result<Vec<Decl>> {
        let span = self.span(node);
        let function = |name, pats| Ok(DeclKind::Function(name, vec![Clause { pats, rhs: self.rhs(node)?, span }]));
        let kind = match node.kind() {
            "kind_signature" | "role_annotation" => return Ok(Vec::new()),
            "type_family" => return self.type_family(node),
            "type_instance" => DeclKind::Equation(self.equation(node)?),
            "pattern_synonym" => return self.pattern_synonym(self.inner(node)?),
            "class" => return self.class(node),
            "instance" | "deriving_instance" => return self.instance(node),
            "default_signature" => {
                let signature = self.field(node, "signature")?;
                DeclKind::DefaultSignature(self.names(signature), self.type_in(signature, "type")?)
            }
            "signature" => DeclKind::Signature(self.names(node), self.type_in(node, "type")?),
            "function" => self.function_head(node).and_then(|(name, pats)| function(name, pats))?,
            "bind" => match self.pat(self.inner(node)?)? {
                Pat { kind: PatKind::Var(name), .. } => function(name, Vec::new())?,
                Pat { kind: PatKind::Unsupported(what), span } => return Err(Problem::Unsupported(what).at(span)),
                pat => DeclKind::Pattern(pat, self.rhs(node)?),
            },
            "fixity" => self.fixity(node)?,
            "data_type" | "newtype" | "data_family" => DeclKind::Data(self.data(node)?),
            "data_instance" => self.data_instance(self.inner(node)?)?,
            "type_synonym" | "type_synomym" => {
                let (name, params) = self.type_head(node)?;
                DeclKind::Synonym(name, params, self.type_in(node, "type")?)
            }
            "default_types" => DeclKind::Default(self.each(fields(node, "type"), Self::ty)?),
            "foreign_import" => {
                let signature = self.field(node, "signature")?;
                DeclKind::Foreign(self.ident(self.field(signature, "name")?), self.type_in(signature, "type")?)
            }
            "top_splice" if self.has_splices => DeclKind::Splice,
            "top_splice" => {
                return Err(Problem::Invalid("expected a declaration, found an expression without `=`").at(span));
            }
            _ => return Err(self.unsupported(node)),
        };
        Ok(vec![Decl { kind, span }])
    }

    /// The class, after its families. A default equation applies to no instance, so the family stays unreduced there.
    fn class(&self, node: Node) -> Result<Vec<Decl>> {
        let ((name, params), span) = (self.type_head(node)?, self.span(node));
        let mut decls = self.block(node, "declarations")?;
        decls.retain(|decl| !matches!(decl.kind, DeclKind::Equation(_)));
        let mut all = hoist(&mut decls, span);
        let family =
            |decl: &Decl| if let DeclKind::Data(data) = &decl.kind { Some(data.name.name.clone()) } else { None };
        let positions = |dependency: Node, side: &str| {
            let position = |var| params.iter().position(|param| param.name == self.ident(var).name);
            fields(dependency, side).into_iter().filter_map(position).collect()
        };
        let dependencies = node.child_by_field_name("fundeps").map(named).unwrap_or_default().into_iter();
        let class = Class {
            context: self.context(node)?,
            name,
            has_kind_variables: self.has_kind_variables(node)?,
            dependencies: dependencies.map(|it| (positions(it, "matched"), positions(it, "determined"))).collect(),
            associated: all.iter().filter_map(family).collect(),
            params,
            decls,
        };
        all.push(Decl { kind: DeclKind::Class(class), span });
        Ok(all)
    }

    /// The instance, after its equations.
    fn instance(&self, node: Node) -> Result<Vec<Decl>> {
        let ((class, mut args), span) = (self.head(node)?, self.span(node));
        args.retain(|arg| arg.kind() != "kind_application");
        let mut decls = self.block(node, "declarations")?;
        let mut all = hoist(&mut decls, span);
        let derived = (node.kind() == "deriving_instance").then(|| self.strategy(node));
        let instance =
            Instance { context: self.context(node)?, class, args: self.each(args, Self::ty)?, derived, decls };
        all.push(Decl { kind: DeclKind::Instance(instance), span });
        Ok(all)
    }

    /// Whether a kind in the head of a type or a class mentions a variable.
    pub(super) fn has_kind_variables(&self, node: Node) -> Result<bool> {
        let has_variable = |kind: Node| holds(kind, &|part| part.kind() == "variable");
        let is_kinded = |part: Node| part.child_by_field_name("kind").is_some_and(has_variable);
        Ok(is_kinded(node) || self.head(node)?.1.into_iter().any(|param| holds(param, &is_kinded)))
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
        let (name, mut params) = self.head(node)?;
        params.retain(|param| param.kind() != "invisible");
        Ok((name, self.each(params, Self::type_param)?))
    }
}
