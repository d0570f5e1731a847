//! Tells C from VCL in a header that the two share, so that its declarations can be skipped.

use lifeform_vu::isa::table::{LOWER, UPPER};

use super::text::{pieces, split_word};

const EXTENSIONS: [&str; 4] = ["h", "hh", "hpp", "hxx"];
const KEYWORDS: [&str; 22] = [
    "typedef",
    "struct",
    "union",
    "enum",
    "class",
    "namespace",
    "template",
    "using",
    "extern",
    "static",
    "inline",
    "const",
    "constexpr",
    "volatile",
    "void",
    "char",
    "short",
    "int",
    "long",
    "unsigned",
    "float",
    "double",
];

pub(super) fn is_header(name: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, actual)| EXTENSIONS.iter().any(|it| actual.eq_ignore_ascii_case(it)))
}

#[derive(Default)]
pub(super) struct Declarations {
    /// How many of C's brackets are open.
    depth: usize,
    /// Whether the last row opened a vclpp call that a later one closes.
    is_in_call: bool,
}

impl Declarations {
    /// Says whether the row is C, and follows its brackets if so.
    pub(super) fn take(&mut self, code: &str) -> bool {
        if code.trim_start().starts_with('#') {
            return false;
        }
        if !self.is_c(code, code.trim_end().ends_with(';')) {
            self.is_in_call = (self.is_in_call || code.contains('{')) && !code.contains('}');
            return false;
        }
        // These braces are often hidden from C by an `#if`, and hold whole declarations anyway.
        let is_wrapper = code.contains("\"C\"") && code.trim_end().ends_with('{');
        for piece in pieces(code).filter(|_| !is_wrapper) {
            match piece {
                "{" | "(" => self.depth += 1,
                "}" | ")" => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
        }
        true
    }

    /// When in doubt it is not: a line that the parser refuses is better than one silently lost.
    pub(super) fn is_c(&self, code: &str, ends_in_semicolon: bool) -> bool {
        let code = code.trim();
        let (word, rest) = split_word(code);
        if self.depth > 0 || (!self.is_in_call && code.starts_with(['{', '}'])) {
            return true;
        }
        let is_call = rest.trim_start().starts_with('{') && !KEYWORDS.contains(&word);
        if word.is_empty() || is_call || rest.trim_start().starts_with([':', '.']) || is_mnemonic(word) {
            return false;
        }
        // A type and a name, as in `u32 count;` and `u32 *find(`. A macro call has commas first.
        let (name, after) = split_word(rest.trim_start_matches([' ', '\t', '*', '&']));
        let after = after.trim_start();
        let is_variable = ends_in_semicolon && (after.is_empty() || after.starts_with(['=', '[', ';']));
        let is_function = after.starts_with('(') && (ends_in_semicolon || code.ends_with([',', '{']));
        KEYWORDS.contains(&word)
            || (name.starts_with(|first: char| !first.is_ascii_digit()) && (is_variable || is_function))
    }
}

/// A broadcast letter may follow the table's spelling.
fn is_mnemonic(word: &str) -> bool {
    let word = word.to_ascii_lowercase();
    let stem = word.strip_suffix(['x', 'y', 'z', 'w']).unwrap_or(&word);
    let mnemonics = UPPER.iter().map(|row| row.mnemonic).chain(LOWER.iter().map(|row| row.mnemonic));
    mnemonics.chain(["loi"]).any(|mnemonic| mnemonic == word || mnemonic == stem)
}
