//! Copies a part, with all that it uses, from one script for another.

use crate::edits::Edits;
use crate::fresh::Names;
use crate::materials::spelt_out;
use crate::outline::{Outline, all_calls};

pub(crate) struct Transplant {
    /// What the part is called in its new home.
    pub(crate) name: String,
    /// The text of each definition, with its semicolon.
    pub(crate) definitions: Vec<String>,
    /// An `embed` for each of its meshes that its new home lacks.
    pub(crate) embeds: Vec<String>,
}

impl Transplant {
    /// Definitions and meshes whose names are taken get new ones.
    pub(crate) fn new(donor: Outline, part: usize, names: &mut Names) -> Self {
        let (needs, definitions) = (donor.needs([part]), donor.genome.definitions());
        let mut renamed = vec![String::new(); definitions.len()];
        for &needed in &needs {
            renamed[needed] = names.claim(donor.name(needed));
        }
        let (mut edits, mut embeds) = (Edits::new(donor.genome), Vec::new());
        for &needed in &needs {
            for (span, named) in donor.mentions(donor.body(needed)) {
                edits.replace(span, &renamed[named]);
            }
            // Without its brackets, a material's word could name a definition in the new home.
            for call in all_calls(donor.body(needed)).into_iter().filter(|call| call.arguments.is_none()) {
                if let Some(clause) = spelt_out(donor, call) {
                    edits.replace(call.span, clause.to_string());
                }
            }
            for mesh in donor.meshes(definitions[needed].span) {
                let (path, embed) = names.meshes.claim(mesh);
                edits.replace(mesh.span, path);
                embeds.extend(embed);
            }
            edits.replace(definitions[needed].name.span, &renamed[needed]);
        }
        let text =
            |&needed: &usize| format!("{};", edits.within(definitions[needed].span).trim_end_matches(';'));
        Self { definitions: needs.iter().map(text).collect(), embeds, name: renamed.swap_remove(part) }
    }
}
