//! `lifeform export`.

mod summary;

use std::path::{Path, PathBuf};

use anyhow::Result;
use lifeform_export::{ExportError, ExportOptions, Format, Up, export};
use lifeform_horn::{Detail, stage};
use lifeform_solids::{Pieces, SolidOptions};

use crate::input::{self, FILE_HELP};
use crate::limit::{at_most, pair_of_at_most};
use crate::options::{Growing, Viewing, finite};
use crate::output::check_is_not_read_by;
use crate::progress::Progress;

const EXAMPLES: &str = "\
Examples:
  lifeform export lobster -o lobster.glb                      # For Blender or the web
  lifeform export lobster -o lobster.pov                      # For POV-Ray
  lifeform export lobster -o lobster.stl --solid --size 150   # For a printer
  lifeform export lobster -o lobster.3mf --solid --colours 2 --pieces join";

/// Write a mesh, a solid to print, or a POV-Ray scene
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[arg(help = FILE_HELP)]
    file: PathBuf,
    /// The file to write: .glb, .obj, .ply, .stl, .3mf or .pov
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The longest side, in millimetres [default: 100 for a solid, and otherwise the script's lengths]
    #[arg(long, value_name = "MM", value_parser = parse_length, allow_negative_numbers = true)]
    size: Option<f64>,
    /// The axis that points up in OBJ, PLY or STL [default: z for STL, and otherwise y]
    #[arg(long, value_enum, value_name = "AXIS")]
    up: Option<Axis>,
    /// Segments round each rib and across it [default: 12x6 to 36x18, as the form allows]
    #[arg(long, value_name = "UxV", conflicts_with = "solid", value_parser = pair_of_at_most::<Detail>(Detail::MOST))]
    detail: Option<Detail>,
    /// In glTF, write one mesh for each part in place of a node for each rib
    #[arg(long)]
    flatten: bool,
    /// Refuse an export that would be larger than this
    #[arg(long, value_name = "N", default_value_t = ExportOptions::default().max_megabytes)]
    max_megabytes: u64,
    /// Print what was written as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    growing: Growing,
    #[command(flatten)]
    uniting: Uniting,
    #[command(flatten, next_help_heading = "Camera, for glTF and POV-Ray")]
    viewing: Viewing,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Solid")]
struct Uniting {
    /// Unite the ribs in one watertight mesh, for printing
    #[arg(long)]
    solid: bool,
    /// Cells of the grid along the longest side
    #[arg(long, value_name = "N", requires = "solid", default_value_t = SolidOptions::default().resolution)]
    #[arg(value_parser = at_most(SolidOptions::LEAST_RESOLUTION, SolidOptions::MOST_RESOLUTION))]
    resolution: u32,
    /// How far a fillet reaches from where two ribs meet
    #[arg(long, value_name = "MM", requires = "solid", value_parser = parse_length, allow_negative_numbers = true)]
    #[arg(default_value_t = SolidOptions::default().blend_mm)]
    blend: f64,
    /// Thicken thinner ribs to this
    #[arg(long, value_name = "MM", requires = "solid", value_parser = parse_length, allow_negative_numbers = true)]
    #[arg(default_value_t = SolidOptions::default().least_wall_mm)]
    wall: f64,
    /// What becomes of loose pieces
    #[arg(long, value_name = "keep|join|drop", requires = "solid", default_value_t = SolidOptions::default().pieces)]
    pieces: Pieces,
    /// Reduce the colours to this many, one for each filament
    #[arg(long, alias = "colors", value_name = "N", requires = "solid")]
    #[arg(value_parser = at_most(1, SolidOptions::MOST_COLOURS))]
    colours: Option<usize>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Axis {
    Y,
    Z,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let format = Format::of(&arguments.output)?;
    let options = arguments.options();
    options.check(format).map_err(|error| explained(error, &arguments.file))?;
    let script = arguments.growing.settings.open(&arguments.file)?;
    let genome = input::parse(&script)?;
    format.files(&arguments.output).iter().try_for_each(|path| check_is_not_read_by(path, &script))?;
    let mut scene = stage(&genome, &arguments.growing.options())?;
    arguments.viewing.staging().apply(&mut scene);

    let progress = Progress::new("Exporting");
    let exported = export(&scene, &arguments.output, &options, |share| progress.show(share));
    drop(progress);
    let exported = exported.map_err(|error| explained(error, &arguments.file))?;
    summary::print(&exported, &options, arguments.json)
}

/// The library knows the output's name, and not the script's.
fn explained(error: ExportError, file: &Path) -> anyhow::Error {
    match error {
        ExportError::File(error) => error.into(),
        error => anyhow::Error::from(error).context(format!("cannot export {}", file.display())),
    }
}

impl Arguments {
    fn options(&self) -> ExportOptions {
        let mut options = ExportOptions::default();
        let name = self.file.file_stem().filter(|name| *name != "-");
        options.name = name.map(|name| name.to_string_lossy().into());
        options.solid = self.uniting.options(self.size);
        options.size_mm = self.size.filter(|_| options.solid.is_none());
        options.detail = self.detail;
        options.flatten = self.flatten;
        options.max_megabytes = self.max_megabytes;
        options.up = self.up.map(|axis| match axis {
            Axis::Y => Up::Y,
            Axis::Z => Up::Z,
        });
        options
    }
}

impl Uniting {
    fn options(&self, size: Option<f64>) -> Option<SolidOptions> {
        let mut options = SolidOptions::default();
        options.size_mm = size.unwrap_or(options.size_mm);
        options.resolution = self.resolution;
        options.blend_mm = self.blend;
        options.least_wall_mm = self.wall;
        options.pieces = self.pieces;
        options.colours = self.colours;
        self.solid.then_some(options)
    }
}

fn parse_length(text: &str) -> Result<f64, &'static str> {
    finite(text.strip_suffix("mm").unwrap_or(text)).ok_or("give one number of millimetres, as in 120 or 0.8")
}
