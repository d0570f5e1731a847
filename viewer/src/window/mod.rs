//! The winit event loop.

mod display;
mod fill;
mod gpu_surface;
mod open;
mod screen;
mod software_surface;

use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::window::WindowId;

use crate::ViewerError;
use crate::app::App;
pub use display::find_display;
use open::Open;

/// A frame fails if another program has destroyed the window, and word of that comes a little later.
const WAIT_FOR_WORD: Duration = Duration::from_millis(500);

pub(crate) fn run(start: impl FnMut(&egui::Context) -> App) -> Result<(), ViewerError> {
    let event_loop = display::connect()?;
    let mut host = Host { start, proxy: event_loop.create_proxy(), open: None, wake_at: None, failure: None };
    event_loop.run_app(&mut host).map_err(ViewerError::window)?;
    host.failure.map_or(Ok(()), Err)
}

struct Host<Start> {
    start: Start,
    proxy: EventLoopProxy<RepaintAt>,
    open: Option<Open>,
    /// When to draw again or, after a failure, to give up.
    wake_at: Option<Instant>,
    failure: Option<ViewerError>,
}

struct RepaintAt(Instant);

impl<Start: FnMut(&egui::Context) -> App> ApplicationHandler<RepaintAt> for Host<Start> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_some() {
            return;
        }
        let (context, proxy) = (egui::Context::default(), self.proxy.clone());
        context.set_request_repaint_callback(move |request| {
            if let Some(time) = Instant::now().checked_add(request.delay) {
                // This fails only once the window has closed.
                proxy.send_event(RepaintAt(time)).ok();
            }
        });
        match Open::new(event_loop, context, &mut self.start) {
            Ok(open) => self.open.insert(open).window.request_redraw(),
            Err(error) => {
                self.failure = Some(error);
                event_loop.exit();
            }
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, RepaintAt(time): RepaintAt) {
        if self.failure.is_none() {
            self.wake_at = Some(self.wake_at.map_or(time, |planned| planned.min(time)));
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => {
                self.failure = None;
                event_loop.exit();
            }
            _ if self.failure.is_some() || event_loop.exiting() => {}
            WindowEvent::RedrawRequested => {
                if let Err(error) = open.redraw() {
                    (self.failure, self.wake_at) = (Some(error), Some(Instant::now() + WAIT_FOR_WORD));
                }
                if open.app.wants_to_close() {
                    event_loop.exit();
                }
            }
            event => open.handle(&event),
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if self.wake_at.take_if(|time| *time <= Instant::now()).is_some() {
            match &self.open {
                Some(open) if self.failure.is_none() => open.window.request_redraw(),
                _ => event_loop.exit(),
            }
        }
        event_loop.set_control_flow(self.wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface and the clipboard must go while the display is still connected.
        self.open = None;
    }
}
