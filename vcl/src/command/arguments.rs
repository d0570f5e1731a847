//! The command line: Sony's flags, and ours.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;

use super::files::Text;
use crate::{Options, VerifyOptions};

const MOST_RUNS: u64 = 1_000_000;

const MACROS: &str = "Macros";
const CODE: &str = "Code";
const OUTPUT: &str = "Output";
const CHECKS: &str = "Reports and checks";
const IGNORED: &str = "Accepted for Sony's sake, with no effect";

const EXAMPLES: &str = "\
Examples:
  vcl -o light.vsm light.vcl
  vcl -I include -o light.vsm --report --verify light.vcl";

/// Compile sequential VU code with named registers into paired, scheduled microcode
///
/// It takes the flags of Sony's VCL, with values glued on or apart. gasp, vclpp and the C
/// preprocessor are built in, and need no flag.
#[derive(clap::Args)]
#[command(args_override_self = true, after_help = EXAMPLES)]
pub struct Arguments {
    /// The source [default: standard input]
    #[arg(value_name = "FILE")]
    pub(super) input: Option<PathBuf>,
    /// Where to write the program [default: standard output]
    #[arg(short, long, value_name = "OUT.vsm")]
    pub(super) output: Option<PathBuf>,

    /// Look for included files in this folder too
    #[arg(short = 'I', value_name = "DIR", help_heading = MACROS)]
    pub(super) include_folders: Vec<PathBuf>,
    /// Define a C macro, as 1 if no text is given
    #[arg(short = 'D', value_name = "NAME[=TEXT]", help_heading = MACROS)]
    defines: Vec<String>,
    /// Read this file first, for its macros alone. It is also spelled -imacros
    #[arg(long = "imacros", value_name = "FILE", help_heading = MACROS)]
    macro_files: Vec<String>,
    /// Expand C macros in a gasp macro's arguments before they are pasted
    #[arg(short = 'G', help_heading = MACROS)]
    c_macros_first: bool,
    /// Use gasp's alternate syntax. It is also spelled -g+
    #[arg(long, help_heading = MACROS)]
    alternate: bool,
    /// Only expand the macros, and write the result
    #[arg(short = 'E', conflicts_with_all = ["report", "json", "verify", "header"], help_heading = MACROS)]
    pub(super) expand: bool,

    /// Start in the new syntax
    #[arg(short = 'n', help_heading = CODE)]
    new_syntax: bool,
    /// How hard to search for each loop's schedule. It counts steps, not seconds
    #[arg(short = 't', value_name = "EFFORT", default_value_t = Options::default().effort, help_heading = CODE)]
    effort: u32,
    /// Do not pipeline loops
    #[arg(short = 'L', help_heading = CODE)]
    no_pipelining: bool,
    /// Do not reorder or pair instructions
    #[arg(short = 'd', help_heading = CODE)]
    no_scheduling: bool,
    /// Keep dead code
    #[arg(short = 'P', help_heading = CODE)]
    no_pruning: bool,
    /// Assume that accesses through different pointers may meet
    #[arg(short = 'M', help_heading = CODE)]
    cautious_memory: bool,
    /// Do not move loads and stores across a pointer's step
    #[arg(short = 'Z', help_heading = CODE)]
    no_offset_adjustment: bool,

    /// Keep the source's names in place of registers
    #[arg(short = 's', help_heading = OUTPUT)]
    keeps_names: bool,
    /// Wrap the program in a DMA tag and an MPG
    #[arg(short = 'm', help_heading = OUTPUT)]
    wraps_in_packet: bool,
    /// Set no E bits
    #[arg(short = 'e', help_heading = OUTPUT)]
    no_end_bits: bool,
    /// Write no .align
    #[arg(short = 'f', help_heading = OUTPUT)]
    no_alignment: bool,
    /// Start the labels that are not global with NAME
    #[arg(short = 'u', value_name = "NAME", value_parser = identifier, help_heading = OUTPUT)]
    label_stem: Option<String>,
    /// Start them with the source's name
    #[arg(short = 'U', help_heading = OUTPUT)]
    unique_labels: bool,
    /// Write a C header of the labels' addresses
    #[arg(short = 'j', value_name = "OUT.h", help_heading = OUTPUT)]
    pub(super) header: Option<PathBuf>,
    /// Print no warnings
    #[arg(short, help_heading = OUTPUT)]
    pub(super) quiet: bool,
    /// Write messages as `file(line): error: cause`
    #[arg(short = 'p', help_heading = OUTPUT)]
    pub(super) microsoft_style: bool,

    /// Print each loop's cycles, its bound, and what sets that
    #[arg(long, help_heading = CHECKS)]
    pub(super) report: bool,
    /// Print the report as JSON. Without -o it holds the program too
    #[arg(long, help_heading = CHECKS)]
    pub(super) json: bool,
    /// Run the source and the output on an emulated VU1, and fail if they differ
    #[arg(long, help_heading = CHECKS)]
    pub(super) verify: bool,
    /// The seed of the first state that --verify makes up
    #[arg(long, value_name = "N", default_value_t = VerifyOptions::default().seed)]
    #[arg(requires = "verify", conflicts_with = "states", help_heading = CHECKS)]
    pub(super) seed: u64,
    /// How many states --verify makes up
    #[arg(long, value_name = "N", default_value_t = VerifyOptions::default().runs)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MOST_RUNS))]
    #[arg(requires = "verify", conflicts_with = "states", help_heading = CHECKS)]
    pub(super) runs: usize,
    /// Give up on a run whose source has not stopped after N instructions
    #[arg(long, value_name = "N", default_value_t = VerifyOptions::default().step_limit)]
    #[arg(requires = "verify", help_heading = CHECKS)]
    pub(super) max_steps: u64,
    /// Verify from this state, in the format of `lifeform vu run`. It may be repeated
    #[arg(long = "state", value_name = "IN.json", requires = "verify", help_heading = CHECKS)]
    pub(super) states: Vec<PathBuf>,
    /// For --verify and -j, the value of a symbol that the output leaves to the assembler
    #[arg(long = "define-symbol", value_name = "NAME=N", value_parser = symbol, help_heading = CHECKS)]
    pub(super) symbols: Vec<(String, i64)>,

    /// Run gasp: it is always on
    #[arg(short = 'g', help_heading = IGNORED)]
    _gasp: bool,
    /// Put the source's names in comments: they are always there
    #[arg(short = 'c', help_heading = IGNORED)]
    _comments: bool,
    /// Skip the size reduction: there is no such pass
    #[arg(short = 'C', help_heading = IGNORED)]
    _no_size_reduction: bool,
    /// Keep temporary files: there are none
    #[arg(short = 'K', help_heading = IGNORED)]
    _keeps_temporaries: bool,
    /// Stagger memory accesses: the scheduler places them itself
    #[arg(short = 'S', help_heading = IGNORED)]
    _staggers: bool,
}

impl Arguments {
    pub(super) fn options(&self, source: &Text) -> Options {
        let define = |text: &String| {
            let (name, text) = text.split_once('=').unwrap_or((text, "1"));
            (name.to_owned(), text.to_owned())
        };
        let stem = self.label_stem.clone().or_else(|| self.unique_labels.then(|| source.identifier()));
        Options {
            new_syntax: self.new_syntax,
            pipelines: !self.no_pipelining,
            schedules: !self.no_scheduling,
            prunes: !self.no_pruning,
            cautious_memory: self.cautious_memory,
            adjusts_offsets: !self.no_offset_adjustment,
            effort: self.effort,
            keeps_names: self.keeps_names,
            wraps_in_packet: self.wraps_in_packet,
            sets_end_bits: !self.no_end_bits,
            aligns: !self.no_alignment,
            label_prefix: stem.map(|stem| format!("{stem}_")).unwrap_or_default(),
            defines: self.defines.iter().map(define).collect(),
            macro_files: self.macro_files.clone(),
            c_macros_first: self.c_macros_first,
            alternate_macros: self.alternate,
        }
    }
}

/// Gives `-g+` and `-imacros`, which clap would read as runs of letters, their long spellings.
pub fn respell(words: impl IntoIterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let mut takes_flags = true;
    words.into_iter().map(move |word| {
        takes_flags &= word != "--";
        match word.to_str().filter(|_| takes_flags) {
            Some("-g+") => "--alternate".into(),
            Some("-imacros") => "--imacros".into(),
            Some(text) if text.starts_with("-imacros") => text.replacen("-imacros", "--imacros=", 1).into(),
            _ => word,
        }
    })
}

fn symbol(text: &str) -> Result<(String, i64), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=N")?;
    let value = value.to_ascii_lowercase();
    let value =
        value.strip_prefix("0x").map_or_else(|| value.parse(), |digits| i64::from_str_radix(digits, 16));
    Ok((identifier(name)?, value.map_err(|_| "the value must be a whole number")?))
}

fn identifier(text: &str) -> Result<String, &'static str> {
    let starts_well = text.starts_with(|first: char| !first.is_ascii_digit());
    let is_fit = starts_well && text.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if is_fit { Ok(text.into()) } else { Err("a name has letters, digits and `_`, and no digit first") }
}
