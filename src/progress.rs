//! A progress bar on standard error. It shows only on a terminal.

use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const STEPS: u64 = 10_000;

/// It is wiped away when it is dropped.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    /// `doing` is a word such as "Drawing".
    pub(crate) fn new(doing: &'static str) -> Self {
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {percent:>3}%, {eta} left");
        let bar = ProgressBar::new(STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self(bar.with_prefix(doing).with_finish(ProgressFinish::AndClear))
    }

    /// Takes the share that is done, from 0 to 1. It suits the libraries' callbacks, and never cancels.
    pub(crate) fn show(&self, share: f32) -> ControlFlow<()> {
        self.0.set_position((share * STEPS as f32) as u64);
        ControlFlow::Continue(())
    }
}
