//! Faults in one statement, and the list that gathers them.

use crate::diagnostic::{CompileError, Diagnostic, Place};

const MOST_ERRORS: usize = 20;
const MOST_WARNINGS: usize = 100;
/// A cause quotes the user's text, which may be of any length.
const LONGEST_CAUSE: usize = 300;
const LONGEST_MISSPELLING: usize = 64;

pub(super) type Parsed<T> = Result<T, Fault>;

/// An error or a warning that has no place yet.
#[derive(Debug)]
pub(super) struct Fault {
    cause: String,
    hint: Option<String>,
}

impl Fault {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), hint: None }
    }

    pub(super) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// Hints at the known word nearest to `word`, if one is near.
    pub(super) fn suggest<S: AsRef<str>>(self, word: &str, known: impl IntoIterator<Item = S>) -> Self {
        if word.len() > LONGEST_MISSPELLING {
            return self;
        }
        let word = word.to_ascii_lowercase();
        let distances =
            known.into_iter().filter(|known| known.as_ref().len() <= LONGEST_MISSPELLING).map(|known| {
                let known = known.as_ref();
                (strsim::osa_distance(&word, &known.to_ascii_lowercase()), known.to_owned())
            });
        match distances.min().filter(|&(distance, _)| distance <= word.len().div_ceil(4)) {
            Some((_, nearest)) => self.hint(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    fn at(self, place: &Place) -> Diagnostic {
        let shorten = |text: String| match text.char_indices().nth(LONGEST_CAUSE) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text,
        };
        let diagnostic = place.diagnostic(shorten(self.cause));
        self.hint.map(shorten).into_iter().fold(diagnostic, Diagnostic::with_hint)
    }
}

#[derive(Default)]
pub(super) struct Faults {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Faults {
    pub(super) fn error(&mut self, place: &Place, fault: Fault) {
        if !self.are_too_many() {
            self.errors.push(fault.at(place));
        }
    }

    pub(super) fn warn(&mut self, place: &Place, fault: Fault) {
        let fault = match self.warnings.len() {
            ..MOST_WARNINGS => fault,
            MOST_WARNINGS => Fault::new("further warnings are left out"),
            _ => return,
        };
        self.warnings.push(fault.at(place));
    }

    pub(super) fn are_too_many(&self) -> bool {
        self.errors.len() >= MOST_ERRORS
    }

    /// The warnings, unless there are errors.
    pub(super) fn finish(self) -> Result<Vec<Diagnostic>, CompileError> {
        if self.errors.is_empty() {
            Ok(self.warnings)
        } else {
            Err(CompileError { diagnostics: self.errors })
        }
    }
}
