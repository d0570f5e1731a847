//! Seeded random drawing: states of every kind, and primitives of every size, by PATH1 and PATH2.

use lifeform_ps2::gs::{self, Write};
use lifeform_ps2::{Chain, ChainBuilder};
use lifeform_vu::{PairAddress, Qword};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::*;

const ORIGIN: u64 = 0x7003;
const BLOCKS_IN_PAGE: u64 = 32;

pub(crate) struct Scenes(ChaCha8Rng);

impl Scenes {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(crate) fn below(&mut self, limit: u64) -> u64 {
        self.0.next_u64() % limit
    }

    fn bits(&mut self, allowed: u64) -> u64 {
        self.0.next_u64() & allowed
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    /// The bits one time in `times`, and otherwise none.
    fn seldom(&mut self, times: u64, bits: u64) -> u64 {
        if self.below(times) == 0 { bits } else { 0 }
    }

    /// An upload of noise, some of it black.
    pub(crate) fn noise(&mut self, chain: &mut ChainBuilder, block: u64, side: u16) {
        let texels: Vec<u8> = (0..u32::from(side).pow(2))
            .flat_map(|_| ((self.bits(!0) & !self.seldom(8, 0xff_ffff)) as u32).to_le_bytes())
            .collect();
        let image = gs::Image::new(block as u16, side, side, gs::TextureFormat::Ct32);
        chain.cnt().flush().direct(&image.upload(texels.as_slice()).unwrap());
    }

    /// A dozen states, each with a packet of primitives that is sent some number of times.
    pub(crate) fn chain(&mut self, times: usize) -> Chain {
        let mut chain = ChainBuilder::new();
        for _ in 0..12 {
            if self.below(8) == 0 {
                let block = self.below(20 * BLOCKS_IN_PAGE);
                self.noise(&mut chain, block, 16);
            }
            let is_common = self.below(3) == 0;
            chain.cnt().flush().direct_registers(&self.state(is_common));
            let first = self.primitives(false);
            let packet = [&first[..], &self.primitives(true)].concat();
            if self.below(5) == 0 {
                chain.cnt().direct(&packet);
                continue;
            }
            chain.cnt().unpack(absolute(0), &packet);
            for _ in 0..times {
                chain.cnt().mscal(PairAddress::new(0));
            }
            // These cut the GIF's bursts anywhere, and race it for the first tag's data.
            for _ in 0..self.below(8) {
                let at = 1 + self.below(first.len() as u64 - 1) as usize;
                let moved = first[at..].iter().take(1 + self.below(9) as usize);
                let moved: Vec<Qword> = moved.map(|qword| qword.map(|lane| lane ^ 9)).collect();
                chain.cnt().unpack(absolute(at as u16), &moved);
            }
        }
        chain.end().unwrap()
    }

    /// A common state is one for which a pipeline may be prebuilt.
    fn state(&mut self, is_common: bool) -> Vec<Write> {
        let rare = if is_common { 0 } else { !0 };
        let formats = if is_common { &[0, 1][..] } else { &[0, 1, 2, 10] };
        // Some buffers are too narrow, lie on each other or on the texture, or wrap round VRAM.
        let frame = self.one_of(&[0, 0, 0, 0, 0, 0, 3, 510]) | self.one_of(&[2, 2, 2, 2, 2, 3, 1, 0]) << 16;
        let protected = self.seldom(4, !0) & self.bits(!0 << 32);
        let zbuf = self.one_of(&[9, 9, 9, 9, 9, 9, 0, 2]) | self.seldom(4, 1 << 32);
        let alpha_tests = self.bits(0xbfff) | self.seldom(3, 0x4000);
        let colour_format = self.one_of(formats);
        let alpha_tests = alpha_tests & rare & if colour_format == 1 { 0x3fff } else { !0 };
        let depth_test = self.one_of(&[0, 1, 1, 1, 1, 2, 2, 2, 3, 3]);
        let formula = (0..4).fold(self.bits(0xff << 32), |bits, part| bits | self.below(3) << (2 * part));
        let scissor =
            self.below(9) | (127 - self.below(9)) << 16 | self.below(5) << 32 | (63 + self.below(9)) << 48;
        vec![
            write(0x4c, frame | colour_format << 24 | protected),
            write(0x4e, zbuf | self.one_of(formats) << 24),
            write(0x47, alpha_tests | 1 << 16 | depth_test << 17),
            write(0x42, if is_common { 0x44 } else { formula }),
            write(0x46, self.bits(1) | !rare & 1),
            write(0x49, self.bits(1) & rare),
            write(0x4a, self.seldom(4, 1)),
            write(0x3d, self.bits(!0)),
            write(0x3b, self.bits(!0)),
            write(0x08, self.bits(!0)),
            write(0x14, self.one_of(&[0, 0x60]) | !rare & 0x60),
            write(0x06, self.texture(is_common)),
            write(0x18, ORIGIN | ORIGIN << 32),
            write(0x40, scissor | self.seldom(30, 0xc0)),
        ]
    }

    fn texture(&mut self, is_common: bool) -> u64 {
        let block =
            self.one_of(&[18, 18, 18, 18, 18, 30, 0, 9]) * BLOCKS_IN_PAGE + self.below(BLOCKS_IN_PAGE);
        let place = block | self.one_of(&[2, 4, 8]) << 14 | self.below(11) << 26 | self.below(9) << 30;
        if is_common {
            return place | 1 << 34;
        }
        let format = self.one_of(&[0, 1, 2, 10, 0x13, 0x14, 0x1b, 0x24, 0x2c, 0x30, 0x31, 0x32, 0x3a]);
        // The palette is often in the frame or the Z buffer.
        let palette = self.below(20 * BLOCKS_IN_PAGE) << 37 | self.one_of(&[0, 2, 10]) << 51 | 1 << 61;
        place | format << 20 | self.bits(7 << 34) | palette
    }

    /// A PACKED tag and its data. One that ends the packet may go on with the strip before it.
    fn primitives(&mut self, ends_packet: bool) -> Vec<Qword> {
        let lists = [0x51_u64, 0x512, 0x412, 0x41, 0x5, 0x531, 0x5a31, 0x521, 0x52, 0x4f3a12, 0x551, 0x15];
        let list = self.one_of(&lists);
        let descriptors: Vec<u64> = (0..list.ilog2() / 4 + 1).map(|index| list >> (4 * index) & 15).collect();
        let prim =
            self.one_of(&[4, 4, 4, 4, 4, 4, 3, 3, 5, 6, 0, 1, 2]) | self.bits(0x158) | self.seldom(3, 0x20);
        let sets_prim = !ends_packet || self.below(2) == 0;
        let loops = 1 + self.below(80);
        let tag = loops | u64::from(ends_packet) << 15 | u64::from(sets_prim) << 46 | prim << 47;
        let mut packet =
            vec![[tag as u32, (tag >> 32) as u32 | (descriptors.len() as u32) << 28, list as u32, 0]];

        let (reach, grid) =
            (self.one_of(&[12, 24, 24, 32, 40, 40, 64, 200, 700]), self.one_of(&[1, 1, 8, 16]));
        let mut centre = [16 * self.below(130), 16 * self.below(70)];
        let z_bits = self.one_of(&[3, 0x1_ffff, 0x1ff_ffff, 0xffff_ffff]);
        for _ in 0..loops {
            centre = centre.map(|at| (at + self.below(reach)).wrapping_sub(reach / 2) % 2048);
            for &descriptor in &descriptors {
                let mut qword = [(); 4].map(|()| self.0.next_u32());
                match descriptor {
                    2 => qword = [self.float(-1.5), self.float(-1.5), self.float(0.3), 0],
                    4 | 5 => {
                        // One vertex far away makes thin triangles, and two make huge ones.
                        let is_far = self.below(16) == 0;
                        let [x, y] = centre.map(|at| match is_far {
                            true => self.bits(0xffff) as u32,
                            false => (ORIGIN + (at + self.below(reach)) / grid * grid - 16) as u32,
                        });
                        let z = (self.bits(z_bits) | self.seldom(12, !0)) & !self.seldom(12, !0);
                        qword =
                            [x, y, z as u32, qword[3] & !gs::ADC | self.seldom(10, gs::ADC.into()) as u32];
                    }
                    _ => {}
                }
                packet.push(qword);
            }
        }
        packet
    }

    /// From `least` to 3 more than that, or now and then something extreme.
    fn float(&mut self, least: f32) -> u32 {
        match self.below(30) {
            0 => self.one_of(&[0.0, -0.0, -1.0, 1e-42, 1e30, -1e30, f32::INFINITY, f32::NAN]),
            1..6 => self.below(5) as f32 / 4.0,
            _ => least + self.below(3 << 16) as f32 / 65536.0,
        }
        .to_bits()
    }
}
