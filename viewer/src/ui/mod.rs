//! The panels. They show the state, and turn what the user does into commands.

mod bars;
mod editor;
mod enlarged;
mod errands;
mod gallery;
mod genes;
mod grid;
mod help;
mod icons;
mod input;
mod look;
mod sheet;
mod theme;
mod thumbnail;
mod tree;

use egui::{Button, CentralPanel, Frame, Rect, Response, RichText, Ui, WidgetText};

use crate::Arrival;
use crate::inspector::{self, Canvas};
use crate::lab::LabView;
use crate::looks;
use crate::pictures::{Pictures, Subject};
use crate::studio::{Act, Command, MIDDLE, Panel, Screen, Studio};

pub(crate) struct StudioView {
    pictures: Pictures,
    input: input::Input,
    canvas: Canvas,
    lab: LabView,
    editor: editor::Editor,
    tree: tree::TreeView,
}

/// What every panel needs during one frame.
struct Pass<'a> {
    studio: &'a Studio,
    pictures: &'a mut Pictures,
    commands: Vec<Command>,
    /// Whether a menu was open when the frame began. The click that closes it must do no more.
    had_popup: bool,
}

impl StudioView {
    pub(crate) fn new(context: &egui::Context) -> Self {
        theme::install(context);
        Self {
            pictures: Pictures::new(context),
            input: Default::default(),
            canvas: Default::default(),
            lab: Default::default(),
            editor: Default::default(),
            tree: Default::default(),
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, studio: &Studio) -> Vec<Command> {
        self.pictures.begin_frame(ui.ctx(), &studio.looks.look);
        let mut commands = self.input.read(ui.ctx(), studio.saving.sheet.is_some());
        if studio.inspector.has_wgpu() && self.pictures.has_no_adapter() {
            commands.push(Command::Inspect(inspector::Command::LoseWgpu));
        }
        if let Some((method, reason)) = self.pictures.refusal.take() {
            commands.push(Command::Look(looks::Command::Refused(method, reason)));
        }
        let pass = &mut Pass {
            studio,
            pictures: &mut self.pictures,
            commands,
            had_popup: egui::Popup::is_any_open(ui.ctx()),
        };
        bars::show(ui, pass);
        let panel = studio.viewing.panel();
        self.editor.set_open(panel == Some(Panel::Script));
        if let Some(panel) = panel {
            let side = match panel {
                Panel::Script => egui::Panel::right("script").default_size(480.0).min_size(260.0),
                _ => egui::Panel::right("side").resizable(false).exact_size(theme::SIDE_WIDTH),
            };
            side.frame(theme::panel(12, 10)).show(ui, |ui| match panel {
                Panel::Genes => genes::show(ui, pass),
                Panel::Script => self.editor.show(ui, pass),
                Panel::Gallery => gallery::show(ui, pass),
                Panel::Look => look::show(ui, pass),
                Panel::Paths => {
                    pass.inspect(|commands| inspector::show_figures(ui, &studio.inspector, commands))
                }
            });
        }
        if studio.lab.is_open && studio.viewing.screen == Screen::Enlarged {
            show_lab(ui, pass, &mut self.lab);
        }
        CentralPanel::default().frame(Frame::NONE.fill(theme::BACKDROP)).show(ui, |ui| {
            let area = ui.max_rect();
            match studio.viewing.screen {
                Screen::Grid => grid::show(ui, pass),
                Screen::Enlarged => enlarged::show(ui, pass, &mut self.canvas),
                Screen::Tree => self.tree.show(ui, pass),
            }
            let typed = studio.draft.errors.as_ref().filter(|_| panel != Some(Panel::Script));
            let in_a_file = studio.file_error.as_ref().or(studio.looks.error_on_show());
            if let Some(error) = in_a_file.cloned().or(typed.map(ToString::to_string)) {
                show_error(ui, area, &error);
            }
            errands::show(ui, pass, area);
        });
        if studio.viewing.shows_help {
            help::show(ui.ctx(), pass);
        }
        if let Some((kind, sitter)) = &studio.saving.sheet {
            sheet::show(ui.ctx(), pass, *kind, sitter);
        }
        self.input.finish(ui.ctx(), pass);

        let commands = std::mem::take(&mut pass.commands);
        if commands.iter().any(|command| matches!(command, Command::Inspect(_) | Command::Do(Act::NextPath)))
        {
            self.pictures.stir();
        }
        // A window that is not in use, or is making a file, comes to rest and leaves the processor alone.
        let is_covered = studio.viewing.shows_help || studio.saving.sheet.is_some();
        let is_idle = is_covered || !studio.saving.queue.is_empty() || !ui.input(|input| input.focused);
        self.pictures.end_frame(studio.viewing.is_turning && !is_idle);
        commands
    }

    pub(crate) fn arrivals(&self) -> &[Arrival] {
        &self.pictures.arrivals
    }

    pub(crate) fn is_at_rest(&self) -> bool {
        self.pictures.is_at_rest()
    }

    /// Starts on the pictures that the last frame lacked.
    pub(crate) fn start_painting(&mut self, context: &egui::Context, studio: &Studio) {
        // Children that are on their way matter more than a finer parent.
        let is_breeding = studio.viewing.screen == Screen::Grid
            && studio.brood.is_expecting()
            && studio.draft.errors.is_none();
        self.pictures.start_painting(context, !studio.inspector.is_timing() && !is_breeding, &studio.options);
    }
}

impl Pass<'_> {
    fn send(&mut self, command: Command) {
        self.commands.push(command);
    }

    fn button(&mut self, ui: &mut Ui, act: Act) -> Response {
        self.control(ui, act, Button::new(act.action().label))
    }

    fn switch(&mut self, ui: &mut Ui, act: Act, is_on: bool) -> Response {
        self.control(ui, act, Button::selectable(is_on, act.action().label))
    }

    /// A widget that does `act` when it is clicked, and tells its key.
    fn control(&mut self, ui: &mut Ui, act: Act, widget: impl egui::Widget) -> Response {
        let response = ui.add(widget).on_hover_text(tip(act));
        self.commands.extend(response.clicked().then_some(Command::Do(act)));
        response
    }

    fn inspect<T>(&mut self, show: impl FnOnce(&mut Vec<inspector::Command>) -> T) -> T {
        let mut commands = Vec::new();
        let outcome = show(&mut commands);
        self.commands.extend(commands.into_iter().map(Command::Inspect));
        outcome
    }

    /// A cell's form. Pointing at a part highlights it, and pointing at a gene leaves its colours on show.
    fn subject(&self, cell: usize) -> Option<Subject> {
        let viewing = &self.studio.viewing;
        let part = viewing.part.filter(|_| cell == MIDDLE && viewing.gene.is_none());
        let specimen = self.studio.specimen(cell)?.clone();
        Some(Subject::Grown {
            part: part.filter(|&part| part < specimen.genome.definitions().len()),
            specimen,
        })
    }
}

fn tip(act: Act) -> WidgetText {
    format!("{}  ({})", act.action().help, act.action().keys()).into()
}

/// Whether the pointer has moved in this frame. One that lies still must not undo what keys select.
fn is_pointing(ui: &Ui) -> bool {
    ui.input(|input| input.events.iter().any(|event| matches!(event, egui::Event::PointerMoved(_))))
        && ui.ctx().dragged_id().is_none()
}

fn show_lab(ui: &mut Ui, pass: &mut Pass<'_>, view: &mut LabView) {
    // Each has a name of its own, or the debugger would open at the height of the timeline alone.
    let panel = match pass.studio.lab.picked {
        Some(Ok(_)) => egui::Panel::bottom("debugger").resizable(true).default_size(380.0).min_size(330.0),
        _ => egui::Panel::bottom("timeline").resizable(false).exact_size(170.0),
    };
    panel
        .frame(theme::panel(12, 8))
        .show(ui, |ui| view.show(ui, &pass.studio.lab, &pass.studio.inspector, &mut pass.commands));
}

fn show_error(ui: &mut Ui, area: Rect, error: &str) {
    let frame = Frame::NONE.fill(theme::ERROR_FILL).inner_margin(12).corner_radius(6);
    let inside = area.shrink(16.0).with_min_y(area.top() + 48.0);
    frame.show(&mut ui.new_child(egui::UiBuilder::new().max_rect(inside)), |ui| {
        egui::ScrollArea::both().id_salt("error").max_height(area.height() / 2.0).show(ui, |ui| {
            let text = RichText::new(error.trim_end()).monospace().color(egui::Color32::WHITE);
            ui.add(egui::Label::new(text).extend());
        });
    });
}
