//! Diagnostics in their source, what is trusted, and a line of summary.

use super::Report;
use crate::source::{Diagnostic, Severity, SourceFile, Span};
use crate::verify::Verdict;
use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, MietteError, MietteSpanContents, SourceCode,
    SourceSpan, SpanContents,
};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::Arc;

const WIDTH: usize = 110;
/// A label on more lines than this marks its first line only.
const MAX_LABEL_LINES: usize = 6;
/// Source lines longer than this are named, not shown.
const MAX_LINE: usize = 1_000;

pub fn diagnostics(report: &Report, color: bool) -> String {
    let theme = if color { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let handler = GraphicalReportHandler::new_themed(theme).with_width(WIDTH).with_links(false).with_break_words(false);
    let mut text = String::new();
    for diagnostic in &report.diagnostics {
        if handler.render_report(&mut text, located(report, diagnostic).as_ref()).is_err() {
            _ = writeln!(text, "{}", diagnostic.message);
        }
        text.push('\n');
    }
    text
}

pub fn human(report: &Report, color: bool) -> String {
    let mut text = diagnostics(report, color);
    // A declaration that is not proved has its own diagnostic.
    let failed: Vec<Span> =
        report.declarations.iter().filter(|own| own.verdict > Verdict::Assumed).map(|own| own.span).collect();
    let mut trusted: BTreeMap<_, usize> = BTreeMap::new();
    let assumptions = report.declarations.iter().flat_map(|declaration| &declaration.assumptions);
    assumptions.for_each(|assumption| *trusted.entry(assumption).or_default() += 1);
    for (assumption, users) in trusted.into_iter().filter(|(assumption, _)| !failed.contains(&assumption.span)) {
        _ = writeln!(text, "assumed by {}: {}", count(users, "declaration"), report.assumption(assumption));
    }
    text + &summary(report)
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn summary(report: &Report) -> String {
    let mut verdicts = BTreeMap::from([(Verdict::Verified, 0)]);
    report.declarations.iter().for_each(|declaration| *verdicts.entry(declaration.verdict).or_default() += 1);
    let verdicts: Vec<String> =
        verdicts.into_iter().map(|(verdict, number)| format!("{number} {}", verdict.name())).collect();
    let mut files: Vec<_> = report.declarations.iter().map(|declaration| declaration.span.file).collect();
    files.dedup();
    let errors = report.diagnostics.iter().filter(|diagnostic| diagnostic.severity > Severity::Warning).count();
    let errors = if errors == 0 { String::new() } else { format!("; {}", count(errors, "error")) };
    let left_out =
        if report.left_out == 0 { String::new() } else { format!("; {} left out", count(report.left_out, "module")) };
    format!("{} in {}{left_out}{errors}\n", verdicts.join(", "), count(files.len(), "module"))
}

/// One file is shown. A label in another becomes a line of help that quotes it.
fn located(report: &Report, diagnostic: &Diagnostic) -> miette::Report {
    let file = diagnostic.span().map(|span| report.sources.file(span.file));
    let (mut labels, mut help) = (Vec::new(), Vec::new());
    for (index, (span, text)) in diagnostic.labels.iter().enumerate() {
        let (own, quoted) = (report.sources.file(span.file), report.sources.text(*span));
        let (before, after) = own.text.split_at_checked(span.start as usize).unwrap_or_default();
        let line =
            before.rsplit('\n').next().unwrap_or_default().len() + after.split('\n').next().unwrap_or_default().len();
        if file.is_some_and(|file| Arc::ptr_eq(file, own)) && line <= MAX_LINE && !own.text.is_empty() {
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
