//! Patterns. Their variables, and what their constructors show, stay in scope for the caller.

use super::checker::Checker;
use super::data::Opened;
use super::error::{Error, Problem, Res};
use crate::core::*;
use crate::resolve::{self, CONS, NIL, Node, Tree, Value, associate};
use crate::source::{Name, Span};
use crate::syntax::ast::{Fields, Ident, Link, Pat, PatKind};

type FieldPattern<'f, C> = &'f mut dyn FnMut(&mut C, usize, &Type) -> Res<Pattern>;

impl Checker<'_> {
    /// Patterns that stand side by side, so that no variable may be in two of them.
    pub(super) fn patterns(&mut self, pats: &[Pat], types: &[Type]) -> Res<Vec<Pattern>> {
        let mut variables: Vec<_> = pats.iter().flat_map(|pat| self.scope.pattern_variables(pat)).collect();
        variables.sort_by(|a, b| a.name.cmp(&b.name));
        if let Some([_, again]) = variables.windows(2).find(|pair| pair[0].name == pair[1].name) {
            return Err(resolve::Problem::Duplicate(again.name.clone()).at(again.span).into());
        }
        pats.iter().zip(types).map(|(pat, ty)| self.pattern(pat, ty)).collect()
    }

    pub(super) fn pattern(&mut self, pat: &Pat, ty: &Type) -> Res<Pattern> {
        let pattern = self.plain_pattern(pat, ty)?;
        Ok(Pattern { strict: pattern.strict || self.is_strict(pat), ..pattern })
    }

    /// Whether it evaluates its value even where nothing needs it.
    pub(super) fn is_strict(&self, pat: &Pat) -> bool {
        match &pat.kind {
            PatKind::Strict(_) => true,
            PatKind::Lazy(_) => false,
            PatKind::Typed(inner, _) => self.is_strict(inner),
            _ => self.has_extension("Strict"),
        }
    }

    fn plain_pattern(&mut self, pat: &Pat, ty: &Type) -> Res<Pattern> {
        let span = pat.span;
        match &pat.kind {
            PatKind::Wildcard => Ok(Test::Any.into()),
            PatKind::Var(name) => Ok(self.variable_pattern(name.name.clone(), ty)),
            PatKind::As(name, inner) => {
                let whole = self.variable_pattern(name.name.clone(), ty);
                let mut pattern = self.pattern(inner, ty)?;
                pattern.binds.splice(..0, whole.binds);
                Ok(pattern)
            }
            PatKind::Lit(Lit::String(text)) if text.is_empty() => {
                self.expect(&self.list_of(self.basic("Char")), ty, span)?;
                self.list_pattern(&[], ty, span)
            }
            PatKind::Lit(literal) => self.literal_pattern(literal, ty, span),
            PatKind::Con(name, pats) => {
                let con = self.constructor_with(name, pats.len())?;
                self.constructor_pattern(con, ty, span, &mut |this, index, ty| this.pattern(&pats[index], ty))
            }
            PatKind::Record(name, fields) => self.record_pattern(name, fields, ty, span),
            PatKind::Chain(links) => {
                let tree = associate(links, span, |pat| pat.span, |operator| self.scope.fixity::<Value>(operator))?;
                self.tree_pattern(&tree, ty)
            }
            PatKind::List(pats) => self.list_pattern(pats, ty, span),
            PatKind::Lazy(inner) if self.is_irrefutable(inner) => {
                let mut pattern = self.pattern(inner, ty)?;
                pattern.make_lazy();
                Ok(pattern)
            }
            PatKind::Lazy(inner) => self.lazy_pattern(inner, ty),
            PatKind::Strict(inner) => self.pattern(inner, ty),
            PatKind::View(function, inner) => {
                let (value, seen) = (self.unnamed(ty.clone()), self.table.fresh());
                let function = self.expr(function, &Type::fun(ty.clone(), seen.clone()))?;
                let pattern = self.pattern(inner, &seen)?;
                Ok(viewed(function.apply(vec![value.at(span)], seen, span), value, pattern))
            }
            PatKind::Typed(inner, written) => {
                let written = self.open_type(written)?;
                self.expect(&written, ty, span)?;
                self.pattern(inner, ty)
            }
        }
    }

    fn variable_pattern(&mut self, name: Name, ty: &Type) -> Pattern {
        let local = self.local(name.clone(), ty.clone());
        self.variables.push(name, local.id);
        Pattern { binds: vec![local], ..Test::Any.into() }
    }

    /// Checks a pattern that looks into its value. If only a GADT match gives the value such a type, it is cast first.
    fn inspecting(
        &mut self,
        ty: &Type,
        span: Span,
        check: impl FnOnce(&mut Self, &Type) -> Res<Pattern>,
    ) -> Res<Pattern> {
        if self.givens.rewrite_head(&self.table.head(ty)).is_none() {
            return check(self, ty);
        }
        let (value, actual) = (self.unnamed(ty.clone()), self.normalise(ty));
        let pattern = check(self, &actual)?;
        Ok(viewed(value.at(span).cast(actual), value, pattern))
    }

    fn literal_pattern(&mut self, literal: &Lit, ty: &Type, span: Span) -> Res<Pattern> {
        self.inspecting(ty, span, |this, ty| {
            if this.is_rebound("==") {
                return Err(Problem::Unsupported("a literal pattern under `RebindableSyntax`").at(span));
            }
            let literal = this.literal(literal.clone(), ty, span)?;
            if let Some(class) = this.library_class("Eq") {
                this.want(ClassConstraint { class, args: vec![ty.clone()] }, span);
            }
            Ok(Test::Equals(literal).into())
        })
    }

    fn constructor_pattern(&mut self, con: ConId, ty: &Type, span: Span, field: FieldPattern<Self>) -> Res<Pattern> {
        self.inspecting(ty, span, |this, ty| {
            let Opened { existentials, fields } = this.open(con, ty, span)?;
            let each = |(index, ty): (usize, Type)| field(this, index, &ty).map(|pattern| (ty, pattern));
            let fields = fields.into_iter().enumerate().map(each).collect::<Res<_>>()?;
            let declared = &this.scope.module(con.0.0).datas[con.0.1 as usize];
            Ok(Test::Con { con, existentials, fields, lazy: declared.decl.is_some_and(|data| data.newtype) }.into())
        })
    }

    fn tree_pattern(&mut self, tree: &Tree<Pat>, ty: &Type) -> Res<Pattern> {
        match &tree.node {
            Node::Leaf(pat) => self.pattern(pat, ty),
            Node::Infix(operator, left, right) => {
                let con = self.constructor_with(operator, 2)?;
                self.constructor_pattern(con, ty, tree.span, &mut |this, at, ty| {
                    this.tree_pattern([left, right][at], ty)
                })
            }
            Node::Negate(_) => Err(Problem::Malformed("only a number may be negated in a pattern").at(tree.span)),
        }
    }

    fn list_pattern(&mut self, pats: &[Pat], ty: &Type, span: Span) -> Res<Pattern> {
        let con = if pats.is_empty() { NIL } else { CONS };
        self.constructor_pattern(con, ty, span, &mut |this, index, ty| match index {
            0 => this.pattern(&pats[0], ty),
            _ => this.list_pattern(&pats[1..], ty, span),
        })
    }

    fn record_pattern(&mut self, name: &Ident, given: &Fields<Pat>, ty: &Type, span: Span) -> Res<Pattern> {
        let con = self.constructor_named(name)?;
        let (names, placed) = (self.scope.field_names(con), self.place_fields(con, name, &given.fields)?);
        self.constructor_pattern(con, ty, span, &mut |this, index, ty| match (placed[index], names.get(index)) {
            (Some(pat), _) => this.pattern(pat, ty),
            (None, Some(field)) if given.wildcard && this.scope.sees_field(con, field) => {
                Ok(this.variable_pattern(field.name.clone(), ty))
            }
            (None, _) => Ok(Test::Any.into()),
        })
    }

    /// `~p` matches anything, and each of its variables is a match of its own.
    fn lazy_pattern(&mut self, pat: &Pat, ty: &Type) -> Res<Pattern> {
        let whole = self.unnamed(ty.clone());
        let mut derived = Vec::new();
        for name in self.scope.pattern_variables(pat) {
            let ty = self.table.fresh();
            let value = self.projection(whole.at(pat.span), pat, &name, &ty)?;
            derived.push((self.local(name.name, ty), value));
        }
        derived.iter().for_each(|(local, _)| self.variables.push(local.name.clone(), local.id));
        Ok(Pattern { binds: vec![whole], derived, ..Test::Any.into() })
    }

    /// `case whole of pat -> name`.
    pub(super) fn projection(&mut self, whole: Expr, pat: &Pat, name: &Ident, ty: &Type) -> Res<Expr> {
        let row = self.scoped(|this| -> Res<Row> {
            let pattern = this.pattern(pat, &whole.ty)?;
            let variable = this.variable(name)?;
            Ok(Row::new(vec![pattern], this.coerce(variable, ty)?))
        })?;
        Ok(self.matching(ty, pat.span).values(vec![whole], vec![row]).or_crash(Crash::Match, pat.span))
    }

    /// Whether it always matches and shows nothing about types, so that it does not matter when it is matched.
    pub(super) fn is_irrefutable(&self, pat: &Pat) -> bool {
        let is_sole = |name: &Ident| {
            self.constructor_named(name).is_ok_and(|id| match &self.data(id.0).constructors[..] {
                [con] => con.existentials.is_empty() && con.equalities.is_empty() && con.context.is_empty(),
                _ => false,
            })
        };
        match &pat.kind {
            PatKind::Wildcard | PatKind::Var(_) => true,
            PatKind::Con(name, pats) => is_sole(name) && pats.iter().all(|pat| self.is_irrefutable(pat)),
            PatKind::Record(name, given) => is_sole(name) && given.fields.iter().all(|it| self.is_irrefutable(&it.1)),
            PatKind::Chain(links) => links.iter().all(|link| match link {
                Link::Operand(pat) => self.is_irrefutable(pat),
                Link::Operator(name) => is_sole(name),
                Link::Minus(_) => false,
            }),
            PatKind::As(_, pat) | PatKind::Lazy(pat) | PatKind::Strict(pat) | PatKind::Typed(pat, _) => {
                self.is_irrefutable(pat)
            }
            PatKind::Lit(_) | PatKind::List(_) | PatKind::View(..) => false,
        }
    }

    pub(super) fn constructor_named(&self, name: &Ident) -> Res<ConId> {
        if name.name.starts_with("(,") && self.scope.value(name).is_err() {
            return Err(Problem::Unsupported("a tuple this wide").at(name.span));
        }
        as_constructor(self.scope.value(name)?, name)
    }

    fn constructor_with(&self, name: &Ident, found: usize) -> Res<ConId> {
        let con = self.constructor_named(name)?;
        self.check_field_count(con, name, found).map(|()| con)
    }

    pub(super) fn check_field_count(&self, con: ConId, name: &Ident, found: usize) -> Res<()> {
        match self.constructor_of(con, name.span)?.fields.len() {
            expected if expected == found => Ok(()),
            expected => Err(Problem::Arity { name: name.name.clone(), what: "fields", expected, found }.at(name.span)),
        }
    }
}

pub(super) fn as_constructor(value: Value, name: &Ident) -> Res<ConId> {
    match value {
        Value::Con(con) => Ok(con),
        Value::Broken(_) => Err(Error::Reported),
        Value::Global(_) => Err(Problem::Not(name.name.clone(), "a constructor").at(name.span)),
    }
}

/// Names the value `value`, and matches `seen` in its place.
fn viewed(seen: Expr, value: Local, pattern: Pattern) -> Pattern {
    Pattern { binds: vec![value], ..Test::View(seen, Box::new(pattern)).into() }
}
