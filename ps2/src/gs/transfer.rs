//! Uploads: HWREG's data, cut into pixels and written row by row to a rectangle of VRAM.

use super::layout::{BLOCK_WORDS, Buffer, Storage};
use super::vram::Vram;
use super::{Write, address};
use crate::bits::Field;
use crate::{BusCycles, Feature, GifFault};

pub(super) const DBP: Field = Field::bits(32, 45);
pub(super) const DBW: Field = Field::bits(48, 53);
pub(super) const DPSM: Field = Field::bits(56, 61);
const DSAX: Field = Field::bits(32, 42);
const DSAY: Field = Field::bits(48, 58);
pub(super) const RRW: Field = Field::bits(0, 11);
pub(super) const RRH: Field = Field::bits(32, 43);
const XDIR: Field = Field::bits(0, 1);

#[derive(Default)]
pub(super) struct Transfer {
    bitbltbuf: u64,
    trxpos: u64,
    trxreg: u64,
    upload: Option<Upload>,
}

struct Upload {
    buffer: Buffer,
    origin: [u32; 2],
    width: u32,
    pixels: u32,
    written: u32,
    /// The start of a 24-bit pixel that the next write will finish, and its length in bits.
    carried: (u128, u32),
    thirds_owed: u32,
}

impl Transfer {
    pub(super) fn set(&mut self, Write { address, value }: Write) -> Result<(), GifFault> {
        match (address, XDIR.get(value)) {
            (address::BITBLTBUF, _) => self.bitbltbuf = value,
            (address::TRXPOS, _) => self.trxpos = value,
            (address::TRXREG, _) => self.trxreg = value,
            (_, 0) => self.upload = Some(self.start()?),
            (_, 1) => return Err(Feature::ReadBack.into()),
            (_, 2) => return Err(Feature::LocalCopy.into()),
            _ => self.upload = None,
        }
        Ok(())
    }

    /// Takes a write to HWREG, and gives its time. Data beyond the rectangle is padding.
    pub(super) fn receive(&mut self, data: u64, vram: &mut Vram) -> Result<BusCycles, GifFault> {
        let upload = self.upload.as_mut().ok_or(GifFault::ImageWithoutUpload)?;
        let (storage, [left, top]) = (upload.buffer.storage, upload.origin);
        let (carried, length) = upload.carried;
        let (mut bits, mut length) = (carried | (u128::from(data) << length), length + u64::BITS);
        while length >= storage.bits {
            if upload.written < upload.pixels {
                let (x, y) = (left + upload.written % upload.width, top + upload.written / upload.width);
                vram.write(upload.buffer, x, y, bits as u32, u32::MAX);
                upload.written += 1;
            }
            (bits, length) = (bits >> storage.bits, length - storage.bits);
        }
        upload.carried = (bits, length);

        // The documented peaks are 1200 MB/s, but 900 for 8-bit pixels and 600 for 4-bit.
        let thirds = upload.thirds_owed
            + match storage.bits {
                4 => 6,
                8 => 4,
                _ => 3,
            };
        upload.thirds_owed = thirds % 3;
        Ok(BusCycles(thirds / 3))
    }

    fn start(&self) -> Result<Upload, GifFault> {
        let [block, buffer_width, psm] = [DBP, DBW, DPSM].map(|field| field.get(self.bitbltbuf) as u32);
        let storage = Storage::from_psm(psm as u8).ok_or(GifFault::ReservedValue("BITBLTBUF.DPSM"))?;
        let buffer = Buffer::new(block * BLOCK_WORDS, buffer_width, storage);
        let origin = [DSAX, DSAY].map(|field| field.get(self.trxpos) as u32);
        let [width, height] = [RRW, RRH].map(|field| field.get(self.trxreg) as u32);
        if !buffer.can_place_rows(origin[1] + height) {
            return Err(Feature::OddBufferWidth.into());
        }
        Ok(Upload {
            buffer,
            origin,
            width,
            pixels: width * height,
            written: 0,
            carried: (0, 0),
            thirds_owed: 0,
        })
    }
}
