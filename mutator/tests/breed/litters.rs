//! What is promised of one litter.

use std::collections::BTreeSet;

use lifeform_formbuild::Genome;
use lifeform_horn::count_ribs;
use lifeform_mutator::{BreedError, MutateOptions, invent, litter};

use crate::trial::built_in;
use crate::{comments, gallery, genome, grown, same_ribs, sound, with_structure};

const TUSKS: &str = "# Tusks.\r
Tusk := horn ribs (40 [fixed]) sphere ( 1 )\r
  stack (12 [11 to 13]) # Long.\r
  bend (/* inside */ 60)\r
  grow (0.3);\r
all := branch (tusk, 9, 140, 137.5) colour (0.9, 0.5 [fixed], 0.2) // No semicolon.";

fn texts(children: &[Genome]) -> Vec<&str> {
    children.iter().map(Genome::text).collect()
}

fn definition<'a>(genome: &'a Genome, name: &str) -> &'a str {
    let found = genome.definitions().iter().find(|definition| definition.name.key == name);
    &genome.text()[found.expect("it is still defined").span.range()]
}

#[test]
fn siblings_differ_in_their_ribs_at_any_rate() {
    for (parent, rate) in gallery().iter().zip([0.0, 0.3, 1.0].into_iter().cycle()) {
        let mut options = with_structure();
        options.rate = rate;
        let before = grown(parent);
        let forms: Vec<_> =
            litter(parent, 8, 5, &options).unwrap().iter().map(|c| sound(c, &[&before])).collect();
        assert_eq!(forms.len(), 8);
        assert!((0..8).all(|a| (0..a).all(|b| !same_ribs(&forms[a], &forms[b]))), "{}", parent.name());
    }
}

#[test]
fn a_seed_decides_the_litter() {
    let breed = |count, seed| litter(&built_in("lobster"), count, seed, &with_structure()).unwrap();
    assert_eq!(texts(&breed(8, 7))[..3], texts(&breed(3, 7)));
    assert_ne!(texts(&breed(3, 8)), texts(&breed(3, 7)));
}

#[test]
fn gene_mutation_rewrites_only_numbers_and_keeps_to_ranges_and_locks() {
    let without_numbers = |text: &str| text.replace(|c: char| c.is_ascii_digit() || ".-".contains(c), "");
    let mut options = MutateOptions::default();
    options.rate = 1.0;
    let children = litter(&genome(TUSKS), 40, 1, &options).unwrap();
    for child in &children {
        assert_eq!(without_numbers(child.text()), without_numbers(TUSKS));
        let values: Vec<_> = child.genes().iter().map(|gene| gene.value).collect();
        assert_eq!((values[0], values[9], values[5].fract()), (40.0, 0.5, 0.0));
        assert!((11.0..=13.0).contains(&values[2]), "{}", child.text());
    }
    for free in [1, 2, 3, 4, 5, 6, 7, 8, 10] {
        assert!(children.iter().any(|child| child.genes()[free].value != children[0].genes()[free].value));
    }
}

#[test]
fn structure_mutation_keeps_comments_locks_and_line_ends() {
    let parent = genome(TUSKS);
    for child in litter(&parent, 80, 2, &with_structure()).unwrap() {
        let text = child.text();
        assert_eq!(comments(&child), comments(&parent), "{text}");
        assert!(text.contains("ribs (40 [fixed])") && text.contains("0.5 [fixed]"), "{text}");
        assert_eq!(text.matches('\n').count(), text.matches("\r\n").count(), "{text}");
    }
}

#[test]
fn structure_mutation_reaches_every_transform_primitive_and_wrapper() {
    use lifeform_formbuild::words::{self, Kind};
    let parent = genome("a := horn ribs (40) sphere (1) stack (12) bend (60); b := group (a, a bend (120));");
    let mut seen = BTreeSet::new();
    for seed in 0..400 {
        let child = litter(&parent, 1, seed, &with_structure()).unwrap().remove(0);
        seen.extend(child.text().split([' ', '(']).map(str::to_owned));
    }
    let clauses = words::all().iter().filter(|word| matches!(word.kind(), Kind::Transform | Kind::Primitive));
    assert!(!seen.contains("mesh"), "a mesh was made up");
    let clauses = clauses.filter(|word| word.name != "mesh");
    for word in clauses.map(|word| word.name).chain(["branch", "ribcage", "radial", "mirror", "chain"]) {
        assert!(seen.contains(word), "no child has `{word}`");
    }
}

#[test]
fn only_the_named_parts_change() {
    let parent = built_in("lobster");
    let mut options = with_structure();
    options.only = vec!["Leg".to_owned()];
    for child in litter(&parent, 24, 3, &options).unwrap() {
        for name in parent.definitions().iter().map(|definition| &definition.name.key) {
            assert_eq!(
                definition(&child, name) != definition(&parent, name),
                name == "leg",
                "{}",
                child.text()
            );
        }
    }
}

#[test]
fn children_keep_to_the_budget_or_no_further_outside_than_the_parent() {
    let parent = genome(&TUSKS.replace("40 [fixed]", "40"));
    for (budget, allowed) in [(300..=400, 300..=400), (20..=100, 20..=360), (5000..=9000, 360..=9000)] {
        let mut options = with_structure();
        options.rib_budget = budget;
        let children = litter(&parent, 12, 4, &options).unwrap();
        assert!(children.iter().all(|child| allowed.contains(&count_ribs(child))));
    }
}

#[test]
fn a_lengthened_horn_is_given_more_ribs() {
    let parent = genome("a := horn ribs (40) sphere (0.5 [fixed]) stack (20) bend (10 [fixed]);");
    let mut options = MutateOptions::default();
    options.rate = 1.0;
    for child in litter(&parent, 30, 6, &options).unwrap() {
        let step = child.genes()[2].value / child.genes()[0].value;
        assert!(step < 1.0, "balls of width 1 are {step} apart:\n{}", child.text());
    }
}

#[test]
fn what_cannot_be_bred_gets_a_clear_error() {
    let message = |text: &str, change: fn(&mut MutateOptions)| {
        let mut options = MutateOptions::default();
        change(&mut options);
        litter(&genome(text), 8, 1, &options).unwrap_err().to_string()
    };
    let frozen = "a := horn ribs (30 [fixed]) sphere (1 [fixed]) stack (9 [fixed]); b := group (a);";
    let stuck = "nothing in test.form can change: every gene that may be bred is fixed or unused";
    assert_eq!(message(frozen, |_| ()), stuck);
    assert_eq!(message(frozen, |options| options.structure = true), stuck);
    assert_eq!(
        message(TUSKS, |options| options.rate = f64::NAN),
        "the mutation rate must be from 0 to 1, not NaN"
    );
    assert_eq!(message(TUSKS, |options| options.rib_budget = 0..=0), "no form fits a budget of 0 to 0 ribs");
    assert_eq!(message(TUSKS, |o| o.only = vec!["fin".into()]), "test.form has no definition called `fin`");

    let long: String = (0..500).map(|number| format!("n{number} := 1;")).chain([TUSKS.to_owned()]).collect();
    assert!(message(&long, |_| ()).starts_with("test.form is too long to breed"));

    let narrow = genome(&frozen.replace("30 [fixed]", "30 [30 to 32]"));
    let error = litter(&narrow, 8, 1, &MutateOptions::default()).unwrap_err();
    assert!(matches!(error, BreedError::TooFewChildren { found: 2, wanted: 8, .. }), "{error}");
}

#[test]
fn inventions_are_sound_tidy_and_all_different() {
    let inventions: Vec<_> = (0..100).map(|seed| invent(seed).unwrap()).collect();
    for invention in &inventions {
        sound(invention, &[]);
        assert!(invention.warnings().is_empty(), "{}", invention.text());
    }
    assert_eq!(texts(&inventions).into_iter().collect::<BTreeSet<_>>().len(), 100);
    assert_eq!(inventions.iter().map(|invention| comments(invention)).collect::<BTreeSet<_>>().len(), 8);
    assert_eq!(invent(3).unwrap().text(), inventions[3].text());
}
