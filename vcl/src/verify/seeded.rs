//! States to start from. A seeded one knows nothing of the program's memory map, so most of its
//! words serve both as a float and, in their low half, as a count or a pointer.

use lifeform_vu::{DATA_QWORDS, Qword, Registers, Vu};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A loop that takes up to four vertices at a time ends on the multiples of 12.
const COUNTS: [u32; 8] = [12, 24, 12, 6, 12, 3, 1, 4];
/// Zeros, ones, the least and the largest: the values that raise flags.
const EDGES: [u32; 8] = [0, 0x8000_0000, 0x3f80_0000, 0xbf80_0000, 0x0080_0000, 0x7fff_ffff, 0xff00_0000, 1];
/// In a GIF tag's first word.
const EOP: u32 = 0x8000;
/// The exponent of 1/8, the least of eight that are used.
const LEAST_EXPONENT: u32 = 124;

pub(super) struct State {
    pub(super) registers: Registers,
    data: Vec<Qword>,
    top: (u16, u16),
}

/// What the low halves of the words hold.
#[derive(Clone, Copy)]
enum Mix {
    /// One count everywhere, so that every loop runs and every option is on.
    Uniform,
    /// That count or zero, so that options and kinds of light vary.
    Sparse,
    /// Multiples of 12, small and large, as counts and as pointers.
    Dozens,
    /// Any small number.
    Small,
    /// Any bits, but a count in some words and a value that raises flags in others.
    Wild,
}

impl State {
    pub(super) fn of(vu: &Vu) -> Self {
        Self { registers: vu.registers(), data: vu.data().to_vec(), top: vu.top() }
    }

    pub(super) fn seeded(seed: u64) -> Self {
        use Mix::*;
        const MIXES: [Mix; 7] = [Uniform, Wild, Sparse, Dozens, Sparse, Small, Uniform];
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mix = MIXES[(seed % MIXES.len() as u64) as usize];
        let count = COUNTS[(seed % COUNTS.len() as u64) as usize];
        let has_tags = random.next_u32() % 2 == 0;
        let mut qword = || {
            let choice = random.next_u32();
            let mut words = [(); 4].map(|()| mix.word(random.next_u64(), count));
            if has_tags && choice % 8 == 0 {
                // A packed tag of up to 7 loops and 4 registers.
                words[0] = EOP | (choice >> 8 & 7);
                words[1] = (1 + (choice >> 16 & 3)) << 28 | words[1] & 0xffff;
            }
            words
        };
        let data = (0..DATA_QWORDS).map(|_| qword()).collect();
        let mut registers = Registers::default();
        registers.vf.fill_with(&mut qword);
        registers.vi.fill_with(|| qword()[2] as u16);
        registers.acc = qword();
        [registers.q, registers.p, registers.i, registers.r] = qword();
        registers.clip = random.next_u32();
        (registers.mac, registers.status) = (random.next_u32() as u16, random.next_u32() as u16 & 0xfff);
        // Programs keep their constants at the bottom of memory, and write past their input.
        let top = (128 + random.next_u32() % 128) as u16;
        Self { registers, data, top: (top, count as u16) }
    }

    pub(super) fn apply(&self, vu: &mut Vu) {
        vu.settle();
        vu.set_registers(&self.registers);
        vu.data_mut().copy_from_slice(&self.data);
        vu.set_top(self.top.0, self.top.1);
    }
}

impl Mix {
    fn word(self, bits: u64, count: u32) -> u32 {
        let (bits, choice) = (bits as u32, (bits >> u32::BITS) as u32);
        let float = bits & 0x807f_0000 | (LEAST_EXPONENT + (bits >> 23 & 7)) << 23;
        float
            | match (self, choice % 8) {
                (Self::Uniform, _) | (Self::Sparse, 0..5) | (Self::Wild, 0..2) => count,
                (Self::Sparse, _) => 0,
                (Self::Dozens, 0) => 12 * (choice >> 8 & 63),
                (Self::Dozens, _) => 12 * (choice >> 8 & 3),
                (Self::Small, _) => choice >> 8 & 15,
                (Self::Wild, 2) => return EDGES[(choice >> 8) as usize % EDGES.len()],
                (Self::Wild, _) => bits & 0xffff,
            }
    }
}
