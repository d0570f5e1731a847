//! Pictures as PNG files.

use std::io::Cursor;

use crate::{Picture, Size};

/// Why a picture could not be turned into a PNG file, or read from one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PngError(String);

impl Picture {
    /// Encodes the picture: 8 bits a channel, not interlaced, and with alpha only if it uses any.
    pub fn to_png(&self) -> Result<Vec<u8>, PngError> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.size().width(), self.size().height());
        let opaque = self.pixels().iter().all(|pixel| pixel[3] == u8::MAX);
        encoder.set_color(if opaque { png::ColorType::Rgb } else { png::ColorType::Rgba });
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let channels = if opaque { 3 } else { 4 };
        let samples: Vec<u8> = self.pixels().iter().flat_map(|pixel| &pixel[..channels]).copied().collect();
        let mut writer = encoder.write_header().map_err(PngError::from_cause)?;
        writer.write_image_data(&samples).map_err(PngError::from_cause)?;
        writer.finish().map_err(PngError::from_cause)?;
        Ok(file)
    }

    /// Decodes a PNG file of any colour type.
    pub fn from_png(file: &[u8]) -> Result<Self, PngError> {
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(PngError::from_cause)?;
        let size = Size::new(reader.info().width, reader.info().height).map_err(PngError::from_cause)?;
        let channels = reader.output_color_type().0.samples();
        let mut samples = vec![0; size.area() * channels];
        reader.next_frame(&mut samples).map_err(PngError::from_cause)?;
        let mut picture = Self::filled(size, [0; 3]);
        for (pixel, samples) in picture.pixels_mut().iter_mut().zip(samples.chunks_exact(channels)) {
            match *samples {
                [grey] => pixel[..3].fill(grey),
                [grey, alpha] => *pixel = [grey, grey, grey, alpha],
                _ => pixel[..channels].copy_from_slice(samples),
            }
        }
        Ok(picture)
    }
}

impl PngError {
    fn from_cause(cause: impl std::error::Error) -> Self {
        Self(cause.to_string())
    }
}
