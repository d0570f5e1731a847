//! Units of time and memory.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub};

/// A quadword: the fields x, y, z and w, as raw bits.
pub type Qword = [u32; 4];

/// The size of program memory, in pairs.
pub const CODE_PAIRS: usize = 2048;

/// The size of data memory, in quadwords.
pub const DATA_QWORDS: usize = 1024;

/// A count of VU clocks, which run at 294.912 MHz.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cycles(pub u64);

impl Add for Cycles {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Cycles {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl AddAssign for Cycles {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sum for Cycles {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self(0), Add::add)
    }
}

impl fmt::Display for Cycles {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

macro_rules! address {
    ($(#[$doc:meta])* $name:ident, $size:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        pub struct $name(u16);

        impl $name {
            /// Wraps round the end of memory, as the hardware does.
            #[inline]
            pub const fn new(address: u16) -> Self {
                Self(address % $size as u16)
            }

            /// The address as a number.
            #[inline]
            pub const fn get(self) -> u16 {
                self.0
            }

            /// The address as an index, always within its memory.
            #[inline]
            pub const fn index(self) -> usize {
                // Wrapping again lets the compiler drop the bounds check.
                self.0 as usize % $size
            }

            /// The address `distance` further on, wrapping.
            #[inline]
            #[must_use]
            pub const fn offset(self, distance: u16) -> Self {
                Self::new(self.0.wrapping_add(distance))
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(formatter, "{:#05x}", self.0)
            }
        }
    };
}

address! {
    /// A place in program memory, counted in pairs. It displays in hexadecimal.
    PairAddress, CODE_PAIRS
}

address! {
    /// A place in data memory, counted in quadwords. It displays in hexadecimal.
    QwordAddress, DATA_QWORDS
}
