//! Faults as the checker meets them, and the log that folds their repeats.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use lifeform_vu::{PairAddress, QwordAddress, StaleBranch};

use super::Finding;
use super::doubt::{Cause, Origin};
use super::party::{Code, Kick, Place, Site, Start, Writer};

#[derive(Debug)]
pub(super) enum Fault {
    UnpackOverKick {
        unpack: Code,
        kick: Kick,
        at: QwordAddress,
    },
    StoreOverKick {
        store: Site,
        kick: Kick,
        at: QwordAddress,
        is_same_run: bool,
    },
    DirectAgainstKick {
        direct: Code,
        kick: Kick,
    },
    DoubtUsed {
        origin: Arc<Origin>,
        usage: Use,
    },
    /// `tag` is the last that seems meant as one.
    MissingEop {
        kick: Kick,
        tag: QwordAddress,
        writer: Writer,
        is_too_long: bool,
    },
    StaleBranch {
        branch: Site,
        write: Site,
        stale: StaleBranch,
    },
    Wrapped {
        place: Place,
        field: usize,
        value: i32,
        writer: Writer,
    },
    /// The replay met an undefined instruction, or did not end.
    Unchecked(Start),
}

/// Where a value starts to matter.
#[derive(Debug)]
pub(super) enum Use {
    Branch(Site),
    Address(Site),
    Packet { kick: Kick, at: QwordAddress, field: usize, meaning: &'static str },
}

/// Faults that share a key have one cure, so they are one finding.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    fault: Discriminant<Fault>,
    cause: Option<Discriminant<Cause>>,
    /// What the faults have in common on one side: a VIF code's shape, a kick or a register.
    first: Common,
    second: Common,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Common {
    Nothing,
    Shape(u32),
    Pair(PairAddress, u64),
    Entry(PairAddress),
    Register(Arc<str>),
}

#[derive(Default)]
pub(super) struct Log {
    /// Each with the occasion on which it last happened.
    findings: Vec<(Finding, u64)>,
    seen: HashMap<Key, usize>,
    occasion: u64,
}

impl Log {
    /// A fault counts once between one call of this and the next.
    pub(super) fn next_occasion(&mut self) {
        self.occasion += 1;
    }

    #[cold]
    pub(super) fn report(&mut self, fault: &Fault) {
        let keys = fault.keys();
        let index = keys.iter().find_map(|key| self.seen.get(key).copied()).unwrap_or_else(|| {
            self.findings.push((fault.to_finding(), self.occasion));
            self.findings.len() - 1
        });
        for key in keys {
            self.seen.entry(key).or_insert(index);
        }
        let (finding, last) = &mut self.findings[index];
        finding.count += u64::from(std::mem::replace(last, self.occasion) != self.occasion);
    }

    pub(super) fn into_findings(self) -> Vec<Finding> {
        self.findings.into_iter().map(|(finding, _)| finding).collect()
    }
}

impl Fault {
    /// A program is the same party if it is at the same pair, or was started at the same one.
    fn keys(&self) -> [Key; 2] {
        let pair = |site: &Site| Common::Pair(site.at, site.pair);
        let program = |site: &Site| [pair(site), Common::Entry(site.start.entry)];
        let shape = |code: &Code| Common::Shape(code.shape());
        let alone = |common| (common, [Common::Nothing, Common::Nothing]);
        let mut cause = None;
        let (first, seconds) = match self {
            Self::UnpackOverKick { unpack: code, kick, .. }
            | Self::DirectAgainstKick { direct: code, kick } => (shape(code), program(&kick.site)),
            Self::StoreOverKick { store, kick, .. } => (pair(&kick.site), program(store)),
            Self::MissingEop { kick, .. } | Self::Wrapped { place: Place::Kicked(kick, _), .. } => {
                alone(pair(&kick.site))
            }
            Self::Wrapped { place: Place::Direct(direct, _), .. } => alone(shape(direct)),
            Self::StaleBranch { branch, .. } => alone(pair(branch)),
            Self::Unchecked(_) => alone(Common::Nothing),
            Self::DoubtUsed { origin, usage } => {
                cause = Some(discriminant(&origin.cause));
                let reader = origin.load.as_ref().map_or(usage.site(), |load| &load.site);
                match &origin.cause {
                    Cause::UnwrittenRegister(name) => alone(Common::Register(name.clone())),
                    Cause::UnwrittenMemory => alone(pair(reader)),
                    Cause::Indeterminate(unpack) | Cause::Replaced(unpack) => {
                        (shape(unpack), program(reader))
                    }
                    Cause::Contested { unpack, store, .. } => (shape(unpack), program(store)),
                }
            }
        };
        seconds.map(|second| Key { fault: discriminant(self), cause, first: first.clone(), second })
    }
}

impl Use {
    pub(super) fn site(&self) -> &Site {
        match self {
            Self::Branch(site) | Self::Address(site) => site,
            Self::Packet { kick, .. } => &kick.site,
        }
    }
}
