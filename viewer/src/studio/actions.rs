//! The one table of what the user can do. It gives the keys, the buttons' names and the help list.

use egui::{Key, Modifiers};

use super::Panel;
use crate::saving::Kind;

/// Most of these act on the selected form, or the selected gene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Act {
    /// Chooses a cell, counted from 0 in reading order.
    Pick(usize),
    PickSelected,
    /// Moves the selection right and down.
    Move(i8, i8),
    AnotherLitter,
    Good,
    Bad,
    Marry,
    NextPairing,
    Invent,
    Rate(i8),
    Structure,
    Undo,
    Redo,
    Ancestor,
    Favourite,
    Tree,
    Enlarge,
    Turn,
    Show(Panel),
    Help,
    Back,
    NextGene(i8),
    Nudge(i8),
    Lock,
    OnlyPart,
    NextLook,
    OpenMethod,
    NextPath,
    NextProgram,
    NextDataflow,
    Workbench,
    FirstView,
    KeepView,
    SaveScript,
    Save(Kind),
    Open,
    Quit,
}

pub(crate) struct Action {
    pub(crate) label: &'static str,
    pub(crate) help: &'static str,
    modifiers: Modifiers,
    keys: &'static [(Key, Act)],
}

const fn plain(label: &'static str, help: &'static str, keys: &'static [(Key, Act)]) -> Action {
    Action { label, help, modifiers: Modifiers::NONE, keys }
}

const fn control(label: &'static str, help: &'static str, keys: &'static [(Key, Act)]) -> Action {
    Action { label, help, modifiers: Modifiers::COMMAND, keys }
}

/// The actions, under their headings.
#[rustfmt::skip]
pub(crate) const ACTIONS: [(&str, &[Action]); 5] = [
    ("Breeding", &[
        plain("Breed", "Breed from that cell", &[
            (Key::Num1, Act::Pick(0)), (Key::Num2, Act::Pick(1)), (Key::Num3, Act::Pick(2)),
            (Key::Num4, Act::Pick(3)), (Key::Num5, Act::Pick(4)), (Key::Num6, Act::Pick(5)),
            (Key::Num7, Act::Pick(6)), (Key::Num8, Act::Pick(7)), (Key::Num9, Act::Pick(8)),
        ]),
        plain("Select", "Select a form, as pointing does", &[
            (Key::ArrowLeft, Act::Move(-1, 0)), (Key::ArrowRight, Act::Move(1, 0)),
            (Key::ArrowUp, Act::Move(0, -1)), (Key::ArrowDown, Act::Move(0, 1)),
        ]),
        plain("Breed from this", "Breed from the selected form", &[(Key::Enter, Act::PickSelected)]),
        plain("New children", "Breed eight other children", &[(Key::N, Act::AnotherLitter)]),
        plain("Good", "Mark good: breed more like this", &[(Key::G, Act::Good)]),
        plain("Bad", "Mark bad: breed less like this", &[(Key::B, Act::Bad)]),
        plain("Marry", "Marry this form to another", &[(Key::M, Act::Marry)]),
        plain("Kind", "Change the kind of marriage", &[(Key::K, Act::NextPairing)]),
        plain("Variation", "Vary the children less or more", &[
            (Key::Minus, Act::Rate(-1)), (Key::Equals, Act::Rate(1)),
        ]),
        plain("Structure", "Let children gain and lose parts", &[(Key::S, Act::Structure)]),
        plain("Surprise me", "Start from a random form", &[(Key::R, Act::Invent)]),
    ]),
    ("Keeping", &[
        control("Undo", "Undo", &[(Key::Z, Act::Undo)]),
        control("Redo", "Redo", &[(Key::Y, Act::Redo)]),
        plain("Parent", "Go back a generation", &[(Key::Backspace, Act::Ancestor)]),
        plain("Favourite", "Keep as a favourite", &[(Key::F, Act::Favourite)]),
        control("Save picture…", "Save a picture that carries its form", &[(Key::P, Act::Save(Kind::Picture))]),
        control("Export…", "Export a model, or a solid to print", &[(Key::E, Act::Save(Kind::Model))]),
        control("Record…", "Record a film", &[(Key::R, Act::Save(Kind::Film))]),
        control("Save script…", "Save the form as a script", &[(Key::S, Act::SaveScript)]),
        control("Open…", "Open a script or a picture", &[(Key::O, Act::Open)]),
        control("Quit", "Close the studio", &[(Key::Q, Act::Quit)]),
    ]),
    ("Looking", &[
        plain("Enlarge", "Enlarge the form", &[(Key::Z, Act::Enlarge)]),
        plain("Turning", "Stop or start the turning", &[(Key::P, Act::Turn)]),
        plain("Family tree", "Show the family tree and favourites", &[(Key::T, Act::Tree)]),
        plain("Gallery", "Show the gallery", &[(Key::L, Act::Show(Panel::Gallery))]),
        plain("Genes", "Show the genes", &[(Key::D, Act::Show(Panel::Genes))]),
        plain("Script", "Edit the script", &[(Key::E, Act::Show(Panel::Script))]),
        plain("Look", "Show the look and its parameters", &[(Key::V, Act::Show(Panel::Look))]),
        plain("Next look", "Shade with the next method", &[(Key::A, Act::NextLook)]),
        control("Open a method file…", "Open a method file", &[(Key::L, Act::OpenMethod)]),
        plain("?", "List the keys", &[(Key::Questionmark, Act::Help)]),
        plain("Back", "Go back, or leave the script", &[(Key::Escape, Act::Back)]),
    ]),
    ("Genes", &[
        plain("Select gene", "Select a gene, as pointing does", &[
            (Key::PageUp, Act::NextGene(-1)), (Key::PageDown, Act::NextGene(1)),
        ]),
        plain("Nudge", "Lower or raise it", &[(Key::Comma, Act::Nudge(-1)), (Key::Period, Act::Nudge(1))]),
        plain("Lock", "Lock it, so that children keep it", &[(Key::X, Act::Lock)]),
        plain("Only this", "Breed only the chosen parts", &[(Key::O, Act::OnlyPart)]),
    ]),
    ("Enlarged", &[
        plain("Paths", "Show both paths' cycles per vertex", &[(Key::I, Act::Show(Panel::Paths))]),
        plain("Next path", "wgpu, PS2, side by side, difference", &[(Key::Space, Act::NextPath)]),
        plain("Program", "Change what VU1 runs on each rib", &[(Key::U, Act::NextProgram)]),
        plain("Dataflow", "Change how VU1 is kept fed", &[(Key::Y, Act::NextDataflow)]),
        plain("Timeline", "Show the PS2's timeline and debugger", &[(Key::W, Act::Workbench)]),
        plain("First view", "Go back to the first view", &[(Key::Home, Act::FirstView)]),
        plain("Keep this view", "Make this view the script's camera", &[(Key::C, Act::KeepView)]),
    ]),
];

fn all() -> impl Iterator<Item = &'static Action> {
    ACTIONS.iter().flat_map(|(_, actions)| *actions)
}

impl Act {
    pub(crate) fn for_key(key: Key, modifiers: Modifiers) -> Option<Self> {
        let actions = all().filter(|action| action.modifiers.command == modifiers.command && !modifiers.alt);
        let key = if key == Key::Plus { Key::Equals } else { key };
        match actions.flat_map(|action| action.keys).find(|(bound, _)| *bound == key)?.1 {
            Self::Undo if modifiers.shift => Some(Self::Redo),
            act => Some(act),
        }
    }

    pub(crate) fn action(self) -> &'static Action {
        all().find(|action| action.keys.iter().any(|(_, act)| *act == self)).expect("every act has a key")
    }

    /// Whether this is a small step, which a held key repeats and a pause settles.
    pub(crate) fn is_gradual(self) -> bool {
        matches!(self, Self::Nudge(_) | Self::Rate(_) | Self::NextGene(_) | Self::Move(..))
    }
}

impl Action {
    /// Its keys, as they are written for the user.
    pub(crate) fn keys(&self) -> String {
        let name = |key: Key| match key {
            Key::Minus => "-",
            Key::Equals | Key::Comma | Key::Period | Key::Questionmark => key.symbol_or_name(),
            _ => key.name(),
        };
        let held = match self.modifiers.command {
            true if cfg!(target_os = "macos") => "Cmd+",
            true => "Ctrl+",
            false => "",
        };
        match *self.keys {
            [(key, _)] => format!("{held}{}", name(key)),
            [(first, _), (second, _)] => format!("{} {}", name(first), name(second)),
            [(Key::Num1, _), ..] => "1 to 9".into(),
            _ => "Arrows".into(),
        }
    }
}
