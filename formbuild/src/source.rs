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

    pub(crate) fn shift(&mut self, by: usize) {
        *self = Self { start: self.start + by, end: self.end + by };
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// A script and the files that it includes, laid end to end so that one span can name a place in
/// any of them. The script comes first.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) files: Vec<File>,
}

#[derive(Clone, Debug)]
pub(crate) struct File {
    pub(crate) name: String,
    pub(crate) text: String,
    /// Each path that it includes, as written, and the file that this led to.
    pub(crate) includes: Vec<(String, usize)>,
    /// How many of its bytes are embedded meshes.
    pub(crate) embedded: usize,
    /// The offset of its first byte among all the files.
    base: usize,
    line_starts: Vec<usize>,
}

impl Source {
    pub(crate) fn new(name: &str, text: &str) -> Self {
        Self { files: vec![File::new(name, text, 0)] }
    }

    /// The script's own text.
    pub(crate) fn text(&self) -> &str {
        &self.files[0].text
    }

    /// The bytes in all the files.
    pub(crate) fn length(&self) -> usize {
        self.files.last().map_or(0, |last| last.base + last.text.len())
    }

    /// The bytes in all the files, but for their embedded meshes.
    pub(crate) fn code_length(&self) -> usize {
        self.length() - self.files.iter().map(|file| file.embedded).sum::<usize>()
    }

    /// Adds a file, and gives the offset at which it begins.
    pub(crate) fn push(&mut self, name: &str, text: &str) -> usize {
        // The gap keeps the end of one file apart from the start of the next.
        let base = self.length() + 1;
        self.files.push(File::new(name, text, base));
        base
    }

    pub(crate) fn file_index(&self, span: Span) -> usize {
        self.files.partition_point(|file| file.base <= span.start) - 1
    }

    /// The file that holds a span, and the span within that file.
    pub(crate) fn locate(&self, span: Span) -> (&File, Span) {
        let file = &self.files[self.file_index(span)];
        (file, Span { start: span.start - file.base, end: span.end.saturating_sub(file.base) })
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        let (file, span) = self.locate(span);
        &file.text[span.range()]
    }

    /// The text of a span as a message shows it.
    pub(crate) fn quote(&self, span: Span) -> String {
        crate::excerpt::quote(self.slice(span))
    }
}

impl File {
    fn new(name: &str, text: &str, base: usize) -> Self {
        // Editors give a byte-order mark no column.
        let first = text.len() - text.trim_start_matches('\u{feff}').len();
        let later = text
            .match_indices(['\n', '\r'])
            .filter(|&(offset, _)| !text[offset..].starts_with("\r\n"))
            .map(|(offset, _)| offset + 1);
        Self {
            name: name.to_owned(),
            text: text.to_owned(),
            includes: Vec::new(),
            embedded: text.lines().map(crate::meshes::embedded_bytes).sum(),
            base,
            line_starts: std::iter::once(first).chain(later).collect(),
        }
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
