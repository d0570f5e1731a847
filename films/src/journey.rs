//! A morph through several genomes.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{DVec3, FloatExt as _};
use lifeform_formbuild::Genome;
use lifeform_horn::{Ball, Form, GrowOptions, Morph, Scene, grow};
use lifeform_mutator::{between, glides};

use crate::{FilmError, Frame};

/// Scripts choose their own units, so each form is shown centred in the unit ball.
pub(crate) struct Journey {
    stops: Vec<Stop>,
    /// The way from each stop to the next.
    legs: Vec<Leg>,
    grow: GrowOptions,
}

struct Stop {
    scene: Scene,
    genome: Arc<Genome>,
    /// The form's bounds in its own units.
    bounds: Ball,
}

enum Leg {
    /// The genes move, so that curls unwind and branches open as the script would have them.
    Genes,
    /// The ribs move.
    Ribs(Morph),
}

impl Journey {
    pub(crate) fn new(stills: Vec<(Scene, Arc<Genome>)>, returns: bool, grow: &GrowOptions) -> Self {
        let stop = |(mut scene, genome): (Scene, _)| {
            let bounds = scene.form.bounds();
            scene.form = Arc::unwrap_or_clone(scene.form).shrunk_from(bounds).into();
            Stop { scene, genome, bounds }
        };
        let stops: Vec<_> = stills.into_iter().map(stop).collect();
        let mut grow = grow.clone();
        grow.buds_at_tips = true;
        let leg = |(from, to): (&Stop, &Stop)| {
            if glides(&from.genome, &to.genome) && is_calm(from, to, &grow) {
                Leg::Genes
            } else {
                Leg::Ribs(Morph::new(from.scene.form.clone(), to.scene.form.clone()))
            }
        };
        let next = stops.iter().skip(1).chain(stops.first().filter(|_| returns));
        let legs = stops.iter().zip(next).map(leg).collect();
        Self { stops, legs, grow }
    }

    pub(crate) fn stops(&self) -> impl Iterator<Item = &Scene> {
        self.stops.iter().map(|stop| &stop.scene)
    }

    /// `progress` runs from 0 to 1 over the whole way.
    pub(crate) fn at(&self, progress: f64) -> Result<Frame, FilmError> {
        let place = progress * self.legs.len() as f64;
        let stop = |index: f64| &self.stops[index as usize % self.stops.len()];
        if (place - place.round()).abs() < 1e-9 {
            let Stop { scene, genome, .. } = stop(place.round());
            return Ok(Frame { scene: scene.clone(), genome: Some(genome.clone()) });
        }
        let (from, to, time) = (stop(place), stop(place + 1.0), place.fract());
        // Slowing to rest at each genome hides the change of direction there.
        let share = (time * time * (3.0 - 2.0 * time)).min(1.0);
        let (form, genome) = match &self.legs[place as usize] {
            Leg::Ribs(morph) => (morph.at(share), None),
            Leg::Genes => {
                let (form, genome) = by_genes(from, to, share, &self.grow)?;
                (form, Some(genome.into()))
            }
        };
        let mut scene = restage(&from.scene, &to.scene, share);
        scene.form = form.into();
        Ok(Frame { scene, genome })
    }
}

fn by_genes(from: &Stop, to: &Stop, share: f64, options: &GrowOptions) -> Result<(Form, Genome), FilmError> {
    let genome = between(&from.genome, &to.genome, share)?;
    let centre = from.bounds.centre.lerp(to.bounds.centre, share);
    let bounds = Ball { centre, radius: from.bounds.radius.lerp(to.bounds.radius, share) };
    Ok((grow(&genome, options)?.shrunk_from(bounds), genome))
}

/// Whether the genes can move with no rib whirling, as the last arms of a branch do when its pitch changes.
fn is_calm(from: &Stop, to: &Stop, options: &GrowOptions) -> bool {
    /// In bounding radii for the whole way.
    const FASTEST: f64 = 4.0;
    const STEP: f64 = 1e-3;
    [0.1, 0.5, 0.9].into_iter().all(|share| {
        let [Ok((before, _)), Ok((after, _))] =
            [share, share + STEP].map(|at| by_genes(from, to, at, options))
        else {
            return false;
        };
        let places: HashMap<_, _> =
            before.ribs().iter().map(|rib| (rib.seed, rib.matrix.translation)).collect();
        let steps = after
            .ribs()
            .iter()
            .filter_map(|rib| Some(places.get(&rib.seed)?.distance(rib.matrix.translation)));
        // In a large form a few ribs share their seeds, and so seem to leap.
        steps.filter(|&step| f64::from(step) > FASTEST * STEP).count() <= after.ribs().len() / 200
    })
}

/// The camera, lights and background on the way from one scene's to another's.
fn restage(from: &Scene, to: &Scene, share: f64) -> Scene {
    let mut scene = from.clone();
    let turn = |from: f64, to: f64| from + share * libm::remainder(to - from, 360.0);
    scene.camera.yaw = turn(from.camera.yaw, to.camera.yaw);
    scene.camera.pitch = turn(from.camera.pitch, to.camera.pitch);
    scene.camera.zoom *= libm::pow(to.camera.zoom / from.camera.zoom, share);
    let [dark, dusk] = [from, to].map(|scene| DVec3::from(scene.background.map(f64::from)));
    scene.background = dark.lerp(dusk, share).round().to_array().map(|level| level as u8);
    scene.lights.ambient = from.lights.ambient.lerp(to.lights.ambient, share as f32);
    for (light, target) in scene.lights.parallel.iter_mut().zip(to.lights.parallel) {
        if *light != target {
            light.direction = light.direction.slerp(target.direction, share as f32);
            light.colour = light.colour.lerp(target.colour, share as f32);
        }
    }
    scene
}
