//! Sorts any text into tokens, for an editor to colour.

use std::collections::HashSet;

use super::fold;
use super::grammar::{self, Rule};
use crate::source::Span;
use crate::words;

/// A stretch of text of one kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// Where it is.
    pub span: Span,
    /// What it is.
    pub kind: TokenKind,
}

/// What a [`Token`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// A comment, closed or not.
    Comment,
    /// A number.
    Number,
    /// A word of the language.
    Word,
    /// Any other name.
    Name,
    /// A name where it is defined.
    Definition,
    /// A path, with its quotes.
    Text,
    /// A range or `[fixed]`, with its brackets.
    Annotation,
    /// A bracket, a comma, a semicolon, an operator or `:=`.
    Punctuation,
    /// Something that belongs in no script.
    Error,
}

/// The tokens of any text, in order. Only spaces lie between them.
pub fn highlight(text: &str) -> Vec<Token> {
    let (comments, code): (Vec<_>, Vec<_>) =
        grammar::tokens(text).partition(|(rule, _)| matches!(rule, Rule::comment | Rule::open_comment));
    let rule_at = |index: usize| code.get(index).map(|&(rule, _)| rule);
    let text_at = |index: usize| code.get(index).map_or("", |(_, span)| &text[span.range()]);
    let has_brackets = |index: usize| rule_at(index + 1) == Some(Rule::open);
    let is_defined_at = |index: usize| {
        let mut next = index + 1;
        if has_brackets(index) {
            next += 1;
            while matches!(rule_at(next), Some(Rule::name | Rule::comma)) {
                next += 1;
            }
            next += usize::from(rule_at(next) == Some(Rule::close));
            return rule_at(next - 1) == Some(Rule::close) && rule_at(next) == Some(Rule::becomes);
        }
        rule_at(next) == Some(Rule::becomes)
    };
    let with_parameters: HashSet<_> = (0..code.len())
        .filter(|&index| has_brackets(index) && is_defined_at(index))
        .map(|index| fold(text_at(index)))
        .collect();
    let headings = (0..code.len()).filter(|&index| is_defined_at(index));
    let in_heading =
        |start: usize| (start..code.len()).take_while(|&index| code[index].0 != Rule::becomes).map(text_at);
    let taken: HashSet<_> = headings.flat_map(in_heading).map(fold).collect();
    // An included file may have taken any name.
    let includes = (0..code.len()).any(|index| text_at(index).eq_ignore_ascii_case("include"));
    let is_word = |index: usize| {
        words::find(text_at(index)).is_some_and(|word| {
            let has_arguments = has_brackets(index) || rule_at(index + 1) == Some(Rule::text);
            let is_bare = word.may_stand_bare() && !includes && !taken.contains(word.name);
            word.reserved || is_bare || (has_arguments && !with_parameters.contains(word.name))
        })
    };
    let kind = |index: usize| match code[index].0 {
        Rule::name if is_defined_at(index) => TokenKind::Definition,
        Rule::name if is_word(index) => TokenKind::Word,
        Rule::name => TokenKind::Name,
        Rule::number => TokenKind::Number,
        Rule::text => TokenKind::Text,
        Rule::annotation => TokenKind::Annotation,
        Rule::stray | Rule::bad_number => TokenKind::Error,
        _ => TokenKind::Punctuation,
    };
    let mut tokens: Vec<_> = (0..code.len())
        .map(|index| Token { span: code[index].1, kind: kind(index) })
        .chain(comments.into_iter().map(|(_, span)| Token { span, kind: TokenKind::Comment }))
        .collect();
    tokens.sort_by_key(|token| token.span);
    tokens
}
