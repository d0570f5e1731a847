//! Welding, winding, normals and strips.

use std::f32::consts::{PI, TAU};

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

/// A ring of radius 3 with a tube of radius 1.
fn torus(around: usize, across: usize) -> (Vec<[f32; 3]>, Vec<[usize; 3]>) {
    let (mut corners, mut faces) = (Vec::new(), Vec::new());
    for (u, v) in (0..around).flat_map(|u| (0..across).map(move |v| (u, v))) {
        let (turn, roll) = (TAU * u as f32 / around as f32, TAU * v as f32 / across as f32);
        corners.push([(3.0 + roll.cos()) * turn.cos(), roll.sin(), (3.0 + roll.cos()) * turn.sin()]);
        let [a, b, c, d] =
            [(u, v), (u + 1, v), (u + 1, v + 1), (u, v + 1)].map(|(u, v)| u % around * across + v % across);
        faces.extend([[a, b, c], [a, c, d]]);
    }
    (corners, faces)
}

#[test]
fn a_closed_surface_faces_outward_however_it_was_wound() {
    for seed in 0..8 {
        let mut chance = ChaCha8Rng::seed_from_u64(seed);
        let (corners, mut faces) = torus(64, 32);
        faces.shuffle(&mut chance);
        faces.iter_mut().filter(|_| chance.random_bool(seed as f64 / 7.0)).for_each(|face| face.reverse());
        let model = read("ring.obj", obj(&corners, &faces)).unwrap();
        assert_eq!((model.triangle_count(), model.vertices().len(), model.is_closed()), (4096, 2048, true));
        assert!((volume(&model) / (2.0 * PI * PI * 3.0 / 64.0) - 1.0).abs() < 0.01);
        for triangle in triangles(&model) {
            for (position, normal) in triangle {
                let exact = (position - position.with_y(0.0).normalize() * 0.75).normalize();
                assert!(normal.dot(exact) > 0.999 && area(triangle).normalize().dot(exact) > 0.99);
            }
        }
        let listed: usize = model.strips().iter().map(Vec::len).sum();
        assert!(listed < 4096 * 7 / 4, "{listed} vertices in the strips");
    }
}

#[test]
fn an_open_surface_faces_as_most_of_it_did() {
    let mut sides = SIDES[1..].to_vec();
    sides[0].reverse();
    for outward in [1.0, -1.0] {
        let model = read("tray.obj", obj(&CORNERS, &sides)).unwrap();
        assert_eq!((model.triangle_count(), model.is_closed()), (10, false));
        assert!(triangles(&model).into_iter().all(|it| area(it).dot(it[0].0) * outward > 0.0));
        sides.iter_mut().for_each(|side| side.reverse());
    }
}

#[test]
fn a_surface_with_one_side_is_not_closed() {
    // The projective plane, on six vertices. It has no rim.
    let faces = [
        [0, 1, 2],
        [0, 2, 3],
        [0, 3, 4],
        [0, 4, 5],
        [0, 5, 1],
        [1, 2, 4],
        [2, 3, 5],
        [3, 4, 1],
        [4, 5, 2],
        [5, 1, 3],
    ];
    let model = read("plane.obj", obj(&CORNERS, &faces)).unwrap();
    assert_eq!((model.triangle_count(), model.is_closed()), (10, false));
}

#[test]
fn repeated_and_empty_triangles_are_left_out() {
    let backs = box_faces().into_iter().map(|[a, b, c]| [c, b, a]);
    let faces: Vec<_> = backs.chain(box_faces()).chain([[0, 0, 1], [2, 2, 2]]).collect();
    assert_is_the_box(&read("twice.obj", obj(&CORNERS, &faces)).unwrap());
}

#[test]
fn an_edge_is_sharp_from_40_degrees() {
    for (degrees, vertices) in [(38.0_f32, 4), (42.0, 6)] {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let corners = [[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [cosine, 0.0, sine]];
        assert_eq!(
            read("fold.obj", obj(&corners, &[[0, 1, 2], [1, 0, 3]])).unwrap().vertices().len(),
            vertices
        );
    }
}

#[test]
fn units_make_no_difference() {
    for scale in [1e-20, 1e-3, 1e30] {
        assert_is_the_box(&read("box.obj", obj(&CORNERS.map(|it| it.map(|x| x * scale)), &SIDES)).unwrap());
    }
}

#[test]
fn a_packed_model_is_the_same_model_and_is_unpacked_once() {
    let (corners, faces) = torus(9, 7);
    let model = read("ring.obj", obj(&corners, &faces)).unwrap();
    let (packed, before) = (model.packed().to_owned(), triangles(&model));
    assert!(Arc::ptr_eq(&model, &Model::unpack(&packed).unwrap()));
    drop(model);
    assert_eq!(triangles(&Model::unpack(&packed).unwrap()), before);
}

#[test]
fn too_many_triangles_are_refused() {
    assert_refused("big.obj", obj(&CORNERS, &vec![[0, 1, 2]; 100_001]), "more than 100000 triangles");
}
