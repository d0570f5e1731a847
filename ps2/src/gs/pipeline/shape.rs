//! The part of a state that decides a pipeline's code.

use crate::gs::layout::Order;
use crate::gs::pixel::PixelState;
use crate::gs::{Alpha, BlendFactor, Filter, TextureFunction};

/// States of one shape share a pipeline, and differ only in their [`Number`](super::recipe::Number)s.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) texture: Option<TextureShape>,
    pub(super) has_fog: bool,
    pub(super) tests_alpha: bool,
    pub(super) tests_destination: bool,
    pub(super) blend: Option<BlendShape>,
    pub(super) has_16_bit_frame: bool,
    pub(super) has_16_bit_depth: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct TextureShape {
    pub(super) order: Order,
    pub(super) bits: u32,
    pub(super) first_bit: u32,
    pub(super) filter: Filter,
    pub(super) function: TextureFunction,
    pub(super) uses_alpha: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct BlendShape {
    /// A fixed factor is always 0 here.
    pub(super) formula: Alpha,
    pub(super) clamps: bool,
    pub(super) needs_alpha_bit: bool,
}

impl Shape {
    pub(super) fn of(state: &PixelState) -> Self {
        Self {
            texture: state.texture.as_ref().map(|texture| TextureShape {
                order: texture.buffer.storage.order,
                bits: texture.buffer.storage.bits,
                first_bit: texture.buffer.storage.first_bit,
                filter: texture.filter,
                function: texture.function,
                uses_alpha: texture.uses_alpha,
            }),
            has_fog: state.fog.is_some(),
            tests_alpha: state.test.alpha.is_some(),
            tests_destination: state.test.destination_alpha.is_some(),
            blend: state.blend.map(|blend| BlendShape {
                formula: match blend.formula.c {
                    BlendFactor::Fixed(_) => Alpha { c: BlendFactor::Fixed(0), ..blend.formula },
                    _ => blend.formula,
                },
                clamps: blend.clamps,
                needs_alpha_bit: blend.needs_alpha_bit,
            }),
            has_16_bit_frame: state.frame.storage.bits == 16,
            has_16_bit_depth: state.depth.storage.bits == 16,
        }
    }
}
