//! Painting the window's pictures, with wgpu or else on the PS2 path.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use lifeform_gpu::{GpuError, PaintOptions, Renderer};
use lifeform_horn::{Detail, Form, Scene};
use lifeform_methods::Look;
use lifeform_picture::{Picture, Size};

use super::effort::{Effort, Machine, Purpose};
use super::{Job, Painted, Subject};
use crate::Options;

const FEWEST_SIDES: u32 = 6;
/// The ribs of a sample grow by up to this factor, to fill the gaps between them.
const MOST_SWELLING: f32 = 3.0;
/// A frame and Z buffer of this size fit the GS's memory.
const LARGEST_CONSOLE_FRAME: [u32; 2] = [800, 608];

/// The renderer keeps its shadows and samples only for the same `Arc` of a form, so the last is kept here.
#[derive(Default)]
pub(super) struct Easel {
    renderer: Option<Renderer>,
    has_no_adapter: bool,
    staged: Option<(Subject, Scene)>,
    /// The staged form, thinned to at most this many ribs.
    thinned: Option<(usize, Arc<Form>)>,
}

/// Why there is no picture.
pub(crate) enum Failure {
    /// The adapter cannot compile the look's method.
    Method(String),
    /// The device has been closed, and another may do better.
    Device(String),
    Other(String),
}

impl Failure {
    pub(crate) fn reason(&self) -> &str {
        let (Self::Method(reason) | Self::Device(reason) | Self::Other(reason)) = self;
        reason
    }
}

impl From<String> for Failure {
    fn from(reason: String) -> Self {
        Self::Other(reason)
    }
}

impl Easel {
    /// Gives nothing if the job is cancelled.
    pub(super) fn paint(&mut self, job: Job, options: &Options) -> Option<Painted<Picture>> {
        let mut outcome = self.try_to_paint(&job, options);
        if matches!(outcome, Err(Failure::Device(_))) {
            outcome = self.try_to_paint(&job, options);
        }
        outcome
            .unwrap_or_else(|failure| Some(Painted { job, image: Err(failure), next: None, is_heavy: true }))
    }

    pub(super) fn has_no_adapter(&self) -> bool {
        self.has_no_adapter
    }

    fn try_to_paint(&mut self, job: &Job, options: &Options) -> Result<Option<Painted<Picture>>, Failure> {
        if job.is_cancelled.load(Ordering::Relaxed) {
            return Ok(None);
        }
        let mut scene = self.stage(&job.want.subject, options)?;
        scene.camera = job.camera().unwrap_or(scene.camera);
        scene.lights.held_at = job.want.lights_held_at;
        let (machine, ribs) = (self.open()?, scene.form.ribs().len());
        let effort = machine.effort(job.slot.purpose(), job.stage, &job.look);
        // A thumbnail is drawn once, so arranging all of a large form for it would not pay.
        if machine == Machine::Console
            || job.want.detail.is_some()
            || job.slot.purpose() == Purpose::Thumbnail
        {
            scene.form = self.thin(scene.form, effort.most_ribs);
        }
        let picture = match &mut self.renderer {
            None => draw_on_console(&scene, &job.look, job.want.size, effort.samples, effort.most_triangles)?,
            Some(renderer) => {
                let go_on = |_| match job.is_cancelled.load(Ordering::Relaxed) {
                    true => ControlFlow::Break(()),
                    false => ControlFlow::Continue(()),
                };
                match renderer.paint(&scene, &paint_options(job, &scene.form, effort), go_on) {
                    Ok(picture) => picture,
                    Err(GpuError::Cancelled) => return Ok(None),
                    Err(error) => {
                        self.renderer = None;
                        return Err(match error {
                            GpuError::MethodRefused { .. } => Failure::Method(error.to_string()),
                            _ => Failure::Device(error.to_string()),
                        });
                    }
                }
            }
        };
        let is_heavy = ribs > 2 * machine.moving_ribs();
        Ok(Some(Painted { job: job.clone(), image: Ok(picture), next: effort.next, is_heavy }))
    }

    fn stage(&mut self, subject: &Subject, options: &Options) -> Result<Scene, String> {
        if let Some((_, scene)) = self.staged.as_ref().filter(|(staged, _)| staged == subject) {
            return Ok(scene.clone());
        }
        let scene = subject.scene(options)?;
        (self.staged, self.thinned) = (Some((subject.clone(), scene.clone())), None);
        Ok(scene)
    }

    fn thin(&mut self, form: Arc<Form>, most_ribs: usize) -> Arc<Form> {
        if form.ribs().len() <= most_ribs {
            return form;
        }
        self.thinned.take_if(|(ribs, _)| *ribs != most_ribs);
        Arc::clone(&self.thinned.get_or_insert_with(|| (most_ribs, sample_of(&form, most_ribs))).1)
    }

    fn open(&mut self) -> Result<Machine, String> {
        if self.renderer.is_none() && !self.has_no_adapter {
            self.renderer = open_renderer()?;
            self.has_no_adapter = self.renderer.is_none();
        }
        Ok(match &self.renderer {
            None => Machine::Console,
            Some(renderer) if renderer.adapter().is_software => Machine::Software,
            Some(_) => Machine::Hardware,
        })
    }
}

/// An even sample of a form's ribs, enlarged so that it keeps something of the form's bulk.
pub(crate) fn sample_of(form: &Arc<Form>, most_ribs: usize) -> Arc<Form> {
    match form.ribs().len() as f32 / most_ribs as f32 {
        ..=1.0 => Arc::clone(form),
        ratio => Arc::new(form.thinned(most_ribs).swollen(ratio.powf(0.25).min(MOST_SWELLING))),
    }
}

/// Gives nothing where there is no adapter.
pub(crate) fn open_renderer() -> Result<Option<Renderer>, String> {
    match Renderer::new() {
        Err(GpuError::NoAdapter) => Ok(None),
        opened => opened.map(Some).map_err(|error| error.to_string()),
    }
}

/// The picture is smaller than `size` if the GS cannot hold that. More than one sample means four,
/// where there is room for them.
pub(crate) fn draw_on_console(
    scene: &Scene,
    look: &Look,
    size: Size,
    samples: u32,
    most_triangles: u64,
) -> Result<Picture, String> {
    let [width, height] = LARGEST_CONSOLE_FRAME.map(f64::from);
    let fit = (width / f64::from(size.width())).min(height / f64::from(size.height()));
    let factor = if samples > 1 && fit >= 2.0 { 2 } else { 1 };
    let mut options = lifeform_packets::DrawOptions::default();
    options.size = scaled(size, f64::from(factor) * fit.min(1.0));
    (options.detail, options.look) = (even_detail(&scene.form, size, most_triangles), look.clone());
    let frame = lifeform_packets::draw(scene, &options).map_err(|error| error.to_string())?;
    Ok(frame.picture.reduced(factor))
}

fn paint_options(job: &Job, form: &Form, effort: Effort) -> PaintOptions {
    let (size, mut options) = (job.want.size, PaintOptions::default());
    options.size = scaled(size, (effort.most_pixels as f64 / size.area() as f64).sqrt().min(effort.scale));
    // Only a picture of one tile can be taken further.
    options.tile = options.size;
    options.look = Look::clone(&job.look);
    (options.samples, options.is_draft) = (Some(effort.samples), effort.is_draft);
    let is_even = !job.look.method().shades_pixels() && form.ribs().len() <= PaintOptions::MOST_RIBS_APART;
    let even = || is_even.then(|| even_detail(form, size, effort.most_triangles));
    options.detail = job.want.detail.or_else(even);
    options
}

fn even_detail(form: &Form, size: Size, most_triangles: u64) -> Detail {
    let around = (size.height() / 7).clamp(16, 48);
    let detail = Detail::within(form, Detail::new(around, around / 2).unwrap_or_default(), most_triangles);
    // With fewer sides a ring no longer looks round, and the form seems to be another.
    Detail::new(detail.around().max(FEWEST_SIDES), detail.across()).unwrap_or(detail)
}

pub(crate) fn scaled(size: Size, factor: f64) -> Size {
    let [width, height] = [size.width(), size.height()].map(|side| (f64::from(side) * factor).round() as u32);
    Size::clamped(width, height)
}
