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

#[test]
fn long_sums_need_no_stack() {
    for step in ["+ 1 ", "* 1 ", "^ 1 ", "- - - 0 "] {
        genome(&format!("a := horn stack (1 {});", step.repeat(30_000)));
    }
    let names: String = (1..20_000).map(|n| format!("n{n} := n{} + 1;\n", n + 1)).collect();
    genome(&format!("{names} n20000 := 0; a := horn stack (n1);"));
    let nested = format!("a := horn stack ({}1{});", "(".repeat(100_000), ")".repeat(100_000));
    assert_eq!(only_cause(&nested), "brackets are nested more than 64 deep");
}

#[test]
fn arguments_that_double_the_instances() {
    let level = |n| format!("f{n} (x) := group (f{0} (2 * x), f{0} (2 * x + 1));\n", n - 1);
    let levels: String = (1..=50).map(level).collect();
    let doubling = format!("f0 (x) := horn stack (x);\n{levels} a := f50 (1);");
    let recursive = "t (x) := group (t (2 * x), t (2 * x + 1)) depth (50); a := t (1);";
    for text in [&doubling, recursive] {
        assert!(only_cause(text).ends_with("is used in so many ways that the script passes 500000 terms"));
    }
    genome(&doubling.replace("2 * x + 1", "2 * x"));
}

#[test]
fn arguments_and_recursion_that_go_too_deep() {
    let levels: String = (1..5000).map(|n| format!("f{n} (x) := f{} (x);\n", n - 1)).collect();
    let passed_on = format!("f0 (x) := horn stack (x);\n{levels} a := f4999 (1);");
    let recursive = "a := group (group (group (a))) depth (100);";
    for text in [&passed_on, recursive, "a := horn depth (a);"] {
        assert!(errors(text).to_string().contains("lies inside brackets and definitions more than 256 deep"));
    }
    genome("a := group (a bend (1)) depth (100);");
}
