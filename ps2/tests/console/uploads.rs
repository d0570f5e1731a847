//! IMAGE data, and where pixels lie in VRAM.

use lifeform_ps2::Console;
use lifeform_ps2::gs::*;
use lifeform_vu::Qword;

use crate::support::*;

/// Uploads bytes with hand-written tags, and gives the GIF's and the GS's bus cycles.
pub(crate) fn upload(
    console: &mut Console,
    bitbltbuf: u64,
    [x, y, width, height]: [u64; 4],
    bytes: &[u8],
) -> [u64; 2] {
    let place = [(0x50, bitbltbuf), (0x51, (x | (y << 16)) << 32), (0x52, width | (height << 32)), (0x53, 0)];
    draw(console, &place.map(|(address, value)| write(address, value)));
    let mut bytes = bytes.to_vec();
    bytes.resize(bytes.len().next_multiple_of(16), 0xee);
    let words: Vec<u32> = bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
    let tag: Qword = [0x8000 + words.len() as u32 / 4, 0x0800_0000, 0, 0];
    let busy = console.run(&stream(&direct(&[&[tag], words.as_chunks().0].concat()))).unwrap().busy;
    [busy.gif.0 / 2, busy.gs.0 / 2]
}

pub(crate) fn target(block: u64, width: u64, psm: u64) -> u64 {
    (block | (width << 16) | (psm << 24)) << 32
}

#[test]
fn an_upload_fills_its_rectangle_and_ignores_padding() {
    let mut console = window();
    let bytes: Vec<u8> = (1..=24).collect();
    upload(&mut console, target(0, 2, 0), [63, 31, 2, 3], &bytes);
    assert_eq!(console.read_rgba(FRAME, 63..65, 31..34), bytes);
    assert_eq!([pixel(&console, 65, 31), pixel(&console, 63, 34)], [BLACK; 2]);

    // 24-bit pixels straddle writes, and leave the top byte.
    upload(&mut console, target(0, 2, 1), [63, 31, 2, 3], &bytes[6..]);
    assert_eq!([pixel(&console, 63, 32), pixel(&console, 64, 33)], [[13, 14, 15, 12], [22, 23, 24, 24]]);
}

#[test]
fn uploads_run_at_the_documented_peaks() {
    // 1200, 900 and 600 MB/s at 150 MHz are 8, 6 and 4 bytes a cycle.
    for (psm, gs_cycles) in [(0, 120), (2, 120), (0x13, 160), (0x14, 240)] {
        let cycles = upload(&mut window(), target(0, 2, psm), [0, 0, 128, 16], &[0; 960]);
        assert_eq!(cycles, [2 + 120, gs_cycles], "PSM {psm:#x}");
    }
}

#[test]
fn each_format_fills_a_page_exactly() {
    for (psm, width, height) in
        [(0, 64, 32), (2, 64, 64), (0xa, 64, 64), (0x13, 128, 64), (0x14, 128, 128), (0x32, 64, 64)]
    {
        let mut console = console();
        upload(&mut console, target(32, width / 64, psm), [0, 0, width, height], &[0xff; 8192]);
        let pages = console.read_rgba(Frame::new(0, 64, ColourFormat::Ct32), 0..64, 0..96);
        assert!(pages == [[0; 8192], [0xff; 8192], [0; 8192]].concat(), "PSM {psm:#x}");
    }
}

#[test]
fn blocks_lie_in_a_page_as_the_hardware_has_them() {
    let order = [[0, 1, 4, 5, 16, 17, 20, 21], [2, 3, 6, 7, 18, 19, 22, 23], [8, 9, 12, 13, 24, 25, 28, 29]];
    let mut console = window();
    for block in 0..32 {
        upload(&mut console, target(block, 1, 0), [0, 0, 8, 8], &[block as u8; 256]);
    }
    for (row, y) in order.into_iter().zip(0..) {
        assert_eq!(std::array::from_fn(|x| pixel(&console, 8 * x as u16 + 7, 8 * y)[0]), row);
    }
}

#[test]
fn bytes_lie_in_a_block_as_the_hardware_has_them() {
    // Games upload 8-bit textures as 32-bit ones, shuffled beforehand to suit this order.
    let mut console = window();
    upload(&mut console, target(0, 2, 0x13), [0, 0, 16, 16], &(0..=255).collect::<Vec<u8>>());
    let words = [(0, 0), (1, 0), (4, 0), (0, 1), (0, 2)].map(|(x, y)| pixel(&console, x, y));
    assert_eq!(words, [[0, 36, 8, 44], [1, 37, 9, 45], [4, 32, 12, 40], [16, 52, 24, 60], [68, 96, 76, 104]]);
}

#[test]
fn the_builder_uploads_more_than_one_tag_holds() {
    let image = Image::new(0, 512, 300, TextureFormat::Ct32);
    let texels: Vec<u8> = (0..512 * 300).flat_map(u32::to_le_bytes).collect();
    let console = after(&stream(&direct(&image.upload(&texels).unwrap())));
    assert!(console.read_rgba(Frame::new(0, 512, ColourFormat::Ct32), 0..512, 0..300) == texels);
}

#[test]
fn the_builder_sizes_and_checks_images() {
    use TextureFormat::*;
    let blocks = |(width, height, format)| Image::new(5, width, height, format).blocks();
    assert_eq!(
        [(8, 2, Ct32), (16, 16, Ct32), (640, 448, Ct24), (128, 128, T4)].map(blocks),
        [1, 4, 140 * 32, 32]
    );
    assert_eq!(Image::new(0, 3, 1, T4).upload(&[0]), Err(ImageError::Length { needed: 2, given: 1 }));
    assert_eq!(Image::new(0, 0, 1, T4).upload(&[]), Err(ImageError::Size(0, 1)));
    assert_eq!(Image::new(16383, 9, 1, Ct32).upload(&[0; 36]), Err(ImageError::OutOfVram));
    assert_eq!(Palette::new(0).upload(&[RED; 17]), Err(ImageError::Colours(17)));
}
