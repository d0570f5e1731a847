//! A grown form: the flat list of ribs.

use std::sync::{Arc, OnceLock};

use bytemuck::{Pod, Zeroable};
use glam::{Affine3, DMat3, DVec3};

use crate::buffer::Buffer;
use crate::extent::{self, Extent};
use crate::grow::Origin;
use crate::{Detail, Material, Mesh, Primitive};

/// The ribs of one genome, depth first in the order written.
#[derive(Clone, Debug, Default)]
pub struct Form {
    ribs: Buffer,
    primitives: Vec<Primitive>,
    materials: Vec<Material>,
    part_names: Arc<[String]>,
    bounds: OnceLock<Ball>,
    floor: OnceLock<f64>,
    extents: OnceLock<Vec<Extent>>,
    /// How many ribs have each primitive.
    uses: OnceLock<Vec<u64>>,
    /// Only while the form is just as it grew.
    origin: Option<Origin>,
}

/// One placed copy of a primitive. It is plain data with no padding, so a form's ribs can be handed
/// to a graphics device as they lie.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[non_exhaustive]
pub struct Rib {
    /// Object space to world space, without the primitive's own size.
    pub matrix: Affine3,
    /// The surface colour: sRGB, 0 to 1.
    pub colour: [f32; 3],
    /// An index into [`Form::primitives`].
    pub primitive: u32,
    /// An index into [`Form::materials`].
    pub material: u32,
    /// The definition whose horn placed this rib: an index into [`Form::part_names`].
    pub part: u32,
    /// A hash of the rib's place in the genome, which gives each rib veins of its own. It stays the
    /// same while the form grows or its numbers change.
    pub seed: u32,
}

/// A bounding sphere.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ball {
    /// Its centre.
    pub centre: DVec3,
    /// Its radius.
    pub radius: f64,
}

/// How much geometry a form has at one [`Detail`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// The number of ribs.
    pub ribs: u64,
    /// Vertices as the strips and fans list them: the divisor of "cycles per vertex".
    pub vertices: u64,
    /// The number of triangles.
    pub triangles: u64,
}

impl Form {
    /// Every rib must index the three lists.
    pub(crate) fn new(
        ribs: Buffer,
        primitives: Vec<Primitive>,
        materials: Vec<Material>,
        part_names: Arc<[String]>,
    ) -> Self {
        Self { ribs, primitives, materials, part_names, ..Self::default() }
    }

    pub(crate) fn grown_from(self, origin: Origin) -> Self {
        Self { origin: Some(origin), ..self }
    }

    pub(crate) fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    pub(crate) fn extents(&self) -> &[Extent] {
        self.extents.get_or_init(|| Extent::of_runs(self))
    }

    /// The ribs.
    #[inline]
    pub fn ribs(&self) -> &[Rib] {
        &self.ribs
    }

    /// The distinct primitives that the ribs use.
    pub fn primitives(&self) -> &[Primitive] {
        &self.primitives
    }

    /// The primitive of one of this form's ribs.
    pub fn primitive(&self, rib: &Rib) -> &Primitive {
        &self.primitives[rib.primitive as usize]
    }

    /// The distinct materials that the ribs use.
    pub fn materials(&self) -> &[Material] {
        &self.materials
    }

    /// The material of one of this form's ribs.
    pub fn material(&self, rib: &Rib) -> &Material {
        &self.materials[rib.material as usize]
    }

    /// The names of the script's own definitions, in the order written.
    pub fn part_names(&self) -> &[String] {
        &self.part_names
    }

    /// A ball that holds one of this form's ribs.
    pub fn rib_bounds(&self, rib: &Rib) -> Ball {
        Ball {
            centre: rib.matrix.translation.as_dvec3(),
            radius: self.primitive(rib).reach() * rib.largest_scale(),
        }
    }

    /// A ball that holds the whole form. Its radius is above zero, even with nothing to hold.
    pub fn bounds(&self) -> Ball {
        *self.bounds.get_or_init(|| extent::bounds(self))
    }

    /// The height of the form's lowest point, where the ground lies. It is 0 with no ribs.
    pub fn floor(&self) -> f64 {
        *self.floor.get_or_init(|| extent::floor(self))
    }

    /// The same ribs in other colours. `colour` is given each rib's index.
    #[doc(hidden)]
    pub fn recoloured(&self, mut colour: impl FnMut(usize, &Rib) -> [f32; 3]) -> Self {
        let ribs =
            self.ribs.iter().enumerate().map(|(index, rib)| Rib { colour: colour(index, rib), ..*rib });
        self.with_ribs(Buffer::collect(self.ribs.len(), ribs))
    }

    /// An even sample of about `most_ribs` ribs or fewer, for a preview. It keeps the form's bounds
    /// and floor.
    #[doc(hidden)]
    pub fn thinned(&self, most_ribs: usize) -> Self {
        // Steps of the golden ratio cannot fall in with a form's own repeats, as every nth rib could.
        const GOLDEN_STEP: f64 = 0.618_033_988_749_895;
        let share = most_ribs as f64 / self.ribs.len() as f64;
        let kept =
            self.ribs.iter().enumerate().filter(|(index, _)| (*index as f64 * GOLDEN_STEP).fract() < share);
        self.with_ribs(Buffer::collect(most_ribs.min(self.ribs.len()), kept.map(|(_, rib)| *rib)))
    }

    /// Each rib scaled about its own centre, so that a thinned form can cover what the whole one did.
    /// It keeps the form's bounds and floor.
    #[doc(hidden)]
    pub fn swollen(self, factor: f32) -> Self {
        let (bounds, floor) = (self.bounds(), self.floor());
        let mut ribs = self.ribs;
        ribs.iter_mut().for_each(|rib| rib.matrix.matrix3 *= factor);
        Self::new(ribs, self.primitives, self.materials, self.part_names).held(bounds, floor)
    }

    /// The same ribs, which from now on give these as their [`bounds`](Self::bounds) and their
    /// [`floor`](Self::floor). It keeps the camera and the ground still while a form changes.
    #[doc(hidden)]
    pub fn held(self, bounds: Ball, floor: f64) -> Self {
        Self { bounds: bounds.into(), floor: floor.into(), origin: None, ..self }
    }

    /// The form moved and scaled, so that what lay in `ball` lies in the unit ball.
    #[doc(hidden)]
    pub fn shrunk_from(self, ball: Ball) -> Self {
        let mut ribs = self.ribs;
        for Rib { matrix, .. } in ribs.iter_mut() {
            matrix.translation = ((matrix.translation.as_dvec3() - ball.centre) / ball.radius).as_vec3();
            matrix.matrix3 = (matrix.matrix3.as_dmat3() / ball.radius).as_mat3();
        }
        Self::new(ribs, self.primitives, self.materials, self.part_names)
    }

    pub(crate) fn with_ribs(&self, ribs: Buffer) -> Self {
        let form = Self::new(ribs, self.primitives.clone(), self.materials.clone(), self.part_names.clone());
        Self { bounds: self.bounds().into(), floor: self.floor().into(), ..form }
    }

    /// Counts the ribs, vertices and triangles.
    pub fn census(&self, detail: Detail) -> Census {
        let uses = self.uses.get_or_init(|| {
            let mut uses = vec![0; self.primitives.len()];
            for row in self.ribs.chunk_by(|rib, next| rib.primitive == next.primitive) {
                uses[row[0].primitive as usize] += row.len() as u64;
            }
            uses
        });
        let mut census = Census { ribs: self.ribs.len() as u64, ..Census::default() };
        for (primitive, uses) in self.primitives.iter().zip(uses) {
            let mut count = |strip: &[u32]| {
                census.vertices += uses * strip.len() as u64;
                census.triangles += uses * (strip.len() as u64 - 2);
            };
            match primitive {
                // This saves copying a large mesh.
                Primitive::Mesh { file, .. } => file.model.strips().iter().for_each(|strip| count(strip)),
                _ => Mesh::new(primitive, detail).strips().iter().for_each(|strip| count(&strip.indices)),
            }
        }
        census
    }
}

impl Census {
    /// Shares a frame's cost among its vertices, if it has any.
    pub fn per_vertex(&self, cost: f64) -> Option<f64> {
        (self.vertices > 0).then(|| cost / self.vertices as f64)
    }
}

impl Rib {
    /// Whether the matrix is a reflection, which reverses the winding of triangles.
    pub fn is_mirrored(&self) -> bool {
        self.axes().determinant() < 0.0
    }

    /// Whether the matrix scales every direction alike, so that unit normals stay unit normals.
    #[doc(hidden)]
    pub fn is_evenly_scaled(&self) -> bool {
        // A normal that is this much too long changes a colour by under a quarter of a level.
        const TOLERANCE: f64 = 1e-3;
        let products = self.axes().transpose() * self.axes();
        let scale = products.x_axis.x;
        products.abs_diff_eq(DMat3::IDENTITY * scale, TOLERANCE * scale)
    }

    /// Turns outward normals from object space to world space. On an evenly scaled rib it keeps
    /// their length.
    pub fn normal_matrix(&self) -> DMat3 {
        let DMat3 { x_axis, y_axis, z_axis } = self.axes();
        let cofactors = [y_axis.cross(z_axis), z_axis.cross(x_axis), x_axis.cross(y_axis)];
        let longest = cofactors.iter().map(|axis| axis.length()).fold(0.0, f64::max);
        if longest == 0.0 {
            return DMat3::IDENTITY;
        }
        let outward = if self.is_mirrored() { -1.0 } else { 1.0 };
        DMat3::from_cols(cofactors[0], cofactors[1], cofactors[2]) * (outward / longest)
    }

    /// No length grows by more than this factor. It is exact unless the matrix shears.
    #[inline]
    pub fn largest_scale(&self) -> f64 {
        // Gershgorin's bound on the largest eigenvalue of MᵀM.
        let products = self.axes().transpose() * self.axes();
        let rows = [products.x_axis, products.y_axis, products.z_axis];
        rows.iter().map(|row| row.abs().element_sum()).fold(0.0, f64::max).sqrt()
    }

    fn axes(&self) -> DMat3 {
        self.matrix.matrix3.as_dmat3()
    }
}
