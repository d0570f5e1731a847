//! Errors and warnings, and the places in the user's text that they point at.

use std::fmt;
use std::rc::Rc;

/// How many characters of a long line are shown.
const SHOWN_CHARACTERS: usize = 200;
/// How many macro calls and includes are listed, from the innermost. The outermost always is.
const MOST_NOTES: usize = 4;

/// Why a program does not compile. It displays as its [`Diagnostic`]s, one after another.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
pub struct CompileError {
    /// Never empty.
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// A remark on one line of the source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file's name.
    pub file: String,
    /// The line's number, from 1.
    pub line: usize,
    /// The line, as the user wrote it.
    pub source_line: String,
    /// What is wrong.
    pub cause: String,
    /// The macro calls and includes that led here, from the innermost.
    pub notes: Vec<String>,
    /// What might put it right.
    pub hint: Option<String>,
}

/// One reading of a line of the user's text.
#[derive(Debug, Default)]
pub(crate) struct Place {
    pub(crate) file: Rc<str>,
    pub(crate) line: usize,
    /// As the user wrote it, before any macro layer.
    pub(crate) text: Rc<str>,
    pub(crate) caller: Option<Caller>,
}

/// A macro call, or with no name an include.
#[derive(Clone, Debug)]
pub(crate) struct Caller {
    pub(crate) place: Rc<Place>,
    pub(crate) macro_name: Option<Rc<str>>,
}

impl CompileError {
    /// Every fault that was found. There is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl From<Diagnostic> for CompileError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic] }
    }
}

impl Diagnostic {
    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, line, source_line, cause, notes, hint } = self;
        write!(out, "{file}:{line}: {cause}")?;
        if !source_line.is_empty() {
            write!(out, "\n  | {source_line}")?;
        }
        notes.iter().try_for_each(|note| write!(out, "\n  {note}"))?;
        hint.iter().try_for_each(|hint| write!(out, "\n  hint: {hint}"))
    }
}

impl Place {
    pub(crate) fn diagnostic(&self, cause: impl Into<String>) -> Diagnostic {
        let callers = std::iter::successors(self.caller.as_ref(), |caller| caller.place.caller.as_ref());
        let note = |Caller { place, macro_name }: &Caller| match macro_name {
            Some(name) => format!("in macro `{name}`, called at {}:{}", place.file, place.line),
            None => format!("included at {}:{}", place.file, place.line),
        };
        let mut notes: Vec<String> = callers.map(note).collect();
        if notes.len() > MOST_NOTES + 2 {
            let left_out = MOST_NOTES..notes.len() - 1;
            notes.splice(left_out.clone(), [format!("through {} more", left_out.len())]);
        }
        Diagnostic {
            file: self.file.to_string(),
            line: self.line,
            source_line: self.text.trim().chars().take(SHOWN_CHARACTERS).collect(),
            cause: cause.into(),
            notes,
            hint: None,
        }
    }
}
