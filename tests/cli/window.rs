//! The real window, under Xvfb.

use std::ops::Range;

use lifeform_picture::Picture;

use crate::desktop::{Desktop, region};
use crate::support::Sandbox;

const CANVAS: Range<usize> = 0..960;
const LEFT: Range<usize> = 0..480;
const RIGHT: Range<usize> = 480..960;

fn script(colour: &str) -> String {
    format!("tusk := horn ribs (24) torus (2, 0.6) stack (16) bend (70) grow (0.4) colour ({colour});")
}

fn is_green([red, green, blue, _]: [u8; 4]) -> bool {
    green > 60 && red < 20 && blue < 20
}

fn is_blue([red, green, blue, _]: [u8; 4]) -> bool {
    blue > 60 && red < 20 && green < 20
}

fn is_error_red([red, green, blue, _]: [u8; 4]) -> bool {
    (75..100).contains(&red) && green < 30 && blue < 40
}

fn count(screen: &Picture, columns: Range<usize>, is_wanted: fn([u8; 4]) -> bool) -> usize {
    region(screen, columns, 0..740).filter(|&pixel| is_wanted(pixel)).count()
}

/// The number of pixels that are green in only one of two screens.
fn moved(first: &Picture, second: &Picture) -> usize {
    first
        .pixels()
        .iter()
        .zip(second.pixels())
        .filter(|(first, second)| is_green(**first) != is_green(**second))
        .count()
}

#[test]
fn drag_zoom_switch_paths_and_edit_the_script() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", script("0, 1, 0"));
    let Some(mut desktop) = Desktop::open(sandbox.command("tusk.form --detail 16x8 --look plain")) else {
        return;
    };
    desktop.xdotool("key z");
    desktop.wait_for_title("wgpu");
    let first = desktop.wait_for_screen("the form", |screen| count(screen, CANVAS, is_green) > 20_000);
    let area = count(&first, CANVAS, is_green);

    desktop.xdotool("mousemove 100 400 mousedown 1");
    desktop.wait("the form to turn", |desktop| {
        desktop.xdotool("mousemove_relative 20 1");
        (moved(&first, &desktop.screenshot()) > area / 2).then_some(())
    });
    desktop.xdotool("mouseup 1 mousemove 400 400 key Home");
    desktop.wait_for_screen("the first view", |screen| moved(&first, screen) == 0);
    desktop.xdotool("click --repeat 4 5");
    desktop.wait_for_screen("the form to shrink", |screen| {
        (1000..area * 2 / 3).contains(&count(screen, CANVAS, is_green))
    });

    desktop.xdotool("key Home key space");
    desktop.wait_for_title("PS2");
    // The PS2's picture is wider than the canvas's shape, so it is 672 pixels high and not 701.
    desktop.wait_for_screen("the PS2's picture", |screen| {
        (area * 88 / 100..area * 96 / 100).contains(&count(screen, CANVAS, is_green))
    });
    desktop.xdotool("key space");
    desktop.wait_for_title("side by side");
    desktop.wait_for_screen("two equal pictures", |screen| {
        let [left, right] = [LEFT, RIGHT].map(|half| count(screen, half, is_green));
        left > area / 8 && left.abs_diff(right) < left / 100
    });
    desktop.xdotool("key space");
    desktop.wait_for_title("difference");
    desktop.wait_for_screen("a dark difference", |screen| {
        region(screen, CANVAS, 100..700).filter(|pixel| pixel[..3].iter().any(|&level| level > 60)).count()
            < area / 100
    });
    desktop.xdotool("key space");
    desktop.wait_for_title("wgpu");

    sandbox.write("tusk.form", script("0, 0, 1"));
    desktop.wait_for_screen("the edit", |screen| count(screen, CANVAS, is_blue) > area / 2);
    sandbox.write("tusk.form", script("0, 1"));
    desktop.wait_for_screen("an error over the last picture", |screen| {
        count(screen, CANVAS, is_error_red) > 10_000 && count(screen, CANVAS, is_blue) > area / 2
    });
    sandbox.write("tusk.form", script("0, 1, 0"));
    desktop.wait_for_screen("the error to go", |screen| {
        count(screen, CANVAS, is_error_red) == 0 && moved(&first, screen) == 0
    });
}

#[test]
fn with_no_adapter_the_window_shows_the_console() {
    let sandbox = Sandbox::without_adapter();
    sandbox.write("tusk.form", script("0, 1, 0"));
    let Some(mut desktop) = Desktop::open(sandbox.command("tusk.form")) else { return };
    desktop.xdotool("key p");
    desktop.wait_for_screen("the parent in the middle", |screen| {
        region(screen, 330..630, 280..510).filter(|&pixel| is_green(pixel)).count() > 2000
    });
    desktop.xdotool("key z");
    desktop.wait_for_title("PS2");
    desktop.wait_for_screen("the form", |screen| count(screen, CANVAS, is_green) > 10_000);
}
