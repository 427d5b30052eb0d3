//! Patterns. Their variables, and what their constructors show, stay in scope for the caller.

use super::checker::Checker;
use super::data::Opened;
use super::error::{Error, Problem, Res, indistinct};
use super::records::Placed;
use super::unknown_patterns::FieldPattern;
use crate::core::*;
use crate::resolve::{self, CONS, NIL, Node, Tree, Value, associate_guessing};
use crate::source::{Name, Span};
use crate::syntax::ast::{Fields, Ident, Link, Pat, PatKind, PatternSynonym};
use crate::syntax::unboxed_int;

/// What the name of a constructor means.
#[derive(Clone, Copy)]
pub(super) enum Matched<'a> {
    Con(ConId),
    Synonym(ModuleId, &'a PatternSynonym),
    Unknown,
}

impl<'a> Checker<'a> {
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
        if self.is_strict(pat) && !self.spec.reading {
            self.global_mut(self.owner).marks.strict = true;
        }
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
            PatKind::Unsupported(what) => Err(Problem::Unsupported(what).at(span)),
            PatKind::Opaque(text, _)
                if let Some(number) = unboxed_int(text).and_then(|number| self.unboxed(&number, span)) =>
            {
                self.expect(&number.ty, ty, span)?;
                Ok(Test::Equals(number).into())
            }
            PatKind::Opaque(text, pats) => {
                self.doubt(Trust::Value("what this pattern matches"), span);
                self.unknown_pattern((text, &positions(pats.len())), ty, span, &mut |this, at, ty| {
                    this.pattern(&pats[at], ty)
                })
            }
            PatKind::List(pats) if self.overloads_lists(ty) => self.overloaded_list_pattern(pats, ty, span),
            PatKind::Con(name, _) if name.name == "[]" && self.overloads_lists(ty) => {
                self.overloaded_list_pattern(&[], ty, span)
            }
            PatKind::Lit(Lit::String(text)) if text.is_empty() && !self.has_extension("OverloadedStrings") => {
                self.expect(&self.list_of(self.basic("Char")), ty, span)?;
                self.list_pattern(&[], ty, span)
            }
            PatKind::Lit(literal) => self.literal_pattern(literal, ty, span),
            PatKind::Con(name, pats) => {
                self.named_pattern((name, pats.len()), ty, span, &mut |this, index, ty| this.pattern(&pats[index], ty))
            }
            PatKind::Record(name, fields) => self.record_pattern(name, fields, ty, span),
            PatKind::Chain(links) => {
                self.doubt_fixities(links);
                let tree = associate_guessing(links, span, |pat| pat.span, |operator| self.fixity(operator))?;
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
            let is_overloaded = !matches!(literal, Lit::Char(_) | Lit::String(_))
                || matches!(literal, Lit::String(_)) && this.has_extension("OverloadedStrings");
            if is_overloaded && (this.is_rebound("==") || this.is_rebound("fromString") || this.rebinds_numbers()) {
                let (value, equals, bool) = (this.unnamed(ty.clone()), this.use_library("==", span)?, this.bool_type());
                let test = this.call(equals, 2, &bool, span, &mut |this, index, ty| match index {
                    0 => this.coerce(value.at(span), ty),
                    _ => this.literal(literal.clone(), ty, span),
                })?;
                return Ok(viewed(test, value, this.true_pattern()));
            }
            let literal = this.literal(literal.clone(), ty, span)?;
            if let Some(class) = this.library_class("Eq") {
                this.want(ClassConstraint { class, args: vec![ty.clone()] }, span);
            }
            Ok(Test::Equals(literal).into())
        })
    }

    pub(super) fn true_pattern(&self) -> Pattern {
        let ExprKind::Con(con, _) = self.truth(true, Span::default()).kind else { return Test::Any.into() };
        Test::Con { con, existentials: Vec::new(), fields: Vec::new(), lazy: false }.into()
    }

    pub(super) fn matched(&mut self, name: &Ident) -> Res<Matched<'a>> {
        if let Some((home, synonym)) = self.scope.pattern_synonym(name) {
            return Ok(Matched::Synonym(home, synonym));
        } else if name.name.starts_with("(,") {
            return self.constructor_named(name).map(Matched::Con);
        }
        if self.spec.reading {
            return self.constructor_named(name).map(Matched::Con);
        }
        self.known_value(name)?.map_or(Ok(Matched::Unknown), |value| as_constructor(value, name).map(Matched::Con))
    }

    /// A constructor with this many patterns for its fields.
    fn named_pattern(
        &mut self,
        (name, found): (&Ident, usize),
        ty: &Type,
        span: Span,
        field: FieldPattern<Self>,
    ) -> Res<Pattern> {
        match self.matched(name)? {
            Matched::Con(con) => {
                self.check_field_count(con, name, found)?;
                self.constructor_pattern(con, ty, span, field)
            }
            Matched::Synonym(_, PatternSynonym { params, .. }) if params.len() != found => {
                Err(Problem::Arity { name: name.name.clone(), what: "fields", expected: params.len(), found }
                    .at(name.span))
            }
            Matched::Synonym(home, synonym) => self.synonym_pattern((home, synonym), ty, span, field),
            Matched::Unknown => self.unknown_pattern((&self.key_of(name), &positions(found)), ty, span, field),
        }
    }

    /// What tells an unknown constructor from others. A pattern synonym may bring one of another module here.
    fn key_of(&self, name: &Ident) -> String {
        format!("{} {name}", self.scope.here.source.name)
    }

    /// The pattern is for the list that `toList` gives.
    fn overloaded_list_pattern(&mut self, pats: &[Pat], ty: &Type, span: Span) -> Res<Pattern> {
        self.doubt(Trust::Value("this overloaded list"), span);
        let (value, element, number) =
            (self.unnamed(ty.clone()), self.table.fresh(), self.shared_number("toList".into()));
        let list = self.list_of(element);
        let view = self.numbered(number, Type::fun(ty.clone(), list.clone()), span);
        self.leave_to_unknown(&view.ty);
        let pattern = self.list_pattern(pats, &list, span)?;
        Ok(viewed(view.apply(vec![value.at(span)], list, span), value, pattern))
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
                self.named_pattern((operator, 2), ty, tree.span, &mut |this, at, ty| {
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
        let matched = self.matched(name)?;
        if let Matched::Unknown = matched {
            if given.wildcard {
                self.doubt(Trust::Wildcard(name.name.clone()), span);
            }
            let fields: Vec<_> = given.fields.iter().map(|field| field.0.name.to_string()).collect();
            let key = self.key_of(name);
            return self
                .unknown_pattern((&key, &fields), ty, span, &mut |this, at, ty| this.pattern(&given.fields[at].1, ty));
        }
        let placed = self.place_fields(matched, name, given)?;
        self.named_pattern((name, placed.len()), ty, span, &mut |this, index, ty| match &placed[index] {
            Placed::Given(pat) => this.pattern(pat, ty),
            Placed::Implied(field) => Ok(this.variable_pattern(field.clone(), ty)),
            Placed::Absent => Ok(Test::Any.into()),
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
        self.exhaustive(pat.span, |this| {
            let row = this.scoped(|this| -> Res<Row> {
                let pattern = this.pattern(pat, &whole.ty)?;
                let variable = this.variable(name)?;
                Ok(Row::new(vec![pattern], this.coerce(variable, ty)?))
            })?;
            Ok(this.matching(ty, pat.span).values(vec![whole], vec![row]))
        })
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
            PatKind::Lit(_) | PatKind::List(_) | PatKind::View(..) | PatKind::Opaque(..) | PatKind::Unsupported(_) => {
                false
            }
        }
    }

    pub(super) fn constructor_named(&self, name: &Ident) -> Res<ConId> {
        if name.name.starts_with("(,") && self.scope.value(name).is_err() {
            return Err(Problem::Unsupported("a tuple this wide").at(name.span));
        }
        as_constructor(self.scope.value(name)?, name)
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
        Value::Indistinct(_) => Err(indistinct(name)),
        Value::Global(_) => Err(Problem::Not(name.name.clone(), "a constructor").at(name.span)),
    }
}

fn positions(count: usize) -> Vec<String> {
    (0..count).map(|position| position.to_string()).collect()
}

/// Names the value `value`, and matches `seen` in its place.
pub(super) fn viewed(seen: Expr, value: Local, pattern: Pattern) -> Pattern {
    Pattern { binds: vec![value], ..Test::View(seen, Box::new(pattern)).into() }
}
