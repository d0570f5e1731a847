//! Writes a shape's pipeline as a Cranelift function.

use std::cell::RefCell;
use std::mem::offset_of;

use lifeform_native::FunctionBuilder;
use lifeform_native::ir::condcodes::IntCC;
use lifeform_native::ir::types::{I8, I16, I16X8, I32, I32X4, I64, I64X2};
use lifeform_native::ir::{AbiParam, Block, Endianness, InstBuilder, MemFlagsData, Type, Value};

use super::Quad;
use super::lanes::{Input, Lanes, Layer, Machine};
use super::recipe::{Number, Tables};
use super::shape::Shape;
use super::stages::draw_quad;
use crate::gs::layout::WORDS;

/// For quads and tables, whose types align them.
const ALIGNED: MemFlagsData = MemFlagsData::trusted();
const IN_VRAM: MemFlagsData = MemFlagsData::new().with_notrap();

/// The function takes the first quad, the end of the quads, the tables and VRAM. There must be a quad.
/// It reads nothing else, and writes only VRAM. Every index is masked here, so no state or quad can
/// lead it outside them.
pub(super) fn emit(function: &mut FunctionBuilder<'_>, shape: Shape) {
    function.func.signature.params.extend([AbiParam::new(I64); 4]);
    let [entry, body, next, exit] = [(); 4].map(|()| function.create_block());
    function.append_block_params_for_function_params(entry);
    let [first, end, tables, vram] = [0, 1, 2, 3].map(|index| function.block_params(entry)[index]);
    let quad = function.append_block_param(body, I64);
    function.switch_to_block(entry);
    function.ins().jump(body, &[first.into()]);

    function.switch_to_block(body);
    draw_quad(&mut Emitter { function: &RefCell::new(&mut *function), quad, tables, vram, next }, shape);
    function.ins().jump(next, &[]);

    function.switch_to_block(next);
    let following = function.ins().iadd_imm_s(quad, size_of::<Quad>() as i64);
    let goes_on = function.ins().icmp(IntCC::UnsignedLessThan, following, end);
    function.ins().brif(goes_on, body, &[following.into()], exit, &[]);
    function.switch_to_block(exit);
    function.ins().return_(&[]);
}

type Shared<'a, 'b, 'c> = &'a RefCell<&'b mut FunctionBuilder<'c>>;

struct Emitter<'a, 'b, 'c> {
    function: Shared<'a, 'b, 'c>,
    quad: Value,
    tables: Value,
    vram: Value,
    /// Where a quad ends.
    next: Block,
}

impl<'a, 'b, 'c> Emitter<'a, 'b, 'c> {
    fn vector(&self, value: Value) -> Emitted<'a, 'b, 'c> {
        Emitted { function: self.function, value }
    }

    fn read(&self, kind: Type, base: Value, offset: usize) -> Value {
        self.function.borrow_mut().ins().load(kind, ALIGNED, base, offset as i32)
    }

    fn address(&self, layer: Layer) -> Value {
        let offset = match layer {
            Layer::Frame => offset_of!(Quad, frame_word),
            Layer::Depth => offset_of!(Quad, depth_word),
        };
        let word = self.read(I32, self.quad, offset);
        let function = &mut **self.function.borrow_mut();
        let word = function.ins().band_imm_u(word, i64::from(WORDS - 4));
        let word = function.ins().uextend(I64, word);
        element(function, self.vram, word, I32)
    }

    /// Reads an array whose length is a power of two.
    fn gather(
        &self,
        indices: Emitted<'a, 'b, 'c>,
        array: (Value, usize),
        kind: Type,
        length: u32,
    ) -> Emitted<'a, 'b, 'c> {
        // Indices leave the vector two at a time, which is the slow part.
        let pairs = indices.keep(length - 1).to(I64X2);
        let function = &mut **self.function.borrow_mut();
        let mut gathered = None;
        for half in 0..2 {
            let pair = function.ins().extractlane(pairs, half);
            let low = function.ins().ireduce(I32, pair);
            let indices = [function.ins().uextend(I64, low), function.ins().ushr_imm_u(pair, 32)];
            for (index, lane) in indices.into_iter().zip(2 * half..) {
                let address = element(function, array.0, index, kind);
                let mut value = function.ins().load(kind, ALIGNED, address, array.1 as i32);
                if kind != I32 {
                    value = function.ins().uextend(I32, value);
                }
                gathered = Some(match gathered {
                    None => function.ins().scalar_to_vector(I32X4, value),
                    Some(vector) => function.ins().insertlane(vector, value, lane),
                });
            }
        }
        self.vector(gathered.unwrap_or(pairs))
    }
}

fn element(function: &mut FunctionBuilder<'_>, array: Value, index: Value, kind: Type) -> Value {
    let offset = function.ins().ishl_imm_u(index, i64::from(kind.bytes().ilog2()));
    function.ins().iadd(array, offset)
}

impl<'a, 'b, 'c> Machine for Emitter<'a, 'b, 'c> {
    type Lanes = Emitted<'a, 'b, 'c>;

    fn input(&self, input: Input) -> Self::Lanes {
        let offset = match input {
            Input::Colour => offset_of!(Quad, colour),
            Input::Z => offset_of!(Quad, z),
            Input::U => offset_of!(Quad, u),
            Input::V => offset_of!(Quad, v),
            Input::Fog => offset_of!(Quad, fog),
        };
        self.vector(self.read(I32X4, self.quad, offset))
    }

    fn covered(&self) -> Self::Lanes {
        let covered = self.read(I32, self.quad, offset_of!(Quad, covered));
        let covered = self.vector(self.function.borrow_mut().ins().splat(I32X4, covered));
        let bits = covered.words([1, 2, 4, 8]);
        covered.and(bits).equals(bits)
    }

    fn number(&self, number: Number) -> Self::Lanes {
        let offset = offset_of!(Tables, numbers) + number as usize * size_of::<[u32; 4]>();
        self.vector(self.read(I32X4, self.tables, offset))
    }

    fn load(&self, layer: Layer) -> Self::Lanes {
        let address = self.address(layer);
        self.vector(self.function.borrow_mut().ins().load(I32X4, IN_VRAM, address, 0))
    }

    fn store(&mut self, layer: Layer, words: Self::Lanes) {
        let address = self.address(layer);
        self.function.borrow_mut().ins().store(IN_VRAM, words.value, address, 0);
    }

    fn lower(&self, words: Self::Lanes) -> Self::Lanes {
        let (words, bits) = (words.to(I32X4), self.read(I32, self.quad, offset_of!(Quad, half_shift)));
        self.vector(self.function.borrow_mut().ins().ushr(words, bits))
    }

    fn raise(&self, pixels: Self::Lanes) -> Self::Lanes {
        let (pixels, bits) = (pixels.to(I32X4), self.read(I32, self.quad, offset_of!(Quad, half_shift)));
        self.vector(self.function.borrow_mut().ins().ishl(pixels, bits))
    }

    fn fetch(&self, cells: Self::Lanes, bits: u32) -> Self::Lanes {
        let kind = match bits {
            8 => I8,
            16 => I16,
            _ => I32,
        };
        self.gather(cells, (self.vram, 0), kind, WORDS * (u32::BITS / kind.bits()))
    }

    fn look_up(&self, palette_indices: Self::Lanes) -> Self::Lanes {
        self.gather(palette_indices, (self.tables, offset_of!(Tables, palette)), I32, 256)
    }

    fn leaves_unless_any(&mut self, lanes: Self::Lanes) -> bool {
        let function = &mut **self.function.borrow_mut();
        let (any, rest) = (function.ins().vany_true(lanes.value), function.create_block());
        function.ins().brif(any, rest, &[], self.next, &[]);
        function.switch_to_block(rest);
        false
    }
}

/// A vector of whichever type its last operation gave.
#[derive(Clone, Copy)]
struct Emitted<'a, 'b, 'c> {
    function: Shared<'a, 'b, 'c>,
    value: Value,
}

impl Emitted<'_, '_, '_> {
    fn to(self, kind: Type) -> Value {
        let function = &mut **self.function.borrow_mut();
        if function.func.dfg.value_type(self.value) == kind {
            return self.value;
        }
        function.ins().bitcast(kind, MemFlagsData::new().with_endianness(Endianness::Little), self.value)
    }

    fn words(self, words: [u32; 4]) -> Self {
        let function = &mut **self.function.borrow_mut();
        let constant = function.func.dfg.constants.insert(words.map(u32::to_le_bytes).as_flattened().into());
        Self { value: function.ins().vconst(I32X4, constant), ..self }
    }
}

/// Each operation, with the type that it takes its vectors as, and its instruction.
macro_rules! operations {
    ($($name:ident: $kind:ident $instruction:ident $($condition:ident)?;)*) => {$(
        fn $name(self, other: Self) -> Self {
            let (a, b) = (self.to($kind), other.to($kind));
            Self { value: self.function.borrow_mut().ins().$instruction($(IntCC::$condition,)? a, b), ..self }
        }
    )*};
}

macro_rules! shifts {
    ($($name:ident: $kind:ident $instruction:ident;)*) => {$(
        fn $name(self, bits: u32) -> Self {
            let (vector, function) = (self.to($kind), &mut **self.function.borrow_mut());
            let bits = function.ins().iconst(I32, i64::from(bits));
            Self { value: function.ins().$instruction(vector, bits), ..self }
        }
    )*};
}

impl Lanes for Emitted<'_, '_, '_> {
    fn constant(self, word: u32) -> Self {
        self.words([word; 4])
    }

    operations! {
        and: I32X4 band;
        or: I32X4 bor;
        xor: I32X4 bxor;
        without: I32X4 band_not;
        add: I32X4 iadd;
        min: I32X4 smin;
        max: I32X4 smax;
        min_unsigned: I32X4 umin;
        equals: I32X4 icmp Equal;
        exceeds: I32X4 icmp SignedGreaterThan;
        add16: I16X8 iadd;
        sub16: I16X8 isub;
        mul16: I16X8 imul;
        min16: I16X8 smin;
        max16: I16X8 smax;
    }

    shifts! {
        left: I32X4 ishl;
        right_unsigned: I32X4 ushr;
        right: I32X4 sshr;
        right_unsigned16: I16X8 ushr;
        right16: I16X8 sshr;
    }
}
