//! A script's text, and places in it.

use std::ops::Range;

/// A stretch of a script, in bytes from the start of its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

impl Span {
    /// The span as a range, for slicing or replacing text.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The empty span at `offset`, for something that is missing there.
    pub(crate) fn at(offset: usize) -> Self {
        Self { start: offset, end: offset }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub(crate) fn new(name: &str, text: &str) -> Self {
        // Editors give a byte-order mark no column.
        let first = text.len() - text.trim_start_matches('\u{feff}').len();
        let later = text
            .match_indices(['\n', '\r'])
            .filter(|&(offset, _)| !text[offset..].starts_with("\r\n"))
            .map(|(offset, _)| offset + 1);
        Self {
            name: name.to_owned(),
            text: text.to_owned(),
            line_starts: std::iter::once(first).chain(later).collect(),
        }
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The text of a span as a message shows it.
    pub(crate) fn quote(&self, span: Span) -> String {
        crate::excerpt::quote(self.slice(span))
    }

    /// The line that holds `offset`, counting from 1.
    pub(crate) fn line_number(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset).max(1)
    }

    /// The line on which `span` starts, cut into the text before, inside and after the span.
    pub(crate) fn line_around(&self, span: Span) -> [&str; 3] {
        let line_start = self.line_starts[self.line_number(span.start) - 1];
        let rest = &self.text[line_start..];
        let line = rest.split(['\n', '\r']).next().unwrap_or(rest);
        let cut = |offset: usize| line.floor_char_boundary(offset.saturating_sub(line_start));
        let (start, end) = (cut(span.start), cut(span.end.max(span.start)));
        [&line[..start], &line[start..end], &line[end..]]
    }
}
