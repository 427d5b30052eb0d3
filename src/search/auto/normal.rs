//! Symbolic evaluation, which unfolds a call only when the constructors that it inspects are known; and matching.

use crate::logic::{Definition, Op, Sort, SortVar, Subst, Term, Theory};

const MAX_DEPTH: u32 = 60;

pub struct Normaliser<'a> {
    theory: &'a Theory,
    /// Normal forms, starting with the cases that are assumed.
    known: Subst,
    depth: u32,
    pub work: u64,
}

impl<'a> Normaliser<'a> {
    pub fn new(theory: &'a Theory, assumed: &[(Term, Term)]) -> Self {
        Normaliser { theory, known: assumed.iter().cloned().collect(), depth: 0, work: 0 }
    }

    pub fn normal(&mut self, term: &Term) -> Term {
        if let Some(known) = self.known.get(term) {
            return known.clone();
        }
        self.work += 1;
        let decided = if *term.op() == Op::Ite { self.normal(&term.args()[0]).as_bool() } else { None };
        let result = match decided {
            Some(holds) => self.normal(&term.args()[if holds { 1 } else { 2 }]),
            None if term.args().is_empty() && !term.has_calls() || *term.op() == Op::Lambda => term.clone(),
            None => {
                let rebuilt = Term::new(
                    term.op().clone(),
                    term.args().iter().map(|arg| self.normal(arg)).collect(),
                    term.sort().clone(),
                );
                self.depth += 1;
                let body = if self.known.contains_key(&rebuilt) { None } else { self.unfold(&rebuilt).ok() };
                let result = body
                    .map(|body| self.normal(&body))
                    .or_else(|| self.known.get(&rebuilt).cloned())
                    .unwrap_or(rebuilt);
                self.depth -= 1;
                result
            }
        };
        self.known.insert(term.clone(), result.clone());
        result
    }

    /// The body of a call, or else the term whose constructor it waits for.
    fn unfold(&mut self, call: &Term) -> Result<Term, Option<Term>> {
        let Op::Call(id, sorts) = call.op() else { return Err(None) };
        let function = self.theory.function(*id);
        let (Definition::Body(generic), true) = (&function.definition, self.depth < MAX_DEPTH) else {
            return Err(None);
        };
        let sorts: Vec<_> = function.sort_params.iter().cloned().zip(sorts.iter().cloned()).collect();
        let mut body = generic
            .substitute(&sorts, &function.params.iter().cloned().zip(call.args().iter().cloned()).collect::<Vec<_>>());
        self.work += 10;
        while let Some(inspected) =
            first(&body, &|term| matches!(term.op(), Op::Is(_) | Op::Select(..))).map(|test| test.args()[0].clone())
        {
            let value = self.normal(&inspected);
            if !matches!(value.op(), Op::Construct(_)) || value == inspected {
                return Err(Some(value));
            }
            body = body.substitute(&[], &[(inspected, value)]);
        }
        let recurses =
            first(&body, &|term| term.op() == call.op() && call.args().iter().all(|arg| !mentions(arg, term)))
                .is_some();
        let consumes = call.args().iter().any(|arg| matches!(arg.op(), Op::Construct(_)))
            && first(generic, &|term| matches!(term.op(), Op::Is(_) | Op::Select(..))).is_some();
        if recurses && !consumes { Err(None) } else { Ok(body) }
    }

    /// The variables whose constructors would let a normal form go on.
    pub fn blockers(&mut self, term: &Term) -> Vec<Term> {
        let mut waited: Vec<Term> = Vec::new();
        for call in subterms(term) {
            waited.extend(self.unfold(&call).err().flatten().filter(Term::is_var));
        }
        let mut distinct: Vec<Term> = waited.iter().cloned().collect::<indexmap::IndexSet<_>>().into_iter().collect();
        distinct.sort_by_key(|var| std::cmp::Reverse(waited.iter().filter(|own| *own == var).count()));
        distinct
    }
}

/// The first innermost subterm that passes the test, outside lambdas.
pub fn first<'t>(term: &'t Term, test: &dyn Fn(&Term) -> bool) -> Option<&'t Term> {
    let inner = term.args().iter().filter(|_| *term.op() != Op::Lambda).find_map(|arg| first(arg, test));
    inner.or(test(term).then_some(term))
}

pub fn mentions(term: &Term, part: &Term) -> bool {
    term == part || term.args().iter().any(|arg| mentions(arg, part))
}

pub fn subterms(term: &Term) -> Vec<Term> {
    let mut all = Vec::new();
    term.walk(&mut |part| all.extend(part.is_closed().then(|| part.clone())));
    all
}

pub fn variables(term: &Term) -> Vec<Term> {
    subterms(term).into_iter().filter(Term::is_var).collect()
}

pub fn size(term: &Term) -> usize {
    1 + term.args().iter().map(size).sum::<usize>()
}

/// What a pattern's variables stand for.
#[derive(Default)]
pub struct Match {
    pub sorts: Vec<(SortVar, Sort)>,
    pub terms: Vec<(Term, Term)>,
}

impl Match {
    /// Extends the match so that `pattern` becomes `term`. Only `free` variables may be bound.
    pub fn extend(&mut self, free: &[Term], pattern: &Term, term: &Term) -> bool {
        if pattern.is_var() && free.contains(pattern) {
            return match self.terms.iter().find(|(own, _)| own == pattern) {
                Some((_, earlier)) => earlier == term,
                None => {
                    self.terms.push((pattern.clone(), term.clone()));
                    term.is_closed() && pattern.sort().matches(term.sort(), &mut self.sorts)
                }
            };
        }
        let heads = match (pattern.op(), term.op()) {
            (Op::Call(own, _), Op::Call(other, _)) | (Op::Closure(own, ..), Op::Closure(other, ..)) => own == other,
            (own, other) => own == other,
        };
        heads
            && pattern.args().len() == term.args().len()
            && pattern.sort().matches(term.sort(), &mut self.sorts)
            && pattern.args().iter().zip(term.args()).all(|(pattern, arg)| self.extend(free, pattern, arg))
    }

    pub fn apply(&self, term: &Term) -> Term {
        term.substitute(&self.sorts, &self.terms)
    }
}
