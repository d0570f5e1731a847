//! Pictures as PNG files.

use std::io::{Cursor, Write};

use crate::{Picture, Size};

/// Why a picture could not be turned into a PNG file, or read from one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PngError(String);

const GENOME_KEY: &str = "Lifeform genome";
const VERSION_KEY: &str = "Lifeform format";
const VERSION: &str = "1";
/// Another program may have compressed the text. This is far more than any script that parses.
const LONGEST_GENOME: usize = 16 * 1024 * 1024;

/// Whether a file begins as a PNG does.
#[doc(hidden)]
pub fn is_png(file: &[u8]) -> bool {
    file.starts_with(b"\x89PNG")
}

/// The script that a PNG file carries, if it has one.
pub fn genome_in_png(file: &[u8]) -> Result<Option<String>, PngError> {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().map_err(PngError::damaged)?;
    if Text::of(reader.info(), GENOME_KEY).is_none() {
        // Some programs move text to after the pixels.
        reader.finish().map_err(PngError::damaged)?;
    }
    match Text::of(reader.info(), VERSION_KEY).map(Text::read).transpose()? {
        Some(version) if version != VERSION => Err(PngError(format!(
            "its genome is in format {version:.9}, from a newer Lifeform; this one reads format {VERSION}"
        ))),
        _ => Text::of(reader.info(), GENOME_KEY).map(Text::read).transpose(),
    }
}

/// Writes a PNG file without holding its pixels. `fill` is given a function to call with each band of
/// whole rows, from the top.
#[doc(hidden)]
pub fn write_png_in_bands<Error: From<PngError>>(
    out: impl Write,
    size: Size,
    has_alpha: bool,
    genome: Option<&str>,
    fill: impl FnOnce(&mut dyn FnMut(&Picture) -> Result<(), PngError>) -> Result<(), Error>,
) -> Result<(), Error> {
    const CHUNK_BYTES: usize = 1 << 20;
    let mut encoder = png::Encoder::new(out, size.width(), size.height());
    encoder.set_color(if has_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    if let Some(text) = genome {
        encoder.add_text_chunk(VERSION_KEY.into(), VERSION.into()).map_err(PngError::from_cause)?;
        // More programs keep a plain chunk than a Unicode one.
        let add = if text.is_ascii() { png::Encoder::add_text_chunk } else { png::Encoder::add_itxt_chunk };
        add(&mut encoder, GENOME_KEY.into(), text.into()).map_err(PngError::from_cause)?;
    }
    let mut writer = encoder.write_header().map_err(PngError::from_cause)?;
    let mut stream = writer.stream_writer_with_size(CHUNK_BYTES).map_err(PngError::from_cause)?;
    let mut opaque = vec![[0; 3]; size.width() as usize];
    fill(&mut |band| {
        band.pixels().chunks(opaque.len()).try_for_each(|row| {
            opaque.iter_mut().zip(row).for_each(|(rgb, &[red, green, blue, _])| *rgb = [red, green, blue]);
            let bytes = if has_alpha { row.as_flattened() } else { opaque.as_flattened() };
            stream.write_all(bytes).map_err(PngError::from_cause)
        })
    })?;
    stream.finish().map_err(PngError::from_cause)?;
    Ok(writer.finish().map_err(PngError::from_cause)?)
}

/// A text chunk of any kind, since programs that rewrite a PNG choose their own.
enum Text {
    Plain(png::text_metadata::TEXtChunk),
    Compressed(png::text_metadata::ZTXtChunk),
    Unicode(png::text_metadata::ITXtChunk),
}

impl Text {
    fn of(info: &png::Info<'_>, key: &str) -> Option<Self> {
        (info.utf8_text.iter().find(|chunk| chunk.keyword == key).cloned().map(Self::Unicode))
            .or_else(|| {
                info.uncompressed_latin1_text
                    .iter()
                    .find(|chunk| chunk.keyword == key)
                    .cloned()
                    .map(Self::Plain)
            })
            .or_else(|| {
                info.compressed_latin1_text
                    .iter()
                    .find(|chunk| chunk.keyword == key)
                    .cloned()
                    .map(Self::Compressed)
            })
    }

    fn read(self) -> Result<String, PngError> {
        let latin1 = match self {
            Self::Unicode(mut chunk) => {
                return chunk
                    .decompress_text_with_limit(LONGEST_GENOME)
                    .and_then(|()| chunk.get_text())
                    .map_err(PngError::damaged);
            }
            Self::Plain(chunk) => chunk.text,
            Self::Compressed(mut chunk) => chunk
                .decompress_text_with_limit(LONGEST_GENOME)
                .and_then(|()| chunk.get_text())
                .map_err(PngError::damaged)?,
        };
        // Such programs copy UTF-8 bytes into chunks that are meant for Latin-1.
        Ok(String::from_utf8(latin1.chars().map(|letter| letter as u8).collect()).unwrap_or(latin1))
    }
}

impl Picture {
    /// Encodes the picture: 8 bits a channel, not interlaced, and with alpha only if it uses any.
    pub fn to_png(&self) -> Result<Vec<u8>, PngError> {
        self.encode(None)
    }

    /// Encodes the picture with the script that it shows, for [`genome_in_png`] to find.
    pub fn to_png_with_genome(&self, text: &str) -> Result<Vec<u8>, PngError> {
        self.encode(Some(text))
    }

    fn encode(&self, genome: Option<&str>) -> Result<Vec<u8>, PngError> {
        let mut file = Vec::new();
        let has_alpha = self.pixels().iter().any(|pixel| pixel[3] != u8::MAX);
        write_png_in_bands(&mut file, self.size(), has_alpha, genome, |write| write(self))?;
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
    fn damaged(cause: png::DecodingError) -> Self {
        Self(format!("the PNG is damaged: {cause}"))
    }

    fn from_cause(cause: impl std::error::Error) -> Self {
        Self(cause.to_string())
    }
}
