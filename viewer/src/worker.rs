//! A thread that takes slow work away from the window.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

/// Does jobs in order, and wakes the window after each. It stops when it is dropped.
pub(crate) struct Worker<Job, Outcome> {
    jobs: Sender<Job>,
    outcomes: Receiver<Outcome>,
}

impl<Job: Send + 'static, Outcome: Send + 'static> Worker<Job, Outcome> {
    pub(crate) fn spawn(
        context: &egui::Context,
        mut work: impl FnMut(Job) -> Outcome + Send + 'static,
    ) -> Self {
        let (jobs, queue) = mpsc::channel();
        let (finished, outcomes) = mpsc::channel();
        let context = context.clone();
        thread::spawn(move || {
            for job in queue {
                if finished.send(work(job)).is_err() {
                    break;
                }
                context.request_repaint();
            }
        });
        Self { jobs, outcomes }
    }

    pub(crate) fn send(&self, job: Job) {
        // The thread lives as long as `self`, so there is always a receiver.
        self.jobs.send(job).ok();
    }

    pub(crate) fn finished(&self) -> impl Iterator<Item = Outcome> {
        self.outcomes.try_iter()
    }

    /// Waits for the jobs that have been sent.
    pub(crate) fn finish(self) {
        drop(self.jobs);
        self.outcomes.iter().for_each(drop);
    }
}
