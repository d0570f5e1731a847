//! Those who can take part in a fault: VIF codes, VU instructions and kicks.

use lifeform_ps2::MemoryAddress;
use lifeform_vu::{PairAddress, QwordAddress};

const FLUSHE: u8 = 0x10;
const FLUSH: u8 = 0x11;
const FLUSHA: u8 = 0x13;
const MSCAL: u8 = 0x14;
const MSCALF: u8 = 0x15;
const MSCNT: u8 = 0x17;
const MPG: u8 = 0x4a;
const DIRECT: u8 = 0x50;
const DIRECTHL: u8 = 0x51;
const FIRST_UNPACK: u8 = 0x60;

/// A VIF code, and where it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Code {
    /// Counted from 1.
    pub(super) chain: u32,
    pub(super) at: MemoryAddress,
    pub(super) word: u32,
}

/// What is over once a VIF code has been passed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wait {
    Program,
    ProgramAndKicks,
}

/// The start of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Start {
    pub(super) code: Code,
    pub(super) entry: PairAddress,
}

/// A pair, in one run of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Site {
    pub(super) at: PairAddress,
    pub(super) pair: u64,
    pub(super) start: Start,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kick {
    /// Counted from 1.
    pub(super) number: u64,
    pub(super) packet: QwordAddress,
    pub(super) site: Site,
}

/// Who last wrote a field of data memory.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Writer {
    #[default]
    Nobody,
    Unpack(Code),
    Store(Site),
}

/// Where the GIF reads a quadword.
#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Kicked(Kick, QwordAddress),
    Direct(Code, MemoryAddress),
}

impl Code {
    pub(super) fn wait(self) -> Option<Wait> {
        match self.command() {
            FLUSHE | MSCAL | MSCNT | MPG => Some(Wait::Program),
            FLUSH | FLUSHA | MSCALF => Some(Wait::ProgramAndKicks),
            _ => None,
        }
    }

    pub(super) fn loads_microcode(self) -> bool {
        self.command() == MPG
    }

    pub(super) fn resumes(self) -> bool {
        self.command() == MSCNT
    }

    /// The code without an UNPACK's address, which changes as buffers rotate.
    pub(super) fn shape(self) -> u32 {
        if self.command() >= FIRST_UNPACK { self.word >> u16::BITS } else { self.word }
    }

    pub(super) fn name(self) -> String {
        const FIELDS: [&str; 4] = ["S", "V2", "V3", "V4"];
        const BITS: [u8; 4] = [32, 16, 8, 5];
        let name = match self.command() {
            FLUSHE => "FLUSHE",
            FLUSH => "FLUSH",
            FLUSHA => "FLUSHA",
            MSCAL => "MSCAL",
            MSCALF => "MSCALF",
            MSCNT => "MSCNT",
            MPG => "MPG",
            DIRECT => "DIRECT",
            DIRECTHL => "DIRECTHL",
            unpack @ FIRST_UNPACK.. => {
                let format = usize::from(unpack);
                return format!("UNPACK {}-{}", FIELDS[format / 4 % 4], BITS[format % 4]);
            }
            _ => "VIF code",
        };
        name.to_owned()
    }

    fn command(self) -> u8 {
        const WITHOUT_INTERRUPT: u8 = 0x7f;
        self.word.to_be_bytes()[0] & WITHOUT_INTERRUPT
    }
}

/// The fields in a mask in which x is 8 and w is 1, numbered from 0 for x.
#[inline]
pub(super) fn fields_in(mask: u8) -> impl Iterator<Item = usize> {
    (0..4).filter(move |&field| mask & field_bit(field) != 0)
}

#[inline]
pub(super) fn field_bit(field: usize) -> u8 {
    0b1000 >> field
}
