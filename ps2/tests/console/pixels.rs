//! Fog, the alpha tests, blending and 16-bit buffers. Expected values are worked from the formulas.

use lifeform_ps2::gs::*;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::*;

const UNDER: [u8; 4] = [100, 200, 40, 32];
const OVER: [u8; 4] = [200, 100, 250, 64];

/// The first pixel and its Z, after a sprite at Z 2 is drawn over one at Z 1.
fn overdrawn(prim: u64, settings: &[Write]) -> ([u8; 4], u32) {
    let mut console = window();
    let over = sprite(OVER, 1, 1, 2);
    draw(&mut console, &[&sprite(UNDER, 1, 1, 1), settings, &[write(0, prim)], &over[1..]].concat());
    (pixel(&console, 0, 0), depth(&console))
}

#[test]
fn typed_registers_have_the_documented_bits() {
    let alpha =
        AlphaTest { comparison: Comparison::Greater, reference: 0x45, on_failure: AlphaFailure::DepthOnly };
    let fixed = Alpha { b: BlendColour::Zero, c: BlendFactor::Fixed(9), ..Alpha::OVER };
    let cases: [(Write, _); 7] = [
        (Test::depth(DepthTest::Always).with_alpha(alpha).into(), (0x47, 0x3_245d)),
        (Alpha::OVER.into(), (0x42, 0x44)),
        (Write::from(fixed).in_second_context(), (0x43, 0x9_0000_0068)),
        (Fog { clearness: 0x12 }.into(), (0x0a, 0x12 << 56)),
        (FogCol { rgb: [1, 2, 3] }.into(), (0x3d, 0x03_0201)),
        (Prim::flat(Primitive::Point).fogged().blended().textured().into(), (0, 0x70)),
        (Prim::flat(Primitive::Point).textured_by_uv().into(), (0, 0x110)),
    ];
    for (write, expected) in cases {
        assert_eq!(<(u8, u64)>::from(write), expected);
    }
}

#[test]
fn fog_mixes_in_its_colour_and_leaves_alpha() {
    let fogged = |f: u64| overdrawn(0x26, &[write(0x3d, 0x00_ff_0a), write(0x0a, f << 56)]).0;
    assert_eq!([0, 64, 255].map(fogged), [[9, 254, 0, 64], [57, 215, 62, 64], [199, 99, 249, 64]]);
}

#[test]
fn fog_is_interpolated_from_xyzf_and_halves_the_fill_rate() {
    let mut console = window();
    let vertex = |x: u64, y: u64, f: u64| write(4, (16 * x) | ((16 * y) << 16) | (f << 56));
    draw(&mut console, &[write(0, 0x23), write(1, 128), vertex(0, 0, 0), vertex(4, 0, 200), vertex(0, 4, 0)]);
    assert_eq!([0, 1, 2, 3].map(|x| pixel(&console, x, 0)[0]), [0, 25, 50, 75]);
    let mut cycles = |prim| draw(&mut console, &[write(0, prim), at(0, 0, 0), at(64, 32, 0)]).busy.gs.0 / 2;
    assert_eq!([6, 0x46, 0x26, 0x16, 0x36].map(&mut cycles), [128, 128, 256, 256, 512]);
}

#[test]
fn each_alpha_comparison() {
    let passes = ["---", "+++", "--+", "-++", "-+-", "++-", "+--", "+-+"];
    for (test, passes) in (0..).zip(passes) {
        for (reference, passes) in [63, 64, 65].into_iter().zip(passes.chars()) {
            let expected = if passes == '+' { (OVER, 2) } else { (UNDER, 1) };
            let setting = write(0x47, 0x3_0001 | (test << 1) | (reference << 4));
            assert_eq!(overdrawn(6, &[setting]), expected, "ATST {test}, AREF {reference}");
        }
    }
}

#[test]
fn what_a_failed_alpha_test_still_writes() {
    let failed = |action: u64| overdrawn(6, &[write(0x47, 0x3_0001 | (action << 12))]);
    assert_eq!([0, 1, 2, 3].map(failed), [(UNDER, 1), (OVER, 1), (UNDER, 2), ([200, 100, 250, 32], 1)]);
    assert_eq!(overdrawn(6, &[write(0x47, 0x1_1001)]), (UNDER, 1), "the depth test still applies");
}

#[test]
fn the_destination_test_reads_the_stored_top_bit() {
    assert_eq!([0x3_4000, 0x3_c000].map(|test| overdrawn(6, &[write(0x47, test)])), [(OVER, 2), (UNDER, 1)]);
}

#[test]
fn blending_follows_its_formula() {
    let blended = |alpha, clamps| overdrawn(0x46, &[write(0x42, alpha), write(0x46, clamps)]).0;
    assert_eq!(blended(0x44, 1), [150, 150, 145, 64]);
    assert_eq!(blended(0x54, 1), [125, 175, 92, 64]);
    assert_eq!(blended((128 << 32) | 0x68, 1), [255, 255, 255, 64]);
    assert_eq!(blended((128 << 32) | 0x68, 0), [44, 44, 34, 64]);
    assert_eq!(blended((128 << 32) | 0xa1, 1), [0, 100, 0, 64]);
    // The shift rounds down: -100 / 128 is -1.
    assert_eq!(blended((1 << 32) | 0x64, 1), [100, 199, 41, 64]);
    assert_eq!(overdrawn(0x46, &[write(0x42, 0x44), write(0x49, 1)]).0, OVER, "PABE");
}

#[test]
fn sixteen_bit_buffers_keep_top_bits_and_saturate_z() {
    for (colour, depth) in [(ColourFormat::Ct16, DepthFormat::Z16), (ColourFormat::Ct16S, DepthFormat::Z16S)]
    {
        let (frame, zbuf) = (Frame { protected: 0xf800, ..Frame::new(0, 64, colour) }, Zbuf::new(1, depth));
        let mut console = window();
        draw(
            &mut console,
            &[&[frame.into(), zbuf.into()], &sprite([255, 255, 20, 130], 9, 1, 70_000)[..]].concat(),
        );
        assert_eq!(console.read_rgba(frame, 8..10, 0..1), [248, 0, 16, 128, 0, 0, 0, 0]);
        assert_eq!(console.read_depth(frame, zbuf, 8..10, 0..1), [0xffff, 0]);
    }
}

/// Such a test needs another pipeline than the prebuilt one.
#[test]
fn an_alpha_test_that_always_passes_changes_nothing() {
    let mut random = ChaCha8Rng::seed_from_u64(16);
    let [mut plain, mut general] = [window(), window()];
    for _ in 0..300 {
        let mut bits = |allowed: u64| random.next_u64() & allowed;
        let test = 0x1_0000 | bits(0x6_0000);
        let mut writes = vec![
            write(0x4c, 0x2_0000 | bits(0x1010_1010_0100_0000)),
            write(0x4e, 8 | bits(0x1_0100_0000)),
            write(0x4a, bits(1)),
            write(0, [3, 0xb, 0xc, 6][bits(3) as usize]),
        ];
        for _ in 0..4 {
            writes.extend([write(1, bits(!0)), write(5, bits(0x01ff_ffff_03ff_07ff))]);
        }
        let drawn = |console: &mut _, test| {
            let report = draw(console, &[&[write(0x47, test)], &writes[..]].concat());
            (
                report,
                console.read_rgba(FRAME, 0..WIDTH, 0..HEIGHT),
                console.read_depth(FRAME, ZBUF, 0..WIDTH, 0..HEIGHT),
            )
        };
        assert!(drawn(&mut plain, test) == drawn(&mut general, test | 3), "{writes:x?}");
    }
}
