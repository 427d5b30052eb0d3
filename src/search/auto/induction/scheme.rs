//! Inductions that are not by subterms: along the recursion of a function, and on a natural number.

use crate::logic::{FnId, Op, SortHead, Term};
use crate::search::auto::functions::{Functions, function_of};
use crate::search::auto::proof::Tree;
use crate::search::auto::simplify::rule::Argument;
use crate::search::auto::terms::{
    SCHEME, distinct, first, is_call, is_inspection, next_number, pairs, replace, subterms, variables,
};
use crate::verify::{Descent, Theorem};

/// How often the definitions of the other functions of a recursive group are entered, on one way through it.
const MOST_ENTERED: usize = 12;
const MOST_TESTS: usize = 10;

/// The cases of an induction, each with the arguments of its hypotheses.
pub struct Scheme {
    pub cases: Tree<Vec<Vec<Argument>>>,
    pub descent: Descent,
    /// The call whose recursion it follows.
    pub call: Option<Term>,
}

/// One way through a function's definition.
#[derive(Clone)]
struct Way {
    /// What its parameters are known to be.
    patterns: Vec<Term>,
    /// The arguments of its calls of itself.
    calls: Vec<Vec<Term>>,
    /// What is still to be looked through.
    pending: Vec<Term>,
    /// What has been tested.
    tests: Vec<Term>,
    entered: Vec<Term>,
}

/// How a function calls itself, in terms of its own parameters.
pub struct Recursion {
    ways: Tree<Way>,
    /// For each parameter: whether the recursion depends on it, and whether it is ever changed.
    roles: Vec<(bool, bool)>,
    descent: Descent,
}

impl Recursion {
    /// None if it says no more than the cases of one argument do.
    pub fn of(functions: &Functions, id: FnId, descent: Descent) -> Option<Recursion> {
        let call = functions.theory.generic_call(id);
        let start = Way {
            patterns: call.args().to_vec(),
            calls: Vec::new(),
            pending: vec![functions.unfolded(&call)?],
            tests: Vec::new(),
            entered: Vec::new(),
        };
        let is_structural = descent == Descent::Structural;
        let ways = Walk { functions, id, is_structural }.ways(start)?;
        let leaves = ways.leaves();
        let changes = |at: usize| leaves.iter().any(|way| way.calls.iter().any(|args| args[at] != way.patterns[at]));
        let shares = |pattern: &Term, term: &Term| variables([pattern]).iter().any(|var| term.mentions(var));
        let mut matters = vec![false; call.args().len()];
        for _ in 0..matters.len() {
            for at in 0..matters.len() {
                matters[at] |= leaves.iter().filter(|way| !way.calls.is_empty()).any(|way| {
                    let passed = way.calls.iter().flat_map(|args| args.iter().zip(&matters).filter(|passed| *passed.1));
                    let mut uses = way.tests.iter().chain(passed.map(|passed| passed.0));
                    !way.patterns[at].is_var() || uses.any(|term| shares(&way.patterns[at], term))
                });
            }
        }
        let roles: Vec<_> = matters.iter().enumerate().map(|(at, &matters)| (matters, changes(at))).collect();
        let is_simple = ways.tests().iter().filter(|test| !test.sort().is_bool()).count() == 1
            && roles.iter().filter(|role| **role == (true, true)).count() == 1;
        (roles.contains(&(true, true)) && !(is_structural && is_simple)).then_some(Recursion { ways, roles, descent })
    }

    /// The arguments of a call that the recursion both depends on and changes.
    pub fn measured<'t>(&self, call: &'t Term) -> Vec<&'t Term> {
        call.args().iter().zip(&self.roles).filter(|(_, role)| **role == (true, true)).map(|(arg, _)| arg).collect()
    }

    /// The induction along this call in the theorem, if the measured arguments are different variables.
    pub fn along(&self, functions: &Functions, call: &Term, theorem: &Theorem) -> Option<Scheme> {
        let (measured, body) = (self.measured(call), functions.body(call)?);
        let with_role = |wanted| call.args().iter().zip(&self.roles).filter(move |(_, role)| **role == wanted);
        let held =
            variables(with_role((true, false)).map(|(arg, _)| arg).filter(|_| self.descent != Descent::Structural));
        let is_free = |arg: &&Term| theorem.vars.contains(arg) && arg.is_var() && !held.contains(arg);
        (measured.iter().all(is_free) && distinct(&measured).len() == measured.len()).then_some(())?;
        let at_call = |term: &Term| term.substitute(&body.sorts, &pairs(&body.params, call.args()));
        let argument = |args: &[Term], var: &Term| {
            let place = |role| call.args().iter().zip(&self.roles).position(|argument| argument == (var, &role));
            match (place((true, true)), place((false, true))) {
                (Some(at), _) => Argument::Fixed(at_call(&args[at])),
                _ if held.contains(var) => Argument::Fixed(var.clone()),
                (_, Some(at)) => Argument::Open(at_call(&args[at])),
                _ => Argument::Open(var.clone()),
            }
        };
        let hypotheses = |way: &Way| {
            distinct(way.calls.iter().map(|args| theorem.vars.iter().map(|var| argument(args, var)).collect()))
        };
        let descent = match &self.descent {
            Descent::Metric(parts) => Descent::Metric(parts.iter().map(at_call).collect()),
            other => other.clone(),
        };
        Some(Scheme { cases: instantiate(&self.ways, &at_call, &hypotheses), descent, call: Some(call.clone()) })
    }
}

fn instantiate<Leaf>(ways: &Tree<Way>, at_call: &impl Fn(&Term) -> Term, leaf: &impl Fn(&Way) -> Leaf) -> Tree<Leaf> {
    let below = |ways| instantiate(ways, at_call, leaf);
    match ways {
        Tree::Leaf(way) => Tree::Leaf(leaf(way)),
        Tree::If(test, both) => Tree::If(at_call(test), Box::new(both.each_ref().map(below))),
        Tree::Case(value, branches) => {
            Tree::Case(at_call(value), branches.iter().map(|(pattern, ways)| (at_call(pattern), below(ways))).collect())
        }
    }
}

/// The theorem at `number - 1` gives it at each positive `number`.
pub fn on_naturals(theorem: &Theorem, number: &Term) -> Option<Scheme> {
    (*number.sort().head() == SortHead::Int).then_some(())?;
    let [zero, one] = [0, 1].map(|value| Term::number(value, number.sort().clone()));
    let argument = |var: &Term| match var == number {
        true => Argument::Fixed(number.binary(Op::Sub, &one)),
        false => Argument::Open(var.clone()),
    };
    let step = Tree::Leaf(vec![theorem.vars.iter().map(argument).collect()]);
    let cases = Tree::If(Term::test(Op::Le, vec![number.clone(), zero]), Box::new([Tree::Leaf(Vec::new()), step]));
    Some(Scheme { cases, descent: Descent::Metric(vec![number.clone()]), call: None })
}

struct Walk<'a> {
    functions: &'a Functions<'a>,
    id: FnId,
    is_structural: bool,
}

impl Walk<'_> {
    fn is_member(&self, term: &Term) -> bool {
        function_of(term)
            .is_some_and(|callee| self.functions.standing(callee).group == self.functions.standing(self.id).group)
    }

    fn recurses(&self, term: &Term) -> bool {
        subterms(term).iter().any(|part| self.is_member(part))
    }

    fn ways(&self, mut way: Way) -> Option<Tree<Way>> {
        while let Some(term) = way.pending.pop() {
            if !self.recurses(&term) {
                continue;
            }
            // Whether the later operands of `&&` and `||` are evaluated depends on the first.
            let is_guarded = *term.op() == Op::Ite || !self.is_structural && matches!(term.op(), Op::And | Op::Or);
            let inspected = match term.op() {
                _ if is_guarded => first(&term.args()[0], &is_inspection),
                _ if self.is_member(&term) => first(&term, &is_inspection),
                _ => None,
            };
            if let Some(inspection) = inspected {
                way.pending.push(term.clone());
                return self.cases(&inspection.args()[0], way);
            } else if is_guarded {
                return self.conditions(&term, way);
            } else if self.is_member(&term) && (!is_call(&term) || way.entered.len() > MOST_ENTERED) {
                return None;
            } else if function_of(&term) == Some(self.id) {
                way.calls.push(term.args().to_vec());
            } else if self.is_member(&term) && !way.entered.contains(&term) {
                way.entered.push(term.clone());
                way.pending.push(self.functions.unfolded(&term)?);
            }
            way.pending.extend(term.args().iter().cloned());
        }
        Some(Tree::Leaf(way))
    }

    fn conditions(&self, term: &Term, mut way: Way) -> Option<Tree<Way>> {
        let (test, rest) = term.args().split_first().filter(|_| way.tests.len() < MOST_TESTS)?;
        way.tests.push(test.clone());
        let branch = |holds: bool| {
            let taken = match term.op() {
                Op::Ite => rest[usize::from(!holds)].clone(),
                _ => term.with_args([Term::bool(holds)].into_iter().chain(rest.iter().cloned()).collect()),
            };
            let known = way.pending.iter().chain([&taken]).map(|pending| replace(pending, test, &Term::bool(holds)));
            self.ways(Way { pending: known.chain([test.clone()]).collect(), ..way.clone() })
        };
        Some(Tree::If(test.clone(), Box::new([branch(true)?, branch(false)?])))
    }

    fn cases(&self, value: &Term, way: Way) -> Option<Tree<Way>> {
        (way.tests.len() < MOST_TESTS).then_some(())?;
        let next = next_number(SCHEME, way.patterns.iter().chain(&way.tests).chain(&way.pending));
        let branch = |pattern: Term| {
            let each = |terms: &[Term]| terms.iter().map(|term| replace(term, value, &pattern)).collect::<Vec<_>>();
            let mut way = Way { pending: each(&way.pending), entered: each(&way.entered), ..way.clone() };
            if value.is_var() {
                (way.patterns, way.tests) = (each(&way.patterns), each(&way.tests));
                way.calls = way.calls.iter().map(|args| each(args)).collect();
            }
            way.tests.push(if value.is_var() { pattern.clone() } else { value.equals(&pattern) });
            way.pending.push(value.clone());
            Some((pattern.clone(), self.ways(way)?))
        };
        let branches = self.functions.patterns(value, next).into_iter().map(branch).collect::<Option<Vec<_>>>()?;
        (!branches.is_empty()).then(|| Tree::Case(value.clone(), branches))
    }
}
