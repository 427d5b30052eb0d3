//! Diagnostics in their source, what is trusted, and a line of summary.

use super::overview::{LONG, folded, table};
use super::{Omitted, Report};
use crate::source::{Diagnostic, Severity, SourceFile, Span};
use crate::verify::Verdict;
use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, MietteError, MietteSpanContents, SourceCode,
    SourceSpan, SpanContents,
};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::sync::Arc;

const WIDTH: usize = 110;
/// A label on more lines than this marks its first line only.
const MAX_LABEL_LINES: usize = 6;
/// Source lines longer than this are named, not shown.
const MAX_LINE: usize = 1_000;

pub fn diagnostics(report: &Report, color: bool) -> String {
    rendered(report, &report.diagnostics, color)
}

fn rendered(report: &Report, diagnostics: &[Diagnostic], color: bool) -> String {
    let theme = if color { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let handler = GraphicalReportHandler::new_themed(theme).with_width(WIDTH).with_links(false).with_break_words(false);
    let mut text = String::new();
    for diagnostic in diagnostics {
        if handler.render_report(&mut text, located(report, diagnostic).as_ref()).is_err() {
            _ = writeln!(text, "{}", diagnostic.message);
        }
        text.push('\n');
    }
    text
}

pub fn human(report: &Report, color: bool) -> String {
    let is_long = report.diagnostics.len() > LONG;
    let mut text = if is_long { rendered(report, &folded(report), color) } else { diagnostics(report, color) };
    // A declaration that is not proved has its own diagnostic.
    let failed: BTreeSet<Span> =
        report.declarations.iter().filter(|it| it.verdict > Verdict::Assumed).map(|it| it.span).collect();
    let mut trusted = super::audit::trusted(report);
    trusted.retain(|(assumption, _)| !failed.contains(&assumption.span));
    let unlisted = if trusted.len() > 2 * LONG { trusted.drain(LONG..).count() } else { 0 };
    trusted.sort_by_key(|(assumption, _)| (report.order(assumption.span), &assumption.what));
    for (assumption, users) in trusted {
        _ = writeln!(text, "assumed by {}: {}", count(users.len(), "declaration"), report.assumption(assumption));
    }
    if unlisted > 0 {
        _ = writeln!(text, "and {unlisted} more assumptions, which `lhfluid audit` lists");
    }
    if report.diagnostics.iter().filter(|diagnostic| diagnostic.severity > Severity::Warning).count() > LONG {
        text += &format!("{}{}", if text.ends_with("\n\n") { "" } else { "\n" }, table(report));
    }
    report.notes.iter().for_each(|note| _ = writeln!(text, "{note}"));
    text + &summary(report)
}

pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(super) fn summary(report: &Report) -> String {
    let mut verdicts = BTreeMap::from([(Verdict::Verified, 0)]);
    report.declarations.iter().for_each(|declaration| *verdicts.entry(declaration.verdict).or_default() += 1);
    let verdicts: Vec<String> =
        verdicts.into_iter().map(|(verdict, number)| format!("{number} {}", verdict.name())).collect();
    let mut files: Vec<_> = report.declarations.iter().map(|declaration| declaration.span.file).collect();
    files.dedup();
    let errors = report.diagnostics.iter().filter(|diagnostic| diagnostic.severity > Severity::Warning).count();
    let Omitted { modules, declarations, known_errors } = report.omitted;
    let counts = [
        (modules, "module", " left out"),
        (declarations, "declaration", " not in scope"),
        (known_errors, "error", " in the baseline"),
        (errors, "error", ""),
    ];
    let counts = counts
        .iter()
        .filter(|(number, ..)| *number > 0)
        .map(|(number, noun, rest)| format!("; {}{rest}", count(*number, noun)));
    format!("{} in {}{}\n", verdicts.join(", "), count(files.len(), "module"), counts.collect::<String>())
}

/// One file is shown. A label in another becomes a line of help that quotes it.
fn located(report: &Report, diagnostic: &Diagnostic) -> miette::Report {
    let file = diagnostic.span().map(|span| report.sources.file(span.file));
    let (mut labels, mut help) = (Vec::new(), Vec::new());
    for (index, (span, text)) in diagnostic.labels.iter().enumerate() {
        let (source, quoted) = (report.sources.file(span.file), report.sources.text(*span));
        let (before, after) = source.text.split_at_checked(span.start as usize).unwrap_or_default();
        let line =
            before.rsplit('\n').next().unwrap_or_default().len() + after.split('\n').next().unwrap_or_default().len();
        if file.is_some_and(|file| Arc::ptr_eq(file, source)) && line <= MAX_LINE && !source.text.is_empty() {
            let shown = if quoted.lines().count() > MAX_LABEL_LINES {
                quoted.lines().next().unwrap_or_default()
            } else {
                quoted
            };
            let (label, range) = (Some(text.clone()).filter(|text| !text.is_empty()), (before.len(), shown.len()));
            labels.push(if index == 0 {
                LabeledSpan::new_primary_with_span(label, range)
            } else {
                LabeledSpan::new_with_span(label, range)
            });
        } else {
            let position = report.position(*span);
            let quoted: String = quoted.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(WIDTH).collect();
            let quoted = if quoted.is_empty() { quoted } else { format!(" `{quoted}`") };
            help.push(format!("{}:{}:{}: {text}{quoted}", position.file, position.line, position.column));
        }
    }
    help.extend(diagnostic.help.iter().cloned());
    let shown = MietteDiagnostic {
        code: Some(format!("lhfluid::{}", diagnostic.code)),
        severity: Some(if diagnostic.severity == Severity::Warning {
            miette::Severity::Warning
        } else {
            miette::Severity::Error
        }),
        help: (!help.is_empty()).then(|| help.join("\n")),
        labels: (!labels.is_empty()).then_some(labels),
        ..MietteDiagnostic::new(&diagnostic.message)
    };
    match file {
        Some(file) => miette::Report::new(shown).with_source_code(Source(file.clone())),
        None => miette::Report::new(shown),
    }
}

struct Source(Arc<SourceFile>);

impl SourceCode for Source {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let read = self.0.text.read_span(span, before, after)?;
        let name = self.0.path.display().to_string();
        Ok(Box::new(MietteSpanContents::new_named(
            name,
            read.data(),
            *read.span(),
            read.line(),
            read.column(),
            read.line_count(),
        )))
    }
}
