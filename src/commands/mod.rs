//! A file for each subcommand, with its `Arguments` and its `run`.

pub(crate) mod bench;
pub(crate) mod check;
pub(crate) mod compare;
pub(crate) mod render;
pub(crate) mod ribs;
pub(crate) mod view;
