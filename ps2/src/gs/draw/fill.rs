//! Clears: a sprite that only stores one colour and one depth in whole blocks of words.

use std::ops::Range;

use crate::gs::DepthTest;
use crate::gs::layout::{BLOCK_WORDS, Buffer};
use crate::gs::pixel::PixelState;
use crate::gs::places::Places;
use crate::gs::vertex::Vertex;
use crate::gs::vram::{ALPHA_ONE, Vram};

/// The side of a block of words.
const SIDE: i32 = 8;

pub(super) fn is_clear(state: &PixelState, area: &[Range<i32>; 2]) -> bool {
    let PixelState { texture, fog, blend, test, .. } = state;
    let has_words = |buffer: Buffer| buffer.storage.bits == u32::BITS;
    (texture.is_none() && fog.is_none() && blend.is_none())
        && (test.depth == DepthTest::Always && test.alpha.is_none() && test.destination_alpha.is_none())
        && (state.colour_written == u32::MAX && has_words(state.frame))
        && (!state.writes_depth || has_words(state.depth))
        && area.iter().all(|side| side.start % SIDE == 0 && side.end % SIDE == 0)
}

/// The buffers must not meet within the area.
pub(super) fn clear(state: &PixelState, [columns, rows]: &[Range<i32>; 2], vertex: &Vertex, vram: &mut Vram) {
    let colour = vertex.rgba | u32::from_le_bytes([0, 0, 0, ALPHA_ONE * u8::from(state.forces_alpha)]);
    let depth = state.writes_depth.then_some((state.depth, vertex.position.z));
    for (buffer, word) in depth.into_iter().chain([(state.frame, colour)]) {
        let places = Places::new(buffer);
        for y in rows.clone().step_by(SIDE as usize) {
            for x in columns.clone().step_by(SIDE as usize) {
                vram.0[places.word(x as u32, y as u32) as usize..][..BLOCK_WORDS as usize].fill(word);
            }
        }
    }
}
