//! Checking without the cache or counterexamples, for the commands that show how proofs go.

use crate::driver::Options;
use crate::driver::run::scope;
use crate::prove::engine;
use crate::verify::{Judgement, Settings, Subject, Verifier};
use rayon::prelude::*;

/// Checks the units in parallel. With `record`, the findings keep every query and its trace.
pub fn judge(verifier: &Verifier, only: Option<&[Subject]>, options: &Options, record: bool) -> Vec<Judgement> {
    let engine = engine(options.engine, options.schedule);
    let settings = Settings { engine: &*engine, timeout: options.timeout, record };
    let check = |unit: Vec<Subject>| scope::trusted(verifier, &unit).unwrap_or_else(|| verifier.check(&unit, settings));
    let findings = verifier.units(only).into_par_iter().flat_map_iter(check);
    let findings = findings.map(|finding| scope::with_caveats(verifier.program(), finding)).collect();
    verifier.conclude(findings)
}
