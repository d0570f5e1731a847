//! Where the picture lies in the GS: its buffers, its coordinates, and how it is cleared.

use glam::{DMat4, DVec2, DVec3};
use lifeform_picture::{Picture, Size};
use lifeform_ps2::gs::{self, SUBPIXELS};
use lifeform_ps2::{Console, Probe};
use lifeform_vu::Qword;

use crate::DrawError;

/// The middle of the GS's coordinates, in pixels. The picture is centred on it.
pub(crate) const CENTRE: u16 = 2048;
/// The z of the near plane before `ftoi4`. That makes it 2³⁰, which is safe in a signed word.
pub(crate) const NEAREST_Z: f64 = 67_108_864.0;
/// An alpha of 1.
pub(crate) const OPAQUE: u8 = 128;
const PAGE_BLOCKS: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Screen {
    pub(crate) size: Size,
    width: u16,
    height: u16,
}

impl Screen {
    pub(crate) fn new(size: Size) -> Result<Self, DrawError> {
        let side = |pixels: u32| u16::try_from(pixels).ok().filter(|&pixels| pixels <= gs::MAX_WINDOW);
        let (width, height) =
            side(size.width()).zip(side(size.height())).ok_or(DrawError::SideTooLong(size))?;
        match 2 * gs::buffer_pages(width, height) {
            pages if pages > gs::VRAM_PAGES => Err(DrawError::OutOfVram { size, pages }),
            _ => Ok(Self { size, width, height }),
        }
    }

    /// From a view's raster space to the coordinates that `ftoi4` turns into XYZ2.
    pub(crate) fn raster_to_gs(self) -> DMat4 {
        // The GS samples a pixel at its corner, not its centre. Half a subpixel makes `ftoi4`,
        // which truncates, round instead.
        let shift = DVec2::from(self.corner().map(f64::from)) - 0.5 + 0.5 / f64::from(SUBPIXELS);
        DMat4::from_translation(shift.extend(0.0)) * DMat4::from_scale(DVec3::new(1.0, 1.0, NEAREST_Z))
    }

    /// The register writes that set up a frame and clear it.
    pub(crate) fn set_up(self, [red, green, blue]: [u8; 3]) -> Vec<gs::Write> {
        let [left, top] = self.corner();
        let at = |x: u16, y: u16| gs::Xyz2 { x: (left + x) * SUBPIXELS, y: (top + y) * SUBPIXELS, z: 0 };
        let mut writes = vec![
            self.frame().into(),
            self.zbuf().into(),
            gs::XyOffset { x: left * SUBPIXELS, y: top * SUBPIXELS }.into(),
            gs::Scissor::of_size(self.width, self.height).into(),
            gs::PrModeCont { use_prim: true }.into(),
            gs::ColClamp { clamp: true }.into(),
            gs::Dthe { dither: false }.into(),
            gs::Test::depth(gs::DepthTest::Always).into(),
            gs::Prim::flat(gs::Primitive::Sprite).into(),
            gs::Rgbaq::new([red, green, blue, OPAQUE]).into(),
        ];
        // A console clears fastest in columns one page wide.
        for x in (0..self.width).step_by(gs::PAGE_WIDTH.into()) {
            writes
                .extend([at(x, 0), at(self.width.min(x + gs::PAGE_WIDTH), self.height)].map(gs::Write::from));
        }
        writes.push(gs::Test::depth(gs::DepthTest::GreaterOrEqual).into());
        writes
    }

    /// The GIF packet that uploads a texture behind the Z buffer, and the writes that select it.
    pub(crate) fn texture(self, texture: &Picture) -> Result<(Vec<Qword>, [gs::Write; 3]), DrawError> {
        let no_room = || DrawError::NoRoomForTexture(self.size);
        let first_block = 2 * gs::buffer_pages(self.width, self.height) * PAGE_BLOCKS;
        let (width, height) = (texture.size().width() as u16, texture.size().height() as u16);
        let image = gs::Image::new(first_block as u16, width, height, gs::TextureFormat::Ct32);
        if first_block + image.blocks() > gs::VRAM_PAGES * PAGE_BLOCKS {
            return Err(no_room());
        }
        let texels: Vec<u8> =
            texture.pixels().iter().flat_map(|&[red, green, blue, _]| [red, green, blue, OPAQUE]).collect();
        let writes = [
            gs::Tex0::new(image, gs::TextureFunction::Modulate).into(),
            gs::Tex1::new(gs::Filter::Bilinear).into(),
            gs::Clamp { u: gs::Wrap::Clamp, v: gs::Wrap::Clamp }.into(),
        ];
        Ok((image.upload(&texels).map_err(|_| no_room())?, writes))
    }

    /// The picture as a television shows it, which ignores the stored alpha.
    pub(crate) fn read(self, console: &Console) -> Picture {
        let bytes = console.read_rgba(self.frame(), 0..self.width, 0..self.height);
        // Rows of whole pixels, so the bytes stay where they are.
        let mut pixels: Vec<[u8; 4]> = bytemuck::cast_vec(bytes);
        for pixel in &mut pixels {
            *pixel = (u32::from_le_bytes(*pixel) | u32::from_le_bytes([0, 0, 0, u8::MAX])).to_le_bytes();
        }
        Picture::of_pixels(self.size, pixels).expect("the screen is no larger than a window")
    }

    /// One pixel's colour and depth.
    pub(crate) fn read_pixel(self, chips: &Probe<'_>, [x, y]: [u16; 2]) -> (Vec<u8>, Vec<u32>) {
        let (frame, zbuf) = (self.frame(), self.zbuf());
        (chips.read_rgba(frame, x..x + 1, y..y + 1), chips.read_depth(frame, zbuf, x..x + 1, y..y + 1))
    }

    fn zbuf(self) -> gs::Zbuf {
        gs::Zbuf::new(gs::buffer_pages(self.width, self.height) as u16, gs::DepthFormat::Z32)
    }

    fn frame(self) -> gs::Frame {
        gs::Frame::new(0, self.width.next_multiple_of(gs::PAGE_WIDTH), gs::ColourFormat::Ct32)
    }

    fn corner(self) -> [u16; 2] {
        [CENTRE - self.width / 2, CENTRE - self.height / 2]
    }
}
