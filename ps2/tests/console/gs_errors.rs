//! What the GS refuses, and that nothing it is sent makes it panic.

use lifeform_ps2::Feature::*;
use lifeform_ps2::GifFault::{self, ReservedValue};
use lifeform_ps2::{Error, gs};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::*;

#[test]
fn what_the_gs_cannot_draw_is_refused() {
    const T8: u64 = 0x13 << 20;
    let cases: &[(&[(u8, u64)], GifFault)] = &[
        (&[(0, 7)], GifFault::ReservedPrimitive),
        (&[(0, 0x86)], Antialiasing.into()),
        (&[(0, 0x406)], FixedFragments.into()),
        (&[(0x4c, 0x0102_0000), (0x47, 0x3_4000)], DestinationAlphaTest.into()),
        (&[(0x47, 0)], GifFault::DepthTestOff),
        (&[(0x45, 1)], Dithering.into()),
        (&[(0x22, 2)], ScanMask.into()),
        (&[(0x4c, 0x3000_0000)], ColourFormat(0x30).into()),
        (&[(0x4e, 0x0300_0000)], DepthFormat(3).into()),
        (&[(0x53, 1)], ReadBack.into()),
        (&[(0x53, 2)], LocalCopy.into()),
        (&[(0x54, 0)], GifFault::ImageWithoutUpload),
        (&[(0x50, 5 << 56), (0x53, 0)], ReservedValue("BITBLTBUF.DPSM")),
        (&[(0x50, 0x1301 << 48), (0x52, 65 << 32), (0x53, 0)], OddBufferWidth.into()),
        (&[(0x06, T8 | (1 << 14) | (7 << 30))], OddBufferWidth.into()),
        (&[(0x06, T8 | (1 << 56))], PaletteWrap.into()),
        (&[(0x06, T8 | (1 << 51))], ReservedValue("TEX0.CPSM")),
        (&[(0x06, T8 | (6 << 61))], ReservedValue("TEX0.CLD")),
        (&[(0x06, 5 << 20)], ReservedValue("TEX0.PSM")),
        (&[(0x06, 11 << 26)], ReservedValue("TEX0.TW or TH")),
        (&[(0x14, 0x84)], Mipmaps.into()),
        (&[(0x14, 0x20)], MixedFilters.into()),
        (&[(0x42, 0x30)], ReservedValue("ALPHA.C")),
        (&[(0x70, 0)], GifFault::UnknownRegister(0x70)),
        (&[(0x0b, 0)], GifFault::UnknownRegister(0x0b)),
        (&[(0x60, 0), (0x60, 0)], GifFault::SecondSignal),
    ];
    for (settings, expected) in cases {
        let mut writes = vec![write(0, 0x56)];
        writes.extend(settings.iter().map(|&(address, value)| write(address, value)));
        writes.extend([at(0, 0, 0), at(1, 1, 0)]);
        let error = window().run(&registers(&writes)).unwrap_err();
        assert!(matches!(error, Error::Gif { fault, .. } if fault == *expected), "{settings:x?}: {error}");
    }
}

#[test]
fn random_registers_draw_or_are_refused() {
    // Each register, with the bits that may be set without much risk of refusal.
    const REGISTERS: [(u8, u64); 17] = [
        (0x00, 0x17f),
        (0x01, !0),
        (0x02, !0),
        (0x03, !0),
        (0x04, !0),
        (0x05, !0),
        (0x05, !0x7e00_7e00),
        (0x05, !0xfe00_fe00),
        (0x0d, !0xfe00_fe00),
        (0x06, 0x2017_fffd_dd3f_ffff),
        (0x08, !0),
        (0x42, !0xaa),
        (0x4c, !0x3d00_0000),
        (0x50, !(0x2c << 56)),
        (0x51, !0),
        (0x52, !0),
        (0x54, !0),
    ];
    let mut random = ChaCha8Rng::seed_from_u64(4);
    let (mut console, mut pixels) = (window(), 0);
    for round in 0..400 {
        let mut writes = vec![write(0x53, 0), write(0x14, round % 2 * 0x60)];
        writes.extend((0..24).map(|_| {
            let (address, allowed) = REGISTERS[random.next_u32() as usize % REGISTERS.len()];
            write(address, random.next_u64() & allowed)
        }));
        match console.run(&registers(&writes)) {
            Ok(report) => pixels += report.pixels,
            Err(_) => console = window(),
        }
    }
    assert!(pixels > 10_000, "only {pixels} pixels were drawn");
    assert_eq!(
        gs::Image::new(!0, !0, !0, gs::TextureFormat::T4).upload(&[]),
        Err(gs::ImageError::Size(!0, !0))
    );
}
