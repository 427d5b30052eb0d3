//! What a project trusts, and what rests on each item.

use super::human::count;
use super::short::place;
use super::{Declaration, Report};
use crate::verify::{Assumption, Verdict};
use indexmap::IndexMap;
use serde_json::{Value, json};
use std::fmt::Write;

/// Each assumption with the declarations that rest on it, those with the most first.
pub(super) fn trusted(report: &Report) -> Vec<(&Assumption, Vec<&Declaration>)> {
    let mut users: IndexMap<&Assumption, Vec<&Declaration>> = IndexMap::new();
    for declaration in &report.declarations {
        declaration.assumptions.iter().for_each(|assumption| users.entry(assumption).or_default().push(declaration));
    }
    let mut all: Vec<_> = users.into_iter().collect();
    all.sort_by_key(|(assumption, users)| {
        (std::cmp::Reverse(users.len()), report.order(assumption.span), &assumption.what)
    });
    all
}

fn full_name(declaration: &Declaration) -> String {
    format!("{}.{}", declaration.module, declaration.name)
}

fn failed(report: &Report) -> impl Iterator<Item = &Declaration> {
    report.declarations.iter().filter(|declaration| declaration.verdict > Verdict::Assumed)
}

pub fn audit(report: &Report) -> String {
    let (trusted, mut text) = (trusted(report), String::new());
    for (assumption, users) in &trusted {
        _ = writeln!(text, "{}: {}", place(report, assumption.span), assumption.what);
        users.iter().for_each(|user| _ = writeln!(text, "    {}", full_name(user)));
    }
    if failed(report).next().is_some() {
        text.push_str("not proved, so what they trust is not known:\n");
        failed(report).for_each(|it| _ = writeln!(text, "    {} ({})", full_name(it), it.verdict.name()));
    }
    format!("{text}{}; {}", count(trusted.len(), "assumption"), super::human::summary(report))
}

pub fn audit_json(report: &Report) -> String {
    let item = |(assumption, users): (&Assumption, Vec<&Declaration>)| {
        let (position, users) =
            (report.position(assumption.span), users.into_iter().map(full_name).collect::<Vec<_>>());
        json!({ "what": assumption.what, "file": position.file, "line": position.line, "column": position.column, "declarations": users })
    };
    let assumptions: Vec<Value> = trusted(report).into_iter().map(item).collect();
    let unproved: Vec<String> = failed(report).map(full_name).collect();
    format!(
        "{}\n",
        json!({ "schema": 1, "assumptions": assumptions, "unproved": unproved, "left_out": report.omitted.modules })
    )
}
