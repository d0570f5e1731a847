//! `mutate`, `marry`, `between` and `invent`, and the tutorial that leads up to them.

use std::collections::HashSet;

use crate::support::{Sandbox, assert_has};

const PARENT: &str = "# Mine.\narm  :=  horn ribs (30) sphere (0.8) stack (12) bend (40 [fixed]) grow (0.3); # Keep me.\nall := branch (arm, 7, 140, 137.5);\n";

fn read(sandbox: &Sandbox, name: &str) -> String {
    std::fs::read_to_string(sandbox.path(name)).unwrap()
}

#[test]
fn children_keep_their_parents_text_and_depend_only_on_the_seed() {
    let sandbox = Sandbox::new();
    sandbox.write("parent.form", PARENT);
    let litter = |options: &str| -> Vec<String> {
        sandbox
            .run(&format!("mutate parent.form --no-sheet -o out {options}"))
            .lines()
            .map(|path| read(&sandbox, path))
            .collect()
    };
    let children = litter("--seed 5");
    assert_eq!(children.iter().collect::<HashSet<_>>().len(), 8);
    assert_eq!(litter("--seed 5"), children);
    assert_ne!(litter("--seed 6"), children);
    let words =
        |text: &str| text.replace(|letter: char| letter.is_ascii_digit() || ".-".contains(letter), "");
    for child in &children {
        assert_eq!(words(child), words(PARENT));
        assert_has(child, &["bend (40 [fixed])"]);
    }
    litter("--seed 1 --count 3 --only all")
        .iter()
        .for_each(|child| assert_has(child, &[PARENT.lines().nth(1).unwrap()]));
    assert_has(&sandbox.fails("mutate out/child-2.form --seed 1 -o out"), &["is the input"]);
}

#[test]
fn a_contact_sheet_has_a_form_in_each_of_its_nine_cells() {
    for sandbox in [Sandbox::new(), Sandbox::without_adapter()] {
        sandbox.write("parent.form", PARENT);
        sandbox.run("mutate parent.form --seed 1 --structure -o out");
        let sheet = sandbox.picture("out/sheet.png");
        for (left, top) in (0..9).map(|cell| (cell % 3 * 320, cell / 3 * 320)) {
            let cell = crate::desktop::region(&sheet, left + 30..left + 320, top + 30..top + 320);
            assert!(cell.filter(|pixel| *pixel != sheet.pixels()[0]).count() > 500);
        }
    }
}

#[test]
fn marriages_in_betweens_and_inventions_are_scripts() {
    let sandbox = Sandbox::new();
    for line in [
        "marry lobster fern --how splice",
        "marry horn urchin --how average",
        "marry murex branch --how dominance",
        "invent",
    ] {
        sandbox.run(&format!("{line} --seed 3 -o child.form"));
        assert_has(&sandbox.run("check child.form"), &[" ribs"]);
    }
    sandbox.write("a.form", "a := horn ribs (20) sphere (1) stack (10) bend (20);");
    sandbox.write("b.form", "a := horn ribs (20) sphere (1) stack (10) bend (60);");
    assert_has(&sandbox.run("between a.form b.form --at 0.25"), &["bend (30)"]);
    assert_has(&sandbox.fails("marry a.form b.form --seed 1 -o b.form"), &["is the input"]);
}

#[test]
fn the_tutorials_scripts_have_the_ribs_that_they_say() {
    let sandbox = Sandbox::new();
    let blocks = include_str!("../../docs/tutorial.md").split("```form\n").skip(1);
    let scripts: Vec<&str> = blocks.filter_map(|block| block.split("```").next()).collect();
    assert_eq!(scripts.len(), 5);
    for script in scripts {
        sandbox.write("mine.form", script);
        let ribs = script.rsplit_once("# ").unwrap().1;
        assert_eq!(sandbox.exits(0, "check mine.form"), (format!("mine.form: {ribs}"), String::new()));
    }
}
