//! The chain builder's bytes, and what they do when run.

use lifeform_ps2::{ChainBuilder, Destination, MAIN_MEMORY_BYTES, MemoryAddress};
use lifeform_vu::{PairAddress, Qword, QwordAddress, assemble};

use crate::support::*;

fn numbered(count: u32) -> Vec<Qword> {
    (0..count).map(|index| [index, 1, 2, 3]).collect()
}

#[test]
fn tags_are_counted_and_codes_are_padded() {
    let mut chain = ChainBuilder::new();
    chain.cnt().stcycl(4, 2).base(QwordAddress::new(8)).mpg(PairAddress::new(5), &[0x2_0000_0001]);
    let subroutine = chain.subroutine(|packet| {
        packet.flushe().unpack(Destination::FromTops(3), &[[1, 2, 3, 4]]);
    });
    chain.cnt().offset(9).flush().direct(&[[5, 6, 7, 8]]).mscal(PairAddress::new(5));
    chain.call(subroutine);
    let expected = [
        [0x6000_0001, 0, FLUSHE, 0x6c01_8003],
        [1, 2, 3, 4],
        [0x1000_0004, 0, 0x0100_0204, 0x0300_0008],
        [0, 0x4a01_0005, 1, 2],
        [0x0200_0009, FLUSH, 0, 0x5000_0001],
        [5, 6, 7, 8],
        [MSCAL + 5, 0, 0, 0],
        [0x5000_0000, 0, 0, 0],
        [END, 0, 0, 0],
    ];
    assert_eq!(chain.bytes(), 16 * expected.len());
    let chain = chain.end().unwrap();
    assert_eq!(chain.memory(), memory(&expected, true).memory());
    assert_eq!((chain.start(), chain.transfers_tags()), (MemoryAddress(32), true));
}

#[test]
fn long_unpacks_and_programs_are_split() {
    let program = format!("{}nop[e] isw.x vi01,0(vi00)\nnop nop", "nop iaddiu vi01,vi01,1\n".repeat(600));
    let mut chain = ChainBuilder::new();
    let entry = PairAddress::new(100);
    chain.cnt().stcycl(1, 1).unpack(absolute(10), &numbered(700));
    chain.cnt().mpg(entry, assemble(&program).unwrap().pairs()).mscal(entry);
    let console = after(&chain.end().unwrap());
    assert_eq!(console.vu().data()[10..710], numbered(700));
    assert_eq!(console.vu().data()[0][0], 600);
}

#[test]
fn a_full_tag_is_continued_in_the_main_line_and_in_a_subroutine() {
    let many: Vec<_> = std::iter::once(write(0, 4)).chain([at(0, 0, 0); 1].repeat(70_000)).collect();
    let mut chain = ChainBuilder::new();
    let subroutine = chain.subroutine(|packet| {
        packet.direct_registers(&many);
    });
    for _ in 0..70 {
        chain.cnt().unpack(absolute(0), &numbered(1000));
    }
    chain.call(subroutine);
    chain.call(subroutine);
    let mut console = window();
    assert_eq!(console.run(&chain.end().unwrap()).unwrap().vertices, 140_000);
    assert_eq!(console.vu().data()[..1000], numbered(1000));
}

#[test]
fn a_chain_larger_than_main_memory_is_refused() {
    let mut chain = ChainBuilder::new();
    chain.cnt().direct(&vec![[0; 4]; MAIN_MEMORY_BYTES / 16]);
    let bytes = chain.bytes();
    assert_eq!(chain.end().unwrap_err().bytes, bytes);
}
