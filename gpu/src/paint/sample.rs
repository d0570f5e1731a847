//! The numbers that the passes are given for one sample.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, Mat4, Vec2, Vec3, Vec4};
use lifeform_horn::{Framing, Scene};

use super::PaintOptions;
use super::lens::{Lens, Tile, extent, rays};
use super::shadows::{Fit, MOST_CASCADES, SKY_DIRECTIONS, SkySet};
use crate::uniforms::columns;

/// The shaders' `LifeformSample`, which says what each is.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Sample {
    to_raster: Mat4,
    rays: [Vec4; 3],
    eye: Vec3,
    floor: f32,
    viewport: Vec2,
    tile_corner: Vec2,
    picture: Vec2,
    index: f32,
    count: f32,
    background: Vec3,
    ground: f32,
    key_axes: [Vec4; 3],
    cascades: [Vec4; MOST_CASCADES],
    sky_axes: [[Vec4; 3]; SKY_DIRECTIONS],
    key_side: f32,
    key_width: f32,
    sky_side: f32,
    is_transparent: f32,
    dither: f32,
    padding: f32,
    viewport_corner: Vec2,
}

/// A projection whose pixels are counted from the viewport's corner.
pub(super) fn within(viewport: Tile, to_raster: DMat4) -> DMat4 {
    DMat4::from_translation(-viewport.corner.as_dvec2().extend(0.0)) * to_raster
}

impl Sample {
    /// Once it is added, the sums hold `index + 1` samples.
    pub(super) fn new(
        scene: &Scene,
        options: &PaintOptions,
        lens: &Lens,
        [tile, viewport]: [Tile; 2],
        index: u32,
    ) -> Self {
        let (to_raster, bounds) = (lens.sample(index), scene.form.bounds());
        let (eye, rays) = rays(to_raster);
        let softness = if options.is_draft { 0.0 } else { options.setting("softness", 0.0..=30.0) };
        // Nothing stands on no ground, unless it is a moment in a film.
        let has_ground = !scene.form.ribs().is_empty() || matches!(scene.camera.framing, Framing::Held(_));
        Self {
            to_raster: within(viewport, to_raster).as_mat4(),
            rays: columns(rays),
            eye: eye.as_vec3(),
            floor: ((scene.form.floor() - bounds.centre.y) / bounds.radius) as f32,
            viewport: viewport.size.as_vec2(),
            viewport_corner: viewport.corner.as_vec2(),
            tile_corner: tile.corner.as_vec2(),
            picture: extent(lens.size).as_vec2(),
            index: index as f32,
            count: (index + 1) as f32,
            background: scene.background.map(|level| f32::from(level) / 255.0).into(),
            ground: if has_ground { options.setting("ground", 0.0..=4.0) as f32 } else { 0.0 },
            key_width: softness.to_radians().tan() as f32,
            is_transparent: options.is_transparent.into(),
            dither: options.look.method().shades_pixels().into(),
            ..Self::zeroed()
        }
    }

    /// With no sky, every direction is zero and has no weight.
    pub(super) fn lit(mut self, fit: &Fit, sky: Option<&SkySet>) -> Self {
        (self.key_axes, self.key_side) = (columns(fit.axes), fit.side as f32);
        for (slot, values) in self.cascades.iter_mut().enumerate() {
            let layer = slot.min(fit.cascades.len() - 1);
            let cascade = fit.cascades[layer];
            *values = cascade.centre.extend(cascade.radius).extend(layer as f64).as_vec4();
        }
        self.sky_side = sky.map_or(1, |sky| sky.maps.texture().width()) as f32;
        self.sky_axes = sky.map_or(self.sky_axes, |sky| sky.axes.map(columns));
        self
    }
}
