//! Loads and stores, and the marks that they leave.

use std::mem::offset_of;

use lifeform_native::ir::types::{F64X2, I8, I32, I32X4, I64, I64X2};
use lifeform_native::ir::{InstBuilder, Value};

use super::lanes::{Facts, Form, Lane, Lanes};
use super::{Emitter, MEMORY};
use crate::interpreter::decode::Lower;
use crate::interpreter::state::State;
use crate::isa::FieldMask;
use crate::{DATA_QWORDS, Qword};

const WORD: usize = size_of::<u32>();
const MARKS_PER_QWORD: usize = 2;

impl Emitter<'_> {
    pub(super) fn load_vector(&mut self, lower: &Lower, pointer: u8) {
        if lower.moves_data() {
            let (base, offset) = self.reach(lower, pointer, false);
            let vector = self.load(I32X4, base, offset);
            self.set_lanes(&lower.target, Lane::each_of(vector, Facts::UNKNOWN));
        }
    }

    pub(super) fn store_vector(&mut self, lower: &Lower, pointer: u8, lanes: Lanes) {
        if lower.moves_data() {
            let (base, offset) = self.reach(lower, pointer, true);
            self.store_lanes(lanes, lower.target.dest, base, offset);
        }
    }

    pub(super) fn load_integer(&mut self, lower: &Lower, pointer: u8) -> Value {
        let (base, offset) = self.reach(lower, pointer, false);
        self.ins().uload16(I32, MEMORY, base, (offset + usize::from(lower.s_field) * WORD) as i32)
    }

    pub(super) fn store_integer(&mut self, lower: &Lower, pointer: u8, word: Value) {
        if lower.moves_data() {
            let (base, offset) = self.reach(lower, pointer, true);
            lower.target.dest.fields().for_each(|field| self.store(word, base, offset + field * WORD));
        }
    }

    /// Stores piece by piece. Merging with a load would wait for any smaller store just before.
    pub(super) fn store_lanes(&mut self, lanes: Lanes, fields: FieldMask, base: Value, offset: usize) {
        if fields == FieldMask::XYZW {
            let vector = self.gather(lanes, fields, Form::Raw);
            return self.store(vector, base, offset);
        }
        for (half, both, kind) in [(0, FieldMask::XY, F64X2), (1, FieldMask::from_bits(0b0011), I64X2)] {
            if both.fields().all(|field| fields.contains(field)) {
                let vector = self.gather(lanes, both, Form::Raw);
                let vector = self.cast(vector, kind);
                let pair = self.ins().extractlane(vector, half);
                self.store(pair, base, offset + usize::from(half) * 2 * WORD);
                continue;
            }
            for field in both.fields().filter(|&field| fields.contains(field)) {
                let word = self.word(lanes[field]);
                self.store(word, base, offset + field * WORD);
            }
        }
    }

    /// Marks the quadword that an instruction reaches, and gives its address as a base and an offset.
    fn reach(&mut self, lower: &Lower, pointer: u8, is_store: bool) -> (Value, usize) {
        let (state, distance) = (self.state, lower.address(0));
        let mark = offset_of!(State, marks) + usize::from(is_store);
        if pointer == 0 {
            let one = self.ins().iconst(I8, 1);
            self.store(one, state, mark + distance.index() * MARKS_PER_QWORD);
            return (state, offset_of!(State, data) + distance.index() * size_of::<Qword>());
        }
        let key = (self.integer(pointer), distance.get(), is_store);
        if let Some(known) = self.path.reached.iter().rfind(|known| known.0 == key) {
            return (known.1, offset_of!(State, data));
        }
        // The place of the marks, which x86 can also scale to that of the quadword.
        let mut index = self.ins().iadd(key.0, key.0);
        if distance.get() != 0 {
            index = self.ins().iadd_imm_u(index, (distance.index() * MARKS_PER_QWORD) as i64);
        }
        let index = self.mask(index, ((DATA_QWORDS - 1) * MARKS_PER_QWORD) as u32);
        let index = self.ins().uextend(I64, index);
        let (marks, one) = (self.ins().iadd(state, index), self.ins().iconst(I8, 1));
        self.store(one, marks, mark);
        let bytes = self.ins().ishl_imm_u(index, i64::from((size_of::<Qword>() / MARKS_PER_QWORD).ilog2()));
        let base = self.ins().iadd(state, bytes);
        self.path.reached.push((key, base));
        (base, offset_of!(State, data))
    }
}
