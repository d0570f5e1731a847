//! Walks the forms depth first, multiplying placements out into ribs.

use std::cell::OnceCell;
use std::collections::HashMap;

use glam::DAffine3;
use lifeform_formbuild::graph::{Graph, Inform, PartId};

use super::count::Count;
use super::layout::{Layout, Placement};
use crate::{Primitive, Rib};

const LIGHT_GREY: [f32; 3] = [0.8; 3];

pub(super) struct Walk<'a> {
    graph: &'a Graph,
    count: &'a Count,
    layout: Layout<'a>,
    /// For each form, what each of its members is.
    targets: Vec<Vec<Target>>,
    primitives: Vec<Primitive>,
    /// The placements of the forms that are drawn more than once.
    repeated: Vec<OnceCell<Vec<Placement>>>,
}

/// A rib's matrix is not finite.
pub(super) struct Overflow {
    /// The outermost form whose placement already overflows.
    pub(super) part: PartId,
}

#[derive(Clone, Copy)]
enum Target {
    Part(PartId),
    Primitive(u32),
}

impl<'a> Walk<'a> {
    pub(super) fn new(graph: &'a Graph, count: &'a Count) -> Self {
        let mut primitives = Primitives::default();
        let targets = (0..graph.parts.len())
            .map(|id| {
                let members = if count.uses(id) > 0 { count.members(id) } else { &[] };
                members.iter().map(|member| primitives.target(member.inform)).collect()
            })
            .collect();
        Self {
            graph,
            count,
            layout: Layout::new(graph),
            targets,
            primitives: primitives.distinct,
            repeated: vec![OnceCell::new(); graph.parts.len()],
        }
    }

    /// Adds every rib to `ribs`, and gives the primitives that they index.
    pub(super) fn run(self, ribs: &mut Vec<Rib>) -> Result<Vec<Primitive>, Overflow> {
        if self.count.ribs(self.graph.drawn) > 0 {
            self.draw(self.graph.drawn, &DAffine3::IDENTITY, LIGHT_GREY, ribs)?;
        }
        Ok(self.primitives)
    }

    /// The recursion is as deep as the graph, which the checker has bounded.
    fn draw(
        &self,
        id: PartId,
        root: &DAffine3,
        outer_colour: [f32; 3],
        ribs: &mut Vec<Rib>,
    ) -> Result<(), Overflow> {
        let part = &self.graph.parts[id];
        let colour = part.colour.map_or(outer_colour, |colour| colour.map(|channel| channel as f32));
        let targets = &self.targets[id];
        let mut draw_member = |placement: &Placement| {
            let precise = *root * placement.matrix;
            let matrix = precise.as_affine3();
            match targets[placement.member] {
                Target::Primitive(primitive) if matrix.is_finite() => {
                    ribs.push(Rib { matrix, colour, primitive, part: part.definition as u32 });
                    Ok(())
                }
                Target::Primitive(_) => Err(Overflow { part: id }),
                Target::Part(inner) => self
                    .draw(inner, &precise, colour, ribs)
                    .map_err(|overflow| if matrix.is_finite() { overflow } else { Overflow { part: id } }),
            }
        };
        let placements = || self.layout.placements(id, self.count.members(id));
        if self.count.uses(id) > 1 {
            self.repeated[id].get_or_init(|| placements().collect()).iter().try_for_each(draw_member)
        } else {
            // Keeping these would take more memory than the ribs themselves.
            placements().try_for_each(|placement| draw_member(&placement))
        }
    }
}

/// Gives equal primitives one index.
#[derive(Default)]
struct Primitives {
    distinct: Vec<Primitive>,
    indices: HashMap<(&'static str, Vec<u32>), u32>,
}

impl Primitives {
    fn target(&mut self, inform: Inform) -> Target {
        // A radius is never below zero, but may be written as minus zero.
        let length = |radius: f64| radius.abs() as f32;
        let primitive = match inform {
            Inform::Part(id) => return Target::Part(id),
            Inform::Torus { major, minor } => Primitive::Torus { ring: length(major), tube: length(minor) },
            Inform::Sphere(radius) => Primitive::Sphere { radius: length(radius) },
        };
        let key = (primitive.name(), primitive.size().into_iter().map(f32::to_bits).collect());
        Target::Primitive(*self.indices.entry(key).or_insert_with(|| {
            self.distinct.push(primitive);
            self.distinct.len() as u32 - 1
        }))
    }
}
