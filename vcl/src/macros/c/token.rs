//! The C preprocessor's tokens.

use std::rc::Rc;

use crate::macros::limits::{Work, check_length};
use crate::macros::text::{is_word_letter, split_string, split_word};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Token {
    /// Empty only for an empty argument beside `##`.
    pub(super) text: Rc<str>,
    pub(super) follows_blank: bool,
    /// A macro's name that was met in its own expansion never expands again.
    pub(super) is_spent: bool,
}

impl Token {
    pub(super) fn new(text: &str, follows_blank: bool) -> Self {
        Self { text: text.into(), follows_blank, is_spent: false }
    }

    pub(super) fn is(&self, text: &str) -> bool {
        &*self.text == text
    }
}

pub(super) fn tokenize(mut text: &str, work: &mut Work) -> Result<Vec<Token>, String> {
    let mut tokens = Vec::new();
    while let start = text.trim_start()
        && let Some(first) = start.chars().next()
    {
        let length = if let Some((inside, _)) = split_string(start) {
            inside.len() + 2
        } else if first.is_ascii_digit() {
            start.find(|letter| !is_word_letter(letter) && letter != '.').unwrap_or(start.len())
        } else if let Some(sign) = ["##", "..."].into_iter().find(|sign| start.starts_with(sign)) {
            sign.len()
        } else {
            split_word(start).0.len().max(first.len_utf8())
        };
        work.spend(length)?;
        tokens.push(Token::new(&start[..length], start.len() < text.len()));
        text = &start[length..];
    }
    Ok(tokens)
}

/// The tokens as text, in which two words never run together.
pub(super) fn spell(tokens: &[Token]) -> Result<String, String> {
    let mut text = String::new();
    for token in tokens {
        let would_join = text.ends_with(is_word_letter) && token.text.starts_with(is_word_letter);
        if would_join || (token.follows_blank && !text.is_empty()) {
            text.push(' ');
        }
        text.push_str(&token.text);
        check_length(&text)?;
    }
    Ok(text)
}
