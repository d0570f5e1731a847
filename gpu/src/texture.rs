//! A look's texture in the device's memory.

use std::sync::Arc;

use lifeform_picture::Picture;

use crate::GpuError;
use crate::device::Gpu;

/// Holds the last texture that was used.
pub(crate) struct TextureSlot {
    pub(crate) layout: wgpu::BindGroupLayout,
    sampler: wgpu::Sampler,
    held: Option<(Arc<Picture>, wgpu::BindGroup)>,
}

impl TextureSlot {
    pub(crate) fn new(gpu: &Gpu) -> Self {
        let entry = |binding, ty| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::FRAGMENT,
            ty,
            count: None,
        };
        let texels = wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: true },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let layout = gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some("texture"),
            entries: &[
                entry(0, texels),
                entry(1, wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering)),
            ],
        });
        // As on the GS: bilinear, and clamped to the edge.
        let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        });
        Self { layout, sampler, held: None }
    }

    /// Uploads the picture, unless it is the one that is held.
    pub(crate) fn hold(&mut self, gpu: &Gpu, picture: Arc<Picture>) -> Result<wgpu::BindGroup, GpuError> {
        let bindings = match self.held.take().filter(|(held, _)| Arc::ptr_eq(held, &picture)) {
            Some((_, bindings)) => bindings,
            None => self.upload(gpu, &picture)?,
        };
        self.held = Some((picture, bindings.clone()));
        Ok(bindings)
    }

    fn upload(&self, gpu: &Gpu, picture: &Picture) -> Result<wgpu::BindGroup, GpuError> {
        let (width, height) = (picture.size().width(), picture.size().height());
        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("texture"),
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            // The GS does not decode sRGB.
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        });
        let rows =
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * width), rows_per_image: None };
        gpu.count_upload(picture.pixels().as_flattened());
        gpu.queue.write_texture(texture.as_image_copy(), picture.pixels().as_flattened(), rows, size);
        let view = texture.create_view(&Default::default());
        let bindings = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("texture"),
            layout: &self.layout,
            entries: &[
                wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&view) },
                wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(&self.sampler) },
            ],
        });
        gpu.check().map(|()| bindings)
    }
}
