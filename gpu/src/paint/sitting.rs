//! One picture being painted: its tiles, and the samples of each.

use std::ops::{ControlFlow, Range};
use std::sync::{Arc, Weak};

use glam::{DMat4, DVec3, UVec2};
use lifeform_horn::{Detail, Form, Scene};
use lifeform_picture::{Picture, Size};

use super::PaintOptions;
use super::canvas::{Canvas, Tools, set_viewport};
use super::lens::{Lens, Tile, extent};
use super::sample::{Sample, within};
use super::shadows::{Fit, KeyShadow, Sky};
use crate::GpuError;
use crate::kept::kept;
use crate::plain::Ready;
use crate::ribs::{Allowance, Batches, Ribs};

/// Glare is taken from a picture this long, so that it looks the same at any size and crosses tiles.
const GLARE_SIDE: u32 = 256;
const GLARE_SAMPLES: u32 = 4;
/// It is blurred, so a crowd may be thinned to a rib in each of its pixels, down to this many triangles.
const GLARE_CROWD_TRIANGLES: u64 = 200_000;

pub(super) struct Sitting<'a> {
    pub(super) tools: Tools<'a>,
    pub(super) scene: &'a Scene,
    pub(super) options: &'a PaintOptions,
    pub(super) lens: Lens,
    pub(super) ribs: &'a mut Ribs,
    pub(super) subject: Subject<'a>,
}

pub(super) enum Subject<'a> {
    Pixels(&'a mut Shadows),
    Vertices(Ready),
}

/// What is kept of a form from one picture to the next.
pub(super) struct Shadows {
    form: Weak<Form>,
    detail: Option<Detail>,
    /// It comes with whether it is a draft's.
    key: Option<(KeyShadow, bool)>,
    sky: Option<Sky>,
}

/// Is told how many samples have been taken since its last call, and may cancel.
pub(super) type Tick<'a> = &'a mut dyn FnMut(u32) -> ControlFlow<()>;

impl Shadows {
    pub(super) fn new(form: &Arc<Form>, options: &PaintOptions) -> Self {
        Self { form: Arc::downgrade(form), detail: options.detail, key: None, sky: None }
    }

    pub(super) fn are_of(&self, form: &Arc<Form>, options: &PaintOptions) -> bool {
        std::ptr::eq(self.form.as_ptr(), Arc::as_ptr(form)) && self.detail == options.detail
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
        let batches = self.batches(lens, tile)?;
        let ribs = &mut *self.ribs;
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
                    let set_up = |pass: &mut wgpu::RenderPass<'_>, kind| {
                        set_viewport(pass, frame);
                        plain.set_up(pass, kind);
                    };
                    batches
                        .draw_in_slices(gpu, colour, (&canvas.target.depth, 0.0), set_up, &mut || done(0))?;
                    canvas.add_target(tools);
                    done(1)?;
                }
            }
            Subject::Pixels(Shadows { key, sky, .. }) => {
                let allowance = options.allowance(gpu, ribs);
                let fit = Fit::new(&self.lens, scene.lights.directions(&lens.view).x_axis, options.is_draft);
                let draw = || {
                    let key = KeyShadow::draw(gpu, shaders, ribs, fit.clone(), allowance, &mut || done(0))?;
                    Ok((key, options.is_draft))
                };
                let (key, _) =
                    kept(key, |(it, is_draft)| it.fit == fit && *is_draft == options.is_draft, draw)?;
                let side = Sky::side_for(&self.lens);
                let sky = (!options.is_draft)
                    .then(|| kept(sky, |it| it.side == side, || Sky::new(gpu, ribs, side)));
                let mut sky = sky.transpose()?;
                for index in samples {
                    // The glare can do with one set, which spares a picture of few samples the rest.
                    let number = if lens.size == options.size { index } else { 0 };
                    let set =
                        sky.as_mut().map(|sky| sky.set(gpu, shaders, number, &mut || done(0))).transpose()?;
                    canvas.begin(gpu, &sample(index).lit(&key.fit, set.as_ref()));
                    let sky_maps = set.as_ref().map_or(&key.maps, |set| &set.maps);
                    canvas.add_lit(tools, &batches, frame, [&key.maps, sky_maps], &mut || done(0))?;
                    done(1)?;
                }
            }
        }
        Ok(())
    }

    /// Detail is chosen for the whole picture, so that tiles agree on it.
    fn batches(&mut self, lens: &Lens, tile: Tile) -> Result<Batches, GpuError> {
        let (gpu, ribs, whole) = (self.tools.gpu, &mut *self.ribs, Tile::whole(lens.size));
        let mut allowance = self.options.allowance(gpu, ribs);
        if lens.size != self.options.size && ribs.is_crowd() {
            allowance = Allowance { most_triangles: GLARE_CROWD_TRIANGLES, widest_cell: 1.0, ..allowance };
        }
        let seen = |tile| ribs.seen(&lens.sight(tile), self.options.look.reach());
        let all = seen(whole);
        let coarseness = ribs.coarseness(&all, allowance);
        let chosen = if tile == whole { all } else { seen(tile) };
        ribs.batch(gpu, &chosen, coarseness)
    }

    fn longest_side(&self) -> u32 {
        self.tools.gpu.device.limits().max_texture_dimension_2d
    }
}
