//! What each name stands for, and what a misspelt one was meant to be.

use std::collections::HashMap;

use crate::graph::PartId;
use crate::report::Report;
use crate::syntax::{Call, Definition};
use crate::words::{self, Word};

/// Comparing spellings takes time by the square of their length.
const MAX_SUGGESTED_BYTES: usize = 64;

pub(super) struct Scope<'a> {
    definitions: &'a [Definition],
    by_key: HashMap<&'a str, PartId>,
}

#[derive(Clone, Copy)]
pub(super) enum Binding {
    Part(PartId),
    Word(&'static Word),
}

impl<'a> Scope<'a> {
    pub(super) fn new(definitions: &'a [Definition], report: &mut Report) -> Self {
        let source = report.source;
        let mut by_key = HashMap::new();
        for (id, Definition { name, .. }) in definitions.iter().enumerate() {
            if words::find_key(&name.key).is_some_and(|word| word.reserved) {
                let cause =
                    format!("{} is a word of the language, so it cannot be a name", source.quote(name.span));
                report.add(name.span, cause, format!("choose another, such as `my_{}`", name.key));
            }
            let first = *by_key.entry(name.key.as_str()).or_insert(id);
            if first != id {
                let line = source.line_number(definitions[first].name.span.start);
                let cause = format!("{} is already defined on line {line}", source.quote(name.span));
                report.add(name.span, cause, "rename one of them; letter case does not tell names apart");
            }
        }
        Self { definitions, by_key }
    }

    /// What `call` names. An unknown name is reported.
    pub(super) fn look_up(&self, call: &Call, report: &mut Report) -> Option<Binding> {
        let name = &call.name;
        let part = self.by_key.get(name.key.as_str());
        match (part, words::find_key(&name.key)) {
            // Taking a reserved name has been reported, and its uses need no errors of their own.
            (Some(_), Some(word))
                if word.reserved && call.arguments.is_none() && !word.parameters.is_empty() =>
            {
                None
            }
            (_, Some(word)) if word.reserved || part.is_none() => Some(Binding::Word(word)),
            (Some(&id), _) => Some(Binding::Part(id)),
            (None, _) => {
                self.report_unknown(call, report);
                None
            }
        }
    }

    fn report_unknown(&self, call: &Call, report: &mut Report) {
        let span = call.name.span;
        let quoted = report.source.quote(span);
        let (cause, fallback) = if call.arguments.is_some() {
            let names: Vec<_> = words::all().iter().map(|word| word.name).collect();
            (format!("there is no word {quoted}"), format!("the words are {}", names.join(", ")))
        } else {
            (format!("{quoted} is not defined"), "define it anywhere above the last definition".to_owned())
        };
        let nearest = report.has_room_for(span).then(|| self.nearest(call, report)).flatten();
        let hint = nearest.map_or(fallback, |spelling| format!("did you mean `{spelling}`?"));
        report.add(span, cause, hint);
    }

    /// The closest spelling. A tie goes to one that takes brackets just as `call` does.
    fn nearest<'s>(&self, call: &Call, report: &Report<'s>) -> Option<&'s str> {
        let key = &call.name.key;
        let length = key.chars().count();
        let reach = ((length + 1) / 3).min(length - 1);
        let words = words::all()
            .iter()
            .flat_map(|word| word.spellings().map(|s| (s, s, !word.parameters.is_empty())));
        let names = self
            .definitions
            .iter()
            // A definition cannot have meant itself.
            .filter(|definition| !definition.span.range().contains(&call.span.start))
            .map(|Definition { name, .. }| (name.key.as_str(), report.source.slice(name.span), false));
        words
            .map(|(key, spelling, brackets)| (key as &str, spelling as &'s str, brackets))
            .chain(names)
            .filter(|(other, ..)| other.len().max(key.len()) <= MAX_SUGGESTED_BYTES)
            .map(|(other, spelling, brackets)| {
                (strsim::osa_distance(key, other), brackets != call.arguments.is_some(), spelling)
            })
            .filter(|&(distance, ..)| distance <= reach)
            .min()
            .map(|(.., spelling)| spelling)
    }
}
