//! Running on Linux outside a login session, as in a container.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::Command;

/// Where `XDG_RUNTIME_DIR` is not set, Mesa's device-selection layer prints false errors while it
/// looks for Wayland. Only the environment turns it off, and the safe way to change our own is to
/// start again with a new one.
pub(crate) fn quieten_mesa() {
    const SWITCH: &str = "NODEVICE_SELECT";
    let is_set = |name: &str| env::var_os(name).is_some();
    if ["XDG_RUNTIME_DIR", SWITCH, "MESA_VK_DEVICE_SELECT", "DRI_PRIME"].into_iter().any(is_set) {
        return;
    }
    let mut arguments = env::args_os();
    if let (Ok(program), Some(name)) = (env::current_exe(), arguments.next()) {
        // `exec` returns only if it fails, and then the messages are merely printed.
        drop(Command::new(program).arg0(name).args(arguments).env(SWITCH, "1").exec());
    }
}
