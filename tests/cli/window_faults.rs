//! The real window, when things are taken from under it.

use lifeform_history::Store;
use lifeform_picture::Picture;

use crate::desktop::{Desktop, region};
use crate::support::Sandbox;

const GREEN: usize = 1;
const BLUE: usize = 2;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("ball.form", "include \"paint.form\"; ball := horn ribs (2) sphere (1) stack (1) paint;");
    paint(&sandbox, GREEN);
    sandbox
}

fn paint(sandbox: &Sandbox, channel: usize) {
    let [red, green, blue] = [0, 1, 2].map(|it| u8::from(it == channel));
    sandbox.write("paint.form", format!("paint := colour ({red}, {green}, {blue});"));
}

fn has_parent(screen: &Picture, channel: usize) -> bool {
    let is_painted = |pixel: &[u8; 4]| (0..3).all(|it| (pixel[it] > 40) == (it == channel));
    region(screen, 330..630, 280..510).filter(is_painted).count() > 2000
}

fn wait_for_parent(desktop: &mut Desktop, what: &str, channel: usize) -> Picture {
    desktop.wait(what, |desktop| Some(desktop.screenshot()).filter(|screen| has_parent(screen, channel)))
}

/// Only a development build can be made to lose its devices.
#[cfg(debug_assertions)]
#[test]
fn lost_devices_are_replaced_and_a_saved_include_is_shown() {
    let sandbox = sandbox();
    let mut program = sandbox.command("ball.form --look plain");
    program.env("LIFEFORM_INTERFACE", "wgpu").env("LIFEFORM_LOSE_DEVICES", sandbox.path("cue"));
    let Some(mut desktop) = Desktop::open(program) else { return };
    desktop.xdotool("key p");
    wait_for_parent(&mut desktop, "the first picture", GREEN);
    sandbox.write("cue", "now");
    paint(&sandbox, BLUE);
    let screen = wait_for_parent(&mut desktop, "a picture from new devices", BLUE);
    let letters = region(&screen, 0..960, 0..40).filter(|pixel| pixel[..3].iter().all(|&level| level > 150));
    assert!(letters.count() > 200, "the new surface has no font");
    desktop.quit();
}

#[test]
fn two_studios_keep_both_histories_though_one_is_hidden_and_destroyed_and_the_other_loses_its_server() {
    let sandbox = sandbox();
    sandbox.write("data/history/0.journal", [0; 100]);
    let open = || Desktop::open(sandbox.command("ball.form --look plain"));
    let (Some(mut first), Some(mut second)) = (open(), open()) else { return };
    let scripts = || -> Vec<_> {
        let tree = Store::new(sandbox.path("data/history")).load().0;
        tree.nodes().iter().filter(|node| node.generation == 1).map(|node| node.script.clone()).collect()
    };
    for (desktop, count) in [(&mut first, 1), (&mut second, 2)] {
        desktop.xdotool("key p");
        desktop.wait("a child in the history", |desktop| {
            if desktop.title().contains("generation 0") {
                desktop.xdotool(&format!("key {count}"));
            }
            (scripts().len() >= count).then_some(())
        });
    }
    let both = scripts();
    assert_eq!(second.lose_server().code(), Some(1));

    first.on_window("windowunmap --sync");
    paint(&sandbox, BLUE);
    first.on_window("windowmap --sync");
    wait_for_parent(&mut first, "the window to come back", BLUE);
    first.on_window("windowclose");
    assert!(first.wait_for_end().success());

    assert!(both.iter().all(|script| scripts().contains(script)));
    assert_eq!(std::fs::read(sandbox.path("data/history/damaged/0.journal")).unwrap(), [0; 100]);
}
