//! Putting numbers into the bytes, at once or when every symbol is known.

use super::Assembler;
use super::diagnostic::Parsed;
use super::expression::Expression;
use super::output::Span;
use super::packet::{self, QWORD_BYTES};
use super::program::PAIR_BYTES;
use super::source::Place;
use super::value::{Base, Value};
use crate::isa::Immediate;

/// It bounds the memory that a source can take.
const MOST_FIXUPS: usize = 1 << 20;

/// A number that was not known when its place was made.
pub(super) struct Fixup<'a> {
    span: Span,
    expression: Expression<'a>,
    hole: Hole,
}

/// What a number is for.
#[derive(Clone, Copy)]
pub(super) enum Hole {
    Immediate(Immediate),
    Branch(Immediate),
    /// A datum of this many bytes.
    Data(usize),
    Field(&'static Field),
    /// A DMA tag's address.
    Address,
    /// A DMA tag's count, which is the size of the `.DmaData` block at this address.
    SizeOfData,
}

/// A run of bits in a tag or a code.
pub(super) struct Field {
    name: &'static str,
    lowest: u32,
    width: u32,
    kind: FieldKind,
}

#[derive(PartialEq, Eq)]
pub(super) enum FieldKind {
    Number,
    /// It starts at 1, and its largest value is stored as 0.
    Count,
    /// As a count, but it may be written as it is stored.
    CountOrZero,
    PairAddress,
}

impl Field {
    pub(super) const fn new(name: &'static str, highest: u32, lowest: u32, kind: FieldKind) -> Self {
        Self { name, lowest, width: highest - lowest + 1, kind }
    }

    /// The value in its place.
    pub(super) fn encode(&self, place: Place<'_>, value: Value) -> Parsed<u128> {
        let number = if self.kind == FieldKind::PairAddress { in_pairs(place, value)? } else { value.number };
        let size = 1 << self.width;
        let (least, most) = match self.kind {
            FieldKind::Number | FieldKind::PairAddress => (0, size - 1),
            FieldKind::Count => (1, size),
            FieldKind::CountOrZero => (0, size),
        };
        if !(least..=most).contains(&number) {
            return Err(place.error(format!("{} is {number}, but must be from {least} to {most}", self.name)));
        }
        Ok(((number % size) as u128) << self.lowest)
    }
}

/// An address counts bytes, but any other number already counts pairs.
pub(super) fn in_pairs(place: Place<'_>, value: Value) -> Parsed<i128> {
    if !value.is_address() {
        return Ok(value.number);
    }
    if value.number % PAIR_BYTES as i128 != 0 {
        let error = place.error(format!("this address, byte {}, is not the start of a pair", value.number));
        return Err(error.with_hint("labels count bytes, so the pair after `label` is `label+8`"));
    }
    Ok(value.number / PAIR_BYTES as i128)
}

impl<'a> Assembler<'a> {
    pub(super) fn fill(&mut self, span: Span, expression: Expression<'a>, hole: Hole) -> Parsed<()> {
        let fixup = Fixup { span, expression, hole };
        match self.symbols.known(expression)? {
            Some(value) if !matches!(hole, Hole::SizeOfData) => return self.apply(&fixup, value),
            _ if self.fixups.len() < MOST_FIXUPS => self.fixups.push(fixup),
            _ => {
                let cause = format!("more than {MOST_FIXUPS} numbers are used before they are defined");
                return Err(expression.place().error(cause).fatal());
            }
        }
        Ok(())
    }

    pub(super) fn resolve(&mut self, fixup: &Fixup<'a>) -> Parsed<()> {
        let value = self.symbols.evaluate(fixup.expression)?;
        self.apply(fixup, value)
    }

    fn apply(&mut self, &Fixup { span, expression, hole }: &Fixup<'a>, value: Value) -> Parsed<()> {
        let place = expression.place();
        let bits = match hole {
            Hole::Immediate(immediate) => {
                self.immediate(place, immediate, in_pairs(place, value)?, |number, range| {
                    format!(
                        "{number} is outside this operand's range of {range}, so only its low bits are kept"
                    )
                })
            }
            Hole::Branch(immediate) => {
                let distance = in_pairs(place, value)?.wrapping_sub(in_pairs(place, expression.here())? + 1);
                self.immediate(place, immediate, distance, |distance, range| {
                    format!("the target is {distance} pairs away and a branch reaches {range}, so this one wraps round")
                })
            }
            Hole::Data(size) => {
                let spare = i128::BITS - 8 * size as u32;
                let kept = value.number << spare;
                if kept >> spare != value.number
                    && kept.cast_unsigned() >> spare != value.number.cast_unsigned()
                {
                    let cause = format!(
                        "{} does not fit in {} bits, so only its low bits are kept",
                        value.number,
                        8 * size
                    );
                    self.report.warn(place, cause);
                }
                self.note_address(place, value, (size >= size_of::<u32>()).then_some(span.offset));
                kept.cast_unsigned() >> spare
            }
            Hole::Field(field) => field.encode(place, value)?,
            Hole::Address => {
                if value.base == Base::Micro {
                    let error =
                        place.error("this is an address in program memory, which the DMAC cannot reach");
                    return Err(
                        error.with_hint("put `_$` before the label's name for its place in the packet")
                    );
                }
                if value.number % QWORD_BYTES as i128 != 0 {
                    return Err(
                        place.error(format!("the address {:#x} is not a multiple of 16", value.number))
                    );
                }
                self.note_address(place, value, Some(span.offset + size_of::<u32>()));
                packet::ADDRESS.encode(place, value)?
            }
            Hole::SizeOfData => {
                let size = self.packet.data_sizes.get(&value.number).filter(|_| value.base == Base::Output);
                let size =
                    size.ok_or_else(|| place.error("`*` needs the label of a `.DmaData` block here"))?;
                packet::QWC.encode(place, Value::plain(*size))?
            }
        };
        self.output.patch(span, bits);
        Ok(())
    }

    /// Cuts the number to its field, as `dvp-as` does.
    fn immediate(
        &mut self,
        place: Place<'a>,
        immediate: Immediate,
        number: i128,
        warning: fn(i128, String) -> String,
    ) -> u128 {
        let (least, most) = immediate.range().into_inner();
        let cut = (number as i64).wrapping_sub(least).rem_euclid(most - least + 1) + least;
        if i128::from(cut) != number {
            self.report.warn(place, warning(number, format!("{least} to {most}")));
        }
        immediate.encode(cut).unwrap_or(0).into()
    }

    /// Tells the linker of a value that it must move, if `word` has room for one.
    fn note_address(&mut self, place: Place<'a>, value: Value, word: Option<usize>) {
        match (value.base, word) {
            (Base::Plain | Base::Micro, _) => {}
            (Base::Output, Some(offset)) => self.linkage.addresses.push(offset),
            _ => {
                self.report.warn(place, "a linker cannot move this address, so it counts from the first byte")
            }
        }
    }
}
