//! Per-vertex values, kept as sums for as long as they are linear.
//!
//! A [`Number`] is a constant plus multiples of *atoms*, which are fields that VU1 has worked out.
//! The constant and the multiples are uniform. So adding, scaling and multiplying by matrices only
//! make more work for the host, and VU1 sees a sum only when something needs its value. That is how
//! lights reach object space and the surface colour reaches the lights.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use crate::uniform::{Host, Rate, Uniform, Uniforms};

/// Where a lone number is kept, beside the vectors in x, y and z.
pub(crate) const W: usize = 3;
/// A longer sum is worked out, so that each use does not repeat it.
const LONGEST_SUM: usize = 12;

/// An index into [`Graph::nodes`].
pub(crate) type NodeId = usize;

/// One field of a node's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Atom {
    pub(crate) node: NodeId,
    pub(crate) lane: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Number {
    /// No multiple is zero.
    pub(crate) terms: BTreeMap<Atom, Uniform>,
    pub(crate) constant: Uniform,
}

/// Work for VU1, with one register as its result.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub(crate) work: Work,
    pub(crate) lanes: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Work {
    /// A register that the loop fills.
    Given(&'static str),
    Sum(Vec<Number>),
    /// An upper instruction, by its mnemonic.
    Unary(&'static str, NodeId),
    Binary(&'static str, NodeId, Operand),
    Cross(NodeId, NodeId),
    /// `div`, `sqrt` or `rsqrt`.
    Divider(&'static str, Atom),
    /// An EFU instruction on a vector, or on one field.
    Efu(&'static str, Operand),
    /// One output of a fragment's own VCL: the step, its inputs, and the output's number.
    Own(usize, Vec<NodeId>, usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    Fields(NodeId),
    Broadcast(Atom),
    Uniform(Vec<Uniform>),
}

#[derive(Debug, Default)]
pub(crate) struct Graph {
    pub(crate) uniforms: Uniforms,
    pub(crate) nodes: Vec<Node>,
    known: HashMap<Node, NodeId>,
    pub(crate) never_negative: BTreeSet<NodeId>,
    /// Which of the pieces of work that the EFU could take it does take, a bit each.
    pub(crate) efu_choices: u64,
    pub(crate) efu_chances: u32,
}

impl Number {
    pub(crate) fn uniform(constant: Uniform) -> Self {
        Self { terms: BTreeMap::new(), constant }
    }

    pub(crate) fn of(atom: Atom) -> Self {
        Self { terms: [(atom, Uniform::ONE)].into(), constant: Uniform::ZERO }
    }

    /// The atom and its multiple, if there is nothing else.
    fn only_term(&self) -> Option<(Atom, Uniform)> {
        let (&atom, &times) = self.terms.first_key_value()?;
        (self.terms.len() == 1 && self.constant == Uniform::ZERO).then_some((atom, times))
    }

    fn plain_atom(&self) -> Option<Atom> {
        self.only_term().filter(|&(_, times)| times == Uniform::ONE).map(|(atom, _)| atom)
    }
}

pub(crate) fn are_uniform(numbers: &[Number]) -> bool {
    numbers.iter().all(|number| number.terms.is_empty())
}

pub(crate) fn are_alike<T: PartialEq>(items: &[T]) -> bool {
    items.iter().all(|item| *item == items[0])
}

/// Vectors start at x.
pub(crate) fn usual_lanes(count: usize) -> Range<usize> {
    if count == 1 { W..W + 1 } else { 0..count }
}

/// A number that stands alone goes with every one of a vector's.
pub(crate) fn side_by_side<'a>(
    a: &'a [Number],
    b: &'a [Number],
) -> impl Iterator<Item = (&'a Number, &'a Number)> {
    (0..a.len().max(b.len())).map(|index| (&a[index % a.len()], &b[index % b.len()]))
}

impl Graph {
    pub(crate) fn number(&mut self, number: f64) -> Vec<Number> {
        vec![Number::uniform(self.uniforms.number(number))]
    }

    pub(crate) fn inputs(
        &mut self,
        rate: Rate,
        indices: Range<usize>,
        are_never_negative: bool,
    ) -> Vec<Number> {
        indices.map(|index| Number::uniform(self.uniforms.input(rate, index, are_never_negative))).collect()
    }

    pub(crate) fn literal(&self, number: &Number) -> Option<f64> {
        self.uniforms.literal(number.constant).filter(|_| number.terms.is_empty())
    }

    /// Adds a node, and gives its fields.
    pub(crate) fn work(&mut self, work: Work, lanes: Range<usize>) -> Vec<Number> {
        let node = self.node(work, lanes.clone());
        lanes.map(|lane| Number::of(Atom { node, lane })).collect()
    }

    pub(crate) fn node(&mut self, work: Work, lanes: Range<usize>) -> NodeId {
        *self.known.entry(Node { work, lanes }).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    /// A register that holds these numbers in these lanes.
    pub(crate) fn register(&mut self, numbers: &[Number], lanes: Range<usize>) -> NodeId {
        held_in(numbers, lanes.clone()).unwrap_or_else(|| self.node(Work::Sum(numbers.to_vec()), lanes))
    }

    pub(crate) fn atom(&mut self, number: &Number) -> Atom {
        let sum =
            |graph: &mut Self| Atom { node: graph.register(std::slice::from_ref(number), W..W + 1), lane: W };
        number.plain_atom().unwrap_or_else(|| sum(self))
    }

    /// The same numbers, worked out on VU1 if they vary.
    pub(crate) fn settled(&mut self, numbers: &[Number]) -> Vec<Number> {
        if are_uniform(numbers) || numbers.iter().all(|number| number.plain_atom().is_some()) {
            numbers.to_vec()
        } else if are_alike(numbers) {
            vec![Number::of(self.atom(&numbers[0])); numbers.len()]
        } else {
            self.work(Work::Sum(numbers.to_vec()), 0..numbers.len())
        }
    }

    pub(crate) fn add(&mut self, a: &[Number], b: &[Number]) -> Vec<Number> {
        let (a, b) = (self.reused(a), self.reused(b));
        let sums: Vec<Number> =
            side_by_side(&a, &b).map(|(a, b)| self.plus(a.clone(), b, Uniform::ONE)).collect();
        if sums.iter().any(|sum| sum.terms.len() > LONGEST_SUM) { self.settled(&sums) } else { sums }
    }

    pub(crate) fn multiply(&mut self, a: &[Number], b: &[Number]) -> Vec<Number> {
        let (a, b) = (self.reused(a), self.reused(b));
        if side_by_side(&a, &b).all(|(a, b)| a.terms.is_empty() || b.terms.is_empty()) {
            let ordered = side_by_side(&a, &b).map(|(a, b)| if a.terms.is_empty() { (b, a) } else { (a, b) });
            return ordered
                .map(|(it, by)| self.plus(Number::uniform(Uniform::ZERO), it, by.constant))
                .collect();
        }
        // Uniform factors are free if they wait for the next sum.
        let [(a, a_times), (b, b_times)] = [a, b].map(|numbers| {
            let factors = numbers
                .iter()
                .map(|it| it.only_term().map(|(atom, by)| (Number::of(atom), Number::uniform(by))));
            factors
                .collect::<Option<(Vec<_>, Vec<_>)>>()
                .unwrap_or((numbers, vec![Number::uniform(Uniform::ONE)]))
        });
        let is_safe = a == b || (self.is_never_negative(&a) && self.is_never_negative(&b));
        let (product, times) = (self.binary("mul", &a, &b, is_safe), self.multiply(&a_times, &b_times));
        self.multiply(&product, &times)
    }

    /// The dot product of each row with a vector, where the rows are uniform.
    pub(crate) fn mix(&mut self, rows: &[Vec<Number>], vector: &[Number]) -> Vec<Number> {
        let atoms: BTreeSet<Atom> = vector.iter().flat_map(|number| number.terms.keys().copied()).collect();
        let own_cost = if self.is_settled(vector) {
            0
        } else {
            vector.iter().map(|it| it.terms.len()).max().unwrap_or(0)
        };
        let vector =
            if atoms.len() > own_cost + vector.len() { self.settled(vector) } else { vector.to_vec() };
        let dot = |row: &Vec<Number>| {
            let zero = Number::uniform(Uniform::ZERO);
            side_by_side(row, &vector).fold(zero, |sum, (by, number)| self.plus(sum, number, by.constant))
        };
        rows.iter().map(dot).collect()
    }

    /// An instruction whose operands can change places. At least one of them varies.
    pub(crate) fn binary(
        &mut self,
        mnemonic: &'static str,
        a: &[Number],
        b: &[Number],
        is_safe: bool,
    ) -> Vec<Number> {
        let count = a.len().max(b.len());
        let is_broadcast =
            |it: &[Number]| are_uniform(it) || (are_alike(it) && !(are_alike(a) && are_alike(b)));
        let (a, b) = if is_broadcast(a) && !are_uniform(b) { (b, a) } else { (a, b) };
        let width = if are_alike(a) && are_alike(b) { 1 } else { count };
        let [a, b]: [Vec<Number>; 2] = [a, b].map(|it| it.iter().cycle().take(width).cloned().collect());
        let (first, lanes) = self.first_operand(&a);
        let second = match held_in(&b, lanes.clone()) {
            Some(node) => Operand::Fields(node),
            None if are_uniform(&b) => Operand::Uniform(b.iter().map(|it| it.constant).collect()),
            None if are_alike(&b) => Operand::Broadcast(self.atom(&b[0])),
            None => Operand::Fields(self.register(&b, lanes.clone())),
        };
        self.result(Work::Binary(mnemonic, first, second), lanes, count, is_safe)
    }

    pub(crate) fn unary(&mut self, mnemonic: &'static str, numbers: &[Number], is_safe: bool) -> Vec<Number> {
        let (operand, lanes) = self.first_operand(if are_alike(numbers) { &numbers[..1] } else { numbers });
        self.result(Work::Unary(mnemonic, operand), lanes, numbers.len(), is_safe)
    }

    /// A node's fields, repeated to make `count`. `is_safe` says that none is ever negative.
    pub(crate) fn result(
        &mut self,
        work: Work,
        lanes: Range<usize>,
        count: usize,
        is_safe: bool,
    ) -> Vec<Number> {
        let node = self.node(work, lanes.clone());
        self.never_negative.extend(Some(node).filter(|_| is_safe));
        lanes.cycle().take(count).map(|lane| Number::of(Atom { node, lane })).collect()
    }

    pub(crate) fn is_never_negative(&self, numbers: &[Number]) -> bool {
        let is_safe = |node: NodeId| match &self.nodes[node].work {
            Work::Sum(numbers) => {
                numbers.iter().all(|it| it.terms.keys().all(|atom| self.never_negative.contains(&atom.node)))
                    && self.has_safe_multiples(numbers)
            }
            _ => self.never_negative.contains(&node),
        };
        self.has_safe_multiples(numbers)
            && numbers.iter().flat_map(|it| it.terms.keys()).all(|atom| is_safe(atom.node))
    }

    fn has_safe_multiples(&self, numbers: &[Number]) -> bool {
        let mut uniforms = numbers.iter().flat_map(|number| number.terms.values().chain([&number.constant]));
        uniforms.all(|&uniform| self.uniforms.is_never_negative(uniform))
    }

    /// A lone number is worked on in whichever lane it already has.
    fn first_operand(&mut self, numbers: &[Number]) -> (NodeId, Range<usize>) {
        if let [number] = numbers {
            let Atom { node, lane } = self.atom(number);
            return (node, lane..lane + 1);
        }
        (self.register(numbers, 0..numbers.len()), 0..numbers.len())
    }

    fn is_settled(&self, numbers: &[Number]) -> bool {
        self.known
            .contains_key(&Node { work: Work::Sum(numbers.to_vec()), lanes: usual_lanes(numbers.len()) })
    }

    /// A sum that VU1 works out anyway is cheaper than its terms.
    fn reused(&mut self, numbers: &[Number]) -> Vec<Number> {
        let is_long = numbers.iter().any(|number| number.terms.len() > 1);
        if is_long && self.is_settled(numbers) { self.settled(numbers) } else { numbers.to_vec() }
    }

    fn plus(&mut self, mut sum: Number, number: &Number, times: Uniform) -> Number {
        let mut add = |to: Uniform, uniform: Uniform| {
            let scaled = self.uniforms.apply(Host::Multiply, uniform, times);
            self.uniforms.apply(Host::Add, to, scaled)
        };
        sum.constant = add(sum.constant, number.constant);
        for (&atom, &multiple) in &number.terms {
            let total = sum.terms.entry(atom).or_insert(Uniform::ZERO);
            *total = add(*total, multiple);
        }
        sum.terms.retain(|_, multiple| *multiple != Uniform::ZERO);
        sum
    }
}

fn held_in(numbers: &[Number], lanes: Range<usize>) -> Option<NodeId> {
    let node = numbers[0].plain_atom()?.node;
    numbers
        .iter()
        .zip(lanes)
        .all(|(number, lane)| number.plain_atom() == Some(Atom { node, lane }))
        .then_some(node)
}
