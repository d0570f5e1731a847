//! Holds `docs/language.md` to the code.

use lifeform_formbuild::parse;
use lifeform_formbuild::words::{self, Accepts, Parameter, Word};

use crate::genome;

fn manual() -> String {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/language.md");
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn blocks<'a>(manual: &'a str, language: &str) -> Vec<&'a str> {
    manual.split("```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

fn reference_row(word: &Word) -> String {
    let aliases: String = word.aliases.iter().map(|alias| format!(" or `{alias}`")).collect();
    let describe = |alike: &[Parameter]| {
        let names: Vec<_> = alike.iter().map(|parameter| format!("`{}`", parameter.name)).collect();
        let default = match alike[0].default {
            Some(value) if alike[0].accepts == Accepts::Colour => format!(", a grey of {value} if left out"),
            Some(value) => format!(", {value} if left out"),
            None if alike[0].copies_first => format!(", `{}` if left out", word.parameters[0].name),
            None => String::new(),
        };
        format!(" {}: {}{default}", names.join(", "), alike[0].accepts)
    };
    let runs = word
        .parameters
        .chunk_by(|a, b| (a.accepts, a.default, a.copies_first) == (b.accepts, b.default, b.copies_first));
    format!("| `{word}`{aliases} |{} | {} |", runs.map(describe).collect::<Vec<_>>().join(";"), word.help)
}

#[test]
fn the_word_reference_is_the_table() {
    let manual = manual();
    let section = manual.split("\n## ").find(|section| section.starts_with("Words")).unwrap();
    let rows: Vec<_> = section.lines().filter(|line| line.starts_with("| `")).collect();
    let expected: Vec<_> = words::all().iter().map(reference_row).collect();
    assert!(rows == expected, "the rows should be:\n{}", expected.join("\n"));
}

#[test]
fn every_sensible_range_is_one_that_its_word_takes() {
    for parameter in words::all().iter().flat_map(|word| word.parameters) {
        let (low, high) = parameter.range.clone().into_inner();
        assert_eq!(
            parameter.accepts.allows(low) && parameter.accepts.allows(high),
            low < high,
            "{parameter:?}"
        );
    }
}

#[test]
fn the_examples_parse_without_warnings() {
    let manual = manual();
    let examples = blocks(&manual, "form");
    assert!(!examples.is_empty());
    for example in examples {
        assert_eq!(genome(example).warnings(), []);
    }
}

#[test]
fn the_sample_error_is_what_its_line_gives() {
    let manual = manual();
    let shown = blocks(&manual, "text")[0];
    let script = shown.lines().find_map(|line| line.strip_prefix(" 1 | ")).unwrap();
    assert_eq!(parse("tusk.form", script).unwrap_err().to_string(), shown.trim_end());
}
