//! Records what the GS is sent, as a PCSX2 GS dump.

#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use lifeform_ps2::gs::{ColourFormat, DrawnArea, Frame, PAGE_WIDTH, VRAM_BYTES};
use lifeform_ps2::{Event, GifPath, Observer, Probe};
use lifeform_vu::{Cycles, Qword};

const MARKER: u32 = u32::MAX;
const HEADER_BYTES: u32 = 36;
const STATE_VERSION: u32 = 8;
const STATE_VRAM: usize = 364;
const STATE_RGBAQ_Q: usize = 320;
const STATE_PRMODECONT: usize = 12;
/// After VRAM come four GIF parsers of 20 bytes, and then the GIF's Q.
const STATE_GIF_Q: usize = STATE_VRAM + VRAM_BYTES + 4 * 20;
const STATE_BYTES: usize = STATE_GIF_Q + 4;
const PRIVILEGED_BYTES: usize = 8192;

const GIF_DATA: u8 = 0;
const VERTICAL_SYNC: u8 = 1;
const PRIVILEGED_REGISTERS: u8 = 3;
/// The player's buffers need each piece of GIF data to be under 1 MB.
const MAX_PIECE_BYTES: usize = 1_000_000 - size_of::<Qword>();

/// An [`Observer`] that makes a `.gs` file. It must watch a console from its reset, since the file
/// starts from an empty GS. No such file has yet been played in PCSX2.
#[derive(Debug, Default)]
pub struct GsDump {
    /// The frame's GIF data, as the file holds it.
    frame: Vec<u8>,
    /// The path and bytes of a piece that is not yet in `frame`.
    path: Option<GifPath>,
    piece: Vec<u8>,
}

impl GsDump {
    /// The file, which draws the frame once for each field. It shows `area`, or else 640 x 448
    /// pixels of 32 bits at page 0.
    pub fn finish(mut self, area: Option<DrawnArea>) -> Vec<u8> {
        self.end_piece();
        let display = privileged_registers(area);
        let no_text = [HEADER_BYTES, 0];
        let header =
            [&[MARKER, HEADER_BYTES, STATE_VERSION, STATE_BYTES as u32][..], &no_text, &[0; 3], &no_text];
        let mut file: Vec<u8> = header.concat().into_iter().flat_map(u32::to_le_bytes).collect();
        file.extend(empty_state());
        file.extend(&display);
        for field in [0, 1] {
            file.extend(&self.frame);
            file.push(PRIVILEGED_REGISTERS);
            file.extend(&display);
            file.extend([VERTICAL_SYNC, field]);
        }
        file
    }

    fn end_piece(&mut self) {
        let path = match self.path.take() {
            None => return,
            Some(GifPath::Path1) => 3,
            Some(GifPath::Path2) => 1,
            Some(GifPath::Path3) => 2,
        };
        self.frame.extend([GIF_DATA, path]);
        self.frame.extend((self.piece.len() as u32).to_le_bytes());
        self.frame.append(&mut self.piece);
    }
}

impl Observer for GsDump {
    fn event(&mut self, _: Cycles, event: &Event, _: &Probe<'_>) -> ControlFlow<()> {
        match *event {
            Event::GifQword { path, qword, .. } => {
                // A packet is cut only where it is too long, or where another path cut into it.
                if self.path != Some(path) || self.piece.len() >= MAX_PIECE_BYTES {
                    self.end_piece();
                }
                self.path = Some(path);
                self.piece.extend(qword.map(u32::to_le_bytes).as_flattened());
            }
            Event::PacketEnd { path, .. } if self.path == Some(path) => self.end_piece(),
            _ => {}
        }
        ControlFlow::Continue(())
    }
}

fn empty_state() -> Vec<u8> {
    let one = 1.0_f32.to_bits();
    let words = [(0, STATE_VERSION), (STATE_PRMODECONT, 1), (STATE_RGBAQ_Q, one), (STATE_GIF_Q, one)];
    sparse(STATE_BYTES, words.map(|(at, word)| (at, word.to_le_bytes())))
}

/// Shows a buffer through the first output circuit, interlaced.
fn privileged_registers(area: Option<DrawnArea>) -> Vec<u8> {
    const LINE_UNITS: u64 = 2560;
    const NTSC_ROWS: u64 = 480;
    let (frame, columns, rows) = match area {
        Some(DrawnArea { frame, columns, rows, .. }) => (frame, columns, rows),
        None => (Frame::new(0, 640, ColourFormat::Ct32), 0..640, 0..448),
    };
    let [width, height] = [&columns, &rows].map(|side| side.len().max(1) as u64);
    let magnification = (LINE_UNITS / width).clamp(1, 16);
    let pack =
        |fields: &[(u32, u64)]| fields.iter().map(|&(first_bit, value)| value << first_bit).sum::<u64>();

    let pmode = 0xffa5;
    let smode1 = if height > NTSC_ROWS { 0x6100 } else { 0x4100 };
    let smode2 = 1;
    let dispfb = pack(&[
        (0, frame.page.into()),
        (9, (frame.width / PAGE_WIDTH).into()),
        (15, frame.format as u64),
        (32, columns.start.into()),
        (43, rows.start.into()),
    ]);
    let display = pack(&[
        (0, 640),
        (12, 50),
        (23, magnification - 1),
        (32, width * magnification - 1),
        (44, height - 1),
    ]);
    let registers = [(0x00, pmode), (0x10, smode1), (0x20, smode2), (0x70, dispfb), (0x80, display)];
    sparse(PRIVILEGED_BYTES, registers.map(|(at, value)| (at, value.to_le_bytes())))
}

/// Zeros, but for some values at their offsets.
fn sparse<const N: usize>(length: usize, values: impl IntoIterator<Item = (usize, [u8; N])>) -> Vec<u8> {
    let mut block = vec![0; length];
    for (at, bytes) in values {
        block[at..][..N].copy_from_slice(&bytes);
    }
    block
}
