//! The Form Build language: scripts to genomes, with comments and spans kept.
//!
//! [`parse`] works in two steps. The grammar knows only definitions, words and bracketed
//! arguments, and gives the [`syntax`] tree. The checker then takes the meaning of each word from
//! the table in [`words`], and resolves the names. Both carry on past a mistake, so one run
//! reports several [`Diagnostics`].
//!
//! Every number in a [`Genome`] is a [`Gene`], which can be rewritten in place. [`format()`] and
//! [`highlight`] serve editors.
//!
//! ```
//! use lifeform_formbuild::parse;
//!
//! let genome = parse("tusk.form", "tusk := horn ribs (9) sphere (1) stack (6); # Straight.")?;
//! assert_eq!(genome.definitions()[0].name.key, "tusk");
//! assert_eq!(&genome.text()[genome.comments()[0].range()], "# Straight.");
//!
//! let errors = parse("tusk.form", "tusk := horn ribs (9) spere (1);").unwrap_err();
//! assert_eq!(errors.first().column(), 23);
//! assert_eq!(errors.first().hint(), "did you mean `sphere`?");
//! # Ok::<(), lifeform_formbuild::Diagnostics>(())
//! ```

// The form graph is shared with `lifeform-horn`, and changes whenever the language gains a word.
#[doc(hidden)]
pub mod graph;
pub mod syntax;
pub mod words;

mod check;
mod diagnostic;
mod excerpt;
mod gene;
mod genome;
mod include;
mod limits;
mod meshes;
mod report;
mod rewrite;
mod source;

pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use gene::{Gene, GeneKind};
pub use genome::{Genome, parse, parse_with, parse_with_meshes};
pub use include::Included;
pub use meshes::{MeshNames, split_embedded};
pub use source::Span;
pub use syntax::format::format;
pub use syntax::highlight::{Token, TokenKind, highlight};
