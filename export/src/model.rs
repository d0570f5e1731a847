//! What the mesh formats write: named parts, each a list of placed shapes.

use glam::{Affine3, DAffine3, DMat3, DVec3, Vec3};
use lifeform_horn::{Detail, Form, Material, Rib};
use lifeform_solids::Solid;

use crate::budget::{self, Counts};
use crate::placing::{self, Extent};
use crate::shape::{Shape, Vertex};
use crate::text::{Colour, rounded};
use crate::{ExportError, ExportOptions, Format};

pub(crate) struct Model<'a> {
    pub(crate) title: String,
    pub(crate) shapes: Vec<Shape>,
    pub(crate) materials: &'a [Material],
    pub(crate) parts: Vec<Part>,
    /// From the space that the pieces are in to the file's.
    pub(crate) placing: DAffine3,
    /// From the script's space to the file's.
    pub(crate) script_placing: DAffine3,
    pub(crate) counts: Counts,
    /// A solid has none.
    pub(crate) detail: Option<Detail>,
    /// The colours that a solid was reduced to, if it was.
    pub(crate) filaments: &'a [Colour],
}

/// The pieces of one definition, material by material.
pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) pieces: Vec<Piece>,
}

/// A rib, or a whole solid.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub(crate) matrix: Affine3,
    pub(crate) shape: u32,
    pub(crate) material: u32,
    pub(crate) seed: u32,
    pub(crate) colour: Colour,
}

/// A piece in the file's space.
pub(crate) struct Placed<'a> {
    pub(crate) shape: &'a Shape,
    pub(crate) piece: &'a Piece,
    matrix: DAffine3,
    normal_matrix: DMat3,
}

/// The form's parts, without the ribs that have no size. Their shapes are its primitives.
pub(crate) fn parts_of(form: &Form) -> Result<Vec<Part>, ExportError> {
    let mut parts: Vec<_> =
        form.part_names().iter().map(|name| Part { name: name.clone(), pieces: Vec::new() }).collect();
    for rib in form.ribs() {
        if rib.matrix.matrix3.as_dmat3().determinant().is_normal() && has_surface(form, rib) {
            let Rib { matrix, primitive: shape, material, seed, .. } = *rib;
            parts[rib.part as usize].pieces.push(Piece {
                matrix,
                shape,
                material,
                seed,
                colour: rounded(rib.colour),
            });
        }
    }
    parts.retain(|part| !part.pieces.is_empty());
    parts.iter_mut().for_each(|part| part.pieces.sort_by_key(|piece| piece.material));
    if parts.is_empty() { Err(ExportError::Empty) } else { Ok(parts) }
}

/// A disc or a sheet has one, but a point, a line or a circle has not.
fn has_surface(form: &Form, rib: &Rib) -> bool {
    use lifeform_horn::Primitive::{Capsule, Cone, Cube, Cylinder, Torus};
    match *form.primitive(rib) {
        Torus { tube: radius, .. }
        | Cylinder { radius, .. }
        | Cone { radius, .. }
        | Capsule { radius, .. } => radius > 0.0,
        Cube { width, height, depth } => {
            [width, height, depth].iter().filter(|side| **side > 0.0).count() > 1
        }
        ref other => other.reach() > 0.0,
    }
}

impl<'a> Model<'a> {
    pub(crate) fn of_ribs(
        form: &'a Form,
        title: String,
        format: Format,
        options: &ExportOptions,
    ) -> Result<Self, ExportError> {
        let detail = budget::detail_for(form, format, options)?;
        let shapes: Vec<_> =
            form.primitives().iter().map(|primitive| Shape::of_primitive(primitive, detail)).collect();
        let mut parts = parts_of(form)?;
        // A tube can be too thin for single precision to tell its sides apart.
        parts
            .iter_mut()
            .for_each(|part| part.pieces.retain(|piece| !shapes[piece.shape as usize].triangles.is_empty()));
        parts.retain(|part| !part.pieces.is_empty());
        if parts.is_empty() {
            return Err(ExportError::Empty);
        }
        let placing = placing::of_ribs(|| Extent::of(&shapes, &parts), format, options);
        let counts = count(&shapes, &parts);
        let (materials, detail) = (form.materials(), Some(detail));
        Ok(Self {
            title,
            shapes,
            materials,
            parts,
            placing,
            script_placing: placing,
            counts,
            detail,
            filaments: &[],
        })
    }

    /// The solid is all of the material that most ribs have.
    pub(crate) fn of_solid(
        form: &'a Form,
        solid: &'a Solid,
        title: String,
        format: Format,
        options: &ExportOptions,
    ) -> Result<Self, ExportError> {
        let mut uses = vec![0_u64; form.materials().len()];
        form.ribs().iter().for_each(|rib| uses[rib.material as usize] += 1);
        let material = (0..).zip(uses).max_by_key(|&(_, uses)| uses).map_or(0, |(material, _)| material);
        let parts = vec![Part { name: title.clone(), pieces: vec![Piece { material, ..Piece::bare(0) }] }];
        let shapes = vec![Shape::of_solid(solid)];
        let counts = count(&shapes, &parts);
        budget::check_solid(counts, format, options)?;

        let placing = placing::of_millimetres(Extent::of(&shapes, &parts), format, options);
        // Only the camera needs this, so the middle of the form's ball is near enough to that of its box.
        let script_placing = placing
            * DAffine3::from_scale(DVec3::splat(solid.report().mm_per_unit))
            * DAffine3::from_translation(-placing::foot(form));
        let is_reduced = options.solid.as_ref().is_some_and(|solid| solid.colours.is_some());
        let filaments = if is_reduced { solid.palette() } else { &[] };
        let materials = form.materials();
        Ok(Self { title, shapes, materials, parts, placing, script_placing, counts, detail: None, filaments })
    }

    pub(crate) fn is_solid(&self) -> bool {
        self.detail.is_none()
    }

    pub(crate) fn place<'b>(&'b self, piece: &'b Piece) -> Placed<'b> {
        Placed::new(&self.shapes, piece, self.placing)
    }

    pub(crate) fn placed(&self) -> impl Iterator<Item = Placed<'_>> {
        self.parts.iter().flat_map(|part| &part.pieces).map(|piece| self.place(piece))
    }
}

fn count(shapes: &[Shape], parts: &[Part]) -> Counts {
    let mut counts = Counts::default();
    for piece in parts.iter().flat_map(|part| &part.pieces) {
        let shape = &shapes[piece.shape as usize];
        counts.points += shape.points.len() as u64;
        counts.vertices += shape.vertices.len() as u64;
        counts.triangles += shape.triangles.len() as u64;
    }
    counts
}

impl Piece {
    /// A shape as it stands.
    pub(crate) fn bare(shape: u32) -> Self {
        Self { matrix: Affine3::IDENTITY, shape, material: 0, seed: 0, colour: [u8::MAX; 3] }
    }

    pub(crate) fn exact_matrix(&self) -> DAffine3 {
        DAffine3::from_mat3_translation(self.matrix.matrix3.as_dmat3(), self.matrix.translation.as_dvec3())
    }
}

impl<'a> Placed<'a> {
    pub(crate) fn new(shapes: &'a [Shape], piece: &'a Piece, placing: DAffine3) -> Self {
        let matrix = placing * piece.exact_matrix();
        let normal_matrix = matrix.matrix3.inverse().transpose();
        Self { shape: &shapes[piece.shape as usize], piece, matrix, normal_matrix }
    }

    pub(crate) fn point(&self, index: u32) -> Vec3 {
        self.matrix.transform_point3(self.shape.points[index as usize].as_dvec3()).as_vec3()
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = Vec3> {
        (0..self.shape.points.len() as u32).map(|index| self.point(index))
    }

    pub(crate) fn normal(&self, vertex: &Vertex) -> Vec3 {
        (self.normal_matrix * vertex.normal.as_dvec3()).normalize_or(DVec3::Y).as_vec3()
    }

    pub(crate) fn colour(&self, vertex: &Vertex) -> Colour {
        vertex.colour.unwrap_or(self.piece.colour)
    }

    pub(crate) fn face_colour(&self, [corner, ..]: [u32; 3]) -> Colour {
        self.colour(&self.shape.vertices[corner as usize])
    }

    /// Indices into the shape's vertices, anticlockwise from outside even if the piece is mirrored.
    pub(crate) fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        let is_mirrored = self.matrix.matrix3.determinant() < 0.0;
        self.shape.triangles.iter().map(move |&[a, b, c]| if is_mirrored { [a, c, b] } else { [a, b, c] })
    }
}
