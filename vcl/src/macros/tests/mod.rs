//! Each layer alone, and together.

mod c;
mod faults;
mod gasp;
mod vclpp;

use super::{Line, expand};
use crate::diagnostic::{CompileError, Diagnostic};
use crate::options::Options;

/// Expands the first file, which may include the others.
fn expand_files(
    files: &[(&str, &str)],
    options: &Options,
) -> Result<(Vec<Line>, Vec<Diagnostic>), CompileError> {
    let mut load = |_: &str, wanted: &str| {
        let found = files.iter().find(|(name, _)| *name == wanted).ok_or(format!("no file {wanted}"))?;
        Ok((found.0.to_owned(), found.1.to_owned()))
    };
    expand(files[0].0, files[0].1, options, &mut load)
}

/// The lines with single blanks, and ` | ` between them.
fn result_with(files: &[(&str, &str)], options: &Options) -> String {
    let (lines, _) = expand_files(files, options).unwrap_or_else(|error| panic!("{error}"));
    let tidy = |line: &Line| line.text.split_whitespace().collect::<Vec<_>>().join(" ");
    lines.iter().map(tidy).collect::<Vec<_>>().join(" | ")
}

fn result_of_files(files: &[(&str, &str)]) -> String {
    result_with(files, &Options::default())
}

fn result(text: &str) -> String {
    result_of_files(&[("a.vcl", text)])
}

fn places(files: &[(&str, &str)]) -> Vec<String> {
    let (lines, _) = expand_files(files, &Options::default()).unwrap();
    lines.iter().map(|line| format!("{}:{}", line.place.file, line.place.line)).collect()
}

#[test]
fn plain_text_only_loses_its_comments() {
    let text = ".name A ; it's /* here\r\nl: --LoopCS 1,0 // no \\\n lq a,/* 1 */2(b):t /* x\n y */ sq a,(--b)\n= ,c\n.endvsm";
    assert_eq!(result(text), ".name A | l: --LoopCS 1,0 | lq a, 2(b):t | sq a,(--b) | = ,c | .endvsm");
    assert_eq!(places(&[("a", text)]), ["a:1", "a:2", "a:3", "a:4", "a:5", "a:6"]);
}

#[test]
fn a_verbatim_block_is_untouched() {
    let text = "#define A 1\n----*\n A ; kept /*\n\n#if 0\n*----\nA ; gone\n#if 0\n----*\nB\n*----\n#endif";
    assert_eq!(result(text), "----* | A ; kept /* |  | #if 0 | *---- | 1");
}

#[test]
fn line_markers_give_the_place() {
    let text = "# 1 \"map.h\" 1\ntypedef int word;\n# 12 \"real.vcl\" 2\nxtop a\n\nxtop b\n#line 70\nxtop c";
    assert_eq!(places(&[("<stdin>", text)]), ["real.vcl:12", "real.vcl:14", "real.vcl:70"]);
}

#[test]
fn a_place_has_its_chain_of_calls_and_includes() {
    let files = [
        ("a.vcl", ".include \"lib.i\"\n#include \"use.i\""),
        (
            "lib.i",
            ".macro inner v\n.arepeat 1\n  xtop \\v ; why\n.aendr\n.endm\n#macro Outer: v\ninner v\n#endmacro",
        ),
        ("use.i", "\n\nOuter{ top }"),
    ];
    let (lines, _) = expand_files(&files, &Options::default()).unwrap();
    assert_eq!(
        lines[0].place.diagnostic("here").to_string(),
        "lib.i:3: here\n  | xtop \\v ; why\n  in macro `inner`, called at lib.i:7\n  \
         in macro `Outer`, called at use.i:3\n  included at a.vcl:2"
    );
}

#[test]
fn c_macros_expand_after_pasting_unless_they_come_first() {
    let text =
        "#define LANE w\n#define kBase 7\n#define Base no\n.macro m f, n\nmul\\f k\\n\n.endm\nm LANE, Base";
    assert_eq!(result(text), "mulLANE 7");
    assert_eq!(
        result_with(&[("a", text)], &Options { c_macros_first: true, ..Options::default() }),
        "mulw kno"
    );
}

#[test]
fn each_layer_sees_the_others_numbers_and_not_what_the_other_skips() {
    let text = "#define N (1+1)\nM .equ N*2\n.arepeat N\n#if M == 4\nM\n#endif\n.aendr\n#if 0\n.aif\n#endif\n.aif 0\n#else\n.aendi";
    assert_eq!(result(text), "4 | 4");
}
