//! `lifeform animate`.

mod lineage;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lifeform_films::{Film, FilmError, FilmOptions, Motion, RecordOptions, Recorded};
use lifeform_formbuild::Genome;
use lifeform_picture::Size;

use crate::input::{self, FILE_HELP};
use crate::limit::{at_most, number_within};
use crate::output::{check_is_not_input, say};
use crate::painter::{Painter, Painting};
use crate::progress::Progress;

const EXAMPLES: &str = "\
Examples:
  lifeform animate lobster --frames 100 -o lobster.gif             # A turntable
  lifeform animate fern --grow --frames 150 -o fern.mp4            # Growth from the root
  lifeform animate urchin coral murex --frames 300 -o morph.webm   # A morph that loops
  lifeform animate --lineage current --frames 500 -o line.mp4      # The studio's ancestors
  lifeform animate lobster --frames 100 --only 0..49 -o frames     # Half of a film
  lifeform animate lobster --frames 100 --only 50..99 -o frames    # The other half
  lifeform animate --assemble frames -o lobster.mp4                # Both halves, joined";

/// A frame is held whole in memory, and a few times over while frames are joined.
const MOST_PIXELS: usize = 8192 * 8192;

/// Make a film: a turntable, growth, or a morph through several genomes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[arg(value_name = "FILE", help = format!("{FILE_HELP}. Several make a morph"))]
    #[arg(required_unless_present_any = ["lineage", "lineages", "assemble"])]
    files: Vec<PathBuf>,
    /// A .gif, .apng, .mp4 or .webm file, or a folder for numbered PNGs
    #[arg(short, long, value_name = "OUT", required_unless_present = "lineages")]
    output: Option<PathBuf>,
    /// How many frames the whole film has
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = at_most(1, Film::MOST_FRAMES))]
    frames: u32,
    /// Frames a second
    #[arg(long, value_name = "RATE", default_value_t = RecordOptions::default().fps)]
    #[arg(value_parser = number_within(RecordOptions::RATES))]
    fps: f64,
    /// Draw only the frames from A to B, both included and counted from 0, into a folder
    #[arg(long, value_name = "A..B", value_parser = parse_range)]
    only: Option<RangeInclusive<u32>>,
    /// Grow the form from its root
    #[arg(long, conflicts_with_all = ["lineage", "once"])]
    grow: bool,
    /// End a morph on its last genome, and do not return to the first
    #[arg(long, conflicts_with = "bounce")]
    once: bool,
    /// Play growth or a morph forwards and then backwards
    #[arg(long)]
    bounce: bool,
    /// How often the camera goes round [default: 1 for a turntable, and otherwise 0]
    #[arg(long, value_name = "T", value_parser = number_within(-1000.0..=1000.0), allow_negative_numbers = true)]
    turns: Option<f64>,
    /// Morph down the studio's family tree to this form: current, favourite (the youngest), or an id
    #[arg(long, value_name = "FORM", conflicts_with_all = ["files", "numbers"])]
    lineage: Option<String>,
    /// Begin a lineage this many generations back, and not at its root
    #[arg(long, value_name = "N", requires = "lineage", conflicts_with = "files", value_parser = clap::value_parser!(u32).range(1..))]
    generations: Option<u32>,
    /// List the forms that end the family tree's lines, with their ids
    #[arg(long, exclusive = true)]
    lineages: bool,
    /// Join a folder of finished frames into OUT, and draw nothing
    #[arg(long, value_name = "FOLDER")]
    #[arg(conflicts_with_all = ["files", "frames", "only", "grow", "once", "bounce", "turns", "lineage"])]
    #[arg(conflicts_with_all = ["size", "look", "samples", "transparent", "background", "orbit", "zoom"])]
    assemble: Option<PathBuf>,
    #[command(flatten)]
    painting: Painting,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let Some(output) = &arguments.output else { return lineage::list() };
    let mut options = RecordOptions::default();
    options.fps = arguments.fps;
    options.only.clone_from(&arguments.only);
    if let Some(folder) = &arguments.assemble {
        ensure!(
            !lifeform_films::is_frame_of(folder, output),
            "{} is one of the frames; choose another place for the film",
            output.display()
        );
        let progress = Progress::new("Joining");
        lifeform_films::assemble(folder, output, &options, |share| progress.show(share))?;
        return Ok(());
    }

    let (painting, shading) = (&arguments.painting, arguments.painting.open_look()?);
    shading.files().try_for_each(|file| check_is_spared(file, output))?;
    let genomes = arguments.genomes(output)?;
    for genome in &genomes {
        let name = genome.name();
        check_frame_size(painting.options(&shading.look).size)
            .with_context(|| format!("cannot film {name}"))?;
        painting.check(name, &painting.drawing.scene(genome)?.form, &shading.look)?;
    }
    let film = Film::new(&genomes, &arguments.film_options(genomes.len())?).map_err(explained)?;
    let mut painter = Painter::new(painting, &shading.look)?;
    options.renderer = painter.fingerprint();
    let progress = Progress::new("Filming");
    let paint = |scene: &_| Ok(painter.paint(scene)?);
    let recorded = lifeform_films::record(&film, output, &options, paint, |share| progress.show(share));
    drop(progress);
    let Recorded { drawn, kept, left_over, .. } = recorded.map_err(explained)?;
    if kept > 0 {
        say(format_args!("Frames drawn: {drawn}; already there: {kept}"));
    }
    if left_over > 0 {
        say(format_args!(
            "warning: {} still holds frames of a longer film, after frame {}",
            output.display(),
            film.frames() - 1
        ));
    }
    Ok(())
}

impl Arguments {
    fn genomes(&self, output: &Path) -> Result<Vec<Genome>> {
        if let Some(form) = &self.lineage {
            return lineage::genomes(form, self.generations);
        }
        let open = |file: &PathBuf| {
            let script = self.painting.drawing.open(file)?;
            check_is_not_input(output, script.path())?;
            script.files_read().iter().try_for_each(|input| check_is_spared(input, output))?;
            input::parse(&script)
        };
        self.files.iter().map(open).collect()
    }

    fn film_options(&self, genomes: usize) -> Result<FilmOptions> {
        ensure!(!self.grow || genomes == 1, "--grow takes one FILE, not {genomes}");
        ensure!(!self.once || genomes > 1, "--once is for a morph, so give two or more FILEs");
        ensure!(!self.bounce || self.grow || genomes > 1, "--bounce needs --grow, or two or more FILEs");
        let motion = match genomes {
            _ if self.grow => Motion::Growth,
            1 => Motion::Turntable,
            _ if self.once => Motion::MorphOnce,
            _ => Motion::Morph,
        };
        let mut options = FilmOptions::new(motion, self.frames);
        options.turns = self.turns.unwrap_or(options.turns);
        options.bounces = self.bounce;
        options.staging = self.painting.drawing.viewing.staging();
        options.grow = self.painting.drawing.growing.options();
        Ok(options)
    }
}

/// Refuses a film that would replace this input, itself or with one of its frames.
fn check_is_spared(input: &Path, output: &Path) -> Result<()> {
    check_is_not_input(output, Some(input))?;
    for folder in [output, &output.with_added_extension("unfinished")] {
        let is_frame = lifeform_films::is_frame_of(folder, input);
        ensure!(!is_frame, "{} is the input; choose another folder for the frames", input.display());
    }
    Ok(())
}

fn check_frame_size(size: Size) -> Result<()> {
    ensure!(size.area() <= MOST_PIXELS, "a frame may have as many pixels as 8192x8192, and --size is {size}");
    Ok(())
}

/// A script's errors are printed in a form of their own.
fn explained(error: FilmError) -> anyhow::Error {
    match error {
        FilmError::Genome(diagnostics) => diagnostics.into(),
        error => error.into(),
    }
}

fn parse_range(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let end = |number: &str, open| if number.is_empty() { Some(open) } else { number.trim().parse().ok() };
    let range = end(first, 0).zip(end(last, u32::MAX)).map(|(first, last)| first..=last);
    range
        .filter(|range| !range.is_empty() && !text.is_empty())
        .ok_or("give the first frame and the last, as in 0..24")
}
