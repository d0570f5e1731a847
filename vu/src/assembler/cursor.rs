//! Reading along one statement.

use super::diagnostic::{AssembleError, Parsed};
use super::source::{Place, Statement};
use super::value::Value;

/// Skips white space before each token.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    statement: &'a Statement<'a>,
    /// The text not yet read.
    rest: &'a str,
    /// What `.` stands for.
    pub(super) here: Value,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(statement: &'a Statement<'a>) -> Self {
        Self { statement, rest: statement.row.code, here: Value::plain(0) }
    }

    /// Where the next token starts.
    pub(super) fn place(&self) -> Place<'a> {
        Place {
            statement: self.statement,
            offset: self.statement.row.code.len() - self.rest.trim_start().len(),
        }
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

    /// Everything up to the next white space or comma.
    pub(super) fn token(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        self.take_while(|c| !c.is_whitespace() && c != ',')
    }

    /// The name of a symbol or a directive. `wanted` describes it, in case there is none.
    pub(super) fn name(&mut self, wanted: &str) -> Parsed<(Place<'a>, &'a str)> {
        self.optional_name().ok_or_else(|| self.expected(wanted))
    }

    /// A name and its colon, if they come next.
    pub(super) fn label(&mut self) -> Option<(Place<'a>, &'a str)> {
        let place = self.place();
        let (name, rest) = split_label(self.rest)?;
        self.rest = rest;
        Some((place, name))
    }

    /// Everything that is left.
    pub(super) fn remainder(&mut self) -> &'a str {
        std::mem::take(&mut self.rest).trim_start()
    }

    /// Text in double quotes, as it is written.
    pub(super) fn quoted(&mut self) -> Parsed<&'a str> {
        let place = self.place();
        if !self.eat("\"") {
            return Err(self.expected("text in double quotes"));
        }
        let mut is_escaped = false;
        let text = self.take_while(|c| {
            let is_end = c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            !is_end
        });
        self.eat_attached('"').then_some(text).ok_or_else(|| place.error("this quotation is never closed"))
    }

    /// The bits of the letters in any square brackets that come next with no white space first.
    pub(super) fn flags(&mut self, known: &[(char, u64)]) -> Parsed<u64> {
        if !self.eat_attached('[') {
            return Ok(0);
        }
        let place = self.place();
        let bits = self.word().chars().try_fold(0, |bits, letter| {
            let flag = known.iter().find(|(known, _)| letter.eq_ignore_ascii_case(known));
            flag.map(|(_, bit)| bits | bit).ok_or_else(|| {
                let letters: String = known.iter().map(|(letter, _)| letter).collect();
                place
                    .error(format!("unknown flag `{letter}`"))
                    .with_hint(format!("the flags here are `[{letters}]`"))
            })
        })?;
        self.expect("]").map(|()| bits)
    }

    /// The position in `known` of the next word, if it is there in either case.
    pub(super) fn keyword(&mut self, known: &[&str]) -> Option<usize> {
        let mut ahead = *self;
        let word = ahead.word();
        known
            .iter()
            .position(|known| !word.is_empty() && known.eq_ignore_ascii_case(word))
            .inspect(|_| *self = ahead)
    }

    /// As [`Self::keyword`], where nothing else will do.
    pub(super) fn one_of(&mut self, wanted: &str, known: &[&str]) -> Parsed<usize> {
        self.keyword(known).ok_or_else(|| {
            let known: Vec<_> = known.iter().copied().filter(|name| !name.is_empty()).collect();
            self.expected(wanted).with_hint(format!("the choices are {}", known.join(", ")))
        })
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

    pub(super) fn optional_name(&mut self) -> Option<(Place<'a>, &'a str)> {
        self.peek().filter(|&first| in_name(first) && !first.is_ascii_digit())?;
        self.rest = self.rest.trim_start();
        Some((self.place(), self.take_while(in_name)))
    }

    pub(super) fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }
}

pub(super) fn in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || matches!(letter, '_' | '.' | '$')
}

/// The name at the start of some code, which may be empty, and what follows it.
pub(super) fn split_name(code: &str) -> (&str, &str) {
    let code = code.trim_start();
    code.split_at(code.find(|c| !in_name(c)).unwrap_or(code.len()))
}

/// A label, which is a name or a number, and what follows its colon.
pub(super) fn split_label(code: &str) -> Option<(&str, &str)> {
    let (name, rest) = split_name(code);
    let is_name = !name.chars().next()?.is_ascii_digit() || name.bytes().all(|byte| byte.is_ascii_digit());
    Some((name, rest.trim_start().strip_prefix(':').filter(|_| is_name)?))
}
