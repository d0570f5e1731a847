//! Looks in the real window, under Xvfb.

use lifeform_picture::Picture;

use crate::desktop::{Desktop, region, without_dialogs};
use crate::support::{Sandbox, TUSK};

const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];
const MAGENTA: [u8; 3] = [255, 0, 255];
const ERROR_FILL: [u8; 3] = [84, 18, 24];

fn method(colour: &str) -> String {
    format!(
        "//! chain: flat -> colour\n//! param red: f32 = 0 in 0..1 \"Red\"\n\
         fn flat(red: f32, normal: vec3f) -> vec3f {{ return {colour}; }}\n"
    )
}

fn count(pixels: impl Iterator<Item = [u8; 4]>, colour: [u8; 3]) -> usize {
    pixels.filter(|pixel| (0..3).all(|channel| pixel[channel].abs_diff(colour[channel]) < 4)).count()
}

/// Whether the parent, and its thumbnail under the grid, have the colour.
fn is_all(screen: &Picture, colour: [u8; 3]) -> bool {
    count(region(screen, 330..630, 280..510), colour) > 1000
        && count(region(screen, 0..70, 745..800), colour) > 30
}

#[test]
fn a_method_file_is_followed_and_its_slider_reaches_every_picture() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    sandbox.write("flat.wgsl", method("vec3f(red, 1.0, 0.0)"));
    let mut program = without_dialogs(&sandbox, "tusk.form --look flat.wgsl");
    // This is how a graphics card shows the interface. In the other tests the CPU does.
    program.env("LIFEFORM_INTERFACE", "wgpu");
    let Some(mut desktop) = Desktop::open(program) else { return };
    desktop.xdotool("key p v");
    desktop.wait_for_screen("the first look", |screen| is_all(screen, GREEN));

    sandbox.write("flat.wgsl", method("vec3f(red, 0.0, one)"));
    desktop.wait_for_screen("an error over the last look", |screen| {
        count(region(screen, 0..960, 50..250), ERROR_FILL) > 5000 && is_all(screen, GREEN)
    });
    sandbox.write("flat.wgsl", method("vec3f(red, 0.0, 1.0)"));
    desktop.wait_for_screen("the edit", |screen| {
        count(region(screen, 0..960, 50..250), ERROR_FILL) == 0 && is_all(screen, BLUE)
    });

    // A slider takes no notice of a press and a release that come in one frame.
    desktop.xdotool("mousemove 1195 329 mousedown 1");
    desktop.wait_for_screen("the slider's colour", |screen| is_all(screen, MAGENTA));
    desktop.xdotool("mouseup 1");
    desktop.xdotool("key ctrl+p Return");
    let saved = "data/saved/tusk-0.png";
    desktop.wait("the saved picture", |_| sandbox.path(saved).exists().then_some(()));
    assert!(count(sandbox.picture(saved).pixels().iter().copied(), MAGENTA) > 50_000);

    let has_form =
        |screen: &Picture, left: usize| count(region(screen, left..left + 480, 90..740), MAGENTA) > 5000;
    desktop.xdotool("key z space space");
    desktop.wait_for_screen("both paths", |screen| has_form(screen, 0) && has_form(screen, 480));
    sandbox.write("flat.wgsl", method("vec3f(red, 0.0, 1.0 + acos(normal.x * 0.5))"));
    desktop.wait_for_screen("wgpu alone", |screen| has_form(screen, 0) && !has_form(screen, 480));
}

#[test]
fn the_studio_look_is_the_default_is_kept_in_a_drag_and_is_refined_at_rest() {
    let sandbox = Sandbox::new();
    sandbox.write("block.form", "block := horn ribs (1) cube (1) colour (0, 1, 0);");
    let Some(mut desktop) = Desktop::open(sandbox.command("block.form")) else { return };
    let is_form = |[red, green, blue, _]: [u8; 4]| green > 40 && green / 2 > red.max(blue) / 2 + 10;
    let outline = |screen: &Picture| region(screen, 0..960, 90..700).map(is_form).collect::<Vec<_>>();
    // No other look has a ground, which is a grey that is lighter than the background.
    let has_ground = |screen: &Picture| {
        let is_ground = |&[red, green, ..]: &[u8; 4]| (24..90).contains(&red) && green.abs_diff(red) < 8;
        region(screen, 0..960, 400..700).filter(is_ground).count() > 20_000
    };
    desktop.xdotool("key z");
    desktop.wait_for_title("wgpu");
    let fills_the_middle = |screen: &Picture| region(screen, 310..650, 380..400).all(is_form);
    let first = desktop.wait("the block", |desktop| Some(desktop.screenshot()).filter(fills_the_middle));

    desktop.xdotool("mousemove 100 300 mousedown 1");
    desktop.wait("the block to turn", |desktop| {
        desktop.xdotool("mousemove_relative 20 0");
        let screen = desktop.screenshot();
        assert!(has_ground(&screen));
        let moved = outline(&first).into_iter().zip(outline(&screen)).filter(|(was, is)| was != is).count();
        (moved > 10_000).then_some(())
    });
    desktop.xdotool("mouseup 1");

    // A draft is stretched from fewer pixels, so no edge in it goes from dark to bright in one step.
    desktop.wait("a sharp picture", |desktop| {
        let pixels: Vec<_> = region(&desktop.screenshot(), 0..960, 90..700).collect();
        let is_sharp = |pair: &&[[u8; 4]]| pair[0][1] < 24 && pair[1][1] > 120;
        (pixels.windows(2).filter(is_sharp).count() > 20).then_some(())
    });
}
