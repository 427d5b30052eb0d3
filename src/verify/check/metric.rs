//! Termination by metrics. Inside a group, a member's type asks for arguments whose metric is smaller than
//! the current call's, so a member that is passed as a value is covered too.

use super::Checker;
use super::guess::{Guessing, Step, Survey, candidates};
use super::height::mentions_height;
use crate::core::{Def, Expr, GlobalId, Trust, TyVar, Type};
use crate::logic::{Op, Sort, Symbol, Term};
use crate::source::{Name, Span};
use crate::verify::analysis::{Callee, Subject};
use crate::verify::failure::{Reason, Site};
use crate::verify::horn::is_numeric;
use crate::verify::rtype::{Clause, Origin, RType, Shape, value};
use crate::verify::signature::Signature;
use std::rc::Rc;

/// Holds the questions of a survey as its arguments.
const QUESTIONS: Op = Op::Unspecified(Symbol::Bundle);

pub(super) struct Member<'a> {
    pub callee: Callee,
    pub name: &'a Name,
    pub span: Span,
    pub ty: &'a Type,
    pub code: Option<&'a Expr>,
    pub lazy: bool,
    pub signature: Rc<Signature>,
}

pub(super) struct Metric {
    callee: Callee,
    /// Variables for the arguments up to the last that it mentions.
    params: Vec<Term>,
    /// Compared lexicographically. Empty when no argument has a size.
    parts: Vec<Term>,
    written: Option<Span>,
    /// The survey whose candidates the parts are, if they are not yet an order.
    survey: Option<usize>,
}

pub(super) type Metrics = Rc<[Metric]>;

pub(super) struct Recursion {
    metrics: Metrics,
    member: usize,
    /// The metric of the call that is being checked.
    current: Vec<Term>,
    /// Its code runs before it has all the arguments of the metric, and so may evaluate a partial call.
    eager: bool,
}

impl<'p> Checker<'_, 'p> {
    /// The metrics of a recursive group, unless it terminates without them or is trusted to.
    pub(super) fn metrics(&mut self, members: Vec<Member<'p>>, structural: bool) -> Option<Metrics> {
        let options = &self.symbols.program.module(self.owner.module()).options;
        let lazy = members.iter().find(|member| member.lazy);
        let waived = lazy.is_some() || options.no_termination;
        // A metric that is written down is checked even where it is not needed.
        let claimed =
            options.no_structural_termination || members.iter().all(|member| member.signature.metric.is_some());
        // A size that has no equations stands for the very order that size change uses.
        let is_stipulated =
            |member: &Member| member.signature.metric.iter().any(|(parts, _)| self.stipulated_size(parts).is_some());
        if structural && (waived || !claimed || members.iter().any(is_stipulated)) {
            return None;
        }
        if structural && !options.no_structural_termination {
            self.spare_metrics.extend(members.iter().filter_map(|member| Some(member.signature.metric.as_ref()?.1)));
        }
        if waived {
            let (member, trust) =
                (lazy.unwrap_or(&members[0]), if lazy.is_some() { Trust::Lazy } else { Trust::NoTermination });
            self.trust(trust(member.name.clone()), member.span);
            return None;
        }
        let mut params: Vec<Vec<Term>> = Vec::new();
        for member in &members {
            let binders = member.signature.ty.uncurry().0;
            params.push(binders.iter().map(|(_, ty)| self.out.horn.variable("", ty.sort.clone())).collect());
        }
        let (guessed, survey) = self.guessed(&members, &params).unzip();
        let metric = |(index, (member, params)): (usize, (&Member, Vec<Term>))| {
            let parts = guessed
                .as_ref()
                .map_or_else(|| self.usual_parts(member, &params), |all: &Vec<Vec<Term>>| all[index].clone());
            Metric { survey: survey.flatten(), ..self.metric(member, params, parts) }
        };
        Some(members.iter().zip(params).enumerate().map(metric).collect())
    }

    /// The parts of each member's metric, if the group has a guess or is surveyed.
    fn guessed(&mut self, members: &[Member<'p>], params: &[Vec<Term>]) -> Option<(Vec<Vec<Term>>, Option<usize>)> {
        let subject =
            |member: &Member| if let Callee::Global(id) = member.callee { Subject::Global(id) } else { self.owner };
        // Members that another unit checks would have other metrics there.
        let is_open =
            |member: &Member| member.signature.metric.is_none() && self.out.findings.contains_key(&subject(member));
        let group = members.iter().all(is_open).then_some(members[0].callee)?;
        match self.guessing {
            Guessing::Survey(failed) if members.iter().any(|member| failed.contains(&subject(member))) => {
                let offers = self.offers(members, params)?;
                let candidates = candidates(&offers);
                let parts = offers.iter().map(|offer| candidates.iter().map(|it| offer.term(*it)).collect()).collect();
                self.out.surveys.push(Survey { group, members: members.len(), candidates });
                Some((parts, Some(self.out.surveys.len() - 1)))
            }
            Guessing::Use(guesses) => {
                let guess = guesses.get(&group)?;
                let parts = self.offers(members, params)?.into_iter().enumerate().map(|(index, offer)| {
                    let rank = Term::number(guess.ranks.get(index).copied().unwrap_or(0), Sort::int());
                    guess.order.iter().map(|it| offer.term(*it)).chain((members.len() > 1).then_some(rank)).collect()
                });
                Some((parts.collect(), None))
            }
            _ => None,
        }
    }

    pub(super) fn needs_heights(&self) -> bool {
        self.recursions.iter().any(|recursion| recursion.current.iter().any(mentions_height))
    }

    /// The measure without equations that a metric names, and that is declared as the size of a type.
    fn stipulated_size(&self, parts: &[Term]) -> Option<GlobalId> {
        let program = self.symbols.program;
        let named = parts.iter().flat_map(Term::callees).filter_map(|function| self.symbols.global_of(function));
        let mut opaque = named.filter(|id| matches!(program.global(*id).def, Def::Opaque));
        opaque.find(|id| program.data_ids().any(|data| program.data(data).size == Some(*id)))
    }

    /// `data size`: where a metric needs it, a field with that size is smaller than the whole, as is each result of a field.
    pub(super) fn shrunk(&mut self, field: &RType, ty: &Type, whole: &Term, whole_type: &Type) -> RType {
        let program = self.symbols.program;
        let size_of = |ty: &Type| program.data(ty.as_data()?.0).size;
        let (result_type, sizes) = (ty.uncurry().1, [ty.uncurry().1, whole_type].map(size_of));
        let is_needed = |recursion: &Recursion| self.stipulated_size(&recursion.current) == sizes[0];
        let ([Some(size), Some(other)], true) = (sizes, self.recursions.iter().any(is_needed)) else {
            return field.clone();
        };
        let part = self.symbols.size(&value(&self.symbols.sort(result_type)), result_type);
        let Some((part, all)) = part.zip(self.symbols.size(whole, whole_type)).filter(|_| size == other) else {
            return field.clone();
        };
        let global = program.global(size);
        self.trust(Trust::DataSize(global.name.clone()), global.span);
        giving(field, Clause { formula: smaller(&[part], &[all]), origin: Origin::Inferred })
    }

    /// The written metric, or else the size of the first argument that has one.
    fn usual_parts(&self, member: &Member, params: &[Term]) -> Vec<Term> {
        let (binders, types) = (member.signature.ty.uncurry().0, member.ty.uncurry().0);
        let size_of = |term: &Term| {
            let position = params.iter().position(|param| param == term);
            if is_numeric(term.sort()) { Some(term.clone()) } else { self.symbols.size(term, types[position?]) }
        };
        match &member.signature.metric {
            Some((parts, _)) => {
                let renaming: Vec<_> =
                    binders.iter().map(|(binder, _)| (*binder).clone()).zip(params.iter().cloned()).collect();
                parts
                    .iter()
                    .map(|part| part.substitute(&[], &renaming))
                    .map(|part| size_of(&part).unwrap_or(part))
                    .collect()
            }
            None => params.iter().find_map(size_of).into_iter().collect(),
        }
    }

    fn metric(&mut self, member: &Member, mut params: Vec<Term>, parts: Vec<Term>) -> Metric {
        let binders = member.signature.ty.uncurry().0;
        let mut needed = params.len().min(1);
        for part in &parts {
            part.walk(&mut |term| {
                needed = needed.max(params.iter().position(|param| param == term).map_or(0, |i| i + 1))
            });
            if let (Op::Call(..), [arg]) = (part.op(), part.args()) {
                let measured_value = value(arg.sort());
                let formula = Term::test(
                    Op::Le,
                    vec![
                        Term::number(0, part.sort().clone()),
                        Term::new(part.op().clone(), vec![measured_value], part.sort().clone()),
                    ],
                );
                let measured = binders.iter().find(|(_, ty)| ty.sort == *arg.sort());
                self.out
                    .types
                    .extend(measured.map(|(_, ty)| ty.erased().with([Clause { formula, origin: Origin::Inferred }])));
            }
        }
        params.truncate(needed);
        Metric {
            callee: member.callee,
            params,
            parts,
            written: member.signature.metric.as_ref().map(|(_, span)| *span),
            survey: None,
        }
    }

    /// Fixes the arguments that the metric mentions, and returns the type of a call on just those.
    pub(super) fn start_recursion(&mut self, metrics: Metrics, index: usize, ty: &RType, code: &Expr) -> RType {
        let (metric, names) = (&metrics[index], code.under_lambdas().0);
        let name = |position: usize| names.get(position).map_or("", |local| &local.name);
        let args: Vec<Term> =
            metric.params.iter().enumerate().map(|(i, param)| self.fresh(name(i), param.sort())).collect();
        let chosen: Vec<_> = metric.params.iter().cloned().zip(args.iter().cloned()).collect();
        let current = metric.parts.iter().map(|part| part.substitute(&[], &chosen)).collect();
        self.recursions.push(Recursion {
            metrics: metrics.clone(),
            member: index,
            current,
            eager: names.len() < args.len(),
        });
        self.only_on(ty, &args)
    }

    /// The function type whose first arguments are exactly `args`.
    fn only_on(&mut self, ty: &RType, args: &[Term]) -> RType {
        let (Shape::Fun { binder, arg, result }, [first, rest @ ..]) = (&*ty.shape, args) else { return ty.clone() };
        let fixed = Clause { formula: value(&arg.sort).equals(first), origin: Origin::Inferred };
        let arg = if self.needs_heights() { self.elements_below(arg, first) } else { arg.clone() };
        RType::fun(binder.clone(), arg.with([fixed]), self.only_on(result, rest)).with(ty.clauses.iter().cloned())
    }

    /// Such a call is not compared by the metric, and a strict context would evaluate it.
    pub(super) fn note_partial_call(&mut self, callee: Callee, given: usize, span: Span) {
        let is_spare = |metric: &Metric| metric.written.is_some_and(|span| self.spare_metrics.contains(&span));
        let is_partial = |metric: &Metric| metric.callee == callee && given < metric.params.len() && !is_spare(metric);
        if self.recursions.iter().any(|recursion| recursion.eager && recursion.metrics.iter().any(is_partial)) {
            self.trust(Trust::PartialCall, span);
        }
    }

    /// Whether it is a global of which nothing is claimed, and which the logic does not see.
    fn is_unclaimed(&self, callee: Callee) -> bool {
        matches!(callee, Callee::Global(id)
            if self.symbols.program.global(id).spec.is_none() && self.symbols.definition(id).is_none())
    }

    /// The type of a use of `callee`, which must decrease the metric if it is in a group being checked.
    pub(super) fn decreasing(
        &mut self,
        callee: Callee,
        vars: &[TyVar],
        types: &[Type],
        ty: RType,
        span: Span,
    ) -> RType {
        let find = |recursion: &Recursion| {
            let index = recursion.metrics.iter().position(|metric| metric.callee == callee)?;
            Some((recursion.metrics.clone(), recursion.member, index, recursion.current.clone()))
        };
        let Some((metrics, caller, index, current)) = self.recursions.iter().find_map(find) else { return ty };
        let metric = &metrics[index];
        let Some((last, earlier)) = metric.params.split_last() else {
            // In `ty = mkDataType "T" [con]` and `con = mkConstr ty`, only the unseen code knows what it evaluates.
            // It could have made up any plain value, so that gives the logic nothing new.
            if self.unseen_around > 0 && metric.written.is_none() && self.is_unclaimed(callee) {
                self.trust(Trust::Knot, span);
                return ty;
            }
            self.oblige(
                smaller(&metric.parts, &current),
                Site { reason: Reason::Termination, span, expected: metric.written },
            );
            return ty;
        };
        let sorts = self.symbols.sort_subst(vars, types);
        let binders: Vec<Term> =
            earlier.iter().map(|param| self.out.horn.variable("", param.sort().substitute(&sorts))).collect();
        let final_argument = (last.clone(), value(&last.sort().substitute(&sorts)));
        let chosen: Vec<_> = earlier.iter().cloned().zip(binders.iter().cloned()).chain([final_argument]).collect();
        let next: Vec<Term> = metric.parts.iter().map(|part| part.substitute(&sorts, &chosen)).collect();
        let Some(survey) = metric.survey else {
            let clause = Clause { formula: smaller(&next, &current), origin: Origin::Metric(metric.written) };
            return asking(&ty, &binders, clause);
        };
        let questions = next.iter().zip(&current).flat_map(|(new, old)| {
            let stays = (new.sort() == old.sort()).then(|| Term::test(Op::Le, vec![new.clone(), old.clone()]));
            [smaller(std::slice::from_ref(new), std::slice::from_ref(old)), stays.unwrap_or(Term::bool(false))]
        });
        let clause =
            Clause { formula: Term::test(QUESTIONS, questions.collect()), origin: Origin::Survey(self.steps.len()) };
        self.steps.push(Step { survey, caller, callee: index, owner: self.owner });
        asking(&ty, &binders, clause)
    }
}

/// Some part falls by at least one and stays natural, and no earlier part grows.
pub fn smaller(next: &[Term], current: &[Term]) -> Term {
    let comparable =
        next.iter().zip(current).take_while(|(new, old)| new.sort() == old.sort() && is_numeric(new.sort()));
    let at_most = |left: &Term, right: &Term| Term::test(Op::Le, vec![left.clone(), right.clone()]);
    comparable.collect::<Vec<_>>().into_iter().rfold(Term::bool(false), |later, (new, old)| {
        let number = |value: i32| Term::number(value, new.sort().clone());
        let less = match new.sort().head() {
            crate::logic::SortHead::Int => Term::test(Op::Lt, vec![new.clone(), old.clone()]),
            _ => at_most(&new.binary(Op::Add, &number(1)), old),
        };
        Term::or([Term::and([at_most(&number(0), new), less]), Term::and([at_most(new, old), later])])
    })
}

/// The type with one more clause on its final result.
fn giving(ty: &RType, clause: Clause) -> RType {
    let Shape::Fun { binder, arg, result } = &*ty.shape else { return ty.clone().with([clause]) };
    RType::fun(binder.clone(), arg.clone(), giving(result, clause)).with(ty.clauses.iter().cloned())
}

/// The function type with `binders` for its first arguments, and one more clause on the next.
/// Before that argument the call is not known to be smaller, so nothing is known of the function itself.
fn asking(ty: &RType, binders: &[Term], clause: Clause) -> RType {
    let Shape::Fun { binder, arg, result } = &*ty.shape else { return ty.clone() };
    match binders {
        [] => RType::fun(binder.clone(), arg.clone().with([clause]), result.clone()),
        [new, rest @ ..] => RType::fun(
            new.clone(),
            arg.clone(),
            asking(&result.substitute(&[(binder.clone(), new.clone())]), rest, clause),
        ),
    }
}
