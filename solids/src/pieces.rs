//! Sorts a mesh's separate shells into true pieces, sealed hollows and crumbs.

use crate::SolidError;
use crate::field::Field;
use crate::sets::Sets;
use crate::skin::Skin;
use crate::space::{Bounds, Surface, volume_from};

/// In cubic cells. Smaller shells may be only the grid's doing, at a sharp tip or in a deep crease.
const CRUMB: f64 = 8.0;

/// The true pieces of a skin, numbered from the largest.
pub(crate) struct Parting {
    /// Each vertex's piece, if it is still in use.
    pub(crate) piece_of: Vec<Option<u32>>,
    pub(crate) bounds: Vec<Bounds>,
    pub(crate) cavities: usize,
}

struct Shell {
    first_vertex: usize,
    bounds: Bounds,
    volume: f64,
    holds_a_rib: bool,
}

impl Parting {
    /// Takes out of `skin` the crumbs, the hollows and whatever lay in those.
    pub(crate) fn clean(skin: &mut Skin, field: &Field) -> Result<Self, SolidError> {
        let (shells, shell_of) = shells(skin, field);
        let hollow = skin.faces.iter().filter(|face| shells[shell_of[face[0] as usize]].volume < 0.0);
        let hollows = Surface::new(hollow.map(|&face| skin.corners(face)).collect());
        let is_piece = |shell: &Shell| {
            (shell.volume >= CRUMB || shell.volume > 0.0 && shell.holds_a_rib)
                && !hollows.encloses(skin.vertices[shell.first_vertex].position)
        };
        let mut pieces: Vec<usize> = (0..shells.len()).filter(|&shell| is_piece(&shells[shell])).collect();
        if pieces.is_empty() {
            return Err(SolidError::Empty);
        }
        pieces.sort_by(|&a, &b| shells[b].volume.total_cmp(&shells[a].volume));
        let mut ranks = vec![None; shells.len()];
        for (rank, &shell) in (0..).zip(&pieces) {
            ranks[shell] = Some(rank);
        }
        let piece_of: Vec<Option<u32>> = shell_of.iter().map(|&shell| ranks[shell]).collect();
        skin.faces.retain(|face| piece_of[face[0] as usize].is_some());
        Ok(Self {
            piece_of,
            bounds: pieces.iter().map(|&shell| shells[shell].bounds).collect(),
            cavities: shells.iter().filter(|shell| shell.volume <= -CRUMB).count(),
        })
    }

    pub(crate) fn count(&self) -> usize {
        self.bounds.len()
    }

    pub(crate) fn keep_largest(&mut self, skin: &mut Skin) {
        self.piece_of.iter_mut().for_each(|piece| *piece = piece.filter(|&piece| piece == 0));
        self.bounds.truncate(1);
        skin.faces.retain(|face| self.piece_of[face[0] as usize].is_some());
    }

    /// The ribs that may belong to the largest piece, in order.
    pub(crate) fn ribs_of_largest(&self, skin: &Skin, field: &Field) -> Vec<u32> {
        let mut is_in_largest = vec![None; field.shapes().len()];
        for (vertex, piece) in skin.vertices.iter().zip(&self.piece_of) {
            *is_in_largest[vertex.shape as usize].get_or_insert(false) |= *piece == Some(0);
        }
        // A buried rib shows on no piece.
        let room = self.bounds[0].widened(1.0);
        let shapes = field.shapes().iter().zip(is_in_largest);
        let kept = shapes.filter(|(shape, is_seen)| is_seen.unwrap_or(room.holds(&shape.bounds)));
        let mut ribs: Vec<u32> = kept.map(|(shape, _)| shape.rib).collect();
        ribs.dedup();
        ribs
    }
}

/// The connected shells, and each vertex's.
fn shells(skin: &Skin, field: &Field) -> (Vec<Shell>, Vec<usize>) {
    let mut sets = Sets::new(skin.vertices.len());
    for &[a, b, c] in &skin.faces {
        sets.join(a, b);
        sets.join(a, c);
    }
    let (mut shells, mut shell_of) = (Vec::new(), Vec::with_capacity(skin.vertices.len()));
    for (index, vertex) in skin.vertices.iter().enumerate() {
        let first_vertex = sets.find(index as u32) as usize;
        if first_vertex == index {
            shell_of.push(shells.len());
            shells.push(Shell { first_vertex, bounds: Bounds::EMPTY, volume: 0.0, holds_a_rib: false });
        } else {
            shell_of.push(shell_of[first_vertex]);
        }
        let shell = &mut shells[shell_of[index]];
        shell.bounds = shell.bounds.union(Bounds::at(vertex.position));
    }
    for &face in &skin.faces {
        let shell = &mut shells[shell_of[face[0] as usize]];
        shell.volume += volume_from(shell.bounds.low, &skin.corners(face));
    }
    for (vertex, &shell) in skin.vertices.iter().zip(&shell_of) {
        let shell = &mut shells[shell];
        shell.holds_a_rib |=
            shell.bounds.widened(1.5 + field.inset()).holds(&field.shapes()[vertex.shape as usize].bounds);
    }
    (shells, shell_of)
}
