//! A tree of boxes, for finding the few things that lie near a place.

use std::ops::Range;

use super::Bounds;

const MOST_IN_A_LEAF: usize = 4;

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
    /// The first child follows it directly.
    second_child: Option<usize>,
    items: Range<usize>,
}

impl BoxTree {
    pub(crate) fn new(boxes: &[Bounds]) -> Self {
        let mut tree = Self { nodes: Vec::new(), items: (0..boxes.len() as u32).collect() };
        tree.split(0..boxes.len(), boxes);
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

    fn split(&mut self, range: Range<usize>, boxes: &[Bounds]) {
        let (index, items) = (self.nodes.len(), &mut self.items[range.clone()]);
        let bounds = items.iter().map(|&item| boxes[item as usize]).fold(Bounds::EMPTY, Bounds::union);
        self.nodes.push(Node { bounds, index, second_child: None, items: range.clone() });
        if items.len() > MOST_IN_A_LEAF {
            let centre = |item: u32| boxes[item as usize].centre();
            let axis = Bounds::around(items.iter().copied().map(centre)).sides().max_position();
            let half = items.len() / 2;
            items.select_nth_unstable_by(half, |&a, &b| {
                centre(a)[axis].total_cmp(&centre(b)[axis]).then(a.cmp(&b))
            });
            self.split(range.start..range.start + half, boxes);
            self.nodes[index].second_child = Some(self.nodes.len());
            self.split(range.start + half..range.end, boxes);
        }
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
