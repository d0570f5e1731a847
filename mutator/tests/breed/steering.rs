//! Marks, and breeding towards a target.

use lifeform_mutator::{Mark, MutateOptions, litter};

use crate::genome;
use crate::trial::{TARGETS, mean, mean_distances};

const PARENT: &str = "tusk := horn ribs (40) sphere (1) stack (12) bend (60) grow (0.3);
                      all := branch (tusk, 9, 140, 137.5);";

/// The mean bend of many children.
fn mean_bend(parent: &str, options: &MutateOptions) -> f64 {
    let children = (0..6).flat_map(|seed| litter(&genome(parent), 8, seed, options).unwrap());
    let bends =
        children.map(|child| child.genes().iter().find(|gene| gene.label == "bend angle").unwrap().value);
    mean(bends.collect::<Vec<_>>().into_iter())
}

#[test]
fn marks_push_a_gene_even_after_the_structure_changes_and_then_fade() {
    let changed = format!("bud := sphere (2); {}", PARENT.replace("stack", "twist (90) stack"))
        .replace("branch (tusk, 9, 140, 137.5)", "group (bud, branch (tusk, 9, 140, 137.5))");
    for (mark, sign) in [(Mark::Good, 1.0), (Mark::Bad, -1.0)] {
        let mut options = MutateOptions::default();
        options.steering.mark(&genome(PARENT), &genome(&PARENT.replace("(60)", "(130)")), mark);
        for parent in [PARENT, &changed] {
            let push = mean_bend(parent, &options) - mean_bend(parent, &MutateOptions::default());
            assert!(sign * push > 25.0, "{mark:?} pushed by {push}");
        }
        (0..20).for_each(|_| options.steering.fade());
        assert!(options.steering.is_empty());
    }
}

#[test]
fn a_chooser_nears_every_target_and_sooner_with_steering() {
    let [plain, steered] = [false, true].map(|steer| {
        let curves = TARGETS.map(|target| mean_distances(target, 8, 3, steer));
        for (target, curve) in TARGETS.iter().zip(&curves) {
            assert!(curve[8] < 0.85 * curve[0], "{target}: {curve:?}");
        }
        mean(curves.concat().into_iter())
    });
    assert!(steered < plain, "{steered} with steering, {plain} without");
}
