//! What a run must show to explain a failed obligation.

use super::entry::Entry;
use crate::core::eval::Watch;
use crate::core::{Binding, Expr, ExprKind, GlobalId, Program};
use crate::source::Span;
use crate::verify::{Reason, Site};

/// A use of a function or a constructor. With a position, only that argument is in question.
pub type Use<'p> = (&'p Expr, Option<usize>);

#[derive(Clone)]
pub enum Goal<'p> {
    /// The entry breaks its stated type, or crashes.
    Refute,
    /// It comes by one of these places, and its result breaks this refinement.
    Return(Vec<&'p Expr>, Option<Span>),
    /// No case matches at one of these places.
    Crash(Vec<Span>),
    /// An argument at one of these uses breaks this refinement of a precondition or of a field.
    Breach(Vec<Use<'p>>, Option<Span>),
    /// At one of these uses, a local binding or a helper breaks this refinement of its own result.
    Promise(Vec<Use<'p>>, Option<Span>),
}

fn parts<'p>(code: impl IntoIterator<Item = &'p Expr>) -> Vec<&'p Expr> {
    let mut all = Vec::new();
    code.into_iter().for_each(|code| code.walk(&mut |part| all.push(part)));
    all
}

impl<'p> Goal<'p> {
    /// The ways in which a run from `entry` may show that an obligation of `owner` fails.
    pub fn of(program: &'p Program, entry: &Entry<'p>, owner: GlobalId, site: &Site) -> Vec<Goal<'p>> {
        let all = parts(program.global(owner).code());
        let places: Vec<&Expr> = all.iter().copied().filter(|part| part.span == site.span).collect();
        let has_place = |code: &'p Expr| parts([code]).iter().any(|part| part.span == site.span);
        let calls = |wanted: &dyn Fn(&'p Expr, &'p Expr, &'p Expr) -> bool| -> Vec<Use<'p>> {
            let each = all.iter().flat_map(|&call| {
                let (head, args) = call.spine();
                let args = args.iter().enumerate().filter(move |(_, arg)| wanted(call, head, arg));
                args.map(move |(position, _)| (head, Some(position)))
            });
            each.collect()
        };
        let direct = calls(&|call, head, arg| match site.reason {
            Reason::Unreachable(_) if call.span == site.span => true,
            Reason::Step if head.span.to(arg.span) == site.span => true,
            _ => arg.span == site.span,
        });
        // A function that is passed or returned gets its arguments elsewhere.
        let passed = parts(places.iter().copied().filter(|place| place.ty.as_fun().is_some()));
        let is_name =
            |expr: &&Expr| matches!(expr.kind, ExprKind::Global(..) | ExprKind::Con(..) | ExprKind::Local(..));
        let passed =
            passed.into_iter().filter(is_name).filter(|expr| expr.ty.as_fun().is_some()).map(|expr| (expr, None));
        let breach = |uses: Vec<Use<'p>>| (!uses.is_empty()).then_some(Goal::Breach(uses, site.expected));

        match site.reason {
            Reason::Match(_) | Reason::Method | Reason::Selector => {
                vec![Goal::Crash(direct.into_iter().map(|(head, _)| head.span).chain([site.span]).collect())]
            }
            Reason::Postcondition => {
                let mut bindings = all.iter().flat_map(|part| part.bindings());
                let local: Option<&Binding> =
                    bindings.rfind(|binding| binding.spec.is_some() && has_place(&binding.body));
                let names_it = |part: &&Expr| match (&part.kind, local) {
                    (ExprKind::Local(id, _), Some(local)) => *id == local.local.id,
                    (ExprKind::Global(id, _), None) => *id == owner,
                    _ => false,
                };
                let direct_goal = if local.is_none() && entry.helpers.is_empty() {
                    Goal::Return(places, site.expected)
                } else {
                    let users =
                        entry.helpers.iter().copied().chain(entry.id()).filter_map(|id| program.global(id).code());
                    Goal::Promise(
                        parts(users).into_iter().filter(names_it).map(|expr| (expr, None)).collect(),
                        site.expected,
                    )
                };
                [direct_goal].into_iter().chain(breach(passed.collect())).collect()
            }
            Reason::Precondition(_) | Reason::Step | Reason::Unreachable(_) | Reason::Field(_) => {
                let around = || calls(&|_, _, arg| matches!(arg.kind, ExprKind::Lam(..)) && has_place(arg));
                let calls = if direct.is_empty() { around() } else { direct };
                Vec::from_iter(breach(calls.into_iter().chain(passed).collect()))
            }
            _ => Vec::new(),
        }
    }

    pub fn watch(&self, program: &'p Program, entry: &Entry<'p>) -> Option<Watch<'p>> {
        let (places, heads) = match self {
            Goal::Refute | Goal::Crash(_) => return None,
            Goal::Return(places, _) => (places.clone(), Vec::new()),
            Goal::Breach(uses, _) | Goal::Promise(uses, _) => (Vec::new(), uses.iter().map(|used| used.0).collect()),
        };
        Some(Watch::new(program, entry.id()?, entry.helpers.clone(), places, heads))
    }

    /// Whether a run that shows it always refutes the entry.
    pub fn refutes(&self) -> bool {
        !matches!(self, Goal::Breach(..) | Goal::Promise(..))
    }
}
