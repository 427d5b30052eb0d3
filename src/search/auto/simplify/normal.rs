//! Symbolic evaluation. A call is unfolded only when what is known picks one of its clauses,
//! and an equation is applied only where it leads down in the order of terms.

use super::rule::Rules;
use crate::logic::{Op, Subst, Term};
use crate::search::auto::functions::Functions;
use crate::search::auto::proof::Why;
use crate::search::auto::terms::{first, is_built, is_connective, is_inspection, pairs, sides};
use rustc_hash::FxHashMap;

const MAX_DEPTH: u32 = 400;
const USUAL_LIMIT: u64 = 10_000;

/// Why a call was not unfolded.
#[derive(Clone)]
pub enum Waiting {
    /// For the constructor of this value, or the truth of this formula.
    For(Term),
    /// Its recursion consumes no constructor, so unfolding it might never end. It may have a test that nothing decides.
    Idle(Option<Term>),
}

pub struct Normaliser<'a> {
    functions: &'a Functions<'a>,
    rules: Option<&'a Rules>,
    assumed: FxHashMap<Term, (Term, Why)>,
    done: FxHashMap<Term, (Term, Why)>,
    pub waiting: FxHashMap<Term, Waiting>,
    depth: u32,
    pub work: u64,
    /// After this much work, terms are left as they are.
    pub limit: u64,
}

impl<'a> Normaliser<'a> {
    pub fn new(functions: &'a Functions<'a>, rules: Option<&'a Rules>) -> Self {
        let (assumed, done, waiting) = Default::default();
        Normaliser { functions, rules, assumed, done, waiting, depth: 0, work: 0, limit: USUAL_LIMIT }
    }

    /// From now on, `old` becomes `new`.
    pub fn assume(&mut self, old: &Term, new: &Term, why: &Why) {
        self.assumed.insert(old.clone(), (new.clone(), why.clone()));
        self.done.clear();
        self.waiting.clear();
    }

    /// Notes what the calls in a formula wait for, although the formula itself is assumed.
    pub fn revisit(&mut self, formula: &Term) {
        let atom = formula.literal().0;
        for part in if sides(atom).is_some() { atom.args() } else { std::slice::from_ref(atom) } {
            self.with_normal_arguments(part);
            self.unfold(part);
        }
    }

    pub fn normal(&mut self, term: &Term) -> (Term, Why) {
        if let Some(known) = self.done.get(term) {
            return known.clone();
        }
        if self.depth > MAX_DEPTH || self.work > self.limit || *term.op() == Op::Lambda {
            return (term.clone(), Why::default());
        }
        self.work += 1;
        self.depth += 1;
        let (rebuilt, why) = self.with_normal_arguments(term);
        let (result, later) = match self.step(&rebuilt) {
            Some((next, step)) => {
                let (result, rest) = self.normal(&next);
                (result, step.and(&rest))
            }
            None => (rebuilt, Why::default()),
        };
        self.depth -= 1;
        let result = (result, why.and(&later));
        self.done.insert(term.clone(), result.clone());
        result
    }

    fn with_normal_arguments(&mut self, term: &Term) -> (Term, Why) {
        let (mut args, mut why) = (Vec::with_capacity(term.args().len()), Why::default());
        for arg in term.args() {
            let (value, because) = self.normal(arg);
            match (term.op(), value.as_bool()) {
                (Op::And, Some(false)) | (Op::Or, Some(true)) => return (value, because),
                (Op::Ite, Some(holds)) if args.is_empty() => {
                    let (branch, rest) = self.normal(&term.args()[if holds { 1 } else { 2 }]);
                    return (branch, because.and(&rest));
                }
                _ => why = why.and(&because),
            }
            args.push(value);
        }
        (term.with_args(args), why)
    }

    /// One step at the root of a term whose arguments are normal.
    fn step(&mut self, term: &Term) -> Option<(Term, Why)> {
        if let Some(known) = self.assumed.get(term) {
            return Some(known.clone());
        }
        if let Some((left, right)) = sides(term) {
            if contains_as_field(left, right) || contains_as_field(right, left) {
                return Some((Term::bool(false), Why::default()));
            }
            if self.functions.is_greater(right, left, false) {
                return Some((right.equals(left), Why::default()));
            }
        }
        if let Some((known, why)) = self.as_equation(term).map(|it| self.normal(&it)).filter(|it| it.0.is_false()) {
            return Some((known, why));
        }
        // Simplification can bring up parts that have not been looked at.
        if is_connective(term) && term.args().iter().any(|arg| self.normal(arg).0 != *arg) {
            return Some((term.clone(), Why::default()));
        }
        self.unfold(term).or_else(|| self.rewrite(term))
    }

    /// The clause that applies to a call whose arguments are normal.
    pub fn unfold(&mut self, call: &Term) -> Option<(Term, Why)> {
        let Op::Call(id, _) = call.op() else { return None };
        let (body, standing) = (self.functions.body(call)?, self.functions.standing(*id));
        let mut arguments: Subst = pairs(&body.params, call.args()).into_iter().collect();
        let (mut rest, mut why, mut consumed, mut decided) = (body.term, Why::default(), false, false);
        self.work += 3;
        while let (Op::Ite, [test, yes, no]) = (rest.op(), rest.args()) {
            let inspects = first(test, &is_inspection).is_some();
            let (test, because) = self.normal(&test.substitute_in(&body.sorts, &mut arguments));
            let Some(holds) = test.as_bool() else {
                let waiting = match first(&test, &is_inspection) {
                    // To ask for one constant among many constructors needs only two cases.
                    Some(inspection)
                        if !standing.recursive
                            && let Some(equation) = self.as_equation(inspection) =>
                    {
                        Waiting::For(equation)
                    }
                    Some(inspection) => Waiting::For(inspection.args()[0].clone()),
                    None if standing.recursive && !consumed && test.args().iter().any(is_number) => {
                        Waiting::Idle(Some(test))
                    }
                    None => Waiting::For(test),
                };
                self.waiting.insert(call.clone(), waiting);
                return None;
            };
            (rest, why, consumed, decided) =
                (if holds { yes } else { no }, why.and(&because), consumed || inspects, true);
        }
        if standing.calls_itself && !decided {
            self.waiting.insert(call.clone(), Waiting::Idle(None));
            return None;
        }
        Some((rest.substitute_in(&body.sorts, &mut arguments), why))
    }

    /// The test for a constructor without fields as an equation, where the type is recursive and has several others.
    fn as_equation(&self, test: &Term) -> Option<Term> {
        let (Op::Is(index), [value]) = (test.op(), test.args()) else { return None };
        let variants = &self.functions.theory.datatype(value.datatype()?).variants;
        (variants.len() > 3 && variants[*index as usize].fields.is_empty() && !self.functions.is_flat(value))
            .then(|| value.equals(&Term::new(Op::Construct(*index), Vec::new(), value.sort().clone())))
    }

    fn rewrite(&mut self, term: &Term) -> Option<(Term, Why)> {
        let rules = self.rules.filter(|_| term.has_calls())?;
        rules.matching(term).filter(|(rewrite, _)| rewrite.descends != Some(false)).find_map(|(rewrite, found)| {
            self.work += 3;
            let image = found.apply(&rewrite.to);
            (rewrite.descends.is_some() || self.functions.is_greater(term, &image, false)).then_some(())?;

            Some((image, Why::of_match(&rewrite.rule, found)))
        })
    }
}

fn is_number(term: &Term) -> bool {
    term.sort().numeric() != crate::logic::Numeric::No || term.sort().is_bool() && term.args().iter().any(is_number)
}

fn contains_as_field(whole: &Term, part: &Term) -> bool {
    is_built(whole) && whole.args().iter().any(|field| field == part || contains_as_field(field, part))
}
