//! What one clock can come to.

use crate::{PairAddress, QwordAddress};

/// What the VU did with one clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A pair issued.
    #[non_exhaustive]
    Issued {
        /// Whether its lower instruction was a load or a store.
        accessed_memory: bool,
    },
    /// No pair could issue.
    Stalled(Stall),
    /// No program is running.
    Idle,
}

/// What a stalled VU is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stall {
    /// A VF field, or a VI register being loaded.
    Register,
    /// The divider.
    Divider,
    /// The elementary function unit.
    Efu,
    /// The end of the transfer that the last `xgkick` found under way.
    Kick,
    /// The divider or the elementary function unit, after the program's last pair.
    Stopping,
}

/// Why a program cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The upper word of a pair is no VU1 instruction.
    #[error("undefined upper instruction {word:#010x} at VU address {at}")]
    UndefinedUpper {
        /// The pair's address.
        at: PairAddress,
        /// The word.
        word: u32,
    },
    /// The lower word of a pair is no VU1 instruction.
    #[error("undefined lower instruction {word:#010x} at VU address {at}")]
    UndefinedLower {
        /// The pair's address.
        at: PairAddress,
        /// The word.
        word: u32,
    },
    /// A kicked packet is longer than data memory. Only [`drain_kick`](crate::Vu::drain_kick) checks.
    #[error(
        "the packet kicked at quadword {at} runs all the way round data memory: a GIF tag lacks EOP, or its NLOOP is too large"
    )]
    EndlessPacket {
        /// The address of its first tag.
        at: QwordAddress,
    },
}
