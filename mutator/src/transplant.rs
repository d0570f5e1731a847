//! Copies a part, with all that it uses, from one script for another.

use crate::edits::Edits;
use crate::fresh::Names;
use crate::outline::Outline;

pub(crate) struct Transplant {
    /// What the part is called in its new home.
    pub(crate) name: String,
    /// The text of each definition, with its semicolon.
    pub(crate) definitions: Vec<String>,
}

impl Transplant {
    /// Definitions whose names are taken get new ones.
    pub(crate) fn new(donor: Outline, part: usize, names: &mut Names) -> Self {
        let (needs, definitions) = (donor.needs([part]), donor.genome.definitions());
        let mut renamed = vec![String::new(); definitions.len()];
        for &needed in &needs {
            renamed[needed] = names.claim(donor.name(needed));
        }
        let mut edits = Edits::new(donor.genome);
        for &needed in &needs {
            for (span, named) in donor.mentions(donor.body(needed)) {
                edits.replace(span, &renamed[named]);
            }
            edits.replace(definitions[needed].name.span, &renamed[needed]);
        }
        let text =
            |&needed: &usize| format!("{};", edits.within(definitions[needed].span).trim_end_matches(';'));
        Self { definitions: needs.iter().map(text).collect(), name: renamed.swap_remove(part) }
    }
}
