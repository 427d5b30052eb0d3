//! `data` and `newtype`.

use super::{Reader, fields, named};
use crate::syntax::ast::{Constructor, DERIVABLE, Data, DeclKind, Ident, Type, TypeKind};
use crate::syntax::error::{Problem, Result};
use tree_sitter::Node;

impl Reader<'_> {
    pub(super) fn data(&self, node: Node) -> Result<Data> {
        let (name, mut params) = self.type_head(node)?;
        let mut kind = node.child_by_field_name("kind");
        while let Some(part) = kind {
            if part.kind() == "function" {
                params.push(Ident::new(format!("t'{}", params.len()), self.span(part)));
            }
            kind = part.child_by_field_name(if part.kind() == "forall" { "type" } else { "result" });
        }

        let deriving = self.each(fields(node, "deriving"), Self::deriving)?.concat();
        Ok(Data {
            name,
            params,
            constructors: self.all_constructors(node)?,
            deriving,
            newtype: node.kind() == "newtype",
        })
    }

    pub(super) fn data_instance(&self, node: Node) -> Result<DeclKind> {
        let (family, args) = self.head(node)?;
        let head = Box::new(Type { span: family.span, kind: TypeKind::Con(family.clone()) });
        let result = Type { span: family.span, kind: TypeKind::App(head, self.each(args, Self::ty)?) };
        let mut constructors = self.all_constructors(node)?;
        for constructor in &mut constructors {
            constructor.result.get_or_insert_with(|| result.clone());
        }
        Ok(DeclKind::DataInstance(family, constructors))
    }

    fn all_constructors(&self, node: Node) -> Result<Vec<Constructor>> {
        let nodes = node.child_by_field_name("constructors").map_or_else(|| fields(node, "constructor"), named);
        Ok(self.each(nodes, Self::constructors)?.concat())
    }

    fn deriving(&self, node: Node) -> Result<Vec<Ident>> {
        if let Some(via) = node.child_by_field_name("via") {
            return Err(self.unsupported(via));
        }
        let class = |mut ty: Type| {
            if let TypeKind::App(head, _) = ty.kind {
                ty = *head;
            }
            if let TypeKind::Con(name) = ty.kind { self.derived(node, name) } else { Err(self.unsupported(node)) }
        };
        self.conjuncts(self.field(node, "classes")?)?.into_iter().map(class).collect()
    }

    /// `anyclass` gives a standard class its default methods, which loop, instead of derived ones.
    pub(super) fn derived(&self, node: Node, class: Ident) -> Result<Ident> {
        match node.child_by_field_name("strategy") {
            Some(strategy) if self.text(strategy).trim() == "anyclass" && DERIVABLE.contains(&class.name.as_str()) => {
                Err(Problem::Unsupported("`anyclass` for a standard class").at(class.span))
            }
            _ => Ok(class),
        }
    }

    /// GADT syntax may declare several at once.
    fn constructors(&self, node: Node) -> Result<Vec<Constructor>> {
        let mut forall = node.child_by_field_name("forall").map_or(Ok(Vec::new()), |forall| self.quantified(forall))?;
        let mut context = self.context(node)?;
        let positional = |nodes| self.each(nodes, |reader, node| Ok((None, reader.ty(node)?)));
        let (names, fields, result) = if node.kind() == "gadt_constructor" {
            let shape = self.field(node, "type")?;
            let mut fields =
                shape.child_by_field_name("fields").map_or(Ok(Vec::new()), |braces| self.record_fields(braces))?;
            let mut result = self.type_in(shape, "type")?;
            loop {
                result = match result.kind {
                    TypeKind::Fun(field, rest) => {
                        fields.push((None, *field));
                        *rest
                    }
                    TypeKind::Forall(vars, constraints, rest) => {
                        forall.extend(vars.into_iter().flatten());
                        context.extend(constraints);
                        *rest
                    }
                    _ => break (self.names(node), fields, Some(result)),
                };
            }
        } else {
            let shape = node.child_by_field_name("constructor").unwrap_or(node);
            let (name, fields) = match (shape.kind(), &named(shape)[..]) {
                ("infix", &[left, operator, right]) => (operator, positional(vec![left, right])?),
                (_, &[name, braces]) if matches!(braces.kind(), "fields" | "record") => {
                    (name, self.record_fields(braces)?)
                }
                ("prefix" | "newtype_constructor", [name, fields @ ..]) => (*name, positional(fields.to_vec())?),
                _ => return Err(self.unsupported(shape)),
            };
            (vec![self.ident(name)], fields, None)
        };
        let constructor = |name| Constructor {
            name,
            forall: forall.clone(),
            context: context.clone(),
            fields: fields.clone(),
            result: result.clone(),
        };
        Ok(names.into_iter().map(constructor).collect())
    }

    fn record_fields(&self, braces: Node) -> Result<Vec<(Option<Ident>, Type)>> {
        let mut fields = Vec::new();
        for field in named(braces) {
            let ty = self.type_in(field, "type")?;
            fields.extend(self.names(field).into_iter().map(|name| (Some(name), ty.clone())));
        }
        Ok(fields)
    }
}
