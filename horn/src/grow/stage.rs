//! A genome's form, under the camera and lights that its script sets.

use std::sync::Arc;

use glam::{DVec3, Vec3};
use lifeform_formbuild::graph::Colour;
use lifeform_formbuild::{Diagnostics, Genome};

use super::origin::would_grow;
use super::paint::single;
use super::transform::sin_cos;
use super::{GrowOptions, grow};
use crate::{Form, Light, Scene};

/// Grows the genome, and gives it the script's camera, lights and background. What the script does
/// not set is as in [`Scene::new`].
///
/// # Errors
///
/// Those of [`grow`].
pub fn stage(genome: &Genome, options: &GrowOptions) -> Result<Scene, Diagnostics> {
    Ok(Scene { form: grow(genome, options)?.into(), ..empty_stage(genome) })
}

/// As [`stage`], but if `earlier` is the form that the genome would grow, the scene shares it and
/// nothing is grown. So an edit to comments, layout, camera or lights costs next to nothing. A form
/// that has been altered since it grew is never shared.
///
/// ```
/// use std::sync::Arc;
///
/// use lifeform_formbuild::parse;
/// use lifeform_horn::{GrowOptions, restage, stage};
///
/// let options = GrowOptions::default();
/// let first = stage(&parse("a", "a := sphere (1);")?, &options)?;
/// let second = restage(&parse("a", "camera (90, 0); a := sphere (1);")?, &options, &first.form)?;
/// assert!(Arc::ptr_eq(&first.form, &second.form) && second.camera.yaw == 90.0);
/// # Ok::<(), lifeform_formbuild::Diagnostics>(())
/// ```
///
/// # Errors
///
/// Those of [`grow`].
pub fn restage(genome: &Genome, options: &GrowOptions, earlier: &Arc<Form>) -> Result<Scene, Diagnostics> {
    if would_grow(genome, options, earlier) {
        Ok(Scene { form: Arc::clone(earlier), ..empty_stage(genome) })
    } else {
        stage(genome, options)
    }
}

/// The script's camera, lights and background, with no ribs.
#[doc(hidden)]
pub fn empty_stage(genome: &Genome) -> Scene {
    let mut scene = Scene::new(Form::default());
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
    scene
}

/// At no yaw and no pitch a light shines from the camera. Yaw takes it right, and pitch up.
fn light((angles, colour): ([f64; 2], Colour)) -> Light {
    let [(yaw_sin, yaw_cos), (pitch_sin, pitch_cos)] = angles.map(sin_cos);
    let direction = DVec3::new(yaw_sin * pitch_cos, pitch_sin, yaw_cos * pitch_cos);
    Light { direction: direction.as_vec3(), colour: Vec3::from(single(colour)) }
}
