//! `--look` and `--param`, on both paths.

use std::collections::BTreeMap;
use std::path::PathBuf;

use lifeform_picture::{Agreement, Picture, Size};

use crate::support::{Sandbox, TUSK, assert_has};

const BALL: &str = "ball := horn ribs (1) sphere (1);";

pub(crate) const INK: &str = r#"//! chain: fill -> colour
//! param ink: colour = 1, 0, 0 "Ink"
//! param gain: f32 = 1 in 0..2 "Gain"
fn fill(ink: vec3f, gain: f32) -> vec3f { return ink * gain; }
"#;

pub(crate) const SKIN: &str = r#"//! chain: eye_normal, wrap
//! texture: "skin.png"
struct Wrap { colour: vec3f, uv: vec2f }
fn wrap(eye_normal: vec3f) -> Wrap { return Wrap(vec3f(1.0), eye_normal.xy * 0.5 + 0.5); }
"#;

pub(crate) fn write_texture(sandbox: &Sandbox, name: &str, colour: [u8; 3]) {
    sandbox.write(name, Picture::filled(Size::new(16, 16).unwrap(), colour).to_png().unwrap());
}

fn is_near(pixel: [u8; 4], colour: [u8; 3]) -> bool {
    colour.iter().zip(pixel).all(|(expected, actual)| expected.abs_diff(actual) <= 1)
}

#[track_caller]
fn assert_ball_is(sandbox: &Sandbox, options: &str, colour: [u8; 3]) {
    sandbox.write("ball.form", BALL);
    for path in ["gpu", "vu"] {
        sandbox.run(&format!("render ball.form --size 64x64 --path {path} -o ball.png {options}"));
        let middle = sandbox.picture("ball.png").pixels()[32 * 64 + 32];
        assert!(is_near(middle, colour), "{path}, {options}: {middle:?}");
    }
}

#[test]
fn every_built_in_method_agrees_between_the_paths() {
    let sandbox = Sandbox::with_lobster();
    let mut seen: Vec<Picture> = Vec::new();
    for name in ["plain", "specular", "rim", "toon", "matcap", "ripple"] {
        let [wgpu, console] = ["gpu", "vu"].map(|path| {
            let options = format!("--look {name} --detail 12x6 --background #000000 --path {path}");
            assert_eq!(sandbox.exits(0, &format!("render lobster.form {options} -o a.png")).1, "");
            sandbox.picture("a.png")
        });
        let agreement = Agreement::between(&wgpu, &console, [0; 3]);
        let share = agreement.share_within(if name == "matcap" { 16 } else { 8 });
        assert!(agreement.covered() > 5000 && share >= 0.98, "{name}: {share} of {}", agreement.covered());
        // Paths that both ignored the method would agree too.
        let is_new = |other| Agreement::between(other, &console, [0; 3]).share_within(2) < 0.9;
        assert!(seen.iter().all(is_new), "{name} looks like another method");
        seen.push(console);
    }
}

#[test]
fn parameters_are_numbers_triples_or_hexadecimal_colours() {
    let sandbox = Sandbox::new();
    sandbox.write("ink.wgsl", INK);
    assert_ball_is(&sandbox, "--look ink.wgsl", [255, 0, 0]);
    assert_ball_is(&sandbox, "--look ink.wgsl --param ink=#2080c0", [0x20, 0x80, 0xc0]);
    assert_ball_is(&sandbox, "--look ink.wgsl --param ink=0,0.4,0.8 --param gain=0.5", [0, 51, 102]);
}

#[test]
fn a_file_wins_over_a_built_in_and_its_texture_lies_beside_it() {
    let sandbox = Sandbox::new();
    sandbox.write("toon", INK.replace('\n', "\r\n"));
    assert_ball_is(&sandbox, "--look toon", [255, 0, 0]);

    sandbox.write("looks/skin.wgsl", SKIN);
    write_texture(&sandbox, "skin.png", [9, 9, 9]);
    let render = "render ball.form --look looks/skin.wgsl -o looks/skin.png";
    assert_has(&sandbox.fails(render), &["looks/skin.wgsl:2", "looks/skin.png"]);
    write_texture(&sandbox, "looks/skin.png", [200, 100, 40]);
    assert_has(&sandbox.fails(render), &["is the input"]);
    assert_ball_is(&sandbox, "--look looks/skin.wgsl", [200, 100, 40]);
}

#[test]
fn every_drawing_command_takes_a_look() {
    for sandbox in [Sandbox::new(), Sandbox::without_adapter()] {
        sandbox.write("ink.wgsl", INK);
        sandbox.write("tusk.form", TUSK);
        let run = |line: &str| sandbox.run(&format!("{line} --look ink.wgsl --param ink=0,1,0"));
        run("mutate tusk.form --seed 1 --count 1 -o litter");
        assert_has(&run("tusk.form --size 200x150"), &["look ink.wgsl"]);
        run("dma build tusk.form --size 200x150 -o tusk.chain");
        sandbox.run("dma run tusk.chain -o chain.png");
        for name in ["litter/sheet.png", "tusk.png", "chain.png"] {
            let picture = sandbox.picture(name);
            assert!(picture.pixels().iter().filter(|it| is_near(**it, [0, 255, 0])).count() > 500, "{name}");
        }
    }
}

#[test]
fn mistakes_in_a_look_are_named() {
    let sandbox = Sandbox::new();
    sandbox.write("ink.wgsl", INK);
    sandbox.write("bad.wgsl", INK.replace("* gain", "* gian"));
    for (status, options, parts) in [
        (2, "--look tooon", &["did you mean `toon`?"][..]),
        (2, "--look ink", &["did you mean `ink.wgsl`?"]),
        (2, "--look velvet", &["plain, specular"]),
        (1, "--look missing.wgsl", &["cannot read missing.wgsl"]),
        (1, "--look bad.wgsl", &["bad.wgsl:4", "gian"]),
        (1, "--look ink.wgsl --param gian=1", &["did you mean `gain`?"]),
        (1, "--look ink.wgsl --param gain=-1", &["0 to 2"]),
        (1, "--look ink.wgsl --param ink=1", &["three numbers"]),
        (2, "--param gain", &["a name and a value"]),
        (2, "--param gain=nan", &["a name and a value"]),
        (2, "--param ink=1,0", &["a name and a value"]),
        (2, "--param ink=#fff", &["six hexadecimal digits"]),
    ] {
        assert_has(&sandbox.exits(status, &format!("render horn -o a.png {options}")).1, parts);
    }
    assert!(!sandbox.path("a.png").exists());
}

fn cache(sandbox: &Sandbox) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = std::fs::read_dir(sandbox.path("cache/methods")).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), std::fs::read(path).unwrap())).collect()
}

#[test]
fn a_damaged_cache_entry_is_rebuilt() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    let draw = |options: &str| {
        sandbox.run(&format!("render tusk.form --size 128x96 --path vu --look rim -o a.png {options}"));
        sandbox.picture("a.png")
    };
    let picture = draw("");
    let sound = cache(&sandbox);
    assert!(!sound.is_empty());
    assert!(draw("--param strength=3") != picture);
    assert!(cache(&sandbox) == sound, "a parameter's value was compiled in");

    let damages: [fn(&mut Vec<u8>); 3] = [
        Vec::clear,
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| bytes.iter_mut().rev().step_by(997).skip(1).take(1).for_each(|byte| *byte ^= 1),
    ];
    for damage in damages {
        for (path, mut bytes) in sound.clone() {
            damage(&mut bytes);
            std::fs::write(path, bytes).unwrap();
        }
        assert!(cache(&sandbox) != sound);
        assert!(draw("") == picture);
        assert!(cache(&sandbox) == sound);
    }

    std::fs::remove_dir_all(sandbox.path("cache")).unwrap();
    sandbox.write("cache", "A cache that cannot be written to is no reason to fail.");
    assert!(draw("") == picture);
}
