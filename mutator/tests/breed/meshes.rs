//! Meshes pass from parents to children inside their scripts.

use lifeform_formbuild::{Genome, parse, parse_with_meshes, split_embedded};
use lifeform_meshes::Model;
use lifeform_mutator::{Marriage, litter, marry};

use crate::with_structure;

/// Every mesh in the script is a tetrahedron of this height.
fn with_mesh(text: &str, height: u32) -> (Genome, String) {
    let obj = format!("v 0 0 0\nv 2 0 0\nv 0 0 2\nv 0 {height} 0\nf 1 2 3\nf 1 2 4\nf 2 3 4\nf 3 1 4");
    let model = Model::read("a.obj", obj.as_bytes(), &mut |_| Err(String::new())).unwrap();
    let genome = parse_with_meshes("a", text, &mut |_, _| Err(String::new()), &mut |_, _| Ok(model.clone()));
    (genome.unwrap(), model.packed().to_owned())
}

/// The meshes that a child uses when it is opened alone. It must end with these, and no others.
fn meshes_of(child: &Genome) -> Vec<String> {
    let alone = parse("child", child.text()).unwrap();
    let mut used: Vec<_> = alone.graph().meshes.iter().map(|mesh| mesh.model.packed().to_owned()).collect();
    used.sort();
    used.dedup();
    let (script, embedded) = split_embedded(child.text());
    assert!(
        !script.contains("embed") && embedded.matches("embed \"").count() == used.len(),
        "{}",
        child.text()
    );
    used
}

#[test]
fn a_mesh_lasts_through_generations_and_its_radius_is_a_gene() {
    let text =
        "mesh := mesh (\"a.obj\", 1); a := horn ribs (40) mesh stack (12) bend (60); b := radial (a, 3)";
    let (mut parent, packed) = with_mesh(text, 3);
    let mut has_resized = false;
    for seed in 0..12 {
        let children = litter(&parent, 4, seed, &with_structure()).unwrap();
        let kept = children.into_iter().filter(|child| meshes_of(child) == [packed.clone()]);
        parent = kept.last().unwrap();
        has_resized |= parent.genes().iter().any(|gene| gene.label == "mesh radius" && gene.value != 1.0);
    }
    assert!(has_resized);
}

#[test]
fn a_part_brings_its_mesh_into_a_marriage() {
    let (a, ours) =
        with_mesh("a := horn ribs (30) mesh (\"a.obj\") stack (12) bend (60); b := radial (a, 4);", 2);
    let (b, theirs) =
        with_mesh("c := horn ribs (20) mesh (\"a.obj\") curl (14, 200); d := branch (c, 7, 90, 137);", 5);
    let mut has_both = false;
    for seed in 0..12 {
        let used = meshes_of(&marry(&a, &b, Marriage::Dominance, seed).unwrap());
        assert!(!used.is_empty() && used.iter().all(|mesh| [&ours, &theirs].contains(&mesh)));
        has_both |= used.len() == 2;
    }
    assert!(has_both);
}
