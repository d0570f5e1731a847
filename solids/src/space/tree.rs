//! A tree of boxes, for finding the few things that lie near a place.

use std::ops::Range;

use glam::Vec3;

use super::Bounds;

const MOST_IN_A_LEAF: usize = 6;

/// It holds the numbers of its items, and their owner holds the items.
pub(crate) struct BoxTree {
    /// Each node comes before its children.
    nodes: Vec<Node>,
    items: Vec<u32>,
}

pub(crate) struct Node {
    pub(crate) bounds: Bounds,
    /// Its place in [`BoxTree::nodes`].
    pub(crate) index: usize,
    parent: usize,
    /// The first child follows it directly.
    second_child: Option<usize>,
    items: Range<usize>,
}

impl Node {
    pub(crate) fn is_leaf(&self) -> bool {
        self.second_child.is_none()
    }
}

impl BoxTree {
    pub(crate) fn new(boxes: &[Bounds]) -> Self {
        let mut tree = Self { nodes: Vec::new(), items: Vec::with_capacity(boxes.len()) };
        let mut centres: Vec<(Vec3, u32)> =
            boxes.iter().map(|bounds| bounds.centre().as_vec3()).zip(0..).collect();
        tree.split(0, 0, &mut centres, boxes);
        tree
    }

    pub(crate) fn bounds(&self) -> Bounds {
        self.nodes[0].bounds
    }

    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(crate) fn items_under(&self, node: &Node) -> &[u32] {
        &self.items[node.items.clone()]
    }

    /// Makes a node, and those above it, hold this too.
    pub(crate) fn stretch(&mut self, mut index: usize, bounds: Bounds) {
        while !self.nodes[index].bounds.holds(&bounds) {
            let node = &mut self.nodes[index];
            (node.bounds, index) = (node.bounds.union(bounds), node.parent);
        }
    }

    /// Visits the items of each leaf whose box, and every box above it, is wanted.
    pub(crate) fn visit(&self, is_wanted: impl Fn(&Bounds) -> bool, mut visit: impl FnMut(u32)) {
        self.visit_from(0, &is_wanted, &mut visit);
    }

    /// The item that costs least, if that is under `limit`. Nothing in a node may cost less than `floor` says.
    pub(crate) fn cheapest(
        &self,
        limit: f64,
        floor: impl Fn(&Node) -> f64,
        cost: impl Fn(u32) -> f64,
    ) -> Option<(f64, u32)> {
        let mut best = (limit, None);
        self.search(0, &floor, &cost, &mut best);
        best.1.map(|item| (best.0, item))
    }

    /// Adds the node for these items, which start at `first`, and gives its index.
    fn split(&mut self, parent: usize, first: usize, items: &mut [(Vec3, u32)], boxes: &[Bounds]) -> usize {
        let (index, range) = (self.nodes.len(), first..first + items.len());
        self.nodes.push(Node { bounds: Bounds::EMPTY, index, parent, second_child: None, items: range });
        self.nodes[index].bounds = if items.len() <= MOST_IN_A_LEAF {
            self.items.extend(items.iter().map(|item| item.1));
            items.iter().map(|item| boxes[item.1 as usize]).fold(Bounds::EMPTY, Bounds::union)
        } else {
            let sample = items.iter().step_by(items.len().div_ceil(32));
            let axis = Bounds::around(sample.map(|item| item.0.into())).sides().max_position();
            let half = items.len() / 2;
            items.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1)));
            self.split(index, first, &mut items[..half], boxes);
            let second = self.split(index, first + half, &mut items[half..], boxes);
            self.nodes[index].second_child = Some(second);
            self.nodes[index + 1].bounds.union(self.nodes[second].bounds)
        };
        index
    }

    fn visit_from(&self, index: usize, is_wanted: &impl Fn(&Bounds) -> bool, visit: &mut impl FnMut(u32)) {
        let node = &self.nodes[index];
        if !is_wanted(&node.bounds) {
            return;
        }
        match node.second_child {
            None => self.items_under(node).iter().for_each(|&item| visit(item)),
            Some(second) => {
                self.visit_from(index + 1, is_wanted, visit);
                self.visit_from(second, is_wanted, visit);
            }
        }
    }

    fn search(
        &self,
        index: usize,
        floor: &impl Fn(&Node) -> f64,
        cost: &impl Fn(u32) -> f64,
        best: &mut (f64, Option<u32>),
    ) {
        let node = &self.nodes[index];
        let Some(second) = node.second_child else {
            for &item in self.items_under(node) {
                let cost = cost(item);
                if cost < best.0 {
                    *best = (cost, Some(item));
                }
            }
            return;
        };
        let [a, b] = [index + 1, second].map(|child| (floor(&self.nodes[child]), child));
        for (least, child) in if a.0 <= b.0 { [a, b] } else { [b, a] } {
            if least < best.0 {
                self.search(child, floor, cost, best);
            }
        }
    }
}
