//! What each name stands for, and what a misspelt one was meant to be.

use std::collections::HashMap;

use crate::limits::MAX_PARAMETERS;
use crate::report::Report;
use crate::source::Source;
use crate::syntax::{Call, Definition, Name};
use crate::words::{self, Word};

/// Comparing spellings takes time by the square of their length.
const MAX_SUGGESTED_BYTES: usize = 64;

pub(super) struct Scope<'a> {
    pub(super) definitions: &'a [Definition],
    /// The file of each definition.
    homes: Vec<usize>,
    /// For each file, its own definitions.
    by_key: Vec<HashMap<&'a str, usize>>,
    /// For each file, the files whose definitions it sees. The first to have a name wins.
    visible: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
pub(super) enum Binding {
    Definition(usize),
    Parameter(usize),
    Word(&'static Word),
}

/// The definition in which a name is written, or `None` for one of the script's statements.
pub(super) type Within = Option<usize>;

impl<'a> Scope<'a> {
    pub(super) fn new(definitions: &'a [Definition], report: &mut Report) -> Self {
        let source = report.source;
        let homes: Vec<_> = definitions.iter().map(|definition| source.file_index(definition.span)).collect();
        let mut by_key = vec![HashMap::new(); source.files.len()];
        for (id, Definition { name, parameters, .. }) in definitions.iter().enumerate() {
            if words::find_key(&name.key).is_some_and(|word| word.reserved) {
                report_reserved(name, report);
            }
            let first = *by_key[homes[id]].entry(name.key.as_str()).or_insert(id);
            if first != id {
                let (file, span) = source.locate(definitions[first].name.span);
                let line = file.line_number(span.start);
                let cause = format!("{} is already defined on line {line}", source.quote(name.span));
                report.add(name.span, cause, "rename one of them; letter case does not tell names apart");
            }
            check_parameters(parameters, report);
        }
        let visible = (0..source.files.len()).map(|file| visible_from(file, source)).collect();
        Self { definitions, homes, by_key, visible }
    }

    /// What `call` names, if anything.
    pub(super) fn find(&self, call: &Call, within: Within) -> Option<Binding> {
        let key = call.name.key.as_str();
        let word = words::find_key(key);
        // What has no parameters takes no brackets, so with brackets the word must be meant.
        let bracketed = word.filter(|_| call.arguments.is_some());
        if let Some(index) = self.parameters(within).position(|name| name.key == key) {
            return Some(bracketed.map_or(Binding::Parameter(index), Binding::Word));
        }
        let Some(id) = self.files_seen(within).iter().find_map(|&file| self.by_key[file].get(key)) else {
            return word.map(Binding::Word);
        };
        match word {
            // Taking a reserved name has been reported, and its uses need no errors of their own.
            Some(word) if word.reserved && word.parameters.is_empty() => Some(Binding::Word(word)),
            _ => {
                let word =
                    bracketed.filter(|word| word.reserved || self.definitions[*id].parameters.is_empty());
                Some(word.map_or(Binding::Definition(*id), Binding::Word))
            }
        }
    }

    /// What `call` names. An unknown name is reported.
    pub(super) fn look_up(&self, call: &Call, within: Within, report: &mut Report) -> Option<Binding> {
        let binding = self.find(call, within);
        if binding.is_none() {
            self.report_unknown(call, within, report);
        }
        binding
    }

    fn parameters(&self, within: Within) -> impl Iterator<Item = &'a Name> {
        within.into_iter().flat_map(|id| self.definitions[id].parameters.iter().take(MAX_PARAMETERS))
    }

    fn files_seen(&self, within: Within) -> &[usize] {
        &self.visible[within.map_or(0, |id| self.homes[id])]
    }

    fn report_unknown(&self, call: &Call, within: Within, report: &mut Report) {
        let span = call.name.span;
        if report.has(span) || report.lacks_a_file {
            return;
        }
        let quoted = report.source.quote(span);
        let (cause, fallback) = if call.arguments.is_some() {
            let names: Vec<_> = words::all().iter().map(|word| word.name).collect();
            (format!("there is no word {quoted}"), format!("the words are {}", names.join(", ")))
        } else {
            (
                format!("{quoted} is not defined"),
                "define it above the form that is drawn, or include a file that does".to_owned(),
            )
        };
        let nearest = report.wants(span).then(|| self.nearest(call, within, report)).flatten();
        let hint = nearest.map_or(fallback, |spelling| format!("did you mean `{spelling}`?"));
        report.add(span, cause, hint);
    }

    /// The closest spelling. A tie goes to one that takes brackets just as `call` does.
    fn nearest<'s>(&self, call: &Call, within: Within, report: &Report<'s>) -> Option<&'s str> {
        let key = &call.name.key;
        let length = key.chars().count();
        let reach = ((length + 1) / 3).min(length - 1);
        let words = words::all()
            .iter()
            .flat_map(|word| word.spellings().map(|s| (s, s, !word.parameters.is_empty())));
        let names = (self.definitions.iter().enumerate())
            // A definition cannot have meant itself.
            .filter(|&(id, _)| Some(id) != within && self.files_seen(within).contains(&self.homes[id]))
            .map(|(_, definition)| (&definition.name, !definition.parameters.is_empty()))
            .chain(self.parameters(within).map(|name| (name, false)))
            .map(|(name, brackets)| (name.key.as_str(), report.source.slice(name.span), brackets));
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

fn report_reserved(name: &Name, report: &mut Report) {
    let cause =
        format!("{} is a word of the language, so it cannot be a name", report.source.quote(name.span));
    report.add(name.span, cause, format!("choose another, such as `my_{}`", name.key));
}

fn check_parameters(parameters: &[Name], report: &mut Report) {
    if let Some(extra) = parameters.get(MAX_PARAMETERS) {
        let cause = format!("a definition has at most {MAX_PARAMETERS} parameters");
        return report.add(extra.span, cause, "make some of them named numbers");
    }
    for (index, name) in parameters.iter().enumerate() {
        // Brackets tell any other word from a parameter.
        if words::find_key(&name.key).is_some_and(|word| word.parameters.is_empty()) {
            report_reserved(name, report);
        } else if parameters[..index].iter().any(|earlier| earlier.key == name.key) {
            let cause = format!("there are two parameters called {}", report.source.quote(name.span));
            report.add(name.span, cause, "rename one of them");
        }
    }
}

/// A file comes before those that it includes, and a later include before an earlier one.
fn visible_from(file: usize, source: &Source) -> Vec<usize> {
    fn visit(file: usize, source: &Source, seen: &mut [bool], finished: &mut Vec<usize>) {
        if !std::mem::replace(&mut seen[file], true) {
            for &(_, included) in &source.files[file].includes {
                visit(included, source, seen, finished);
            }
            finished.push(file);
        }
    }
    let mut files = Vec::new();
    visit(file, source, &mut vec![false; source.files.len()], &mut files);
    files.reverse();
    files
}
