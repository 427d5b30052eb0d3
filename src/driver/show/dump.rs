//! `--dump`: what one stage produces.

use super::schedule::judge;
use crate::driver::load::files::Files;
use crate::driver::load::frontend::{dump_core, dump_resolve, dump_types, with_program};
use crate::driver::load::{Request, load};
use crate::driver::run::Options;
use crate::driver::run::selection::select;
use crate::project::dump_line;
use crate::report::{Report, definition, obligation};
use crate::source::{Diagnostic, Severity, Word};
use crate::verify::{Subject, Verifier};
use std::fmt::Write;
use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Stage {
    /// The components, and how each module is compiled
    Project,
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
    /// What the interpreter makes of each constant
    Values,
    /// The definitions in the logic
    Logic,
    /// The obligations
    Verify,
    /// Each decisive query, as an SMT-LIB file in `--dump-dir`
    Smt,
}

/// The text to print, and the errors met on the way to it.
pub fn dump(stage: Stage, request: &Request, options: &Options, folder: &Path) -> (String, Report) {
    if let Stage::Project | Stage::Source = stage {
        return dump_files(stage, request);
    }
    with_program(load(request), |loaded, verifier, report| {
        let only = (!options.only.is_empty()).then(|| select(verifier, &options.only, &mut report.diagnostics));
        match stage {
            Stage::Project | Stage::Source => String::new(),
            Stage::Syntax => loaded.modules.iter().filter(|it| it.root).map(|it| format!("{:#?}\n", it.ast)).collect(),
            Stage::Resolve => dump_resolve(loaded),
            Stage::Types => dump_types(loaded, verifier.program()),
            Stage::Core => dump_core(loaded, verifier.program()),
            Stage::Values => {
                let roots = verifier.program().module_ids().filter(|id| loaded.modules[id.0 as usize].root);
                roots.map(|id| crate::search::sample(verifier, id)).collect()
            }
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

/// The plan and the roots' settings, or their texts.
fn dump_files(stage: Stage, request: &Request) -> (String, Report) {
    let mut files = Files::new(request);
    files.open_roots();
    let mut text = if stage == Stage::Project { files.plan.dump() } else { String::new() };
    let mut report = Report {
        sources: files.sources().clone(),
        diagnostics: files.plan.reader.diagnostics.clone(),
        ..Report::default()
    };
    for file in files.all.iter().filter(|file| file.root) {
        report.diagnostics.extend(file.diagnostics.iter().cloned());
        if stage == Stage::Source {
            text.push_str(&file.text.text);
            continue;
        }
        let component = file.component.map_or(String::new(), |id| format!(" ({})", files.plan.title(id)));
        _ = writeln!(text, "check {}{component}", files.sources().file(file.id).path.display());
        let texts = |words: &[Word]| words.iter().map(|(word, _)| word.clone()).collect::<Vec<_>>().into_iter();
        dump_line(&mut text, "  extensions", file.flags.extensions.iter().map(ToString::to_string));
        dump_line(&mut text, "  macros", texts(&file.flags.directives));
        dump_line(
            &mut text,
            "  Liquid Haskell",
            request.liquid_flags.iter().cloned().chain(texts(&file.flags.liquid_flags)),
        );
    }
    for path in files.passed_over.iter().filter(|_| stage == Stage::Project) {
        _ = writeln!(text, "leave out {}", path.display());
    }
    report.sort();
    (text, report)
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
    let judgements = judge(verifier, only, options, true);
    let findings = judgements.iter().map(|judgement| &judgement.finding);
    let wanted = findings.filter(|finding| only.is_none_or(|only| only.contains(&finding.subject)));
    for (index, (finding, asked)) in
        wanted.flat_map(|finding| finding.records.iter().map(move |asked| (finding, asked))).enumerate()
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
