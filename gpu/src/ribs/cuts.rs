//! How finely a primitive is cut at each size.

use std::f64::consts::PI;

use lifeform_horn::{Detail, Mesh, Primitive};

/// The numbers of segments that a rib can have round its widest circle.
const LEVELS: [u32; 14] = [3, 4, 6, 8, 11, 16, 22, 32, 45, 64, 90, 128, 181, 256];
/// For each pixel of radius, at a tolerance of one pixel.
const LARGE_RIB_SEGMENTS: f64 = 0.09;

/// For each level, the detail and about how many triangles it makes.
pub(super) struct Cuts([(Detail, u64); LEVELS.len()]);

pub(super) fn of_each(primitives: &[Primitive], fixed: Option<Detail>) -> Vec<Cuts> {
    primitives.iter().map(|primitive| Cuts::new(primitive, fixed)).collect()
}

impl Cuts {
    /// A narrower circle needs fewer segments for the same error.
    fn new(primitive: &Primitive, fixed: Option<Detail>) -> Self {
        let (round, section, share) = match *primitive {
            Primitive::Torus { ring, tube } => (ring + tube, tube, 1.0),
            Primitive::Sphere { radius } | Primitive::Capsule { radius, .. } => (radius, radius, 0.5),
            Primitive::Cylinder { radius, .. } | Primitive::Cone { radius, .. } => (radius, 0.0, 0.0),
            _ => {
                let triangles = Mesh::new(primitive, Detail::default()).triangles().count() as u64;
                return Self([(Detail::default(), triangles); LEVELS.len()]);
            }
        };
        Self(LEVELS.map(|level| {
            let segments = |radius: f32, share: f64| {
                let count = f64::from(level) * share * (f64::from(radius) / primitive.reach()).sqrt();
                (count.ceil() as u32).clamp(Detail::LEAST, Detail::MOST)
            };
            let suited = Detail::new(segments(round, 1.0).max(4), segments(section, share));
            let detail = fixed.unwrap_or(suited.unwrap_or_default());
            (detail, 2 * u64::from(detail.around() * detail.across()))
        }))
    }

    /// A chord of a circle of radius r, cut in n, lies about r·π²/2n² inside it. Both are in pixels.
    pub(super) fn at(&self, radius: f64, tolerance: f64) -> (Detail, u64) {
        let segments = PI * (radius / (2.0 * tolerance)).sqrt();
        // Where large ribs meet at a shallow angle, a small error still saws the line between them.
        let segments = segments.max(radius * LARGE_RIB_SEGMENTS / tolerance);
        self.0[LEVELS.partition_point(|&level| f64::from(level) < segments).min(LEVELS.len() - 1)]
    }
}
