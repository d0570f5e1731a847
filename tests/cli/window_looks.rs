//! Looks in the real window, under Xvfb.

use lifeform_picture::Picture;

use crate::desktop::{Desktop, region};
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
    let mut program = sandbox.command("tusk.form --look flat.wgsl");
    // With no file dialog to be found, pictures are saved in the data folder.
    program.env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}", sandbox.path("no-bus").display()));
    program.env("PATH", sandbox.path("no-programs"));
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

    desktop
        .xdotool("mousemove 1100 296 sleep 0.3 mousedown 1 sleep 0.3 mousemove 1270 296 sleep 0.3 mouseup 1");
    desktop.wait_for_screen("the slider's colour", |screen| is_all(screen, MAGENTA));
    desktop.xdotool("key ctrl+p");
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
