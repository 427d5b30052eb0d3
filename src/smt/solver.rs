//! The incremental solver that the engines talk to.
//!
//! It starts in the context that its thread used last, which is quick, but whose past colours its models and its count
//! of work. There only the verdicts of easy problems are taken, which the problem alone decides. `isolate` moves
//! to a context with no past, where models and work are the same on every run too.

use super::context::Context;
use super::encode::{Encoded, Encoder};
use super::link::Link;
use super::model::Reader;
use super::problem::ExprId;
use crate::logic::{Term, Theory};
use std::time::Instant;
use z3_sys::{Z3_L_FALSE, Z3_L_TRUE, Z3_get_bool_value};

/// The work past which a problem is no longer easy.
const EASY: u64 = 50_000;
/// Z3 does not count the length of numbers, which products can make enormous. A check with products that has run for
/// this many milliseconds, and one more for so much of its work, is far slower than any other and is stopped.
const LEAST_PATIENCE: u32 = 2_000;
const SLOWEST_PACE: u32 = 100;
/// What an expression costs that states a comparison of collections at an element, and how much of that one check may have.
const INSTANCE_COST: u64 = 12;
const MOST_INSTANCE_WORK: u64 = 4_000_000;
/// Each of Z3's units takes once as long again for so many of those expressions.
const INSTANCES_PER_SLOWDOWN: u64 = 3_000;
/// Work is counted only in isolation. That starts once the sizes of the problems that were checked add up to this.
const MOST_UNCOUNTED: u64 = 30_000;

#[derive(Clone, Copy, Debug)]
pub struct Limit {
    /// In the units of Z3's `rlimit`.
    pub work: u64,
    pub deadline: Option<Instant>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Sat,
    Unsat,
    OutOfBudget,
    /// The problem is ill-sorted, or Z3 gave up or failed.
    Unknown(String),
}

pub struct Solver<'a> {
    encoder: Encoder<'a>,
    link: Option<Link>,
    error: Option<String>,
    isolated: bool,
    /// While set, an equality or inclusion of sets or bags means nothing, so only `Unsat` does.
    pub ignores_comparisons: bool,
    uncounted: u64,
    work: u64,
    checks: u32,
    /// How many expressions state comparisons of collections.
    instances: u64,
}

impl<'a> Solver<'a> {
    /// It costs nothing until the first check.
    pub fn new(theory: &'a Theory) -> Self {
        Solver {
            encoder: Encoder::new(theory),
            link: None,
            error: None,
            isolated: false,
            ignores_comparisons: false,
            uncounted: 0,
            work: 0,
            checks: 0,
            instances: 0,
        }
    }

    pub fn assert(&mut self, fact: &Term) {
        match self.encoder.required(fact) {
            Ok(expr) => self.encoder.problem.assertions.push(expr),
            Err(error) => self.error = self.error.take().or(Some(error)),
        }
    }

    pub fn isolate(&mut self) {
        if !self.isolated {
            self.isolated = true;
            self.disconnect();
        }
    }

    /// The work that has been done, as far as it is the same on every run.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn checks(&self) -> u32 {
        self.checks
    }

    pub fn check(&mut self, assumptions: &[Term], limit: Limit) -> Verdict {
        self.checks += 1;
        let assumptions = assumptions.iter().map(|term| self.encoder.required(term)).collect::<Encoded<Vec<_>>>();
        let size = self.encoder.problem.exprs.len();
        let stated = if self.ignores_comparisons {
            Ok(true)
        } else {
            self.encoder.state_comparisons(limit.work.min(MOST_INSTANCE_WORK) / INSTANCE_COST)
        };
        let (is_stated, assumptions) = (stated == Ok(true), stated.and(assumptions));
        let instances = (self.encoder.problem.exprs.len() - size) as u64;
        self.instances += instances;
        self.work += instances * INSTANCE_COST;
        self.uncounted += size as u64;
        let assumptions = match (&self.error, assumptions) {
            (Some(error), _) => return Verdict::Unknown(error.clone()),
            (_, Err(error)) => return Verdict::Unknown(error),
            _ if !is_stated => return Verdict::OutOfBudget,
            (_, Ok(assumptions)) => assumptions,
        };
        if self.encoder.nonlinear || self.uncounted > MOST_UNCOUNTED {
            self.isolate();
        }
        if self.isolated {
            return self.attempt(&assumptions, limit, Context::fresh);
        }
        match self.attempt(&assumptions, Limit { work: EASY, ..limit }, Context::used) {
            verdict @ (Verdict::Sat | Verdict::Unsat) => verdict,
            _ => self.attempt(&assumptions, limit, Context::fresh),
        }
    }

    fn attempt(&mut self, assumptions: &[ExprId], limit: Limit, connect: fn() -> Encoded<Context>) -> Verdict {
        // To Z3 no work at all means no limit, and so does the longest time.
        let slowdown = 1 + self.instances / INSTANCES_PER_SLOWDOWN;
        let work = u32::try_from((limit.work / slowdown).max(1)).unwrap_or(0);
        let milliseconds = match limit.deadline.map(|deadline| deadline.checked_duration_since(Instant::now())) {
            Some(Some(left)) => u32::try_from(left.as_millis() + 1).unwrap_or(u32::MAX),
            Some(None) => return Verdict::OutOfBudget,
            None if self.encoder.nonlinear => LEAST_PATIENCE.saturating_add(work / SLOWEST_PACE),
            None => u32::MAX,
        };
        let mut link = match self.link.take().map_or_else(|| connect().map(Link::new), Ok) {
            Ok(link) => link,
            Err(error) => return Verdict::Unknown(error),
        };
        link.context.set(c"rlimit", work);
        link.context.set(c"timeout", milliseconds);
        let before = if self.isolated { link.context.work() } else { 0 };
        let answer = link.check(&self.encoder.problem, assumptions);
        if self.isolated {
            self.work += link.context.work().saturating_sub(before) * slowdown;
        }
        match answer {
            Ok(satisfiable) => {
                self.link = Some(link);
                if satisfiable { Verdict::Sat } else { Verdict::Unsat }
            }
            // A context that was interrupted or failed is not trusted again.
            Err(reason) if ["resource", "cancel", "timeout"].iter().any(|word| reason.contains(word)) => {
                Verdict::OutOfBudget
            }
            Err(reason) => Verdict::Unknown(reason),
        }
    }

    /// Whether a formula holds in the model of the last check, which was satisfiable.
    pub fn holds(&mut self, formula: &Term) -> Option<bool> {
        let (expr, link) = (self.encoder.formula(formula).ok()?, self.link.as_mut()?);
        link.translate(&self.encoder.problem).ok()?;
        let value = link.evaluate(link.exprs[expr])?;
        match unsafe { Z3_get_bool_value(link.context.raw, value) } {
            Z3_L_TRUE => Some(true),
            Z3_L_FALSE => Some(false),
            _ => None,
        }
    }

    /// The values of terms in that model, as ground terms. An element of an uninterpreted sort is a `Number`, and
    /// the numbers keep the order of the elements.
    pub fn values(&mut self, terms: &[Term]) -> Vec<Option<Term>> {
        let exprs: Vec<_> = terms.iter().map(|term| self.encoder.term(term).ok()).collect();
        let link = self.link.as_mut().and_then(|link| link.translate(&self.encoder.problem).is_ok().then_some(link));
        let mut reader = link.map(|link| Reader::new(&self.encoder, link));
        terms.iter().zip(exprs).map(|(term, expr)| reader.as_mut()?.value(expr?, term.sort())).collect()
    }

    /// What has been asserted, as an SMT-LIB script that stands alone.
    pub fn script(&mut self) -> String {
        self.error = self.error.take().or(self.encoder.state_comparisons(MOST_INSTANCE_WORK).err());
        super::script::script(&self.encoder.problem)
    }

    fn disconnect(&mut self) {
        if let Some(context) = self.link.take().and_then(Link::close) {
            context.release();
        }
    }
}

impl Drop for Solver<'_> {
    fn drop(&mut self) {
        self.disconnect();
    }
}
