//! Finds what a script includes and the meshes that it reads, without leaving the script's folder.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use lifeform_formbuild::Included;
use lifeform_meshes::{LARGEST_FILE, Model};

use crate::gallery::LIBRARIES;

pub(crate) struct Includes {
    /// The script's folder: as the user named it, and with links resolved.
    folder: Option<(PathBuf, PathBuf)>,
    /// The real path of each file so far, by the name that messages give it.
    files: HashMap<String, PathBuf>,
}

/// A path leads out of the script's folder.
struct Outside;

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

    /// A glTF file's buffers are sought beside it, and held to the script's folder too.
    pub(crate) fn load_mesh(&self, from: &str, written: &str) -> Result<Arc<Model>, String> {
        let script =
            self.files.get(from).ok_or("it is not embedded, and only a `.form` file may read other files")?;
        let (real, bytes) = self.read_mesh_file(script, written)?;
        let mut load = |buffer: &str| self.read_mesh_file(&real, buffer).map(|(_, bytes)| bytes);
        Model::read(written, &bytes, &mut load).map_err(|error| error.to_string())
    }

    fn read_mesh_file(&self, user: &Path, written: &str) -> Result<(PathBuf, Vec<u8>), String> {
        let real = self.find(user, &[written.replace('\\', "/").into()]);
        let real =
            real.map_err(|Outside| "it is outside the script's folder")?.ok_or("there is no such file")?;
        if real.metadata().is_ok_and(|file| file.len() > LARGEST_FILE) {
            return Err(format!("it is larger than {} MiB", LARGEST_FILE >> 20));
        }
        let bytes = lifeform_files::read_bytes(&real).map_err(|error| error.to_string())?;
        Ok((real, bytes))
    }

    /// The real path of the first of `paths` that is a file, followed from the folder of `user`.
    fn find(&self, user: &Path, paths: &[PathBuf]) -> Result<Option<PathBuf>, Outside> {
        let (Some((_, root)), Some(beside)) = (&self.folder, user.parent()) else { return Ok(None) };
        // Judging the text first keeps a script from finding out what exists elsewhere.
        let depth = beside.strip_prefix(root).map_or(0, |below| below.components().count());
        if !paths.iter().all(|path| stays_below(depth, path)) {
            return Err(Outside);
        }
        let files = paths.iter().map(|path| beside.join(path)).filter(|path| path.is_file());
        match files.filter_map(|path| path.canonicalize().ok()).next() {
            Some(real) if !real.starts_with(root) => Err(Outside),
            real => Ok(real),
        }
    }

    fn load_file(&mut self, from: &str, path: &Path) -> Result<Option<Included>, String> {
        const OUTSIDE: &str = "a script may include only files in or below its own folder";
        let (Some((shown, root)), Some(user)) = (&self.folder, self.files.get(from)) else { return Ok(None) };
        let found = self.find(user, &[path.into(), path.with_added_extension("form")]);
        let Some(real) = found.map_err(|Outside| OUTSIDE)? else { return Ok(None) };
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
