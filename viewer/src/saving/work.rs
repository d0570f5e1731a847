//! Making one file, away from the window.

use std::cell::Cell;
use std::error::Error;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use lifeform_horn::Scene;

use super::state::Order;
use super::{Command, Kind, Place, Sitter, film, model, picture};

/// Showing progress costs a frame of the window.
const REPORT_INTERVAL: Duration = Duration::from_millis(250);
/// An estimate from less would be wild.
const LEAST_TIMED: Duration = Duration::from_secs(3);

pub(super) type Failure = Box<dyn Error + Send + Sync>;

pub(crate) struct Work {
    pub(super) order: Order,
    pub(super) place: Place,
    pub(super) is_cancelled: Arc<AtomicBool>,
}

pub(crate) struct Made {
    pub(super) path: PathBuf,
    /// Follows the path in the notice.
    pub(super) remark: String,
    /// A solid's measures.
    pub(super) report: Option<String>,
}

/// Passes progress on, and tells the work when to stop.
pub(super) struct Meter<'a> {
    send: &'a dyn Fn(Command),
    is_cancelled: &'a AtomicBool,
    /// The time and the share at the first progress, which leaves out the setting up.
    first: Cell<Option<(Instant, f32)>>,
    sent: Cell<Option<Instant>>,
}

impl Work {
    /// Unless it succeeds, it leaves nothing on the disk.
    pub(crate) fn run(self, send: &dyn Fn(Command)) -> Command {
        let Self { order: Order { kind, sitter, settings }, place, is_cancelled } = &self;
        let meter = Meter { send, is_cancelled, first: Cell::new(None), sent: Cell::new(None) };
        let path = place.path(settings.extension(*kind), |path| match kind {
            Kind::Model => settings.model.format.files(path),
            _ => vec![path.into()],
        });
        let outcome = match kind {
            Kind::Picture => picture::save(sitter, &settings.picture, &path, &meter),
            Kind::Model => model::export(sitter, &settings.model, &path, &meter),
            Kind::Film => film::record(sitter, &settings.film, &path, &meter),
        };
        Command::Finished(match outcome {
            Err(_) if meter.go_on().is_break() => Ok(None),
            outcome => outcome.map(Some).map_err(|error| error.to_string()),
        })
    }
}

impl Meter<'_> {
    pub(super) fn show(&self, share: f32) -> ControlFlow<()> {
        let now = Instant::now();
        let (started, first_share) = self.first.get().unwrap_or((now, share));
        self.first.set(Some((started, first_share)));
        if self.sent.get().is_none_or(|sent| now - sent >= REPORT_INTERVAL) {
            self.sent.set(Some(now));
            let seconds = (now - started).as_secs_f32() * (1.0 - share) / (share - first_share);
            let time_left =
                Duration::try_from_secs_f32(seconds).ok().filter(|_| now - started >= LEAST_TIMED);
            (self.send)(Command::Progress(share, time_left));
        }
        self.go_on()
    }

    pub(super) fn go_on(&self) -> ControlFlow<()> {
        match self.is_cancelled.load(Ordering::Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}

impl Made {
    pub(super) fn at(path: &Path) -> Self {
        Self { path: path.into(), remark: String::new(), report: None }
    }
}

impl Sitter {
    /// The scene with every rib, since a large child in the grid has been thinned.
    pub(super) fn whole_scene(&self) -> Result<Scene, Failure> {
        let mut scene = self.scene.clone();
        scene.form = lifeform_horn::restage(&self.specimen.genome, &self.options.grow, &scene.form)?.form;
        Ok(scene)
    }
}
