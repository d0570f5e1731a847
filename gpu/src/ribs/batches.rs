//! The draws of one pass.

use std::ops::Range;

use super::shapes::Shape;
use crate::GpuError;
use crate::device::Gpu;

/// The triangles between two chances to cancel, which take some tens of milliseconds.
const SOFTWARE_SLICE: u64 = 300_000;
const HARDWARE_SLICE: u64 = 30_000_000;

/// Waits for the device, and gives an error if the work is to stop.
pub(crate) type GoOn<'a> = &'a mut dyn FnMut() -> Result<(), GpuError>;

/// Which pipeline a draw needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Meshes,
    Dots,
}

#[derive(Default)]
pub(crate) struct Batches(pub(super) Vec<Draw>);

#[derive(Clone)]
pub(super) struct Draw {
    pub(super) stamp: Stamp,
    pub(super) page: wgpu::Buffer,
    pub(super) ribs: Range<u32>,
    /// For each rib, in triangles.
    pub(super) cost: u64,
}

#[derive(Clone)]
pub(super) enum Stamp {
    Mesh { shape: Shape, is_mirrored: bool },
    Dots { swelling: u32 },
}

impl Kind {
    pub(crate) fn hidden_face(self) -> Option<wgpu::Face> {
        (self == Self::Meshes).then_some(wgpu::Face::Back)
    }
}

impl Batches {
    /// Clears the targets and draws in passes of bounded length. `go_on` is asked between them.
    pub(crate) fn draw_in_slices(
        &self,
        gpu: &Gpu,
        colours: &[wgpu::TextureView],
        (depth, farthest): (&wgpu::TextureView, f32),
        set_up: impl Fn(&mut wgpu::RenderPass<'_>, Kind),
        go_on: GoOn<'_>,
    ) -> Result<(), GpuError> {
        let slices = self.slices(gpu);
        gpu.pass(colours, Some((depth, Some(farthest))), |pass| slices[0].draw(pass, &set_up));
        for slice in &slices[1..] {
            go_on()?;
            gpu.resume_pass(colours, depth, |pass| slice.draw(pass, &set_up));
        }
        Ok(())
    }

    /// Parts that each take this adapter a moment. There is at least one.
    pub(crate) fn slices(&self, gpu: &Gpu) -> Vec<Self> {
        let most_cost = if gpu.adapter.is_software { SOFTWARE_SLICE } else { HARDWARE_SLICE };
        let (mut slices, mut slice, mut spent) = (Vec::new(), Self::default(), 0);
        for draw in &self.0 {
            let mut left = draw.ribs.clone();
            while !left.is_empty() {
                if spent >= most_cost {
                    slices.push(std::mem::take(&mut slice));
                    spent = 0;
                }
                let count = (most_cost - spent).div_ceil(draw.cost).min(left.len() as u64);
                slice.0.push(Draw { ribs: left.start..left.start + count as u32, ..draw.clone() });
                left.start += count as u32;
                spent += count * draw.cost;
            }
        }
        slices.push(slice);
        slices
    }

    /// Records the draws. `set_up` must set the pipeline of a kind.
    pub(crate) fn draw(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        set_up: impl Fn(&mut wgpu::RenderPass<'_>, Kind),
    ) {
        let (mut last_kind, mut last_page, mut last_shape) = (None, None, None);
        for Draw { stamp, page, ribs, .. } in &self.0 {
            let (kind, slot) =
                if let Stamp::Dots { .. } = stamp { (Kind::Dots, 0) } else { (Kind::Meshes, 1) };
            if last_kind.replace(kind) != Some(kind) {
                set_up(pass, kind);
            }
            if last_page.replace(page) != Some(page) {
                pass.set_vertex_buffer(slot, page.slice(..));
            }
            match *stamp {
                Stamp::Mesh { ref shape, is_mirrored } => {
                    if last_shape.replace(&shape.vertices) != Some(&shape.vertices) {
                        pass.set_vertex_buffer(0, shape.vertices.slice(..));
                        pass.set_index_buffer(shape.indices.slice(..), wgpu::IndexFormat::Uint32);
                    }
                    let first = u32::from(is_mirrored) * shape.index_count;
                    pass.draw_indexed(first..first + shape.index_count, 0, ribs.clone());
                }
                Stamp::Dots { swelling } => pass.draw(3 * ribs.start..3 * ribs.end, swelling..swelling + 1),
            }
        }
    }

    pub(crate) fn draw_calls(&self) -> usize {
        self.0.len()
    }

    /// A dot counts as one.
    pub(crate) fn triangles(&self) -> u64 {
        let each = |draw: &Draw| match &draw.stamp {
            Stamp::Mesh { shape, .. } => u64::from(shape.index_count / 3),
            Stamp::Dots { .. } => 1,
        };
        self.0.iter().map(|draw| each(draw) * draw.ribs.len() as u64).sum()
    }
}
