//! Lists the stream of words that VIF1 is sent: each code, and then its data.

use std::io;

use lifeform_ps2::{MemoryAddress, VifFault};
use lifeform_vu::{PairAddress, disassemble_pair};

use super::fields::Style::{Count, Flag, Hex, Names, Number};
use super::fields::{Field, hex, named};
use super::gif::GifStream;
use super::page::{Depth, Page};
use super::unpack::Unpack;

pub(super) const NUM: Field = Field("NUM", 16, 23, Count);
pub(super) const CL: Field = Field("CL", 0, 7, Number);
pub(super) const WL: Field = Field("WL", 8, 15, Count);
const CMD: Field = Field("CMD", 24, 30, Hex);
const INTERRUPT: Field = Field("I", 31, 31, Flag);
const ENTRY: Field = Field("ADDR", 0, 15, Hex);
const QWORDS: Field = Field("QWORDS", 0, 15, Count);
const MODE: Field = Field("MODE", 0, 1, Names(&["NORMAL", "OFFSET", "DIFFERENCE"]));

const STCYCL: u64 = 0x01;
const FIRST_UNPACK: u64 = 0x60;
/// The STCYCL that an UNPACK is read by when none has been sent.
const PLAIN_CYCLE: u32 = 0x0100_0101;

#[derive(Clone, Copy)]
pub(super) struct Word {
    pub(super) at: MemoryAddress,
    pub(super) value: u32,
}

/// All that decides how the words after a finished code are read.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Context {
    stcycl: Option<u32>,
    path2: GifStream,
}

#[derive(Default)]
pub(super) struct VifStream {
    pub(super) context: Context,
    /// The code that waits for data, and how many words it still needs.
    waiting: Option<(Word, Data, usize)>,
    /// What it has been given and has not listed.
    words: Vec<Word>,
    /// The first of a run of NOPs, and their number.
    nops: Option<(MemoryAddress, usize)>,
}

#[derive(Clone, Copy)]
enum Data {
    Mask,
    Vector,
    Pairs,
    Direct,
    Unpack(Unpack),
}

impl VifStream {
    /// The code that is waiting for data.
    pub(super) fn waiting(&self) -> Option<MemoryAddress> {
        self.waiting.map(|(code, ..)| code.at)
    }

    pub(super) fn take(&mut self, page: &mut Page, word: Word) -> io::Result<()> {
        let Some((code, data, needed)) = self.waiting else {
            if word.value == 0 {
                self.nops.get_or_insert((word.at, 0)).1 += 1;
                return Ok(());
            }
            self.end_nops(page)?;
            return self.decode(page, word);
        };
        self.words.push(word);
        self.waiting = (needed > 1).then(|| (code, data, needed - 1));
        if needed == 1 || (matches!(data, Data::Direct) && self.words.len() == 4) {
            self.list_data(page, code, data)?;
        }
        Ok(())
    }

    pub(super) fn end_nops(&mut self, page: &mut Page) -> io::Result<()> {
        match self.nops.take().filter(|_| !page.options.brief) {
            None => Ok(()),
            Some((at, 1)) => page.line(at, Depth::CODE, "NOP"),
            Some((at, count)) => page.line(at, Depth::CODE, format_args!("NOP x{count}")),
        }
    }

    /// Marks whatever the chain leaves unfinished.
    pub(super) fn finish(&mut self, page: &mut Page) -> io::Result<()> {
        if let Some((code, data, _)) = self.waiting.take() {
            self.list_data(page, code, data)?;
            page.error(code.at, Depth::CODE, VifFault::Truncated)?;
        }
        self.context.path2.finish(page, Depth::DATA)
    }

    fn decode(&mut self, page: &mut Page, code @ Word { at, value }: Word) -> io::Result<()> {
        let interrupt = named(&[INTERRUPT], value);
        let command = CMD.get(value);
        let data = if let Some((name, fields)) = name_and_fields(command) {
            page.line(at, Depth::CODE, format_args!("{name}{}{interrupt}", named(fields, value)))?;
            match command {
                0x20 => (Data::Mask, 1),
                0x30 | 0x31 => (Data::Vector, 4),
                0x4a => (Data::Pairs, 2 * NUM.count(value) as usize),
                0x50 | 0x51 => (Data::Direct, 4 * QWORDS.count(value) as usize),
                STCYCL => {
                    self.context.stcycl = Some(value);
                    return Ok(());
                }
                _ => return Ok(()),
            }
        } else if command >= FIRST_UNPACK
            && let Some(unpack) = Unpack::new(value, self.context.stcycl.unwrap_or(PLAIN_CYCLE))
        {
            page.line(at, Depth::CODE, format_args!("{unpack}{interrupt}"))?;
            if self.context.stcycl.is_none() {
                page.warning(at, Depth::CODE, "no STCYCL has been sent; the listing takes CL=1 WL=1")?;
                self.context.stcycl = Some(PLAIN_CYCLE);
            } else if unpack.fills_without_mask() {
                page.error(at, Depth::CODE, VifFault::FillWithoutMask)?;
            }
            (Data::Unpack(unpack), unpack.words())
        } else {
            page.line(at, Depth::CODE, format_args!(".word {value:#010x}"))?;
            return page.error(at, Depth::CODE, VifFault::UnknownCommand);
        };
        let boundary = match data.0 {
            Data::Pairs => 8,
            Data::Direct => 16,
            _ => 4,
        };
        if !at.0.wrapping_add(4).is_multiple_of(boundary) {
            page.error(at, Depth::CODE, VifFault::Misaligned(boundary))?;
        }
        self.waiting = (data.1 > 0).then_some((code, data.0, data.1));
        Ok(())
    }

    fn list_data(&mut self, page: &mut Page, code: Word, data: Data) -> io::Result<()> {
        let whole_qword =
            self.words.first_chunk::<4>().map(|words| (words[0].at, words.map(|word| word.value)));
        match (data, whole_qword) {
            (Data::Unpack(unpack), _) => unpack.list(page, &self.words)?,
            (Data::Direct, Some((at, qword))) => self.context.path2.take(page, Depth::DATA, at, qword)?,
            _ if page.detail_rows() == 0 => {}
            (Data::Vector, Some((at, qword))) => page.line(at, Depth::DATA, hex(qword))?,
            (Data::Mask, _) => {
                for word in &self.words {
                    page.line(word.at, Depth::DATA, describe_mask(word.value))?;
                }
            }
            (Data::Pairs, _) => {
                for (&[lower, upper], index) in self.words.as_chunks().0.iter().zip(0..) {
                    let address = PairAddress::new(ENTRY.get(code.value) as u16).offset(index);
                    let text =
                        disassemble_pair((u64::from(upper.value) << 32) | u64::from(lower.value), address);
                    page.line(lower.at, Depth::DATA, format_args!("{address}: {}", text.trim()))?;
                }
            }
            (Data::Direct | Data::Vector, None) => {}
        }
        self.words.clear();
        Ok(())
    }
}

/// Every code but UNPACK.
fn name_and_fields(command: u64) -> Option<(&'static str, &'static [Field])> {
    Some(match command {
        0x00 => ("NOP", &[]),
        STCYCL => ("STCYCL", &[CL, WL]),
        0x02 => ("OFFSET", &[Field("OFST", 0, 9, Hex)]),
        0x03 => ("BASE", &[Field("ADDR", 0, 9, Hex)]),
        0x04 => ("ITOP", &[Field("ITOPS", 0, 9, Hex)]),
        0x05 => ("STMOD", &[MODE]),
        0x06 => ("MSKPATH3", &[Field("MASK", 15, 15, Number)]),
        0x07 => ("MARK", &[Field("MARK", 0, 15, Hex)]),
        0x10 => ("FLUSHE", &[]),
        0x11 => ("FLUSH", &[]),
        0x13 => ("FLUSHA", &[]),
        0x14 => ("MSCAL", &[ENTRY]),
        0x15 => ("MSCALF", &[ENTRY]),
        0x17 => ("MSCNT", &[]),
        0x20 => ("STMASK", &[]),
        0x30 => ("STROW", &[]),
        0x31 => ("STCOL", &[]),
        0x4a => ("MPG", &[ENTRY, NUM]),
        0x50 => ("DIRECT", &[QWORDS]),
        0x51 => ("DIRECTHL", &[QWORDS]),
        _ => return None,
    })
}

/// MASK's four rows. A lane takes its Data, Row or Col, or is left alone.
fn describe_mask(mask: u32) -> String {
    let row = |byte: u8| [0, 2, 4, 6].map(|bit| ['D', 'R', 'C', '-'][usize::from(byte >> bit) % 4]);
    format!("{mask:08x}  {}", mask.to_le_bytes().map(|byte| String::from_iter(row(byte))).join(" "))
}
