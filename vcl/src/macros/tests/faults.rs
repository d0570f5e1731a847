use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

fn error(text: &str) -> String {
    expand_files(&[("a", text)], &Options::default()).map(|(lines, _)| lines.len()).unwrap_err().to_string()
}

#[test]
fn each_fault_has_its_line_and_cause() {
    let cases = [
        ("x\n/* open\n", "a:2: this `/*` has no `*/`"),
        ("\n#if 1\nx", "a:2: this `#if` has no `#endif`"),
        ("#if 1\n.aendi", "a:2: no `.aif` is open here"),
        ("#if 1\n#else\n#else", "a:3: the `#if` of line 1 has had its last branch"),
        ("#if 1 +", "a:1: expected a whole number, but the expression ends"),
        ("#if 1/0", "a:1: division by zero"),
        ("#error stop now", "a:1: #error stop now"),
        ("# a remark", "a:1: `#a` is not a directive"),
        ("#include \"b\"", "a:1: no file b"),
        ("#define f(a,a)", "a:1: two parameters are called `a`"),
        ("#define f(a) a ##", "a:1: `##` needs something on each side"),
        ("#define f(a) a\nf(1,2)", "a:2: the macro `f` takes 1 argument, not 2"),
        ("#define f(a) a\nf(1\nx", "a:2: the arguments of `f` have no `)`"),
        (".macro m\nx", "a:1: this `.macro` has no `.endm`"),
        (".macro m a\n.endm\nm 1, 2", "a:3: the macro `m` takes 1 argument, not 2"),
        (".macro m a\n.endm\nm b=2", "a:3: the macro `m` has no parameter `b`"),
        (".macro m a\nx \\a_b\n.endm\nm 1", "a:2: `\\a_b` is not a parameter of any macro here"),
        ("x \\&v", "a:1: no `.assigna` or `.assignc` has set `v`"),
        (".aif w EQ 1", "a:1: `w` has no value here"),
        (".arepeat 1-2\n.aendr", "a:1: cannot repeat -1 times"),
        ("#macro Fetch: a\n#endmacro\nFetch{ }", "a:3: the macro `Fetch` takes 1 argument, not 0"),
        (
            "#macro Fetch\n#endmacro\nFetsh{ }",
            "a:3: no `#macro` is called `Fetsh`\n  | Fetsh{ }\n  hint: did you mean `Fetch`?",
        ),
    ];
    for (text, expected) in cases {
        assert!(error(text).starts_with(expected), "{}", error(text));
    }
}

#[test]
fn each_faulty_call_is_reported() {
    let text = error(".macro m a\n.endm\n#define f(a) a\nm 1, 2\nx\nf(1,2)\nm b=2\n#else\nm 3, 4");
    let lines: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("a:")?.split(':').next()).collect();
    assert_eq!(lines, ["4", "6", "7", "8"], "{text}");
}

#[test]
fn runaway_text_is_stopped() {
    let doubling: String = (0..60).map(|n| format!("#define A{n} A{0} A{0}\n", n + 1)).collect();
    let cases = [
        (".include \"a\"".into(), "nest more than"),
        (".macro m\nm\n.endm\nm".into(), "nest more than"),
        ("#macro M: a\nM{ a a }\n#endmacro\nM{ x }".into(), "more than 64 KiB"),
        (".awhile 1\n.aendw".into(), "too much text"),
        (".arepeat 1<<60\n.aendr".into(), "too much text"),
        (".arepeat 1<<60\nx\n.aendr".into(), "more than 200000 lines"),
        ("s .assignc \"a\"\n.awhile 1\ns .assignc \"\\&s\\&s\"\n.aendw".into(), "more than 64 KiB"),
        (format!("{doubling}A0"), "too much text"),
        (format!("#if {}", "(".repeat(50_000)), "nests more than"),
        (format!("#if {}1", "1?".repeat(20_000)), "nests more than"),
        (format!("#define f(a) a\n{}{}", "f(".repeat(300), ")".repeat(300)), "nest more than"),
    ];
    for (text, expected) in cases {
        assert!(error(&text).contains(expected), "{}", error(&text));
    }
}

#[test]
fn jumbled_text_never_panics() {
    let words: Vec<_> = "\n~\n~\n~\n~ ~ ~#define ~#define f(a,...) ~#if ~#else~#endif~#macro M: ~#endmacro~M{~}~f~f(~a~é~(~)~,~##~#~\\~\\a~\\&~\\@~\
         .macro m a~.endm~m ~.aif ~.aendi~.arepeat 2~.aendr~ .equ ~ .assignc ~\"~'~;~/*~*/~:~=~<~>~%~&~1~0x~ EQ ~.alternate\n~__VA_ARGS__~# 4 \"b.h\"\n"
        .split('~')
        .collect();
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..20_000 {
        let text: String =
            (0..random.random_range(1..24)).filter_map(|_| words.choose(&mut random).copied()).collect();
        if let Ok((lines, _)) = expand_files(&[("a", &text)], &Options::default()) {
            assert!(lines.iter().all(|line| !line.text.is_empty() && !line.text.contains('\n')), "{text:?}");
        }
    }
}
