//! Cuts lines into labels, words and operands.

use std::rc::Rc;

use super::fault::{Fault, Faults, Parsed};
use crate::diagnostic::Place;
use crate::macros::Line;

/// The statements, with continued lines joined, and the lines of the verbatim blocks.
pub(super) fn gather(lines: &[Line], faults: &mut Faults) -> (Vec<(String, Rc<Place>)>, Vec<String>) {
    let (mut statements, mut verbatim) = (Vec::<(String, _)>::new(), Vec::new());
    let mut open_block = None;
    for Line { text, place } in lines {
        let trimmed = text.trim();
        if open_block.is_some() {
            if trimmed.starts_with("*----") {
                open_block = None;
            } else {
                verbatim.push(text.trim_end().to_owned());
            }
        } else if trimmed.starts_with("----*") {
            open_block = Some(place);
        } else if let Some(rest) = trimmed.strip_prefix('=') {
            match statements.last_mut() {
                Some((earlier, _)) => earlier.extend([" ", rest]),
                None => faults.error(place, Fault::new("`=` has no line before it to continue")),
            }
        } else if !trimmed.is_empty() {
            statements.push((trimmed.to_owned(), place.clone()));
        }
    }
    if let Some(place) = open_block {
        faults.error(place, Fault::new("`----*` has no `*----`"));
    }
    (statements, verbatim)
}

/// The labels that start a statement, and the rest of it.
pub(super) fn split_labels(mut text: &str) -> (Vec<&str>, &str) {
    let mut labels = Vec::new();
    while let Some((label, rest)) = text.split_once(':')
        && !label.trim().contains(char::is_whitespace)
    {
        labels.push(label.trim());
        text = rest;
    }
    (labels, text.trim())
}

pub(super) fn split_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

/// Splits at the commas outside parentheses.
pub(super) fn split_commas(text: &str) -> Vec<&str> {
    if text.trim().is_empty() {
        return Vec::new();
    }
    let mut depth = 0_usize;
    let pieces = text.split(|character| {
        match character {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        character == ',' && depth == 0
    });
    pieces.map(str::trim).collect()
}

/// Exactly `count` operands, without their blanks. Blanks stand in for missing commas.
pub(super) fn operands(
    mnemonic: &str,
    text: &str,
    count: usize,
    warnings: &mut Vec<Fault>,
) -> Parsed<Vec<String>> {
    let mut pieces = split_commas(text);
    let mut index = 0;
    while index < pieces.len() && pieces.len() < count {
        let (register, rest) = split_word(pieces[index]);
        if could_be_register(register) && could_start_operand(rest) {
            warnings.push(Fault::new(format!("a comma is missing after `{register}`")));
            pieces.splice(index..=index, [register, rest]);
        }
        index += 1;
    }
    if pieces.len() != count {
        let plural = if count == 1 { "" } else { "s" };
        return Err(Fault::new(format!("`{mnemonic}` takes {count} operand{plural}, not {}", pieces.len())));
    }
    let without_blanks = |piece: &str| {
        let words: Vec<&str> = piece.split_whitespace().collect();
        let joined = words.concat();
        if words
            .windows(2)
            .any(|two| two[0].ends_with(is_word_character) && two[1].starts_with(is_word_character))
        {
            warnings.push(Fault::new(format!("`{piece}` is read as `{joined}`")));
        }
        if joined.is_empty() {
            Err(Fault::new(format!("an operand of `{mnemonic}` is empty")))
        } else {
            Ok(joined)
        }
    };
    pieces.into_iter().map(without_blanks).collect()
}

pub(super) fn expect_nothing(word: &str, rest: &str) -> Parsed<()> {
    match rest {
        "" => Ok(()),
        _ => Err(Fault::new(format!("`{word}` takes nothing after it, but `{rest}` follows"))),
    }
}

pub(super) fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '$')
}

pub(super) fn is_symbol_character(character: char) -> bool {
    is_word_character(character) || character == '.'
}

/// Checks that the assembler would take `word` as a symbol.
pub(super) fn symbol(word: &str) -> Parsed<&str> {
    let starts_well = word.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
    if starts_well && word.chars().all(is_symbol_character) {
        return Ok(word);
    }
    let cause = if word.is_empty() {
        "a symbol is missing".into()
    } else {
        format!("`{word}` is not a valid symbol")
    };
    Err(Fault::new(cause).hint("start with a letter or `_`, and go on with letters, digits, `_`, `.` or `$`"))
}

fn could_be_register(word: &str) -> bool {
    !word.starts_with(|first: char| first.is_ascii_digit())
        && word.chars().all(|character| is_symbol_character(character) || matches!(character, '[' | ']'))
}

/// A sign starts an operand only if it touches what follows: `size - 1` is one operand.
fn could_start_operand(text: &str) -> bool {
    text.trim_start_matches(['-', '~', '!']).starts_with(|first| is_word_character(first) || first == '(')
}
