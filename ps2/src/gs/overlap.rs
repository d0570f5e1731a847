//! Finds where a primitive's pixels may be drawn in any order.
//!
//! Order matters where two pixels share memory: beyond the buffer's width, or where the frame, the
//! Z buffer and the texture run into each other.

use super::layout::{Buffer, PAGE_WORDS, WORDS};
use super::pixel::PixelState;
use super::{DepthTest, MAX_WINDOW, PAGE_WIDTH};

/// The width and height of the top left part of the window in which no pixel writes to memory that
/// another uses.
pub(super) fn independent_size(state: &PixelState) -> [i32; 2] {
    let PixelState { frame, depth, .. } = *state;
    let mut rows = rows_in(frame, WORDS);
    if state.writes_depth || state.test.depth != DepthTest::Always {
        rows = rows.min(rows_before(frame, depth.first_word, 1)).min(rows_before(depth, frame.first_word, 1));
    }
    if let Some(texture) = &state.texture {
        let (buffer, [page_width, page_height]) = (texture.buffer, texture.buffer.storage.page_size());
        let [u, v] = texture.reach();
        let words = (v / page_height * buffer.pages_across() + u / page_width + 1) * PAGE_WORDS;
        rows = rows.min(rows_before(frame, buffer.first_word, words));
        if state.writes_depth {
            rows = rows.min(rows_before(depth, buffer.first_word, words));
        }
    }
    [frame.width * u32::from(PAGE_WIDTH), rows].map(|side| side.min(MAX_WINDOW.into()) as i32)
}

/// The rows of a buffer that stay clear of a run of words. Addresses wrap.
fn rows_before(buffer: Buffer, first_word: u32, words: u32) -> u32 {
    let starts_inside = buffer.first_word.wrapping_sub(first_word) % WORDS < words;
    if starts_inside { 0 } else { rows_in(buffer, first_word.wrapping_sub(buffer.first_word) % WORDS) }
}

fn rows_in(buffer: Buffer, words: u32) -> u32 {
    words / PAGE_WORDS / buffer.pages_across().max(1) * buffer.storage.page_size()[1]
}
