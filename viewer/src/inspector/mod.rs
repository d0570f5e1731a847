//! One form on both paths: its state, the threads that draw it, and the panels that show it.

mod canvas;
mod mode;
mod painters;
mod panel;
mod rough;
mod state;
mod switches;
#[cfg(test)]
mod tests;

pub(crate) use canvas::{Canvas, show_caption};
pub(crate) use mode::{Mode, Path};
pub(crate) use painters::Painters;
pub(crate) use panel::show as show_figures;
pub(crate) use state::{Command, Inspector, Job};
pub(crate) use switches::{show_dataflows, show_programs};
