//! The expressions of refinements.
//!
//! From the loosest: `<=>`, `=>`, `||`, `&&`, `not`, comparisons, other operators, prefix minus, application.

use super::ast::{RType, Term, TermKind};
use super::cursor::{Parser, Position, Sorts};

use crate::core::Prim;
use crate::syntax::ast::{Ident, Link};
use crate::syntax::error::{Problem, Result};
use crate::syntax::lex::{self, Kind};
use crate::syntax::literal::literal;
use crate::syntax::tuple_name;

/// By level, loosest first. An equality that follows a comparison is an equivalence.
const CONNECTIVES: [&[(&str, Prim)]; 4] = [
    &[("<=>", Prim::Iff), ("=", Prim::Iff), ("==", Prim::Iff), ("/=", Prim::Ne), ("!=", Prim::Ne)],
    &[("=>", Prim::Implies), ("==>", Prim::Implies)],
    &[("||", Prim::Or)],
    &[("&&", Prim::And)],
];

const EQUALITIES: [(&str, Prim); 6] =
    [("=", Prim::Eq), ("==", Prim::Eq), ("~~", Prim::Eq), ("/=", Prim::Ne), ("!=", Prim::Ne), ("!~", Prim::Ne)];
const ORDERINGS: [(&str, Prim); 4] = [("<", Prim::Lt), ("<=", Prim::Le), (">", Prim::Gt), (">=", Prim::Ge)];

/// Symbols that end an expression.
const RESERVED: [&str; 8] = ["|", "|-", "->", "<-", "::", "..", "\\", "@"];

fn prim(prim: Prim, left: Term, right: Term) -> Term {
    Term { span: left.span.to(right.span), kind: TermKind::Prim(prim, vec![left, right]) }
}

fn name(ident: Ident) -> Term {
    Term { span: ident.span, kind: TermKind::Name(ident) }
}

fn is_logical(symbol: &str) -> bool {
    CONNECTIVES.into_iter().flatten().chain(&EQUALITIES).chain(&ORDERINGS).any(|(operator, _)| *operator == symbol)
}

impl<'a> Parser<'a> {
    pub fn term(&mut self) -> Result<Term> {
        self.nested(|p| p.connective(0))
    }

    fn finish(&self, start: Position, kind: TermKind) -> Term {
        Term { kind, span: self.span_from(start) }
    }

    /// The operator that is next. In `v=-1` it is `=`.
    fn symbol(&self) -> &'a str {
        let (kind, symbol, _) = self.token();
        match symbol.strip_suffix('-') {
            _ if kind != Kind::Symbol || self.ends_block_item() => "",
            // `x <- xs` draws from a list, and `x<-1` is a comparison.
            Some("<") if self.rest()[2..].starts_with(char::is_whitespace) => symbol,
            Some(before) if is_logical(before) || matches!(before, "+" | "*" | "/") => before,
            _ => symbol,
        }
    }

    fn eat_one_of(&mut self, table: &[(&str, Prim)]) -> Option<Prim> {
        let next = self.symbol();
        let (symbol, prim) = table.iter().find(|(symbol, _)| *symbol == next)?;
        (!self.starts_item() && self.eat_prefix(symbol)).then_some(*prim)
    }

    /// Whether the operator that is next names the next signature.
    pub fn starts_item(&mut self) -> bool {
        self.here.first && self.at_signature()
    }

    pub(super) fn connective(&mut self, level: usize) -> Result<Term> {
        let Some(table) = CONNECTIVES.get(level) else { return self.negation() };
        let (mut before, mut last) = (Vec::new(), self.connective(level + 1)?);
        while let Some(connective) = self.eat_one_of(table) {
            self.check_length(before.len())?;
            before.push((std::mem::replace(&mut last, self.connective(level + 1)?), connective));
        }
        Ok(before.into_iter().rev().fold(last, |right, (left, connective)| prim(connective, left, right)))
    }

    fn negation(&mut self) -> Result<Term> {
        let start = self.here;
        if self.eat("not") || self.eat("~") {
            if self.eat("$") {
                return self.negated_rest(start);
            } else if matches!(self.peek(), "." | ")") {
                self.here = start;
                return self.comparison(true);
            }
            let operand = self.nested(Self::negation)?;
            return Ok(self.finish(start, TermKind::Prim(Prim::Not, vec![operand])));
        }
        if let connective @ ("&&" | "||") = self.peek() {
            self.skip();
            let (connective, unit) = if connective == "&&" { (Prim::And, true) } else { (Prim::Or, false) };
            let parts = self.within("[", "]", |p| p.separated(Self::term))?;
            let empty = self.finish(start, TermKind::Bool(unit));
            return Ok(parts.into_iter().reduce(|left, right| prim(connective, left, right)).unwrap_or(empty));
        }
        self.eat("?");
        self.comparison(true)
    }

    /// The inside of the logic's own square brackets, with `;` or `,` between its parts.
    pub fn separated<T>(&mut self, parse: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut parts = Vec::new();
        while self.peek() != "]" && (parts.is_empty() || self.eat(";") || self.eat(",")) {
            self.check_length(parts.len())?;
            parts.push(parse(self)?);
        }
        Ok(parts)
    }

    /// `leading` says that nothing is to the left, so that an `if` here takes in connectives.
    fn comparison(&mut self, leading: bool) -> Result<Term> {
        let left = self.ordering(leading)?;
        match self.eat_one_of(&EQUALITIES) {
            Some(equality) => Ok(prim(equality, left, self.ordering(false)?)),
            None => Ok(left),
        }
    }

    fn ordering(&mut self, leading: bool) -> Result<Term> {
        let left = self.operators(leading)?;
        match self.eat_one_of(&ORDERINGS) {
            Some(ordering) => Ok(prim(ordering, left, self.operators(false)?)),
            None => Ok(left),
        }
    }

    /// `mod` without backticks binds less tightly than any other operator.
    pub(super) fn operators(&mut self, leading: bool) -> Result<Term> {
        self.chain(
            leading,
            |p| (p.peek() == "mod").then(|| p.take()),
            |p, leading| p.chain(leading, Self::operator, Self::operand),
        )
    }

    fn chain(
        &mut self,
        leading: bool,
        operator: fn(&mut Self) -> Option<Ident>,
        operand: fn(&mut Self, bool) -> Result<Term>,
    ) -> Result<Term> {
        let start = self.here;
        let (mut links, mut last) = (Vec::new(), operand(self, leading)?);
        while let Some(name) = operator(self) {
            self.check_length(links.len() / 2)?;
            links.extend([Link::Operand(std::mem::replace(&mut last, operand(self, false)?)), Link::Operator(name)]);
        }
        if links.is_empty() {
            return Ok(last);
        }
        links.push(Link::Operand(last));
        Ok(self.finish(start, TermKind::Chain(links)))
    }

    fn operator(&mut self) -> Option<Ident> {
        if self.peek() == "`" {
            return self.attempt(Self::name).ok();
        }
        let (start, symbol) = (self.here, self.symbol());
        let ends = symbol.is_empty() || is_logical(symbol) || RESERVED.contains(&symbol);
        if ends || self.starts_item() || symbol == ":" && self.at_ascription() {
            return None;
        }
        self.bump(symbol.len());
        Some(lex::ident(symbol, self.span_from(start)))
    }

    /// Whether the colon that is next comes before what cannot be a list, and so is a sort.
    fn at_ascription(&mut self) -> bool {
        self.ahead(|p| {
            p.skip();
            let (upper, head) = (p.at_upper(), p.peek());
            p.skip();
            match head {
                "int" | "real" | "bool" | "Int" | "Integer" | "Bool" | "Double" => p.peek() == ")",
                "func" | "@" => p.peek() == "(" && p.adjacent(),
                _ => {
                    upper && p.at_word() && p.words().iter().all(|word| !word.name.starts_with('_')) && p.peek() == ")"
                }
            }
        })
    }

    fn operand(&mut self, leading: bool) -> Result<Term> {
        let start = self.here;
        let tail = |p: &mut Self| if leading { p.term() } else { p.nested(|p| p.comparison(false)) };
        let kind = match self.peek() {
            "-" => {
                let minus = Link::Minus(self.take().span);
                TermKind::Chain(vec![minus, Link::Operand(self.nested(|p| p.operand(false))?)])
            }
            "not" if self.ahead(|p| p.eat("not") && p.eat("$")) => {
                (0..2).for_each(|_| self.skip());
                return self.negated_rest(start);
            }
            "not" if !self.ahead(|p| p.eat("not") && matches!(p.peek(), "." | ")")) => {
                self.skip();
                TermKind::Prim(Prim::Not, vec![self.nested(|p| p.operand(false))?])
            }
            "if" => {
                let test = self.within("if", "then", Self::term)?;
                let yes = self.term()?;
                self.expect("else")?;
                TermKind::If(Box::new(test), Box::new(yes), Box::new(tail(self)?))
            }
            "let" => self.let_in(tail)?,
            "case" => self.case()?,
            "\\" if self.ahead(|p| p.lambda_params().is_err()) => {
                let (pats, body) = (self.lambda_patterns()?, self.term()?);
                let span = self.span_from(start);
                return Ok(pats.into_iter().rfold(body, |body, pat| super::haskell::lambda(pat, body, span)));
            }
            "\\" => {
                let params = self.lambda_params()?;
                let body = self.term()?;
                let span = self.span_from(start);
                let wrap = |body, (param, ty): (Ident, Option<RType>)| Term {
                    kind: TermKind::Lambda(param, ty.map(Box::new), Box::new(body)),
                    span,
                };
                return Ok(params.into_iter().rev().fold(body, wrap));
            }
            _ => return self.application(),
        };
        Ok(self.finish(start, kind))
    }

    /// `\x (y :: t) z:t ->`.
    pub fn lambda_params(&mut self) -> Result<Vec<(Ident, Option<RType>)>> {
        self.within("\\", "->", |p| {
            let mut params = Vec::new();
            while params.is_empty() || p.at_word() || p.peek() == "(" {
                p.check_length(params.len())?;
                let param = |p: &mut Self, ty: fn(&mut Self) -> Result<RType>| {
                    let name = p.word()?;
                    Ok((name, if p.eat_colon() { Some(p.sort(Sorts::InTerm, ty)?) } else { None }))
                };
                params.push(match p.peek() {
                    "(" => p.within("(", ")", |p| param(p, Self::rtype))?,
                    _ => param(p, Self::applied_type)?,
                });
            }
            Ok(params)
        })
    }

    pub fn at_atom(&mut self) -> bool {
        let (kind, token, _) = self.token();
        (self.at_word() && !matches!(token, "mod" | "of") || kind == Kind::Literal || matches!(token, "(" | "[" | "{"))
            && !self.ends_block_item()
            && !self.at_boundary()
    }

    pub(super) fn application(&mut self) -> Result<Term> {
        let start = self.here;
        let (head, mut args) = match self.atom()? {
            Term { kind: TermKind::App(head, args), .. } if self.at_atom() => (*head, args),
            head => (head, Vec::new()),
        };
        // Old code calls the logic's own functions as `f(x, y)`. None of them takes a tuple there.
        let theory = ["Set_cup", "Set_cap", "Set_dif", "Set_mem", "Set_sub", "Map_select", "Map_store", "Bag_", "papp"];
        if matches!(&head.kind, TermKind::Name(name) if theory.iter().any(|prefix| name.name.starts_with(prefix)))
            && self.peek() == "("
            && self.adjacent()
            && let Ok(spread) = self.attempt(|p| {
                let spread = p.within("(", ")", |p| p.commas(Self::term))?;
                if p.at_atom() { Err(p.expected("an operator")) } else { Ok(spread) }
            })
        {
            args = spread;
        }
        while self.at_atom() {
            self.check_length(args.len())?;
            args.push(self.atom()?);
        }
        Ok(if args.is_empty() { head } else { self.finish(start, TermKind::App(Box::new(head), args)) })
    }

    pub fn atom(&mut self) -> Result<Term> {
        let start = self.here;
        let kind = match self.token() {
            (Kind::Literal, text, length) => {
                let malformed = Problem::Invalid("this literal is malformed or out of range");
                let value = literal(text).ok_or_else(|| malformed.at(self.span()))?;
                self.bump(length);
                TermKind::Lit(value)
            }
            (_, "true" | "false", _) => TermKind::Bool(self.take().name == "true"),
            (_, "(", _) if self.at_section() => self.either(Self::section, Self::parenthesised)?,
            (_, "(", _) => self.parenthesised()?,
            (_, "[", _) if self.first_inside(&["..", "|"]).is_some() => self.built_list()?,
            (_, "{", _) => self.within("{", "}", Self::term)?.kind,
            (_, "[", _) => {
                let elements = self.list(Self::term)?;
                let span = self.span_from(start);
                let cons = |tail, head| Term {
                    kind: TermKind::App(Box::new(name(Ident::new(":", span))), vec![head, tail]),
                    span,
                };
                elements.into_iter().rev().fold(name(Ident::new("[]", span)), cons).kind
            }
            _ if self.at_word() => {
                let name = self.take();
                match name.qualifier.is_none().then(|| self.owner_of_local()) {
                    Some(Some(owner)) => TermKind::Local(name, owner),
                    _ => TermKind::Name(name),
                }
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(self.finish(start, kind))
    }

    /// The `@reverse` of `go@reverse`, which has no spaces.
    fn owner_of_local(&mut self) -> Option<Ident> {
        let owner = |p: &mut Self| {
            p.expect("@")?;
            let operator = |p: &mut Self| p.prefix_name().filter(|name| name.name.starts_with(lex::is_symbol));
            let name = if !p.adjacent() {
                None
            } else if p.at_word() {
                Some(p.take())
            } else {
                operator(p)
            };
            name.filter(|name| !name.is_constructor()).ok_or_else(|| p.expected("a function"))
        };
        (self.adjacent() && self.peek() == "@").then(|| self.attempt(owner).ok())?
    }

    /// Whether the next token starts the next alternative or binding of a block, or follows the block.
    fn ends_block_item(&self) -> bool {
        self.here.first && self.block_column.is_some_and(|column| self.here.column <= column)
    }

    /// Whether the brackets that are next start or end with an operator.
    fn at_section(&mut self) -> bool {
        let is_operator = |kind, text| kind == Kind::Symbol || text == "`";
        let (mut depth, mut previous, mut count) = (0, false, 0);
        for token in lex::tokens(self.rest()).filter(lex::Token::is_code) {
            depth += i32::from(token.text == "(") - i32::from(token.text == ")");
            count += 1;
            if depth == 0 {
                return previous && count > 3;
            }
            previous = is_operator(token.kind, token.text);
            // `&& [a, b]` is the logic's conjunction of a list.
            let is_listed =
                matches!(token.text, "&&" | "||") && self.rest()[token.range().end..].trim_start().starts_with('[');
            if count == 2 && previous && !is_listed && !matches!(token.text, "-" | "\\" | "~" | "?") {
                return true;
            }
        }
        false
    }

    /// `()`, `(,)` or an operator in parentheses.
    pub fn prefix_name(&mut self) -> Option<Ident> {
        let start = self.here;
        let inside = |p: &mut Self| match p.token().0 {
            Kind::Symbol => Ok(p.take()),
            _ => {
                let commas = std::iter::from_fn(|| p.eat(",").then_some(())).count();
                Ok(Ident::new(tuple_name(commas + 1), p.span()))
            }
        };
        let name = self.attempt(|p| p.within("(", ")", inside)).ok()?;
        Some(Ident { span: self.span_from(start), ..name })
    }

    fn parenthesised(&mut self) -> Result<TermKind> {
        if let Some(name) = self.prefix_name() {
            return Ok(TermKind::Name(name));
        }
        let start = self.here;
        let mut parts = self.within("(", ")", |p| {
            p.commas(|p| {
                let (start, term) = (p.here, p.term()?);
                if !p.eat_colon() {
                    return Ok(term);
                }
                let sort = p.sort(Sorts::InTerm, Self::rtype)?;
                Ok(p.finish(start, TermKind::Typed(Box::new(term), Box::new(sort))))
            })
        })?;
        Ok(match parts.len() {
            1 => parts.remove(0).kind,
            arity => TermKind::App(Box::new(name(Ident::new(tuple_name(arity), self.span_from(start)))), parts),
        })
    }
}
