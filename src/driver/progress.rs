//! A progress bar, drawn only on a terminal and only once a run takes long enough to notice.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::time::Duration;

const DELAY: Duration = Duration::from_millis(150);

/// The default one is never drawn.
#[derive(Default)]
pub struct Progress(Option<ProgressBar>);

impl Progress {
    pub fn on_terminal() -> Progress {
        let style = ProgressStyle::with_template("checking {bar:40} {pos}/{len}").ok();
        let visible = std::io::IsTerminal::is_terminal(&std::io::stderr());
        Progress(style.filter(|_| visible).map(|style| ProgressBar::hidden().with_style(style)))
    }

    pub fn start(&self, units: usize) {
        if let Some(bar) = &self.0 {
            bar.reset();
            bar.set_length(units as u64);
        }
    }

    /// Counts one unit as done, and passes its result on.
    pub fn step<T>(&self, result: T) -> T {
        if let Some(bar) = &self.0 {
            if bar.is_hidden() && bar.elapsed() > DELAY {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.inc(1);
        }
        result
    }

    pub fn finish(&self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
