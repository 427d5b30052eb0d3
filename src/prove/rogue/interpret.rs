//! The value of a term in a rogue model, in terms of the model's unknowns.

use super::universe::{Change, Growth, Template, Universe};
use super::value::{Value, int};
use crate::logic::{FnId, Op, Sort, Stage, Term, Theory};
use crate::prove::instance::{Instance, callee, is_defined};
use indexmap::IndexMap;
use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};

/// Past this many unfoldings, or cases in one value, the problem would be too large to solve quickly.
const MOST_UNFOLDINGS: u32 = 200;
const MOST_CASES: usize = 2000;

/// A family of calls, one for each index, and their values.
#[derive(Clone)]
pub struct Rule {
    pub used: Term,
    pub args: Vec<Template>,
    pub result: Template,
}

#[derive(Clone)]
pub struct Meaning {
    pub value: Value,
    /// When the value is the term's: each call on the way has a rule or is unfolded, and no selector misses.
    pub is_known: Term,
}

pub type Meanings = FxHashMap<Term, Meaning>;

pub struct Interpreter<'a> {
    pub universe: Universe<'a>,
    /// By a `Call` of each function at its sorts, on placeholders.
    pub rules: IndexMap<Term, Vec<Rule>>,
    /// The value of each variable; of each uninterpreted function, which is constant; and of applying any function value.
    pub constants: IndexMap<Term, Value>,
    /// How often a function is unfolded inside itself.
    pub depth: usize,
    /// The size of the largest literal that was met.
    pub largest: BigInt,
    rules_each: usize,
    stage: Stage,
    contracts: bool,
    stack: Vec<Op>,
    unfoldings: u32,
}

impl Meaning {
    fn known(value: Value) -> Meaning {
        Meaning { value, is_known: Term::bool(true) }
    }

    fn unknown() -> Meaning {
        Meaning { value: Value::absent(), is_known: Term::bool(false) }
    }

    fn given(self, condition: Term) -> Meaning {
        Meaning { is_known: Term::and([condition, self.is_known]), ..self }
    }

    fn choose(condition: &Term, yes: &Meaning, no: &Meaning) -> Meaning {
        Meaning {
            value: Value::choose(condition, &yes.value, &no.value),
            is_known: condition.ite(&yes.is_known, &no.is_known),
        }
    }

    /// That a formula is known to be true.
    pub fn holds(&self) -> Term {
        Term::and([self.is_known.clone(), self.value.plain().cloned().unwrap_or_else(|| Term::bool(false))])
    }
}

/// The same operation on placeholders.
fn generic(term: &Term) -> Term {
    term.with_args((0..).zip(term.args()).map(|(position, arg)| Term::var(position, "_", arg.sort().clone())).collect())
}

fn is_recursive(theory: &Theory, id: FnId) -> bool {
    let (mut waiting, mut seen) = (vec![id], FxHashSet::default());
    while let Some(next) = waiting.pop() {
        let callees = theory.function(next).bodies().into_iter().flat_map(Term::callees);
        waiting.extend(callees.filter(|callee| seen.insert(*callee)));
    }
    seen.contains(&id)
}

impl Rule {
    /// Whether these arguments are the rule's at some index, and that index. The first argument that advances gives it.
    fn fit(&self, args: &[Value]) -> (Term, Term) {
        let (mut index, mut advancing) = (None::<Term>, Vec::new());
        for (template, arg) in self.args.iter().zip(args).rev() {
            let Change::Advances(advances) = &template.change else { continue };
            for (_, guard, position) in arg.parts() {
                let gives = Term::and([advances.clone(), guard.clone()]);
                index = Some(index.map_or(position.clone(), |rest| gives.ite(position, &rest)));
                advancing.push(gives);
            }
        }
        let index = index.unwrap_or_else(|| int(0));
        let agree = self.args.iter().zip(args).map(|(template, arg)| template.at(&index).equals(arg));
        (Term::and([self.used.clone(), Term::or(advancing)].into_iter().chain(agree)), index)
    }
}

impl<'a> Interpreter<'a> {
    pub fn new(universe: Universe<'a>, rules_each: usize, stage: Stage, contracts: bool) -> Self {
        let (rules, constants, stack, largest) = Default::default();
        Interpreter {
            universe,
            rules,
            constants,
            depth: 2,
            largest,
            rules_each,
            stage,
            contracts,
            stack,
            unfoldings: 0,
        }
    }

    /// There is none for a term with a part that templates do not cover.
    pub fn meaning(&mut self, term: &Term, done: &mut Meanings) -> Option<Meaning> {
        if let Some(meaning) = done.get(term) {
            return Some(meaning.clone());
        }
        let meaning = match (term.op(), term.args()) {
            _ if term.is_function() || *term.op() == Op::Cast || !self.universe.theory.is_well_sorted(term) => {
                return None;
            }
            (Op::Ite, [condition, yes, no]) => self.branch(condition, yes, no, done)?,
            (Op::And, [first, rest @ ..]) => self.branch(first, &Term::and(rest.to_vec()), &Term::bool(false), done)?,
            (Op::Or, [first, rest @ ..]) => self.branch(first, &Term::bool(true), &Term::or(rest.to_vec()), done)?,
            (_, args) => {
                let parts = args.iter().map(|arg| self.meaning(arg, done)).collect::<Option<Vec<_>>>()?;
                let (args, are_known): (Vec<_>, Vec<_>) =
                    parts.into_iter().map(|part| (part.value, part.is_known)).unzip();
                let applied =
                    if args.iter().any(Value::is_absent) { Meaning::unknown() } else { self.operate(term, args)? };
                applied.given(Term::and(are_known))
            }
        };
        done.insert(term.clone(), meaning.clone());
        Some(meaning).filter(|meaning| meaning.value.size(MOST_CASES) <= MOST_CASES)
    }

    fn branch(&mut self, condition: &Term, yes: &Term, no: &Term, done: &mut Meanings) -> Option<Meaning> {
        let Meaning { value, is_known } = self.meaning(condition, done)?;
        let Some(condition) = value.plain() else { return Some(Meaning::unknown()) };
        let chosen = match condition.as_bool() {
            Some(value) => self.meaning(if value { yes } else { no }, done)?,
            None => Meaning::choose(condition, &self.meaning(yes, done)?, &self.meaning(no, done)?),
        };
        Some(chosen.given(is_known))
    }

    fn operate(&mut self, term: &Term, args: Vec<Value>) -> Option<Meaning> {
        let value = match (term.op(), &args[..]) {
            (Op::Var(_), _) => self.constant(term, 2)?,
            (Op::Apply | Op::Unspecified(_), _) => self.constant(&generic(term), 1)?,
            (Op::Call(id, _), _) => return self.call(*id, &generic(term), &args),
            (Op::Eq, [left, right]) => Value::Plain(left.equals(right)),
            (Op::Construct(variant), _) if self.universe.is_split(term.sort()) => {
                self.universe.construct(term.sort(), *variant, args)?
            }
            (Op::Is(variant), [value @ Value::Split(_)]) => {
                let cases = self.universe.destruct(term.args()[0].sort(), *variant, value)?;
                Value::Plain(Term::or(cases.into_iter().map(|(guard, _)| guard)))
            }
            (Op::Select(variant, field), [value @ Value::Split(_)]) => {
                let cases = self.universe.destruct(term.args()[0].sort(), *variant, value)?.into_iter();
                return Some(cases.fold(Meaning::unknown(), |rest, (guard, fields)| {
                    Meaning::choose(&guard, &Meaning::known(fields[*field as usize].clone()), &rest)
                }));
            }
            _ if self.universe.is_split(term.sort()) => return None,
            _ => {
                let literal = term.as_number().map(|value| value.abs().to_integer());
                self.largest = self.largest.clone().max(literal.unwrap_or_default());
                Value::Plain(term.with_args(args.iter().map(|arg| arg.plain().cloned()).collect::<Option<_>>()?))
            }
        };
        Some(Meaning::known(value))
    }

    fn constant(&mut self, key: &Term, depth: u32) -> Option<Value> {
        if !self.constants.contains_key(key) {
            let value = self.universe.value(key.sort(), depth, true).filter(|value| !value.is_absent())?;
            self.constants.insert(key.clone(), value);
        }
        self.constants.get(key).cloned()
    }

    fn call(&mut self, id: FnId, call: &Term, args: &[Value]) -> Option<Meaning> {
        let theory = self.universe.theory;
        let function = theory.function(id);
        // The engine asserts contracts even of calls that the goal does not lead to, and so may rule the model out.
        if (self.contracts || function.measure) && self.stage >= function.contract_from && !function.contract.is_true()
        {
            return None;
        }
        if !is_defined(theory, self.stage, call) {
            return self.constant(call, 1).map(Meaning::known);
        }
        let is_shallow = self.stack.iter().filter(|op| *op == call.op()).count() < self.depth;
        let unfolded = if is_shallow { self.unfold(call, args)? } else { Meaning::unknown() };
        Some(self.rules_of(id, call)?.iter().rfold(unfolded, |rest, rule| {
            let (fits, index) = rule.fit(args);
            Meaning::choose(&fits, &Meaning::known(rule.result.at(&index)), &rest)
        }))
    }

    /// The meaning of the body, which is known only within the domain.
    fn unfold(&mut self, call: &Term, args: &[Value]) -> Option<Meaning> {
        self.unfoldings = Some(self.unfoldings + 1).filter(|count| *count <= MOST_UNFOLDINGS)?;
        let (function, sorts) = callee(self.universe.theory, call)?;
        let (body, mut instance) = Instance::of_body(self.universe.theory, call)?;
        let domain = Instance::of(function, sorts, call.args()).plain(&function.domain);
        let mut done = call.args().iter().cloned().zip(args.iter().cloned().map(Meaning::known)).collect();
        self.stack.push(call.op().clone());
        let (domain, body) = (self.meaning(&domain, &mut done)?, self.meaning(&instance.plain(body), &mut done)?);
        self.stack.pop();
        Some(body.given(domain.holds()))
    }

    fn rules_of(&mut self, id: FnId, call: &Term) -> Option<Vec<Rule>> {
        if !self.rules.contains_key(call) {
            let (universe, mut rules) = (&mut self.universe, Vec::new());
            let has_chains = call.args().iter().any(|arg| universe.has_chains(arg.sort()));
            // A function that counts grows along a chain even if the chain does not.
            let growth = if universe.growth == Growth::Periodic { Growth::Periodic } else { Growth::Affine };
            for _ in 0..if has_chains && is_recursive(universe.theory, id) { self.rules_each } else { 0 } {
                let args = call.args().iter().map(|arg| universe.template(arg.sort(), true, universe.growth));
                let (args, result) = (args.collect::<Option<_>>()?, universe.template(call.sort(), true, growth)?);
                rules.push(Rule { used: universe.unknown(&Sort::bool()), args, result });
            }
            self.rules.insert(call.clone(), rules);
        }
        self.rules.get(call).cloned()
    }

    /// That each rule in use agrees with the definition at this index. Checking one may call for rules of other functions.
    pub fn lawful(&mut self, index: &Term) -> Option<Term> {
        let (mut laws, mut next) = (Vec::new(), 0);
        while let Some((call, rules)) = self.rules.get_index(next).map(|(call, rules)| (call.clone(), rules.clone())) {
            for (position, rule) in rules.iter().enumerate() {
                let args: Vec<_> = rule.args.iter().map(|template| template.at(index)).collect();
                let body = self.unfold(&call, &args)?;
                let meets = [rule.fit(&args).0, body.is_known, body.value.equals(&rule.result.at(index))];
                let is_first = rules[..position].iter().map(|earlier| earlier.fit(&args).0.not());
                laws.push(rule.used.implies(&Term::and(meets.into_iter().chain(is_first))));
            }
            next += 1;
        }
        Some(Term::and(laws))
    }
}
