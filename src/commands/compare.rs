//! `lifeform compare`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use lifeform_gpu::Renderer;
use lifeform_picture::{Agreement, Picture, Size, difference};

use crate::input::{self, FILE_HELP};
use crate::options::Drawing;
use crate::output::{check_is_not_read_by, check_png_path, grouped, print, print_json, write_png};
use crate::workload::Workload;

/// Draw both paths, and measure how closely they agree
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lifeform compare lobster --zoom 6 -o both.png")]
pub(crate) struct Arguments {
    #[arg(help = FILE_HELP)]
    file: PathBuf,
    /// Write wgpu's picture, the PS2's and their difference, side by side
    #[arg(short, long, value_name = "OUT.png")]
    output: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    workload: Workload,
    #[command(flatten)]
    drawing: Drawing,
}

#[derive(serde::Serialize)]
struct Figures {
    covered_pixels: u64,
    tolerance: u8,
    agreement: f64,
    identical: f64,
    largest_difference: u8,
}

pub(crate) fn run(Arguments { file, output, json, workload, drawing }: Arguments) -> Result<()> {
    let script = drawing.open(&file)?;
    let shading = drawing.shading.open()?;
    let genome = input::parse(&script)?;
    if let Some(output) = &output {
        check_png_path(output, script.path())?;
        check_is_not_read_by(output, &script)?;
        shading.check_is_not_input(output)?;
    }
    let (scene, options) = (drawing.scene(&genome)?, drawing.for_running(&shading.look));
    let cannot_draw = || format!("cannot draw {}", script.name);
    workload.check_triangles(&scene.form, options.detail, 1).with_context(cannot_draw)?;
    let console = lifeform_packets::draw(&scene, &options).with_context(cannot_draw)?.picture;
    let mut renderer = Renderer::new().context("`compare` needs both paths")?;
    let wgpu = renderer.draw(&scene, &drawing.for_wgpu(&shading.look)).with_context(cannot_draw)?.picture;

    if let Some(output) = output {
        let size = console.size();
        let mut sheet = Picture::filled(Size::new(3 * size.width(), size.height())?, scene.background);
        for (place, picture) in (0..).zip([&wgpu, &console, &difference(&wgpu, &console)]) {
            sheet.paste(picture, place * size.width(), 0);
        }
        write_png(&output, &sheet, Some(&genome))?;
    }

    let agreement = Agreement::between(&wgpu, &console, scene.background);
    let figures = Figures {
        covered_pixels: agreement.covered(),
        tolerance: Agreement::TOLERANCE,
        agreement: agreement.share_within(Agreement::TOLERANCE),
        identical: agreement.share_within(0),
        largest_difference: agreement.largest_difference(),
    };
    if json {
        return print_json(&figures);
    }
    print(|out| {
        let (covered, tolerance) = (grouped(figures.covered_pixels), figures.tolerance);
        let (close, identical) = (100.0 * figures.agreement, 100.0 * figures.identical);
        writeln!(
            out,
            "{close:.2}% of {covered} covered pixels agree within {tolerance} levels; {identical:.2}% are identical"
        )
    })
}
