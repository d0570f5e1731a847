//! Changes a genome's text in place, so that its comments, names and layout survive.

mod stand_alone;

use std::collections::BTreeMap;

use crate::check::Sort;
use crate::excerpt::quote;
use crate::source::Span;
use crate::syntax::{Number, Term, fold};
use crate::{Diagnostics, Gene, GeneKind, Genome, Included, parse_with_meshes};

const BRIEF_DIGITS: i32 = 3;
/// Enough to tell any two `f64`s apart.
const ALL_DIGITS: i32 = 17;

/// New text for stretches of the old that do not overlap.
type Edits = BTreeMap<Span, String>;

impl Genome {
    /// Parses other text under this genome's name, with the files that this genome included and the
    /// meshes that it read.
    ///
    /// # Errors
    ///
    /// The text's mistakes. It is one to include anything else.
    pub fn with_text(&self, text: &str) -> Result<Self, Diagnostics> {
        let files = &self.source.files;
        let mut include = |includer: &str, path: &str| {
            let includes = files.iter().filter(|file| file.name == includer).flat_map(|file| &file.includes);
            let file = includes.filter(|(known, _)| known == path).map(|&(_, index)| &files[index]).next();
            let file = file.ok_or("it was not included when the genome was opened")?;
            Ok(Included { name: file.name.clone(), text: file.text.clone() })
        };
        parse_with_meshes(self.name(), text, &mut include, &mut |user, path| {
            let mut meshes = self.graph().meshes.iter();
            let mesh =
                meshes.find(|mesh| *mesh.name == *path && self.source.locate(mesh.span).0.name == user);
            Ok(mesh.ok_or("it was not read when the genome was opened")?.model.clone())
        })
    }

    /// The genome with a named number set to `value`. If the number is in an included file, the
    /// result stands alone.
    ///
    /// # Errors
    ///
    /// If there is no such number, or if a word that uses it does not take the value.
    pub fn with_number(&self, name: &str, value: f64) -> Result<Self, Diagnostics> {
        let key = fold(name);
        let numbers = || {
            let definitions = self.definitions().iter().zip(&self.checked.sorts);
            definitions
                .filter(|(it, sort)| **sort == Sort::Number && it.parameters.is_empty())
                .map(|(it, _)| it)
        };
        let Some(definition) = numbers().find(|definition| definition.name.key == key) else {
            let namesake = self.definitions().iter().find(|definition| definition.name.key == key);
            if namesake.is_none() && !self.script.includes.is_empty() {
                let alone = self.stand_alone()?;
                if alone.definitions().iter().any(|definition| definition.name.key == key) {
                    return alone.with_number(name, value);
                }
            }
            let names: Vec<_> = numbers().map(|definition| self.quote(definition.name.span)).collect();
            let hint = if names.is_empty() {
                "this script names no numbers; one looks like `length := 12;`".to_owned()
            } else {
                format!("the named numbers are {}", names.join(", "))
            };
            let place = namesake.map(|definition| definition.name.span).unwrap_or_default();
            return Err(self.error(place, format!("{} is not a named number", quote(name)), hint));
        };
        if !value.is_finite() {
            let cause = format!("{} cannot be set to {value}", quote(name));
            return Err(self.error(definition.name.span, cause, "numbers reach to about 1e308"));
        }
        let span = match definition.body.terms[..] {
            [Term::Number(number)] => number.span,
            _ => definition.body.span,
        };
        self.with_text(&self.edited([(span, spell(value))].into()))
    }

    /// The text with new values for some genes, each given by its index. Values are written to
    /// about three significant digits. One that is not finite, or that has no gene, is passed over.
    pub fn text_with_values(&self, values: &[(usize, f64)]) -> String {
        let edit = |&(index, value): &(usize, f64)| {
            let gene = self.genes().get(index).filter(|_| value.is_finite())?;
            let text = if value == gene.value {
                self.source.slice(gene.span).to_owned()
            } else {
                brief(value, gene)
            };
            Some((gene.span, text))
        };
        self.edited(values.iter().filter_map(edit).collect())
    }

    /// The text with `fixed` added to, or taken from, the genes with these indices.
    pub fn text_with_lock(&self, genes: &[usize], fixed: bool) -> String {
        let mut numbers = BTreeMap::new();
        self.script.for_each_term(&mut |term| {
            if let Term::Number(number) = term {
                numbers.insert(number.span, number);
            }
        });
        let changed =
            genes.iter().filter_map(|&index| self.genes().get(index)).filter(|gene| gene.is_fixed != fixed);
        self.edited(changed.filter_map(|gene| Some(self.lock(numbers.get(&gene.span)?, fixed))).collect())
    }

    /// The text with its `camera` statement set, or with one added above the first definition.
    pub fn text_with_camera(&self, yaw: f64, pitch: f64, zoom: f64) -> String {
        let finite_or = |value: f64, otherwise: f64| if value.is_finite() { value } else { otherwise };
        let [yaw, pitch] = [yaw, pitch].map(|angle| spell(rounded(finite_or(angle, 0.0), BRIEF_DIGITS + 1)));
        let zoom = spell(rounded(finite_or(zoom, 1.0).clamp(0.01, 1000.0), BRIEF_DIGITS));
        let camera = format!("camera ({yaw}, {pitch}, {zoom})");
        let edit = match self.statements().iter().rfind(|statement| statement.call.name.key == "camera") {
            Some(statement) => (statement.call.span, camera),
            None => (Span::at(self.after_preamble()), format!("{camera};{0}{0}", self.line_end())),
        };
        self.edited([edit].into())
    }

    fn lock(&self, number: &Number, fixed: bool) -> (Span, String) {
        let Some(note) = number.annotation else {
            return (Span::at(number.span.end), " [fixed]".to_owned());
        };
        let written = lifeform_files::as_typed(self.source.slice(note.span));
        let pieces = written.trim_matches(['[', ']']).split(',').map(str::trim);
        let range = pieces.filter(|piece| !piece.eq_ignore_ascii_case("fixed"));
        let pieces: Vec<_> = range.chain(fixed.then_some("fixed")).collect();
        if pieces.is_empty() {
            let kept = self.text()[..note.span.start].trim_end_matches([' ', '\t']);
            return (Span { start: kept.len(), ..note.span }, String::new());
        }
        (note.span, format!("[{}]", pieces.join(", ")))
    }

    /// Where the first definition begins, along with the comments directly above it. A comment
    /// that opens the file describes all of it, and stays first.
    fn after_preamble(&self) -> usize {
        let text = self.text();
        let first = self.definitions()[0].span.start;
        let mut start = first;
        for comment in self.comments().iter().rev().filter(|comment| comment.end <= first) {
            let (before, gap) = (&text[..comment.start], &text[comment.end..start]);
            if before.trim_start_matches('\u{feff}').is_empty() && gap == self.line_end() {
                return first;
            } else if gap != self.line_end() || !before.ends_with(['\n', '\r']) {
                break;
            }
            start = comment.start;
        }
        start
    }

    fn line_end(&self) -> &'static str {
        if self.text().contains("\r\n") { "\r\n" } else { "\n" }
    }

    fn edited(&self, edits: Edits) -> String {
        self.edited_within(Span { start: 0, end: self.text().len() }, &edits)
    }

    /// A stretch of any of the genome's files, with those edits that lie inside it.
    fn edited_within(&self, whole: Span, edits: &Edits) -> String {
        let mut text = String::new();
        let mut start = whole.start;
        for (span, new) in edits.range(Span::at(whole.start)..=Span::at(whole.end)) {
            text += self.source.slice(Span { start, end: span.start });
            text += new;
            start = span.end;
        }
        text + self.source.slice(Span { start, end: whole.end })
    }
}

/// The shortest text that reads back as `value`.
pub(crate) fn spell(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        1e-5..1e15 => value.to_string(),
        _ => format!("{value:e}"),
    }
}

/// Rounding never takes a value out of the gene's range, nor changes its whole part.
fn brief(value: f64, gene: &Gene) -> String {
    let whole_digits = libm::log10(value.abs().max(1.0)) as i32 + 1;
    // A branch's pitch looks very different at 137 and at 137.5.
    let least = (whole_digits + i32::from(gene.kind == GeneKind::Angle)).max(BRIEF_DIGITS);
    let fits = |near: &f64| near.is_finite() && (gene.range.contains(near) || !gene.range.contains(&value));
    spell((least..=ALL_DIGITS).map(|digits| rounded(value, digits)).find(fits).unwrap_or(value))
}

fn rounded(value: f64, digits: i32) -> f64 {
    format!("{value:.*e}", digits as usize - 1).parse().unwrap_or(value)
}
