//! The family tree of every form that has been bred, and the journals that keep it.
//!
//! A [`Tree`] notes each change as a [`Record`]. A [`Store`] appends records to a journal of its
//! own and reads everyone's, so nothing is ever overwritten and any number may share a folder.
//!
//! ```
//! use lifeform_history::{Origin, Store};
//!
//! let folder = tempfile::tempdir()?;
//! let mut store = Store::new(folder.path());
//! let (mut tree, _problems) = store.load();
//! let root = tree.add("tusk", "tusk := horn ribs (9) sphere (1);", Origin::Opened, &[]);
//! let child = tree.add("tusk", "tusk := horn ribs (12) sphere (1);", Origin::Bred, &[root]);
//! store.append(tree.take_records())?;
//!
//! let (again, _problems) = Store::new(folder.path()).load();
//! assert_eq!(again.get(child).unwrap().parents, [root]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod record;
mod store;
mod tree;

pub use record::{Id, Origin, Record};
pub use store::{Problem, Store, data_folder};
pub use tree::{Node, Tree};
