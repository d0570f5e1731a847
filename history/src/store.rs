//! A folder of journals.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::record::{Journal, VERSION, now};
use crate::{Id, Record, Tree};

const EXTENSION: &str = "journal";

/// Where Lifeform keeps the user's things: `LIFEFORM_DATA`, or else `lifeform` in `XDG_DATA_HOME`
/// or in the system's usual folder for data. It is `None` if the user has no home.
pub fn data_folder() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let shared = || variable("XDG_DATA_HOME").filter(|path| path.is_absolute()).or_else(dirs::data_dir);
    variable("LIFEFORM_DATA").or_else(|| Some(shared()?.join("lifeform")))
}

/// Reads every journal in a folder, and appends to one of its own.
#[derive(Debug)]
pub struct Store {
    folder: PathBuf,
    journal: Option<PathBuf>,
    /// Records that a failed write left over.
    backlog: Vec<Record>,
}

/// Something about the history that the user should know.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Problem {
    /// A journal or the folder could not be read, and is left as it is.
    #[error("cannot read the history in {}: {cause}", .path.display())]
    Unreadable {
        /// The journal or folder.
        path: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
    /// A newer Lifeform wrote this journal. It is left as it is.
    #[error("{} is from a newer Lifeform (history version {version}; this one reads {VERSION}), so its forms are not shown", .path.display())]
    Newer {
        /// The journal.
        path: PathBuf,
        /// Its version.
        version: u32,
    },
    /// Part of a journal is damaged. The rest has been read.
    #[error("part of the history was damaged (records recovered: {recovered}; lines lost: {lost}); the damaged file is kept as {}", .path.display())]
    Damaged {
        /// Where the journal now is.
        path: PathBuf,
        /// The number of records that were read.
        recovered: usize,
        /// The number of lines that were not.
        lost: usize,
    },
    /// Records could not be written. They are tried again with the next ones.
    #[error("history is not being saved: cannot write in {}: {cause}", .path.display())]
    Unwritable {
        /// The folder.
        path: PathBuf,
        /// The system's reason.
        cause: io::Error,
    },
}

impl Store {
    /// A store in this folder, which is made when there is first something to write.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), journal: None, backlog: Vec::new() }
    }

    /// Reads all that can be read. A damaged journal moves to the folder `damaged`, once its good
    /// records are safe in a new one.
    pub fn load(&self) -> (Tree, Vec<Problem>) {
        let (mut records, mut problems) = (Vec::new(), Vec::new());
        let journals = self.journals().unwrap_or_else(|cause| {
            if !matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) {
                problems.push(Problem::Unreadable { path: self.folder.clone(), cause });
            }
            Vec::new()
        });
        for path in journals {
            match fs::read(&path).map(|bytes| Journal::read(&bytes)) {
                // Another studio has just set it aside.
                Err(cause) if cause.kind() == ErrorKind::NotFound => {}
                Err(cause) => problems.push(Problem::Unreadable { path, cause }),
                Ok(Err(version)) => problems.push(Problem::Newer { path, version }),
                Ok(Ok(journal)) => {
                    if journal.damaged_lines > 0 {
                        let path = self.set_aside(&path, &journal.records).unwrap_or(path);
                        let (recovered, lost) = (journal.records.len(), journal.damaged_lines);
                        problems.push(Problem::Damaged { path, recovered, lost });
                    }
                    records.extend(journal.records);
                }
            }
        }
        (Tree::replay(records), problems)
    }

    /// Writes records, and waits until they are on the disk.
    pub fn append(&mut self, records: Vec<Record>) -> Result<(), Problem> {
        self.backlog.extend(records);
        if !self.backlog.is_empty() {
            // After a failure the journal may end in half a line, so the next try starts a new one.
            let journal = self.journal.take();
            let written = self.write(journal, &self.backlog);
            self.journal =
                Some(written.map_err(|cause| Problem::Unwritable { path: self.folder.clone(), cause })?);
            self.backlog.clear();
        }
        Ok(())
    }

    fn journals(&self) -> io::Result<Vec<PathBuf>> {
        let entries = fs::read_dir(&self.folder)?.map(|entry| Ok(entry?.path()));
        let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
        paths.retain(|path| {
            path.extension().is_some_and(|extension| extension == EXTENSION) && path.is_file()
        });
        paths.sort();
        Ok(paths)
    }

    /// Opening the journal by name each time notices when another store has set it aside.
    fn write(&self, journal: Option<PathBuf>, records: &[Record]) -> io::Result<PathBuf> {
        let opened = journal.and_then(|path| Some((OpenOptions::new().append(true).open(&path).ok()?, path)));
        let (mut file, path) = opened.map_or_else(|| self.start_journal(), Ok)?;
        file.write_all(records.iter().map(Record::to_line).collect::<String>().as_bytes())?;
        file.sync_data()?;
        Ok(path)
    }

    fn start_journal(&self) -> io::Result<(File, PathBuf)> {
        fs::create_dir_all(&self.folder)?;
        let path = self.folder.join(format!("{}-{}.{EXTENSION}", now(), String::from(Id::random())));
        let mut file = File::create_new(&path)?;
        // On a full disk, every try would otherwise leave an empty file.
        file.write_all(Journal::header().as_bytes()).inspect_err(|_| drop(fs::remove_file(&path)))?;
        Ok((file, path))
    }

    fn set_aside(&self, journal: &Path, good: &[Record]) -> io::Result<PathBuf> {
        let folder = self.folder.join("damaged");
        fs::create_dir_all(&folder)?;
        if !good.is_empty() {
            self.write(None, good)?;
        }
        let mut aside = folder.join(journal.file_name().unwrap_or_default());
        while aside.exists() {
            aside.add_extension("again");
        }
        fs::rename(journal, &aside)?;
        Ok(aside)
    }
}
