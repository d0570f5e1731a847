//! Makes the TextMate grammar under `editors/` from the table of words, and holds the file to it.
//!
//! Set `LIFEFORM_UPDATE_EXPECTED` to write the file afresh.

use std::{env, fs};

use lifeform_formbuild::words::{self, Kind, Word};
use serde_json::{Value, json};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../editors/vscode/syntaxes/form.tmLanguage.json");
const NAME: &str = r"[\p{L}_]\w*";

fn scope(word: &Word) -> &'static str {
    match word.kind() {
        Kind::Form => "storage.type",
        Kind::Primitive => "support.class",
        Kind::Transform => "support.function.transform",
        Kind::Appearance | Kind::Material => "support.constant.appearance",
        Kind::Statement | Kind::Recursion => "keyword.control",
        _ => "keyword.other.clause",
    }
}

/// A word that is not reserved may be a script's own name, unless its arguments follow it.
fn needs_arguments(word: &Word) -> bool {
    !word.reserved && !word.arity().contains(&0)
}

fn rule(scope: &str, pattern: &str) -> Value {
    json!({"name": format!("{scope}.formbuild"), "match": pattern})
}

fn word_rules() -> Vec<Value> {
    let mut all: Vec<_> = words::all().iter().collect();
    let class = |word: &&Word| (scope(word), needs_arguments(word));
    all.sort_by_key(class);
    let of_class = |alike: &[&Word]| {
        let spellings = alike.iter().flat_map(|word| [&[word.name][..], word.aliases].concat());
        let after = if needs_arguments(alike[0]) { r#"(?=\s*[("“])"# } else { "" };
        rule(scope(alike[0]), &format!(r"(?i)\b(?:{})\b{after}", spellings.collect::<Vec<_>>().join("|")))
    };
    all.chunk_by(|a, b| class(a) == class(b)).map(of_class).collect()
}

fn grammar() -> Value {
    let number = rule("constant.numeric", r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+–−]?\d+)?");
    let before_words = vec![
        rule("comment.line.number-sign", "#.*"),
        rule("comment.line.double-slash", "//.*"),
        json!({"name": "comment.block.formbuild", "begin": r"/\*", "end": r"\*/"}),
        rule("string.quoted.double", r#"["“”][^"“”]*["“”]"#),
        json!({
            "match": format!(r"({NAME})\s*(\([^()]*\))?\s*(:=)"),
            "captures": {
                "1": {"name": "entity.name.function.formbuild"},
                "2": {"patterns": [rule("variable.parameter", NAME)]},
                "3": {"name": "keyword.operator.assignment.formbuild"},
            },
        }),
        json!({
            "name": "meta.annotation.formbuild",
            "begin": r"\[",
            "end": r"\]|$",
            "patterns": [rule("storage.modifier", "(?i)to|fixed"), number],
        }),
    ];
    let after_words = vec![
        rule("variable.other", NAME),
        number,
        rule("keyword.operator.assignment", ":="),
        rule("keyword.operator.arithmetic", "[-+*/^–−×÷]"),
        rule("punctuation.section.brackets", "[()]"),
        rule("punctuation.separator", ","),
        rule("punctuation.terminator", ";"),
    ];
    let patterns = [before_words, word_rules(), after_words].concat();
    json!({
        "comment": "Made from the table of words by formbuild/tests/language/textmate.rs. Do not edit.",
        "name": "Form Build",
        "scopeName": "source.formbuild",
        "fileTypes": ["form"],
        "patterns": patterns,
    })
}

#[test]
fn the_textmate_grammar_is_what_the_table_gives() {
    let made = format!("{:#}\n", grammar());
    if env::var_os("LIFEFORM_UPDATE_EXPECTED").is_some() {
        fs::write(PATH, &made).unwrap();
    }
    let kept = fs::read_to_string(PATH).unwrap().replace("\r\n", "\n");
    assert!(kept == made, "run this test with LIFEFORM_UPDATE_EXPECTED=1, and commit {PATH}");
}
