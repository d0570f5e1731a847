//! Recursion, with counts from formulae.

use lifeform_horn::count_ribs;

use crate::{assert_places, form, genome, refusal, ribs};

fn tree(depth: &str) -> String {
    format!("tree := group (sphere (1), radial (tree grow (0.5), 3)) depth ({depth});")
}

#[test]
fn levels_give_a_geometric_series() {
    for levels in 0..7 {
        assert_eq!(ribs(&tree(&levels.to_string())).len(), (3_usize.pow(levels) - 1) / 2);
    }
    assert_eq!(count_ribs(&genome(&tree("40"))), (3_u64.pow(40) - 1) / 2);
    // The first form past the limit is a radial of three trees of 15 levels.
    assert!(refusal(&tree("80")).first().cause().starts_with("`tree` has 21,523,359 ribs"));
}

#[test]
fn arguments_change_from_level_to_level_and_through_other_definitions() {
    let text =
        "up (y) := group (sphere (1) stack (y), again (y)) depth (3); again (y) := up (2 * y); a := up (1);";
    assert_places(text, &[[0.0, 1.0, 0.0], [0.0, 2.0, 0.0], [0.0, 4.0, 0.0]]);
}

#[test]
fn the_smallest_size_is_relative_and_is_itself_drawn() {
    for (smallest, count) in [("0.125", 40), ("0.126", 13), ("1", 1)] {
        let text = format!("{} a := group (tree, tree grow (0.01));", tree(&format!("60, {smallest}")));
        assert_eq!(ribs(&text).len(), 2 * count);
    }
    let spheres = form("t (r) := group (sphere (r), t (r + 1) grow (0.7)) depth (50, 0.49); a := t (1);");
    assert_eq!(spheres.primitives().len(), 3);
}

#[test]
fn uneven_shrinking_gives_fibonacci_numbers() {
    // With room for n halvings there are c(n) = 1 + c(n - 1) + c(n - 2) ribs, which is F(n + 3) - 1.
    let fern =
        |n: u32| format!("f := group (sphere (1), f grow (0.5), f grow (0.25)) depth (100, 0.5 ^ {n});");
    assert_eq!(ribs(&fern(10)).len(), 233 - 1);
    assert_eq!(count_ribs(&genome(&fern(60))), 6_557_470_319_842 - 1);
}

#[test]
fn one_recursion_inside_another_keeps_its_own_measure() {
    let text = format!("{} a := group (tree, a grow (0.1)) depth (9, 0.01) jitter (1);", tree("9, 0.5"));
    assert_eq!(ribs(&text).len(), 3 * 4);
    let mutual =
        "a := group (sphere (1), b grow (0.5)) depth (9, 0.06); b := group (a grow (0.5)) depth (9, 0.001);";
    assert_eq!(ribs(&format!("{mutual} all := a;")).len(), 3);
}

#[test]
fn what_is_too_intricate_to_count_is_refused() {
    let text = "a := horn ribs (1e12) a sphere (1) grow (0.5) depth (3, 0.1);";
    assert_eq!(count_ribs(&genome(text)), u64::MAX);
    assert_eq!(
        refusal(text).first().cause(),
        "`a` is too intricate: counting its ribs takes over 1,000,000 steps"
    );
}
