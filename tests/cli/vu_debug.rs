//! `vu debug`, exact floats in drawing, and the window's workbench.

use lifeform_picture::Agreement;

use crate::desktop::{Desktop, region};
use crate::support::{Sandbox, TUSK, assert_has};

const MANUAL: &str = include_str!("../../docs/debugger.md");

fn block(kind: &str) -> &'static str {
    MANUAL.split(&format!("```{kind}\n")).nth(1).unwrap().split("```").next().unwrap()
}

#[test]
fn the_manuals_session_runs_as_printed() {
    let sandbox = Sandbox::new();
    sandbox.write("halves.vsm", block("vsm"));
    let commands = block("text").lines().filter_map(|line| line.strip_prefix("(vu) "));
    sandbox.write("steps.txt", commands.collect::<Vec<_>>().join("\r\n"));
    assert_eq!(sandbox.run("vu debug halves.vsm --script steps.txt"), block("text"));

    let mut piped = sandbox.command("vu debug halves.vsm");
    let piped = piped.stdin(std::fs::File::open(sandbox.path("steps.txt")).unwrap()).output().unwrap();
    assert_eq!(String::from_utf8(piped.stdout).unwrap(), block("text"));

    sandbox.write("bad.txt", "step\nprint vf40\n");
    assert_has(
        &sandbox.fails("vu debug halves.vsm --script bad.txt"),
        &["bad.txt:2", "`vf40` is not a register"],
    );
}

#[test]
fn a_call_of_a_chain_can_be_debugged() {
    let sandbox = Sandbox::new();
    sandbox.write("tusk.form", TUSK);
    sandbox.write("steps.txt", "continue\nkicks\n");
    sandbox.run("dma build tusk.form -o tusk.chain");
    // A tag, and two quadwords for each of a torus's 156 vertices.
    assert_has(&sandbox.run("vu debug --chain tusk.chain --call 8 --script steps.txt"), &["313 quadwords"]);
    assert_has(&sandbox.fails("vu debug --chain tusk.chain --call 9"), &["no call 9", "makes 9"]);
}

#[test]
fn the_lobster_is_the_same_with_exact_floats() {
    let sandbox = Sandbox::with_lobster();
    let [exact, fast] = ["exact", "fast"].map(|floats| {
        sandbox.run(&format!(
            "render lobster.form --path vu --background #000000 --float {floats} -o {floats}.png"
        ));
        sandbox.picture(&format!("{floats}.png"))
    });
    let agreement = Agreement::between(&exact, &fast, [0; 3]);
    assert!(
        agreement.covered() > 5000 && agreement.share_within(1) >= 0.995,
        "{}",
        agreement.share_within(1)
    );
}

#[test]
fn clicking_the_picture_opens_the_workbench() {
    let sandbox = Sandbox::without_adapter();
    sandbox.write("ball.form", "ball := horn ribs (1) sphere (1) colour (0, 1, 0);");
    let Some(mut desktop) = Desktop::open(sandbox.command("ball.form")) else { return };
    let green = |screen: &_, rows| {
        region(screen, 0..960, rows).filter(|&[red, green, blue, _]| green > 60 && red.max(blue) < 20).count()
    };
    desktop.xdotool("key z");
    desktop.wait_for_screen("the ball", |screen| green(screen, 500..600) > 10_000);
    desktop.xdotool("mousemove 480 400 click 1");
    // Only the debugger's panel is tall enough to push the ball out of these rows.
    desktop.wait_for_screen("the debugger", |screen| {
        green(screen, 440..600) == 0 && green(screen, 0..440) > 5000
    });
    desktop.xdotool("key w");
    desktop.wait_for_screen("the ball again", |screen| green(screen, 500..600) > 10_000);
}
