//! Damage gives an error or a sound model, and never a panic.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

#[test]
fn damaged_files_do_no_harm() {
    let files = [
        ("a.obj", obj(&CORNERS, &SIDES).into_bytes()),
        ("a.stl", text_formats::ascii_stl(&box_faces()).into_bytes()),
        ("a.stl", text_formats::binary_stl()),
        ("a.glb", gltf::glb(&gltf::document())),
    ];
    let mut chance = ChaCha8Rng::seed_from_u64(1);
    for (name, file) in files {
        let mut opened = 0;
        for _ in 0..1500 {
            let mut file = file.clone();
            for _ in 0..chance.random_range(1..4) {
                let place = chance.random_range(0..file.len());
                file[place] = if chance.random_bool(0.7) {
                    b"0123456789- /"[chance.random_range(0..13)]
                } else {
                    chance.random()
                };
            }
            let Ok(model) = read(name, file) else { continue };
            opened += 1;
            assert!(
                model
                    .strips()
                    .iter()
                    .flat_map(|strip| strip.array_windows())
                    .all(|[a, b, c]| a != b && b != c && a != c)
            );
            assert!(
                model
                    .vertices()
                    .all(|(position, normal)| position.length() < 1.000_01 && normal.is_normalized())
            );
        }
        assert!((20..1500).contains(&opened), "{name}: {opened}");
    }
}
