//! Reads a solid as a slicer reads an STL: loose triangles, welded where their corners are equal.

use glam::{DVec3, Vec3};
use lifeform_solids::Solid;
use rustc_hash::FxHashMap;

use crate::assert_near;

pub(crate) fn triangles(solid: &Solid) -> impl Iterator<Item = [DVec3; 3]> {
    solid
        .triangles()
        .iter()
        .map(|face| face.map(|index| Vec3::from(solid.positions()[index as usize]).into()))
}

pub(crate) fn area([a, b, c]: [DVec3; 3]) -> f64 {
    (b - a).cross(c - a).length() / 2.0
}

/// How many holes go through it, by Euler's formula.
pub(crate) fn handles(solid: &Solid) -> usize {
    (solid.triangles().len() / 2 + 2 * solid.report().pieces - solid.positions().len()) / 2
}

/// It must be closed, manifold, wound outward and of the right size, and its report must be true.
pub(crate) fn check(solid: &Solid, size_mm: f64) {
    let mut welded = FxHashMap::default();
    // For each vertex, the far edges of its faces.
    let mut fans: Vec<Vec<[usize; 2]>> = Vec::new();
    for [a, b, c] in triangles(solid) {
        let longest = a.distance(b).max(b.distance(c)).max(c.distance(a));
        assert!(area([a, b, c]) > 1e-4 * longest * longest, "a sliver at {a}");
        let [a, b, c] = [a, b, c].map(|corner| {
            let next = welded.len();
            *welded.entry((corner + 0.0).to_array().map(f64::to_bits)).or_insert(next)
        });
        fans.resize(welded.len(), Vec::new());
        [(a, [b, c]), (b, [c, a]), (c, [a, b])]
            .into_iter()
            .for_each(|(vertex, edge)| fans[vertex].push(edge));
    }
    assert_eq!(welded.len(), solid.positions().len(), "vertices coincide or are unused");
    // One simple ring round every vertex means two faces, wound alike, on every edge.
    for fan in &fans {
        let mut ring = vec![fan[0][0]];
        for _ in fan {
            ring.push(fan.iter().find(|edge| Some(&edge[0]) == ring.last()).expect("an open edge")[1]);
        }
        assert_eq!(ring.pop(), Some(ring[0]), "a fan does not close");
        ring.sort_unstable();
        ring.dedup();
        assert!(ring.len() == fan.len() && fan.len() >= 3, "a vertex or an edge is not manifold");
    }

    let report = solid.report();
    assert_eq!(count_shells(&fans), report.pieces);
    let volume = triangles(solid).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum();
    assert_near(report.volume_mm3, volume, 1e-6, "reported volume");
    assert_near(report.area_mm2, triangles(solid).map(area).sum(), 1e-6, "reported area");
    assert!(volume > 0.0);
    let (low, high) = triangles(solid)
        .flatten()
        .fold((DVec3::MAX, DVec3::MIN), |(low, high), at| (low.min(at), high.max(at)));
    assert_near((high - low).max_element(), size_mm, 1e-6, "size");
    assert!((high - low).abs_diff_eq(report.size_mm.into(), 1e-9));
    assert!(low.y == 0.0 && (low + high).with_y(0.0).length() < 1e-6 * size_mm, "it stands off centre");
    assert_eq!(solid.face_colours().len(), solid.triangles().len());
    assert!(solid.face_colours().iter().all(|&colour| (colour as usize) < solid.palette().len()));
}

fn count_shells(fans: &[Vec<[usize; 2]>]) -> usize {
    let mut is_seen = vec![false; fans.len()];
    let floods = (0..fans.len()).filter(|&first| {
        let (is_new, mut waiting) = (!is_seen[first], vec![first]);
        while let Some(vertex) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[vertex], true) {
                waiting.extend(fans[vertex].iter().map(|edge| edge[0]));
            }
        }
        is_new
    });
    floods.count()
}
