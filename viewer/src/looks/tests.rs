//! Looks, driven by commands with no window.

use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use lifeform_methods::{BUILT_IN, Look, Method};
use lifeform_picture::{Picture, Size};

use super::{Command, Looks, Source};
use crate::inspector;
use crate::studio::{self, Act, Panel, Studio};
use crate::watch::Watcher;

const FLAT: &str = "\
//! chain: flat -> colour
//! param ink: colour = 0, 1, 0
//! param gain: f32 = 1 in 0..2
fn flat(ink: vec3f, gain: f32, normal: vec3f) -> vec3f {
    return ink * gain * abs(normal);
}
";

fn send(studio: &mut Studio, command: Command) {
    studio.run([studio::Command::Look(command)]);
}

fn save(studio: &mut Studio, path: &Path, text: &str) {
    std::fs::write(path, text).unwrap();
    send(studio, Command::Saved);
}

fn with_dropped_file(text: &str) -> (Studio, tempfile::NamedTempFile) {
    let file = tempfile::Builder::new().suffix(".wgsl").tempfile().unwrap();
    std::fs::write(&file, text).unwrap();
    let mut studio = Studio::crab();
    studio.run([studio::Command::Open(studio::Source::File(file.path().into()))]);
    (studio, file)
}

#[test]
fn each_method_is_offered_in_turn_and_keeps_its_values() {
    let (mut studio, file) = with_dropped_file(FLAT);
    assert_eq!(studio.viewing.panel(), Some(Panel::Look));
    send(&mut studio, Command::Set("gain".into(), [0.25; 3]));
    for name in BUILT_IN.iter().chain([&file.path().to_str().unwrap()]) {
        studio.press(&[Act::NextLook]);
        assert_eq!(studio.looks.look.method().name(), *name);
    }
    assert_eq!(studio.looks.look.values()[1][0], 0.25);
}

#[test]
fn values_stay_in_range_reach_both_paths_and_are_reset() {
    let (mut studio, _file) = with_dropped_file(FLAT);
    let first = Arc::clone(&studio.looks.look);
    studio.press(&[Act::Enlarge]);
    for (name, value) in
        [("gain", [7.0; 3]), ("ink", [0.5, 0.0, 1.0]), ("gain", [f32::NAN; 3]), ("no", [0.0; 3])]
    {
        studio.apply(studio::Command::Look(Command::Set(name.into(), value)));
    }
    assert!(studio.take_tasks().is_empty());
    for path in [inspector::Path::Wgpu, inspector::Path::Console] {
        let look = studio.inspector.job(path).unwrap().options.look;
        assert_eq!((look.values()[0], look.values()[1][0]), ([0.5, 0.0, 1.0], 2.0));
        assert!(Arc::ptr_eq(look.method(), first.method()));
    }
    send(&mut studio, Command::Reset(Some("ink".into())));
    assert_eq!((studio.looks.look.values()[0], studio.looks.look.values()[1][0]), ([0.0, 1.0, 0.0], 2.0));
    send(&mut studio, Command::Reset(None));
    assert_eq!(studio.looks.look, first);
}

#[test]
fn a_save_keeps_the_sliders_unless_their_defaults_were_edited() {
    let (mut studio, file) = with_dropped_file(FLAT);
    send(&mut studio, Command::Set("gain".into(), [1.75; 3]));
    send(&mut studio, Command::Set("ink".into(), [1.0; 3]));
    save(&mut studio, file.path(), &FLAT.replace("0, 1, 0", "0, 0, 1").replace("0..2", "0..1.5"));
    assert_eq!((studio.looks.look.values()[0], studio.looks.look.values()[1][0]), ([0.0, 0.0, 1.0], 1.5));
}

#[test]
fn a_mistake_names_its_line_and_keeps_the_last_good_look() {
    let (mut studio, file) = with_dropped_file(FLAT);
    save(&mut studio, file.path(), &FLAT.replace("* gain", "* gian"));
    assert!(studio.looks.error_on_show().unwrap().contains(".wgsl:5: "));
    assert_eq!(studio.looks.look.method().text(), FLAT);
    studio.press(&[Act::Back]);
    assert!(studio.looks.error_on_show().is_none() && studio.looks.error.is_some());

    std::fs::remove_file(&file).unwrap();
    send(&mut studio, Command::Saved);
    assert!(studio.looks.error_on_show().is_some());
    save(&mut studio, file.path(), &FLAT.replace("abs", "exp"));
    assert!(studio.looks.error.is_none() && studio.looks.look.method().text().contains("exp"));
}

#[test]
fn a_method_that_the_adapter_refuses_gives_way_to_the_last_good_look() {
    let (mut studio, file) = with_dropped_file(FLAT);
    let good = Arc::clone(&studio.looks.look);
    save(&mut studio, file.path(), &FLAT.replace("abs", "exp"));
    let refused = Arc::clone(studio.looks.look.method());
    // Every picture that was on its way reports it.
    for _ in 0..2 {
        send(&mut studio, Command::Refused(Arc::clone(&refused), "too hard".into()));
        assert!(Arc::ptr_eq(&studio.looks.look, &good) && studio.inspector.console().look == *good);
        assert_eq!(studio.looks.error_on_show().unwrap(), "too hard");
    }
}

#[test]
fn a_method_that_only_vu1_refuses_is_used_and_the_reason_is_given() {
    let (mut studio, file) = with_dropped_file(&FLAT.replace("abs", "acos"));
    assert!(studio.looks.error.is_none() && studio.looks.look.method().text().contains("acos"));
    assert!(studio.looks.refusal.as_ref().unwrap().contains(".wgsl:5: "));
    studio.press(&[Act::Workbench]);
    assert!(matches!(&studio.lab.timeline, Some(Err(reason)) if reason.contains("`acos`")));
    save(&mut studio, file.path(), FLAT);
    assert!(studio.looks.refusal.is_none() && matches!(studio.lab.timeline, Some(Ok(_))));
}

#[test]
fn the_first_look_keeps_its_values_when_its_file_is_read_again() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, FLAT.replace("abs", "exp")).unwrap();
    let mut look = Look::new(Arc::new(Method::parse("flat", FLAT, |_| unreachable!()).unwrap()));
    look.set("gain", &[0.5]).unwrap();
    let options = crate::Options { look, look_file: Some(file.path().into()), ..Default::default() };
    let mut studio =
        Studio::new(Default::default(), Some(lifeform_genomes::Script::new("a", "")), options, 1);
    assert_eq!(studio.inspector.console().look.method().name(), "flat");
    studio.run([]);
    let look = &studio.inspector.console().look;
    assert!(look.method().text().contains("exp") && look.values()[1][0] == 0.5);
}

#[test]
fn a_slow_reading_does_not_replace_a_later_choice() {
    let mut looks = Looks::new(Look::default(), None);
    let outcomes = ["rim", "toon"].map(|name| {
        looks.apply(Command::Choose(Source::BuiltIn(name)));
        looks.take_tasks(&Default::default()).remove(0)()
    });
    outcomes.into_iter().rev().for_each(|outcome| looks.apply(outcome));
    assert_eq!(looks.look.method().name(), "toon");
}

#[test]
fn a_missing_texture_is_watched_until_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("skin.wgsl");
    let text = "//! chain: f\n//! texture: \"skin.png\"\nstruct F { colour: vec3f, uv: vec2f }\n\
                fn f(normal: vec3f) -> F { return F(vec3f(1.0), normal.xy); }";
    std::fs::write(&path, text).unwrap();
    let mut studio = Studio::crab();
    send(&mut studio, Command::Choose(Source::File(path)));
    assert!(studio.looks.error.as_ref().unwrap().contains("skin.png"));

    let (sender, saves) = mpsc::channel();
    let mut watcher = Watcher::spawn(move || sender.send(()).unwrap());
    watcher.follow(&studio.looks.watched);
    let skin = Picture::filled(Size::clamped(8, 8), [9, 8, 7]).to_png().unwrap();
    lifeform_files::write_whole(&folder.path().join("skin.png"), &skin).unwrap();
    saves.recv_timeout(Duration::from_secs(90)).unwrap();
    send(&mut studio, Command::Saved);
    assert_eq!(studio.looks.look.texture().unwrap().pixels()[0], [9, 8, 7, 255]);
}
