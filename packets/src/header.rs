//! What the host works out for the microprogram: the frame's constants and each rib's header.
//! Both are in the order of the memory map in `hoisted.vsm`.

use glam::{DMat3, DMat4, DVec4, Mat4, Vec3, Vec4Swizzles};
use lifeform_horn::{Ball, Rib, Scene};
use lifeform_vu::Qword;

use crate::screen::{CENTRE, NEAREST_Z, OPAQUE, Screen};

/// The clipping loop keeps vertices this many pixels from the centre. At 2048 they would wrap.
const GUARD_BAND: f64 = 2047.0;
/// The host's test is stricter by this share, to allow for the VU's rounding.
const MARGIN: f64 = 0.005;
const WHITE: f32 = 255.0;

pub(crate) struct Headers<'scene> {
    scene: &'scene Scene,
    world_to_gs: DMat4,
    light_directions: DMat3,
    /// A rib that is wholly outside any of these cannot be seen.
    visible: [Plane; 5],
    /// A rib that is wholly inside all of these needs no clipping.
    safe: [Plane; 5],
}

impl<'scene> Headers<'scene> {
    pub(crate) fn new(scene: &'scene Scene, screen: Screen) -> Self {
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
        Self {
            scene,
            world_to_gs,
            light_directions: scene.lights.directions(&view),
            visible: frustum(reach(screen.size.width()), reach(screen.size.height()), NEAREST_Z),
            safe: frustum(guard, guard, NEAREST_Z * (1.0 - MARGIN)),
        }
    }

    pub(crate) fn constants(&self) -> [Qword; 7] {
        let lights = &self.scene.lights;
        let [key, fill, rim] = lights.parallel.map(|light| light.colour);
        let [key, fill, rim, ambient] =
            [key, fill, rim, lights.ambient].map(|colour| float_qword(colour * WHITE, 0));
        // `clipw` keeps what lies in -w…w. For z that must mean "beyond the near plane", also when
        // w is negative, so it is given 2·near - w.
        let (scale, offset) = (GUARD_BAND.recip() as f32, (-f64::from(CENTRE) / GUARD_BAND) as f32);
        let guard_scale = float_qword(Vec3::new(scale, scale, (2.0 / NEAREST_Z) as f32), 0);
        let guard_offset = float_qword(Vec3::new(offset, offset, -1.0), 0);
        [
            key,
            fill,
            rim,
            ambient,
            guard_scale,
            guard_offset,
            float_qword(Vec3::new(WHITE, 0.5, 0.0), OPAQUE.into()),
        ]
    }

    pub(crate) fn is_visible(&self, rib: &Rib) -> bool {
        let ball = self.scene.form.rib_bounds(rib);
        self.visible.iter().all(|plane| plane.height_of(ball) >= -ball.radius)
    }

    pub(crate) fn header(&self, rib: &Rib) -> Header {
        let ball = self.scene.form.rib_bounds(rib);
        let needs_clipping = self.safe.iter().any(|plane| plane.height_of(ball) <= ball.radius);
        let matrix = (self.world_to_gs * Mat4::from(rib.matrix).as_dmat4()).as_mat4();
        let [x, y, z, w] = matrix.to_cols_array_2d().map(|column| column.map(f32::to_bits));
        let normals = rib.normal_matrix();
        // Times an object-space normal, this gives N·L for the three lights.
        let [by_x, by_y, by_z] = columns(self.light_directions.transpose() * normals);
        let surface = float_qword(rib.colour.into(), needs_clipping.into());
        let [normal_x, normal_y, normal_z] = columns(normals);
        Header {
            qwords: [x, y, z, w, by_x, by_y, by_z, surface, normal_x, normal_y, normal_z],
            is_even: rib.is_evenly_scaled(),
        }
    }
}

pub(crate) struct Header {
    qwords: [Qword; 11],
    pub(crate) is_even: bool,
}

impl Header {
    /// An evenly scaled rib does without the last three, its normal matrix.
    pub(crate) fn qwords(&self) -> &[Qword] {
        &self.qwords[..self.qwords.len() - if self.is_even { 3 } else { 0 }]
    }
}

fn columns(matrix: DMat3) -> [Qword; 3] {
    [matrix.x_axis, matrix.y_axis, matrix.z_axis].map(|axis| float_qword(axis.as_vec3(), 0))
}

/// Three floats and an integer.
pub(crate) fn float_qword(xyz: Vec3, w: u32) -> Qword {
    [xyz.x.to_bits(), xyz.y.to_bits(), xyz.z.to_bits(), w]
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
