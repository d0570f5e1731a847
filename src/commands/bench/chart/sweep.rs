//! Cycles against detail, beside the range that each estimate moves them over.

use super::canvas::{
    AXIS, BLUE, BOLD, CENTRED, Canvas, GRID, MARGIN, NOTE, QUOTED, QUOTED_LINE, RIGHT, Scale, WIDTH,
};
use super::{ARTICLE, MODELLED, article_label};
use crate::commands::bench::cell;
use crate::commands::bench::measure::Subject;
use crate::commands::bench::modelled::Modelled;
use crate::commands::bench::sweep::{Point, Sweep};

const HEADINGS: f64 = 100.0;
const TOP: f64 = 130.0;
const ROW: f64 = 22.0;
const DETAILS_LEFT: f64 = 72.0;
const DETAILS_RIGHT: f64 = 470.0;
const NAMES_LEFT: f64 = 506.0;
const RANGES_LEFT: f64 = 706.0;

pub(in crate::commands::bench) fn sweep(subject: &Subject, sweep: &Sweep) -> String {
    let Modelled { program, dataflow, .. } = &sweep.baseline;
    let title = format!("What moves the cycle count of {program} on {dataflow}");
    let mut canvas = Canvas::new(&title, &subject.name, &subject.summary());
    let mut estimates: Vec<_> = sweep.by_estimate().collect();
    estimates.sort_by(|first, second| spread(second).total_cmp(&spread(first)));
    let bottom = TOP + ROW * estimates.len() as f64;
    draw_details(&mut canvas, &sweep.details, bottom);
    draw_estimates(&mut canvas, &estimates, bottom);

    let baseline = cell(sweep.baseline.cycles_per_vertex, 2);
    let key =
        format!("A hollow dot is the baseline, {baseline}. Each other dot differs from it in one value.");
    canvas.finish(bottom + 66.0, &[key, MODELLED.into()])
}

fn draw_details(canvas: &mut Canvas, points: &[Point], bottom: f64) {
    canvas.text([MARGIN, HEADINGS], &[BOLD, r#"font-size="14""#], "Detail");
    canvas.text([MARGIN, TOP - 12.0], &[NOTE], "Cycles per vertex (modelled)");
    let scale = Scale::new(cycles(points), bottom..TOP);
    for (y, label) in scale.ticks() {
        canvas.line(&[[DETAILS_LEFT, y], [DETAILS_RIGHT, y]], if y == bottom { AXIS } else { GRID });
        canvas.text([DETAILS_LEFT - 8.0, y + 4.0], &[NOTE, RIGHT], &label);
    }
    let y = scale.place(ARTICLE);
    canvas.line(&[[DETAILS_LEFT, y], [DETAILS_RIGHT, y]], QUOTED_LINE);
    // The label keeps to the other side of the line from the curve's end.
    let is_curve_above = cycles(points).last().is_some_and(|cycles| cycles > ARTICLE);
    let offset = if is_curve_above { 16.0 } else { -7.0 };
    canvas.text([DETAILS_RIGHT, y + offset], &[QUOTED, RIGHT], &article_label());

    let pitch = (DETAILS_RIGHT - DETAILS_LEFT) / points.len() as f64;
    let across = |column: u32| DETAILS_LEFT + pitch * (f64::from(column) + 0.5);
    let place =
        |(column, point): (u32, &Point)| Some([across(column), scale.place(point.vu.cycles_per_vertex?)]);
    let curve: Vec<_> = (0..).zip(points).filter_map(place).collect();
    canvas.line(&curve, &format!(r#"stroke="{BLUE}" stroke-width="2""#));
    for (column, point) in (0..).zip(points) {
        canvas.text([across(column), bottom + 16.0], &[NOTE, CENTRED], &point.value.to_string());
        let Some([x, y]) = place((column, point)) else { continue };
        canvas.dot([x, y], BLUE, point.baseline);
        let label = cell(point.vu.cycles_per_vertex, 2);
        // In a dip the curve would cross a label above it. The page's y runs downwards.
        let neighbours = curve.iter().filter(|[other, _]| (other - x).abs() < 1.5 * pitch);
        let is_in_dip = neighbours.map(|[_, other]| y - other).sum::<f64>() > 10.0;
        let offset = if is_in_dip { 19.0 } else { -10.0 };
        canvas.text([x, y + offset], &[CENTRED, r#"font-size="11""#], &label);
    }
    let middle = DETAILS_LEFT.midpoint(DETAILS_RIGHT);
    canvas.text([middle, bottom + 34.0], &[CENTRED], "Segments round each rib, and across it");
}

fn draw_estimates(canvas: &mut Canvas, estimates: &[&[Point]], bottom: f64) {
    canvas.text([NAMES_LEFT, HEADINGS], &[BOLD, r#"font-size="14""#], "The timing model's estimates");
    let scale = Scale::new(estimates.iter().flat_map(|points| cycles(points)), RANGES_LEFT..WIDTH - MARGIN);
    scale.draw_across(canvas, TOP, bottom);
    for (row, points) in (0..).zip(estimates) {
        let middle = TOP + ROW * (f64::from(row) + 0.5);
        let values: Vec<_> = points.iter().map(|point| point.value.to_string()).collect();
        canvas.text([NAMES_LEFT, middle + 4.0], &[], points[0].varied);
        canvas.text([RANGES_LEFT - 8.0, middle + 4.0], &[NOTE, RIGHT], &values.join(", "));
        let Some([least, most]) = extremes(points) else { continue };
        let [left, right] = [least, most].map(|cycles| scale.place(cycles));
        canvas.bar([left, middle - 4.0], [right - left, 8.0], BLUE, 0.3);
        // The baseline goes on top, since the others often lie under it.
        for is_baseline in [false, true] {
            let chosen = points.iter().filter(|point| point.baseline == is_baseline);
            for cycles in chosen.filter_map(|point| point.vu.cycles_per_vertex) {
                canvas.dot([scale.place(cycles), middle], BLUE, is_baseline);
            }
        }
        let [least, most] = [least, most].map(|cycles| cell(Some(cycles), 2));
        if least != most {
            canvas.text([left - 9.0, middle + 4.0], &[RIGHT, r#"font-size="11""#], &least);
        }
        canvas.text([right + 9.0, middle + 4.0], &[r#"font-size="11""#], &most);
    }
}

fn cycles(points: &[Point]) -> impl Iterator<Item = f64> {
    points.iter().filter_map(|point| point.vu.cycles_per_vertex)
}

fn extremes(points: &[Point]) -> Option<[f64; 2]> {
    Some([cycles(points).reduce(f64::min)?, cycles(points).reduce(f64::max)?])
}

fn spread(points: &[Point]) -> f64 {
    extremes(points).map_or(0.0, |[least, most]| most - least)
}
