//! The sheet of settings, the queue of files to make, and the commands that change them.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use lifeform_films::Motion;
use lifeform_horn::Scene;
use lifeform_methods::Look;
use lifeform_picture::Size;

use super::work::{Made, Work};
use super::{Canvas, Kind, Place, Settings};
use crate::Options;
use crate::studio::Specimen;

#[derive(Default)]
pub(crate) struct Saving {
    /// What the user is choosing settings for.
    pub(crate) sheet: Option<(Kind, Sitter)>,
    pub(crate) settings: Settings,
    /// Files are made one at a time, in this order.
    pub(crate) queue: VecDeque<Errand>,
    /// The last solid's file and measures, until they are put away.
    pub(crate) report: Option<(String, String)>,
    /// The shape of the view that a picture was last saved from.
    shape: Option<Size>,
    questions: Vec<Order>,
    count: u64,
}

/// A form, as it was seen when the sheet was opened.
#[derive(Clone)]
pub(crate) struct Sitter {
    pub(crate) specimen: Arc<Specimen>,
    pub(crate) scene: Scene,
    /// The shape of the enlarged view, if it was seen there.
    pub(crate) shape: Option<Size>,
    pub(crate) look: Arc<Look>,
    pub(crate) options: Arc<Options>,
    /// The scripts that it descends from, the youngest first.
    pub(crate) ancestors: Vec<Arc<str>>,
    /// A name for its files.
    pub(crate) stem: String,
}

/// Everything about a file but its place.
pub(crate) struct Order {
    pub(super) kind: Kind,
    pub(super) sitter: Sitter,
    pub(super) settings: Settings,
}

pub(crate) struct Errand {
    pub(crate) number: u64,
    pub(crate) label: String,
    pub(crate) share: f32,
    pub(crate) time_left: Option<Duration>,
    is_cancelled: Arc<AtomicBool>,
    /// It is here until it has started.
    work: Option<Work>,
}

pub(crate) enum Command {
    Open(Kind, Box<Sitter>),
    Change(Settings),
    /// Accepts the sheet, and asks where the file should go.
    Confirm,
    CloseSheet,
    Placed(Box<Order>, Place),
    /// Takes an errand's number.
    Cancel(u64),
    CancelAll,
    CloseReport,
    /// The first errand's share done, and time left.
    Progress(f32, Option<Duration>),
    /// The first errand is over. It made nothing if it was cancelled.
    Finished(Result<Option<Made>, String>),
}

impl Saving {
    /// Gives what the user should be told: a notice, or a warning.
    pub(crate) fn apply(&mut self, command: Command) -> Option<Result<String, String>> {
        match command {
            Command::Open(kind, sitter) => self.open(kind, *sitter),
            Command::Change(mut settings) => {
                settings.reconcile(&self.settings);
                self.settings = settings;
            }
            Command::Confirm => {
                let (kind, sitter) = self.sheet.take()?;
                self.questions.push(Order { kind, sitter, settings: self.settings.clone() });
            }
            Command::CloseSheet => self.sheet = None,
            Command::Placed(order, place) => self.join_queue(*order, place),
            Command::Cancel(number) => self.cancel(|errand| errand.number == number),
            Command::CancelAll => self.cancel(|_| true),
            Command::CloseReport => self.report = None,
            Command::Progress(share, time_left) => {
                let errand = self.queue.front_mut()?;
                (errand.share, errand.time_left) = (share, time_left);
            }
            Command::Finished(outcome) => return self.finish(outcome),
        }
        None
    }

    /// The files whose places must be asked for. Each comes back as [`Command::Placed`], or not at all.
    pub(crate) fn take_questions(&mut self) -> Vec<Order> {
        std::mem::take(&mut self.questions)
    }

    /// The file to start making now. Its outcome must come back through [`Self::apply`].
    pub(crate) fn take_work(&mut self) -> Option<Work> {
        self.queue.front_mut()?.work.take()
    }

    fn open(&mut self, kind: Kind, sitter: Sitter) {
        let Settings { picture, film, .. } = &mut self.settings;
        // A size that was typed is kept for as long as the view keeps its shape.
        if kind == Kind::Picture && std::mem::replace(&mut self.shape, sitter.shape) != sitter.shape {
            let shape = sitter.shape.unwrap_or(Settings::default().picture.size);
            picture.size = Canvas::sized(shape, picture.size.width().max(picture.size.height()));
        }
        if sitter.ancestors.is_empty() && film.motion == Motion::MorphOnce {
            film.motion = Motion::Turntable;
        }
        (self.sheet, self.report) = (Some((kind, sitter)), None);
    }

    fn join_queue(&mut self, order: Order, place: Place) {
        let (Place::Agreed(path) | Place::Beside(path)) = &place;
        let verb = match order.kind {
            Kind::Picture => "Painting",
            Kind::Model => "Exporting",
            Kind::Film => "Recording",
        };
        let label = format!("{verb} {}", path.file_name().unwrap_or_default().display());
        let is_cancelled = Arc::<AtomicBool>::default();
        let work = Some(Work { order, place, is_cancelled: Arc::clone(&is_cancelled) });
        self.count += 1;
        self.queue.push_back(Errand {
            number: self.count,
            label,
            share: 0.0,
            time_left: None,
            is_cancelled,
            work,
        });
    }

    /// An errand that has started stays until it has tidied up.
    fn cancel(&mut self, is_meant: impl Fn(&Errand) -> bool) {
        self.queue.retain(|errand| {
            errand.is_cancelled.fetch_or(is_meant(errand), Ordering::Relaxed);
            errand.has_started() || !errand.is_cancelled()
        });
    }

    fn finish(&mut self, outcome: Result<Option<Made>, String>) -> Option<Result<String, String>> {
        self.queue.pop_front();
        Some(match outcome {
            Ok(Some(Made { path, remark, report })) => {
                if let Some(report) = report {
                    self.report = Some((path.file_name().unwrap_or_default().display().to_string(), report));
                }
                Ok(format!("Saved as {}{remark}", path.display()))
            }
            Ok(None) => Ok("Cancelled. Nothing was saved.".into()),
            Err(error) => Err(format!("not saved: {error}")),
        })
    }
}

impl Order {
    /// Waits for the desktop's dialog.
    pub(crate) fn ask(self, spare: PathBuf) -> Option<Command> {
        let place = Place::ask(&self.sitter.stem, self.settings.extension(self.kind), &spare)?;
        Some(Command::Placed(Box::new(self), place))
    }
}

impl Errand {
    pub(crate) fn has_started(&self) -> bool {
        self.work.is_none()
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}
