//! Interpolates vertices by whole-number weights. Z, colour and fog are rounded to nearest, with
//! halves going up.

use super::Uv;
use super::pixel::Fragment;
use super::state::{Coordinates, DrawState};
use super::vertex::Vertex;

/// Z and colour, which every pixel needs.
struct Shading {
    /// The sum of any pixel's weights, which is under 2^32.
    total: u64,
    inverse_total: f64,
    z: [u64; 3],
    colours: [[f64; 4]; 3],
}

impl Shading {
    #[inline]
    fn new(vertices: &[Vertex; 3], total: u64, is_gouraud: bool) -> Self {
        let rgba = |vertex: &Vertex| if is_gouraud { vertex.rgba } else { vertices[2].rgba };
        Self {
            total,
            inverse_total: 1.0 / total as f64,
            z: vertices.each_ref().map(|vertex| vertex.position.z.into()),
            colours: vertices.each_ref().map(|vertex| rgba(vertex).to_le_bytes().map(f64::from)),
        }
    }

    #[inline]
    fn z(&self, weights: [u64; 3]) -> u32 {
        self.mix(self.z, weights) as u32
    }

    /// The sums are whole numbers that a double holds exactly. Adding a quarter keeps each
    /// quotient further from a whole number than the reciprocal's error can carry it.
    #[inline]
    fn rgba(&self, weights: [u64; 3]) -> u32 {
        let [a, b, c] = weights.map(|weight| f64::from(weight as u32));
        let rounding = f64::from(self.total as u32) * 0.5 + 0.25;
        let [first, second, third] = &self.colours;
        u32::from_le_bytes(std::array::from_fn(|channel| {
            let sum = a * first[channel] + b * second[channel] + c * third[channel];
            ((sum + rounding) * self.inverse_total) as u8
        }))
    }

    /// The sum is at most the total times the largest value, so it fits in 64 bits.
    #[inline]
    fn mix(&self, values: [u64; 3], [a, b, c]: [u64; 3]) -> u64 {
        (a * values[0] + b * values[1] + c * values[2] + self.total / 2) / self.total
    }
}

/// A vertex's S, T and Q, scaled so that S / Q is in sixteenths of a texel.
#[inline(always)]
pub(super) fn scaled_stq([s, t, q]: [u32; 3], uv: u32, state: &DrawState) -> [f64; 3] {
    let float = |bits| f64::from(f32::from_bits(bits));
    match state.coordinates {
        Coordinates::Uv => [f64::from(Uv::U.get(uv) as u16), f64::from(Uv::V.get(uv) as u16), 1.0],
        Coordinates::Stq { scale: [across, down] } => [float(s) * across, float(t) * down, float(q)],
    }
}

/// All that a pixel pipeline needs.
pub(super) struct Attributes {
    shading: Shading,
    fog: [u64; 3],
    stq: [[f64; 3]; 3],
}

impl Attributes {
    pub(super) fn new(vertices: &[Vertex; 3], total: u64, state: &DrawState) -> Self {
        Self {
            shading: Shading::new(vertices, total, state.is_gouraud),
            fog: vertices.map(|vertex| vertex.fog.into()),
            stq: vertices.map(|vertex| scaled_stq(vertex.stq, vertex.uv, state)),
        }
    }

    /// A sprite takes all but its texture position from its second vertex, Q included.
    pub(super) fn of_sprite(mut first: Vertex, second: Vertex, state: &DrawState) -> Self {
        first.stq[2] = second.stq[2];
        Self::new(&[first, first, second], 1, state)
    }

    pub(super) fn at(&self, weights: [u64; 3]) -> Fragment {
        self.fragment(weights, [weights; 2])
    }

    /// The weights of the first and second corners, across and down.
    pub(super) fn in_sprite(&self, across: [u64; 2], down: [u64; 2]) -> Fragment {
        self.fragment([0, 0, 1], [across, down].map(|[first, second]| [first, 0, second]))
    }

    fn fragment(&self, weights: [u64; 3], texture_weights: [[u64; 3]; 2]) -> Fragment {
        let texel = [0, 1].map(|axis| {
            let [a, b, c] = texture_weights[axis].map(|weight| f64::from(weight as u32));
            let sum = |part: usize| a * self.stq[0][part] + b * self.stq[1][part] + c * self.stq[2][part];
            (sum(axis) / sum(2)).floor() as i32
        });
        Fragment {
            z: self.shading.z(weights),
            colour: self.shading.rgba(weights).to_le_bytes(),
            fog: self.shading.mix(self.fog, weights) as u8,
            texel,
        }
    }
}
