//! Chains are written in hex, as the hardware's documentation gives their tags and codes.

use lifeform_ps2::{Chain, MemoryAddress};
use lifeform_vu::Qword;

use super::{ListingOptions, list};

const CNT: u32 = 0x1000_0000;
const NEXT: u32 = 0x2000_0000;
const REF: u32 = 0x3000_0000;
const CALL: u32 = 0x5000_0000;
const RET: u32 = 0x6000_0000;
const END: u32 = 0x7000_0000;
const PLAIN: u32 = 0x0100_0101;

fn bytes(qwords: &[Qword]) -> Vec<u8> {
    qwords.as_flattened().iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// The lines after the heading, with shorter addresses, and the count of errors.
fn listed_chain(chain: Chain, options: &ListingOptions) -> (String, usize) {
    let mut text = Vec::new();
    let errors = list(&[chain], options, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap().replace("0x000000", "@");
    (text.lines().skip(1).map(|line| format!("\n{line}")).collect(), errors)
}

fn listed_with(qwords: &[Qword], options: &ListingOptions) -> (String, usize) {
    listed_chain(Chain::new(bytes(qwords), MemoryAddress(0), true).unwrap(), options)
}

#[track_caller]
fn check(qwords: &[Qword], errors: usize, expected: &str) {
    let (text, count) = listed_with(qwords, &ListingOptions::default());
    assert!(text == expected, "the listing is:{text}");
    assert_eq!(count, errors);
}

#[test]
fn gif_tags_and_registers_nest_under_direct() {
    let chain = [
        [END + 10, 0, 0, 0x5000_000a],
        [2, 0x1000_0000, 0xe, 0],
        [0x010a_008c, 0xff00, 0x4d, 0],
        [0x5_0000, 0, 0x47, 0],
        [1, 0x2006_4000, 0x51, 0],
        [1, 2, 3, 128],
        [0x8008, 32, 7, 0x8000],
        [1, 0x1400_0000, 0x3, 0],
        [0x20_0018, 0, 9, 9],
        [0x8001, 0x0800_0000, 0, 0],
        [1, 2, 3, 4],
    ];
    let expected = "
@00  end QWC=10
@08    NOP
@0c    DIRECT QWORDS=10
@10      GIFtag PACKED NLOOP=2 REGS=A+D
@20        FRAME_2 FBP=140 FBW=10 PSM=CT24 FBMSK=0xff00
@30        TEST_1 ATE=0 ATST=NEVER AREF=0 AFAIL=KEEP DATE=0 DATM=0 ZTE=1 ZTST=GEQUAL
@40      GIFtag PACKED NLOOP=1 REGS=RGBAQ,XYZ2 PRE TYPE=TRIANGLE_STRIP IIP
@50        RGBAQ R=1 G=2 B=3 A=128
@60        XYZ2 X=2048.5 Y=2 Z=7 ADC
@70      GIFtag REGLIST NLOOP=1 REGS=UV
@80        UV U=1.5 V=2
@90      GIFtag IMAGE NLOOP=1 EOP
@a0        00000001 00000002 00000003 00000004";
    check(&chain, 0, expected);
}

#[test]
fn unpacked_elements_stand_beside_their_destinations() {
    let chain = [
        [END + 6, 0, PLAIN, 0x6c02_8003],
        [0x8000 + 156, 0x2006_4000, 0x51, 0],
        [0x3f80_0000, 0xc000_0000, 7, !0],
        [0x0100_0102, 0x6a02_03ff, 0x0403_02ff, 0x0605],
        [0x6f01_0000, 0x8c41, 0x2000_0000, 0xe4],
        [0x0100_0201, 0x7503_4010, 0x0002_ffff, 0x0004_0003],
        [0x8700_0005, 0x1400_0010, 0, 0],
    ];
    let expected = "
@00  end QWC=6
@08    STCYCL CL=1 WL=1
@0c    UNPACK V4-32 ADDR=TOPS+0x003 NUM=2
@10      TOPS+0x003: 0000809c 20064000 00000051 00000000  as a GIFtag: PACKED NLOOP=156 EOP \
REGS=RGBAQ,XYZ2 PRE TYPE=TRIANGLE_STRIP IIP
@20      TOPS+0x004: 3f800000 c0000000 00000007 ffffffff  1.0 -2.0 7 -1
@30    STCYCL CL=2 WL=1
@34    UNPACK V3-8 ADDR=0x3ff NUM=2
@38      0x3ff: -1 2 3
@38      0x001: 4 5 6
@40    UNPACK V4-5 ADDR=0x000 NUM=1
@44      0x000: 8 16 24 128
@48    STMASK
@4c      000000e4  DRC- DDDD DDDD DDDD
@50    STCYCL CL=1 WL=2
@54    UNPACK V2-16 ADDR=0x010 NUM=3 USN MASKED
@58      0x010: 65535 2
@5c      0x012: 3 4
@60    MARK MARK=0x5 I
@64    MSCAL ADDR=0x10
@68    NOP x2";
    check(&chain, 0, expected);
}

#[test]
fn microcode_is_disassembled_at_its_address() {
    let chain = [[END + 1, 0, 0, 0x4a02_0010], [0x8000_06fc, 0x2ff, 0x8000_033c, 0x4000_02ff]];
    let text = listed_with(&chain, &ListingOptions::default()).0.to_lowercase();
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(text.ends_with("mpg addr=0x10 num=2 @10 0x010: nop xgkick vi00 @18 0x011: nop[e] nop"), "{text}");
}

#[test]
fn a_subroutine_is_shown_once_and_still_takes_effect() {
    let chain = [
        [CALL, 0x50, 0, 0],
        [CALL, 0x50, PLAIN, 0],
        [CALL, 0x50, PLAIN, 0],
        [CALL, 0x50, PLAIN, 0],
        [END, 0, 0x6202_0000, 0x0201],
        [RET, 0, 0x0100_0104, 0],
    ];
    let mut options = ListingOptions::default();
    let (text, _) = listed_with(&chain, &options);
    assert!(text.contains("\n@50    ret QWC=0\n@58      STCYCL CL=4 WL=1"), "{text}");
    assert_eq!([text.matches("ret").count(), text.matches("@50    (listed above)").count()], [1, 3]);
    assert!(text.ends_with("0x004: 2"), "{text}");
    options.repeats = true;
    assert_eq!(listed_with(&chain, &options).0.matches("ret").count(), 4);
}

#[test]
fn referenced_data_is_shown_once() {
    let chain =
        [[REF + 1, 0x30, PLAIN, 0x6c01_0000], [REF + 1, 0x30, 0, 0x6c01_0009], [END, 0, 0, 0], [5; 4]];
    let expected = "
@00  ref QWC=1 ADDR=@30
@08    STCYCL CL=1 WL=1
@0c    UNPACK V4-32 ADDR=0x000 NUM=1
@30      0x000: 00000005 00000005 00000005 00000005  5 5 5 5
@10  ref QWC=1 ADDR=@30
@18    NOP
@1c    UNPACK V4-32 ADDR=0x009 NUM=1
@30    (listed above)
@20  end QWC=0
@28    NOP x2";
    check(&chain, 0, expected);
}

#[test]
fn errors_stand_in_place_and_the_listing_goes_on() {
    let chain = [
        [CNT + 3, 0, 0x0800_0000, 0x5000_0003],
        [1, 0x2000_0000, 0xbe, 0],
        [0, 0, 0x70, 0],
        [0; 4],
        [REF + 1, 0x100, 0, 0],
        [END, 0, 0x4a01_0000, 0],
    ];
    let expected = "
@00  cnt QWC=3
@08    .word 0x08000000
@08    ^ error: no such command
@0c    DIRECT QWORDS=3
@10      GIFtag PACKED NLOOP=1 REGS=A+D,RESERVED
@10      ^ error: PACKED descriptor 0xb has no known meaning
@20        00000000 00000000 00000070 00000000
@20        ^ error: the GS has no register 0x70
@30        00000000 00000000 00000000 00000000
@40  ref QWC=1 ADDR=0x00000100
@48    NOP x2
@40  ^ error: address 0x00000100 is outside the chain's memory
@50  end QWC=0
@58    MPG ADDR=0x0 NUM=1
@58    ^ error: its data must start at a multiple of 8 bytes; put NOPs before it
@58    ^ error: the chain ends before its data does
@10      ^ error: the chain ends before the packet does; is its EOP bit missing?";
    check(&chain, 7, expected);
    assert_eq!(listed_with(&chain, &ListingOptions { brief: true, ..Default::default() }).1, 7);
}

#[test]
fn a_tag_that_leads_nowhere_is_still_shown() {
    let expected = "
@00  cnt QWC=0
@00  ^ error: address @10 is outside the chain's memory
@08    FLUSH
@0c    NOP";
    check(&[[CNT, 0, 0x1100_0000, 0]], 1, expected);
}

#[test]
fn a_tag_inside_a_codes_data_is_pointed_out() {
    let (text, errors) = listed_with(&[[CNT, 0, 0, 0x6002_0000], [END, 0, 1, 2]], &ListingOptions::default());
    assert!(text.contains("warning: no STCYCL") && text.contains("data of the VIF code at @0c"), "{text}");
    assert_eq!(errors, 0);
}

#[test]
fn loops_and_floods_of_calls_end() {
    for repeats in [false, true] {
        let options = ListingOptions { repeats, ..Default::default() };
        let (text, errors) = listed_with(&[[CNT, 0, 0, 0], [NEXT, 0, 0, 0]], &options);
        assert!(text.ends_with("error: the chain comes back here for ever") && errors == 1, "{text}");
    }
    // Each of 4096 calls makes 4096 more.
    const CALLS: usize = 4096;
    let calls = |level: u32| vec![[CALL, 16 * level * (CALLS as u32 + 1), 0, 0]; CALLS];
    let chain = [calls(1), vec![[END, 0, 0, 0]], calls(2), vec![[RET, 0, 0, 0]; 2]].concat();
    let (text, errors) = listed_with(&chain, &ListingOptions::default());
    assert!(text.lines().last().unwrap().contains("the listing stops here") && errors == 1);
}

#[test]
fn options_shorten_and_expand_data() {
    let chain = [&[[END + 6, 0, PLAIN, 0x6c06_0000]][..], &[[9; 4]; 6]].concat();
    let shown = |data_rows, brief| {
        let (text, _) = listed_with(&chain, &ListingOptions { data_rows, brief, repeats: false });
        (text.matches("9 9 9 9").count(), text.split_once("... ").map(|(_, rest)| rest.to_owned()))
    };
    assert_eq!(shown(Some(4), false), (4, Some("2 more".into())));
    assert_eq!(shown(None, false), (6, None));
    assert_eq!(shown(None, true), (0, None));
}

#[test]
fn a_chain_for_the_gif_holds_packets_alone() {
    let memory = bytes(&[[END + 2, 0, 0x0800_0000, 0], [0x8001, 0x1000_0000, 0xe, 0], [0, 0, 0x61, 0]]);
    let (text, _) =
        listed_chain(Chain::for_gif(memory, MemoryAddress(0)).unwrap(), &ListingOptions::default());
    assert_eq!(text, "\n@00  end QWC=2\n@10    GIFtag PACKED NLOOP=1 EOP REGS=A+D\n@20      FINISH");
}

#[test]
fn noise_is_listed_to_its_end() {
    let mut seed = 1_u64;
    let mut noise = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 32) as u32
    };
    let options = ListingOptions { data_rows: None, ..Default::default() };
    for round in 0..200 {
        // Small counts let many codes and tags finish.
        let mask = [!0, 0xff03_c003][round % 2];
        let mut chain: Vec<Qword> = (0..64).map(|_| [(); 4].map(|()| noise() & mask)).collect();
        chain[0] = [END + 63, 0, 0, [0, 0, 0x5000_003f][round % 3]];
        let (text, errors) = listed_with(&chain, &options);
        assert_eq!(text.matches("^ error").count(), errors);
    }
}
