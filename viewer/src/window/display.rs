//! Connecting to the desktop.

use winit::event_loop::EventLoop;

use crate::ViewerError;

/// The kind of desktop that a window would open on. A process may connect only once.
pub fn find_display() -> Result<&'static str, ViewerError> {
    use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
    Ok(match connect::<()>()?.display_handle().map_err(ViewerError::window)?.as_raw() {
        RawDisplayHandle::Xlib(_) | RawDisplayHandle::Xcb(_) => "X11",
        RawDisplayHandle::Wayland(_) => "Wayland",
        _ => "this system's desktop",
    })
}

pub(super) fn connect<Event>() -> Result<EventLoop<Event>, ViewerError> {
    #[cfg(all(unix, not(target_os = "macos")))]
    check_keyboard_library()?;
    EventLoop::with_user_event().build().map_err(|_| ViewerError::NoDisplay)
}

/// winit loads this library only when it needs it, and panics if it is missing.
#[cfg(all(unix, not(target_os = "macos")))]
fn check_keyboard_library() -> Result<(), ViewerError> {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_x11 = is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY") && !is_set("WAYLAND_SOCKET");
    if is_x11 && xkbcommon_dl::x11::xkbcommon_x11_option().is_none() {
        return Err(ViewerError::window("the library libxkbcommon-x11 is not installed"));
    }
    Ok(())
}
