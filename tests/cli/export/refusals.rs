//! What `export` will not do.

use super::{SHEET_OBJ, SHEETS, sandbox};
use crate::support::assert_has;

#[test]
fn a_refusal_names_the_flag_and_leaves_no_file() {
    let sandbox = sandbox();
    sandbox.write("none.form", "a := horn ribs (3) sphere (0);");
    sandbox.write("many.form", "n := 20000; a := horn ribs (n) torus (2, 1) stack (900);");
    let count = || std::fs::read_dir(sandbox.path("")).unwrap().count();
    let before = count();
    for (line, parts) in [
        ("horn -o a.gltf", &["a.gltf", ".glb, .obj"][..]),
        ("horn -o missing/a.stl --solid", &["cannot write missing/a.stl"]),
        ("horn -o a.pov --solid", &["--solid", ".pov"]),
        ("horn -o a.pov --size 50", &["--size", "+W1920"]),
        ("horn -o a.glb --up z", &["--up"]),
        ("horn -o a.stl --size 0", &["--size"]),
        ("horn -o a.stl --solid --resolution 100000", &["--resolution"]),
        ("horn -o a.stl --solid --wall -1", &["--wall"]),
        ("none.form -o a.glb", &["nothing to export"]),
        ("none.form -o a.pov", &["nothing to export"]),
        ("many.form -o a.obj --detail 512x512", &["--max-megabytes", "--detail"]),
        ("many.form -o a.stl --detail 512x512 --max-megabytes 99999999", &["more than a .stl", "--detail"]),
        ("many.form -o a.glb --detail 128x64 --flatten", &["more than a .glb", "--flatten"]),
        ("many.form -o a.pov --max-megabytes 1", &["--max-megabytes is 1"]),
        ("many.form -o a.glb --set n=50 --max-ribs 49", &["--max-ribs"]),
    ] {
        assert_has(&sandbox.fails(&format!("export {line}")), parts);
    }
    for options in
        ["--colours 4", "--solid --detail 8x4", "--size 640x448", "--size nan", "--solid --pieces glue"]
    {
        let flag = options.trim_start_matches("--solid ").split(' ').next().unwrap();
        assert_has(&sandbox.exits(2, &format!("export horn -o a.stl {options}")).1, &[flag]);
    }
    assert_eq!(count(), before);
}

#[test]
fn a_mesh_of_an_included_file_is_not_written_over() {
    let sandbox = sandbox();
    sandbox.write("parts/sheet.obj", SHEET_OBJ);
    sandbox.write("parts/sheets.form", SHEETS);
    sandbox.write("uses.form", "include \"parts/sheets.form\"; a := mirror (sheets);");
    assert_has(&sandbox.fails("export uses.form -o parts/sheet.obj"), &["is the input"]);
    assert_eq!(std::fs::read_to_string(sandbox.path("parts/sheet.obj")).unwrap(), SHEET_OBJ);
}
