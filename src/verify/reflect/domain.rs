//! Where the equation of a function that needs a metric holds outside its precondition.
//!
//! It does wherever each recursive call on the path that is taken falls in some fixed order, so in particular where there
//! is none. `sumTo n = if n == 0 then 0 else n + sumTo (n - 1)` has no equation at `-1`, where it would never end.

use super::{Lifted, Symbols};
use crate::core::GlobalId;
use crate::logic::{FnId, Op, Sort, Subst, Term};
use crate::verify::analysis::Subject;
use crate::verify::check::smaller;
use crate::verify::signature::Signature;

struct Calls<'a> {
    is_member: &'a dyn Fn(FnId) -> bool,
    /// The function on its own parameters, and the metric of that call.
    call: &'a Term,
    metric: Vec<Term>,
    smaller: fn(&[Term], &[Term]) -> Term,
    done: Subst,
}

pub(super) fn ends_anyway(symbols: &Symbols, id: GlobalId, signature: &Signature, call: &Term, body: &Term) -> Term {
    let stage = |id: GlobalId| symbols.graph.stage(Subject::Global(id));
    let is_member = |function| symbols.owner_of(function).is_some_and(|owner| stage(owner) == stage(id));
    let first_number = || call.args().iter().filter(|param| *param.sort() == Sort::int()).take(1).cloned().collect();
    let mut metric: Vec<Term> = signature.metric_at(call.args()).unwrap_or_else(first_number);
    if !metric.iter().all(|part| is_earlier(symbols, part, id)) {
        metric.clear();
    }
    Calls { is_member: &is_member, call, metric, smaller, done: Subst::default() }.fall(body)
}

/// The same for a local function, whose own metric may rest on facts that hold where it is called.
/// Any one order will do, so it need only be a good guess.
pub(super) fn local_ends(symbols: &Symbols, lifted: &Lifted, call: &Term, body: &Term, metric: Option<Term>) -> Term {
    let is_member =
        |function| symbols.local_of(function).is_some_and(|it| std::ptr::eq(it.closure.group, lifted.closure.group));
    let metric = metric.into_iter().filter(|it| is_earlier(symbols, it, lifted.owner)).collect();
    // `go n | n > 0 = go (n - 2)` ends too, though its last step goes below zero.
    let smaller = |next: &[Term], current: &[Term]| match (next, current) {
        ([next], [current]) => Term::and([
            Term::test(Op::Le, vec![Term::number(0, Sort::int()), current.clone()]),
            Term::test(Op::Lt, vec![next.clone(), current.clone()]),
        ]),
        _ => Term::bool(false),
    };
    Calls { is_member: &is_member, call, metric, smaller, done: Subst::default() }.fall(body)
}

fn is_earlier(symbols: &Symbols, metric: &Term, id: GlobalId) -> bool {
    let stage = |id: GlobalId| symbols.graph.stage(Subject::Global(id));
    metric
        .functions()
        .into_iter()
        .all(|function| symbols.owner_of(function).is_some_and(|owner| stage(owner) < stage(id)))
}

impl Calls<'_> {
    /// Whether the metric falls on these first arguments, whatever the others are.
    fn is_smaller(&self, args: &[Term]) -> Term {
        let given = self.call.args().iter().zip(args).filter(|(_, arg)| arg.is_closed());
        let images: Vec<_> = given.map(|(param, arg)| (param.clone(), arg.clone())).collect();
        let mut unknown = self.call.args().iter().filter(|param| images.iter().all(|(given, _)| given != *param));
        if unknown.any(|param| self.metric.iter().any(|part| part.mentions(param))) {
            return Term::bool(false);
        }
        let next: Vec<Term> = self.metric.iter().map(|part| part.substitute(&[], &images)).collect();
        (self.smaller)(&next, &self.metric)
    }

    fn fall(&mut self, term: &Term) -> Term {
        if let Some(known) = self.done.get(term) {
            return known.clone();
        }
        let inner: Vec<Term> = term.args().iter().map(|arg| self.fall(arg)).collect();
        let falls = match (term.op(), &inner[..]) {
            (Op::Ite, [condition, yes, no]) if term.is_closed() => {
                Term::and([condition.clone(), term.args()[0].ite(yes, no)])
            }
            (Op::Call(function, sorts) | Op::Closure(function, sorts, _), _)
                if Op::Call(*function, sorts.clone()) == *self.call.op() =>
            {
                Term::and(inner.into_iter().chain([self.is_smaller(term.args())]))
            }
            (Op::Call(function, _) | Op::Closure(function, ..), _) if (self.is_member)(*function) => Term::bool(false),
            _ => Term::and(inner),
        };
        self.done.insert(term.clone(), falls.clone());
        falls
    }
}
