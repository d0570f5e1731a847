//! A genome's form, under the camera and lights that its script sets.

use glam::{DVec3, Vec3};
use lifeform_formbuild::graph::Colour;
use lifeform_formbuild::{Diagnostics, Genome};

use super::paint::single;
use super::transform::sin_cos;
use super::{GrowOptions, grow};
use crate::{Light, Scene};

/// Grows the genome, and gives it the script's camera, lights and background. What the script does
/// not set is as in [`Scene::new`].
///
/// # Errors
///
/// Those of [`grow`].
pub fn stage(genome: &Genome, options: &GrowOptions) -> Result<Scene, Diagnostics> {
    let mut scene = Scene::new(grow(genome, options)?);
    let stage = &genome.graph().stage;
    if let Some(camera) = stage.camera {
        [scene.camera.yaw, scene.camera.pitch, scene.camera.zoom] = camera;
    }
    if !stage.lights.is_empty() {
        let unlit = ([0.0; 2], [0.0; 3]);
        scene.lights.parallel =
            std::array::from_fn(|index| light(*stage.lights.get(index).unwrap_or(&unlit)));
    }
    if let Some(ambient) = stage.ambient {
        scene.lights.ambient = single(ambient).into();
    }
    if let Some(background) = stage.background {
        scene.background = background.map(|channel| (channel * f64::from(u8::MAX)).round() as u8);
    }
    Ok(scene)
}

/// At no yaw and no pitch a light shines from the camera. Yaw takes it right, and pitch up.
fn light((angles, colour): ([f64; 2], Colour)) -> Light {
    let [(yaw_sin, yaw_cos), (pitch_sin, pitch_cos)] = angles.map(sin_cos);
    let direction = DVec3::new(yaw_sin * pitch_cos, pitch_sin, yaw_cos * pitch_cos);
    Light { direction: direction.as_vec3(), colour: Vec3::from(single(colour)) }
}
