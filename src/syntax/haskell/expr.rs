//! Expressions, statements and right-hand sides.

use super::{Reader, fields, named, spine};
use crate::syntax::ast::{Arm, Clause, Expr, ExprKind, Ident, Pat, PatKind, Rhs, Stmt};
use crate::syntax::error::{Problem, Result, SyntaxError};
use crate::syntax::unboxed_int;
use tree_sitter::Node;

impl Reader<'_> {
    pub(super) fn expr(&self, node: Node) -> Result<Expr> {
        match self.nested(node, || self.expr_kind(node)) {
            Err(SyntaxError { problem: Problem::Unsupported(what), span }) => {
                Ok(Expr { kind: ExprKind::Unsupported(what), span })
            }
            kind => Ok(Expr { kind: kind?, span: self.span(node) }),
        }
    }

    /// An operand of a chain, in which the sign of a number is a link of its own.
    fn operand(&self, node: Node) -> Result<Expr> {
        match self.sign(node) {
            Some((_, span)) => Ok(Expr { kind: ExprKind::Lit(self.literal(node)?), span }),
            None => self.expr(node),
        }
    }

    pub(super) fn boxed(&self, node: Node, field: &str) -> Result<Box<Expr>> {
        self.expr(self.field(node, field)?).map(Box::new)
    }

    fn expr_kind(&self, node: Node) -> Result<ExprKind> {
        let part = |field| self.boxed(node, field);
        let optional = |field| node.child_by_field_name(field).map(|_| part(field)).transpose();
        let alternatives =
            || self.each(node.child_by_field_name("alternatives").map(named).unwrap_or_default(), Self::alternative);
        Ok(match node.kind() {
            "variable" | "constructor" | "qualified" | "prefix_id" | "unit" | "prefix_tuple" => {
                ExprKind::Name(self.ident(node))
            }
            "literal" | "negation" if let Some(number) = unboxed_int(self.text(node).trim()) => {
                ExprKind::UnboxedInt(number)
            }
            "literal" if self.is_opaque_literal(node) => ExprKind::Opaque("this literal"),
            "quote" | "typed_quote" | "th_quoted_name" => ExprKind::Opaque("this quotation"),
            "label" => ExprKind::Opaque("this label"),
            "unboxed_unit" => ExprKind::Name(Ident::new("()", self.span(node))),
            "unboxed_sum" => {
                let tag = Expr { kind: ExprKind::Opaque("this unboxed sum"), span: self.span(node) };
                ExprKind::App(Box::new(tag), vec![*part("element")?])
            }
            "projection" => ExprKind::Field(part("expression")?, self.ident(self.field(node, "field")?)),
            "projection_selector" => self.selector(node),
            "literal" if self.sign(node).is_none() => ExprKind::Lit(self.literal(node)?),
            "parens" => part("expression")?.kind,
            "apply" => self.application(node)?,
            // `-1#` is one literal.
            "negation" if self.is_opaque_literal(self.field(node, "expression")?) => ExprKind::Opaque("this literal"),
            "infix" | "negation" | "literal" => ExprKind::Chain(self.chain(node, true, Self::operand)?),
            "left_section" => {
                let operator = named(node).pop().ok_or_else(|| self.unsupported(node))?;
                ExprKind::LeftSection(part("left_operand")?, self.ident(operator))
            }
            "right_section" => ExprKind::RightSection(self.ident(self.inner(node)?), part("right_operand")?),
            "lambda" => ExprKind::Lambda(self.pats(node)?, part("expression")?),
            "lambda_case" | "lambda_cases" => ExprKind::LambdaCase(alternatives()?),
            "let_in" => ExprKind::Let(self.block(node, "binds")?, part("expression")?),
            "conditional" => ExprKind::If(part("if")?, part("then")?, part("else")?),
            "multi_way_if" => ExprKind::MultiIf(self.each(fields(node, "match"), Self::arm)?),
            "case" => ExprKind::Case(Box::new(self.expr(self.inner(node)?)?), alternatives()?),
            "do" => self.statements(node)?,
            "tuple" | "unboxed_tuple" => self.tuple(node)?,
            "list" => match self.each(named(node), Self::expr)? {
                elements if elements.is_empty() => ExprKind::Name(self.ident(node)),
                elements => ExprKind::List(elements),
            },
            "arithmetic_sequence" => ExprKind::Range(part("from")?, optional("step")?, optional("to")?),
            "list_comprehension" => match fields(node, "qualifiers")[..] {
                [qualifiers] => ExprKind::Comprehension(part("expression")?, self.each(named(qualifiers), Self::stmt)?),
                ref branches => {
                    let branch = |reader: &Self, branch: Node| reader.each(named(branch), Self::stmt);
                    ExprKind::Parallel(part("expression")?, self.each(branches.to_vec(), branch)?)
                }
            },
            "record" => {
                let pun = |name: Ident| Expr { span: name.span, kind: ExprKind::Name(name) };
                let (subject, record) = (part("expression")?, self.record(node, "expression", Self::expr, pun)?);
                match subject.kind {
                    ExprKind::Name(name) if name.is_constructor() => ExprKind::Construct(name, record),
                    _ if record.wildcard || record.fields.is_empty() => {
                        return Err(Problem::Invalid("a record update must name its fields").at(self.span(node)));
                    }
                    _ => ExprKind::Update(subject, record.fields),
                }
            }
            "signature" => ExprKind::Typed(part("expression")?, self.type_in(node, "type")?),
            _ => return Err(self.unsupported(node)),
        })
    }

    fn statements(&self, node: Node) -> Result<ExprKind> {
        let (keyword, statements): (Vec<_>, _) = named(node).into_iter().partition(|it| it.kind() == "do_module");
        let keyword = keyword.first().map(|keyword| self.ident(*keyword));
        if self.text(node).trim_start().starts_with("mdo") || keyword.as_ref().is_some_and(|it| it.name == "mdo") {
            return Err(Problem::Unsupported("recursive `do`").at(self.span(node)));
        }
        match self.each(statements, Self::stmt)? {
            all if matches!(all.last(), Some(Stmt::Expr(_))) => {
                Ok(ExprKind::Do(keyword.and_then(|it| it.qualifier), all))
            }
            _ => Err(Problem::Invalid("a `do` block must end with an expression").at(self.span(node))),
        }
    }

    /// `(.a.b)` is `\r -> r.a.b`.
    fn selector(&self, node: Node) -> ExprKind {
        let span = self.span(node);
        let record = Ident::new("the record", span);
        let select = |whole, field| Expr { kind: ExprKind::Field(Box::new(whole), self.ident(field)), span };
        let body = fields(node, "field").into_iter().fold(Expr { kind: ExprKind::Name(record.clone()), span }, select);
        ExprKind::Lambda(vec![Pat { kind: PatKind::Var(record), span }], Box::new(body))
    }

    fn application(&self, node: Node) -> Result<ExprKind> {
        let (head, args) = spine(node, "function");
        if args.len() > crate::syntax::error::MAX_DEPTH {
            return Err(Problem::TooDeep.at(self.span(node)));
        }
        let mut applied = self.expr(head)?;
        for arg in args {
            let span = applied.span.to(self.span(arg));
            let kind = match applied.kind {
                _ if arg.kind() == "type_application" => {
                    ExprKind::TypeApp(Box::new(applied), self.type_in(arg, "type")?)
                }
                ExprKind::App(head, mut args) => {
                    args.push(self.expr(arg)?);
                    ExprKind::App(head, args)
                }
                _ => ExprKind::App(Box::new(applied), vec![self.expr(arg)?]),
            };
            applied = Expr { kind, span };
        }
        Ok(applied.kind)
    }

    fn tuple(&self, node: Node) -> Result<ExprKind> {
        let (mut slots, mut slot) = (Vec::new(), None);
        for child in node.children(&mut node.walk()) {
            if child.is_named() {
                slot = Some(self.expr(child)?);
            } else if child.kind() == "," {
                slots.push(slot.take());
            }
        }
        slots.push(slot);
        if slots.len() == 1 {
            let span = self.span(node);
            slots.push(Some(Expr { kind: ExprKind::Name(Ident::new("()", span)), span }));
        }
        Ok(ExprKind::Tuple(slots))
    }

    fn stmt(&self, node: Node) -> Result<Stmt> {
        Ok(match node.kind() {
            "bind" | "generator" | "pattern_guard" => {
                Stmt::Bind(self.pat_in(node, "pattern")?, *self.boxed(node, "expression")?)
            }
            "let" => Stmt::Let(self.block(node, "binds")?),
            "exp" | "boolean" => Stmt::Expr(self.expr(self.inner(node)?)?),
            _ => return Err(self.unsupported(node)),
        })
    }

    fn arm(&self, node: Node) -> Result<Arm> {
        let guards = self.each(node.child_by_field_name("guards").map(named).unwrap_or_default(), Self::stmt)?;
        Ok(Arm { guards, body: *self.boxed(node, "expression")? })
    }

    pub(super) fn rhs(&self, node: Node) -> Result<Rhs> {
        Ok(Rhs { arms: self.each(fields(node, "match"), Self::arm)?, decls: self.block(node, "binds")? })
    }

    fn alternative(&self, node: Node) -> Result<Clause> {
        let pats = match node.child_by_field_name("pattern") {
            Some(pattern) => vec![self.pat(pattern)?],
            None => self.pats(node)?,
        };
        Ok(Clause { pats, rhs: self.rhs(node)?, span: self.span(node) })
    }
}
