//! Writes a graph's nodes as VCL, each when it is first needed.

use std::collections::{BTreeMap, BTreeSet};

use lifeform_vu::isa::{Unit, table::LOWER};

use super::table::{Table, letters};
use crate::algebra::{Atom, Graph, NodeId, Number, Operand, W, Work, are_alike};
use crate::link::Step;
use crate::uniform::Uniform;

pub(super) struct Emitter<'a> {
    pub(super) graph: &'a Graph,
    pub(super) steps: &'a [Step],
    pub(super) lines: Vec<String>,
    pub(super) table: Table,
    pub(super) names: BTreeMap<NodeId, String>,
    /// The sum whose constant must be added last, since it rounds away all fractions.
    pub(super) rounded: Option<NodeId>,
    /// How many others read each node.
    pub(super) readers: Vec<usize>,
    pub(super) written: BTreeSet<NodeId>,
    /// The node whose value Q still holds.
    pub(super) in_q: Option<NodeId>,
    pub(super) upper_count: usize,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(graph: &'a Graph, steps: &'a [Step], results: impl Iterator<Item = NodeId>) -> Self {
        let mut readers = vec![0; graph.nodes.len()];
        results.for_each(|node| readers[node] += 1);
        for node in (0..graph.nodes.len()).rev() {
            if readers[node] > 0 {
                sources(&graph.nodes[node].work).into_iter().for_each(|source| readers[source] += 1);
            }
        }
        let (lines, table, names, written) = Default::default();
        Self {
            graph,
            steps,
            lines,
            table,
            names,
            rounded: None,
            readers,
            written,
            in_q: None,
            upper_count: 0,
        }
    }

    /// Names the node that is these numbers, if there is one, so that the code reads better.
    pub(super) fn name_numbers(&mut self, name: &str, numbers: &[Number]) {
        let is_them = |(id, node): &(NodeId, &crate::algebra::Node)| {
            matches!(&node.work, Work::Sum(sum) if sum == numbers)
                || node
                    .lanes
                    .clone()
                    .map(|lane| Number::of(Atom { node: *id, lane }))
                    .eq(numbers.iter().cloned())
        };
        if let Some((node, _)) = self.graph.nodes.iter().enumerate().find(is_them).filter(|_| name.is_ascii())
        {
            self.names.entry(node).or_insert_with(|| format!("{name}_{node}"));
        }
    }

    pub(super) fn name(&self, node: NodeId) -> String {
        match self.graph.nodes[node].work {
            Work::Given(name) => name.to_owned(),
            _ => self.names.get(&node).cloned().unwrap_or_else(|| format!("t{node}")),
        }
    }

    /// Writes whatever the node needs that is not written yet, and gives its register.
    pub(super) fn register(&mut self, node: NodeId) -> String {
        let (graph, name) = (self.graph, self.name(node));
        if !self.written.insert(node) {
            return name;
        }
        let lanes = graph.nodes[node].lanes.clone();
        match &graph.nodes[node].work {
            Work::Given(_) => {}
            Work::Sum(numbers) => self.sum(node, numbers),
            Work::Unary(mnemonic, source) => {
                let source = self.register(*source);
                self.upper(mnemonic, lanes, &[&name, &source]);
            }
            Work::Binary(mnemonic, first, second) => {
                let first = self.register(*first);
                let second = self.operand(second, &lanes.clone().collect::<Vec<_>>(), &name);
                self.upper(mnemonic, lanes, &[&name, &first, &second]);
            }
            Work::Cross(a, b) => {
                let (a, b) = (self.register(*a), self.register(*b));
                self.upper("opmula", lanes.clone(), &["acc", &a, &b]);
                self.upper("opmsub", lanes, &[&name, &b, &a]);
            }
            Work::Divider(mnemonic, atom) => {
                let field = self.field(*atom);
                self.line(
                    mnemonic,
                    if *mnemonic == "sqrt" { vec!["q", &field] } else { vec!["q", "vf00[w]", &field] },
                );
                // VCL drops this copy if every reader takes Q itself.
                self.line("mul.w", vec![&name, "vf00", "q"]);
                self.in_q = Some(node);
            }
            Work::Efu(mnemonic, source) => {
                let source = match source {
                    Operand::Broadcast(atom) => self.field(*atom),
                    other => self.operand(other, &[], &name),
                };
                self.line(mnemonic, vec!["p", &source]);
                self.line("mfp.w", vec![&name, "p"]);
            }
            Work::Own(step, inputs, _) => self.own_code(*step, inputs),
        }
        name
    }

    /// The last operand of an upper instruction. It may write a `loi`, so it must be used at once.
    pub(super) fn operand(&mut self, operand: &Operand, lanes: &[usize], user: &str) -> String {
        match operand {
            Operand::Fields(node) | Operand::Broadcast(Atom { node, .. }) => {
                let register = self.register(*node);
                match operand {
                    _ if self.in_q == Some(*node) => "q".to_owned(),
                    Operand::Broadcast(atom) => self.field(*atom),
                    _ => register,
                }
            }
            Operand::Uniform(numbers) if !are_alike(numbers) => self.uniform(numbers, lanes, user),
            Operand::Uniform(numbers) => match self.graph.uniforms.literal(numbers[0]) {
                Some(0.0) => "vf00[x]".to_owned(),
                Some(1.0) => "vf00[w]".to_owned(),
                Some(number) => {
                    let number = number as f32;
                    self.lines.push(format!("{:<11} {:#010x} ; {number:?}", "loi", number.to_bits()));
                    "i".to_owned()
                }
                None => format!("{}[w]", self.uniform(&numbers[..1], &[W], user)),
            },
        }
    }

    /// A register with these numbers in these lanes.
    pub(super) fn uniform(&mut self, numbers: &[Uniform], lanes: &[usize], user: &str) -> String {
        let in_vf00 = lanes.iter().map(|&lane| if lane == W { Uniform::ONE } else { Uniform::ZERO });
        match in_vf00.eq(numbers.iter().copied()) {
            true => "vf00".to_owned(),
            false => self.table.register(&self.graph.uniforms, numbers, lanes, user, self.lines.len()),
        }
    }

    pub(super) fn upper(
        &mut self,
        mnemonic: &str,
        lanes: impl IntoIterator<Item = usize>,
        operands: &[&str],
    ) {
        let mut operands = operands.to_vec();
        // `max` and `mini` cannot read Q.
        let from_q = self.in_q.filter(|_| matches!(mnemonic, "max" | "mini") && operands.ends_with(&["q"]));
        let copy = from_q.map(|node| format!("{}[w]", self.name(node)));
        copy.iter().for_each(|copy| operands[2] = copy);
        self.upper_count += 1;
        self.line(&format!("{mnemonic}.{}", letters(lanes)), operands);
    }

    /// The work of the busiest unit.
    pub(super) fn cycles(&self) -> usize {
        let busy = |unit: Unit| -> usize {
            let row = |line: &String| LOWER.iter().find(|row| line.split(' ').next() == Some(row.mnemonic));
            self.lines
                .iter()
                .filter_map(row)
                .filter(|row| row.unit == unit)
                .map(|row| usize::from(row.latency))
                .sum()
        };
        self.upper_count.max(busy(Unit::Divider)).max(busy(Unit::Efu))
    }

    pub(super) fn line(&mut self, mnemonic: &str, operands: Vec<&str>) {
        self.lines.push(format!("{mnemonic:<11} {}", operands.join(", ")));
    }

    fn field(&mut self, atom: Atom) -> String {
        format!("{}[{}]", self.register(atom.node), letters([atom.lane]))
    }
}

pub(super) fn sources(work: &Work) -> BTreeSet<NodeId> {
    let of = |operand: &Operand| match operand {
        Operand::Fields(node) | Operand::Broadcast(Atom { node, .. }) => Some(*node),
        Operand::Uniform(_) => None,
    };
    match work {
        Work::Given(_) => BTreeSet::new(),
        Work::Sum(numbers) => {
            numbers.iter().flat_map(|number| number.terms.keys()).map(|atom| atom.node).collect()
        }
        Work::Unary(_, node) | Work::Divider(_, Atom { node, .. }) => [*node].into(),
        Work::Binary(_, node, operand) => of(operand).into_iter().chain([*node]).collect(),
        Work::Cross(a, b) => [*a, *b].into(),
        Work::Efu(_, operand) => of(operand).into_iter().collect(),
        Work::Own(_, inputs, _) => inputs.iter().copied().collect(),
    }
}
