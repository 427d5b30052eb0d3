//! GHC's rewrite rules: what each is about, and the code that one gives a function which stands in for it.

use super::annotation::ast::{Annotation, Mark};
use super::ast::{Clause, Decl, DeclKind, Expr, ExprKind, Ident, Module, Pat, PatKind, Rule};
use super::haskell::{self, Item};
use super::lex::{self, Kind, Token};
use super::repair::repair;
use super::{outline, refusal};
use crate::source::{Name, Text, advance};
use std::ops::Range;

/// The keywords that open a block.
const BLOCKS: [&str; 5] = ["do", "mdo", "case", "cases", "let"];

/// `margin` is the column of the module's declarations.
pub fn read(tokens: &[Token], text: &Text, margin: usize, module: &mut Module) {
    for pragma in tokens.iter().filter(|token| token.kind == Kind::Pragma) {
        let (inside, span) = (pragma.inside(), text.span(pragma.range()));
        let mut words = lex::tokens(&text.text[inside.clone()]).filter(Token::is_code);
        if !words.next().is_some_and(|word| word.text.eq_ignore_ascii_case("RULES")) {
            continue;
        }
        // A string may be an argument too. A rule's name comes after `;`, or where layout puts one.
        let is_name = |before: &Token, word: &Token| {
            word.text.starts_with('"') && (before.text == ";" || word.first && word.column <= margin)
        };
        for rule in words.collect::<Vec<_>>().chunk_by(|before, word| !is_name(before, word)) {
            let (bound, equation) = parts(rule);
            let is_bound = |name: &str| bound.iter().any(|it| it.text == name);
            let left = &equation[..outermost(equation, "=").unwrap_or(equation.len())];
            let free = left.iter().filter(|it| it.kind == Kind::Symbol || it.kind == Kind::Word && !is_bound(it.text));
            let names = free.map(|token| lex::ident(token.text, span)).collect();
            // The `;` in `f x = do x; "a"` does not end the rule, so we may not have all of it.
            let is_cut = rule[rule.len() - 1].text == ";" && rule.iter().any(|it| BLOCKS.contains(&it.text));
            let ends = equation.first().zip(equation.iter().rfind(|token| token.text != ";")).filter(|_| !is_cut);
            let place = ends.map(|(first, last)| inside.start + first.start..inside.start + last.range().end);
            let defines = place.and_then(|place| define(text, place, &is_bound, module)).is_some();
            let has_binders = left
                .iter()
                .any(|it| BLOCKS.contains(&it.text) || matches!(it.text, "::" | "∷" | "@" | "\\" | "{" | "<-"));
            module.rules.push(Rule { names, has_binders, defines });
        }
    }
}

fn nesting(token: &Token) -> i32 {
    i32::from(matches!(token.text, "(" | "[" | "{")) - i32::from(matches!(token.text, ")" | "]" | "}"))
}

/// The position of the first such token outside brackets.
fn outermost(tokens: &[Token], text: &str) -> Option<usize> {
    let mut depth = 0;
    tokens.iter().position(|token| {
        depth += nesting(token);
        depth == 0 && token.text == text
    })
}

/// The variables of `"name" [1] forall a. forall x (y :: a). f x y = x`, which are `x` and `y`, and the equation.
fn parts<'r, 't>(rule: &'r [Token<'t>]) -> (Vec<&'r Token<'t>>, &'r [Token<'t>]) {
    let (mut bound, mut rest) = (Vec::new(), &rule[1..]);
    if let [open, phase, ..] = rest
        && open.text == "["
        && (phase.text == "~" || phase.kind == Kind::Literal)
    {
        rest = &rest[outermost(rest, "]").map_or(0, |end| end + 1)..];
    }
    while rest.first().is_some_and(|token| matches!(token.text, "forall" | "∀"))
        && let Some(dot) = outermost(rest, ".")
    {
        let is_variable = |at: &usize| {
            let depth: i32 = rest[..*at].iter().map(nesting).sum();
            depth == 0 || depth == 1 && rest[at - 1].text == "(" && rest[at + 1].text == "::"
        };
        (bound, rest) = ((1..dot).filter(is_variable).map(|at| &rest[at]).collect(), &rest[dot + 1..]);
    }
    (bound, rest)
}

/// `f x = f x` stands in for the rule `forall y. f y = e`, and gets that equation for its clause.
/// A `lazy` function may loop, so its own code is checked.
fn define(text: &Text, equation: Range<usize>, is_bound: &dyn Fn(&str) -> bool, module: &mut Module) -> Option<()> {
    let name = lex::tokens(&text.text[equation.clone()]).find(|token| token.text != "(")?.text;
    let is_lazy = |decl: &Decl| matches!(&decl.kind, DeclKind::Annotation(it) if matches!(&**it, Annotation::Mark(Mark::Lazy, marked) if marked.name == name));
    let is_lazy = module.decls.iter().any(is_lazy);
    let own = module.decls.iter_mut().find_map(|decl| match &mut decl.kind {
        DeclKind::Function(own, clauses) if own.name == name && clauses.len() == 1 && !is_lazy => clauses.first_mut(),
        _ => None,
    });
    let own = own.filter(|own| only_calls(own, name))?;
    let (defined, new) = clause(text, equation, &module.extensions)?;
    let fits = |(position, own): (usize, &Pat)| match (&own.kind, new.pats.get(position).map(|new| &new.kind)) {
        (PatKind::Var(_), None) => true,
        (PatKind::Var(_), Some(PatKind::Var(variable))) => {
            let is_again = |earlier: &Pat| matches!(&earlier.kind, PatKind::Var(other) if other.name == variable.name);
            is_bound(&variable.name) && !new.pats[..position].iter().any(is_again)
        }
        (PatKind::Con(own, _), Some(PatKind::Con(new, fields))) => is_same(own, new) && fields.is_empty(),
        _ => false,
    };
    (defined.name == name && new.pats.len() <= own.pats.len() && own.pats.iter().enumerate().all(fits))
        .then(|| *own = Clause { span: own.span, ..new })
}

fn is_same(one: &Ident, other: &Ident) -> bool {
    (&one.qualifier, &one.name) == (&other.qualifier, &other.name)
}

/// Whether the clause is `f x () = f x ()`: variables and constants, handed on as they are.
fn only_calls(clause: &Clause, function: &str) -> bool {
    let [arm] = &clause.rhs.arms[..] else { return false };
    let (head, args) = match &arm.body.kind {
        ExprKind::App(head, args) => (&**head, &args[..]),
        _ => (&arm.body, &[][..]),
    };
    let is_handed_on = |(pat, arg): (&Pat, &Expr)| match (&pat.kind, &arg.kind) {
        (PatKind::Var(bound), ExprKind::Name(used)) => is_same(bound, used) && bound.name != function,
        (PatKind::Con(matched, fields), ExprKind::Name(built)) => is_same(matched, built) && fields.is_empty(),
        _ => false,
    };
    matches!(&head.kind, ExprKind::Name(name) if name.qualifier.is_none() && name.name == function)
        && arm.guards.is_empty()
        && clause.rhs.decls.is_empty()
        && args.len() == clause.pats.len()
        && clause.pats.iter().zip(args).all(is_handed_on)
}

/// The equation, read as a clause. Its first word starts a line, and the others stay in their columns.
fn clause(text: &Text, equation: Range<usize>, extensions: &[Name]) -> Option<(Ident, Clause)> {
    let second = equation.start + lex::tokens(&text.text[equation.clone()]).next()?.range().end;
    let margin = " ".repeat(text.text[..equation.start].chars().fold(0, advance));
    let alone = text.edit([(0..equation.start, ""), (second..second, &margin), (equation.end..text.text.len(), "")]);
    let source = repair(&alone, &lex::tokens(&alone.text).collect::<Vec<_>>(), extensions);
    let code: Vec<Token> = lex::tokens(&source.code.text).collect();
    let [piece] = outline::split(&code)[..] else { return None };
    refusal::refused_construct(piece, extensions, &source.code).is_none().then_some(())?;
    let Item::Decl(decl) = haskell::parse(&mut haskell::parser(), &source, piece).ok()?.pop()? else { return None };
    let DeclKind::Function(name, mut clauses) = decl.kind else { return None };
    Some((name, clauses.pop()?))
}
