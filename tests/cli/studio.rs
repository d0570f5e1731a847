//! Breeding in the real window, and the history that it leaves.

use lifeform_history::{Node, Origin, Store, Tree};
use lifeform_picture::Picture;

use crate::desktop::{Desktop, region, without_dialogs};
use crate::support::Sandbox;

const CRAB: &str = "\
leg := horn ribs (12) sphere (1.5) stack (12) bend (40) grow (0.5);
crab := branch (leg, 6, 120, 137.5) colour (0 [fixed], 1 [fixed], 0 [fixed]);
";

fn history(sandbox: &Sandbox) -> Tree {
    let (tree, problems) = Store::new(sandbox.path("data/history")).load();
    assert!(problems.is_empty(), "{problems:?}");
    tree
}

/// Waits until the parent passes the test and has its children.
fn wait_for_parent(
    desktop: &mut Desktop,
    sandbox: &Sandbox,
    what: &str,
    passes: impl Fn(&Node) -> bool,
) -> Node {
    desktop.wait(what, |_| {
        let tree = history(sandbox);
        tree.get(tree.last_visited()?).filter(|node| node.litter.len() == 8 && passes(node)).cloned()
    })
}

fn has_form(screen: &Picture, [left, top]: [usize; 2], [width, height]: [usize; 2]) -> bool {
    let is_green = |[red, green, blue, _]: [u8; 4]| green > 50 && red < green / 2 && blue < green / 2;
    region(screen, left..left + width, top..top + height).filter(|&pixel| is_green(pixel)).count() > 20
}

#[test]
fn breed_marry_lock_undo_and_edit_then_kill_and_find_the_whole_tree() {
    let sandbox = Sandbox::new();
    sandbox.write("crab.form", CRAB);
    let Some(mut desktop) = Desktop::open(sandbox.command("crab.form --look plain")) else { return };
    let desktop = &mut desktop;
    let mut parent = wait_for_parent(desktop, &sandbox, "the first litter", |node| *node.script == *CRAB);
    desktop.wait("nine forms", |desktop| {
        let screen = desktop.screenshot();
        (0..9)
            .all(|cell| has_form(&screen, [cell % 3 * 318 + 10, cell / 3 * 232 + 50], [300, 220]))
            .then_some(())
    });

    for (choice, child) in [("mousemove 160 120 click 1", 0), ("key 9", 7), ("key Up Return", 1)] {
        desktop.xdotool(choice);
        let chosen = wait_for_parent(desktop, &sandbox, "a generation", |node| node.parents == [parent.id]);
        assert_eq!(*chosen.script, parent.litter[child]);
        parent = chosen;
    }
    desktop.wait_for_title("generation 3");

    desktop.xdotool("key Left m 6");
    let married = wait_for_parent(desktop, &sandbox, "a marriage", |node| node.origin == Origin::Married);
    let couple = married.parents.iter().map(|&id| history(&sandbox).get(id).unwrap().script.to_string());
    assert_eq!(couple.collect::<Vec<_>>(), parent.litter[3..5]);

    desktop.xdotool("key Next x");
    let locks = |script: &str| script.matches("fixed").count();
    let locked = wait_for_parent(desktop, &sandbox, "a lock", |node| node.parents == [married.id]);
    assert_eq!(locks(&locked.script), locks(&married.script) + 1);
    desktop.xdotool("key ctrl+z");
    wait_for_parent(desktop, &sandbox, "the undo", |node| node.id == married.id);

    desktop.xdotool("key e");
    desktop.wait("the editor", |desktop| {
        let is_word = |[red, green, blue, _]: [u8; 4]| blue > 150 && blue - 40 > green && green > red;
        region(&desktop.screenshot(), 810..1280, 50..200).any(is_word).then_some(())
    });
    desktop.xdotool("key ctrl+End Return");
    desktop.xdotool("type pair:=mirror(crab);");
    let edited =
        wait_for_parent(desktop, &sandbox, "the edit", |node| node.script.ends_with("mirror(crab);"));
    assert!(edited.script.starts_with(&*married.script));

    desktop.xdotool("mousemove 640 795");
    let before = history(&sandbox);
    desktop.kill_and_start(sandbox.command("--look plain"));
    desktop.wait_for_title(&format!("crab - generation {}", edited.generation));
    desktop.xdotool("key t");
    desktop.wait_for_title(&format!("family tree of {}", before.nodes().len()));
    desktop.wait_for_screen("a thumbnail for each generation", |screen| {
        (0..7).all(|generation| has_form(screen, [16 + generation * 140, 110], [112, 100]))
    });
    assert_eq!(history(&sandbox).nodes(), before.nodes());
    let origins: Vec<_> = before.nodes().iter().map(|node| node.origin).collect();
    assert_eq!(origins[..7], [[Origin::Opened].as_slice(), &[Origin::Bred; 5], &[Origin::Married]].concat());
    assert_eq!(before.get(locked.id), Some(&locked));
    assert_eq!(std::fs::read_to_string(sandbox.path("crab.form")).unwrap(), CRAB);
}

#[test]
fn a_data_folder_that_cannot_be_written_gives_a_warning_and_a_working_studio() {
    let sandbox = Sandbox::new();
    sandbox.write("data", "a file is in the way");
    sandbox.write("crab.form", CRAB);
    let Some(mut desktop) = Desktop::open(sandbox.command("crab.form --look plain")) else { return };
    desktop.xdotool("key p");
    desktop.wait_for_screen("the warning, and a child", |screen| {
        let is_warning = region(screen, 1200..1260, 52..58).all(|pixel| pixel[..3] == [78, 64, 42]);
        is_warning && has_form(screen, [10, 90], [300, 200])
    });
    desktop.xdotool("key 1");
    desktop.wait_for_title("generation 1");
}

#[test]
fn export_then_cancel_a_film_and_quit_during_another() {
    let sandbox = Sandbox::new();
    sandbox.write("crab.form", CRAB);
    let Some(mut desktop) = Desktop::open(without_dialogs(&sandbox, "crab.form --look plain")) else {
        return;
    };
    let saved = || -> Vec<_> {
        let entries = std::fs::read_dir(sandbox.path("data/saved")).into_iter().flatten();
        entries.map(|entry| entry.unwrap().path()).collect()
    };
    let model = [sandbox.path("data/saved/crab-0.glb")];
    let has_frames = || saved().iter().any(|path| path.join("film.gif.unfinished/frame-00001.png").exists());
    wait_for_parent(&mut desktop, &sandbox, "the first litter", |_| true);
    desktop.xdotool("key ctrl+e Return");
    desktop.wait("the model", |_| (saved() == model).then_some(()));
    assert!(std::fs::read(&model[0]).unwrap().starts_with(b"glTF"));

    desktop.xdotool("key ctrl+r Return");
    desktop.wait("some frames", |_| has_frames().then_some(()));
    desktop.wait("the film to be cancelled", |desktop| {
        desktop.xdotool("mousemove 902 673 click 1");
        (saved() == model).then_some(())
    });

    desktop.xdotool("key ctrl+r Return");
    desktop.wait("some frames", |_| has_frames().then_some(()));
    desktop.quit();
    assert_eq!(saved(), model);
}

#[test]
fn with_no_display_there_is_no_history() {
    let sandbox = Sandbox::new();
    sandbox.run("horn --size 64x64");
    assert!(sandbox.path("horn.png").exists() && !sandbox.path("data").exists());
}
