//! A bar for each program on each dataflow, beside each unit's busy share.

use super::MODELLED;
use super::canvas::{AXIS, BLUE, BOLD, CENTRED, Canvas, MARGIN, NOTE, RIGHT, Scale, WIDTH};
use crate::commands::bench::cell;
use crate::commands::bench::measure::{Figures, Subject};
use crate::commands::bench::modelled::{BusyShares, Modelled};

const TOP: f64 = 112.0;
const ROW: f64 = 25.0;
const BAR: f64 = 17.0;
const GROUP_GAP: f64 = 14.0;
const BARS_LEFT: f64 = 180.0;
const SHARE_WIDTH: f64 = 50.0;
const SHARES_LEFT: f64 = WIDTH - MARGIN - SHARE_WIDTH * BusyShares::UNITS.len() as f64;
const PROGRAM_COLOURS: [&str; 3] = ["#7d8899", BLUE, "#1f9470"];

pub(in crate::commands::bench) fn all(subject: &Subject, all: &[Figures]) -> String {
    let mut canvas = Canvas::new("Each program on each dataflow", &subject.name, &subject.summary());
    let rows: Vec<&Modelled> = all.iter().map(|figures| &figures.vu.modelled).collect();
    let programs: Vec<_> = rows.chunk_by(|first, second| first.program == second.program).collect();
    let bottom = TOP + ROW * rows.len() as f64 + GROUP_GAP * programs.len() as f64;
    let scale =
        Scale::new(rows.iter().filter_map(|row| row.cycles_per_vertex), BARS_LEFT..SHARES_LEFT - 36.0);
    scale.draw_across(&mut canvas, TOP, bottom);

    canvas.text([MARGIN, TOP - 9.0], &[NOTE], "Program");
    canvas.text([BARS_LEFT - 10.0, TOP - 9.0], &[NOTE, RIGHT], "Dataflow");
    for (column, unit) in (0..).zip(BusyShares::UNITS) {
        canvas.text([share_left(column) + SHARE_WIDTH / 2.0, TOP - 9.0], &[NOTE, CENTRED], unit);
    }
    canvas.text([SHARES_LEFT.midpoint(WIDTH - MARGIN), bottom + 34.0], &[CENTRED], "Busy share (modelled)");

    let mut top = TOP + GROUP_GAP / 2.0;
    for (rows, colour) in programs.into_iter().zip(PROGRAM_COLOURS.into_iter().cycle()) {
        canvas.text([MARGIN, baseline(top)], &[BOLD, r#"font-size="14""#], &rows[0].program);
        for row in rows {
            draw_row(&mut canvas, &scale, top, row, colour);
            top += ROW;
        }
        top += GROUP_GAP;
    }
    canvas.line(&[[BARS_LEFT, TOP], [BARS_LEFT, bottom]], AXIS);

    let wgpu = all.first().and_then(|figures| figures.gpu.as_ref()).map(|gpu| {
        let cycles = cell(gpu.cycles_per_vertex, 2);
        format!("wgpu took the time of {cycles} cycles a vertex on {}.", gpu.adapter)
    });
    canvas.finish(bottom + 66.0, &[MODELLED.into()].into_iter().chain(wgpu).collect::<Vec<_>>())
}

fn draw_row(canvas: &mut Canvas, scale: &Scale, top: f64, row: &Modelled, colour: &str) {
    let right = scale.place(row.cycles_per_vertex.unwrap_or(0.0));
    let label = cell(row.cycles_per_vertex, 2);
    canvas.text([BARS_LEFT - 10.0, baseline(top)], &[RIGHT], &row.dataflow);
    canvas.bar([BARS_LEFT, top + (ROW - BAR) / 2.0], [right - BARS_LEFT, BAR], colour, 1.0);
    // A backing keeps the article's line out of the figure.
    canvas.bar([right + 3.0, top + (ROW - BAR) / 2.0], [8.0 * label.len() as f64 + 4.0, BAR], "#fff", 1.0);
    canvas.text([right + 6.0, baseline(top)], &[BOLD], &label);

    for (column, share) in (0..).zip(row.busy.percentages()) {
        let left = share_left(column);
        canvas.bar([left + 1.0, top + 1.0], [SHARE_WIDTH - 2.0, ROW - 2.0], "#e8912d", 0.06 + 0.008 * share);
        canvas.text([left + SHARE_WIDTH / 2.0, baseline(top)], &[CENTRED], &format!("{share:.0}%"));
    }
}

fn share_left(column: u32) -> f64 {
    SHARES_LEFT + SHARE_WIDTH * f64::from(column)
}

/// Where a row's text stands.
fn baseline(top: f64) -> f64 {
    top + ROW / 2.0 + 4.0
}
