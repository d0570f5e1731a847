//! Finds the model that each `mesh` names: embedded in its script, or else in a file.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use lifeform_meshes::Model;

use crate::excerpt::{printable, quote};
use crate::graph::MeshUse;
use crate::limits::{MAX_MESH_TRIANGLES, MAX_MESHES};
use crate::report::Report;
use crate::source::Span;
use crate::syntax::{Script, Term, unquoted};

const FILE_HINT: &str = "a mesh is an OBJ, glTF or STL file in or below the script's folder";

/// Given the name of the file in which a `mesh` is written, and its path as written.
pub(crate) type LoadMesh<'a> = &'a mut dyn FnMut(&str, &str) -> Result<Arc<Model>, String>;

/// Every path that gave a model, in the order of the text. The others are reported.
pub(crate) fn gather(script: &Script, report: &mut Report, load: LoadMesh) -> Vec<MeshUse> {
    let source = report.source;
    let key = |path: Span| (source.file_index(path), unquoted(source.slice(path)));
    let mut embedded = HashMap::new();
    for embed in &script.embeds {
        if embedded.insert(key(embed.path), embed.data).is_some() {
            let cause = format!("{} is embedded twice", quote(key(embed.path).1));
            report.add(embed.path, cause, "remove one, or rename it");
        }
    }
    let (mut known, mut uses) = (HashMap::new(), Vec::new());
    let mut triangles = 0;
    for span in paths(script) {
        let (file, path) = key(span);
        let is_crowded = known.len() >= MAX_MESHES || triangles > MAX_MESH_TRIANGLES;
        if let Entry::Vacant(entry) = known.entry((file, path)) {
            let (model, hint) = match embedded.get(&(file, path)) {
                _ if is_crowded => (Err(crowded()), "use fewer meshes"),
                Some(&data) => (
                    Model::unpack(unquoted(source.slice(data))).map_err(|error| error.to_string()),
                    "remove its `embed` line to read the file again",
                ),
                None => (load(&source.files[file].name, path), FILE_HINT),
            };
            triangles += model.as_ref().map_or(0, |model| model.triangle_count());
            let model =
                model.and_then(|it| if triangles > MAX_MESH_TRIANGLES { Err(crowded()) } else { Ok(it) });
            if let Err(reason) = &model {
                let reason: String = reason.chars().map(printable).collect();
                report.add(span, format!("the mesh {} cannot be read: {reason}", quote(path)), hint);
            }
            entry.insert(model.ok().map(|model| (Arc::<str>::from(path), model)));
        }
        uses.extend(known[&(file, path)].clone().map(|(name, model)| MeshUse { span, name, model }));
    }
    uses
}

fn crowded() -> String {
    format!("a script may have {MAX_MESHES} meshes, with {MAX_MESH_TRIANGLES} triangles in all")
}

fn paths(script: &Script) -> Vec<Span> {
    let mut paths = Vec::new();
    script.for_each_term(&mut |term| {
        if let Term::Path(span) = term {
            paths.push(*span);
        }
    });
    paths.sort_unstable();
    paths
}

/// A text without the `embed` lines that end it, and those lines, for an editor to hide.
#[doc(hidden)]
pub fn split_embedded(text: &str) -> (&str, &str) {
    let mut script = text;
    while let Some((before, line)) = script.trim_end().rsplit_once('\n')
        && embedded_bytes(line) > 0
    {
        script = before.strip_suffix('\r').unwrap_or(before);
    }
    text.split_at(script.len())
}

/// The length of the data, if a line is nothing but an `embed` as Lifeform writes one.
pub(crate) fn embedded_bytes(line: &str) -> usize {
    let pieces = line.strip_prefix("embed \"").and_then(|rest| rest.trim_end().strip_suffix("\";"));
    match pieces.and_then(|pieces| pieces.split_once("\" \"")) {
        Some((name, data))
            if !name.contains(['"', '“', '”', '″', '＂', '\r', '*'])
                && data
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/' | b'=')) =>
        {
            data.len()
        }
        _ => 0,
    }
}

/// Gives each model that a script is to embed a name of its own.
#[doc(hidden)]
#[derive(Default)]
pub struct MeshNames {
    taken: Vec<(String, Arc<Model>)>,
}

impl MeshNames {
    /// The mesh's name between quotes, with a number if another model has it; and, the first time,
    /// the statement that embeds it.
    pub fn claim(&mut self, mesh: &MeshUse) -> (String, Option<String>) {
        let (stem, extension) = mesh.name.split_at(mesh.name.rfind('.').unwrap_or(mesh.name.len()));
        let mut name = mesh.name.to_string();
        for number in 2.. {
            match self.taken.iter().find(|(taken, _)| *taken == name) {
                Some((_, model)) if *model == mesh.model => return (format!("\"{name}\""), None),
                Some(_) => name = format!("{stem}-{number}{extension}"),
                None => break,
            }
        }
        self.taken.push((name.clone(), Arc::clone(&mesh.model)));
        (format!("\"{name}\""), Some(format!("embed \"{name}\" \"{}\";", mesh.model.packed())))
    }
}
