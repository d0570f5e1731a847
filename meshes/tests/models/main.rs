//! Files of every format, held to solids whose measures are known.

mod gltf;
mod mangled;
mod shapes;
mod text_formats;

use std::sync::Arc;

use glam::Vec3;
use lifeform_meshes::{MeshError, Model};

/// A box of 2 by 4 by 4, far from the origin. Its corners are 3 from its middle.
const CORNERS: [[f32; 3]; 8] = [
    [10.0, 0.0, 0.0],
    [12.0, 0.0, 0.0],
    [12.0, 4.0, 0.0],
    [10.0, 4.0, 0.0],
    [10.0, 0.0, 4.0],
    [12.0, 0.0, 4.0],
    [12.0, 4.0, 4.0],
    [10.0, 4.0, 4.0],
];
const SIDES: [[usize; 4]; 6] =
    [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [2, 3, 7, 6], [1, 2, 6, 5], [0, 4, 7, 3]];
const BOX_VOLUME: f32 = 32.0 / 27.0;

fn box_faces() -> Vec<[usize; 3]> {
    SIDES.iter().flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]]).collect()
}

fn obj<const N: usize>(corners: &[[f32; 3]], faces: &[[usize; N]]) -> String {
    let corners = corners.iter().map(|[x, y, z]| format!("v {x} {y} {z}\n"));
    let faces =
        faces.iter().map(|face| format!("f {}\n", face.map(|index| (index + 1).to_string()).join(" ")));
    corners.chain(faces).collect()
}

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Arc<Model>, MeshError> {
    Model::read(name, bytes.as_ref(), &mut |_| Err("there is no such file".into()))
}

#[track_caller]
fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, cause: &str) {
    let error = read(name, bytes).unwrap_err().to_string();
    assert!(error.contains(cause), "no {cause:?} in {error:?}");
}

/// The position and normal of each corner, by the usual rule for strips.
fn triangles(model: &Model) -> Vec<[(Vec3, Vec3); 3]> {
    let vertices: Vec<_> = model.vertices().collect();
    let windows = model.strips().iter().flat_map(|strip| strip.windows(3).enumerate());
    windows.map(|(n, it)| [it[n % 2], it[1 - n % 2], it[2]].map(|index| vertices[index as usize])).collect()
}

/// Points out of the anticlockwise side, and is as long as the area.
fn area([(a, _), (b, _), (c, _)]: [(Vec3, Vec3); 3]) -> Vec3 {
    (b - a).cross(c - a) / 2.0
}

fn volume(model: &Model) -> f32 {
    triangles(model).into_iter().map(|triangle| area(triangle).dot(triangle[0].0) / 3.0).sum()
}

#[track_caller]
fn assert_is_the_box(model: &Model) {
    assert_eq!((model.triangle_count(), model.vertices().len(), model.is_closed()), (12, 24, true));
    assert!((volume(model) - BOX_VOLUME).abs() < 1e-3, "{}", volume(model));
    for triangle in triangles(model) {
        for (position, normal) in triangle {
            assert!(position.abs().abs_diff_eq(Vec3::new(1.0, 2.0, 2.0) / 3.0, 1e-4), "{position}");
            assert!(normal.abs_diff_eq(area(triangle).normalize(), 1e-3), "{normal}");
        }
    }
}
