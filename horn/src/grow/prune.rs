//! Stops a recursion where its root has grown too small.
//!
//! A form inside such a recursion draws more at one size than at another, so it gets one [`Node`]
//! for each size at which it is met. Sizes are whole steps of a logarithm. They therefore add up
//! the same in any order, and copies of one size share a node however they were reached.

use std::collections::HashMap;
use std::sync::Arc;

use lifeform_formbuild::graph::{Graph, Level, PartId};

use super::count::{Budget, PartCount};
use super::layout::Layout;
use super::member::Member;
use super::transform::size;

const STEPS_PER_HALVING: f64 = 4096.0;
/// Rounding must not cut a root that is exactly the smallest size.
const TOLERANCE: i32 = 4;

pub(super) struct Pruning {
    /// For each form, the recursive definitions that begin outside it and go on inside it.
    open: Vec<Vec<usize>>,
    /// For each form that begins a recursion and lies inside none.
    starts: HashMap<PartId, NodeId>,
    nodes: Vec<Node>,
    known: HashMap<(PartId, Headroom), NodeId>,
    /// Each placement's member, and its size in steps.
    sizes: HashMap<PartId, Arc<[(usize, i32)]>>,
}

pub(super) type NodeId = usize;

/// A form at one size.
#[derive(Default)]
pub(super) struct Node {
    pub(super) ribs: u64,
    /// The placements that draw something, each with its own node if it depends on size too.
    pub(super) live: Vec<(usize, Option<NodeId>)>,
    /// Whether some placement has lost all its ribs. A web would then hang in the air.
    pub(super) has_gaps: bool,
}

/// For each open recursion, its definition and the steps by which a root may still shrink.
type Headroom = Vec<(usize, i32)>;

impl Pruning {
    pub(super) fn new(graph: &Graph) -> Self {
        let mut open = vec![Vec::new(); graph.parts.len()];
        for &id in &graph.order {
            let part = &graph.parts[id];
            let mut inside: Vec<usize> =
                part.shape.members().iter().flat_map(|&inner| &open[inner]).copied().collect();
            match part.level {
                Some(Level::First { .. }) => inside.retain(|&definition| definition != part.definition),
                Some(Level::Deeper) => inside.push(part.definition),
                None => {}
            }
            inside.sort_unstable();
            inside.dedup();
            open[id] = inside;
        }
        Self { open, starts: HashMap::new(), nodes: Vec::new(), known: HashMap::new(), sizes: HashMap::new() }
    }

    pub(super) fn depends_on_size(&self, id: PartId) -> bool {
        !self.open[id].is_empty()
    }

    pub(super) fn start(&self, id: PartId) -> Option<NodeId> {
        self.starts.get(&id).copied()
    }

    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }

    /// The form's count, made exact if it begins a recursion. `None` if the budget runs out.
    pub(super) fn settle(
        &mut self,
        id: PartId,
        layout: &Layout,
        counts: &[PartCount],
        budget: &mut Budget,
    ) -> Option<u64> {
        if layout.part(id).level.is_none() || self.depends_on_size(id) {
            return Some(counts[id].ribs);
        }
        let node = self.visit(id, Headroom::new(), layout, counts, budget)?;
        self.starts.insert(id, node);
        Some(self.nodes[node].ribs)
    }

    fn visit(
        &mut self,
        id: PartId,
        headroom: Headroom,
        layout: &Layout,
        counts: &[PartCount],
        budget: &mut Budget,
    ) -> Option<NodeId> {
        let key = (id, headroom);
        if let Some(&node) = self.known.get(&key) {
            return Some(node);
        }
        let (part, mut headroom) = (layout.part(id), key.1.clone());
        let is_spent =
            |&(definition, room): &(usize, i32)| definition == part.definition && room < -TOLERANCE;
        let node = match part.level {
            Some(Level::Deeper) if headroom.iter().any(is_spent) => Node::default(),
            level => {
                if let Some(Level::First { smallest }) = level {
                    headroom.push((part.definition, -steps(smallest)));
                }
                self.expand(id, &headroom, layout, counts, budget)?
            }
        };
        self.nodes.push(node);
        self.known.insert(key, self.nodes.len() - 1);
        Some(self.nodes.len() - 1)
    }

    fn expand(
        &mut self,
        id: PartId,
        headroom: &Headroom,
        layout: &Layout,
        counts: &[PartCount],
        budget: &mut Budget,
    ) -> Option<Node> {
        let PartCount { members, threads, .. } = &counts[id];
        let placements = Member::copies_of(members);
        budget.spend(placements.saturating_mul(headroom.len() as u64))?;
        let sizes = Arc::clone(self.sizes.entry(id).or_insert_with(|| {
            layout
                .placements(id, members)
                .map(|placed| (placed.member, steps(size(&placed.matrix))))
                .collect()
        }));
        let mut node = Node::default();
        for (index, &(member, size)) in sizes.iter().enumerate() {
            let (ribs, inner_node) = match members[member].part() {
                Some(inner) if self.depends_on_size(inner) => {
                    let open =
                        headroom.iter().filter(|(definition, _)| self.open[inner].contains(definition));
                    let headroom =
                        open.map(|&(definition, room)| (definition, room.saturating_add(size))).collect();
                    let inner_node = self.visit(inner, headroom, layout, counts, budget)?;
                    (self.nodes[inner_node].ribs, Some(inner_node))
                }
                inner => (inner.map_or(1, |inner| counts[inner].ribs), None),
            };
            node.ribs = node.ribs.saturating_add(ribs);
            node.has_gaps |= ribs == 0;
            node.live.extend((ribs > 0).then_some((index, inner_node)));
        }
        node.ribs = node.ribs.saturating_add(if node.has_gaps { 0 } else { *threads });
        Some(node)
    }
}

fn steps(size: f64) -> i32 {
    (libm::log2(size) * STEPS_PER_HALVING).round() as i32
}
