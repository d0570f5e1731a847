//! Writes what a genome includes into its own text.

use std::collections::HashSet;

use super::Edits;
use crate::source::Span;
use crate::{Diagnostics, Genome, parse, words};

impl Genome {
    /// The same form with no `include`: the included definitions that it uses are written in, and
    /// renamed where they would clash. A genome that includes nothing comes back unchanged.
    ///
    /// # Errors
    ///
    /// If the new text passes a limit of the language.
    pub fn stand_alone(&self) -> Result<Self, Diagnostics> {
        let Some(first_include) = self.script.includes.first() else {
            return Ok(self.clone());
        };
        let (links, own) = (&self.checked.links, self.definitions().len());
        let is_kept = links.reached_from(links.staged().chain(0..own));
        let mut edits = self.renamings(&is_kept);

        let mut copied = String::new();
        for (definition, _) in
            self.script.definitions.iter().zip(&is_kept).skip(own).filter(|(_, kept)| **kept)
        {
            copied += &self.edited_within(definition.name.span.to(definition.body.span), &edits);
            copied += ";";
            copied += self.line_end();
        }
        for include in &self.script.includes {
            let rest = self.text()[include.span.end..].trim_start_matches([' ', '\t']);
            let rest = rest.strip_prefix(self.line_end()).unwrap_or(rest);
            edits.insert(Span { end: self.text().len() - rest.len(), ..include.span }, String::new());
        }
        // They go above the script's own definitions, whose last form must stay the last.
        let start = first_include.span.start.min(self.after_preamble());
        edits.insert(Span::at(start), copied);
        parse(self.name(), &self.edited(edits))
    }

    /// New names for the definitions that would otherwise hide another definition, or a word.
    fn renamings(&self, is_kept: &[bool]) -> Edits {
        let (definitions, links) = (&self.script.definitions, &self.checked.links);
        let names = definitions.iter().flat_map(|it| it.parameters.iter().chain([&it.name]));
        let mut in_use: HashSet<_> = names.map(|name| name.key.clone()).collect();
        let mut claimed = HashSet::new();
        let mut edits = Edits::new();
        for (definition, _) in definitions.iter().zip(is_kept).filter(|(_, kept)| **kept) {
            let name = &definition.name;
            let hides_word = !definition.parameters.is_empty() && words::find_key(&name.key).is_some();
            if hides_word || !claimed.insert(&name.key) {
                let fresh = (2..usize::MAX)
                    .map(|n| format!("{}_{n}", name.key))
                    .find(|new| in_use.insert(new.clone()));
                edits.extend(fresh.map(|fresh| (name.span, fresh)));
            }
        }
        for link in links.uses.iter().flatten().chain(&links.in_statements) {
            if let Some(fresh) = edits.get(&definitions[link.target].name.span).cloned() {
                edits.insert(link.span, fresh);
            }
        }
        edits
    }
}
