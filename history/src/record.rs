//! The stored format: a header line, then a checksum and a JSON object on each line.

use std::hash::{BuildHasher, RandomState};
use std::num::ParseIntError;
use std::sync::Arc;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

/// The version of the journals that are written, and the newest that is read.
pub(crate) const VERSION: u32 = 1;

const MAGIC: &str = "lifeform-history";

/// Names one form. Ids are random, so studios that know nothing of each other do not clash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Id(u64);

/// How a form came to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Origin {
    /// It came from a file or the gallery.
    Opened,
    /// It was made at random.
    Invented,
    /// It was chosen from its parent's litter.
    Bred,
    /// It is the child of two forms.
    Married,
    /// Its parent's script or genes were changed by hand.
    Edited,
}

/// One change to a [`crate::Tree`], on its way to a [`crate::Store`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    /// Milliseconds since 1970, raised where need be to follow every record that the writer knew.
    pub(crate) time: u64,
    pub(crate) id: Id,
    #[serde(flatten)]
    pub(crate) change: Change,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Change {
    Form { name: String, origin: Origin, parents: Vec<Id>, script: Arc<str> },
    Litter { scripts: Arc<[String]> },
    Favourite { kept: bool },
    Visit,
}

/// What could be read of one journal.
pub(crate) struct Journal {
    pub(crate) records: Vec<Record>,
    pub(crate) damaged_lines: usize,
}

impl Journal {
    pub(crate) fn header() -> String {
        format!("{MAGIC} {VERSION}\n")
    }

    /// The error is the version of a journal that is too new.
    pub(crate) fn read(bytes: &[u8]) -> Result<Self, u32> {
        let mut journal = Self { records: Vec::new(), damaged_lines: 0 };
        for (index, line) in bytes.split_inclusive(|&byte| byte == b'\n').enumerate() {
            // Some editors add a byte-order mark.
            let text = str::from_utf8(line).unwrap_or_default().trim_start_matches('\u{feff}').trim_end();
            let version = text.strip_prefix(MAGIC).and_then(|rest| rest.trim().parse::<u32>().ok());
            match (version.filter(|_| index == 0), Record::from_line(text)) {
                (Some(version), _) if version > VERSION => return Err(version),
                (Some(_), _) => {}
                (_, Some(record)) => journal.records.push(record),
                // A line with no end is being written now, or its writer was killed.
                _ if index == 0 && Self::header().as_bytes().starts_with(line) => {}
                _ if index > 0 && Record::could_begin_with(line) => {}
                _ => journal.damaged_lines += 1,
            }
        }
        Ok(journal)
    }
}

impl Record {
    pub(crate) fn to_line(&self) -> String {
        let json = serde_json::to_string(self).expect("a record holds only strings, lists and integers");
        format!("{:08x} {json}\n", crc32fast::hash(json.as_bytes()))
    }

    fn could_begin_with(bytes: &[u8]) -> bool {
        bytes.iter().take(8).all(u8::is_ascii_hexdigit) && bytes.iter().all(|&byte| byte >= b' ')
    }

    fn from_line(line: &str) -> Option<Self> {
        let (checksum, json) = line.split_once(' ')?;
        let is_whole = u32::from_str_radix(checksum, 16) == Ok(crc32fast::hash(json.as_bytes()));
        is_whole.then(|| serde_json::from_str(json).ok())?
    }
}

impl Id {
    pub(crate) fn random() -> Self {
        Self(RandomState::new().hash_one((now(), std::process::id())))
    }
}

impl From<Id> for String {
    fn from(id: Id) -> Self {
        format!("{:016x}", id.0)
    }
}

impl TryFrom<String> for Id {
    type Error = ParseIntError;

    fn try_from(text: String) -> Result<Self, ParseIntError> {
        u64::from_str_radix(&text, 16).map(Self)
    }
}

pub(crate) fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_millis() as u64)
}
