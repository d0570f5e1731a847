//! Points and lines.

use lifeform_ps2::Report;
use lifeform_ps2::gs::{Rgbaq, Scissor, Write, Xyz2};

use crate::support::*;

/// The window's corner as text, after drawing vertices given in sixteenths of a pixel.
fn plotted(prim: u64, vertices: &[(u16, u16)]) -> (String, Report) {
    let mut console = window();
    let mut writes = vec![Scissor::of_size(6, 4).into(), write(0, prim), Rgbaq::new(RED).into()];
    writes.extend(vertices.iter().map(|&(x, y)| Write::from(Xyz2 { x, y, z: 0 })));
    let report = draw(&mut console, &writes);
    let row = |y| (0..7).map(|x| if pixel(&console, x, y) == RED { '#' } else { '.' }).collect::<String>();
    ([0, 1, 2, 3].map(row).join(" "), report)
}

#[test]
fn a_point_takes_the_nearest_pixel_in_one_cycle() {
    let (picture, report) = plotted(0, &[(7, 7), (25, 23), (80, 41), (96, 0)]);
    assert_eq!(picture, "#...... ..#.... ....... .....#.");
    assert_eq!((report.points, report.pixels, report.busy.gs.0), (4, 3, 2 * 4));
}

#[test]
fn a_line_omits_its_final_pixel() {
    let cases = [
        ([(16, 0), (64, 0)], ".###... ....... ....... ......."),
        ([(64, 0), (16, 0)], "..###.. ....... ....... ......."),
        ([(0, 48), (0, 0)], "....... #...... #...... #......"),
        ([(0, 0), (48, 48)], "#...... .#..... ..#.... ......."),
        ([(0, 32), (80, 0)], "....#.. ..##... ##..... ......."),
        ([(0, 0), (16, 48)], "#...... #...... .#..... ......."),
        ([(0, 16), (60000, 16)], "....... ######. ....... ......."),
        ([(16, 16), (18, 18)], "....... ....... ....... ......."),
    ];
    for (ends, expected) in cases {
        assert_eq!(plotted(1, &ends).0, expected, "{ends:?}");
    }
}

#[test]
fn a_closed_strip_draws_each_pixel_once() {
    let square = [(0, 0), (48, 0), (48, 48), (0, 48), (0, 0)];
    let (picture, report) = plotted(2, &square);
    assert_eq!((picture.as_str(), report.lines, report.pixels), ("####... #..#... #..#... ####...", 4, 12));
    assert_eq!(plotted(1, &square).0, "###.... ....... ....... .###...");
}

#[test]
fn colour_and_z_run_along_a_line() {
    for (prim, reds) in [(9, [0, 50, 100, 150]), (1, [200; 4])] {
        let mut console = window();
        draw(&mut console, &[write(0, prim), write(1, 0), at(0, 0, 40), write(1, 200), at(4, 0, 0)]);
        assert_eq!([0, 1, 2, 3].map(|x| pixel(&console, x, 0)[0]), reds);
        assert_eq!(console.read_depth(FRAME, ZBUF, 0..4, 0..1), [40, 30, 20, 10]);
    }
}
