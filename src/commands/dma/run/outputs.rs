//! The files that `dma run` writes.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use lifeform_files::{Inputs, write_whole};
use lifeform_picture::{Picture, Size};
use lifeform_ps2::Console;
use lifeform_vu::Cycles;
use lifeform_workbench::{GsDump, Timeline};

use crate::microcode::has_extension;
use crate::output::{grouped, say, write_png};

const WHOLE_RUN: Range<Cycles> = Cycles(0)..Cycles(u64::MAX);

#[derive(clap::Args)]
pub(super) struct Outputs {
    /// Write the picture, or a GS dump for PCSX2. Give it twice for both
    #[arg(short = 'o', long = "output", value_name = "OUT.png|OUT.gs")]
    frames: Vec<PathBuf>,
    /// Write a timing diagram, or a trace for Perfetto. Give it twice for both
    #[arg(long = "timeline", value_name = "OUT.svg|OUT.json")]
    timelines: Vec<PathBuf>,
    /// The VU cycles that the timeline shows; either end may be left out [default: all]
    #[arg(long, value_name = "A..B", value_parser = parse_cycles, requires = "timelines")]
    cycles: Option<Range<Cycles>>,
}

impl Outputs {
    pub(super) fn check(&self, inputs: &Inputs) -> Result<()> {
        for (paths, [first, second]) in [(&self.frames, ["png", "gs"]), (&self.timelines, ["svg", "json"])] {
            for path in paths {
                inputs.check_spared(path)?;
                ensure!(
                    has_extension(path, &[first, second]),
                    "cannot write {}: end the name with .{first} or .{second}",
                    path.display()
                );
                lifeform_files::check_writable(path)?;
            }
        }
        Ok(())
    }

    pub(super) fn wants_gs_dump(&self) -> bool {
        self.frames.iter().any(|path| has_extension(path, &["gs"]))
    }

    pub(super) fn cycles_to_record(&self) -> Range<Cycles> {
        if self.timelines.is_empty() { Range::default() } else { self.cycles.clone().unwrap_or(WHOLE_RUN) }
    }

    pub(super) fn write_timelines(&self, timeline: &Timeline) -> Result<()> {
        let (wanted, recorded) = (self.cycles_to_record(), timeline.recorded());
        ensure!(
            wanted.start == recorded.start && (wanted.start.0 == 0 || !recorded.is_empty()),
            "--cycles starts after the run, which is {} cycles long",
            grouped(timeline.length().0)
        );
        if recorded.end < wanted.end.min(timeline.length()) {
            let end = grouped(recorded.end.0);
            say(format_args!("note: the timeline is full at cycle {end}; choose a later part with --cycles"));
        }
        for path in &self.timelines {
            let render =
                if has_extension(path, &["svg"]) { Timeline::to_svg } else { Timeline::to_chrome_trace };
            write_whole(path, render(timeline, WHOLE_RUN).as_bytes())?;
        }
        Ok(())
    }

    pub(super) fn write_frames(&self, console: &Console, dump: Option<GsDump>) -> Result<()> {
        let dump = dump.map(|dump| dump.finish(console.drawn_area()));
        for path in &self.frames {
            match dump.as_ref().filter(|_| has_extension(path, &["gs"])) {
                Some(dump) => write_whole(path, dump)?,
                None => {
                    let picture =
                        picture(console).with_context(|| format!("cannot write {}", path.display()))?;
                    write_png(path, &picture, None)?;
                }
            }
        }
        Ok(())
    }
}

/// The picture as a television shows it, which ignores the stored alpha.
fn picture(console: &Console) -> Result<Picture> {
    let area = console.drawn_area().context("the chain drew nothing")?;
    let mut picture = Picture::filled(Size::new(area.columns.len() as u32, area.rows.len() as u32)?, [0; 3]);
    let bytes = console.read_rgba(area.frame, area.columns, area.rows);
    for (pixel, &[red, green, blue, _]) in picture.pixels_mut().iter_mut().zip(bytes.as_chunks().0) {
        *pixel = [red, green, blue, u8::MAX];
    }
    Ok(picture)
}

fn parse_cycles(text: &str) -> Result<Range<Cycles>, &'static str> {
    let end = |text: &str, default| match text.trim() {
        "" => Some(default),
        digits => digits.replace([',', '_'], "").parse().ok().map(Cycles),
    };
    let range =
        text.split_once("..").and_then(|(a, b)| Some(end(a, WHOLE_RUN.start)?..end(b, WHOLE_RUN.end)?));
    range.filter(|range| !range.is_empty()).ok_or("give a first cycle and a later one, as in 1000..9000")
}
