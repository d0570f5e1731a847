//! The registers that say how to draw, and their decoded form.

use std::ops::Range;

use super::clut::Clut;
use super::draw::Canvas;
use super::footprint::{BLOCK_WIDTH, TEXTURED_BLOCK_WIDTH};
use super::overlap::independent_size;
use super::pipeline::Recipe;
use super::pixel::{Blend, PixelState};
use super::sampler::{SUBTEXELS, Sampler};
use super::{
    Alpha, Clamp, ColourFormat, Frame, Prim, Primitive, Scissor, Test, Tex0, Tex1, TexA, Write, XyOffset,
    Zbuf, address, prim,
};
use crate::bits::Field;
use crate::{Feature, GifFault};

const ENABLE: Field = Field::bit(0);
const SCANMSK_ENABLE: Field = Field::bit(1);

/// Values are kept as written, since one that is refused does no harm until it is drawn with.
pub(super) struct Settings {
    pub(super) prim: Prim,
    /// By address.
    registers: [u64; address::BITBLTBUF as usize],
    clut: Clut,
}

/// All that the rasteriser needs to know.
pub(super) struct DrawState {
    pub(super) primitive: Primitive,
    pub(super) is_gouraud: bool,
    pub(super) offset: XyOffset,
    pub(super) columns: Range<i32>,
    pub(super) rows: Range<i32>,
    pub(super) coordinates: Coordinates,
    pub(super) block_width: u32,
    pub(super) pixels: PixelState,
    /// The same, for the faster pipelines.
    pub(super) recipe: Recipe,
    /// The width and height within which a primitive's pixels may be drawn in any order.
    pub(super) independent: [i32; 2],
    pub(super) frame: Frame,
}

impl DrawState {
    pub(super) fn draws_triangles(&self) -> bool {
        matches!(self.primitive, Primitive::Triangle | Primitive::TriangleStrip | Primitive::TriangleFan)
    }
}

/// The registers that place a vertex in the texture.
#[derive(Clone, Copy)]
pub(super) enum Coordinates {
    Uv,
    /// `scale` is the texture's size in sixteenths of a texel.
    Stq {
        scale: [f64; 2],
    },
}

impl Default for Settings {
    fn default() -> Self {
        Self { prim: Prim::default(), registers: [0; _], clut: Clut::default() }
    }
}

impl Settings {
    /// Takes a write, and says whether it may change how things are drawn.
    pub(super) fn set(
        &mut self,
        Write { address, value }: Write,
        vram: &mut Canvas,
    ) -> Result<bool, GifFault> {
        use address::*;
        let context = u8::from(address.checked_sub(1).is_some_and(has_twin));
        match address - context {
            NOP | TEXFLUSH | FINISH | LABEL => return Ok(false),
            PRIM => self.prim = Prim::from_bits(value),
            first @ (TEX0_1 | TEX2_1) => {
                let texclut = self.get(TEXCLUT);
                let tex0 = &mut self.registers[usize::from(TEX0_1 + context)];
                *tex0 = if first == TEX0_1 { value } else { Tex0::with_tex2(*tex0, value) };
                self.clut.load(*tex0, texclut, vram)?;
                return Ok(true);
            }
            PRMODECONT | PRMODE | TEXCLUT | SCANMSK | TEXA | FOGCOL | DIMX | DTHE | COLCLAMP | PABE => {}
            first if has_twin(first) => {}
            _ => return Err(GifFault::UnknownRegister(address)),
        }
        Ok(std::mem::replace(&mut self.registers[usize::from(address)], value) != value)
    }

    pub(super) fn decode(&self) -> Result<DrawState, GifFault> {
        use address::*;
        let attributes = if self.is_on(PRMODECONT) { self.prim } else { Prim::from_bits(self.get(PRMODE)) };
        let unsupported = attributes
            .unsupported_feature()
            .or(self.is_on(DTHE).then_some(Feature::Dithering))
            .or(SCANMSK_ENABLE.is_set(self.get(SCANMSK)).then_some(Feature::ScanMask));
        if let Some(feature) = unsupported {
            return Err(feature.into());
        }
        let own = |first: u8| self.get(first + attributes.context_index() as u8);
        let wants = |field: Field| field.is_set(attributes.bits());

        let (frame, zbuf) = (Frame::from_bits(own(FRAME_1))?, Zbuf::from_bits(own(ZBUF_1))?);
        let test = Test::from_bits(own(TEST_1))?;
        if test.destination_alpha.is_some() && frame.format == ColourFormat::Ct24 {
            return Err(Feature::DestinationAlphaTest.into());
        }
        let texture = wants(prim::TME).then(|| {
            let (clamp, alphas) = (Clamp::from_bits(own(CLAMP_1)), TexA::from_bits(self.get(TEXA)));
            Sampler::new(own(TEX0_1), Tex1::from_bits(own(TEX1_1))?, clamp, alphas, &self.clut)
        });
        let formula = wants(prim::ABE).then(|| Alpha::from_bits(own(ALPHA_1))).transpose()?;
        let (clamps, needs_alpha_bit) = (self.is_on(COLCLAMP), self.is_on(PABE));
        let pixels = PixelState {
            texture: texture.transpose()?,
            fog: wants(prim::FGE).then(|| (self.get(FOGCOL) as u32).to_le_bytes()),
            test,
            blend: formula.map(|formula| Blend { formula, clamps, needs_alpha_bit }),
            frame: frame.buffer(),
            depth: zbuf.buffer(frame),
            forces_alpha: ENABLE.is_set(own(FBA_1)),
            colour_written: !frame.protected,
            writes_depth: !zbuf.protected,
        };
        let scissor = Scissor::from_bits(own(SCISSOR_1));
        Ok(DrawState {
            primitive: self.prim.primitive(),
            is_gouraud: attributes.is_gouraud(),
            offset: XyOffset::from_bits(own(XYOFFSET_1)),
            columns: scissor.left.into()..i32::from(scissor.right) + 1,
            rows: scissor.top.into()..i32::from(scissor.bottom) + 1,
            coordinates: match &pixels.texture {
                Some(texture) if !wants(prim::FST) => {
                    Coordinates::Stq { scale: texture.size.map(|side| (side * SUBTEXELS).into()) }
                }
                _ => Coordinates::Uv,
            },
            block_width: if wants(prim::TME) { TEXTURED_BLOCK_WIDTH } else { BLOCK_WIDTH },
            recipe: Recipe::new(&pixels),
            independent: independent_size(&pixels),
            pixels,
            frame,
        })
    }

    fn get(&self, address: u8) -> u64 {
        self.registers[usize::from(address)]
    }

    fn is_on(&self, address: u8) -> bool {
        ENABLE.is_set(self.get(address))
    }
}
