//! GIF, with one palette for the whole film. An opaque frame holds only what has changed.

use std::path::Path;

use gif::{DisposalMethod, Encoder, Frame, Repeat};
use lifeform_files::NewFile;

use super::Reel;
use super::palette::{CLEAR, Histogram};
use crate::FilmError;

/// Browsers slow a GIF down if its frames last under two hundredths of a second.
pub(super) const MOST_FPS: f64 = 50.0;

pub(super) fn encode(reel: &mut Reel, file: &mut NewFile, path: &Path) -> Result<(), FilmError> {
    let failed = |cause: gif::EncodingError| FilmError::writing(path, cause);
    let mut histogram = Histogram::new();
    reel.play(0.0..0.3, |_, picture| {
        histogram.add(picture);
        Ok(())
    })?;
    let palette = histogram.palette();
    let [width, height] = [reel.size.width(), reel.size.height()].map(|side| side as u16);
    let mut encoder = Encoder::new(file, width, height, &palette.table()).map_err(failed)?;
    encoder.set_repeat(Repeat::Infinite).map_err(failed)?;

    let (fps, is_transparent) = (reel.fps, reel.is_transparent);
    // Rounding the times, and not the delays, keeps the film to its length at any rate.
    let hundredths = |number: u32| (f64::from(number) * 100.0 / fps).round() as u64;
    let mut shown: Option<Vec<u8>> = None;
    reel.play(0.3..1.0, |number, picture| {
        let indices = palette.dither(picture);
        let mut frame = match &shown {
            Some(shown) if !is_transparent => changes(shown, &indices, width.into()),
            _ => Frame { width, height, buffer: indices.clone().into(), ..Frame::default() },
        };
        frame.delay = (hundredths(number + 1) - hundredths(number)) as u16;
        frame.transparent = Some(CLEAR);
        frame.dispose = if is_transparent { DisposalMethod::Background } else { DisposalMethod::Keep };
        shown = Some(indices);
        encoder.write_frame(&frame).map_err(failed)
    })?;
    encoder.into_inner().map(drop).map_err(|cause| FilmError::writing(path, cause))
}

/// The least rectangle that holds every changed pixel, with the others in it left clear.
fn changes(old: &[u8], new: &[u8], width: usize) -> Frame<'static> {
    let changed = (0..new.len()).filter(|&at| old[at] != new[at]).map(|at| (at % width, at / width));
    let corners = changed
        .map(|(x, y)| [x, y, x, y])
        .reduce(|[left, top, right, _], [x, y, ..]| [left.min(x), top, right.max(x), y]);
    let [left, top, right, bottom] = corners.unwrap_or_default();
    let inside = (top..=bottom).flat_map(|y| y * width + left..=y * width + right);
    Frame {
        left: left as u16,
        top: top as u16,
        width: (right - left + 1) as u16,
        height: (bottom - top + 1) as u16,
        buffer: inside.map(|at| if old[at] == new[at] { CLEAR } else { new[at] }).collect(),
        ..Frame::default()
    }
}
