//! What the shaders are told of each rib, as an instance and as a dot.
//!
//! A dot is one triangle. Its record comes once for each corner, since a software adapter is slow both
//! to start an instance and to read a storage buffer.

use bytemuck::{Pod, Zeroable};
use glam::{DMat4, Mat4};
use lifeform_horn::{Form, Material, MaterialKind, Rib};
use wgpu::{VertexBufferLayout, VertexStepMode, vertex_attr_array};

use super::clusters::centre;
use super::crowd::dot_radius;
use super::pages::Pages;
use crate::GpuError;
use crate::device::Gpu;

/// What a method shades, which decides what it needs to know of a rib.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shading {
    /// Records are in world space.
    Vertices,
    /// Records are in unit space, and have a material.
    Pixels,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Coloured {
    rows: [[f32; 4]; 3],
    colour: [f32; 3],
    /// Brings the matrix to about unit size, and is negative for a mirror.
    normal_scale: f32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct ColouredDot {
    centre_and_radius: [f32; 4],
    colour: [f32; 3],
    scale: f32,
}

/// Two spare bytes, roughness and vein scale; colour and marbling; vein colour, kind and seed.
type Substance = [[u8; 4]; 3];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Substantial {
    rows: [[f32; 4]; 3],
    substance: Substance,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct SubstantialDot {
    centre_and_radius: [f32; 4],
    substance: Substance,
}

impl Shading {
    pub(crate) const fn instance_layout(self) -> VertexBufferLayout<'static> {
        const COLOURED: &[wgpu::VertexAttribute] =
            &vertex_attr_array![2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x3, 6 => Float32];
        const SUBSTANTIAL: &[wgpu::VertexAttribute] =
            &vertex_attr_array![2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Uint32x3];
        match self {
            Self::Vertices => layout::<Coloured>(VertexStepMode::Instance, COLOURED),
            Self::Pixels => layout::<Substantial>(VertexStepMode::Instance, SUBSTANTIAL),
        }
    }

    pub(crate) const fn dot_layout(self) -> VertexBufferLayout<'static> {
        const COLOURED: &[wgpu::VertexAttribute] =
            &vertex_attr_array![0 => Float32x4, 1 => Float32x3, 2 => Float32];
        const SUBSTANTIAL: &[wgpu::VertexAttribute] = &vertex_attr_array![0 => Float32x4, 1 => Uint32x3];
        match self {
            Self::Vertices => layout::<ColouredDot>(VertexStepMode::Vertex, COLOURED),
            Self::Pixels => layout::<SubstantialDot>(VertexStepMode::Vertex, SUBSTANTIAL),
        }
    }

    pub(super) fn upload_instances(
        self,
        gpu: &Gpu,
        form: &Form,
        order: &[u32],
        spare: &mut Vec<wgpu::Buffer>,
    ) -> Result<Pages, GpuError> {
        let (ribs, bounds, substance) = (form.ribs(), form.bounds(), substances(form));
        match self {
            Self::Vertices => Pages::upload(gpu, order, spare, |index| {
                let rib = &ribs[index];
                let scale = (rib.largest_scale().recip() as f32).min(f32::MAX);
                let normal_scale = if rib.is_mirrored() { -scale } else { scale };
                Coloured { rows: rows(rib.matrix.into()), colour: rib.colour, normal_scale }
            }),
            Self::Pixels => Pages::upload(gpu, order, spare, |index| {
                let rib = &ribs[index];
                let size = form.primitive(rib).reach() / bounds.radius;
                let mut matrix = DMat4::from_mat3(rib.matrix.matrix3.as_dmat3() * size);
                matrix.w_axis = centre(bounds, rib).extend(1.0);
                Substantial { rows: rows(matrix.as_mat4()), substance: substance(rib) }
            }),
        }
    }

    pub(super) fn upload_dots(
        self,
        gpu: &Gpu,
        form: &Form,
        order: &[u32],
        dot_sizes: &[f64],
        spare: &mut Vec<wgpu::Buffer>,
    ) -> Result<Pages, GpuError> {
        let (ribs, bounds, substance) = (form.ribs(), form.bounds(), substances(form));
        match self {
            Self::Vertices => Pages::upload(gpu, order, spare, |index| {
                let rib = &ribs[index];
                let ball = rib.matrix.translation.extend(dot_radius(rib, dot_sizes) as f32);
                let scale = (rib.largest_scale() as f32).max(f32::MIN_POSITIVE);
                [ColouredDot { centre_and_radius: ball.into(), colour: rib.colour, scale }; 3]
            }),
            Self::Pixels => Pages::upload(gpu, order, spare, |index| {
                let rib = &ribs[index];
                let ball = centre(bounds, rib).extend(dot_radius(rib, dot_sizes) / bounds.radius);
                [SubstantialDot { centre_and_radius: ball.as_vec4().into(), substance: substance(rib) }; 3]
            }),
        }
    }
}

const fn layout<Record>(
    step_mode: VertexStepMode,
    attributes: &'static [wgpu::VertexAttribute],
) -> VertexBufferLayout<'static> {
    VertexBufferLayout { array_stride: size_of::<Record>() as u64, step_mode, attributes }
}

fn rows(matrix: Mat4) -> [[f32; 4]; 3] {
    let [x, y, z, _] = matrix.transpose().to_cols_array_2d();
    [x, y, z]
}

/// Packs each material once, so that only a colour and a seed are left for each rib.
fn substances(form: &Form) -> impl Fn(&Rib) -> Substance + Sync + use<> {
    const KINDS: [MaterialKind; 4] =
        [MaterialKind::Bone, MaterialKind::Shell, MaterialKind::Metal, MaterialKind::Glaze];
    // Rounds as `f32::round` does, which would be a call into the C library.
    let byte = |share: f32| (f64::from(share * 255.0) + 0.5) as u8;
    let pack = |material: &Material| {
        let kind = KINDS.iter().position(|&kind| kind == material.kind).unwrap_or(KINDS.len()) as u8;
        let [red, green, blue] = material.vein_colour.map(byte);
        let octaves = material.vein_scale.log2() / 10.0 + 0.4;
        [
            [0, 0, byte(material.roughness), byte(octaves)],
            [0, 0, 0, byte(material.marbling)],
            [red, green, blue, kind << 5],
        ]
    };
    let materials: Vec<Substance> = form.materials().iter().map(pack).collect();
    move |rib| {
        let mut substance = materials[rib.material as usize];
        substance[1][..3].copy_from_slice(&rib.colour.map(byte));
        substance[2][3] |= (rib.seed.wrapping_mul(0x9e37_79b9) >> 27) as u8;
        substance
    }
}
