//! Progress and cancelling, which the command cannot show.

use std::fs;
use std::ops::ControlFlow;

use lifeform_export::{ExportError, ExportOptions, Format, export};
use lifeform_horn::{GrowOptions, Scene, grow};
use lifeform_solids::SolidOptions;

fn cases() -> Vec<(Scene, String, ExportOptions)> {
    let scene = |ribs: u32| {
        let text = format!("a := horn ribs ({ribs}) cube (1) stack (10) twist (90);");
        Scene::new(grow(&lifeform_formbuild::parse("a", &text).unwrap(), &GrowOptions::default()).unwrap())
    };
    let case = |format: &Format| (scene(9000), format!("a.{}", format.extension()), ExportOptions::default());
    let mut cases: Vec<_> = Format::ALL.iter().map(case).collect();
    let (mut flat, mut united) = (ExportOptions::default(), ExportOptions::default());
    flat.flatten = true;
    united.solid.insert(SolidOptions::default()).resolution = 32;
    cases.extend([(scene(9000), "a.glb".into(), flat), (scene(9), "a.stl".into(), united)]);
    cases
}

#[test]
fn progress_rises_to_one_and_the_bytes_are_counted() {
    for (scene, name, options) in cases() {
        let folder = tempfile::tempdir().unwrap();
        let mut shares = Vec::new();
        let note = |share| {
            shares.push(share);
            ControlFlow::Continue(())
        };
        let exported = export(&scene, &folder.path().join(&name), &options, note).unwrap();
        assert!(shares.is_sorted() && shares.last() == Some(&1.0), "{name}: {shares:?}");
        assert!(shares.iter().any(|share| (0.3..0.7).contains(share)), "{name}: {shares:?}");
        let files = fs::read_dir(folder.path()).unwrap();
        assert_eq!(exported.bytes, files.map(|file| file.unwrap().metadata().unwrap().len()).sum::<u64>());
    }
}

#[test]
fn cancelling_leaves_only_the_earlier_file() {
    for (scene, name, options) in cases() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(&name);
        fs::write(&path, "old").unwrap();
        let stop = |share| if share > 0.3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        assert!(matches!(export(&scene, &path, &options, stop), Err(ExportError::Cancelled)), "{name}");
        assert_eq!(
            (fs::read(&path).unwrap(), fs::read_dir(folder.path()).unwrap().count()),
            (b"old".into(), 1)
        );
    }
}
