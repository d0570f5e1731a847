//! What a WGSL expression stands for.

use std::collections::BTreeMap;

use crate::algebra::{Graph, Number};
use crate::header::Parameter;
use crate::uniform::Rate;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    /// A scalar or a vector.
    Numbers(Vec<Number>),
    /// A matrix's columns, a struct's members or an array's elements.
    Parts(Vec<Value>),
    /// A variable, and the indices that lead into it.
    Pointer(usize, Vec<usize>),
}

impl Value {
    pub(crate) fn matrix(columns: Vec<Vec<Number>>) -> Self {
        Self::Parts(columns.into_iter().map(Self::Numbers).collect())
    }

    /// Every number in it.
    pub(crate) fn numbers(self) -> Vec<Number> {
        match self {
            Self::Numbers(numbers) => numbers,
            other => other.columns().concat(),
        }
    }

    pub(crate) fn columns(self) -> Vec<Vec<Number>> {
        if let Self::Parts(parts) = self {
            parts.into_iter().map(Self::numbers).collect()
        } else {
            Vec::new()
        }
    }

    /// As in WGSL, an index that is too large gives some part or other.
    pub(super) fn at(&self, path: &[usize]) -> Self {
        match (self, path) {
            (Self::Pointer(variable, way), _) => Self::Pointer(*variable, [way, path].concat()),
            (Self::Numbers(numbers), [index, ..]) => {
                Self::Numbers(vec![numbers[index % numbers.len()].clone()])
            }
            (Self::Parts(parts), [index, rest @ ..]) => parts[index % parts.len()].at(rest),
            (_, []) => self.clone(),
        }
    }

    pub(super) fn set(&mut self, path: &[usize], value: Self) {
        match (self, path) {
            (Self::Numbers(numbers), [index, ..]) => {
                let index = index % numbers.len();
                numbers.splice(index..=index, value.numbers());
            }
            (Self::Parts(parts), [index, rest @ ..]) => {
                let index = index % parts.len();
                parts[index].set(rest, value);
            }
            (whole, _) => *whole = value,
        }
    }

    /// This value, or the other where the truth holds.
    pub(super) fn or(&self, other: &Self, truth: &[Number], graph: &mut Graph) -> Self {
        match (self, other) {
            (Self::Numbers(own), Self::Numbers(other)) => Self::Numbers(graph.select(own, other, truth)),
            (Self::Parts(own), Self::Parts(others)) => {
                Self::Parts(own.iter().zip(others).map(|(own, other)| own.or(other, truth, graph)).collect())
            }
            _ => self.clone(),
        }
    }

    /// With all that varies worked out on VU1.
    pub(crate) fn settled(&self, graph: &mut Graph) -> Self {
        match self {
            Self::Numbers(numbers) => Self::Numbers(graph.settled(numbers)),
            Self::Parts(parts) => Self::Parts(parts.iter().map(|part| part.settled(graph)).collect()),
            Self::Pointer(..) => self.clone(),
        }
    }
}

/// Each parameter takes three of the frame's inputs, from `first` on.
pub(crate) fn parameter_values(
    graph: &mut Graph,
    parameters: &[Parameter],
    first: usize,
) -> BTreeMap<String, Value> {
    let value = |(start, parameter): (usize, &Parameter)| {
        let numbers = graph.inputs(Rate::Frame, start..start + parameter.count(), parameter.range[0] >= 0.0);
        (parameter.name.clone(), Value::Numbers(numbers))
    };
    (first..).step_by(3).zip(parameters).map(value).collect()
}
