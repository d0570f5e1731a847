//! The timeline's lanes, and the mouse on them.

use std::ops::Range;

use egui::{Align2, Color32, FontId, Rect, Response, Sense, Ui, pos2, vec2};
use lifeform_ps2::Unit;
use lifeform_vu::Cycles;
use lifeform_workbench::{Span, Timeline};
use thousands::Separable;

use super::state::Command;

const LANE_HEIGHT: f32 = 16.0;
const NAME_WIDTH: f32 = 96.0;
const ZOOM_PER_SCROLLED_POINT: f64 = 0.008;
/// A column that holds many spans is coloured from this many moments in it.
const SAMPLES: u32 = 16;

pub(super) fn show(
    ui: &mut Ui,
    timeline: &Timeline,
    view: &Range<f64>,
    mark: Option<Cycles>,
    commands: &mut Vec<Command>,
) {
    let size = vec2(ui.available_width(), LANE_HEIGHT * (Unit::ALL.len() + 1) as f32);
    let (area, response) = ui.allocate_exact_size(size, Sense::drag());
    let plot = area.with_min_x(area.left() + NAME_WIDTH).with_max_y(area.bottom() - LANE_HEIGHT);
    let cycles_per_point = (view.end - view.start) / f64::from(plot.width().max(1.0));
    let cycle_at = |x: f32| view.start + f64::from(x - plot.left()) * cycles_per_point;
    let painter = ui.painter_at(area);
    let write = |at, anchor, text: String| {
        painter.text(at, anchor, text, FontId::monospace(11.0), ui.visuals().text_color());
    };

    let mut hovered = None;
    for (lane, &unit) in Unit::ALL.iter().enumerate() {
        let top = plot.top() + LANE_HEIGHT * lane as f32;
        let (rows, spans) = (top..=top + LANE_HEIGHT - 2.0, timeline.spans(unit));
        let name = format!("{:<5}{:>5.1}%", unit.to_string(), 100.0 * timeline.busy_share(unit));
        write(pos2(area.left(), top), Align2::LEFT_TOP, name);
        let mut mesh = egui::Mesh::default();
        for x in (0..plot.width() as u32).map(|column| plot.left() + column as f32) {
            let colour = blend(spans, cycle_at(x), cycles_per_point, ui.visuals().extreme_bg_color);
            mesh.add_colored_rect(Rect::from_x_y_ranges(x..=x + 1.0, rows.clone()), colour);
        }
        painter.add(mesh);
        if let Some(pointer) = response.hover_pos().filter(|at| plot.contains(*at) && rows.contains(&at.y)) {
            hovered = span_at(spans, cycle_at(pointer.x)).map(|span| (unit, span));
        }
    }
    if let Some(mark) = mark.map(|mark| mark.0 as f64).filter(|mark| view.contains(mark)) {
        let x = plot.left() + ((mark - view.start) / cycles_per_point) as f32;
        painter.vline(x, plot.y_range(), (1.5, Color32::WHITE));
    }
    let cycle = |cycle: f64| (cycle as u64).separate_with_commas();
    write(plot.left_bottom(), Align2::LEFT_TOP, format!("cycle {}", cycle(view.start)));
    write(
        plot.center_bottom(),
        Align2::CENTER_TOP,
        "scroll to zoom, drag to move, point for the cause".into(),
    );
    write(plot.right_bottom(), Align2::RIGHT_TOP, cycle(view.end));

    read_mouse(ui, &response, plot, commands);
    if let Some((unit, span)) = hovered {
        let (start, length) = (cycle(span.start.0 as f64), span.end - span.start);
        response.on_hover_text_at_pointer(format!("{unit}: {}\n{length} cycles from {start}", span.state));
    }
}

fn span_at(spans: &[Span], cycle: f64) -> Option<&Span> {
    let cycle = Cycles(cycle as u64);
    spans.get(spans.partition_point(|span| span.end <= cycle)).filter(|span| span.start <= cycle)
}

fn blend(spans: &[Span], start: f64, cycles: f64, idle: Color32) -> Color32 {
    let mut sums = [0; 3];
    for sample in 0..SAMPLES {
        let span = span_at(spans, start + cycles * f64::from(sample) / f64::from(SAMPLES));
        let colour = span.map_or([idle.r(), idle.g(), idle.b()], Span::colour);
        sums = std::array::from_fn(|channel| sums[channel] + u32::from(colour[channel]));
    }
    let [red, green, blue] = sums.map(|sum| (sum / SAMPLES) as u8);
    Color32::from_rgb(red, green, blue)
}

fn read_mouse(ui: &Ui, response: &Response, plot: Rect, commands: &mut Vec<Command>) {
    let share = |points: f32| f64::from(points / plot.width().max(1.0));
    if response.drag_delta().x != 0.0 {
        commands.push(Command::Pan(-share(response.drag_delta().x)));
    }
    let (scrolled, pinched) = ui.input(|input| (input.smooth_scroll_delta().y, input.zoom_delta()));
    if let Some(pointer) = response.hover_pos().filter(|_| scrolled != 0.0 || pinched != 1.0) {
        let factor = (f64::from(scrolled) * ZOOM_PER_SCROLLED_POINT).exp() * f64::from(pinched);
        commands.push(Command::Zoom { factor, about: share(pointer.x - plot.left()).clamp(0.0, 1.0) });
    }
}
