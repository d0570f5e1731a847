//! The open window: its input, and each frame.

use std::sync::Arc;
use std::time::Instant;

use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::screen::{Screen, Shapes};
use crate::ViewerError;
use crate::app::App;

/// What wgpu's default limits promise.
const LONGEST_TEXTURE: usize = 8192;

pub(super) struct Open {
    screen: Screen,
    input: egui_winit::State,
    pub(super) window: Arc<Window>,
    /// Its last size that had any pixels. winit panics if it is asked about a window that has been destroyed.
    size: [u32; 2],
    is_minimised: bool,
    is_occluded: bool,
    opened: Instant,
    title: String,
    pub(super) app: App,
}

impl Open {
    pub(super) fn new(
        event_loop: &ActiveEventLoop,
        context: egui::Context,
        start: impl FnOnce(&egui::Context) -> App,
    ) -> Result<Self, ViewerError> {
        let attributes = Window::default_attributes()
            .with_title("Lifeform")
            .with_inner_size(LogicalSize::new(1280, 800))
            .with_min_inner_size(LogicalSize::new(560, 360));
        let window = Arc::new(event_loop.create_window(attributes).map_err(ViewerError::window)?);
        let (size, scale) = (<[u32; 2]>::from(window.inner_size()), Some(window.scale_factor() as f32));
        let app = start(&context);
        let root = egui::ViewportId::ROOT;
        Ok(Self {
            screen: Screen::new(&window),
            input: egui_winit::State::new(context, root, &window, scale, None, Some(LONGEST_TEXTURE)),
            window,
            size: size.map(|side| side.max(1)),
            is_minimised: false,
            is_occluded: false,
            opened: Instant::now(),
            title: String::new(),
            app,
        })
    }

    pub(super) fn handle(&mut self, event: &WindowEvent) {
        match *event {
            WindowEvent::Resized(size) => {
                self.is_minimised = size.width == 0 || size.height == 0;
                self.size = if self.is_minimised { self.size } else { size.into() };
            }
            WindowEvent::Occluded(is_occluded) => self.is_occluded = is_occluded,
            _ => {}
        }
        if self.input.on_window_event(&self.window, event).repaint {
            self.window.request_redraw();
        }
    }

    /// A window that cannot be seen still keeps its history and makes its files, but paints nothing.
    pub(super) fn redraw(&mut self) -> Result<(), ViewerError> {
        let (context, began) = (self.input.egui_ctx().clone(), Instant::now());
        let mut output = context.run_ui(self.take_input(), |ui| self.app.show(ui));
        self.input.handle_platform_output(&self.window, output.platform_output);
        if self.title != self.app.title() {
            self.title = self.app.title();
            self.window.set_title(&self.title);
        }

        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| self.screen.update_texture(id, delta));
        }
        let mut outcome = Ok(());
        if self.is_seen() {
            let (size, pixels_per_point) = (self.size, output.pixels_per_point);
            let primitives = &context.tessellate(output.shapes, pixels_per_point);
            outcome = self.screen.paint(&Shapes { primitives, size, pixels_per_point });
        }
        output.textures_delta.free.drain().for_each(|id| self.screen.free_texture(id));
        self.app.finish_frame(began);
        outcome
    }

    fn is_seen(&self) -> bool {
        !self.is_minimised && !self.is_occluded
    }

    fn take_input(&mut self) -> egui::RawInput {
        let pixels_per_point = egui_winit::pixels_per_point(self.input.egui_ctx(), &self.window);
        let points = egui::Vec2::from(self.size.map(|side| side as f32)) / pixels_per_point;
        let mut input = self.input.egui_input_mut().take();
        input.time = Some(self.opened.elapsed().as_secs_f64());
        input.screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, points));
        let viewport = input.viewports.entry(input.viewport_id).or_default();
        viewport.native_pixels_per_point = Some(self.window.scale_factor() as f32);
        // Without the focus the studio comes to rest.
        input.focused &= self.is_seen();
        input
    }
}
