//! The annotations of one comment, each led by its keyword.

use super::ast::{Annotation, Mark, NamedBound, RType, RTypeKind, Signature};
use super::cursor::{Parser, Position, Sorts};
use crate::collection::CollectionOp;
use crate::core::{Lit, Prim};
use crate::source::Span;
use crate::syntax::ast::{Assoc, Fixity, Ident};
use crate::syntax::error::{Problem, Result};
use crate::syntax::lex::Kind;
use crate::syntax::literal::literal;

const MARKS: [(&str, Mark); 15] = [
    ("reflect", Mark::Reflect),
    ("axiomatize", Mark::Reflect),
    ("private-reflect", Mark::Reflect),
    ("opaque-reflect", Mark::OpaqueReflect),
    ("measure", Mark::Measure),
    ("inline", Mark::Inline),
    ("lazy", Mark::Lazy),
    ("Lazy", Mark::Lazy),
    ("ignore", Mark::Ignore),
    ("fail", Mark::Fail),
    ("ple", Mark::Ple),
    ("automatic-instances", Mark::Ple),
    ("rewrite", Mark::Rewrite),
    ("autosize", Mark::Autosize),
    ("bound", Mark::Bound),
];

/// The keywords that are not marks.
const KEYWORDS: &str = "LIQUID liquid assume assert local rewriteWith class instance data newtype type predicate \
    expression define invariant using qualif embed infix infixl infixr include import decrease Decrease lazyvar LAZYVAR \
    stratified relational";

fn primitive(name: &str) -> Option<Prim> {
    use Prim::*;
    #[rustfmt::skip]
    let all = [
        Not, And, Or, Implies, Iff, Eq, Ne, Lt, Le, Gt, Ge, Compare, Max, Min, Add, Sub, Mul, Negate, Abs, Signum,
        Div, Mod, Quot, Rem, Divide, Convert, Error, Undefined, Unknown, PleUnfold, Cast, Discarded, Running,
    ];
    all.into_iter().chain(CollectionOp::ALL.map(Collection)).find(|prim| prim.name() == name)
}

impl<'a> Parser<'a> {
    pub fn annotations(mut self) -> Vec<(Annotation, Span)> {
        let (mut all, margin) = (Vec::new(), self.here.column);
        while !self.at_end() {
            let (start, text) = (self.here, self.rest());
            (self.margin, self.stop) = (start.column, "");
            let parsed = self.attempt(|p| {
                let annotations = p.annotation()?;
                let separated = p.eat(";") | p.here.first;
                match p.at_end() || p.at_signature() || separated && p.at_keyword() {
                    true => Ok(annotations),
                    false => Err(p.expected("the end")),
                }
            });
            let annotations = parsed.unwrap_or_else(|error| {
                self.context.errors.push(error);
                vec![self.recover(margin)]
            });
            let span = self.span_from(start);
            if let [Annotation::TypeAlias(..) | Annotation::ExprAlias(..)] = annotations[..] {
                let words: Vec<_> = text[..text.len() - self.rest().len()].split_whitespace().collect();
                if !self.context.aliases.insert(words.join(" ")) {
                    continue;
                }
            }
            all.extend(annotations.into_iter().map(|annotation| (annotation, span)));
        }
        all
    }

    fn at_keyword(&mut self) -> bool {
        self.ahead(|p| p.keyword().is_some())
    }

    /// Passes the keyword that leads an annotation. A function may be named like one.
    fn keyword(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let word = &rest[..rest.find(|c| c != '-' && !crate::syntax::lex::is_word(c)).unwrap_or(rest.len())];
        let known = MARKS.iter().map(|mark| mark.0).chain(KEYWORDS.split(' ')).any(|keyword| keyword == word)
            || self.context.library && matches!(word, "primitive" | "trusted" | "partial" | "optional");
        (known && !self.at_signature()).then(|| {
            self.bump(word.len());
            word
        })
    }

    /// Skips an annotation that does not parse, and says what it was about.
    fn recover(&mut self, margin: usize) -> Annotation {
        let (mut values, mut types, start) = (Vec::new(), Vec::new(), self.here.at);
        let keyword = self.keyword();
        match keyword {
            Some("data" | "newtype" | "type" | "predicate" | "expression") => types.extend(self.name()),
            Some("class" | "instance" | "invariant" | "using" | "qualif" | "embed" | "LIQUID") => {}
            Some(infix) if infix.starts_with("infix") => {}
            _ => values.extend(self.attempt(|p| p.commas(Self::name)).into_iter().flatten()),
        }
        let has_methods = matches!(keyword, Some("class" | "instance"));
        while !self.at_end() {
            let Position { at, first, column, .. } = self.here;
            if at > start && first && column <= margin && (self.at_keyword() || self.at_signature()) {
                break;
            }
            if has_methods && first && self.at_signature() {
                values.extend(self.ahead(|p| p.commas(Self::name)).into_iter().flatten());
            }
            self.skip();
        }
        Annotation::Broken { values, types }
    }

    fn annotation(&mut self) -> Result<Vec<Annotation>> {
        let start = self.here;
        let Some(keyword) = self.keyword() else { return Ok(vec![Annotation::Signature(self.signature()?)]) };
        let annotation = match keyword {
            "assert" | "local" => Annotation::Signature(self.signature()?),
            "assume" if !self.at_signature() && self.eat("reflect") => {
                let actual = self.name()?;
                self.expect("as")?;
                Annotation::AssumeReflect(actual, self.name()?)
            }
            "assume" if self.at_signature() || self.peek() != "relational" => Annotation::Assume(self.signature()?),
            "assume" | "relational" => return Err(Problem::Unsupported("a relational type").at(self.span_from(start))),
            "measure" if self.at_signature() => Annotation::Measure(self.measure()?),
            "rewriteWith" => Annotation::RewriteWith(self.name()?, self.list(Self::name)?),
            "class" | "instance" => self.class_or_instance(keyword == "class")?,
            "data" | "newtype" => return self.data(),
            "type" => {
                let (name, params) = self.definition_head()?;
                Annotation::TypeAlias(name, params, self.rtype()?)
            }
            "predicate" | "expression" | "define" => {
                let (name, params) = self.definition_head()?;
                let build = if keyword == "define" { Annotation::Define } else { Annotation::ExprAlias };
                build(name, params, self.term()?)
            }
            "invariant" => Annotation::Invariant(self.rtype()?),
            "using" => {
                self.stop = "as";
                let ty = self.rtype()?;
                self.expect("as")?;
                Annotation::Using(ty, self.rtype()?)
            }
            "infix" | "infixl" | "infixr" => {
                let precedence = self.peek().parse().inspect(|_| self.skip()).unwrap_or(9);
                let assoc = if keyword == "infixr" { Assoc::Right } else { Assoc::Left };
                let operators = self.commas(Self::name)?;
                self.context.operators.extend(operators.iter().map(|operator| operator.name.clone()));
                Annotation::Fixity(Fixity { assoc, precedence }, operators)
            }
            "qualif" => self.qualifier()?,
            "embed" => self.embedding()?,
            "bound" if self.at_upper() => self.bound()?,
            "primitive" => {
                let name = self.name()?;
                let prim = primitive(self.peek()).ok_or_else(|| self.expected("a primitive"))?;
                self.skip();
                Annotation::Primitive(name, prim)
            }
            "trusted" => return self.marks(Mark::Trusted),
            "partial" => return self.marks(Mark::Partial),
            "optional" => return self.marks(Mark::Optional),
            _ => {
                return match MARKS.iter().find(|mark| mark.0 == keyword) {
                    Some((_, mark)) => self.marks(*mark),
                    None => self.setting(keyword, start).map(|()| Vec::new()),
                };
            }
        };
        Ok(vec![annotation])
    }

    fn marks(&mut self, mark: Mark) -> Result<Vec<Annotation>> {
        let names = self.commas(Self::name)?;
        if mark == Mark::Ple && self.eat("with") {
            self.atom()?;
        }
        Ok(names.into_iter().map(|name| Annotation::Mark(mark, name)).collect())
    }

    /// An annotation that leaves nothing in the tree.
    fn setting(&mut self, keyword: &str, start: Position) -> Result<()> {
        match keyword {
            "LIQUID" | "liquid" => loop {
                let Some(Lit::String(flags)) = literal(self.peek()) else {
                    return Err(self.expected("flags in quotes"));
                };
                self.skip();
                let span = self.span_from(start);
                // The text that an error must contain may have spaces in it.
                let whole = flags.starts_with("--expect-error");
                let flags = flags.split(|c: char| c.is_whitespace() && !whole).filter(|flag| !flag.is_empty());
                self.context.flags.extend(flags.map(|flag| (flag.into(), span)));
                if self.token().0 != Kind::Literal {
                    break;
                }
            },
            // Hints: without them no less is checked.
            _ => {
                while !self.at_end() && !self.here.first && self.peek() != ";" {
                    self.skip();
                }
            }
        }
        Ok(())
    }

    fn signature(&mut self) -> Result<Signature> {
        let names = self.commas(Self::name)?;
        self.expect("::")?;
        let ty = self.rtype()?;
        let metric = if !self.starts_item() && self.eat("/") { Some(self.list(Self::term)?) } else { None };
        Ok(Signature { names, ty, metric })
    }

    /// `name params =`.
    fn definition_head(&mut self) -> Result<(Ident, Vec<Ident>)> {
        let name = self.name()?;
        let params = if self.peek() == "(" { self.within("(", ")", |p| p.commas(Self::word))? } else { self.words() };
        self.expect("=")?;
        Ok((name, params))
    }

    fn class_or_instance(&mut self, class: bool) -> Result<Annotation> {
        if self.eat("measure") {
            let measure = self.measure()?;
            return Ok(if class {
                Annotation::ClassMeasure(measure.name, measure.ty)
            } else {
                Annotation::InstanceMeasure(measure)
            });
        }
        if self.peek() == "laws" {
            return Err(Problem::Unsupported("a block of class laws").at(self.span()));
        }
        let mut head = self.rtype()?;
        if let RTypeKind::Forall(forall) = head.kind {
            head = forall.body;
        }
        let RTypeKind::App(name, args, _) = head.kind else {
            return Err(Problem::Invalid("expected a class and its arguments").at(head.span));
        };
        self.expect("where")?;
        let (outer, mut methods) = (self.margin, Vec::new());
        loop {
            while self.eat(";") {}
            let column = self.here.column;
            if !methods.is_empty() && self.here.first && column <= outer && column < self.margin {
                break;
            }
            let assumed = !self.at_signature() && self.eat("assume");
            if !assumed && !self.at_signature() {
                break;
            }
            self.margin = column;
            methods.push((self.signature()?, assumed));
        }
        Ok(match class {
            true => Annotation::Class(name, methods.into_iter().map(|method| method.0).collect()),
            false => Annotation::Instance(name, args, methods),
        })
    }

    fn qualifier(&mut self) -> Result<Annotation> {
        self.word()?;
        let param = |p: &mut Self| -> Result<(Ident, RType)> {
            let name = p.binder().ok_or_else(|| p.expected("a parameter, as in `v:Int`"))?;
            Ok((name, p.sort(Sorts::InQualifier, Self::rtype)?))
        };
        let params = self.within("(", ")", |p| p.commas(param))?;
        self.eat_colon();
        Ok(Annotation::Qualifier(params, self.term()?))
    }

    fn embedding(&mut self) -> Result<Annotation> {
        let name = self.name()?;
        self.eat("*");
        self.expect("as")?;
        let sort = self.rtype()?;
        match sort.kind {
            RTypeKind::App(head, ..) => Ok(Annotation::Embed(name, head)),
            _ => Err(Problem::Invalid("expected the name of a sort").at(sort.span)),
        }
    }

    fn bound(&mut self) -> Result<Annotation> {
        let (name, mut predicates) = (self.word()?, Vec::new());
        self.words();
        if self.peek() == "forall" {
            self.within("forall", ".", Self::type_params)?;
        }
        while self.peek() == "(" {
            predicates.push(self.within("(", ")", Self::predicate_var)?);
        }
        self.expect("=")?;
        let params = if self.peek() == "\\" { self.lambda_params()? } else { Vec::new() };
        Ok(Annotation::Bound(NamedBound { name, predicates, params, body: self.term()? }))
    }
}
