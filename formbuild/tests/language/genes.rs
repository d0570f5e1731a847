//! Genes, and rewriting them in place.

use lifeform_formbuild::GeneKind::{Angle, Channel, Count, Distance, Fraction, Plain, Size};

use crate::genome;

const SCRIPT: &str = "# A polyp.
camera (35, 20);
length := 12 [8 to 20];  arms := 8;  spare := 0;
leg (size, hook) := horn ribs (30 [fixed]) sphere (size / 10) curl (size, hook * 2) colour (1, 0.5, 0);
all := radial (leg (length, 40), arms) stack (-100) colour (arms / 8, 0, 0);
";

#[test]
fn a_gene_takes_its_kind_from_the_word_that_it_reaches() {
    let genome = genome(SCRIPT);
    let found: Vec<_> = (genome.genes().iter())
        .map(|gene| {
            (&SCRIPT[gene.span.range()], gene.label.as_str(), gene.kind, gene.range.clone(), gene.definition)
        })
        .collect();
    let expected = [
        ("35", "camera yaw", Angle, -180.0..=180.0, None),
        ("20", "camera pitch", Angle, -90.0..=90.0, None),
        ("12", "length", Distance, 8.0..=20.0, Some(0)),
        ("8", "arms", Count, 2.0..=24.0, Some(1)),
        ("0", "spare", Plain, -1.0..=1.0, Some(2)),
        ("30", "ribs count", Count, 3.0..=150.0, Some(3)),
        ("10", "sphere radius", Plain, 5.0..=20.0, Some(3)),
        ("2", "curl angle", Plain, 1.0..=4.0, Some(3)),
        ("1", "colour red", Channel(0), 0.0..=1.0, Some(3)),
        ("0.5", "colour green", Channel(1), 0.0..=1.0, Some(3)),
        ("0", "colour blue", Channel(2), 0.0..=1.0, Some(3)),
        ("40", "leg hook", Angle, 20.0..=80.0, Some(4)),
        ("-100", "stack distance", Distance, -200.0..=40.0, Some(4)),
        ("8", "colour red", Plain, 4.0..=16.0, Some(4)),
        ("0", "colour green", Fraction, 0.0..=1.0, Some(4)),
        ("0", "colour blue", Fraction, 0.0..=1.0, Some(4)),
    ];
    assert_eq!(found, expected);
    let those = |test: fn(&lifeform_formbuild::Gene) -> bool| -> Vec<_> {
        (0..found.len()).filter(|&index| test(&genome.genes()[index])).collect()
    };
    assert_eq!(those(|gene| gene.is_fixed), [5]);
    assert_eq!(those(|gene| gene.is_whole), [3, 5]);
    assert_eq!(those(|gene| !gene.affects_form), [0, 1, 4]);
}

#[test]
fn a_range_holds_its_value_and_nothing_that_the_word_refuses() {
    let genome = genome("a := sphere (9 [-3 to 5]);");
    assert_eq!((genome.genes()[0].kind, genome.genes()[0].range.clone()), (Size, 0.1..=9.0));
}

#[test]
fn new_values_are_brief_and_change_nothing_else() {
    let values =
        [(2, 15.4321), (5, 1234.4), (9, 1.0 / 3.0), (11, 137.508), (12, 0.0), (3, f64::NAN), (99, 1.0)];
    let expected =
        [("12 [", "15.4 ["), ("30 [", "1234 ["), ("0.5", "0.333"), ("40)", "137.5)"), ("-100", "0")];
    let expected = expected.iter().fold(SCRIPT.to_owned(), |text, (old, new)| text.replace(old, new));
    assert_eq!(genome(SCRIPT).text_with_values(&values), expected);
    let narrow = genome("a := sphere (1.0012 [1.001 to 1.002]);");
    assert_eq!(narrow.text_with_values(&[(0, 1.00178)]), "a := sphere (1.002 [1.001 to 1.002]);");
}

#[test]
fn locks_come_and_go() {
    let open = "a := cube (1, 2 [1 to 3], 3);";
    let locked = genome(open).text_with_lock(&[0, 1], true);
    assert_eq!(locked, "a := cube (1 [fixed], 2 [1 to 3, fixed], 3);");
    assert_eq!(genome(&locked).text_with_lock(&[0, 1], true), locked);
    assert_eq!(genome(&locked).text_with_lock(&[0, 1, 2], false), open);
}

#[test]
fn a_named_number_is_set_exactly() {
    let genome = genome(SCRIPT);
    assert_eq!(genome.with_number("LENGTH", 25.125).unwrap().text(), SCRIPT.replace("12 [", "25.125 ["));
    let refusal = |name, value| genome.with_number(name, value).unwrap_err();
    assert_eq!(refusal("leg", 1.0).first().cause(), "`leg` is not a named number");
    assert_eq!(refusal("legs", 1.0).first().hint(), "the named numbers are `length`, `arms`, `spare`");
    assert_eq!(refusal("arms", -1.0).first().line(), 5);
    assert_eq!(refusal("arms", f64::INFINITY).first().cause(), "`arms` cannot be set to inf");
    let sum = crate::genome("n := 1 + 2; a := sphere (n);");
    assert_eq!(sum.with_number("n", 4.0).unwrap().text(), "n := 4; a := sphere (n);");
}

#[test]
fn the_camera_is_replaced_or_added() {
    let set = |text: &str| genome(text).text_with_camera(-120.04, 15.0, 1.5);
    assert_eq!(set(SCRIPT), SCRIPT.replace("(35, 20)", "(-120, 15, 1.5)"));
    assert_eq!(
        set("# Title.\n\n# Ball.\na := sphere (1)"),
        "# Title.\n\ncamera (-120, 15, 1.5);\n\n# Ball.\na := sphere (1)"
    );
    assert_eq!(set("# Title.\na := sphere (1)"), "# Title.\ncamera (-120, 15, 1.5);\n\na := sphere (1)");
}
