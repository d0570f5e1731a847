//! The shapes, type and scales that the charts are drawn with.

use std::ops::Range;

pub(super) const WIDTH: f64 = 1040.0;
pub(super) const MARGIN: f64 = 32.0;

const INK: &str = "#1c2430";
pub(super) const BLUE: &str = "#2b6cb0";

// Styles of text.
pub(super) const BOLD: &str = r#"font-weight="bold""#;
pub(super) const CENTRED: &str = r#"text-anchor="middle""#;
pub(super) const RIGHT: &str = r#"text-anchor="end""#;
pub(super) const NOTE: &str = r##"font-size="11" fill="#5b6675""##;
pub(super) const QUOTED: &str = r##"font-size="11" fill="#b8322a""##;

// Styles of line.
pub(super) const GRID: &str = r##"stroke="#e3e6eb""##;
pub(super) const AXIS: &str = r##"stroke="#8a94a3""##;
pub(super) const QUOTED_LINE: &str = r##"stroke="#b8322a" stroke-width="1.5" stroke-dasharray="5 4""##;

pub(super) struct Canvas {
    title: String,
    elements: Vec<String>,
}

impl Canvas {
    /// `name` is the user's, and is cut short if it would run off the page.
    pub(super) fn new(title: &str, name: &str, summary: &str) -> Self {
        const LONGEST_NAME: usize = 40;
        let excess = name.chars().count().saturating_sub(LONGEST_NAME);
        let name: String = (excess > 0).then_some('…').into_iter().chain(name.chars().skip(excess)).collect();
        let mut canvas = Self { title: escaped(title), elements: Vec::new() };
        canvas.text([MARGIN, 40.0], &[BOLD, r#"font-size="19""#], title);
        canvas.text([MARGIN, 62.0], &[r##"fill="#5b6675""##], &format!("{name}: {summary}"));
        canvas
    }

    pub(super) fn text(&mut self, [x, y]: [f64; 2], styles: &[&str], text: &str) {
        let (style, text) = (styles.join(" "), escaped(text));
        self.elements.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{text}</text>"#));
    }

    pub(super) fn line(&mut self, points: &[[f64; 2]], style: &str) {
        let points: Vec<_> = points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
        self.elements.push(format!(r#"<polyline points="{}" fill="none" {style}/>"#, points.join(" ")));
    }

    pub(super) fn bar(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], colour: &str, opacity: f64) {
        self.elements.push(format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="2" fill="{colour}" fill-opacity="{opacity:.2}"/>"#
        ));
    }

    pub(super) fn dot(&mut self, [x, y]: [f64; 2], colour: &str, is_hollow: bool) {
        let fill = if is_hollow { "#fff" } else { colour };
        self.elements.push(format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{fill}" stroke="{colour}" stroke-width="2"/>"#
        ));
    }

    /// Ends the page with notes, the first of them at `top`.
    pub(super) fn finish(mut self, top: f64, notes: &[String]) -> String {
        const LEADING: f64 = 16.0;
        let mut bottom = top;
        for note in notes {
            self.text([MARGIN, bottom], &[NOTE], note);
            bottom += LEADING;
        }
        let height = (bottom + 8.0).ceil();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\" font-size=\"12\" fill=\"{INK}\">\n\
             <title>{}</title>\n<rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#fff\"/>\n{}\n</svg>\n",
            self.title,
            self.elements.join("\n")
        )
    }
}

/// Places values from zero to a round number along a stretch of the page.
pub(super) struct Scale {
    step: f64,
    steps: u32,
    page: Range<f64>,
}

impl Scale {
    /// The scale reaches past the largest value and the article's, so that a label fits beyond them.
    pub(super) fn new(values: impl Iterator<Item = f64>, page: Range<f64>) -> Self {
        const MOST_STEPS: f64 = 8.0;
        let reach = 1.1 * values.fold(super::ARTICLE, f64::max);
        let round_numbers = (0..19).flat_map(|power| [1.0, 2.0, 5.0].map(|it| it * 10_f64.powi(power)));
        let step = round_numbers.into_iter().find(|step| reach / step <= MOST_STEPS).unwrap_or(reach);
        Self { step, steps: (reach / step).ceil() as u32, page }
    }

    pub(super) fn place(&self, value: f64) -> f64 {
        self.page.start + (self.page.end - self.page.start) * value / (self.step * f64::from(self.steps))
    }

    /// Each round number's place and label.
    pub(super) fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let values = (0..=self.steps).map(|count| self.step * f64::from(count));
        values.map(|value| (self.place(value), value.to_string()))
    }

    /// For a scale that runs across the page: its grid, and the article's figure.
    pub(super) fn draw_across(&self, canvas: &mut Canvas, top: f64, bottom: f64) {
        for (x, label) in self.ticks() {
            canvas.line(&[[x, top], [x, bottom]], GRID);
            canvas.text([x, bottom + 16.0], &[NOTE, CENTRED], &label);
        }
        let middle = self.page.start.midpoint(self.page.end);
        canvas.text([middle, bottom + 34.0], &[CENTRED], "Cycles per vertex (modelled)");
        let x = self.place(super::ARTICLE);
        canvas.line(&[[x, top - 4.0], [x, bottom]], QUOTED_LINE);
        let side = if x > middle { RIGHT } else { "" };
        canvas.text([x, top - 9.0], &[QUOTED, side], &super::article_label());
    }
}

/// XML has no way to write control characters, so they are replaced.
fn escaped(text: &str) -> String {
    let is_forbidden = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_forbidden, "\u{fffd}")
}
