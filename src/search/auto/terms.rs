//! Small questions about terms, and matching.

use crate::logic::{Op, Sort, SortVar, Term};
use rustc_hash::FxHashSet;

// Each kind of variable that the search makes has its own range of numbers.
/// A field in a pattern.
pub const FIELD: u64 = 1 << 57;
/// A field in a pattern of the function whose recursion an induction follows.
pub const SCHEME: u64 = 1 << 45;
/// A field of a computed value that one case of a proof takes apart.
pub const INNER: u64 = 1 << 58;
/// A field that a finished proof reads.
pub const OPENED: u64 = 1 << 46;
/// A field of an argument that has only one constructor.
pub const WRAPPED: u64 = 1 << 47;
/// A variable in the definition of an invented measure.
pub const INVENTED: u64 = 1 << 48;
/// What matching may bind.
pub const OPEN: u64 = 1 << 51;
/// A variable of an enumerated term.
pub const ENUMERATED: u64 = 1 << 52;
/// What stands for a subterm in a generalisation.
pub const GENERAL: u64 = 1 << 54;
/// A variable of a conjecture.
const CANONICAL: u64 = 1 << 55;

/// A walk that takes more steps than this keeps what it has seen, or it could take exponential time.
const FORGETFUL_STEPS: u32 = 200;

/// The first innermost subterm that passes the test, outside lambdas.
pub fn first<'t>(term: &'t Term, test: &dyn Fn(&Term) -> bool) -> Option<&'t Term> {
    fn search<'t>(
        term: &'t Term,
        test: &dyn Fn(&Term) -> bool,
        seen: &mut (u32, FxHashSet<&'t Term>),
    ) -> Option<&'t Term> {
        seen.0 += 1;
        (seen.0 <= FORGETFUL_STEPS || seen.1.insert(term)).then_some(())?;
        let inner = term.args().iter().filter(|_| *term.op() != Op::Lambda).find_map(|arg| search(arg, test, seen));
        inner.or_else(|| test(term).then_some(term))
    }
    search(term, test, &mut Default::default())
}

/// Each once, parents first.
pub fn subterms(term: &Term) -> Vec<Term> {
    let mut all = Vec::new();
    term.walk(&mut |part| all.extend(part.is_closed().then(|| part.clone())));
    all
}

pub fn variables<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Vec<Term> {
    distinct(terms.into_iter().flat_map(subterms).filter(Term::is_var))
}

pub fn distinct<T: std::hash::Hash + Eq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().collect::<indexmap::IndexSet<_, rustc_hash::FxBuildHasher>>().into_iter().collect()
}

/// The items without those that the test passes without. It tries to leave out long runs first, and gives up after
/// so many single items could not be.
pub fn fewest<T: Clone>(mut items: Vec<T>, mut patience: usize, passes: impl Fn(&[T]) -> bool) -> Vec<T> {
    let (mut end, mut stride) = (items.len(), items.len());
    while end > 0 && patience > 0 {
        let start = end.saturating_sub(stride.max(1));
        let rest = [&items[..start], &items[end..]].concat();
        match passes(&rest) {
            true => (items, end, stride) = (rest, start, stride * 2),
            false if end - start == 1 => (end, patience) = (start, patience - 1),
            false => stride = (end - start) / 2,
        }
    }
    items
}

/// A term that shares much can be exponentially large, so counting stops here.
pub const MOST_COUNTED: usize = 2_000;

fn count(term: &Term, test: &impl Fn(&Term) -> bool) -> usize {
    let (mut stack, mut found) = (vec![term], 0);
    for _ in 0..MOST_COUNTED {
        let Some(next) = stack.pop() else { break };
        found += usize::from(test(next));
        stack.extend(next.args().iter().filter(|_| *next.op() != Op::Lambda));
    }
    found
}

pub fn size(term: &Term) -> usize {
    count(term, &|_| true)
}

/// How many functions and constructors with fields it applies.
pub fn weight(term: &Term) -> usize {
    count(term, &|part| !part.args().is_empty() && !is_connective(part) && !matches!(part.op(), Op::Eq | Op::Lambda))
}

pub fn occurrences(term: &Term, part: &Term) -> usize {
    count(term, &|other| other == part)
}

/// Whether it is a formula made of smaller formulas.
pub fn is_connective(term: &Term) -> bool {
    match term.op() {
        Op::Not | Op::And | Op::Or => true,
        Op::Eq => term.args()[0].sort().is_bool(),
        Op::Ite => term.sort().is_bool(),
        _ => false,
    }
}

pub fn is_call(term: &Term) -> bool {
    matches!(term.op(), Op::Call(..))
}

pub fn is_built(term: &Term) -> bool {
    matches!(term.op(), Op::Construct(_))
}

/// Whether it tests a value's constructor or reads a field.
pub fn is_inspection(term: &Term) -> bool {
    matches!(term.op(), Op::Is(_) | Op::Select(..))
}

/// The formulas that together say the same.
pub fn conjuncts(formula: &Term) -> Vec<Term> {
    match formula.literal() {
        (atom, false) if *atom.op() == Op::Or => atom.args().iter().flat_map(|arg| conjuncts(&arg.not())).collect(),
        (atom, true) if *atom.op() == Op::And => atom.args().iter().flat_map(conjuncts).collect(),
        _ if formula.is_true() => Vec::new(),
        _ => vec![formula.clone()],
    }
}

pub fn sides(term: &Term) -> Option<(&Term, &Term)> {
    (*term.op() == Op::Eq).then(|| (&term.args()[0], &term.args()[1]))
}

pub fn replace(term: &Term, old: &Term, new: &Term) -> Term {
    term.substitute(&[], &[(old.clone(), new.clone())])
}

pub fn pairs(old: &[Term], new: &[Term]) -> Vec<(Term, Term)> {
    old.iter().cloned().zip(new.iter().cloned()).collect()
}

/// A variable of the range that starts at `range`, which none of the terms has.
pub fn unused<'t>(range: u64, sort: &Sort, terms: impl IntoIterator<Item = &'t Term>) -> Term {
    Term::var(next_number(range, terms), "", sort.clone())
}

pub fn next_number<'t>(range: u64, terms: impl IntoIterator<Item = &'t Term>) -> u64 {
    let successor = |var: Term| match var.op() {
        Op::Var(var) if var.id >> 32 == range >> 32 => Some(var.id + 1),
        _ => None,
    };
    variables(terms).into_iter().filter_map(successor).max().unwrap_or(range)
}

/// The terms with their variables renamed in their order, so that equal conjectures are equal.
pub fn canonical(terms: &[Term]) -> Vec<Term> {
    let rename = |(var, id): (Term, u64)| (var.clone(), Term::var(id, "", var.sort().clone()));
    let renaming: Vec<_> = variables(terms).into_iter().zip(CANONICAL..).map(rename).collect();
    terms.iter().map(|term| term.substitute(&[], &renaming)).collect()
}

/// What a pattern's open variables stand for.
#[derive(Clone, Default)]
pub struct Match {
    pub sorts: Vec<(SortVar, Sort)>,
    pub terms: Vec<(Term, Term)>,
}

pub fn is_open(term: &Term) -> bool {
    matches!(term.op(), Op::Var(var) if var.id >> 32 == OPEN >> 32)
}

fn same_head(pattern: &Term, term: &Term) -> bool {
    let heads = match (pattern.op(), term.op()) {
        (Op::Call(one, _), Op::Call(other, _)) | (Op::Closure(one, ..), Op::Closure(other, ..)) => one == other,
        (one, other) => one == other,
    };
    heads && pattern.args().len() == term.args().len()
}

impl Match {
    /// The match, extended so that `pattern` becomes `term`.
    pub fn with(&self, pattern: &Term, term: &Term) -> Option<Match> {
        fn fits(pattern: &Term, term: &Term) -> bool {
            is_open(pattern)
                || same_head(pattern, term) && pattern.args().iter().zip(term.args()).all(|(part, arg)| fits(part, arg))
        }
        let mut extended = fits(pattern, term).then(|| self.clone())?;
        extended.bind(pattern, term).then_some(extended)
    }

    fn bind(&mut self, pattern: &Term, term: &Term) -> bool {
        if is_open(pattern) {
            if let Some(earlier) = self.image(pattern) {
                return earlier == term;
            }
            self.terms.push((pattern.clone(), term.clone()));
            return term.is_closed() && pattern.sort().matches(term.sort(), &mut self.sorts);
        }
        let sorts = match (pattern.op(), term.op()) {
            (Op::Call(_, one), Op::Call(_, other)) | (Op::Closure(_, one, _), Op::Closure(_, other, _)) => {
                one.iter().zip(other).all(|(one, other)| one.matches(other, &mut self.sorts))
            }
            _ => pattern.sort().matches(term.sort(), &mut self.sorts),
        };
        sorts && pattern.args().iter().zip(term.args()).all(|(pattern, arg)| self.bind(pattern, arg))
    }

    pub fn image(&self, variable: &Term) -> Option<&Term> {
        self.terms.iter().find(|(var, _)| var == variable).map(|(_, image)| image)
    }

    pub fn apply(&self, term: &Term) -> Term {
        let changes = self.sorts.iter().any(|(var, sort)| *sort != Sort::var(var.clone()));
        term.substitute(if changes { &self.sorts } else { &[] }, &self.terms)
    }
}
