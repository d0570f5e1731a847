//! DMA, VIF and GIF statements, and the blocks whose contents they count.

mod dma;
mod gif;
mod upload;
mod vif;

use std::collections::BTreeMap;

pub(super) use dma::{ADDRESS, QWC};
pub(super) use upload::MPG_HEADER_BYTES;

use super::Assembler;
use super::cursor::Cursor;
use super::diagnostic::{AssembleError, Parsed};
use super::expression::Expression;
use super::fixup::{Field, FieldKind, Hole};
use super::output::Span;
use super::source::Place;
use super::value::Value;
use upload::{Piece, Upload};

pub(super) const DIRECTIVES: [&str; 7] =
    [".DmaData", ".DmaPackVif", ".EndDmaData", ".EndMPG", ".EndUnpack", ".EndDirect", ".EndGif"];

pub(super) const QWORD_BYTES: usize = 16;
const WORD_BYTES: usize = 4;

#[derive(Default)]
pub(super) struct Packet<'a> {
    /// Whether there has been any such statement.
    pub(super) is_begun: bool,
    /// The open `mpg` block's progress.
    pub(super) upload: Option<Upload>,
    /// What each MPG code loads.
    pub(super) pieces: Vec<Piece>,
    /// In quadwords, by the offset of each `.DmaData` block.
    pub(super) data_sizes: BTreeMap<i128, i128>,
    /// From the outermost.
    blocks: Vec<Block<'a>>,
    packs_vif: bool,
    /// WL and CL, as last set.
    cycle: Option<[Expression<'a>; 2]>,
}

/// A tag or code, and the data that follows it.
struct Block<'a> {
    kind: Kind,
    place: Place<'a>,
    header: Span,
    /// The offset of its data.
    start: usize,
    count: Count<'a>,
}

#[derive(Clone, Copy)]
enum Count<'a> {
    /// `*`
    Automatic,
    Given(Expression<'a>),
    Absent,
}

#[derive(Clone, Copy)]
enum Kind {
    Tag,
    Data,
    Mpg,
    Unpack { element_bytes: usize },
    Direct,
    Gif { loop_bytes: usize },
}

/// A block may lie only within one of an earlier level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Dma,
    Vif,
    Gif,
}

impl Kind {
    fn closer(self) -> &'static str {
        match self {
            Self::Tag | Self::Data => ".EndDmaData",
            Self::Mpg => ".EndMPG",
            Self::Unpack { .. } => ".EndUnpack",
            Self::Direct => ".EndDirect",
            Self::Gif { .. } => ".EndGif",
        }
    }

    fn holds(self, level: Level) -> bool {
        match self {
            Self::Tag | Self::Data => level > Level::Dma,
            Self::Unpack { .. } | Self::Direct => level > Level::Vif,
            Self::Mpg | Self::Gif { .. } => false,
        }
    }
}

impl Block<'_> {
    fn needs_closer(&self) -> bool {
        matches!(self.count, Count::Automatic) || matches!(self.kind, Kind::Mpg)
    }

    fn unclosed(&self, before: &str) -> AssembleError {
        self.place.error(format!("this needs `{}` before {before}", self.kind.closer()))
    }
}

pub(super) fn mnemonics() -> impl Iterator<Item = String> {
    let vif = vif::CODES.iter().map(|code| code.0);
    dma::TAGS.into_iter().chain(vif).chain(gif::TAGS).map(String::from)
}

impl<'a> Assembler<'a> {
    /// Acts on a statement if `name`, in lower case, is one of these.
    pub(super) fn packet_statement(
        &mut self,
        place: Place<'a>,
        name: &str,
        cursor: &mut Cursor<'a>,
    ) -> Parsed<bool> {
        let is_named = |known: &str| known.eq_ignore_ascii_case(name);
        if let Some(id) = dma::TAGS.into_iter().position(is_named) {
            self.begin(place, Level::Dma);
            self.dma_tag(place, id, cursor)?;
        } else if let Some(&(_, command, operands)) = vif::CODES.iter().find(|code| is_named(code.0)) {
            self.begin(place, Level::Vif);
            self.vif_code(place, command, operands, cursor)?;
        } else if let Some(format) = gif::TAGS.into_iter().position(is_named) {
            self.begin(place, Level::Gif);
            self.gif_tag(place, format, cursor)?;
        } else if name == ".dmadata" {
            self.begin(place, Level::Dma);
            self.dma_data(place, cursor)?;
        } else if name == ".dmapackvif" {
            self.packet.packs_vif = self.bounded(cursor, "the setting", 0, 1)? == 1;
        } else if let Some(closer) = DIRECTIVES.into_iter().find(|known| is_named(known)) {
            self.close(place, closer)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Leaves every block, at a change of section or at the end of the source.
    pub(super) fn leave_all_blocks(&mut self, before: &str) {
        self.leave_blocks(|_| false, || before.into());
    }

    /// Leaves the innermost blocks until one is to be kept. It is a fault if one needs its closer.
    fn leave_blocks(&mut self, keep: impl Fn(Kind) -> bool, before: impl Fn() -> String) {
        while let Some(block) = self.packet.blocks.pop_if(|block| !keep(block.kind)) {
            self.packet.upload = None;
            if block.needs_closer() {
                self.report.note::<()>(Err(block.unclosed(&before())));
            }
        }
    }

    fn begin(&mut self, place: Place<'a>, level: Level) {
        self.packet.is_begun = true;
        self.previous_pair = None;
        self.leave_blocks(|kind| kind.holds(level), || place.line_name());
    }

    /// Starts a block at the next byte, and fills in its count if that is given.
    fn open(
        &mut self,
        place: Place<'a>,
        kind: Kind,
        header: Span,
        count: Count<'a>,
        field: &'static Field,
    ) -> Parsed<()> {
        self.packet.blocks.push(Block { kind, place, header, start: self.output.bytes.len(), count });
        match count {
            Count::Given(expression) => self.fill(header, expression, Hole::Field(field)),
            Count::Automatic | Count::Absent => Ok(()),
        }
    }

    fn close(&mut self, place: Place<'a>, closer: &str) -> Parsed<()> {
        let is_match = |kind: Kind| kind.closer() == closer;
        if self.packet.blocks.iter().any(|block| is_match(block.kind)) {
            self.leave_blocks(is_match, || place.line_name());
        }
        let block = self.packet.blocks.pop_if(|block| is_match(block.kind));
        let block = block.ok_or_else(|| place.error(format!("`{closer}` has no open block to end")))?;
        self.previous_pair = None;
        self.settle_labels();
        let length = self.output.bytes.len() - block.start;
        match block.kind {
            Kind::Tag | Kind::Data => self.close_dma(&block),
            Kind::Mpg => self.close_upload(&block),
            Kind::Unpack { element_bytes } => self.close_unpack(&block, length, element_bytes),
            Kind::Direct => {
                self.output.pad(block.start, QWORD_BYTES);
                self.set_count(&block, &vif::DIRECT_SIZE, length.div_ceil(QWORD_BYTES))
            }
            Kind::Gif { loop_bytes } => self.close_gif(&block, length, loop_bytes),
        }
    }

    /// Fills in a `*`, or checks a given count. An empty block's data may come from elsewhere.
    fn set_count(&mut self, block: &Block<'a>, field: &Field, count: usize) -> Parsed<()> {
        let given = match block.count {
            Count::Automatic => {
                self.output.patch(block.header, field.encode(block.place, Value::plain(count as i128))?);
                return Ok(());
            }
            Count::Given(expression) => self.symbols.known(expression)?.map(|value| value.number),
            Count::Absent => Some(0),
        };
        if let Some(given) = given.filter(|&given| count > 0 && given != count as i128) {
            self.report
                .warn(block.place, format!("the count is {given}, but the block's data makes it {count}"));
        }
        Ok(())
    }
}

fn count<'a>(cursor: &mut Cursor<'a>) -> Parsed<Count<'a>> {
    if cursor.eat("*") { Ok(Count::Automatic) } else { Expression::parse(cursor).map(Count::Given) }
}
