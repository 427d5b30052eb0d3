//! Pattern synonyms, and the functions that come with them: the builder and the selectors.

use super::{Reader, group_clauses, named};
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::error::{Problem, Result};
use tree_sitter::Node;

impl Reader<'_> {
    pub(super) fn pattern_synonym(&self, node: Node) -> Result<Vec<Decl>> {
        let (span, synonym) = (self.span(node), self.field(node, "synonym")?);
        if node.kind() == "signature" {
            let names = if synonym.kind() == "binding_list" { named(synonym) } else { vec![synonym] };
            let names = names.into_iter().map(|name| self.ident(name)).collect();
            return Ok(vec![Decl { kind: DeclKind::Signature(names, self.type_in(node, "type")?), span }]);
        }
        let (left, pat) = (self.pat(synonym)?, self.pat_in(node, "pattern")?);
        let is_record = matches!(left.kind, PatKind::Record(..));
        let (name, variables) = applied(left)?;
        let variable = |pat: &Pat| match &pat.kind {
            PatKind::Var(name) => Ok(name.clone()),
            _ => Err(Problem::Invalid("a pattern synonym takes only variables").at(pat.span)),
        };
        let params = variables.iter().map(variable).collect::<Result<Vec<_>>>()?;

        let mut decls = Vec::new();
        let function = |name: &Ident, pats, rhs, span| Decl {
            kind: DeclKind::Function(name.clone(), vec![Clause { pats, rhs, span }]),
            span,
        };
        if node.children(&mut node.walk()).any(|token| token.kind() == "=") {
            decls.push(function(&name, variables.clone(), giving(built(&pat)), span));
        }
        let clauses = node.child_by_field_name("constructors").map(named).unwrap_or_default();
        let clause = |reader: &Self, clause: Node| {
            let (name, pats) = applied(reader.pat(reader.inner(clause)?)?)?;
            Ok(function(&name, pats, reader.rhs(clause)?, reader.span(clause)))
        };
        decls.extend(group_clauses(self.each(clauses, clause)?));
        for field in params.iter().filter(|_| is_record) {
            let whole = Pat { kind: PatKind::Con(name.clone(), variables.clone()), span: field.span };
            let value = Expr { kind: ExprKind::Name(field.clone()), span: field.span };
            decls.push(function(field, vec![whole], giving(value), span));
        }
        let synonym = PatternSynonym { name, params, is_record, pat, signature: None };
        decls.insert(0, Decl { kind: DeclKind::PatternSynonym(synonym), span: Span { end: span.start, ..span } });
        Ok(decls)
    }
}

/// Gives each synonym its signature, which stays a declaration only for those that have a builder.
pub fn sign_pattern_synonyms(decls: &mut Vec<Decl>) {
    let synonym =
        |decl: &Decl| if let DeclKind::PatternSynonym(it) = &decl.kind { Some(it.name.name.clone()) } else { None };
    for name in decls.iter().filter_map(synonym).collect::<Vec<_>>() {
        let builds = decls.iter().any(|decl| matches!(&decl.kind, DeclKind::Function(it, _) if it.name == name));
        let mut signature = None;
        for decl in decls.iter_mut() {
            if let DeclKind::Signature(names, ty) = &mut decl.kind
                && names.iter().any(|it| it.name == name)
            {
                signature = Some(ty.clone());
                names.retain(|it| builds || it.name != name);
            }
        }
        for decl in decls.iter_mut() {
            if let DeclKind::PatternSynonym(synonym) = &mut decl.kind
                && synonym.name.name == name
            {
                synonym.signature = signature.take();
            }
        }
    }
    decls.retain(|decl| !matches!(&decl.kind, DeclKind::Signature(names, _) if names.is_empty()));
}

/// The name and the arguments of `P a b`, `a :+ b` or `P {a, b}`.
fn applied(pat: Pat) -> Result<(Ident, Vec<Pat>)> {
    let malformed = Problem::Invalid("expected the pattern synonym and its arguments").at(pat.span);
    match pat.kind {
        PatKind::Con(name, pats) => Ok((name, pats)),
        PatKind::Record(name, record) => Ok((name, record.fields.into_iter().map(|field| field.1).collect())),
        PatKind::Chain(links) => match <[_; 3]>::try_from(links) {
            Ok([Link::Operand(left), Link::Operator(name), Link::Operand(right)]) => Ok((name, vec![left, right])),
            _ => Err(malformed),
        },
        _ => Err(malformed),
    }
}

fn giving(body: Expr) -> Rhs {
    Rhs { arms: vec![Arm { guards: Vec::new(), body }], decls: Vec::new() }
}

/// The expression that a pattern spells.
fn built(pat: &Pat) -> Expr {
    let at = |kind| Expr { kind, span: pat.span };
    at(match &pat.kind {
        PatKind::Var(name) => ExprKind::Name(name.clone()),
        PatKind::Lit(literal) => ExprKind::Lit(literal.clone()),
        PatKind::Con(name, pats) if pats.is_empty() => ExprKind::Name(name.clone()),
        PatKind::Con(name, pats) => {
            ExprKind::App(Box::new(at(ExprKind::Name(name.clone()))), pats.iter().map(built).collect())
        }
        PatKind::Record(name, Fields { fields, wildcard }) => {
            let fields = fields.iter().map(|(field, pat)| (field.clone(), built(pat))).collect();
            ExprKind::Construct(name.clone(), Fields { fields, wildcard: *wildcard })
        }
        PatKind::Chain(links) => {
            let link = |link: &Link<Pat>| match link {
                Link::Operand(pat) => Link::Operand(built(pat)),
                Link::Operator(name) => Link::Operator(name.clone()),
                Link::Minus(span) => Link::Minus(*span),
            };
            ExprKind::Chain(links.iter().map(link).collect())
        }
        PatKind::List(pats) => ExprKind::List(pats.iter().map(built).collect()),
        PatKind::Strict(inner) | PatKind::Lazy(inner) | PatKind::Typed(inner, _) => return built(inner),
        PatKind::Opaque(_, pats) if pats.is_empty() => ExprKind::Opaque("this literal"),
        PatKind::Unsupported(what) => ExprKind::Unsupported(what),
        PatKind::Wildcard | PatKind::As(..) | PatKind::View(..) | PatKind::Opaque(..) => {
            ExprKind::Unsupported("building a value by this pattern")
        }
    })
}
