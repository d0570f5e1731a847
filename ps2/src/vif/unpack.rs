//! UNPACK: expands packed elements into quadwords of VU data memory.

use lifeform_vu::{Qword, QwordAddress, Vu};

use super::code::{self, Code};
use crate::VifFault;
use crate::bits::Field;
use crate::fifo::Fifo;

/// The registers that shape an UNPACK.
#[derive(Default)]
pub(super) struct UnpackRegisters {
    /// The latest STCYCL, which holds CL and WL.
    pub(super) cycle: Code,
    pub(super) mode: Mode,
    pub(super) mask: u32,
    pub(super) row: Qword,
    pub(super) col: Qword,
}

impl UnpackRegisters {
    /// CL and WL. A WL of 0 means 256, but a CL of 0 means 0.
    fn lengths(&self) -> (u32, u32) {
        (code::STCYCL_CL.get(self.cycle.0) as u32, code::STCYCL_WL.get_count(self.cycle.0))
    }
}

#[derive(Clone, Copy, Default)]
pub(super) enum Mode {
    #[default]
    Normal,
    Offset,
    Difference,
    /// Unofficial: the input is written, and kept in ROW.
    Record,
}

impl Mode {
    pub(super) fn of(stmod: Code) -> Self {
        let modes = [Self::Normal, Self::Offset, Self::Difference, Self::Record];
        modes[code::STMOD_MODE.get(stmod.0) as usize]
    }
}

/// What MASK gives a lane.
#[derive(Clone, Copy)]
enum Selector {
    Input,
    Row,
    Col,
    Protect,
}

/// An UNPACK under way.
#[derive(Clone, Copy)]
pub(super) struct Unpack {
    reader: ElementReader,
    masked: bool,
    start: QwordAddress,
    written: u32,
    qwords: u32,
}

impl Unpack {
    pub(super) fn new(code: Code, tops: QwordAddress) -> Result<Self, VifFault> {
        let from_tops = code::UNPACK_FROM_TOPS.is_set(code.0);
        Ok(Self {
            reader: ElementReader::new(code)?,
            masked: code::UNPACK_MASKED.is_set(code.0),
            start: code.qword_address().offset(if from_tops { tops.get() } else { 0 }),
            written: 0,
            qwords: code::NUM.get_count(code.0),
        })
    }

    pub(super) fn is_done(&self) -> bool {
        self.written == self.qwords
    }

    /// Whether the next write needs more of the stream than has been taken from the FIFO.
    pub(super) fn needs_word(&self, registers: &UnpackRegisters) -> bool {
        let (cycle_length, write_length) = registers.lengths();
        let reader = &self.reader;
        let fields_at_hand = reader.fields_read + reader.fields_left_in_word as usize;
        self.written % write_length < cycle_length && fields_at_hand < reader.fields_per_element
    }

    /// Writes the next quadword, or gives `false` if its input has not all arrived.
    pub(super) fn write_next(
        &mut self,
        registers: &mut UnpackRegisters,
        fifo: &mut Fifo,
        vu: &mut Vu,
    ) -> Result<bool, VifFault> {
        let (cycle_length, write_length) = registers.lengths();
        let position = self.written % write_length;
        let mut input = None;
        if position < cycle_length {
            input = self.reader.next(fifo);
            if input.is_none() {
                return Ok(false);
            }
        }
        let offset = self.written / write_length * cycle_length.max(write_length) + position;
        let target = &mut vu.data_mut()[self.start.offset(offset as u16).index()];
        let mask_row = position.min(3) as usize;
        let mode = if self.reader.is_rgba5551 { Mode::Normal } else { registers.mode };
        for (lane, target) in target.iter_mut().enumerate() {
            *target = match self.selector(registers.mask, mask_row, lane) {
                Selector::Input => {
                    let value = input.ok_or(VifFault::FillWithoutMask)?[lane];
                    apply_mode(mode, value, &mut registers.row[lane])
                }
                Selector::Row => registers.row[lane],
                Selector::Col => registers.col[mask_row],
                Selector::Protect => *target,
            };
        }
        self.written += 1;
        Ok(true)
    }

    fn selector(&self, mask: u32, row: usize, lane: usize) -> Selector {
        if !self.masked {
            return Selector::Input;
        }
        let bits = Field::element(2, (4 * row + lane) as u32).get(mask);
        [Selector::Input, Selector::Row, Selector::Col, Selector::Protect][bits as usize]
    }
}

fn apply_mode(mode: Mode, value: u32, row: &mut u32) -> u32 {
    let written = match mode {
        Mode::Normal | Mode::Record => value,
        Mode::Offset | Mode::Difference => value.wrapping_add(*row),
    };
    if matches!(mode, Mode::Difference | Mode::Record) {
        *row = written;
    }
    written
}

/// Cuts the stream into elements. An element may straddle words, but a field never does.
#[derive(Clone, Copy)]
struct ElementReader {
    field_bits: u32,
    fields_per_element: usize,
    is_signed: bool,
    is_rgba5551: bool,
    word: u32,
    fields_left_in_word: u32,
    fields: Qword,
    fields_read: usize,
}

impl ElementReader {
    fn new(code: Code) -> Result<Self, VifFault> {
        let lanes = code::UNPACK_VN.get(code.0) as usize + 1;
        let (field_bits, is_rgba5551) = match (code::UNPACK_VL.get(code.0), lanes) {
            (0, _) => (32, false),
            (1, _) => (16, false),
            (2, _) => (8, false),
            (_, 4) => (16, true),
            _ => return Err(VifFault::UnknownCommand),
        };
        Ok(Self {
            field_bits,
            fields_per_element: if is_rgba5551 { 1 } else { lanes },
            is_signed: !code::UNPACK_UNSIGNED.is_set(code.0),
            is_rgba5551,
            word: 0,
            fields_left_in_word: 0,
            fields: [0; 4],
            fields_read: 0,
        })
    }

    fn next(&mut self, fifo: &mut Fifo) -> Option<Qword> {
        while self.fields_read < self.fields_per_element {
            self.fields[self.fields_read] = self.next_field(fifo)?;
            self.fields_read += 1;
        }
        self.fields_read = 0;
        let [a, b, c, _] = self.fields;
        // The spare lanes of V2 and V3 are indeterminate; these are what consoles mostly give.
        Some(match self.fields_per_element {
            1 if self.is_rgba5551 => expand_rgba5551(a),
            1 => [a; 4],
            2 => [a, b, a, b],
            3 => [a, b, c, 0],
            _ => self.fields,
        })
    }

    fn next_field(&mut self, fifo: &mut Fifo) -> Option<u32> {
        let fields_per_word = u32::BITS / self.field_bits;
        if self.fields_left_in_word == 0 {
            self.word = fifo.pop()?.value;
            self.fields_left_in_word = fields_per_word;
        }
        let index = fields_per_word - self.fields_left_in_word;
        self.fields_left_in_word -= 1;
        let field = Field::element(self.field_bits, index).get(self.word);
        Some(match (self.is_signed, self.field_bits) {
            (true, 8) => field as i8 as u32,
            (true, 16) => field as i16 as u32,
            _ => field as u32,
        })
    }
}

/// Each channel goes to the top of a byte.
fn expand_rgba5551(pixel: u32) -> Qword {
    const ALPHA: Field = Field::bit(15);
    let channel = |index| Field::element(5, index).get(pixel) as u32 * 8;
    [channel(0), channel(1), channel(2), ALPHA.get(pixel) as u32 * 128]
}
