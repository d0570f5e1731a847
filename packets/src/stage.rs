//! What the host works out: which ribs can be seen, which loop each needs, and the method's inputs.

use glam::{DMat3, DMat4, DVec3, DVec4, Vec3, Vec4Swizzles};
use lifeform_horn::{Ball, Rib, Scene, View};
use lifeform_methods::Look;
use lifeform_methods::vu::{FrameInputs, RibInputs};

use crate::screen::{CENTRE, NEAREST_Z, Screen};
use crate::source::Loop;

/// The clipping loop keeps vertices this many pixels from the centre. At 2048 they would wrap.
const GUARD_BAND: f64 = 2047.0;
/// The host's test is stricter by this share, to allow for the VU's rounding.
const MARGIN: f64 = 0.005;

pub(crate) struct Stage<'a> {
    scene: &'a Scene,
    look: &'a Look,
    view: View,
    world_to_gs: DMat4,
    /// A rib that is wholly outside any of these cannot be seen.
    visible: [Plane; 5],
    /// A rib that is wholly inside all of these needs no clipping.
    safe: [Plane; 5],
}

impl<'a> Stage<'a> {
    pub(crate) fn new(scene: &'a Scene, look: &'a Look, screen: Screen) -> Self {
        let view = scene.view(screen.size.width(), screen.size.height());
        let world_to_gs = screen.raster_to_gs() * view.world_to_raster;
        let frustum = |reach_x: f64, reach_y: f64, nearest_z: f64| {
            let [x, y, z, w] = [0, 1, 2, 3].map(|row| world_to_gs.row(row));
            let [x, y] = [x, y].map(|row| row - w * f64::from(CENTRE));
            [w * reach_x + x, w * reach_x - x, w * reach_y + y, w * reach_y - y, w * nearest_z - z]
                .map(Plane::new)
        };
        let reach = |side: u32| f64::from(side / 2 + 2);
        let guard = GUARD_BAND * (1.0 - MARGIN);
        let visible = frustum(reach(screen.size.width()), reach(screen.size.height()), NEAREST_Z);
        Self {
            scene,
            look,
            view,
            world_to_gs,
            visible,
            safe: frustum(guard, guard, NEAREST_Z * (1.0 - MARGIN)),
        }
    }

    pub(crate) fn frame_inputs(&self) -> FrameInputs<'a> {
        let (lights, bounds) = (&self.scene.lights, self.scene.form.bounds());
        let [key, fill, rim] = lights.parallel.map(|light| light.colour.as_dvec3());
        // `clipw` keeps what lies in -w…w. For z that must mean "beyond the near plane", also when
        // w is negative, so it is given 2·near - w.
        let (scale, offset) = (GUARD_BAND.recip(), -f64::from(CENTRE) / GUARD_BAND);
        FrameInputs {
            world_to_gs: self.world_to_gs,
            guard_scale: DVec3::new(scale, scale, 2.0 / NEAREST_Z),
            guard_offset: DVec3::new(offset, offset, -1.0),
            light_directions: lights.directions(&self.view),
            light_colours: DMat3::from_cols(key, fill, rim),
            ambient: lights.ambient.as_dvec3(),
            eye: self.view.eye,
            eye_axes: self.view.eye_to_world,
            form_centre: bounds.centre,
            form_radius: bounds.radius,
            parameters: self.look.values(),
        }
    }

    /// The loop that a rib needs, unless it is wholly off screen.
    pub(crate) fn loop_for(&self, rib: &Rib) -> Option<Loop> {
        let mut ball = self.scene.form.rib_bounds(rib);
        ball.radius += self.look.reach() * rib.largest_scale().max(f64::MIN_POSITIVE);
        let is_visible = self.visible.iter().all(|plane| plane.height_of(ball) >= -ball.radius);
        let is_safe = self.safe.iter().all(|plane| plane.height_of(ball) > ball.radius);
        is_visible.then(|| match (rib.is_evenly_scaled(), is_safe) {
            (true, true) => Loop::Short,
            (true, false) => Loop::Clipping,
            (false, _) => Loop::Uneven,
        })
    }
}

pub(crate) fn rib_inputs(rib: &Rib) -> RibInputs {
    RibInputs {
        matrix: rib.matrix.as_daffine3(),
        normals: rib.normal_matrix(),
        surface: Vec3::from(rib.colour).as_dvec3(),
    }
}

/// A plane in world space, with a unit normal that points inside.
struct Plane(DVec4);

impl Plane {
    fn new(equation: DVec4) -> Self {
        Self(equation / equation.xyz().length())
    }

    fn height_of(&self, ball: Ball) -> f64 {
        self.0.dot(ball.centre.extend(1.0))
    }
}
