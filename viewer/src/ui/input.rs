//! Keys, dropped files, and noticing when a drag or a burst of typing is over.

use std::time::{Duration, Instant};

use egui::{Context, Event};

use super::Pass;
use crate::studio::{Act, Command, Source};

/// A pause this long ends a burst of typing.
const PAUSE: Duration = Duration::from_millis(1200);

#[derive(Default)]
pub(super) struct Input {
    /// Whether a widget had the keyboard when the last frame ended.
    is_typing: bool,
    last_key: Option<Instant>,
}

impl Input {
    /// Takes the keys that are actions away from the widgets. A sheet's widgets keep all but three.
    pub(super) fn read(&mut self, context: &Context, has_sheet: bool) -> Vec<Command> {
        context.input_mut(|input| {
            let dropped = input.raw.dropped_files.iter().map(|file| Source::File(file.path().into()));
            let mut commands: Vec<_> = dropped.map(Command::Open).collect();
            input.events.retain(|event| {
                if matches!(event, Event::Key { pressed: true, .. } | Event::Text(_) | Event::Paste(_)) {
                    self.last_key = Some(Instant::now());
                }
                let &Event::Key { key, modifiers, pressed: true, repeat, .. } = event else { return true };
                let act = Act::for_key(key, modifiers).filter(|_| modifiers.command || !self.is_typing);
                let act =
                    act.filter(|act| !has_sheet || matches!(act, Act::PickSelected | Act::Back | Act::Quit));
                let is_wanted =
                    |act: &Act| !repeat || act.is_gradual() || matches!(act, Act::Undo | Act::Redo);
                commands.extend(act.filter(is_wanted).map(Command::Do));
                act.is_none()
            });
            commands
        })
    }

    pub(super) fn finish(&mut self, context: &Context, pass: &mut Pass<'_>) {
        self.is_typing = context.egui_wants_keyboard_input();
        if pass.studio.is_unsettled() && !context.input(|input| input.pointer.any_down()) {
            match self.last_key.and_then(|time| PAUSE.checked_sub(time.elapsed())) {
                Some(left) => context.request_repaint_after(left),
                None => pass.send(Command::Settle),
            }
        }
    }
}
