//! The scanline rasteriser against a plain per-pixel one that uses edge functions.

use std::collections::HashSet;

use lifeform_ps2::gs::{Prim, Primitive, Rgbaq, Scissor, Write, XyOffset, Xyz2};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::*;

const ORIGIN: u16 = 0x8003;
const SCISSOR: Scissor = Scissor { left: 3, right: 40, top: 1, bottom: 28 };

type Vertex = (Xyz2, [u8; 4]);

/// The colour and Z of a pixel, if the triangle covers it.
fn reference(triangle: &[Vertex; 3], x: u16, y: u16) -> Option<([u8; 4], u32)> {
    let points = triangle.map(|(at, _)| (i128::from(at.x), i128::from(at.y)));
    let [x, y] = [x, y].map(|pixel| i128::from(ORIGIN + 16 * pixel));
    let edges = [0, 1, 2].map(|opposite| {
        let (from, to) = (points[(opposite + 1) % 3], points[(opposite + 2) % 3]);
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        (dx * (y - from.1) - dy * (x - from.0), -dy, dx)
    });
    let area: i128 = edges.iter().map(|edge| edge.0).sum();
    let sign = area.signum();
    // A sample on an edge is in if a nudge right, or failing that down, would take it inside.
    if !edges.iter().all(|&(at, right, down)| (sign * at, sign * right, sign * down) > (0, 0, 0)) {
        return None;
    }
    let blend = |values: [u32; 3]| {
        let sum: i128 = edges.iter().zip(values).map(|(edge, it)| edge.0 * i128::from(it)).sum();
        (2 * sum + area) / (2 * area)
    };
    let rgba = [0, 1, 2, 3].map(|channel| blend(triangle.map(|(_, it)| it[channel].into())) as u8);
    Some((rgba, blend(triangle.map(|(at, _)| at.z)) as u32))
}

/// From under a pixel to the whole coordinate range, and often with edges through samples.
fn random_triangle(random: &mut ChaCha8Rng) -> [Vertex; 3] {
    let mut below = |limit: u32| random.next_u32() % limit;
    let reach = [24, 64, 600, 0x1_0000][below(4) as usize];
    let grid = [1, 8, 16][below(3) as usize];
    let centre = [16 * below(40), 16 * below(30)];
    [(); 3].map(|()| {
        let [x, y] = centre.map(|centre| {
            ORIGIN.wrapping_add(((centre + below(reach)).wrapping_sub(reach / 2) / grid * grid) as u16)
        });
        let z = [below(u32::MAX), u32::MAX, below(9)][below(3) as usize];
        (Xyz2 { x, y, z }, below(u32::MAX).to_le_bytes())
    })
}

#[test]
fn coverage_colour_z_and_fill_time_match_the_reference() {
    let mut random = ChaCha8Rng::seed_from_u64(2001);
    let mut console = window();
    let mut total = 0;
    for _ in 0..1500 {
        let triangle = random_triangle(&mut random);
        draw(&mut console, &[XyOffset { x: 0, y: 0 }.into(), Scissor::of_size(44, 30).into()]);
        draw(&mut console, &sprite(BLACK, 44, 30, 0));
        let mut writes: Vec<Write> = vec![
            XyOffset { x: ORIGIN, y: ORIGIN }.into(),
            SCISSOR.into(),
            Prim::gouraud(Primitive::Triangle).into(),
        ];
        writes.extend(triangle.iter().flat_map(|&(at, rgba)| [Write::from(Rgbaq::new(rgba)), at.into()]));
        let report = draw(&mut console, &writes);

        let colours = console.read_rgba(FRAME, 0..44, 0..30);
        let drawn = colours.as_chunks().0.iter().copied().zip(console.read_depth(FRAME, ZBUF, 0..44, 0..30));
        let (mut pixels, mut blocks) = (0, HashSet::new());
        for (actual, index) in drawn.zip(0..) {
            let (x, y) = (index % 44, index / 44);
            let inside =
                (SCISSOR.left..=SCISSOR.right).contains(&x) && (SCISSOR.top..=SCISSOR.bottom).contains(&y);
            let expected = reference(&triangle, x, y).filter(|_| inside);
            assert_eq!(actual, expected.unwrap_or_default(), "({x}, {y}) of {triangle:?}");
            if expected.is_some() {
                pixels += 1;
                blocks.insert((x / 8, y / 2));
            }
        }
        assert_eq!((report.pixels, report.busy.gs.0), (pixels, 2 * blocks.len().max(2) as u64));
        total += pixels;
    }
    assert!(total > 50_000, "only {total} pixels were compared");
}
