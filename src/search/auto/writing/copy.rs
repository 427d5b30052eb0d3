//! Code cannot call a local function from outside. A proof calls a copy, whose signature says that it is the same.

use super::speller::Speller;
use crate::core::{Scheme, TyVar, Type};
use crate::logic::{Op, Term};
use crate::search::auto::functions::Functions;
use crate::search::auto::proof::Tree;
use crate::search::auto::terms::{FIELD, first, is_built, is_inspection, next_number, replace};

/// How many cases a copy may have.
const MOST_CASES: usize = 64;

/// A definition with a `case` wherever it asks for a constructor or a field. `known` has the variables in scope.
pub fn cases(functions: &Functions, body: &Term, known: &[Term], made: &mut usize) -> Option<Tree<Term>> {
    *made += 1;
    (*made <= MOST_CASES).then_some(())?;
    let opened = match (body.op(), body.args()) {
        (Op::Ite, [test, yes, no]) if first(test, &is_inspection).is_none() => {
            let both = [cases(functions, yes, known, made)?, cases(functions, no, known, made)?];
            return Some(Tree::If(test.clone(), Box::new(both)));
        }
        _ => first(body, &is_inspection),
    };
    let Some(value) = opened.map(|part| &part.args()[0]) else { return Some(Tree::Leaf(body.clone())) };
    (!is_built(value)).then_some(())?;
    let branch = |pattern: Term| {
        let known = [known, pattern.args()].concat();
        Some((pattern.clone(), cases(functions, &replace(body, value, &pattern), &known, made)?))
    };
    let branches = functions.patterns(value, next_number(FIELD, known)).into_iter().map(branch);
    Some(Tree::Case(value.clone(), branches.collect::<Option<_>>()?))
}

/// The two signatures of `name`, which equals `original` on arguments with these names, if they meet what is `asked`.
pub fn signatures(
    name: &str,
    original: &str,
    params: &[&str],
    asked: Option<String>,
    scheme: &Scheme,
    speller: &Speller,
) -> String {
    let lettered = |(var, index): (&TyVar, usize)| {
        let name = ('a'..='z').nth(index).map_or(format!("t{index}"), String::from).into();
        Type::var(TyVar { name, ..var.clone() })
    };
    let types: Vec<Type> = scheme.vars.iter().zip(0..).map(lettered).collect();
    let whole = scheme.ty.instantiate(&scheme.vars, &types);
    let is_needed = |ty: &Type| !ty.has_head(&mut |head, _| !whole.has_head(&mut |other, _| other == head));
    let context: Vec<_> = scheme.context.iter().map(|it| it.instantiate(&scheme.vars, &types)).collect();
    let context = speller.context(context.iter().filter(|it| it.args.iter().all(is_needed)));
    let (mut plain, mut refined, mut rest) = (String::new(), String::new(), &whole);
    for (param, left) in params.iter().zip((0..params.len()).rev()) {
        let Some((arg, result)) = rest.as_fun() else { break };
        plain += &format!("{} -> ", speller.parameter(arg));
        refined += &match &asked {
            Some(asked) if left == 0 => format!("{{{param}:{} | {asked}}} -> ", speller.parameter(arg)),
            _ => format!("{param}:{} -> ", speller.parameter(arg)),
        };
        rest = result;
    }
    let (result, call) = (speller.parameter(rest), [&[original], params].concat().join(" "));
    format!("{{-@ {name} :: {refined}{{v:{result} | v == {call}}} @-}}\n{name} :: {context}{plain}{result}")
}
