//! Journals as they are left by kills, damage, other studios and other versions.

use std::fs;

use lifeform_history::{Origin, Problem, Store, Tree};
use tempfile::TempDir;

const SAMPLE: &str = include_str!("../../tests/samples/history-1.journal");

fn folder_with(journal: impl AsRef<[u8]>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.journal"), journal).unwrap();
    folder
}

fn load(folder: &TempDir) -> (Tree, Vec<Problem>) {
    Store::new(folder.path()).load()
}

#[test]
fn the_version_1_sample_opens() {
    let (tree, problems) = load(&folder_with(SAMPLE));
    assert!(problems.is_empty(), "{problems:?}");
    let [root, bred, edited, married, invented] = tree.nodes() else { panic!("{tree:?}") };
    assert_eq!(&*root.script, "# Défense\ntusk := horn ribs (9) sphere (1) stack (9);\n");
    assert_eq!(root.litter[1], *bred.script);
    assert_eq!((&married.parents[..], married.generation), (&[bred.id, edited.id][..], 2));
    assert_eq!((married.is_favourite, bred.is_favourite, invented.origin), (true, false, Origin::Invented));
    assert_eq!(tree.last_visited(), Some(bred.id));
}

#[test]
fn a_kill_at_any_byte_loses_only_the_line_in_hand() {
    for length in 0..SAMPLE.len() {
        let (tree, problems) = load(&folder_with(&SAMPLE.as_bytes()[..length]));
        let lines = SAMPLE.as_bytes()[..=length].iter().filter(|&&byte| byte == b'\n').count();
        let forms = SAMPLE.lines().take(lines).filter(|line| line.contains(r#""kind":"form""#)).count();
        assert_eq!((tree.nodes().len(), problems.len()), (forms, 0), "at {length}");
    }
}

#[test]
fn two_stores_at_once_lose_nothing() {
    let folder = folder_with(SAMPLE);
    let mut studios = [(); 2].map(|()| (Store::new(folder.path()), load(&folder).0));
    for round in 0..3 {
        for (number, (store, tree)) in studios.iter_mut().enumerate() {
            let parent = tree.nodes().last().unwrap().id;
            tree.add("tusk", &format!("# {number} {round}"), Origin::Bred, &[parent]);
            store.append(tree.take_records()).unwrap();
        }
    }
    let (merged, _) = load(&folder);
    assert_eq!(merged.nodes().len(), 5 + 6);
    assert!(studios.iter().flat_map(|(_, tree)| tree.nodes()).all(|node| merged.get(node.id) == Some(node)));
}

#[test]
fn a_damaged_journal_is_set_aside_and_the_rest_is_kept() {
    let damaged = SAMPLE.replace("lifeform-", "\0\0").replace("(30)", "(31)");
    let folder = folder_with(&damaged);
    let (tree, problems) = load(&folder);
    let [Problem::Damaged { path, recovered: 7, lost: 2, .. }] = &problems[..] else {
        panic!("{problems:?}")
    };
    assert_eq!(fs::read_to_string(path).unwrap(), damaged);
    assert_eq!((tree.nodes().len(), tree.nodes()[2].parents.len()), (4, 1));
    let (again, problems) = load(&folder);
    assert_eq!((again.nodes(), problems.len()), (tree.nodes(), 0));
}

#[test]
fn each_kind_of_damage_is_reported_once_and_its_file_is_kept() {
    let three_lines: String = SAMPLE.split_inclusive('\n').take(3).collect();
    let noise: Vec<u8> = (0..4096_u32).map(|index| (index.wrapping_mul(0x9e37_79b9) >> 24) as u8).collect();
    let journals: [(Vec<u8>, usize); 6] = [
        (vec![0; 4096], 0),
        (noise.clone(), 0),
        ([three_lines.as_bytes(), &[0; 900]].concat(), 1),
        ([SAMPLE.as_bytes(), b"not a record"].concat(), 5),
        ([&noise, &b"\n"[..], SAMPLE.as_bytes()].concat(), 5),
        (SAMPLE.split_once('\n').map(|(_, records)| format!("history one\n{records}")).unwrap().into(), 5),
    ];
    for (journal, forms) in journals {
        let folder = folder_with(&journal);
        let (tree, problems) = load(&folder);
        let [Problem::Damaged { path, .. }] = &problems[..] else { panic!("{problems:?}") };
        assert_eq!((tree.nodes().len(), fs::read(path).unwrap()), (forms, journal));
        let (again, problems) = load(&folder);
        assert_eq!((again.nodes(), problems.len()), (tree.nodes(), 0));
    }
}

#[test]
fn a_newer_journal_is_refused_by_name_and_left_alone() {
    let newer = SAMPLE.replace("history 1", "history 2");
    let folder = folder_with(&newer);
    let (tree, problems) = load(&folder);
    assert!(tree.nodes().is_empty());
    assert!(problems[0].to_string().contains("a.journal is from a newer Lifeform (history version 2"));
    assert_eq!(fs::read_to_string(folder.path().join("a.journal")).unwrap(), newer);
}

#[test]
fn what_could_not_be_written_goes_out_with_the_next_write() {
    let folder = folder_with("");
    let blocked = folder.path().join("a.journal");
    let mut store = Store::new(blocked.join("history"));
    let mut tree = store.load().0;
    let root = tree.add("tusk", "# root", Origin::Opened, &[]);
    assert!(matches!(store.append(tree.take_records()), Err(Problem::Unwritable { .. })));
    fs::remove_file(blocked).unwrap();
    tree.add("tusk", "# child", Origin::Bred, &[root]);
    store.append(tree.take_records()).unwrap();
    assert_eq!(store.load().0.nodes(), tree.nodes());
}
