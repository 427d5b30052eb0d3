//! Applications, operators and sections.

use super::checker::Checker;
use super::error::{Error, Problem, Res};
use crate::core::*;
use crate::resolve::{DEFAULT_FIXITY, Node, Tree, Value, associate_guessing};
use crate::source::{Diagnostic, Severity, Span};
use crate::syntax::ast::{self, Ident, Link};

type Operand<'t> = Tree<'t, ast::Expr>;

/// Checks the argument at a position against a type.
pub(super) type Argument<'f, C> = &'f mut dyn FnMut(&mut C, usize, &Type) -> Res<Expr>;

enum Callee<'t> {
    Named(&'t Ident),
    Other(Operand<'t>),
}

fn leaf(expr: &ast::Expr) -> Operand<'_> {
    Tree { node: Node::Leaf(expr), span: expr.span }
}

impl Checker<'_> {
    pub(super) fn operand(&mut self, tree: Operand, expected: &Type) -> Res<Expr> {
        self.polymorphic(expected, |this, expected| this.application(tree, expected))
    }

    fn application(&mut self, tree: Operand, expected: &Type) -> Res<Expr> {
        let span = tree.span;
        // The first argument is last.
        let (mut callee, mut args, mut type_args) = (Callee::Other(tree), Vec::new(), Vec::new());
        let mut loses_types = false;
        let head = loop {
            callee = match callee {
                Callee::Named(name) if args.len() >= 2 && type_args.is_empty() && self.is_dollar(name) => {
                    if name.name == "$!" {
                        self.global_mut(self.owner).marks.strict_calls.push(span);
                    }
                    Callee::Other(args.pop().ok_or(Error::Reported)?)
                }
                Callee::Named(name) if name.name == "[]" && self.overloads_lists(expected) => {
                    return self.list(&[], expected, name.span);
                }
                Callee::Named(name) => break self.variable(name)?,
                Callee::Other(tree) if self.has_other_minus(&tree) => {
                    return Err(
                        Problem::Unsupported("this `-` under `NegativeLiterals` or `LexicalNegation`").at(tree.span)
                    );
                }
                Callee::Other(Tree { node: Node::Infix(operator, left, right), .. }) => {
                    args.extend([*right, *left]);
                    Callee::Named(operator)
                }
                Callee::Other(Tree { node: Node::Negate(operand), span }) => {
                    if let Node::Leaf(ast::Expr { kind: ast::ExprKind::Lit(literal), .. }) = operand.node
                        && let (Some(negative), true) = (negated(literal), args.is_empty())
                        && !self.rebinds_numbers()
                    {
                        return self.literal(negative, expected, span);
                    }
                    args.push(*operand);
                    break self.use_library("negate", Span { end: span.start + 1, ..span })?;
                }
                Callee::Other(Tree { node: Node::Leaf(expr), .. }) => match &expr.kind {
                    ast::ExprKind::Name(name) => Callee::Named(name),
                    // `f x @t` is for a variable that `f`'s result quantifies. It fixes nothing here.
                    ast::ExprKind::App(..) if !type_args.is_empty() => {
                        (type_args, loses_types) = (Vec::new(), true);
                        Callee::Other(leaf(expr))
                    }
                    ast::ExprKind::TypeApp(head, ty) => {
                        type_args.push(ty);
                        Callee::Other(leaf(head))
                    }
                    _ if !type_args.is_empty() => {
                        return Err(Problem::Unsupported("a type argument for anything but a name").at(expr.span));
                    }
                    ast::ExprKind::App(head, more) => {
                        args.extend(more.iter().rev().map(leaf));
                        Callee::Other(leaf(head))
                    }
                    ast::ExprKind::Chain(links) => {
                        self.doubt_fixities(links);
                        Callee::Other(associate_guessing(links, expr.span, |it| it.span, |name| self.fixity(name))?)
                    }
                    ast::ExprKind::LeftSection(left, operator) => {
                        args.push(leaf(left));
                        Callee::Named(operator)
                    }
                    ast::ExprKind::RightSection(operator, right) if !args.is_empty() => {
                        args.insert(args.len() - 1, leaf(right));
                        Callee::Named(operator)
                    }
                    _ if args.is_empty() => return self.compound(expr, expected),
                    _ => break self.infer(expr)?,
                },
            };
        };
        self.type_arguments(&head, &type_args)?;
        if loses_types {
            self.lose_type_arguments(&head);
        }
        self.call(head, args.len(), expected, span, &mut |this, _, ty| {
            this.operand(args.pop().ok_or(Error::Reported)?, ty)
        })
    }

    /// Whether an extension may make GHC read a minus sign at the top of this tree otherwise than we have.
    fn has_other_minus(&self, tree: &Operand) -> bool {
        let is_lexical = || self.has_extension("LexicalNegation");
        let starts_with_number = |mut tree: &Operand| loop {
            match &tree.node {
                Node::Infix(_, left, _) => tree = left,
                Node::Leaf(ast::Expr { kind: ast::ExprKind::App(head, _), .. }) => {
                    break matches!(head.kind, ast::ExprKind::Lit(_));
                }
                Node::Leaf(expr) => break matches!(expr.kind, ast::ExprKind::Lit(_)),
                Node::Negate(_) => break false,
            }
        };
        let is_affected =
            |operand| is_lexical() || self.has_extension("NegativeLiterals") && starts_with_number(operand);
        match &tree.node {
            Node::Negate(operand) if operand.span.start > tree.span.start + 1 => is_lexical(),
            Node::Negate(operand) => matches!(operand.node, Node::Infix(..)) && is_affected(operand),
            Node::Infix(operator, left, right) => {
                let is_prefix = left.span.end < operator.span.start && operator.span.end == right.span.start;
                operator.name == "-" && is_prefix && is_affected(right)
            }
            Node::Leaf(_) => false,
        }
    }

    /// None if it is not known. An operator that the user has given a type by `assume` has Haskell's default.
    pub(super) fn fixity(&self, operator: &Ident) -> Option<ast::Fixity> {
        match self.variables.get(&operator.name).filter(|_| operator.qualifier.is_none()) {
            Some(id) => Some(self.local_fixities.get(id).copied().unwrap_or(DEFAULT_FIXITY)),
            None => self.scope.fixity::<Value>(operator).or_else(|| {
                self.scope.value(operator).ok().map(|_| ast::Fixity { assoc: ast::Assoc::Guessed, ..DEFAULT_FIXITY })
            }),
        }
    }

    /// Beside another operator, one from an unknown module may be grouped otherwise than GHC does.
    pub(super) fn doubt_fixities<T>(&mut self, links: &[Link<T>]) {
        for link in links.iter().filter(|_| links.len() > 3) {
            let Link::Operator(name) = link else { continue };
            let fixity = self.fixity(name);
            if fixity.is_none_or(|fixity| fixity.assoc == ast::Assoc::Guessed) {
                self.doubt(Trust::Fixity(name.name.clone()), name.span);
            }
            if fixity.is_some_and(|fixity| fixity.assoc == ast::Assoc::Guessed) {
                let message = format!("the fixity of `{name}` is not known, and is guessed");
                let warning = Diagnostic::new(Severity::Warning, "fixity", message);
                self.diagnostics.push(warning.label(name.span, "add brackets, or an `infixl` or `infixr` annotation"));
            }
        }
    }

    /// Whether it is the library's `$` or `$!`.
    fn is_dollar(&self, name: &Ident) -> bool {
        matches!(name.name.as_str(), "$" | "$!")
            && self.variables.get(&name.name).is_none()
            && self.scope.value(name).ok().is_some_and(|value| self.scope.library(&name.name) == Some(value))
    }

    /// Applies `head` to `count` arguments. What is expected of the result is used first, where that cannot mislead.
    pub(super) fn call(
        &mut self,
        mut head: Expr,
        count: usize,
        expected: &Type,
        span: Span,
        arg: Argument<Self>,
    ) -> Res<Expr> {
        let mut done = 0;
        loop {
            if let Some(scheme) = self.as_forall(&head.ty) {
                let (types, ty) = self.instantiate(&scheme, head.span);
                head = Expr { span: head.span, kind: ExprKind::TyApp(Box::new(head), types), ty };
            }
            if done == count {
                return self.coerce(head, expected);
            }
            let (mut params, mut result, casts) = (Vec::new(), head.ty.clone(), self.table.casts);
            while done + params.len() < count && self.as_forall(&result).is_none() {
                let (param, rest) =
                    self.split(&result).ok_or_else(|| self.surplus_argument(&head, &result, params.len()))?;
                params.push(param);
                result = rest;
            }
            if casts != self.table.casts {
                head = head.cast(Type::arrows(params.clone(), result.clone()));
            }
            let is_plain = !self.spec.lax && self.givens.equalities.is_empty() && self.as_forall(&result).is_none();
            if done + params.len() == count && is_plain {
                self.unify(&result, expected);
            }
            let args = params.iter().enumerate().map(|(index, ty)| arg(self, done + index, ty)).collect::<Res<_>>()?;
            done += params.len();
            head = head.apply(args, result, span);
        }
    }

    fn surplus_argument(&self, head: &Expr, result: &Type, taken: usize) -> Error {
        let problem = match taken {
            0 => Problem::NotFunction(self.show(result)),
            _ => Problem::SurplusArgument(self.show(&head.ty)),
        };
        problem.at(head.span)
    }

    /// `(op e)` is `\x -> x op e`.
    pub(super) fn right_section(
        &mut self,
        operator: &Ident,
        right: &ast::Expr,
        expected: &Type,
        span: Span,
    ) -> Res<Expr> {
        self.function((1, expected), (span, span), |this, params, result| {
            let (left, head) = (this.unnamed(params[0].clone()), this.variable(operator)?);
            let body = this.call(head, 2, result, span, &mut |this, index, ty| match index {
                0 => this.coerce(left.at(span), ty),
                _ => this.expr(right, ty),
            })?;
            Ok(vec![Row::new(vec![Pattern { binds: vec![left], ..Test::Any.into() }], body)])
        })
    }
}

pub(super) fn negated(literal: &Lit) -> Option<Lit> {
    match literal {
        Lit::Int(value) => Some(Lit::Int(-value)),
        Lit::Real(value) => Some(Lit::Real(-value)),
        Lit::Char(_) | Lit::String(_) => None,
    }
}
