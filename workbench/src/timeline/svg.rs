//! The timeline as a timing diagram.

use std::ops::Range;

use lifeform_ps2::Unit;
use lifeform_vu::Cycles;
use thousands::Separable;

use super::{Span, Timeline, Totals, colour, is_work, share};

const WIDTH: f64 = 1280.0;
const LEFT: f64 = 90.0;
const PLOT_WIDTH: f64 = 1150.0;
const TOP: f64 = 66.0;
const LANE_PITCH: f64 = 70.0;
const BAR_HEIGHT: f64 = 34.0;
/// A wait's bar is thinner than work's by this much on each side.
const WAIT_INSET: f64 = 7.0;
/// A generous width for a letter of the small type.
const LETTER_WIDTH: f64 = 6.3;
/// A lane with more spans than this shows each column's shares instead.
const MOST_BARS: usize = 1500;
const COLUMNS: u64 = 575;
const INK: &str = "#1c2430";

struct Diagram {
    range: Range<Cycles>,
    elements: Vec<String>,
}

impl Timeline {
    /// A range of cycles as a picture, with a lane for each unit and its key beneath it.
    pub fn to_svg(&self, range: Range<Cycles>) -> String {
        let mut diagram = Diagram { range: self.clip(range), elements: Vec::new() };
        let [start, end, length] =
            [diagram.range.start, diagram.range.end, self.length].map(|time| time.0.separate_with_commas());
        let title = format!("VU cycles {start} to {end} of {length}, modelled");
        diagram.text(LEFT, 26.0, r#"font-size="15" font-weight="bold""#, &title);
        let bottom = TOP + LANE_PITCH * Unit::ALL.len() as f64;
        diagram.axis();
        for (unit, row) in Unit::ALL.into_iter().zip(0..) {
            let spans = self.spans_in(unit, diagram.range.clone());
            diagram.lane(unit, TOP + LANE_PITCH * f64::from(row), spans);
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{bottom}\" \
             viewBox=\"0 0 {WIDTH} {bottom}\" font-family=\"sans-serif\" font-size=\"11\" fill=\"{INK}\">\n\
             <rect width=\"{WIDTH}\" height=\"{bottom}\" fill=\"#fff\"/>\n{}\n</svg>\n",
            diagram.elements.join("\n")
        )
    }
}

impl Diagram {
    /// Marks round numbers of cycles, at most ten of them.
    fn axis(&mut self) {
        let steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
        let step = steps.into_iter().find(|step| self.length().0 / step < 10).unwrap_or(1);
        for time in (self.range.start.0.next_multiple_of(step)..=self.range.end.0).step_by(step as usize) {
            let x = self.x(Cycles(time));
            self.text(x, TOP - 12.0, r#"text-anchor="middle""#, &time.separate_with_commas());
            self.rectangle([x - 0.5, TOP - 8.0, 1.0, 6.0], [100, 110, 125], None);
        }
    }

    fn lane(&mut self, unit: Unit, top: f64, spans: impl Iterator<Item = Span> + Clone) {
        let mut totals = Totals::default();
        spans.clone().for_each(|span| totals.add(span));
        let busy = format!("busy {:.1}%", 100.0 * share(totals.busy(), self.length()));
        self.text(12.0, top + 15.0, r#"font-size="14" font-weight="bold""#, &unit.to_string());
        self.text(12.0, top + 30.0, "", &busy);
        self.rectangle([LEFT, top, PLOT_WIDTH, BAR_HEIGHT], [244, 245, 247], None);
        if spans.clone().nth(MOST_BARS).is_some() {
            self.columns(top, spans);
        } else {
            spans.for_each(|span| self.bar(top, span));
        }
        self.key(top + BAR_HEIGHT + 7.0, &totals);
    }

    fn bar(&mut self, top: f64, span: Span) {
        let (left, right) = (self.x(span.start), self.x(span.end));
        let (inset, ink) = if is_work(span.state) { (0.0, "#fff") } else { (WAIT_INSET, INK) };
        let name = span.state.to_string();
        let tip = format!("{name}: {} cycles from {}", span.length(), span.start);
        self.rectangle(
            [left, top + inset, right - left, BAR_HEIGHT - 2.0 * inset],
            span.colour(),
            Some(&tip),
        );
        if name.len() as f64 * LETTER_WIDTH + 4.0 < right - left {
            let style = format!(r#"text-anchor="middle" fill="{ink}""#);
            self.text(left.midpoint(right), top + BAR_HEIGHT / 2.0 + 4.0, &style, &name);
        }
    }

    /// Stacks each state's share of each column, with work at the bottom.
    fn columns(&mut self, top: f64, spans: impl Iterator<Item = Span>) {
        let mut spans = spans.peekable();
        for column in 0..COLUMNS {
            let [start, end] =
                [column, column + 1].map(|edge| self.range.start + Cycles(self.length().0 * edge / COLUMNS));
            let mut totals = Totals::default();
            while let Some(part) = spans.peek().and_then(|span| span.within(&(start..end))) {
                totals.add(part);
                if spans.next_if(|span| span.end <= end).is_none() {
                    break;
                }
            }
            totals.0.sort_by_key(|&(state, _)| (!is_work(state), colour(state)));
            let (left, mut y) = (self.x(start).round(), top + BAR_HEIGHT);
            for (state, total) in totals.0 {
                let height = BAR_HEIGHT * share(total, end - start);
                y -= height;
                self.rectangle([left, y, self.x(end).round() - left, height], colour(state), None);
            }
        }
    }

    /// Names as many of a lane's states as fit, the longest first.
    fn key(&mut self, top: f64, totals: &Totals) {
        let mut x = LEFT;
        for (state, total) in totals.longest_first() {
            let label = format!("{state} {:.1}%", 100.0 * share(total, self.length()));
            let width = 26.0 + label.len() as f64 * LETTER_WIDTH;
            if x + width > WIDTH {
                break;
            }
            self.rectangle([x, top, 11.0, 11.0], colour(state), None);
            self.text(x + 15.0, top + 10.0, "", &label);
            x += width;
        }
    }

    fn rectangle(&mut self, [x, y, width, height]: [f64; 4], [red, green, blue]: [u8; 3], tip: Option<&str>) {
        let end = tip.map_or("/>".into(), |tip| format!("><title>{tip}</title></rect>"));
        self.elements.push(format!(
            r##"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" fill="#{red:02x}{green:02x}{blue:02x}"{end}"##
        ));
    }

    /// All text is ours, and none of it needs escaping.
    fn text(&mut self, x: f64, y: f64, style: &str, text: &str) {
        self.elements.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{text}</text>"#));
    }

    fn length(&self) -> Cycles {
        self.range.end - self.range.start
    }

    fn x(&self, time: Cycles) -> f64 {
        LEFT + PLOT_WIDTH * share(time - self.range.start, self.length())
    }
}
