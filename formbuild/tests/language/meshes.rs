//! `mesh` and `embed`.

use std::sync::Arc;

use lifeform_formbuild::{Genome, parse, parse_with_meshes, split_embedded};
use lifeform_meshes::Model;

fn model() -> Arc<Model> {
    Model::read("a.obj", b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3", &mut |_| Err(String::new())).unwrap()
}

/// The genome, and how many files were read for it.
fn open(text: &str) -> (Genome, usize) {
    let mut reads = 0;
    let genome = parse_with_meshes("a", text, &mut |_, _| Err(String::new()), &mut |_, _| {
        reads += 1;
        Ok(model())
    });
    (genome.unwrap(), reads)
}

#[test]
fn a_mesh_is_read_once_and_embedded_once() {
    let text = "a := group (mesh (\"a.obj\"), mesh (\"a.obj\", 2));\r\n";
    let (genome, reads) = open(text);
    assert_eq!(reads, 1);
    assert!(genome.with_text("a := mesh (\"a.obj\", 3);").is_ok());
    let alone = genome.stand_alone().unwrap();
    let embed = format!("\r\nembed \"a.obj\" \"{}\";\r\n", model().packed());
    assert_eq!(split_embedded(alone.text()), (text, &embed[..]));
    assert_eq!(open(alone.text()).1, 0);
    assert_eq!(alone.stand_alone().unwrap().text(), alone.text());
}

#[test]
fn embedded_data_is_not_held_to_the_length_of_a_script() {
    let with = |mebibytes: usize| {
        parse("a", &format!("a := sphere (1);\nembed \"a\" \"{}\";", "A".repeat(mebibytes << 20)))
    };
    assert_eq!(with(3).unwrap().stand_alone().unwrap().text(), "a := sphere (1);\n");
    assert!(with(14).unwrap_err().first().cause().contains("limit of 13 MiB"));
}

#[test]
fn older_scripts_keep_their_own_names() {
    parse("a", "embed := 2; mesh (r) := sphere (r); a := mesh (embed * 0.5);").unwrap();
}

#[test]
fn mistakes_are_explained() {
    for (text, cause) in [
        ("a := mesh (shell.obj);", "goes between double quotes"),
        ("a := mesh (\"a.obj\" 2);", "a comma is missing"),
        ("a := mesh (2);", "must be a path in quotes"),
        ("a := sphere (\"a.obj\");", "does not belong here"),
        ("a := mesh (\"a.obj\");", "it is not embedded"),
        ("a := mesh (\"a.obj\"); embed \"a.obj\" \"AQID\";", "its embedded data is damaged"),
        ("a := mesh (\"a.obj\"); embed \"a.obj\" \"AgID\";", "from a newer Lifeform"),
        ("a := sphere (1); embed \"a\" \"A\"; embed \"a\" \"B\";", "is embedded twice"),
    ] {
        let errors = parse("a", text).unwrap_err();
        assert!(errors.first().cause().contains(cause), "{errors}");
    }
}
