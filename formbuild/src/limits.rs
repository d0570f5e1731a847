//! The bounds that keep any script's time, memory and stack in hand.

pub(crate) const MAX_SCRIPT_MEBIBYTES: usize = 2;
pub(crate) const MAX_SCRIPT_BYTES: usize = MAX_SCRIPT_MEBIBYTES * 1024 * 1024;

/// The parser and the checker recurse once for each open bracket.
pub(crate) const MAX_BRACKET_DEPTH: usize = 64;

/// Growing recurses once for each form that lies inside another.
pub(crate) const MAX_FORM_DEPTH: usize = 256;

/// Every rib of a horn pays for each of its transforms.
pub(crate) const MAX_TRANSFORMS: usize = 256;

/// How many errors, or warnings, one run reports.
pub(crate) const MAX_DIAGNOSTICS: usize = 20;
