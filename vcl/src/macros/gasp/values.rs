//! gasp's numbers, strings, symbols and conditions. Each may use C macros too.

use std::cmp::Ordering;

use crate::diagnostic::{CompileError, Place};
use crate::macros::conditions::Layer;
use crate::macros::expander::Expander;
use crate::macros::expression::evaluate;
use crate::macros::text::{is_word_letter, pieces, replace_words, split_string};
use crate::macros::{At, fault};

impl Expander<'_, '_> {
    pub(in crate::macros) fn replace_symbols(
        &mut self,
        text: &str,
        place: &Place,
    ) -> Result<String, CompileError> {
        let text = replace_words(text, |word| self.gasp.symbols.get(word).map(String::as_str)).at(place)?;
        self.work.spend(text.len()).at(place)?;
        Ok(text)
    }

    /// `a EQ b` and the like, between numbers or strings; or a number, which holds unless it is 0.
    pub(in crate::macros) fn gasp_condition(
        &mut self,
        text: &str,
        place: &Place,
    ) -> Result<bool, CompileError> {
        let text = self.resolve(text, place)?;
        let mut start = 0;
        for piece in pieces(&text) {
            if let Some(holds) = comparison(piece) {
                return compare(text[..start].trim(), text[start + piece.len()..].trim(), place).map(holds);
            }
            start += piece.len();
        }
        Ok(evaluate(&text, Layer::Gasp).at(place)? != 0)
    }

    pub(super) fn gasp_number(&mut self, text: &str, place: &Place) -> Result<i64, CompileError> {
        evaluate(&self.resolve(text, place)?, Layer::Gasp).at(place)
    }

    pub(super) fn gasp_string(&mut self, text: &str, place: &Place) -> Result<String, CompileError> {
        let text = self.resolve(text, place)?;
        joined_strings(&text).ok_or_else(|| fault(place, "expected a string in double quotes"))
    }

    /// The text that an `.equ` stands for.
    pub(super) fn gasp_symbol(&mut self, text: &str, place: &Place) -> Result<String, CompileError> {
        let text = self.resolve(text, place)?;
        let text = text.trim();
        // A lone literal keeps its spelling, since `loi` reads hexadecimal as bits.
        if text.trim_start_matches('-').chars().all(|it| is_word_letter(it) || "[].".contains(it)) {
            return Ok(text.into());
        }
        // Floats and the assembler's symbols are left for later stages.
        Ok(evaluate(text, Layer::Gasp).map_or_else(|_| format!("({text})"), |number| number.to_string()))
    }

    fn resolve(&mut self, text: &str, place: &Place) -> Result<String, CompileError> {
        let text = self.paste_variables(text, place)?;
        let text = self.replace_symbols(&text, place)?;
        self.expand_c(&text, place)
    }
}

fn comparison(word: &str) -> Option<fn(Ordering) -> bool> {
    Some(match word.to_ascii_lowercase().as_str() {
        "eq" => Ordering::is_eq,
        "ne" => Ordering::is_ne,
        "lt" => Ordering::is_lt,
        "le" => Ordering::is_le,
        "gt" => Ordering::is_gt,
        "ge" => Ordering::is_ge,
        _ => return None,
    })
}

fn compare(left: &str, right: &str, place: &Place) -> Result<Ordering, CompileError> {
    if let (Some(left), Some(right)) = (joined_strings(left), joined_strings(right)) {
        return Ok(left.cmp(&right));
    }
    let number = |text| {
        evaluate(text, Layer::Gasp).map_err(|cause| {
            CompileError::from(
                place.diagnostic(cause).with_hint("to compare text, put both sides in double quotes"),
            )
        })
    };
    Ok(number(left)?.cmp(&number(right)?))
}

/// The insides of one or more strings, if the text holds nothing else.
fn joined_strings(text: &str) -> Option<String> {
    let (mut joined, mut rest) = (String::new(), text.trim());
    loop {
        let (inside, after) = split_string(rest)?;
        joined.push_str(inside);
        rest = after.trim_start();
        if rest.is_empty() {
            return Some(joined);
        }
    }
}
