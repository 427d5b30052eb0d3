//! Which declarations are checked, and checking them in parallel.

use super::{Options, Progress, scope};
use crate::prove::engine;
use crate::source::{Diagnostic, Severity};
use crate::verify::{Judgement, Settings, Subject, Verifier};
use rayon::prelude::*;

/// Checks the units in parallel. With `record`, the findings keep every query and its trace.
pub fn judge(
    verifier: &Verifier,
    only: Option<&[Subject]>,
    options: &Options,
    record: bool,
    progress: &Progress,
) -> Vec<Judgement> {
    let engine = match &options.memo {
        Some(memo) => memo.engine(options.engine, options.schedule, verifier.theory()),
        None => engine(options.engine, options.schedule),
    };
    let settings = Settings { engine: &*engine, timeout: options.timeout, record };
    let units = verifier.units(only);
    progress.start(units.len());
    let wanted = units.par_iter().filter(|_| !progress.is_cancelled());
    let check = |unit: &Vec<Subject>| scope::trusted(verifier, unit).unwrap_or_else(|| verifier.check(unit, settings));
    let findings = wanted.flat_map_iter(|unit| progress.step(check(unit)));
    let findings = findings.map(|finding| scope::with_caveats(verifier.program(), finding)).collect();
    progress.finish();
    verifier.conclude(findings)
}

/// The user's globals with these names.
pub fn select(verifier: &Verifier, names: &[String], diagnostics: &mut Vec<Diagnostic>) -> Vec<Subject> {
    let program = verifier.program();
    let mut selected = Vec::new();
    for name in names {
        let before = selected.len();
        for module in program.module_ids().filter(|&module| !program.module(module).library) {
            let qualifier = format!("{}.", program.module(module).name);
            let bare = name.strip_prefix(&qualifier).unwrap_or(name).trim_start_matches('(').trim_end_matches(')');
            selected.extend(
                program.globals_of(module).filter(|(_, global)| global.name == bare).map(|(id, _)| Subject::Global(id)),
            );
        }
        if selected.len() == before {
            diagnostics.push(Diagnostic::new(Severity::Error, "usage", format!("no declaration is named `{name}`")));
        }
    }
    selected
}
