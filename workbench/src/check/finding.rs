//! What the checker reports.

use std::fmt;

use lifeform_ps2::MemoryAddress;
use lifeform_vu::disassemble_pair;
use serde::{Serialize, Serializer};

use super::party::{Code, Site};

/// One fault, with its repeats. It displays on several lines.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The rule that is broken.
    pub kind: FindingKind,
    /// What happens, the first time.
    pub message: String,
    /// Who takes part, the first time.
    pub parties: Vec<Party>,
    /// The flush or change that would cure it.
    pub cure: String,
    /// How many times it happens. A program run, with the VIF codes that overlap it, counts once.
    pub count: u64,
}

/// A rule that a chain can break. It displays and serialises as its name in kebab case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// An UNPACK writes what a program that may still be running reads or writes.
    UnpackOverProgram,
    /// An UNPACK writes a packet that the GIF may still be sending.
    UnpackOverKick,
    /// A store writes a packet that the GIF may still be sending.
    StoreOverKick,
    /// A DIRECT packet and a kicked one may reach the GS in either order.
    DirectAgainstKick,
    /// A value that nothing wrote is used.
    NeverWritten,
    /// A field that a V2 or V3 UNPACK leaves indeterminate is used.
    Indeterminate,
    /// A GIF packet does not end.
    MissingEop,
    /// A DMA address, or the data of MPG or DIRECT, is off its boundary.
    Misaligned,
    /// DMA calls nest three deep.
    CallStackOverflow,
    /// A conditional branch tests an old value of its register.
    StaleBranch,
    /// A drawn vertex's X or Y does not fit in 16 bits.
    WrappedCoordinate,
    /// A program could not be replayed, so nothing after it was checked.
    Unchecked,
}

/// A tag, code, instruction or quadword that takes part in a finding.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Party {
    /// Its part in the fault, such as `write` or `kick`.
    pub role: &'static str,
    /// Which of the chains holds `address`, counted from 1.
    pub chain: u32,
    /// Its byte address in the chain. For a VU instruction, that of the code that started the program.
    pub address: u32,
    /// For a VU instruction, its address in pairs.
    pub vu_address: Option<u16>,
    /// What it is and where, in words.
    pub text: String,
}

impl Finding {
    pub(super) fn new(kind: FindingKind, message: String, parties: Vec<Party>, cure: String) -> Self {
        Self { kind, message, parties, cure, count: 1 }
    }
}

impl Party {
    pub(super) fn in_chain(role: &'static str, what: &str, chain: u32, at: MemoryAddress) -> Self {
        let of_chain = if chain > 1 { format!(" of chain {chain}") } else { String::new() };
        Self { role, chain, address: at.0, vu_address: None, text: format!("{what} at {at}{of_chain}") }
    }

    pub(super) fn code(role: &'static str, code: Code) -> Self {
        Self::in_chain(role, &code.name(), code.chain, code.at)
    }

    pub(super) fn site(role: &'static str, site: Site) -> Self {
        let start = Self::code(role, site.start.code);
        let pair = disassemble_pair(site.pair, site.at).split_whitespace().collect::<Vec<_>>().join(" ");
        let text = format!("`{pair}` at VU address {}, run by {}", site.at, start.text);
        Self { vu_address: Some(site.at.get()), text, ..start }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.kind, self.message)?;
        if self.count > 1 {
            write!(out, " ({} times)", self.count)?;
        }
        for party in &self.parties {
            write!(out, "\n  {:<7}{}", party.role, party.text)?;
        }
        write!(out, "\n  {:<7}{}", "cure", self.cure)
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::UnpackOverProgram => "unpack-over-program",
            Self::UnpackOverKick => "unpack-over-kick",
            Self::StoreOverKick => "store-over-kick",
            Self::DirectAgainstKick => "direct-against-kick",
            Self::NeverWritten => "never-written",
            Self::Indeterminate => "indeterminate",
            Self::MissingEop => "missing-eop",
            Self::Misaligned => "misaligned",
            Self::CallStackOverflow => "call-stack-overflow",
            Self::StaleBranch => "stale-branch",
            Self::WrappedCoordinate => "wrapped-coordinate",
            Self::Unchecked => "unchecked",
        })
    }
}

impl Serialize for FindingKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
