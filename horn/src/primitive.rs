//! The solids that ribs are made of.

use std::sync::Arc;

use glam::{DVec3, Vec2, Vec3, Vec3Swizzles as _};
use lifeform_meshes::Model;

/// A solid centred on the origin, with y as its axis.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Primitive {
    /// A ring lying in the x-z plane.
    Torus {
        /// The distance from the origin to the middle of the tube.
        ring: f32,
        /// The radius of the tube.
        tube: f32,
    },
    /// A ball.
    Sphere {
        /// Its radius.
        radius: f32,
    },
    /// A box.
    Cube {
        /// Its side along x.
        width: f32,
        /// Its side along y.
        height: f32,
        /// Its side along z.
        depth: f32,
    },
    /// A rod with flat ends.
    Cylinder {
        /// Its radius.
        radius: f32,
        /// The distance between its ends.
        height: f32,
    },
    /// A spike that points along +y.
    Cone {
        /// The radius of its base.
        radius: f32,
        /// The distance from its base to its tip.
        height: f32,
    },
    /// A rod with round ends.
    Capsule {
        /// Its radius.
        radius: f32,
        /// The distance between the centres of its ends.
        height: f32,
    },
    /// The shape in a file.
    Mesh {
        /// Which one.
        file: MeshFile,
        /// The distance to its furthest point.
        radius: f32,
    },
}

/// A mesh that a script has read or embedded. Copies share it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MeshFile {
    pub(crate) name: Arc<str>,
    pub(crate) model: Arc<Model>,
}

impl MeshFile {
    /// Its path, as the script gives it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How far it reaches along each axis, at a radius of 1.
    #[doc(hidden)]
    pub fn half_sizes(&self) -> Vec3 {
        self.model.half_sizes()
    }
}

impl Primitive {
    /// The word that makes this primitive in a script.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Torus { .. } => "torus",
            Self::Sphere { .. } => "sphere",
            Self::Cube { .. } => "cube",
            Self::Cylinder { .. } => "cylinder",
            Self::Cone { .. } => "cone",
            Self::Capsule { .. } => "capsule",
            Self::Mesh { .. } => "mesh",
        }
    }

    /// The word's numbers, in the order a script gives them.
    pub fn size(&self) -> Vec<f32> {
        match *self {
            Self::Torus { ring, tube } => vec![ring, tube],
            Self::Sphere { radius } | Self::Mesh { radius, .. } => vec![radius],
            Self::Cube { width, height, depth } => vec![width, height, depth],
            Self::Cylinder { radius, height }
            | Self::Cone { radius, height }
            | Self::Capsule { radius, height } => vec![radius, height],
        }
    }

    /// The greatest dot product of `direction` with a point of the surface.
    pub(crate) fn support(&self, direction: DVec3) -> f64 {
        let (aside, up, length) = (direction.xz().length(), direction.y, direction.length());
        let half = |size: f32| f64::from(size) / 2.0;
        match *self {
            Self::Torus { ring, tube } => f64::from(ring) * aside + f64::from(tube) * length,
            Self::Sphere { radius } => f64::from(radius) * length,
            Self::Cube { width, height, depth } => {
                direction.abs().dot([width, height, depth].map(half).into())
            }
            Self::Cylinder { radius, height } => f64::from(radius) * aside + half(height) * up.abs(),
            Self::Cone { radius, height } => {
                (f64::from(radius) * aside - half(height) * up).max(half(height) * up)
            }
            Self::Capsule { radius, height } => f64::from(radius) * length + half(height) * up.abs(),
            Self::Mesh { ref file, radius } => {
                let reaches = file.model.vertices().map(|(position, _)| position.as_dvec3().dot(direction));
                f64::from(radius) * reaches.reduce(f64::max).unwrap_or_default()
            }
        }
    }

    /// The distance from the origin to the furthest point of the surface.
    pub fn reach(&self) -> f64 {
        match *self {
            Self::Torus { ring, tube } => f64::from(ring) + f64::from(tube),
            Self::Sphere { radius } | Self::Mesh { radius, .. } => f64::from(radius),
            Self::Cube { width, height, depth } => Vec3::new(width, height, depth).as_dvec3().length() / 2.0,
            Self::Cylinder { radius, height } | Self::Cone { radius, height } => {
                Vec2::new(radius, height / 2.0).as_dvec2().length()
            }
            Self::Capsule { radius, height } => f64::from(radius) + f64::from(height) / 2.0,
        }
    }
}
