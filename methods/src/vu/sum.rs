//! Writes a sum as one chain through ACC, an instruction for each term.

use std::collections::{BTreeMap, BTreeSet};

use super::emit::{Emitter, sources};
use super::table::letters;
use crate::algebra::{Atom, NodeId, Number, Operand, Work, are_alike};
use crate::uniform::Uniform;

/// The product of a register and an operand.
struct Term {
    first: First,
    second: Operand,
    is_subtracted: bool,
}

enum First {
    Node(NodeId),
    Uniform(Vec<Uniform>),
}

impl Emitter<'_> {
    pub(super) fn sum(&mut self, node: NodeId, numbers: &[Number]) {
        let lanes: Vec<(usize, &Number)> = self.graph.nodes[node].lanes.clone().zip(numbers).collect();
        // A register is taken field by field if that serves more than one lane, or the only one.
        let is_in_place = |atom: Atom| {
            lanes.iter().all(|(lane, number)| *lane == atom.lane || !number.terms.contains_key(&atom))
        };
        let in_place = |number: &Number| {
            number.terms.keys().filter(|&&atom| is_in_place(atom)).map(|atom| atom.node).collect::<Vec<_>>()
        };
        let all: Vec<NodeId> = numbers.iter().flat_map(in_place).collect();
        let serves =
            |node: &NodeId| numbers.len() == 1 || all.iter().filter(|&other| other == node).count() > 1;

        // Lanes that take the same registers field by field can share a chain.
        let mut chains: BTreeMap<(bool, Vec<NodeId>), Vec<_>> = BTreeMap::new();
        for &(lane, number) in &lanes {
            let by_field = in_place(number).into_iter().filter(serves).collect();
            chains.entry((number.terms.is_empty(), by_field)).or_default().push((lane, number));
        }
        let is_whole = chains.len() == 1;
        for ((_, by_field), lanes) in chains {
            let terms = self.terms(&by_field, &lanes, is_whole);
            self.chain(node, terms, &lanes.iter().map(|&(lane, _)| lane).collect::<Vec<_>>());
        }
    }

    /// With the constant last, and with everything that they read already written.
    fn terms(&mut self, by_field: &[NodeId], lanes: &[(usize, &Number)], may_fuse: bool) -> Vec<Term> {
        let multiples = |atom: &dyn Fn(usize) -> Atom| -> Vec<Uniform> {
            lanes
                .iter()
                .map(|(lane, number)| number.terms.get(&atom(*lane)).copied().unwrap_or(Uniform::ZERO))
                .collect()
        };
        let graph = self.graph;
        let signed = |multiples: Vec<Uniform>| match are_alike(&multiples)
            && graph.uniforms.literal(multiples[0]) == Some(-1.0)
        {
            true => (vec![Uniform::ONE; multiples.len()], true),
            false => (multiples, false),
        };
        let is_by_field = |lane: usize, atom: &Atom| atom.lane == lane && by_field.contains(&atom.node);
        let broadcasts: BTreeSet<Atom> = lanes
            .iter()
            .flat_map(|&(lane, number)| number.terms.keys().filter(move |atom| !is_by_field(lane, atom)))
            .copied()
            .collect();

        let mut terms = Vec::new();
        for &node in by_field {
            let (multiples, is_subtracted) = signed(multiples(&|lane| Atom { node, lane }));
            let stands_alone = self.readers[node] == 1 && broadcasts.iter().all(|atom| atom.node != node);
            terms.push(match &graph.nodes[node].work {
                Work::Binary("mul", first, second) if may_fuse && stands_alone && are_ones(&multiples) => {
                    sources(&graph.nodes[node].work).into_iter().for_each(|source| _ = self.register(source));
                    Term { first: First::Node(*first), second: second.clone(), is_subtracted }
                }
                _ => {
                    self.register(node);
                    Term { first: First::Node(node), second: Operand::Uniform(multiples), is_subtracted }
                }
            });
        }
        for atom in broadcasts {
            self.register(atom.node);
            let (mut multiples, is_subtracted) = signed(multiples(&|_| atom));
            for (multiple, (lane, _)) in multiples.iter_mut().zip(lanes) {
                *multiple = if is_by_field(*lane, &atom) { Uniform::ZERO } else { *multiple };
            }
            terms.push(Term {
                first: First::Uniform(multiples),
                second: Operand::Broadcast(atom),
                is_subtracted,
            });
        }
        terms.sort_by_key(|term| term.is_subtracted);
        let constants: Vec<Uniform> = lanes.iter().map(|(_, number)| number.constant).collect();
        if terms.is_empty() || constants.iter().any(|&constant| constant != Uniform::ZERO) {
            let second = Operand::Uniform(vec![Uniform::ONE]);
            terms.push(Term { first: First::Uniform(constants), second, is_subtracted: false });
        }
        terms
    }

    fn chain(&mut self, node: NodeId, mut terms: Vec<Term>, lanes: &[usize]) {
        let name = self.name(node);
        if let [only] = &terms[..]
            && only.is_whole()
        {
            let source = self.first(&only.first, lanes, &name);
            return self.line(&format!("move.{}", letters(lanes.iter().copied())), vec![&name, &source]);
        }
        // Two terms with no multiple make one `add` or `sub`.
        let free = terms.len() - usize::from(self.rounded == Some(node) && terms.len() > 2);
        let pairs = (0..free).flat_map(|a| (0..free).map(move |b| (a, b)));
        let head = pairs
            .filter(|&(a, b)| a != b && terms[a].is_whole())
            .find_map(|(a, b)| Some((a, b, terms[b].addend()?)));
        // A constant that is one number needs no register of its own if it is added afterwards.
        let is_one_number = |term: &mut Term| matches!((&term.first, &term.second), (First::Uniform(numbers), Operand::Uniform(_)) if are_alike(numbers));
        let constant = terms.pop_if(|term| head.is_none() && is_one_number(term));
        let target = |is_last: bool| match is_last {
            true if constant.is_some() => format!("{name}_sum"),
            true => name.clone(),
            false => "acc".to_owned(),
        };
        let free = free.min(terms.len());
        let mut has_started = head.is_some();
        if let Some((a, b, addend)) = head {
            let (first, second) =
                (self.first(&terms[a].first, lanes, &name), self.operand(&addend, lanes, &name));
            let mnemonic = if terms[b].is_subtracted { "sub" } else { "add" };
            self.upper(mnemonic, lanes.iter().copied(), &[&target(terms.len() == 2), &first, &second]);
            [a.max(b), a.min(b)].into_iter().for_each(|index| drop(terms.remove(index)));
        } else if let Some(added) = terms[..free].iter().position(|term| !term.is_subtracted) {
            terms.swap(0, added);
        } else {
            self.upper("mul", lanes.iter().copied(), &["acc", "vf00", "vf00[x]"]);
            has_started = true;
        }
        for (index, term) in terms.iter().enumerate() {
            let mnemonic = match (has_started || index > 0, term.is_subtracted) {
                (false, _) => "mul",
                (true, false) => "madd",
                (true, true) => "msub",
            };
            let (first, second) =
                (self.first(&term.first, lanes, &name), self.operand(&term.second, lanes, &name));
            self.upper(
                mnemonic,
                lanes.iter().copied(),
                &[&target(index + 1 == terms.len()), &first, &second],
            );
        }
        if let Some(addend) = constant.as_ref().and_then(Term::addend) {
            let addend = self.operand(&addend, lanes, &name);
            self.upper("add", lanes.iter().copied(), &[&name, &target(true), &addend]);
        }
    }

    fn first(&mut self, first: &First, lanes: &[usize], user: &str) -> String {
        match first {
            First::Node(node) => self.register(*node),
            First::Uniform(numbers) => self.uniform(numbers, lanes, user),
        }
    }
}

impl Term {
    /// Whether it is just its first register.
    fn is_whole(&self) -> bool {
        !self.is_subtracted && matches!(&self.second, Operand::Uniform(multiples) if are_ones(multiples))
    }

    /// The one operand that it amounts to, but for its sign.
    fn addend(&self) -> Option<Operand> {
        match (&self.first, &self.second) {
            (First::Node(node), Operand::Uniform(multiples)) if are_ones(multiples) => {
                Some(Operand::Fields(*node))
            }
            (First::Uniform(constants), Operand::Uniform(_)) => Some(Operand::Uniform(constants.clone())),
            (First::Uniform(multiples), broadcast) if are_ones(multiples) => Some(broadcast.clone()),
            _ => None,
        }
    }
}

fn are_ones(multiples: &[Uniform]) -> bool {
    multiples.iter().all(|&multiple| multiple == Uniform::ONE)
}
