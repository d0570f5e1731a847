//! Finding an adapter, and talking to its device without panics.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc;

use crate::{GpuError, Health};

/// The adapter that a [`crate::Renderer`] draws on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Adapter {
    /// The driver's name for it.
    pub name: String,
    /// The graphics interface, such as `vulkan`.
    pub backend: String,
    /// Whether it draws on the CPU.
    pub is_software: bool,
}

impl fmt::Display for Adapter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.is_software { ", software" } else { "" };
        write!(formatter, "{} [{}{kind}]", self.name, self.backend)
    }
}

pub(crate) struct Gpu {
    pub(crate) adapter: Adapter,
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    health: Health,
    /// The bytes that have been sent to the device.
    pub(crate) uploaded: AtomicU64,
}

impl Gpu {
    pub(crate) fn open() -> Result<Self, GpuError> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = pollster::block_on(instance.request_adapter(&wgpu::RequestAdapterOptions {
            power_preference:
                wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance),
            ..Default::default()
        }))
        .map_err(|_| GpuError::NoAdapter)?;
        let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: adapter.limits(),
            ..Default::default()
        }))
        .map_err(GpuError::device)?;

        let info = adapter.get_info();
        let adapter = Adapter {
            name: info.name,
            backend: info.backend.to_string(),
            is_software: info.device_type == wgpu::DeviceType::Cpu,
        };
        if adapter.is_software {
            keep_freed_memory();
        }
        Ok(Self { adapter, health: Health::watch(&device), device, queue, uploaded: AtomicU64::new(0) })
    }

    pub(crate) fn check(&self) -> Result<(), GpuError> {
        self.health.check()
    }

    pub(crate) fn wait(&self) -> Result<(), GpuError> {
        self.health.wait()
    }

    pub(crate) fn buffer(
        &self,
        what: &'static str,
        bytes: u64,
        usage: wgpu::BufferUsages,
    ) -> Result<wgpu::Buffer, GpuError> {
        let limit = self.device.limits().max_buffer_size;
        if bytes > limit {
            return Err(GpuError::BufferTooLarge { what, bytes, limit });
        }
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(what),
            size: bytes.max(wgpu::COPY_BUFFER_ALIGNMENT),
            usage,
            mapped_at_creation: false,
        });
        self.check().map(|()| buffer)
    }

    pub(crate) fn upload(
        &self,
        what: &'static str,
        contents: &[u8],
        usage: wgpu::BufferUsages,
    ) -> Result<wgpu::Buffer, GpuError> {
        let buffer = self.buffer(what, contents.len() as u64, usage | wgpu::BufferUsages::COPY_DST)?;
        self.write(&buffer, contents);
        Ok(buffer)
    }

    pub(crate) fn write(&self, buffer: &wgpu::Buffer, contents: &[u8]) {
        self.count_upload(contents);
        self.queue.write_buffer(buffer, 0, contents);
    }

    pub(crate) fn count_upload(&self, contents: &[u8]) {
        self.uploaded.fetch_add(contents.len() as u64, Ordering::Relaxed);
    }

    /// A texture that passes can draw into and read. Its size ends with the number of layers.
    pub(crate) fn attachment(
        &self,
        [width, height, layers]: [u32; 3],
        format: wgpu::TextureFormat,
    ) -> wgpu::Texture {
        use wgpu::TextureUsages as Usages;
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: layers },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: Usages::RENDER_ATTACHMENT | Usages::TEXTURE_BINDING | Usages::COPY_SRC,
            view_formats: &[],
        })
    }

    pub(crate) fn module(&self, parts: &[&str]) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(parts.join("\n").into());
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source })
    }

    /// Submits one pass. Its colours start clear, and so does its depth if that comes with a value.
    pub(crate) fn pass(
        &self,
        colours: &[wgpu::TextureView],
        depth: Option<(&wgpu::TextureView, Option<f32>)>,
        draw: impl FnOnce(&mut wgpu::RenderPass<'_>),
    ) {
        self.submit_pass(colours, wgpu::LoadOp::default(), depth, draw);
    }

    /// Submits a pass that draws over what the targets hold.
    pub(crate) fn resume_pass(
        &self,
        colours: &[wgpu::TextureView],
        depth: &wgpu::TextureView,
        draw: impl FnOnce(&mut wgpu::RenderPass<'_>),
    ) {
        self.submit_pass(colours, wgpu::LoadOp::Load, Some((depth, None)), draw);
    }

    fn submit_pass(
        &self,
        colours: &[wgpu::TextureView],
        load: wgpu::LoadOp<wgpu::Color>,
        depth: Option<(&wgpu::TextureView, Option<f32>)>,
        draw: impl FnOnce(&mut wgpu::RenderPass<'_>),
    ) {
        let attached = |view| {
            Some(wgpu::RenderPassColorAttachment {
                view,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
            })
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &colours.iter().map(attached).collect::<Vec<_>>(),
            depth_stencil_attachment: depth.map(|(view, clear)| wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops: Some(wgpu::Operations {
                    load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
                    store: wgpu::StoreOp::Store,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        }));
        self.queue.submit([encoder.finish()]);
    }

    /// Waits for the submitted work, and hands a mappable buffer's contents to `read`.
    pub(crate) fn read<T>(
        &self,
        buffer: &wgpu::Buffer,
        read: impl FnOnce(&[u8]) -> T,
    ) -> Result<T, GpuError> {
        let (sender, mapped) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |outcome| drop(sender.send(outcome)));
        self.wait()?;
        mapped.try_recv().map_err(GpuError::device)?.map_err(GpuError::device)?;
        let value = read(&buffer.get_mapped_range(..).map_err(GpuError::device)?);
        buffer.unmap();
        Ok(value)
    }
}

/// A software adapter allocates and frees megabytes for each frame, and by default glibc hands them
/// back to the system each time. Freeing one large block raises its threshold for doing so.
fn keep_freed_memory() {
    const LARGEST_THAT_COUNTS: usize = 31 * 1024 * 1024;
    drop(std::hint::black_box(Vec::<u8>::with_capacity(LARGEST_THAT_COUNTS)));
}
