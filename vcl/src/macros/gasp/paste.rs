//! gasp's backslashes: `\parameter`, `\@` and `\&variable`.

use std::collections::HashMap;

use crate::diagnostic::{CompileError, Place};
use crate::macros::At;
use crate::macros::expander::Expander;
use crate::macros::limits::check_length;
use crate::macros::text::{excerpt, pieces, split_word};

/// The arguments of one call.
pub(in crate::macros) struct Bindings {
    pub(super) arguments: HashMap<String, String>,
    pub(super) call: u64,
    /// Whether parameters need no backslash, and are joined to other text with `&`.
    pub(super) is_alternate: bool,
}

impl Bindings {
    /// Other backslashes stay: they may belong to a macro that this one defines.
    pub(in crate::macros) fn paste(&self, mut rest: &str) -> Result<String, String> {
        let mut result = String::with_capacity(rest.len());
        while let Some(first) = rest.chars().next() {
            let marked = rest
                .strip_prefix('\\')
                .or_else(|| self.is_alternate.then(|| rest.strip_prefix('&').unwrap_or(rest)));
            if let Some(after) = rest.strip_prefix("\\@") {
                result.push_str(&call_number(self.call));
                rest = after;
            } else if let Some((name, after)) = marked.map(split_word)
                && let Some(argument) = self.arguments.get(name)
            {
                result.push_str(argument);
                rest = after.strip_prefix('&').filter(|_| self.is_alternate).unwrap_or(after_name(after));
            } else {
                let start = if rest.starts_with("\\&") { 2 } else { 0 };
                let length = (start + split_word(&rest[start..]).0.len()).max(first.len_utf8());
                result.push_str(&rest[..length]);
                rest = &rest[length..];
            }
            check_length(&result)?;
        }
        Ok(result)
    }
}

impl Expander<'_, '_> {
    pub(in crate::macros) fn paste_variables(
        &mut self,
        text: &str,
        place: &Place,
    ) -> Result<String, CompileError> {
        let (mut result, mut rest) = (String::with_capacity(text.len()), text);
        while let Some((before, after)) = rest.split_once('\\') {
            result.push_str(before);
            rest = if let Some((name, after)) = after.strip_prefix('&').map(split_word) {
                let unknown = || format!("no `.assigna` or `.assignc` has set `{}`", excerpt(name));
                result.push_str(self.gasp.variables.get(name).ok_or_else(unknown).at(place)?);
                after_name(after)
            } else if let Some(after) = after.strip_prefix('@') {
                result.push_str(&call_number(self.gasp.calls));
                after
            } else {
                result.push('\\');
                after
            };
            check_length(&result).at(place)?;
        }
        result.push_str(rest);
        self.work.spend(result.len()).at(place)?;
        Ok(result)
    }
}

/// Refuses a `\name` that nothing replaced, which the parser could only call a strange character.
pub(in crate::macros) fn check_all_pasted(code: &str, place: &Place) -> Result<(), CompileError> {
    let Some(name) = pieces(code).skip_while(|piece| *piece != "\\").nth(1) else { return Ok(()) };
    let cause = format!("`\\{}` is not a parameter of any macro here", excerpt(name));
    Err(place.diagnostic(cause).with_hint("to join a parameter to a word, write `\\name\\()word`").into())
}

/// It has a fixed width, so that `t1\@` of one call is never `t\@` of another.
pub(super) fn call_number(call: u64) -> String {
    format!("{call:05}")
}

/// Skips a mark that only ends a name.
fn after_name(text: &str) -> &str {
    text.strip_prefix("\\()").or_else(|| text.strip_prefix('\'')).unwrap_or(text)
}
