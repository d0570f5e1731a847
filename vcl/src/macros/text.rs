//! Words, strings and argument lists, as every layer sees them.

use std::collections::HashSet;

use super::limits::check_length;

pub(super) fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '$')
}

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit()) && text.chars().all(is_word_letter)
}

/// The word that `text` starts with, which may be empty, and the rest.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|letter| !is_word_letter(letter)).unwrap_or(text.len()))
}

/// The inside of the string that `text` starts with, and the rest.
pub(super) fn split_string(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix('"')?.split_once('"')
}

/// The labels that a line starts with, colons included, and its statement.
pub(super) fn split_labels(line: &str) -> (&str, &str) {
    let mut rest = line.trim_start();
    while let (word, after) = split_word(rest)
        && let Some(after) = after.strip_prefix(':').filter(|_| !word.is_empty())
    {
        rest = after.trim_start();
    }
    (line[..line.len() - rest.len()].trim(), rest)
}

/// Cuts `text` into words, strings and single other characters.
pub(super) fn pieces(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let length = match split_string(text) {
            Some((inside, _)) => inside.len() + 2,
            None => split_word(text).0.len().max(first.len_utf8()),
        };
        let (piece, rest) = text.split_at(length);
        text = rest;
        Some(piece)
    })
}

/// Replaces whole words outside strings. What is put in is not looked at again.
pub(super) fn replace_words<'a>(
    text: &str,
    find: impl Fn(&str) -> Option<&'a str>,
) -> Result<String, String> {
    let mut result = String::with_capacity(text.len());
    for piece in pieces(text) {
        result.push_str(find(piece).unwrap_or(piece));
        check_length(&result)?;
    }
    Ok(result)
}

/// Splits at the commas outside brackets and strings, and trims. Blank text has no arguments.
pub(super) fn split_arguments(text: &str, angles_quote: bool) -> Vec<&str> {
    let (mut arguments, mut start, mut end) = (Vec::new(), 0, 0);
    let mut depth = 0_usize;
    let mut is_in_angles = false;
    for piece in pieces(text) {
        match piece {
            "<" if angles_quote && text[start..end].trim().is_empty() => is_in_angles = true,
            ">" => is_in_angles = false,
            _ if is_in_angles => {}
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            "," if depth == 0 => {
                arguments.push(text[start..end].trim());
                start = end + 1;
            }
            _ => {}
        }
        end += piece.len();
    }
    if !text.trim().is_empty() {
        arguments.push(text[start..].trim());
    }
    arguments
}

pub(super) fn check_parameters<'a>(mut names: impl Iterator<Item = &'a str>) -> Result<(), String> {
    let mut seen = HashSet::new();
    names.try_for_each(|name| match (is_name(name), seen.insert(name)) {
        (true, true) => Ok(()),
        (true, false) => Err(format!("two parameters are called `{}`", excerpt(name))),
        (false, _) => Err(format!("`{}` cannot name a parameter", excerpt(name))),
    })
}

/// The start of the user's text, for a message.
pub(super) fn excerpt(text: &str) -> String {
    const SHOWN: usize = 60;
    let text = text.trim();
    text.char_indices().nth(SHOWN).map_or_else(|| text.into(), |(end, _)| format!("{}...", &text[..end]))
}

pub(super) fn wrong_count(name: &str, wanted: usize, given: usize) -> String {
    let plural = if wanted == 1 { "" } else { "s" };
    format!("the macro `{name}` takes {wanted} argument{plural}, not {given}")
}
