//! Draws finished pictures, for `render` and `animate`.

use anyhow::Result;
use lifeform_gpu::{GpuError, Renderer};
use lifeform_horn::Scene;
use lifeform_picture::{Picture, Size};

use crate::look::OpenLook;
use crate::options::Drawing;
use crate::output::say;

#[derive(clap::Args, Clone)]
pub(crate) struct Painting {
    /// What draws it
    #[arg(long, value_enum, default_value_t)]
    path: DrawingPath,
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
    drawing: Drawing,
    renderer: Option<Renderer>,
}

impl From<Drawing> for Painting {
    fn from(drawing: Drawing) -> Self {
        Self { path: DrawingPath::Gpu, drawing }
    }
}

impl Painter {
    pub(crate) fn new(Painting { path, drawing }: &Painting) -> Result<Self> {
        let shading = drawing.shading.open()?;
        let renderer = match (*path == DrawingPath::Gpu).then(Renderer::new).transpose() {
            Err(error @ GpuError::NoAdapter) => {
                say(format_args!("{error}, so the emulated PS2 draws the picture"));
                None
            }
            renderer => renderer?,
        };
        Ok(Self { shading, drawing: drawing.clone(), renderer })
    }

    pub(crate) fn size(&self) -> Size {
        self.drawing.for_wgpu(&self.shading.look).size
    }

    /// Everything but the scene that a picture depends on.
    pub(crate) fn fingerprint(&self) -> String {
        let look = &self.shading.look;
        format!("{:?} {} {}", self.drawing.for_wgpu(look), self.renderer.is_some(), look.method().text())
    }

    pub(crate) fn paint(&mut self, scene: &Scene) -> Result<Picture> {
        let look = &self.shading.look;
        Ok(match &mut self.renderer {
            Some(renderer) => renderer.draw(scene, &self.drawing.for_wgpu_alone(scene, look)?)?.picture,
            None => lifeform_packets::draw(scene, &self.drawing.for_console(look))?.picture,
        })
    }
}
