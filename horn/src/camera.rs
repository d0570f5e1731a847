//! The camera, and the projection it makes for one picture.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};

use crate::extent::{self, SLACK};
use crate::{Ball, Form, Rib};

/// Where a form is seen from. Every length is relative to the form, so one camera suits any form.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// Degrees round the y axis. At 0 the eye is on +z, and at 90 on +x.
    pub yaw: f64,
    /// Degrees above the x-z plane.
    pub pitch: f64,
    /// 1 frames the whole form. More narrows the lens, and does not move the eye.
    pub zoom: f64,
    /// How far the eye has moved towards the form's centre, from 0 to 1. The lens stays as it is.
    pub dolly: f64,
    /// The point that is brought to the middle of the picture: right and down from the middle at
    /// zoom 1, in picture heights.
    pub pan: [f64; 2],
    /// What "the whole form" means.
    pub framing: Framing,
}

/// How the lens is chosen at zoom 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Framing {
    /// The form fills the picture from this direction: best for a still.
    #[default]
    Tight,
    /// The form fits from every direction, so it keeps its size as it turns.
    Steady,
    /// This window fills the picture, whatever the form does: best for a film.
    Held(Window),
}

/// The directions from the eye in which one or more forms lie. See [`Camera::window`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window(Slopes);

impl Window {
    /// The least window that holds both. They must be of forms with the same bounds.
    pub fn union(self, other: Self) -> Self {
        Self(self.0.union(other.0))
    }
}

/// The projection for one picture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// World space to homogeneous raster space. After dividing by w, x and y are pixels from the
    /// top left corner (so the first pixel's centre is at 0.5, 0.5), and z falls from 1 at the near
    /// plane to 0 at infinity.
    pub world_to_raster: DMat4,
    /// Turns directions from eye space (x right, y up, z towards the viewer) to world space.
    pub eye_to_world: DMat3,
    /// Where the eye is, in world space.
    pub eye: glam::DVec3,
}

/// The eye's distance from the centre before any dolly, in bounding radii.
const DISTANCE: f64 = 3.2;
/// The near plane's distance from the eye, in bounding radii.
const NEAR: f64 = 0.02;
/// The share of the picture's width or height that the form fills at zoom 1.
const FILL: f64 = 0.94;

impl Default for Camera {
    /// A three-quarter view.
    fn default() -> Self {
        Self { yaw: 35.0, pitch: 20.0, zoom: 1.0, dolly: 0.0, pan: [0.0; 2], framing: Framing::Tight }
    }
}

impl Camera {
    /// The zooms that are offered. Beyond them single precision shows.
    pub const ZOOMS: std::ops::RangeInclusive<f64> = 0.01..=1000.0;

    /// Where a form lies as this camera sees it, before any zoom, dolly or pan.
    pub fn window(&self, form: &Form) -> Window {
        let has_size = |Window(slopes): &Window| (slopes.high - slopes.low).max_element() > 1e-9;
        self.window_of_any_size(form).filter(has_size).unwrap_or_else(|| Window(Slopes::whole()))
    }

    /// `None` if there are no ribs.
    pub(crate) fn window_of_any_size(&self, form: &Form) -> Option<Window> {
        let bounds = form.bounds();
        let (_, world_to_unit) = self.axes(bounds);
        let in_units = |Ball { centre, radius }| Ball {
            centre: world_to_unit.transform_point3(centre),
            radius: radius / bounds.radius,
        };
        let slopes = |rib: &Rib| Slopes::of(in_units(form.rib_bounds(rib)));
        // One rib from each run comes close to the answer, and so rules most runs out.
        let mut seen = extent::runs(form).map(|(ribs, _)| slopes(&ribs[0])).reduce(Slopes::union)?;
        for (ribs, extent) in extent::runs(form) {
            if !seen.surely_holds(in_units(extent.ball())) {
                seen = ribs.iter().map(slopes).fold(seen, Slopes::union);
            }
        }
        Some(Window(seen))
    }

    /// Eye space to world space, and world space to eye axes in bounding radii.
    fn axes(&self, bounds: Ball) -> (DMat3, DMat4) {
        let eye_to_world =
            DMat3::from_rotation_y(self.yaw.to_radians()) * DMat3::from_rotation_x(-self.pitch.to_radians());
        // Working in bounding radii keeps w near 1, however large or small the form is.
        let world_to_unit = DMat4::from_mat3(eye_to_world.transpose() * bounds.radius.recip())
            * DMat4::from_translation(-bounds.centre);
        (eye_to_world, world_to_unit)
    }

    pub(crate) fn view(&self, form: &Form, picture: DVec2) -> View {
        let bounds = form.bounds();
        let (eye_to_world, world_to_unit) = self.axes(bounds);
        let framed = match self.framing {
            Framing::Steady => Slopes::whole(),
            Framing::Tight => self.window(form).0,
            Framing::Held(window) => window.0,
        };
        let fitted = FILL * (picture / (framed.high - framed.low)).min_element();
        let middle = (framed.low + framed.high) / 2.0 + DVec2::from(self.pan) * picture.y / fitted;
        let focal = fitted * self.zoom;
        let axis = picture / 2.0 - middle * focal;

        let depth = DVec4::new(0.0, 0.0, -1.0, DISTANCE * (1.0 - self.dolly));
        let rows = [
            DVec4::X * focal + depth * axis.x,
            DVec4::NEG_Y * focal + depth * axis.y,
            DVec4::W * NEAR,
            depth,
        ];
        let unit_to_raster = DMat4::from_cols(rows[0], rows[1], rows[2], rows[3]).transpose();
        let eye = bounds.centre + eye_to_world.z_axis * depth.w * bounds.radius;
        View { world_to_raster: unit_to_raster * world_to_unit, eye_to_world, eye }
    }
}

/// A rectangle of directions from the undollied eye: distance right and down, over depth.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Slopes {
    low: DVec2,
    high: DVec2,
}

impl Slopes {
    fn whole() -> Self {
        Self::of(Ball { centre: DVec3::ZERO, radius: 1.0 })
    }

    /// The tangents to a ball that is given in eye axes and bounding radii.
    fn of(ball: Ball) -> Self {
        let across = DVec2::new(ball.centre.x, -ball.centre.y);
        let depth = DISTANCE - ball.centre.z;
        let clearance = depth * depth - ball.radius * ball.radius;
        let spread = (across * across + clearance).map(f64::sqrt) * ball.radius;
        Self { low: (across * depth - spread) / clearance, high: (across * depth + spread) / clearance }
    }

    fn surely_holds(self, ball: Ball) -> bool {
        // The tangents to a ball lose their digits as it nears the eye.
        let is_ahead = ball.centre.z + ball.radius < DISTANCE - 1.0;
        let Self { low, high } = Self::of(ball);
        is_ahead && (low - SLACK).cmpgt(self.low).all() && (high + SLACK).cmplt(self.high).all()
    }

    fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Detail, GrowOptions, Mesh, grow};

    const PICTURE: DVec2 = DVec2::new(640.0, 448.0);

    fn form() -> Form {
        let text = "a := horn ribs (30) sphere (1) twist (300, 3) stack (20) bend (70) grow (0.4);";
        grow(&lifeform_formbuild::parse("a", text).unwrap(), &GrowOptions::default()).unwrap()
    }

    fn extent(camera: Camera) -> (DVec2, DVec2) {
        let form = form();
        let view = camera.view(&form, PICTURE);
        let mesh = Mesh::new(&form.primitives()[0], Detail::new(32, 16).unwrap());
        let mut extent = (DVec2::MAX, DVec2::MIN);
        for rib in form.ribs() {
            for vertex in mesh.vertices() {
                let world = rib.matrix.transform_point3(vertex.position).as_dvec3();
                let pixel = view.world_to_raster.project_point3(world).truncate();
                extent = (extent.0.min(pixel), extent.1.max(pixel));
            }
        }
        extent
    }

    #[test]
    fn zoom_one_frames_the_whole_form_from_any_side() {
        for (yaw, pitch) in [(35.0, 20.0), (215.0, 20.0), (0.0, 90.0), (100.0, -60.0)] {
            for framing in [Framing::Tight, Framing::Steady] {
                let (low, high) = extent(Camera { yaw, pitch, framing, ..Camera::default() });
                assert!(low.min_element() > 0.0 && high.cmplt(PICTURE).all());
                let filled = ((high - low) / PICTURE).max_element();
                assert!(framing == Framing::Steady || filled > 0.92, "{filled}");
            }
        }
    }

    #[test]
    fn zoom_magnifies_about_the_middle_without_moving_the_eye() {
        let (low, high) = extent(Camera::default());
        let (zoomed_low, zoomed_high) = extent(Camera { zoom: 6.0, ..Camera::default() });
        let magnified = |corner: DVec2| (corner - PICTURE / 2.0) * 6.0 + PICTURE / 2.0;
        assert!(zoomed_low.abs_diff_eq(magnified(low), 1e-6));
        assert!(zoomed_high.abs_diff_eq(magnified(high), 1e-6));
    }

    #[test]
    fn from_the_front_x_is_right_and_y_is_up() {
        let form = form();
        let view = Camera { yaw: 0.0, pitch: 0.0, ..Camera::default() }.view(&form, PICTURE);
        let at = |offset: DVec3| view.world_to_raster.project_point3(form.bounds().centre + offset);
        assert!(at(DVec3::X).x > at(DVec3::ZERO).x);
        assert!(at(DVec3::Y).y < at(DVec3::ZERO).y);
        assert!(at(DVec3::Z).z > at(DVec3::ZERO).z);
    }
}
