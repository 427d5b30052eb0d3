//! Filling in the templates: the solver proposes values that work at a few indices, and is then asked for an index
//! at which they do not.

use super::Rogue;
use super::interpret::{Interpreter, Meanings};
use super::read::read;
use super::universe::{Growth, Universe};
use super::value::{Value, at_most, int};
use crate::logic::{Numeric, Op, Sort, SortHead, SortVar, Stage, Subst, Term, Theory};
use crate::smt::{Limit, Solver, Verdict};
use indexmap::IndexSet;

/// The templates to try: how fields grow, the rules of each function, and the share of the work in percent.
const ATTEMPTS: [(Growth, usize, u64); 4] =
    [(Growth::Constant, 1, 25), (Growth::Affine, 1, 15), (Growth::Constant, 2, 45), (Growth::Periodic, 1, 15)];
const MOST_PROPOSALS: usize = 6;
const MOST_FACTS: usize = 200;

/// A model in which the facts hold, if one fits the templates.
pub fn search(theory: &Theory, stage: Stage, contracts: bool, facts: &[Term], limit: Limit) -> Option<Rogue> {
    let sorts = concrete_sorts(facts).filter(|_| facts.len() <= MOST_FACTS)?;
    let mut facts: Vec<_> = facts.iter().map(|fact| fact.substitute(&sorts, &[])).collect();
    let solved = solve_equations(&mut facts);
    let mut sizes = Vec::new();
    for (growth, rules, share) in ATTEMPTS {
        let interpreter = Interpreter::new(Universe::new(theory, growth), rules, stage, contracts);
        let mut problem = Problem::new(interpreter, &facts, &solved)?;
        // Where nothing can grow, growth adds no unknown and no hope.
        let size = (rules, problem.interpreter.universe.unknowns.len());
        if sizes.contains(&size) {
            continue;
        }
        sizes.push(size);
        let choice = problem.solve(Limit { work: limit.work / 100 * share, ..limit });
        if let Some(choice) = choice {
            return read(&mut problem.interpreter, &problem.values, choice);
        }
    }
    None
}

/// Numbers for the sort variables. A model needs only one instance.
fn concrete_sorts(facts: &[Term]) -> Option<Vec<(SortVar, Sort)>> {
    let mut sorts = IndexSet::new();
    for fact in facts {
        fact.walk(&mut |term| {
            sorts.insert(term.sort().clone());
            if let Op::Call(_, given) = term.op() {
                sorts.extend(given.iter().cloned());
            }
        });
    }
    let (mut images, mut next) = (Vec::new(), 0);
    while let Some(sort) = sorts.get_index(next).cloned() {
        match sort.head() {
            SortHead::Var(_) if !sort.args().is_empty() => return None,
            SortHead::Var(var) if matches!(var.numeric, Numeric::Real | Numeric::Either) => {
                images.push((var.clone(), Sort::new(SortHead::Real, Vec::new())))
            }
            SortHead::Var(var) => images.push((var.clone(), Sort::int())),
            _ => sorts.extend(sort.args().iter().cloned()),
        }
        next += 1;
    }
    Some(images)
}

/// Puts its value for each variable that a fact defines, so that it needs no template.
fn solve_equations(facts: &mut [Term]) -> Vec<(Term, Term)> {
    let mut solved: Vec<(Term, Term)> = Vec::new();
    for position in 0..facts.len() {
        let (Op::Eq, [left, right]) = (facts[position].op(), facts[position].args()) else { continue };
        let defines = |(var, value): &(&Term, &Term)| {
            let mut occurs = false;
            value.walk(&mut |term| occurs |= term == *var);
            var.is_var() && !occurs
        };
        let Some((var, value)) = [(left, right), (right, left)].into_iter().find(defines) else { continue };
        let (var, value) = (var.clone(), value.clone());
        let mut images: Subst = [(var.clone(), value.clone())].into_iter().collect();
        for term in facts.iter_mut().chain(solved.iter_mut().map(|(_, value)| value)) {
            *term = term.substitute_in(&[], &mut images);
        }
        solved.push((var, value));
    }
    solved
}

struct Problem<'a> {
    interpreter: Interpreter<'a>,
    index: Term,
    /// The facts hold.
    goal: Term,
    /// The rules agree with the definitions at `index`.
    lawful: Term,
    values: Vec<(Term, Value)>,
    work: u64,
}

impl<'a> Problem<'a> {
    fn new(mut interpreter: Interpreter<'a>, facts: &[Term], solved: &[(Term, Term)]) -> Option<Self> {
        let (mut done, mut goal, mut values) = (Meanings::default(), Vec::new(), Vec::new());
        for fact in facts {
            goal.push(interpreter.meaning(fact, &mut done)?.holds());
        }
        // Every definition counts, even of a variable that is not used: the engine knows the contracts of its calls.
        for (var, term) in solved {
            let meaning = interpreter.meaning(term, &mut done)?;
            values.extend((!term.has_calls()).then(|| (var.clone(), meaning.value)));
        }
        let index = Term::var(u64::MAX, "i", Sort::int());
        interpreter.depth = 1;
        let lawful = interpreter.lawful(&index).filter(|lawful| !lawful.is_true())?;
        let given = interpreter.constants.iter().filter(|(key, _)| key.is_var());
        values.extend(given.map(|(var, value)| (var.clone(), value.clone())));
        values.retain(|(var, _)| var.sort().as_fun().is_none());
        Some(Problem { interpreter, index, goal: Term::and(goal), lawful, values, work: 0 })
    }

    fn solve(&mut self, limit: Limit) -> Option<Subst> {
        let Universe { theory, growth, ref unknowns, .. } = self.interpreter.universe;
        let (unknowns, mut proposer) = (unknowns.clone(), Solver::new(theory));
        proposer.isolate();
        proposer.assert(&self.goal);
        // Small numbers read better, and without a bound the solver would outrun each sampled index with larger ones.
        let bound = Term::number(&self.interpreter.largest + 4, Sort::int());
        for number in unknowns.iter().filter(|unknown| *unknown.sort() == Sort::int()) {
            proposer.assert(&Term::and([at_most(&int(0).binary(Op::Sub, &bound), number), at_most(number, &bound)]));
        }
        let mut samples = vec![int(0), int(1)];
        samples.extend((growth == Growth::Affine).then(|| bound.binary(Op::Mul, &int(8))));
        for _ in 0..MOST_PROPOSALS {
            samples
                .drain(..)
                .for_each(|sample| proposer.assert(&self.lawful.substitute(&[], &[(self.index.clone(), sample)])));
            let before = proposer.work();
            let verdict = proposer.check(&[], Limit { work: limit.work.saturating_sub(self.work), ..limit });
            self.work += proposer.work() - before;
            if verdict != Verdict::Sat {
                break;
            }
            let values = proposer.values(&unknowns).into_iter().collect::<Option<Vec<_>>>()?;
            let choice: Subst = unknowns.iter().cloned().zip(values).collect();
            match self.refute(&choice, limit)? {
                Some(index) => samples.push(index),
                None => return Some(self.prune(choice, limit)),
            }
        }
        None
    }

    /// An index at which a choice of the unknowns fails, or none if it is a model. No answer if the solver has none.
    fn refute(&mut self, choice: &Subst, limit: Limit) -> Option<Option<Term>> {
        let holds = Term::and([self.goal.clone(), self.lawful.clone()]).substitute_in(&[], &mut choice.clone());
        if holds.is_false() {
            return Some(Some(int(0)));
        }
        let mut checker = Solver::new(self.interpreter.universe.theory);
        checker.isolate();
        checker.assert(&Term::and([at_most(&int(0), &self.index), holds.not()]));
        let verdict = checker.check(&[], Limit { work: limit.work / 4, ..limit });
        self.work += checker.work();
        match verdict {
            Verdict::Unsat => Some(None),
            Verdict::Sat => checker.values(std::slice::from_ref(&self.index)).pop()?.map(Some),
            _ => None,
        }
    }

    /// Switches off the rules that the model can do without.
    fn prune(&mut self, mut choice: Subst, limit: Limit) -> Subst {
        let switches: Vec<_> = self.interpreter.rules.values().flatten().map(|rule| rule.used.clone()).collect();
        for switch in switches {
            let mut smaller = choice.clone();
            if smaller.insert(switch, Term::bool(false)) == Some(Term::bool(true))
                && self.refute(&smaller, limit) == Some(None)
            {
                choice = smaller;
            }
        }
        choice
    }
}
