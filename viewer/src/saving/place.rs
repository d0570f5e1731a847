//! Asking where a file is, or should go.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// Where no file dialog can be shown, it looks as if it had been cancelled sooner than this.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// The user gave this name, and so has agreed to replace what has it.
    Agreed(PathBuf),
    /// The user has not seen the whole name, so it must replace nothing. This has no extension yet.
    Beside(PathBuf),
}

impl Place {
    /// Shows the desktop's dialog, and gives nothing if it is cancelled. Where there is no dialog the
    /// file goes in `spare`. A folder has no extension.
    pub(crate) fn ask(stem: &str, extension: Option<&str>, spare: &Path) -> Option<Self> {
        let dialog = match extension {
            Some(extension) => rfd::FileDialog::new()
                .set_file_name(format!("{stem}.{extension}"))
                .add_filter(extension, &[extension]),
            None => rfd::FileDialog::new().set_file_name(stem),
        };
        match ask(|| dialog.save_file()) {
            Ok(path) => path.map(|path| Self::typed(path, extension)),
            Err(NoDialog) => {
                // If this fails, so does the write, which says why.
                std::fs::create_dir_all(spare).ok();
                Some(Self::Beside(spare.join(stem)))
            }
        }
    }

    pub(super) fn typed(path: PathBuf, extension: Option<&str>) -> Self {
        match path.extension().zip(extension) {
            Some((typed, wanted)) if typed.eq_ignore_ascii_case(wanted) => Self::Agreed(path),
            _ => Self::Beside(path),
        }
    }

    /// `files` lists all that would be written for a path.
    pub(crate) fn path(&self, extension: Option<&str>, files: impl Fn(&Path) -> Vec<PathBuf>) -> PathBuf {
        let stem = match self {
            Self::Agreed(path) => return path.clone(),
            Self::Beside(stem) => stem,
        };
        let numbered = |copy: u32| {
            let mut name = stem.clone().into_os_string();
            name.push(if copy > 1 { format!(" ({copy})") } else { String::new() });
            PathBuf::from(name).with_added_extension(extension.unwrap_or_default())
        };
        let is_free = |path: &PathBuf| !files(path).iter().any(|file| file.symlink_metadata().is_ok());
        (1..u32::MAX).map(numbered).find(is_free).unwrap_or_default()
    }
}

pub(crate) struct NoDialog;

/// Gives nothing if the dialog is cancelled.
pub(crate) fn ask_for_file(kind: &str, extensions: &[&str]) -> Result<Option<PathBuf>, NoDialog> {
    ask(|| rfd::FileDialog::new().add_filter(kind, extensions).pick_file())
}

fn ask(dialog: impl FnOnce() -> Option<PathBuf>) -> Result<Option<PathBuf>, NoDialog> {
    let asked = Instant::now();
    match dialog() {
        None if asked.elapsed() < QUICKEST_CANCEL => Err(NoDialog),
        answer => Ok(answer),
    }
}
