//! `check --baseline`: a report of what is worse than the record. Names, not lines, say what is the same.

use super::{Baseline, Entries, Entry, by_code, entries, named};
use crate::report::Report;
use crate::source::{Diagnostic, FileId, Severity, Span, folder_of, identity};
use crate::verify::Verdict;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The entry for the errors of a file that are in none of its declarations.
const OUTSIDE: &str = "(module)";

/// Takes the recorded errors out of a report. The record is written first if it is missing, or with `bless`.
pub fn hold_to_baseline(report: &mut Report, path: &Path, bless: bool, is_partial: bool) -> Result<(), String> {
    let recorded =
        Baseline::read(path).map_err(|why| format!("cannot read the baseline `{}`: {why}", path.display()))?;
    let (folder, writes) = (identity(folder_of(path)), bless || recorded.is_none());
    let (mut baseline, now) = (recorded.unwrap_or_else(Baseline::empty), observed(report));
    let name = |file: FileId| relative(&identity(&report.sources.file(file).path), &folder);
    let names: BTreeMap<FileId, String> = now.keys().map(|file| (*file, name(*file))).collect();
    if writes {
        if report.diagnostics.iter().any(|it| it.severity == Severity::Error && !can_be_recorded(it)) {
            return Ok(());
        }
        baseline.tests.retain(|name, _| folder.join(name).exists());
        for (file, entries) in &now {
            let kept = baseline.tests.entry(names[file].clone()).or_default();
            kept.retain(|_, _| is_partial);
            kept.extend(entries.clone());
        }
        baseline.write(path).map_err(|error| format!("cannot write `{}`: {error}", path.display()))?;
        report.notes.push(format!("the baseline `{}` is written", path.display()));
    }
    let mut improved = 0;
    for (file, entries) in &now {
        // `lhfluid test` names a file by its path within the suite.
        let by_end = || {
            baseline.tests.iter().find(|(old, _)| Path::new(&names[file]).ends_with(old) && !folder.join(old).exists())
        };
        let Some(old) = baseline.tests.get(&names[file]).or_else(|| Some(by_end()?.1)) else { continue };
        improved +=
            entries.iter().filter(|(name, new)| old.get(*name).is_some_and(|old| new.verdict < old.verdict)).count();
        compare(report, *file, old, entries);
    }
    report
        .notes
        .extend((improved > 0).then(|| format!("better than the baseline: {improved}; `--bless` records that")));
    report.sort();
    Ok(())
}

/// A fault of the run or of the project may hide any other, so it always counts.
fn can_be_recorded(diagnostic: &Diagnostic) -> bool {
    diagnostic.span().is_some() && !matches!(diagnostic.code.as_str(), "usage" | "io" | "project" | "internal")
}

fn file_of(diagnostic: &Diagnostic) -> Option<FileId> {
    diagnostic.subject.or(diagnostic.span()).filter(|_| can_be_recorded(diagnostic)).map(|span| span.file)
}

fn observed(report: &Report) -> BTreeMap<FileId, Entries> {
    let files = report.declarations.iter().map(|it| it.span.file).chain(report.diagnostics.iter().filter_map(file_of));
    let of_file = |file: FileId| {
        let declarations = || report.declarations.iter().filter(move |declaration| declaration.span.file == file);
        let diagnostics: Vec<_> =
            report.diagnostics.iter().filter(|diagnostic| file_of(diagnostic) == Some(file)).collect();
        let (mut found, spans) = (
            entries(declarations(), Some(&diagnostics)),
            declarations().map(|it| Some(it.span)).collect::<FxHashSet<_>>(),
        );
        let outside = by_code(diagnostics.into_iter().filter(|diagnostic| !spans.contains(&diagnostic.subject)));
        if !outside.is_empty() {
            found.insert(OUTSIDE.into(), Entry { verdict: Verdict::Unsupported, unfoldings: 0, errors: Some(outside) });
        }
        (file, found)
    };
    files.collect::<FxHashSet<_>>().into_iter().map(of_file).collect()
}

/// Drops a file's errors that are no worse than recorded, and adds one for each worse verdict that has none.
fn compare(report: &mut Report, file: FileId, old: &Entries, now: &Entries) {
    let declarations = named(report.declarations.iter().filter(|declaration| declaration.span.file == file));
    let names: FxHashMap<Span, String> = declarations.map(|(name, declaration)| (declaration.span, name)).collect();
    let is_known = |diagnostic: &Diagnostic| {
        let name = diagnostic.subject.and_then(|span| names.get(&span)).map_or(OUTSIDE, String::as_str);
        let (Some(old), Some(new)) = (old.get(name), now.get(name)) else { return false };
        let count =
            |entry: &Entry| entry.errors.as_ref().map(|errors| errors.get(&diagnostic.code).copied().unwrap_or(0));
        new.verdict <= old.verdict && count(old).map_or(old.verdict > Verdict::Assumed, |old| count(new) <= Some(old))
    };
    let before = report.diagnostics.len();
    report.diagnostics.retain(|it| it.severity == Severity::Warning || file_of(it) != Some(file) || !is_known(it));
    report.omitted.known_errors += before - report.diagnostics.len();
    for (span, name) in &names {
        let Some((old, new)) = old.get(name).zip(now.get(name)).filter(|(old, new)| new.verdict > old.verdict) else {
            continue;
        };
        if report.diagnostics.iter().all(|it| it.subject != Some(*span) || it.severity == Severity::Warning) {
            let message = format!("`{name}` was {}, and is now {}", old.verdict.name(), new.verdict.name());
            let error = Diagnostic::new(Severity::Failure, "baseline", message).label(*span, "worse than the baseline");
            report.diagnostics.push(error.help("`lhfluid audit` says what it rests on, and `--bless` accepts it"));
        }
    }
}

/// The way from a folder to a file, both absolute.
fn relative(file: &Path, folder: &Path) -> String {
    let shared = file.components().zip(folder.components()).take_while(|(one, other)| one == other).count();
    let up: PathBuf = folder.components().skip(shared).map(|_| "..").collect();
    up.join(file.components().skip(shared).collect::<PathBuf>()).display().to_string()
}
