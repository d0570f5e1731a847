//! Draws a film's frames into a folder, and joins them into one file.

use std::fs;
use std::ops::{ControlFlow, RangeInclusive};
use std::path::Path;

use lifeform_horn::Scene;
use lifeform_picture::Picture;

use crate::encode::{Format, Reel};
use crate::folder::Folder;
use crate::stamp::{Stamp, digest};
use crate::{Film, FilmError, PaintError};

/// How a film is written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RecordOptions {
    /// Frames a second, within [`RecordOptions::RATES`]. The default is 25.
    pub fps: f64,
    /// The frames to draw, if not all. They go into a folder.
    pub only: Option<RangeInclusive<u32>>,
    /// Any text that changes whenever the renderer would draw a scene differently: its size, its
    /// look and so on. Frames that were drawn under another text are drawn again.
    pub renderer: String,
}

/// What [`record`] did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recorded {
    /// Frames that it drew.
    pub drawn: u32,
    /// Frames that it found already drawn.
    pub kept: u32,
    /// Frames of some longer film that are still in the folder, after this film's last.
    pub left_over: usize,
}

/// The share of the work that is drawing, where the frames are then joined.
const DRAWING: f32 = 0.9;

impl RecordOptions {
    /// The frame rates that are offered. A GIF stops at 50.
    pub const RATES: RangeInclusive<f64> = 0.1..=240.0;
}

impl Default for RecordOptions {
    fn default() -> Self {
        Self { fps: 25.0, only: None, renderer: String::new() }
    }
}

/// Draws a film with `paint`, and writes it to `path`.
///
/// A path that ends in `.gif`, `.apng`, `.png` (also an APNG), `.mp4` or `.webm` gets one file. Its
/// frames wait in the folder `PATH.unfinished`, which stays after a failure so that the next try can
/// resume. A path with no extension, or one that is a folder, gets `frame-00000.png` and so on.
///
/// `progress` is given the share that is done, and may cancel.
///
/// # Errors
///
/// If the options make no sense, the path cannot be written or `ffmpeg` is needed and missing, which is
/// known before anything is drawn; or if drawing or writing fails, or is cancelled.
pub fn record(
    film: &Film,
    path: &Path,
    options: &RecordOptions,
    mut paint: impl FnMut(&Scene) -> Result<Picture, PaintError>,
    mut progress: impl FnMut(f32) -> ControlFlow<()>,
) -> Result<Recorded, FilmError> {
    let Some(format) = Format::of(path)? else {
        let numbers = chosen(film, options)?;
        fs::create_dir_all(path).map_err(|cause| FilmError::writing(path, cause))?;
        let recorded = draw(film, Folder(path), numbers, options, &mut paint, &mut progress)?;
        return Ok(Recorded { left_over: Folder(path).count_from(film.frames()), ..recorded });
    };
    if options.only.is_some() {
        let fault = format!(
            "{} would be a whole film; draw some frames into a folder, and assemble them later",
            path.display()
        );
        return Err(FilmError::Options(fault));
    }
    format.check(options.fps)?;
    lifeform_files::check_writable(path)?;
    let unfinished = path.with_added_extension("unfinished");
    if !unfinished.is_dir() {
        fs::create_dir(&unfinished).map_err(|cause| FilmError::writing(path, cause))?;
    }
    let (folder, frames) = (Folder(&unfinished), film.frames());
    let outcome =
        draw(film, folder, 0..=frames - 1, options, &mut paint, &mut |share| progress(DRAWING * share))
            .and_then(|recorded| {
                let mut progress = |share| progress(DRAWING + (1.0 - DRAWING) * share);
                format.encode(Reel::new(folder, frames, options.fps, &mut progress)?, path).map(|()| recorded)
            });
    match outcome {
        Ok(_) | Err(FilmError::Cancelled) => folder.clear(),
        // It goes only if it is empty.
        Err(_) => drop(fs::remove_dir(&unfinished)),
    }
    outcome
}

/// Joins the frames that [`record`] has put in `folder` into one file, and gives their number. Of the
/// options only the frame rate counts.
///
/// # Errors
///
/// As for [`record`], and if any frame is missing or belongs to another film.
pub fn assemble(
    folder: &Path,
    path: &Path,
    options: &RecordOptions,
    mut progress: impl FnMut(f32) -> ControlFlow<()>,
) -> Result<u32, FilmError> {
    let format = Format::of(path)?.ok_or_else(|| Format::unknown(path))?;
    format.check(options.fps)?;
    let frames = Folder(folder).whole_film()?;
    format.encode(Reel::new(Folder(folder), frames, options.fps, &mut progress)?, path)?;
    Ok(frames)
}

/// A range may run past the end, so that shards can all be of one length.
fn chosen(film: &Film, options: &RecordOptions) -> Result<RangeInclusive<u32>, FilmError> {
    let last = film.frames() - 1;
    let (from, to) = options.only.clone().map_or((0, last), RangeInclusive::into_inner);
    if from > to.min(last) {
        return Err(FilmError::Options(format!(
            "there are no frames from {from} to {to}: the film's are 0 to {last}"
        )));
    }
    Ok(from..=to.min(last))
}

fn draw(
    film: &Film,
    folder: Folder,
    numbers: RangeInclusive<u32>,
    options: &RecordOptions,
    paint: &mut dyn FnMut(&Scene) -> Result<Picture, PaintError>,
    progress: &mut dyn FnMut(f32) -> ControlFlow<()>,
) -> Result<Recorded, FilmError> {
    let digest = digest([film.digest().to_string().as_str(), &options.renderer]);
    let stamps = numbers.map(|number| Stamp { number, frames: film.frames(), digest });
    let (kept, wanted): (Vec<_>, Vec<_>) = stamps.partition(|&stamp| folder.has(stamp));
    wanted.first().map_or(Ok(()), |stamp| folder.check_writable(stamp.number))?;
    for (done, &stamp) in wanted.iter().enumerate() {
        if progress(done as f32 / wanted.len() as f32).is_break() {
            return Err(FilmError::Cancelled);
        }
        let frame = film.frame(stamp.number)?;
        let picture = paint(&frame.scene).map_err(|cause| FilmError::Paint { frame: stamp.number, cause })?;
        folder.write(stamp, &picture, frame.genome.as_deref())?;
    }
    Ok(Recorded { drawn: wanted.len() as u32, kept: kept.len() as u32, left_over: 0 })
}
