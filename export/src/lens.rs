//! The scene's projection, in the terms that other programs' cameras take.

use glam::{DVec2, DVec3};
use lifeform_horn::{Scene, View};

pub(crate) struct Lens {
    pub(crate) view: View,
    /// The focal length, in pixels.
    pub(crate) focal: f64,
    /// The ray through the middle of the picture, in eye space, with a z of -1.
    pub(crate) middle: DVec3,
}

impl Lens {
    pub(crate) fn of(scene: &Scene, width: u32, height: u32) -> Self {
        let view = scene.view(width, height);
        let pixel = |ray: DVec3| {
            let raster = view.world_to_raster * (view.eye_to_world * ray).extend(0.0);
            DVec2::new(raster.x, raster.y) / raster.w
        };
        let axis = pixel(DVec3::NEG_Z);
        let focal = pixel(DVec3::X - DVec3::Z).x - axis.x;
        let shift = (DVec2::new(width.into(), height.into()) / 2.0 - axis) / focal;
        Self { view, focal, middle: DVec3::new(shift.x, -shift.y, -1.0) }
    }
}
