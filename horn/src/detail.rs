//! How finely primitives are cut.

use std::fmt;
use std::str::FromStr;

use crate::Form;

/// How finely primitives are cut into triangles. It is written `UxV`, as in `12x6`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Detail {
    around: u32,
    across: u32,
}

/// A [`Detail`] that is misspelt or out of range.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("detail is two whole numbers from {} to {}, as in 12x6", Detail::LEAST, Detail::MOST)]
#[non_exhaustive]
pub struct DetailError;

impl Detail {
    /// The fewest segments in either direction.
    pub const LEAST: u32 = 3;
    /// The most segments in either direction.
    pub const MOST: u32 = 512;

    /// `around` counts segments round the y axis. `across` counts them round a torus's tube, or
    /// from pole to pole.
    pub fn new(around: u32, across: u32) -> Result<Self, DetailError> {
        let range = Self::LEAST..=Self::MOST;
        if range.contains(&around) && range.contains(&across) {
            Ok(Self { around, across })
        } else {
            Err(DetailError)
        }
    }

    /// The finest detail, up to `best` and of its shape, at which the form has at most this many
    /// triangles. If there is none, it is the coarsest.
    #[doc(hidden)]
    pub fn within(form: &Form, best: Self, most_triangles: u64) -> Self {
        let coarser = |detail: &Self| {
            let [around, across] =
                [detail.around, detail.across].map(|count| (count * 3 / 4).max(Self::LEAST));
            Some(Self { around, across }).filter(|coarser| coarser != detail)
        };
        let fitting = std::iter::successors(Some(best), coarser)
            .find(|&detail| form.census(detail).triangles <= most_triangles);
        fitting.unwrap_or(Self { around: Self::LEAST, across: Self::LEAST })
    }

    /// Segments round the y axis.
    pub fn around(self) -> u32 {
        self.around
    }

    /// Segments round a torus's tube, or from pole to pole.
    pub fn across(self) -> u32 {
        self.across
    }
}

impl Default for Detail {
    fn default() -> Self {
        Self { around: 12, across: 6 }
    }
}

impl FromStr for Detail {
    type Err = DetailError;

    fn from_str(text: &str) -> Result<Self, DetailError> {
        let (around, across) = text.split_once(['x', 'X', '×']).ok_or(DetailError)?;
        let count = |text: &str| text.trim().parse::<u32>().map_err(|_| DetailError);
        Self::new(count(around)?, count(across)?)
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{}", self.around, self.across)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn detail_is_read_and_bounded() {
        assert_eq!("24X12".parse(), Detail::new(24, 12));
        for bad in ["12", "2x6", "12x513", "12x-6", "x", ""] {
            assert_eq!(bad.parse::<Detail>(), Err(DetailError), "{bad}");
        }
    }

    #[test]
    fn a_budget_lowers_the_detail_as_little_as_it_can() {
        let genome = lifeform_formbuild::parse("a", "a := horn ribs (10) torus (2, 1);").unwrap();
        let form = crate::grow(&genome, &Default::default()).unwrap();
        let within = |triangles| Detail::within(&form, Detail::new(16, 8).unwrap(), triangles).to_string();
        assert_eq!([2560, 2559, 1439, 0].map(within), ["16x8", "12x6", "9x4", "3x3"]);
    }
}
