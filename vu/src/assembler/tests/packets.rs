//! DMA, VIF and GIF statements. Each word was worked out from the documented field positions.

use super::{cause, data_words};
use crate::{PairAddress, assemble};

#[test]
fn vif_codes() {
    let source =
        "vifnop[i] ! stcycl 1,2 ! offset 512 ! base 8 ! itop 3 ! stmod addrow ! mskpath3 1 ! mark 0xabcd
        flushe ! flush ! flusha ! mscal 5 ! mscalf 6 ! mscnt ! stmask -1 ! strow 1,2,3,4 ! stcol 5,6,7,8";
    let expected = [
        [0x8000_0000, 0x0100_0102, 0x0200_0200, 0x0300_0008],
        [0x0400_0003, 0x0500_0002, 0x0600_8000, 0x0700_abcd],
        [0x1000_0000, 0x1100_0000, 0x1300_0000, 0x1400_0005],
        [0x1500_0006, 0x1700_0000, 0x2000_0000, 0xffff_ffff],
        [0x3000_0000, 1, 2, 3],
        [4, 0x3100_0000, 5, 6],
        [7, 8, 0, 0],
    ];
    assert_eq!(data_words(source), expected.concat());
}

#[test]
fn tags_count_their_data_and_find_their_targets() {
    let source = "DMAcall *, sub ! flush ! .EndDmaData
        DMAref[i] *, table
        DMArefe[s] 3, 0x100
        sub: DMAret * ! .word 1,2,3,4,5 ! .EndDmaData
        .DmaData table ! .quad 6, 7 ! .EndDmaData
        .DmaPackVif 1 ! DMAnext *, sub ! mark 1 ! mark 2 ! mark 3 ! .EndDmaData ! DMAend";
    let expected = [
        [0x5000_0001, 0x40, 0, 0],
        [0x1100_0000, 0, 0, 0],
        [0xb000_0002, 0x70, 0, 0],
        [3, 0x8000_0100, 0, 0],
        [0x6000_0002, 0, 0, 0],
        [1, 2, 3, 4],
        [5, 0, 0, 0],
        [6, 0, 0, 0],
        [7, 0, 0, 0],
        [0x2000_0001, 0x40, 0x0700_0001, 0x0700_0002],
        [0x0700_0003, 0, 0, 0],
        [0x7000_0000, 0, 0, 0],
    ];
    assert_eq!(data_words(source), expected.concat());
    let mut addresses = assemble(source).unwrap().linkage().addresses.clone();
    addresses.sort_unstable();
    assert_eq!(addresses, [0x04, 0x24, 0x94]);
}

#[test]
fn a_label_moves_with_the_tag_that_it_names() {
    let program = assemble("DMAcnt 1 ! flush ! next: DMAend").unwrap();
    assert_eq!(program.symbol("next"), Some(32));
}

#[test]
fn unpacks_count_what_they_write() {
    let code = |source: &str, index: usize| data_words(&format!("{source} ! .EndUnpack"))[index];
    assert_eq!(code("unpack[imru] V4_32, 9, * ! .quad 1, 2", 0), 0xfc02_c009);
    assert_eq!(code("unpack V3_8, 0, * ! .byte 1,2,3,4,5,6,7,8,9", 0), 0x6a03_0000);
    assert_eq!(code("unpack V4_5, 0, * ! .fill 256, 2", 0), 0x6f00_0000);
    // Each two elements fill three quadwords.
    assert_eq!(code("stcycl 3, 2 ! unpack S_32, 0, * ! .word 1,2,3,4,5", 1), 0x6007_0000);
    assert_eq!(
        data_words("unpack 1, 4, S_16, 2, 1 ! .short 7 ! flush"),
        [0x0100_0104, 0x6101_0002, 7, 0x1100_0000]
    );
}

#[test]
fn gif_tags() {
    let source = "direct *
        GIFpacked PRIM=0xc, REGS={RGBAQ, XYZ2}, EOP ! .fill 3 * 2 * 16 ! .EndGif
        GIFreglist REGS={uv} ! .dword 1, 2, 3 ! .EndGif
        GIFimage ! .byte 1 ! .EndGif
        .EndDirect";
    let words = data_words(source);
    assert_eq!(words[..8], [0, 0, 0, 0x5000_000c, 0x8003, 0x2006_4000, 0x51, 0]);
    assert_eq!(words[32..36], [3, 0x1400_0000, 3, 0]);
    assert_eq!(words[44..], [1, 0x0800_0000, 0, 0, 1, 0, 0, 0]);
    let unpacked = data_words("unpack V4_32, 0, * ! GIFpacked REGS={A_D}, NLOOP=9 ! .EndGif ! .EndUnpack");
    assert_eq!(unpacked[..5], [0x6c01_0000, 9, 0x1000_0000, 0xe, 0]);
}

#[test]
fn an_upload_is_split_and_its_labels_are_micro_addresses() {
    let source = "mpg 16, *
        first: .rept 255 ! nop nop ! .endr
        .quad 1 + (LATE << 64)
        second: nop b first
        .EndMPG
        mscal second ! mpg *, * ! third: nop nop ! .EndMPG ! LATE = 2";
    let (program, words) = (assemble(source).unwrap(), data_words(source));
    assert_eq!(words[..2], [0, 0x4a00_0010]);
    assert_eq!(
        words[512..524],
        [1, 0, 0, 0x4a02_0110, 2, 0, 0x4000_06fe, 0x2ff, 0x1400_0111, 0x4a01_0112, 0x8000_033c, 0x2ff]
    );
    assert_eq!([program.symbol("second"), program.symbol("_$second")], [Some(273), Some(518 * 4)]);
    assert_eq!(program.labels().map(|(_, at)| at.get()).collect::<Vec<_>>(), [16, 273, 274]);
    assert_eq!(program.pairs()[271..274], [1, 2, 0x2ff_4000_06fe]);
    assert_eq!(program.source_line(PairAddress::new(273)).unwrap().line, 4);

    let at_the_split = assemble("mpg 0,* ! .fill 256 * 8 ! a: nop nop ! .EndMPG").unwrap();
    assert_eq!(at_the_split.symbol("_$a"), Some(8 + 2048 + 8));
}

#[test]
fn a_count_that_disagrees_with_its_block_is_warned_of() {
    let program = assemble("DMAcnt 2 ! unpack V4_32, 0, 4 ! .EndUnpack ! .EndDmaData").unwrap();
    let causes: Vec<_> = program.warnings().iter().map(|it| it.cause.as_str()).collect();
    assert_eq!(causes, ["the count is 2, but the block's data makes it 1"]);
}

#[test]
fn faulty_packets() {
    for (source, expected) in [
        ("DMAcnt *\nDMAend", "1:1 this needs `.EndDmaData` before line 2"),
        ("mpg 0,*", "1:1 this needs `.EndMPG` before the end of the source"),
        (".endgif", "1:1 `.EndGif` has no open block to end"),
        ("a: DMAref *, a", "1:14 `*` needs the label of a `.DmaData` block here"),
        ("DMAnext 0, 8", "1:12 the address 0x8 is not a multiple of 16"),
        ("base 1024", "1:6 the address in quadwords is 1024, but must be from 0 to 1023"),
        ("unpack V5_32, 0, 1", "1:8 expected a format, found `V5_32`"),
        (
            "unpack S_8,0,* ! .fill 257 ! .EndUnpack",
            "1:1 the count of quadwords to write is 257, but must be from 1 to 256",
        ),
        (
            "unpack V4_32,0,* ! .word 1 ! .EndUnpack",
            "1:1 the data is 4 bytes, which is not a whole number of 16-byte elements",
        ),
        (
            "GIFpacked REGS={ST,UV} ! .quad 0 ! .EndGif",
            "1:1 the data is 16 bytes, which is not a whole number of 32-byte loops",
        ),
        ("GIFimage PRIM=1", "1:10 expected an option of `GIFimage`, found `PRIM`"),
        ("mpg 2047,* ! nop nop ! nop nop", "1:24 program memory holds only 2048 pairs"),
    ] {
        assert_eq!(cause(source), expected);
    }
}
