//! Expressions, data, macros, conditions, includes and their limits.

use super::{cause, data_words};
use crate::{AssembleError, PairAddress, Program, assemble, assemble_with};

/// Assembles the first of these files.
fn with_files(files: &[(&str, &str)]) -> Result<Program, AssembleError> {
    assemble_with(files[0].0, files[0].1, |_, wanted| {
        let file = files.iter().find(|(name, _)| *name == wanted);
        file.map(|&(name, text)| (name.into(), text.into())).ok_or(format!("no {wanted}"))
    })
}

#[test]
fn operators_bind_as_in_gnu_as() {
    let words =
        data_words(".word 1+2*3, 1|2+4&12, 1<<2*3, 2>1, 1+1==2, 1!=1, 2&&1||0, -7/2, -7%4, ~0b101, 10-3-2");
    assert_eq!(words, [7, 7, 12, -1, -1, 0, 1, -3, -3, -6, 5, 0].map(i32::cast_unsigned));
}

#[test]
fn data_is_little_endian() {
    let source = r#".byte 1, -1 ! .short 0x302 ! .float -2, 1.5e0 /* ; */ ! .fill 2, 2, 0x405 ; ! .byte 9
        .asciz "a;!\"\x41\n" ! .balign 4, 0xee ! .dword 1<<63 ! .quad 0xffeeddccbbaa99887766554433221100"#;
    let small = [0x0302_ff01, 0xc000_0000, 0x3fc0_0000, 0x0405_0405, 0x2221_3b61, 0xee00_0a41];
    let large = [0, 0x8000_0000, 0x3322_1100, 0x7766_5544, 0xbbaa_9988, 0xffee_ddcc];
    assert_eq!(data_words(source), [small, large].concat());
}

#[test]
fn a_name_keeps_each_value_until_it_is_set_again() {
    let source = ".word n ! n = LAST - 3 ! .rept 3 ! .set n, n + 1 ! .word n ! .endr ! .equ LAST, 10";
    assert_eq!(data_words(source), [7, 8, 9, 10]);
    let counted = assemble("n = 0 ! .rept 5000 ! n = n + 1 ! .endr").unwrap();
    assert_eq!(counted.symbol("n"), Some(5000));
}

#[test]
fn labels_count_bytes_but_operands_count_pairs() {
    let source =
        "start: nop b 1f ! 1: nop b 1b ! 1: nop iaddiu vi01,vi00,end ! nop iaddiu vi01,vi00,(end-start)/16
        end: .word ., . - start";
    let lowers: Vec<_> = data_words(source).into_iter().step_by(2).collect();
    assert_eq!(lowers, [0x4000_0000, 0x4000_07ff, 0x1001_0004, 0x1001_0002, 32]);
    assert_eq!(cause("a: nop b a+1"), "1:10 this address, byte 1, is not the start of a pair");
}

#[test]
fn numbers_that_do_not_fit_are_cut_with_a_warning() {
    let program =
        assemble("nop iaddiu vi01,vi00,~3\nnop iaddi vi1,vi1,16\nnop b 1030\n.word 1<<32, -1").unwrap();
    let lowers: Vec<_> = program.pairs().iter().map(|&pair| pair as u32).collect();
    assert_eq!(lowers, [0x11e1_07fc, 0x8001_0c32, 0x4000_0403, 0]);
    assert_eq!(program.warnings().iter().map(|it| it.line).collect::<Vec<_>>(), [1, 2, 3, 4]);
}

#[test]
fn macros_fill_in_their_arguments() {
    let program = assemble(
        r".macro Scale to, from, lane=w, mask=xyz
          again\@: mul\lane.\mask \to,\from,vf\()00\lane  b again\@
          .endm
          scale vf01, vf02
          SCALE vf03 vf04, mask=x, lane=y",
    );
    let plain = assemble("a: mulw.xyz vf01,vf02,vf00w b a\nb: muly.x vf03,vf04,vf00y b b");
    assert_eq!(program.unwrap().pairs(), plain.unwrap().pairs());

    let source = r#".macro down n, rest:vararg
        .word \n
        .if (\n) == 1 ! .word \rest ! .exitm ! .endif
        down (\n) - 1, \rest
        .endm
        down 3, 7, 8
        .irp v, 4 5, "6" ! .word \v ! .endr"#;
    assert_eq!(data_words(source), [3, 2, 1, 7, 8, 4, 5, 6]);
}

#[test]
fn conditions_nest_and_hide_anything() {
    let source = ".equ A, 2
        .if A == 1
            .if nonsense ! .else ! hidden: not code ! .endif
        .elseif A == 2
            .ifndef hidden ! .word 1 ! .else ! .word 2 ! .endif
        .elseif undefined
        .else
            .word 3
        .endif
        .ifc a, b ! .word 4 ! .else ! .word 5 ! .endif
        .rept 0 ! .word 6 ! .endr
        .end
        not code";
    assert_eq!(data_words(source), [1, 5]);
}

#[test]
fn an_error_names_the_way_to_it() {
    let error = with_files(&[
        ("main.vsm", "nop nop\n.include \"a.i\"\n nop b nowhere\nnop"),
        ("a.i", ".macro load to\n\tnop lq \\to,0(vi00)\n.endm\nload vi01"),
    ]);
    assert_eq!(
        error.unwrap_err().to_string(),
        "a.i:2:9: expected a register from `vf00` to `vf31`, found `vi01`
  | \tnop lq vi01,0(vi00)
  | \t       ^
  in macro `load`, called on line 4 of a.i
  included on line 2 of main.vsm
main.vsm:3:8: `nowhere` is not defined
  |  nop b nowhere
  |        ^
main.vsm:4:4: expected a lower instruction, found the end of the line
  | nop
  |    ^
  hint: a line has an upper instruction, then a lower one; either may be `nop`"
    );
    assert_eq!(assemble(&"x\n".repeat(99)).unwrap_err().diagnostics().len(), 20);
    assert_eq!(assemble(".rept 99\nx\n.endr").unwrap_err().diagnostics().len(), 1);
}

#[test]
fn faulty_directives() {
    for (source, expected) in [
        (".if 1", "1:1 this condition has no `.endif`"),
        (".else", "1:1 `.else` has no `.if` before it"),
        (".if 0 ! .else ! .else ! .endif", "1:17 `.else` comes after this condition's `.else`"),
        (".rept 2", "1:1 this has no `.endr`"),
        (".rept -1 ! .endr", "1:7 cannot repeat -1 times"),
        (
            ".rept N ! .endr ! N = 1",
            "1:7 `N` must be defined before this line, which needs its value at once",
        ),
        (".macro m a ! .endm ! m 1, 2", "1:27 too many arguments: macro `m` takes 1"),
        (".macro m a:req ! .endm ! m", "1:26 macro `m` needs its `a`"),
        ("a: .equ a, 1", "1:9 `a` is already defined on line 1"),
        ("nop nop /* é", "1:9 this comment is never closed"),
        (".byte 1 ! nop nop", "1:11 this pair does not start at a multiple of 8 bytes"),
        (".balign 12", "1:9 the alignment is 12, but must be a power of two"),
        ("nop nop ! .data ! .section .vutext", "1:19 cannot go back to section `.vutext`"),
        (".loc 1 2", "1:6 no `.file 1` comes before this"),
    ] {
        assert_eq!(cause(source), expected);
    }
}

#[test]
fn runaway_sources_are_refused() {
    for (source, expected) in [
        (".include \"a\"\n.include \"a\"", "nest more than 100 deep"),
        (".macro m\nm\nm\n.endm\nm", "nest more than 100 deep"),
        (".macro m a\nm \\a\\a\\a\\a\n.endm\nm x", "more than 1 MiB"),
        (".rept 1<<100\nnop nop\n.endr", "expands too far"),
        (".rept 100000\n.rept 100000\n.vu\n.endr\n.endr", "expands too far"),
        (".space 0xffffffff", "passes 32 MiB"),
        (".rept 9999\n.byte 1\n.align 14\n.endr", "passes 32 MiB"),
    ] {
        let error = with_files(&[("a", source)]).unwrap_err().to_string();
        assert!(error.contains(expected) && error.len() < 1000, "{error}");
    }
}

#[test]
fn each_pair_knows_its_line() {
    let source = "z: nop nop\n.file 1 \"a.vcl\"\n.loc 1 40\nb: a: nop[e] nop ; stop\n.loc 1 0\n.word 0, 0";
    let program = with_files(&[("a.vsm", source)]).unwrap();
    let line = |at| {
        program.source_line(PairAddress::new(at)).map(|it| format!("{}:{} {}", it.file, it.line, it.text))
    };
    assert_eq!(
        [0, 1, 2].map(|at| line(at).unwrap()),
        ["a.vsm:1 z: nop nop", "a.vcl:40 b: a: nop[e] nop ; stop", "a.vsm:6 .word 0, 0"]
    );
    assert_eq!(line(3), None);
    let labels: Vec<_> = program.labels().map(|(name, at)| (name, at.get())).collect();
    assert_eq!(labels, [("z", 0), ("b", 1), ("a", 1)]);
}
