//! Fills the interface's triangles on the CPU, a row at a time.

use std::ops::Range;

use egui::epaint::Vertex;
use egui::{Color32, ColorImage, Pos2, Rect, Vec2};

/// Places in a texture are fixed-point numbers, in which this is one texel.
const TEXEL: f32 = 65536.0;
/// Two channels of a pixel, each with room to be multiplied by a weight.
const EVEN_BYTES: u32 = 0x00ff_00ff;

/// A value that varies evenly over a triangle.
#[derive(Clone, Copy)]
struct Slope {
    from: Pos2,
    value: f32,
    step: Vec2,
}

/// Blends one triangle over `0RGB` pixels. `clip` must lie within them.
pub(super) fn fill(
    pixels: &mut [u32],
    width: usize,
    clip: Rect,
    mut corners: [Vertex; 3],
    texture: &ColorImage,
) {
    corners.sort_by(|a, b| a.pos.y.total_cmp(&b.pos.y));
    let [first, ..] = corners;
    let is_even = corners.iter().all(|corner| corner.color == first.color);
    let is_flat = is_even && corners.iter().all(|corner| corner.uv == first.uv);
    let places = [0, 1].map(|axis| {
        Slope::new(&corners, |corner| (corner.uv[axis] * texture.size[axis] as f32 - 0.5) * TEXEL)
    });
    let channels = [0, 1, 2, 3].map(|channel| Slope::new(&corners, |corner| corner.color[channel].into()));
    let [across, down] = places.map(|place| i64::from(place.step.x as i32));

    for (row, columns) in spans(corners.map(|corner| corner.pos), clip) {
        let start = Pos2::new(columns.start as f32 + 0.5, row as f32 + 0.5);
        let span = &mut pixels[row * width..][columns];
        let [left, top] = places.map(|place| i64::from(place.at(start) as i32));
        let texel = |step: i64| sample(texture, left + step * across, top + step * down);
        if is_flat {
            match texel(0) * first.color {
                colour if colour.is_opaque() => span.fill(over(colour, 0)),
                colour => span.iter_mut().for_each(|pixel| *pixel = over(colour, *pixel)),
            }
        } else if is_even && first.color == Color32::WHITE {
            (0..).zip(span).for_each(|(step, pixel)| *pixel = over(texel(step), *pixel));
        } else {
            let tints = channels.map(|channel| (channel.at(start) + 0.5, channel.step.x));
            for (step, pixel) in (0..).zip(span) {
                let [r, g, b, a] = tints.map(|(first, change)| (first + change * step as f32) as u8);
                *pixel = over(texel(step) * Color32::from_rgba_premultiplied(r, g, b, a), *pixel);
            }
        }
    }
}

/// The pixels whose centres a triangle covers. Its corners run from the top down.
fn spans([top, middle, bottom]: [Pos2; 3], clip: Rect) -> impl Iterator<Item = (usize, Range<usize>)> {
    let covered = |low: f32, high: f32| (low - 0.5).ceil() as usize..(high - 0.5).ceil() as usize;
    covered(top.y.max(clip.top()), bottom.y.min(clip.bottom())).filter_map(move |row| {
        let y = row as f32 + 0.5;
        let crossing = |from: Pos2, to: Pos2| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
        let long = crossing(top, bottom);
        let short = if y < middle.y { crossing(top, middle) } else { crossing(middle, bottom) };
        let columns = covered(long.min(short).max(clip.left()), long.max(short).min(clip.right()));
        (!columns.is_empty()).then_some((row, columns))
    })
}

impl Slope {
    fn new(corners: &[Vertex; 3], value: impl Fn(&Vertex) -> f32) -> Self {
        let [a, b, c] = corners;
        let (to_b, to_c) = (b.pos - a.pos, c.pos - a.pos);
        let (rise_b, rise_c) = (value(b) - value(a), value(c) - value(a));
        let step = (to_c * rise_b - to_b * rise_c).rot90() / (to_b.x * to_c.y - to_b.y * to_c.x);
        Self { from: a.pos, value: value(a), step }
    }

    fn at(self, place: Pos2) -> f32 {
        self.value + self.step.dot(place - self.from)
    }
}

/// Bilinear, and clamped to the edge. Places are rounded to 64ths, so a picture at its own size is exact.
#[inline(always)]
fn sample(texture: &ColorImage, x: i64, y: i64) -> Color32 {
    let [width, height] = texture.size;
    let split = |place: i64, side: usize| {
        let sixty_fourths = ((place + 512) >> 10).min((side as i64 - 1) << 6).max(0) as usize;
        (sixty_fourths >> 6, (sixty_fourths as u32 & 63) << 2)
    };
    let ((column, right), (row, below)) = (split(x, width), split(y, height));
    let index = row * width + column;
    if right | below == 0 {
        return texture.pixels[index];
    }
    let word = |index: usize| u32::from_le_bytes(texture.pixels[index].to_array());
    let pair = |index: usize| mix(word(index), word(index + usize::from(right != 0)), right);
    let [r, g, b, a] = mix(pair(index), pair(index + usize::from(below != 0) * width), below).to_le_bytes();
    Color32::from_rgba_premultiplied(r, g, b, a)
}

/// `share` is out of 256.
#[inline(always)]
fn mix(from: u32, to: u32, share: u32) -> u32 {
    let lanes =
        |from: u32, to: u32| (from & EVEN_BYTES) * (256 - share) + (to & EVEN_BYTES) * share + 0x0080_0080;
    lanes(from, to) >> 8 & EVEN_BYTES | lanes(from >> 8, to >> 8) & !EVEN_BYTES
}

#[inline(always)]
fn over(colour: Color32, pixel: u32) -> u32 {
    let [_, red, green, blue] = pixel.to_be_bytes();
    let blended = if colour.is_opaque() { colour } else { Color32::from_rgb(red, green, blue).blend(colour) };
    u32::from_be_bytes([0, blended.r(), blended.g(), blended.b()])
}

#[cfg(test)]
mod tests {
    use egui::{Mesh, pos2};

    use super::*;

    /// The red of each pixel, with a texture stretched over them all.
    fn reds(size: [usize; 2], texture: &ColorImage, tint: Color32) -> Vec<u32> {
        let (mut mesh, mut pixels) = (Mesh::default(), vec![200 << 16; size[0] * size[1]]);
        let area = Rect::from_min_max(Pos2::ZERO, pos2(size[0] as f32, size[1] as f32));
        mesh.add_rect_with_uv(area, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), tint);
        for triangle in mesh.triangles() {
            fill(&mut pixels, size[0], area, triangle.map(|index| mesh.vertices[index as usize]), texture);
        }
        pixels.into_iter().map(|pixel| pixel >> 16).collect()
    }

    #[test]
    fn a_picture_is_copied_exactly_stretched_smoothly_and_blended_once() {
        let levels: Vec<u8> = (0..1279 * 7).map(|index| (index * 37) as u8).collect();
        let copied = reds([1279, 7], &ColorImage::from_gray([1279, 7], &levels), Color32::WHITE);
        assert!(copied.into_iter().eq(levels.into_iter().map(u32::from)));

        let ramp = ColorImage::from_gray([2, 2], &[0, 160, 80, 240]);
        let rows = [[0, 40, 120, 160], [20, 60, 140, 180], [60, 100, 180, 220], [80, 120, 200, 240]];
        assert_eq!(reds([4, 4], &ramp, Color32::WHITE), rows.as_flattened());
        assert_eq!(reds([4, 4], &ramp, Color32::from_black_alpha(51)), [160; 16]);
    }
}
