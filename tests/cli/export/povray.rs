//! POV-Ray's pictures of our scenes, held against our own.

use lifeform_picture::Picture;

use super::judges::Judges;
use super::sandbox;

/// No rib is this colour, lit or not.
const BACKGROUND: [u8; 3] = [0x80, 0x00, 0xff];

fn is_covered(pixel: &[u8; 4]) -> bool {
    pixel.iter().zip(BACKGROUND).any(|(&level, background)| level.abs_diff(background) > 1)
}

/// The pixels that both cover, as a share of those that either does.
fn overlap(ours: &Picture, theirs: &Picture) -> f64 {
    let covers = ours.pixels().iter().map(is_covered).zip(theirs.pixels().iter().map(is_covered));
    let either = covers.clone().filter(|(ours, theirs)| ours | theirs).count();
    assert!(either > 300, "only {either} pixels are covered");
    covers.filter(|(ours, theirs)| ours & theirs).count() as f64 / either as f64
}

#[test]
fn its_silhouettes_are_ours_at_any_size() {
    let Some(judges) = Judges::find() else { return };
    let sandbox = sandbox();
    sandbox.write(
        "tiny.form",
        "a := horn ribs (9) torus (0.00002, 0.000005) stack (0.0001) bend (70) grow (0.3);",
    );
    sandbox.write(
        "huge.form",
        "a := horn ribs (30) torus (2000000, 500000) stack (10000000) bend (70) grow (0.1 ^ 15); b := a offset (0, 0, 10 ^ 9);",
    );
    for (line, [width, height]) in [
        ("awkward.form", [400, 200]),
        ("awkward.form --orbit -120,-35 --zoom 1.3 --dolly 0.2", [200, 360]),
        ("sheets.form --orbit 170,10", [160, 160]),
        ("tiny.form", [160, 160]),
        ("huge.form", [160, 160]),
        ("lobster", [320, 180]),
    ] {
        let detail = if line == "lobster" { "24x12" } else { "64x32" };
        let line = format!("{line} --background #8000ff");
        sandbox.run(&format!("export {line} -o a.pov"));
        sandbox
            .run(&format!("render {line} -o a.png --look plain --size {width}x{height} --detail {detail}"));
        let options = format!("+W{width} +H{height} -A Declare=Ground=0 Declare=Softness=0");
        let overlap = overlap(&sandbox.picture("a.png"), &judges.trace(&sandbox, "a.pov", &options));
        assert!(overlap > 0.98, "{line}: {overlap}");
    }
}

#[test]
fn a_ball_is_lit_from_the_upper_left_and_shades_the_ground() {
    let Some(judges) = Judges::find() else { return };
    let sandbox = sandbox();
    let picture = |clauses: &str, options: &str| {
        sandbox
            .write("ball.form", format!("a := horn ribs (1) sphere (1) colour (0.9, 0.3, 0.2) {clauses};"));
        sandbox.run("export ball.form -o a.pov --background #c0c0c0 --zoom 0.5");
        judges.trace(&sandbox, "a.pov", &format!("+W100 +H100 -A {options}"))
    };
    let at = |picture: &Picture, x: usize, y: usize| picture.pixels()[100 * y + x];
    let plain = picture("", "");
    let [lit, shaded] = [at(&plain, 36, 42), at(&plain, 62, 62)];
    assert!(lit[0] > 180 && lit[0] > shaded[0] + 40 && lit[0] / 2 > lit[2], "{lit:?} and {shaded:?}");
    assert!(at(&plain, 5, 90)[0].abs_diff(0xc0) <= 1, "the open ground is the background");
    assert!(at(&plain, 62, 73)[0] < 0xa0, "{:?} is no shadow", at(&plain, 62, 73));

    let is_vein = |pixel: &&[u8; 4]| pixel[2] / 2 > pixel[0];
    let veins = |picture: &Picture| picture.pixels().iter().filter(is_vein).count();
    assert_eq!(veins(&plain), 0);
    assert!(veins(&picture("marble (1, 3, colour (0, 0, 1))", "Declare=Radiosity=1")) > 20);
}
