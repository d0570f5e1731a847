//! The input is a journal, whose checksums are mended so that the JSON behind them is reached.

use std::fs;

use lifeform_history::{Origin, Store, Tree};

const CHECKSUM_DIGITS: usize = 8;

pub(crate) fn check(input: &[u8]) -> bool {
    let folder = tempfile::tempdir().unwrap();
    let journal = folder.path().join("0.journal");
    let bytes: Vec<u8> = input.split_inclusive(|&byte| byte == b'\n').flat_map(mended).collect();
    fs::write(&journal, &bytes).unwrap();

    let mut store = Store::new(folder.path());
    let (mut tree, problems) = store.load();
    check_family(&tree);
    let places = [journal, folder.path().join("damaged").join("0.journal")];
    assert!(places.iter().any(|path| fs::read(path).is_ok_and(|kept| kept == bytes)), "the journal is lost");
    let is_accepted = problems.is_empty() && !tree.nodes().is_empty();

    // Whatever was recovered must stay so, and must not get in the way of new work.
    let parents = Vec::from_iter(tree.last_visited());
    let child = tree.add("child", &String::from_utf8_lossy(input), Origin::Bred, &parents);
    tree.set_favourite(child, true);
    tree.visit(child);
    store.append(tree.take_records()).unwrap();
    let (again, _) = Store::new(folder.path()).load();
    assert_eq!(again.nodes(), tree.nodes());
    assert_eq!(again.last_visited(), Some(child));
    is_accepted
}

/// A line that starts with eight digits and a space gets its true checksum.
fn mended(line: &[u8]) -> Vec<u8> {
    match line.split_at_checked(CHECKSUM_DIGITS) {
        Some((digits, [b' ', json @ ..])) if digits.iter().all(u8::is_ascii_hexdigit) => {
            [format!("{:08x} ", crc32fast::hash(json.trim_ascii_end())).as_bytes(), json].concat()
        }
        _ => line.to_vec(),
    }
}

fn check_family(tree: &Tree) {
    for (place, node) in tree.nodes().iter().enumerate() {
        assert_eq!(tree.get(node.id), Some(node));
        let parents = node.parents.iter().map(|&parent| {
            tree.nodes()[..place].iter().find(|older| older.id == parent).expect("parents come first")
        });
        assert_eq!(node.generation, parents.map(|parent| parent.generation + 1).max().unwrap_or(0));
        assert!(tree.lineage(node.id).nth(node.generation + 1).is_none());
    }
    assert!(tree.last_visited().is_none_or(|id| tree.get(id).is_some()));
}
