//! A folder of numbered frames.

use std::fs;
use std::path::{Path, PathBuf};

use lifeform_files::FileError;
use lifeform_formbuild::Genome;
use lifeform_picture::Picture;

use crate::FilmError;
use crate::stamp::Stamp;

const PREFIX: &str = "frame-";
const SUFFIX: &str = ".png";
/// How many runs of missing frames an error lists.
const MOST_GAPS: usize = 8;

/// Whether `file` is one that a film recorded into `folder` could replace.
#[doc(hidden)]
pub fn is_frame_of(folder: &Path, file: &Path) -> bool {
    let (Ok(folder), Ok(file)) = (folder.canonicalize(), file.canonicalize()) else { return false };
    let leads_to_it = |frame: &PathBuf| frame.is_symlink() && frame.canonicalize().is_ok_and(|it| it == file);
    file.parent() == Some(&folder) && is_frame(&file)
        || Folder(&folder).files().unwrap_or_default().iter().any(|it| is_frame(it) && leads_to_it(it))
}

#[derive(Clone, Copy)]
pub(crate) struct Folder<'a>(pub(crate) &'a Path);

impl Folder<'_> {
    pub(crate) fn has(self, stamp: Stamp) -> bool {
        Stamp::read(&self.path(stamp.number)) == Some(stamp)
    }

    pub(crate) fn check_writable(self, number: u32) -> Result<(), FileError> {
        lifeform_files::check_writable(&self.path(number))
    }

    pub(crate) fn write(
        self,
        stamp: Stamp,
        picture: &Picture,
        genome: Option<&Genome>,
    ) -> Result<(), FilmError> {
        let path = self.path(stamp.number);
        let png = genome.map_or_else(|| picture.to_png(), |genome| picture.to_png_with_genome(genome.text()));
        let mut png = png.map_err(|cause| FilmError::writing(&path, cause))?;
        stamp.apply(&mut png);
        Ok(lifeform_files::write_whole(&path, &png)?)
    }

    pub(crate) fn read(self, number: u32) -> Result<Picture, FilmError> {
        let path = self.path(number);
        // A large frame may pass the limit that is set on other inputs.
        let png = fs::read(&path).map_err(|cause| FileError::Read { path, cause })?;
        Picture::from_png(&png).map_err(|cause| {
            self.fault(format!("frame {number} is damaged: {cause}; delete it and draw it again"))
        })
    }

    /// The length of the film whose first frame is here, if all the others are too.
    pub(crate) fn whole_film(self) -> Result<u32, FilmError> {
        let files = self.files().map_err(|cause| FileError::Read { path: self.0.into(), cause })?;
        let first = files.iter().filter(|file| is_frame(file)).find_map(|file| Stamp::read(file));
        let first = first.ok_or_else(|| self.fault("it holds no frames from `lifeform animate`".into()))?;
        let lacking: Vec<_> =
            (0..first.frames).filter(|&number| !self.has(Stamp { number, ..first })).collect();
        if lacking.is_empty() {
            return Ok(first.frames);
        }
        let run = |run: &[u32]| match run {
            [first, .., last] => format!("{first}..{last}"),
            _ => run[0].to_string(),
        };
        let mut gaps: Vec<_> = lacking.chunk_by(|a, b| a + 1 == *b).take(MOST_GAPS + 1).map(run).collect();
        if let Some(extra) = gaps.get_mut(MOST_GAPS) {
            "and more".clone_into(extra);
        }
        Err(self.fault(format!(
            "of its {} frames these are missing, or were made with other settings than frame {}: {}",
            first.frames,
            first.number,
            gaps.join(", ")
        )))
    }

    /// How many files are named as frames with this number or a later one.
    pub(crate) fn count_from(self, first: u32) -> usize {
        let files = self.files().unwrap_or_default();
        files.iter().filter(|file| number_of(file).is_some_and(|number| number >= first)).count()
    }

    /// Removes the frames, and the folder if nothing else is in it. What cannot be removed does no harm.
    pub(crate) fn clear(self) {
        // A run that was killed may have left a file half written.
        let is_ours = |file: &&PathBuf| is_frame(file) || lifeform_files::is_unfinished(file);
        for file in self.files().unwrap_or_default().iter().filter(is_ours) {
            fs::remove_file(file).ok();
        }
        fs::remove_dir(self.0).ok();
    }

    pub(crate) fn fault(self, cause: String) -> FilmError {
        FilmError::Frames { folder: self.0.into(), cause }
    }

    fn path(self, number: u32) -> PathBuf {
        self.0.join(format!("{PREFIX}{number:05}{SUFFIX}"))
    }

    fn files(self) -> std::io::Result<Vec<PathBuf>> {
        let mut files =
            fs::read_dir(self.0)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
        files.sort();
        Ok(files)
    }
}

fn name(file: &Path) -> &str {
    file.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

fn number_of(file: &Path) -> Option<u32> {
    name(file).strip_prefix(PREFIX)?.strip_suffix(SUFFIX).filter(|digits| digits.len() == 5)?.parse().ok()
}

fn is_frame(file: &Path) -> bool {
    number_of(file).is_some()
}
