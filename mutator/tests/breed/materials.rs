//! Materials as genes.

use std::collections::HashSet;

use lifeform_formbuild::Genome;
use lifeform_horn::{Material, MaterialKind};
use lifeform_mutator::{Marriage, MutateOptions, between, invent, litter, marry};

use crate::{genome, grown, with_structure};

/// `bone` is also a colour here, as it is wherever the built-in colours are included.
fn tusks(material: &str) -> Genome {
    genome(&format!(
        "bone := colour (0.9, 0.8, 0.7);
         tusk := horn ribs (40) sphere (1) stack (10) bend (20) grow (0.2) bone {material};
         all := branch (tusk, 8, 100, 137.5);"
    ))
}

fn material(genome: &Genome) -> Material {
    grown(genome).materials()[0]
}

#[test]
fn mutation_varies_the_numbers_and_structure_changes_the_substance() {
    let parent = tusks("bone (0.5) marble (0.5, 2)");
    let children = litter(&parent, 16, 1, &MutateOptions::default()).unwrap();
    let materials: Vec<_> = children.iter().map(material).collect();
    assert!(materials.iter().all(|material| material.kind == MaterialKind::Bone));
    assert!(materials.iter().any(|material| material.roughness != 0.5));
    assert!(materials.iter().any(|material| material.marbling != 0.5));

    for (parent, kind) in [(parent, MaterialKind::Bone), (tusks(""), MaterialKind::Plain)] {
        let children = litter(&parent, 60, 1, &with_structure()).unwrap();
        assert!(children.iter().map(material).any(|it| ![kind, MaterialKind::Plain].contains(&it.kind)));
    }
}

#[test]
fn in_betweens_blend_roughness_fade_veins_and_swap_substances_half_way() {
    let at = |a, b, fraction| {
        let genome = between(&tusks(a), &tusks(b), fraction).unwrap();
        assert_eq!(grown(&genome).ribs().len(), 320, "{}", genome.text());
        material(&genome)
    };
    assert_eq!(at("bone (0.25)", "bone (0.75)", 0.5).roughness, 0.5);
    assert_eq!(at("metal", "glaze", 0.4).kind, MaterialKind::Metal);
    assert_eq!(at("metal", "glaze", 0.6).kind, MaterialKind::Glaze);
    assert_eq!(at("marble (0.8, 2, bone)", "", 0.25).marbling, 0.6);
    let arriving = at("", "marble (0.8, 2, bone)", 0.25);
    assert_eq!((arriving.marbling, arriving.vein_colour), (0.2, [0.9, 0.8, 0.7]));
}

#[test]
fn a_bare_word_keeps_its_meaning_beside_the_other_parents_definition() {
    let pearls = genome("a := horn ribs (30) sphere (1) stack (9) shell;");
    let other = genome("shell := cube (1); b := radial (shell stack (5) bend (90), 30);");
    let form = grown(&between(&pearls, &other, 0.5).unwrap());
    assert_eq!(form.ribs().iter().filter(|rib| form.material(rib).kind == MaterialKind::Shell).count(), 30);
}

#[test]
fn children_and_inventions_come_in_several_substances() {
    let (a, b) = (tusks("metal"), tusks("twist (90) glaze"));
    let children = (0..24).map(|seed| marry(&a, &b, Marriage::Splice, seed).unwrap());
    let kinds: HashSet<_> = children.map(|child| material(&child).kind).collect();
    assert!(kinds.contains(&MaterialKind::Metal) && kinds.contains(&MaterialKind::Glaze));
    let kinds: HashSet<_> = (0..16).map(|seed| material(&invent(seed).unwrap()).kind).collect();
    assert!(kinds.len() >= 3 && !kinds.contains(&MaterialKind::Plain), "{kinds:?}");
}
