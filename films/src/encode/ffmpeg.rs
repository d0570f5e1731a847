//! MP4 and WebM, by piping raw frames to `ffmpeg`. No shell is involved.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use lifeform_files::NewFile;
use lifeform_picture::Picture;

use super::{Format, Reel};
use crate::FilmError;

const PROGRAM: &str = "ffmpeg";
const H264: &str = "-c:v libx264 -crf 17 -movflags +faststart -f mp4";
const VP9: &str = "-c:v libvpx-vp9 -crf 24 -b:v 0 -cpu-used 2 -row-mt 1 -f webm";
/// Unless the colours are labelled, each player guesses.
const LABELS: &str = "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";
const LAST_WORDS: usize = 6;

pub(super) fn check() -> Result<(), FilmError> {
    Command::new(PROGRAM).arg("-version").stdin(Stdio::null()).output().map(drop).map_err(FilmError::NoFfmpeg)
}

pub(super) fn encode(reel: &mut Reel, format: Format, file: &NewFile, path: &Path) -> Result<(), FilmError> {
    let failed = |cause: String| FilmError::Ffmpeg { path: path.into(), cause };
    let broken = |cause: io::Error| failed(cause.to_string());
    // Colour is kept for each square of four pixels, so both sides must be even.
    let [width, height] =
        [reel.size.width(), reel.size.height()].map(|side| side.next_multiple_of(2) as usize);
    let keeps_alpha = reel.is_transparent && format == Format::WebM;
    // Without `-xerror` it leaves a film cut short on a full disk, and ends well.
    let options = format!(
        "-v error -xerror -y -f rawvideo -pix_fmt rgba -video_size {width}x{height} -framerate {} -i pipe:0 \
         -vf scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd,format={} {LABELS} {}",
        reel.fps,
        if keeps_alpha { "yuva420p" } else { "yuv420p" },
        if format == Format::Mp4 { H264 } else { VP9 },
    );
    // A pipe for its messages could fill, and leave each program waiting for the other.
    let mut messages = tempfile::tempfile().map_err(broken)?;
    let errors = messages.try_clone().map_err(broken)?;
    // With this prefix no name can be taken for an option or a protocol.
    let mut output = OsString::from("file:");
    let started = file.fill_by(|unfinished| {
        output.push(unfinished);
        let mut command = Command::new(PROGRAM);
        command.args(options.split_whitespace()).arg(&output);
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(errors);
        command
    });
    let ffmpeg = started.map_err(FilmError::NoFfmpeg)?;

    let fed = ffmpeg.take_input().map_or(Ok(()), |mut pipe| {
        reel.play(0.0..1.0, |_, picture| {
            pipe.write_all(&padded(picture, width, height, keeps_alpha)).map_err(broken)
        })
    });
    if !matches!(fed, Ok(()) | Err(FilmError::Ffmpeg { .. })) {
        return fed;
    }
    let status = ffmpeg.wait().map_err(broken)?;
    let words = last_words(&mut messages).unwrap_or_default();
    // Some versions end well after "Error closing file".
    if status.success() && !words.lines().any(|line| line.starts_with("Error ")) {
        return fed;
    }
    let words = words.replace(&*output.to_string_lossy(), &path.to_string_lossy());
    Err(failed(if words.is_empty() { status.to_string() } else { words }))
}

/// Repeats the last column and row to fill the size. Without alpha, what is transparent lies on black.
fn padded(picture: &Picture, width: usize, height: usize, keeps_alpha: bool) -> Vec<u8> {
    let rows: Vec<_> = picture.pixels().chunks_exact(picture.size().width() as usize).collect();
    let mut bytes = Vec::with_capacity(4 * width * height);
    for row in (0..height).map(|y| rows[y.min(rows.len() - 1)]) {
        for pixel @ [.., alpha] in (0..width).map(|x| row[x.min(row.len() - 1)]) {
            let on_black = |level: u8| (u16::from(level) * u16::from(alpha) / u16::from(u8::MAX)) as u8;
            bytes.extend(if keeps_alpha || alpha == u8::MAX { pixel } else { pixel.map(on_black) });
        }
    }
    bytes
}

fn last_words(messages: &mut File) -> Option<String> {
    let mut bytes = Vec::new();
    messages.rewind().and_then(|()| messages.read_to_end(&mut bytes)).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<_> = text.trim().lines().collect();
    Some(lines[lines.len().saturating_sub(LAST_WORDS)..].join("\n"))
}
