//! What makes a long report readable: repeats of one cause folded, a table, and the flags that narrow it.

use super::Report;
use super::human::count;
use super::short::place;
use crate::source::{Diagnostic, Severity, Span};
use indexmap::IndexMap;
use std::collections::BTreeMap;
use std::fmt::Write;

/// A report with more diagnostics than this is long.
pub const LONG: usize = 10;
/// How many of the other places of a cause are named.
const MOST_PLACES: usize = 8;

/// The first diagnostic of each cause, which names the places of the others.
pub fn folded(report: &Report) -> Vec<Diagnostic> {
    let mut causes: IndexMap<_, Vec<&Diagnostic>> = IndexMap::new();
    for diagnostic in &report.diagnostics {
        let file = diagnostic.span().filter(|_| diagnostic.severity == Severity::Failure).map(|span| span.file);
        causes.entry((file, cause(diagnostic))).or_default().push(diagnostic);
    }
    let fold = |repeats: Vec<&Diagnostic>| {
        let [first, others @ ..] = &repeats[..] else { return Vec::new() };
        if others.len() < 2 {
            return repeats.into_iter().cloned().collect();
        }
        let file = first.span().map(|span| span.file);
        let is_near = others.iter().all(|other| other.span().map(|span| span.file) == file);
        let spans = others.iter().filter_map(|other| other.span()).take(MOST_PLACES);
        let places: Vec<String> = spans
            .map(|span| if is_near { report.position(span).line.to_string() } else { place(report, span) })
            .collect();
        let places =
            if is_near { format!(", at lines {}", places.join(", ")) } else { format!(":\n{}", places.join("\n")) };
        let rest = if others.len() > MOST_PLACES { " ... (`--format short` lists all)" } else { "" };
        vec![(*first).clone().help(format!("{} more like this{places}{rest}", others.len()))]
    };
    let mut shown: Vec<Diagnostic> = causes.into_values().flat_map(fold).collect();
    shown.sort_by_key(|diagnostic| diagnostic.span().map(|span| report.order(span)));
    shown
}

/// Failures of a file have one cause if they miss the same refinement, or are of one kind where nobody wrote a refinement.
fn cause(diagnostic: &Diagnostic) -> (&str, Option<Span>, &str) {
    let is_unwritten = matches!(diagnostic.code.as_str(), "termination" | "totality" | "unreachable");
    match diagnostic.labels.get(1) {
        _ if diagnostic.severity != Severity::Failure => (&diagnostic.code, None, &diagnostic.message),
        Some((required, _)) => (&diagnostic.code, Some(*required), ""),
        None => (&diagnostic.code, None, if is_unwritten { "" } else { &diagnostic.message }),
    }
}

/// The number of errors by module and by kind, and how to see fewer.
pub fn table(report: &Report) -> String {
    let errors = || report.diagnostics.iter().filter(|diagnostic| diagnostic.severity > Severity::Warning);
    let (mut kinds, mut files) = (BTreeMap::<&str, usize>::new(), IndexMap::<_, BTreeMap<&str, usize>>::new());
    for error in errors() {
        *kinds.entry(&error.code).or_default() += 1;
        *files.entry(error.span().map(|span| span.file)).or_default().entry(&error.code).or_default() += 1;
    }
    let mut columns: Vec<&str> = kinds.keys().copied().collect();
    columns.sort_by_key(|kind| std::cmp::Reverse(kinds[kind]));
    let module =
        |file| report.declarations.iter().find(|it| Some(it.span.file) == file).map(|it| it.module.to_string());
    let name = |file: Option<_>| {
        let path = || file.map_or("(no file)".into(), |file| report.sources.file(file).path.display().to_string());
        module(file).filter(|name| name != "Main").unwrap_or_else(path)
    };
    let rows: Vec<(String, &BTreeMap<&str, usize>)> =
        files.iter().map(|(file, counts)| (name(*file), counts)).chain([("all".into(), &kinds)]).collect();
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0).max("module".len());
    let mut text = format!("{:width$}  {}  total\n", "module", columns.join("  "));
    for (name, counts) in &rows {
        let cell = |kind: &&str| format!("{:>1$}", counts.get(kind).map_or(".".into(), usize::to_string), kind.len());
        let cells = columns.iter().map(cell).collect::<Vec<_>>().join("  ");
        _ = writeln!(text, "{name:width$}  {cells}  {:>5}", counts.values().sum::<usize>());
    }

    let mut ways = Vec::new();
    let smallest =
        files.iter().filter_map(|(file, counts)| Some((counts.values().sum::<usize>(), module(*file)?))).min();
    ways.extend(
        smallest.map(|(_, name)| (format!("--only {name}"), "shows one module, or one declaration".to_owned())),
    );
    if report.omitted.declarations == 0 {
        ways.push(("--scope annotated".into(), "checks only what has a spec, and what it rests on".into()));
    }
    for (kind, flag) in [("termination", "--no-termination"), ("totality", "--no-totality")] {
        ways.extend(
            kinds
                .get(kind)
                .map(|number| (flag.into(), format!("trusts instead of {}", count(*number, &format!("{kind} error"))))),
        );
    }
    if report.omitted.known_errors == 0 {
        ways.push(("--baseline FILE".into(), "records these errors, and from then on fails only on new ones".into()));
    }
    let width = ways.iter().map(|(flag, _)| flag.chars().count()).max().unwrap_or(0);
    text.push_str("\nto narrow this report:\n");
    ways.iter().for_each(|(flag, effect)| _ = writeln!(text, "  {flag:width$}  {effect}"));
    text + "\n"
}
