//! Errors and warnings about source text.

use std::fmt;

pub(super) type Parsed<T> = Result<T, AssembleError>;

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 120;

/// Why source text does not assemble. It displays as its [`Diagnostic`]s, one after another.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
pub struct AssembleError {
    /// Never empty.
    pub(super) diagnostics: Vec<Diagnostic>,
    /// Whether reading on would be pointless.
    pub(super) is_fatal: bool,
}

/// A remark on one place in the source. It displays with the line, and a caret under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file's name. It is empty for unnamed text.
    pub file: String,
    /// The line's number, from 1.
    pub line: usize,
    /// The column of `source_line` in characters, from 1.
    pub column: usize,
    /// The text of the line, with any macro arguments filled in.
    pub source_line: String,
    /// What is wrong.
    pub cause: String,
    /// The macro calls and includes that led here, from the innermost.
    pub notes: Vec<String>,
    /// What might put it right.
    pub hint: Option<String>,
    /// How many statements were read before this one.
    pub(super) order: usize,
}

impl AssembleError {
    /// Every fault that was found, in the order of the source. There is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(super) fn new(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic], is_fatal: false }
    }

    pub(super) fn fatal(self) -> Self {
        Self { is_fatal: true, ..self }
    }

    pub(super) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.diagnostics[0].hint = Some(hint.into());
        self
    }

    /// Hints at the known word most like `word`, if any is close.
    pub(super) fn suggesting<S: AsRef<str>>(self, word: &str, known: impl IntoIterator<Item = S>) -> Self {
        let word = word.to_ascii_lowercase();
        let limit = word.len().div_ceil(3).min(3);
        let near = known.into_iter().filter_map(|known| {
            let lower_case = known.as_ref().to_ascii_lowercase();
            let is_similar_length = lower_case.len().abs_diff(word.len()) <= limit;
            let distance = is_similar_length.then(|| strsim::osa_distance(&word, &lower_case))?;
            // Of equally near words, one with the same letters is the likeliest meant.
            let strangers = lower_case.chars().filter(|&letter| !word.contains(letter)).count();
            (distance <= limit).then_some(((distance, strangers), known))
        });
        match near.min_by_key(|&(rank, _)| rank) {
            Some((_, nearest)) => self.with_hint(format!("did you mean `{}`?", nearest.as_ref())),
            None => self,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, line, column, source_line, cause, notes, hint, .. } = self;
        match file.as_str() {
            "" => write!(formatter, "line {line}, column {column}: {cause}")?,
            _ => write!(formatter, "{file}:{line}:{column}: {cause}")?,
        }
        let before = column.saturating_sub(1);
        let hidden = before.saturating_sub(CONTEXT);
        let shown: String = source_line.chars().skip(hidden).take(2 * CONTEXT).collect();
        // Tabs stay tabs, so that the caret lines up at any tab width.
        let indent = shown.chars().take(before - hidden).map(|c| if c == '\t' { c } else { ' ' });
        write!(formatter, "\n  | {}\n  | {}^", shown.trim_end(), String::from_iter(indent))?;
        notes.iter().try_for_each(|note| write!(formatter, "\n  {note}"))?;
        hint.iter().try_for_each(|hint| write!(formatter, "\n  hint: {hint}"))
    }
}
