//! `lifeform method`.

use lifeform_methods::BUILT_IN;
use serde_json::json;

use crate::looks::{INK, SKIN, write_texture};
use crate::support::{Sandbox, TUSK, assert_has};

#[test]
fn a_built_in_is_listed_and_its_text_draws_the_same_picture() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    let list = sandbox.run("method list");
    let names = list.lines().filter(|line| !line.starts_with(' ')).filter_map(|line| line.split(' ').next());
    assert_eq!(names.collect::<Vec<_>>(), BUILT_IN);
    assert_has(&list, &["matcap (textured)", "  gloss=", "colour, 0 to 1"]);
    for name in BUILT_IN {
        sandbox.write("mine.wgsl", sandbox.run(&format!("method show {name}")));
        let [built_in, copy] = [name, "mine.wgsl"].map(|look| {
            sandbox.run(&format!("render tusk.form --size 128x96 --look {look} -o a.png"));
            sandbox.picture("a.png")
        });
        assert!(built_in == copy, "{name}");
    }
    assert_has(&sandbox.exits(2, "method show tooon").1, &["toon"]);
}

#[test]
fn check_gives_the_parameters_and_the_loop_that_bench_counts() {
    let sandbox = Sandbox::without_adapter();
    sandbox.write("ink.wgsl", INK);
    let text = sandbox.run("method check ink.wgsl");
    assert_has(&text, &["ink=1,0,0", "number, 0 to 2", "shared on quad (modelled)", "the bound is"]);
    assert_eq!(
        sandbox.json("method check ink.wgsl --json")["parameters"],
        json!([
            {"name": "ink", "label": "Ink", "kind": "colour", "default": [1.0, 0.0, 0.0], "range": [0.0, 1.0]},
            {"name": "gain", "label": "Gain", "kind": "number", "default": [1.0], "range": [0.0, 2.0]},
        ])
    );

    sandbox.write("tusk.form", TUSK);
    let counted = &sandbox.json("bench tusk.form --size 128x96 --program paper --json")["vu"]["loop_cycles"];
    let loops = &sandbox.json("method check plain --program paper --json")["loops"];
    assert!(loops.as_array().unwrap().iter().any(|it| it["cycles"].as_f64() == counted.as_f64()), "{loops}");
}

#[test]
fn every_built_in_vertex_loop_is_at_its_bound() {
    let sandbox = Sandbox::new();
    for name in BUILT_IN {
        let findings = sandbox.json(&format!("method check {name} --json"));
        let loops = findings["loops"].as_array().unwrap().iter();
        let loops: Vec<_> = loops.filter(|it| it["label"].as_str().unwrap().ends_with("vertex")).collect();
        let is_at_bound = loops.iter().all(|it| it["cycles"].as_f64() == it["bound"].as_f64());
        assert!(!loops.is_empty() && is_at_bound, "{name}: {loops:?}");
    }
}

#[test]
fn check_names_the_line_and_what_vu1_cannot_do() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "lost.wgsl",
        "//! chain: tone -> colour\n\nfn tone(surfase: vec3f) -> vec3f { return surfase; }",
    );
    assert_has(&sandbox.fails("method check lost.wgsl"), &["lost.wgsl:3", "did you mean `surface`?"]);

    let bits = "fn bits(normal: vec3f) -> vec3f {\nreturn vec3f(reverseBits(vec3u(normal * 9.0)));\n}";
    sandbox.write("bits.wgsl", format!("//! chain: bits -> colour\n{bits}"));
    assert_has(&sandbox.fails("method check bits.wgsl"), &["bits.wgsl:3", "`reverseBits`"]);
    sandbox.run("render horn --size 64x64 --look bits.wgsl -o a.png");
    assert_has(&sandbox.fails("render horn --path vu --look bits.wgsl -o a.png"), &["bits.wgsl:3"]);
}

#[test]
fn exported_vcl_compiles_to_the_exported_code() {
    let sandbox = Sandbox::new();
    let others =
        [("plain", "--program paper --dataflow single"), ("rim", "--program hoisted --dataflow triple")];
    let mut seen = Vec::new();
    for (name, options) in BUILT_IN.iter().map(|name| (*name, "")).chain(others) {
        assert_has(
            &sandbox.run(&format!("method export {name} -o out {options}")),
            &[&format!("{name}.vcl")],
        );
        sandbox.run(&format!("vcl out/{name}.vcl -o again.vsm"));
        let [exported, again] = [format!("out/{name}.vsm"), "again.vsm".into()].map(|source| {
            sandbox.run(&format!("vu asm {source} -o code.bin"));
            std::fs::read(sandbox.path("code.bin")).unwrap()
        });
        assert!(exported == again, "{name} {options}");
        // The PS2 draws `studio`, which comes first, as `plain`.
        assert_eq!(seen.contains(&exported), (name, options) == ("plain", ""), "{name} {options}");
        seen.push(exported);
        assert_eq!(sandbox.path(&format!("out/{name}.png")).exists(), ["toon", "matcap"].contains(&name));
    }
}

#[test]
fn export_writes_the_texture_but_never_over_its_source() {
    let sandbox = Sandbox::new();
    sandbox.write("skin.wgsl", SKIN);
    write_texture(&sandbox, "skin.png", [200, 100, 40]);
    assert_has(&sandbox.fails("method export skin.wgsl -o ."), &["skin.png is the input"]);
    assert!(!sandbox.path("skin.vcl").exists());
    assert_eq!(sandbox.run("method export skin.wgsl -o out").lines().count(), 3);
    assert!(sandbox.picture("out/skin.png").pixels().iter().all(|pixel| *pixel == [200, 100, 40, 255]));
}
