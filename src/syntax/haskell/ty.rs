//! Types and contexts.

use super::{Reader, fields, named, spine};
use crate::syntax::ast::{Ident, Type, TypeBinder, TypeKind};
use crate::syntax::error::{MAX_DEPTH, Problem, Result};
use crate::syntax::tuple_name;
use tree_sitter::Node;

impl Reader<'_> {
    pub(super) fn ty(&self, node: Node) -> Result<Type> {
        let span = self.span(node);
        Ok(Type { kind: self.nested(node, || self.type_kind(node))?, span })
    }

    pub(super) fn type_in(&self, node: Node, field: &str) -> Result<Type> {
        self.ty(self.field(node, field)?)
    }

    fn type_kind(&self, node: Node) -> Result<TypeKind> {
        let span = self.span(node);
        let built_in =
            |name, args| TypeKind::App(Box::new(Type { kind: TypeKind::Con(Ident::new(name, span)), span }), args);
        Ok(match node.kind() {
            "variable" => TypeKind::Var(self.ident(node)),
            "name" | "qualified" | "prefix_id" | "unit" | "prefix_tuple" | "prefix_list" => {
                TypeKind::Con(self.ident(node))
            }
            "star" => TypeKind::Con(Ident::new("Type", span)),
            "wildcard" => TypeKind::Wildcard,
            "literal" | "splice" | "quasiquote" | "unboxed_sum" | "prefix_unboxed_sum" | "prefix_unboxed_tuple" => {
                TypeKind::Opaque(self.text(node).trim().into())
            }
            "implicit_parameter" => TypeKind::Opaque(self.text(self.field(node, "name")?).trim().into()),
            "parens" | "strict_field" | "lazy_field" | "field" => self.ty(self.inner(node)?)?.kind,
            "signature" => {
                TypeKind::Kinded(Box::new(self.ty(self.inner(node)?)?), Box::new(self.type_in(node, "kind")?))
            }
            "promoted" => self.promoted(self.inner(node)?)?,
            "unboxed_unit" => TypeKind::Con(Ident::new("()", span)),
            "list" | "tuple" | "unboxed_tuple" => match (node.kind(), self.each(named(node), Self::ty)?) {
                ("list", args) if args.len() == 1 => built_in("[]".into(), args),
                ("list", _) => self.promoted(node)?,
                (_, mut args) => {
                    args.extend((args.len() == 1).then(|| Type { kind: TypeKind::Con(Ident::new("()", span)), span }));
                    built_in(tuple_name(args.len()), args)
                }
            },
            "apply" => {
                let (head, mut args) = spine(node, "constructor");
                args.retain(|arg| arg.kind() != "kind_application");
                match (self.ty(head)?, self.each(args, Self::ty)?) {
                    (Type { kind: TypeKind::App(head, first), .. }, args) => {
                        TypeKind::App(head, [first, args].concat())
                    }
                    (head, args) => TypeKind::App(Box::new(head), args),
                }
            }
            "infix" => TypeKind::Chain(self.chain(node, false, Self::ty)?),
            "function" | "linear_function" => {
                TypeKind::Fun(Box::new(self.type_in(node, "parameter")?), Box::new(self.type_in(node, "result")?))
            }
            "forall" | "context" => {
                let body = self.field(node, "type").or_else(|_| self.field(node, "constraint"))?;
                let (vars, mut context) = match node.kind() {
                    "forall" => (Some(self.quantified(node)?), Vec::new()),
                    _ => (None, self.constraints(node)?),
                };
                match self.ty(body)? {
                    Type { kind: TypeKind::Forall(None, more, body), .. } => {
                        context.extend(more);
                        TypeKind::Forall(vars, context, body)
                    }
                    body => TypeKind::Forall(vars, context, Box::new(body)),
                }
            }
            _ => return Err(self.unsupported(node)),
        })
    }

    /// What follows a tick.
    fn promoted(&self, node: Node) -> Result<TypeKind> {
        let span = self.span(node);
        let applied = |name: &str, args: Vec<Type>| {
            let head = Type { kind: TypeKind::Promoted(Ident::new(name, span)), span };
            if args.is_empty() { head } else { Type { kind: TypeKind::App(Box::new(head), args), span } }
        };
        Ok(match node.kind() {
            "list" | "empty_list" => {
                let elements = self.each(named(node), Self::ty)?;
                if elements.len() > MAX_DEPTH {
                    return Err(Problem::TooDeep.at(span));
                }
                let nil = applied("[]", Vec::new());
                elements.into_iter().rfold(nil, |rest, element| applied(":", vec![element, rest])).kind
            }
            "tuple" => {
                let fields = self.each(named(node), Self::ty)?;
                applied(&tuple_name(fields.len()), fields).kind
            }
            _ => TypeKind::Promoted(self.ident(node)),
        })
    }

    /// The variables of a `forall` node.
    pub(super) fn quantified(&self, forall: Node) -> Result<Vec<TypeBinder>> {
        let binder = |reader: &Self, node: Node| {
            Ok(TypeBinder { name: reader.type_param(node)?, is_inferred: node.kind() == "inferred" })
        };
        self.each(forall.child_by_field_name("variables").map(named).unwrap_or_default(), binder)
    }

    pub(super) fn type_param(&self, mut node: Node) -> Result<Ident> {
        while !matches!(node.kind(), "variable" | "wildcard") {
            node = self.inner(node)?;
        }
        Ok(self.ident(node))
    }

    /// The constraints before the arrow of a `context` node.
    fn constraints(&self, context: Node) -> Result<Vec<Type>> {
        self.conjuncts(self.field(context, "context")?)
    }

    /// The parts of `(A, B)`, or a lone `A`.
    pub(super) fn conjuncts(&self, node: Node) -> Result<Vec<Type>> {
        match node.kind() {
            "unit" | "parens" | "tuple" => Ok(self.each(named(node), Self::conjuncts)?.concat()),
            _ => Ok(vec![self.ty(node)?]),
        }
    }

    /// The context of a declaration or a constructor.
    pub(super) fn context(&self, node: Node) -> Result<Vec<Type>> {
        Ok(self.each(fields(node, "context"), Self::constraints)?.concat())
    }
}
