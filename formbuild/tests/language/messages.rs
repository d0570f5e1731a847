//! Each `scripts/NAME.form` must give the errors or warnings in `scripts/NAME.txt`.
//!
//! Set `LIFEFORM_UPDATE_EXPECTED` to write those files afresh, then read the difference.

use std::{env, fs, path::Path};

use lifeform_formbuild::{Diagnostics, Severity, parse};

use crate::errors;

#[test]
fn scripts_give_their_expected_messages() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/language/scripts");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let scripts: Vec<_> = paths.filter(|path| path.extension().is_some_and(|e| e == "form")).collect();
    assert!(!scripts.is_empty());
    for path in scripts {
        let name = path.file_name().unwrap().to_str().unwrap();
        let actual = match parse(name, &fs::read_to_string(&path).unwrap()) {
            Ok(genome) => genome.warnings().iter().map(|w| format!("{w}\n")).collect::<Vec<_>>().join("\n"),
            Err(errors) => format!("{errors}\n"),
        };
        let expected = path.with_extension("txt");
        if env::var_os("LIFEFORM_UPDATE_EXPECTED").is_some() {
            fs::write(&expected, &actual).unwrap();
        }
        let expected = fs::read_to_string(expected).unwrap().replace("\r\n", "\n");
        assert!(actual == expected, "{name} gave:\n{actual}\nbut should give:\n{expected}");
    }
}

#[test]
fn places_count_characters_and_every_kind_of_line_end() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = ["\u{feff}# One.", "", "été := horn stak (1);", ""].join(line_end);
        let errors = errors(&text);
        let error = errors.first();
        assert_eq!((error.severity(), error.line(), error.column()), (Severity::Error, 3, 13));
        assert_eq!(&text[error.span().range()], "stak");
    }
    assert_eq!(errors("\u{feff}a := b;").first().column(), 6);
}

#[test]
fn a_very_long_line_is_cut_around_the_marker() {
    let padding = "sphere (1) ".repeat(2000);
    let message = errors(&format!("a := horn {padding} stak (1) {padding};")).to_string();
    let lines: Vec<_> = message.lines().collect();
    assert!(message.len() < 400, "{message}");
    assert_eq!(lines[1].find("stak"), lines[2].find("^^^^"));
    assert!(errors(&format!("a := {};", "x".repeat(50_000))).to_string().len() < 500);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let message = errors("a :=\thorn \u{1b}[31m;").to_string();
    assert!(message.contains("U+001B"), "{message}");
    assert!(!message.contains(['\u{1b}', '\t']));
}

#[test]
fn empty_and_binary_files_are_named() {
    assert_eq!(errors("\u{feff} \r\n").first().cause(), "the file is empty");
    assert!(errors("PNG\r\n\0\0").first().cause().contains("binary"));
}

#[test]
fn errors_can_cross_threads() {
    let errors: Diagnostics = errors("");
    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(errors.clone());
    assert_eq!(boxed.to_string(), errors.first().to_string());
}
