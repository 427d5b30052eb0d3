//! How a run is followed and cancelled. The bar is drawn only on a terminal, once the run is long enough to notice.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const DELAY: Duration = Duration::from_millis(150);

/// The default one is never drawn.
#[derive(Default)]
pub struct Progress {
    bar: Option<ProgressBar>,
    cancelled: AtomicBool,
}

impl Progress {
    pub fn on_terminal() -> Progress {
        let style = ProgressStyle::with_template("checking {bar:40} {pos}/{len}").ok();
        let visible = std::io::IsTerminal::is_terminal(&std::io::stderr());
        let bar = style.filter(|_| visible).map(|style| ProgressBar::hidden().with_style(style));
        Progress { bar, ..Progress::default() }
    }

    /// Asks the run to skip what it has not begun. Its report is then incomplete, and must be thrown away.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub fn start(&self, units: usize) {
        if let Some(bar) = &self.bar {
            bar.reset();
            bar.set_length(units as u64);
        }
    }

    /// Counts one unit as done, and passes its result on.
    pub fn step<T>(&self, result: T) -> T {
        if let Some(bar) = &self.bar {
            if bar.is_hidden() && bar.elapsed() > DELAY {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.inc(1);
        }
        result
    }

    pub fn finish(&self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
