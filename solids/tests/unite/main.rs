//! Solids made from scripts, judged as a slicer would judge them and against closed forms.

mod colours;
mod gallery;
mod limits;
mod meshes;
mod pieces;
mod slicer;
mod volumes;
mod walls;

use std::ops::ControlFlow;

use lifeform_genomes::Script;
use lifeform_horn::{Form, GrowOptions, grow};
use lifeform_solids::{Solid, SolidError, SolidOptions, unite};

fn grown(script: &Script) -> Form {
    grow(&script.parse().unwrap(), &GrowOptions::default()).unwrap()
}

/// `text` is what follows `form :=`.
fn form(text: &str) -> Form {
    grown(&Script::new("test", format!("form := {text};")))
}

fn attempt(form: &Form, change: impl FnOnce(&mut SolidOptions)) -> Result<Solid, SolidError> {
    let mut options = SolidOptions::default();
    change(&mut options);
    let solid = unite(form, &options, |_| ControlFlow::Continue(()))?;
    slicer::check(&solid, options.size_mm);
    Ok(solid)
}

/// Every solid that a test makes has been through the slicer's checks.
fn solid(text: &str, change: impl FnOnce(&mut SolidOptions)) -> Solid {
    attempt(&form(text), change).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64, what: &str) {
    assert!((found / expected - 1.0).abs() <= share, "{what}: {found} is not within {share} of {expected}");
}
