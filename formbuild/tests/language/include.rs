//! Included files, and writing them in.

use lifeform_formbuild::{Diagnostics, Genome, Included, parse_with};

use crate::errors;

fn with(files: &[(&str, &str)], text: &str) -> Result<Genome, Diagnostics> {
    parse_with("main", text, &mut |_, path| {
        let (name, text) = files.iter().find(|(name, _)| *name == path).ok_or("there is no such file")?;
        Ok(Included::new(*name, *text))
    })
}

fn alone(files: &[(&str, &str)], text: &str) -> String {
    with(files, text).unwrap().stand_alone().unwrap().text().to_owned()
}

#[test]
fn only_what_is_used_is_written_in() {
    let parts = [("parts", "size := 2; spare := 3; camera (1, 1);\neye := sphere (size)")];
    let text = "# Eyes.\ninclude \u{201c}parts\u{201d};\n\na := mirror (eye);";
    let genome = with(&parts, text).unwrap();
    assert_eq!((genome.definitions().len(), genome.genes().len(), genome.warnings()), (1, 0, &[][..]));
    assert_eq!(alone(&parts, text), "# Eyes.\nsize := 2;\neye := sphere (size);\n\na := mirror (eye);");
    assert!(genome.with_number("size", 5.0).unwrap().text().contains("size := 5;"));
    assert_eq!(alone(&parts, "a := eye; include \"parts\""), "size := 2;\neye := sphere (size);\na := eye; ");
}

#[test]
fn a_script_wins_over_a_library_without_changing_it() {
    let parts = [("parts", "size := 2; eye := sphere (size) tilt (1);")];
    let text = "include \"parts\";\nsize := cube (1); tilt (x) := size; a := group (tilt (1), eye);";
    let expected = "size_2 := 2;\neye := sphere (size_2) tilt (1);\n\
                    size := cube (1); tilt_2 (x) := size; a := group (tilt_2 (1), eye);";
    assert_eq!(alone(&parts, text), expected);
    assert!(with(&parts, text).unwrap().with_number("size", 1.0).is_err());
}

#[test]
fn loops_and_doubling_are_harmless() {
    let files = [
        ("a", "include \"b\"; include \"b\"; x := 1;"),
        ("b", "include \"a\"; include \"c\"; include \"c\"; x := 2;"),
        ("c", "y := 3;"),
    ];
    let text = alone(&files, "include \"a\"; include \"a\"; f := torus (x, y);");
    assert_eq!(text, "x := 1;\ny := 3;\nf := torus (x, y);");
}

#[test]
fn endless_includes_are_refused() {
    let errors = parse_with("main", "include \"on\";", &mut |includer, _| {
        Ok(Included::new(format!("{includer}+"), "include \"on\"; include \"on\";"))
    });
    assert_eq!(
        errors.unwrap_err().first().cause(),
        "`on` cannot be included: there are more than 100 includes"
    );
}

#[test]
fn an_error_names_the_file_that_holds_it() {
    for (library, column, cause) in [
        ("\nb := horn @;", 11, "`@` does not belong here"),
        ("\nb := spere (1);", 6, "there is no word `spere`"),
        ("\ninclude \"gone\";", 1, "`gone` cannot be included: there is no such file"),
    ] {
        let errors = with(&[("parts", library)], "include \"parts\"; a := b;").unwrap_err();
        let error = errors.first();
        assert_eq!((error.file(), error.line(), error.column(), error.cause()), ("parts", 2, column, cause));
    }
    let cause = "`x` cannot be included: this script must stand alone";
    assert_eq!(errors("include \"x\"; a := horn;").first().cause(), cause);
}

#[test]
fn one_run_reports_the_errors_of_every_file() {
    let files = [("a", "x := 1 @;\ny := torus (1);")];
    let errors =
        with(&files, "include \"gone\";\ninclude \"a\";\nm := (;\nn := group (lost, x);").unwrap_err();
    let places: Vec<_> = errors.iter().map(|error| (error.file(), error.line())).collect();
    // `lost` may be in the file that is missing.
    assert_eq!(places, [("main", 1), ("main", 3), ("a", 1), ("a", 2)], "{errors}");
}
