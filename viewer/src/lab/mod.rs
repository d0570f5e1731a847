//! The workbench under the PS2 picture: the frame's timeline, and the debugger at a chosen rib.

mod console;
mod lanes;
mod panel;
mod state;

pub(crate) use panel::LabView;
pub(crate) use state::{Command, Lab, Subject};
