//! The registers that say how to draw, and their decoded form.

use std::ops::Range;

use super::vram::Target;
use super::{Frame, Prim, Scissor, Test, Write, XyOffset, Zbuf, address};
use crate::bits::Field;
use crate::{Feature, GifFault};

const ENABLE: Field = Field::bit(0);
const SCANMSK_ENABLE: Field = Field::bit(1);

/// Values are kept as written, since one that is refused does no harm until it is drawn with.
#[derive(Default)]
pub(super) struct Settings {
    pub(super) prim: Prim,
    prmode: Prim,
    use_prim: bool,
    dither: bool,
    scan_mask: bool,
    contexts: [Context; 2],
}

#[derive(Default)]
struct Context {
    offset: u64,
    scissor: u64,
    test: u64,
    frame: u64,
    zbuf: u64,
    force_alpha: bool,
}

/// All that the rasteriser needs to know.
pub(super) struct DrawState {
    pub(super) is_gouraud: bool,
    pub(super) offset: XyOffset,
    pub(super) columns: Range<i32>,
    pub(super) rows: Range<i32>,
    pub(super) target: Target,
}

impl Settings {
    pub(super) fn set(&mut self, Write { address, value }: Write) -> Result<(), GifFault> {
        use address::*;
        let context = |first: u8| usize::from(address - first);
        match address {
            PRIM => self.prim = Prim::from_bits(value),
            PRMODE => self.prmode = Prim::from_bits(value),
            PRMODECONT => self.use_prim = ENABLE.is_set(value),
            DTHE => self.dither = ENABLE.is_set(value),
            SCANMSK => self.scan_mask = SCANMSK_ENABLE.is_set(value),
            XYOFFSET_1 | XYOFFSET_2 => self.contexts[context(XYOFFSET_1)].offset = value,
            SCISSOR_1 | SCISSOR_2 => self.contexts[context(SCISSOR_1)].scissor = value,
            TEST_1 | TEST_2 => self.contexts[context(TEST_1)].test = value,
            FRAME_1 | FRAME_2 => self.contexts[context(FRAME_1)].frame = value,
            ZBUF_1 | ZBUF_2 => self.contexts[context(ZBUF_1)].zbuf = value,
            FBA_1 | FBA_2 => self.contexts[context(FBA_1)].force_alpha = ENABLE.is_set(value),
            TRXDIR | HWREG => return Err(Feature::ImageTransfer.into()),
            _ if has_no_effect(address) => {}
            _ => return Err(GifFault::UnknownRegister(address)),
        }
        Ok(())
    }

    pub(super) fn decode(&self) -> Result<DrawState, GifFault> {
        let attributes = if self.use_prim { self.prim } else { self.prmode };
        let unsupported = attributes
            .unsupported_feature()
            .or(self.dither.then_some(Feature::Dithering))
            .or(self.scan_mask.then_some(Feature::ScanMask));
        if let Some(feature) = unsupported {
            return Err(feature.into());
        }
        let context = &self.contexts[attributes.context_index()];
        let scissor = Scissor::from_bits(context.scissor);
        Ok(DrawState {
            is_gouraud: attributes.is_gouraud(),
            offset: XyOffset::from_bits(context.offset),
            columns: scissor.left.into()..i32::from(scissor.right) + 1,
            rows: scissor.top.into()..i32::from(scissor.bottom) + 1,
            target: Target::new(
                Frame::from_bits(context.frame)?,
                Zbuf::from_bits(context.zbuf)?,
                Test::from_bits(context.test)?,
                context.force_alpha,
            ),
        })
    }
}
