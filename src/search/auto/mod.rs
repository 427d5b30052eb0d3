//! Finding the induction and the lemmas that a theorem lacks. Nothing here is trusted: the result is Haskell, to be checked.

mod conjecture;
mod leaf;
mod normal;
mod print;
mod testing;

use super::Effort;
use crate::core::GlobalId;
use crate::logic::{Op, Stage, Term, Theory};
use crate::prove::{Engine, EngineKind, Schedule, engine};
use crate::verify::{Theorem, Verifier};
use conjecture::{Explorer, canonical, generalisations};
use leaf::{Met, Rule, Stuck};
use normal::{Normaliser, first, size, subterms, variables};
use rustc_hash::FxHashMap;
use std::time::Instant;
use testing::Tester;

const BRIEF_WORK: u64 = 100_000;
const COUNTED_WORK: u64 = 20_000_000;
const LARGEST_TERM: usize = 7;

/// A call in a proof: of a fact, or of the theorem itself.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Hint {
    fact: Option<usize>,
    args: Vec<Term>,
}

#[derive(Clone)]
struct Clause {
    patterns: Vec<Term>,
    hints: Vec<Hint>,
}

enum Source {
    Written(GlobalId),
    Found(Vec<Clause>),
}

struct Prover<'a> {
    theory: &'a Theory,
    engine: Box<dyn Engine>,
    stage: Stage,
    facts: Vec<(Theorem, Source)>,
    /// One for each fact.
    rules: Vec<Rule>,
    /// For each case that failed: how many facts there were, and where it was stuck.
    failed: FxHashMap<(Term, Vec<usize>), (usize, Vec<Stuck>)>,
    /// For each conjecture: how many facts there were when it was last tried, or the most there can be if it is false.
    tried: FxHashMap<Term, usize>,
    tester: Tester<'a>,
    effort: Effort,
    work: u64,
    limit: u64,
}

/// The clauses of a proof of `id`, followed by its new lemmas. `lemmas` are proved and do not rest on it.
/// A `brief` search only looks for an induction. `taken` says which names are in use.
pub fn find_proof(
    verifier: &Verifier,
    id: GlobalId,
    lemmas: &[GlobalId],
    effort: Effort,
    brief: bool,
    taken: &dyn Fn(&str) -> bool,
) -> Option<String> {
    let (theory, goal) = (verifier.theory(), verifier.theorem(id)?);
    let mut prover = Prover {
        theory,
        engine: engine(EngineKind::default(), Schedule::default()),
        stage: verifier.stage(id),
        facts: Vec::new(),
        rules: Vec::new(),
        failed: FxHashMap::default(),
        tried: FxHashMap::default(),
        tester: Tester { theory, fuel: 0, work: 0 },
        effort,
        work: 0,
        limit: if brief { BRIEF_WORK } else { COUNTED_WORK },
    };
    lemmas
        .iter()
        .filter_map(|&own| Some((verifier.theorem(own)?, own)))
        .for_each(|(theorem, own)| prover.learn(theorem, Source::Written(own)));
    let clauses = if brief { prover.induct(&goal, 2, &mut Vec::new()) } else { prover.search(&goal) }?;
    Some(print::proof(verifier, id, &prover.facts, &clauses, taken))
}

impl Prover<'_> {
    fn is_spent(&self) -> bool {
        match self.effort {
            Effort::Counted => self.work + self.tester.work > self.limit,
            Effort::Until(deadline) => Instant::now() > deadline,
        }
    }

    /// The theorem at `args`, where a missing one is a variable to be matched, and otherwise its default.
    fn rule(&self, theorem: &Theorem, fact: Option<usize>, args: &[Option<Term>], defaults: &[Term]) -> Rule {
        let open = |(index, var): (usize, &Term)| {
            if var.is_var() { Term::var(1 << 51 | index as u64, "", var.sort().clone()) } else { var.clone() }
        };
        let all: Vec<Term> = theorem
            .vars
            .iter()
            .enumerate()
            .map(|own| args.get(own.0).cloned().flatten().unwrap_or_else(|| open(own)))
            .collect();
        let free = all
            .iter()
            .enumerate()
            .filter(|(index, own)| own.is_var() && args.get(*index).is_none_or(Option::is_none))
            .map(|own| own.1.clone())
            .collect();
        let statement = theorem
            .statement()
            .substitute(&[], &theorem.vars.iter().cloned().zip(all.iter().cloned()).collect::<Vec<_>>());
        let defaults = all.iter().cloned().zip(defaults.iter().cloned()).collect();
        Rule::new(&mut Normaliser::new(self.theory, &[]), Hint { fact, args: all }, free, defaults, statement)
    }

    fn learn(&mut self, theorem: Theorem, source: Source) {
        self.rules.push(self.rule(&theorem, Some(self.facts.len()), &[], &[]));
        self.facts.push((theorem, source));
    }

    /// Induction, then lemmas from where it is stuck, then lemmas about ever larger terms.
    fn search(&mut self, goal: &Theorem) -> Option<Vec<Clause>> {
        self.tried.insert(canonical(&goal.statement()), usize::MAX);
        let mut found = self.prove(goal, 3, 2);
        let (mut explorer, mut open) = (Explorer::new(&self.tester, &goal.statement()), Vec::new());
        for size in 1..=LARGEST_TERM {
            if found.is_some() || self.is_spent() {
                return found;
            }
            let mut new: Vec<Term> = explorer.conjectures(&mut self.tester, size, 2_500).into_iter().collect();
            new.sort_by_key(|formula| (normal::size(formula), std::cmp::Reverse(variables(formula).len())));
            let (mut known, earlier) = (self.facts.len(), std::mem::take(&mut open));
            for formula in new.into_iter().chain(earlier) {
                if !self.conjecture(&formula, usize::from(size <= 5)) {
                    open.push(formula);
                }
                if self.facts.len() >= known + 2 + known / 4 {
                    known = self.facts.len();
                    if let clauses @ Some(_) = self.prove(goal, 2, 1) {
                        return clauses;
                    }
                }
            }
            found = self.prove(goal, 3, 2);
        }
        found.or_else(|| self.prove(goal, 5, 3))
    }

    /// Tries to make a fact of a formula, and says whether it is settled: proved, known already, or false.
    fn conjecture(&mut self, formula: &Term, nesting: usize) -> bool {
        let printable = first(formula, &|term| {
            matches!(term.op(), Op::Is(_) | Op::Select(..) | Op::Unspecified(_) | Op::Lambda | Op::Cast)
        })
        .is_none();
        let (vars, earlier) = (variables(formula), self.tried.get(formula).copied());
        if self.is_spent() || earlier.is_some_and(|count| count >= self.facts.len()) {
            return earlier == Some(usize::MAX);
        }
        self.tried.insert(formula.clone(), usize::MAX);
        if !printable || vars.is_empty() || self.rewrite(formula, &mut Vec::new(), &[], &mut Met::default()).is_some() {
            return true;
        }
        if earlier.is_none() && !self.tester.passes(formula, &vars) {
            return true;
        }
        let theorem = Theorem { vars, premise: Term::bool(true), claim: formula.clone() };
        match self.prove(&theorem, 2, nesting) {
            Some(clauses) if clauses.len() == 1 && clauses[0].patterns == theorem.vars => {}
            Some(clauses) => self.learn(theorem, Source::Found(clauses)),
            None => return self.tried.insert(formula.clone(), self.facts.len()).is_none(),
        }
        true
    }

    /// Induction with up to `splits` nested cases, helped by lemmas that are themselves helped `nesting` levels deep.
    fn prove(&mut self, goal: &Theorem, splits: usize, nesting: usize) -> Option<Vec<Clause>> {
        loop {
            let mut stuck = Vec::new();
            if let clauses @ Some(_) = self.induct(goal, splits, &mut stuck) {
                return clauses;
            }
            let known = self.facts.len();
            stuck.insert(0, (Term::bool(true), goal.statement()));
            let each = stuck.iter().take(24).filter(|(_, form)| nesting > 0 && size(form) < 50);
            let mut candidates: Vec<Term> =
                each.flat_map(|(conditions, form)| generalisations(conditions, form)).collect();
            candidates.sort_by_key(size);
            let mut attempts = 0;
            for candidate in candidates {
                attempts += usize::from(!self.conjecture(&candidate, nesting - 1));
                if self.facts.len() > known || attempts >= 3 * nesting {
                    break;
                }
            }
            if self.facts.len() == known || self.is_spent() {
                return None;
            }
        }
    }

    fn induct(&mut self, goal: &Theorem, splits: usize, stuck: &mut Vec<Stuck>) -> Option<Vec<Clause>> {
        (1..=splits).find_map(|splits| self.cases(goal, &goal.vars, &[], splits, stuck))
    }

    /// `order` lists the arguments that have been split. Hypotheses are smaller in its lexicographic order.
    fn cases(
        &mut self,
        goal: &Theorem,
        patterns: &[Term],
        order: &[usize],
        splits: usize,
        stuck: &mut Vec<Stuck>,
    ) -> Option<Vec<Clause>> {
        let formula = goal
            .statement()
            .substitute(&[], &goal.vars.iter().cloned().zip(patterns.iter().cloned()).collect::<Vec<_>>());
        let key = (formula.clone(), order.to_vec());
        if self.failed.get(&key).is_none_or(|(count, _)| *count < self.facts.len()) {
            let (mut hypotheses, mut args) = (Vec::new(), vec![None; patterns.len()]);
            for &position in order {
                let whole = &patterns[position];
                for part in subterms(whole).into_iter().filter(|part| part != whole && part.sort() == whole.sort()) {
                    args[position] = Some(part);
                    hypotheses.push(self.rule(goal, None, &args, patterns));
                }
                args[position] = Some(whole.clone());
            }
            let mut met = Met::default();
            if let Some(hints) = self.leaf(&formula, &hypotheses, &mut met) {
                return Some(vec![Clause { patterns: patterns.to_vec(), hints }]);
            }
            self.failed.insert(key.clone(), (self.facts.len(), met.stuck));
        }
        if splits == 0 || self.is_spent() {
            stuck.extend(self.failed[&key].1.iter().cloned());
            return None;
        }
        let mut normaliser = Normaliser::new(self.theory, &[]);
        let form = normaliser.normal(&formula);
        let mut candidates = normaliser.blockers(&form);
        if candidates.is_empty() {
            candidates = variables(&form).into_iter().filter(|var| var.datatype().is_some()).collect();
        }
        candidates.iter().take(3).find_map(|variable| {
            let datatype = self.theory.datatype(variable.datatype()?);
            let position = patterns.iter().position(|pattern| normal::mentions(pattern, variable))?;
            let order: Vec<usize> =
                order.iter().copied().chain((!order.contains(&position)).then_some(position)).collect();
            let ids = patterns
                .iter()
                .flat_map(variables)
                .filter_map(|var| if let Op::Var(own) = var.op() { Some(own.id) } else { None });
            let next = ids.filter(|id| *id < 1 << 50).max().unwrap_or(1) + 1;
            let mut clauses = Vec::new();
            for index in 0..datatype.variants.len() as u32 {
                let fields = datatype
                    .fields(index, variable.sort().args())
                    .into_iter()
                    .zip(next..)
                    .map(|(sort, id)| Term::var(id, "", sort));
                let built =
                    [(variable.clone(), Term::new(Op::Construct(index), fields.collect(), variable.sort().clone()))];
                let patterns: Vec<Term> = patterns.iter().map(|pattern| pattern.substitute(&[], &built)).collect();
                clauses.extend(self.cases(goal, &patterns, &order, splits - 1, stuck)?);
            }
            Some(clauses).filter(|clauses| !clauses.is_empty())
        })
    }
}
