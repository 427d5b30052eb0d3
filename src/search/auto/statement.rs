//! The statement of a theorem about a QuickCheck property, as the formula that the property stands for.

use super::functions::{Functions, function_of};
use super::terms::{MOST_COUNTED, WRAPPED, conjuncts, first, is_call, is_connective, next_number, replace, size};
use crate::library::PROPERTIES;
use crate::logic::{Definition, FnId, Op, Sort, Subst, Term};
use crate::verify::{Theorem, Verifier};

/// How many calls are unfolded, and choices moved outwards.
const MOST_STEPS: u32 = 200;

struct Opener<'a, 'p> {
    verifier: &'a Verifier<'p>,
    functions: &'a Functions<'a>,
    done: Subst,
    steps: u32,
}

/// `propertyHolds (p x ==> f x === x)` becomes `p x => f x == x`. Any other theorem stays as it is.
pub fn opened(verifier: &Verifier, functions: &Functions, theorem: &Theorem) -> Theorem {
    let mut opener = Opener { verifier, functions, done: Subst::default(), steps: 0 };
    if first(&theorem.claim, &|part| opener.is_wrapper(part.sort())).is_none() {
        return theorem.clone();
    }
    let claim = Some(opener.open(&theorem.claim)).filter(|claim| size(claim) < MOST_COUNTED);
    Theorem { claim: claim.map_or(theorem.claim.clone(), |claim| plain(&claim)), ..theorem.clone() }
}

/// The theorem opened, with a pattern for each argument that it takes apart and that has only one constructor.
/// What is said of `n` in `prop (Positive n)` then matches any number.
pub fn as_lemma(verifier: &Verifier, functions: &Functions, theorem: &Theorem) -> Theorem {
    let mut theorem = opened(verifier, functions, theorem);
    let is_simple = |call: &Term| function_of(call).is_some_and(|id| !functions.standing(id).recursive);
    if let Some(body) =
        functions.unfolded(&theorem.claim).filter(|_| is_call(&theorem.claim) && is_simple(&theorem.claim))
        && size(&body) < MOST_COUNTED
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
            .is_some_and(|id| program.module(id.0).embedded && program.module(id.0).name == PROPERTIES)
    }

    fn open(&mut self, given: &Term) -> Term {
        if let Some(known) = self.done.get(given) {
            return known.clone();
        }
        let term = given.with_args(given.args().iter().map(|arg| self.open(arg)).collect());
        let is_wrapped = self.is_wrapper(term.sort()) || term.args().iter().any(|arg| self.is_wrapper(arg.sort()));
        let next = match (term.op(), term.args()) {
            _ if !is_wrapped || self.steps == MOST_STEPS => None,
            (Op::Is(_) | Op::Select(..) | Op::Apply, [choice, rest @ ..])
                if let (Op::Ite, [test, yes, no]) = (choice.op(), choice.args()) =>
            {
                let [yes, no] = [yes, no].map(|branch| term.with_args([std::slice::from_ref(branch), rest].concat()));
                Some(test.ite(&yes, &no))
            }
            (Op::Cast, [drawn]) if *drawn.op() == Op::Cast => {
                drawn.args().iter().find(|it| it.sort() == term.sort()).cloned()
            }
            (Op::Call(id, _), _) if !self.recurses(*id) => self.functions.unfolded(&term),
            _ => None,
        };
        self.steps += u32::from(next.is_some());
        let opened = next.map_or(term, |next| self.open(&next));
        self.done.insert(given.clone(), opened.clone());
        opened
    }

    /// A method such as `property` calls itself only at smaller types.
    fn recurses(&self, id: FnId) -> bool {
        let is_method = matches!(self.functions.theory.function(id).definition, Definition::Overloaded(_));
        let is_users = self.verifier.global(id).is_none_or(|id| !self.verifier.program().module(id.0).embedded);
        !is_method && is_users && self.functions.standing(id).recursive
    }
}
