//! The code action that inserts a proof.

use super::{convert, documents};
use crate::driver::{self, Mending, Options, Progress, Request};
use crate::report::Report;
use crate::verify::Verdict;
use serde_json::{Value, json};
use std::time::Duration;

/// Editors wait for the list of actions, so the search is short unless `--timeout` says otherwise.
const PATIENCE: Duration = Duration::from_secs(3);

pub fn actions(open: &Request, options: &Options, last: &Report, params: &Value) -> Option<Value> {
    let path = documents::path(params)?;
    let cursor = convert::span(&last.sources, &path, &params["range"]["end"])?;
    let line_start = |declaration: &&crate::report::Declaration| {
        declaration.span.file == cursor.file && declaration.span.start <= cursor.start
    };
    let declaration = last.declarations.iter().rfind(line_start).filter(|found| found.verdict == Verdict::Unproved)?;
    let only = vec![format!("{}.{}", declaration.module, declaration.name)];
    let options =
        Options { mending: Mending::Auto, only, timeout: options.timeout.or(Some(PATIENCE)), ..options.clone() };
    let (report, proposals) =
        driver::propose(&Request { paths: vec![path], ..open.clone() }, &options, &Progress::default());
    let proposal = proposals.iter().find(|proposal| {
        proposal.declaration.name == declaration.name && proposal.declaration.module == declaration.module
    })?;
    let edits: Vec<Value> = proposal
        .edits
        .iter()
        .map(|(span, text)| json!({ "range": convert::range(&report.sources, *span), "newText": text }))
        .collect();
    let document = params["textDocument"]["uri"].as_str()?;
    Some(
        json!([{ "title": format!("Insert a proof of `{}`", declaration.name), "kind": "quickfix", "edit": { "changes": { document: edits } } }]),
    )
}
