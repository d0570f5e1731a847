//! The expected results are those of GNU cpp, but for its blanks.

use super::*;

#[test]
fn macros_are_rescanned_but_never_within_themselves() {
    assert_eq!(result("#define A B+A\n#define B (A)\nA B"), "(A)+A (B+A)");
    assert_eq!(result("#define twice(x) x+x\n#define f twice\nf(f(1)) f twice"), "1+1+1+1 twice twice");
    assert_eq!(result("#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)"), "2*9*g");
    assert_eq!(result("#define id(a) a\n#define n id(n)+1\nid(id(n)) \"n\" 2n"), "n+1 \"n\" 2n");
}

#[test]
fn arguments_expand_first_except_beside_hashes() {
    let macros = "#define N 4\n#define cat(a,b) a ## b\n#define xcat(a,b) cat(a,b)\n#define str(a) #a\n#define v4 hit\n";
    assert_eq!(
        result(&format!("{macros}cat(v,N) xcat(v,N) cat(,N) cat(v,) str( N  + 1 )")),
        "vN hit 4 v \"N + 1\""
    );
    assert_eq!(result("#define op(f,m) mul##f.m\nop(w,xyz) a"), "mulw.xyz a");
}

#[test]
fn variadic_macros_take_the_rest() {
    let macros = "#define all(op, ...) op __VA_ARGS__\n#define opt(a, r...) a, ## r\n#define none() 1\n";
    assert_eq!(
        result(&format!("{macros}all(add, a,(b,c))\nopt(p)\nopt(p,q)\nnone()")),
        "add a,(b,c) | p | p, q | 1"
    );
}

#[test]
fn definitions_and_calls_may_span_lines() {
    let text = "#define sum(a,b) a + \\\n  b /* two\nlines */ + 1 ; note\nlq v,sum(1,\n 2)(p)\nxt\\\nop q";
    assert_eq!(result(text), "lq v,1 + 2 + 1(p) | xtop q");
    assert_eq!(places(&[("a", text)]), ["a:4", "a:6"]);
}

#[test]
fn conditions_follow_c() {
    let holds = [
        "1 + 2 * 3 == 7 && 7 - 2 - 1 == 4",
        "defined A && defined(A) && !defined B && !B",
        "A << 2 | 1 == 13 ? 1 : 1 / 0",
        "-1 < 0 && -1 > 0u && -7 / 2 == -3 && -7 % 2 == -1 && -8 >> 1 == -4",
        "010 == 8 && 0x1fUL == 31 && 'a' == 97 && (~0 ^ 5 & 4) == -5",
        "1 || 1 / 0",
    ];
    for condition in holds {
        let text = format!(
            "#define A 3\n#if !({condition})\nno\n#elif {condition}\nyes\n#elif 1/0\n#else\nno\n#endif"
        );
        assert_eq!(result(&text), "yes", "{condition}");
    }
    assert_eq!(
        result("#define A\n#undef A\n#ifdef A\n#if 1\na\n#else\nb\n#endif\n#bad\n#elifndef A\nA\n#endif"),
        "A"
    );
}

#[test]
fn a_shared_header_gives_its_macros_and_its_vcl_but_not_its_c() {
    let header = "#pragma once\nextern \"C\" {\ntypedef struct\n{\n  u32 a; /* two\n lines */\n#define IN 2\n} Thing;\n\
                  enum { X, Y };\nu32 count;\nu32 *find(int a,\n  int b);\nstatic int f(void) { return 1; }\n}\n\
                  #macro Get: v\n lq v,IN(p);\n xtop p;\n#endmacro\nmisspelt a,b ; the parser must see it";
    let files = [("a.vcl", "#define H <map.h>\n#include H\n#include \"map.h\"\nGet{ t }"), ("map.h", header)];
    assert_eq!(result_of_files(&files), "misspelt a,b | lq t,2(p) | xtop p");
}

#[test]
fn a_call_in_a_header_is_not_taken_for_a_declaration() {
    let files =
        [("a.vcl", ".macro get v\nxtop \\v\n.endm\n#include \"a.h\""), ("a.h", "u32 top;\nget top ;// why")];
    assert_eq!(result_of_files(&files), "xtop top");
}

#[test]
fn options_define_macros() {
    let options = Options {
        defines: vec![("N".into(), "2".into()), ("F(a)".into(), "a*N".into())],
        macro_files: vec!["m.i".into()],
        ..Options::default()
    };
    let files =
        [("a", "F(M) __LINE__ __COUNTER__ __COUNTER__"), ("m.i", "dropped\n#if N\n#define M 5\n#endif")];
    assert_eq!(result_with(&files, &options), "5*2 1 0 1");
}

#[test]
fn only_a_different_definition_is_warned_of() {
    let text = "#define A 1 + 1\n#define A 1  +  1\n#define A 2\n#warning look";
    let (_, warnings) = expand_files(&[("a", text)], &Options::default()).unwrap();
    assert_eq!(warnings.iter().map(|warning| warning.line).collect::<Vec<_>>(), [3, 4]);
}
