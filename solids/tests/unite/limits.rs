//! Options out of range, progress and cancelling.

use std::ops::ControlFlow;

use lifeform_solids::{Pieces, SolidError, SolidOptions, unite};

use crate::{assert_near, attempt, form, solid};

#[test]
fn an_option_out_of_range_is_named() {
    let refusal =
        |change: fn(&mut SolidOptions)| attempt(&form("sphere (1)"), change).unwrap_err().to_string();
    assert_eq!(refusal(|options| options.size_mm = f64::NAN), "--size must be from 1 to 10000, not NaN");
    assert_eq!(
        refusal(|options| options.resolution = 99_999),
        "--resolution must be from 16 to 2048, not 99999"
    );
    assert_eq!(refusal(|options| options.blend_mm = -1.0), "--blend must be from 0 to 10, not -1");
    assert_eq!(refusal(|options| options.least_wall_mm = 26.0), "--wall must be from 0 to 25, not 26");
    assert_eq!(refusal(|options| options.colours = Some(0)), "--colours must be from 1 to 256, not 0");
}

#[test]
fn too_much_surface_is_refused_early_with_a_resolution_that_fits() {
    let mut options = SolidOptions::default();
    options.resolution = 2048;
    for text in ["cube (1, 1, 1)", "horn ribs (5000) sphere (1) stack (0.1)"] {
        let mut reached = 0.0;
        let result = unite(&form(text), &options, |done| {
            reached = done;
            ControlFlow::Continue(())
        });
        assert!(
            matches!(result, Err(SolidError::TooFine { resolution: 2048, fitting: 256..1200 })),
            "{result:?}"
        );
        assert!(reached < 0.05, "{reached}");
    }
}

#[test]
fn the_scripts_own_scale_does_not_matter() {
    for text in
        ["cube (0.000001, 0.000001, 0.000002)", "cube (1000000, 1000000, 2000000) offset (900000000, 0, 0)"]
    {
        assert_near(
            solid(text, |options| options.resolution = 32).report().volume_mm3,
            250_000.0,
            0.01,
            text,
        );
    }
}

#[test]
fn progress_rises_to_one_and_any_report_can_stop_the_work() {
    let beads = form("horn ribs (3) sphere (1) stack (9)");
    for pieces in [Pieces::Keep, Pieces::Join, Pieces::Drop] {
        let mut options = SolidOptions::default();
        (options.resolution, options.pieces) = (24, pieces);
        let mut shares = Vec::new();
        let record = |done| {
            shares.push(done);
            ControlFlow::Continue(())
        };
        unite(&beads, &options, record).unwrap();
        assert!(shares.is_sorted() && shares.len() > 8 && shares.last() == Some(&1.0), "{shares:?}");
        for last in 1..=shares.len() {
            let mut calls = 0;
            let result = unite(&beads, &options, |_| {
                calls += 1;
                if calls == last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            assert_eq!((result, calls), (Err(SolidError::Cancelled), last));
        }
    }
}

#[test]
fn pieces_are_read_as_they_are_written() {
    for (word, pieces) in [("keep", Pieces::Keep), ("join", Pieces::Join), ("drop", Pieces::Drop)] {
        assert_eq!((word.parse(), pieces.to_string()), (Ok(pieces), word.to_owned()));
    }
    assert!("glue".parse::<Pieces>().is_err());
}
