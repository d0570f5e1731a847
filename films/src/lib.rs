//! Films of forms: turntables, growth and morphs.
//!
//! A [`Film`] says what each frame shows, and a frame depends only on its number. [`record`] has a
//! renderer of the caller's draw the frames, and writes them as numbered PNGs, a GIF or an APNG, or
//! through `ffmpeg` as MP4 or WebM. Frames that are already there are not drawn again. [`assemble`]
//! joins a folder of frames that were drawn earlier, perhaps on many machines.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use lifeform_films::{Film, FilmOptions, Motion, RecordOptions, record};
//! use lifeform_picture::{Picture, Size};
//!
//! let tusk = lifeform_formbuild::parse("tusk", "tusk := horn ribs (9) sphere (1) stack (8);")?;
//! let film = Film::new(&[tusk], &FilmOptions::new(Motion::Growth, 12))?;
//! assert_eq!(film.frame(11)?.scene.form.ribs().len(), 9);
//!
//! let folder = tempfile::tempdir()?;
//! let paint = |scene: &lifeform_horn::Scene| Ok(Picture::filled(Size::CONSOLE, scene.background));
//! let path = folder.path().join("tusk.gif");
//! record(&film, &path, &RecordOptions::default(), paint, |_| ControlFlow::Continue(()))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod encode;
mod error;
mod film;
mod folder;
mod journey;
mod record;
mod stamp;

pub use error::{FilmError, PaintError};
pub use film::{Film, FilmOptions, Frame, Motion};
pub use folder::is_frame_of;
pub use record::{RecordOptions, Recorded, assemble, record};
