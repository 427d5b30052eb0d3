//! The JSON report. Fields may be added to it, never changed.

use super::{Declaration, Omitted, Report};
use crate::source::{Diagnostic, Severity};
use serde_json::{Map, Value, json};

pub fn json(report: &Report) -> String {
    let declarations: Vec<Value> = report.declarations.iter().map(|entry| declaration(report, entry)).collect();
    let diagnostics: Vec<Value> = report.diagnostics.iter().map(|entry| diagnostic(report, entry)).collect();
    let Omitted { modules, declarations: unchecked, known_errors } = report.omitted;
    format!(
        "{}\n",
        json!({ "schema": 1, "declarations": declarations, "diagnostics": diagnostics, "left_out": modules, "unchecked": unchecked, "known_errors": known_errors })
    )
}

fn declaration(report: &Report, declaration: &Declaration) -> Value {
    let position = report.position(declaration.span);
    let arguments = |pairs: &Vec<(String, String)>| {
        pairs.iter().map(|(name, value)| (name.clone(), json!(value))).collect::<Map<_, _>>()
    };
    json!({
        "module": declaration.module,
        "name": declaration.name,
        "file": position.file,
        "line": position.line,
        "verdict": declaration.verdict,
        "reason": declaration.reason,
        "obligations": declaration.cost.obligations,
        "unfoldings": declaration.cost.unfoldings,
        "assumptions": declaration.assumptions.iter().map(|assumption| report.assumption(assumption)).collect::<Vec<_>>(),
        "counterexample": declaration.counterexample.as_ref().map(arguments),
    })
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
