//! Scripts and meshes as people save and paste them.

use std::fs::{self, File};

use lifeform_picture::{Picture, Size};

use crate::support::{Sandbox, assert_has};

const MAIN: &str = "# Café.\ninclude \"mes pièces/tête\";\nall := horn ribs (3) tête stack (-8) bend (.4);\n";
const PART: &str = "tête := mesh (\"forme é.obj\", 2) offset (-1, 0, 0);\n";
const OBJ: &str = "# Pièce.\nv 0 0 0\nv -1 0 0\nv 0 1 0\nf 1 2 3\n";

type Saving = fn(&str) -> Vec<u8>;

const SAVINGS: [Saving; 7] = [
    |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
    |text| text.trim_end().replace('\n', "\r").into(),
    |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    // Windows-1252, with its en dash.
    |text| text.chars().map(|letter| if letter == '-' { 0x96 } else { letter as u8 }).collect(),
    |text| text.to_uppercase().replace(";\n", "\u{2028};").into(),
    |text| text.replace('é', "e\u{301}").replace('ê', "e\u{302}").replace('è', "e\u{300}").into(),
    |text| text.replace(' ', "\u{a0}").replace('-', "−").replace('"', "”").replace("cl", "\u{ad}cl").into(),
];

fn saved(save: Saving) -> Sandbox {
    let sandbox = Sandbox::without_adapter();
    for (name, text) in [("a.form", MAIN), ("mes pièces/tête.form", PART), ("mes pièces/forme é.obj", OBJ)]
    {
        sandbox.write(name, save(text));
    }
    sandbox
}

#[test]
fn scripts_includes_and_meshes_give_the_same_however_they_are_saved() {
    // A child of the script holds its mesh, so it shows how that was read.
    let results = |sandbox: &Sandbox| {
        let child = sandbox.run("between a.form a.form --at 0");
        let ribs = sandbox.json("ribs a.form --json")["ribs"].as_array().unwrap().clone();
        let matrices: Vec<_> = ribs.iter().map(|rib| rib["matrix"].clone()).collect();
        (matrices, child.rsplit('"').nth(1).unwrap().to_owned())
    };
    let clean = results(&saved(|text| text.into()));
    for save in SAVINGS {
        let sandbox = saved(save);
        assert_eq!(results(&sandbox), clean);
        let mut piped = sandbox.command("check - --allow-folder .");
        let output = piped.stdin(File::open(sandbox.path("a.form")).unwrap()).output().unwrap();
        assert_eq!(output.stdout, b"stdin: 3 ribs\n");
    }
}

#[test]
fn a_genome_in_a_picture_may_be_pasted_text_too() {
    let sandbox = Sandbox::new();
    let text = "\u{feff}include “Parts”;\r\nÉ\u{a0}:= horn ribs （3） sphere (1) stack (−8)";
    sandbox.write("a.png", Picture::filled(Size::clamped(1, 1), [0; 3]).to_png_with_genome(text).unwrap());
    assert_eq!(sandbox.run("check a.png"), "a.png: 3 ribs\n");
}

#[test]
fn fmt_keeps_a_files_encoding_and_line_ends() {
    let sandbox = Sandbox::new();
    // This comment is in Windows-1251, which is read as Windows-1252.
    let in_cyrillic: Saving = |text| [text.as_bytes(), b"# \xd0\xee\xe3\xa0\n"].concat();
    for save in SAVINGS[..3].iter().chain([&in_cyrillic]) {
        sandbox.write("a.form", save("# One.\na:=horn;\n"));
        sandbox.run("fmt --write a.form");
        let written = fs::read(sandbox.path("a.form")).unwrap();
        assert_eq!(written.strip_suffix(b"\r").unwrap_or(&written), save("# One.\na := horn;\n"));
    }
    let mixed = b"\xef\xbb\xbfa:=horn; # \xe9";
    sandbox.write("a.form", mixed);
    assert_has(&sandbox.fails("fmt --write a.form"), &["a.form is left as it is"]);
    assert_eq!(fs::read(sandbox.path("a.form")).unwrap(), mixed);
}

#[test]
fn what_is_not_a_script_is_named() {
    let sandbox = Sandbox::new();
    let files: [(&[u8], &str); 7] = [
        (b"\xff\xfe", "the file is empty"),
        (b"# Later.\n", "only comments"),
        (b"\xff\xd8\xff\xe0\0\x10JFIF\0", "a JPEG picture"),
        (b"PK\x03\x04\x14\0\0\0a.form", "a zip archive"),
        (b"PK\x03\x04\x14\0\0\0word/document.xml", "a Word document"),
        (include_bytes!("../samples/chain-1.chain"), "a DMA chain"),
        (include_bytes!("../../docs/examples/shell.obj"), "an OBJ mesh"),
    ];
    sandbox.write("user.form", "include \"odd\"; a := sphere (1);");
    for (bytes, kind) in files {
        sandbox.write("odd.form", bytes);
        for line in ["check odd.form", "check user.form", "fmt --write odd.form"] {
            assert_has(&sandbox.fails(line), &["odd.form", kind]);
        }
        assert_eq!(fs::read(sandbox.path("odd.form")).unwrap(), bytes);
    }
    sandbox.write("forms/a.form", "");
    assert_has(&sandbox.fails("check forms"), &["forms: it is a folder"]);
}

#[test]
fn options_take_pasted_values_and_name_a_decimal_comma() {
    let sandbox = Sandbox::new();
    sandbox.write("a.form", "été := 1; a := horn ribs (2) sphere (1) stack (été);");
    let typed = sandbox.run("ribs a.form --set été=-3");
    assert_eq!(sandbox.run("ribs a.form --set “E\u{301}TÉ＝−３” --max-ribs 1,000"), typed);
    for line in ["check a.form --set été=2,5", "between a.form a.form --at 0,5", "a.form --orbit 3,5,20"] {
        assert_has(&sandbox.exits(2, line).1, &["decimal comma"]);
    }
    assert_has(&sandbox.fails("check a.form —set"), &["plain hyphens"]);
}
