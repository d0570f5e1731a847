//! What an expression comes to.

/// A number, and what it counts from. As in GNU `as`, an address counts bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Value {
    pub(super) number: i128,
    pub(super) base: Base,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Base {
    /// It is no address.
    Plain,
    /// It counts from the first byte of the output, which a linker may move.
    Output,
    /// It counts from the start of program memory, within an `mpg` block.
    Micro,
    /// It was worked out from an [`Self::Output`] address in a way that a linker cannot follow.
    Derived,
}

impl Value {
    pub(super) fn plain(number: i128) -> Self {
        Self { number, base: Base::Plain }
    }

    pub(super) fn is_address(self) -> bool {
        matches!(self.base, Base::Output | Base::Micro)
    }
}

impl Base {
    /// The base of `self operator right`.
    pub(super) fn combine(self, operator: &str, right: Self) -> Self {
        match (self, operator, right) {
            (base, "+" | "-", Self::Plain) | (Self::Plain, "+", base) => base,
            (Self::Output, "-", Self::Output) => Self::Plain,
            (Self::Plain | Self::Micro, _, Self::Plain | Self::Micro) => Self::Plain,
            _ => Self::Derived,
        }
    }
}
