//! One line for each diagnostic, in the form that tools know from GHC.

use super::{Position, Report};
use crate::source::{Diagnostic, Severity, Span};

pub fn short(report: &Report) -> String {
    report.diagnostics.iter().map(|diagnostic| line(report, diagnostic) + "\n").collect()
}

pub(super) fn line(report: &Report, diagnostic: &Diagnostic) -> String {
    let label =
        diagnostic.labels.first().map(|(_, text)| text).filter(|text| !text.is_empty() && !text.ends_with("here"));
    let detail = label.map_or(String::new(), |label| format!(": {label}"));
    format!("{} {}{detail}", heading(report, diagnostic), diagnostic.message).replace(['\n', '\r'], " ")
}

/// `A.hs:1:2: error: [lhfluid::code]`.
pub(super) fn heading(report: &Report, diagnostic: &Diagnostic) -> String {
    let severity = if diagnostic.severity == Severity::Warning { "warning" } else { "error" };
    let start = diagnostic.span().map_or("<no location info>".into(), |span| place(report, span));
    format!("{start}: {severity}: [lhfluid::{}]", diagnostic.code)
}

pub(super) fn place(report: &Report, span: Span) -> String {
    let Position { file, line, column } = report.position(span);
    format!("{file}:{line}:{column}")
}
