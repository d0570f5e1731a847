//! Showing the interface through wgpu.

use std::sync::Arc;

use lifeform_gpu::Health;
use winit::window::Window;

use super::screen::{Shapes, Surface, Textures};
use crate::ViewerError;

pub(super) struct GpuSurface {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    device: wgpu::Device,
    queue: wgpu::Queue,
    renderer: egui_wgpu::Renderer,
    health: Arc<Health>,
}

impl GpuSurface {
    /// It declines a software adapter, unless `LIFEFORM_INTERFACE` is `wgpu`.
    pub(super) fn new(window: &Arc<Window>) -> Result<Self, ViewerError> {
        let descriptor =
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(Arc::clone(window)));
        let instance = wgpu::Instance::new(descriptor);
        let surface = instance.create_surface(Arc::clone(window)).map_err(ViewerError::window)?;
        let wanted = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&wanted)).map_err(ViewerError::window)?;
        let is_demanded = std::env::var_os("LIFEFORM_INTERFACE").is_some_and(|choice| choice == "wgpu");
        if adapter.get_info().device_type == wgpu::DeviceType::Cpu && !is_demanded {
            return Err(ViewerError::window("the adapter draws in software"));
        }
        let (device, queue) =
            pollster::block_on(adapter.request_device(&Default::default())).map_err(ViewerError::window)?;
        let health = Arc::new(Health::watch(&device));

        let mut configuration = (surface.get_default_config(&adapter, 1, 1))
            .ok_or_else(|| ViewerError::window("the adapter cannot draw on this display"))?;
        configuration.format =
            egui_wgpu::preferred_framebuffer_format(&surface.get_capabilities(&adapter).formats)
                .map_err(ViewerError::window)?;
        configuration.present_mode = wgpu::PresentMode::AutoVsync;
        // Dithering would change the pictures' own pixels.
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let renderer = egui_wgpu::Renderer::new(&device, configuration.format, options);
        Ok(Self {
            window: Arc::clone(window),
            surface,
            configuration,
            is_configured: false,
            device,
            queue,
            renderer,
            health,
        })
    }

    fn next_frame(&mut self, size: [u32; 2]) -> Result<Option<wgpu::SurfaceTexture>, ViewerError> {
        use wgpu::CurrentSurfaceTexture as Current;
        if !self.is_configured || size != [self.configuration.width, self.configuration.height] {
            [self.configuration.width, self.configuration.height] = size;
            self.surface.configure(&self.device, &self.configuration);
        }
        let current = self.surface.get_current_texture();
        self.is_configured = matches!(current, Current::Success(_));
        match current {
            Current::Success(frame) | Current::Suboptimal(frame) => Ok(Some(frame)),
            Current::Occluded => Ok(None),
            Current::Timeout | Current::Outdated => {
                self.window.request_redraw();
                Ok(None)
            }
            Current::Lost | Current::Validation => Err(ViewerError::window("its surface was lost")),
        }
    }

    fn draw(&mut self, shapes: &Shapes<'_>) -> Result<(), ViewerError> {
        let &Shapes { primitives, size, pixels_per_point } = shapes;
        let Some(frame) = self.next_frame(size)? else {
            // Textures wait in the queue until something is submitted.
            self.queue.submit([]);
            return Ok(());
        };
        let screen = egui_wgpu::ScreenDescriptor { size_in_pixels: size, pixels_per_point };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let uploads =
            self.renderer.update_buffers(&self.device, &self.queue, &mut encoder, primitives, &screen);
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &frame.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        self.renderer.render(&mut pass.forget_lifetime(), primitives, &screen);
        self.queue.submit(uploads.into_iter().chain([encoder.finish()]));
        self.window.pre_present_notify();
        self.queue.present(frame);
        Ok(())
    }
}

impl Surface for GpuSurface {
    fn update_texture(&mut self, id: egui::TextureId, delta: &egui::epaint::ImageDelta) {
        self.renderer.update_texture(&self.device, &self.queue, id, delta);
    }

    fn free_texture(&mut self, id: egui::TextureId) {
        self.renderer.free_texture(&id);
    }

    fn paint(&mut self, shapes: &Shapes<'_>, _: &Textures) -> Result<(), ViewerError> {
        let health = Arc::clone(&self.health);
        health.check().and_then(|()| health.guard(|| self.draw(shapes))).map_err(ViewerError::window)??;
        health.check().map_err(ViewerError::window)
    }
}
