//! Refinement types, below their quantifiers.

use super::ast::{PredicateArg, RType, RTypeKind, TermKind};
use super::cursor::{Parser, Position, Sorts};
use crate::syntax::ast::{Ident, Link};
use crate::syntax::error::Result;
use crate::syntax::lex::Kind;

/// A type with the name that `x:t` or `{x:t | e}` gives its value.
pub type Named = (Option<Ident>, RType);

impl Parser<'_> {
    pub fn typed(&self, start: Position, kind: RTypeKind) -> RType {
        RType { kind, span: self.span_from(start) }
    }

    /// Parses a type in which the logic's names for sorts are understood.
    pub fn sort(&mut self, sorts: Sorts, parse: fn(&mut Self) -> Result<RType>) -> Result<RType> {
        let outer = std::mem::replace(&mut self.sorts, sorts);
        let sort = parse(self);
        self.sorts = outer;
        sort
    }

    /// Passes the `:` or `::` after a binder.
    pub fn eat_colon(&mut self) -> bool {
        let symbol = self.peek();
        let colons = symbol.trim_end_matches(['!', '@']);
        matches!(colons, ":" | "::") && self.eat_prefix(colons)
    }

    pub fn binder(&mut self) -> Option<Ident> {
        self.attempt(|p| {
            let name = p.word()?;
            if p.eat_colon() { Ok(name) } else { Err(p.expected("`:`")) }
        })
        .ok()
    }

    /// `x:t`, `t`, or arrows between them. `outer` names the value if no binder here does.
    pub fn arrows(&mut self, outer: Option<&Ident>) -> Result<Named> {
        let start = self.here;
        let binder = self.binder();
        let arg = self.type_operators(binder.as_ref().or(outer))?;
        if !self.eat_prefix("->") {
            return Ok((binder, arg));
        }
        let binder = binder.or_else(|| refined_binder(&arg));
        let result = self.rtype()?;
        Ok((None, self.typed(start, RTypeKind::Fun(binder, Box::new(arg), Box::new(result)))))
    }

    fn type_operators(&mut self, binder: Option<&Ident>) -> Result<RType> {
        let start = self.here;
        let first = self.type_application(binder)?;
        let mut links = Vec::new();
        loop {
            let symbol = crate::syntax::lex::unqualified(self.peek());
            let infix = symbol.starts_with(['`', ':', '~']) || self.context.operators.contains(symbol);
            if !infix || matches!(symbol, ":" | "::" | "~~" | "." | "/" | ">" | ">>") || self.starts_item() {
                break;
            }
            self.check_length(links.len() / 2)?;
            links.extend([Link::Operator(self.name()?), Link::Operand(self.applied_type()?)]);
        }
        if links.is_empty() {
            return Ok(first);
        }
        links.insert(0, Link::Operand(first));
        Ok(self.typed(start, RTypeKind::Chain(links)))
    }

    pub fn applied_type(&mut self) -> Result<RType> {
        self.type_application(None)
    }

    fn type_application(&mut self, binder: Option<&Ident>) -> Result<RType> {
        let start = self.here;
        self.eat("!");
        let braced = self.peek() == "{";
        let mut ty = if braced { self.braces(binder)? } else { self.type_atom()? };
        if !braced && let RTypeKind::App(head, args, _) = &mut ty.kind {
            while (head.name != "[]" || args.is_empty()) && self.at_atom() {
                self.check_length(args.len())?;
                args.push(self.type_argument()?);
            }
            ty.span = self.span_from(start);
        }
        if self.rest().starts_with("<<") {
            let predicate = self.within("<<", ">>", Self::predicate_arg)?;
            ty = self.typed(start, RTypeKind::Abstract(Box::new(ty), vec![predicate]));
        }
        Ok(ty)
    }

    /// An argument of a type or of an alias, so possibly a value.
    pub fn type_argument(&mut self) -> Result<RType> {
        let value = |p: &mut Self| {
            let term = p.atom()?;
            Ok(RType { span: term.span, kind: RTypeKind::Value(term) })
        };
        let cons = self.peek() == "("
            && self.ahead(|p| p.eat("(") && p.word().is_ok() && p.eat(":") && p.peek() != "{")
            && self.first_inside(&["->"]).is_none()
            && self.first_inside(&[","]).is_none();
        let braced = self.peek() == "{";
        match self.token().0 {
            Kind::Literal => value(self),
            _ if cons => self.either(value, Self::type_atom),
            _ if braced && self.first_inside(&["|"]).is_none() => {
                let term = self.atom()?;
                Ok(RType { span: term.span, kind: RTypeKind::Prop(term) })
            }
            _ if braced => self.braces(None),
            _ => self.either(Self::type_atom, value),
        }
    }

    fn type_atom(&mut self) -> Result<RType> {
        let start = self.here;
        let plain = |head| RTypeKind::App(head, Vec::new(), Vec::new());
        let mut kind = match self.peek() {
            "_" => {
                self.skip();
                RTypeKind::Hole
            }
            "[" => {
                let element =
                    self.within("[", "]", |p| if p.peek() == "]" { Ok(None) } else { p.rtype().map(Some) })?;
                RTypeKind::App(Ident::new("[]", self.span_from(start)), element.into_iter().collect(), Vec::new())
            }
            "(" => match self.prefix_name() {
                Some(name) => plain(name),
                None => return self.parenthesised_type(),
            },
            "@" | "func" if self.sorts != Sorts::No => self.logical_sort()?,
            _ if self.at_word() => {
                let mut head = self.take();
                if self.sorts != Sorts::No {
                    let sorts = [
                        ("int", "Int"),
                        ("bool", "Bool"),
                        ("real", "Double"),
                        ("Set_Set", "Set"),
                        ("Map_t", "Map"),
                        ("Bag_t", "Bag"),
                    ];
                    head.name =
                        sorts.iter().find(|sort| sort.0 == head.name).map_or(head.name.clone(), |sort| sort.1.into());
                }
                plain(head)
            }
            _ => return Err(self.expected("a type")),
        };
        let predicates = self.predicate_args()?;
        match &mut kind {
            RTypeKind::App(_, _, slot) => *slot = predicates,
            _ if predicates.is_empty() => {}
            _ => kind = RTypeKind::Abstract(Box::new(self.typed(start, kind)), predicates),
        }
        Ok(self.typed(start, kind))
    }

    /// `@(0)` or `func(1, [a; b])`.
    fn logical_sort(&mut self) -> Result<RTypeKind> {
        let start = self.here;
        if self.take().name == "@" {
            let index = self.within("(", ")", |p| Ok(p.take().name))?;
            let variable =
                RTypeKind::App(Ident::new(format!("@{index}"), self.span_from(start)), Vec::new(), Vec::new());
            return Ok(if self.sorts == Sorts::InQualifier { variable } else { RTypeKind::Hole });
        }
        let parts = self.within("(", ")", |p| {
            p.skip();
            p.expect(",")?;
            p.within("[", "]", |p| p.separated(Self::rtype))
        })?;
        let arrow = |result, arg| self.typed(start, RTypeKind::Fun(None, Box::new(arg), Box::new(result)));
        Ok(parts.into_iter().rev().reduce(arrow).ok_or_else(|| self.expected("a sort"))?.kind)
    }

    fn parenthesised_type(&mut self) -> Result<RType> {
        let start = self.here;
        let mut fields = self.within("(", ")", |p| p.commas(|p| p.named_type(None)))?;
        let predicates = self.predicate_args()?;
        let kind = if fields.len() > 1 {
            RTypeKind::Tuple(fields, predicates)
        } else if predicates.is_empty() {
            fields.remove(0).1.kind
        } else {
            RTypeKind::Abstract(Box::new(fields.remove(0).1), predicates)
        };
        Ok(self.typed(start, kind))
    }

    /// `{v:t | e}`, `{t | e}` or `{ e }`. The last two refine the value that `outer` names.
    fn braces(&mut self, outer: Option<&Ident>) -> Result<RType> {
        let start = self.here;
        let default = outer.cloned().unwrap_or_else(|| Ident::new("_", self.span()));
        let hole = RType { kind: RTypeKind::Hole, span: self.span() };
        let barred = self.first_inside(&["|"]).is_some();
        let kind = self.within("{", "}", |p| {
            if !barred {
                let unrefined = p.ahead(|p| p.binder().is_some() && p.at_upper());
                return Ok(if unrefined {
                    p.rtype()?.kind
                } else {
                    RTypeKind::Refined(default, Box::new(hole), Some(p.term()?))
                });
            }
            let (binder, ty) = match p.binder() {
                Some(binder) => (binder.clone(), p.named_type(Some(&binder))?.1),
                None if p.ahead(|p| p.eat("v") && p.eat("|")) => (p.take(), hole),
                None => (default, p.rtype()?),
            };
            p.expect("|")?;
            let term = Some(p.term()?).filter(|term| !matches!(&term.kind, TermKind::Name(name) if name.name == "_"));
            Ok(RTypeKind::Refined(binder, Box::new(ty), term))
        })?;
        let ty = self.typed(start, kind);
        let predicates = self.predicate_args()?;
        Ok(if predicates.is_empty() { ty } else { self.typed(start, RTypeKind::Abstract(Box::new(ty), predicates)) })
    }

    /// `<p, q>`, if it is next.
    fn predicate_args(&mut self) -> Result<Vec<PredicateArg>> {
        if !matches!(self.peek(), "<" | "<\\") || self.starts_item() {
            return Ok(Vec::new());
        }
        self.within("<", ">", |p| p.commas(|p| p.nested(Self::predicate_arg)))
    }

    fn predicate_arg(&mut self) -> Result<PredicateArg> {
        let params = |p: &mut Self| Ok(p.lambda_params()?.into_iter().map(|param| param.0).collect());
        let lambda = self.ahead(|p| p.eat("{") && p.peek() == "\\");
        match self.peek() {
            "{" if lambda => self.within("{", "}", |p| Ok(PredicateArg::Lambda(params(p)?, p.term()?))),
            "{" => Ok(PredicateArg::Type(Vec::new(), self.applied_type()?)),
            "\\" => Ok(PredicateArg::Type(params(self)?, self.applied_type()?)),
            "(" => self.within("(", ")", |p| p.nested(Self::predicate_arg)),
            _ => {
                let mut uses = Vec::new();
                while uses.is_empty() || self.eat("&&") {
                    let (name, mut args) = (self.word()?, Vec::new());
                    while self.at_atom() {
                        args.push(self.atom()?);
                    }
                    uses.push((name, args));
                }
                uses.retain(|(name, _)| !matches!(name.name.as_str(), "True" | "true"));
                Ok(PredicateArg::Vars(uses))
            }
        }
    }
}

fn refined_binder(ty: &RType) -> Option<Ident> {
    match &ty.kind {
        RTypeKind::Refined(binder, ..) if binder.name != "_" => Some(binder.clone()),
        _ => None,
    }
}
