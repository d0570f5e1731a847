//! Pictures in memory: their pixels, their PNG form, and how closely two of them agree.
//!
//! ```
//! use lifeform_picture::{Agreement, Picture};
//!
//! let black = Picture::filled("4x3".parse()?, [0, 0, 0]);
//! let grey = Picture::filled(black.size(), [5, 5, 5]);
//! let agreement = Agreement::between(&black, &grey, [0, 0, 0]);
//! assert_eq!((agreement.covered(), agreement.share_within(8)), (12, 1.0));
//! # Ok::<(), lifeform_picture::SizeError>(())
//! ```

mod compare;
mod picture;
mod png_file;
mod size;

pub use compare::{Agreement, difference};
pub use picture::Picture;
pub use png_file::{PngError, genome_in_png, is_png, write_png_in_bands};
pub use size::{Size, SizeError};
