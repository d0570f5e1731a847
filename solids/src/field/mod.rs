//! The union of the ribs, as a function of place that is below zero inside. Lengths are in cells.

mod kind;
mod layout;
mod models;
mod shape;
mod thicken;

use glam::DVec3;

pub(crate) use layout::{LEAST_WALL, Layout};
pub(crate) use shape::Shape;

use crate::space::{Bounds, BoxTree};

/// The field is known this far from the surface, and no further.
const MARGIN: f64 = 0.75;

pub(crate) struct Field {
    shapes: Vec<Shape>,
    tree: BoxTree,
    blend: f64,
    /// How much is pared off the whole surface.
    inset: f64,
}

/// The shapes that decide the field in some small region, in their own order.
#[derive(Clone, Copy)]
pub(crate) struct Nearby<'a> {
    field: &'a Field,
    shapes: &'a [u32],
}

/// Adds up the distances of shapes, in a way that leaves a lone one's as it is.
struct Union {
    blend: f64,
    inset: f64,
    nearest: f64,
    presence: f64,
}

impl Field {
    pub(crate) fn new(shapes: Vec<Shape>, blend: f64) -> Self {
        let boxes: Vec<Bounds> = shapes.iter().map(|shape| shape.bounds.widened(blend + MARGIN)).collect();
        Self { tree: BoxTree::new(&boxes), shapes, blend, inset: 0.0 }
    }

    pub(crate) fn pared(self, inset: f64) -> Self {
        Self { inset, ..self }
    }

    pub(crate) fn inset(&self) -> f64 {
        self.inset
    }

    /// The whole of it again, and more.
    pub(crate) fn with(mut self, more: Vec<Shape>) -> Self {
        self.shapes.extend(more);
        Self::new(self.shapes, self.blend)
    }

    pub(crate) fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The solid lies strictly inside this.
    pub(crate) fn bounds(&self) -> Bounds {
        self.tree.bounds()
    }

    /// The shapes that may bear on a box, in their own order.
    pub(crate) fn shapes_near(&self, bounds: &Bounds) -> Vec<u32> {
        let mut shapes = Vec::new();
        self.tree.visit(|node| node.meets(bounds), |shape| shapes.push(shape));
        shapes.sort_unstable();
        shapes
    }

    pub(crate) fn among<'a>(&'a self, shapes: &'a [u32]) -> Nearby<'a> {
        Nearby { field: self, shapes }
    }

    /// The field at a point near the surface, and the nearest shape.
    pub(crate) fn probe(&self, point: DVec3) -> (f64, Option<u32>) {
        let (place, mut union, mut owner) = (Bounds::at(point), Union::new(self), None);
        self.tree.visit(
            |node| node.meets(&place),
            |index| {
                let shape = &self.shapes[index as usize];
                if shape.bounds.widened(self.blend + MARGIN).meets(&place) && union.add(shape.distance(point))
                {
                    owner = Some(index);
                }
            },
        );
        (union.distance().min(MARGIN), owner)
    }
}

impl Nearby<'_> {
    /// Keeps in `kept` the shapes that bear on a ball, and says whether the surface may cross it.
    pub(crate) fn narrow(self, centre: DVec3, radius: f64, kept: &mut Vec<u32>) -> bool {
        // Neighbouring regions must agree on every sign, whatever the rounding.
        const SLACK: f64 = 0.02;
        let blend = self.field.blend;
        let (mut lowest, mut highest) = (Union::new(self.field), Union::new(self.field));
        kept.clear();
        for (index, shape) in self.each() {
            if let Some((low, high)) = shape.range(centre, radius + SLACK, blend + SLACK) {
                kept.push(index);
                lowest.add(low);
                highest.add(high);
            }
        }
        lowest.distance() < 0.0 && highest.distance() >= 0.0
    }

    pub(crate) fn contains(self, point: DVec3) -> bool {
        if self.field.blend == 0.0 && self.field.inset == 0.0 {
            self.each().any(|(_, shape)| shape.contains(point))
        } else {
            self.distance(point) < 0.0
        }
    }

    pub(crate) fn distance(self, point: DVec3) -> f64 {
        self.probe(point).0
    }

    /// The field and the nearest shape.
    pub(crate) fn probe(self, point: DVec3) -> (f64, u32) {
        let (mut union, mut owner) = (Union::new(self.field), 0);
        for (index, shape) in self.each() {
            if union.add(shape.distance(point)) {
                owner = index;
            }
        }
        (union.distance(), owner)
    }

    fn each(&self) -> impl Iterator<Item = (u32, &Shape)> {
        self.shapes.iter().map(|&index| (index, &self.field.shapes[index as usize]))
    }
}

impl Union {
    fn new(field: &Field) -> Self {
        Self { blend: field.blend, inset: field.inset, nearest: f64::MAX, presence: 0.0 }
    }

    /// Says whether this is the nearest so far.
    fn add(&mut self, distance: f64) -> bool {
        if self.blend > 0.0 && distance < self.blend {
            let closeness = self.blend - distance;
            self.presence += (closeness * closeness) * (closeness * closeness);
        }
        let is_nearest = distance < self.nearest;
        self.nearest = self.nearest.min(distance);
        is_nearest
    }

    fn distance(&self) -> f64 {
        self.inset + if self.presence > 0.0 { self.blend - self.presence.sqrt().sqrt() } else { self.nearest }
    }
}

/// The gradient of `function`, which has this `value` at `point`.
pub(crate) fn slope(point: DVec3, value: f64, function: impl Fn(DVec3) -> f64) -> DVec3 {
    const STEP: f64 = 1e-4;
    DVec3::AXES.map(|axis| (function(point + axis * STEP) - value) / STEP).into()
}
