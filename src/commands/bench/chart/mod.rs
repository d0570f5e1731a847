//! The charts of `--all` and `--sweep`, as SVG.

mod all;
mod canvas;
mod sweep;

pub(super) use all::all;
pub(super) use sweep::sweep;

use super::ARTICLE_LOOP_CYCLES;

const ARTICLE: f64 = ARTICLE_LOOP_CYCLES as f64;

fn article_label() -> String {
    format!("Green's article: {ARTICLE_LOOP_CYCLES}, its loop alone (quoted)")
}

const MODELLED: &str = "Cycles are modelled VU clocks for the whole frame, with every stall and the clear. \
                        They were not measured on a console.";
