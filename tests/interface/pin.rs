//! Compares a list of what exists with the list of what is promised.

use std::collections::BTreeSet;
use std::path::Path;

/// Updating only ever adds lines, so a promise cannot be dropped by accident.
pub(crate) fn assert_keeps(list: &Path, existing: &BTreeSet<String>) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/interface").join(list);
    let promised: BTreeSet<String> =
        std::fs::read_to_string(&path).unwrap().lines().map(Into::into).collect();
    let lost: Vec<_> = promised.difference(existing).collect();
    assert!(lost.is_empty(), "users' scripts rely on these, which are gone or changed: {lost:#?}");
    let new: Vec<_> = existing.difference(&promised).collect();
    if std::env::var_os("LIFEFORM_UPDATE_EXPECTED").is_some() {
        std::fs::write(path, existing.iter().map(|line| format!("{line}\n")).collect::<String>()).unwrap();
    } else {
        assert!(new.is_empty(), "LIFEFORM_UPDATE_EXPECTED=1 promises these for good: {new:#?}");
    }
}
