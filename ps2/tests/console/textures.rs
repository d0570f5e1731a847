//! Texture formats, palettes, wrapping, filters and functions.

use lifeform_ps2::Console;
use lifeform_ps2::gs::*;

use crate::support::*;
use crate::uploads::{target, upload};

const TEXELS: u64 = 1000;
const COLOURS: u64 = 2000;
const DECAL: u64 = 3 << 34;
const LOAD_PALETTE: u64 = (COLOURS << 37) | (1 << 61);

/// TEX0 for 4 x 2 texels.
fn tex0(psm: u64, rest: u64) -> Write {
    write(6, TEXELS | (2 << 14) | (psm << 20) | (2 << 26) | (1 << 30) | rest)
}

fn with_texels(psm: u64, bytes: &[u8]) -> Console {
    let mut console = window();
    upload(&mut console, target(TEXELS, 2, psm), [0, 0, 4, 2], bytes);
    console
}

/// Reds of 10, 20, 40 and 80 over reds of 110, 120, 140 and 180.
fn ramp() -> Console {
    let mut console =
        with_texels(0, [10, 20, 40, 80, 110, 120, 140, 180].map(|red| [red, 0, 0, 0]).as_flattened());
    draw(&mut console, &[tex0(0, DECAL)]);
    console
}

/// A row of pixels from a sprite whose U starts at `u` and grows by `step`, in sixteenths.
fn row<const N: usize>(console: &mut Console, settings: &[Write], [u, v, step]: [u64; 3]) -> [[u8; 4]; N] {
    let uv = |pixels: u64| write(3, (u + pixels * step) | (v << 16));
    draw(
        console,
        &[settings, &[write(0, 0x116), uv(0), at(0, 0, 0), uv(N as u64), at(N as u16, 1, 0)]].concat(),
    );
    std::array::from_fn(|x| pixel(console, x as u16, 0))
}

fn reds<const N: usize>(console: &mut Console, settings: &[Write], walk: [u64; 3]) -> [u8; N] {
    row(console, settings, walk).map(|[red, ..]| red)
}

#[test]
fn typed_registers_have_the_documented_bits() {
    let texture = Tex0::new(Image::new(1000, 4, 2, TextureFormat::T8), TextureFunction::Decal);
    let clamp = Clamp { u: Wrap::RegionClamp { min: 1, max: 2 }, v: Wrap::RegionRepeat { mask: 3, fix: 4 } };
    let cases: [(Write, _); 7] = [
        (texture.with_palette(Palette::new(2000)).into(), tex0(0x13, DECAL | LOAD_PALETTE).into()),
        (Tex1::new(Filter::Bilinear).into(), (0x14, 0x60)),
        (Write::from(clamp).in_second_context(), (9, 0x10_0300_801e)),
        (TexA { clear: 1, set: 2, black_is_transparent: true }.into(), (0x3b, 0x2_0000_8001)),
        (St { s: 1.0, t: 2.0 }.into(), (2, 0x4000_0000_3f80_0000)),
        (Uv { u: 1, v: 2 }.into(), (3, 0x2_0001)),
        (TexFlush.into(), (0x3f, 0)),
    ];
    for (write, expected) in cases {
        assert_eq!(<(u8, u64)>::from(write), expected);
    }
}

#[test]
fn nearest_takes_the_floor_and_bilinear_blends_round_centres() {
    assert_eq!(reds(&mut ramp(), &[], [0, 15, 8]), [10, 10, 20, 20, 40, 40]);
    assert_eq!(reds(&mut ramp(), &[], [15, 16, 1]), [110, 120]);
    let bilinear = [write(0x14, 0x60)];
    assert_eq!(reds(&mut ramp(), &bilinear, [0, 8, 8]), [45, 10, 15, 20, 30, 40]);
    assert_eq!(reds(&mut ramp(), &bilinear, [44, 12, 4]), [75, 85]);
}

#[test]
fn wrap_modes() {
    let wrapped = |clamp| reds(&mut ramp(), &[write(8, clamp)], [0, 0, 16]);
    assert_eq!(wrapped(0), [10, 20, 40, 80, 10, 20]);
    assert_eq!(wrapped(1), [10, 20, 40, 80, 80, 80]);
    assert_eq!(wrapped(2 | (1 << 4) | (2 << 14)), [20, 20, 40, 40, 40, 40]);
    assert_eq!(wrapped(3 | (1 << 4) | (2 << 14)), [40, 80, 40, 80, 40, 80]);
    assert_eq!([0, 4].map(|clamp| reds(&mut ramp(), &[write(8, clamp)], [0, 32, 0])), [[10], [110]]);
}

#[test]
fn texture_functions() {
    let mut console = with_texels(0, &[200, 100, 10, 100]);
    let vertex = Rgbaq::new([192, 64, 128, 32]).into();
    let expected = [[255, 50, 10, 25], [200, 100, 10, 100], [255, 82, 42, 132], [255, 82, 42, 100]];
    for (function, [red, green, blue, alpha]) in (0..).zip(expected) {
        for (tcc, alpha) in [(1, alpha), (0, 32)] {
            let settings = [tex0(0, (tcc << 34) | (function << 35)), vertex];
            assert_eq!(row(&mut console, &settings, [0; 3]), [[red, green, blue, alpha]]);
        }
    }
}

#[test]
fn texa_gives_alpha_to_24_and_16_bit_texels() {
    let (plain, keyed) = (write(0x3b, 0x22_0000_0011), write(0x3b, 0x22_0000_8011));
    let mut console = with_texels(1, &[1, 2, 3, 0, 0, 0]);
    assert_eq!(row(&mut console, &[tex0(1, DECAL), plain], [0, 0, 16]), [[1, 2, 3, 0x11], [0, 0, 0, 0x11]]);
    assert_eq!(row(&mut console, &[keyed], [0, 0, 16]), [[1, 2, 3, 0x11], BLACK]);
    for psm in [2, 0xa] {
        let mut console = with_texels(psm, [0x0c5f_u16, 0x8000, 0].map(u16::to_le_bytes).as_flattened());
        let texels = row(&mut console, &[tex0(psm, DECAL), keyed], [0, 0, 16]);
        assert_eq!(texels, [[248, 16, 24, 0x11], [0, 0, 0, 0x22], BLACK]);
    }
}

/// Uploads colours whose red counts along the rows of their rectangle.
fn upload_counting_colours(console: &mut Console, width: u64, height: u64, first: u8) {
    let colours: Vec<u8> = (0..width * height).flat_map(|at| [first + at as u8, 0, 0, 77]).collect();
    upload(console, target(COLOURS, 1, 0), [0, 0, width, height], &colours);
}

#[test]
fn a_palette_of_256_is_stored_with_index_bits_3_and_4_swapped() {
    for psm in [0x13, 0x1b] {
        let mut console = with_texels(psm, &[7, 8, 16, 0xf3]);
        upload_counting_colours(&mut console, 16, 16, 0);
        let texels = row(&mut console, &[tex0(psm, DECAL | LOAD_PALETTE)], [0, 0, 16]);
        assert_eq!(texels, [7, 16, 8, 0xeb].map(|red| [red, 0, 0, 77]));
    }
}

#[test]
fn a_palette_is_a_copy_made_when_tex0_asks() {
    for psm in [0x14, 0x24, 0x2c] {
        let mut console = with_texels(psm, &[0xf1]);
        let mut after = |first, setting| {
            upload_counting_colours(&mut console, 8, 2, first);
            reds(&mut console, &[setting], [0, 0, 16])
        };
        let control = |cld: u64, csa: u64| tex0(psm, DECAL | (COLOURS << 37) | (csa << 56) | (cld << 61));
        assert_eq!(after(0, control(2, 0)), [1, 15]);
        assert_eq!(after(20, control(0, 0)), [1, 15]);
        assert_eq!(after(20, control(4, 0)), [1, 15], "CBP0 is the same");
        assert_eq!(after(20, control(5, 3)), [21, 35], "CBP1 is not");
        assert_eq!(after(40, control(0, 0)), [1, 15], "another CSA keeps its colours");
        assert_eq!(after(40, write(0x16, (psm << 20) | LOAD_PALETTE)), [41, 55], "TEX2");
    }
}

#[test]
fn a_16_bit_palette_may_lie_in_a_row() {
    let mut console = with_texels(0x14, &[0x91]);
    let colours: Vec<u8> = (0..16_u16).flat_map(u16::to_le_bytes).collect();
    upload(&mut console, target(COLOURS, 1, 2), [32, 5, 16, 1], &colours);
    let settings = [write(0x1c, 1 | (2 << 6) | (5 << 12)), tex0(0x14, DECAL | LOAD_PALETTE | (0x12 << 51))];
    assert_eq!(reds(&mut console, &settings, [0, 0, 16]), [8, 72]);
}

#[test]
fn built_palettes_and_textures_show_in_the_second_context() {
    let (image, palette) = (Image::new(1000, 128, 2, TextureFormat::T8), Palette::new(2000));
    let indices: Vec<u8> = (0..=255).collect();
    let colours: Vec<_> = indices.iter().map(|&index| [index, !index, 3, 4]).collect();
    let mut console = window();
    let packets = [image.upload(&indices).unwrap(), palette.upload(&colours).unwrap()];
    console.run(&stream(&direct(&packets.concat()))).unwrap();
    let writes: [Write; 10] = [
        FRAME.into(),
        ZBUF.into(),
        Scissor::of_size(WIDTH, HEIGHT).into(),
        Test::depth(DepthTest::Always).into(),
        Tex0::new(image, TextureFunction::Decal).with_palette(palette).into(),
        Prim::flat(Primitive::Sprite).textured().in_second_context().into(),
        St { s: 1.0, t: 1.0 }.into(),
        at(128, 2, 0),
        St { s: 0.0, t: 0.0 }.into(),
        at(0, 0, 0),
    ];
    draw(&mut console, &writes.map(Write::in_second_context));
    assert_eq!(console.read_rgba(FRAME, 0..128, 0..2), colours.concat());
}

#[test]
fn packed_st_and_q_give_perspective() {
    // The right end is three times as far away, so u = 4x / (24 - 2x) texels.
    let vertex =
        |x: u32, y: u32, s: f32, q: f32| [[s, 0.0, q, 0.0].map(f32::to_bits), [0; 4], [16 * x, 16 * y, 0, 0]];
    let vertices = [vertex(0, 0, 0.0, 3.0), vertex(8, 0, 1.0, 1.0), vertex(0, 1, 0.0, 3.0)];
    let mut console = ramp();
    let packet = [&[[0x8003, 0x3009_c000, 0x512, 0]], vertices.as_flattened()].concat();
    let report = console.run(&stream(&direct(&packet))).unwrap();
    assert_eq!(std::array::from_fn(|x| pixel(&console, x as u16, 0)[0]), [10, 10, 10, 10, 20, 20, 40, 40]);
    assert_eq!(report.triangles, 1);
}

#[test]
fn textured_triangles_take_about_their_documented_cycles() {
    let cycles = |side| {
        let triangle = [write(0, 0x1b), at(0, 0, 0), at(side, 0, 0), at(0, side, 0)];
        draw(&mut window(), &triangle).busy.gs.0 / 2
    };
    // Sony's rates give 4, 4, 4, 6 and 21. Counting blocks gives one fewer for the last.
    assert_eq!([1, 2, 4, 8, 16].map(cycles), [4, 4, 4, 6, 20]);
}
