//! The look that every picture is drawn with: which method, its values, and its file.

mod source;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use source::{EXTENSION, Source, is_method_file};
pub(crate) use state::{Command, Looks};
