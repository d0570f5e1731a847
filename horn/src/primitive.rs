//! The solids that ribs are made of.

/// A solid centred on the origin, with y as its axis.
#[derive(Clone, Copy, Debug, PartialEq)]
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
}

impl Primitive {
    /// The word that makes this primitive in a script.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Torus { .. } => "torus",
            Self::Sphere { .. } => "sphere",
        }
    }

    /// The word's arguments, in the order a script gives them.
    pub fn size(&self) -> Vec<f32> {
        match *self {
            Self::Torus { ring, tube } => vec![ring, tube],
            Self::Sphere { radius } => vec![radius],
        }
    }

    /// The distance from the origin to the furthest point of the surface.
    pub fn reach(&self) -> f64 {
        match *self {
            Self::Torus { ring, tube } => f64::from(ring) + f64::from(tube),
            Self::Sphere { radius } => f64::from(radius),
        }
    }
}
