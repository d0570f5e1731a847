//! Random programs and states. They use few registers, so that hazards are common.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use crate::isa::table::{LOWER, LOWER_NOP, UPPER, UPPER_NOP};
use crate::isa::{Dest, FieldMask, Immediate, Instruction, LowerOp, Operand, Resource, Slot, Unit, bits};
use crate::{Qword, Vu};

/// Words at the edges of the range, and ones whose sums and products land there.
const SPECIAL: [u32; 16] = [
    0,
    1,
    0x007f_ffff,
    0x0080_0000,
    0x0080_0001,
    0x00ff_ffff,
    0x1fff_ffff,
    0x3f7f_ffff,
    0x3f80_0000,
    0x4f00_0000,
    0x5f80_0000,
    0x7380_0000,
    0x7f00_0000,
    0x7f7f_ffff,
    0x7f80_0000,
    0x7fff_ffff,
];

pub(super) struct Generator {
    pub(super) chance: ChaCha8Rng,
    pub(super) length: usize,
    /// The units that this program mostly uses.
    favourites: [Unit; 3],
    /// One reader of the status flags changes the code for every sum and product.
    reads_status: bool,
    registers: u32,
}

impl Generator {
    pub(super) fn new(mut chance: ChaCha8Rng) -> Self {
        Self {
            length: chance.random_range(3..32),
            favourites: [(); 3].map(|()| LOWER.choose(&mut chance).unwrap().unit),
            reads_status: chance.random_ratio(1, 3),
            registers: *[3, 4, 6, 32].choose(&mut chance).unwrap(),
            chance,
        }
    }

    pub(super) fn one_in(&mut self, count: u32) -> bool {
        self.chance.random_ratio(1, count)
    }

    pub(super) fn pair(&mut self, at: usize) -> u64 {
        if self.one_in(500) {
            return self.chance.random();
        }
        let row = UPPER.choose(&mut self.chance).unwrap();
        let mut upper = if self.one_in(5) { UPPER_NOP } else { self.word(row, at) };
        for (bit, rarity) in [(bits::I_BIT, 14), (bits::E_BIT, 60), (bits::D_BIT, 60), (bits::T_BIT, 60)] {
            upper |= bit.place(self.one_in(rarity).into());
        }
        let lower = match self.lower_row() {
            _ if bits::I_BIT.is_full(upper) => self.float(),
            _ if self.one_in(8) => LOWER_NOP,
            row => self.word(row, at),
        };
        bits::join_pair(upper, lower)
    }

    pub(super) fn qword(&mut self) -> Qword {
        [(); 4].map(|()| self.float())
    }

    pub(super) fn set_state(&mut self, vu: &mut Vu) {
        let mut registers = vu.registers();
        registers.vf.fill_with(|| self.qword());
        registers.vi.fill_with(|| if self.one_in(6) { self.chance.random() } else { self.small() as u16 });
        registers.acc = self.qword();
        [registers.q, registers.p, registers.i, registers.r] = self.qword();
        (registers.mac, registers.status, registers.clip) = self.chance.random();
        vu.set_registers(&registers);
        vu.set_top(self.small() as u16, self.chance.random());
        vu.data_mut().fill_with(|| self.qword());
    }

    fn lower_row(&mut self) -> &'static Instruction<LowerOp> {
        let unit = match self.chance.random_range(0..12) {
            0..2 => Some(Unit::Branch),
            2 => Some(Unit::Integer),
            3 => Some(Unit::LoadStore),
            n => self.favourites.get(n - 4).copied(),
        };
        loop {
            let row = LOWER.choose(&mut self.chance).unwrap();
            if unit.is_none_or(|unit| row.unit == unit) && (self.reads_status || !row.reads(Resource::Status))
            {
                return row;
            }
        }
    }

    fn word<Op>(&mut self, row: &Instruction<Op>, at: usize) -> u32 {
        let mut word = row.base;
        if row.dest != Dest::Absent {
            let any = FieldMask::from_bits(self.chance.random());
            word |= [FieldMask::XYZW, FieldMask::XYZ, any, any].choose(&mut self.chance).unwrap().encode();
        }
        if row.broadcasts() {
            word |= bits::BROADCAST.place(self.chance.random());
        }
        for &operand in row.operands {
            if let Operand::Vf(slot, ..) | Operand::Vi(slot, _) | Operand::Memory(slot, ..) = operand {
                word |= self.register(slot);
            }
            if let Operand::Vf(slot, crate::isa::Fields::Selected, _) = operand {
                word |= slot.selector().place(self.chance.random());
            }
            word |= operand.immediate().map_or(0, |immediate| self.immediate(immediate, operand, at));
        }
        word
    }

    fn register(&mut self, slot: Slot) -> u32 {
        slot.register().place(self.chance.random_range(0..self.registers))
    }

    fn immediate(&mut self, immediate: Immediate, operand: Operand, at: usize) -> u32 {
        let value = if operand == Operand::Target {
            self.chance.random_range(0..self.length) as i64 - at as i64 - 1
        } else if self.one_in(3) {
            self.chance.random_range(immediate.range())
        } else {
            self.chance.random_range(-2..4)
        };
        immediate.encode(value).unwrap_or(0)
    }

    fn small(&mut self) -> u32 {
        self.chance.random_range(0..self.length as u32)
    }

    fn float(&mut self) -> u32 {
        let sign = u32::from(self.one_in(2)) << 31;
        match self.chance.random_range(0..8) {
            0..3 => sign | SPECIAL.choose(&mut self.chance).unwrap(),
            3 => self.chance.random(),
            4 => self.small(),
            _ => sign | self.chance.random_range(0x3d00_0000..0x4300_0000),
        }
    }
}
