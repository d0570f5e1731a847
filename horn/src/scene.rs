//! A form with everything else that a picture needs.

use std::sync::Arc;

use glam::{DMat3, DVec2, Vec3};

use crate::{Camera, Form, View};

/// What every renderer draws. Cloning shares the form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scene {
    /// The ribs.
    pub form: Arc<Form>,
    /// Where they are seen from.
    pub camera: Camera,
    /// How they are lit.
    pub lights: Lights,
    /// The colour behind them, in sRGB.
    pub background: [u8; 3],
}

/// Three parallel lights and an ambient one. Unless held, they move with the camera, so no side is dark.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lights {
    /// The key, fill and rim lights.
    pub parallel: [Light; 3],
    /// Light that reaches every surface.
    pub ambient: Vec3,
    /// Keeps them where they are for a camera of this yaw and pitch, so that shadows stay still.
    pub held_at: Option<[f64; 2]>,
}

/// A light that is infinitely far away.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Light {
    /// The direction towards it in eye space: x right, y up, z towards the viewer.
    pub direction: Vec3,
    /// What it multiplies the colour of a surface by, when that faces it.
    pub colour: Vec3,
}

/// A user's choices of camera and background, to lay over a scene's own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Staging {
    /// [`Camera::yaw`] and [`Camera::pitch`].
    pub orbit: Option<[f64; 2]>,
    /// [`Camera::zoom`].
    pub zoom: Option<f64>,
    /// [`Camera::dolly`].
    pub dolly: Option<f64>,
    /// [`Scene::background`].
    pub background: Option<[u8; 3]>,
}

impl Scene {
    /// Shows a form with the default camera, lights and background.
    pub fn new(form: impl Into<Arc<Form>>) -> Self {
        Self {
            form: form.into(),
            camera: Camera::default(),
            lights: Lights::default(),
            background: [0x10, 0x12, 0x1a],
        }
    }

    /// The projection for a picture of this many pixels.
    pub fn view(&self, width: u32, height: u32) -> View {
        self.camera.view(&self.form, DVec2::new(width.into(), height.into()))
    }
}

impl Lights {
    /// A matrix whose columns are the unit directions towards the three lights, in world space.
    pub fn directions(&self, view: &View) -> DMat3 {
        let [key, fill, rim] = self.parallel.map(|light| light.direction.as_dvec3().normalize_or_zero());
        let held = |[yaw, pitch]: [f64; 2]| {
            DMat3::from_rotation_y(yaw.to_radians()) * DMat3::from_rotation_x(-pitch.to_radians())
        };
        self.held_at.map_or(view.eye_to_world, held) * DMat3::from_cols(key, fill, rim)
    }
}

impl Default for Lights {
    fn default() -> Self {
        let light = |direction: [f32; 3], colour: [f32; 3]| Light {
            direction: direction.into(),
            colour: colour.into(),
        };
        Self {
            parallel: [
                light([-0.5, 0.65, 0.6], [0.9, 0.85, 0.76]),
                light([0.75, -0.25, 0.5], [0.2, 0.24, 0.33]),
                light([0.55, 0.5, -0.65], [0.5, 0.52, 0.6]),
            ],
            ambient: Vec3::new(0.13, 0.12, 0.15),
            held_at: None,
        }
    }
}

impl Staging {
    /// Changes the scene wherever a choice has been made.
    pub fn apply(&self, scene: &mut Scene) {
        let camera = &mut scene.camera;
        [camera.yaw, camera.pitch] = self.orbit.unwrap_or([camera.yaw, camera.pitch]);
        camera.zoom = self.zoom.unwrap_or(camera.zoom);
        camera.dolly = self.dolly.unwrap_or(camera.dolly);
        scene.background = self.background.unwrap_or(scene.background);
    }
}
