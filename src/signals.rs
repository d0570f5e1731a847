//! Tidying up when Ctrl-C or another signal ends the command.

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

/// From now on a signal removes unfinished files and the progress bar, and then ends the command as it
/// would have. If that cannot be arranged, a later run clears the files away.
pub(crate) fn tidy_before_dying() {
    let ignored = ignored_signals();
    let wanted = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ].into_iter();
    // The handlers must not be installed unless there is a thread to act on them.
    let (installed, is_ready) = std::sync::mpsc::channel::<()>();
    let listener = std::thread::Builder::new().spawn(move || {
        let Ok(mut signals) = Signals::new(wanted.filter(|&signal| ignored & bit(signal) == 0)) else {
            return;
        };
        drop(installed);
        // Past `ulimit -f` the write fails too, and is reported as a full disk is.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            lifeform_files::abandon_unfinished();
            crate::progress::wipe();
            signal_hook::low_level::emulate_default_handler(signal).ok();
        }
    });
    if listener.is_ok() {
        is_ready.recv().ok();
    }
}

/// Those that `nohup` or a shell has told us to ignore, which must stay so. Only Linux tells safe code,
/// so elsewhere a hang-up is left as it is.
fn ignored_signals() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(bit(SIGHUP))
}

fn bit(signal: i32) -> u64 {
    1 << (signal - 1)
}
