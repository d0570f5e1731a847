//! DMA tags, and the `.DmaData` blocks that they may refer to.

use super::{
    Assembler, Block, Count, Cursor, Expression, Field, FieldKind, Hole, Kind, Parsed, Place, QWORD_BYTES,
    count,
};

/// In the order of their IDs.
pub(super) const TAGS: [&str; 8] =
    ["DMArefe", "DMAcnt", "DMAnext", "DMAref", "DMArefs", "DMAcall", "DMAret", "DMAend"];

pub(in crate::assembler) const QWC: Field = Field::new("the count of quadwords", 15, 0, FieldKind::Number);
pub(in crate::assembler) const ADDRESS: Field = Field::new("the address", 63, 32, FieldKind::Number);
const ID_SHIFT: u32 = 28;
/// Interrupt, scratchpad, and priority control off and on.
const FLAGS: [(char, u64); 4] = [('i', 1 << 31), ('s', 1 << 63), ('0', 2 << 26), ('1', 3 << 26)];

impl<'a> Assembler<'a> {
    pub(super) fn dma_tag(&mut self, place: Place<'a>, id: usize, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let is_reference = TAGS[id].starts_with("DMAref");
        let has_address = is_reference || matches!(TAGS[id], "DMAnext" | "DMAcall");
        self.align_statement(QWORD_BYTES);
        cursor.here = self.here();
        let tag = u128::from(cursor.flags(&FLAGS)? | (id as u64) << ID_SHIFT).to_le_bytes();
        let count = if has_address || cursor.peek().is_some() { count(cursor)? } else { Count::Absent };
        // A packed tag leaves its upper half to the VIF codes that follow.
        let header = self.emit(place, if self.packet.packs_vif { &tag[..QWORD_BYTES / 2] } else { &tag })?;
        if !is_reference {
            self.open(place, Kind::Tag, header, count, &QWC)?;
        }
        if !has_address {
            return Ok(());
        }
        cursor.expect(",")?;
        let address = Expression::parse(cursor)?;
        match count {
            Count::Automatic if is_reference => self.fill(header, address, Hole::SizeOfData)?,
            Count::Given(expression) if is_reference => self.fill(header, expression, Hole::Field(&QWC))?,
            _ => {}
        }
        self.fill(header, address, Hole::Address)
    }

    pub(super) fn dma_data(&mut self, place: Place<'a>, cursor: &mut Cursor<'a>) -> Parsed<()> {
        self.align_statement(QWORD_BYTES);
        let header = self.output.append(&[]);
        self.open(place, Kind::Data, header, Count::Automatic, &QWC)?;
        cursor.optional_name().map_or(Ok(()), |(place, name)| self.label(place, name))
    }

    pub(super) fn close_dma(&mut self, block: &Block<'a>) -> Parsed<()> {
        self.output.pad(0, QWORD_BYTES);
        // This leaves out the upper half of a packed tag.
        let qwords = (self.output.bytes.len() - block.start) / QWORD_BYTES;
        if matches!(block.kind, Kind::Data) {
            self.packet.data_sizes.insert(block.start as i128, qwords as i128);
            return Ok(());
        }
        self.set_count(block, &QWC, qwords)
    }
}
