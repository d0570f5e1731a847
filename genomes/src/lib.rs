//! Where genomes come from: the built-in gallery, script files, and pictures that carry one.
//!
//! A [`Script`] is a text with the place that it came from. That place decides which files it may
//! include, and which meshes it may read, when it is parsed.
//!
//! ```
//! let lobster = lifeform_genomes::find("Lobster").expect("the Lobster is built in");
//! assert!(lobster.script().parse()?.text().contains("ribcage"));
//! # Ok::<(), lifeform_formbuild::Diagnostics>(())
//! ```

#![forbid(unsafe_code)]

mod confine;
mod gallery;
mod include;
mod script;

pub use gallery::{ALL, BuiltIn, find};
pub use script::{OpenError, Script};
