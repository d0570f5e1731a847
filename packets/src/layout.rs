//! Lays out VU memory, from what a method needs and from the dataflow.

use std::fmt;
use std::ops::Range;

use lifeform_methods::vu::VertexCode;
use lifeform_vu::DATA_QWORDS;

use crate::{Dataflow, DrawError, Program};

/// A position and a normal.
pub(crate) const VERTEX_QWORDS: usize = 2;
/// A buffer must hold at least this many vertices.
const FEWEST_VERTICES: usize = 12;
/// The `shared` program's input has room for this many tenths of the output's vertices.
const DISTINCT_TENTHS: usize = 6;

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub(crate) program: Program,
    pub(crate) dataflow: Dataflow,
    /// Where each loop's constants start.
    pub(crate) constants: [usize; 3],
    pub(crate) constant_qwords: usize,
    /// Successive ribs take these in turn.
    pub(crate) slots: Vec<Slot>,
    /// The quadwords of each vertex that is kicked.
    pub(crate) output_stride: usize,
}

/// Where one rib's data lies.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    pub(crate) header: Range<usize>,
    pub(crate) input: Range<usize>,
    pub(crate) output: Range<usize>,
}

/// One part of a slot.
pub(crate) type Part = fn(&Slot) -> &Range<usize>;
pub(crate) const HEADER: Part = |slot| &slot.header;
pub(crate) const INPUT: Part = |slot| &slot.input;
pub(crate) const OUTPUT: Part = |slot| &slot.output;

impl Layout {
    pub(crate) fn new(
        codes: &[VertexCode; 3],
        program: Program,
        dataflow: Dataflow,
    ) -> Result<Self, DrawError> {
        let mut next = 0;
        let mut take = |qwords: usize| {
            next += qwords;
            next - qwords..next
        };
        let constants = codes.each_ref().map(|code| take(code.constants.len()).start);
        let constant_qwords = take(0).start;
        let header = codes.iter().map(|code| code.header.len()).max().unwrap_or(0);
        let output_stride = 2 + usize::from(codes[0].st.is_some());

        let (headers, inputs, outputs) = match dataflow {
            Dataflow::Single | Dataflow::Double => (1, 1, 1),
            Dataflow::Triple => (3, 3, 3),
            Dataflow::Paper => (1, 1, 2),
            Dataflow::Quad => (2, 1, 2),
        };
        // The sizes are in tenths of a quadword for each vertex that is kicked.
        let is_in_place = program != Program::Shared && !keeps_primitive(dataflow);
        let input_share = match program {
            _ if is_in_place => 0,
            Program::Shared => VERTEX_QWORDS * DISTINCT_TENTHS,
            _ => VERTEX_QWORDS * 10,
        };
        let room = DATA_QWORDS.saturating_sub(constant_qwords + headers * header);
        let output = room * output_stride * 10 / (inputs * input_share + outputs * output_stride * 10);
        let input = if is_in_place { 0 } else { (room - outputs * output) / inputs };
        if output < FEWEST_VERTICES * output_stride {
            return Err(DrawError::Microprogram(
                "its constants and headers leave no room for vertices".to_owned(),
            ));
        }

        // What there is one of comes last, so a read past the input's end meets only constants.
        let is_own = |count: usize| count == outputs;
        let mut own = |count: usize, qwords: usize| take(if is_own(count) { qwords } else { 0 });
        let slots: Vec<Slot> = (0..outputs)
            .map(|_| Slot {
                header: own(headers, header),
                output: own(outputs, output),
                input: own(inputs, input),
            })
            .collect();
        let [common_header, common_input] = [(headers, header), (inputs, input)]
            .map(|(count, qwords)| (!is_own(count)).then(|| take(qwords)));
        let complete = |slot: Slot| Slot {
            header: common_header.clone().unwrap_or(slot.header),
            input: if is_in_place { slot.output.clone() } else { common_input.clone().unwrap_or(slot.input) },
            output: slot.output,
        };
        Ok(Self {
            program,
            dataflow,
            constants,
            constant_qwords,
            slots: slots.into_iter().map(complete).collect(),
            output_stride,
        })
    }

    pub(crate) fn is_in_place(&self) -> bool {
        self.slots[0].input == self.slots[0].output
    }

    pub(crate) fn input_stride(&self) -> usize {
        if self.is_in_place() { self.output_stride } else { VERTEX_QWORDS }
    }

    /// What the program is told, by TOP or ITOP, of the slot that it is to work in.
    pub(crate) fn base(&self, slot: usize) -> usize {
        let slot = &self.slots[slot];
        if self.moves(HEADER) { slot.header.start } else { slot.output.start }
    }

    /// Whether a part is somewhere else in each slot.
    pub(crate) fn moves(&self, part: Part) -> bool {
        self.slots.iter().any(|slot| part(slot) != part(&self.slots[0]))
    }

    /// Where a part starts: from the base if it moves, and otherwise from 0.
    pub(crate) fn offset(&self, part: Part) -> usize {
        part(&self.slots[0]).start - if self.moves(part) { self.base(0) } else { 0 }
    }
}

/// Whether the primitive stays in VU memory from rib to rib.
pub(crate) fn keeps_primitive(dataflow: Dataflow) -> bool {
    !matches!(dataflow, Dataflow::Single | Dataflow::Triple)
}

/// The memory map, a line for each area.
impl fmt::Display for Layout {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut areas = vec![(0..self.constant_qwords, "constants".to_owned())];
        let buffers = match self.is_in_place() {
            true => &[("buffer", OUTPUT)][..],
            false => &[("input", INPUT), ("output", OUTPUT)],
        };
        for (name, part) in buffers.iter().copied().chain([("header", HEADER)]) {
            let count = if self.moves(part) { self.slots.len() } else { 1 };
            let named = |(slot, number): (&Slot, usize)| {
                (part(slot).clone(), if count > 1 { format!("{name} {number}") } else { name.to_owned() })
            };
            areas.extend(self.slots.iter().zip(1..=count).map(named));
        }
        areas.retain(|(range, _)| !range.is_empty());
        areas.sort_by_key(|(range, _)| range.start);
        areas.iter().try_for_each(|(range, name)| {
            writeln!(out, "  {:>4} to {:>4}  {name}", range.start, range.end - 1)
        })
    }
}
