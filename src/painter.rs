//! Draws finished pictures, for `render` and `animate`.

use std::ops::ControlFlow;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use lifeform_files::NewFile;
use lifeform_formbuild::Genome;
use lifeform_gpu::{GpuError, PaintOptions, Renderer};
use lifeform_horn::Scene;
use lifeform_picture::{Picture, Size};

use crate::look::OpenLook;
use crate::options::Drawing;
use crate::output::{say, write_png};
use crate::progress::Progress;

/// Smaller tiles would only be slow.
const SMALLEST_TILE: u32 = 32;

#[derive(clap::Args, Clone)]
pub(crate) struct Painting {
    /// What draws it
    #[arg(long, value_enum, default_value_t)]
    path: DrawingPath,
    /// Samples in each pixel [default: 16 for studio, 64 with depth of field, 1 for plain]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(PaintOptions::MOST_SAMPLES)))]
    samples: Option<u32>,
    /// Leave out the background and the ground
    #[arg(long)]
    transparent: bool,
    /// Draw at most this much at a time; smaller tiles need less memory [default: 2048x1152]
    #[arg(long, value_name = "WxH")]
    tile: Option<Size>,
    #[command(flatten)]
    pub(crate) drawing: Drawing,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum DrawingPath {
    /// wgpu, or the PS2 if there is no adapter
    #[default]
    Gpu,
    /// The emulated PlayStation 2
    Vu,
}

pub(crate) struct Painter {
    pub(crate) shading: OpenLook,
    options: PaintOptions,
    console: lifeform_packets::DrawOptions,
    renderer: Option<Renderer>,
}

impl From<Drawing> for Painting {
    fn from(drawing: Drawing) -> Self {
        Self { path: DrawingPath::Gpu, samples: None, transparent: false, tile: None, drawing }
    }
}

impl Painter {
    pub(crate) fn new(Painting { path, samples, transparent, tile, drawing }: &Painting) -> Result<Self> {
        let shading = match path {
            DrawingPath::Gpu => drawing.shading.open_for_wgpu()?,
            DrawingPath::Vu => drawing.shading.open()?,
        };
        let renderer = match (*path == DrawingPath::Gpu).then(Renderer::new).transpose() {
            Err(error @ GpuError::NoAdapter) => {
                say(format_args!("{error}, so the emulated PS2 draws the picture"));
                None
            }
            renderer => renderer?,
        };
        if renderer.is_none() {
            ensure!(!transparent, "--transparent needs wgpu, since the PS2 draws only opaque pictures");
            if samples.is_some_and(|samples| samples > 1) {
                say("warning: the PS2 takes one sample in each pixel, so --samples is ignored");
            }
        }
        let mut options = drawing.for_painting(&shading.look);
        (options.samples, options.is_transparent) = (*samples, *transparent);
        let tile = tile.unwrap_or(options.tile);
        options.tile = Size::clamped(tile.width().max(SMALLEST_TILE), tile.height().max(SMALLEST_TILE));
        let console = if renderer.is_none() { Drawing::for_running } else { Drawing::for_console };
        Ok(Self { options, console: console(drawing, &shading.look), shading, renderer })
    }

    /// Everything but the scene that a picture depends on.
    pub(crate) fn fingerprint(&self) -> String {
        let PaintOptions { size, look, detail, is_transparent, .. } = &self.options;
        let console = self.renderer.is_none().then_some((self.console.program, self.console.floats));
        let (samples, values, text) = (self.options.sample_count(), look.values(), look.method().text());
        let texture = look.texture().map(|picture| crc32fast::hash(picture.pixels().as_flattened()));
        format!("{size} {detail:?} {samples} {is_transparent} {console:?} {values:?} {texture:?} {text}")
    }

    pub(crate) fn paint(&mut self, scene: &Scene) -> Result<Picture> {
        Ok(match &mut self.renderer {
            Some(renderer) => renderer.paint(scene, &self.options, |_| ControlFlow::Continue(()))?,
            None => lifeform_packets::draw(scene, &self.console)?.picture,
        })
    }

    /// Writes a picture that carries its genome, and shows the progress.
    pub(crate) fn write(&mut self, path: &Path, scene: &Scene, genome: &Genome) -> Result<()> {
        self.shading.check_is_not_input(path)?;
        let Some(renderer) = &mut self.renderer else {
            return write_png(path, &self.paint(scene)?, Some(genome));
        };
        let (script, mut file, bar) =
            (genome.stand_alone()?, NewFile::create(path)?, Progress::new("Drawing"));
        match renderer.paint_png(scene, &self.options, Some(script.text()), &mut file, |done| bar.show(done))
        {
            Err(GpuError::Png(cause)) => {
                Err(cause).with_context(|| format!("cannot write {}", path.display()))
            }
            outcome => Ok(outcome.map(|()| file.finish())??),
        }
    }
}
