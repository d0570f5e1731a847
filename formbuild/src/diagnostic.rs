//! Errors and warnings, and how they read.

use std::fmt;

use crate::excerpt::{Excerpt, printable};
use crate::source::{Source, Span};

/// The errors that stopped a script: at least one, in the order of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostics {
    shown: Vec<Diagnostic>,
    truncated: bool,
}

/// One error or warning. It displays as plain text: the place, the cause, the line with a marker
/// beneath it, and a hint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    severity: Severity,
    file: String,
    span: Span,
    line: usize,
    column: usize,
    excerpt: Excerpt,
    cause: String,
    hint: String,
}

/// Whether a [`Diagnostic`] stops the script.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The script cannot be used.
    Error,
    /// The script works, but probably not as its writer meant.
    Warning,
}

impl Diagnostics {
    /// The error nearest the start of the script.
    pub fn first(&self) -> &Diagnostic {
        &self.shown[0]
    }

    /// Each error in turn.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.shown.iter()
    }

    /// `None` if there are no errors.
    pub(crate) fn new(shown: Vec<Diagnostic>, truncated: bool) -> Option<Self> {
        (!shown.is_empty()).then_some(Self { shown, truncated })
    }
}

impl Diagnostic {
    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The name that the script was parsed under, or that of the included file at fault.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The text at fault, within that file. It is empty where something is missing.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The line on which the span starts, counting from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The character of that line at which the span starts, counting from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What to do about it.
    pub fn hint(&self) -> &str {
        &self.hint
    }

    pub(crate) fn new(severity: Severity, source: &Source, span: Span, cause: String, hint: String) -> Self {
        let (file, span) = source.locate(span);
        let pieces = file.line_around(span);
        Self {
            severity,
            file: file.name.clone(),
            span,
            line: file.line_number(span.start),
            column: pieces[0].chars().count() + 1,
            excerpt: Excerpt::new(pieces),
            cause,
            hint,
        }
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { shown: vec![diagnostic], truncated: false }
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl std::error::Error for Diagnostics {}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.first())?;
        for diagnostic in &self.shown[1..] {
            write!(f, "\n\n{diagnostic}")?;
        }
        if self.truncated {
            write!(f, "\n\nOnly the first {} errors are shown.", self.shown.len())?;
        }
        Ok(())
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { severity, line, column, excerpt, cause, hint, .. } = self;
        let file: String = self.file.chars().map(printable).collect();
        let gutter = " ".repeat(line.to_string().len());
        writeln!(f, "{file}:{line}:{column}: {severity}: {cause}")?;
        if !excerpt.line.is_empty() {
            writeln!(f, " {line} | {}", excerpt.line)?;
            writeln!(f, " {gutter} | {}", excerpt.marker)?;
        }
        write!(f, " {gutter} = hint: {hint}")
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}
