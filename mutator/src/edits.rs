//! Changes to a script's text that keep its comments and layout.

use std::ops::Range;

use lifeform_formbuild::{Genome, Span};

/// Replacements in one genome's text. One that overlaps an earlier one in the text is left out.
pub(crate) struct Edits<'a> {
    genome: &'a Genome,
    changes: Vec<(Range<usize>, String)>,
}

impl<'a> Edits<'a> {
    pub(crate) fn new(genome: &'a Genome) -> Self {
        Self { genome, changes: Vec::new() }
    }

    pub(crate) fn insert(&mut self, offset: usize, text: impl Into<String>) {
        self.changes.push((offset..offset, text.into()));
    }

    /// Comments inside the span are kept, after the new text.
    pub(crate) fn replace(&mut self, span: Span, text: impl Into<String>) {
        let mut text = text.into();
        for comment in self.genome.comments().iter().filter(|comment| holds(span, **comment)) {
            text = format!("{text} {}{}", &self.genome.text()[comment.range()], self.newline());
        }
        self.changes.push((span.range(), text));
    }

    /// Terms that end their lines take the comments there with them.
    pub(crate) fn exchange(&mut self, first: Span, second: Span) {
        let lines = [first, second].map(|term| self.with_comment(term));
        let ends_line = |span: &Span| self.genome.text()[span.end..].starts_with(['\n', '\r']);
        let [first, second] = if lines.iter().all(ends_line) { lines } else { [first, second] };
        for (place, source) in [(first, second), (second, first)] {
            self.changes.push((place.range(), self.genome.text()[source.range()].to_owned()));
        }
    }

    /// Removes a span with the spaces beside it, and its line if it has one to itself.
    pub(crate) fn remove(&mut self, span: Span) {
        let text = self.genome.text();
        let start = text[..span.start].trim_end_matches(SPACES).len();
        let after = text[span.end..].trim_start_matches(SPACES);
        let next_line = after.strip_prefix(self.newline());
        let (start, end) = match (self.line_start(span.start) == start, next_line) {
            (true, Some(rest)) => (start, text.len() - rest.len()),
            (true, None) => (span.start, text.len() - after.len()),
            (false, _) => (start, span.end),
        };
        self.replace(Span { start, end }, "");
    }

    /// Adds a clause after a term: on a line of its own if the term has one, and else beside it.
    pub(crate) fn add_clause(&mut self, after: Span, clause: &str) {
        let text = self.genome.text();
        let indent = &text[self.line_start(after.start)..after.start];
        if !indent.trim_matches(SPACES).is_empty() {
            return self.insert(after.end, format!(" {clause}"));
        }
        // A comment at the end of the line stays with the term that it describes.
        self.insert(self.with_comment(after).end, format!("{}{indent}{clause}", self.newline()));
    }

    /// Adds a definition above another, and above the comment that introduces that one.
    pub(crate) fn define_before(&mut self, other: Span, definition: &str) {
        let text = self.genome.text();
        let mut start = other.start;
        for comment in self.genome.comments().iter().rev().filter(|comment| comment.end <= other.start) {
            let between = &text[comment.end..start];
            let adjoins = between.trim().is_empty() && between.matches('\n').count() <= 1;
            // The script's first comment is its title.
            if !adjoins || comment.start == 0 || self.line_start(comment.start) != comment.start {
                break;
            }
            start = comment.start;
        }
        self.insert(start, format!("{definition}{}", self.newline()));
    }

    /// Adds a definition at the end, where it is the one that is drawn.
    pub(crate) fn define_last(&mut self, definition: &str) {
        let text = self.genome.text();
        let statements = self.genome.statements().iter().map(|statement| statement.span);
        let last = self.genome.definitions().iter().map(|definition| definition.span).chain(statements).max();
        if let Some(last) = last.filter(|last| !text[last.range()].ends_with(';'))
            && !self
                .changes
                .iter()
                .any(|(range, _)| range.contains(&(last.end - 1)) || range.start == last.end)
        {
            self.insert(last.end, ";");
        }
        let newline = self.newline();
        let has_ended = text.ends_with('\n')
            || self.changes.iter().any(|(range, new)| range.start == text.len() && new.ends_with('\n'));
        let gap = if has_ended { "" } else { newline };
        self.insert(text.len(), format!("{gap}{definition}{newline}"));
    }

    /// Adds an `embed` where no other change can be in its way. Tidying moves it to the end.
    pub(crate) fn embed(&mut self, statement: &str) {
        self.changes.insert(0, (0..0, format!("{statement}{}", self.newline())));
    }

    pub(crate) fn text(&self) -> String {
        self.within(Span { start: 0, end: self.genome.text().len() })
    }

    /// The text of a span, with the changes that lie inside it.
    pub(crate) fn within(&self, span: Span) -> String {
        let text = self.genome.text();
        let mut changes: Vec<_> = self.changes.iter().collect();
        changes.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut result, mut done) = (String::new(), span.start);
        for (range, new) in changes {
            if range.start >= done && range.end <= span.end {
                result.extend([&text[done..range.start], new]);
                done = range.end;
            }
        }
        result + &text[done..span.end]
    }

    /// A term, with the comment that follows it on its line if there is one.
    fn with_comment(&self, term: Span) -> Span {
        let text = self.genome.text();
        let next = text.len() - text[term.end..].trim_start_matches(SPACES).len();
        let comment = self.genome.comments().iter().find(|comment| comment.start == next);
        Span { end: comment.map_or(term.end, |comment| comment.end), ..term }
    }

    fn line_start(&self, offset: usize) -> usize {
        self.genome.text()[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1)
    }

    fn newline(&self) -> &'static str {
        if self.genome.text().contains("\r\n") { "\r\n" } else { "\n" }
    }
}

const SPACES: [char; 2] = [' ', '\t'];

pub(crate) fn holds(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// A number with this many significant digits, or all those before the point if they are more.
pub(crate) fn number(value: f64, digits: i32) -> String {
    let magnitude = if value == 0.0 { 0 } else { libm::floor(libm::log10(value.abs())) as i32 };
    let text = format!("{value:.*}", (digits - 1 - magnitude).clamp(0, 12) as usize);
    let text = if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.to_owned()
}

/// A number as a person would write it.
pub(crate) fn brief(value: f64) -> String {
    number(value, 2)
}

/// The genome that an edited text makes, under its source's name, if it has no errors.
pub(crate) fn reparse(source: &Genome, text: &str) -> Option<Genome> {
    lifeform_formbuild::parse(source.name(), text).ok()
}
