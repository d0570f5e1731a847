use super::*;

#[test]
fn arguments_are_pasted_anywhere() {
    let text =
        ".MACRO m op, v, f=w\n\\op\\f.\\f \\v[0], \\v\\()_2[\\f], t\\@x\n.ENDM\nm mul, a\nl: M add b x";
    assert_eq!(result(text), "mulw.w a[0], a_2[w], t00000x | l: | addx.x b[0], b_2[x], t00001x");
}

#[test]
fn arguments_may_be_named_omitted_or_quoted() {
    let text =
        "m .macro a=1, ab=K+2, c\n<\\a/\\ab/\\c>\n.endm\nm\nm ,,3\nm c=5, 7\nm \"p, q\", 1 + (2, 3), -1(r)";
    assert_eq!(result(text), "<1/K+2/> | <1/K+2/3> | <7/K+2/5> | <p, q/1 + (2, 3)/-1(r)>");
}

#[test]
fn macros_call_define_and_redefine_macros() {
    let text = ".macro make name, op\n.macro \\name v\n\\op \\v\n.endm\n.endm\n.macro apply f\n\\f a\n.endm\n\
                make get, xtop\napply get\nmake get, xitop\napply get";
    assert_eq!(result(text), "xtop a | xitop a");
}

#[test]
fn recursion_ends_at_exitm() {
    let text =
        ".macro down n\n.aif \\n le 0\n.exitm\n.aendi\nk .assigna \\n\nv\\&k\ndown \\n-1\n.endm\ndown 3\nend";
    assert_eq!(result(text), "v3 | v2 | v1 | end");
}

#[test]
fn symbols_replace_whole_words() {
    let text = "N .equ 1+2\nN: .assign N*2\n.equ BITS, 0x3f800000\nF .equ 0.5+1\nR .reg (vf03)\nT .equ H'10+010\n\
                N(p) N2 n BITS F*2 R T";
    assert_eq!(result(text), "6(p) N2 n 0x3f800000 (0.5+1)*2 vf03 26");
}

#[test]
fn conditions_compare_numbers_and_strings() {
    let cases = [
        ("2 GT 10", "no"),
        ("1+1 eq 2", "yes"),
        ("-1 LT 0", "yes"),
        ("3 GE 4", "no"),
        ("\"\\&s\" EQ \"a eq b\"", "yes"),
        ("\"\" NE \"\"", "no"),
    ];
    for (condition, expected) in cases {
        assert_eq!(
            result(&format!("s .assignc \"a eq\" \" b\"\n.aif {condition}\nyes\n.aelse\nno\n.aendi")),
            expected
        );
    }
}

#[test]
fn loops_nest_and_may_run_no_times() {
    let text = "i .assigna 0\n.awhile \\&i LT 3\n.arepeat \\&i\nr\\&i'x\n.aendr\ni .assigna \\&i+1\n.aendw";
    assert_eq!(result(text), "r1x | r2x | r2x");
}

#[test]
fn nothing_after_end_is_read() {
    assert_eq!(result("a\n.END ; bye\n#error\n/* open"), "a");
}

#[test]
fn the_alternate_syntax_needs_no_backslashes() {
    let text = ".macro m f, list, n\nLOCAL t\nmul&f t, list, n, fn\n.endm\nm w, <a, b>, %1+2";
    let options = Options { alternate_macros: true, ..Options::default() };
    assert_eq!(result_with(&[("a", text)], &options), "mulw t_00000, a, b, 3, fn");
    assert_eq!(result(&format!(".alternate\n{text}")), "mulw t_00000, a, b, 3, fn");
}
