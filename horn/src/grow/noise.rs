//! Jitter and mottle. Both depend only on the seed and on the path to a placement, so the same
//! script always shakes the same way, and a change to one part leaves the others as they were.

use glam::DMat3;
use lifeform_formbuild::graph::Noise;

use super::transform::{rotate_x, rotate_y, rotate_z, sin_cos};

/// The greatest turn about each axis, at an amount of 1.
const JITTER_DEGREES: f64 = 60.0;
/// The greatest factor of size either way, at an amount of 1.
const JITTER_FACTOR: f64 = 2.0;
/// How much a channel moves by itself, beside the change of brightness that all three share.
const MOTTLE_TINT: f64 = 0.3;

/// A hash of the path from the drawn form to one placement.
#[derive(Clone, Copy, Default)]
pub(super) struct Place(u64);

impl Place {
    pub(super) fn inner(self, identity: u64) -> Self {
        Self(split_mix(self.0.wrapping_add(identity)))
    }

    /// A short form of the hash.
    pub(super) fn seed(self) -> u32 {
        (self.0 >> u32::BITS) as u32
    }

    /// A turn and a scale, to go on the right of the placement's matrix.
    pub(super) fn jitter(self, jitter: Noise) -> DMat3 {
        let [x, y, z, size] = self.draws(jitter, u64::from(b'j'));
        let turn = |draw: f64| sin_cos(draw * JITTER_DEGREES);
        rotate_x(turn(x)) * rotate_z(turn(z)) * rotate_y(turn(y)) * libm::pow(JITTER_FACTOR, size)
    }

    pub(super) fn mottle(self, mottle: Noise, colour: [f32; 3]) -> [f32; 3] {
        let [brightness, tints @ ..] = self.draws(mottle, u64::from(b'm'));
        let factor = |channel: usize| (1.0 + brightness + MOTTLE_TINT * tints[channel]) as f32;
        std::array::from_fn(|channel| (colour[channel] * factor(channel)).clamp(0.0, 1.0))
    }

    /// Four numbers spread evenly between minus and plus the amount. `purpose` keeps jitter and
    /// mottle with one seed from moving in step.
    fn draws(self, noise: Noise, purpose: u64) -> [f64; 4] {
        // Adding zero turns minus zero into zero.
        let bytes = self.inner((noise.seed + 0.0).to_bits()).inner(purpose).0.to_le_bytes();
        let (pairs, _) = bytes.as_chunks();
        std::array::from_fn(|index| {
            noise.amount * f64::from(i16::from_le_bytes(pairs[index])) / -f64::from(i16::MIN)
        })
    }
}

/// One output of SplitMix64 (Steele, Lea and Flood), whose state is `state`.
fn split_mix(state: u64) -> u64 {
    let stir = |bits: u64, shift: u32| bits ^ (bits >> shift);
    let bits = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let bits = stir(bits, 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    stir(stir(bits, 27).wrapping_mul(0x94d0_49bb_1331_11eb), 31)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_hash_gives_the_published_outputs() {
        assert_eq!(super::split_mix(0), 0xe220_a839_7b1d_cdaf);
        assert_eq!(super::split_mix(1_234_567), 6_457_827_717_110_365_317);
    }
}
