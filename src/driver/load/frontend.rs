//! Parsed modules into the core language.

use crate::core::{ModuleId, Program};
use crate::report::{Omitted, Report};
use crate::resolve::resolve;
use crate::source::Diagnostic;
use crate::syntax::Loaded;
use crate::types::{Checked, check_module, known};
use crate::verify::Verifier;
use rayon::prelude::*;

/// Resolves, types and desugars every module. `Program::modules` is in the order of `loaded.modules`.
pub fn elaborate(loaded: &Loaded) -> (Program, Vec<Diagnostic>) {
    let names = resolve(loaded);
    // A module is in the wave after the last of those that it imports.
    let (mut depths, mut waves) = (Vec::<usize>::new(), Vec::<Vec<usize>>::new());
    for (index, module) in names.iter().enumerate() {
        let depth = module.closure.iter().map(|id| depths[id.0 as usize] + 1).max().unwrap_or(0);
        waves.resize(waves.len().max(depth + 1), Vec::new());
        waves[depth].push(index);
        depths.push(depth);
    }
    let mut checked: Vec<Option<Checked>> = names.iter().map(|_| None).collect();
    for wave in waves {
        let done: Vec<_> = wave.par_iter().map(|&index| check_module(&names[index], &names, &checked)).collect();
        wave.into_iter().zip(done).for_each(|(index, module)| checked[index] = Some(module));
    }
    let (diagnostics, modules): (Vec<_>, _) = checked
        .into_iter()
        .flatten()
        .map(|it| (super::owners::raised_by(it.module.file, it.diagnostics), it.module))
        .unzip();
    let mut program = Program { modules, known: known(&names) };
    program.expose_conditions();
    (program, diagnostics.concat())
}

/// Runs `work` on the program, and returns its result with a sorted report that starts with the front end's errors.
pub fn with_program<T>(loaded: Loaded, work: impl FnOnce(&Loaded, &Verifier, &mut Report) -> T) -> (T, Report) {
    let (program, errors) = elaborate(&loaded);
    let diagnostics = loaded.diagnostics.iter().cloned().chain(errors).collect();
    let mut report = Report {
        sources: loaded.sources.clone(),
        diagnostics,
        omitted: Omitted { modules: loaded.left_out, ..Omitted::default() },
        ..Report::default()
    };
    let verifier = Verifier::new(&program);
    let result = work(&loaded, &verifier, &mut report);
    report.sort();
    // Freeing a large program takes long, and nobody need wait for it.
    let theory = verifier.into_owned();
    rayon::spawn(move || drop((theory, program, loaded)));
    (result, report)
}

fn roots(loaded: &Loaded) -> impl Iterator<Item = usize> {
    (0..loaded.modules.len()).filter(|&index| loaded.modules[index].root)
}

/// The text of `--dump resolve`.
pub fn dump_resolve(loaded: &Loaded) -> String {
    let names = resolve(loaded);
    roots(loaded).map(|index| names[index].dump(&names)).collect()
}

/// The text of `--dump types`.
pub fn dump_types(loaded: &Loaded, program: &Program) -> String {
    roots(loaded).map(|index| program.dump_module(ModuleId(index as u32), false)).collect()
}

/// The text of `--dump core`, with a line for each fault in it.
pub fn dump_core(loaded: &Loaded, program: &Program) -> String {
    roots(loaded)
        .map(|index| ModuleId(index as u32))
        .map(|id| program.dump_module(id, true) + &program.lint(id))
        .collect()
}
