//! The studio's state, and the commands that change it. Nothing here needs a window.
//!
//! Slow work leaves as a [`Task`], and its outcome comes back as another [`Command`].

mod actions;
mod breeding;
mod editing;
mod files;
mod keeping;
mod specimen;
#[cfg(test)]
mod tests;
mod travel;
mod viewing;

use std::collections::VecDeque;
use std::sync::Arc;

use lifeform_formbuild::Diagnostics;
use lifeform_genomes::Script;
use lifeform_history::{Id, Record, Tree};

use crate::Options;
use crate::inspector::{self, Inspector};
use crate::lab::{self, Lab};
use crate::looks::{self, Looks};
use crate::saving::{self, Saving};
pub(crate) use actions::{ACTIONS, Act};
pub(crate) use breeding::{Brood, Pairing};
pub(crate) use editing::{Draft, GeneRow, gene_rows};
pub(crate) use files::Source;
pub(crate) use specimen::Specimen;
pub(crate) use viewing::{Panel, Screen, Viewing};

/// The cell that holds the parent. The nine are counted in reading order.
pub(crate) const MIDDLE: usize = 4;

pub(crate) type Task = Box<dyn FnOnce() -> Command + Send>;

/// Panels are given it only to read.
pub(crate) struct Studio {
    pub(crate) tree: Tree,
    /// The node in the middle of the grid.
    pub(crate) current: Option<Id>,
    pub(crate) draft: Draft,
    pub(crate) brood: Brood,
    pub(crate) viewing: Viewing,
    pub(crate) inspector: Inspector,
    pub(crate) lab: Lab,
    pub(crate) looks: Looks,
    pub(crate) saving: Saving,
    pub(crate) options: Arc<Options>,
    /// Why the last file did not open.
    pub(crate) file_error: Option<String>,
    /// Why history is not being written.
    pub(crate) history_error: Option<String>,
    /// These stay until they are dismissed.
    pub(crate) warnings: Vec<String>,
    /// What came of the last action.
    pub(crate) notice: Option<String>,
    pub(crate) wants_to_close: bool,
    pub(crate) watched: files::Watched,
    trail: travel::Trail,
    /// Commands that came while the parent was growing, and need it.
    waiting: VecDeque<Command>,
    tasks: Vec<Task>,
    seed: u64,
}

pub(crate) enum Command {
    Do(Act),
    /// Selects a cell.
    Select(usize),
    /// Selects a gene, or else a part, and highlights the part's ribs.
    Point {
        gene: Option<usize>,
        part: Option<usize>,
    },
    /// Goes to a form in the tree, or marries it to the suitor.
    Choose(Id),
    Open(Source),
    /// The command's FILE has changed, or one that it reads has.
    Saved,
    SetRate(f64),
    SetPairing(Pairing),
    /// Gives genes, by their index, new values.
    SetGenes(Vec<(usize, f64)>),
    /// Replaces the script.
    Type(String),
    /// Ends a drag or a burst of typing, which then becomes one step.
    Settle,
    Inspect(inspector::Command),
    Lab(lab::Command),
    Look(looks::Command),
    Save(saving::Command),
    Warn(String),
    DismissWarnings,
    Close,

    Grown(Result<Arc<Specimen>, Diagnostics>),
    Born(breeding::Litter),
    Arrived(Result<travel::Newcomer, String>),
    Opened(files::Opened),
    Notify(Option<String>),
    Recorded(Result<(), String>),
}

impl Studio {
    pub(crate) fn new(tree: Tree, script: Option<Script>, options: Options, seed: u64) -> Self {
        let mut studio = Self {
            tree,
            current: None,
            draft: Draft::default(),
            brood: Brood::default(),
            viewing: Viewing::default(),
            inspector: Inspector::new(options.console.clone()),
            lab: Lab::default(),
            looks: Looks::new(options.look.clone(), options.look_file.clone()),
            saving: Saving::default(),
            options: Arc::new(options),
            file_error: None,
            history_error: None,
            warnings: Vec::new(),
            notice: None,
            wants_to_close: false,
            trail: travel::Trail::default(),
            watched: files::Watched::default(),
            waiting: VecDeque::new(),
            tasks: Vec::new(),
            seed,
        };
        studio.inspector.apply(inspector::Command::SetLook(Arc::clone(&studio.looks.look)));
        match (script, studio.tree.last_visited()) {
            (Some(script), _) => studio.open(Source::Watched(script)),
            (None, Some(id)) => studio.go_to(id),
            (None, None) => {
                studio.viewing.panel = Some(Panel::Gallery);
                studio.open(Source::Gallery(&lifeform_genomes::ALL[0]));
            }
        }
        studio
    }

    pub(crate) fn apply(&mut self, command: Command) {
        if self.must_wait(&command) {
            self.waiting.push_back(command);
        } else {
            self.carry_out(command);
        }
        while let Some(command) = self.waiting.pop_front_if(|_| !self.draft.is_growing()) {
            self.carry_out(command);
        }
        self.keep_inspector_in_step();
    }

    /// The work to start now. Each outcome must come back through [`Self::apply`].
    pub(crate) fn take_tasks(&mut self) -> Vec<Task> {
        self.start_growing();
        self.start_breeding();
        self.start_lab_work();
        self.start_look_work();
        self.ask_for_places();
        std::mem::take(&mut self.tasks)
    }

    /// A path that is not on show is drawn only for its figures, and not while the form moves.
    pub(crate) fn take_inspector_jobs(&mut self, is_at_rest: bool) -> Vec<inspector::Job> {
        let wants_figures = self.viewing.panel() == Some(Panel::Paths);
        let is_enlarged = self.viewing.screen == Screen::Enlarged;
        self.inspector.cancel_stale(is_enlarged, wants_figures);
        if is_enlarged {
            self.inspector.take_jobs(is_at_rest, is_at_rest && wants_figures)
        } else {
            Vec::new()
        }
    }

    pub(crate) fn take_records(&mut self) -> Vec<Record> {
        self.tree.take_records()
    }

    /// The form in a cell.
    pub(crate) fn specimen(&self, cell: usize) -> Option<&Arc<Specimen>> {
        if cell == MIDDLE { self.draft.specimen.as_ref() } else { Some(&self.brood.child(cell)?.specimen) }
    }

    /// The current family's name.
    pub(crate) fn name(&self) -> &str {
        self.current.and_then(|id| self.tree.get(id)).map_or("untitled", |node| &node.name)
    }

    pub(crate) fn title(&self) -> String {
        let place = match self.viewing.screen {
            Screen::Grid => {
                let node = self.current.and_then(|id| self.tree.get(id));
                format!("generation {}", node.map_or(0, |node| node.generation))
            }
            Screen::Enlarged => self.inspector.mode().label().into(),
            Screen::Tree => format!("family tree of {}", self.tree.nodes().len()),
        };
        format!("{} - {place} - Lifeform", self.name())
    }

    /// Whether there is a change that [`Command::Settle`] would make into a step.
    pub(crate) fn is_unsettled(&self) -> bool {
        self.draft.can_be_kept() || self.brood.has_new_options
    }

    fn must_wait(&self, command: &Command) -> bool {
        let is_queue = !self.waiting.is_empty();
        match command {
            Command::Select(_) | Command::Point { .. } | Command::SetRate(_) => is_queue,
            Command::SetGenes(values) if self.draft.is_dragging(values) => is_queue,
            Command::Do(_)
            | Command::Choose(_)
            | Command::SetGenes(_)
            | Command::Settle
            | Command::Arrived(_)
            | Command::Opened(_) => is_queue || self.draft.is_growing(),
            _ => false,
        }
    }

    fn carry_out(&mut self, command: Command) {
        match command {
            Command::Do(act) if self.saving.sheet.is_some() && act != Act::Quit => self.act_on_sheet(act),
            Command::Do(act) => self.act(act),
            Command::Select(cell) => self.viewing.cell = cell,
            Command::Point { gene, part } => (self.viewing.gene, self.viewing.part) = (gene, part),
            Command::Choose(id) => self.choose(id),
            Command::Open(Source::File(path)) if looks::is_method_file(&path) => self.open_method(path),
            Command::Open(source) => self.open(source),
            Command::Saved => self.reopen(),
            Command::SetRate(rate) => {
                self.brood.change_options(|options| options.rate = rate.clamp(0.0, 1.0))
            }
            Command::SetPairing(pairing) => self.brood.pairing = pairing,
            Command::SetGenes(values) => self.draft.set_genes(values),
            Command::Type(text) => {
                self.file_error = None;
                self.draft.edit(text);
            }
            Command::Settle => self.settle(),
            Command::Inspect(command) => self.inspector.apply(command),
            Command::Lab(command) => self.lab.apply(command),
            Command::Look(command) => self.change_look(command),
            Command::Save(command) => self.change_saving(command),
            Command::Warn(warning) => {
                self.warnings.push(warning);
                self.notice = None;
            }
            Command::DismissWarnings => self.warnings.clear(),
            Command::Close => {
                self.keep_draft();
                self.change_saving(saving::Command::CancelAll);
            }
            Command::Grown(outcome) => self.draft.receive(outcome),
            Command::Born(litter) => self.receive_litter(litter),
            Command::Arrived(Ok(newcomer)) => self.welcome(newcomer),
            Command::Arrived(Err(reason)) => self.notice = Some(reason),
            Command::Opened(opened) => self.receive_file(opened),
            Command::Notify(notice) => self.notice = notice,
            Command::Recorded(outcome) => self.history_error = outcome.err(),
        }
    }

    fn act(&mut self, act: Act) {
        self.notice = None;
        if !act.is_gradual() && self.draft.can_be_kept() {
            self.keep_draft();
        }
        let cell = self.viewing.cell;
        match act {
            Act::Pick(cell) => self.pick(cell),
            Act::PickSelected => self.pick(cell),
            Act::AnotherLitter => self.another_litter(),
            Act::Good => self.brood.mark(cell, lifeform_mutator::Mark::Good),
            Act::Bad => self.brood.mark(cell, lifeform_mutator::Mark::Bad),
            Act::Marry => self.propose(cell),
            Act::NextPairing => self.brood.pairing = self.brood.pairing.next(),
            Act::Invent => self.invent(),
            Act::Rate(steps) => {
                self.carry_out(Command::SetRate(self.brood.options.rate + 0.1 * f64::from(steps)))
            }
            Act::Structure => {
                self.brood.change_options(|options| options.structure = !options.structure);
                self.settle();
            }
            Act::OnlyPart => self.toggle_part(),
            Act::Undo => self.undo(),
            Act::Redo => self.redo(),
            Act::Ancestor => self.go_to_ancestor(),
            Act::Favourite => self.toggle_favourite(cell),
            Act::NextGene(steps) => self.step_gene(steps),
            Act::Nudge(steps) => self.nudge(steps),
            Act::Lock => self.toggle_lock(),
            Act::KeepView => self.keep_view(),
            Act::SaveScript => self.save_script(),
            Act::Save(kind) => self.open_sheet(kind),
            Act::Open => self.spawn(files::ask_to_open),
            Act::Quit => self.wants_to_close = true,
            Act::OpenMethod => self.spawn(files::ask_for_method),
            Act::NextLook => self.next_look(),
            Act::Move(right, down) => self.viewing.move_selection(right, down),
            Act::Tree => self.toggle_screen(Screen::Tree),
            Act::Enlarge => self.toggle_screen(Screen::Enlarged),
            Act::Turn => self.viewing.is_turning = !self.viewing.is_turning,
            Act::Help => self.viewing.shows_help = !self.viewing.shows_help,
            Act::Show(panel) => self.toggle_panel(panel),
            Act::Back => self.back(),
            Act::NextPath => self.next_path(),
            Act::NextProgram => self.switch_console(inspector::Command::NextProgram),
            Act::NextDataflow => self.switch_console(inspector::Command::NextDataflow),
            Act::Workbench => self.toggle_lab(),
            Act::FirstView => self.inspector.apply(inspector::Command::ResetCamera),
        }
    }

    fn settle(&mut self) {
        if self.draft.can_be_kept() {
            self.keep_draft();
        } else if self.brood.has_new_options {
            self.another_litter();
        }
        self.brood.has_new_options = false;
    }

    fn spawn(&mut self, task: impl FnOnce() -> Command + Send + 'static) {
        self.tasks.push(Box::new(task));
    }

    fn next_seed(&mut self) -> u64 {
        self.seed = self.seed.wrapping_add(1);
        self.seed
    }
}
