//! Genomes too large to build. Any of these would run for hours if it were walked.

use lifeform_horn::{GrowOptions, count_ribs, grow};

use crate::{ARM, LOBSTER, assert_places, genome, refusal, ribs};

/// `levels` definitions after `f0`, each a chain of `copies` of the one before.
fn tower(innermost: &str, copies: usize, levels: usize) -> String {
    let level = |n: usize| format!("f{n} := chain ({});\n", vec![format!("f{}", n - 1); copies].join(", "));
    format!("f0 := {innermost};\n") + &(1..=levels).map(level).collect::<String>()
}

#[test]
fn too_many_ribs_are_refused_where_they_arise() {
    let expected = "\
test.form:1:1: error: `hair` has 1,000,000,000,000 ribs, and the limit is 10,000,000
 1 | hair := horn ribs (1e12) sphere (1);
   | ^^^^
   = hint: use smaller counts, or raise the limit with `--max-ribs`";
    assert_eq!(refusal("hair := horn ribs (1e12) sphere (1);\nall := group (hair);").to_string(), expected);
}

#[test]
fn the_limit_is_exact() {
    let mut options = GrowOptions::default();
    for (max_ribs, fits) in [(1612, true), (1611, false)] {
        options.max_ribs = max_ribs;
        assert_eq!(grow(&genome(LOBSTER), &options).is_ok(), fits);
    }
}

#[test]
fn a_raised_limit_does_not_abort_on_memory() {
    let mut options = GrowOptions::default();
    options.max_ribs = u64::MAX;
    let errors = grow(&genome("a := horn ribs (1e300) sphere (1);"), &options).unwrap_err();
    assert_eq!(errors.first().cause(), "`a` has over 1e19 ribs, which do not fit in memory");
}

#[test]
fn doubling_is_counted_not_walked() {
    let doubled = |levels| tower("horn ribs (1) sphere (1)", 2, levels);
    assert_eq!(count_ribs(&genome(&doubled(50))), 2_u64.pow(50));
    assert_eq!(count_ribs(&genome(&doubled(100))), u64::MAX);
    assert!(refusal(&doubled(50)).first().cause().starts_with("`f24` has 16,777,216 ribs"));
}

#[test]
fn what_draws_nothing_costs_nothing() {
    let nothing = tower("horn ribs (1e12) stack (1)", 2, 50);
    for last in
        ["group (f50)", "branch (f50, 1e300, 90, 90)", "ribcage (f50, f0, 1e15)", "horn ribs (1e18) f50"]
    {
        assert_eq!(ribs(&format!("{nothing} a := {last};")), []);
    }
    assert_eq!(ribs("huge := horn ribs (1e300) sphere (1); a := branch (huge, 0, 90, 90);"), []);
    // It still has an end.
    let text = format!("{nothing} a := chain (f50, horn ribs (1) sphere (1));");
    assert_places(&text, &[[0.0, 2_f32.powi(50), 0.0]]);
}

#[test]
fn a_huge_backbone_is_not_counted() {
    assert_eq!(ribs(&format!("{ARM} a := ribcage (arm, horn ribs (1e12) sphere (1), 3);")).len(), 12);
}

#[test]
fn the_deepest_genome_grows() {
    assert_eq!(ribs(&tower("horn ribs (1) sphere (1)", 1, 255)).len(), 1);
}

#[test]
fn a_matrix_that_is_not_finite_is_blamed_on_its_definition() {
    let culprits = [
        "horn ribs (2) sphere (1) stack (1e39)",
        "horn ribs (2) sphere (1) start (400) grow (10)",
        "horn ribs (2) build (1e-320) sphere (1) bend (1)",
        "group (arm) grow (1e300)",
    ];
    for culprit in culprits {
        let errors = refusal(&format!("{ARM}\nbad := {culprit};\nall := group (arm, bad);"));
        assert_eq!(errors.first().cause(), "`bad` places a rib whose matrix is not finite");
        assert_eq!(errors.first().line(), 2);
    }
}
