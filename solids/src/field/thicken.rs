//! Turns a rib into shapes that are nowhere thinner than the wall.
//!
//! Only the thin directions grow, so a leaf gets thicker and no longer, and a stout rib is untouched.

use glam::{DMat3, DVec2, DVec3, Vec3, Vec3Swizzles};
use lifeform_horn::Primitive;

use super::kind::{Kind, MeshKind};
use super::layout::LEAST_WALL;
use super::models::{Model, Models};
use super::shape::{Shape, is_even};
use crate::space::Axes;

/// Half of this is the least radius that keeps every matrix invertible.
pub(super) const HAIR: f64 = 2e-3;

/// A rib on the grid.
pub(super) struct Placing {
    pub(super) matrix: DMat3,
    pub(super) centre: DVec3,
    pub(super) wall: f64,
    pub(super) rib: u32,
}

pub(super) struct Thickened {
    pub(super) body: Shape,
    /// A rod inside a slender cone, which keeps its tip from tapering away.
    pub(super) spine: Option<Shape>,
    /// How thick the rib was.
    pub(super) thickness: f64,
    /// Whether it has no volume, and was given none.
    pub(super) is_lost: bool,
}

impl Placing {
    pub(super) fn thicken(&self, primitive: &Primitive, models: &Models) -> Option<Thickened> {
        let even = |radius: f32| self.axes(Vec3::splat(radius));
        let round = |radius: f32, height: f32| self.axes(Vec3::new(radius, height / 2.0, radius));
        let (body, axes) = match *primitive {
            Primitive::Sphere { radius } => with(even(radius), |axes| self.sphere(axes)),
            Primitive::Torus { ring, tube } => with(even(tube), |axes| self.torus(ring.into(), axes)),
            Primitive::Capsule { radius, height } => with(even(radius), |axes| {
                let frame = axes.at_least(self.least_radius());
                let end = frame.inverse() * (self.matrix.y_axis * f64::from(height) / 2.0);
                self.shape(Kind::Rod { end }, frame)
            }),
            Primitive::Cube { width, height, depth } => {
                with(self.axes(Vec3::new(width, height, depth) / 2.0), |axes| {
                    self.edged(axes, false, |corner| Kind::Cube { corner })
                })
            }
            Primitive::Cylinder { radius, height } => with(round(radius, height), |axes| {
                self.edged(axes, true, |sizes| Kind::Cylinder { radius: sizes.x, top: sizes.y })
            }),
            Primitive::Cone { radius, height } => with(round(radius, height), |axes| {
                self.edged(axes, true, |sizes| Kind::Cone { radius: sizes.x, top: sizes.y })
            }),
            Primitive::Mesh { ref file, radius } => {
                return Some(self.mesh(models.find(file)?, &even(radius)));
            }
            _ => return None,
        };
        let spine = if matches!(primitive, Primitive::Cone { .. }) { self.spine(&axes) } else { None };
        let thickness = 2.0 * axes.radii.z;
        Some(Thickened { body, spine, thickness, is_lost: thickness.max(self.wall) < HAIR })
    }

    fn least_radius(&self) -> f64 {
        self.wall.max(HAIR) / 2.0
    }

    fn axes(&self, sizes: Vec3) -> Axes {
        Axes::of(self.matrix * DMat3::from_diagonal(sizes.as_dvec3()))
    }

    fn shape(&self, kind: Kind, frame: DMat3) -> Shape {
        Shape::new(kind, frame, self.centre, self.rib)
    }

    fn sphere(&self, axes: &Axes) -> Shape {
        let least = self.least_radius();
        if axes.radii.z >= least || axes.radii.x <= least {
            return self.shape(Kind::Rod { end: DVec3::ZERO }, axes.at_least(least));
        }
        self.shape(Kind::Lozenge { radii: ellipse(axes.radii.xy() / least - 1.0) }, axes.directions * least)
    }

    /// In the space where the tube is round, the ring is an ellipse.
    fn torus(&self, ring: f64, tube: &Axes) -> Shape {
        let frame = tube.at_least(self.least_radius());
        let circle = DMat3::from_cols(self.matrix.x_axis, self.matrix.z_axis, DVec3::ZERO) * ring;
        let core = Axes::of(frame.inverse() * circle);
        self.shape(Kind::Ring { radii: ellipse(core.radii.xy()) }, frame * core.directions)
    }

    /// As much of the stretch as can be goes into the kind's own sizes, where distances are exact.
    fn edged(&self, axes: &Axes, is_round: bool, kind: impl Fn(DVec3) -> Kind) -> Shape {
        let whole = axes.at_least(self.least_radius());
        let mut sizes = DVec3::from([0, 1, 2].map(|axis| whole.col(axis).length()));
        if is_round {
            sizes.z = sizes.x;
        }
        self.shape(kind(sizes), whole * DMat3::from_diagonal(sizes.recip()))
    }

    fn spine(&self, cone: &Axes) -> Option<Shape> {
        let radius = self.wall / 2.0;
        let up = cone.at_least(self.least_radius()).y_axis;
        let is_needed = cone.radii.z < radius.max(up.length() * 0.99);
        let end = up * (1.0 - radius / up.length()).max(0.0);
        (radius > HAIR && is_needed)
            .then(|| Shape::rod(self.centre - end, self.centre + end, radius, self.rib))
    }

    fn mesh(&self, model: &Model, axes: &Axes) -> Thickened {
        let thickness = model.thickness * axes.radii.z;
        let wall = if model.is_closed { self.wall } else { self.wall.max(LEAST_WALL) };
        // Even a stout mesh swells by a hair, so that pieces which share a face have no gap there.
        let swell = (wall - thickness).max(HAIR) / 2.0;
        let whole = axes.at_least(HAIR);
        let (frame, stretch, swell) = if is_even(axes.radii.x, axes.radii.z) {
            (whole, None, swell / axes.radii.z.max(HAIR))
        } else {
            (DMat3::IDENTITY, Some((whole, whole.inverse())), swell)
        };
        let mesh = MeshKind { surface: model.surface.clone(), is_closed: model.is_closed, stretch, swell };
        let body = self.shape(Kind::Mesh(Box::new(mesh)), frame);
        Thickened { body, spine: None, thickness, is_lost: thickness.max(wall) < HAIR }
    }
}

fn with(axes: Axes, make: impl FnOnce(&Axes) -> Shape) -> (Shape, Axes) {
    (make(&axes), axes)
}

/// Radii that are above zero, and equal if they nearly are.
fn ellipse(radii: DVec2) -> DVec2 {
    let radii = radii.max(DVec2::splat(1e-4));
    if is_even(radii.x, radii.y) { DVec2::splat(radii.x) } else { radii }
}
