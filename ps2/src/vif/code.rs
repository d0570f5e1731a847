//! The format of a VIF code.

use lifeform_vu::{PairAddress, QwordAddress};

use crate::bits::Field;
use crate::chain::QWORD_WORDS;

pub(crate) mod command {
    pub(crate) const NOP: u8 = 0x00;
    pub(crate) const STCYCL: u8 = 0x01;
    pub(crate) const OFFSET: u8 = 0x02;
    pub(crate) const BASE: u8 = 0x03;
    pub(crate) const ITOP: u8 = 0x04;
    pub(crate) const STMOD: u8 = 0x05;
    pub(crate) const MSKPATH3: u8 = 0x06;
    pub(crate) const MARK: u8 = 0x07;
    pub(crate) const FLUSHE: u8 = 0x10;
    pub(crate) const FLUSH: u8 = 0x11;
    pub(crate) const FLUSHA: u8 = 0x13;
    pub(crate) const MSCAL: u8 = 0x14;
    pub(crate) const MSCALF: u8 = 0x15;
    pub(crate) const MSCNT: u8 = 0x17;
    pub(crate) const STMASK: u8 = 0x20;
    pub(crate) const STROW: u8 = 0x30;
    pub(crate) const STCOL: u8 = 0x31;
    pub(crate) const MPG: u8 = 0x4a;
    pub(crate) const DIRECT: u8 = 0x50;
    pub(crate) const DIRECTHL: u8 = 0x51;
    pub(crate) const FIRST_UNPACK: u8 = 0x60;
    pub(crate) const UNPACK_V3_32: u8 = 0x68;
    pub(crate) const UNPACK_V4_32: u8 = 0x6c;
    pub(crate) const LAST_UNPACK: u8 = 0x7f;
}

/// The most pairs or quadwords that one MPG or UNPACK writes.
pub(crate) const MAX_NUM: usize = 256;

pub(super) const IMM: Field = Field::bits(0, 15);
pub(super) const NUM: Field = Field::bits(16, 23);
const CMD: Field = Field::bits(24, 30);
const INTERRUPT: Field = Field::bit(31);

pub(super) const STCYCL_CL: Field = Field::bits(0, 7);
pub(super) const STCYCL_WL: Field = Field::bits(8, 15);
pub(super) const STMOD_MODE: Field = Field::bits(0, 1);
pub(super) const MSKPATH3_MASKS: Field = Field::bit(15);
pub(super) const UNPACK_UNSIGNED: Field = Field::bit(14);
pub(super) const UNPACK_FROM_TOPS: Field = Field::bit(15);
pub(super) const UNPACK_VL: Field = Field::bits(24, 25);
pub(super) const UNPACK_VN: Field = Field::bits(26, 27);
pub(super) const UNPACK_MASKED: Field = Field::bit(28);

#[derive(Clone, Copy, Default)]
pub(crate) struct Code(pub(crate) u32);

impl Code {
    pub(crate) const NOP: Self = Self(0);

    pub(crate) fn new(command: u8, num: usize, immediate: u16) -> Self {
        Self((CMD.put(command) | NUM.put(num as u64) | IMM.put(immediate)) as u32)
    }

    pub(crate) fn stcycl(cycle_length: u8, write_length: u8) -> Self {
        let immediate = STCYCL_CL.put(cycle_length) | STCYCL_WL.put(write_length);
        Self::new(command::STCYCL, 0, immediate as u16)
    }

    pub(crate) fn unpack_words(command: u8, at: QwordAddress, from_tops: bool, qwords: usize) -> Self {
        let immediate = at.get() | UNPACK_FROM_TOPS.put(from_tops) as u16;
        Self::new(command, qwords, immediate)
    }

    /// The boundary, in words, on which the code's data must start.
    pub(crate) fn data_alignment(self) -> usize {
        match self.command() {
            command::MPG => 2,
            command::DIRECT | command::DIRECTHL => QWORD_WORDS,
            _ => 1,
        }
    }

    pub(super) fn command(self) -> u8 {
        CMD.get(self.0) as u8
    }

    pub(super) fn interrupts(self) -> bool {
        INTERRUPT.is_set(self.0)
    }

    /// MARK raises its interrupt without stalling.
    pub(super) fn stalls_for_cpu(self) -> bool {
        self.interrupts() && self.command() != command::MARK
    }

    pub(super) fn qword_address(self) -> QwordAddress {
        QwordAddress::new(IMM.get(self.0) as u16)
    }

    pub(super) fn pair_address(self) -> PairAddress {
        PairAddress::new(IMM.get(self.0) as u16)
    }
}
