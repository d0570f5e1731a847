//! The scripts that are built in.

use crate::Script;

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
    ($folder:literal: $($name:literal),* $(,)?) => {
        &[$(BuiltIn { name: $name, text: include_str!(concat!("../", $folder, "/", $name, ".form")) }),*]
    };
}

/// The gallery, the Lobster first.
pub const ALL: &[BuiltIn] = built_in!["forms":
    "lobster", "ammonite", "murex", "urchin", "radiolarian", "coral", "basketstar", "sealily", "fern",
    "romanesco", "jellyfish", "octopus", "seahorse", "fishbones", "centipede", "mutation", "horn",
    "backbone", "branch", "ribcage",
];

/// What any script may `include` by name.
pub(crate) const LIBRARIES: &[BuiltIn] = built_in!["libraries": "colours", "parts"];

/// The gallery's genome of this name, in any letter case.
pub fn find(name: &str) -> Option<&'static BuiltIn> {
    ALL.iter().find(|genome| genome.name.eq_ignore_ascii_case(name))
}

impl BuiltIn {
    /// One line on what it is: its first comment.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['#', ' '])
    }

    /// The script, ready to parse.
    pub fn script(&self) -> Script {
        Script::new(self.name, self.text)
    }
}
