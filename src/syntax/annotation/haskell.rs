//! The forms of Haskell that a refinement may have beside the logic's: `case`, `let`, sections, ranges and comprehensions.

use super::ast::{Term, TermKind};
use super::cursor::{Parser, Position};
use crate::core::{Lit, Prim};
use crate::source::Span;
use crate::syntax::ast::{Ident, Link, Pat, PatKind};
use crate::syntax::error::{Problem, Result};
use crate::syntax::lex::Kind;

fn named(name: &str, span: Span) -> Term {
    Term { kind: TermKind::Name(Ident::new(name, span)), span }
}

fn applied(head: Term, args: Vec<Term>, span: Span) -> Term {
    Term { kind: TermKind::App(Box::new(head), args), span }
}

/// A function of the library, whatever the module has under that name.
fn standard(name: &str, args: Vec<Term>, span: Span) -> Term {
    let name = Ident { qualifier: Some("Prelude".into()), name: name.into(), span };
    applied(Term { kind: TermKind::Name(name), span }, args, span)
}

/// `case value of pat -> body`, or a plain `let` for a variable.
fn matched(pat: Pat, value: Term, body: Term, span: Span) -> Term {
    let kind = match pat.kind {
        PatKind::Var(name) => TermKind::Let(name, Box::new(value), Box::new(body)),
        _ => TermKind::Case(Box::new(value), vec![(pat, vec![(None, body)])]),
    };
    Term { kind, span }
}

/// `\pat -> body`. The name of a parameter that is taken apart is none that a user can write.
pub(super) fn lambda(pat: Pat, body: Term, span: Span) -> Term {
    let (param, body) = match &pat.kind {
        PatKind::Var(name) => (name.clone(), body),
        _ => (Ident::new("x ", span), matched(pat, named("x ", span), body, span)),
    };
    Term { kind: TermKind::Lambda(param, None, Box::new(body)), span }
}

/// The pattern that a term spells.
fn pattern(term: Term) -> Result<Pat> {
    let (span, all) = (term.span, |terms: Vec<Term>| terms.into_iter().map(pattern).collect::<Result<Vec<_>>>());
    let link = |link| match link {
        Link::Operand(operand) => pattern(operand).map(Link::Operand),
        Link::Operator(operator) => Ok(Link::Operator(operator)),
        Link::Minus(span) => Ok(Link::Minus(span)),
    };
    let kind = match term.kind {
        TermKind::Name(name) if name.name == "_" => PatKind::Wildcard,
        TermKind::Name(name) if name.is_constructor() => PatKind::Con(name, Vec::new()),
        TermKind::Name(name) => PatKind::Var(name),
        TermKind::Lit(literal) => PatKind::Lit(literal),
        TermKind::App(head, args) if let TermKind::Name(name) = head.kind.clone() => PatKind::Con(name, all(args)?),
        TermKind::Chain(links) => match &links[..] {
            [Link::Minus(_), Link::Operand(Term { kind: TermKind::Lit(Lit::Int(value)), .. })] => {
                PatKind::Lit(Lit::Int(-value))
            }
            _ => PatKind::Chain(links.into_iter().map(link).collect::<Result<_>>()?),
        },
        _ => return Err(Problem::Invalid("expected a pattern").at(span)),
    };
    Ok(Pat { kind, span })
}

impl Parser<'_> {
    fn pattern(&mut self) -> Result<Pat> {
        self.operators(false).and_then(pattern)
    }

    /// `\p q ->`, where some parameter is more than a variable.
    pub(super) fn lambda_patterns(&mut self) -> Result<Vec<Pat>> {
        self.within("\\", "->", |p| {
            let mut pats = vec![pattern(p.atom()?)?];
            while p.at_atom() {
                p.check_length(pats.len())?;
                pats.push(pattern(p.atom()?)?);
            }
            Ok(pats)
        })
    }

    /// Items in braces, or in one column, with or without semicolons between them.
    fn block<T>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let items = |p: &mut Self| {
            let outer = p.block_column.replace(p.here.column);
            let mut items = Vec::new();
            let read = loop {
                let checked = p.check_length(items.len());
                match checked.and_then(|()| p.starting(item)) {
                    Ok(next) => items.push(next),
                    Err(error) => break Err(error),
                }
                let is_aligned = p.here.first && Some(p.here.column) == p.block_column && p.peek() != "in";
                if !(p.eat(";") || is_aligned) || p.peek() == "}" {
                    break Ok(items);
                }
            };
            p.block_column = outer;
            read
        };
        if self.peek() == "{" { self.within("{", "}", items) } else { items(self) }
    }

    /// Reads an item whose first token may stand in the block's column.
    fn starting<T>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.here.first = false;
        self.nested(item)
    }

    pub(super) fn case(&mut self) -> Result<TermKind> {
        let scrutinee = self.within("case", "of", Self::term)?;
        let alternative = |p: &mut Self| {
            let (pat, mut arms) = (p.pattern()?, Vec::new());
            while p.peek() == "|" {
                p.check_length(arms.len())?;
                arms.push((Some(p.within("|", "->", Self::term)?), p.term()?));
            }
            if arms.is_empty() {
                p.expect("->")?;
                arms.push((None, p.term()?));
            }
            Ok((pat, arms))
        };
        Ok(TermKind::Case(Box::new(scrutinee), self.block(alternative)?))
    }

    /// `pat = e`, or `f x y = e`.
    fn binding(&mut self) -> Result<(Pat, Term)> {
        let left = self.operators(false)?;
        self.expect("=")?;
        let value = self.term()?;
        match left.kind {
            TermKind::App(head, params) if matches!(&head.kind, TermKind::Name(name) if !name.is_constructor()) => {
                let span = left.span.to(value.span);
                let function =
                    params.into_iter().try_rfold(value, |body, param| Ok(lambda(pattern(param)?, body, span)))?;
                Ok((pattern(*head)?, function))
            }
            _ => Ok((pattern(left)?, value)),
        }
    }

    /// Each binding is in scope in the later ones.
    pub(super) fn let_in(&mut self, body: impl FnOnce(&mut Self) -> Result<Term>) -> Result<TermKind> {
        let start = self.here;
        let bindings = self.within("let", "in", |p| p.block(Self::binding))?;
        let (body, span) = (body(self)?, self.span_from(start));
        Ok(bindings.into_iter().rfold(body, |body, (pat, value)| matched(pat, value, body, span)).kind)
    }

    /// `(> 0)`, `(x +)` or ``(`div` 2)``.
    pub(super) fn section(&mut self) -> Result<TermKind> {
        let start = self.here;
        let operator = |p: &mut Self| match p.token() {
            (_, "`", _) => p.name(),
            (Kind::Symbol, ..) => Ok(p.take()),
            _ => Err(p.expected("an operator")),
        };
        let (operator, operand, is_right) = self.within("(", ")", |p| match p.peek() {
            symbol if symbol == "`" || p.token().0 == Kind::Symbol && !matches!(symbol, "-" | "\\") => {
                Ok((operator(p)?, p.term()?, true))
            }
            _ => {
                let operand = p.application()?;
                Ok((operator(p)?, operand, false))
            }
        })?;
        let span = self.span_from(start);
        let (param, operator) = (Ident::new("x ", span), Term { span: operator.span, kind: TermKind::Name(operator) });
        let args = if is_right { vec![named("x ", span), operand] } else { vec![operand, named("x ", span)] };
        Ok(TermKind::Lambda(param, None, Box::new(applied(operator, args, span))))
    }

    /// `[a .. b]` or `[e | x <- xs, test]`.
    pub(super) fn built_list(&mut self) -> Result<TermKind> {
        let start = self.here;
        let (first, last, qualifiers) = self.within("[", "]", |p| {
            let first = p.term()?;
            if p.eat("..") {
                return Ok((first, Some(p.term()?), Vec::new()));
            }
            p.expect("|")?;
            Ok((first, None, p.commas(Self::generator_or_test)?))
        })?;
        let span = self.span_from(start);
        if let Some(last) = last {
            return Ok(standard("enumFromTo", vec![first, last], span).kind);
        }
        let nil = || named("[]", span);
        let qualified = |rest, (pat, term): (Option<Pat>, Term)| match pat {
            None => Term { kind: TermKind::If(Box::new(term), Box::new(rest), Box::new(nil())), span },
            Some(pat) => {
                let other = (Pat { kind: PatKind::Wildcard, span }, vec![(None, nil())]);
                let each = TermKind::Case(Box::new(named("x ", span)), vec![(pat, vec![(None, rest)]), other]);
                let each = TermKind::Lambda(Ident::new("x ", span), None, Box::new(Term { kind: each, span }));
                standard("concatMap", vec![Term { kind: each, span }, term], span)
            }
        };
        Ok(qualifiers.into_iter().rfold(applied(named(":", span), vec![first, nil()], span), qualified).kind)
    }

    fn generator_or_test(&mut self) -> Result<(Option<Pat>, Term)> {
        let pat = self.attempt(|p| p.pattern().and_then(|pat| p.expect("<-").map(|()| pat)));
        Ok((pat.ok(), self.term()?))
    }

    /// What follows `not $`: Haskell's operators, but no implication.
    pub(super) fn negated_rest(&mut self, start: Position) -> Result<Term> {
        let operand = self.nested(|p| p.connective(2))?;
        Ok(Term { kind: TermKind::Prim(Prim::Not, vec![operand]), span: self.span_from(start) })
    }
}
