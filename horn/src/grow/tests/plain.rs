//! The plain way to grow: one thread, from first rib to last, with nothing kept.

use glam::DAffine3;
use lifeform_formbuild::graph::{Graph, Inform, Noise, PartId};

use crate::grow::count::Count;
use crate::grow::layout::{Layout, Rank};
use crate::grow::materials::{self, Materials};
use crate::grow::member::sole_member;
use crate::grow::noise::Place;
use crate::grow::paint::{Brush, LIGHT_GREY};
use crate::grow::primitives::Primitives;
use crate::grow::prune::NodeId;
use crate::grow::walk::Overflow;
use crate::grow::web::{THREAD, thread_identity};
use crate::{Material, Rib};

pub(super) struct Plain<'a> {
    graph: &'a Graph,
    layout: &'a Layout<'a>,
    count: &'a Count,
    pub(super) ribs: Vec<Rib>,
    pub(super) primitives: Primitives,
    pub(super) materials: Materials,
}

#[derive(Clone, Copy, Default)]
struct Setting<'a> {
    colour: [f32; 3],
    brush: Option<&'a Brush>,
    mottle: Option<Noise>,
    material: Material,
    place: Place,
    owner: u32,
}

impl<'a> Plain<'a> {
    pub(super) fn grow(graph: &'a Graph, layout: &'a Layout, count: &'a Count) -> Result<Self, Overflow> {
        let (ribs, primitives, materials) = Default::default();
        let mut plain = Self { graph, layout, count, ribs, primitives, materials };
        let setting = Setting { colour: LIGHT_GREY, ..Setting::default() };
        plain.draw(graph.drawn, None, DAffine3::IDENTITY, setting)?;
        Ok(plain)
    }

    fn draw(
        &mut self,
        id: PartId,
        node: Option<NodeId>,
        root: DAffine3,
        outer: Setting,
    ) -> Result<(), Overflow> {
        let Self { graph, layout, count, .. } = *self;
        let (part, members) = (&graph.parts[id], count.members(id));
        let brush = part.paint.as_ref().map(Brush::new);
        let setting = Setting {
            brush: brush.as_ref().or(outer.brush),
            mottle: part.mottle.or(outer.mottle),
            material: materials::inside(part, outer.material),
            owner: if part.definition < graph.own_definitions { part.definition as u32 } else { outer.owner },
            ..outer
        };
        let inside = |identity: u64, rank: Rank| Setting {
            colour: setting.brush.map_or(setting.colour, |brush| brush.colour(rank)),
            brush: sole_member(&part.shape).and(setting.brush),
            place: setting.place.inner(identity),
            ..setting
        };
        let node = node.or(count.pruning.start(id)).map(|node| count.pruning.node(node));
        for (index, placement) in layout.placements(id, members).enumerate() {
            let live =
                node.map_or(Some((index, None)), |node| node.live.iter().copied().find(|it| it.0 == index));
            let Some((_, inner_node)) = live else { continue };
            let setting = inside(placement.identity, placement.rank);
            let mut matrix = root * placement.matrix;
            if let Some(jitter) = part.jitter {
                matrix.matrix3 *= setting.place.jitter(jitter);
            }
            let drawn = match members[placement.member].inform {
                Inform::Part(inner) => self.draw(inner, inner_node, matrix, setting),
                Inform::Solid(solid) => {
                    let primitive = self.primitives.index(solid, &graph.meshes);
                    self.add(id, matrix, primitive, setting)
                }
            };
            drawn.map_err(
                |inner| if matrix.as_affine3().is_finite() { inner } else { Overflow { part: id } },
            )?;
        }
        if !node.is_some_and(|node| node.has_gaps) {
            for (index, thread) in (0..).zip(count.webs.threads(id, Some(setting.place), layout, 0)) {
                let primitive = self.primitives.index(THREAD, &[]);
                self.add(id, root * thread.matrix, primitive, inside(thread_identity(index), thread.rank))?;
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        id: PartId,
        matrix: DAffine3,
        primitive: u32,
        setting: Setting,
    ) -> Result<(), Overflow> {
        let Setting { colour, mottle, material, place, owner, .. } = setting;
        let colour = mottle.map_or(colour, |mottle| place.mottle(mottle, colour));
        let (matrix, material) = (matrix.as_affine3(), self.materials.index(&material));
        self.ribs.push(Rib { matrix, colour, primitive, material, part: owner, seed: place.seed() });
        if matrix.is_finite() { Ok(()) } else { Err(Overflow { part: id }) }
    }
}
