//! Shares the caller's progress function among the stages of the work.

use std::ops::{ControlFlow, Range};

use crate::SolidError;

/// A stretch of the whole, from 0 to 1 in its own terms.
pub(crate) struct Stage<'a> {
    tell: &'a mut dyn FnMut(f32) -> ControlFlow<()>,
    span: Range<f64>,
}

impl<'a> Stage<'a> {
    pub(crate) fn whole(tell: &'a mut dyn FnMut(f32) -> ControlFlow<()>) -> Self {
        Self { tell, span: 0.0..1.0 }
    }

    pub(crate) fn part(&mut self, span: Range<f64>) -> Stage<'_> {
        let span = self.at(span.start)..self.at(span.end);
        Stage { tell: self.tell, span }
    }

    pub(crate) fn report(&mut self, share: f64) -> Result<(), SolidError> {
        let done = self.at(share) as f32;
        (self.tell)(done).continue_value().ok_or(SolidError::Cancelled)
    }

    fn at(&self, share: f64) -> f64 {
        self.span.start + (self.span.end - self.span.start) * share
    }
}
