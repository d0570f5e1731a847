//! The primitives' triangles, as the strips and fans that every renderer draws.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3, Vec2, Vec3};

use crate::{Detail, MeshFile, Primitive};

/// One primitive's surface in object space.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    vertices: Vec<Vertex>,
    strips: Vec<Strip>,
    /// Whether the backs of its triangles can be seen.
    is_open: bool,
}

/// A point on a surface.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// Where it is.
    pub position: Vec3,
    /// The outward unit normal.
    pub normal: Vec3,
}

/// A run of triangles. The first one is anticlockwise when seen from outside.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Strip {
    /// How the indices make triangles.
    pub kind: StripKind,
    /// Three or more indices into [`Mesh::vertices`].
    pub indices: Vec<u32>,
}

/// How each further vertex of a [`Strip`] makes a triangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StripKind {
    /// With the two vertices before it.
    Band,
    /// With the vertex before it and the first one.
    Fan,
}

impl Mesh {
    /// Cuts a primitive into triangles. A torus is one band for each segment of its tube. A
    /// sphere is two fans and then the bands between them. A file's mesh is the same at any detail.
    pub fn new(primitive: &Primitive, detail: Detail) -> Self {
        let (around, across) = (detail.around(), detail.across());
        let share = |step: u32, steps: u32| f64::from(step) / f64::from(steps);
        let arc = |centre: DVec2, radius: f32, radians: f64| {
            let normal = direction(radians);
            Outline { point: centre + normal * f64::from(radius), normal }
        };
        let at = |radius: f32, height: f32, normal: DVec2| Outline {
            point: Vec2::new(radius, height).as_dvec2(),
            normal,
        };
        let mut mesh = Self::default();
        match *primitive {
            Primitive::Torus { ring, tube } => {
                let outline =
                    (0..across).map(|step| arc(DVec2::X * f64::from(ring), tube, TAU * share(step, across)));
                let circles = mesh.add_circles(outline, around);
                mesh.add_bands(&[&circles[..], &circles[..1]].concat());
            }
            Primitive::Sphere { radius } => {
                let outline =
                    (1..across).map(|step| arc(DVec2::ZERO, radius, PI * (share(step, across) - 0.5)));
                mesh.add_rounded(outline, radius, around);
            }
            Primitive::Capsule { radius, height } => {
                let steps = across.div_ceil(2);
                let centre = DVec2::Y * f64::from(height / 2.0);
                let lower =
                    (0..steps).rev().map(|step| arc(-centre, radius, -FRAC_PI_2 * share(step, steps)));
                let upper = (0..steps).map(|step| arc(centre, radius, FRAC_PI_2 * share(step, steps)));
                mesh.add_rounded(lower.chain(upper), radius + height / 2.0, around);
            }
            Primitive::Cylinder { radius, height } => {
                let ends = [-height / 2.0, height / 2.0];
                mesh.add_disc(at(radius, ends[1], DVec2::Y), around);
                mesh.add_disc(at(radius, ends[0], DVec2::NEG_Y), around);
                let side = mesh.add_circles(ends.map(|end| at(radius, end, DVec2::X)), around);
                mesh.add_bands(&side);
            }
            Primitive::Cone { radius, height } => {
                // The tip has no one normal, so only a small cap is shaded towards it.
                const CAP: f32 = 0.06;
                let slope = Vec2::new(height, radius).as_dvec2().normalize_or(DVec2::X);
                let outline =
                    [at(radius, -height / 2.0, slope), at(radius * CAP, height * (0.5 - CAP), slope)];
                let side = mesh.add_circles(outline, around);
                mesh.add_cap(side[1], height / 2.0, Vec3::Y);
                mesh.add_disc(at(radius, -height / 2.0, DVec2::NEG_Y), around);
                mesh.add_bands(&side);
            }
            Primitive::Cube { width, height, depth } => mesh.add_box(Vec3::new(width, height, depth) / 2.0),
            Primitive::Mesh { file: MeshFile { ref model, .. }, radius } => {
                let vertex =
                    |(position, normal): (Vec3, Vec3)| Vertex { position: position * radius, normal };
                let band = |indices: &Vec<u32>| Strip { kind: StripKind::Band, indices: indices.clone() };
                mesh.vertices.extend(model.vertices().map(vertex));
                mesh.strips.extend(model.strips().iter().map(band));
                mesh.is_open = !model.is_closed();
            }
        }
        mesh
    }

    /// The distinct vertices.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The strips and fans, fans first.
    pub fn strips(&self) -> &[Strip] {
        &self.strips
    }

    /// Every triangle, anticlockwise when seen from outside, in the strips' order.
    ///
    /// An open surface can be seen from both sides, so each of its triangles comes again in the
    /// other winding. Drawing these with back faces culled thus matches drawing the strips without.
    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> + '_ {
        let fronts = self.strips.iter().flat_map(|Strip { kind, indices }| {
            (2..indices.len()).map(move |last| match kind {
                StripKind::Fan => [indices[0], indices[last - 1], indices[last]],
                StripKind::Band if last % 2 == 0 => [indices[last - 2], indices[last - 1], indices[last]],
                StripKind::Band => [indices[last - 1], indices[last - 2], indices[last]],
            })
        });
        fronts.flat_map(|[a, b, c]| std::iter::once([a, b, c]).chain(self.is_open.then_some([b, a, c])))
    }

    /// Turns each point of an outline round the y axis.
    fn add_circles(&mut self, outline: impl IntoIterator<Item = Outline>, segments: u32) -> Vec<Circle> {
        let turns: Vec<DVec2> =
            (0..segments).map(|step| direction(TAU * f64::from(step) / f64::from(segments))).collect();
        let add = |Outline { point, normal }| {
            let first = self.vertices.len() as u32;
            self.vertices.extend(turns.iter().map(|turn| {
                let turned = |flat: DVec2| DVec3::new(flat.x * turn.x, flat.y, -flat.x * turn.y).as_vec3();
                Vertex { position: turned(point), normal: turned(normal) }
            }));
            Circle { first, segments }
        };
        outline.into_iter().map(add).collect()
    }

    /// Joins circles that run from the bottom up.
    fn add_bands(&mut self, circles: &[Circle]) {
        for pair in circles.windows(2) {
            let indices = pair[1].closed().zip(pair[0].closed()).flat_map(<[u32; 2]>::from).collect();
            self.strips.push(Strip { kind: StripKind::Band, indices });
        }
    }

    /// A smooth surface between poles at `-pole` and `pole`.
    fn add_rounded(&mut self, outline: impl Iterator<Item = Outline>, pole: f32, segments: u32) {
        let circles = self.add_circles(outline, segments);
        self.add_cap(circles[circles.len() - 1], pole, Vec3::Y);
        self.add_cap(circles[0], -pole, Vec3::NEG_Y);
        self.add_bands(&circles);
    }

    fn add_disc(&mut self, rim: Outline, segments: u32) {
        let circles = self.add_circles([rim], segments);
        self.add_cap(circles[0], rim.point.y as f32, Vec3::Y * rim.normal.y as f32);
    }

    fn add_box(&mut self, corner: Vec3) {
        for (axis, side) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
            let normal = Vec3::AXES[axis] * side;
            let right = Vec3::AXES[(axis + 1) % 3];
            let up = normal.cross(right);
            let first = self.vertices.len() as u32;
            let corners = [-right - up, right - up, up - right, right + up];
            self.vertices
                .extend(corners.map(|across| Vertex { position: (normal + across) * corner, normal }));
            self.strips.push(Strip { kind: StripKind::Band, indices: (first..first + 4).collect() });
        }
    }

    fn add_cap(&mut self, rim: Circle, height: f32, normal: Vec3) {
        let mut indices = vec![self.vertices.len() as u32];
        self.vertices.push(Vertex { position: Vec3::Y * height, normal });
        indices.extend(rim.closed());
        if normal.y < 0.0 {
            indices[1..].reverse();
        }
        self.strips.push(Strip { kind: StripKind::Fan, indices });
    }
}

/// A point of a profile, as distance from the y axis and height, with its normal.
#[derive(Clone, Copy)]
struct Outline {
    point: DVec2,
    normal: DVec2,
}

/// A run of vertices round the y axis, anticlockwise when seen from above.
#[derive(Clone, Copy)]
struct Circle {
    first: u32,
    segments: u32,
}

impl Circle {
    /// The indices all the way round, with the first one again at the end.
    fn closed(self) -> impl Iterator<Item = u32> {
        (0..=self.segments).map(move |step| self.first + step % self.segments)
    }
}

fn direction(radians: f64) -> DVec2 {
    let (sine, cosine) = libm::sincos(radians);
    DVec2::new(cosine, sine)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    const TORUS: Primitive = Primitive::Torus { ring: 2.0, tube: 0.5 };
    const SPHERE: Primitive = Primitive::Sphere { radius: 1.5 };

    #[test]
    fn strips_have_the_lengths_that_cycles_are_divided_by() {
        for (u, v) in [(12, 6), (3, 3), (64, 32), (5, 9)] {
            let lengths = |primitive| -> Vec<u32> {
                let mesh = Mesh::new(primitive, Detail::new(u, v).unwrap());
                mesh.strips().iter().map(|strip| strip.indices.len() as u32).collect()
            };
            assert_eq!(lengths(&TORUS), vec![2 * u + 2; v as usize]);
            assert_eq!(lengths(&SPHERE), [vec![u + 2; 2], vec![2 * u + 2; v as usize - 2]].concat());
        }
    }

    #[test]
    fn surfaces_are_closed_and_face_outward() {
        let (radius, height) = (0.5, 3.0);
        let volumes = [
            (TORUS, 2.0 * PI * PI * 2.0 * 0.25),
            (SPHERE, 4.0 / 3.0 * PI * 1.5_f64.powi(3)),
            (Primitive::Cube { width: 1.0, height, depth: 2.0 }, 6.0),
            (Primitive::Cylinder { radius, height }, PI * 0.75),
            (Primitive::Cone { radius, height }, PI * 0.25),
            (Primitive::Capsule { radius, height }, PI * (0.75 + 1.0 / 6.0)),
        ];
        for (primitive, exact) in volumes {
            let mesh = Mesh::new(&primitive, Detail::new(96, 48).unwrap());
            let mut edges = HashSet::new();
            let mut volume = 0.0;
            for corners in mesh.triangles() {
                let [a, b, c] = corners.map(|index| mesh.vertices()[index as usize]);
                volume += f64::from(a.position.dot(b.position.cross(c.position))) / 6.0;
                let facing = (b.position - a.position).cross(c.position - a.position).normalize();
                let is_tip = |vertex: &Vertex| primitive.name() == "cone" && vertex.position.y == 1.5;
                assert!([a, b, c].iter().all(|vertex| vertex.normal.dot(facing) > 0.99 || is_tip(vertex)));
                assert!(f64::from(a.position.length()) <= primitive.reach() * 1.000_001);
                let places = [a, b, c].map(|vertex| (vertex.position + 0.0).to_array().map(f32::to_bits));
                assert!((0..3).all(|side| edges.insert((places[side], places[(side + 1) % 3]))));
            }
            assert!(edges.iter().all(|&(from, to)| edges.contains(&(to, from))));
            assert!((volume / exact - 1.0).abs() < 0.01, "{primitive:?}: {volume} for {exact}");
        }
    }
}
