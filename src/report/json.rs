//! The JSON report. Fields may be added to it, never changed.

use super::{Declaration, Omitted, Position, Report};
use crate::source::{Diagnostic, Severity};
use crate::verify::Verdict;
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The fields of both stand in the order of their names, as those of a `Value` do.
#[derive(Serialize)]
struct Whole<'a> {
    declarations: Vec<Entry<'a>>,
    diagnostics: Vec<Value>,
    known_errors: usize,
    left_out: usize,
    schema: u32,
    unchecked: usize,
}

#[derive(Serialize)]
struct Entry<'a> {
    assumptions: Vec<String>,
    counterexample: Option<BTreeMap<&'a str, &'a str>>,
    file: String,
    line: u32,
    module: &'a str,
    name: &'a str,
    obligations: u32,
    reason: Option<&'a str>,
    unfoldings: u32,
    verdict: Verdict,
}

pub fn json(report: &Report) -> String {
    let declarations = report.declarations.iter().map(|entry| declaration(report, entry)).collect();
    let diagnostics = report.diagnostics.iter().map(|entry| diagnostic(report, entry)).collect();
    let Omitted { modules: left_out, declarations: unchecked, known_errors } = report.omitted;
    let whole = Whole { declarations, diagnostics, known_errors, left_out, schema: 1, unchecked };
    serde_json::to_string(&whole).expect("all keys are strings") + "\n"
}

fn declaration<'a>(report: &Report, declaration: &'a Declaration) -> Entry<'a> {
    let Position { file, line, .. } = report.position(declaration.span);
    let arguments =
        |pairs: &'a Vec<(String, String)>| pairs.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
    Entry {
        assumptions: declaration.assumptions.iter().map(|assumption| report.assumption(assumption)).collect(),
        counterexample: declaration.counterexample.as_ref().map(arguments),
        file,
        line,
        module: &declaration.module,
        name: &declaration.name,
        obligations: declaration.cost.obligations,
        reason: declaration.reason.as_deref(),
        unfoldings: declaration.cost.unfoldings,
        verdict: declaration.verdict,
    }
}

fn diagnostic(report: &Report, diagnostic: &Diagnostic) -> Value {
    let position = diagnostic.span().map(|span| report.position(span));
    let labels = diagnostic.labels.iter().map(|(span, text)| {
        let position = report.position(*span);
        json!({ "message": text, "file": position.file, "line": position.line, "column": position.column })
    });
    json!({
        "severity": if diagnostic.severity == Severity::Warning { "warning" } else { "error" },
        "code": format!("lhfluid::{}", diagnostic.code),
        "message": diagnostic.message,
        "file": position.as_ref().map(|position| &position.file),
        "line": position.as_ref().map(|position| position.line),
        "column": position.as_ref().map(|position| position.column),
        "labels": labels.collect::<Vec<_>>(),
        "help": diagnostic.help,
    })
}
