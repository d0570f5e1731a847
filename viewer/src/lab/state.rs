//! What the workbench holds, the commands that change it, and the work that it wants done.

use std::ops::Range;
use std::sync::Arc;

use lifeform_packets::{DrawError, DrawOptions, Pick};
use lifeform_vu::Cycles;
use lifeform_workbench::{Catch, Debugger, Recorder, Timeline};

use crate::inspector::Job;
use crate::studio::Specimen;

/// A command runs on the window's thread, so it must pause soon.
const COMMAND_CYCLES: Cycles = Cycles(200_000);
const NARROWEST_VIEW: f64 = 16.0;
/// The cycles on show round a picked rib's start.
const PICKED_VIEW: Range<f64> = -3000.0..7000.0;
const MOST_LOG_LINES: usize = 500;

#[derive(Default)]
pub(crate) struct Lab {
    pub(crate) is_open: bool,
    pub(crate) timeline: Option<Result<Arc<Timeline>, String>>,
    /// The cycles on show.
    pub(crate) view: Range<f64>,
    /// What came of the last click.
    pub(crate) picked: Option<Result<Picked, String>>,
    /// The picture that the timeline is of, or is being made for.
    revision: Option<u64>,
    is_recording: bool,
    /// The latest click, until its work starts.
    pixel: Option<[u16; 2]>,
    is_picking: bool,
    /// The last pixel that was picked, and how its frame was drawn.
    last_pick: Option<([u16; 2], DrawOptions)>,
}

pub(crate) struct Picked {
    pub(crate) description: String,
    pub(crate) started: Cycles,
    pub(crate) debugger: Debugger,
    /// The commands given, and what they printed.
    pub(crate) log: Vec<String>,
}

/// The frame on show.
pub(crate) struct Subject {
    pub(crate) job: Job,
    pub(crate) specimen: Arc<Specimen>,
}

pub(crate) enum Command {
    /// Asks what drew a pixel of the PS2 picture.
    Pick([u16; 2]),
    /// A line for the debugger.
    Debug(String),
    /// Narrows the view by a factor, about a place from 0 at its left to 1 at its right.
    Zoom {
        factor: f64,
        about: f64,
    },
    /// Moves the view later, by a share of its width.
    Pan(f64),
    Recorded(Result<Arc<Timeline>, String>),
    Picked(Result<Box<Picked>, String>),
}

pub(crate) type Task = Box<dyn FnOnce() -> Command + Send>;

impl Lab {
    pub(crate) fn apply(&mut self, command: Command) {
        let Range { start, end } = self.view;
        let width = end - start;
        match command {
            Command::Pick(pixel) => (self.pixel, self.is_open) = (Some(pixel), true),
            Command::Debug(line) => self.debug(&line),
            Command::Zoom { factor, about } => {
                let narrowed = (width / factor).max(NARROWEST_VIEW);
                self.look_at(start + (width - narrowed) * about, narrowed);
            }
            Command::Pan(share) => self.look_at(start + share * width, width),
            Command::Recorded(timeline) => {
                // A view of the whole frame stays one, however long the new frame is.
                let is_whole = matches!(&self.timeline, Some(Ok(old)) if width >= old.length().0 as f64);
                (self.timeline, self.is_recording) = (Some(timeline), false);
                self.look_at(start, if width > 0.0 && !is_whole { width } else { f64::MAX });
            }
            Command::Picked(picked) => {
                if let Ok(picked) = &picked {
                    self.look_at(
                        picked.started.0 as f64 + PICKED_VIEW.start,
                        PICKED_VIEW.end - PICKED_VIEW.start,
                    );
                }
                (self.picked, self.is_picking) = (Some(picked.map(|picked| *picked)), false);
            }
        }
    }

    /// The work to start now. Each outcome must come back through [`Self::apply`].
    pub(crate) fn take_tasks(&mut self, subject: impl Fn() -> Option<Subject>) -> Vec<Task> {
        let mut tasks: Vec<Task> = Vec::new();
        if self.is_open
            && !self.is_recording
            && let Some(Subject { job, .. }) = subject()
            && self.revision.replace(job.shot.revision) != Some(job.shot.revision)
        {
            self.is_recording = true;
            tasks.push(Box::new(move || Command::Recorded(record(&job).map_err(|error| error.to_string()))));
        }
        // The debugger must not go on showing code that the frame no longer runs.
        if self.is_open
            && !self.is_busy()
            && let Some((pixel, options)) = &self.last_pick
            && subject().is_some_and(|subject| !runs_the_same_code(options, &subject.job.options))
        {
            self.pixel.get_or_insert(*pixel);
        }
        if let Some(pixel) = self.pixel.take_if(|_| !self.is_picking)
            && let Some(subject) = subject()
        {
            (self.is_picking, self.last_pick) = (true, Some((pixel, subject.job.options.clone())));
            tasks.push(Box::new(move || Command::Picked(pick(&subject, pixel))));
        }
        tasks
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.is_recording || self.is_picking
    }

    fn debug(&mut self, line: &str) {
        let Some(Ok(picked)) = &mut self.picked else { return };
        let printed = picked.debugger.execute(line).unwrap_or_else(|error| format!("error: {error}"));
        picked.log.push(format!("> {line}"));
        picked.log.extend(printed.lines().map(str::to_owned));
        picked.log.drain(..picked.log.len().saturating_sub(MOST_LOG_LINES));
    }

    /// Keeps the view inside the frame, once its length is known.
    fn look_at(&mut self, start: f64, width: f64) {
        let length = match &self.timeline {
            Some(Ok(timeline)) => (timeline.length().0 as f64).max(NARROWEST_VIEW),
            _ if width < f64::MAX => f64::MAX,
            _ => 0.0,
        };
        let width = width.min(length);
        let start = start.clamp(0.0, length - width);
        self.view = start..start + width;
    }
}

fn runs_the_same_code(first: &DrawOptions, second: &DrawOptions) -> bool {
    (first.program, first.dataflow) == (second.program, second.dataflow)
        && Arc::ptr_eq(first.look.method(), second.look.method())
}

fn record(job: &Job) -> Result<Arc<Timeline>, DrawError> {
    let mut recorder = Recorder::default();
    lifeform_packets::observe(&job.scene, &job.options, &mut recorder)?;
    Ok(Arc::new(recorder.finish()))
}

fn pick(subject: &Subject, [x, y]: [u16; 2]) -> Result<Box<Picked>, String> {
    let Job { scene, options, .. } = &subject.job;
    let failed = |error: DrawError| error.to_string();
    let found = lifeform_packets::pick(scene, options, [x, y]).map_err(failed)?;
    let pick = found.ok_or(format!("Pixel {x},{y} is the background."))?;
    let mut catch = Catch::new(pick.call);
    lifeform_packets::observe(scene, options, &mut catch).map_err(failed)?;
    let caught = catch.finish().map_err(|error| error.to_string())?;
    let mut debugger = Debugger::new(caught.vu, lifeform_packets::microprogram(options).map_err(failed)?);
    debugger.set_limit(COMMAND_CYCLES);
    let Pick { rib, call, kick, packet, .. } = pick;
    let description = format!(
        "Pixel {x},{y}: rib {rib}, of {}. Kick {kick} from [{}], by call {call}, whose MSCAL is at {}.",
        origin(subject, rib),
        packet.get(),
        caught.code,
    );
    Ok(Box::new(Picked { description, started: caught.at, debugger, log: Vec::new() }))
}

/// The definition that placed a rib, and its line.
fn origin(subject: &Subject, rib: usize) -> String {
    let genome = &subject.specimen.genome;
    let part = subject.job.scene.form.ribs()[rib].part as usize;
    genome.definitions().get(part).map_or("an included part".into(), |definition| {
        let line = 1 + genome.text()[..definition.span.start].matches('\n').count();
        format!("`{}` on line {line}", &genome.text()[definition.name.span.range()])
    })
}
