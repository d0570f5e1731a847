//! Finds what a script includes, without leaving the script's folder.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use lifeform_formbuild::Included;

use crate::gallery::LIBRARIES;

pub(crate) struct Includes {
    /// The script's folder: as the user named it, and with links resolved.
    folder: Option<(PathBuf, PathBuf)>,
    /// The real path of each file so far, by the name that messages give it.
    files: HashMap<String, PathBuf>,
}

impl Includes {
    pub(crate) fn new(name: &str, script: Option<&Path>) -> Self {
        let real = script.and_then(|path| path.canonicalize().ok());
        let folder = |path: Option<&Path>| path.and_then(Path::parent).map(Path::to_path_buf);
        Self {
            folder: folder(script).zip(folder(real.as_deref())),
            files: real.map(|real| (name.into(), real)).into_iter().collect(),
        }
    }

    /// A file wins over a built-in library of the same name.
    pub(crate) fn load(&mut self, from: &str, written: &str) -> Result<Included, String> {
        // Scripts travel between systems, so either slash parts folders.
        let path = PathBuf::from(written.replace('\\', "/"));
        if let Some(included) = self.load_file(from, &path)? {
            return Ok(included);
        }
        if let Some(library) = LIBRARIES.iter().find(|library| library.name.eq_ignore_ascii_case(written)) {
            return Ok(Included { name: format!("<{}>", library.name), text: library.text.into() });
        }
        let libraries = LIBRARIES.iter().map(|library| library.name).collect::<Vec<_>>().join(", ");
        Err(match self.files.contains_key(from) {
            true => {
                format!("there is no such file beside this one, and the built-in libraries are: {libraries}")
            }
            false => format!(
                "a script that is not a `.form` file may include only the built-in libraries: {libraries}"
            ),
        })
    }

    fn load_file(&mut self, from: &str, path: &Path) -> Result<Option<Included>, String> {
        const OUTSIDE: &str = "a script may include only files in or below its own folder";
        let (Some((shown, root)), Some(beside)) =
            (&self.folder, self.files.get(from).and_then(|file| file.parent()))
        else {
            return Ok(None);
        };
        // Judging the text first keeps a script from finding out what exists elsewhere.
        if !stays_below(beside.strip_prefix(root).map_or(0, |below| below.components().count()), path) {
            return Err(OUTSIDE.into());
        }
        let candidates = [beside.join(path), beside.join(path).with_added_extension("form")];
        let Some(real) =
            candidates.iter().filter(|path| path.is_file()).find_map(|path| path.canonicalize().ok())
        else {
            return Ok(None);
        };
        let shown = shown.join(real.strip_prefix(root).map_err(|_| OUTSIDE)?);
        let text = lifeform_files::read_text(&real).map_err(|error| error.to_string())?;
        let known = self.files.iter().find(|(_, file)| **file == real).map(|(name, _)| name.clone());
        let name = known.unwrap_or_else(|| shown.display().to_string());
        self.files.insert(name.clone(), real);
        Ok(Some(Included { name, text }))
    }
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
