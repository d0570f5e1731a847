//! Draws finished pictures, for `render` and `animate`.

use std::ops::ControlFlow;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use lifeform_files::NewFile;
use lifeform_genomes::Script;
use lifeform_gpu::{GpuError, PaintOptions, Renderer};
use lifeform_horn::{Detail, Form, Scene};
use lifeform_methods::Look;
use lifeform_picture::{Picture, Size};

use crate::limit::{at_most, pair_of_at_most};
use crate::look::OpenLook;
use crate::options::Drawing;
use crate::output::{check_is_not_read_by, check_png_path, say, write_png};
use crate::progress::Progress;
use crate::workload::{Workload, check_samples};

/// Smaller tiles would only be slow, and larger ones only take memory.
const SMALLEST_TILE: u32 = 32;
const LARGEST_TILE: u32 = 4096;

#[derive(clap::Args, Clone)]
pub(crate) struct Painting {
    /// What draws it
    #[arg(long, value_enum, default_value_t)]
    path: DrawingPath,
    /// Samples in each pixel [default: 16 for studio, 64 with depth of field, 1 for plain]
    #[arg(long, value_name = "N", value_parser = at_most(1, PaintOptions::MOST_SAMPLES))]
    samples: Option<u32>,
    /// Leave out the background and the ground
    #[arg(long)]
    transparent: bool,
    /// Draw at most this much at a time; smaller tiles need less memory [default: 2048x1152]
    #[arg(long, value_name = "WxH", value_parser = pair_of_at_most::<Size>(Size::LONGEST_SIDE))]
    tile: Option<Size>,
    #[command(flatten)]
    workload: Workload,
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
    options: PaintOptions,
    console: lifeform_packets::DrawOptions,
    renderer: Option<Renderer>,
    workload: Workload,
}

impl From<Drawing> for Painting {
    fn from(drawing: Drawing) -> Self {
        Self {
            path: DrawingPath::Gpu,
            samples: None,
            transparent: false,
            tile: None,
            workload: Workload::default(),
            drawing,
        }
    }
}

impl Painting {
    pub(crate) fn open_look(&self) -> Result<OpenLook> {
        match self.path {
            DrawingPath::Gpu => self.drawing.shading.open_for_wgpu(),
            DrawingPath::Vu => self.drawing.shading.open(),
        }
    }

    /// Refuses a picture that is too much work, before any device is opened.
    pub(crate) fn check(&self, name: &str, form: &Form, look: &Look) -> Result<()> {
        let check = || {
            if self.path == DrawingPath::Vu {
                return self.workload.check_triangles(form, self.drawing.for_console(look).detail, 1);
            }
            let options = self.options(look);
            check_samples(options.size, options.sample_count())?;
            // A crowd's levels of detail keep it to a budget. Nothing makes another form's meshes coarser.
            let is_crowd = form.ribs().len() > PaintOptions::MOST_RIBS_APART;
            let coarsest = Detail::new(Detail::LEAST, Detail::LEAST).ok().filter(|_| !is_crowd);
            let check = |detail| self.workload.check_triangles(form, detail, options.sample_count());
            options.detail.or(coarsest).map_or(Ok(()), check)
        };
        check().with_context(|| format!("cannot draw {name}"))
    }

    pub(crate) fn options(&self, look: &Look) -> PaintOptions {
        let mut options = self.drawing.for_painting(look);
        (options.samples, options.is_transparent) = (self.samples, self.transparent);
        let tile = self.tile.unwrap_or(options.tile);
        let [width, height] =
            [tile.width(), tile.height()].map(|side| side.clamp(SMALLEST_TILE, LARGEST_TILE));
        options.tile = Size::clamped(width, height);
        options
    }
}

impl Painter {
    pub(crate) fn new(painting: &Painting, look: &Look) -> Result<Self> {
        let Painting { path, samples, transparent, workload, drawing, .. } = painting;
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
        let console = if renderer.is_none() { Drawing::for_running } else { Drawing::for_console };
        let (options, console) = (painting.options(look), console(drawing, look));
        Ok(Self { options, console, renderer, workload: workload.clone() })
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
            None => {
                self.workload.check_triangles(&scene.form, self.console.detail, 1)?;
                lifeform_packets::draw(scene, &self.console)?.picture
            }
        })
    }
}

/// Writes a script's picture, which carries its genome, and shows the progress.
pub(crate) fn write_picture(
    path: &Path,
    script: &Script,
    painting: &Painting,
    shading: &OpenLook,
) -> Result<()> {
    let genome = crate::input::parse(script)?;
    check_png_path(path, script.path())?;
    check_is_not_read_by(path, script)?;
    shading.check_is_not_input(path)?;
    let scene = painting.drawing.scene(&genome)?;
    painting.check(&script.name, &scene.form, &shading.look)?;
    let (mut painter, cannot_draw) =
        (Painter::new(painting, &shading.look)?, format!("cannot draw {}", script.name));
    let Some(renderer) = &mut painter.renderer else {
        return write_png(path, &painter.paint(&scene).context(cannot_draw)?, Some(&genome));
    };
    let (genome, mut file, bar) = (genome.stand_alone()?, NewFile::create(path)?, Progress::new("Drawing"));
    match renderer.paint_png(&scene, &painter.options, Some(genome.text()), &mut file, |done| bar.show(done))
    {
        Err(GpuError::Png(cause)) => return Err(file.error(std::io::Error::other(cause)).into()),
        outcome => outcome.context(cannot_draw)?,
    }
    Ok(file.finish()?)
}
