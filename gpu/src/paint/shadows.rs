//! Depth maps of the form: cascades for the key light, and a view from each of many parts of the sky.
//!
//! None depends on the tile, and the sky's do not depend on the camera. So occlusion has no seams and
//! no halos.

use std::f64::consts::TAU;

use glam::{DMat3, DMat4, DVec2, DVec3, Mat4};
use lifeform_horn::Ball;

use super::lens::{GOLDEN_STEP, Lens};
use super::shaders::{SHADOW_FORMAT, Shaders, bind};
use crate::GpuError;
use crate::device::Gpu;
use crate::ribs::{Allowance, Batches, GoOn, Kind, Purpose, Ribs};

/// The view is cut into one fewer slices, and the last cascade holds the whole form.
pub(super) const MOST_CASCADES: usize = 5;
/// The directions that one sample looks in. The upper half come first.
pub(super) const SKY_DIRECTIONS: usize = 16;
const MOST_SKY_SETS: usize = 8;
/// A heavy form gets fewer sets, so that all of them keep to this many triangles.
const MOST_SKY_TRIANGLES: u64 = 100_000_000;
/// What one of a crowd's sky maps should keep to, and all of them together.
const CROWD_MAP_TRIANGLES: u64 = 400_000;
const CROWD_SKY_TRIANGLES: u64 = 20_000_000;
/// A crowd may be thinned to one rib in this many texels across, which lookups are lifted by.
const WIDEST_CELL: f64 = 1.5;
/// How far a mesh may stray from the true surface, in texels. Lookups are lifted by more than this.
const TOLERANCE: f64 = 0.35;

/// A square of the light's view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cascade {
    pub(super) centre: DVec2,
    pub(super) radius: f64,
}

/// Where the key light's maps lie.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Fit {
    /// Its last column points at the light.
    pub(super) axes: DMat3,
    pub(super) side: u32,
    /// From the finest to the whole form.
    pub(super) cascades: Vec<Cascade>,
}

pub(super) struct KeyShadow {
    pub(super) fit: Fit,
    pub(super) maps: wgpu::TextureView,
}

pub(super) struct Sky {
    pub(super) side: u32,
    batches: Batches,
    most_sets: usize,
    sets: Vec<SkySet>,
}

#[derive(Clone)]
pub(super) struct SkySet {
    pub(super) axes: [DMat3; SKY_DIRECTIONS],
    pub(super) maps: wgpu::TextureView,
}

const WHOLE: Cascade = Cascade { centre: DVec2::ZERO, radius: 1.0 };

impl Fit {
    /// A cascade's size moves in steps, and its centre in whole texels. So a shadow's edge does not
    /// crawl as the camera moves.
    pub(super) fn new(lens: &Lens, towards_light: DVec3, is_draft: bool) -> Self {
        let axes = axes_facing(towards_light);
        let longest = lens.size.width().max(lens.size.height());
        let side =
            if is_draft { longest.min(512) } else { (longest * 3 / 2).min(4096) }.next_multiple_of(256);
        let (near, far) = ((lens.distance() - 1.0).max(0.05), lens.distance() + 1.0);
        let depth = |slice: usize| near * (far / near).powf(slice as f64 / (MOST_CASCADES - 1) as f64);
        let cascade = |slice: usize| {
            let ball = lens.slice(depth(slice), depth(slice + 1));
            // The margin is where this cascade fades into the next.
            let radius = (((ball.radius * 1.15).log2() * 2.0).ceil() / 2.0).exp2();
            let texel = 2.0 * radius / f64::from(side);
            Cascade { centre: ((axes.transpose() * ball.centre).truncate() / texel).round() * texel, radius }
        };
        let is_useful = |it: &Cascade| !is_draft && it.radius < 0.75 && it.centre.length() < 1.0 + it.radius;
        let mut cascades: Vec<Cascade> = (0..MOST_CASCADES - 1).map(cascade).filter(is_useful).collect();
        cascades.sort_by(|a, b| a.radius.total_cmp(&b.radius));
        cascades.push(WHOLE);
        Self { axes, side, cascades }
    }
}

impl KeyShadow {
    pub(super) fn draw(
        gpu: &Gpu,
        shaders: &Shaders,
        ribs: &mut Ribs,
        fit: Fit,
        allowance: Allowance,
        go_on: GoOn<'_>,
    ) -> Result<Self, GpuError> {
        let widest_cell = allowance.widest_cell.max(WIDEST_CELL);
        let allowance = Allowance { purpose: Purpose::Shadow, best: TOLERANCE, widest_cell, ..allowance };
        let maps = layers(gpu, fit.side, fit.cascades.len());
        for (layer, cascade) in (0..).zip(&fit.cascades) {
            let scale = f64::from(fit.side) / (2.0 * cascade.radius);
            let chosen = ribs.choose(|Ball { centre, radius }| {
                let seen = fit.axes.transpose() * centre;
                let is_inside =
                    (seen.truncate() - cascade.centre).abs().max_element() < cascade.radius + radius;
                is_inside.then_some((0.0, scale))
            });
            let batches = ribs.batch(gpu, &chosen, ribs.coarseness(&chosen, allowance))?;
            draw_layer(gpu, shaders, &batches, (&maps, layer), projection(fit.axes, *cascade), go_on)?;
        }
        Ok(Self { fit, maps })
    }
}

impl Sky {
    /// Finer maps would show no more in this picture.
    pub(super) fn side_for(lens: &Lens) -> u32 {
        lens.size.width().max(lens.size.height()).next_multiple_of(128).clamp(256, 1024)
    }

    pub(super) fn new(gpu: &Gpu, ribs: &mut Ribs, side: u32) -> Result<Self, GpuError> {
        let chosen = ribs.choose(|_| Some((0.0, f64::from(side) / 2.0)));
        let (most_triangles, in_all) = match ribs.is_crowd() {
            true => (CROWD_MAP_TRIANGLES, CROWD_SKY_TRIANGLES),
            false => (u64::MAX, MOST_SKY_TRIANGLES),
        };
        let allowance =
            Allowance { purpose: Purpose::Shadow, best: TOLERANCE, most_triangles, widest_cell: WIDEST_CELL };
        let batches = ribs.batch(gpu, &chosen, ribs.coarseness(&chosen, allowance))?;
        let most_sets = (in_all / (batches.triangles() * SKY_DIRECTIONS as u64).max(1)) as usize;
        Ok(Self { side, batches, most_sets: most_sets.clamp(1, MOST_SKY_SETS), sets: Vec::new() })
    }

    /// The maps for a sample. They are drawn when they are first needed.
    pub(super) fn set(
        &mut self,
        gpu: &Gpu,
        shaders: &Shaders,
        sample: u32,
        go_on: GoOn<'_>,
    ) -> Result<SkySet, GpuError> {
        let wanted = sample as usize % self.most_sets;
        while self.sets.len() <= wanted {
            let (axes, maps) = (sky_axes(self.sets.len()), layers(gpu, self.side, SKY_DIRECTIONS));
            for (layer, axes) in (0..).zip(axes) {
                draw_layer(gpu, shaders, &self.batches, (&maps, layer), projection(axes, WHOLE), go_on)?;
            }
            self.sets.push(SkySet { axes, maps });
        }
        Ok(self.sets[wanted].clone())
    }
}

/// Together the sets make a Fibonacci spiral over the sphere. Each takes one point from every band of
/// latitude, and a later one from each band than from the last, which spreads it evenly too.
fn sky_axes(set: usize) -> [DMat3; SKY_DIRECTIONS] {
    std::array::from_fn(|band| {
        let point = (band * MOST_SKY_SETS + (set + band) % MOST_SKY_SETS) as f64;
        let up = 1.0 - 2.0 * (point + 0.5) / (SKY_DIRECTIONS * MOST_SKY_SETS) as f64;
        let round = DVec2::from_angle(TAU * GOLDEN_STEP * point) * (1.0 - up * up).sqrt();
        axes_facing(DVec3::new(round.x, up, round.y))
    })
}

fn axes_facing(direction: DVec3) -> DMat3 {
    let towards = direction.normalize_or(DVec3::Y);
    let right = DVec3::Y.cross(towards).normalize_or(DVec3::X);
    DMat3::from_cols(right, towards.cross(right), towards)
}

/// Depth runs from 0 at the near side of the form's ball to 1 at its far side.
fn projection(axes: DMat3, Cascade { centre, radius }: Cascade) -> Mat4 {
    let scale = DMat4::from_scale(DVec3::new(radius.recip(), radius.recip(), -0.5));
    (scale * DMat4::from_translation(-centre.extend(1.0)) * DMat4::from_mat3(axes.transpose())).as_mat4()
}

fn layers(gpu: &Gpu, side: u32, count: usize) -> wgpu::TextureView {
    let texture = gpu.attachment([side, side, count as u32], SHADOW_FORMAT);
    let dimension = Some(wgpu::TextureViewDimension::D2Array);
    texture.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() })
}

fn draw_layer(
    gpu: &Gpu,
    shaders: &Shaders,
    batches: &Batches,
    (maps, layer): (&wgpu::TextureView, u32),
    projection: Mat4,
    go_on: GoOn<'_>,
) -> Result<(), GpuError> {
    let view = maps.texture().create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(wgpu::TextureViewDimension::D2),
        base_array_layer: layer,
        array_layer_count: Some(1),
        ..Default::default()
    });
    let matrix = gpu.upload("projection", bytemuck::bytes_of(&projection), wgpu::BufferUsages::UNIFORM)?;
    let set_up = |pass: &mut wgpu::RenderPass<'_>, kind: Kind| {
        bind(gpu, pass, &shaders.shadow[kind as usize], [(3, matrix.as_entire_binding())]);
    };
    batches.draw_in_slices(gpu, &[], (&view, 1.0), set_up, go_on)?;
    go_on()
}
