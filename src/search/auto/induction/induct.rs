//! The search for one induction, with the lemmas that are known.

use super::leaf::{Closer, Stuck};
use super::scheme::{Recursion, Scheme, on_naturals};
use crate::logic::Term;
use crate::search::auto::Prover;
use crate::search::auto::functions::function_of;
use crate::search::auto::proof::{Hint, Induction, Proof, Tree};
use crate::search::auto::simplify::context::{Fact, Role};
use crate::search::auto::simplify::normal::Normaliser;
use crate::search::auto::simplify::rule::{Argument, Rule};
use crate::search::auto::terms::{
    FIELD, conjuncts, distinct, is_call, next_number, replace, sides, subterms, variables,
};
use crate::verify::{Descent, Theorem};
use rustc_hash::FxHashMap;

/// How many of the variables that a case waits for are tried.
const MOST_CANDIDATES: usize = 3;
const MOST_SCHEMES: usize = 4;
const OBVIOUS_SPLITS: usize = 3;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Case {
    /// What the theorem's arguments are.
    patterns: Vec<Term>,
    /// The theorem at those.
    statement: Term,
    conditions: Vec<Term>,
    hypotheses: Hypotheses,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Hypotheses {
    /// At all arguments that are smaller in the lexicographic order of these positions.
    Smaller(Vec<usize>),
    At(Vec<Vec<Argument>>),
}

impl Case {
    fn map(&self, change: impl Fn(&Term) -> Term) -> Case {
        let hypotheses = match &self.hypotheses {
            Hypotheses::At(all) => Hypotheses::At(changed(all, &change)),
            same => same.clone(),
        };
        let [patterns, conditions] =
            [&self.patterns, &self.conditions].map(|terms| terms.iter().map(&change).collect());
        Case { patterns, statement: change(&self.statement), conditions, hypotheses }
    }

    fn with(&self, prover: &Prover, variable: &Term, pattern: &Term) -> Case {
        let mut case = self.map(|term| replace(term, variable, pattern));
        case.conditions.extend(conjuncts(&prover.verifier.known_of(pattern)));
        if let Hypotheses::Smaller(order) = &mut case.hypotheses {
            // A record never gets smaller, so a hypothesis may be for any other.
            let recurses = |pattern: &Term| pattern.mentions(variable) && !prover.functions.is_flat(pattern);
            *order = distinct(order.iter().copied().chain(self.patterns.iter().position(recurses)));
        }
        case
    }

    fn given(&self, condition: Term) -> Case {
        Case { conditions: self.conditions.iter().cloned().chain([condition]).collect(), ..self.clone() }
    }

    fn arguments(&self) -> Vec<Vec<Argument>> {
        let order = match &self.hypotheses {
            Hypotheses::At(all) => return all.clone(),
            Hypotheses::Smaller(order) => order,
        };
        let (mut all, mut args): (_, Vec<_>) =
            (Vec::new(), self.patterns.iter().cloned().map(Argument::Open).collect());
        for &position in order {
            let whole = &self.patterns[position];
            for part in subterms(whole).into_iter().filter(|part| part != whole && part.sort() == whole.sort()) {
                args[position] = Argument::Fixed(part);
                all.push(args.clone());
            }
            args[position] = Argument::Fixed(whole.clone());
        }
        all
    }
}

fn changed(all: &[Vec<Argument>], change: impl Fn(&Term) -> Term) -> Vec<Vec<Argument>> {
    all.iter().map(|args| args.iter().map(|arg| arg.map(&change)).collect()).collect()
}

/// Where an attempt was stuck, and after how many nested cases.
pub type Obstacles = Vec<(usize, Vec<Term>)>;

struct Attempt<'s, 'a, 'p> {
    prover: &'s Prover<'a, 'p>,
    theorem: &'s Theorem,
    outcomes: FxHashMap<Case, Result<Proof, Stuck>>,
    obstacles: Obstacles,
    round: Round,
}

/// How far one round of an attempt goes.
#[derive(Clone, Copy)]
struct Round {
    /// How many nested cases there may be.
    splits: usize,
    /// How often on the way to a case a variable other than the most awaited may be taken apart.
    detours: usize,
}

impl Prover<'_, '_> {
    /// A proof with up to `level` nested cases, or with a few more of the obvious ones; or else where the attempts were stuck.
    pub fn induct(&mut self, theorem: &Theorem, level: usize) -> Result<Induction, Obstacles> {
        let statement = Normaliser::new(self.functions, None).normal(&theorem.statement()).0;
        let schemes = self.schemes(theorem, &statement);
        let mut attempt = Attempt {
            prover: self,
            theorem,
            outcomes: FxHashMap::default(),
            obstacles: Vec::new(),
            round: Round { splits: 0, detours: 0 },
        };
        let start = |hypotheses| Case {
            patterns: theorem.vars.clone(),
            statement: statement.clone(),
            conditions: Vec::new(),
            hypotheses,
        };
        // An equation is more often short of a lemma than of cases.
        let is_equation = sides(&statement).is_some_and(|(left, _)| !left.sort().is_bool());
        let deep = (level + 1)
            .checked_sub(2 + usize::from(is_equation))
            .map(|detours| Round { splits: level + OBVIOUS_SPLITS, detours });
        for round in (0..=level).map(|splits| Round { splits, detours: splits }).chain(deep) {
            attempt.round = round;
            // Subterms seldom help with a function that does not recurse on them, such as quicksort.
            let (early, late) = schemes.split_at(
                schemes
                    .iter()
                    .take_while(|scheme| scheme.call.is_some() && scheme.descent != Descent::Structural)
                    .count(),
            );
            for scheme in early.iter().map(Some).chain([None]).chain(late.iter().map(Some)) {
                let proof = match scheme {
                    None => attempt.cases(&start(Hypotheses::Smaller(Vec::new())), round),
                    Some(_) if round.splits == 0 => None,
                    Some(scheme) => attempt.follow(scheme, &scheme.cases, &start(Hypotheses::At(Vec::new())), &[]),
                };
                // Only the theorem that has a lemma as an argument can call it.
                let is_in_scope = |hint: &Hint| {
                    hint.lemma
                        .and_then(|index| self.lemmas[index].argument())
                        .is_none_or(|lemma| theorem.vars.contains(lemma))
                };
                if let Some(proof) = proof.filter(|proof| proof.hints().all(is_in_scope)) {
                    return Ok(Induction {
                        proof,
                        descent: scheme.map_or(Descent::Structural, |scheme| scheme.descent.clone()),
                    });
                }
            }
        }
        Err(attempt.obstacles)
    }

    fn schemes(&mut self, theorem: &Theorem, statement: &Term) -> Vec<Scheme> {
        let (mut schemes, mut numbers) = (Vec::new(), variables([&theorem.premise]));
        for call in subterms(statement).into_iter().rev().filter(is_call) {
            let Some(id) = function_of(&call).filter(|&id| self.functions.standing(id).recursive) else { continue };
            let (functions, verifier) = (self.functions, self.verifier);
            let known =
                self.recursions.entry(id).or_insert_with(|| Recursion::of(functions, id, verifier.descent(id)?));
            let Some(recursion) = known else { continue };
            numbers.extend(variables(recursion.measured(&call)));
            // Termination that is only trusted had better be seen to hold.
            let is_sound =
                |scheme: &Scheme| scheme.descent != Descent::Trusted || self.tester.ends(&theorem.premise, &call);
            schemes.extend(recursion.along(functions, &call, theorem).filter(is_sound));
        }
        schemes.sort_by_key(|scheme| scheme.descent == Descent::Structural);
        schemes.truncate(MOST_SCHEMES);
        schemes.extend(distinct(numbers).iter().filter_map(|number| on_naturals(theorem, number)).take(2));
        let moves = |(arg, var): (&Argument, &Term)| {
            self.held.contains(var) && matches!(arg, Argument::Fixed(fixed) if fixed != var)
        };
        schemes.retain(|scheme| {
            !scheme.cases.leaves().into_iter().flatten().any(|args| args.iter().zip(&theorem.vars).any(moves))
        });
        schemes
    }
}

impl Attempt<'_, '_, '_> {
    /// `known` says what the variables that the scheme has taken apart so far are.
    fn follow(
        &mut self,
        scheme: &Scheme,
        rest: &Tree<Vec<Vec<Argument>>>,
        case: &Case,
        known: &[(Term, Term)],
    ) -> Option<Proof> {
        let now = |term: &Term| known.iter().fold(term.clone(), |term, (old, new)| replace(&term, old, new));
        match rest {
            Tree::Leaf(all) => {
                let case = Case { hypotheses: Hypotheses::At(changed(all, now)), ..case.clone() };
                let call = scheme.call.as_ref().filter(|_| scheme.descent != Descent::Structural && !all.is_empty());
                match call.and_then(|call| self.coarse(&case, &now(call))) {
                    Some(Ok(proof)) => Some(proof),
                    Some(Err(_)) if self.round.detours < 2 => None,
                    // A case without hypotheses is a small one, and may be taken apart a little further.
                    _ => self
                        .cases(&case, Round { splits: self.round.splits - usize::from(!all.is_empty()), ..self.round }),
                }
            }
            Tree::If(test, both) => {
                let test = now(test);
                let yes = self.follow(scheme, &both[0], &case.given(test.clone()), known)?;
                let no = self.follow(scheme, &both[1], &case.given(test.not()), known)?;
                Some(Tree::If(test, Box::new([yes, no])))
            }
            Tree::Case(value, branches) => {
                let value = now(value);
                let each = branches.iter().map(|(pattern, rest)| {
                    let proof = if value.is_var() {
                        let known = [known, &[(value.clone(), pattern.clone())]].concat();
                        self.follow(scheme, rest, &case.with(self.prover, &value, pattern), &known)
                    } else {
                        self.follow(scheme, rest, &case.given(value.equals(pattern)), known)
                    };
                    Some((pattern.clone(), proof?))
                });
                Some(Tree::Case(value.clone(), each.collect::<Option<_>>()?))
            }
        }
    }

    /// A proof that uses the patterns only to pick the clause of the call. That keeps the terms small, and the lemmas general:
    /// `sort (x : y : zs)` becomes `merge (sort (evens xs)) (sort (odds xs))`, with `xs` for the whole list.
    fn coarse(&mut self, case: &Case, call: &Term) -> Option<Result<Proof, Vec<Term>>> {
        let clause = Normaliser::new(self.prover.functions, None).unfold(call)?.0;
        let wholes = case.patterns.iter().zip(&self.theorem.vars).filter(|(pattern, _)| !pattern.args().is_empty());
        let wholes: Vec<_> = wholes.map(|(pattern, var)| (pattern.clone(), var.clone())).collect();
        let unfolded = Case { statement: replace(&case.statement, call, &clause), ..case.clone() };
        wholes.iter().any(|(pattern, _)| clause.mentions(pattern)).then_some(())?;
        let proof = self.outcome(&unfolded.map(|term| term.substitute(&[], &wholes)));
        Some(proof.map(|proof| wholes.iter().fold(proof, |proof, (pattern, var)| proof.replace(var, pattern))))
    }

    fn cases(&mut self, case: &Case, round: Round) -> Option<Proof> {
        let awaited = match self.outcome(case) {
            Ok(proof) => return Some(proof),
            Err(awaited) => awaited,
        };
        let functions = self.prover.functions;
        let is_argument = |var: &&Term| {
            var.datatype().is_some()
                && !self.prover.held.contains(var)
                && case.patterns.iter().any(|pattern| pattern.mentions(var))
        };
        let mut candidates = distinct(awaited.iter().filter(is_argument));
        candidates.sort_by_key(|var| std::cmp::Reverse(awaited.iter().filter(|other| other == var).count()));
        if functions.first_invented.is_some() {
            // A measure waits for each element, but it is the container that holds the others.
            candidates.sort_by_key(|var| functions.patterns(var, FIELD).iter().all(|it| it.args().len() < 2));
        }
        // The cases of a type that is not recursive, such as a pair, lose nothing, so no other choice is tried.
        let (candidates, splits) = match candidates.iter().find(|var| functions.is_flat(var)) {
            Some(&flat) if self.round.splits > 0 => (vec![flat], round.splits),
            _ => (candidates, round.splits.checked_sub(1)?),
        };
        candidates.into_iter().take(MOST_CANDIDATES).enumerate().find_map(|(choice, variable)| {
            let round = Round { splits, detours: round.detours.checked_sub(choice.min(1))? };
            let patterns = functions.patterns(variable, next_number(FIELD, &case.patterns));
            let each = patterns.into_iter().map(|pattern| {
                Some((pattern.clone(), self.cases(&case.with(self.prover, variable, &pattern), round)?))
            });
            let branches: Vec<_> = each.collect::<Option<_>>()?;
            (!branches.is_empty()).then(|| Tree::Case(variable.clone(), branches))
        })
    }

    /// A proof of the case as it is, or the variables that it waits for.
    fn outcome(&mut self, case: &Case) -> Result<Proof, Vec<Term>> {
        let (prover, theorem) = (self.prover, self.theorem);
        if prover.meter.is_spent() {
            return Err(Vec::new());
        }
        let outcome = self.outcomes.entry(case.clone()).or_insert_with(|| {
            let goal = [Fact::new(case.statement.not(), Role::Goal)];
            let facts =
                case.conditions.iter().map(|condition| Fact::new(condition.clone(), Role::Case)).chain(goal).collect();
            let held = |(arg, var): (Argument, &Term)| {
                if prover.held.contains(var) { Argument::Fixed(var.clone()) } else { arg }
            };
            let hypothesis = |args: Vec<Argument>| {
                Rule::hypothesis(theorem, &args.into_iter().zip(&theorem.vars).map(held).collect::<Vec<_>>())
            };
            let hypotheses: Vec<Rule> = case.arguments().into_iter().map(hypothesis).collect();
            let Prover { functions, rules, solver, meter, .. } = prover;
            let mut closer = Closer {
                functions,
                rules,
                solver,
                meter,
                hypotheses: &hypotheses,
                stuck: Stuck::default(),
                guesses: 0,
            };
            let proof = closer.prove(facts);
            if proof.is_none() {
                self.obstacles.extend(closer.stuck.clauses.drain(..).map(|clause| (self.round.splits.min(3), clause)));
            }
            proof.ok_or(closer.stuck)
        });
        outcome.as_ref().cloned().map_err(|stuck| stuck.awaited.clone())
    }
}
