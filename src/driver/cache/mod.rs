//! The cache. It keeps the last report of a project, for when no file has changed, and the queries that were proved,
//! for when some have. It is disposable: whatever cannot be read or written is done without.

mod digest;
mod memo;
mod store;

pub use memo::Memo;

use super::load::{Request, Trail, load_with_trail};
use super::progress::Progress;
use super::run::{Options, check_loaded};
use crate::report::{Declaration, Report};
use crate::source::Diagnostic;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use store::Store;

#[derive(Serialize, Deserialize)]
struct LastRun {
    options: String,
    trail: Trail,
    declarations: Vec<Declaration>,
    diagnostics: Vec<Diagnostic>,
    left_out: usize,
}

/// `check`, with the same report, doing only the work that the last run of this request has not done.
pub fn check_cached(request: &Request, options: &Options, progress: &Progress) -> Report {
    let Some(store) = Store::open(&format!("{request:?}")) else { return super::check(request, options, progress) };
    let described = format!("{options:?}");
    if let Some(last) = store.read::<LastRun>("report").filter(|last| last.options == described)
        && let Some(sources) = last.trail.retrace(request)
    {
        return Report {
            sources,
            declarations: last.declarations,
            diagnostics: last.diagnostics,
            left_out: last.left_out,
        };
    }
    let memo = Arc::new(Memo::new(store.read("proofs").unwrap_or_default()));
    let (loaded, trail) = load_with_trail(request);
    let (report, _) = check_loaded(loaded, request, &Options { memo: Some(memo.clone()), ..options.clone() }, progress);
    store.write("proofs", &memo.entries(!options.only.is_empty()));
    // What ran out of time may not run out of it again.
    if options.timeout.is_none() || report.exit_code() == 0 {
        let (declarations, diagnostics) = (report.declarations.clone(), report.diagnostics.clone());
        store.write(
            "report",
            &LastRun { options: described, trail, declarations, diagnostics, left_out: report.left_out },
        );
    }
    report
}
