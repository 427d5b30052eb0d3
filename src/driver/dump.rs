//! `--dump`: what one stage produces.

use super::frontend::{dump_core, dump_resolve, dump_types, elaborate};
use super::load::{Request, load};
use super::progress::Progress;
use super::run::{Options, judge, select};
use crate::report::{Report, obligation};
use crate::source::{Diagnostic, Severity};
use crate::verify::Verifier;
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
    let loaded = load(request);
    let mut report =
        Report { sources: loaded.sources.clone(), declarations: Vec::new(), diagnostics: loaded.diagnostics.clone() };
    let (program, errors) = elaborate(&loaded);
    report.diagnostics.extend(errors);
    let mut text = match stage {
        Stage::Resolve => dump_resolve(&loaded),
        Stage::Types => dump_types(&loaded, &program),
        Stage::Core => dump_core(&loaded, &program),
        _ => String::new(),
    };
    let verifier = Verifier::new(&program);
    let only = (!options.only.is_empty()).then(|| select(&verifier, &options.only, &mut report.diagnostics));
    if stage == Stage::Logic {
        let functions =
            verifier.functions().into_iter().filter(|(owner, _)| only.as_ref().is_none_or(|only| only.contains(owner)));
        functions.for_each(|(_, function)| text += &crate::report::definition(verifier.theory(), function));
    }
    if matches!(stage, Stage::Verify | Stage::Smt) {
        let judgements = judge(&verifier, only.as_deref(), options, true, &Progress::default());
        let findings = judgements.iter().map(|judgement| &judgement.finding);
        let wanted = findings.filter(|finding| only.as_ref().is_none_or(|only| only.contains(&finding.subject)));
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
            if stage == Stage::Verify {
                _ = writeln!(text, "{title}\n{}", obligation(verifier.theory(), &asked.query));
            } else if let Some(script) = &asked.answer.script {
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
    }
    report.sort();
    (text, report)
}
