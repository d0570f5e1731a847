//! The options that several commands share.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::Result;
use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use lifeform_files::as_typed;
use lifeform_formbuild::Genome;
use lifeform_genomes::Script;
use lifeform_horn::{Camera, Detail, GrowOptions, Scene, Staging, stage};
use lifeform_methods::Look;
use lifeform_packets::{Dataflow, Engine, Program, UnknownChoice};
use lifeform_picture::Size;
use lifeform_vu::Floats;

use crate::limit::pair_of_at_most;
use crate::look::{Shading, console_options};

#[derive(Args, Clone)]
pub(crate) struct Settings {
    /// Give one of the script's named numbers another value
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = parse_setting)]
    numbers: Vec<(String, f64)>,
    #[command(flatten)]
    pub(crate) folders: Folders,
}

#[derive(Args, Clone)]
pub(crate) struct Folders {
    /// Let a script read files in this folder too, and below it. A genome in a PNG never reads any
    #[arg(long = "allow-folder", value_name = "DIR", value_parser = PathBufValueParser::new().try_map(check_folder))]
    allowed: Vec<PathBuf>,
}

#[derive(Args, Clone)]
pub(crate) struct Growing {
    #[command(flatten)]
    pub(crate) settings: Settings,
    /// Refuse a form with more ribs than this
    #[arg(long, value_name = "N", default_value_t = GrowOptions::default().max_ribs, value_parser = parse_count)]
    max_ribs: u64,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Drawing")]
pub(crate) struct Drawing {
    /// The picture's size. On the PS2 path, frame and Z buffer must fit 4 MB [default: 640x448]
    #[arg(long, value_name = "WxH", value_parser = pair_of_at_most::<Size>(Size::LONGEST_SIDE))]
    size: Option<Size>,
    /// Segments round each rib and across it [default: 12x6, or by size on screen where wgpu draws alone]
    #[arg(long, value_name = "UxV", value_parser = pair_of_at_most::<Detail>(Detail::MOST))]
    detail: Option<Detail>,
    #[command(flatten)]
    pub(crate) viewing: Viewing,
    #[command(flatten)]
    pub(crate) shading: Shading,
    #[command(flatten)]
    microprogram: Microprogram,
    /// How this computer runs VU1
    #[arg(long, default_value_t, value_parser = one_of::<Engine>(Engine::NAMES))]
    engine: Engine,
    /// How VU1 rounds
    #[arg(long, value_enum, default_value = "fast")]
    float: FloatsName,
    #[command(flatten)]
    pub(crate) growing: Growing,
}

#[derive(Args, Clone)]
pub(crate) struct Viewing {
    /// Where the eye is, in degrees [default: the script's, or 35,20]
    #[arg(long, value_name = "YAW,PITCH", value_parser = parse_orbit, allow_hyphen_values = true)]
    orbit: Option<[f64; 2]>,
    /// 1 frames the whole form; more narrows the lens [default: the script's, or 1]
    #[arg(long, value_name = "Z", value_parser = number_in(Camera::ZOOMS), allow_negative_numbers = true)]
    zoom: Option<f64>,
    /// Move the eye towards the form's centre, from 0 to 1 [default: 0]
    #[arg(long, value_name = "D", value_parser = number_in(0.0..=1.0), allow_negative_numbers = true)]
    dolly: Option<f64>,
    /// The colour behind the form [default: the script's, or #10121a]
    #[arg(long, value_name = "#rrggbb", value_parser = parse_colour)]
    background: Option<[u8; 3]>,
}

#[derive(Args, Clone)]
pub(crate) struct Microprogram {
    /// What VU1 runs on each rib
    #[arg(long, default_value_t, value_parser = one_of::<Program>(Program::NAMES))]
    program: Program,
    /// How VU1 is kept fed
    #[arg(long, default_value_t, value_parser = one_of::<Dataflow>(Dataflow::NAMES))]
    dataflow: Dataflow,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum FloatsName {
    /// The console's bits
    Exact,
    /// IEEE singles rounded toward zero, which can differ in the last bits
    Fast,
}

impl From<FloatsName> for Floats {
    fn from(name: FloatsName) -> Self {
        match name {
            FloatsName::Exact => Self::Exact,
            FloatsName::Fast => Self::Fast,
        }
    }
}

impl Folders {
    /// Opens a command's FILE, with the folders that were allowed.
    pub(crate) fn open(&self, file: &Path) -> Result<Script> {
        let mut script = crate::input::open(file)?;
        script.allowed_folders.clone_from(&self.allowed);
        Ok(script)
    }
}

impl Settings {
    /// Opens a command's FILE, with the numbers that were set.
    pub(crate) fn open(&self, file: &Path) -> Result<Script> {
        let mut script = self.folders.open(file)?;
        script.settings.clone_from(&self.numbers);
        Ok(script)
    }
}

impl Growing {
    pub(crate) fn options(&self) -> GrowOptions {
        let mut options = GrowOptions::default();
        options.max_ribs = self.max_ribs;
        options
    }
}

impl Microprogram {
    pub(crate) fn for_console(&self, look: &Look) -> lifeform_packets::DrawOptions {
        let mut options = console_options(look);
        options.program = self.program;
        options.dataflow = self.dataflow;
        options
    }
}

impl Viewing {
    pub(crate) fn staging(&self) -> Staging {
        let mut staging = Staging::default();
        staging.orbit = self.orbit;
        staging.zoom = self.zoom;
        staging.dolly = self.dolly;
        staging.background = self.background;
        staging
    }
}

impl Drawing {
    pub(crate) fn open(&self, file: &Path) -> Result<Script> {
        self.growing.settings.open(file)
    }

    pub(crate) fn scene(&self, genome: &Genome) -> Result<Scene> {
        let mut scene = stage(genome, &self.growing.options())?;
        self.viewing.staging().apply(&mut scene);
        Ok(scene)
    }

    pub(crate) fn for_console(&self, look: &Look) -> lifeform_packets::DrawOptions {
        let mut options = self.microprogram.for_console(look);
        options.size = self.size.unwrap_or(options.size);
        options.detail = self.detail.unwrap_or(options.detail);
        options.engine = self.engine;
        options.floats = self.float.into();
        options
    }

    /// As [`for_console`](Self::for_console), for a command that is sure to run VU1.
    pub(crate) fn for_running(&self, look: &Look) -> lifeform_packets::DrawOptions {
        if let Err(cause) = self.engine.check() {
            crate::output::say(format_args!("note: VU1 is interpreted, since the JIT cannot run: {cause}"));
        }
        self.for_console(look)
    }

    pub(crate) fn for_painting(&self, look: &Look) -> lifeform_gpu::PaintOptions {
        let mut options = lifeform_gpu::PaintOptions::default();
        (options.look, options.detail) = (look.clone(), self.detail);
        options.size = self.size.unwrap_or(options.size);
        options
    }

    pub(crate) fn for_wgpu(&self, look: &Look) -> lifeform_gpu::DrawOptions {
        let mut options = lifeform_gpu::DrawOptions::default();
        options.look = look.clone();
        options.size = self.size.unwrap_or(options.size);
        options.detail = self.detail.unwrap_or(options.detail);
        options
    }
}

fn one_of<Choice>(names: &'static [&'static str]) -> impl TypedValueParser<Value = Choice>
where
    Choice: FromStr<Err = UnknownChoice> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}

pub(crate) fn number_in(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let wanted = || format!("give a number from {} to {}", range.start(), range.end());
        finite(text).filter(|number| range.contains(number)).ok_or_else(|| blame_comma(text, &wanted()))
    }
}

/// A value as it would be typed. A shell removes plain quotes, but not the curly ones of a web page.
fn unpasted(text: &str) -> String {
    as_typed(text).trim_matches([' ', '"', '\'']).to_owned()
}

fn parse_pasted<Value: FromStr>(text: &str) -> Result<Value, Value::Err> {
    unpasted(text).parse()
}

pub(crate) fn finite(text: &str) -> Option<f64> {
    parse_pasted(text).ok().filter(|number: &f64| number.is_finite())
}

/// What to say of a number that was refused.
fn blame_comma(text: &str, otherwise: &str) -> String {
    let text = unpasted(text);
    let mended = text.replace(',', ".");
    match finite(&mended) {
        Some(_) if mended != text => format!("this looks like a decimal comma; write {mended}"),
        _ => otherwise.to_owned(),
    }
}

/// A whole number, such as `20000000`, `2e7`, or `20,000,000` as messages write it.
pub(crate) fn parse_count(text: &str) -> Result<u64, &'static str> {
    let text = unpasted(text);
    let is_grouped = text.split([',', '_']).skip(1).all(|group| group.len() == 3);
    let digits = if is_grouped { text.replace([',', '_'], "") } else { text };
    let whole = || finite(&digits).filter(|number| *number >= 0.0 && number.fract() == 0.0);
    let count = digits.parse().ok().or_else(|| whole().map(|number| number as u64));
    count.ok_or("give a whole number, as in 20000000 or 2e7")
}

fn parse_setting(text: &str) -> Result<(String, f64), String> {
    const WANTED: &str = "give a name and a number, as in length=12";
    let text = unpasted(text);
    let (name, value) = text.split_once('=').ok_or(WANTED)?;
    Ok((name.trim_end_matches([' ', ':']).into(), finite(value).ok_or_else(|| blame_comma(value, WANTED))?))
}

fn parse_orbit(text: &str) -> Result<[f64; 2], &'static str> {
    let angles: Option<Vec<_>> = unpasted(text).split(',').map(finite).collect();
    match angles.as_deref() {
        Some(&[yaw, pitch]) => Ok([yaw, pitch]),
        Some([_, _, _] | [_, _, _, _]) => Err("this looks like a decimal comma; write angles as in 35.5,20"),
        _ => Err("give two angles in degrees, as in 35,20"),
    }
}

fn check_folder(path: PathBuf) -> Result<PathBuf, &'static str> {
    if path.is_dir() { Ok(path) } else { Err("there is no such folder") }
}

pub(crate) fn parse_colour(text: &str) -> Result<[u8; 3], &'static str> {
    let text = &unpasted(text);
    let digits = text.strip_prefix('#').unwrap_or(text);
    let is_hexadecimal = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let value = u32::from_str_radix(digits, 16).ok().filter(|_| is_hexadecimal);
    let [_, red, green, blue] = value.ok_or("give six hexadecimal digits, as in '#10121a'")?.to_be_bytes();
    Ok([red, green, blue])
}
