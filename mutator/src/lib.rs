//! Breeds genomes: mutation, marriage, in-betweens, invention and steering.
//!
//! A child is its parent's script with only the changed parts rewritten, so comments, names and
//! layout survive. Each candidate is grown and judged from its ribs, and those that are too like
//! their family, or are blobs, specks or threads, are passed over. The same seed gives the same
//! children on any machine. Every genome that comes back stands alone, with no `include`.
//!
//! ```
//! use lifeform_mutator::{Mark, Marriage, MutateOptions, litter, marry};
//!
//! let text = "tusk := horn ribs (40) sphere (1) stack (12) bend (60) grow (0.3); # Curved.
//!             all := branch (tusk, 9 [fixed], 140, 137.5);";
//! let parent = lifeform_formbuild::parse("tusks", text)?;
//!
//! let mut options = MutateOptions::default();
//! let children = litter(&parent, 8, 1, &options)?;
//! assert!(children.iter().all(|child| child.text().contains("# Curved.")));
//! assert!(children.iter().all(|child| child.text().contains("9 [fixed]")));
//!
//! options.steering.mark(&parent, &children[2], Mark::Good);
//! let grandchildren = litter(&children[2], 8, 2, &options)?;
//! marry(&grandchildren[0], &children[5], Marriage::Splice, 3)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod between;
mod blend;
mod chance;
mod colour;
mod edits;
mod error;
mod fresh;
mod genes;
mod invent;
mod judge;
mod litter;
mod look;
mod marriage;
mod matching;
mod materials;
mod outline;
mod specimen;
mod steering;
mod structure;
mod transplant;

pub use between::{between, glides};
pub use error::BreedError;
pub use invent::invent;
pub use litter::{MutateOptions, litter};
pub use marriage::{Marriage, UnknownMarriage, marry};
pub use steering::{Mark, Steering};
