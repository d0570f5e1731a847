//! Where each sample of a picture looks from. Lengths are in *unit space*, where the form's bounding
//! ball lies at the origin with a radius of 1.

use std::f64::consts::TAU;

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, UVec2};
use lifeform_horn::{Ball, Scene, View};
use lifeform_picture::Size;

use super::PaintOptions;
use crate::ribs::{Sight, unit_to_world};

/// The lens's radius at an aperture of 1.
const WIDEST_LENS: f64 = 0.25;
/// How far a sample strays from its pixel's centre.
const FILTER_RADIUS: f64 = 0.85;
/// Steps that spread points evenly over a square: the inverse powers of the plastic number.
const EVEN_STEPS: DVec2 = DVec2::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2);
pub(super) const GOLDEN_STEP: f64 = 0.618_033_988_749_895;

#[derive(Clone, Copy)]
pub(super) struct Lens {
    pub(super) view: View,
    pub(super) size: Size,
    /// Its w is the distance along the line of sight.
    to_raster: DMat4,
    radius: f64,
    in_focus: f64,
}

/// A rectangle of the picture.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Tile {
    pub(super) corner: UVec2,
    pub(super) size: UVec2,
}

pub(super) fn extent(size: Size) -> UVec2 {
    UVec2::new(size.width(), size.height())
}

impl Lens {
    pub(super) fn new(scene: &Scene, options: &PaintOptions) -> Self {
        let view = scene.view(options.size.width(), options.size.height());
        let to_raster = view.world_to_raster * unit_to_world(&scene.form);
        let in_focus = (to_raster.w_axis.w + options.setting("focus", -1.0..=1.0)).max(0.05);
        Self { view, size: options.size, to_raster, radius: options.aperture() * WIDEST_LENS, in_focus }
    }

    /// The same view in a picture of another size.
    pub(super) fn resized(self, size: Size) -> Self {
        let scale = DMat4::from_scale((extent(size).as_dvec2() / extent(self.size).as_dvec2()).extend(1.0));
        Self { size, to_raster: scale * self.to_raster, ..self }
    }

    /// Unit space to raster space, moved within the pixel and across the lens.
    pub(super) fn sample(&self, index: u32) -> DMat4 {
        let tent = |even: f64| (1.0 - (1.0 - (2.0 * even - 1.0).abs()).sqrt()).copysign(even - 0.5);
        let jitter = (EVEN_STEPS * f64::from(index) + 0.5).fract().map(tent) * FILTER_RADIUS;
        let area = f64::from(index.reverse_bits()) / 2_f64.powi(32);
        let on_lens = DVec2::from_angle(TAU * GOLDEN_STEP * f64::from(index)) * area.sqrt() * self.radius;
        // Moving the eye sideways, and shearing back, leaves the plane of focus where it was.
        let moved = on_lens * self.focal_length();
        let shear = DMat4::from_translation((jitter + moved / self.in_focus).extend(0.0));
        let mut matrix = shear * self.to_raster;
        matrix.w_axis -= moved.extend(0.0).extend(0.0);
        matrix
    }

    /// In pixels.
    fn focal_length(&self) -> f64 {
        self.to_raster.row(0).truncate().dot(self.view.eye_to_world.x_axis)
    }

    /// How far the form's centre is along the line of sight.
    pub(super) fn distance(&self) -> f64 {
        self.to_raster.w_axis.w
    }

    /// What any sample can see in the tile.
    pub(super) fn sight(&self, tile: Tile) -> Sight {
        let corners = [tile.corner, tile.corner + tile.size].map(|corner| corner.as_dvec2());
        Sight::new(self.to_raster, self.view.eye_to_world.x_axis, corners)
            .through_lens(self.radius, self.in_focus)
    }

    /// A ball round all that is seen between two distances.
    pub(super) fn slice(&self, near: f64, far: f64) -> Ball {
        let (eye, rays) = rays(self.to_raster);
        let (middle, half) = ((near + far) / 2.0, extent(self.size).as_dvec2() / 2.0);
        let centre = eye + rays * half.extend(1.0) * middle;
        let corners =
            [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE].map(|it| rays * (it * half * 2.0).extend(1.0));
        let reaches =
            corners.iter().flat_map(|ray| [near, far].map(|depth| centre.distance(eye + ray * depth)));
        Ball { centre, radius: reaches.fold(0.0, f64::max) }
    }
}

/// A projection's eye, and the matrix that turns a pixel into the direction through it.
pub(super) fn rays(to_raster: DMat4) -> (DVec3, DMat3) {
    let without_z = |axis: DVec4| DVec3::new(axis.x, axis.y, axis.w);
    let DMat4 { x_axis, y_axis, z_axis, w_axis } = to_raster;
    let rays = DMat3::from_cols(without_z(x_axis), without_z(y_axis), without_z(z_axis)).inverse();
    (-(rays * without_z(w_axis)), rays)
}

impl Tile {
    pub(super) fn whole(size: Size) -> Self {
        Self { corner: UVec2::ZERO, size: extent(size) }
    }

    /// Rows of equal tiles that cover a picture. Those at the right and the bottom may overhang.
    pub(super) fn rows(picture: Size, largest: UVec2) -> Vec<Vec<Self>> {
        let divided = |whole: UVec2, by: UVec2| (whole + by - 1) / by;
        let size = divided(extent(picture), divided(extent(picture), largest));
        let counts = divided(extent(picture), size);
        let row = |y| (0..counts.x).map(|x| Self { corner: UVec2::new(x, y) * size, size }).collect();
        (0..counts.y).map(row).collect()
    }

    /// The part of the picture that the viewport spans. Where the adapter allows, that is all of it,
    /// so that every tile cuts and rounds a triangle alike.
    pub(super) fn viewport(self, picture: Size, longest_side: u32) -> Self {
        let size = extent(picture).min(UVec2::splat(longest_side));
        Self { corner: self.corner.min(extent(picture) - size), size }
    }
}
