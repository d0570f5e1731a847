//! What a genome keeps of its text, and the spellings that it accepts.

use lifeform_formbuild::syntax::Term;
use lifeform_formbuild::{Span, format, words};

use crate::genome;

#[test]
fn text_comments_and_spans_are_kept() {
    let text =
        "# One\r\nArm := horn /* two */ twist ( -4.0 /* ; */ , 1 ) ; // Three\nb := group (arm ) # Four";
    let genome = genome(text);
    let slice = |span: Span| &text[span.range()];
    assert_eq!((genome.name(), genome.text()), ("test.form", text));
    let comments: Vec<_> = genome.comments().iter().copied().map(slice).collect();
    assert_eq!(comments, ["# One", "/* two */", "/* ; */", "// Three", "# Four"]);

    let [arm, b] = genome.definitions() else { panic!("two definitions") };
    assert_eq!((slice(arm.name.span), arm.name.key.as_str()), ("Arm", "arm"));
    assert_eq!(slice(arm.span), "Arm := horn /* two */ twist ( -4.0 /* ; */ , 1 ) ;");
    assert_eq!(slice(arm.body.terms[0].span()), "horn");
    assert_eq!(slice(arm.body.terms[1].span()), "twist ( -4.0 /* ; */ , 1 )");
    assert_eq!(slice(arm.body.terms[1].arguments()[0].span), "-4.0");
    assert_eq!(slice(b.span), "b := group (arm )");
    assert_eq!(slice(b.body.terms[0].arguments()[0].span), "arm");
}

#[test]
fn numbers_as_people_write_them() {
    let spellings =
        [(".4", 0.4), ("8.", 8.0), ("+0.8e1", 8.0), ("–2", -2.0), ("−1E−2", -0.01), ("-.5", -0.5)];
    for (spelling, value) in spellings {
        let genome = genome(&format!("a := horn stack ({spelling})"));
        let term = &genome.definitions()[0].body.terms[1].arguments()[0].terms[0];
        assert!(matches!(term, Term::Number(number) if number.value == value), "{spelling}: {term:?}");
    }
}

#[test]
fn names_meet_in_any_case_and_however_accents_are_encoded() {
    for (defined, used) in [("Épine", "éPINE"), ("épine", "e\u{301}pine"), ("fuß", "FUSS"), ("角_1", "角_1")]
    {
        let genome = genome(&format!("{defined} := horn ribs (1) sphere (1); all := group ({used});"));
        assert_eq!(genome.warnings(), []);
    }
}

#[test]
fn pasted_characters_mean_what_they_look_like() {
    let typed =
        "n := 12 [-8 to 20, fixed];\na := horn ribs (n * 2) sphere (0.5) offset (-1, n / 4 - 1, 0);\n";
    for (plain, pasted) in [
        ("-", "‐ ‑ ‒ – — − －"),
        (" ", "\u{a0} \u{2009} \u{202f} \u{3000} \u{200b}\u{a0} \u{200e}\t"),
        ("sphere", "sph\u{ad}ere sph\u{200b}ere\u{2060} ＳＰＨＥＲＥ"),
        ("12", "１２ 1\u{ad}2 12\u{200d}"),
        (":=", "：＝ ≔"),
        ("*", "× ＊"),
        ("/", "÷"),
        ("ff", "ﬀ"),
        ("fi", "ﬁ"),
        ("(", "（"),
        (")", "）"),
        ("[", "［"),
        ("]", "］"),
        (",", "，"),
        (";", "；"),
        (".", "．"),
    ] {
        for text in pasted.split(' ').map(|pasted| typed.replace(plain, pasted)) {
            let tidied = format("a", &text).unwrap();
            for text in [&text, &tidied] {
                assert!(genome(text).graph().draws_the_same_as(genome(typed).graph()), "{text}");
                assert!(genome(text).genes()[0].is_fixed, "{text}");
            }
            // Names are kept as they are spelt.
            assert!(tidied == typed || ["sphere", "ff"].contains(&plain), "{tidied}");
        }
    }
}

#[test]
fn a_tight_comma_is_not_doubted_where_it_is_the_writers_habit() {
    for text in ["a:=torus(2,1) twist(40,5);", "a := torus (2, 0.5) twist (40,5);"] {
        assert_eq!(genome(text).warnings(), []);
    }
}

#[test]
fn only_the_core_words_are_reserved() {
    let reserved: Vec<_> = words::all().iter().filter(|word| word.reserved).map(|word| word.name).collect();
    let core = "horn group chain branch ribcage ribs build start torus sphere stack bend twist grow colour";
    assert_eq!(reserved.join(" "), core);
    genome("head := horn; tail := horn head; horns := horn; ribs2 := group (tail, horns);");
}
