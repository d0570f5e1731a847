//! The genomes that are built into Lifeform.
//!
//! ```
//! let lobster = lifeform_genomes::find("Lobster").expect("the Lobster is built in");
//! assert!(lobster.text.contains("ribcage"));
//! ```

/// A script that is built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BuiltIn {
    /// The name that stands for it wherever a command takes a file.
    pub name: &'static str,
    /// The script.
    pub text: &'static str,
}

macro_rules! built_in {
    ($($name:literal),* $(,)?) => {
        &[$(BuiltIn { name: $name, text: include_str!(concat!("../forms/", $name, ".form")) }),*]
    };
}

/// Every built-in genome, the Lobster first.
pub const ALL: &[BuiltIn] = built_in!["lobster", "horn", "backbone", "branch", "ribcage"];

/// The built-in genome of this name, in any letter case.
pub fn find(name: &str) -> Option<&'static BuiltIn> {
    ALL.iter().find(|genome| genome.name.eq_ignore_ascii_case(name))
}
