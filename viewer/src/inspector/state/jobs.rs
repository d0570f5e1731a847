//! Which pictures the two paths draw next, and which of them are kept.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lifeform_horn::Scene;
use lifeform_packets::DrawOptions;
use lifeform_picture::{Agreement, Size};

use super::{Comparison, Drawn, Inspector, Mode, Path, Rough};

/// Above this many vertices, a path that is not on show is not drawn just for its figures.
const MOST_HIDDEN_VERTICES: u64 = 5_000_000;

/// Names one picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shot {
    pub(crate) path: Path,
    pub(crate) revision: u64,
    size: Size,
    pub(crate) weight: Weight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weight {
    Light,
    /// A stand-in for a heavy form.
    Rough(Rough),
    /// All of a heavy form. Nothing waits for it.
    Heavy,
}

pub(crate) struct Job {
    pub(crate) shot: Shot,
    pub(crate) scene: Scene,
    pub(crate) options: DrawOptions,
    pub(crate) is_cancelled: Arc<AtomicBool>,
}

#[derive(Default)]
pub(super) struct Lane {
    pub(super) is_busy: bool,
    /// The heavy picture that is being drawn, and the way to cancel it.
    pub(super) heavy: Option<(Shot, Arc<AtomicBool>)>,
    pub(super) last: Option<(Shot, Result<Drawn, String>)>,
}

impl Inspector {
    /// The pictures to start drawing now. Each must come back as a [`Command::Drawn`]. Those that are
    /// not on show are drawn only if their figures are wanted.
    pub(crate) fn take_jobs(&mut self, is_at_rest: bool, wants_figures: bool) -> Vec<Job> {
        // Waiting for every path on show keeps their pictures in step.
        if self.is_drawing() {
            return Vec::new();
        }
        let next = |&path: &Path| {
            let whole = self.shot(path);
            let rough = self.rough.map(|rough| Shot { weight: Weight::Rough(rough), ..whole });
            let rough = rough.filter(|&rough| !self.has(rough) && !self.has(whole));
            rough
                .or(Some(whole).filter(|_| is_at_rest || self.rough.is_none()))
                .filter(|&shot| self.needs(shot))
        };
        let mut shots: Vec<Shot> = self.shown().iter().filter_map(next).collect();
        if shots.is_empty() && wants_figures && self.has_hidden_figures() {
            // One at a time, or each would spoil the other's timing.
            let is_free = self.lanes.iter().all(|lane| lane.heavy.is_none());
            let all = [Path::Wgpu, Path::Console].map(|path| self.shot(path));
            shots.extend(all.into_iter().find(|&shot| is_free && self.needs(shot)));
        }
        let start = |shot: Shot| {
            let job = self.job_for(shot)?;
            let lane = &mut self.lanes[shot.path as usize];
            match shot.weight {
                Weight::Heavy => lane.heavy = Some((shot, Arc::clone(&job.is_cancelled))),
                _ => lane.is_busy = true,
            }
            Some(job)
        };
        shots.into_iter().filter_map(start).collect()
    }

    /// Cancels the heavy pictures that are out of date, or neither on show nor wanted for their figures.
    pub(crate) fn cancel_stale(&self, is_on_show: bool, wants_figures: bool) {
        for (shot, is_cancelled) in self.lanes.iter().filter_map(|lane| lane.heavy.as_ref()) {
            let is_wanted = self.shown().contains(&shot.path) || wants_figures && self.has_hidden_figures();
            is_cancelled
                .fetch_or(!is_on_show || !is_wanted || *shot != self.shot(shot.path), Ordering::Relaxed);
        }
    }

    /// The paths whose own pictures are on show.
    pub(crate) fn shown(&self) -> &'static [Path] {
        if self.is_painted() { &[] } else { self.mode.paths() }
    }

    /// What a path would draw now, with every rib.
    pub(crate) fn job(&self, path: Path) -> Option<Job> {
        self.job_for(self.shot(path))
    }

    fn has_hidden_figures(&self) -> bool {
        self.census.vertices <= MOST_HIDDEN_VERTICES
    }

    fn job_for(&self, shot: Shot) -> Option<Job> {
        let mut options = self.console.clone();
        options.size = shot.size;
        Some(Job { shot, scene: self.scene.clone()?, options, is_cancelled: Arc::default() })
    }

    fn has(&self, shot: Shot) -> bool {
        self.lanes[shot.path as usize].last.as_ref().is_some_and(|(last, _)| *last == shot)
    }

    /// Whether a picture is missing, and its thread is free.
    fn needs(&self, shot: Shot) -> bool {
        let lane = &self.lanes[shot.path as usize];
        !(self.has(shot) || lane.is_busy || shot.weight == Weight::Heavy && lane.heavy.is_some())
    }

    fn shot(&self, path: Path) -> Shot {
        let fills_canvas = path == Path::Wgpu && self.mode == Mode::Wgpu;
        Shot {
            path,
            revision: self.revision,
            size: if fills_canvas { self.canvas } else { self.console.size },
            weight: if self.rough.is_some() { Weight::Heavy } else { Weight::Light },
        }
    }

    pub(super) fn receive(&mut self, shot: Shot, outcome: Result<Drawn, String>) {
        let is_current = shot == self.shot(shot.path);
        let lane = &mut self.lanes[shot.path as usize];
        match lane.heavy.take_if(|(heavy, _)| *heavy == shot) {
            // Rough pictures of later views may have been shown meanwhile.
            Some((_, is_cancelled))
                if !is_current || outcome.is_err() && is_cancelled.load(Ordering::Relaxed) =>
            {
                return;
            }
            Some(_) => {}
            None => lane.is_busy = false,
        }
        lane.last = Some((shot, outcome));

        let [Some((first_shot, Ok(first))), Some((second_shot, Ok(second)))] =
            self.lanes.each_ref().map(|lane| &lane.last)
        else {
            self.comparison = None;
            return;
        };
        let is_same_view = *first_shot == Shot { path: first_shot.path, ..*second_shot };
        if let Some(scene) = self.scene.as_ref().filter(|_| is_same_view) {
            self.comparison = Some(Comparison {
                difference: Arc::new(lifeform_picture::difference(&first.picture, &second.picture)),
                agreement: Agreement::between(&first.picture, &second.picture, scene.background),
            });
        }
    }
}
