//! One picture being painted: its tiles, and the samples of each.

use std::ops::{ControlFlow, Range};

use glam::{DMat4, DVec3, UVec2};
use lifeform_horn::Scene;
use lifeform_picture::{Picture, Size};

use super::PaintOptions;
use super::canvas::{Canvas, Tools, set_viewport};
use super::lens::{Lens, Tile, extent};
use super::ribs::{Chosen, Ribs};
use super::sample::{Sample, within};
use super::shadows::{Fit, KeyShadow, Sky};
use super::shapes::Purpose;
use crate::GpuError;
use crate::kept::kept;
use crate::plain::Ready;

/// How far a mesh may stray from the true surface, in pixels.
const TOLERANCE: f64 = 0.12;
/// Glare is taken from a picture this long, so that it looks the same at any size and crosses tiles.
const GLARE_SIDE: u32 = 256;
const GLARE_SAMPLES: u32 = 4;

pub(super) struct Sitting<'a> {
    pub(super) tools: Tools<'a>,
    pub(super) scene: &'a Scene,
    pub(super) options: &'a PaintOptions,
    pub(super) lens: Lens,
    pub(super) subject: Subject<'a>,
}

pub(super) enum Subject<'a> {
    Pixels(&'a mut Model),
    Vertices(Ready<'a>),
}

/// What is kept of a form from one picture to the next.
pub(super) struct Model {
    pub(super) ribs: Ribs,
    key: Option<KeyShadow>,
    sky: Option<Sky>,
}

/// Is told how many samples have been taken since its last call, and may cancel.
pub(super) type Tick<'a> = &'a mut dyn FnMut(u32) -> ControlFlow<()>;

impl Model {
    pub(super) fn new(ribs: Ribs) -> Self {
        Self { ribs, key: None, sky: None }
    }
}

impl Sitting<'_> {
    /// Rows of tiles.
    pub(super) fn tiles(&self) -> Vec<Vec<Tile>> {
        Tile::rows(self.options.size, extent(self.options.tile).min(UVec2::splat(self.longest_side() / 2)))
    }

    pub(super) fn glare(&mut self, tick: Tick<'_>) -> Result<Option<wgpu::TextureView>, GpuError> {
        if !self.options.look.method().has_glare() || self.options.is_draft {
            return Ok(None);
        }
        let whole = extent(self.options.size);
        let small = whole * GLARE_SIDE.min(whole.max_element()) / whole.max_element();
        let size = Size::clamped(small.x, small.y);
        let (mut canvas, lens) = (Canvas::new(self.tools.gpu, size)?, self.lens.resized(size));
        self.add(&mut canvas, &lens, Tile::whole(size), 0..GLARE_SAMPLES, &mut |_| tick(0))?;
        Ok(Some(canvas.glare(self.tools)))
    }

    /// The canvas must hold the samples before these.
    pub(super) fn paint(
        &mut self,
        canvas: &mut Canvas,
        tile: Tile,
        samples: Range<u32>,
        glare: Option<&wgpu::TextureView>,
        tick: Tick<'_>,
    ) -> Result<Picture, GpuError> {
        let lens = self.lens;
        self.add(canvas, &lens, tile, samples, tick)?;
        canvas.finish(self.tools, glare)
    }

    fn add(
        &mut self,
        canvas: &mut Canvas,
        lens: &Lens,
        tile: Tile,
        samples: Range<u32>,
        tick: Tick<'_>,
    ) -> Result<(), GpuError> {
        let Self { tools, scene, options, .. } = *self;
        let Tools { gpu, uniforms, shaders, .. } = tools;
        let frame @ [_, viewport] = [tile, tile.viewport(lens.size, self.longest_side())];
        let sample = |index| Sample::new(scene, options, lens, frame, index);
        let mut done =
            |taken| gpu.wait().and_then(|()| tick(taken).continue_value().ok_or(GpuError::Cancelled));
        uniforms.set(gpu, scene, &lens.view, viewport.size, &options.look);
        match &mut self.subject {
            Subject::Vertices(plain) => {
                let bounds = scene.form.bounds();
                let from_world = DMat4::from_scale(DVec3::splat(bounds.radius.recip()))
                    * DMat4::from_translation(-bounds.centre);
                for index in samples {
                    let mut view = lens.view;
                    view.world_to_raster = within(viewport, lens.sample(index) * from_world);
                    uniforms.set(gpu, scene, &view, viewport.size, &options.look);
                    canvas.begin(gpu, &sample(index));
                    let colour = std::slice::from_ref(&canvas.target.colour);
                    gpu.pass(colour, Some((&canvas.target.depth, Some(0.0))), |pass| {
                        set_viewport(pass, frame);
                        plain.draw(pass);
                    });
                    canvas.add_target(tools);
                    done(1)?;
                }
            }
            Subject::Pixels(Model { ribs, key, sky }) => {
                let most_triangles = options.most_triangles();
                let fit = Fit::new(&self.lens, scene.lights.directions(&lens.view).x_axis, options.is_draft);
                let draw = || KeyShadow::draw(gpu, shaders, ribs, fit.clone(), most_triangles);
                let key = kept(key, |it| it.fit == fit, draw)?;
                let side = Sky::side_for(&self.lens);
                let sky = (!options.is_draft)
                    .then(|| kept(sky, |it| it.side == side, || Sky::new(gpu, ribs, side)));
                let mut sky = sky.transpose()?;
                // Detail is chosen for the whole picture, so that tiles agree on it.
                let tolerance =
                    ribs.tolerance(&seen(ribs, lens, Tile::whole(lens.size)), TOLERANCE, most_triangles);
                let batches = ribs.batch(gpu, &seen(ribs, lens, tile), tolerance, Purpose::Surface)?;
                for index in samples {
                    // The glare can do with one set, which spares a picture of few samples the rest.
                    let number = if lens.size == options.size { index } else { 0 };
                    let set =
                        sky.as_mut().map(|sky| sky.set(gpu, shaders, number, || done(0))).transpose()?;
                    canvas.begin(gpu, &sample(index).lit(&key.fit, set.as_ref()));
                    let sky_maps = set.as_ref().map_or(&key.maps, |set| &set.maps);
                    canvas.add_lit(tools, &batches, frame, [&key.maps, sky_maps]);
                    done(1)?;
                }
            }
        }
        Ok(())
    }

    fn longest_side(&self) -> u32 {
        self.tools.gpu.device.limits().max_texture_dimension_2d
    }
}

fn seen(ribs: &Ribs, lens: &Lens, tile: Tile) -> Vec<Chosen> {
    let (sight, focal_length) = (lens.sight(tile), lens.focal_length());
    ribs.choose(|ball| {
        sight(ball).map(|distance| (distance, focal_length / (distance - ball.radius).max(0.05)))
    })
}
