mod dialect;
mod packets;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::assemble;
use crate::PairAddress;
use crate::isa::bits::split_pair;
use crate::isa::{decode_lower, decode_upper, table};

fn words(line: &str) -> (u32, u32) {
    split_pair(assemble(line).unwrap_or_else(|error| panic!("{error}")).pairs()[0])
}

fn data_words(source: &str) -> Vec<u32> {
    let program = assemble(source).unwrap_or_else(|error| panic!("{error}"));
    program.bytes().as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
}

fn cause(source: &str) -> String {
    let error = assemble(source).unwrap_err();
    let it = &error.diagnostics()[0];
    format!("{}:{} {}", it.line, it.column, it.cause)
}

/// Each word was worked out by hand from the documented codes and field positions.
#[test]
fn upper_encodings() {
    for (text, word) in [
        ("nop", 0x0000_02ff),
        ("NOP[E]", 0x4000_02ff),
        ("nop[iemdt]", 0xf800_02ff),
        ("add vf3,vf1,vf2", 0x01e2_08e8),
        ("mulax.xyzw acc,vf01,vf10x", 0x01ea_09bc),
        ("maddw[e].xyz vf11xyz,vf04xyz,vf10w", 0x41ca_22cb),
        ("MADDAZ.xyz ACCxyz,VF03,VF10z", 0x01ca_18be),
        ("subaq.w acc,vf31,q", 0x0020_fa7c),
        ("maxi.x vf01,vf02,i", 0x0100_105d),
        ("mini.y vf01,vf02,vf03", 0x0083_106f),
        ("minii.y vf01,vf02,i", 0x0080_105f),
        ("minix.y vf01,vf02,vf03", 0x0083_1054),
        ("opmula.xyz acc,vf01,vf02", 0x01c2_0afe),
        ("opmsub.xyz vf03,vf02,vf01", 0x01c1_10ee),
        ("ftoi4.xyz vf13,vf12", 0x01cd_617d),
        ("itof15 vf01,vf02", 0x01e1_113f),
        ("abs.z vf01,vf02", 0x0041_11fd),
        ("clipw.xyz vf01xyz,vf02w", 0x01c2_09ff),
    ] {
        assert_eq!(words(&format!("{text} nop")), (word, 0x8000_033c), "{text}");
    }
}

#[test]
fn lower_encodings() {
    for (text, word) in [
        ("iadd vi03,vi01,vi02", 0x8002_08f0),
        ("iaddi vi01,vi02,-16", 0x8001_1432),
        ("iaddiu vi01,vi02,0x7fff", 0x11e1_17ff),
        ("isubiu vi15,vi00,0x800", 0x122f_0000),
        ("mr32.xw vf01xw,vf02xw", 0x8121_133d),
        ("mtir vi01,vf02z", 0x8041_13fc),
        ("lq.xyz vf01,-1(vi02)", 0x01c1_17ff),
        ("sq vf01,1023(vi02)", 0x03e2_0bff),
        ("lqi.xyzw vf11,(vi02++)", 0x81eb_137c),
        ("sqd.x vf01,(--vi02)", 0x8102_0b7f),
        ("ilw.x vi01,4(vi02)x", 0x0901_1004),
        ("iswr.yw vi01,(vi02)", 0x80a1_13ff),
        ("b here", 0x4000_07ff),
        ("bal vi15,here+24", 0x420f_0002),
        ("jalr vi01,vi02", 0x4a01_1000),
        ("ibne vi01,vi02,here", 0x5201_17ff),
        ("ibgez vi02,here+8", 0x5e00_1000),
        ("fcand vi01,0x3ffff", 0x2403_ffff),
        ("fcset 0xffffff", 0x22ff_ffff),
        ("fsand vi02,0x801", 0x2c22_0001),
        ("fmor vi01,vi02", 0x3601_1000),
        ("rinit r,vf01y", 0x8020_0c3e),
        ("rnext.x vf01,r", 0x8101_043c),
        ("div q,vf00w,vf11w", 0x81eb_03bc),
        ("sqrt q,vf01y", 0x8081_03bd),
        ("waitq", 0x8000_03bf),
        ("erleng p,vf01xyz", 0x81c0_0f3f),
        ("esin p,vf01w", 0x8060_0ffc),
        ("xtop vi05", 0x8005_06bc),
        ("xgkick vi05", 0x8000_2efc),
    ] {
        assert_eq!(words(&format!("here: nop {text}")), (0x2ff, word), "{text}");
    }
}

#[test]
fn loi_sets_the_i_bit() {
    assert_eq!(words("nop loi 0.5"), (0x8000_02ff, 0x3f00_0000));
    assert_eq!(words("nop loi -2 ; comment").1, 0xc000_0000);
    assert_eq!(words("nop loi 0x7FFFFFFF").1, 0x7fff_ffff);
}

#[test]
fn every_row_decodes_to_itself() {
    for row in table::UPPER {
        assert!(std::ptr::eq(decode_upper(row.base).unwrap(), row), "{}", row.mnemonic);
    }
    for row in table::LOWER {
        assert!(std::ptr::eq(decode_lower(row.base).unwrap(), row), "{}", row.mnemonic);
    }
}

#[test]
fn symbols_and_directives() {
    let program = assemble(
        ".vu
         .global main
         .equ END, BASE + 2 * (SIZE - 1)
         .equ BASE, 0x10
         .equ SIZE, 1 << 2
         .equ GNU, 1 + 2 & ~1 - 010
         main: nop  iaddiu vi01,vi00,tail
               .align 5
         tail:
               nop  lq vf00,-(END)(vi00)",
    )
    .unwrap();
    assert_eq!(
        ["END", "GNU", "tail", "none"].map(|name| program.symbol(name)),
        [Some(22), Some(-5), Some(4), None]
    );
    assert_eq!([program.label("tail"), program.label("END")], [Some(PairAddress::new(4)), None]);
    let lower: Vec<_> = program.pairs().iter().map(|&pair| pair as u32).collect();
    assert_eq!(lower, [0x1001_0004, 0x8000_033c, 0x8000_033c, 0x8000_033c, 0x01e0_07ea]);
}

#[test]
fn an_error_shows_its_line_and_a_suggestion() {
    assert_eq!(
        assemble("nop nop\ntop:\tmdadx vf01,vf02,vf03 nop ; oops").unwrap_err().to_string(),
        "line 2, column 6: unknown upper instruction `mdadx`
  | top:\tmdadx vf01,vf02,vf03 nop ; oops
  |     \t^
  hint: did you mean `maddx`?"
    );
    for (source, meant) in [("nop xgkik vi01", "xgkick"), ("loop: nop b Loop", "loop"), (".eq A, 1", ".equ")]
    {
        let hint = assemble(source).unwrap_err().diagnostics()[0].hint.clone();
        assert_eq!(hint, Some(format!("did you mean `{meant}`?")));
    }
}

#[test]
fn error_causes() {
    for (source, expected) in [
        ("nop", "1:4 expected a lower instruction, found the end of the line"),
        ("lq vf01,0(vi00)", "1:1 `lq` cannot stand in the upper column"),
        ("nop nop nop", "1:9 expected the end of the line, found `nop`"),
        ("nop[x] nop", "1:5 unknown flag `x`"),
        ("add.xx vf1,vf1,vf1 nop", "1:5 expected fields from `xyzw`, each at most once, found `xx`"),
        ("add vf1,vf32,vf1 nop", "1:9 expected a register from `vf00` to `vf31`, found `vf32`"),
        ("add vf1,vf2 nop", "1:13 expected `,`, found `nop`"),
        ("addx vf1,vf2,vf3y nop", "1:14 this operand says `y`, but the instruction uses its `x`"),
        ("clipw vf1,vf2w nop", "1:1 `clipw` needs the fields `.xyz`"),
        ("nop ilw vi01,0(vi00)", "1:5 `ilw` needs exactly one field, such as `.x`"),
        ("nop xtop.x vi01", "1:5 `xtop` takes no fields"),
        ("nop xtop vi16", "1:10 expected a register from `vi00` to `vi15`, found `vi16`"),
        ("nop sqrt q,vf01", "1:12 expected one field, such as `vf01x`, found `vf01`"),
        ("nop lq vf01,(vi01)", "1:13 expected an offset, as in `0(vi01)`, found `(`"),
        ("nop loi 1e39", "1:9 `1e39` is not a single-precision float"),
        ("nop fcset 1/0", "1:12 division by zero"),
        ("nop fcset 1<<128", "1:12 the result does not fit in 128 bits"),
        ("a:\na: nop nop", "2:1 `a` is already defined on line 1"),
        (".equ A, B\n.equ B, A", "2:9 `A` is defined by itself: A -> B -> A"),
        (".align 15", "1:8 the power of two is 15, but must be from 0 to 14"),
    ] {
        assert_eq!(cause(source), expected);
    }
    assert_eq!(cause(&"nop nop\n".repeat(2049)), "2049:1 program memory holds only 2048 pairs");
    assert!(cause(&format!("nop b {}", "(".repeat(100_000))).contains("nests"));
    let chain: String = (0..10_000).map(|n| format!(".equ s{n}, s{}\n", n + 1)).collect();
    assert!(cause(&chain).contains("names in a row"));
}

#[test]
fn doubtful_pairs_are_warned_of() {
    let program =
        assemble("nop[e] nop\nnop[e] b 0\nabs.x vf1,vf2 move.y vf1,vf2\nabs vf1,vf2 move vf2,vf1").unwrap();
    let warnings: Vec<_> = program.warnings().iter().map(|it| (it.line, it.cause.as_str())).collect();
    assert_eq!(
        warnings,
        [
            (2, "an E bit straight after another is unreliable"),
            (2, "a branch straight after an E bit is unreliable"),
            (3, "both halves write vf01, so the lower result is lost"),
        ]
    );
}

#[test]
fn damaged_source_assembles_or_gives_a_place() {
    let source: Vec<char> = include_str!("../../samples/light.vsm").chars().collect();
    let marks: Vec<char> = "é ()[].,:;-+x9\n".chars().collect();
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..2000 {
        let mut damaged = source.clone();
        damaged[random.next_u32() as usize % source.len()] = marks[random.next_u32() as usize % marks.len()];
        let damaged = String::from_iter(damaged);
        if let Err(error) = assemble(&damaged) {
            let it = &error.diagnostics()[0];
            assert_eq!(damaged.lines().nth(it.line - 1), Some(it.source_line.as_str()));
            assert!(it.column <= it.source_line.chars().count() + 1);
        }
    }
}

#[test]
fn any_jumble_of_statements_assembles_or_gives_a_place() {
    let statements = r#"DMAcnt *|DMAref *,a|DMAcall 1,a|DMAend|.DmaData a|.EndDmaData|.DmaPackVif 1|mpg 0,*|mpg *,2
        |.EndMPG|unpack V3_8,0,*|unpack S_16,0,n|.EndUnpack|direct *|.EndDirect|GIFreglist REGS={ST}|GIFimage|.EndGif
        |stcycl n,0|stcycl 3,1|mscal a|a:|1:|nop b 1f|nop b a|nop nop|.byte a|.quad -n|.word .|.fill 2044|.align 4
        |n = 1<<127|n = n-1|n = a|.rept 2|.endr|.if n|.else|.endif|.macro m x|.endm|m é|.exitm|.ascii "\x"|.data|/*|*/|.end"#;
    let statements: Vec<_> = statements.split('|').map(str::trim).collect();
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let mut programs = 0;
    for _ in 0..30_000 {
        let length = random.next_u32() % 9;
        let lines: Vec<_> =
            (0..length).map(|_| statements[random.next_u32() as usize % statements.len()]).collect();
        match assemble(&lines.join("\n")) {
            Ok(_) => programs += 1,
            Err(error) => assert!(error.diagnostics().iter().all(|it| (1..=lines.len()).contains(&it.line))),
        }
    }
    assert!(programs > 3000, "{programs}");
}
