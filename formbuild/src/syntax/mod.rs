//! The syntax tree: a script as it was written, with a span on every piece.
//!
//! The tree gives no word a meaning. To change a script and keep its comments and layout, replace
//! the text of a span and parse the result.
//!
//! ```
//! let genome = lifeform_formbuild::parse("a.form", "a := horn  ribs ( 4 ) sphere (1) # Four.")?;
//! let ribs = &genome.definitions()[0].body.terms[1];
//! let mut text = genome.text().to_owned();
//! text.replace_range(ribs.arguments()[0].span.range(), "4.5");
//! assert_eq!(text, "a := horn  ribs ( 4.5 ) sphere (1) # Four.");
//! # Ok::<(), lifeform_formbuild::Diagnostics>(())
//! ```

mod build;
mod grammar;
mod scan;

use unicode_normalization::UnicodeNormalization;

use crate::report::Report;
use crate::source::Span;

/// `name := body;`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Definition {
    /// What is defined.
    pub name: Name,
    /// What it stands for.
    pub body: Phrase,
    /// From the name to the semicolon, or to the end of the body if there is none.
    pub span: Span,
}

/// Terms side by side: the body of a definition, or one argument. In a genome it is never empty.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Phrase {
    /// In the order written.
    pub terms: Vec<Term>,
    /// From the first term to the last.
    pub span: Span,
}

/// One piece of a [`Phrase`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Term {
    /// A word or a definition's name, with any brackets that follow it.
    Call(Call),
    /// A number written out.
    Number(Number),
}

/// `name`, or `name (argument, ...)`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Call {
    /// The word, or the definition's name.
    pub name: Name,
    /// What is between the brackets, or `None` if there are no brackets.
    pub arguments: Option<Vec<Phrase>>,
    /// From the name to the closing bracket.
    pub span: Span,
}

/// A word, or the name of a definition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Name {
    /// The spelling by which names are compared: lower case, with accents composed.
    pub key: String,
    /// Where it is written.
    pub span: Span,
}

/// A number written out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Number {
    /// Always finite.
    pub value: f64,
    /// Where it is written, with its sign.
    pub span: Span,
}

impl Term {
    /// Where the whole term is written.
    pub fn span(&self) -> Span {
        match self {
            Self::Call(call) => call.span,
            Self::Number(number) => number.span,
        }
    }

    /// What is between its brackets, if it has any.
    pub fn arguments(&self) -> &[Phrase] {
        match self {
            Self::Call(call) => call.arguments.as_deref().unwrap_or_default(),
            Self::Number(_) => &[],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    /// One whose body has a syntax error keeps its name and is left with no terms.
    pub(crate) definitions: Vec<Definition>,
    pub(crate) comments: Vec<Span>,
}

/// Reads as much of the report's source as makes sense. A script with no definitions has errors.
pub(crate) fn read(report: &mut Report) -> Script {
    match scan::comments(report) {
        Some(comments) => Script { definitions: build::definitions(report), comments },
        None => Script::default(),
    }
}

/// The key of a name. Going through upper case makes `ß` and `SS` meet.
pub(crate) fn fold(spelling: &str) -> String {
    if spelling.is_ascii() {
        spelling.to_ascii_lowercase()
    } else {
        spelling.to_uppercase().to_lowercase().nfc().collect()
    }
}
