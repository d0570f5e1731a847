//! What the assembler makes.

use std::collections::BTreeMap;

use super::Diagnostic;
use crate::{CODE_PAIRS, PairAddress};

pub(super) const PAIR_BYTES: usize = size_of::<u64>();

/// Microcode, or a packet of DMA tags, VIF codes and GIF tags, with its symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    pub(super) bytes: Vec<u8>,
    pub(super) pairs: Vec<u64>,
    pub(super) is_packet: bool,
    /// In address order, then in source order.
    pub(super) labels: Vec<(String, PairAddress)>,
    pub(super) symbols: BTreeMap<String, i64>,
    pub(super) lines: BTreeMap<PairAddress, SourceLine>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) linkage: Linkage,
}

/// Where a pair came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceLine {
    /// The file's name, or the one that `.loc` gave. It is empty for unnamed text.
    pub file: String,
    /// The line's number from 1, or the one that `.loc` gave.
    pub line: usize,
    /// The row that was assembled, with any macro arguments filled in.
    pub text: String,
}

/// Why bytes are not microcode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BinaryError {
    /// The last pair is cut short. It holds the length.
    #[error("its length in bytes, {0}, is not a whole number of 8-byte pairs")]
    PartPair(usize),
    /// There is more than program memory holds. It holds the length in pairs.
    #[error("it has {0} pairs, but program memory holds only {CODE_PAIRS}")]
    TooLong(usize),
}

/// What a linker needs, beside the bytes.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Linkage {
    pub symbols: Vec<LinkSymbol>,
    /// The offsets of the 32-bit words that hold an offset from the first byte.
    pub addresses: Vec<usize>,
    /// The most that the source asked for, in bytes.
    pub alignment: usize,
}

#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkSymbol {
    pub name: String,
    pub value: u32,
    /// Whether the value is an offset from the first byte.
    pub is_offset: bool,
    pub is_global: bool,
}

impl Program {
    /// Reads raw microcode: eight bytes a pair, the lower word first.
    ///
    /// # Errors
    ///
    /// If the bytes end within a pair, or do not fit in program memory.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, BinaryError> {
        match bytes.as_chunks::<PAIR_BYTES>() {
            (pairs, []) if pairs.len() > CODE_PAIRS => Err(BinaryError::TooLong(pairs.len())),
            (pairs, []) => Ok(Self::from_pairs(pairs.iter().copied().map(u64::from_le_bytes).collect())),
            _ => Err(BinaryError::PartPair(bytes.len())),
        }
    }

    /// Microcode with no source and no symbols.
    pub fn from_pairs(pairs: Vec<u64>) -> Self {
        Self { bytes: pairs.iter().flat_map(|pair| pair.to_le_bytes()).collect(), pairs, ..Self::default() }
    }

    /// The pairs from address 0, each with its lower word in the low half. For a packet, they are
    /// what its `mpg` blocks leave in program memory, with zeros in any gaps.
    pub fn pairs(&self) -> &[u64] {
        &self.pairs
    }

    /// Everything that was assembled. A packet's addresses count from its first byte.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether the source has any DMA, VIF or GIF statement.
    pub fn is_packet(&self) -> bool {
        self.is_packet
    }

    /// The address of a label in the microcode.
    pub fn label(&self, name: &str) -> Option<PairAddress> {
        self.labels().find(|&(label, _)| label == name).map(|(_, at)| at)
    }

    /// The labels in the microcode, in address order.
    pub fn labels(&self) -> impl Iterator<Item = (&str, PairAddress)> {
        self.labels.iter().map(|(name, at)| (name.as_str(), *at))
    }

    /// The last value of an `.equ` name, or the address of a label: in pairs for microcode, and
    /// in bytes for a place in a packet.
    pub fn symbol(&self, name: &str) -> Option<i64> {
        self.symbols.get(name).copied()
    }

    /// Where the pair at this address was written.
    pub fn source_line(&self, at: PairAddress) -> Option<SourceLine> {
        self.lines.get(&at).cloned()
    }

    /// Statements that are valid, but unlikely to do what they say.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    #[doc(hidden)]
    pub fn linkage(&self) -> &Linkage {
        &self.linkage
    }
}
