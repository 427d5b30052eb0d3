//! How a run is followed and cancelled. Nothing is shown until the run is long enough to notice.

use crate::report::{self, Report};
use crate::source::{Diagnostic, SourceMap, Span};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rustc_hash::FxHashSet;
use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_millis(150);
/// What goes to a log stays there, so it waits longer.
const LOG_DELAY: Duration = Duration::from_millis(500);
/// How many of the first errors stand under the bar.
const MOST_UNDER_BAR: usize = 10;

/// The default one shows nothing.
#[derive(Default)]
pub struct Progress {
    bar: Option<ProgressBar>,
    steps: AtomicU64,
    cancelled: Arc<AtomicBool>,
    /// A run that finds its slice too small checks again, and finds the same errors.
    told: Mutex<FxHashSet<(Option<Span>, String)>>,
    listener: Mutex<Option<(mpsc::Sender<Report>, JoinHandle<()>)>>,
}

impl Progress {
    /// On a terminal, a bar. With `tells`, the first errors stand under it, and elsewhere with `logs` each gets a line.
    pub fn on_stderr(logs: bool, tells: bool) -> Progress {
        let style = ProgressStyle::with_template("checking {bar:40} {pos}/{len}\n{msg}").ok();
        match style.filter(|_| std::io::stderr().is_terminal()).map(|style| ProgressBar::hidden().with_style(style)) {
            bar if !tells => Progress { bar, ..Progress::default() },
            Some(bar) => {
                let (shown, mut lines) = (bar.clone(), Vec::new());
                let mut progress = Progress::default().with_listener(Instant::now() + DELAY, move |early| {
                    lines.extend(report::short(&early).lines().map(String::from).take(MOST_UNDER_BAR - lines.len()));
                    shown.set_draw_target(ProgressDrawTarget::stderr());
                    shown.set_message(lines.join("\n"));
                });
                progress.bar = Some(bar);
                progress
            }
            None if logs => Progress::default().with_listener(Instant::now() + LOG_DELAY, |early| {
                _ = std::io::stderr().write_all(report::short(&early).as_bytes());
            }),
            None => Progress::default(),
        }
    }

    /// From `start` until `finish`, passes on the errors that have been found. It hears nothing of a run that ends sooner.
    pub fn with_listener(self, start: Instant, mut listen: impl FnMut(Report) + Send + 'static) -> Progress {
        let ((sender, found), cancelled) = (mpsc::channel::<Report>(), self.cancelled.clone());
        let thread = std::thread::Builder::new().spawn(move || {
            while let Ok(mut batch) = found.recv() {
                loop {
                    match found.recv_timeout(start.saturating_duration_since(Instant::now())) {
                        Ok(more) => batch.diagnostics.extend(more.diagnostics),
                        Err(mpsc::RecvTimeoutError::Timeout) if !cancelled.load(Ordering::Relaxed) => break,
                        Err(_) => return,
                    }
                }
                listen(batch);
            }
        });
        Progress { listener: Mutex::new(thread.ok().map(|thread| (sender, thread))), ..self }
    }

    /// Asks the run to skip what it has not begun. Its report is then incomplete, and must be thrown away.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Counts more units as still to do.
    pub fn expect(&self, units: usize) {
        if let Some(bar) = &self.bar {
            bar.set_length(bar.length().unwrap_or(0) + units as u64);
        }
    }

    /// Counts one unit as done.
    pub fn step(&self) {
        let done = self.steps.fetch_add(1, Ordering::Relaxed) + 1;
        if let Some(bar) = &self.bar {
            if bar.is_hidden() && bar.elapsed() > DELAY {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.set_position(done);
        }
    }

    #[cfg(test)]
    pub fn steps(&self) -> u64 {
        self.steps.load(Ordering::Relaxed)
    }

    /// Tells of errors that the report is going to have.
    pub fn found(&self, sources: &SourceMap, mut diagnostics: Vec<Diagnostic>) {
        diagnostics.retain(|it| self.told.lock().is_ok_and(|mut told| told.insert((it.span(), it.message.clone()))));
        if let Some((sender, _)) =
            self.listener.lock().ok().filter(|_| !diagnostics.is_empty()).as_deref().and_then(Option::as_ref)
        {
            _ = sender.send(Report { sources: sources.clone(), diagnostics, ..Report::default() });
        }
    }

    /// After this, it shows nothing more.
    pub fn finish(&self) {
        if let Some((sender, thread)) = self.listener.lock().ok().and_then(|mut listener| listener.take()) {
            drop(sender);
            _ = thread.join();
        }
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
