//! Triangles that can say how far a point is, and whether it is inside them.

use glam::{DMat3, DVec3};

use super::{Bounds, BoxTree, Node, Triangle, area, squared_distance_to_segment};

/// No edge that a modeller or a grid makes lies along this ray.
const RAY: DVec3 = DVec3::new(0.931_427_658_3, 0.283_719_046_7, 0.227_904_351_9);

pub(crate) struct Surface {
    triangles: Vec<Triangle>,
    tree: BoxTree,
}

impl Surface {
    pub(crate) fn new(triangles: Vec<Triangle>) -> Self {
        let boxes: Vec<Bounds> = triangles.iter().map(Bounds::of).collect();
        Self { tree: BoxTree::new(&boxes), triangles }
    }

    pub(crate) fn bounds(&self) -> Bounds {
        self.tree.bounds()
    }

    /// The greatest dot product of `direction` with a point of the surface.
    pub(crate) fn reach(&self, direction: DVec3) -> f64 {
        let floor =
            |node: &Node| -(node.bounds.low * direction).max(node.bounds.high * direction).element_sum();
        let cost = |item: u32| {
            self.triangles[item as usize].iter().map(|corner| -corner.dot(direction)).fold(f64::MAX, f64::min)
        };
        self.tree.cheapest(f64::INFINITY, floor, cost).map_or(0.0, |(cost, _)| -cost)
    }

    pub(crate) fn distance(&self, point: DVec3) -> f64 {
        self.nearest(point, |bounds| bounds, |corner| corner)
    }

    /// The distance to the surface's image under a matrix.
    pub(crate) fn distance_under(&self, matrix: &DMat3, point: DVec3) -> f64 {
        self.nearest(point, |bounds| bounds.transformed(matrix), |corner| *matrix * corner)
    }

    /// Whether a closed surface winds round the point. Its pieces may overlap.
    pub(crate) fn encloses(&self, point: DVec3) -> bool {
        let is_hit = |bounds: &Bounds| {
            let [near, far] = [bounds.low, bounds.high].map(|corner| (corner - point) * RAY.recip());
            near.max_element().max(0.0) <= far.min_element() + 1e-9
        };
        let mut winding = 0;
        self.tree.visit(is_hit, |item| {
            let [a, b, c] = self.triangles[item as usize].map(|corner| corner - point);
            // Two triangles reckon their common edge alike, so no ray slips between them.
            let turns = DVec3::new(a.cross(b).dot(RAY), b.cross(c).dot(RAY), c.cross(a).dot(RAY));
            let facing = a.cross(b).dot(c);
            winding += i32::from(turns.min_element() > 0.0 && facing > 0.0);
            winding -= i32::from(turns.max_element() < 0.0 && facing < 0.0);
        });
        winding != 0
    }

    fn nearest(
        &self,
        point: DVec3,
        move_box: impl Fn(Bounds) -> Bounds,
        place: impl Fn(DVec3) -> DVec3,
    ) -> f64 {
        let floor = |node: &Node| move_box(node.bounds).squared_distance(point);
        let cost = |item: u32| squared_distance(point, &self.triangles[item as usize].map(&place));
        self.tree.cheapest(f64::INFINITY, floor, cost).map_or(f64::MAX, |(squared, _)| squared.sqrt())
    }
}

fn squared_distance(point: DVec3, triangle: &Triangle) -> f64 {
    let ([a, b, c], normal) = (*triangle, area(triangle));
    let mut nearest = f64::INFINITY;
    for (from, to) in [(a, b), (b, c), (c, a)] {
        let is_beyond = (to - from).cross(point - from).dot(normal) <= 0.0;
        if is_beyond {
            nearest = nearest.min(squared_distance_to_segment(point, from, to));
        }
    }
    let height = (point - a).dot(normal);
    if nearest.is_finite() { nearest } else { height * height / normal.length_squared() }
}
