//! Operands: how each is written, where it is encoded, and what it reads or writes.

use super::bits::{self, BitField, FieldMask, Immediate};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Vf(Slot, Fields, Access),
    Vi(Slot, Access),
    /// The result of a clip test, which is spelt out but not encoded.
    Vi01,
    /// A register that has a name instead of a number.
    Named(Resource, Access),
    /// A quadword of data memory, addressed through an integer register.
    Memory(Slot, Addressing, Access),
    Number(Immediate),
    /// A label, encoded as its distance from the next pair.
    Target,
}

impl Operand {
    pub fn immediate(self) -> Option<Immediate> {
        match self {
            Self::Number(immediate) => Some(immediate),
            Self::Target | Self::Memory(_, Addressing::Offset, _) => Some(Immediate::IMM11),
            _ => None,
        }
    }
}

/// One of a word's three register numbers: ft or it, fs or is, fd or id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    T,
    S,
    D,
}

impl Slot {
    pub const VF_COUNT: u8 = 32;
    pub const VI_COUNT: u8 = 16;

    pub fn register(self) -> BitField {
        match self {
            Self::T => bits::FT,
            Self::S => bits::FS,
            Self::D => bits::FD,
        }
    }

    /// Where a [`Fields::Selected`] operand in this slot keeps its field.
    pub fn selector(self) -> BitField {
        if self == Self::T { bits::FTF } else { bits::FSF }
    }

    pub fn vf(self, word: u32) -> u8 {
        self.register().get(word) as u8
    }

    /// The hardware ignores the top bit of an integer register's number.
    pub fn vi(self, word: u32) -> u8 {
        self.vf(word) % Self::VI_COUNT
    }
}

/// Which fields of a VF register an operand touches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fields {
    Dest,
    /// The field after each dest field.
    Rotated,
    /// The one named by the mnemonic's last letter.
    Broadcast,
    /// The one named by a compulsory letter on the register.
    Selected,
    Fixed(FieldMask),
}

impl Fields {
    pub fn resolve(self, slot: Slot, dest: FieldMask, word: u32) -> FieldMask {
        match self {
            Self::Dest => dest,
            Self::Rotated => dest.rotated(),
            Self::Broadcast => FieldMask::only(bits::BROADCAST.get(word) as usize),
            Self::Selected => FieldMask::only(slot.selector().get(word) as usize),
            Self::Fixed(mask) => mask,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addressing {
    /// `imm11(vi)`
    Offset,
    /// `(vi)`
    Plain,
    /// `(vi++)`
    PostIncrement,
    /// `(--vi)`
    PreDecrement,
}

/// State outside the two register files. Reading it never stalls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    Acc,
    I,
    Q,
    P,
    R,
    Mac,
    Status,
    Clip,
}

impl Resource {
    pub fn name(self) -> &'static str {
        match self {
            Self::Acc => "acc",
            Self::I => "i",
            Self::Q => "q",
            Self::P => "p",
            Self::R => "r",
            Self::Mac => "mac",
            Self::Status => "status",
            Self::Clip => "clip",
        }
    }
}
