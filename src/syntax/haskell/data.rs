//! `data` and `newtype`.

use super::{Reader, fields, named};
use crate::syntax::ast::{Constructor, Data, DeclKind, Deriving, Family, Ident, Strategy, Type, TypeKind};
use crate::syntax::error::Result;
use tree_sitter::Node;

impl Reader<'_> {
    pub(super) fn data(&self, node: Node) -> Result<Data> {
        let (name, mut params) = self.type_head(node)?;
        let constructors = self.all_constructors(node)?;
        let (mut kind, mut arity) = (node.child_by_field_name("kind"), params.len());
        while let Some(part) = kind {
            arity += usize::from(matches!(part.kind(), "function" | "forall_required"));
            kind = part.child_by_field_name(if part.kind() == "function" { "result" } else { "type" });
        }
        // A kind signature of its own, or a synonym of a kind, may hide parameters that the constructors show.
        if let Some(TypeKind::App(_, args)) =
            constructors.first().and_then(|con| con.result.as_ref()).map(|it| &it.kind)
        {
            arity = arity.max(args.len());
        }
        params.extend((params.len()..arity).map(|position| Ident::new(format!("t'{position}"), name.span)));
        Ok(Data {
            name,
            params,
            constructors,
            deriving: self.each(fields(node, "deriving"), Self::deriving)?.concat(),
            newtype: node.kind() == "newtype",
            family: (node.kind() == "data_family").then_some(Family::Data),
            has_kind_variables: self.has_kind_variables(node)?,
        })
    }

    pub(super) fn data_instance(&self, node: Node) -> Result<DeclKind> {
        let (family, mut args) = self.head(node)?;
        args.retain(|arg| arg.kind() != "kind_application");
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

    fn deriving(&self, node: Node) -> Result<Vec<Deriving>> {
        let strategy = self.strategy(node);
        let class = |ty: Type| {
            let (head, args) = if let TypeKind::App(head, args) = ty.kind { (*head, args) } else { (ty, Vec::new()) };
            let TypeKind::Con(class) = head.kind else { return Err(self.unsupported(node)) };
            Ok(Deriving { class, args, strategy })
        };
        self.conjuncts(self.field(node, "classes")?)?.into_iter().map(class).collect()
    }

    /// That of a `deriving` clause or declaration.
    pub(super) fn strategy(&self, node: Node) -> Strategy {
        match node.child_by_field_name("strategy").map(|strategy| self.text(strategy).trim()) {
            _ if node.child_by_field_name("via").is_some() => Strategy::Via,
            Some("anyclass") => Strategy::Anyclass,
            Some("newtype") => Strategy::Newtype,
            _ => Strategy::Stock,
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
