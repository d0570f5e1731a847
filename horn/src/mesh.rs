//! The primitives' triangles, as the strips and fans that every renderer draws.

use std::f64::consts::{PI, TAU};
use std::fmt;
use std::str::FromStr;

use glam::{DVec2, DVec3, Vec3};

use crate::Primitive;

/// How finely primitives are cut into triangles. It is written `UxV`, as in `12x6`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Detail {
    around: u32,
    across: u32,
}

/// A [`Detail`] that is misspelt or out of range.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("detail is two whole numbers from {} to {}, as in 12x6", Detail::LEAST, Detail::MOST)]
#[non_exhaustive]
pub struct DetailError;

/// One primitive's surface in object space.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    vertices: Vec<Vertex>,
    strips: Vec<Strip>,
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

impl Detail {
    /// The fewest segments in either direction.
    pub const LEAST: u32 = 3;
    /// The most segments in either direction.
    pub const MOST: u32 = 512;

    /// `around` counts segments round the y axis. `across` counts them round a torus's tube, or
    /// from pole to pole.
    pub fn new(around: u32, across: u32) -> Result<Self, DetailError> {
        let range = Self::LEAST..=Self::MOST;
        if range.contains(&around) && range.contains(&across) {
            Ok(Self { around, across })
        } else {
            Err(DetailError)
        }
    }

    /// Segments round the y axis.
    pub fn around(self) -> u32 {
        self.around
    }

    /// Segments round a torus's tube, or from pole to pole.
    pub fn across(self) -> u32 {
        self.across
    }
}

impl Default for Detail {
    fn default() -> Self {
        Self { around: 12, across: 6 }
    }
}

impl FromStr for Detail {
    type Err = DetailError;

    fn from_str(text: &str) -> Result<Self, DetailError> {
        let (around, across) = text.split_once(['x', 'X', '×']).ok_or(DetailError)?;
        let count = |text: &str| text.trim().parse::<u32>().map_err(|_| DetailError);
        Self::new(count(around)?, count(across)?)
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{}", self.around, self.across)
    }
}

impl Mesh {
    /// Cuts a primitive into triangles. A torus is one band for each segment of its tube. A
    /// sphere is two fans and then the bands between them.
    pub fn new(primitive: &Primitive, detail: Detail) -> Self {
        let Detail { around, across } = detail;
        let mut mesh = Self::default();
        match *primitive {
            Primitive::Torus { ring, tube } => {
                let circles: Vec<Circle> = (0..across)
                    .map(|step| {
                        let normal = direction(TAU * f64::from(step) / f64::from(across));
                        mesh.add_circle(DVec2::X * f64::from(ring) + normal * f64::from(tube), normal, around)
                    })
                    .collect();
                for (step, &lower) in circles.iter().enumerate() {
                    mesh.add_band(lower, circles[(step + 1) % circles.len()]);
                }
            }
            Primitive::Sphere { radius } => {
                let circles: Vec<Circle> = (1..across)
                    .map(|step| {
                        let normal = direction(PI * (f64::from(step) / f64::from(across) - 0.5));
                        mesh.add_circle(normal * f64::from(radius), normal, around)
                    })
                    .collect();
                mesh.add_cap(circles[circles.len() - 1], radius, Vec3::Y);
                mesh.add_cap(circles[0], -radius, Vec3::NEG_Y);
                for pair in circles.windows(2) {
                    mesh.add_band(pair[0], pair[1]);
                }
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
    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> + '_ {
        self.strips.iter().flat_map(|Strip { kind, indices }| {
            (2..indices.len()).map(move |last| match kind {
                StripKind::Fan => [indices[0], indices[last - 1], indices[last]],
                StripKind::Band if last % 2 == 0 => [indices[last - 2], indices[last - 1], indices[last]],
                StripKind::Band => [indices[last - 1], indices[last - 2], indices[last]],
            })
        })
    }

    /// Turns one point of an outline, given as (distance from the axis, height), round the y axis.
    fn add_circle(&mut self, point: DVec2, normal: DVec2, segments: u32) -> Circle {
        let circle = Circle { first: self.vertices.len() as u32, segments };
        for step in 0..segments {
            let turn = direction(TAU * f64::from(step) / f64::from(segments));
            let turned = |flat: DVec2| DVec3::new(flat.x * turn.x, flat.y, -flat.x * turn.y).as_vec3();
            self.vertices.push(Vertex { position: turned(point), normal: turned(normal) });
        }
        circle
    }

    fn add_band(&mut self, lower: Circle, upper: Circle) {
        let indices = upper.closed().zip(lower.closed()).flat_map(<[u32; 2]>::from).collect();
        self.strips.push(Strip { kind: StripKind::Band, indices });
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
        let volumes = [(TORUS, 2.0 * PI * PI * 2.0 * 0.25), (SPHERE, 4.0 / 3.0 * PI * 1.5_f64.powi(3))];
        for (primitive, exact) in volumes {
            let mesh = Mesh::new(&primitive, Detail::new(96, 48).unwrap());
            let mut edges = HashSet::new();
            let mut volume = 0.0;
            for corners in mesh.triangles() {
                let [a, b, c] = corners.map(|index| mesh.vertices()[index as usize]);
                volume += f64::from(a.position.dot(b.position.cross(c.position))) / 6.0;
                let facing = (b.position - a.position).cross(c.position - a.position).normalize();
                assert!([a, b, c].iter().all(|vertex| vertex.normal.dot(facing) > 0.99));
                assert!((0..3).all(|side| edges.insert((corners[side], corners[(side + 1) % 3]))));
            }
            assert!(edges.iter().all(|&(from, to)| edges.contains(&(to, from))));
            assert!((volume / exact - 1.0).abs() < 0.01, "{primitive:?}: {volume} for {exact}");
        }
    }

    #[test]
    fn detail_is_read_and_bounded() {
        assert_eq!("24X12".parse(), Detail::new(24, 12));
        for bad in ["12", "2x6", "12x513", "12x-6", "x", ""] {
            assert_eq!(bad.parse::<Detail>(), Err(DetailError), "{bad}");
        }
    }
}
