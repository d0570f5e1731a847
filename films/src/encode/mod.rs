//! Joins a folder of frames into one file. Only one frame is in memory at a time.

mod apng;
mod ffmpeg;
mod gif;
mod palette;

use std::ops::{ControlFlow, Range};
use std::path::Path;

use lifeform_files::NewFile;
use lifeform_picture::{Picture, Size};

use crate::folder::Folder;
use crate::{FilmError, RecordOptions};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Gif,
    Apng,
    Mp4,
    WebM,
}

/// The frames that are to be joined.
pub(crate) struct Reel<'a> {
    folder: Folder<'a>,
    frames: u32,
    fps: f64,
    size: Size,
    /// Whether the first frame has pixels that can be seen through.
    is_transparent: bool,
    progress: &'a mut dyn FnMut(f32) -> ControlFlow<()>,
}

impl Format {
    /// `None` for a folder of frames.
    pub(crate) fn of(path: &Path) -> Result<Option<Self>, FilmError> {
        let is_folder = path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
        let Some(extension) = path.extension().filter(|_| !is_folder) else { return Ok(None) };
        Ok(Some(match extension.to_string_lossy().to_ascii_lowercase().as_str() {
            "gif" => Self::Gif,
            "apng" | "png" => Self::Apng,
            "mp4" => Self::Mp4,
            "webm" => Self::WebM,
            _ => {
                let hint = "or with / for a folder of frames";
                return Err(FilmError::Options(format!("{}, {hint}", Self::unknown(path))));
            }
        }))
    }

    pub(crate) fn unknown(path: &Path) -> FilmError {
        FilmError::Options(format!(
            "cannot write {}: end the name with .gif, .apng, .mp4 or .webm",
            path.display()
        ))
    }

    /// Finds what would stop the joining, before time is spent on drawing.
    pub(crate) fn check(self, fps: f64) -> Result<(), FilmError> {
        let (least, most) = RecordOptions::RATES.into_inner();
        let (name, most) = if self == Self::Gif { ("a GIF", gif::MOST_FPS) } else { ("a film", most) };
        if !(least..=most).contains(&fps) {
            return Err(FilmError::Options(format!(
                "{name} shows from {least} to {most} frames a second, not {fps}"
            )));
        }
        if matches!(self, Self::Mp4 | Self::WebM) { ffmpeg::check() } else { Ok(()) }
    }

    pub(crate) fn encode(self, mut reel: Reel, path: &Path) -> Result<(), FilmError> {
        let mut file = NewFile::create(path)?;
        match self {
            Self::Gif => gif::encode(&mut reel, &mut file, path)?,
            Self::Apng => apng::encode(&mut reel, &mut file, path)?,
            Self::Mp4 | Self::WebM => ffmpeg::encode(&mut reel, self, &file, path)?,
        }
        Ok(file.finish()?)
    }
}

impl<'a> Reel<'a> {
    pub(crate) fn new(
        folder: Folder<'a>,
        frames: u32,
        fps: f64,
        progress: &'a mut dyn FnMut(f32) -> ControlFlow<()>,
    ) -> Result<Self, FilmError> {
        let first = folder.read(0)?;
        let is_transparent = first.pixels().iter().any(|&[.., alpha]| alpha < u8::MAX);
        Ok(Self { folder, frames, fps, size: first.size(), is_transparent, progress })
    }

    /// Shows each frame in turn to `take`. `span` is this pass's part of the progress.
    fn play(
        &mut self,
        span: Range<f32>,
        mut take: impl FnMut(u32, &Picture) -> Result<(), FilmError>,
    ) -> Result<(), FilmError> {
        for number in 0..self.frames {
            if (self.progress)(span.start + (span.end - span.start) * number as f32 / self.frames as f32)
                .is_break()
            {
                return Err(FilmError::Cancelled);
            }
            let picture = self.folder.read(number)?;
            if picture.size() != self.size {
                return Err(self.folder.fault(format!(
                    "frame {number} is {}, and frame 0 is {}",
                    picture.size(),
                    self.size
                )));
            }
            take(number, &picture)?;
        }
        Ok(())
    }
}
