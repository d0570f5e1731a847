//! Real forms, and random ones.

use lifeform_genomes::{ALL, Script};
use lifeform_solids::{Pieces, SolidError};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{assert_near, attempt, form, grown};

#[test]
fn every_gallery_genome_is_closed_and_manifold() {
    for genome in ALL {
        println!("{}", genome.name);
        attempt(&grown(&genome.script()), |options| options.resolution = 64).unwrap();
    }
}

#[test]
#[ignore = "takes minutes"]
fn every_gallery_genome_is_closed_and_manifold_at_the_default_resolution() {
    for genome in ALL {
        let solid = attempt(&grown(&genome.script()), |_| {}).unwrap();
        println!("{}: {} triangles\n{}", genome.name, solid.triangles().len(), solid.report());
    }
}

#[test]
fn the_lobsters_volume_holds_on_a_grid_twice_as_fine() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../benches/lobster.form");
    let lobster = grown(&Script::open(path.as_ref()).unwrap());
    let [usual, fine] = [1, 2].map(|times| attempt(&lobster, |options| options.resolution *= times).unwrap());
    assert_near(usual.report().volume_mm3, fine.report().volume_mm3, 0.03, "the Lobster");
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let lobster = grown(&ALL[0].script());
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            attempt(&lobster, |options| {
                (options.resolution, options.blend_mm) = (64, 1.0);
                (options.pieces, options.colours) = (Pieces::Join, Some(2));
            })
        })
    });
    assert!(one.unwrap() == three.unwrap());
}

#[test]
fn random_heaps_of_ribs_are_closed_and_manifold() {
    let mut chance = ChaCha8Rng::seed_from_u64(7);

    for _ in 0..100 {
        let ribs: Vec<String> = (0..chance.random_range(1..7)).map(|_| random_ribs(&mut chance)).collect();
        let text = format!(
            "mirror (group ({})) stretch (1, {}, 1)",
            ribs.join(", "),
            pick(&mut chance, &[1.0, 0.3])
        );
        println!("{text}");
        let (form, wall_mm) = (form(&text), pick(&mut chance, &[0.0, 0.8]));
        let result = attempt(&form, |options| {
            options.resolution = chance.random_range(16..48);
            options.size_mm = pick(&mut chance, &[1.0, 100.0, 10_000.0]);
            options.least_wall_mm = wall_mm;
            options.blend_mm = options.size_mm * pick(&mut chance, &[0.0, 0.0, 0.01, 0.09]);
            options.pieces = pick(&mut chance, &[Pieces::Keep, Pieces::Join, Pieces::Drop]);
            println!("{options:?}");
        });
        let may_vanish = wall_mm == 0.0 || form.primitives().iter().all(|primitive| primitive.reach() == 0.0);
        match result {
            Ok(solid) => assert!(solid.report().struts == 0 || solid.report().pieces == 1),
            Err(error) => assert!(error == SolidError::Empty && may_vanish, "{error}"),
        }
    }
}

fn random_ribs(chance: &mut ChaCha8Rng) -> String {
    let kinds = [("sphere", 1), ("torus", 2), ("cube", 3), ("cylinder", 2), ("cone", 2), ("capsule", 2)];
    let (word, count) = pick(chance, &kinds);
    let mut numbers = |count: usize, among: &[f64]| {
        (0..count).map(|_| pick(chance, among).to_string()).collect::<Vec<_>>().join(", ")
    };
    let (sizes, stretch) =
        (numbers(count, &[0.0, 0.05, 0.3, 1.0, 1.0, 2.0]), numbers(3, &[1.0, 1.0, 0.01, 2.0]));
    let [bend, tilt] = [0; 2].map(|_| numbers(1, &[0.0, 45.0, 90.0, 217.0]));
    let offset = numbers(3, &[0.0, 1.0, -1.7]);
    format!(
        "horn ribs (3) {word} ({sizes}) stretch ({stretch}) offset ({offset}) bend ({bend}) tilt ({tilt})"
    )
}

fn pick<T: Copy>(chance: &mut ChaCha8Rng, among: &[T]) -> T {
    among[chance.random_range(0..among.len())]
}
