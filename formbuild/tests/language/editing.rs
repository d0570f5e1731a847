//! Tidying and highlighting.

use lifeform_formbuild::{format, highlight};

#[test]
fn a_script_is_tidied() {
    let messy = "\u{feff}# Title. \r\n\r\n\r\ninclude\u{201c}x\u{201d};;n:=-2^2-1 [1to 3,FIXED]*-( a+b );leg(a,b):=horn ribs( 3 )# Few.\r\n\
                 stack(\u{2013}8 ,/* c */1) ;\n\n\n# Last.\nall:=leg // End.";
    let tidy = "\
# Title.

include \"x\";
n          := -2 ^ 2 - 1 [1 to 3, fixed] * -(a + b);
leg (a, b) := horn ribs (3)  # Few.
              stack (-8, /* c */ 1);

# Last.
all := leg;  // End.
";
    assert_eq!(format("a", messy).unwrap(), tidy);
    assert_eq!(format("a", "a := horn (").unwrap_err().first().cause(), "this bracket is never closed");
}

#[test]
fn a_long_line_is_broken_between_clauses() {
    let tidy = format("a", &format!("a := horn {}", "twist (100, 2) ".repeat(20))).unwrap();
    assert!(tidy.lines().all(|line| line.len() <= 110 && line.ends_with([')', ';'])), "{tidy}");
    assert_eq!(tidy.lines().count(), 3);
    assert_eq!(format("a", &tidy).unwrap(), tidy);
}

#[test]
fn any_text_is_sorted_into_tokens() {
    let text = "include \"a#\"; leg (n) := horn head (head) ribs (2 [fixed]*n) 9x @ /* open";
    let tokens: Vec<_> = highlight(text)
        .iter()
        .map(|token| format!("{:?} {}", token.kind, &text[token.span.range()]))
        .collect();
    let expected = "Word include|Text \"a#\"|Definition leg|Name n|Word horn|Word head|Name head|Word ribs|Number 2|\
                    Annotation [fixed]|Name n|Error 9x|Error @|Comment /* open";
    let (punctuation, rest): (Vec<_>, Vec<_>) =
        tokens.into_iter().partition(|token| token.starts_with("Punctuation"));
    assert_eq!(rest.join("|"), expected);
    assert_eq!(punctuation.concat().replace("Punctuation ", ""), ";():=()(*)");
}

#[test]
fn a_bare_material_is_a_word_unless_its_name_may_be_taken() {
    let last_name = |text: &str| {
        let tokens = highlight(text);
        format!("{:?}", tokens[tokens.len() - 2].kind)
    };
    assert_eq!(last_name("a := sphere (1) shell;"), "Word");
    for before in ["shell := cube (1); a :=", "a (shell) :=", "include \"parts\"; a :="] {
        assert_eq!(last_name(&format!("{before} horn shell;")), "Name", "{before}");
    }
}

#[test]
fn tidying_does_not_hide_a_decimal_comma() {
    let tidy = format("a", "a := torus(2,1, 0,4) twist(40,5) move(1,2,3)").unwrap();
    assert_eq!(tidy, "a := torus (2,1, 0,4) twist (40,5) move (1, 2, 3);\n");
}
