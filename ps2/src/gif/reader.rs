//! One path's parser, and how far it has come since its latest tag.

use lifeform_vu::Qword;

use super::parser::{Item, Next, Parser};
use super::tag::{GifFormat, GifTag};
use crate::gs::VertexLayout;
use crate::{GifFault, GifRole};

/// An intermittent upload gives way after this many quadwords.
const IMAGE_SLICE_QWORDS: u32 = 8;

#[derive(Default)]
pub(super) struct Reader {
    parser: Parser,
    tag: Qword,
    data_qwords: u32,
}

impl Reader {
    #[inline]
    pub(super) fn read(&mut self, qword: Qword) -> Result<Item, GifFault> {
        let item = self.parser.parse(qword)?;
        match item {
            Item::Tag(_) => (self.tag, self.data_qwords) = (qword, 0),
            _ => self.data_qwords += 1,
        }
        Ok(item)
    }

    pub(super) fn next(&self) -> Next {
        self.parser.next()
    }

    pub(super) fn vertices(&self) -> Option<(VertexLayout, usize)> {
        self.parser.vertices()
    }

    pub(super) fn skip_loops(&mut self, layout: &VertexLayout, loops: usize) {
        self.parser.skip_loops(loops);
        self.data_qwords += (loops * layout.qwords) as u32;
    }

    pub(super) fn packet_ended(&self) -> bool {
        self.parser.packet_ended()
    }

    pub(super) fn ended_image_slice(&self) -> bool {
        GifTag::from_qword(self.tag).format == GifFormat::Image
            && self.data_qwords > 0
            && self.data_qwords.is_multiple_of(IMAGE_SLICE_QWORDS)
    }

    /// What the item just read was.
    pub(super) fn role(&self, item: &Item) -> GifRole {
        let tag = GifTag::from_qword(self.tag);
        match *item {
            Item::Tag(_) => GifRole::Tag(tag),
            _ if tag.format == GifFormat::Image => GifRole::Image,
            Item::Packed(write) => {
                let index = (self.data_qwords - 1) % tag.descriptors().len() as u32;
                GifRole::Packed(tag.descriptor(index), write)
            }
            Item::Reglist(writes) => GifRole::Reglist(writes),
        }
    }
}
