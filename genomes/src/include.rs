//! Loads what a script includes, and the meshes that it reads.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lifeform_formbuild::Included;
use lifeform_formbuild::syntax::fold;
use lifeform_meshes::{LARGEST_FILE, Model};

use crate::Script;
use crate::confine::{Confines, Found, Outside};
use crate::gallery::LIBRARIES;

const OUTSIDE: &str = "it is outside the script's folder; `--allow-folder DIR` lets a script read another";
const NO_FOLDER: &str = "only a `.form` file may read other files, unless `--allow-folder DIR` is given";
const IN_PICTURE: &str = "only a `.form` file may read other files, and this genome is in a picture";

pub(crate) struct Includes<'a> {
    script: &'a Script,
    confines: Confines,
    /// The real path of each script so far, by the name that messages give it.
    scripts: HashMap<String, PathBuf>,
    /// Every file that was read or missed.
    pub(crate) sought: Vec<PathBuf>,
}

impl<'a> Includes<'a> {
    pub(crate) fn new(script: &'a Script) -> Self {
        let real =
            script.path().filter(|_| !script.is_in_picture()).and_then(|path| path.canonicalize().ok());
        let allowed = if script.is_in_picture() { &[][..] } else { &script.allowed_folders };
        Self {
            script,
            confines: Confines::new(real.as_deref().and_then(Path::parent).map(Into::into), allowed),
            scripts: real.map(|real| (script.name.clone(), real)).into_iter().collect(),
            sought: Vec::new(),
        }
    }

    /// A file wins over a built-in library of the same name, unless it is the one that asks.
    pub(crate) fn load(&mut self, from: &str, written: &str) -> Result<Included, String> {
        let found = self.folder_of(from).and_then(|folder| self.find_script(&folder, written));
        let is_other =
            |found: &Found| matches!(found, Found::File(real) if self.scripts.get(from) != Some(real));
        let library = LIBRARIES.iter().find(|library| library.name == fold(written).trim());
        if let Some(library) = library.filter(|_| !found.as_ref().is_ok_and(is_other)) {
            return Ok(Included::new(format!("<{}>", library.name), library.text));
        }
        let libraries = LIBRARIES.iter().map(|library| library.name).collect::<Vec<_>>().join(", ");
        let found = found.map_err(|reason| match reason {
            OUTSIDE => reason.to_owned(),
            _ => format!("{reason}; it may include only the built-in libraries: {libraries}"),
        })?;
        let missing = || format!("there is no such file, and the built-in libraries are: {libraries}");
        let real = self.note(found).ok_or_else(missing)?;
        let known = self.scripts.iter().find(|(_, file)| **file == real).map(|(name, _)| name.clone());
        let name = known.unwrap_or_else(|| self.shown(&real).display().to_string());
        let text = lifeform_files::read_text(&real).map_err(|error| error.to_string())?;
        self.scripts.insert(name.clone(), real);
        Ok(Included::new(name, text))
    }

    /// A glTF file's buffers are sought beside it, and held to the same folders.
    pub(crate) fn load_mesh(&mut self, from: &str, written: &str) -> Result<Arc<Model>, String> {
        let folder = self.folder_of(from).map_err(|reason| format!("it is not embedded; {reason}"))?;
        let (real, bytes) = self.read_mesh_file(&folder, written)?;
        let folder = real.parent().unwrap_or(&real);
        let mut load = |buffer: &str| self.read_mesh_file(folder, buffer).map(|(_, bytes)| bytes);
        Model::read(fold(written).trim(), &bytes, &mut load).map_err(|error| error.to_string())
    }

    /// The real folder from which a script's paths are followed.
    fn folder_of(&self, name: &str) -> Result<PathBuf, &'static str> {
        match self.scripts.get(name).and_then(|real| real.parent()) {
            Some(folder) => Ok(folder.into()),
            None if self.script.is_in_picture() => Err(IN_PICTURE),
            None if self.script.allowed_folders.is_empty() || name != self.script.name => Err(NO_FOLDER),
            None => Path::new(".").canonicalize().map_err(|_| NO_FOLDER),
        }
    }

    /// `.form` may be left out.
    fn find_script(&self, folder: &Path, written: &str) -> Result<Found, &'static str> {
        let find = |path: &str| self.confines.find(folder, path).map_err(|Outside| OUTSIDE);
        match find(written)? {
            Found::Nothing(_) if !fold(written).trim_end().ends_with(".form") => {
                find(&format!("{}.form", written.trim_end()))
            }
            found => Ok(found),
        }
    }

    fn read_mesh_file(&mut self, folder: &Path, written: &str) -> Result<(PathBuf, Vec<u8>), String> {
        let found = self.confines.find(folder, written).map_err(|Outside| OUTSIDE)?;
        let real = self.note(found).ok_or("there is no such file")?;
        let bytes = lifeform_files::read_bytes_within(&real, |_| LARGEST_FILE);
        Ok((real, bytes.map_err(|error| error.to_string())?))
    }

    /// Adds to `sought`, and gives the file if there is one.
    fn note(&mut self, found: Found) -> Option<PathBuf> {
        let (Found::File(path) | Found::Nothing(path)) = &found;
        if !self.sought.contains(path) {
            self.sought.push(path.clone());
        }
        matches!(found, Found::File(_)).then(|| path.clone())
    }

    /// A file below the script is named from the script's folder, as the user named that.
    fn shown(&self, real: &Path) -> PathBuf {
        let below = self.confines.own().and_then(|own| real.strip_prefix(own).ok());
        let folder = self.script.path().and_then(Path::parent);
        folder.zip(below).map_or(real.into(), |(folder, below)| folder.join(below))
    }
}
