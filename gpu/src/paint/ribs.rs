//! A form's ribs in unit space, and batches of them, each rib at the detail that its size calls for.

use std::collections::hash_map::{Entry, HashMap};
use std::f64::consts::PI;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, DVec3};
use lifeform_horn::{Ball, Detail, Form, MaterialKind, Mesh, Primitive, Rib};

use super::shapes::{Purpose, Shape};
use crate::GpuError;
use crate::device::Gpu;

/// The numbers of segments that a rib can have round its widest circle.
const LEVELS: [u32; 14] = [3, 4, 6, 8, 11, 16, 22, 32, 45, 64, 90, 128, 181, 256];
/// For each pixel of radius, at a tolerance of one pixel.
const LARGE_RIB_SEGMENTS: f64 = 0.09;
/// Past this many pixels a form would no longer look like itself, whatever the budget.
const COARSEST: f64 = 2.0;

pub(super) const INSTANCE_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
    array_stride: size_of::<Instance>() as u64,
    step_mode: wgpu::VertexStepMode::Instance,
    attributes: &wgpu::vertex_attr_array![2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Uint32x3],
};

pub(super) struct Ribs {
    form: Arc<Form>,
    detail: Option<Detail>,
    balls: Vec<Ball>,
    /// For each primitive and level, the detail and about how many triangles it makes.
    cuts: Vec<[(Detail, u64); LEVELS.len()]>,
    meshes: HashMap<(u32, Detail, Purpose), Shape>,
}

/// A rib that a pass will draw.
#[derive(Clone, Copy)]
pub(super) struct Chosen {
    pub(super) rib: usize,
    /// Its radius in the pass's pixels.
    pub(super) pixels: f64,
    /// Nearer ribs are drawn first, and hide the rest sooner.
    pub(super) distance: f64,
}

pub(super) struct Batches {
    instances: wgpu::Buffer,
    draws: Vec<Draw>,
    pub(super) triangles: u64,
}

struct Draw {
    mesh: Shape,
    is_mirrored: bool,
    instances: Range<u32>,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Instance {
    rows: [[f32; 4]; 3],
    /// Two spare bytes, roughness and vein scale; colour and marbling; vein colour, kind and seed.
    substance: [[u8; 4]; 3],
}

impl Ribs {
    pub(super) fn new(form: &Arc<Form>, detail: Option<Detail>) -> Self {
        let bounds = form.bounds();
        let in_unit_space = |Ball { centre, radius }| Ball {
            centre: (centre - bounds.centre) / bounds.radius,
            radius: radius / bounds.radius,
        };
        let balls = form.ribs().iter().map(|rib| in_unit_space(form.rib_bounds(rib))).collect();
        let cuts = form.primitives().iter().map(|primitive| cuts(primitive, detail)).collect();
        Self { form: Arc::clone(form), detail, balls, cuts, meshes: HashMap::new() }
    }

    pub(super) fn are_of(&self, form: &Arc<Form>, detail: Option<Detail>) -> bool {
        Arc::ptr_eq(&self.form, form) && self.detail == detail
    }

    /// `view` gives a ball's distance and the pixels in a unit of length there, unless it is out of sight.
    pub(super) fn choose(&self, view: impl Fn(Ball) -> Option<(f64, f64)>) -> Vec<Chosen> {
        let chosen = |(rib, &ball): (usize, &Ball)| {
            let (distance, scale) = view(ball).filter(|_| ball.radius > 0.0)?;
            Some(Chosen { rib, pixels: ball.radius * scale, distance })
        };
        self.balls.iter().enumerate().filter_map(chosen).collect()
    }

    /// The least error, in pixels and from `best` up, at which the ribs keep to a number of triangles.
    pub(super) fn tolerance(&self, chosen: &[Chosen], best: f64, most_triangles: u64) -> f64 {
        let triangles = |tolerance| chosen.iter().map(|it| self.cut(it, tolerance).1).sum::<u64>();
        let tolerances = std::iter::successors(Some(best), |it| Some(it * 2.0));
        tolerances
            .take_while(|&it| it < COARSEST)
            .find(|&it| triangles(it) <= most_triangles)
            .unwrap_or(COARSEST)
    }

    pub(super) fn batch(
        &mut self,
        gpu: &Gpu,
        chosen: &[Chosen],
        tolerance: f64,
        purpose: Purpose,
    ) -> Result<Batches, GpuError> {
        let form = Arc::clone(&self.form);
        let keyed = |it: &Chosen| {
            let (rib, (detail, _)) = (&form.ribs()[it.rib], self.cut(it, tolerance));
            let group = (rib.primitive, detail.around() as u16, detail.across() as u16, rib.is_mirrored());
            // Only a rough order is needed, so ribs that coincide keep the order of the script.
            (group, (it.distance * 64.0) as i32, it.rib as u32, detail)
        };
        let mut order: Vec<_> = chosen.iter().map(keyed).collect();
        order.sort_unstable_by_key(|&(group, distance, rib, _)| (group, distance, rib));

        let (mut draws, mut triangles, mut next) = (Vec::new(), 0, 0);
        for group in order.chunk_by(|a, b| a.0 == b.0) {
            let ((primitive, _, _, is_mirrored), _, _, detail) = group[0];
            let mesh = match self.meshes.entry((primitive, detail, purpose)) {
                Entry::Occupied(kept) => kept.get().clone(),
                Entry::Vacant(slot) => slot
                    .insert(Shape::upload(gpu, &form.primitives()[primitive as usize], detail, purpose)?)
                    .clone(),
            };
            triangles += u64::from(mesh.index_count / 3) * group.len() as u64;
            draws.push(Draw { mesh, is_mirrored, instances: next..next + group.len() as u32 });
            next += group.len() as u32;
        }
        let instances: Vec<Instance> =
            order.iter().map(|&(_, _, rib, _)| Instance::new(&form, &form.ribs()[rib as usize])).collect();
        let instances = gpu.upload("ribs", bytemuck::cast_slice(&instances), wgpu::BufferUsages::VERTEX)?;
        Ok(Batches { instances, draws, triangles })
    }

    /// A chord of a circle of radius r, cut in n, lies about r·π²/2n² inside it.
    fn cut(&self, chosen: &Chosen, tolerance: f64) -> (Detail, u64) {
        let segments = PI * (chosen.pixels / (2.0 * tolerance)).sqrt();
        // Where large ribs meet at a shallow angle, a small error still saws the line between them.
        let segments = segments.max(chosen.pixels * LARGE_RIB_SEGMENTS / tolerance);
        let level = LEVELS.partition_point(|&level| f64::from(level) < segments).min(LEVELS.len() - 1);
        self.cuts[self.form.ribs()[chosen.rib].primitive as usize][level]
    }
}

/// A narrower circle needs fewer segments for the same error.
fn cuts(primitive: &Primitive, fixed: Option<Detail>) -> [(Detail, u64); LEVELS.len()] {
    let (round, section, share) = match *primitive {
        Primitive::Torus { ring, tube } => (ring + tube, tube, 1.0),
        Primitive::Sphere { radius } | Primitive::Capsule { radius, .. } => (radius, radius, 0.5),
        Primitive::Cylinder { radius, .. } | Primitive::Cone { radius, .. } => (radius, 0.0, 0.0),
        _ => {
            let triangles = Mesh::new(primitive, Detail::default()).triangles().count() as u64;
            return [(Detail::default(), triangles); LEVELS.len()];
        }
    };
    LEVELS.map(|level| {
        let segments = |radius: f32, share: f64| {
            let count = f64::from(level) * share * (f64::from(radius) / primitive.reach()).sqrt();
            (count.ceil() as u32).clamp(Detail::LEAST, Detail::MOST)
        };
        let detail = Detail::new(segments(round, 1.0).max(4), segments(section, share)).unwrap_or_default();
        let detail = fixed.unwrap_or(detail);
        (detail, 2 * u64::from(detail.around() * detail.across()))
    })
}

impl Batches {
    pub(super) fn draw(&self, pass: &mut wgpu::RenderPass<'_>) {
        pass.set_vertex_buffer(1, self.instances.slice(..));
        for Draw { mesh, is_mirrored, instances } in &self.draws {
            let first = u32::from(*is_mirrored) * mesh.index_count;
            pass.set_vertex_buffer(0, mesh.vertices.slice(..));
            pass.set_index_buffer(mesh.indices.slice(..), wgpu::IndexFormat::Uint32);
            pass.draw_indexed(first..first + mesh.index_count, 0, instances.clone());
        }
    }
}

impl Instance {
    fn new(form: &Form, rib: &Rib) -> Self {
        let (bounds, material) = (form.bounds(), form.material(rib));
        let mut matrix =
            DMat4::from_mat3(rib.matrix.matrix3.as_dmat3() * (form.primitive(rib).reach() / bounds.radius));
        let centre: DVec3 = (rib.matrix.translation.as_dvec3() - bounds.centre) / bounds.radius;
        matrix.w_axis = centre.extend(1.0);
        let [x, y, z, _] = matrix.transpose().as_mat4().to_cols_array_2d();

        let byte = |share: f32| (share * 255.0).round() as u8;
        let colour = |[red, green, blue]: [f32; 3], last: u8| [byte(red), byte(green), byte(blue), last];
        let kinds = [MaterialKind::Bone, MaterialKind::Shell, MaterialKind::Metal, MaterialKind::Glaze];
        let kind = kinds.iter().position(|&kind| kind == material.kind).unwrap_or(kinds.len()) as u8;
        let seed = (rib.seed.wrapping_mul(0x9e37_79b9) >> 27) as u8;
        let octaves = material.vein_scale.log2() / 10.0 + 0.4;
        let substance = [
            [0, 0, byte(material.roughness), byte(octaves)],
            colour(rib.colour, byte(material.marbling)),
            colour(material.vein_colour, kind << 5 | seed),
        ];
        Self { rows: [x, y, z], substance }
    }
}
