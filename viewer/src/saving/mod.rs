//! Taking a form away as a picture, a model or a film: the settings, the queue, and the work itself.

mod film;
mod model;
mod picture;
mod place;
mod settings;
mod state;
#[cfg(test)]
mod tests;
mod work;

pub(crate) use place::{Place, ask_for_file};
pub(crate) use settings::{Canvas, FilmFormat, FilmSettings, Kind, ModelSettings, Settings};
pub(crate) use state::{Command, Saving, Sitter};
pub(crate) use work::Work;
