//! The thread that checks the open documents. A newer text cancels the run on an older one.

use super::convert;
use crate::driver::{self, Memo, Options, Progress, Request};
use crate::report::{Report, uri};
use crossbeam_channel::Sender;
use lsp_server::{Message, Notification};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, mpsc};

pub struct Checker {
    jobs: mpsc::Sender<(Request, Arc<Progress>)>,
    current: std::cell::RefCell<Arc<Progress>>,
    last: Arc<Mutex<Arc<Report>>>,
}

impl Checker {
    pub fn start(client: Sender<Message>, options: Options) -> std::io::Result<Checker> {
        let (jobs, queue) = mpsc::channel::<(Request, Arc<Progress>)>();
        let last: Arc<Mutex<Arc<Report>>> = Arc::default();
        let shared = last.clone();
        crate::cli::spawn(move || {
            let (mut known, mut shown) = (Vec::new(), BTreeSet::new());
            for (request, progress) in queue.iter().filter(|(_, progress)| !progress.is_cancelled()) {
                let memo = Arc::new(Memo::new(known));
                let options = Options { memo: Some(memo.clone()), ..options.clone() };
                let run = || {
                    if request.paths.is_empty() {
                        Report::default()
                    } else {
                        driver::check(&request, &options, &progress)
                    }
                };
                let report = crate::cli::survive(run).unwrap_or_else(crate::cli::bug_report);
                known = memo.entries(progress.is_cancelled());
                if !progress.is_cancelled() {
                    let report = Arc::new(report);
                    shared.lock().into_iter().for_each(|mut last| *last = report.clone());
                    publish(&client, &request, &report, &mut shown);
                }
            }
        })?;
        Ok(Checker { jobs, current: Default::default(), last })
    }

    pub fn check(&self, request: Request) {
        let progress = Arc::new(Progress::default());
        self.current.replace(progress.clone()).cancel();
        _ = self.jobs.send((request, progress));
    }

    pub fn last_report(&self) -> Arc<Report> {
        self.last.lock().map(|last| last.clone()).unwrap_or_default()
    }
}

impl Drop for Checker {
    fn drop(&mut self) {
        self.current.borrow().cancel();
    }
}

/// Sends each document's diagnostics, and clears those of the documents in `shown` that now have none.
fn publish(client: &Sender<Message>, request: &Request, report: &Report, shown: &mut BTreeSet<String>) {
    let open: Vec<String> = request.paths.iter().map(|path| uri(path)).collect();
    let mut documents: BTreeMap<String, Vec<Value>> =
        shown.iter().chain(&open).map(|uri| (uri.clone(), Vec::new())).collect();
    for diagnostic in &report.diagnostics {
        let own = diagnostic.span().and_then(|span| convert::document(&report.sources, span));
        for uri in own.map_or_else(|| open.clone(), |uri| vec![uri]) {
            documents.entry(uri).or_default().push(convert::diagnostic(report, diagnostic));
        }
    }
    *shown = documents.iter().filter(|(_, diagnostics)| !diagnostics.is_empty()).map(|(uri, _)| uri.clone()).collect();
    for (uri, diagnostics) in documents {
        let params = json!({ "uri": uri, "diagnostics": diagnostics });
        _ = client.send(Notification::new("textDocument/publishDiagnostics".into(), params).into());
    }
}
