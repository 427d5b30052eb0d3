//! Binding and unbinding the parameters of lambdas, which are de Bruijn indices.

use super::{Op, Sort, Subst, Term};
use rustc_hash::FxHashMap;
use std::cell::Cell;

/// Through a data type that is not positive a reduction can need itself, so reductions nest only this deep.
const MOST_NESTED: u32 = 64;

thread_local!(static NESTED: Cell<u32> = const { Cell::new(0) });

impl Term {
    /// The function from the variable `param` to `body`. Lambdas that differ only in their parameter's name are one term.
    pub fn lambda(param: &Term, body: &Term) -> Term {
        let bind = |term: &Term, depth| (term == param).then(|| bound(depth, param.sort()));
        let body = body.shift(1).replace(0, &mut FxHashMap::default(), &bind);
        let sort = Sort::fun(param.sort().clone(), body.sort().clone());
        Term::raw(Op::Lambda, vec![body], sort)
    }

    /// The body of this lambda, with `arg` for its parameter.
    pub(super) fn reduce(&self, arg: &Term) -> Option<Term> {
        let body = self.args().first().filter(|_| NESTED.get() < MOST_NESTED)?;
        NESTED.set(NESTED.get() + 1);
        let result = body.replace(0, &mut FxHashMap::default(), &|term, depth| match term.op() {
            _ if term.binders() <= depth => Some(term.clone()),
            Op::Bound(index) if *index == depth => Some(arg.shift(depth)),
            Op::Bound(index) => Some(bound(index - 1, term.sort())),
            _ => None,
        });
        NESTED.set(NESTED.get() - 1);
        Some(result)
    }

    /// The same term under `count` more lambdas.
    pub(super) fn shift(&self, count: u32) -> Term {
        if self.is_closed() || count == 0 {
            return self.clone();
        }
        self.replace(0, &mut FxHashMap::default(), &|term, depth| match term.op() {
            _ if term.binders() <= depth => Some(term.clone()),
            Op::Bound(index) => Some(bound(index + count, term.sort())),
            _ => None,
        })
    }

    /// Replaces the outermost subterms for which `image` has an answer, given the number of lambdas above them.
    fn replace(
        &self,
        depth: u32,
        done: &mut FxHashMap<(Term, u32), Term>,
        image: &impl Fn(&Term, u32) -> Option<Term>,
    ) -> Term {
        if let Some(result) = image(self, depth).or_else(|| done.get(&(self.clone(), depth)).cloned()) {
            return result;
        }
        let inner = depth + u32::from(*self.op() == Op::Lambda);
        let result = self.with_args(self.args().iter().map(|arg| arg.replace(inner, done, image)).collect());
        done.insert((self.clone(), depth), result.clone());
        result
    }

    /// Splits a closed lambda into its shape and what it captures: its largest closed subterms, which the shape has
    /// numbered holes for. Lambdas of one shape with equal captures are equal.
    pub fn skeleton(&self) -> (Term, Vec<Term>) {
        fn hollow(term: &Term, captures: &mut Vec<Term>, done: &mut Subst) -> Term {
            let args = term.args().iter().map(|arg| {
                if arg.is_closed() {
                    captures.push(arg.clone());
                    return Term::var(captures.len() as u64, "", arg.sort().clone());
                }
                done.get(arg).cloned().unwrap_or_else(|| hollow(arg, captures, done))
            });
            let shape = Term::raw(term.op().clone(), args.collect(), term.sort().clone());
            done.insert(term.clone(), shape.clone());
            shape
        }
        let mut captures = Vec::new();
        (hollow(self, &mut captures, &mut Subst::default()), captures)
    }
}

fn bound(index: u32, sort: &Sort) -> Term {
    Term::raw(Op::Bound(index), Vec::new(), sort.clone())
}
