//! Animated PNG, which loses nothing.

use std::path::Path;

use lifeform_files::NewFile;

use super::Reel;
use crate::FilmError;

pub(super) fn encode(reel: &mut Reel, file: &mut NewFile, path: &Path) -> Result<(), FilmError> {
    const FOR_EVER: u32 = 0;
    /// A frame lasts this many parts of a second, over `fps` times as many.
    const PARTS: u16 = 100;
    let failed = |cause: png::EncodingError| FilmError::writing(path, cause);
    let colour = if reel.is_transparent { png::ColorType::Rgba } else { png::ColorType::Rgb };
    let mut encoder = png::Encoder::new(file, reel.size.width(), reel.size.height());
    encoder.set_color(colour);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    encoder.set_animated(reel.frames, FOR_EVER).map_err(failed)?;
    encoder.set_frame_delay(PARTS, (reel.fps * f64::from(PARTS)).round() as u16).map_err(failed)?;
    let mut writer = encoder.write_header().map_err(failed)?;
    reel.play(0.0..1.0, |_, picture| {
        let samples: Vec<u8> =
            picture.pixels().iter().flat_map(|pixel| &pixel[..colour.samples()]).copied().collect();
        writer.write_image_data(&samples).map_err(failed)
    })?;
    writer.finish().map_err(failed)
}
