//! Scripts at each limit pass, and scripts beyond it get one clear error.

use std::fmt::Write;

use crate::{errors, genome};

fn only_cause(text: &str) -> String {
    let errors = errors(text);
    assert_eq!(errors.iter().len(), 1, "{errors}");
    assert!(errors.to_string().len() < 600, "{errors}");
    errors.first().cause().to_owned()
}

/// `depth` forms, each inside the next.
fn references(innermost: &str, depth: usize) -> String {
    let mut text = format!("f1 := {innermost};\n");
    for level in 2..=depth {
        writeln!(text, "f{level} := group (f{});", level - 1).unwrap();
    }
    text
}

#[test]
fn brackets() {
    let nested = |depth| format!("a := {}horn{};", "group (".repeat(depth), ")".repeat(depth));
    genome(&nested(64));
    for text in [nested(65), nested(100_000), format!("a := {}", "(".repeat(100_000))] {
        assert_eq!(only_cause(&text), "brackets are nested more than 64 deep");
    }
    genome(&format!("a := horn /* {} */;", "(".repeat(100)));
}

#[test]
fn forms_within_forms() {
    genome(&references("horn", 256));
    for depth in [257, 50_000] {
        let cause = only_cause(&references("horn", depth));
        assert_eq!(cause, "`f257` has forms within forms more than 256 deep");
    }
}

#[test]
fn a_long_cycle_is_cut_short() {
    let cause = only_cause(&references("group (f200)", 200));
    assert!(cause.starts_with("`f200` is made from itself: `f200` -> `f199` ->"), "{cause}");
    assert!(cause.ends_with("... -> `f200`"), "{cause}");
}

#[test]
fn transforms() {
    let bent = |times| format!("a := horn {};", "bend (1) ".repeat(times));
    genome(&bent(256));
    assert_eq!(only_cause(&bent(300)), "this form has more than 256 transforms");
}

#[test]
fn script_length() {
    assert!(only_cause(&" ".repeat(2 * 1024 * 1024 + 1)).contains("2 MiB"));
}

#[test]
fn only_the_earliest_errors_are_kept() {
    let text: String =
        (0..5000).map(|n| format!("form{n} := group (from{n}) {};\n", ["", "@"][n % 2])).collect();
    let errors = errors(&text);
    assert!(errors.iter().map(|error| error.line()).eq(1..=20));
    assert!(errors.to_string().ends_with("Only the first 20 errors are shown."));
}
