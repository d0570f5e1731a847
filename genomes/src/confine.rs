//! Finds the file that a script names, without leaving the folders that the script may read.

use std::ffi::OsStr;
use std::fs;
use std::path::{Component, Path, PathBuf};

use lifeform_formbuild::syntax::fold;

/// The folders that a script may read, with all below them.
pub(crate) struct Confines {
    /// The script's own, with links resolved.
    own: Option<PathBuf>,
    /// Each that the user allows, both as it was named and with links resolved.
    allowed: Vec<PathBuf>,
}

/// A path leads out of the folders.
pub(crate) struct Outside;

/// Where a path leads.
pub(crate) enum Found {
    /// To a file, whose real path this is.
    File(PathBuf),
    /// To this place, where there is no file.
    Nothing(PathBuf),
}

impl Confines {
    pub(crate) fn new(own: Option<PathBuf>, allowed: &[PathBuf]) -> Self {
        let spellings = allowed.iter().filter_map(|folder| {
            let real = folder.canonicalize().ok()?;
            let named = std::path::absolute(folder).ok().map(|named| without_dots(&named));
            Some(
                named
                    .filter(|named| named.canonicalize().is_ok_and(|it| it == real))
                    .into_iter()
                    .chain([real]),
            )
        });
        Self { own, allowed: spellings.flatten().collect() }
    }

    pub(crate) fn own(&self) -> Option<&Path> {
        self.own.as_deref()
    }

    /// Follows a path from the real folder `beside`.
    pub(crate) fn find(&self, beside: &Path, written: &str) -> Result<Found, Outside> {
        // Scripts travel between systems, so either slash parts folders.
        let written = PathBuf::from(written.replace('\\', "/"));
        let path = without_dots(&beside.join(&written));
        // Judging the text first keeps a script from finding out what exists elsewhere.
        let depth = |own: &Path| Some(beside.strip_prefix(own).ok()?.components().count());
        let own = self.own.iter().filter(|own| depth(own).is_some_and(|depth| stays_below(depth, &written)));
        let (root, below) = (own.chain(&self.allowed))
            .find_map(|root| Some((root, path.strip_prefix(root).ok()?)))
            .ok_or(Outside)?;
        let found = below.iter().try_fold(root.clone(), |folder, name| entry(&folder, name));
        match found.and_then(|found| found.canonicalize().ok()) {
            Some(real) if !self.own.iter().chain(&self.allowed).any(|root| real.starts_with(root)) => {
                Err(Outside)
            }
            Some(real) if real.is_file() => Ok(Found::File(real)),
            _ => Ok(Found::Nothing(path)),
        }
    }
}

/// The entry of this name, or else the only one that differs from it as names in a script may. Some
/// systems ignore letter case and how accents are encoded, and their scripts must open on the others.
fn entry(folder: &Path, name: &OsStr) -> Option<PathBuf> {
    let exact = folder.join(name);
    if exact.exists() {
        return Some(exact);
    }
    let key = |name: &OsStr| fold(&name.to_string_lossy()).trim().to_owned();
    let wanted = key(name);
    let mut alike = fs::read_dir(folder).ok()?.flatten().filter(|entry| key(&entry.file_name()) == wanted);
    alike.next().filter(|_| alike.next().is_none()).map(|entry| entry.path())
}

/// An absolute path with each `..` taken from its text, and not from the disk.
fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

/// Whether a path, followed from `depth` folders down, never climbs above the top.
fn stays_below(depth: usize, path: &Path) -> bool {
    let step = |depth: usize, part: Component<'_>| match part {
        Component::Normal(_) => Some(depth + 1),
        Component::CurDir => Some(depth),
        Component::ParentDir => depth.checked_sub(1),
        Component::RootDir | Component::Prefix(_) => None,
    };
    path.components().try_fold(depth, step).is_some()
}
