//! UNPACK: expands packed elements into quadwords of VU data memory.

use lifeform_vu::{Qword, QwordAddress};

use super::code::{self, Code};
use crate::VifFault;
use crate::bits::Field;
use crate::clock::Tick;
use crate::fifo::Fifo;
use crate::runner::Runner;

/// The registers that shape an UNPACK.
#[derive(Default)]
pub(super) struct UnpackRegisters {
    /// The latest STCYCL, which holds CL and WL.
    pub(super) cycle: Code,
    pub(super) mode: Mode,
    pub(super) mask: u32,
    pub(super) row: Qword,
    /// The fields of ROW that an addition mode has given an indeterminate value.
    pub(super) indeterminate_row: u8,
    pub(super) col: Qword,
}

impl UnpackRegisters {
    /// CL and WL. A WL of 0 means 256, but a CL of 0 means 0.
    fn lengths(&self) -> (u32, u32) {
        (code::STCYCL_CL.get(self.cycle.0) as u32, code::STCYCL_WL.get_count(self.cycle.0))
    }

    /// Whether an UNPACK leaves ROW as it is.
    pub(super) fn keeps_row(&self) -> bool {
        matches!(self.mode, Mode::Normal | Mode::Offset)
    }

    /// Passes a lane's input through MODE. `doubt` is the lane's bit if the value is indeterminate.
    fn apply(&mut self, mode: Mode, lane: usize, mut value: u32, mut doubt: u8) -> (u32, u8) {
        let field = 8 >> lane;
        if matches!(mode, Mode::Offset | Mode::Difference) {
            value = value.wrapping_add(self.row[lane]);
            doubt |= self.indeterminate_row & field;
        }
        if matches!(mode, Mode::Difference | Mode::Record) {
            self.row[lane] = value;
            self.indeterminate_row = (self.indeterminate_row & !field) | doubt;
        }
        (value, doubt)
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

/// A quadword that UNPACK wrote, with masks of its fields in which x is 8.
pub(super) struct Written {
    pub(super) at: QwordAddress,
    pub(super) fields: u8,
    pub(super) indeterminate: u8,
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
    #[inline]
    pub(super) fn needs_word(&self, registers: &UnpackRegisters) -> bool {
        let (cycle_length, write_length) = registers.lengths();
        let reader = &self.reader;
        let fields_at_hand = reader.fields_read + reader.fields_left_in_word as usize;
        let takes_input = cycle_length >= write_length || self.written % write_length < cycle_length;
        takes_input && fields_at_hand < reader.fields_per_element
    }

    /// Where the next quadword goes.
    #[inline]
    pub(super) fn next_address(&self, registers: &UnpackRegisters) -> QwordAddress {
        let (cycle_length, write_length) = registers.lengths();
        let skipped = match cycle_length.saturating_sub(write_length) {
            0 => 0,
            gap => self.written / write_length * gap,
        };
        self.start.offset((self.written + skipped) as u16)
    }

    /// Takes the next quadword, if it is whole words that have all arrived and that nothing alters.
    #[inline]
    pub(super) fn next_plain(&mut self, registers: &UnpackRegisters, fifo: &mut Fifo) -> Option<Qword> {
        let ((cycle_length, write_length), reader) = (registers.lengths(), &self.reader);
        let is_unaltered =
            !self.masked && matches!(registers.mode, Mode::Normal) && cycle_length >= write_length;
        if !is_unaltered || reader.field_bits != u32::BITS || reader.fields_read > 0 {
            return None;
        }
        let qword = match reader.fields_per_element {
            3 => fifo.pop_array().map(|[x, y, z]| [x.value, y.value, z.value, 0]),
            4 => fifo.pop_array().map(|words| words.map(|word| word.value)),
            _ => None,
        }?;
        self.written += 1;
        Some(qword)
    }

    /// Writes the next quadword, or gives `None` if its input has not all arrived.
    pub(super) fn write_next(
        &mut self,
        registers: &mut UnpackRegisters,
        fifo: &mut Fifo,
        runner: &mut Runner,
        now: Tick,
    ) -> Result<Option<Written>, VifFault> {
        let (cycle_length, write_length) = registers.lengths();
        let position = self.written % write_length;
        let mut input = None;
        if position < cycle_length {
            input = self.reader.next(fifo);
            if input.is_none() {
                return Ok(None);
            }
        }
        let mut written = Written { at: self.next_address(registers), fields: 0, indeterminate: 0 };
        let target = runner.write(written.at, now);
        let mask_row = position.min(3) as usize;
        let mode = if self.reader.is_rgba5551 { Mode::Normal } else { registers.mode };
        for (lane, target) in target.iter_mut().enumerate() {
            let field = 8 >> lane;
            let row_doubt = registers.indeterminate_row & field;
            let (value, doubt) = match self.selector(registers.mask, mask_row, lane) {
                Selector::Input => {
                    let value = input.ok_or(VifFault::FillWithoutMask)?[lane];
                    registers.apply(mode, lane, value, self.reader.spare_fields() & field)
                }
                Selector::Row => (registers.row[lane], row_doubt),
                Selector::Col => (registers.col[mask_row], 0),
                Selector::Protect => continue,
            };
            *target = value;
            written.fields |= field;
            written.indeterminate |= doubt;
        }
        self.written += 1;
        Ok(Some(written))
    }

    fn selector(&self, mask: u32, row: usize, lane: usize) -> Selector {
        if !self.masked {
            return Selector::Input;
        }
        let bits = Field::element(2, (4 * row + lane) as u32).get(mask);
        [Selector::Input, Selector::Row, Selector::Col, Selector::Protect][bits as usize]
    }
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

    /// z and w of V2, and w of V3.
    fn spare_fields(&self) -> u8 {
        [0, 0, 0b0011, 0b0001, 0][self.fields_per_element]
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
