//! `lifeform render`, where wgpu draws alone.

use crate::support::{Sandbox, TUSK, assert_has};

#[test]
fn the_default_is_the_studio_look_and_tiles_do_not_show() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    let [usual, tiled, plain] = ["", "--look studio --tile 64x48", "--look plain"].map(|options| {
        sandbox.run(&format!("render tusk.form --size 150x110 --samples 4 {options} -o a.png"));
        sandbox.picture("a.png")
    });
    let most = |other| lifeform_picture::Agreement::between(&usual, other, [0; 3]).largest_difference();
    assert!(most(&tiled) <= 2 && most(&plain) > 20);
    assert_has(&sandbox.run("ribs a.png --json"), &["torus"]);
}

#[test]
fn a_transparent_picture_is_clear_round_the_form() {
    let sandbox = Sandbox::new();
    sandbox.write("ball.form", "ball := sphere (1);");
    for look in ["studio", "plain"] {
        sandbox.run(&format!("render ball.form --size 64x64 --transparent --look {look} -o a.png"));
        let alphas: Vec<u8> = sandbox.picture("a.png").pixels().iter().map(|pixel| pixel[3]).collect();
        assert_eq!([alphas[0], alphas[64 * 64 - 1], alphas[64 * 32 + 32]], [0, 0, 255]);
        // The rim of a disc of radius 30 is 188 pixels long.
        assert!((150..400).contains(&alphas.iter().filter(|alpha| (1..255).contains(*alpha)).count()));
    }
    assert_has(&sandbox.fails("render ball.form --transparent --path vu -o b.png"), &["needs wgpu"]);
    assert_has(&sandbox.exits(2, "render ball.form --samples 0 -o b.png").1, &["--samples"]);
    assert!(!sandbox.path("b.png").exists());
}

#[test]
fn the_manuals_method_for_pixels_draws_in_sepia_on_wgpu_and_plainly_on_the_ps2() {
    let (sandbox, manual) = (Sandbox::new(), include_str!("../../docs/methods.md"));
    let method = &manual[manual.find("//! pixel: clay").unwrap()..];
    sandbox.write("clay.wgsl", &method[..method.find("```").unwrap()]);
    sandbox.write("ball.form", "ball := sphere (1) colour (0, 0, 1);");
    let middle = |path: &str| {
        sandbox.run(&format!("render ball.form --size 64x64 --look clay.wgsl --path {path} -o a.png"));
        sandbox.picture("a.png").pixels()[64 * 32 + 32]
    };
    let [red, green, blue, _] = middle("gpu");
    assert!(red > green && green > blue && blue > 120);
    assert!(matches!(middle("vu"), [0, 0, 120..=255, 255]));
}
