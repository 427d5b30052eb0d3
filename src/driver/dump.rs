//! `--dump`: what one stage produces.

use super::frontend::{dump_core, dump_resolve, dump_types, with_program};
use super::load::{Request, load};
use super::progress::Progress;
use super::run::Options;
use super::schedule::{judge, select};
use crate::report::{Report, definition, obligation};
use crate::source::{Diagnostic, Severity};
use crate::verify::{Subject, Verifier};
use std::fmt::Write;
use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Stage {
    /// The text that is parsed
    Source,
    /// The syntax tree
    Syntax,
    /// What each name refers to
    Resolve,
    /// The type of each declaration
    Types,
    /// The small language
    Core,
    /// The definitions in the logic
    Logic,
    /// The obligations
    Verify,
    /// Each decisive query, as an SMT-LIB file in `--dump-dir`
    Smt,
}

/// The text to print, and the errors met on the way to it.
pub fn dump(stage: Stage, request: &Request, options: &Options, folder: &Path) -> (String, Report) {
    with_program(load(request), |loaded, verifier, report| {
        let only = (!options.only.is_empty()).then(|| select(verifier, &options.only, &mut report.diagnostics));
        match stage {
            Stage::Source | Stage::Syntax => String::new(),
            Stage::Resolve => dump_resolve(loaded),
            Stage::Types => dump_types(loaded, verifier.program()),
            Stage::Core => dump_core(loaded, verifier.program()),
            Stage::Logic => {
                let all = verifier.functions().into_iter();
                let wanted = all.filter(|(owner, _)| only.as_ref().is_none_or(|only| only.contains(owner)));
                wanted.map(|(_, function)| definition(verifier.theory(), function)).collect()
            }
            Stage::Verify => dump_queries(verifier, only.as_deref(), options, None, report),
            Stage::Smt => dump_queries(verifier, only.as_deref(), options, Some(folder), report),
        }
    })
}

/// The obligations as text or, with a folder, the paths of the scripts that it writes there.
fn dump_queries(
    verifier: &Verifier,
    only: Option<&[Subject]>,
    options: &Options,
    folder: Option<&Path>,
    report: &mut Report,
) -> String {
    let mut text = String::new();
    let judgements = judge(verifier, only, options, true, &Progress::default());
    let findings = judgements.iter().map(|judgement| &judgement.finding);
    let wanted = findings.filter(|finding| only.is_none_or(|only| only.contains(&finding.subject)));
    for (index, (finding, asked)) in
        wanted.flat_map(|own| own.records.iter().map(move |asked| (own, asked))).enumerate()
    {
        let (name, _) = verifier.describe(finding.subject);
        let position = report.position(asked.site.span);
        let title = format!(
            "{}:{}:{}: {name}, {}: {}",
            position.file,
            position.line,
            position.column,
            asked.site.reason.code(),
            asked.stop()
        );
        let Some(folder) = folder else {
            _ = writeln!(text, "{title}\n{}", obligation(verifier.theory(), &asked.query));
            continue;
        };
        if let Some(script) = &asked.answer.script {
            let path = folder.join(format!("{:04}-{}.smt2", index + 1, asked.stop()));
            let script = format!("; {}\n{script}", title.replace(['\n', '\r'], " "));
            if let Err(error) = std::fs::create_dir_all(folder).and_then(|()| std::fs::write(&path, script)) {
                report.diagnostics.push(Diagnostic::new(
                    Severity::Error,
                    "io",
                    format!("cannot write {}: {error}", path.display()),
                ));
                break;
            }
            _ = writeln!(text, "{}", path.display());
        }
    }
    text
}
