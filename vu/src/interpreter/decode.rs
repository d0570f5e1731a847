//! Pairs decoded once, when they are written, into the form that the interpreter runs.

use crate::isa::{
    self, DecodedPair, FieldMask, Instruction, LowerOp, RegisterSet, Resource, Slot, Undefined, Unit,
    UpperOp, bits,
};
use crate::{PairAddress, Qword, QwordAddress};

/// ACC is kept after the VF registers, so that one store serves both.
pub(crate) const ACC: u8 = Slot::VF_COUNT;
/// So is I, with its value in every field.
pub(crate) const I: u8 = ACC + 1;

#[derive(Clone, Copy)]
pub(crate) struct Pair {
    pub(crate) upper: Upper,
    pub(crate) lower: Lower,
    pub(crate) upper_word: u32,
    pub(crate) reads: RegisterSet,
    /// The registers that later pairs must wait for.
    pub(crate) holds: RegisterSet,
}

#[derive(Clone, Copy)]
pub(crate) struct Upper {
    pub(crate) operation: UpperOp,
    pub(crate) fs: u8,
    pub(crate) ft: u8,
    pub(crate) second: Second,
    /// The fields that set flags, even when the result goes nowhere.
    pub(crate) dest: FieldMask,
    pub(crate) target: Target,
}

/// Where an upper instruction's second operand comes from.
#[derive(Clone, Copy)]
pub(crate) enum Second {
    Vector,
    Broadcast(u8),
    Q,
}

#[derive(Clone, Copy)]
pub(crate) struct Lower {
    /// Absent when the word is data for I.
    pub(crate) row: Option<&'static Instruction<LowerOp>>,
    pub(crate) operation: LowerOp,
    pub(crate) unit: Unit,
    pub(crate) latency: u8,
    pub(crate) s: u8,
    pub(crate) t: u8,
    /// The field of fs to read, or the field of memory that an integer load reads.
    pub(crate) s_field: u8,
    pub(crate) t_field: u8,
    /// The integer register that takes the result; 0 for none.
    pub(crate) vi_target: u8,
    /// The immediate in two's complement, the address of a branch's target, or the data for I.
    pub(crate) immediate: u32,
    /// For a store, only the fields count.
    pub(crate) target: Target,
}

/// Where a quadword result goes. One that is thrown away has no fields.
#[derive(Clone, Copy, Default)]
pub(crate) struct Target {
    pub(crate) register: u8,
    pub(crate) dest: FieldMask,
    /// All ones in each field that is written.
    fields: Qword,
}

impl Target {
    #[inline(always)]
    pub(crate) fn merge(&self, into: &mut Qword, value: Qword) {
        let field = |n: usize| into[n] & !self.fields[n] | value[n] & self.fields[n];
        *into = [field(0), field(1), field(2), field(3)];
    }

    fn new(register: u8, dest: FieldMask) -> Self {
        let fields = std::array::from_fn(|field| if dest.contains(field) { u32::MAX } else { 0 });
        Self { register, dest, fields }
    }
}

impl Pair {
    pub(crate) fn decode(pair: u64, at: PairAddress) -> Result<Self, Undefined> {
        let decoded = DecodedPair::new(pair)?;
        let DecodedPair { upper: upper_row, upper_word, lower: lower_row, lower_word: word } = decoded;
        let mut lower = lower_row.map_or(Lower::data(word), |row| Lower::decode(row, word, at));
        if decoded.drops_lower_result() {
            lower.target = Target::default();
        }
        if let Some(row) = lower_row {
            let clip_is_overridden = row.writes(Resource::Clip) && upper_row.writes(Resource::Clip);
            if clip_is_overridden || word == isa::table::LOWER_NOP {
                lower.operation = LowerOp::Nop;
            }
        }
        let upper = Upper::decode(upper_row, upper_word);
        Ok(Self { upper, lower, upper_word, reads: decoded.reads(), holds: decoded.holds() })
    }
}

impl Upper {
    fn decode(row: &Instruction<UpperOp>, word: u32) -> Self {
        let second = if row.reads(Resource::Q) {
            Second::Q
        } else if row.broadcasts() {
            Second::Broadcast(bits::BROADCAST.get(word) as u8)
        } else {
            Second::Vector
        };
        let dest = row.dest_of(word);
        let register = if row.writes(Resource::Acc) { Some(ACC) } else { row.vf_written(word) };
        Self {
            operation: row.operation,
            fs: Slot::S.vf(word),
            ft: if row.reads(Resource::I) { I } else { Slot::T.vf(word) },
            second,
            dest,
            target: register.map(|register| Target::new(register, dest)).unwrap_or_default(),
        }
    }
}

impl Lower {
    /// The quadword that a load or store reaches through this value of its pointer.
    #[inline(always)]
    pub(crate) fn address(&self, pointer: u16) -> QwordAddress {
        QwordAddress::new(pointer).offset(self.immediate as u16)
    }

    /// Whether it is a load or a store, and moves at least one field.
    #[inline(always)]
    pub(crate) fn moves_data(&self) -> bool {
        self.unit == Unit::LoadStore
            && (self.target.dest != FieldMask::NONE || self.operation == LowerOp::LoadInteger)
    }

    fn decode(row: &'static Instruction<LowerOp>, word: u32, at: PairAddress) -> Self {
        let dest = row.dest_of(word);
        let immediate = row.immediate_of(word) as u32;
        let target = match row.vf_written(word) {
            Some(register) => Target::new(register, dest),
            None if row.stores() => Target::new(0, dest),
            None => Target::default(),
        };
        let s_field = match row.operation {
            LowerOp::LoadInteger => dest.fields().next().unwrap_or(0) as u8,
            _ => Slot::S.selector().get(word) as u8,
        };
        Self {
            row: Some(row),
            operation: row.operation,
            unit: row.unit,
            latency: row.latency,
            s: Slot::S.vf(word),
            t: Slot::T.vf(word),
            s_field,
            t_field: Slot::T.selector().get(word) as u8,
            vi_target: row.vi_written(word).unwrap_or(0),
            immediate: match row.unit {
                Unit::Branch => at.offset(1).offset(immediate as u16).get().into(),
                _ => immediate,
            },
            target,
        }
    }

    fn data(word: u32) -> Self {
        Self {
            row: None,
            operation: LowerOp::LoadI,
            unit: Unit::Move,
            latency: 1,
            s: 0,
            t: 0,
            s_field: 0,
            t_field: 0,
            vi_target: 0,
            immediate: word,
            target: Target::default(),
        }
    }
}
