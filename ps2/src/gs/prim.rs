//! The PRIM register.

use crate::Feature;
use crate::bits::Field;

/// PRIM: what the vertices that follow make, and how it is drawn. Writing it starts a new strip.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Prim(u16);

/// What vertices make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    /// A point from each.
    Point,
    /// A line from each two.
    Line,
    /// A line from each and the one before.
    LineStrip,
    /// A triangle from each three.
    Triangle,
    /// A triangle from each and the two before.
    TriangleStrip,
    /// A triangle from each, the one before and the first.
    TriangleFan,
    /// A flat rectangle from each two opposite corners.
    Sprite,
    /// Not valid.
    Reserved,
}

const ALL: Field = Field::bits(0, 10);
const TYPE: Field = Field::bits(0, 2);
const IIP: Field = Field::bit(3);
pub(super) const TME: Field = Field::bit(4);
pub(super) const FGE: Field = Field::bit(5);
pub(super) const ABE: Field = Field::bit(6);
pub(super) const FST: Field = Field::bit(8);
const CTXT: Field = Field::bit(9);
const UNSUPPORTED: [(Field, Feature); 2] =
    [(Field::bit(7), Feature::Antialiasing), (Field::bit(10), Feature::FixedFragments)];

impl Prim {
    /// Drawn in the last vertex's colour, in context 1.
    pub fn flat(primitive: Primitive) -> Self {
        Self::from_bits(TYPE.put(primitive as u8))
    }

    /// Drawn with the vertices' colours interpolated, in context 1.
    pub fn gouraud(primitive: Primitive) -> Self {
        Self::from_bits(TYPE.put(primitive as u8) | IIP.put(true))
    }

    /// The same, textured in perspective by ST and Q.
    pub fn textured(self) -> Self {
        Self::from_bits(self.bits() | TME.put(true))
    }

    /// The same, textured by UV.
    pub fn textured_by_uv(self) -> Self {
        Self::from_bits(self.textured().bits() | FST.put(true))
    }

    /// The same, in fog.
    pub fn fogged(self) -> Self {
        Self::from_bits(self.bits() | FGE.put(true))
    }

    /// The same, blended with the frame buffer.
    pub fn blended(self) -> Self {
        Self::from_bits(self.bits() | ABE.put(true))
    }

    /// The same, in context 2.
    pub fn in_second_context(self) -> Self {
        Self::from_bits(self.bits() | CTXT.put(true))
    }

    /// What the vertices make.
    pub fn primitive(self) -> Primitive {
        use Primitive::*;
        const BY_NUMBER: [Primitive; 8] =
            [Point, Line, LineStrip, Triangle, TriangleStrip, TriangleFan, Sprite, Reserved];
        BY_NUMBER[TYPE.get(self.0) as usize]
    }

    /// Whether colour is interpolated.
    pub fn is_gouraud(self) -> bool {
        IIP.is_set(self.0)
    }

    pub(crate) fn from_bits(bits: u64) -> Self {
        Self(ALL.get(bits) as u16)
    }

    pub(crate) fn bits(self) -> u64 {
        self.0.into()
    }

    pub(super) fn context_index(self) -> usize {
        CTXT.get(self.0) as usize
    }

    pub(super) fn unsupported_feature(self) -> Option<Feature> {
        UNSUPPORTED.iter().find(|(field, _)| field.is_set(self.0)).map(|&(_, feature)| feature)
    }
}
