//! The GS's registers, vertex queue and per-pixel rules.

use lifeform_ps2::gs::*;

use crate::support::*;

#[test]
fn typed_registers_have_the_documented_bits() {
    let frame = Frame { page: 140, width: 640, format: ColourFormat::Ct24, protected: 0xff00 };
    let zbuf = Zbuf { page: 280, format: DepthFormat::Z24, protected: true };
    let cases: [(Write, _); 14] = [
        (frame.into(), (0x4c, 0xff00_010a_008c)),
        (zbuf.into(), (0x4e, 0x1_0100_0118)),
        (Write::from(zbuf).in_second_context(), (0x4f, 0x1_0100_0118)),
        (XyOffset { x: 0x6c00, y: 0x7200 }.into(), (0x18, 0x7200_0000_6c00)),
        (Scissor::of_size(640, 448).into(), (0x40, 0x01bf_0000_027f_0000)),
        (Test::depth(DepthTest::Always).into(), (0x47, 0x3_0000)),
        (Test::depth(DepthTest::GreaterOrEqual).into(), (0x47, 0x5_0000)),
        (PrModeCont { use_prim: true }.into(), (0x1a, 1)),
        (ColClamp { clamp: true }.into(), (0x46, 1)),
        (Dthe { dither: false }.into(), (0x45, 0)),
        (Prim::gouraud(Primitive::TriangleFan).in_second_context().into(), (0, 0x20d)),
        (Rgbaq::new([1, 2, 3, 4]).into(), (1, 0x3f80_0000_0403_0201)),
        (Xyz2 { x: 1, y: 2, z: 3 }.into(), (5, 0x3_0002_0001)),
        (Finish.into(), (0x61, 0)),
    ];
    for (write, expected) in cases {
        assert_eq!(<(u8, u64)>::from(write), expected);
    }
    assert_eq!([buffer_pages(640, 448), buffer_pages(640, 480), VRAM_PAGES], [140, 150, 512]);
}

#[test]
fn depth_tests() {
    use DepthTest::*;
    let cases = [
        (Never, [false; 3]),
        (Always, [true; 3]),
        (GreaterOrEqual, [false, true, true]),
        (Greater, [false, false, true]),
    ];
    for (test, expected) in cases {
        for (z, passes) in [9, 10, 11].into_iter().zip(expected) {
            let mut console = window();
            let writes = [&sprite(RED, 1, 1, 10)[..], &[Test::depth(test).into()], &sprite(GREEN, 1, 1, z)];
            draw(&mut console, &writes.concat());
            let expected = if passes { (GREEN, z) } else { (RED, 10) };
            assert_eq!((pixel(&console, 0, 0), depth(&console)), expected, "{test:?} at {z}");
        }
    }
}

#[test]
fn formats_and_masks_protect_bits() {
    let overdrawn = |settings: &[Write]| {
        let mut console = window();
        let (under, over) = (sprite([1, 2, 3, 4], 1, 1, 0x1200_0000), sprite([9; 4], 1, 1, 1 << 24));
        draw(&mut console, &[&under, settings, &over].concat());
        (pixel(&console, 0, 0), depth(&console))
    };
    let narrow = [Frame::new(0, WIDTH, ColourFormat::Ct24).into(), Zbuf::new(8, DepthFormat::Z24).into()];
    assert_eq!(overdrawn(&narrow), ([9, 9, 9, 4], 0x12ff_ffff));
    let masked = [Frame { protected: 0xff00, ..FRAME }.into(), Zbuf { protected: true, ..ZBUF }.into()];
    assert_eq!(overdrawn(&masked), ([9, 2, 9, 9], 0x1200_0000));
    assert_eq!(overdrawn(&[write(0x4a, 1)]).0, [9, 9, 9, 137]);
}

#[test]
fn the_second_context_has_its_own_buffers_offset_and_scissor() {
    let other = Frame::new(20, 64, ColourFormat::Ct24);
    let settings: [Write; 5] = [
        other.into(),
        Zbuf::new(30, DepthFormat::Z32).into(),
        XyOffset { x: 16, y: 0 }.into(),
        Scissor { left: 1, right: 9, top: 1, bottom: 1 }.into(),
        Test::depth(DepthTest::Always).into(),
    ];
    let mut console = window();
    draw(&mut console, &settings.map(Write::in_second_context));
    let mut writes = sprite(RED, 3, 3, 0);
    writes[0] = Prim::flat(Primitive::Sprite).in_second_context().into();
    assert_eq!(draw(&mut console, &writes).pixels, 1);
    assert_eq!(console.read_rgba(other, 1..3, 1..2), [255, 0, 0, 128, 0, 0, 0, 128]);
    assert_eq!(pixel(&console, 1, 1), BLACK);
}

/// Draws red, red, red and green corners of a square, and samples its top, right, bottom and left.
fn square(prim: u64, corners: [Write; 4], settings: &[Write]) -> [[u8; 4]; 4] {
    let mut console = window();
    let [a, b, c, d] = corners;
    let [red, green] = [RED, GREEN].map(|rgba| Rgbaq::new(rgba).into());
    draw(&mut console, &[settings, &[write(0, prim), red, a, b, c, green, d]].concat());
    [(4, 1), (7, 4), (4, 7), (1, 4)].map(|(x, y)| pixel(&console, x, y))
}

#[test]
fn the_queue_makes_lists_strips_and_fans() {
    let zigzag = [at(0, 0, 0), at(8, 0, 0), at(0, 8, 0), at(8, 8, 0)];
    let around = [at(0, 0, 0), at(8, 0, 0), at(8, 8, 0), at(0, 8, 0)];
    let silent_third = |mut corners: [Write; 4]| {
        corners[2].address = 0x0d;
        corners
    };
    assert_eq!(square(3, zigzag, &[]), [RED, BLACK, BLACK, RED]);
    assert_eq!(square(4, zigzag, &[]), [RED, GREEN, GREEN, RED]);
    assert_eq!(square(5, around, &[]), [RED, RED, GREEN, GREEN]);
    assert_eq!(square(4, silent_third(zigzag), &[]), [BLACK, GREEN, GREEN, BLACK]);
    assert_eq!(square(5, silent_third(around), &[]), [BLACK, BLACK, GREEN, GREEN]);
    // PRMODE, which is flat here, overrides PRIM's Gouraud bit.
    assert_eq!(square(0xc, zigzag, &[write(0x1a, 0)]), [RED, GREEN, GREEN, RED]);
}

#[test]
fn a_sprite_takes_the_samples_from_its_top_left_up_to_its_bottom_right() {
    let mut console = window();
    let corners = [Xyz2 { x: 49, y: 16, z: 0 }.into(), Xyz2 { x: 17, y: 48, z: 0 }.into()];
    let report = draw(&mut console, &[&sprite(RED, 0, 0, 0)[..2], &corners].concat());
    assert_eq!(report.pixels, 4);
    assert_eq!(console.read_rgba(FRAME, 2..4, 1..3), [RED; 4].concat());
}

#[test]
fn vram_addresses_wrap() {
    let mut console = window();
    draw(&mut console, &[Frame::new(511, 64, ColourFormat::Ct32).into()]);
    draw(&mut console, &sprite(RED, 1, 33, 0));
    assert_eq!(pixel(&console, 0, 0), RED);
}
