//! The studio, driven by commands with no window.

use std::sync::Arc;

use lifeform_genomes::Script;
use lifeform_history::{Origin, Store, Tree};

use super::{ACTIONS, Act, Command, MIDDLE, Pairing, Panel, Source, Studio, gene_rows};

const CRAB: &str = "\
leg := horn ribs (20) sphere (1) stack (12) bend (40) grow (0.5);
crab := branch (leg, 6, 120, 137.5) colour (0.9, 0.4, 0.2);
";

impl Studio {
    fn on(script: Option<Script>, tree: Tree) -> Self {
        let mut studio = Self::new(tree, script, Default::default(), 1);
        studio.run([]);
        studio
    }

    pub(crate) fn crab() -> Self {
        Self::on(Some(Script::new("crab.form", CRAB)), Tree::default())
    }

    /// Applies the commands at once, then does all the work that they ask for.
    pub(crate) fn run(&mut self, commands: impl IntoIterator<Item = Command>) {
        commands.into_iter().for_each(|command| self.apply(command));
        let tasks = self.take_tasks();
        if !tasks.is_empty() {
            self.run(tasks.into_iter().map(|task| task()).collect::<Vec<_>>());
        }
    }

    pub(crate) fn press(&mut self, acts: &[Act]) {
        acts.iter().for_each(|&act| self.run([Command::Do(act)]));
    }

    fn grid(&self) -> Vec<String> {
        (0..9).map(|cell| self.specimen(cell).unwrap().script.clone()).collect()
    }

    fn origins(&self) -> Vec<Origin> {
        self.tree.nodes().iter().map(|node| node.origin).collect()
    }

    /// The tree that the next start would find.
    fn saved(&mut self) -> Tree {
        let folder = tempfile::tempdir().unwrap();
        let mut store = Store::new(folder.path());
        store.append(self.take_records()).unwrap();
        store.load().0
    }
}

#[test]
fn undo_and_redo_bring_back_whole_grids() {
    let mut studio = Studio::crab();
    let mut grids = vec![studio.grid()];
    for act in [Act::Pick(7), Act::AnotherLitter, Act::Pick(0)] {
        studio.press(&[act]);
        grids.push(studio.grid());
    }
    assert_eq!(
        [&grids[1][MIDDLE], &grids[2][MIDDLE], &grids[3][MIDDLE]],
        [&grids[0][7], &grids[0][7], &grids[2][0]]
    );
    assert_ne!(grids[1], grids[2]);
    for (act, expected) in
        [(Act::Undo, 2), (Act::Undo, 1), (Act::Undo, 0), (Act::Undo, 0), (Act::Redo, 1), (Act::Redo, 2)]
    {
        studio.press(&[act]);
        assert_eq!(studio.grid(), grids[expected]);
    }
    assert_eq!(studio.origins(), [Origin::Opened, Origin::Bred, Origin::Bred]);
}

#[test]
fn a_marriage_has_both_parents_and_in_betweens_fill_the_grid() {
    let mut studio = Studio::crab();
    let grid = studio.grid();
    studio.run([Command::Select(0), Command::Do(Act::Marry), Command::Do(Act::Pick(8))]);
    let child = studio.tree.get(studio.current.unwrap()).unwrap();
    let parents: Vec<_> = child.parents.iter().map(|&id| &*studio.tree.get(id).unwrap().script).collect();
    assert_eq!((child.origin, parents), (Origin::Married, vec![&*grid[0], &*grid[8]]));

    let [short, long] = [20, 110].map(|ribs| CRAB.replace("(20)", &format!("({ribs})")));
    studio.run([Command::Type(long), Command::Settle]);
    let far = studio.current.unwrap();
    studio.run([
        Command::Type(short),
        Command::SetPairing(Pairing::InBetweens),
        Command::Do(Act::Marry),
        Command::Choose(far),
    ]);
    let ribs = [4, 0, 1, 2, 3, 5, 6, 7, 8].map(|cell| studio.specimen(cell).unwrap().scene.form.ribs().len());
    assert!(ribs.is_sorted_by(|a, b| a < b) && ribs[8] < 6 * 110, "{ribs:?}");
}

#[test]
fn a_drag_is_one_step_and_the_text_follows_it() {
    let mut studio = Studio::crab();
    for ribs in 21..=60 {
        studio.apply(Command::SetGenes(vec![(0, ribs.into())]));
        if ribs % 3 == 0 {
            studio.run([]);
        }
    }
    // The second slider is moved before the first one's form has grown.
    studio.run([Command::SetGenes(vec![(0, 61.0)]), Command::SetGenes(vec![(3, -15.0)]), Command::Settle]);
    assert_eq!(studio.draft.text, CRAB.replace("(20)", "(61)").replace("(40)", "(-15)"));
    assert_eq!(studio.origins(), [Origin::Opened, Origin::Edited]);
    studio.press(&[Act::Undo]);
    assert_eq!(studio.draft.text, CRAB);
}

#[test]
fn children_keep_locked_genes_and_parts_that_are_not_chosen() {
    let mut studio = Studio::crab();
    assert_eq!(gene_rows(&studio.specimen(MIDDLE).unwrap().genome).last().unwrap().genes.len(), 3);
    studio.run([Command::SetRate(1.0)]);
    studio.press(&[Act::NextGene(1), Act::Lock, Act::OnlyPart]);
    for script in studio.grid() {
        assert!(
            script.contains("ribs (20 [fixed])") && script.contains(CRAB.lines().nth(1).unwrap()),
            "{script}"
        );
    }
}

#[test]
fn marks_steer_the_next_litter() {
    let next = |marks: &[Act]| {
        let mut studio = Studio::crab();
        studio.run([Command::Select(2)]);
        studio.press(marks);
        studio.press(&[Act::AnotherLitter]);
        studio.grid()
    };
    assert_ne!(next(&[Act::Good]), next(&[]));
    assert_ne!(next(&[Act::Good]), next(&[Act::Bad]));
    assert_eq!(next(&[Act::Good, Act::Good]), next(&[]));
}

#[test]
fn a_mistake_keeps_the_last_form_and_is_not_lost_on_leaving() {
    let mut studio = Studio::crab();
    let broken = CRAB.replace("sphere", "spere");
    studio.run([Command::Type(broken.clone()), Command::Settle, Command::SetGenes(vec![(0, 5.0)])]);
    assert_eq!((&studio.draft.text, studio.draft.errors.as_ref().unwrap().first().line()), (&broken, 1));
    assert_eq!((&*studio.grid()[MIDDLE], studio.tree.nodes().len()), (CRAB, 1));
    studio.press(&[Act::Undo]);
    assert!(studio.draft.errors.is_none());
    studio.press(&[Act::Redo]);
    assert_eq!(studio.draft.text, broken);
}

#[test]
fn the_first_start_offers_the_gallery_and_the_next_resumes() {
    let mut studio = Studio::on(None, Tree::default());
    assert_eq!((studio.name(), studio.viewing.panel()), ("lobster", Some(Panel::Gallery)));
    studio.run([Command::Select(1), Command::Do(Act::Favourite), Command::Do(Act::Pick(3))]);
    let again = Studio::on(None, studio.saved());
    assert_eq!((again.grid(), again.viewing.panel()), (studio.grid(), Some(Panel::Genes)));
    assert_eq!(
        again.tree.nodes().iter().map(|node| node.is_favourite).collect::<Vec<_>>(),
        [false, true, false]
    );
}

#[test]
fn a_file_joins_the_tree_once_with_what_it_includes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("crab.form");
    let (leg, crab) = CRAB.split_once('\n').unwrap();
    std::fs::write(folder.path().join("leg.form"), leg).unwrap();
    std::fs::write(&path, format!("include \"leg.form\";\n{crab}")).unwrap();
    let script = Script::open(&path).unwrap();
    let mut studio = Studio::on(Some(script.clone()), Studio::on(None, Tree::default()).saved());
    studio.press(&[Act::Pick(0)]);
    let mut studio = Studio::on(Some(script), studio.tree);
    assert_eq!(studio.origins(), [Origin::Opened, Origin::Opened, Origin::Bred]);
    assert!(studio.draft.text.contains(leg) && !studio.draft.text.contains("include"));

    std::fs::write(&path, "crab := hrn;").unwrap();
    studio.run([Command::Saved]);
    assert!(
        studio.file_error.as_ref().unwrap().contains("crab.form:1:9") && studio.specimen(MIDDLE).is_some()
    );
    std::fs::write(&path, CRAB.replace("(20)", "(9)")).unwrap();
    studio.run([Command::Saved]);
    assert_eq!((&studio.file_error, studio.title().as_str()), (&None, "crab - generation 1 - Lifeform"));
}

#[test]
fn a_dropped_picture_brings_its_form_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("crab.png");
    let picture = lifeform_picture::Picture::filled(lifeform_picture::Size::clamped(2, 2), [0; 3]);
    std::fs::write(&path, picture.to_png_with_genome(CRAB).unwrap()).unwrap();
    let mut studio = Studio::on(None, Tree::default());
    studio.run([Command::Open(Source::File(path))]);
    assert_eq!(studio.grid()[MIDDLE], CRAB);
}

#[test]
fn an_enlarged_view_becomes_the_scripts_camera() {
    let mut studio = Studio::crab();
    studio.run([Command::Select(2), Command::Do(Act::Enlarge)]);
    studio
        .run([Command::Inspect(crate::inspector::Command::Orbit([30.0, -10.0])), Command::Do(Act::KeepView)]);
    let camera = studio.specimen(MIDDLE).unwrap().scene.camera;
    assert_eq!((camera.yaw, camera.pitch), (65.0, 10.0));
    assert_eq!(studio.origins(), [Origin::Opened, Origin::Bred, Origin::Edited]);
}

#[test]
fn no_key_is_used_twice_and_the_manual_lists_them_all() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/studio.md")).unwrap();
    let mut seen = std::collections::HashSet::new();
    for action in ACTIONS.iter().flat_map(|(_, actions)| *actions) {
        assert!(seen.insert(action.keys()), "{}", action.keys());
        let row = format!("| `{}` | {} |", action.keys(), action.help);
        assert!(manual.contains(&row), "{row}");
    }
}

#[test]
fn a_pixel_opens_the_debugger_at_its_rib() {
    use crate::lab::Command::{Debug, Pan, Pick, Zoom};
    let script = "// Two lines.\n\nball := horn ribs (1) sphere (1);\nall := ball;";
    let mut studio = Studio::on(Some(Script::new("ball.form", script)), Tree::default());
    studio.press(&[Act::Workbench]);
    let length = studio.lab.timeline.clone().unwrap().unwrap().length().0 as f64;
    assert_eq!(studio.lab.view, 0.0..length);
    studio.run([Zoom { factor: 4.0, about: 1.0 }, Pan(-1.0)].map(Command::Lab));
    assert_eq!(studio.lab.view, length / 2.0..length * 0.75);

    studio.run([Command::Lab(Pick([320, 224]))]);
    studio.run(["break rib_vertex", "continue", "nonsense"].map(|line| Command::Lab(Debug(line.into()))));
    let Some(Ok(picked)) = &studio.lab.picked else { panic!("nothing was picked") };
    assert!(picked.description.contains("rib 0, of `ball` on line 3. Kick 0"), "{}", picked.description);
    assert!(studio.lab.view.contains(&(picked.started.0 as f64)));
    assert!(picked.debugger.status().contains("<rib_vertex>"));
    assert!(picked.log.last().unwrap().starts_with("error: `nonsense`"));

    studio.run([Command::Lab(Pick([0, 0]))]);
    assert!(matches!(&studio.lab.picked, Some(Err(reason)) if reason.contains("background")));
}

#[test]
fn another_program_or_dataflow_renews_the_timeline_and_the_debugger() {
    use lifeform_packets::{Dataflow, Program};

    use crate::inspector::Command::{SetDataflow, SetProgram};
    let length = |studio: &Studio| studio.lab.timeline.clone().unwrap().unwrap().length().0 as f64;
    let mut studio =
        Studio::on(Some(Script::new("a", "a := horn ribs (9) sphere (1) stack (2);")), Tree::default());
    studio.press(&[Act::Workbench]);
    let mut lengths = vec![length(&studio)];
    for command in [SetProgram(Program::Paper), SetDataflow(Dataflow::Single)] {
        studio.run([Command::Inspect(command)]);
        lengths.push(length(&studio));
        assert_eq!(studio.lab.view, 0.0..length(&studio));
    }
    assert!(lengths.is_sorted_by(|a, b| a < b), "{lengths:?}");

    let code = |studio: &Studio| match &studio.lab.picked {
        Some(Ok(picked)) => picked.debugger.listing(picked.debugger.pc(), 0, 100),
        _ => panic!("nothing was picked"),
    };
    studio.run([Command::Lab(crate::lab::Command::Pick([320, 224]))]);
    let before = code(&studio);
    studio.press(&[Act::NextProgram, Act::NextDataflow]);
    let console = studio.inspector.console();
    assert_eq!((console.program, console.dataflow), (Program::Hoisted, Dataflow::Double));
    assert_ne!(code(&studio), before);
}

#[test]
fn the_history_keeps_a_mesh_whose_file_is_gone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("crab.form");
    std::fs::write(&path, CRAB.replace("sphere (1)", "mesh (\"shell.obj\", 1)")).unwrap();
    std::fs::write(folder.path().join("shell.obj"), include_str!("../../../docs/examples/shell.obj"))
        .unwrap();
    let mut studio = Studio::on(Script::open(&path).ok(), Tree::default());
    folder.close().unwrap();
    studio.press(&[Act::Pick(0)]);

    let again = Studio::on(None, studio.saved());
    assert_eq!(again.grid(), studio.grid());
    assert_eq!(again.specimen(MIDDLE).unwrap().scene.form.primitives()[0].name(), "mesh");
}

#[test]
fn an_unchanged_form_is_not_grown_again() {
    let mut studio = Studio::crab();
    let form = |studio: &Studio, cell| Arc::clone(&studio.specimen(cell).unwrap().scene.form);
    let first = form(&studio, MIDDLE);
    studio.run([Command::Type(format!("# A crab.\ncamera (90, 0);\n{CRAB}")), Command::Settle]);
    studio.press(&[Act::NextLook]);
    assert_eq!(studio.specimen(MIDDLE).unwrap().scene.camera.yaw, 90.0);
    assert!(Arc::ptr_eq(&first, &form(&studio, MIDDLE)));

    let child = form(&studio, 2);
    studio.press(&[Act::Pick(2)]);
    assert!(Arc::ptr_eq(&child, &form(&studio, MIDDLE)) && !Arc::ptr_eq(&child, &first));
}
