//! Marriages and in-betweens.

use lifeform_formbuild::Genome;
use lifeform_horn::{Form, GrowOptions, stage};
use lifeform_mutator::{Marriage, between, marry};

use crate::{gallery, genome, grown, sound};

const A: &str = "tusk := horn ribs (40) sphere (1) stack (10) bend (20) grow (0.2); # Kept.
                 all := branch (tusk, 8, 100, 137.5);";
const B: &str = "arm := horn ribs (90) sphere (4) stack (30) bend (-60) grow (0.8); # Kept.
                 star := branch (arm, 18, 300, 137.5);";

fn values(genome: &Genome) -> Vec<f64> {
    genome.genes().iter().map(|gene| gene.value).collect()
}

/// How far the furthest rib of one form lies from the same rib of the other.
fn furthest(a: &Form, b: &Form) -> f32 {
    assert_eq!(a.ribs().len(), b.ribs().len());
    let pairs = a.ribs().iter().zip(b.ribs());
    pairs.map(|(a, b)| a.matrix.translation.distance(b.matrix.translation)).fold(0.0, f32::max)
}

#[test]
fn any_two_gallery_genomes_marry_and_have_in_betweens() {
    let gallery = gallery();
    let forms: Vec<_> = gallery.iter().map(grown).collect();
    for (a, b) in (0..gallery.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let how = Marriage::ALL[(a + b) % Marriage::ALL.len()];
        sound(&marry(&gallery[a], &gallery[b], how, a as u64).unwrap(), &[&forms[a], &forms[b]]);
        assert!(!grown(&between(&gallery[a], &gallery[b], 0.4).unwrap()).ribs().is_empty());
    }
}

#[test]
fn parts_with_different_names_cross_gene_by_gene() {
    let (a, b) = (genome(A), genome(B));
    for (&how, seed) in Marriage::ALL.iter().flat_map(|how| (0..8).map(move |seed| (how, seed))) {
        let child = marry(&a, &b, how, seed).unwrap();
        assert!(child.text().contains("# Kept."));
        assert_eq!(child.text(), marry(&a, &b, how, seed).unwrap().text());
        // The rib count is left out, because it rises to keep the horn whole.
        for ((value, a), b) in values(&child).into_iter().zip(values(&a)).zip(values(&b)).skip(1) {
            let is_inside = (value - a) * (value - b) < 0.0 || (a == b && a == value);
            let fits = if how == Marriage::Average { is_inside } else { value == a || value == b };
            assert!(fits, "{how}: {value} from {a} and {b}");
        }
    }
}

#[test]
fn a_spliced_part_is_renamed_if_its_name_is_taken() {
    let other = genome(
        "tusk := horn ribs (50) torus (2, 0.5) curl (30, 400, 0.2); all := radial (tusk bend (70), 5);",
    );
    let children = (0..30).map(|seed| marry(&genome(A), &other, Marriage::Dominance, seed).unwrap());
    let has_both =
        |child: &Genome| ["torus", "sphere", "tusk2"].iter().all(|word| child.text().contains(word));
    assert!(children.filter(has_both).count() > 10);
}

#[test]
fn a_genome_married_to_itself_comes_back() {
    assert_eq!(marry(&genome(A), &genome(A), Marriage::Splice, 1).unwrap().text(), A);
}

#[test]
fn marriages_go_by_their_names() {
    assert_eq!(
        Marriage::ALL.iter().map(Marriage::to_string).collect::<Vec<_>>(),
        ["splice", "average", "dominance"]
    );
    assert_eq!("Average".parse(), Ok(Marriage::Average));
    assert!(
        "elope".parse::<Marriage>().unwrap_err().to_string().contains("use splice, average or dominance")
    );
}

#[test]
fn the_ends_are_the_parents_and_the_middle_is_their_mean() {
    let at = |fraction| between(&genome(A), &genome(B), fraction);
    assert_eq!((at(0.0).unwrap().text(), at(1.0).unwrap().text()), (A, B));
    // Counts, sizes and scales take the geometric mean.
    assert_eq!(values(&at(0.5).unwrap()), [60.0, 2.0, 20.0, -20.0, 0.4, 12.0, 200.0, 137.5]);
    assert_eq!(at(1.5).unwrap_err().to_string(), "the fraction must be from 0 to 1, not 1.5");
}

#[test]
fn transforms_fade_in_and_out_without_a_jump() {
    let a =
        genome("a := horn ribs (30) sphere (1) twist (90) stack (10 [9 to 11, fixed]) bend (40) tilt (20);");
    let b = genome("b := horn ribs (30) sphere (1) twist (200, 2) bend (70) stack (20) swell (2);");
    for (a, b) in [(&a, &b), (&b, &a)] {
        let frames: Vec<_> =
            (0..=200).map(|step| grown(&between(a, b, f64::from(step) / 200.0).unwrap())).collect();
        let whole = furthest(&frames[0], &frames[200]);
        assert!(frames.windows(2).all(|pair| furthest(&pair[0], &pair[1]) < whole / 50.0));
    }
}

#[test]
fn unlike_forms_grow_through_each_other_as_the_staging_moves() {
    let a = genome("a := horn ribs (30) sphere (1) stack (10); camera (350, 0, 1); background (0, 0, 0);");
    let b = genome(
        "camera (30, 40, 4); background (0, 0, 0.5); light (0, 0, colour (1, 1, 1));
                    a := horn ribs (9) cube (1) stack (5); head := radial (a bend (90), 4);",
    );
    let scene = |fraction| stage(&between(&a, &b, fraction).unwrap(), &GrowOptions::default()).unwrap();
    let shown = |form: &Form| form.ribs().iter().filter(|rib| form.rib_bounds(rib).radius > 0.01).count();
    assert_eq!([0.001, 0.5, 0.999].map(|fraction| shown(&scene(fraction).form)), [30, 66, 36]);
    let camera = scene(0.5).camera;
    assert_eq!((camera.yaw.rem_euclid(360.0), camera.pitch, camera.zoom), (10.0, 20.0, 2.0));
}
