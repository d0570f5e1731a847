//! The pictures of forms in the grid, the enlarged view, the tree and the gallery.
//!
//! In each frame the panels say what they want, and are given the best that there is so far. One
//! thread sketches new forms, thumbnails and each step of the turn. Another refines the pictures of
//! forms at rest, so that a sketch never waits for a slow sample.

mod easel;
mod effort;
mod schedule;
mod subject;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use egui::{ColorImage, Context, Rect, TextureHandle, TextureOptions};
use lifeform_history::Id;
use lifeform_horn::{Camera, Detail};
use lifeform_methods::{Look, Method};
use lifeform_picture::{Picture, Size};

use crate::studio::MIDDLE;
use crate::worker::Worker;
use crate::{Arrival, Options};
use easel::{Easel, Failure};
pub(crate) use easel::{draw_on_console, open_renderer, sample_of, scaled};
use effort::{Purpose, Stage};
use schedule::Turn;
pub(crate) use subject::Subject;

/// Past this, pictures that are out of sight are forgotten.
const MOST_KEPT: usize = 600;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    Cell(usize),
    Enlarged,
    /// The form that is about to be saved.
    Preview,
    Node(Id),
    Gallery(&'static str),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Want {
    pub(crate) subject: Subject,
    pub(crate) size: Size,
    /// With none, a cell's form turns and a thumbnail has its own camera.
    pub(crate) camera: Option<Camera>,
    pub(crate) lights_held_at: Option<[f64; 2]>,
    /// With none, it suits the picture.
    pub(crate) detail: Option<Detail>,
}

pub(crate) struct Pictures {
    sketcher: Painter,
    sketching: Vec<Job>,
    refiner: Painter,
    refining: Option<Job>,
    shown: HashMap<Slot, Painted<TextureHandle>>,
    /// What the panels have asked for so far in this frame.
    asked: Vec<(Slot, Want)>,
    /// All that they asked for in the last.
    wanted: Vec<(Slot, Want)>,
    look: Arc<Look>,
    turn: Turn,
    changed: Instant,
    /// Set by the first picture that finds none.
    has_no_adapter: Arc<AtomicBool>,
    /// A method that the adapter has just refused, and why.
    pub(crate) refusal: Option<(Arc<Method>, String)>,
    /// The pictures that are new in this frame.
    pub(crate) arrivals: Vec<Arrival>,
}

type Painter = Worker<(Vec<Job>, Arc<Options>), Vec<Painted<ColorImage>>>;

#[derive(Clone)]
struct Job {
    slot: Slot,
    want: Want,
    look: Arc<Look>,
    angle: f64,
    stage: Stage,
    asked: Instant,
    is_cancelled: Arc<AtomicBool>,
}

struct Painted<Image> {
    job: Job,
    image: Result<Image, Failure>,
    /// How the picture can be bettered.
    next: Option<Stage>,
    /// Whether a sketch leaves out so many ribs that the form had better stand still.
    is_heavy: bool,
}

impl Pictures {
    pub(crate) fn new(context: &Context) -> Self {
        let has_no_adapter = Arc::<AtomicBool>::default();
        let painter = || -> Painter {
            let (mut easel, has_no_adapter) = (Easel::default(), Arc::clone(&has_no_adapter));
            Worker::spawn(context, move |(jobs, options): (Vec<Job>, Arc<Options>)| {
                let painted = jobs.into_iter().filter_map(|job| easel.paint(job, &options));
                let images = painted.map(|painted| painted.map(|picture| image(&picture))).collect();
                has_no_adapter.fetch_or(easel.has_no_adapter(), Ordering::Relaxed);
                images
            })
        };
        Self {
            sketcher: painter(),
            sketching: Vec::new(),
            refiner: painter(),
            refining: None,
            shown: HashMap::new(),
            asked: Vec::new(),
            wanted: Vec::new(),
            look: Arc::default(),
            turn: Turn::default(),
            changed: Instant::now(),
            has_no_adapter,
            refusal: None,
            arrivals: Vec::new(),
        }
    }

    pub(crate) fn has_no_adapter(&self) -> bool {
        self.has_no_adapter.load(Ordering::Relaxed)
    }

    /// Asks for a picture, and says whether the slot holds it, in any look.
    pub(crate) fn want(&mut self, slot: Slot, want: Want) -> bool {
        let is_ready = self.holds_in_any_look(slot, &want);
        self.asked.push((slot, want));
        is_ready
    }

    /// The slot's last picture, or the reason it has none.
    pub(crate) fn get(&self, slot: Slot) -> Option<&Result<TextureHandle, Failure>> {
        self.shown.get(&slot).map(|shown| &shown.image)
    }

    pub(crate) fn begin_frame(&mut self, context: &Context, look: &Arc<Look>) {
        if !Arc::ptr_eq(look, &self.look) {
            (self.look, self.changed) = (Arc::clone(look), Instant::now());
        }
        let mut arrived = Vec::new();
        for refined in self.refiner.finished() {
            self.refining = None;
            let is_current = |job: &Job| self.shown.get(&job.slot).is_some_and(|it| it.job.has_view_of(job));
            arrived.extend(refined.into_iter().filter(|painted| is_current(&painted.job)));
        }
        for sketches in self.sketcher.finished() {
            self.sketching.clear();
            if sketches.iter().any(|painted| matches!(painted.job.slot, Slot::Cell(_))) {
                self.turn.finish_step();
            }
            arrived.extend(sketches);
        }
        self.arrivals = arrived.iter().filter_map(|painted| painted.job.arrival()).collect();
        for painted in arrived {
            let method = painted.job.look.method();
            // The last good look stays on show, and is about to be asked for again.
            if let Err(Failure::Method(reason)) = &painted.image
                && method.text() != Look::default().method().text()
            {
                self.refusal = Some((Arc::clone(method), reason.clone()));
                continue;
            }
            let painted = painted.map(|image| context.load_texture("form", image, TextureOptions::LINEAR));
            self.shown.insert(painted.job.slot, painted);
        }
    }

    /// Notes a change that no picture here shows, which still means that the window is not at rest.
    pub(crate) fn stir(&mut self) {
        self.changed = Instant::now();
    }

    pub(crate) fn end_frame(&mut self, is_turning: bool) {
        if self.asked != self.wanted {
            self.changed = Instant::now();
        }
        (self.wanted, self.turn.is_on) = (std::mem::take(&mut self.asked), is_turning);
        let is_full = self.shown.len() > MOST_KEPT;
        // These two will next hold another form, and must not flash the last one.
        let is_kept = |slot: Slot| !is_full && !matches!(slot, Slot::Enlarged | Slot::Preview);
        self.shown.retain(|slot, _| is_kept(*slot) || self.wanted.iter().any(|(wanted, _)| wanted == slot));
    }

    fn holds(&self, slot: Slot, want: &Want) -> bool {
        self.has_look(slot) && self.holds_in_any_look(slot, want)
    }

    fn has_look(&self, slot: Slot) -> bool {
        self.shown.get(&slot).is_some_and(|shown| Arc::ptr_eq(&shown.job.look, &self.look))
    }

    fn holds_in_any_look(&self, slot: Slot, want: &Want) -> bool {
        self.shown.get(&slot).is_some_and(|shown| shown.job.want == *want)
    }
}

impl Slot {
    fn purpose(self) -> Purpose {
        match self {
            Self::Enlarged => Purpose::Enlarged,
            Self::Preview => Purpose::Preview,
            Self::Cell(_) => Purpose::Cell,
            Self::Node(_) | Self::Gallery(_) => Purpose::Thumbnail,
        }
    }
}

impl Want {
    pub(crate) fn new(subject: Subject, size: Size) -> Self {
        Self { subject, size, camera: None, lights_held_at: None, detail: None }
    }
}

impl Job {
    fn camera(&self) -> Option<Camera> {
        let Want { subject: Subject::Grown { specimen, .. }, size, camera, .. } = &self.want else {
            return None;
        };
        let aspect = f64::from(size.width()) / f64::from(size.height());
        Some(camera.unwrap_or_else(|| specimen.turntable(self.angle, aspect)))
    }

    fn arrival(&self) -> Option<Arrival> {
        (self.slot.purpose() != Purpose::Thumbnail).then_some(Arrival {
            asked: self.asked,
            is_refinement: matches!(self.stage, Stage::After(_)),
            is_child: matches!(self.slot, Slot::Cell(cell) if cell != MIDDLE),
        })
    }

    fn has_view_of(&self, other: &Self) -> bool {
        self.want == other.want && self.angle == other.angle && Arc::ptr_eq(&self.look, &other.look)
    }
}

impl<Image> Painted<Image> {
    fn map<Other>(self, change: impl FnOnce(Image) -> Other) -> Painted<Other> {
        Painted { job: self.job, image: self.image.map(change), next: self.next, is_heavy: self.is_heavy }
    }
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
