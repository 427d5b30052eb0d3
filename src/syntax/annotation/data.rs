//! Refined data types, and measures by equations.

use super::ast::{Annotation, Constructor, Data, Equation, Measure, RType, RTypeKind, Term, TermKind};
use super::cursor::Parser;
use super::rtype::Named;
use crate::core::Variance;
use crate::syntax::ast::{Ident, Link};
use crate::syntax::error::{Problem, Result};

impl Parser<'_> {
    /// What follows `data` or `newtype`.
    pub fn data(&mut self) -> Result<Vec<Annotation>> {
        if self.eat("variance") {
            let name = self.name()?;
            return Ok(vec![Annotation::Variance(name, self.words().iter().map(variance).collect::<Result<_>>()?)]);
        }
        let sized = |name, size| Data { name, size, params: vec![], predicates: vec![], constructors: vec![] };
        if self.eat("size") {
            let types = if self.peek() == "(" {
                self.within("(", ")", |p| p.commas(Self::rtype))?
            } else {
                vec![self.type_argument()?]
            };
            let size = self.name()?;
            let data = |ty: RType| match ty.kind {
                RTypeKind::App(name, ..) => Ok(Annotation::Data(sized(name, Some(size.clone())))),
                _ => Err(Problem::Invalid("expected the name of a data type").at(ty.span)),
            };
            return types.into_iter().map(data).collect();
        }
        self.skip_context();
        let mut data = sized(self.name()?, self.size()?);
        data.params = self.type_params()?;
        data.size = data.size.or(self.size()?);
        data.predicates = self.predicate_vars()?;
        if self.peek() == "::" {
            self.skip_kind();
        }
        if self.eat("where") {
            let outer = self.margin;
            while self.eat("|") || self.eat(";") || self.at_gadt_constructor() {
                if self.at_gadt_constructor() {
                    self.margin = self.here.column;
                    data.constructors.extend(self.gadt_constructors()?);
                }
            }
            self.margin = outer;
        } else if self.eat("=") {
            self.eat("|");
            while data.constructors.is_empty() || self.eat("|") {
                data.constructors.push(self.constructor()?);
            }
        }
        if self.eat("deriving") {
            self.type_argument()?;
        }
        Ok(vec![Annotation::Data(data)])
    }

    fn size(&mut self) -> Result<Option<Ident>> {
        (self.peek() == "[").then(|| self.within("[", "]", Self::name)).transpose()
    }

    /// The Haskell declaration has the same context.
    fn skip_context(&mut self) {
        self.attempt(|p| p.applied_type().and_then(|_| p.expect("=>"))).ok();
    }

    fn at_gadt_constructor(&mut self) -> bool {
        self.at_signature() && self.ahead(|p| p.name().is_ok_and(|name| name.is_constructor()))
    }

    fn gadt_constructors(&mut self) -> Result<Vec<Constructor>> {
        let start = self.here;
        let names = self.commas(Self::name)?;
        self.expect("::")?;
        let record = self.at_record() && self.ahead(|p| p.eat("{") && p.at_signature());
        let mut fields =
            if record { self.record().and_then(|fields| self.expect("->").map(|()| fields))? } else { vec![] };
        let (mut forall, mut result) = (Vec::new(), self.rtype()?);
        loop {
            result = match result.kind {
                RTypeKind::Fun(binder, field, rest) => {
                    fields.push((binder, *field));
                    *rest
                }
                RTypeKind::Forall(inner) if inner.predicates.is_empty() && inner.constraints.is_empty() => {
                    forall.extend(inner.vars);
                    inner.body
                }
                RTypeKind::Forall(_) => {
                    return Err(
                        Problem::Unsupported("a constructor with abstract refinements of its own").at(result.span)
                    );
                }
                _ => break,
            };
        }
        let span = self.span_from(start);
        let constructor = |name| Constructor {
            name,
            forall: forall.clone(),
            fields: fields.clone(),
            result: Some(result.clone()),
            span,
        };
        Ok(names.into_iter().map(constructor).collect())
    }

    fn constructor(&mut self) -> Result<Constructor> {
        let start = self.here;
        let forall = if self.peek() == "forall" { self.within("forall", ".", Self::type_params)? } else { Vec::new() };
        self.skip_context();
        let infix = |p: &mut Self| match p.rtype()?.kind {
            RTypeKind::Chain(links) => match <[_; 3]>::try_from(links) {
                Ok([Link::Operand(left), Link::Operator(name), Link::Operand(right)]) => {
                    Ok((name, vec![(None, left), (None, right)]))
                }
                _ => Err(p.expected("`|`")),
            },
            _ => Err(p.expected("a constructor")),
        };
        let prefix = |p: &mut Self| {
            if !p.ahead(|p| p.name().is_ok_and(|name| name.is_constructor())) {
                return Err(p.expected("a constructor"));
            }
            Ok((p.name()?, if p.at_record() { p.record()? } else { p.positional_fields()? }))
        };
        let (name, fields) = self.attempt(infix).or_else(|_| prefix(self))?;
        Ok(Constructor { name, forall, fields, result: None, span: self.span_from(start) })
    }

    fn at_record(&mut self) -> bool {
        self.peek() == "{" && self.first_inside(&["|"]).is_none()
    }

    fn record(&mut self) -> Result<Vec<Named>> {
        self.within("{", "}", |p| {
            let mut fields = Vec::new();
            while p.peek() != "}" {
                let names = p.commas(Self::name)?;
                if !p.eat_colon() {
                    return Err(p.expected("`::`"));
                }
                let ty = p.named_type(names.first())?.1;
                fields.extend(names.into_iter().map(|name| (Some(name), ty.clone())));
                if !p.eat(",") {
                    break;
                }
            }
            Ok(fields)
        })
    }

    fn positional_fields(&mut self) -> Result<Vec<Named>> {
        let mut fields = Vec::new();
        while self.eat("!") || self.at_atom() {
            let named = |p: &mut Self| {
                let is_binder = p.ahead(|p| p.word().is_ok() && !p.peek().starts_with("::"));
                let name = p.binder().ok_or_else(|| p.expected("a field"))?;
                let ty = p.named_type(Some(&name))?.1;
                // In `(x:a -> b)` the name is the argument's, and in `(f :: a -> b)` the field's.
                if is_binder && matches!(ty.kind, RTypeKind::Fun(..)) {
                    return Err(p.expected("`::`"));
                }
                Ok((Some(name), ty))
            };
            let field = self.attempt(|p| p.within("(", ")", named));
            fields.push(field.or_else(|_| self.type_argument().map(|ty| (None, ty)))?);
        }
        Ok(fields)
    }

    /// `m :: t` and its equations.
    pub fn measure(&mut self) -> Result<Measure> {
        self.stop = self.ahead(|p| {
            p.eat("(");
            p.peek()
        });
        let name = self.name()?;
        self.expect("::")?;
        let (ty, mut equations) = (self.rtype()?, Vec::new());
        loop {
            while self.eat(";") {}
            if self.peek() != self.stop || self.at_signature() {
                return Ok(Measure { name, ty, equations });
            }
            equations.push(self.equation()?);
        }
    }

    fn equation(&mut self) -> Result<Equation> {
        let start = self.here;
        self.skip();
        let pattern = self.atom()?;
        let malformed =
            Problem::Invalid("a measure's equation must match one constructor, with variables for its fields");
        let (constructor, fields) = flat_pattern(&pattern).ok_or_else(|| malformed.at(pattern.span))?;
        self.expect("=")?;
        let (result, body) = if self.peek() == "{" && self.first_inside(&["|"]).is_some() {
            self.within("{", "}", |p| {
                let result = p.word()?;
                if p.eat_colon() {
                    p.rtype()?;
                }
                p.expect("|")?;
                Ok((Some(result), p.term()?))
            })?
        } else {
            (None, self.term()?)
        };
        Ok(Equation { constructor, fields, result, body, span: self.span_from(start) })
    }
}

fn flat_pattern(pattern: &Term) -> Option<(Ident, Vec<Ident>)> {
    let name = |term: &Term| if let TermKind::Name(name) = &term.kind { Some(name.clone()) } else { None };
    let (constructor, fields) = match &pattern.kind {
        TermKind::App(head, args) => (name(head)?, args.iter().map(name).collect::<Option<_>>()?),
        TermKind::Chain(links) => match &links[..] {
            [Link::Operand(left), Link::Operator(operator), Link::Operand(right)] => {
                (operator.clone(), vec![name(left)?, name(right)?])
            }
            _ => return None,
        },
        _ => (name(pattern)?, Vec::new()),
    };
    (constructor.is_constructor() && !fields.iter().any(Ident::is_constructor)).then_some((constructor, fields))
}

fn variance(word: &Ident) -> Result<Variance> {
    match word.name.as_str() {
        "bivariant" => Ok(Variance::Bivariant),
        "covariant" => Ok(Variance::Covariant),
        "contravariant" => Ok(Variance::Contravariant),
        "invariant" => Ok(Variance::Invariant),
        _ => Err(Problem::Invalid("expected `covariant`, `contravariant`, `invariant` or `bivariant`").at(word.span)),
    }
}
