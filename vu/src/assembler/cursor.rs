//! Reading along one line of source.

use super::diagnostic::{AssembleError, Diagnostic, Parsed};

/// A position in the source.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) line: usize,
    text: &'a str,
    offset: usize,
}

impl Place<'_> {
    pub(super) fn error(self, cause: impl Into<String>) -> AssembleError {
        AssembleError(Box::new(self.diagnostic(cause)))
    }

    pub(super) fn diagnostic(self, cause: impl Into<String>) -> Diagnostic {
        Diagnostic {
            line: self.line,
            column: self.text[..self.offset].chars().count() + 1,
            source_line: self.text.to_owned(),
            cause: cause.into(),
            hint: None,
        }
    }
}

/// Skips white space before each token, and ends where a comment starts.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    line: usize,
    text: &'a str,
    /// The text not yet read, without the comment.
    rest: &'a str,
    code_length: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(line: usize, text: &'a str) -> Self {
        let rest = text.split_once(';').map_or(text, |(code, _)| code).trim_end();
        Self { line, text, rest, code_length: rest.len() }
    }

    /// Where the next token starts.
    pub(super) fn place(&self) -> Place<'a> {
        Place { line: self.line, text: self.text, offset: self.code_length - self.rest.trim_start().len() }
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest.trim_start().chars().next()
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    /// Reads `mark` only if no white space comes first.
    pub(super) fn eat_attached(&mut self, mark: char) -> bool {
        self.rest.strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    pub(super) fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    pub(super) fn expect_end(&self) -> Parsed<()> {
        self.peek().map_or(Ok(()), |_| Err(self.expected("the end of the line")))
    }

    /// The next run of letters and digits, which may be empty.
    pub(super) fn word(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        self.attached_word()
    }

    /// The letters and digits that follow with no white space first.
    pub(super) fn attached_word(&mut self) -> &'a str {
        self.take_while(|c| c.is_ascii_alphanumeric() || c == '_')
    }

    /// Everything up to the next white space.
    pub(super) fn token(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        self.take_while(|c| !c.is_whitespace())
    }

    /// The name of a symbol or a directive. `wanted` describes it, in case there is none.
    pub(super) fn name(&mut self, wanted: &str) -> Parsed<(Place<'a>, &'a str)> {
        self.optional_name().ok_or_else(|| self.expected(wanted))
    }

    /// A name and its colon, if they come next.
    pub(super) fn label(&mut self) -> Option<(Place<'a>, &'a str)> {
        let mut ahead = *self;
        let label = ahead.optional_name().filter(|_| ahead.eat(":"))?;
        *self = ahead;
        Some(label)
    }

    /// An error at the next token.
    pub(super) fn expected(&self, wanted: &str) -> AssembleError {
        let found = match (self.peek(), { *self }.word()) {
            (None, _) => "the end of the line".to_owned(),
            (Some(mark), "") => format!("`{}`", mark.escape_debug()),
            (_, word) => format!("`{word}`"),
        };
        self.place().error(format!("expected {wanted}, found {found}"))
    }

    fn optional_name(&mut self) -> Option<(Place<'a>, &'a str)> {
        let in_name = |c: char| c.is_ascii_alphanumeric() || "_.$".contains(c);
        self.peek().filter(|&first| in_name(first) && !first.is_ascii_digit())?;
        self.rest = self.rest.trim_start();
        Some((self.place(), self.take_while(in_name)))
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }
}
