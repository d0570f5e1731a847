//! A progress bar on standard error. It shows only on a terminal.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle, WeakProgressBar};

use crate::output::say;

const STEPS: u64 = 10_000;
/// Work that will take longer than this says so once, even where no bar shows.
const LONG: Duration = Duration::from_secs(60 * 60);
/// An estimate from less would be wild.
const LEAST_TIMED: Duration = Duration::from_secs(10);

static LATEST: Mutex<Option<WeakProgressBar>> = Mutex::new(None);

/// It is wiped away when it is dropped.
pub(crate) struct Progress {
    bar: ProgressBar,
    /// The time and the share at the first progress, which leaves out the setting up.
    first: Cell<Option<(Instant, f32)>>,
    has_warned: Cell<bool>,
}

/// Takes the bar off the terminal, from any thread.
#[cfg(unix)]
pub(crate) fn wipe() {
    if let Some(bar) = LATEST.lock().ok().and_then(|latest| latest.as_ref()?.upgrade()) {
        bar.finish_and_clear();
    }
}

impl Progress {
    /// `doing` is a word such as "Drawing".
    pub(crate) fn new(doing: &'static str) -> Self {
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {percent:>3}%, {eta} left");
        let bar = ProgressBar::new(STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let bar = bar.with_prefix(doing).with_finish(ProgressFinish::AndClear);
        if let Ok(mut latest) = LATEST.lock() {
            *latest = Some(bar.downgrade());
        }
        Self { bar, first: Cell::new(None), has_warned: Cell::new(false) }
    }

    /// Takes the share that is done, from 0 to 1. It suits the libraries' callbacks, and never cancels.
    pub(crate) fn show(&self, share: f32) -> ControlFlow<()> {
        self.bar.set_position((share * STEPS as f32) as u64);
        if share > 0.0 && !self.has_warned.get() {
            let (started, first_share) = self.first.get().unwrap_or((Instant::now(), share));
            self.first.set(Some((started, first_share)));
            if let Some(warning) = forecast(started.elapsed(), first_share, share) {
                self.has_warned.set(true);
                self.bar.suspend(|| say(warning));
            }
        }
        ControlFlow::Continue(())
    }
}

/// A warning, if the rest will take long at the rate that has led from one share to another.
fn forecast(taken: Duration, from: f32, to: f32) -> Option<String> {
    let left = Duration::try_from_secs_f32(taken.as_secs_f32() * (1.0 - to) / (to - from)).ok()?;
    (taken >= LEAST_TIMED && left > LONG)
        .then(|| format!("warning: at this rate it will take about {}", HumanDuration(left)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_work_that_has_been_timed_is_warned_of() {
        let after = |seconds, share| forecast(Duration::from_secs(seconds), 0.0, share);
        assert_eq!(after(18, 0.001).unwrap(), "warning: at this rate it will take about 5 hours");
        assert_eq!([after(18, 0.01), after(1, 0.00001), after(18, 0.0)], [None, None, None]);
    }
}
