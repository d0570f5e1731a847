//! Gathering errors and warnings, each place once.

use std::collections::BTreeSet;

use super::diagnostic::{AssembleError, Diagnostic, Parsed};
use super::source::Place;

const MOST_ERRORS: usize = 20;
/// Counting each repeat of an error.
const MOST_FAILURES: usize = 200;
const MOST_WARNINGS: usize = 100;

#[derive(Default)]
pub(super) struct Report<'a> {
    errors: Vec<Diagnostic>,
    failures: usize,
    is_fatal: bool,
    warnings: Vec<Diagnostic>,
    warned: BTreeSet<(&'a str, usize, usize, String)>,
}

impl<'a> Report<'a> {
    /// Keeps any error.
    pub(super) fn note<T>(&mut self, outcome: Parsed<T>) -> Option<T> {
        outcome.map_err(|error| self.add(error)).ok()
    }

    pub(super) fn warn(&mut self, place: Place<'a>, cause: impl Into<String>) {
        let (row, cause) = (place.statement.row, cause.into());
        let key = (row.file, row.line, row.start + place.offset, cause.clone());
        if self.warnings.len() < MOST_WARNINGS && self.warned.insert(key) {
            self.warnings.push(place.diagnostic(cause));
        }
    }

    pub(super) fn has_given_up(&self) -> bool {
        self.is_fatal || self.errors.len() >= MOST_ERRORS || self.failures >= MOST_FAILURES
    }

    /// The warnings, if there was no error.
    pub(super) fn finish(&mut self) -> Parsed<Vec<Diagnostic>> {
        self.errors.sort_by_key(|error| error.order);
        self.warnings.sort_by_key(|warning| warning.order);
        if self.errors.is_empty() {
            return Ok(std::mem::take(&mut self.warnings));
        }
        Err(AssembleError { diagnostics: std::mem::take(&mut self.errors), is_fatal: self.is_fatal })
    }

    fn add(&mut self, error: AssembleError) {
        self.failures += 1;
        self.is_fatal |= error.is_fatal;
        for new in error.diagnostics {
            let is_repeat = |old: &Diagnostic| {
                (&old.file, old.line, old.column, &old.cause) == (&new.file, new.line, new.column, &new.cause)
            };
            if !self.errors.iter().any(is_repeat) {
                self.errors.push(new);
            }
        }
    }
}
