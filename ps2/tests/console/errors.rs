//! Each fault, with the place that it names.

use lifeform_ps2::{
    Chain, Console, DmaFault, Error, GifFault, GifSource, Limits, MemoryAddress, Timing, VifFault,
};
use lifeform_vu::{Cycles, QwordAddress};

use crate::support::*;

const LIMIT: Cycles = Cycles(5000);
const FOR_EVER: &str = "again: nop b again\nnop nop";

fn failure(program: &str, chain: &Chain) -> Error {
    let mut limits = Limits::default();
    (limits.program_cycles, limits.packet_cycles, limits.chain_tags) = (LIMIT, LIMIT, 20);
    load(Console::with_limits(Timing::default(), limits), program, &[]).run(chain).unwrap_err()
}

#[test]
fn bad_chains() {
    use DmaFault::*;
    let (cnt, call) = ([0x1000_0000, 0, 0, 0], |to| [0x5000_0000, to, 0, 0]);
    let cases: [(&[_], _, _); 9] = [
        (&[], 0, OutsideMemory(MemoryAddress(0))),
        (&[cnt, cnt], 16, OutsideMemory(MemoryAddress(32))),
        (&[cnt, [1, 4096, 0, 0]], 16, OutsideMemory(MemoryAddress(4096))),
        (&[[0x2000_0000, 8, 0, 0]], 0, Misaligned(MemoryAddress(8))),
        (&[[1, 0x8000_0000, 0, 0]], 0, NoScratchpad(MemoryAddress(0x8000_0000))),
        (&[call(16), call(32), call(0)], 32, CallTooDeep { returns: [32, 16].map(MemoryAddress) }),
        (&[cnt, [0x2000_0000, 16, 0, 0]], 16, Loop),
        (&[call(32), [0x2000_0000, 0, 0, 0], [0x6000_0000, 0, 0, 0]], 0, Loop),
        (&[cnt; 30], 320, TooManyTags(20)),
    ];
    for (qwords, tag, fault) in cases {
        let tag = MemoryAddress(tag);
        assert_eq!(failure(KICK, &memory(qwords, false)), Error::Dma { tag, fault });
    }
}

#[test]
fn bad_vif_codes() {
    use VifFault::*;
    let cases: [(&[u32], usize, _); 11] = [
        (&[0, 0x0800_0000], 1, UnknownCommand),
        (&[0x6301_0000], 0, UnknownCommand),
        (&[0x4a01_0000], 0, Misaligned(8)),
        (&[0, 0x5000_0001], 1, Misaligned(16)),
        (&[0x0100_0201, 0x6002_0000, 1], 1, FillWithoutMask),
        (&[0x8000_0000], 0, Interrupt),
        (&[0x6c01_0000], 0, Truncated),
        (&[0, 0, 0x6a02_0000], 2, Truncated),
        (&[0x3000_0000], 0, Truncated),
        (&[0, 0x4a02_0000], 1, Truncated),
        (&[0, 0, 0, 0x5000_0000], 3, Truncated),
    ];
    for (words, index, fault) in cases {
        let (at, word) = (MemoryAddress(16 + 4 * index as u32), words[index]);
        assert_eq!(failure(KICK, &stream(words)), Error::Vif { at, word, fault });
    }
}

#[test]
fn bad_gif_packets() {
    let cases = [
        ([0x8001, 0x1800_0000, 0, 0], 48, GifFault::ImageWithoutUpload),
        ([0x8001, 0x1000_0000, 0xb, 0], 48, GifFault::UnknownDescriptor(0xb)),
        ([0x0001, 0x1000_0000, 0xf, 0], 32, GifFault::Truncated),
    ];
    for (tag, at, fault) in cases {
        let at = GifSource::Path2(MemoryAddress(at));
        assert_eq!(failure(KICK, &stream(&direct(&[tag, [0; 4]]))), Error::Gif { at, fault });
    }
}

#[test]
fn an_endless_program_is_named_by_its_start() {
    let error = failure(FOR_EVER, &stream(&[0, MSCAL, FLUSHE]));
    let Error::EndlessProgram { started_by, pc, limit } = error else { panic!("{error}") };
    assert_eq!((started_by, limit), (MemoryAddress(20), LIMIT));
    assert!(pc.get() < 2);
}

#[test]
fn an_endless_packet_is_blamed_and_not_the_program_behind_it() {
    let expected = Error::Gif { at: GifSource::Path1(QwordAddress::new(0)), fault: GifFault::Endless(LIMIT) };
    for program in [KICK, &format!("nop xgkick vi00\nnop nop\n{KICK}")] {
        assert_eq!(failure(program, &stream(&[MSCAL])), expected);
    }
}

#[test]
fn an_undefined_instruction_stops_the_run() {
    let error = failure(KICK, &stream(&[0, 0x4a01_0000, 0x8000_033c, 0x30, MSCAL]));
    assert!(matches!(error, Error::Vu(_)), "{error}");
}

#[test]
fn waiting_behind_an_open_direct_packet_is_a_deadlock() {
    let kicks_twice = format!("nop xgkick vi00\nnop nop\n{KICK}");
    for codes in [[0, FLUSH], [MSCAL, FLUSHE]] {
        let chain = stream(&[&direct(&[[0; 4]])[..], &codes].concat());
        let expected = Error::Deadlock { code: MemoryAddress(52), packet: MemoryAddress(32) };
        assert_eq!(failure(&kicks_twice, &chain), expected);
    }
}

#[test]
fn an_error_halts_the_console_and_says_where() {
    let mut console = console();
    let error = console.run(&stream(&[0x0800_0000])).unwrap_err();
    assert_eq!(error.to_string(), "VIF code 0x08000000 at 0x00000010: no such command");
    assert_eq!(console.run(&stream(&[])), Err(error));
}
