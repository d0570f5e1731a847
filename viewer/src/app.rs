//! Joins the state to its threads, its history and its panels.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Instant;

use lifeform_genomes::Script;
use lifeform_history::{Record, Store, Tree};

use crate::inspector::Painters;
use crate::looks;
use crate::saving::Work;
use crate::studio::{Command, Studio};
use crate::ui::StudioView;
use crate::watch::Watcher;
use crate::worker::Worker;
use crate::{Arrival, Options, Pace};

pub(crate) struct App {
    studio: Studio,
    view: StudioView,
    painters: Painters,
    script_watcher: Watcher,
    method_watcher: Watcher,
    scribe: Option<Worker<Vec<Record>, Command>>,
    /// Makes pictures, models and films. It is waited for on closing, so that it can tidy up.
    maker: Option<Worker<Work, ()>>,
    outbox: Sender<Command>,
    inbox: Receiver<Command>,
    /// The pictures that are new in this frame.
    arrivals: Vec<Arrival>,
}

impl App {
    pub(crate) fn new(context: &egui::Context, script: Option<Script>, options: Options) -> Self {
        let (outbox, inbox) = mpsc::channel();
        let store = options.data_folder.as_ref().map(|folder| Store::new(folder.join("history")));
        let (tree, problems) = store.as_ref().map_or((Tree::default(), Vec::new()), Store::load);
        let mut studio = Studio::new(tree, script, options, seed_from_the_clock());
        problems.iter().for_each(|problem| studio.apply(Command::Warn(problem.to_string())));
        if store.is_none() {
            let reason = "history is not being saved: there is no data folder; name one in LIFEFORM_DATA";
            studio.apply(Command::Recorded(Err(reason.into())));
        }
        let scribe = store.map(|mut store| {
            Worker::spawn(context, move |records| {
                Command::Recorded(store.append(records).map_err(|problem| problem.to_string()))
            })
        });
        let watcher = |saved: fn() -> Command| {
            let (saves, window) = (outbox.clone(), context.clone());
            Watcher::spawn(move || {
                // This fails only once the window has closed.
                saves.send(saved()).ok();
                window.request_repaint();
            })
        };
        let (progress, window) = (outbox.clone(), context.clone());
        let maker = Worker::spawn(context, move |work: Work| {
            let send = |command| {
                // This fails only once the window has closed.
                progress.send(Command::Save(command)).ok();
                window.request_repaint();
            };
            send(work.run(&send));
        });
        Self {
            studio,
            view: StudioView::new(context),
            painters: Painters::new(context),
            script_watcher: watcher(|| Command::Saved),
            method_watcher: watcher(|| Command::Look(looks::Command::Saved)),
            scribe,
            maker: Some(maker),
            outbox,
            inbox,
            arrivals: Vec::new(),
        }
    }

    pub(crate) fn title(&self) -> String {
        self.studio.title()
    }

    pub(crate) fn wants_to_close(&self) -> bool {
        self.studio.wants_to_close
    }

    pub(crate) fn finish_frame(&mut self, began: Instant) {
        if let Some(listener) = &self.studio.options.pace {
            let arrivals = std::mem::take(&mut self.arrivals);
            // The listener may have gone.
            listener.send(Pace { began, shown: Instant::now(), arrivals }).ok();
        }
    }

    pub(crate) fn show(&mut self, ui: &mut egui::Ui) {
        let recorded = self.scribe.iter().flat_map(Worker::finished);
        let (drawn, arrivals): (Vec<_>, _) = self.painters.finished().unzip();
        self.arrivals = arrivals;
        for command in self.inbox.try_iter().chain(recorded).chain(drawn.into_iter().map(Command::Inspect)) {
            self.studio.apply(command);
        }
        let commands = self.view.show(ui, &self.studio);
        self.arrivals.extend(self.view.arrivals());
        let is_at_rest = commands.is_empty() && self.view.is_at_rest();
        for command in commands {
            self.studio.apply(command);
            ui.ctx().request_repaint();
        }
        for task in self.studio.take_tasks() {
            let (outbox, context) = (self.outbox.clone(), ui.ctx().clone());
            thread::spawn(move || {
                // This fails only once the window has closed.
                outbox.send(task()).ok();
                context.request_repaint();
            });
        }
        self.studio.take_inspector_jobs(is_at_rest).into_iter().for_each(|job| self.painters.send(job));
        self.view.start_painting(ui.ctx(), &self.studio);
        if let Some(maker) = &self.maker {
            maker.finished().for_each(drop);
            self.studio.saving.take_work().into_iter().for_each(|work| maker.send(work));
        }
        self.script_watcher.follow(&self.studio.watched.files);
        self.method_watcher.follow(&self.studio.looks.watched);
        let records = self.studio.take_records();
        if let Some(scribe) = self.scribe.as_ref().filter(|_| !records.is_empty()) {
            scribe.send(records);
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        self.studio.apply(Command::Close);
        if let Some(scribe) = self.scribe.take() {
            scribe.send(self.studio.take_records());
            scribe.finish();
        }
        self.maker.take().into_iter().for_each(Worker::finish);
    }
}

fn seed_from_the_clock() -> u64 {
    std::time::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_nanos() as u64)
}
