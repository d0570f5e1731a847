//! How closely two pictures of one size agree.

use crate::Picture;

/// The differences between two pictures, over their covered pixels. A pixel is covered unless it
/// is background in both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Agreement {
    pixels_at_distance: [u64; 256],
}

impl Agreement {
    /// The difference in levels that the two drawing paths are held to.
    pub const TOLERANCE: u8 = 8;

    /// Compares two pictures of the same size.
    pub fn between(first: &Picture, second: &Picture, background: [u8; 3]) -> Self {
        let mut pixels_at_distance = [0; 256];
        for (first, second) in first.pixels().iter().zip(second.pixels()) {
            if first[..3] != background || second[..3] != background {
                pixels_at_distance[usize::from(distance(first, second))] += 1;
            }
        }
        Self { pixels_at_distance }
    }

    /// The number of covered pixels.
    pub fn covered(&self) -> u64 {
        self.pixels_at_distance.iter().sum()
    }

    /// The share of covered pixels, from 0 to 1, in which no channel differs by more than `levels`.
    pub fn share_within(&self, levels: u8) -> f64 {
        let close: u64 = self.pixels_at_distance[..=usize::from(levels)].iter().sum();
        if self.covered() == 0 { 1.0 } else { close as f64 / self.covered() as f64 }
    }

    /// The largest difference in any channel.
    pub fn largest_difference(&self) -> u8 {
        self.pixels_at_distance.iter().rposition(|&pixels| pixels > 0).unwrap_or(0) as u8
    }
}

/// Shows where two pictures of one size differ: black where they are equal, brighter greys up to
/// [`Agreement::TOLERANCE`], and red beyond it.
pub fn difference(first: &Picture, second: &Picture) -> Picture {
    const GREY_PER_LEVEL: u8 = 28;
    let mut picture = Picture::filled(first.size(), [0; 3]);
    for (pixel, (first, second)) in
        picture.pixels_mut().iter_mut().zip(first.pixels().iter().zip(second.pixels()))
    {
        let colour = match distance(first, second) {
            levels @ ..=Agreement::TOLERANCE => [levels * GREY_PER_LEVEL; 3],
            _ => [255, 40, 40],
        };
        pixel[..3].copy_from_slice(&colour);
    }
    picture
}

fn distance(first: &[u8; 4], second: &[u8; 4]) -> u8 {
    (0..3).map(|channel| first[channel].abs_diff(second[channel])).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Size;

    #[test]
    fn only_pixels_that_are_background_in_both_are_left_out() {
        let background = [10, 10, 10];
        let mut first = Picture::filled(Size::clamped(5, 1), background);
        let mut second = first.clone();
        first.pixels_mut()[..3].fill([100, 100, 100, 255]);
        second.pixels_mut()[..2].copy_from_slice(&[[100, 108, 100, 255], [100, 100, 91, 255]]);
        second.pixels_mut()[3] = [11, 10, 10, 255];
        let agreement = Agreement::between(&first, &second, background);
        assert_eq!(agreement.covered(), 4);
        assert_eq!(agreement.share_within(8), 0.5);
        assert_eq!(agreement.largest_difference(), 90);
        let shown = difference(&first, &second);
        assert_eq!([shown.pixels()[1], shown.pixels()[4]], [[255, 40, 40, 255], [0, 0, 0, 255]]);
    }
}
