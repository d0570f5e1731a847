//! The arithmetic of `transform.vsm` in 128-bit SIMD, with no clamps, flags or cycle counts.

#![allow(unsafe_code)]

use std::arch::asm;
use std::arch::x86_64::*;
use std::mem::transmute;

use lifeform_vu::{DATA_QWORDS, Qword};

use crate::VERTICES;

/// As in `transform.vsm`.
const INPUT: usize = 16;
const OUTPUT: usize = 512;

/// Rounds as the VU does, so that the results can be compared. It needs AVX, which the JIT also
/// uses for its three-operand instructions.
pub(crate) fn run(data: &mut [Qword; DATA_QWORDS]) {
    const TOWARD_ZERO_AND_FLUSHED: u32 = 0xffc0;
    assert!(is_x86_feature_detected!("avx"));
    let mut saved = 0_u32;
    // SAFETY: AVX is there. Only `transform` runs in the changed mode, and it has nothing to fold.
    unsafe {
        asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &mut saved, in(reg) &TOWARD_ZERO_AND_FLUSHED);
        transform(data);
        asm!("ldmxcsr [{}]", in(reg) &saved);
    }
}

#[inline(never)]
#[target_feature(enable = "avx")]
fn transform(data: &mut [Qword; DATA_QWORDS]) {
    // SAFETY: both are any sixteen bytes.
    let vector = |qword| unsafe { transmute::<Qword, __m128>(qword) };
    // SAFETY: as above.
    let qword = |vector| unsafe { transmute::<__m128i, Qword>(vector) };
    let times = |rows: [__m128; 3], v| {
        let x = _mm_mul_ps(rows[0], _mm_shuffle_ps::<0x00>(v, v));
        let y = _mm_mul_ps(rows[1], _mm_shuffle_ps::<0x55>(v, v));
        _mm_add_ps(_mm_add_ps(x, y), _mm_mul_ps(rows[2], _mm_shuffle_ps::<0xaa>(v, v)))
    };
    let [matrix, directions, colours] = [0, 4, 7].map(|at| [0, 1, 2].map(|row| vector(data[at + row])));
    let [origin, ambient, material, centre] = [3, 10, 11, 12].map(|at| vector(data[at]));
    let (inputs, outputs) = data.split_at_mut(OUTPUT);
    let vertices = inputs[INPUT..].as_chunks().0.iter().zip(outputs.as_chunks_mut().0).take(VERTICES);
    let mut outside = 0;
    for (&[position, normal, texture], output) in vertices {
        let point = _mm_add_ps(times(matrix, vector(position)), origin);
        let q = _mm_div_ps(_mm_set1_ps(1.0), _mm_shuffle_ps::<0xff>(point, point));
        let size = _mm_andnot_ps(_mm_set1_ps(-0.0), point);
        outside = outside << 4 | _mm_movemask_ps(_mm_cmpgt_ps(size, _mm_shuffle_ps::<0xff>(size, size)));
        let screen = _mm_mul_ps(_mm_add_ps(_mm_mul_ps(point, q), centre), _mm_set1_ps(16.0));
        let light = _mm_max_ps(times(directions, vector(normal)), _mm_setzero_ps());
        let colour = _mm_mul_ps(_mm_add_ps(times(colours, light), ambient), material);
        *output = [
            qword(_mm_castps_si128(_mm_mul_ps(vector(texture), q))),
            qword(_mm_cvttps_epi32(_mm_min_ps(colour, _mm_set1_ps(255.0)))),
            qword(_mm_insert_epi32::<3>(_mm_cvttps_epi32(screen), 0x7fff + i32::from(outside & 0xfff != 0))),
        ];
    }
}
