//! Numbers that are the same for every vertex of a rib. The host works them out.

use std::collections::HashMap;

/// How often a number changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Rate {
    Never,
    Frame,
    Rib,
}

/// An index into [`Uniforms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Uniform(usize);

/// Those that take one operand ignore the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Host {
    Add,
    Multiply,
    Divide,
    Max,
    Min,
    Less,
    /// The second if the first is not zero, and otherwise zero, whatever the second is.
    Gate,
    Named(naga::MathFunction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Node {
    /// The bits of an `f64`.
    Number(u64),
    Input(Rate, usize),
    Apply(Host, Uniform, Uniform),
}

/// Every formula so far. Equal ones are stored once.
#[derive(Debug)]
pub(crate) struct Uniforms {
    nodes: Vec<(Node, Rate)>,
    never_negative: Vec<bool>,
    known: HashMap<Node, Uniform>,
}

/// The steps that work out some numbers.
#[derive(Clone, Debug)]
pub(crate) struct Formulas {
    /// Each with its place on the sheet: those of a frame, and those of a rib.
    steps: [Vec<(usize, Node)>; 2],
    results: Vec<Uniform>,
    places: usize,
}

/// How many ribs are worked out side by side, which shares the cost of following the steps.
pub const RIBS_AT_ONCE: usize = 16;

/// One number for each rib in hand.
type Row = [f64; RIBS_AT_ONCE];

/// [`Formulas`] with one frame's part done.
pub(crate) struct Sheet<'a> {
    formulas: &'a Formulas,
    values: Vec<Row>,
}

impl Uniform {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const ONE: Self = Self(1);
}

impl Default for Uniforms {
    fn default() -> Self {
        let mut uniforms = Self { nodes: vec![], never_negative: vec![], known: HashMap::new() };
        [0.0, 1.0].into_iter().for_each(|number| _ = uniforms.number(number));
        uniforms
    }
}

impl Uniforms {
    pub(crate) fn number(&mut self, number: f64) -> Uniform {
        // Adding zero makes one of the two zeros.
        self.add(Node::Number((number + 0.0).to_bits()), Rate::Never, number >= 0.0)
    }

    pub(crate) fn input(&mut self, rate: Rate, index: usize, is_never_negative: bool) -> Uniform {
        self.add(Node::Input(rate, index), rate, is_never_negative)
    }

    pub(crate) fn apply(&mut self, host: Host, a: Uniform, b: Uniform) -> Uniform {
        if let (Some(a), Some(b)) = (self.literal(a), self.literal(b)) {
            return self.number(host.apply(a, b));
        }
        let (a, b) = if matches!(host, Host::Add | Host::Multiply) { (a.min(b), a.max(b)) } else { (a, b) };
        let [a_is_safe, b_is_safe] = [a, b].map(|it| self.is_never_negative(it));
        let is_never_negative = match (host, a) {
            (Host::Add, Uniform::ZERO) | (Host::Multiply | Host::Gate, Uniform::ONE) => return b,
            (Host::Multiply | Host::Gate, Uniform::ZERO) => return a,
            (Host::Add | Host::Multiply | Host::Divide | Host::Min, _) => a_is_safe && b_is_safe,
            (Host::Max, _) => a_is_safe || b_is_safe,
            (Host::Gate, _) => b_is_safe,
            (Host::Less, _) => true,
            (Host::Named(function), _) => {
                matches!(function, naga::MathFunction::Abs | naga::MathFunction::Sqrt)
            }
        };
        self.add(Node::Apply(host, a, b), self.rate(a).max(self.rate(b)), is_never_negative)
    }

    pub(crate) fn literal(&self, uniform: Uniform) -> Option<f64> {
        if let Node::Number(bits) = self.nodes[uniform.0].0 { Some(f64::from_bits(bits)) } else { None }
    }

    pub(crate) fn rate(&self, uniform: Uniform) -> Rate {
        self.nodes[uniform.0].1
    }

    pub(crate) fn is_never_negative(&self, uniform: Uniform) -> bool {
        self.never_negative[uniform.0]
    }

    pub(crate) fn formulas(&self, results: impl IntoIterator<Item = Uniform>) -> Formulas {
        let results: Vec<Uniform> = results.into_iter().collect();
        let mut is_needed = vec![false; self.nodes.len()];
        results.iter().for_each(|result| is_needed[result.0] = true);
        let mut steps = [Vec::new(), Vec::new()];
        for (place, &(node, rate)) in self.nodes.iter().enumerate().rev() {
            if is_needed[place] {
                steps[usize::from(rate == Rate::Rib)].push((place, node));
                if let Node::Apply(_, a, b) = node {
                    (is_needed[a.0], is_needed[b.0]) = (true, true);
                }
            }
        }
        steps.iter_mut().for_each(|steps| steps.reverse());
        Formulas { steps, results, places: self.nodes.len() }
    }

    fn add(&mut self, node: Node, rate: Rate, is_never_negative: bool) -> Uniform {
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push((node, rate));
            self.never_negative.push(is_never_negative);
            Uniform(self.nodes.len() - 1)
        })
    }
}

impl Formulas {
    pub(crate) fn for_frame(&self, inputs: &[f64]) -> Sheet<'_> {
        let mut sheet = Sheet { formulas: self, values: vec![[0.0; RIBS_AT_ONCE]; self.places] };
        sheet.work(&self.steps[0], |index| [inputs[index]; RIBS_AT_ONCE]);
        sheet
    }
}

impl Sheet<'_> {
    /// Works out up to [`RIBS_AT_ONCE`] ribs.
    pub(crate) fn for_ribs<const N: usize>(&mut self, ribs: &[[f64; N]]) {
        let row = |index: usize| std::array::from_fn(|rib| ribs.get(rib).map_or(0.0, |inputs| inputs[index]));
        self.work(&self.formulas.steps[1], row);
    }

    /// The results, for one of the last ribs.
    pub(crate) fn results(&self, rib: usize) -> impl Iterator<Item = f64> {
        self.formulas.results.iter().map(move |result| self.values[result.0][rib])
    }

    /// The same, in fours.
    #[inline]
    pub(crate) fn fours(&self, rib: usize) -> impl Iterator<Item = [f64; 4]> {
        self.formulas
            .results
            .as_chunks()
            .0
            .iter()
            .map(move |four| four.map(|result| self.values[result.0][rib]))
    }

    fn work(&mut self, steps: &[(usize, Node)], input: impl Fn(usize) -> Row) {
        for &(place, node) in steps {
            self.values[place] = match node {
                Node::Number(bits) => [f64::from_bits(bits); RIBS_AT_ONCE],
                Node::Input(_, index) => input(index),
                Node::Apply(host, a, b) => {
                    let (a, b) = (&self.values[a.0], &self.values[b.0]);
                    // Nearly every step is one of the first three, which become vector instructions.
                    match host {
                        Host::Add => std::array::from_fn(|rib| a[rib] + b[rib]),
                        Host::Multiply => std::array::from_fn(|rib| a[rib] * b[rib]),
                        Host::Divide => std::array::from_fn(|rib| a[rib] / b[rib]),
                        _ => std::array::from_fn(|rib| host.apply(a[rib], b[rib])),
                    }
                }
            };
        }
    }
}

impl Host {
    fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Max => a.max(b),
            Self::Min => a.min(b),
            Self::Less => f64::from(a < b),
            Self::Gate if a == 0.0 => 0.0,
            Self::Gate => b,
            Self::Named(function) => named(function).map_or(f64::NAN, |function| function(a, b)),
        }
    }
}

/// The functions that the host knows directly.
pub(crate) fn named(function: naga::MathFunction) -> Option<fn(f64, f64) -> f64> {
    use naga::MathFunction as F;
    Some(match function {
        F::Abs => |a, _| a.abs(),
        F::Sqrt => |a, _| a.sqrt(),
        F::InverseSqrt => |a, _| a.sqrt().recip(),
        F::Trunc => |a, _| a.trunc(),
        F::Floor => |a, _| a.floor(),
        F::Ceil => |a, _| a.ceil(),
        F::Round => |a, _| a.round_ties_even(),
        F::Sin => |a, _| libm::sin(a),
        F::Cos => |a, _| libm::cos(a),
        F::Tan => |a, _| libm::tan(a),
        F::Asin => |a, _| libm::asin(a),
        F::Acos => |a, _| libm::acos(a),
        F::Atan => |a, _| libm::atan(a),
        F::Atan2 => libm::atan2,
        F::Sinh => |a, _| libm::sinh(a),
        F::Cosh => |a, _| libm::cosh(a),
        F::Tanh => |a, _| libm::tanh(a),
        F::Asinh => |a, _| libm::asinh(a),
        F::Acosh => |a, _| libm::acosh(a),
        F::Atanh => |a, _| libm::atanh(a),
        F::Exp => |a, _| libm::exp(a),
        F::Exp2 => |a, _| libm::exp2(a),
        F::Log => |a, _| libm::log(a),
        F::Log2 => |a, _| libm::log2(a),
        F::Pow => libm::pow,
        _ => return None,
    })
}
