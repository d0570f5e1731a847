//! The bounds that keep any script's time, memory and stack in hand.

pub(crate) const MAX_SCRIPT_MEBIBYTES: usize = 2;
pub(crate) const MAX_SCRIPT_BYTES: usize = MAX_SCRIPT_MEBIBYTES * 1024 * 1024;

/// Every mesh is a file to read.
pub(crate) const MAX_MESHES: usize = 64;

/// In all of a script's meshes together. It keeps them small enough to embed.
pub(crate) const MAX_MESH_TRIANGLES: usize = 250_000;

/// Embedded meshes do not count towards a script's length, and have this limit of their own.
pub(crate) const MAX_EMBEDDED_MEBIBYTES: usize = 13;

/// The parser and the checker recurse once for each open bracket.
pub(crate) const MAX_BRACKET_DEPTH: usize = 64;

/// Growing recurses once for each form that lies inside another.
pub(crate) const MAX_FORM_DEPTH: usize = 256;

/// Every rib of a horn pays for each of its transforms.
pub(crate) const MAX_TRANSFORMS: usize = 256;

/// Each include is a file to read, and another place to look for a name.
pub(crate) const MAX_INCLUDES: usize = 100;

/// Every name in a definition is compared with each of its parameters.
pub(crate) const MAX_PARAMETERS: usize = 32;

/// A definition is worked out afresh for each set of arguments and each level of recursion. This
/// many terms may be visited, beyond one for each byte of the script.
pub(crate) const MAX_EXPANDED_TERMS: usize = 500_000;

/// How many errors, or warnings, one run reports.
pub(crate) const MAX_DIAGNOSTICS: usize = 20;
