//! The statement of a theorem about a QuickCheck property, as the formula that the property stands for.

use super::functions::{Functions, function_of};
use super::terms::{WRAPPED, conjuncts, first, is_call, is_connective, next_number, replace};
use crate::logic::{Op, Sort, Term};
use crate::verify::{Theorem, Verifier};

/// How many calls are unfolded inside each other.
const DEEPEST: u32 = 24;

struct Opener<'a, 'p> {
    verifier: &'a Verifier<'p>,
    functions: &'a Functions<'a>,
}

/// `propertyHolds (p x ==> f x === x)` becomes `p x => f x == x`. Any other theorem stays as it is.
pub fn opened(verifier: &Verifier, functions: &Functions, theorem: &Theorem) -> Theorem {
    let opener = Opener { verifier, functions };
    if first(&theorem.claim, &|part| opener.is_wrapper(part.sort())).is_none() {
        return theorem.clone();
    }
    Theorem { claim: plain(&opener.open(&theorem.claim, DEEPEST)), ..theorem.clone() }
}

/// The theorem opened, with a pattern for each argument that it takes apart and that has only one constructor.
/// What is said of `n` in `prop (Positive n)` then matches any number.
pub fn as_lemma(verifier: &Verifier, functions: &Functions, theorem: &Theorem) -> Theorem {
    let mut theorem = opened(verifier, functions, theorem);
    let is_simple = |call: &Term| function_of(call).is_some_and(|id| !functions.standing(id).recursive);
    if let Some(body) =
        functions.unfolded(&theorem.claim).filter(|_| is_call(&theorem.claim) && is_simple(&theorem.claim))
    {
        theorem.claim = plain(&body);
    }
    let is_read = |part: &Term| {
        matches!(part.op(), Op::Select(..))
            && part.args()[0].is_var()
            && functions.is_flat(&part.args()[0])
            && functions.patterns(&part.args()[0], WRAPPED).len() == 1
    };
    while let Some(var) = first(&theorem.claim, &is_read).map(|field| field.args()[0].clone())
        && theorem.vars.iter().any(|arg| arg.mentions(&var))
    {
        let pattern = functions.patterns(&var, next_number(WRAPPED, &theorem.vars)).remove(0);
        let changed = |term: &Term| replace(term, &var, &pattern);
        theorem = Theorem {
            vars: theorem.vars.iter().map(changed).collect(),
            premise: Term::and([changed(&theorem.premise), verifier.known_of(&pattern)]),
            claim: changed(&theorem.claim),
        };
    }
    theorem
}

/// The formula with `p => q` for `if p then q else True`.
fn plain(formula: &Term) -> Term {
    match (formula.op(), formula.args()) {
        (Op::Ite, [test, yes, no]) if no.is_true() => Term::or(denials(test).chain([plain(yes)])),
        (Op::Ite, [test, yes, no]) if yes.is_true() => Term::or([test.clone(), plain(no)]),
        (_, args) if is_connective(formula) => formula.with_args(args.iter().map(plain).collect()),
        _ => formula.clone(),
    }
}

fn denials(premise: &Term) -> impl Iterator<Item = Term> {
    conjuncts(premise).into_iter().map(|part| part.not())
}

impl Opener<'_, '_> {
    /// Whether it is that of properties, of generators or of what they draw.
    fn is_wrapper(&self, sort: &Sort) -> bool {
        let program = self.verifier.program();
        self.verifier
            .data(sort)
            .is_some_and(|id| program.module(id.0).embedded && program.module(id.0).name == "Builtin.Property")
    }

    fn open(&self, term: &Term, depth: u32) -> Term {
        if !term.has_calls() && first(term, &|part| self.is_wrapper(part.sort())).is_none() {
            return term.clone();
        }
        let term = term.with_args(term.args().iter().map(|arg| self.open(arg, depth)).collect());
        let is_wrapped = self.is_wrapper(term.sort()) || term.args().iter().any(|arg| self.is_wrapper(arg.sort()));
        match (term.op(), term.args()) {
            _ if depth == 0 => term,
            (Op::Is(_) | Op::Select(..) | Op::Apply, [choice, rest @ ..])
                if is_wrapped && let (Op::Ite, [test, yes, no]) = (choice.op(), choice.args()) =>
            {
                let [yes, no] = [yes, no].map(|branch| term.with_args([std::slice::from_ref(branch), rest].concat()));
                test.ite(&self.open(&yes, depth - 1), &self.open(&no, depth - 1))
            }
            (Op::Call(id, _), _) if is_wrapped && !self.recurses(*id) => {
                self.functions.unfolded(&term).map_or(term.clone(), |body| self.open(&body, depth - 1))
            }
            _ => term,
        }
    }

    /// A method such as `property` calls itself only at smaller types.
    fn recurses(&self, id: crate::logic::FnId) -> bool {
        let is_method =
            matches!(self.functions.theory.function(id).definition, crate::logic::Definition::Overloaded(_));
        let is_users = self.verifier.global(id).is_none_or(|id| !self.verifier.program().module(id.0).embedded);
        !is_method && is_users && self.functions.standing(id).recursive
    }
}
