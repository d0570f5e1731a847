//! Materials, floors and part names.

use lifeform_formbuild::{Included, parse_with};
use lifeform_horn::MaterialKind::{Bone, Glaze, Metal, Plain, Shell};
use lifeform_horn::{Detail, GrowOptions, Material, Mesh, grow};

use crate::form;

fn materials(text: &str) -> Vec<Material> {
    let form = form(text);
    form.ribs().iter().map(|rib| *form.material(rib)).collect()
}

#[test]
fn substance_and_marbling_each_come_from_the_innermost_form() {
    let found = materials(
        "inner := group (sphere (1), sphere (1) metal (0.5), sphere (1) marble (0)) bone;
         veined := group (inner) glaze marble (0.7, 2, colour (1, 0, 0));
         all := group (veined, sphere (1), sphere (1) shell marble (0.25));",
    );
    let summary: Vec<_> = found.iter().map(|it| (it.kind, it.roughness, it.marbling)).collect();
    assert_eq!(
        summary,
        [(Bone, 0.6, 0.7), (Metal, 0.5, 0.7), (Bone, 0.6, 0.0), (Plain, 0.4, 0.0), (Shell, 0.3, 0.25)]
    );
    assert_eq!((found[1].vein_scale, found[1].vein_colour), (2.0, [1.0, 0.0, 0.0]));
    assert_eq!((found[4].vein_scale, found[4].vein_colour), (3.0, [0.1; 3]));
}

#[test]
fn a_script_may_take_the_words_for_names() {
    let text = "bone := colour (1, 0, 0); marble := sphere (1); metal (size) := cube (size);
                wrap (glaze) := horn ribs (1) glaze glaze (0.2);
                shell := group (marble bone, marble bone (0.5), metal (2), wrap (marble));";
    let kinds: Vec<_> = materials(text).iter().map(|material| material.kind).collect();
    assert_eq!(kinds, [Plain, Bone, Plain, Glaze]);
    assert_eq!(form(text).ribs()[0].colour, [1.0, 0.0, 0.0]);
}

#[test]
fn a_librarys_material_survives_being_written_in_beside_its_namesake() {
    let library = Included::new("pearls", "pearl := sphere (1) shell;");
    let text = "include \"pearls\"; shell := horn ribs (2) pearl stack (4);";
    let genome = parse_with("a", text, &mut |_, _| Ok(library.clone())).unwrap();
    let form = grow(&genome.stand_alone().unwrap(), &GrowOptions::default()).unwrap();
    assert_eq!(form.materials().iter().map(|material| material.kind).collect::<Vec<_>>(), [Shell]);
}

#[test]
fn the_floor_is_the_lowest_vertex_of_a_fine_mesh() {
    for solid in
        ["torus (2, 0.5)", "sphere (1)", "cube (1, 2, 3)", "cylinder (1, 3)", "cone (1, 3)", "capsule (1, 3)"]
    {
        for bend in [0, 50, 170] {
            let form = form(&format!(
                "a := horn ribs (3) {solid} stretch (1, 2, 0.5) stack (-2) tilt (40); b := a bend ({bend});"
            ));
            let mesh = Mesh::new(&form.primitives()[0], Detail::new(64, 64).unwrap());
            let heights = (form.ribs().iter()).flat_map(|rib| {
                mesh.vertices().iter().map(|vertex| rib.matrix.transform_point3(vertex.position).y)
            });
            let gap = f64::from(heights.fold(f32::MAX, f32::min)) - form.floor();
            assert!((-1e-5..0.01).contains(&gap), "{solid} at {bend}: {gap}");
        }
    }
}

#[test]
fn ribs_know_their_parts_and_keep_their_seeds() {
    let spray =
        |arms| form(&format!("Arm := horn ribs (5) sphere (1) stack (4); all := radial (arm, {arms});"));
    let (three, four) = (spray(3), spray(4));
    assert_eq!(three.part_names()[three.ribs()[0].part as usize], "Arm");
    let mut seeds: Vec<_> = four.ribs().iter().map(|rib| rib.seed).collect();
    assert!(three.ribs().iter().zip(&seeds).all(|(rib, &seed)| rib.seed == seed));
    seeds.sort_unstable();
    seeds.dedup();
    assert_eq!(seeds.len(), 20);
}
