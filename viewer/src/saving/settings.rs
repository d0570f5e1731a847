//! What the user chooses before saving.

use lifeform_export::Format;
use lifeform_films::Motion;
use lifeform_gpu::PaintOptions;
use lifeform_methods::Look;
use lifeform_picture::Size;
use lifeform_solids::SolidOptions;

use crate::pictures::scaled;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Picture,
    Model,
    Film,
}

/// They last until the window closes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    pub(crate) picture: Canvas,
    pub(crate) model: ModelSettings,
    pub(crate) film: FilmSettings,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Canvas {
    pub(crate) size: Size,
    /// With none, as many as the look needs.
    pub(crate) samples: Option<u32>,
    fewest_usual_samples: u32,
    pub(crate) is_transparent: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ModelSettings {
    pub(crate) format: Format,
    pub(crate) flatten: bool,
    pub(crate) is_solid: bool,
    pub(crate) solid: SolidOptions,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FilmSettings {
    pub(crate) motion: Motion,
    /// How far back a morph begins. With none, at the root.
    pub(crate) generations: Option<usize>,
    /// Whether growth or a morph also turns once.
    pub(crate) turns: bool,
    pub(crate) bounces: bool,
    pub(crate) frames: u32,
    pub(crate) fps: f64,
    pub(crate) format: FilmFormat,
    pub(crate) canvas: Canvas,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FilmFormat {
    Gif,
    Apng,
    Mp4,
    WebM,
    Frames,
}

impl Default for Settings {
    fn default() -> Self {
        let canvas = |width, height, fewest_usual_samples| Canvas {
            size: Size::clamped(width, height),
            samples: None,
            fewest_usual_samples,
            is_transparent: false,
        };
        Self {
            picture: canvas(1920, 1440, 16),
            model: ModelSettings {
                format: Format::Glb,
                flatten: false,
                is_solid: false,
                solid: SolidOptions::default(),
            },
            film: FilmSettings {
                motion: Motion::Turntable,
                generations: None,
                turns: false,
                bounces: false,
                frames: 100,
                fps: 25.0,
                format: FilmFormat::Gif,
                canvas: canvas(640, 480, 8),
            },
        }
    }
}

impl Settings {
    /// A folder of frames has none.
    pub(super) fn extension(&self, kind: Kind) -> Option<&'static str> {
        match kind {
            Kind::Picture => Some("png"),
            Kind::Model => Some(self.model.format.extension()),
            Kind::Film => self.film.format.extension(),
        }
    }

    /// Follows a change from `before` through the settings that depend on it.
    pub(super) fn reconcile(&mut self, before: &Self) {
        let ModelSettings { format, is_solid, solid, .. } = &mut self.model;
        if *format != before.model.format {
            *is_solid = matches!(format, Format::Stl | Format::ThreeMf);
        }
        *is_solid &= *format != Format::Pov;
        solid.blend_mm = solid.blend_mm.min(ModelSettings::most_blend(solid));
        solid.least_wall_mm = solid.least_wall_mm.min(ModelSettings::most_wall(solid));
        self.film.fps = self.film.fps.min(self.film.format.most_fps());
        self.film.canvas.is_transparent &= self.film.format != FilmFormat::Mp4;
    }
}

impl Canvas {
    /// The same shape, with this many pixels on its longer side.
    pub(crate) fn sized(shape: Size, longest: u32) -> Size {
        scaled(shape, f64::from(longest) / f64::from(shape.width().max(shape.height())))
    }

    pub(crate) fn paint_options(&self, look: &Look) -> PaintOptions {
        let mut options = PaintOptions::default();
        (options.size, options.look, options.is_transparent) = (self.size, look.clone(), self.is_transparent);
        let is_blurred = look.number("aperture").is_some_and(|width| width > 0.0);
        let usual = if is_blurred { options.sample_count() } else { 0 }.max(self.fewest_usual_samples);
        options.samples = self.samples.or(Some(usual));
        options
    }
}

impl ModelSettings {
    pub(crate) fn most_blend(solid: &SolidOptions) -> f64 {
        solid.size_mm / 10.0
    }

    pub(crate) fn most_wall(solid: &SolidOptions) -> f64 {
        solid.size_mm / 4.0
    }
}

impl FilmFormat {
    pub(crate) fn most_fps(self) -> f64 {
        if self == Self::Gif { 50.0 } else { 120.0 }
    }

    pub(super) fn extension(self) -> Option<&'static str> {
        match self {
            Self::Gif => Some("gif"),
            Self::Apng => Some("apng"),
            Self::Mp4 => Some("mp4"),
            Self::WebM => Some("webm"),
            Self::Frames => None,
        }
    }
}
