//! The pictures of forms in the grid, the tree and the gallery.
//!
//! In each frame the panels say what they want, and are given the best that there is so far. One
//! thread then draws whatever matters most: new forms, thumbnails, the next step of the turn, and
//! last the fine pictures of forms at rest.

mod easel;
mod subject;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{ColorImage, Context, Rect, TextureHandle, TextureOptions};
use lifeform_history::Id;
use lifeform_horn::Camera;
use lifeform_methods::Look;
use lifeform_picture::{Picture, Size};

use crate::Options;
use crate::worker::Worker;
pub(crate) use easel::{Easel, Quality};
pub(crate) use subject::Subject;

const DEGREES_A_SECOND: f64 = 9.0;
const SHORTEST_TURN_STEP: Duration = Duration::from_millis(16);
/// A fine picture is slow, so it waits until nothing has changed for this long.
const REST: Duration = Duration::from_millis(300);
const THUMBNAILS_AT_ONCE: usize = 3;
/// Past this, pictures that are out of sight are forgotten.
const MOST_KEPT: usize = 600;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    Cell(usize),
    Enlarged,
    Node(Id),
    Gallery(&'static str),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Want {
    pub(crate) subject: Subject,
    pub(crate) size: Size,
    /// With none, a cell's form turns and a thumbnail has its own camera.
    pub(crate) camera: Option<Camera>,
}

pub(crate) struct Pictures {
    painter: Worker<Batch, Vec<Painted<ColorImage>>>,
    shown: HashMap<Slot, Painted<TextureHandle>>,
    wanted: Vec<(Slot, Want)>,
    wanted_before: Vec<(Slot, Want)>,
    look: Arc<Look>,
    is_painting: bool,
    angle: f64,
    /// When the last step of the turn was sent, and when the next may be.
    turned: Instant,
    next_turn: Instant,
    changed: Instant,
}

type Batch = (Vec<Job>, Arc<Options>);

struct Job {
    slot: Slot,
    want: Want,
    look: Arc<Look>,
    angle: f64,
    quality: Quality,
}

struct Painted<Image> {
    job: Job,
    image: Result<Image, String>,
    is_heavy: bool,
}

impl Pictures {
    pub(crate) fn new(context: &Context) -> Self {
        let mut easel = Easel::default();
        let painter = Worker::spawn(context, move |(jobs, options): Batch| {
            let paint = |job: Job| {
                let scene = job.want.subject.scene(job.camera(), &options);
                let picture =
                    scene.clone().and_then(|scene| easel.draw(&scene, &job.look, job.want.size, job.quality));
                let is_heavy = scene.is_ok_and(|scene| easel.is_too_heavy_to_turn(&scene));
                Painted { job, image: picture.map(|picture| image(&picture)), is_heavy }
            };
            jobs.into_iter().map(paint).collect()
        });
        let now = Instant::now();
        Self {
            painter,
            shown: HashMap::new(),
            wanted: Vec::new(),
            wanted_before: Vec::new(),
            look: Arc::default(),
            is_painting: false,
            angle: 0.0,
            turned: now,
            next_turn: now,
            changed: now,
        }
    }

    /// Asks for a picture, and says whether the slot holds it, in any look.
    pub(crate) fn want(&mut self, slot: Slot, want: Want) -> bool {
        let is_ready = self.holds_in_any_look(slot, &want);
        self.wanted.push((slot, want));
        is_ready
    }

    /// Whether the slot's picture has the look that is in use.
    pub(crate) fn has_look(&self, slot: Slot) -> bool {
        self.shown.get(&slot).is_some_and(|shown| Arc::ptr_eq(&shown.job.look, &self.look))
    }

    /// The slot's last picture, or the reason it has none.
    pub(crate) fn get(&self, slot: Slot) -> Option<&Result<TextureHandle, String>> {
        self.shown.get(&slot).map(|shown| &shown.image)
    }

    pub(crate) fn begin_frame(&mut self, context: &Context, look: &Arc<Look>) {
        if !Arc::ptr_eq(look, &self.look) {
            (self.look, self.changed) = (Arc::clone(look), Instant::now());
        }
        for painted in self.painter.finished() {
            self.is_painting = false;
            // Idling for half as long as a step took leaves time for everything else.
            if painted.iter().any(|painted| painted.job.quality == Quality::Quick) {
                let pause = (self.turned.elapsed() / 2).min(REST);
                self.next_turn = (Instant::now() + pause).max(self.turned + SHORTEST_TURN_STEP);
            }
            for Painted { job, image, is_heavy } in painted {
                let image = image.map(|image| context.load_texture("form", image, TextureOptions::LINEAR));
                self.shown.insert(job.slot, Painted { job, image, is_heavy });
            }
        }
    }

    pub(crate) fn end_frame(&mut self, context: &Context, is_turning: bool, options: &Arc<Options>) {
        if self.wanted != self.wanted_before {
            self.changed = Instant::now();
        }
        if !self.is_painting {
            let jobs = self.choose_jobs(context, is_turning);
            self.is_painting = !jobs.is_empty();
            if self.is_painting {
                self.painter.send((jobs, Arc::clone(options)));
            }
        }
        if self.shown.len() > MOST_KEPT {
            self.shown.retain(|slot, _| self.wanted.iter().any(|(wanted, _)| wanted == slot));
        }
        self.wanted_before = std::mem::take(&mut self.wanted);
    }

    fn choose_jobs(&mut self, context: &Context, is_turning: bool) -> Vec<Job> {
        let now = Instant::now();
        let is_cell = |slot: Slot| matches!(slot, Slot::Cell(_));
        let fresh = self.jobs(Quality::Quick, |slot, want| is_cell(slot) && !self.holds(slot, want));
        if !fresh.is_empty() {
            self.turned = now;
            return fresh;
        }
        let is_thumbnail = |want: &Want| matches!(want.subject, Subject::Script(_));
        let mut thumbnails =
            self.jobs(Quality::Thumbnail, |slot, want| is_thumbnail(want) && !self.holds(slot, want));
        // Thumbnails that lack only the look wait for a rest, so that they do not slow a slider.
        if !is_due(context, &thumbnails, self.changed + REST) {
            thumbnails.retain(|job| !self.holds_in_any_look(job.slot, &job.want));
        }
        if !thumbnails.is_empty() {
            thumbnails.truncate(THUMBNAILS_AT_ONCE);
            return thumbnails;
        }
        let turns =
            |slot| is_turning && is_cell(slot) && self.shown.get(&slot).is_some_and(|shown| !shown.is_heavy);
        let is_fine = |slot| self.shown.get(&slot).is_some_and(|shown| shown.job.quality == Quality::Fine);
        let mut fine = self.jobs(Quality::Fine, |slot, want| {
            !(is_thumbnail(want) || turns(slot) || is_fine(slot) && self.holds(slot, want))
        });
        fine.truncate(1);
        if is_due(context, &fine, self.changed + REST) {
            return fine;
        }
        let mut steps = self.jobs(Quality::Quick, |slot, _| turns(slot));
        if !is_due(context, &steps, self.next_turn) {
            return Vec::new();
        }
        self.angle += DEGREES_A_SECOND * self.turned.elapsed().min(2 * REST).as_secs_f64();
        self.turned = now;
        steps.iter_mut().for_each(|step| step.angle = self.angle);
        steps
    }

    fn jobs(&self, quality: Quality, is_needed: impl Fn(Slot, &Want) -> bool) -> Vec<Job> {
        let needed = self.wanted.iter().filter(|(slot, want)| is_needed(*slot, want));
        needed
            .map(|(slot, want)| Job {
                slot: *slot,
                want: want.clone(),
                look: Arc::clone(&self.look),
                angle: self.angle,
                quality,
            })
            .collect()
    }

    fn holds(&self, slot: Slot, want: &Want) -> bool {
        self.has_look(slot) && self.holds_in_any_look(slot, want)
    }

    fn holds_in_any_look(&self, slot: Slot, want: &Want) -> bool {
        self.shown.get(&slot).is_some_and(|shown| shown.job.want == *want)
    }
}

impl Job {
    fn camera(&self) -> Option<Camera> {
        let Want { subject: Subject::Grown { specimen, .. }, size, camera } = &self.want else { return None };
        let aspect = f64::from(size.width()) / f64::from(size.height());
        Some(camera.unwrap_or_else(|| specimen.turntable(self.angle, aspect)))
    }
}

/// Whether there are jobs whose time has come. If it is still to come, the window is woken then.
fn is_due(context: &Context, jobs: &[Job], time: Instant) -> bool {
    let wait = time.saturating_duration_since(Instant::now());
    if !jobs.is_empty() && !wait.is_zero() {
        context.request_repaint_after(wait);
    }
    !jobs.is_empty() && wait.is_zero()
}

/// The size in pixels of a rectangle of the interface.
pub(crate) fn size_of(context: &Context, area: Rect) -> Size {
    let pixels = (area.size() * context.pixels_per_point()).round();
    Size::clamped(pixels.x as u32, pixels.y as u32)
}

pub(crate) fn image(picture: &Picture) -> ColorImage {
    let size = [picture.size().width(), picture.size().height()].map(|side| side as usize);
    ColorImage::from_rgba_premultiplied(size, picture.pixels().as_flattened())
}
