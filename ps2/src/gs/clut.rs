//! The CLUT buffer: the GS's own copy of a palette, which a write to TEX0 or TEX2 loads from VRAM.

use std::ops::Range;

use super::Tex0;
use super::draw::Canvas;
use super::layout::{BLOCK_WORDS, Buffer, Storage};
use crate::bits::Field;
use crate::{Feature, GifFault};

const HALVES: usize = 512;
/// A 32-bit colour keeps its upper half this far after its lower.
const UPPER_HALF: usize = 256;
/// The unit of TEX0.CSA and TEXCLUT.COU.
const GROUP: usize = 16;

const CBW: Field = Field::bits(0, 5);
const COU: Field = Field::bits(6, 11);
const COV: Field = Field::bits(12, 21);

pub(super) struct Clut {
    halves: [u16; HALVES],
    /// CBP0 and CBP1, with which a program avoids loading a palette twice.
    remembered: [u64; 2],
}

impl Default for Clut {
    fn default() -> Self {
        Self { halves: [0; HALVES], remembered: [0; 2] }
    }
}

impl Clut {
    /// Does what a new TEX0 asks by its CLD field.
    pub(super) fn load(&mut self, tex0: u64, texclut: u64, canvas: &mut Canvas) -> Result<(), GifFault> {
        let Some(indices) = Storage::from_psm(Tex0::PSM.get(tex0) as u8).filter(|it| it.is_indexed()) else {
            return Ok(());
        };
        let block = Tex0::CBP.get(tex0);
        match Tex0::CLD.get(tex0) as usize {
            0 => return Ok(()),
            1 => {}
            control @ (4 | 5) if self.remembered[control % 2] == block => return Ok(()),
            control @ 2..=5 => self.remembered[control % 2] = block,
            _ => return Err(GifFault::ReservedValue("TEX0.CLD")),
        }
        let (entries, format) = place(tex0, indices)?;
        let is_in_a_row = Tex0::CSM.is_set(tex0);
        if is_in_a_row && format.bits != 16 {
            return Err(GifFault::ReservedValue("TEX0.CPSM, which CSM2 needs to be CT16,"));
        }
        let width = if is_in_a_row { CBW.get(texclut) as u32 } else { 1 };
        let buffer = Buffer::new(block as u32 * BLOCK_WORDS, width, format);
        let count = entries.len();
        canvas.with_vram(|vram| {
            for (index, entry) in entries.enumerate() {
                let [x, y] = match is_in_a_row {
                    true => [COU.get(texclut) as usize * GROUP + index, COV.get(texclut) as usize],
                    false => position_in_rectangle(index, count),
                };
                let colour = vram.read(buffer, x as u32, y as u32);
                self.halves[entry] = colour as u16;
                if format.bits == 32 {
                    self.halves[entry + UPPER_HALF] = (colour >> u16::BITS) as u16;
                }
            }
        });
        Ok(())
    }

    /// The colour of each index, and the colours' format.
    pub(super) fn palette(
        &self,
        tex0: u64,
        indices: Storage,
    ) -> Result<(impl Iterator<Item = u32>, Storage), GifFault> {
        let (entries, format) = place(tex0, indices)?;
        let upper = move |entry: usize| if format.bits == 32 { self.halves[entry + UPPER_HALF] } else { 0 };
        let colour = move |entry| u32::from(self.halves[entry]) | (u32::from(upper(entry)) << u16::BITS);
        Ok((entries.map(colour), format))
    }
}

/// Where CSM1 keeps a colour: in tiles of 8 x 2, which for 256 colours lie two abreast.
pub(super) fn position_in_rectangle(index: usize, count: usize) -> [usize; 2] {
    let (tile, abreast) = (index / GROUP, if count > GROUP { 2 } else { 1 });
    [tile % abreast * 8 + index % 8, tile / abreast * 2 + index / 8 % 2]
}

/// The entries that a texture's palette takes, and their format.
fn place(tex0: u64, indices: Storage) -> Result<(Range<usize>, Storage), GifFault> {
    let format = Storage::from_psm(Tex0::CPSM.get(tex0) as u8)
        .filter(|format| matches!(format.bits, 16 | 32))
        .ok_or(GifFault::ReservedValue("TEX0.CPSM"))?;
    let first = Tex0::CSA.get(tex0) as usize * GROUP;
    let end = first + indices.mask() as usize + 1;
    if end > if format.bits == 32 { UPPER_HALF } else { HALVES } {
        return Err(Feature::PaletteWrap.into());
    }
    Ok((first..end, format))
}
