//! `bench --sweep`: how the cycles change with the detail, and with each estimate in the timing model.

use anyhow::Result;
use lifeform_horn::Detail;
use lifeform_packets::DrawOptions;
use lifeform_ps2::{BusCycles, Timing};
use serde::{Serialize, Serializer};

use super::measure::Subject;
use super::modelled::{Modelled, count_each};
use crate::output::{grouped, say};

const DETAILS: [(u32, u32); 9] =
    [(3, 3), (6, 4), (8, 4), (12, 6), (16, 8), (24, 12), (32, 16), (48, 24), (64, 32)];
/// A detail that gives more vertices than this, and more than the one asked for, would take too long.
const MOST_VERTICES: u64 = 10_000_000;

/// A field of [`Timing`], and the values that are tried for it. Its default is among them.
struct Estimate {
    name: &'static str,
    values: &'static [u8],
    set: fn(&mut Timing, u8),
}

macro_rules! estimate {
    ($field:ident, $values:expr) => {
        estimate!($field, $values, |value: u8| BusCycles(value.into()))
    };
    ($field:ident, $values:expr, $convert:expr) => {
        Estimate {
            name: stringify!($field),
            values: &$values,
            set: |timing, value| timing.$field = $convert(value),
        }
    };
}

const ESTIMATES: &[Estimate] = &[
    estimate!(dma_tag, [4, 8, 32]),
    estimate!(dma_slice, [2, 4, 16]),
    estimate!(vif_decoder_qwords, [0, 2, 8], u8::from),
    estimate!(vif_code, [1, 4]),
    estimate!(unpack_qword, [1, 2]),
    estimate!(mpg_pair, [1, 4]),
    estimate!(program_start, [0, 2, 8]),
    estimate!(memory_contention, [0, 1], u8::from),
    estimate!(gif_tag, [1, 2, 8]),
    estimate!(gif_packed_qword, [1, 2]),
    estimate!(gif_path_change, [0, 8]),
    estimate!(gouraud_setup, [2, 3, 4]),
    estimate!(textured_setup, [4, 8]),
    estimate!(line_setup, [2, 4]),
    estimate!(sprite_setup, [2, 4]),
    estimate!(fogged_block, [2, 4]),
    estimate!(page_break, [0, 4, 16]),
    estimate!(gs_queue_primitives, [0, 1, 4], u8::from),
];

pub(super) struct Sweep {
    /// The frame with nothing varied.
    pub(super) baseline: Modelled,
    pub(super) details: Vec<Point>,
    pub(super) estimates: Vec<Point>,
}

/// Field names here are the keys of `bench --sweep --json`.
#[derive(Serialize)]
pub(super) struct Point {
    pub(super) varied: &'static str,
    pub(super) value: Value,
    pub(super) baseline: bool,
    detail: String,
    vertices: u64,
    pub(super) vu: Modelled,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Value {
    Detail(String),
    Number(u8),
}

impl std::fmt::Display for Value {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Detail(detail) => detail.fmt(formatter),
            Self::Number(number) => number.fmt(formatter),
        }
    }
}

impl Sweep {
    /// The points of each estimate in turn.
    pub(super) fn by_estimate(&self) -> impl Iterator<Item = &[Point]> {
        self.estimates.chunk_by(|first, second| first.varied == second.varied)
    }
}

impl Serialize for Sweep {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.details.iter().chain(&self.estimates))
    }
}

pub(super) fn measure(subject: &Subject) -> Result<Sweep> {
    let mut trials = Vec::new();
    for detail in details(subject)? {
        let mut options = subject.console.clone();
        options.detail = detail;
        trials.push(("detail", Value::Detail(detail.to_string()), options));
    }
    let detail_count = trials.len();
    for estimate in ESTIMATES {
        for &value in estimate.values {
            let mut options = subject.console.clone();
            (estimate.set)(&mut options.timing, value);
            trials.push((estimate.name, Value::Number(value), options));
        }
    }

    // Every series passes through the baseline, which is drawn only once.
    let mut frames = vec![subject.console.clone()];
    let mut frame_of = |options: &DrawOptions| {
        frames.iter().position(|frame| frame == options).unwrap_or_else(|| {
            frames.push(options.clone());
            frames.len() - 1
        })
    };
    let places: Vec<usize> = trials.iter().map(|(.., options)| frame_of(options)).collect();
    let counts = count_each(&subject.scene, &frames)?;

    let mut points = trials.into_iter().zip(places).map(|((varied, value, options), place)| Point {
        varied,
        value,
        baseline: place == 0,
        detail: options.detail.to_string(),
        vertices: subject.scene.form.census(options.detail).vertices,
        vu: counts[place].clone(),
    });
    let details = points.by_ref().take(detail_count).collect();
    Ok(Sweep { baseline: counts[0].clone(), details, estimates: points.collect() })
}

/// From coarse to fine, with the one that was asked for among them.
fn details(subject: &Subject) -> Result<Vec<Detail>> {
    let vertices = |detail: Detail| subject.scene.form.census(detail).vertices;
    let most = MOST_VERTICES.max(vertices(subject.console.detail));
    let mut details = vec![subject.console.detail];
    for (around, across) in DETAILS {
        let detail = Detail::new(around, across)?;
        if vertices(detail) > most {
            let count = grouped(vertices(detail));
            say(format_args!("The sweep stops short of detail {detail}, which has {count} vertices"));
            break;
        }
        details.push(detail);
    }
    details.sort_by_key(|detail| (detail.around() * detail.across(), detail.around()));
    details.dedup();
    Ok(details)
}
