//! Walks the forms depth first, multiplying placements out into ribs.

use std::cell::{OnceCell, RefCell};

use glam::DAffine3;
use lifeform_formbuild::graph::{Graph, Inform, Noise, PartId};

use super::count::Count;
use super::layout::{Layout, Placement, Rank};
use super::materials::{self, Materials};
use super::member::{Member, sole_member};
use super::noise::Place;
use super::paint::Brush;
use super::primitives::{Primitives, drop_unused};
use super::prune::NodeId;
use super::skeleton::Skeleton;
use super::web::THREAD;
use crate::{Material, Primitive, Rib};

const LIGHT_GREY: [f32; 3] = [0.8; 3];

pub(super) struct Walk<'a> {
    graph: &'a Graph,
    layout: &'a Layout<'a>,
    count: &'a Count,
    parts: Vec<Prepared>,
    primitives: Vec<Primitive>,
    materials: RefCell<Materials>,
    skeleton: Option<&'a RefCell<Skeleton>>,
}

/// A rib's matrix is not finite.
pub(super) struct Overflow {
    /// The outermost form whose placement already overflows.
    pub(super) part: PartId,
}

/// What every copy of one form has in common.
#[derive(Default)]
struct Prepared {
    /// What each of its members is.
    targets: Vec<Target>,
    /// The primitive of its web.
    thread: Option<u32>,
    brush: Option<Brush>,
    /// Where pruning starts, if it does here.
    node: Option<NodeId>,
    /// Kept if the form is drawn more than once, with the colour that its own brush gives each.
    placements: OnceCell<Vec<(Placement, Option<[f32; 3]>)>>,
}

#[derive(Clone, Copy)]
enum Target {
    Part(PartId),
    Primitive(u32),
}

/// What a form takes from the forms around it.
#[derive(Clone, Copy)]
struct Setting<'a> {
    colour: [f32; 3],
    /// Takes the place of the colour. It is handed on whole by a form that only places another.
    brush: Option<&'a Brush>,
    mottle: Option<Noise>,
    material: Material,
    place: Place,
    /// The innermost definition that is the script's own.
    owner: u32,
}

impl<'a> Walk<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        layout: &'a Layout,
        count: &'a Count,
        skeleton: Option<&'a RefCell<Skeleton>>,
    ) -> Self {
        let mut primitives = Primitives::default();
        let mut parts: Vec<_> = graph.parts.iter().map(|_| Prepared::default()).collect();
        let mut drawn: Vec<_> = graph.order.iter().copied().filter(|&id| count.uses(id) > 0).collect();
        // Primitives are numbered in the order of the definitions.
        drawn.sort_by_key(|&id| (graph.parts[id].is_nested, graph.parts[id].definition));
        for id in drawn {
            let target = |member: &Member| match member.inform {
                Inform::Part(inner) => Target::Part(inner),
                Inform::Solid(solid) => Target::Primitive(primitives.index(solid, &graph.meshes)),
            };
            parts[id] = Prepared {
                targets: count.members(id).iter().map(target).collect(),
                thread: (count.threads(id) > 0).then(|| primitives.index(THREAD, &[])),
                brush: graph.parts[id].paint.as_ref().map(Brush::new),
                node: count.pruning.start(id),
                placements: OnceCell::new(),
            };
        }
        Self {
            graph,
            layout,
            count,
            parts,
            primitives: primitives.distinct,
            materials: RefCell::default(),
            skeleton,
        }
    }

    /// Adds every rib to `ribs`, and gives the primitives and materials that they index.
    pub(super) fn run(self, ribs: &mut Vec<Rib>) -> Result<(Vec<Primitive>, Vec<Material>), Overflow> {
        let setting = Setting {
            colour: LIGHT_GREY,
            brush: None,
            mottle: None,
            material: Material::default(),
            place: Place::default(),
            owner: 0,
        };
        self.draw(self.graph.drawn, None, &DAffine3::IDENTITY, setting, ribs)?;
        let is_pruned = self.parts.iter().any(|part| part.node.is_some());
        let primitives = if is_pruned { drop_unused(self.primitives, ribs) } else { self.primitives };
        Ok((primitives, self.materials.into_inner().distinct))
    }

    /// The recursion is as deep as the graph, which the checker has bounded.
    fn draw<'s>(
        &'s self,
        id: PartId,
        node: Option<NodeId>,
        root: &DAffine3,
        mut setting: Setting<'s>,
        ribs: &mut Vec<Rib>,
    ) -> Result<(), Overflow> {
        let (part, prepared) = (&self.graph.parts[id], &self.parts[id]);
        setting.brush = prepared.brush.as_ref().or(setting.brush);
        setting.mottle = part.mottle.or(setting.mottle);
        setting.material = materials::inside(part, setting.material);
        if part.definition < self.graph.own_definitions {
            setting.owner = part.definition as u32;
        }
        self.tell(|skeleton| skeleton.enter(&part.shape));
        let handed_on = setting.brush.filter(|_| sole_member(&part.shape).is_some());
        let mut draw_member = |(placement, colour): &(Placement, Option<[f32; 3]>), node| {
            let mut precise = *root * placement.matrix;
            if let Some(jitter) = part.jitter {
                precise.matrix3 *= setting.place.inner(placement.identity).jitter(jitter);
            }
            let colour = colour.unwrap_or_else(|| setting.colour_at(placement.rank));
            self.tell(|skeleton| {
                skeleton.place(self.count.members(id)[placement.member].role, precise.translation)
            });
            match prepared.targets[placement.member] {
                Target::Primitive(primitive) => {
                    let rib = self.rib(&setting, &precise, colour, primitive, placement.identity);
                    self.tell(Skeleton::rib);
                    ribs.push(rib.ok_or(Overflow { part: id })?);
                    Ok(())
                }
                Target::Part(inner) => {
                    let place = setting.place.inner(placement.identity);
                    let setting = Setting { colour, brush: handed_on, place, ..setting };
                    self.draw(inner, node, &precise, setting, ribs).map_err(|overflow| {
                        if precise.as_affine3().is_finite() { overflow } else { Overflow { part: id } }
                    })
                }
            }
        };
        let placements = || self.layout.placements(id, self.count.members(id));
        let painted =
            |placement: Placement| (placement, prepared.brush.as_ref().map(|it| it.colour(placement.rank)));
        let kept = || prepared.placements.get_or_init(|| placements().map(painted).collect());
        let node = node.or(prepared.node).map(|node| self.count.pruning.node(node));
        match node {
            Some(node) => {
                node.live.iter().try_for_each(|&(index, node)| draw_member(&kept()[index], node))?
            }
            None if self.count.uses(id) > 1 => {
                kept().iter().try_for_each(|placed| draw_member(placed, None))?
            }
            // Keeping these would take more memory than the ribs themselves.
            None => placements().try_for_each(|placement| draw_member(&(placement, None), None))?,
        }
        if let Some(primitive) = prepared.thread.filter(|_| !node.is_some_and(|node| node.has_gaps)) {
            self.draw_web(id, primitive, root, &setting, ribs)?;
        }
        self.tell(Skeleton::leave);
        Ok(())
    }

    #[inline]
    fn tell(&self, news: impl FnOnce(&mut Skeleton)) {
        if let Some(skeleton) = self.skeleton {
            news(&mut skeleton.borrow_mut());
        }
    }

    fn draw_web(
        &self,
        id: PartId,
        primitive: u32,
        root: &DAffine3,
        setting: &Setting,
        ribs: &mut Vec<Rib>,
    ) -> Result<(), Overflow> {
        let first = ribs.len();
        self.count.webs.threads(id, setting.place, self.layout, |thread| {
            // These keep clear of the members' identities.
            let identity = u64::MAX / 2 - (ribs.len() - first) as u64;
            self.tell(|skeleton| {
                skeleton.thread(root.transform_point3(thread.matrix.translation), thread.rank.along)
            });
            ribs.extend(self.rib(
                setting,
                &(*root * thread.matrix),
                setting.colour_at(thread.rank),
                primitive,
                identity,
            ));
        });
        if (ribs.len() - first) as u64 == self.count.threads(id) {
            Ok(())
        } else {
            Err(Overflow { part: id })
        }
    }

    /// `None` if the matrix is not finite in single precision.
    #[inline]
    fn rib(
        &self,
        setting: &Setting,
        matrix: &DAffine3,
        colour: [f32; 3],
        primitive: u32,
        identity: u64,
    ) -> Option<Rib> {
        let matrix = matrix.as_affine3();
        let place = setting.place.inner(identity);
        let colour = setting.mottle.map_or(colour, |mottle| place.mottle(mottle, colour));
        let material = self.materials.borrow_mut().index(&setting.material);
        let (part, seed) = (setting.owner, place.seed());
        matrix.is_finite().then_some(Rib { matrix, colour, primitive, material, part, seed })
    }
}

impl Setting<'_> {
    fn colour_at(&self, rank: Rank) -> [f32; 3] {
        self.brush.map_or(self.colour, |brush| brush.colour(rank))
    }
}
