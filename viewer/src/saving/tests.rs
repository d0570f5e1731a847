//! Saving, driven by commands with no window.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use lifeform_export::Format;
use lifeform_films::Motion;
use lifeform_picture::{Picture, Size, genome_in_png};

use super::{Command, FilmFormat, Kind, Place, Settings};
use crate::inspector;
use crate::studio::{self, Act, MIDDLE, Studio};

/// The plain look is quick to compile, and nothing here depends on the shading.
fn crab() -> Studio {
    let mut studio = Studio::crab();
    studio
        .run([studio::Command::Look(crate::looks::Command::Choose(crate::looks::Source::BuiltIn("plain")))]);
    change(&mut studio, |settings| {
        for canvas in [&mut settings.picture, &mut settings.film.canvas] {
            (canvas.size, canvas.samples) = (Size::clamped(64, 48), Some(2));
        }
        (settings.film.frames, settings.model.solid.resolution) = (5, 32);
    });
    studio
}

fn send(studio: &mut Studio, command: Command) {
    studio.apply(studio::Command::Save(command));
}

fn change(studio: &mut Studio, edit: impl FnOnce(&mut Settings)) {
    let mut settings = studio.saving.settings.clone();
    edit(&mut settings);
    send(studio, Command::Change(settings));
}

/// Opens a sheet, presses Enter, and answers in place of the desktop's dialog.
fn order(studio: &mut Studio, kind: Kind, path: PathBuf) {
    studio.press(&[Act::Save(kind)]);
    studio.apply(studio::Command::Do(Act::PickSelected));
    let order = studio.saving.take_questions().remove(0);
    let place = Place::typed(path, order.settings.extension(kind));
    send(studio, Command::Placed(Box::new(order), place));
}

/// Makes the first file in the queue. `watch` acts whenever it makes progress.
fn work(studio: &mut Studio, watch: impl Fn(&mut Studio)) {
    let work = studio.saving.take_work().unwrap();
    let shared = RefCell::new(studio);
    let outcome = work.run(&|progress| {
        send(&mut shared.borrow_mut(), progress);
        watch(&mut shared.borrow_mut());
    });
    send(shared.into_inner(), outcome);
}

fn save(studio: &mut Studio, kind: Kind, path: PathBuf) {
    order(studio, kind, path);
    work(studio, |_| {});
    assert_eq!(studio.warnings, [""; 0]);
}

fn names(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn open(path: PathBuf) -> (Picture, Option<String>) {
    let png = std::fs::read(path).unwrap();
    (Picture::from_png(&png).unwrap(), genome_in_png(&png).unwrap())
}

#[test]
fn a_picture_is_of_the_selected_form_and_can_be_transparent() {
    let (mut studio, folder) = (crab(), tempfile::tempdir().unwrap());
    change(&mut studio, |settings| settings.picture.is_transparent = true);
    studio.run([studio::Command::Select(2)]);
    save(&mut studio, Kind::Picture, folder.path().join("child.png"));
    let (picture, script) = open(folder.path().join("child.png"));
    assert_eq!(
        (picture.size(), script.as_ref()),
        (Size::clamped(64, 48), Some(&studio.specimen(2).unwrap().script))
    );
    assert!(picture.pixels()[0][3] == 0 && picture.pixels().iter().any(|pixel| pixel[3] == 255));
    assert!(studio.notice.unwrap().ends_with("child.png") && studio.saving.queue.is_empty());
}

#[test]
fn an_enlarged_form_is_saved_as_it_is_seen_with_its_lights_held() {
    let mut studio = Studio::crab();
    studio.press(&[Act::Enlarge]);
    let commands =
        [inspector::Command::ResizeCanvas(Size::clamped(400, 800)), inspector::Command::Orbit([90.0, 0.0])];
    studio.run(commands.map(studio::Command::Inspect));
    studio.press(&[Act::Save(Kind::Picture)]);
    let scene = &studio.saving.sheet.as_ref().unwrap().1.scene;
    assert_eq!((scene.camera.yaw, scene.lights.held_at), (125.0, Some([35.0, 20.0])));
    assert_eq!(studio.saving.settings.picture.size, Size::clamped(960, 1920));
}

#[test]
fn a_sheet_takes_the_keys_until_it_is_closed() {
    let mut studio = Studio::crab();
    studio.press(&[Act::Save(Kind::Film), Act::Pick(0), Act::Back]);
    assert!(studio.saving.sheet.is_none() && studio.saving.take_questions().is_empty());
    assert_eq!(studio.tree.nodes().len(), 1);
}

#[test]
fn a_format_for_printing_gives_a_solid_and_its_report() {
    let (mut studio, folder) = (crab(), tempfile::tempdir().unwrap());
    change(&mut studio, |settings| {
        (settings.model.format, settings.model.solid.size_mm) = (Format::Stl, 60.0)
    });
    save(&mut studio, Kind::Model, folder.path().join("crab.stl"));
    let (name, report) = studio.saving.report.clone().unwrap();
    assert!(name == "crab.stl" && report.contains("60.0") && report.contains("volume: "), "{report}");
    let stl = std::fs::read(folder.path().join("crab.stl")).unwrap();
    assert_eq!(stl.len(), 84 + 50 * u32::from_le_bytes(stl[80..84].try_into().unwrap()) as usize);
    studio.press(&[Act::Back]);
    assert!(studio.saving.report.is_none());
}

#[test]
fn a_name_that_the_user_has_not_seen_replaces_nothing() {
    let (mut studio, folder) = (crab(), tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("crab.v2.mtl"), "mine").unwrap();
    change(&mut studio, |settings| settings.model.format = Format::Obj);
    (0..2).for_each(|_| order(&mut studio, Kind::Model, folder.path().join("crab.v2")));
    (0..2).for_each(|_| work(&mut studio, |studio| assert!(studio.saving.take_work().is_none())));
    let expected =
        ["crab.v2 (2).mtl", "crab.v2 (2).obj", "crab.v2 (3).mtl", "crab.v2 (3).obj", "crab.v2.mtl"];
    assert_eq!(names(folder.path()), expected);
    assert_eq!(std::fs::read(folder.path().join("crab.v2.mtl")).unwrap(), b"mine");
}

#[test]
fn a_morph_runs_from_the_root_to_the_selected_child() {
    let (mut studio, folder) = (crab(), tempfile::tempdir().unwrap());
    let mut line = vec![studio.specimen(MIDDLE).unwrap().script.clone()];
    studio.press(&[Act::Pick(0)]);
    studio.run([studio::Command::Type("a := hrn;".into())]);
    // Leaving a script that has a mistake puts it in the tree.
    studio.press(&[Act::Undo, Act::Redo]);
    studio.run([studio::Command::Type(line[0].replace("(20)", "(7)")), studio::Command::Settle]);
    line.push(studio.tree.nodes()[1].script.to_string());
    line.extend([MIDDLE, 8].map(|cell| studio.specimen(cell).unwrap().script.clone()));
    assert_eq!(studio.tree.lineage(studio.current.unwrap()).count(), 4);

    studio.run([studio::Command::Select(8)]);
    change(&mut studio, |Settings { film, .. }| {
        (film.motion, film.format, film.frames) = (Motion::MorphOnce, FilmFormat::Frames, 7)
    });
    save(&mut studio, Kind::Film, folder.path().join("line"));
    assert_eq!((names(folder.path()), names(&folder.path().join("line")).len()), (vec!["line".into()], 7));
    let shown =
        [0, 2, 4, 6].map(|frame| open(folder.path().join(format!("line/frame-0000{frame}.png"))).1.unwrap());
    assert_eq!(shown[..], line);
}

#[test]
fn a_film_replaces_the_file_that_was_agreed_to() {
    let (mut studio, folder) = (crab(), tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("crab.gif"), "old").unwrap();
    change(&mut studio, |settings| settings.film.motion = Motion::Growth);
    save(&mut studio, Kind::Film, folder.path().join("crab.gif"));
    assert!(std::fs::read(folder.path().join("crab.gif")).unwrap().starts_with(b"GIF89a\x40\0\x30\0"));
    assert_eq!(names(folder.path()), ["crab.gif"]);
}

#[test]
fn cancelling_or_closing_leaves_the_folder_as_it_was() {
    let (mut studio, folder) = (crab(), tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("old.png"), "old").unwrap();
    change(&mut studio, |settings| {
        (settings.model.format, settings.film.format, settings.film.frames) =
            (Format::ThreeMf, FilmFormat::Frames, 100_000)
    });
    for (kind, name) in [(Kind::Picture, "old.png"), (Kind::Model, "a.3mf"), (Kind::Film, "frames")] {
        order(&mut studio, kind, folder.path().join(name));
        work(&mut studio, |studio| {
            let errand = &studio.saving.queue[0];
            // The film is let run until it has frames to leave behind.
            if kind != Kind::Film || errand.share > 0.0 {
                send(studio, Command::Cancel(errand.number));
            }
        });
        assert!(studio.notice.take().unwrap().starts_with("Cancelled") && studio.warnings.is_empty());
    }
    (0..2).for_each(|_| order(&mut studio, Kind::Film, folder.path().join("frames")));
    work(&mut studio, |studio| studio.apply(studio::Command::Close));
    assert!(studio.saving.queue.is_empty());
    assert_eq!(names(folder.path()), ["old.png"]);
    assert_eq!(std::fs::read(folder.path().join("old.png")).unwrap(), b"old");
}

#[test]
fn a_failure_is_a_warning_that_names_the_file() {
    let (mut studio, folder) = (crab(), tempfile::tempdir().unwrap());
    for (kind, name) in [(Kind::Picture, "a.png"), (Kind::Model, "a.glb"), (Kind::Film, "a.gif")] {
        let path = folder.path().join("missing").join(name);
        order(&mut studio, kind, path.clone());
        work(&mut studio, |_| {});
        let warning = studio.warnings.pop().unwrap();
        assert!(warning.starts_with(&format!("not saved: cannot write {}", path.display())), "{warning}");
    }
    assert!(names(folder.path()).is_empty());
}
