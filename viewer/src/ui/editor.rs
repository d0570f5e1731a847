//! The script editor, with its errors and its help.

use std::ops::Range;

use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, RichText, Stroke, TextEdit, TextStyle, Ui};
use lifeform_formbuild::{Diagnostic, TokenKind, highlight, split_embedded, words};

use super::{Pass, theme};
use crate::studio::Command;

#[derive(Default)]
pub(super) struct Editor {
    is_open: bool,
    wants_keyboard: bool,
    /// In characters from the start.
    cursor: usize,
    /// The last text that was coloured, and the errors that were marked in it.
    coloured: (LayoutJob, Vec<Range<usize>>),
}

impl Editor {
    pub(super) fn set_open(&mut self, is_open: bool) {
        self.wants_keyboard = is_open && !self.is_open;
        self.is_open = is_open;
    }

    pub(super) fn show(&mut self, ui: &mut Ui, pass: &mut Pass<'_>) {
        let draft = &pass.studio.draft;
        let errors: Vec<&Diagnostic> = draft.errors.iter().flatten().collect();
        let warnings = draft.specimen.iter().flat_map(|parent| parent.genome.warnings());
        let notes: Vec<_> = if errors.is_empty() { warnings.collect() } else { errors.clone() };
        egui::Panel::bottom("notes").exact_size(120.0).frame(theme::panel(0, 8)).show(ui, |ui| {
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                show_word(ui, word_at(&draft.text, self.cursor));
                for note in notes {
                    let colour = if errors.is_empty() { theme::ACCENT } else { theme::ROSE };
                    ui.colored_label(
                        colour,
                        format!("Line {}: {}; {}", note.line(), note.cause(), note.hint()),
                    );
                }
            });
        });

        let faults: Vec<_> = errors.iter().map(|error| error.span().range()).collect();
        let coloured = &mut self.coloured;
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
            if coloured.0.text != text.as_str() || coloured.1 != faults || text.as_str().is_empty() {
                *coloured = (colour(ui, text.as_str(), &faults), faults.clone());
            }
            let mut job = coloured.0.clone();
            job.wrap.max_width = width;
            ui.fonts_mut(|fonts| fonts.layout_job(job))
        };
        // An embedded mesh is a very long line that nobody could edit.
        let (shown, embedded) = split_embedded(&draft.text);
        let mut text = shown.to_owned();
        let room = ui.available_size();
        let scrolled = egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let field = TextEdit::multiline(&mut text).code_editor().desired_width(f32::INFINITY);
            field.frame(egui::Frame::NONE).min_size(room).layouter(&mut layouter).show(ui)
        });
        let output = scrolled.inner;
        if self.wants_keyboard {
            output.response.request_focus();
        }
        if let Some(cursor) =
            output.cursor_range.map(|range| range.primary.index.0).filter(|&at| at != self.cursor)
        {
            self.cursor = cursor;
            ui.ctx().request_repaint();
        }
        if text != shown {
            pass.send(Command::Type(text + embedded));
        }
    }
}

fn show_word(ui: &mut Ui, word: Option<&words::Word>) {
    let Some(word) = word else { return drop(ui.weak("Put the cursor on a blue word to see what it does.")) };
    ui.label(RichText::new(word.to_string()).monospace().color(ink(TokenKind::Word)));
    ui.label(word.help);
}

/// The word of the language that the cursor touches, or else whose brackets it is in.
fn word_at(text: &str, cursor: usize) -> Option<&'static words::Word> {
    let offset = text.char_indices().nth(cursor).map_or(text.len(), |(offset, _)| offset);
    let (mut open, mut last) = (Vec::new(), None);
    for token in highlight(text).into_iter().take_while(|token| token.span.start <= offset) {
        let spelling = &text[token.span.range()];
        match (token.kind, spelling) {
            (TokenKind::Word, _) if offset <= token.span.end => return words::find(spelling),
            (TokenKind::Punctuation, "(") => open.push(last),
            (TokenKind::Punctuation, ")") if token.span.end <= offset => drop(open.pop()),
            _ => {}
        }
        last = (token.kind == TokenKind::Word).then_some(spelling);
    }
    words::find(open.into_iter().flatten().next_back()?)
}

/// Faults may come from a slightly older text, so they are only ever compared with offsets.
fn colour(ui: &Ui, text: &str, faults: &[Range<usize>]) -> LayoutJob {
    let plain = TextFormat {
        line_height: Some(19.0),
        ..TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), theme::TEXT)
    };
    let (mut job, mut done) = (LayoutJob::default(), 0);
    for token in highlight(text) {
        let span = token.span;
        if span.start > done {
            job.append(&text[done..span.start], 0.0, plain.clone());
        }
        let mut format = TextFormat { color: ink(token.kind), ..plain.clone() };
        // An empty fault is something missing, and marks the token that it touches.
        let touches = |fault: &Range<usize>| match fault.is_empty() {
            true => (span.start..=span.end).contains(&fault.start),
            false => fault.start < span.end && span.start < fault.end,
        };
        if faults.iter().any(touches) {
            (format.underline, format.background) = (Stroke::new(1.5, theme::ROSE), theme::ERROR_FILL);
        }
        job.append(&text[span.range()], 0.0, format);
        done = span.end;
    }
    job.append(&text[done..], 0.0, plain);
    job
}

fn ink(kind: TokenKind) -> Color32 {
    match kind {
        TokenKind::Comment | TokenKind::Punctuation => theme::QUIET,
        TokenKind::Number | TokenKind::Text => theme::GOOD,
        TokenKind::Word => Color32::from_rgb(130, 176, 236),
        TokenKind::Definition => theme::ACCENT,
        TokenKind::Annotation => Color32::from_rgb(188, 154, 226),
        TokenKind::Error => theme::ROSE,
        _ => theme::TEXT,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn help_is_for_the_word_under_the_cursor_or_round_it() {
        let text = "tête := horn ribs (9) twist (20, (1 + 2)) ;";
        let at = |cursor| super::word_at(text, cursor).map(|word| word.name);
        assert_eq!([2, 12, 19, 36, 42].map(at), [None, Some("horn"), Some("ribs"), Some("twist"), None]);
    }
}
