//! Writes what a genome includes, and the meshes that it reads, into its own text.

use std::collections::HashSet;

use super::Edits;
use crate::source::Span;
use crate::syntax::Term;
use crate::{Diagnostics, Genome, MeshNames, parse, words};

impl Genome {
    /// The same form with no `include`: the included definitions that it uses are written in, and
    /// renamed where they would clash. Its meshes, and no others, are embedded at the end. A genome
    /// that is already like this comes back unchanged.
    ///
    /// # Errors
    ///
    /// If the new text passes a limit of the language.
    pub fn stand_alone(&self) -> Result<Self, Diagnostics> {
        if self.script.includes.is_empty() && self.script.embeds.is_empty() && self.graph().meshes.is_empty()
        {
            return Ok(self.clone());
        }
        let (links, own) = (&self.checked.links, self.definitions().len());
        let is_kept = links.reached_from(links.staged().chain(0..own));
        let mut edits = if self.script.includes.is_empty() { Edits::new() } else { self.renamings(&is_kept) };
        let embeds = self.embeddings(&is_kept, &mut edits);

        let mut copied = String::new();
        for (definition, _) in
            self.script.definitions.iter().zip(&is_kept).skip(own).filter(|(_, kept)| **kept)
        {
            copied += &self.edited_within(definition.name.span.to(definition.body.span), &edits);
            copied += ";";
            copied += self.line_end();
        }
        let own_embeds =
            self.script.embeds.iter().map(|embed| embed.span).filter(|span| span.end <= self.text().len());
        for span in self.script.includes.iter().map(|include| include.span).chain(own_embeds) {
            let rest = self.text()[span.end..].trim_start_matches([' ', '\t']);
            let rest = rest.strip_prefix(self.line_end()).unwrap_or(rest);
            edits.insert(Span { end: self.text().len() - rest.len(), ..span }, String::new());
        }
        if let Some(first_include) = self.script.includes.first() {
            // They go above the script's own definitions, whose last form must stay the last.
            edits.insert(Span::at(first_include.span.start.min(self.after_preamble())), copied);
        }
        let statements = self.statements().iter().map(|statement| statement.span);
        let last = self.definitions().iter().map(|definition| definition.span).chain(statements).max();
        if let Some(last) = last.filter(|&last| !embeds.is_empty() && !self.source.slice(last).ends_with(';'))
        {
            edits.insert(Span::at(last.end), ";".to_owned());
        }
        let mut text = self.edited(edits);
        if !embeds.is_empty() {
            let end = self.line_end();
            text = format!("{}{end}{end}{}{end}", text.trim_end(), embeds.join(end));
        }
        if text == self.text() { Ok(self.clone()) } else { parse(self.name(), &text) }
    }

    /// An `embed` for each mesh that is kept. Files in different folders may have one name, so a
    /// path may be rewritten.
    fn embeddings(&self, is_kept: &[bool], edits: &mut Edits) -> Vec<String> {
        let (mut names, mut embeds) = (MeshNames::default(), Vec::new());
        for mesh in &self.graph().meshes {
            let before = self.script.definitions.partition_point(|it| it.span.start <= mesh.span.start);
            if before.checked_sub(1).is_some_and(|definition| is_kept[definition]) {
                let (path, embed) = names.claim(mesh);
                edits.insert(mesh.span, path);
                embeds.extend(embed);
            }
        }
        // The order does not then depend on where each is used.
        embeds.sort();
        embeds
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
        self.bracket_words(is_kept, &claimed, &mut edits);
        edits
    }

    /// Gives its brackets to each bare word whose name another file's definition is about to take.
    fn bracket_words(&self, is_kept: &[bool], claimed: &HashSet<&String>, edits: &mut Edits) {
        let definitions = self.script.definitions.iter().zip(&self.checked.links.uses).zip(is_kept);
        for ((definition, uses), _) in definitions.filter(|(_, kept)| **kept) {
            let names: HashSet<_> = uses.iter().map(|link| link.span).collect();
            definition.body.for_each_term(&mut |term| {
                if let Term::Call(call) = term
                    && call.arguments.is_none()
                    && claimed.contains(&call.name.key)
                    && !names.contains(&call.name.span)
                    && !definition.parameters.iter().any(|name| name.key == call.name.key)
                    && let Some(word) = words::find_key(&call.name.key)
                    && let Some(default) = word.parameters.first().and_then(|first| first.default)
                {
                    edits.insert(call.span, format!("{} ({default})", word.name));
                }
            });
        }
    }
}
