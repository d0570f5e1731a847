//! What can be wrong with a method, or with a value for one of its parameters.

use std::fmt;

/// How many characters of a long line are shown.
const SHOWN_CHARACTERS: usize = 200;

/// A fault at one line of a method. It displays with the line, and then any [`others`](Self::others).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct MethodError {
    /// The method's name.
    pub file: String,
    /// The line's number, from 1.
    pub line: usize,
    /// What is wrong.
    pub cause: String,
    source_line: String,
    others: Vec<Self>,
}

/// Why a parameter cannot have a value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParameterError(pub(crate) String);

/// A line's number, and what is wrong there.
pub(crate) type Fault = (usize, String);

impl MethodError {
    pub(crate) fn new(file: &str, text: &str, (line, cause): Fault) -> Self {
        let source_line = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
        let source_line = source_line.trim().chars().take(SHOWN_CHARACTERS).collect();
        Self { file: file.to_owned(), line, cause, source_line, others: Vec::new() }
    }

    /// The further faults that were found with this one.
    pub fn others(&self) -> &[Self] {
        &self.others
    }

    pub(crate) fn followed_by(mut self, other: Self) -> Self {
        self.others.push(other);
        self
    }
}

impl fmt::Display for MethodError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}: {}", self.file, self.line, self.cause)?;
        if !self.source_line.is_empty() {
            write!(out, "\n  | {}", self.source_line)?;
        }
        self.others.iter().try_for_each(|other| write!(out, "\n{other}"))
    }
}

/// The nearest of the known names if one is near, and otherwise all of them.
pub(crate) fn choices<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let distance = |other: &str| strsim::osa_distance(name, other);
    match known.iter().min_by_key(|other| distance(other)) {
        Some(nearest) if distance(nearest) <= name.len().div_ceil(4) => format!("did you mean `{nearest}`?"),
        Some(_) => format!("there are: {}", known.join(", ")),
        None => "there are none".to_owned(),
    }
}
