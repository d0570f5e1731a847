//! Finds the surface in one block of the grid, by halving it down to bricks.

use glam::{DVec3, IVec3};

use super::cell::{self, Loop};
use crate::field::{Field, Nearby, slope};
use crate::skin::Vertex;

/// The side of a brick, in cells.
pub(super) const BRICK: i32 = 4;
const POINTS: usize = BRICK as usize + 1;
/// A vertex keeps this far from the ends of its edge, so that no two meet.
const CLEARANCE: f64 = 0.02;

/// Names a vertex for the whole grid: a grid point, and the axis of an edge from there. Numbers
/// from 3 up stand for the centres of a cell's loops.
pub(super) type Key = ([i16; 3], u8);

/// Its faces may use vertices of the next block.
#[derive(Default)]
pub(super) struct Patch {
    pub(super) vertices: Vec<(Key, Vertex)>,
    pub(super) faces: Vec<[Key; 3]>,
}

impl Patch {
    /// Each halving passes on only the shapes that come near, and stops where there is no surface.
    pub(super) fn add_block(&mut self, field: &Field, shapes: &[u32], corner: IVec3, side: i32) {
        let half = DVec3::splat(f64::from(side) / 2.0);
        let mut kept = Vec::new();
        if !field.among(shapes).narrow(corner.as_dvec3() + half, half.length(), &mut kept) {
            return;
        }
        if side == BRICK {
            return self.add_brick(field, &kept, corner);
        }
        for child in 0..8 {
            self.add_block(field, &kept, corner + cell::offset(child) * (side / 2), side / 2);
        }
    }

    fn add_brick(&mut self, field: &Field, shapes: &[u32], corner: IVec3) {
        let nearby = field.among(shapes);
        let mut signs = [[[false; POINTS]; POINTS]; POINTS];
        for step in steps(BRICK + 1) {
            signs[step.z as usize][step.y as usize][step.x as usize] =
                nearby.contains((corner + step).as_dvec3());
        }
        let mut closest = Vec::new();
        for step in steps(BRICK) {
            let at = |corner: usize| step + cell::offset(corner);
            let is_inside: [bool; 8] = std::array::from_fn(|index| {
                signs[at(index).z as usize][at(index).y as usize][at(index).x as usize]
            });
            if is_inside == [is_inside[0]; 8] {
                continue;
            }
            let base = corner + step;
            for axis in (0..3).filter(|axis| is_inside[1 << axis] != is_inside[0]) {
                let ends = [base, base + IVec3::AXES[axis]];
                let [inner, outer] = if is_inside[0] { ends } else { [ends[1], ends[0]] };
                nearby.narrow((inner + outer).as_dvec3() / 2.0, 0.5, &mut closest);
                self.vertices.push((key(base, axis), crossing(field.among(&closest), inner, outer)));
            }
            let is_bridged = |a, b| nearby.contains((2 * corner + at(a) + at(b)).as_dvec3() / 2.0);
            let mut centres = 3..;
            cell::loops(is_inside, is_bridged, |edges| {
                let ring = edges.iter().map(|edge| key(base + cell::offset(edge.corner), edge.axis));
                let sides = ring.clone().zip(ring.clone().cycle().skip(1));
                let mut hub = key(base + cell::offset(edges[0].corner), edges[0].axis);
                if cell::needs_a_centre(edges) {
                    hub = key(base, centres.next().unwrap_or_default());
                    self.vertices.push((hub, centre(nearby, base, is_inside, edges)));
                }
                self.faces.extend(sides.filter(|&(a, b)| a != hub && b != hub).map(|(a, b)| [hub, a, b]));
            });
        }
    }
}

/// The points of a cube, x fastest.
pub(super) fn steps(side: i32) -> impl Iterator<Item = IVec3> {
    (0..side * side * side)
        .map(move |index| IVec3::new(index % side, index / side % side, index / (side * side)))
}

fn key(point: IVec3, slot: usize) -> Key {
    (point.to_array().map(|coordinate| coordinate as i16), slot as u8)
}

/// Where the surface crosses a grid edge, by false position in its Illinois form.
fn crossing(nearby: Nearby, inner: IVec3, outer: IVec3) -> Vertex {
    let at = |share: f64| inner.as_dvec3().lerp(outer.as_dvec3(), share);
    let mut ends = [(0.0, nearby.distance(at(0.0)).min(-1e-9)), (1.0, nearby.distance(at(1.0)).max(1e-9))];
    let (mut share, mut distance, mut shape, mut last_moved) = (0.5, 0.0, 0, None);
    for _ in 0..16 {
        let [(low, depth), (high, height)] = ends;
        share = low + (high - low) * depth / (depth - height);
        (distance, shape) = nearby.probe(at(share));
        if distance.abs() < 1e-3 {
            break;
        }
        let moved = usize::from(distance > 0.0);
        ends[moved] = (share, distance);
        if last_moved.replace(moved) == Some(moved) {
            ends[1 - moved].1 /= 2.0;
        }
    }
    let normal =
        slope(at(share), distance, |near| nearby.distance(near)).normalize_or((outer - inner).as_dvec3());
    let position = at(share.clamp(CLEARANCE, 1.0 - CLEARANCE));
    let height = Some(normal.dot(position - at(share)) as f32);
    Vertex { position, normal: normal.as_vec3(), height, root: inner, shape }
}

/// The middle of a loop that is too twisted to be a fan of its own vertices.
fn centre(nearby: Nearby, base: IVec3, is_inside: [bool; 8], edges: &Loop) -> Vertex {
    let rim: Vec<Vertex> = (edges.iter())
        .map(|edge| {
            let [low, high] = [edge.corner, edge.corner | 1 << edge.axis].map(|end| base + cell::offset(end));
            if is_inside[edge.corner] { crossing(nearby, low, high) } else { crossing(nearby, high, low) }
        })
        .collect();
    let position = rim.iter().map(|vertex| vertex.position).sum::<DVec3>() / rim.len() as f64;
    let normal = rim.iter().map(|vertex| vertex.normal).sum::<glam::Vec3>().normalize_or(rim[0].normal);
    Vertex { position, normal, height: None, ..rim[0] }
}
