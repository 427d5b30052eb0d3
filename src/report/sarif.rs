//! The report as SARIF 2.1.0.

use super::Report;
use crate::source::{Diagnostic, Severity, Span};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::Path;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// A `file:` URI for an absolute path, and a relative reference for any other.
pub fn uri(path: &Path) -> String {
    let scheme = if path.is_absolute() { "file://" } else { "" };
    format!("{scheme}{}", percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED))
}

pub fn sarif(report: &Report) -> String {
    let codes: BTreeSet<&String> = report.diagnostics.iter().map(|diagnostic| &diagnostic.code).collect();
    let rules: Vec<Value> = codes.into_iter().map(|code| json!({ "id": format!("lhfluid::{code}") })).collect();
    let results: Vec<Value> = report.diagnostics.iter().map(|diagnostic| result(report, diagnostic)).collect();
    let run = json!({
        "tool": { "driver": { "name": "lhfluid", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
        "columnKind": "unicodeCodePoints",
        "invocations": [{ "executionSuccessful": report.exit_code() < 2, "exitCode": report.exit_code() }],
        "results": results,
    });
    format!("{:#}\n", json!({ "version": "2.1.0", "runs": [run] }))
}

fn result(report: &Report, diagnostic: &Diagnostic) -> Value {
    let mut locations = diagnostic.labels.iter().enumerate().map(|(id, (span, text))| {
        let message = if text.is_empty() { &diagnostic.message } else { text };
        json!({ "id": id, "physicalLocation": physical(report, *span), "message": { "text": message } })
    });
    json!({
        "ruleId": format!("lhfluid::{}", diagnostic.code),
        "level": if diagnostic.severity == Severity::Warning { "warning" } else { "error" },
        "message": { "text": diagnostic.lines().join("\n") },
        "locations": locations.next().into_iter().collect::<Vec<_>>(),
        "relatedLocations": locations.collect::<Vec<_>>(),
    })
}

fn physical(report: &Report, span: Span) -> Value {
    let file = report.sources.file(span.file);
    let (start, end) = (file.line_column(span.start), file.line_column(span.end));
    json!({
        "artifactLocation": { "uri": uri(&file.path) },
        "region": { "startLine": start.0, "startColumn": start.1, "endLine": end.0, "endColumn": end.1 },
    })
}
