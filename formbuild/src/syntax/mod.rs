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

pub(crate) mod decimal;
pub(crate) mod format;
pub(crate) mod highlight;

mod build;
mod foreign;
mod grammar;
mod mistake;
mod number;
mod scan;

pub(crate) use scan::EXAMPLE_HINT;
use unicode_normalization::UnicodeNormalization;

use crate::report::Report;
use crate::source::Span;

/// `name := body;` or `name (parameter, ...) := body;`
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Definition {
    /// What is defined.
    pub name: Name,
    /// The names between its brackets, if it has any.
    pub parameters: Vec<Name>,
    /// What it stands for.
    pub body: Phrase,
    /// From the name to the semicolon, or to the end of the body if there is none.
    pub span: Span,
}

/// A word that stands outside any definition, such as `camera (35, 20);`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statement {
    /// The word and its arguments.
    pub call: Call,
    /// From the word to the semicolon, or to the closing bracket if there is none.
    pub span: Span,
}

/// Terms side by side: the body of a definition, or one argument. In a genome it is never empty.
/// Arithmetic is a flat list too, with its operators among the terms.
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
    /// A sign of arithmetic.
    Operator(Operator),
    /// Arithmetic in brackets of its own.
    Brackets(Brackets),
    /// The path of a `mesh`, with its quotes.
    Path(Span),
}

/// `+`, `-`, `*`, `/` or `^`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operator {
    /// The sign, with every kind of dash as `-`.
    pub symbol: char,
    /// Where it is written.
    pub span: Span,
}

/// `(phrase)`, with no word before it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Brackets {
    /// What is between them.
    pub inner: Phrase,
    /// From one bracket to the other.
    pub span: Span,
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
    /// Where it is written, with its sign but without its annotation.
    pub span: Span,
    /// The square brackets after it.
    pub annotation: Option<Annotation>,
}

/// `[8 to 20]`, `[fixed]` or `[8 to 20, fixed]`: how a number may mutate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Annotation {
    /// The least and the greatest value.
    pub range: Option<[f64; 2]>,
    /// Whether the number must stay as it is.
    pub is_fixed: bool,
    /// From one bracket to the other.
    pub span: Span,
}

impl Term {
    /// Where the whole term is written. A number's annotation is part of it.
    pub fn span(&self) -> Span {
        match self {
            Self::Call(call) => call.span,
            Self::Number(number) => number.annotation.map_or(number.span, |note| number.span.to(note.span)),
            Self::Operator(operator) => operator.span,
            Self::Brackets(brackets) => brackets.span,
            Self::Path(span) => *span,
        }
    }

    /// What is between its round brackets, if it has any.
    pub fn arguments(&self) -> &[Phrase] {
        match self {
            Self::Call(call) => call.given(),
            Self::Brackets(brackets) => std::slice::from_ref(&brackets.inner),
            Self::Number(_) | Self::Operator(_) | Self::Path(_) => &[],
        }
    }
}

impl Call {
    pub(crate) fn given(&self) -> &[Phrase] {
        self.arguments.as_deref().unwrap_or_default()
    }
}

impl Definition {
    /// Moves every span on, for a file that is laid after others.
    pub(crate) fn shift(&mut self, by: usize) {
        self.span.shift(by);
        self.parameters.iter_mut().chain([&mut self.name]).for_each(|name| name.span.shift(by));
        self.body.shift(by);
    }
}

impl Phrase {
    /// Visits every term at any depth, in the order written.
    pub(crate) fn for_each_term<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        for term in &self.terms {
            visit(term);
            term.arguments().iter().for_each(|argument| argument.for_each_term(visit));
        }
    }

    fn shift(&mut self, by: usize) {
        self.span.shift(by);
        for term in &mut self.terms {
            match term {
                Term::Call(call) => {
                    call.span.shift(by);
                    call.name.span.shift(by);
                    call.arguments.iter_mut().flatten().for_each(|argument| argument.shift(by));
                }
                Term::Number(number) => {
                    number.span.shift(by);
                    number.annotation.iter_mut().for_each(|note| note.span.shift(by));
                }
                Term::Operator(operator) => operator.span.shift(by),
                Term::Path(span) => span.shift(by),
                Term::Brackets(brackets) => {
                    brackets.span.shift(by);
                    brackets.inner.shift(by);
                }
            }
        }
    }
}

/// `include "path";`
#[derive(Clone, Debug)]
pub(crate) struct Include {
    pub(crate) path: String,
    pub(crate) span: Span,
}

/// `embed "path" "data";` The spans of both take in their quotes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Embed {
    pub(crate) path: Span,
    pub(crate) data: Span,
    pub(crate) span: Span,
}

impl Embed {
    pub(crate) fn shift(&mut self, by: usize) {
        [&mut self.path, &mut self.data, &mut self.span].into_iter().for_each(|span| span.shift(by));
    }
}

/// What lies between a text's quotes, which may be of any kind.
pub(crate) fn unquoted(text: &str) -> &str {
    let mut inner = text.chars();
    inner.next().and(inner.next_back());
    inner.as_str()
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    /// One whose body has a syntax error keeps its name and is left with no terms.
    pub(crate) definitions: Vec<Definition>,
    pub(crate) statements: Vec<Statement>,
    pub(crate) includes: Vec<Include>,
    pub(crate) embeds: Vec<Embed>,
    pub(crate) comments: Vec<Span>,
}

impl Script {
    /// Visits every term of the definitions, and then of the statements' arguments.
    pub(crate) fn for_each_term<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        let given = self.statements.iter().flat_map(|statement| statement.call.given());
        let phrases = self.definitions.iter().map(|definition| &definition.body).chain(given);
        phrases.for_each(|phrase| phrase.for_each_term(visit));
    }
}

/// Reads as much of the report's source as makes sense.
pub(crate) fn read(report: &mut Report) -> Script {
    match scan::comments(report) {
        Some(comments) => Script { comments, ..build::script(report) },
        None => Script::default(),
    }
}

/// The key of a name, whatever its case and however it was pasted. Going through upper case makes `ß` and `SS` meet.
#[doc(hidden)]
pub fn fold(spelling: &str) -> String {
    if spelling.is_ascii() {
        spelling.to_ascii_lowercase()
    } else {
        lifeform_files::as_typed(spelling).to_uppercase().to_lowercase().nfc().collect()
    }
}
