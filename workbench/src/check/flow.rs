//! Which fields each pair's results come from, worked out from the instruction table.

use lifeform_vu::isa::{
    self, Access, FieldMask, Fields, Instruction, LowerOp, Operand, Resource, Slot, UpperOp, bits,
};

/// A field's place among those that upper instructions read: the VF registers, ACC, I and Q.
pub(super) type FieldIndex = u8;

/// ACC is kept as one more VF register.
pub(super) const ACC: u8 = Slot::VF_COUNT;
pub(super) const I: FieldIndex = vf(ACC + 1, 0);
pub(super) const Q: FieldIndex = I + 1;
/// `vf00.x`, which is never in doubt.
const CERTAIN: FieldIndex = 0;

pub(super) const fn vf(register: u8, field: usize) -> FieldIndex {
    register * 4 + field as u8
}

#[derive(Clone)]
pub(super) struct Flow {
    pub(super) pair: u64,
    pub(super) upper: Upper,
    pub(super) lower: Lower,
}

#[derive(Clone, Default)]
pub(super) struct Upper {
    /// For each field of the result, its inputs.
    pub(super) inputs: [[FieldIndex; 3]; 4],
    pub(super) dest: u8,
    /// 0 if the result goes nowhere.
    pub(super) target: u8,
    pub(super) reads_q: bool,
    pub(super) sets_mac: bool,
    pub(super) sets_clip: bool,
}

#[derive(Clone)]
pub(super) struct Lower {
    pub(super) operation: LowerOp,
    pub(super) latency: u8,
    pub(super) dest: u8,
    pub(super) immediate: u32,
    pub(super) fs: u8,
    /// The VF fields that a result of one field is made from.
    pub(super) inputs: Vec<FieldIndex>,
    /// The integer registers that are read as values; `vi00` where there are fewer than two.
    pub(super) integers: [u8; 2],
    /// The integer register that holds a memory address, or `vi00`.
    pub(super) pointer: u8,
    /// Each is 0 if there is no such result.
    pub(super) vf_target: u8,
    pub(super) vi_target: u8,
}

impl Flow {
    /// An undefined half does nothing here, as the VU will not run it.
    pub(super) fn decode(pair: u64) -> Self {
        let (upper_word, word) = bits::split_pair(pair);
        let upper =
            isa::decode_upper(upper_word).map(|row| Upper::decode(row, upper_word)).unwrap_or_default();
        let mut lower = match isa::decode_lower(word) {
            _ if bits::I_BIT.is_full(upper_word) => Lower::bare(LowerOp::LoadI),
            Some(row) => Lower::decode(row, word),
            None => Lower::bare(LowerOp::Nop),
        };
        // Where both halves write one register, the upper wins.
        if lower.vf_target == upper.target {
            lower.vf_target = 0;
        }
        Self { pair, upper, lower }
    }
}

impl Upper {
    fn decode(row: &Instruction<UpperOp>, word: u32) -> Self {
        let dest = row.dest_of(word);
        let inputs = |field| if dest.contains(field) { upper_inputs(row, word, field) } else { [CERTAIN; 3] };
        Self {
            inputs: std::array::from_fn(inputs),
            dest: dest.bits() as u8,
            target: if row.writes(Resource::Acc) { ACC } else { row.vf_written(word).unwrap_or(0) },
            reads_q: row.reads(Resource::Q),
            sets_mac: row.writes(Resource::Mac),
            sets_clip: row.writes(Resource::Clip),
        }
    }
}

fn upper_inputs(row: &Instruction<UpperOp>, word: u32, field: usize) -> [FieldIndex; 3] {
    let mut operands = row.operands.iter().filter_map(|operand| match *operand {
        Operand::Vf(slot, Fields::Dest, Access::Read) if matches!(row.operation, UpperOp::Outer(_)) => {
            Some(vf(slot.vf(word), (field + if slot == Slot::S { 1 } else { 2 }) % 3))
        }
        Operand::Vf(slot, fields, Access::Read) => {
            Some(vf(slot.vf(word), fields.resolve(slot, FieldMask::only(field), word).single()?))
        }
        Operand::Named(Resource::I, Access::Read) => Some(I),
        Operand::Named(Resource::Q, Access::Read) => Some(Q),
        _ => None,
    });
    let [s, t] = [(); 2].map(|()| operands.next().unwrap_or(CERTAIN));
    let acc = if row.reads(Resource::Acc) { vf(ACC, field) } else { CERTAIN };
    // With no NaN and no infinity, x - x and x * 0 are sound ways to clear a register.
    let is_zero = |input| input < vf(0, 3);
    match row.operation {
        UpperOp::Sub if s == t => [CERTAIN; 3],
        UpperOp::Mul | UpperOp::MulAdd | UpperOp::MulSub if is_zero(s) || is_zero(t) => {
            [acc, CERTAIN, CERTAIN]
        }
        _ => [s, t, acc],
    }
}

impl Lower {
    fn bare(operation: LowerOp) -> Self {
        Self {
            operation,
            latency: 0,
            dest: 0,
            immediate: 0,
            fs: 0,
            inputs: Vec::new(),
            integers: [0; 2],
            pointer: 0,
            vf_target: 0,
            vi_target: 0,
        }
    }

    fn decode(row: &Instruction<LowerOp>, word: u32) -> Self {
        let dest = row.dest_of(word);
        let mut lower = Self {
            latency: row.latency,
            dest: dest.bits() as u8,
            immediate: row.immediate_of(word) as u32,
            fs: Slot::S.vf(word),
            vf_target: row.vf_written(word).unwrap_or(0),
            vi_target: row.vi_written(word).unwrap_or(0),
            ..Self::bare(row.operation)
        };
        let mut integers = 0;
        for operand in row.operands {
            match *operand {
                Operand::Vf(slot, fields, Access::Read) => {
                    let fields = fields.resolve(slot, dest, word).fields();
                    lower.inputs.extend(fields.map(|field| vf(slot.vf(word), field)));
                }
                Operand::Vi(slot, Access::Read) => {
                    lower.integers[integers] = slot.vi(word);
                    integers += 1;
                }
                Operand::Memory(slot, ..) if dest != FieldMask::NONE => lower.pointer = slot.vi(word),
                _ => {}
            }
        }
        lower
    }
}
