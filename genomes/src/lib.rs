//! Where genomes come from: the built-in gallery, script files, and pictures that carry one.
//!
//! ```
//! let lobster = lifeform_genomes::find("Lobster").expect("the Lobster is built in");
//! assert!(lobster.script().parse()?.text().contains("ribcage"));
//! # Ok::<(), lifeform_formbuild::Diagnostics>(())
//! ```

#![forbid(unsafe_code)]

mod gallery;
mod include;
mod script;

pub use gallery::{ALL, BuiltIn, find};
pub use script::{OpenError, Script};
