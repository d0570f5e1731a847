//! Ending the studio while its threads may still be in the graphics driver.
//!
//! An ordinary exit runs the driver's destructors under those threads, and can crash them.

use anyhow::Result;

/// Reports the outcome, and ends the process there and then.
pub(crate) fn leave_at_once(outcome: Result<()>) -> ! {
    lifeform_files::abandon_unfinished();
    signal_hook::low_level::exit(outcome.inspect_err(crate::output::say_error).map_or(1, |()| 0))
}

/// Xlib ends the process when its server goes away, and by default does so with an ordinary exit.
#[cfg(target_os = "linux")]
#[expect(unsafe_code)]
pub(crate) fn leave_if_the_display_is_lost() {
    use x11_dl::xlib::{Display, Xlib};

    extern "C" fn lost(_: *mut Display) -> std::ffi::c_int {
        leave_at_once(Err(anyhow::anyhow!("the connection to the display was lost")))
    }
    if let Ok(xlib) = Xlib::open() {
        // SAFETY: this only stores the handler, which ignores its argument and never returns.
        unsafe { (xlib.XSetIOErrorHandler)(Some(lost)) };
    }
}
