//! How a form looks, judged from a small picture of its ribs drawn as flat ellipses.

use glam::{DVec3, Mat3, Vec2, Vec3};
use lifeform_horn::{Camera, Form, Primitive};

use crate::colour::to_oklab;

/// The picture's side in pixels. A row of its silhouette is one `u64`.
const SIDE: usize = u64::BITS as usize;
/// Shapes and colours are compared in square cells of this many pixels a side.
const CELL: usize = 4;
const CELLS: usize = SIDE / CELL;
/// No more ribs than this are drawn, so a heavy form costs no more than a light one.
const MOST_RIBS: usize = 6000;
/// The square of the least half-width that a rib is drawn with, in pixels.
const LEAST_SPREAD: f32 = 0.2;
/// A rib whose half-width is below this many pixels is a hair in a thumbnail.
const HAIR: f32 = 0.11;

#[derive(Clone)]
pub(crate) struct Look {
    cells: Vec<Cell>,
    /// The share of the picture that is covered.
    cover: f64,
    /// The outline's length, as a multiple of that of a square with the same area.
    outline: f64,
    /// The share of the silhouette that lies outside its largest piece.
    scattered: f64,
    /// The share of the silhouette that shows ribs too thin to see.
    faint: f64,
    /// The share of the silhouette that the one largest rib takes.
    largest: f64,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    cover: f32,
    /// The cover here and round about, so that a thin limb that has barely moved counts as the same.
    haze: f32,
    /// In Oklab.
    colour: Vec3,
}

/// How far apart two looks are. Each part is 0 for the same look, and about 1 at most.
#[derive(Clone, Copy)]
pub(crate) struct Difference {
    pub(crate) shape: f64,
    pub(crate) colour: f64,
}

/// One rib as the eye sees it.
struct Splat {
    centre: Vec3,
    /// The ellipse's covariance: xx, xy and yy.
    spread: Vec3,
    colour: Vec3,
}

impl Look {
    /// `None` if nothing would be seen.
    pub(crate) fn new(form: &Form, camera: &Camera) -> Option<Self> {
        let splats = fitted(splats(form, camera))?;
        let front = paint(&splats);
        let mut rows = [0_u64; SIDE];
        let mut cells = vec![Cell::default(); CELLS * CELLS];
        let mut shown = vec![0_u32; splats.len()];
        for (pixel, splat) in front.iter().enumerate() {
            let (x, y, Some(splat)) = (pixel % SIDE, pixel / SIDE, *splat) else { continue };
            rows[y] |= column(x);
            shown[usize::from(splat)] += 1;
            let cell = &mut cells[y / CELL * CELLS + x / CELL];
            cell.cover += 1.0;
            cell.colour += splats[usize::from(splat)].colour;
        }
        for cell in cells.iter_mut().filter(|cell| cell.cover > 0.0) {
            cell.colour = to_oklab(DVec3::from(cell.colour / cell.cover)).as_vec3();
        }
        let area = f64::from(area(&rows));
        let hairs = splats.iter().zip(&shown).filter(|(splat, shown)| **shown > 0 && splat.is_hair());
        blur(&mut cells);
        (area > 0.0).then(|| Self {
            cells,
            cover: area / (SIDE * SIDE) as f64,
            outline: f64::from(outline(&rows)) / (4.0 * area.sqrt()),
            scattered: 1.0 - f64::from(largest_piece(rows)) / area,
            faint: f64::from(hairs.map(|(_, shown)| shown).sum::<u32>()) / area,
            largest: f64::from(shown.iter().copied().max().unwrap_or(0)) / area,
        })
    }

    /// 0 for a form worth looking at, and about 1 for each of its faults that is glaring.
    pub(crate) fn flaws(&self) -> f64 {
        let thread = ramp(self.cover, 0.12, 0.04);
        let blob = ramp(self.outline, 1.6, 1.1) * ramp(self.cover, 0.2, 0.45);
        let thicket = ramp(self.cover, 0.5, 0.7);
        let lump = ramp(self.largest, 0.2, 0.6);
        let dust = ramp(self.scattered, 0.04, 0.3);
        let specks = ramp(self.faint, 0.25, 0.7);
        thread + blob + thicket + lump + dust + specks
    }

    pub(crate) fn difference(&self, other: &Self) -> Difference {
        let (mut apart, mut either, mut both, mut recoloured) = (0.0, 0.0, 0.0, 0.0);
        for (a, b) in self.cells.iter().zip(&other.cells) {
            let shared = a.cover.min(b.cover);
            apart += (a.haze - b.haze).abs();
            either += a.haze.max(b.haze);
            both += shared;
            recoloured += shared * a.colour.distance(b.colour);
        }
        Difference { shape: f64::from(apart / either), colour: f64::from(recoloured / both.max(1.0)) }
    }
}

/// 0 up to `fine`, and 1 at `bad`. It goes on rising, so that worse always counts as worse.
pub(crate) fn ramp(value: f64, fine: f64, bad: f64) -> f64 {
    ((value - fine) / (bad - fine)).max(0.0)
}

impl Splat {
    fn half_size(&self) -> Vec2 {
        Vec2::new(self.spread.x.sqrt(), self.spread.z.sqrt())
    }

    fn is_hair(&self) -> bool {
        let Vec3 { x, y, z } = self.spread;
        x * z - y * y < HAIR * HAIR * (x + z)
    }
}

/// The half-sizes of an ellipsoid that stands in for a primitive.
pub(crate) fn half_sizes(primitive: &Primitive) -> Vec3 {
    let upright = |across: f32, up: f32| Vec3::new(across, up, across);
    match *primitive {
        Primitive::Torus { ring, tube } => upright(ring + tube, tube),
        Primitive::Cube { width, height, depth } => Vec3::new(width, height, depth) * 0.6,
        Primitive::Cylinder { radius, height } => upright(radius, height * 0.55),
        Primitive::Cone { radius, height } => upright(radius * 0.7, height * 0.5),
        Primitive::Capsule { radius, height } => upright(radius, radius + height * 0.5),
        // A flat mesh is given a little depth, so that it still covers something.
        Primitive::Mesh { ref file, radius } => file.half_sizes().max(Vec3::splat(0.05)) * radius,
        _ => Vec3::splat(primitive.reach() as f32),
    }
}

fn splats(form: &Form, camera: &Camera) -> Vec<Splat> {
    let eye = Mat3::from_rotation_x(camera.pitch.to_radians() as f32)
        * Mat3::from_rotation_y(-camera.yaw.to_radians() as f32);
    let sizes: Vec<_> = form.primitives().iter().map(|p| Mat3::from_diagonal(half_sizes(p))).collect();
    // An odd stride does not fall into step with informs that take turns in pairs.
    let stride = form.ribs().len() / MOST_RIBS / 2 * 2 + 1;
    let seen = form.ribs().iter().step_by(stride).map(|rib| {
        let axes = (eye * rib.matrix.matrix3 * sizes[rib.primitive as usize]).transpose();
        let (across, up) = (axes.x_axis, axes.y_axis);
        Splat {
            centre: eye * rib.matrix.translation,
            spread: Vec3::new(across.dot(across), across.dot(up), up.dot(up)),
            colour: rib.colour.into(),
        }
    });
    seen.filter(|splat| splat.spread.x + splat.spread.z > 0.0).collect()
}

/// Moves and scales the splats to fill the picture, as the camera's framing does.
fn fitted(mut splats: Vec<Splat>) -> Option<Vec<Splat>> {
    let (low, high) = splats.iter().fold((Vec2::MAX, Vec2::MIN), |(low, high), splat| {
        let (centre, half) = (splat.centre.truncate(), splat.half_size());
        (low.min(centre - half), high.max(centre + half))
    });
    let scale = SIDE as f32 / (high - low).max_element();
    let middle = ((low + high) / 2.0).extend(0.0);
    for splat in &mut splats {
        splat.centre = (splat.centre - middle) * scale + SIDE as f32 / 2.0;
        splat.spread *= scale * scale;
    }
    (scale > 0.0 && (scale * scale).is_normal()).then_some(splats)
}

/// The index of the nearest splat at each pixel.
fn paint(splats: &[Splat]) -> Vec<Option<u16>> {
    let mut front = vec![None; SIDE * SIDE];
    let mut depths = vec![f32::MIN; SIDE * SIDE];
    let pixels =
        |centre: f32, half: f32| (centre - half + 0.5) as usize..((centre + half + 0.5) as usize).min(SIDE);
    for (index, splat) in (0..).zip(splats) {
        let [xx, xy, yy] = [splat.spread.x + LEAST_SPREAD, splat.spread.y, splat.spread.z + LEAST_SPREAD];
        let (slant, width) = (xy / yy, xx - xy * xy / yy);
        let depth = splat.centre.z + xx.min(yy).sqrt();
        for y in pixels(splat.centre.y, yy.sqrt()) {
            let up = y as f32 + 0.5 - splat.centre.y;
            let half = (width * (1.0 - up * up / yy)).max(0.0).sqrt();
            for pixel in pixels(splat.centre.x + slant * up, half).map(|x| y * SIDE + x) {
                if depth > depths[pixel] {
                    (depths[pixel], front[pixel]) = (depth, Some(index));
                }
            }
        }
    }
    front
}

fn blur(cells: &mut [Cell]) {
    let near = |place: usize| [place.saturating_sub(1), place, place, (place + 1).min(CELLS - 1)];
    for index in 0..cells.len() {
        let around = near(index / CELLS).into_iter().flat_map(|y| near(index % CELLS).map(|x| y * CELLS + x));
        cells[index].haze = around.map(|cell| cells[cell].cover).sum();
    }
}

fn column(x: usize) -> u64 {
    1 << x
}

/// A row with its pixels' left and right neighbours added.
fn widened(row: u64) -> u64 {
    row | row << 1 | row >> 1
}

fn area(rows: &[u64; SIDE]) -> u32 {
    rows.iter().map(|row| row.count_ones()).sum()
}

/// Each run of pixels, across or down, has two ends.
fn outline(rows: &[u64; SIDE]) -> u32 {
    let runs_across = |row: u64| (row & !(row << 1)).count_ones();
    let above = std::iter::once(&0).chain(rows);
    rows.iter().zip(above).map(|(&row, &above)| 2 * (runs_across(row) + (row & !above).count_ones())).sum()
}

/// The area of the largest set of pixels that touch.
fn largest_piece(mut rest: [u64; SIDE]) -> u32 {
    let mut largest = 0;
    while area(&rest) > largest
        && let Some(top) = rest.iter().position(|&row| row != 0)
    {
        let mut piece = [0; SIDE];
        piece[top] = column(rest[top].trailing_zeros() as usize);
        let mut before = 0;
        while std::mem::replace(&mut before, area(&piece)) != before {
            for y in (top..SIDE).chain((top..SIDE).rev()) {
                let near = piece[y.saturating_sub(1)] | piece[y] | piece[(y + 1).min(SIDE - 1)];
                piece[y] = widened(near) & rest[y];
            }
        }
        largest = largest.max(before);
        rest.iter_mut().zip(piece).for_each(|(row, piece)| *row &= !piece);
    }
    largest
}
