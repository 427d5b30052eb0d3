//! Counterexamples: arguments on which the interpreter sees a declaration break its stated type, or crash.
//! Where it does neither, arguments on which it breaks one obligation, such as a step of a proof.

mod admit;
mod claim;
mod described;
mod domain;
mod entry;
mod fuel;
mod goal;
mod monitor;
mod narrow;
mod property;
mod sample;
mod shrink;
mod trail;
mod words;

pub use sample::sample;

use super::Effort;
use crate::core::Type;
use crate::core::eval::Inputs;
use crate::logic::{Op, Term};
use crate::prove::Outcome;
use crate::verify::{Asked, Finding, Reason, Subject, Verifier};
use claim::{Claim, Found};
use entry::Entry;
use goal::Goal;
use narrow::{Limit, Narrower, Seed};
use std::time::Instant;

/// The counted work for refuting a declaration. Explaining all its obligations may take twice as much.
const STEPS: u64 = 1_200_000;
/// The most that one obligation gets of it, and the least.
const MOST_STEPS_EACH: u64 = 300_000;
const LEAST_STEPS_EACH: u64 = 30_000;

/// A run that has been replayed, and what it shows.
pub struct Evidence {
    /// The position of the failure that it explains.
    pub failure: Option<usize>,
    /// The call that shows it, as Haskell.
    pub call: String,
    /// What happens at the failure, where that does not itself refute.
    pub incident: Option<String>,
    pub counterexample: Option<Counterexample>,
    /// What was chosen beside the arguments.
    pub remarks: Vec<String>,
}

pub struct Counterexample {
    /// What is refuted: the declaration that failed or, if its type is inferred, one of its callers.
    pub subject: Subject,
    /// Each argument's name, with a Haskell expression for it.
    pub arguments: Vec<(String, String)>,
    /// What goes wrong, in words.
    pub outcome: String,
    /// The run ends without a result.
    pub crashes: bool,
}

/// What the runs of a declaration have shown.
#[derive(Default)]
pub struct Trials {
    pub evidence: Vec<Evidence>,
    /// For a theorem, how many of them met its premises and its claim.
    pub survived: u64,
}

pub fn refute(verifier: &Verifier, finding: &Finding, effort: Effort) -> Trials {
    let entries = Entry::all(verifier, finding.subject);
    let (count, mut all, mut survived) = (entries.len(), Vec::<Evidence>::new(), 0);
    let only_states =
        |failure: &Asked| matches!(failure.site.reason, Reason::Postcondition | Reason::Step | Reason::Termination);
    let runs_proofs = finding.failures.is_empty() || !finding.failures.iter().all(only_states);
    for (done, entry) in entries.into_iter().enumerate() {
        let (steps, now) = (STEPS / count as u64, Instant::now());
        let limit = match effort {
            Effort::Counted => Limit::Steps(steps),
            Effort::Until(end) => Limit::Until(now + end.saturating_duration_since(now) / (count - done) as u32),
        };
        let is_entry = entry.subject == finding.subject;
        let seeds: Vec<Seed> =
            finding.failures.iter().map(|failure| seed(verifier, failure, finding.subject, is_entry)).collect();
        let mut narrower = Narrower::new(Claim::new(verifier, entry, runs_proofs));
        let refuting =
            (is_entry && !is_refuted(&all) && narrower.search(limit, &seeds)).then(|| narrower.inputs().clone());
        survived += narrower.claim.survived;
        explain(&mut narrower, finding, &seeds, refuting.as_ref(), steps, &mut all);
        if let Some(inputs) = refuting.filter(|_| !is_refuted(&all)) {
            narrower.claim.aim(Goal::Refute);
            all.extend(shows(&mut narrower, &inputs).then(|| evidence(&mut narrower, None, true)).flatten());
        }
    }
    // A counterexample that belongs to no failure is shown only for want of another.
    let is_placed = all.iter().any(|shown| shown.failure.is_some() && shown.counterexample.is_some());
    all.retain(|shown| shown.failure.is_some() || !is_placed);
    Trials { evidence: all, survived }
}

fn is_refuted(all: &[Evidence]) -> bool {
    all.iter().any(|shown| shown.counterexample.is_some())
}

/// Looks briefly for a run of its own for each failure that has none, first on the inputs that refute the entry.
fn explain(
    narrower: &mut Narrower,
    finding: &Finding,
    seeds: &[Seed],
    refuting: Option<&Inputs>,
    steps: u64,
    all: &mut Vec<Evidence>,
) {
    let Subject::Global(owner) = finding.subject else { return };
    let each = Limit::Steps((steps / finding.failures.len().max(1) as u64).clamp(LEAST_STEPS_EACH, MOST_STEPS_EACH));
    // A longer search has failed to refute it.
    let withstands = narrower.claim.entry.subject == finding.subject && refuting.is_none() && !is_refuted(all);
    let (program, stop_at) = (narrower.claim.monitor.machine.program, narrower.claim.fuel.steps + 2 * steps);
    for (index, Asked { site, .. }) in finding.failures.iter().enumerate() {
        if narrower.claim.fuel.steps > stop_at || all.iter().any(|shown| shown.failure == Some(index)) {
            continue;
        }
        let goals = Goal::of(program, &narrower.claim.entry, owner, site);
        let found = goals.into_iter().filter(|goal| !(withstands && goal.refutes())).any(|goal| {
            narrower.claim.aim(goal);
            refuting.is_some_and(|inputs| shows(narrower, inputs)) || narrower.search(each, &seeds[index..=index])
        });
        if found {
            let is_real = site.reason == Reason::Step || prefer_lazy(narrower, each);
            all.extend(evidence(narrower, Some((index, &site.reason)), is_real));
        }
    }
}

/// Whether these inputs reach the narrower's goal.
fn shows(narrower: &mut Narrower, inputs: &Inputs) -> bool {
    narrower.inputs().clone_from(inputs);
    narrower.replay()
}

/// Moves to inputs on which the program itself makes the watched call, if it finds any. Else only the checker visits it.
fn prefer_lazy(narrower: &mut Narrower, limit: Limit) -> bool {
    let inputs = narrower.inputs().clone();
    if !narrower.claim.set_eager(false) || shows(narrower, &inputs) || narrower.search(limit, &[]) {
        return true;
    }
    narrower.claim.set_eager(true);
    *narrower.inputs() = inputs;
    false
}

/// Replays the narrower's inputs: towards its goal, and then as the program itself would run.
fn evidence(narrower: &mut Narrower, failure: Option<(usize, &Reason)>, is_real: bool) -> Option<Evidence> {
    let (found, inputs) = (narrower.claim.run().ok()??, narrower.inputs().clone());
    let (mut refuting, mut incident, mut remarks) = (Some(found), None, Vec::new());
    if let Some((_, reason)) = failure
        && let Some(found) = refuting.take_if(|found| found.visit.is_some())
    {
        let [brief, full] = [true, false].map(|briefly| narrower.claim.incident(&found, reason, briefly));
        // Nobody expects a lemma to be evaluated.
        if !is_real && !found.visit.is_some_and(|visit| *visit.head.ty.uncurry().1 == narrower.claim.monitor.unit()) {
            remarks
                .push("that was evaluated where it stands, as the checker reads it; GHC may never need it".to_owned());
        }
        let goal = narrower.claim.aim(Goal::Refute);
        refuting = narrower.replay().then(|| narrower.claim.run().ok()?).flatten();
        // A crash, or the broken value in the result, says the rest.
        let is_told = |found: &Found| found.fault.crash().is_some() || matches!(reason, Reason::Field(_));
        incident = if refuting.as_ref().is_some_and(is_told) { brief } else { full };
        if refuting.is_none() {
            narrower.claim.aim(goal);
            shows(narrower, &inputs).then_some(())?;
        }
    }
    let claim = &mut narrower.claim;
    let counterexample = refuting.and_then(|found| {
        Some(Counterexample {
            subject: claim.entry.subject,
            crashes: found.fault.crash().is_some(),
            arguments: claim.arguments()?,
            outcome: claim.outcome(&found, incident.is_some()),
        })
    });
    Some(Evidence {
        failure: failure.map(|failure| failure.0),
        call: claim.call()?,
        incident,
        counterexample,
        remarks: [remarks, claim.remarks()].concat(),
    })
}

/// The values that the model of a failure has for the arguments: its earliest variables of their sorts.
fn seed<'a>(verifier: &Verifier, failure: &'a Asked, subject: Subject, is_entry: bool) -> Seed<'a> {
    let (Outcome::Exhausted(model), true) = (&failure.answer.outcome, is_entry) else { return Vec::new() };
    let program = verifier.program();
    let params = match subject {
        Subject::Global(id) => program.global(id).scheme.ty.uncurry().0,
        Subject::Invariant(module, index) => vec![&program.module(module).invariants[index as usize].ty],
        _ => Vec::new(),
    };
    let mut values: Vec<&(Term, Term)> = model.values.iter().collect();
    values.sort_by_key(|(variable, _)| if let Op::Var(var) = variable.op() { var.id } else { u64::MAX });
    let take =
        |ty: &Type| Some(&values.remove(values.iter().position(|entry| *entry.0.sort() == verifier.sort(ty))?).1);
    params.into_iter().map(take).collect()
}
