//! Lifeform's window: a form on both drawing paths, with what each one costs.
//!
//! The window's state changes only through plain commands, and the drawing code only shows that
//! state. Growing and drawing happen on other threads, so the window never waits for them.
//!
//! ```no_run
//! use lifeform_viewer::{Options, Script};
//!
//! let script = Script::new("tusk", "tusk := horn ribs (9) torus (2, 0.4) stack (8);");
//! lifeform_viewer::run(script, Options::default())?;
//! # Ok::<(), lifeform_viewer::ViewerError>(())
//! ```

mod app;
mod inspector;
mod script;
mod window;
mod worker;

use lifeform_horn::{GrowOptions, Staging};

pub use script::Script;

/// How the window starts.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How scripts are grown.
    pub grow: GrowOptions,
    /// The first camera, and the background.
    pub staging: Staging,
    /// How the PS2 path draws. The wgpu path takes the same detail, and the same size whenever
    /// the two are compared.
    pub console: lifeform_packets::DrawOptions,
}

/// Why the window could not be shown.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ViewerError {
    /// There is no desktop to open a window on.
    #[error("there is no display")]
    NoDisplay,
    /// The desktop or the graphics driver refused.
    #[error("the window failed: {0}")]
    Window(String),
}

/// Shows a script until the window is closed. Call it once, from the main thread.
pub fn run(script: Script, options: Options) -> Result<(), ViewerError> {
    window::run(move |context| app::App::new(context, script.clone(), options.clone()))
}

impl ViewerError {
    fn window(cause: impl std::fmt::Display) -> Self {
        Self::Window(cause.to_string())
    }
}
