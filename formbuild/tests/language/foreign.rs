//! Text that is not a script is named for what it is.

use lifeform_formbuild::parse;

use crate::{errors, genome};

#[test]
fn other_languages_are_named_by_their_text() {
    for (kind, text) in [
        ("EisenScript", "set maxdepth 100\nR1\nrule R1 w 10 {\n  { x 1 rz 6 s 0.99 } R1\n  box\n}"),
        (
            "OpenSCAD",
            "r = 3;\nmodule horn(n) {\n  for (i = [0:n]) translate([0, 0, i]) sphere(r);\n}\nhorn(9);",
        ),
        ("POV-Ray", "#include \"colors.inc\"\ncamera { location <0, 2, -3> }\nsphere { <0, 1, 2>, 2 }"),
        ("POV-Ray", "#declare Size = 2;"),
        ("Context Free", "startshape Tree\nrule Tree { CIRCLE {} Tree { y 1 s 0.9 } }"),
        ("L-system", "angle 25\naxiom X\nX -> F[+X]F[-X]+X\nF -> FF"),
        ("Python", "import math\n\ndef horn(n):\n    return [math.sin(i) for i in range(n)]"),
        ("JSON", "{\n  \"script\": \"a := horn;\"\n}"),
        ("HTML", "<!DOCTYPE html>\n<pre>a := horn;</pre>"),
        ("RTF", "{\\rtf1\\ansi a := horn;}"),
        ("OBJ", "# A triangle.\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"),
        ("STL", "solid a\n  facet normal 0 0 1\n"),
        ("WGSL", "fn shade(n: vec3f) -> vec3f {\n    return n;\n}"),
        ("VCL", ".init_vf_all\n--enter\n--endenter\n  lq a, 0(vi00)"),
        ("VU assembly", "start:\n  NOP      NOP\n  NOP[E]   NOP"),
        ("history", "lifeform-history 1\n0 {\"script\": \"a := horn;\"}"),
    ] {
        let errors = errors(text);
        assert!(errors.iter().len() == 1 && errors.first().cause().contains(kind), "{kind}: {errors}");
    }
}

#[test]
fn a_files_ending_names_it_when_its_text_does_not() {
    let errors = parse("ball.SCAD", "sphere(3);").unwrap_err();
    assert_eq!(errors.first().cause(), "this is not a Form Build script: it looks like an OpenSCAD model");
}

#[test]
fn a_script_is_not_taken_for_anything_else() {
    genome("#declare\nrule := 2;\nmodule := sphere (rule);\nv1 := module;");
    let errors = errors("rule = 2;\nmodule = horn ribs (9) sphere (rule);");
    assert_eq!(errors.first().cause(), "a definition is written with `:=`, not `=`");
}
