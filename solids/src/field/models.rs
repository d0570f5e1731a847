//! The mesh files that a form uses, each made ready once for all of its ribs.

use std::sync::Arc;

use glam::DVec3;
use lifeform_horn::{Detail, Form, Mesh, MeshFile, Primitive};

use crate::space::{Surface, Triangle, area, volume_from};

/// A file's shape at a radius of 1.
pub(super) struct Model {
    file: MeshFile,
    pub(super) surface: Arc<Surface>,
    pub(super) is_closed: bool,
    /// About how thick it is as a whole. An open surface has no thickness.
    pub(super) thickness: f64,
}

pub(super) struct Models(Vec<Model>);

impl Models {
    pub(super) fn new(form: &Form) -> Self {
        let mut models = Self(Vec::new());
        for primitive in form.primitives() {
            if let Primitive::Mesh { file, .. } = primitive
                && models.find(file).is_none()
            {
                models.0.push(Model::new(file));
            }
        }
        models
    }

    pub(super) fn find(&self, file: &MeshFile) -> Option<&Model> {
        self.0.iter().find(|model| model.file == *file)
    }
}

impl Model {
    fn new(file: &MeshFile) -> Self {
        let mesh = Mesh::new(&Primitive::Mesh { file: file.clone(), radius: 1.0 }, Detail::default());
        // An open mesh lists each triangle twice, once for each side.
        let fronts: usize = mesh.strips().iter().map(|strip| strip.indices.len() - 2).sum();
        let is_closed = mesh.triangles().count() == fronts;
        let place = |index: u32| mesh.vertices()[index as usize].position.as_dvec3();
        let triangles: Vec<Triangle> =
            mesh.triangles().step_by(if is_closed { 1 } else { 2 }).map(|face| face.map(place)).collect();
        let volume: f64 = triangles.iter().map(|triangle| volume_from(DVec3::ZERO, triangle)).sum();
        let skin: f64 = triangles.iter().map(|triangle| area(triangle).length()).sum();
        let surface = Arc::new(Surface::new(triangles));
        // The first is a wire's diameter, however it is bent. The second is a flat plate's.
        let thickness = (4.0 * volume / skin).min(surface.bounds().sides().min_element()).max(0.0);
        Self { file: file.clone(), surface, is_closed, thickness: if is_closed { thickness } else { 0.0 } }
    }
}
