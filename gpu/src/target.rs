//! The textures that a frame is drawn into, and the way back to a picture.

use lifeform_picture::{Picture, Size};
use wgpu::{LoadOp, StoreOp};

use crate::GpuError;
use crate::device::Gpu;

/// Not an sRGB format: methods light sRGB values directly, as the GS does.
pub(crate) const COLOUR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
pub(crate) const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub(crate) struct Target {
    pub(crate) size: Size,
    pub(crate) colour: wgpu::TextureView,
    pub(crate) depth: wgpu::TextureView,
    readback: wgpu::Buffer,
}

impl Target {
    pub(crate) fn new(gpu: &Gpu, size: Size) -> Result<Self, GpuError> {
        let longest_side = gpu.device.limits().max_texture_dimension_2d;
        if size.width().max(size.height()) > longest_side {
            return Err(GpuError::PictureTooLarge { size, longest_side });
        }
        let bytes = u64::from(row_bytes(size)) * u64::from(size.height());
        let readback =
            gpu.buffer("picture", bytes, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST)?;
        let [colour, depth] = [COLOUR_FORMAT, DEPTH_FORMAT].map(|format| {
            gpu.attachment([size.width(), size.height(), 1], format).create_view(&Default::default())
        });
        gpu.check().map(|()| Self { size, colour, depth, readback })
    }

    /// Starts one of a frame's passes. The first clears the target. Larger depths are nearer, so depth clears to zero.
    pub(crate) fn begin<'pass>(
        &self,
        encoder: &'pass mut wgpu::CommandEncoder,
        background: [u8; 3],
        [is_first, is_last]: [bool; 2],
        timestamp_writes: Option<wgpu::RenderPassTimestampWrites<'_>>,
    ) -> wgpu::RenderPass<'pass> {
        let [r, g, b] = background.map(|level| f64::from(level) / 255.0);
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.colour,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: if is_first {
                        LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 })
                    } else {
                        LoadOp::Load
                    },
                    store: StoreOp::Store,
                },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &self.depth,
                depth_ops: Some(wgpu::Operations {
                    load: if is_first { LoadOp::Clear(0.0) } else { LoadOp::Load },
                    store: if is_last { StoreOp::Discard } else { StoreOp::Store },
                }),
                stencil_ops: None,
            }),
            timestamp_writes,
            ..Default::default()
        })
    }

    pub(crate) fn read(&self, gpu: &Gpu) -> Result<Picture, GpuError> {
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(row_bytes(self.size)),
            rows_per_image: None,
        };
        let texture = self.colour.texture();
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &self.readback, layout },
            texture.size(),
        );
        gpu.queue.submit([encoder.finish()]);
        gpu.read(&self.readback, |bytes| {
            let mut picture = Picture::filled(self.size, [0; 3]);
            let rows = picture.pixels_mut().chunks_exact_mut(self.size.width() as usize);
            for (row, padded) in rows.zip(bytes.chunks_exact(row_bytes(self.size) as usize)) {
                let row = row.as_flattened_mut();
                row.copy_from_slice(&padded[..row.len()]);
            }
            picture
        })
    }
}

fn row_bytes(size: Size) -> u32 {
    (size.width() * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}
