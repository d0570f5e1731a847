//! Bits whose value on a console cannot be told, and why.

use std::sync::Arc;

use lifeform_vu::QwordAddress;

use super::party::{Code, Site};

/// The doubtful bits of one field or register. Where two doubts meet, one origin is kept.
#[derive(Clone, Debug, Default)]
pub(super) struct Doubt {
    bits: u32,
    origin: Option<Arc<Origin>>,
}

#[derive(Clone, Debug)]
pub(super) struct Origin {
    pub(super) cause: Cause,
    /// The load that first brought it into a register.
    pub(super) load: Option<Load>,
}

#[derive(Clone, Debug)]
pub(super) enum Cause {
    UnwrittenRegister(Arc<str>),
    UnwrittenMemory,
    /// The field is one that this UNPACK's format does not have.
    Indeterminate(Code),
    /// This UNPACK may land before or after the load.
    Replaced(Code),
    /// Either may have written last.
    Contested {
        unpack: Code,
        store: Site,
        at: QwordAddress,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Load {
    pub(super) site: Site,
    pub(super) at: QwordAddress,
    pub(super) field: usize,
}

impl Doubt {
    pub(super) const NONE: Self = Self { bits: 0, origin: None };

    pub(super) fn new(cause: Cause, load: Option<Load>) -> Self {
        Self { bits: u32::MAX, origin: Some(Arc::new(Origin { cause, load })) }
    }

    pub(super) fn unwritten_register(name: &str) -> Self {
        Self::new(Cause::UnwrittenRegister(name.into()), None)
    }

    #[inline]
    pub(super) fn is_some(&self) -> bool {
        self.bits != 0
    }

    #[inline]
    pub(super) fn bits(&self) -> u32 {
        self.bits
    }

    /// The origin, if any of these bits is in doubt.
    #[inline]
    pub(super) fn origin_in(&self, bits: u32) -> Option<&Arc<Origin>> {
        self.origin.as_ref().filter(|_| self.bits & bits != 0)
    }

    /// The doubt of a result whose `bits` depend on this value.
    #[inline]
    pub(super) fn spread(&self, bits: u32) -> Self {
        if self.is_some() && bits != 0 { Self { bits, origin: self.origin.clone() } } else { Self::NONE }
    }

    #[inline]
    pub(super) fn masked(&self, bits: u32) -> Self {
        self.spread(self.bits & bits)
    }

    #[inline]
    pub(super) fn or(self, other: Self) -> Self {
        Self { bits: self.bits | other.bits, origin: self.origin.or(other.origin) }
    }

    /// The doubt of a float worked out from all of `inputs`.
    #[inline]
    pub(super) fn of_any<'a>(inputs: impl IntoIterator<Item = &'a Self>) -> Self {
        inputs.into_iter().find(|input| input.is_some()).map_or(Self::NONE, |input| input.spread(u32::MAX))
    }

    /// The same doubt, once in a register.
    #[inline]
    pub(super) fn loaded(&self, load: Load) -> Self {
        match self.origin.as_deref() {
            None | Some(Origin { load: Some(_), .. } | Origin { cause: Cause::UnwrittenRegister(_), .. }) => {
                self.clone()
            }
            Some(origin) => Self::new(origin.cause.clone(), Some(load)),
        }
    }
}
