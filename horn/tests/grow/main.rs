//! Growing, from script to ribs.

mod again;
mod colours;
mod forms;
mod limits;
mod mangled;
mod materials;
mod names;
mod recursion;
mod transforms;
mod webs;
mod worked;

use glam::Vec3;
use lifeform_formbuild::{Diagnostics, Genome, parse};
use lifeform_horn::{Form, GrowOptions, Rib, count_ribs, grow};

const LOBSTER: &str = include_str!("../../../genomes/forms/lobster.form");
const ARM: &str = "arm := horn ribs (2) sphere (1) stack (4);";

fn genome(text: &str) -> Genome {
    parse("test.form", text).unwrap_or_else(|errors| panic!("{errors}"))
}

fn form(text: &str) -> Form {
    let genome = genome(text);
    let form = grow(&genome, &GrowOptions::default()).unwrap_or_else(|errors| panic!("{errors}"));
    assert_eq!(form.ribs().len() as u64, count_ribs(&genome));
    form
}

fn ribs(text: &str) -> Vec<Rib> {
    form(text).ribs().to_vec()
}

fn refusal(text: &str) -> Diagnostics {
    grow(&genome(text), &GrowOptions::default()).expect_err("the genome should be refused")
}

/// Expected values are given to four places.
#[track_caller]
fn assert_near(actual: Vec3, expected: [f32; 3]) {
    assert!(actual.abs_diff_eq(expected.into(), 6e-5), "{actual} is not {expected:?}");
}

#[track_caller]
fn assert_places(text: &str, expected: &[[f32; 3]]) {
    let ribs = ribs(text);
    assert_eq!(ribs.len(), expected.len(), "{text}");
    for (rib, &place) in ribs.iter().zip(expected) {
        assert_near(rib.matrix.translation, place);
    }
}

#[track_caller]
fn assert_heights(clauses: &str, heights: &[f32]) {
    let places: Vec<_> = heights.iter().map(|&y| [0.0, y, 0.0]).collect();
    assert_places(&format!("a := horn sphere (1) {clauses};"), &places);
}
