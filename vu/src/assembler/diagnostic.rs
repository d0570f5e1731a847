//! Errors and warnings about source text.

use std::fmt;

pub(super) type Parsed<T> = Result<T, AssembleError>;

/// Why source text does not assemble. It displays as its [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct AssembleError(pub(super) Box<Diagnostic>);

/// A remark on one place in the source. It displays with the line, and a caret under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The line's number, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The text of the line.
    pub source_line: String,
    /// What is wrong.
    pub cause: String,
    /// What might put it right.
    pub hint: Option<String>,
}

impl AssembleError {
    /// The place and the cause.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.0
    }

    pub(super) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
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
        let Self { line, column, source_line, cause, hint } = self;
        // Tabs stay tabs, so that the caret lines up at any tab width.
        let before = source_line.chars().take(column.saturating_sub(1));
        let indent: String = before.map(|c| if c == '\t' { c } else { ' ' }).collect();
        write!(formatter, "line {line}, column {column}: {cause}\n  | {source_line}\n  | {indent}^")?;
        hint.iter().try_for_each(|hint| write!(formatter, "\n  hint: {hint}"))
    }
}
