//! Vector registers, field by field.
//!
//! A masked write, a move or a broadcast only notes where each field now is. Shuffles are written
//! when fields are needed together, and clamps when arithmetic takes a field that may not be finite.

use lifeform_native::ir::types::{I8X16, I32X4};
use lifeform_native::ir::{ConstantData, Endianness, InstBuilder, MemFlagsData, Type, Value};

use super::Emitter;
use super::path::Carried;
use crate::Qword;
use crate::float::{self, Fast, FloatModel, SIGN};
use crate::interpreter::decode::{I, Target};
use crate::isa::FieldMask;

pub(super) type Lanes = [Lane; 4];

/// Where one field's value is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lane {
    Constant(u32),
    /// In a register as it was at the block's start.
    Input {
        register: u8,
        field: u8,
    },
    /// In one field of a vector, or in all of them.
    Of {
        vector: Value,
        field: Option<u8>,
        facts: Facts,
    },
}

/// What is known of every field of a vector that is in use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Facts {
    pub(super) is_finite: bool,
    /// Whether the sign bit is clear.
    pub(super) is_positive: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// Every bit as the register has it.
    Raw,
    /// Fit for arithmetic: with fast floats, the largest value stands for infinity or NaN.
    Operand,
}

impl Facts {
    pub(super) const UNKNOWN: Self = Self { is_finite: false, is_positive: false };
    pub(super) const FINITE: Self = Self { is_finite: true, is_positive: false };
    const PLAIN: Self = Self { is_finite: true, is_positive: true };
}

impl Lane {
    pub(super) fn unchanged(register: u8) -> Lanes {
        [0, 1, 2, 3].map(|field| Self::Input { register, field })
    }

    pub(super) fn each_of(vector: Value, facts: Facts) -> Lanes {
        [0, 1, 2, 3].map(|field| Self::Of { vector, field: Some(field), facts })
    }

    /// Of a vector whose fields are all the same.
    pub(super) fn any_of(vector: Value, facts: Facts) -> Lanes {
        [Self::Of { vector, field: None, facts }; 4]
    }
}

impl Emitter<'_> {
    pub(super) fn lanes(&self, register: u8) -> Lanes {
        self.path.vectors[usize::from(register)]
    }

    pub(super) fn set_lanes(&mut self, target: &Target, lanes: Lanes) {
        for field in target.dest.fields() {
            self.path.vectors[usize::from(target.register)][field] = lanes[field];
        }
    }

    pub(super) fn facts(&self, lanes: Lanes, fields: FieldMask) -> Facts {
        let of = |field: usize| match lanes[field] {
            Lane::Constant(word) => {
                Facts { is_finite: float::abs(word) <= Fast::MAX, is_positive: !float::is_negative(word) }
            }
            Lane::Input { register: I, .. } if self.path.entry.i_is_plain => Facts::PLAIN,
            Lane::Input { .. } => Facts::UNKNOWN,
            Lane::Of { facts, .. } => facts,
        };
        fields.fields().map(of).fold(Facts::PLAIN, |a, b| Facts {
            is_finite: a.is_finite && b.is_finite,
            is_positive: a.is_positive && b.is_positive,
        })
    }

    /// A vector with these lanes in `fields`, and anything in the rest.
    pub(super) fn gather(&mut self, lanes: Lanes, fields: FieldMask, form: Form) -> Value {
        let (form, mut constants) = (if self.is_exact() { Form::Raw } else { form }, None);
        // Each source, with the field of it that goes in each place.
        let mut sources: Vec<(Value, [Option<u8>; 4])> = Vec::new();
        for place in fields.fields() {
            let facts = self.facts(lanes, FieldMask::only(place));
            let (vector, field) = match lanes[place] {
                Lane::Constant(_) => (*constants.get_or_insert_with(|| self.constants(lanes, form)), None),
                Lane::Input { register, field } => {
                    let form = if facts.is_finite { Form::Raw } else { form };
                    (self.input(Carried::Vector(register, form), FieldMask::only(field.into())), Some(field))
                }
                Lane::Of { vector, field, .. } if form == Form::Raw || facts.is_finite => (vector, field),
                Lane::Of { vector, field, .. } => (self.clamp(vector, facts), field),
            };
            let known = sources.iter().position(|source| source.0 == vector).unwrap_or_else(|| {
                sources.push((vector, [None; 4]));
                sources.len() - 1
            });
            sources[known].1[place] = Some(field.unwrap_or(place as u8));
        }
        let mut gathered = None;
        for (vector, picks) in sources {
            let moved = self.permute(vector, picks);
            let blend = [0, 1, 2, 3].map(|place| place + 4 * u8::from(picks[usize::from(place)].is_some()));
            gathered = Some(gathered.map_or(moved, |so_far| self.shuffle(so_far, moved, blend)));
        }
        gathered.unwrap_or_else(|| self.splat(0))
    }

    /// One lane's bits, as an integer.
    pub(super) fn word(&mut self, lane: Lane) -> Value {
        let field = match lane {
            Lane::Constant(word) => return self.number(word),
            Lane::Input { field, .. } => field,
            Lane::Of { field, .. } => field.unwrap_or(0),
        };
        let vector = self.gather([lane; 4], FieldMask::only(field.into()), Form::Raw);
        let vector = self.cast(vector, I32X4);
        self.ins().extractlane(vector, field)
    }

    /// Puts the largest value of the same sign in place of infinity or NaN.
    pub(super) fn clamp(&mut self, vector: Value, facts: Facts) -> Value {
        if let Some(known) = self.path.clamped.iter().find(|known| known.0 == vector) {
            return known.1;
        }
        let (words, highest) = (self.cast(vector, I32X4), self.splat(Fast::MAX));
        let mut clamped = self.ins().smin(words, highest);
        if !facts.is_positive {
            let lowest = self.splat(SIGN | Fast::MAX);
            clamped = self.ins().umin(clamped, lowest);
        }
        self.path.clamped.push((vector, clamped));
        clamped
    }

    pub(super) fn splat(&mut self, word: u32) -> Value {
        self.vector([word; 4])
    }

    pub(super) fn cast(&mut self, value: Value, kind: Type) -> Value {
        if self.cursor.func.dfg.value_type(value) == kind {
            return value;
        }
        self.ins().bitcast(kind, MemFlagsData::new().with_endianness(Endianness::Little), value)
    }

    /// Picks bytes from `a`, numbered from 0, and from `b`, numbered from 16.
    pub(super) fn shuffle_bytes(&mut self, a: Value, b: Value, bytes: [u8; 16]) -> Value {
        let first = self.cast(a, I8X16);
        let second = if a == b { first } else { self.cast(b, I8X16) };
        let bytes = self.cursor.func.dfg.immediates.push(ConstantData::from(&bytes[..]));
        self.ins().shuffle(first, second, bytes)
    }

    fn vector(&mut self, words: Qword) -> Value {
        let bytes = words.map(u32::to_le_bytes);
        let constant = self.cursor.func.dfg.constants.insert(ConstantData::from(bytes.as_flattened()));
        self.ins().vconst(I32X4, constant)
    }

    /// The lanes that are constants, in their places.
    fn constants(&mut self, lanes: Lanes, form: Form) -> Value {
        self.vector(lanes.map(|lane| match lane {
            Lane::Constant(word) if form == Form::Raw => word,
            Lane::Constant(word) => word & SIGN | float::abs(word).min(Fast::MAX),
            _ => 0,
        }))
    }

    fn permute(&mut self, vector: Value, picks: [Option<u8>; 4]) -> Value {
        let moved = (0..).zip(picks).find_map(|(place, pick)| pick.filter(|&field| field != place));
        // Filling the gaps so makes every broadcast of a field the same, whatever its mask.
        moved.map_or(vector, |field| self.shuffle(vector, vector, picks.map(|pick| pick.unwrap_or(field))))
    }

    fn shuffle(&mut self, a: Value, b: Value, fields: [u8; 4]) -> Value {
        if let Some(known) = self.path.shuffled.iter().rfind(|known| known.0 == (a, b, fields)) {
            return known.1;
        }
        let shuffled = self.shuffle_bytes(a, b, std::array::from_fn(|n| fields[n / 4] * 4 + n as u8 % 4));
        self.path.shuffled.push(((a, b, fields), shuffled));
        shuffled
    }
}
