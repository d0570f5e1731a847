//! Walks the forms depth first, multiplying placements out into one stretch of the ribs.

use bytemuck::Zeroable as _;
use glam::{Affine3, DAffine3, Vec4};
use lifeform_formbuild::graph::{Noise, Paint, PartId};

use super::layout::{Placement, Rank};
use super::materials::{self, Materials};
use super::noise::Place;
use super::paint::{LIGHT_GREY, single};
use super::plan::{Plan, Prepared, Target};
use super::prune::NodeId;
use super::row::{Row, flaws_of};
use super::skeleton::Skeleton;
use super::web::{Thread, thread_identity};
use crate::{Material, Rib};

/// A rib's matrix is not finite.
#[derive(Debug, PartialEq)]
pub(super) struct Overflow {
    /// The outermost form whose placement already overflows.
    pub(super) part: PartId,
}

struct Walk<'a> {
    plan: &'a Plan<'a>,
    /// How many ribs come before the stretch, and have not yet been passed over.
    skip: u64,
    slots: &'a mut [Rib],
    materials: Materials,
    skeleton: Option<&'a mut Skeleton>,
}

enum Stop {
    /// The stretch is done.
    Full,
    Overflow(PartId),
}

/// What a form takes from the forms around it.
#[derive(Clone, Copy)]
struct Setting<'a> {
    colour: [f32; 3],
    /// The form whose brush takes the place of the colour. A form that only places another hands it on.
    painter: Option<PartId>,
    mottle: Option<&'a Noise>,
    material: &'a Material,
    place: Place,
    /// The innermost definition that is the script's own.
    owner: u32,
}

/// One copy of a form, while it is being drawn.
struct Visit<'a> {
    id: PartId,
    prepared: &'a Prepared,
    root: &'a DAffine3,
    jitter: Option<&'a Noise>,
    setting: Setting<'a>,
    /// The material's number, once a rib has needed it.
    material: Option<u32>,
}

/// Fills `ribs` with those from number `first` on, and gives the materials that they index.
pub(super) fn walk<'a>(
    plan: &'a Plan,
    first: usize,
    ribs: &'a mut [Rib],
    skeleton: Option<&'a mut Skeleton>,
) -> Result<Vec<Material>, Overflow> {
    let (material, place) = (&Material::default(), Place::default());
    let setting = Setting { colour: LIGHT_GREY, painter: None, mottle: None, material, place, owner: 0 };
    let mut walk = Walk { plan, skip: first as u64, slots: ribs, materials: Materials::default(), skeleton };
    match walk.draw(plan.graph.drawn, None, &DAffine3::IDENTITY, setting) {
        Ok(()) | Err(Stop::Full) => Ok(walk.materials.distinct),
        Err(Stop::Overflow(part)) => Err(Overflow { part }),
    }
}

impl Walk<'_> {
    /// The recursion is as deep as the graph, which the checker has bounded.
    fn draw(
        &mut self,
        id: PartId,
        node: Option<NodeId>,
        root: &DAffine3,
        outer: Setting,
    ) -> Result<(), Stop> {
        let plan = self.plan;
        let (part, prepared) = (&plan.graph.parts[id], &plan.parts[id]);
        let has_material = part.substance.is_some() || part.marble.is_some();
        let own_material = has_material.then(|| materials::inside(part, *outer.material));
        let material = own_material.as_ref().unwrap_or(outer.material);
        let mut setting = Setting { material, mottle: part.mottle.as_ref().or(outer.mottle), ..outer };
        match part.paint {
            Some(Paint::Plain(colour)) => (setting.colour, setting.painter) = (single(colour), None),
            Some(_) => setting.painter = Some(id),
            None => {}
        }
        if part.definition < plan.graph.own_definitions {
            setting.owner = part.definition as u32;
        }
        let mut visit = Visit { id, prepared, root, jitter: part.jitter.as_ref(), setting, material: None };
        self.tell(|skeleton| skeleton.enter(&part.shape));

        let node = node.or(prepared.node).map(|node| plan.count.pruning.node(node));
        let first = if self.skip > 0 { plan.seek(id, node, &mut self.skip) } else { 0 };
        let painter = setting.painter.filter(|_| !prepared.only_places);
        if node.is_some() || prepared.is_repeated {
            let placements = plan.placements(id);
            let swatches = painter.map_or(&[][..], |painter| plan.swatches(painter, placements));
            let is_row = prepared.is_row && node.is_none() && setting.mottle.is_none();
            if is_row && self.skeleton.is_none() && (painter.is_none() || !swatches.is_empty()) {
                let swatches = swatches.get(first as usize..).unwrap_or_default();
                let placements = &placements[first as usize..];
                self.draw_row(&visit, &Row { placements, targets: &prepared.targets, swatches })?;
            } else {
                for turn in first as usize..node.map_or(placements.len(), |node| node.live.len()) {
                    let (index, inner) = node.map_or((turn, None), |node| node.live[turn]);
                    let placement = &placements[index];
                    let colour = swatches.get(index).copied();
                    let colour = colour.unwrap_or_else(|| self.colour(painter, &setting, placement.rank));
                    self.draw_member(&mut visit, placement, colour, inner)?;
                }
            }
        } else {
            for placement in plan.layout.placements_from(id, plan.count.members(id), first) {
                self.draw_member(
                    &mut visit,
                    &placement,
                    self.colour(painter, &setting, placement.rank),
                    None,
                )?;
            }
        }
        if let Some(primitive) = prepared.thread.filter(|_| !node.is_some_and(|node| node.has_gaps)) {
            let first = std::mem::take(&mut self.skip);
            if let Some(threads) = plan.threads(id) {
                self.draw_web(&mut visit, primitive, first, threads[first as usize..].iter().copied())?;
            } else {
                let threads = plan.count.webs.threads(id, Some(setting.place), plan.layout, first);
                self.draw_web(&mut visit, primitive, first, threads)?;
            }
        }
        self.tell(Skeleton::leave);
        Ok(())
    }

    #[inline(always)]
    fn draw_member(
        &mut self,
        visit: &mut Visit,
        placement: &Placement,
        colour: [f32; 3],
        node: Option<NodeId>,
    ) -> Result<(), Stop> {
        let (id, count) = (visit.id, self.plan.count);
        let place = visit.setting.place.inner(placement.identity);
        let mut precise = *visit.root * placement.matrix;
        if let Some(&jitter) = visit.jitter {
            precise.matrix3 *= place.jitter(jitter);
        }
        self.tell(|skeleton| skeleton.place(count.members(id)[placement.member].role, precise.translation));
        match visit.prepared.targets[placement.member] {
            Target::Primitive(primitive) => {
                self.tell(Skeleton::rib);
                self.add_rib(visit, precise.as_affine3(), colour, primitive, place)
            }
            Target::Part(inner) => {
                let painter = visit.setting.painter.filter(|_| visit.prepared.only_places);
                let (root, setting) = (precise, Setting { colour, painter, place, ..visit.setting });
                self.draw(inner, node, &root, setting).map_err(|stop| match stop {
                    Stop::Overflow(_) if !root.as_affine3().is_finite() => Stop::Overflow(id),
                    stop => stop,
                })
            }
        }
    }

    fn draw_row(&mut self, visit: &Visit, row: &Row) -> Result<(), Stop> {
        let Setting { colour, material, place, owner: part, .. } = visit.setting;
        let length = row.placements.len().min(self.slots.len());
        if let Some(ribs) = self.slots.split_off_mut(..length).filter(|ribs| !ribs.is_empty()) {
            let pattern = Rib { colour, material: self.materials.index(material), part, ..Rib::zeroed() };
            if !row.place(*visit.root, place, pattern, ribs) {
                return Err(Stop::Overflow(visit.id));
            }
        }
        if length < row.placements.len() { Err(Stop::Full) } else { Ok(()) }
    }

    #[inline(never)]
    fn draw_web(
        &mut self,
        visit: &mut Visit,
        primitive: u32,
        first: u64,
        threads: impl Iterator<Item = Thread>,
    ) -> Result<(), Stop> {
        let (root, setting) = (*visit.root, visit.setting);
        // A whole strand has one colour.
        let (mut strand, mut colour) = (None, setting.colour);
        for (index, Thread { matrix, rank }) in (first..).zip(threads) {
            if strand.replace(rank.turn) != Some(rank.turn) {
                colour = self.colour(setting.painter, &setting, rank);
            }
            self.tell(|skeleton| skeleton.thread(root.transform_point3(matrix.translation), rank.along));
            let place = setting.place.inner(thread_identity(index));
            self.add_rib(visit, (root * matrix).as_affine3(), colour, primitive, place)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn add_rib(
        &mut self,
        visit: &mut Visit,
        matrix: Affine3,
        colour: [f32; 3],
        primitive: u32,
        place: Place,
    ) -> Result<(), Stop> {
        let slot = self.slots.split_off_first_mut().ok_or(Stop::Full)?;
        let setting = &visit.setting;
        let colour = setting.mottle.map_or(colour, |&mottle| place.mottle(mottle, colour));
        let material = *visit.material.get_or_insert_with(|| self.materials.index(setting.material));
        *slot = Rib { matrix, colour, primitive, material, part: setting.owner, seed: place.seed() };
        if flaws_of(matrix) == Vec4::ZERO { Ok(()) } else { Err(Stop::Overflow(visit.id)) }
    }

    #[inline]
    fn colour(&self, painter: Option<PartId>, setting: &Setting, rank: Rank) -> [f32; 3] {
        let brush = painter.and_then(|painter| self.plan.parts[painter].brush.as_ref());
        brush.map_or(setting.colour, |brush| brush.colour(rank))
    }

    #[inline]
    fn tell(&mut self, news: impl FnOnce(&mut Skeleton)) {
        if let Some(skeleton) = &mut self.skeleton {
            news(skeleton);
        }
    }
}
