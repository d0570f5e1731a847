//! Lifeform's window: the breeding studio.
//!
//! Its state (`studio`) changes only through plain commands, and the panels (`ui`) only show that
//! state. Growing, breeding, drawing and saving happen on other threads, so the window never waits.
//!
//! ```no_run
//! use lifeform_genomes::Script;
//! use lifeform_viewer::Options;
//!
//! let script = Script::new("tusk", "tusk := horn ribs (9) torus (2, 0.4) stack (8);");
//! lifeform_viewer::run(Some(script), Options::default())?;
//! # Ok::<(), lifeform_viewer::ViewerError>(())
//! ```

mod app;
mod inspector;
mod lab;
mod looks;
mod pace;
mod pictures;
mod saving;
mod studio;
mod ui;
mod watch;
mod window;
mod worker;

use std::path::PathBuf;
use std::sync::mpsc::Sender;

use lifeform_genomes::Script;
use lifeform_horn::{GrowOptions, Staging};
use lifeform_methods::Look;

#[doc(hidden)]
pub use pace::{Arrival, Pace};
#[doc(hidden)]
pub use window::find_display;

/// How the window starts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How scripts are grown.
    pub grow: GrowOptions,
    /// The first camera, and the background.
    pub staging: Staging,
    /// How the PS2 path draws an enlarged form. The wgpu path takes the same detail, and the same
    /// size whenever the two are compared.
    pub console: lifeform_packets::DrawOptions,
    /// The first look of every picture, on both paths. It takes the place of the one in `console`.
    /// The default is `studio`.
    pub look: Look,
    /// The method file that `look` was read from. It is read again whenever it is saved.
    pub look_file: Option<PathBuf>,
    /// Where history is kept: usually [`lifeform_history::data_folder`]. With none it is not kept.
    pub data_folder: Option<PathBuf>,
    /// Is told of every frame, for measuring.
    #[doc(hidden)]
    pub pace: Option<Sender<Pace>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            grow: GrowOptions::default(),
            staging: Staging::default(),
            console: Default::default(),
            look: Look::studio(),
            look_file: None,
            data_folder: None,
            pace: None,
        }
    }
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

/// Shows the studio until its window is closed. Call it once, from the main thread.
///
/// With no script it resumes where the user left off, or else starts on the Lobster.
pub fn run(script: Option<Script>, options: Options) -> Result<(), ViewerError> {
    window::run(move |context| app::App::new(context, script.clone(), options.clone()))
}

impl ViewerError {
    fn window(cause: impl std::fmt::Display) -> Self {
        Self::Window(cause.to_string())
    }
}
