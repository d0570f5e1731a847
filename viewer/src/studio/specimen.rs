//! A genome that has been grown and is ready to be shown.

use std::sync::Arc;

use lifeform_formbuild::{Diagnostics, Genome};
use lifeform_horn::{Camera, Form, Framing, Scene, restage};

use crate::Options;

/// A child with more ribs is thinned, since there are eight of them to keep in memory.
const MOST_CHILD_RIBS: usize = 250_000;

pub(crate) struct Specimen {
    pub(crate) genome: Genome,
    /// The genome's text, with whatever it includes written in.
    pub(crate) script: String,
    pub(crate) scene: Scene,
    /// What the form covers in a whole turn, as left, top, right and bottom from the middle of a
    /// steady, square picture of side 1.
    sweep: [f64; 4],
}

impl Specimen {
    /// It shares `earlier` if that is the form that it would grow.
    pub(crate) fn grow(genome: Genome, options: &Options, earlier: &Arc<Form>) -> Result<Self, Diagnostics> {
        let mut scene = restage(&genome, &options.grow, earlier)?;
        options.staging.apply(&mut scene);
        Ok(Self { script: genome.stand_alone()?.text().into(), sweep: sweep(&scene), genome, scene })
    }

    pub(crate) fn looks_like(&self, other: &Self) -> bool {
        let setting = |scene: &Scene| (scene.camera, scene.lights, scene.background);
        Arc::ptr_eq(&self.scene.form, &other.scene.form) && setting(&self.scene) == setting(&other.scene)
    }

    pub(crate) fn thinned(mut self) -> Self {
        if self.scene.form.ribs().len() > MOST_CHILD_RIBS {
            self.scene.form = Arc::new(self.scene.form.thinned(MOST_CHILD_RIBS));
        }
        self
    }

    /// A camera that has gone `angle` degrees round the form, and is as close as it can be without
    /// ever cutting it. `aspect` is the picture's width over its height.
    pub(crate) fn turntable(&self, angle: f64, aspect: f64) -> Camera {
        const FILL: f64 = 0.9;
        let side = aspect.min(1.0);
        let [left, top, right, bottom] = self.sweep.map(|edge| edge * side);
        let mut camera = steady(self.scene.camera);
        camera.yaw += angle;
        camera.zoom = (FILL * (aspect / (2.0 * right.max(-left))).min(1.0 / (bottom - top))).clamp(0.5, 8.0);
        camera.pan = [0.0, (top + bottom) / 2.0];
        camera
    }
}

fn steady(mut camera: Camera) -> Camera {
    (camera.framing, camera.zoom, camera.dolly) = (Framing::Steady, 1.0, 0.0);
    camera
}

fn sweep(scene: &Scene) -> [f64; 4] {
    const VIEWS: u32 = 12;
    const SAMPLED_RIBS: usize = 1500;
    let mut scene = scene.clone();
    scene.camera = steady(scene.camera);
    let sample = scene.form.thinned(SAMPLED_RIBS);
    let balls: Vec<_> = sample.ribs().iter().map(|rib| sample.rib_bounds(rib)).collect();
    let mut edges = [0.0_f64; 4];
    for _ in 0..VIEWS {
        scene.camera.yaw += 360.0 / f64::from(VIEWS);
        let view = scene.view(1, 1);
        for ball in &balls {
            let diagonal = (view.eye_to_world.x_axis - view.eye_to_world.y_axis) * ball.radius;
            let [low, high] = [-diagonal, diagonal]
                .map(|offset| view.world_to_raster.project_point3(ball.centre + offset) - 0.5);
            edges = [edges[0].min(low.x), edges[1].min(low.y), edges[2].max(high.x), edges[3].max(high.y)];
        }
    }
    edges
}
