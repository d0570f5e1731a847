//! Recording a turntable, growth, or a morph down the family tree.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use lifeform_files::{FileError, NewFile, ScratchFolder};
use lifeform_films::{Film, FilmOptions, Motion, RecordOptions};
use lifeform_formbuild::Genome;
use lifeform_genomes::Script;

use super::picture::Painter;
use super::work::{Failure, Made, Meter};
use super::{FilmSettings, Sitter};

pub(super) fn record(
    sitter: &Sitter,
    settings: &FilmSettings,
    path: &Path,
    meter: &Meter<'_>,
) -> Result<Made, Failure> {
    let failure = |cause: io::Error| FileError::Write { path: path.into(), cause };
    // `record` keeps its frames after a failure, so that a command can resume. Here they go with this folder.
    let beside = path.parent().unwrap_or(Path::new("."));
    let scratch = ScratchFolder::create_in(beside).map_err(failure)?;
    let extension = settings.format.extension();
    let file = extension.map(|_| NewFile::create(path)).transpose()?;
    let recorded = scratch.path().join("film").with_extension(extension.unwrap_or_default());

    let film = Film::new(&genomes(sitter, settings), &film_options(sitter, settings))?;
    let mut painter = Painter::new(&settings.canvas, &sitter.look)?;
    let mut options = RecordOptions::default();
    options.fps = settings.fps;
    let paint = |scene: &_| painter.paint(scene, meter);
    lifeform_films::record(&film, &recorded, &options, paint, |done| meter.show(done))?;

    if let Some(mut file) = file {
        File::open(&recorded).and_then(|mut film| io::copy(&mut film, &mut file)).map_err(failure)?;
        file.finish()?;
    } else {
        fs::rename(&recorded, path).map_err(failure)?;
    }
    Ok(painter.made(path))
}

/// The oldest comes first. Ancestors that were kept with mistakes in them are left out.
fn genomes(sitter: &Sitter, settings: &FilmSettings) -> Vec<Genome> {
    let back =
        if settings.motion == Motion::MorphOnce { settings.generations.unwrap_or(usize::MAX) } else { 0 };
    let ancestors = sitter.ancestors.iter().take(back).rev();
    let parsed = ancestors.filter_map(|script| Script::new("ancestor", &**script).parse().ok());
    let grows = |genome: &Genome| lifeform_horn::grow(genome, &sitter.options.grow).is_ok();
    parsed.filter(grows).chain([sitter.specimen.genome.clone()]).collect()
}

fn film_options(sitter: &Sitter, settings: &FilmSettings) -> FilmOptions {
    let mut options = FilmOptions::new(settings.motion, settings.frames);
    if settings.motion != Motion::Turntable {
        (options.turns, options.bounces) = (f64::from(settings.turns), settings.bounces);
    }
    (options.staging, options.grow) = (sitter.options.staging, sitter.options.grow.clone());
    if sitter.shape.is_some() {
        options.staging.orbit = Some([sitter.scene.camera.yaw, sitter.scene.camera.pitch]);
    }
    options
}
