//! Short ways to write chains, programs and drawings.

use lifeform_ps2::gs::{self, Write};
use lifeform_ps2::{Chain, ChainBuilder, Console, MemoryAddress, Report, Timing};
use lifeform_vu::{PairAddress, Qword, assemble};

pub(crate) const PLAIN_CYCLE: u32 = 0x0100_0101;
pub(crate) const FLUSHE: u32 = 0x1000_0000;
pub(crate) const FLUSH: u32 = 0x1100_0000;
pub(crate) const MSCAL: u32 = 0x1400_0000;
pub(crate) const END: u32 = 0x7000_0000;

pub(crate) const WIDTH: u16 = 128;
pub(crate) const HEIGHT: u16 = 64;
pub(crate) const FRAME: gs::Frame =
    gs::Frame { page: 0, width: WIDTH, format: gs::ColourFormat::Ct32, protected: 0 };
pub(crate) const ZBUF: gs::Zbuf = gs::Zbuf { page: 8, format: gs::DepthFormat::Z32, protected: false };
pub(crate) const BLACK: [u8; 4] = [0; 4];
pub(crate) const RED: [u8; 4] = [255, 0, 0, 128];
pub(crate) const GREEN: [u8; 4] = [0, 255, 0, 128];

/// Kicks the packet at quadword 0, and ends.
pub(crate) const KICK: &str = "nop xgkick vi00\nnop[e] nop\nnop nop";

pub(crate) fn memory(qwords: &[Qword], transfers_tags: bool) -> Chain {
    let bytes = qwords.as_flattened().iter().flat_map(|word| word.to_le_bytes()).collect();
    Chain::new(bytes, MemoryAddress(0), transfers_tags).unwrap()
}

/// VIF words under one `end` tag. Word `n` is at address 16 + 4n.
pub(crate) fn stream(words: &[u32]) -> Chain {
    let qwords = words.len().div_ceil(4);
    let mut all = [&[END + qwords as u32, 0, 0, 0], words].concat();
    all.resize(4 + 4 * qwords, 0);
    memory(all.as_chunks().0, false)
}

/// The words of a DIRECT that starts on a quadword boundary.
pub(crate) fn direct(qwords: &[Qword]) -> Vec<u32> {
    [&[0, 0, 0, 0x5000_0000 + qwords.len() as u32], qwords.as_flattened()].concat()
}

pub(crate) fn console() -> Console {
    Console::new(Timing::default())
}

pub(crate) fn after(chain: &Chain) -> Console {
    let mut console = console();
    console.run(chain).unwrap();
    console
}

/// Readies a console with a plain cycle, a program at pair 0, data at quadword 0 and a window.
pub(crate) fn load(mut console: Console, program: &str, data: &[Qword]) -> Console {
    let mut chain = ChainBuilder::new();
    chain
        .cnt()
        .stcycl(1, 1)
        .mpg(PairAddress::new(0), assemble(program).unwrap().pairs())
        .unpack(absolute(0), data)
        .direct_registers(&[
            FRAME.into(),
            ZBUF.into(),
            gs::Scissor::of_size(WIDTH, HEIGHT).into(),
            gs::Test::depth(gs::DepthTest::Always).into(),
            gs::PrModeCont { use_prim: true }.into(),
        ]);
    console.run(&chain.end().unwrap()).unwrap();
    console
}

pub(crate) fn window() -> Console {
    load(console(), KICK, &[])
}

pub(crate) fn absolute(address: u16) -> lifeform_ps2::Destination {
    lifeform_ps2::Destination::Absolute(lifeform_vu::QwordAddress::new(address))
}

pub(crate) fn registers(writes: &[Write]) -> Chain {
    let mut chain = ChainBuilder::new();
    chain.cnt().direct_registers(writes);
    chain.end().unwrap()
}

pub(crate) fn draw(console: &mut Console, writes: &[Write]) -> Report {
    console.run(&registers(writes)).unwrap()
}

pub(crate) fn write(address: u8, value: u64) -> Write {
    Write { address, value }
}

/// A vertex on a whole pixel.
pub(crate) fn at(x: u16, y: u16, z: u32) -> Write {
    gs::Xyz2 { x: 16 * x, y: 16 * y, z }.into()
}

/// A sprite from the window's corner.
pub(crate) fn sprite(rgba: [u8; 4], width: u16, height: u16, z: u32) -> [Write; 4] {
    [write(0, 6), gs::Rgbaq::new(rgba).into(), at(0, 0, 0), at(width, height, z)]
}

/// A PACKED packet that paints the window's first pixel.
pub(crate) fn dot_packet(rgba: [u8; 4]) -> [Qword; 4] {
    [[0x8001, 0x3003_4000, 0x551, 0], rgba.map(u32::from), [0; 4], [16, 16, 0, 0]]
}

/// A Gouraud strip of triangles that have no area.
pub(crate) fn empty_strip(vertices: u32) -> Vec<Qword> {
    let mut packet = vec![[0; 4]; 1 + 2 * vertices as usize];
    packet[0] = [0x8000 + vertices, 0x2006_4000, 0x51, 0];
    packet
}

pub(crate) fn pixel(console: &Console, x: u16, y: u16) -> [u8; 4] {
    console.read_rgba(FRAME, x..x + 1, y..y + 1).try_into().unwrap()
}

pub(crate) fn depth(console: &Console) -> u32 {
    console.read_depth(FRAME, ZBUF, 0..1, 0..1)[0]
}
