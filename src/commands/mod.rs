//! A file for each subcommand, with its `Arguments` and its `run`.

pub(crate) mod animate;
pub(crate) mod bench;
pub(crate) mod between;
pub(crate) mod check;
pub(crate) mod compare;
pub(crate) mod completions;
pub(crate) mod dma;
pub(crate) mod doctor;
pub(crate) mod export;
pub(crate) mod fmt;
pub(crate) mod gallery;
pub(crate) mod invent;
pub(crate) mod man;
pub(crate) mod marry;
pub(crate) mod method;
pub(crate) mod mutate;
pub(crate) mod render;
pub(crate) mod ribs;
pub(crate) mod vcl;
pub(crate) mod view;
pub(crate) mod vu;
