//! The winit window and its event loop.

mod fill;
mod gpu_surface;
mod software_surface;

use std::sync::Arc;
use std::time::Instant;

use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::{Window, WindowId};

use crate::ViewerError;
use crate::app::App;
use gpu_surface::GpuSurface;
use software_surface::SoftwareSurface;

pub(crate) fn run(start: impl FnMut(&egui::Context) -> App) -> Result<(), ViewerError> {
    let event_loop = EventLoop::with_user_event().build().map_err(|_| ViewerError::NoDisplay)?;
    let mut host =
        Host { start, proxy: event_loop.create_proxy(), open: None, repaint_at: None, outcome: Ok(()) };
    event_loop.run_app(&mut host).map_err(ViewerError::window)?;
    host.outcome
}

/// Puts egui's triangles on the screen.
trait Surface {
    fn update_texture(&mut self, id: egui::TextureId, delta: &egui::epaint::ImageDelta);
    fn free_texture(&mut self, id: egui::TextureId);
    /// Neither side of `size` is zero.
    fn paint(
        &mut self,
        shapes: &[egui::ClippedPrimitive],
        size: [u32; 2],
        pixels_per_point: f32,
    ) -> Result<(), ViewerError>;
}

struct Host<Start> {
    start: Start,
    proxy: EventLoopProxy<RepaintAt>,
    open: Option<Open>,
    repaint_at: Option<Instant>,
    outcome: Result<(), ViewerError>,
}

struct RepaintAt(Instant);

struct Open {
    surface: Box<dyn Surface>,
    input: egui_winit::State,
    window: Arc<Window>,
    title: String,
    app: App,
}

impl<Start: FnMut(&egui::Context) -> App> Host<Start> {
    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<Open, ViewerError> {
        let attributes = Window::default_attributes()
            .with_title("Lifeform")
            .with_inner_size(LogicalSize::new(1280, 800))
            .with_min_inner_size(LogicalSize::new(560, 360));
        let window = Arc::new(event_loop.create_window(attributes).map_err(ViewerError::window)?);
        let surface: Box<dyn Surface> = match GpuSurface::new(&window) {
            Ok(surface) => Box::new(surface),
            Err(_) => Box::new(SoftwareSurface::new(&window)?),
        };

        let context = egui::Context::default();
        let proxy = self.proxy.clone();
        context.set_request_repaint_callback(move |request| {
            if let Some(time) = Instant::now().checked_add(request.delay) {
                // This fails only once the window has closed.
                proxy.send_event(RepaintAt(time)).ok();
            }
        });
        let app = (self.start)(&context);
        let scale = Some(window.scale_factor() as f32);
        let input = egui_winit::State::new(
            context,
            egui::ViewportId::ROOT,
            &window,
            scale,
            None,
            Some(LONGEST_TEXTURE),
        );
        Ok(Open { surface, input, window, title: String::new(), app })
    }

    fn stop_on_error(&mut self, event_loop: &ActiveEventLoop, outcome: Result<(), ViewerError>) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

/// What wgpu's default limits promise.
const LONGEST_TEXTURE: usize = 8192;

impl<Start: FnMut(&egui::Context) -> App> ApplicationHandler<RepaintAt> for Host<Start> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_none() {
            let outcome = self.open(event_loop).map(|open| self.open.insert(open).window.request_redraw());
            self.stop_on_error(event_loop, outcome);
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, RepaintAt(time): RepaintAt) {
        self.repaint_at = Some(self.repaint_at.map_or(time, |planned| planned.min(time)));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested => {
                let outcome = open.redraw();
                if open.app.wants_to_close() {
                    event_loop.exit();
                }
                self.stop_on_error(event_loop, outcome);
            }
            event => {
                if open.input.on_window_event(&open.window, &event).repaint {
                    open.window.request_redraw();
                }
            }
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let (Some(_), Some(open)) = (self.repaint_at.take_if(|time| *time <= Instant::now()), &self.open) {
            open.window.request_redraw();
        }
        event_loop.set_control_flow(self.repaint_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface and the clipboard must go while the display is still connected.
        self.open = None;
    }
}

impl Open {
    fn redraw(&mut self) -> Result<(), ViewerError> {
        let size: [u32; 2] = self.window.inner_size().into();
        // A minimised window has no pixels.
        if size.contains(&0) {
            return Ok(());
        }
        let (context, began) = (self.input.egui_ctx().clone(), Instant::now());
        let mut output = context.run_ui(self.input.take_egui_input(&self.window), |ui| self.app.show(ui));
        self.input.handle_platform_output(&self.window, output.platform_output);
        if self.title != self.app.title() {
            self.title = self.app.title();
            self.window.set_title(&self.title);
        }

        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| self.surface.update_texture(id, delta));
        }
        let shapes = context.tessellate(output.shapes, output.pixels_per_point);
        let outcome = self.surface.paint(&shapes, size, output.pixels_per_point);
        output.textures_delta.free.drain().for_each(|id| self.surface.free_texture(id));
        self.app.finish_frame(began);
        outcome
    }
}
