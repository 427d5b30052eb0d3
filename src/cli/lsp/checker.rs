//! The thread that checks the open documents. A newer text cancels the run on an older one.

use super::documents::Documents;
use super::{convert, wire};
use crate::driver::{self, Options, Progress};
use crate::report::Report;
use crate::source::{Diagnostic, SourceMap};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

/// A run that takes longer than this shows its errors as it finds them.
const PATIENCE: Duration = Duration::from_millis(300);

/// The documents that have diagnostics in the editor.
type Shown = Arc<Mutex<BTreeSet<String>>>;

/// The report of the last run that was not cancelled.
#[derive(Clone, Default)]
pub struct Latest {
    report: Arc<Mutex<Arc<Report>>>,
    running: Arc<Mutex<()>>,
}

impl Latest {
    pub fn now(&self) -> Arc<Report> {
        self.report.lock().map(|report| report.clone()).unwrap_or_default()
    }

    /// Waits for the run that is going on, some of whose errors the editor may have already.
    pub fn settled(&self) -> Arc<Report> {
        drop(self.running.lock());
        self.now()
    }
}

pub struct Checker {
    jobs: mpsc::Sender<(Arc<Documents>, Arc<Progress>)>,
    current: Arc<Progress>,
    last: Latest,
    shown: Shown,
}

impl Checker {
    pub fn start(options: Options) -> std::io::Result<Checker> {
        let (jobs, queue) = mpsc::channel();
        let checker = Checker { jobs, current: Arc::default(), last: Latest::default(), shown: Shown::default() };
        let (last, shown) = (checker.last.clone(), checker.shown.clone());
        crate::cli::spawn(move || {
            for (documents, progress) in queue.iter().filter(|(_, progress)| !progress.is_cancelled()) {
                let _running = last.running.lock();
                let run = || match documents.request.paths.is_empty() {
                    true => Report::default(),
                    false => rayon::scope(|_| driver::check(&documents.request, &options, &progress)),
                };
                let report = Arc::new(crate::cli::survive(run).unwrap_or_else(crate::cli::bug_report));
                progress.finish();
                if !progress.is_cancelled() {
                    last.report.lock().into_iter().for_each(|mut last| *last = report.clone());
                    publish(&documents, &report.sources, &report.diagnostics, &shown, true);
                }
            }
        })?;
        Ok(checker)
    }

    pub fn check(&mut self, documents: &Documents) {
        let documents = Arc::new(documents.clone());
        let (open, shown, mut so_far) = (documents.clone(), self.shown.clone(), Vec::new());
        let progress = Arc::new(Progress::default().with_listener(Instant::now() + PATIENCE, move |early| {
            so_far.extend(early.diagnostics);
            publish(&open, &early.sources, &so_far, &shown, false);
        }));
        std::mem::replace(&mut self.current, progress.clone()).cancel();
        _ = self.jobs.send((documents, progress));
    }

    pub fn cancel(&self) {
        self.current.cancel();
    }

    pub fn latest(&self) -> Latest {
        self.last.clone()
    }
}

/// Sends each document's diagnostics. At the end of a run, also tells of the documents that have none.
fn publish(documents: &Documents, sources: &SourceMap, diagnostics: &[Diagnostic], shown: &Shown, is_final: bool) {
    let Ok(mut shown) = shown.lock() else { return };
    let cleared = shown.iter().chain(documents.uris()).filter(|_| is_final);
    let mut lists: BTreeMap<String, Vec<Value>> = cleared.map(|uri| (uri.clone(), Vec::new())).collect();
    for diagnostic in diagnostics {
        let place = diagnostic.span().and_then(|span| documents.uri(sources, span));
        for uri in place.map_or_else(|| documents.uris().cloned().collect(), |uri| vec![uri]) {
            lists.entry(uri).or_default().push(convert::diagnostic(documents, sources, diagnostic));
        }
    }
    for (uri, list) in lists {
        _ = if list.is_empty() { shown.remove(&uri) } else { shown.insert(uri.clone()) };
        let mut params = json!({ "uri": uri, "diagnostics": list });
        documents.version(&uri).into_iter().for_each(|version| params["version"] = version.clone());
        wire::notify("textDocument/publishDiagnostics", params);
    }
}
