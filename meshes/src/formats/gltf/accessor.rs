//! Reads a glTF accessor's elements. The crate's own reader panics on sizes that do not fit.

use std::collections::HashMap;

use glam::DVec3;
use gltf::json::accessor::ComponentType;
use gltf::json::validation::Checked::Valid;

use super::buffers::{Buffers, View};
use crate::error::{MeshError, Result};

pub(super) struct Accessor {
    number: usize,
    pub(super) count: usize,
    /// With none, an element is zero.
    dense: Option<Run>,
    sparse: HashMap<usize, DVec3>,
}

/// Elements in a row.
struct Run {
    view: View,
    offset: u64,
    layout: Layout,
}

#[derive(Clone, Copy)]
struct Layout {
    component: ComponentType,
    width: usize,
    is_normalised: bool,
}

impl Accessor {
    /// An element must have `width` components, which is 3 or fewer.
    pub(super) fn new(
        json: &gltf::json::Accessor,
        number: usize,
        width: usize,
        buffers: &mut Buffers,
    ) -> Result<Self> {
        let wrong = || MeshError::new(format!("its accessor {number} is of the wrong type"));
        let layout = match (json.component_type, json.type_) {
            (Valid(component), Valid(kind)) if kind.multiplicity() == width => {
                Layout { component: component.0, width, is_normalised: json.normalized }
            }
            _ => return Err(wrong()),
        };
        let mut run = |view, offset, layout| buffers.view(view).map(|view| Run { view, offset, layout });
        let offset = json.byte_offset.map_or(0, |offset| offset.0);
        let dense = json.buffer_view.map(|view| run(view, offset, layout)).transpose()?;
        let mut accessor = Self { number, count: json.count.0 as usize, dense, sparse: HashMap::new() };
        if let Some(sparse) = &json.sparse {
            let Valid(component) = sparse.indices.component_type else { return Err(wrong()) };
            let index = Layout { component: component.0, width: 1, is_normalised: false };
            let indices = run(sparse.indices.buffer_view, sparse.indices.byte_offset.0, index)?;
            let values = run(sparse.values.buffer_view, sparse.values.byte_offset.0, layout)?;
            for place in 0..sparse.count.0 as usize {
                let (index, value) =
                    indices.get(place).zip(values.get(place)).ok_or_else(|| accessor.overrun())?;
                accessor.sparse.insert(index.x as usize, value);
            }
        }
        Ok(accessor)
    }

    pub(super) fn three(&self, [a, b, c]: [usize; 3]) -> Result<[DVec3; 3]> {
        Ok([self.get(a)?, self.get(b)?, self.get(c)?])
    }

    fn get(&self, index: usize) -> Result<DVec3> {
        let Self { number, count, .. } = *self;
        match (self.sparse.get(&index), &self.dense) {
            _ if index >= count => Err(MeshError::new(format!(
                "a triangle uses vertex {index}, but its accessor {number} has {count}, counted from 0"
            ))),
            (Some(&value), _) => Ok(value),
            (None, Some(run)) => run.get(index).ok_or_else(|| self.overrun()),
            (None, None) => Ok(DVec3::ZERO),
        }
    }

    fn overrun(&self) -> MeshError {
        MeshError::new(format!("its accessor {} passes the end of its buffer view", self.number))
    }
}

impl Run {
    fn get(&self, index: usize) -> Option<DVec3> {
        let Layout { component, width, is_normalised } = self.layout;
        let stride = self.view.stride.unwrap_or(width * component.size());
        let start = index.checked_mul(stride)?.checked_add(self.offset.try_into().ok()?)?;
        let mut element = DVec3::ZERO;
        for axis in 0..width {
            let bytes = self.view.bytes().get(start..)?.get(axis * component.size()..)?;
            let (value, unit): (f64, f64) = match component {
                ComponentType::I8 => (i8::from_le_bytes(*bytes.first_chunk()?).into(), i8::MAX.into()),
                ComponentType::U8 => (u8::from_le_bytes(*bytes.first_chunk()?).into(), u8::MAX.into()),
                ComponentType::I16 => (i16::from_le_bytes(*bytes.first_chunk()?).into(), i16::MAX.into()),
                ComponentType::U16 => (u16::from_le_bytes(*bytes.first_chunk()?).into(), u16::MAX.into()),
                ComponentType::U32 => (u32::from_le_bytes(*bytes.first_chunk()?).into(), 1.0),
                ComponentType::F32 => (f32::from_le_bytes(*bytes.first_chunk()?).into(), 1.0),
            };
            element[axis] = if is_normalised { value / unit } else { value };
        }
        Some(element)
    }
}
