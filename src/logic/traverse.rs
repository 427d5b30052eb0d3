//! Walking and rewriting terms. Each shared subterm is visited once.

use super::{FnId, Op, SortSubst, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// Terms for variables.
pub type Subst = FxHashMap<Term, Term>;

impl Term {
    /// Calls `visit` on each distinct subterm, parents first, in a fixed order.
    pub fn walk(&self, visit: &mut impl FnMut(&Term)) {
        let (mut seen, mut stack) = (FxHashSet::default(), vec![self]);
        while let Some(term) = stack.pop() {
            if seen.insert(term) {
                visit(term);
                stack.extend(term.args().iter().rev());
            }
        }
    }

    /// How many different subterms it has, those inside lambdas too.
    pub fn parts(&self) -> usize {
        let mut count = 0;
        self.walk(&mut |_| count += 1);
        count
    }

    pub fn mentions(&self, part: &Term) -> bool {
        /// Most terms are small, and are searched without keeping what was seen.
        fn search(term: &Term, part: &Term, room: &mut u32) -> Option<bool> {
            *room = room.checked_sub(1)?;
            term.args().iter().try_fold(term == part, |found, arg| Some(found || search(arg, part, room)?))
        }
        search(self, part, &mut 200).unwrap_or_else(|| {
            let mut found = false;
            self.walk(&mut |term| found |= term == part);
            found
        })
    }

    /// Whether a set or a bag occurs in it.
    pub fn has_collections(&self) -> bool {
        let mut found = false;
        self.walk(&mut |term| found |= matches!(term.sort().head(), super::SortHead::Set | super::SortHead::Bag));
        found
    }

    /// The function of each distinct call in the term.
    pub fn callees(&self) -> Vec<FnId> {
        let mut all = Vec::new();
        self.walk(&mut |term| all.extend(if let Op::Call(id, _) = term.op() { Some(*id) } else { None }));
        all
    }

    /// The same, with those of its closures.
    pub fn functions(&self) -> Vec<FnId> {
        let mut all = Vec::new();
        self.walk(&mut |term| {
            all.extend(if let Op::Call(id, _) | Op::Closure(id, ..) = term.op() { Some(*id) } else { None })
        });
        all
    }

    /// Replaces sort variables by sorts and, at the same time, the variables of `terms` (at their old sorts) by their images.
    pub fn substitute(&self, sorts: &SortSubst, terms: &[(Term, Term)]) -> Term {
        self.substitute_in(sorts, &mut terms.iter().cloned().collect())
    }

    /// `substitute`, with a table that starts as the terms for variables and may be shared by calls with the same `sorts`.
    pub fn substitute_in(&self, sorts: &SortSubst, done: &mut Subst) -> Term {
        if let Some(image) = done.get(self) {
            return image.clone();
        }
        let args: Vec<Term> = self.args().iter().map(|arg| arg.substitute_in(sorts, done)).collect();
        let image = if sorts.is_empty() && args == self.args() {
            self.clone()
        } else {
            Term::new(self.op().substitute(sorts), args, self.sort().substitute(sorts))
        };
        done.insert(self.clone(), image.clone());
        image
    }
}

impl Op {
    pub fn substitute(&self, sorts: &SortSubst) -> Op {
        let each = |list: &[super::Sort]| list.iter().map(|sort| sort.substitute(sorts)).collect();
        match self {
            Op::Call(function, list) => Op::Call(*function, each(list)),
            Op::Closure(function, list, arity) => Op::Closure(*function, each(list), *arity),
            other => other.clone(),
        }
    }
}
